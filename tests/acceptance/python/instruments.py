"""Makes parts that sound enough like instruments for Poise to tell what they do."""

import numpy as np
from scipy.signal import butter, fftconvolve, sosfilt
from sounds import RATE, noise, write

SECONDS = 16
TIME = np.arange(SECONDS * RATE) / RATE


def during(start, end):
    return (start <= TIME) & (end > TIME)


def late(sound, seconds):
    return np.pad(sound, (round(seconds * RATE), 0))[: len(sound)]


def tune(lowest_hz, seed):
    """Held notes of a sawtooth wave, three to the second, from an octave of twelve."""
    semitones = np.random.default_rng(seed).integers(0, 12, 3 * SECONDS)[(3 * TIME).astype(int)]
    turns = np.cumsum(lowest_hz * 2 ** (semitones / 12)) / RATE
    return 0.05 * sum(np.sin(2 * np.pi * n * turns) / n for n in range(1, 9))


def strokes(every, offset=0.0, decay=20):
    return np.exp(-decay * ((TIME - offset) % every))


def kick():
    return 0.3 * np.sin(2 * np.pi * 70 * TIME) * strokes(0.5)


def snare(seed=1):
    return noise(SECONDS, -18, seed) * strokes(0.5, 0.25)


def hiss(seed):
    return sosfilt(butter(2, 5000, "high", fs=RATE, output="sos"), noise(SECONDS, -25, seed))


def reverb(sound, seconds=1.5, db=-15):
    tail = noise(seconds, 0, 9) * 10 ** (-3 * TIME[: round(seconds * RATE)] / seconds)
    wet = fftconvolve(sound, tail)[: len(sound)]
    return wet * 10 ** (db / 20) * sound.std() / wet.std()


def talk(hz, *starts):
    """Turns of 2 s."""
    return tune(hz, round(hz)) * sum(during(start, start + 2) for start in starts) + noise(SECONDS, -95, round(hz))


def quintet():
    return {
        "Kick": kick(),
        "Snare": snare(),
        "Bass": tune(82, 1),
        "Gtr": tune(165, 2),
        "Vox": 0.2 * tune(262, 3),
    }


def write_song(tracks, folder="song"):
    for name, sound in tracks.items():
        write(f"{folder}/{name}.wav", sound)
    return folder


def gains(result):
    return {track["name"]: track["gain_db"] for track in result["tracks"]}


def targets(result):
    return {track["name"]: track["target_lu"] for track in result["tracks"]}
