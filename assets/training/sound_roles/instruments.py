"""Basses, and the instruments and test signals that must get no guess."""

import numpy as np
import studio
from sampler import Note, Sampler
from scipy import signal
from studio import LENGTH, RATE_HZ, SECONDS, TIME, Sound, between, chance, gain, log_between, pick, rng, wander

# General MIDI programs, counted from 0, and the range of keys about which each plays. Choirs are left out.
BASSES = ((32, 32, 33, 33, 33, 34, 34, 35, 36, 37, 38, 39), 31, 45)
GUITARS = ((24, 25, 25, 26, 27, 27, 28, 29, 30, 104, 105), 50, 72)
KEYBOARDS = ((0, 0, 0, 1, 2, 4, 4, 5, 6, 7, 8, 11, 12, 16, 17, 18, 19, 21, 46), 52, 78)
WINDS = ((22, 56, 56, 57, 57, 59, 60, 64, 65, 65, 66, 66, 67, 68, 69, 70, 71, 73, 75, 77, 40, 41, 42, 110), 52, 76)
ENSEMBLES = ((44, 45, 48, 49, 50, 61, 62, 80, 81, 82, 84, 87, 88, 89, 90, 92, 93, 95, 96, 99), 52, 80)
Family = tuple[tuple[int, ...], int, int]
CHORDS = ((0, 7), (0, 7, 12), (0, 4, 7), (0, 3, 7, 10), (-12, 0, 4, 7), (-8, -1, 4, 7, 11, 16), (-12, -5, 3, 10))


def line(centre: int, chords: bool) -> list[Note]:
    step = log_between(0.11, 0.5) * (pick((1, 2, 4)) if chords else 1)
    legato = pick((0.5, 0.8, 0.95, 0.99, 0.99))
    repeats, rests, strum = between(0, 0.7), between(0, 0.15), pick((0, 0.008, 0.02, 0.15))
    loudness = between(60, 110)
    notes = []
    time, offset, chord = between(0, 0.3), 0, pick(CHORDS)
    while time < SECONDS:
        seconds = step * pick((1, 1, 1, 1, 2, 2, 3, 6))
        if not chance(repeats):
            offset = int(np.clip(offset + pick((1, -1, 2, -2, 2, -2, 3, -3, 5, -5, 7, -7)), -6, 8))
            chord = pick(CHORDS)
        for index, interval in enumerate(chord if chords else (0,)):
            velocity = int(loudness + between(-16, 16))
            notes.append(Note(time + index * strum, seconds * legato, centre + offset + interval, velocity))
        time += seconds + (between(0.2, 1.5) if chance(rests) else 0)
    return notes


def expressive(sound: Sound, notes: list[Note]) -> Sound:
    """Adds the scoops, vibrato and swells that a sampler lacks."""
    semitones = wander(LENGTH, 2500) * between(0.02, 0.12) + wander(LENGTH, 400) * between(0, 0.05)
    scoops, vibrato = between(0, 0.6), log_between(0.02, 0.5)
    for note in notes:
        time = TIME[: int(note.seconds * RATE_HZ)]
        bend = np.sin(2 * np.pi * between(4.5, 6.5) * time) * vibrato * np.minimum(time * 3, 1)
        if chance(scoops):
            bend -= between(0.3, 2) * np.exp(-time / between(0.03, 0.12))
        studio.add(semitones, bend, note.start_seconds)
    position = np.cumsum(2 ** ((semitones - semitones.mean()) / 12))
    bent = np.interp(position * 3, np.arange(3 * LENGTH), studio.faster(sound, 1 / 3)[: 3 * LENGTH])
    swell = wander(LENGTH, log_between(1500, 8000)) * between(0.1, 0.5)
    dull = studio.filtered(bent, "low", log_between(500, 1800), 1)
    breath = rng.standard_normal(LENGTH) * studio.filtered(np.abs(bent), "low", 20) * gain(-50, -22)
    return np.asarray((dull + (bent - dull) * np.exp(swell * 1.5)) * np.exp(swell) + breath)


def with_wah(sound: Sound) -> Sound:
    pedal = np.clip(1.5 + wander(LENGTH, log_between(1500, 6000)), 0, 3)
    bands = [signal.lfilter(*signal.iirpeak(hz, 3, RATE_HZ), sound) for hz in (450, 750, 1200, 2000)]
    return np.asarray(sum(band * np.maximum(0, 1 - np.abs(pedal - index)) for index, band in enumerate(bands)))


def play(sampler: Sampler, family: Family) -> Sound:
    programs, low, high = family
    chords = family not in (BASSES, WINDS) and chance(0.5 if family is GUITARS else 0.7)
    notes = line(int(between(low - (5 if chords else 0), high)), chords)
    sound = studio.levelled(studio.excerpt(sampler.play(0, pick(programs), notes, SECONDS)))
    if not chords and chance({WINDS: 0.8, BASSES: 0.1, KEYBOARDS: 0.0}.get(family, 0.5)):
        sound = expressive(sound, notes)
    if family is GUITARS and chance(0.4):
        sound = studio.filtered(studio.driven(sound, log_between(1, 40)), "low", between(2500, 5500), 3)
        sound = studio.filtered(sound, "high", between(60, 150))
    if family in (GUITARS, ENSEMBLES) and chance(0.1):
        sound = with_wah(sound)
    if family is BASSES and chance(0.3):
        sound = studio.filtered(studio.driven(sound, log_between(0.5, 6)), "low", log_between(1000, 5000))
    return studio.levelled(sound)


def test_signal() -> Sound:
    """Noise or tones: steady, switched, swelling or struck."""
    if chance(0.55):
        sound = rng.standard_normal(LENGTH)
        if chance(0.4):
            sound = studio.equalised(sound, 0.3, pick((-6, -3, -3, -1.5)))
    else:
        hz = log_between(30, 5000) if chance(0.5) else log_between(35, 300)
        sweep = 2 ** (TIME * between(-0.5, 0.5)) if chance(0.15) else np.ones(LENGTH)
        phase = 2 * np.pi * np.cumsum(np.minimum(hz * sweep, 7500)) / RATE_HZ
        sound = np.sin(phase) + (np.sin(phase * between(1.1, 3)) * gain(-20, 0) if chance(0.15) else 0)
    period = log_between(0.12, 2.5)
    since = (TIME + between(0, 1)) % period
    shapes = (
        np.ones(LENGTH),
        since < period * between(0.05, 0.8),
        np.exp(-since / log_between(0.003, 0.3)),
        np.exp(-since / log_between(0.02, 0.15)),
        np.sin(np.pi * since / period) ** 2,
    )
    return studio.levelled(sound * pick(shapes))
