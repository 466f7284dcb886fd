"""Recorded speech, and singing made from it: the WORLD vocoder holds its vowels and gives it a tune."""

import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyworld
import studio
from scipy import ndimage, signal
from studio import LENGTH, RATE_HZ, SECONDS, Sound, between, chance, levelled, log_between, pick, rng, wander

FRAME_MS = 10.0
FRAMES = 100 * SECONDS


class Analysis(NamedTuple):
    pitch_hz: Sound
    envelope: Sound
    aperiodicity: Sound


def analyse(sound: Sound) -> Analysis:
    samples = sound.astype(np.float64)
    pitch_hz, times = pyworld.dio(samples, RATE_HZ, frame_period=FRAME_MS, f0_ceil=1000, allowed_range=0.2)
    envelope = pyworld.cheaptrick(samples, pitch_hz, times, RATE_HZ)
    aperiodicity = pyworld.d4c(samples, pitch_hz, times, RATE_HZ)
    return Analysis(pitch_hz, envelope.astype(np.float32), aperiodicity.astype(np.float32))


def synthesise(pitch_hz: Sound, envelope: Sound, aperiodicity: Sound) -> Sound:
    parts = [np.ascontiguousarray(part, np.float64) for part in (pitch_hz, envelope + 1e-14, aperiodicity)]
    return studio.excerpt(levelled(pyworld.synthesize(*parts, RATE_HZ, FRAME_MS)[:LENGTH]))


def trimmed(sound: Sound) -> Sound:
    sound = levelled(sound)
    loud = np.flatnonzero(ndimage.uniform_filter1d(sound**2, 320) > 1e-3)
    return sound[max(0, loud[0] - 400) : loud[-1] + 400] if len(loud) else sound


def decode_g722(paths: list[Path]) -> Sound:
    command = ["ffmpeg", "-v", "error", "-f", "g722", "-i", "-", "-f", "f32le", "-"]
    coded = b"".join(path.read_bytes() for path in paths)
    return np.frombuffer(subprocess.run(command, input=coded, capture_output=True, check=True).stdout, np.float32)


def load_talkers(share: Path) -> list[Sound]:
    talkers = []
    for folder in sorted((share / "asterisk/sounds").glob("*_*_*_*")):
        prompts = [path for path in sorted(folder.glob("[cdv]*.g722")) if path.stat().st_size > 24000]
        talkers += [decode_g722(prompts[:30])] * (8 if "_m_" in folder.name else 3)
    for folder in sorted((share / "pocketsphinx/test/data").glob("*/")):
        if paths := sorted(folder.glob("*.wav")):
            talkers += [np.concatenate([levelled(studio.load(path)) for path in paths])] * 3
    for folder in sorted((share / "klettres").glob("*/")):
        if paths := sorted(folder.glob("*/*.ogg")):
            talkers.append(np.concatenate([trimmed(studio.load(pick(paths))) for _ in range(70)]))
    return talkers


def speech(talker: Sound) -> Sound:
    sound = studio.excerpt(studio.faster(np.concatenate([studio.excerpt(talker)] * 2), log_between(0.85, 1.2)))
    if chance(0.2):
        start = between(0, 5)
        return np.asarray(sound * np.clip((between(0.5, 1.2) - np.abs(studio.TIME - start - 1.2)) * 30, 0, 1))
    return sound


def tune_hz(changes: Sound, centre_key: float) -> Sound:
    """A sung line, which moves to a new note at each frame in `changes`."""
    keys = np.zeros(FRAMES)
    held = np.zeros(FRAMES)
    key = 0.0
    scoop, sour = between(0, 2.5), between(0.05, 0.35)
    for start in [0, *changes]:
        key = float(np.clip(key + pick((0, 0, 0, 1, -1, 2, -2, 2, -2, 3, -3, 5, -4)), -6, 7))
        held[start:] = np.arange(FRAMES - start) / 100
        keys[start:] = key + rng.normal(0, sour) - scoop * between(-0.3, 1) * np.exp(-held[start:] / between(0.03, 0.1))
    damping, speed = between(0.5, 1), between(0.25, 0.7)
    keys = signal.lfilter(*signal.bilinear([speed**2], [1, 2 * damping * speed, speed**2]), keys)
    phase = np.cumsum(between(4.5, 6.8) * (1 + 0.08 * wander(FRAMES, 30))) * 2 * np.pi / 100
    keys += np.sin(phase) * log_between(0.04, 0.9) * np.clip(held / between(0.15, 0.6) - 0.3, 0, 1)
    keys += wander(FRAMES, 15) * between(0.04, 0.2) + wander(FRAMES, 2.5) * between(0.02, 0.1)
    return np.asarray(440 * 2 ** ((centre_key + keys - 69) / 12))


