"""What a room, a microphone and a desk do to a sound."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray
from scipy import fft, ndimage, signal

RATE_HZ = 16000
SECONDS = 8
LENGTH = SECONDS * RATE_HZ
TIME = np.arange(LENGTH) / RATE_HZ

Sound = NDArray[Any]
Item = TypeVar("Item")
rng = np.random.default_rng(1)


def chance(probability: float) -> bool:
    return bool(rng.random() < probability)


def between(low: float, high: float) -> float:
    return float(rng.uniform(low, high))


def log_between(low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())


def gain(low_db: float, high_db: float) -> float:
    return float(10 ** (between(low_db, high_db) / 20))


def pick(items: Sequence[Item]) -> Item:
    return items[int(rng.integers(len(items)))]


def load(path: Path) -> Sound:
    samples, rate_hz = soundfile.read(path, dtype="float32", always_2d=True)
    return np.asarray(soxr.resample(samples.mean(axis=1), rate_hz, RATE_HZ))


def levelled(sound: Sound) -> Sound:
    """Scaled so that its loudest 20 ms have unit power."""
    blocks = np.pad(sound, (0, -len(sound) % 320)).reshape(-1, 320)
    return np.asarray(sound / (np.sqrt((blocks**2).mean(axis=1).max()) + 1e-12), dtype=np.float32)


def faster(sound: Sound, ratio: float) -> Sound:
    return np.asarray(soxr.resample(sound.astype(np.float32), RATE_HZ * ratio, RATE_HZ, "LQ" if ratio > 1.3 else "MQ"))


def add(track: Sound, sound: Sound, seconds: float) -> None:
    start = max(0, int(seconds * RATE_HZ))
    part = track[start : start + len(sound)]
    part += sound[: len(part)]


def excerpt(sound: Sound) -> Sound:
    start = int(rng.integers(max(1, len(sound) - LENGTH)))
    part = sound[start : start + LENGTH]
    return np.pad(part, (0, LENGTH - len(part)))


def wander(count: int, step: float) -> Sound:
    """A smooth random curve of about unit size, which turns every `step` points."""
    knots = rng.standard_normal(int(count / step) + 3)
    return np.asarray(np.interp(np.arange(count) / step, np.arange(len(knots)), knots))


def filtered(sound: Sound, kind: str, corner_hz: float, order: int = 2) -> Sound:
    return np.asarray(signal.lfilter(*signal.butter(order, corner_hz, kind, fs=RATE_HZ), sound), dtype=np.float32)


def equalised(sound: Sound, depth_db: float, tilt_db_per_octave: float = 0.0) -> Sound:
    octaves = np.log2(np.maximum(fft.rfftfreq(1024, 1 / RATE_HZ), 30) / 30)
    curve_db = np.interp(octaves, np.linspace(0, 8, 10), rng.normal(0, depth_db, 10)) + tilt_db_per_octave * octaves
    cepstrum = fft.irfft(curve_db * np.log(10) / 20)
    cepstrum[1:512] *= 2  # Minimum phase, so that nothing rings before a hit.
    cepstrum[513:] = 0
    response = fft.irfft(np.exp(fft.rfft(cepstrum))).astype(np.float32)
    return np.asarray(signal.oaconvolve(sound.astype(np.float32), response)[: len(sound)])


def thinned(sound: Sound) -> Sound:
    """With a weak fundamental, as a voice or a horn has at full stretch."""
    return np.asarray(filtered(sound, "high", log_between(500, 1300), pick((1, 2))) + sound * gain(-26, -8))


def sliding(sound: Sound) -> Sound:
    """With slow slides between pitches."""
    finer = faster(sound, 1 / 3)[: 3 * LENGTH]
    semitones = wander(LENGTH, log_between(2000, 6000)) * between(0.3, 1.3)
    return np.asarray(np.interp(np.cumsum(2 ** (semitones / 12)) * 3, np.arange(3 * LENGTH), finer))


def reverberant(sound: Sound, seconds: float, wet: float) -> Sound:
    time = TIME[: int(seconds * RATE_HZ)]
    tail: Sound = rng.standard_normal(len(time)) * 10 ** (-3 * time / seconds) * (time > between(0.002, 0.02))
    tail = filtered(tail, "low", log_between(1500, 7000), 1)
    tail = tail * (wet / float(np.linalg.norm(tail)))
    tail[0] = 1
    return np.asarray(signal.fftconvolve(sound.astype(np.float32), tail)[: len(sound)])


def compressed(sound: Sound) -> Sound:
    power = ndimage.uniform_filter1d(levelled(sound) ** 2, 160)
    keep = np.exp(-1 / (log_between(0.02, 0.2) * RATE_HZ))
    envelope = np.maximum(power, signal.lfilter([1 - keep], [1, -keep], power))
    return np.asarray(sound * np.maximum(envelope / gain(-50, -16), 1) ** -between(0.2, 0.42), dtype=np.float32)


def driven(sound: Sound, drive: float) -> Sound:
    return np.asarray(np.tanh(levelled(sound) * drive + between(0, 0.2)), dtype=np.float32)


def echoed(sound: Sound, seconds: float, level: float) -> Sound:
    result = sound.copy()
    add(result, faster(sound, between(0.997, 1.003)) * level, seconds)
    return result


def with_rest(sound: Sound) -> Sound:
    """It starts or stops part of the way through."""
    edge = np.clip((TIME - between(1.5, 6.5)) * 15, 0, 1)
    return np.asarray(sound * (edge if chance(0.5) else 1 - edge), dtype=np.float32)


def hiss() -> Sound:
    noise = rng.standard_normal(LENGTH, dtype=np.float32)
    return levelled(noise + filtered(noise, "low", log_between(30, 800), 1) * gain(-10, 30))