def singing(spoken: Analysis) -> Sound:
    level_db = 10 * np.log10(spoken.envelope[:, 10:200].sum(axis=1) + 1e-12)
    voiced = (spoken.pitch_hz > 0) & (spoken.aperiodicity[:, 20] < 0.9)
    vowel = voiced & (level_db > ndimage.maximum_filter1d(level_db, 17) - 5) & (level_db > level_db.max() - 25)
    labels, count = ndimage.label(vowel)
    stretches = np.maximum(1, log_between(1.3, 6) * np.exp(rng.normal(0, 0.65, count + 1)))
    durations = np.where(vowel, stretches[labels], between(0.9, 1.5))
    durations[level_db < level_db.max() - 45] = pick((0.3, 1, 2))
    clock = np.cumsum(durations)
    position = np.interp((np.arange(FRAMES) + between(0, clock[-1])) % clock[-1], clock, np.arange(len(clock)))
    index = np.minimum(position.astype(int), len(clock) - 2)
    share = (position - index)[:, None].astype(np.float32)
    envelope = spoken.envelope[index] * (1 - share) + spoken.envelope[index + 1] * share

    spoken_key = 69 + 12 * np.log2(np.median(spoken.pitch_hz[voiced]) / 440)
    key = min(spoken_key + between(0, 15), 73)
    changes = np.flatnonzero((np.diff(vowel[index].astype(int)) > 0) | (rng.random(FRAMES - 1) < 0.008))
    pitch_hz = tune_hz(np.maximum(changes - 4, 0), key)
    # Consonants pull the pitch about in song as they do in speech.
    contour = np.interp(np.arange(len(voiced)), np.flatnonzero(voiced), np.log(spoken.pitch_hz[voiced]))
    pitch_hz *= np.exp(np.clip(contour - ndimage.median_filter(contour, 11), -0.1, 0.1)[index] * between(0.2, 1))

    bins = np.minimum((np.arange(envelope.shape[1]) / log_between(0.88, 1.18)).astype(int), envelope.shape[1] - 1)
    evening_db = np.clip(level_db.max() - 6 - level_db[index], 0, 15) * voiced[index] * between(0, 0.7)
    swell_db = ndimage.uniform_filter1d(evening_db, 5) + wander(FRAMES, 40) * 2 + wander(FRAMES, 4) * 0.6
    envelope = envelope[:, bins] * 10 ** (swell_db[:, None] / 10)
    aperiodicity = np.where(voiced[index, None], spoken.aperiodicity[index] ** log_between(0.6, 2), 1)
    sound = synthesise(pitch_hz * voiced[index], envelope, aperiodicity)
    return studio.equalised(sound, 1, between(-0.5, 2.5))


def played_like_a_singer(instrument: Sound) -> Sound:
    """An instrument through the same vocoder, so that neither the vocoder nor a supple pitch marks a voice."""
    played = analyse(instrument)
    pitched = played.pitch_hz > 0
    if pitched.sum() < 100:
        return instrument
    contour = np.interp(np.arange(len(pitched)), np.flatnonzero(pitched), np.log2(played.pitch_hz[pitched]))
    changes = np.flatnonzero(np.abs(np.diff(contour[:FRAMES])) > 0.05)
    changes = changes[np.diff(changes, prepend=-100) > 10]
    pitch_hz = tune_hz(changes, 69 + 12 * (np.median(contour) - np.log2(440)))
    envelope = played.envelope[:FRAMES]
    return synthesise(pitch_hz, envelope, np.minimum(played.aperiodicity[:FRAMES], np.median(played.aperiodicity, 0)))
