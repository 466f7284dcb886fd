"""Random remixes of the Caesium stems (CC0) and of synthesised parts, as they would be before mastering."""

import subprocess
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal

RATE_HZ = 44100
PART = 6 * RATE_HZ
TIME = np.arange(PART) / RATE_HZ
Sound = NDArray[np.float32]
rng = np.random.default_rng(1)


def chance(probability: float) -> bool:
    return bool(rng.random() < probability)


def log_between(low: float, high: float) -> float:
    return float(low * (high / low) ** rng.random())


def gain(low_db: float, high_db: float) -> float:
    return float(10 ** (rng.uniform(low_db, high_db) / 20))


def filtered(sound: Sound, kind: str, hz: float, order: int = 2) -> Sound:
    return np.asarray(signal.lfilter(*signal.butter(order, hz, kind, fs=RATE_HZ), sound), np.float32)


def hiss(length: int) -> Sound:
    return rng.standard_normal(length, np.float32)


def wander(seconds: float) -> Sound:
    knots = rng.standard_normal(int(TIME[-1] / seconds) + 2)
    return np.asarray(np.interp(TIME / seconds, np.arange(len(knots)), knots), np.float32)


def drum_hit(kind: str, seed: int) -> Sound:
    """One seed is one drum. Its noise differs from hit to hit."""
    drum = np.random.default_rng(seed)
    time = TIME[: RATE_HZ if kind == "cymbal" else RATE_HZ // 2]
    ranges = {"kick": (40, 85, 0.02, 0.15), "snare": (150, 280, 0.015, 0.08), "tom": (70, 200, 0.05, 0.25)}
    low, high, shortest, longest = ranges.get(kind, (400, 900, 0.02, 0.5))
    hz, seconds = drum.uniform(low, high), shortest * (longest / shortest) ** drum.random()
    phase = 2 * np.pi * np.cumsum(hz * (1 + drum.uniform(0, 2) * np.exp(-time / drum.uniform(0.003, 0.03)))) / RATE_HZ
    modes = [(1, 1), *((drum.uniform(1.4, 5), drum.uniform(0, 0.5)) for _ in range(3))]
    body = np.sum([size * np.sin(ratio * phase) * np.exp(-time * ratio / seconds) for ratio, size in modes], axis=0)
    rattle = filtered(hiss(len(time)), "low", 1000 * 15 ** drum.random(), 1)
    if kind == "cymbal":
        return np.asarray(filtered(rattle, "high", drum.uniform(1500, 8000)) * np.exp(-time / seconds), np.float32)
    rattle_seconds = drum.uniform(0.02, 0.12) if kind == "snare" else drum.uniform(0.002, 0.015)
    hit = body + 10 ** drum.uniform(-1, 0.2) * rattle * np.exp(-time / rattle_seconds)
    return np.asarray(hit * (1 - np.exp(-time / (0.0001 * 25 ** drum.random()))), np.float32)


def place(track: Sound, sound: Sound, seconds: float) -> None:
    room = track[max(0, int(seconds * RATE_HZ)) :][: len(sound)]
    room += sound[: len(room)]


def drums() -> Sound:
    track, beat, loose = np.zeros(PART, np.float32), log_between(0.09, 0.25), rng.choice([0, 0.5, 1, 1, 2])
    for kind, density, level in (("kick", 0.25, 1), ("snare", 0.18, 1), ("tom", 0.04, 0.7), ("cymbal", 0.6, 0.3)):
        seed, level = int(rng.integers(1 << 30)), level * gain(-10, 3)
        hits = [drum_hit(kind, seed) for _ in range(3 if loose else 1)]
        for step in np.flatnonzero(np.tile(rng.random(16) < density * log_between(0.5, 1.6), 5)):
            size = level * gain(-3 * loose, 0) * (gain(-15, -5) if chance(0.15 * loose) else 1)
            place(track, size * hits[rng.integers(len(hits))], step * beat + loose * rng.normal(0, 0.005))
    return track


def pitched(lowest_hz: float, highest_hz: float, voices: int) -> Sound:
    """Plucked, struck, blown or sung, by its envelope, its harmonics and how its pitch moves."""
    track, beat, brightness = np.zeros(PART, np.float32), log_between(0.12, 1), log_between(0.8, 3)
    attack, decay, root_hz = log_between(0.001, 0.12), log_between(0.08, 6), log_between(lowest_hz, highest_hz)
    numbers = np.arange(1, 25)
    shape = numbers**-brightness * 10 ** rng.normal(0, 0.35, 24) * np.exp(1j * rng.normal(0, log_between(0.05, 3), 24))
    if chance(0.3):  # A formant, which makes a voice's or a horn's spiky wave.
        shape *= 1 + 30 * np.exp(-(((numbers * root_hz / log_between(400, 2500) - 1) / 0.3) ** 2))
    cycle, dull = (np.fft.irfft(np.r_[0, shape * numbers**tilt], 2048) for tilt in (0, -rng.uniform(0, 2)))
    bend, start, loose = 1 + log_between(0.0003, 0.02) * wander(0.09), 0.0, rng.uniform(0, 9)
    while start < TIME[-1]:
        seconds = beat * rng.choice([1, 1, 2, 4])
        time = TIME[: int(seconds * RATE_HZ)]
        envelope = (1 - np.exp(-time / attack)) * np.exp(-time / decay) * np.minimum(1, (seconds - time) / 0.03)
        for _ in range(voices if chance(0.85) else 0):
            hz = root_hz * 2 ** (rng.choice([0, 3, 5, 7, 10, 12]) / 12)
            at = (np.cumsum(np.roll(bend, rng.integers(PART))[: len(time)]) * (2048 * hz / RATE_HZ)).astype(int) % 2048
            note = dull[at] + (cycle[at] - dull[at]) * np.exp(-2 * time / decay)
            place(track, (note * envelope * gain(-loose, 0)).astype(np.float32), start + rng.uniform(0, 0.02))
        start += seconds
    return np.asarray(track * 10 ** (wander(log_between(0.06, 1)) * rng.uniform(0, 0.2)), np.float32)


def produced(dry: Sound) -> Sound:
    """Through an amplifier, an equaliser and a room, in stereo."""
    dry = dry / (np.abs(dry).max() + 1e-9)
    if chance(0.25):
        dry = filtered(np.tanh(dry * log_between(1, 30)), "low", log_between(1500, 7000))
    dry = filtered(dry, "high", log_between(20, 120), 1)
    for _ in range(3):
        dry = dry + gain(-15, 8) * signal.lfilter(
            *signal.iirpeak(log_between(60, 6000), log_between(0.7, 6), RATE_HZ), dry
        )
    time = TIME[: int(log_between(0.1, 1.5) * RATE_HZ)]
    room = filtered(np.stack([hiss(len(time)), hiss(len(time))]), "low", log_between(2000, 12000), 1)
    room *= 10 ** (-3 * time / time[-1]) * (time > rng.uniform(0.001, 0.02))
    room *= gain(-30, 0) / np.linalg.norm(room[0])
    return np.asarray(dry + signal.oaconvolve(dry[None].astype(np.float32), room, axes=1)[:, :PART], np.float32)


def levelled(part: Sound) -> Sound:
    """Its loudest 400 ms, less the deep bass, have unit power."""
    blocks = filtered(part.sum(axis=0), "high", 60)[: PART // 17640 * 17640].reshape(-1, 17640)
    return np.asarray(part / (np.sqrt((blocks**2).mean(axis=1).max()) + 1e-9), np.float32)


def recorded_parts(stem: Path, count: int) -> list[Sound]:
    """Taken at other speeds too, so that one song gives many pitches."""
    parts = []
    for speed in (0.75, 1.0, 1.25):
        command = [
            "ffmpeg",
            "-v",
            "error",
            "-i",
            str(stem),
            "-ac",
            "2",
            "-ar",
            str(int(RATE_HZ / speed)),
            "-f",
            "f32le",
        ]
        whole = np.frombuffer(subprocess.check_output([*command, "-"]), np.float32).reshape(-1, 2).T
        cuts = [whole[:, start : start + PART] for start in rng.integers(whole.shape[1] - PART, size=5 * count)]
        loudest = max(cut[0].std() for cut in cuts)
        parts += [levelled(cut) for cut in cuts if cut[0].std() > 0.3 * loudest][:count]
    return parts


class Remixer:
    def __init__(self, stems: Path) -> None:
        self.drums = [levelled(produced(drums())) for _ in range(500)]
        self.basses = [levelled(produced(pitched(35, 90, 1))) for _ in range(200)]
        self.others = [levelled(produced(pitched(90, 500, rng.choice([1, 1, 3, 4])))) for _ in range(500)]
        for stem in sorted(stems.iterdir()):
            if any(word in stem.name for word in ("KICK", "BEAT", "BREAK", "HATS", "SCRATCH")):
                self.drums += recorded_parts(stem, 8)
            else:
                self.others += recorded_parts(stem, 30 if "LEAD" in stem.name else 10)

    def mix(self, length: int, insert: Callable[[Sound], Sound]) -> Sound:
        """Each part goes through `insert`."""
        chosen = [(self.drums, gain(-8, 5)) for _ in range(rng.choice([0, 1, 1, 1, 1, 1, 2]))]
        chosen += [(self.basses, gain(-10, 1)) for _ in range(rng.choice([0, 1, 1]))]
        chosen += [(self.others, gain(-14, 1)) for _ in range(rng.integers(0 if chosen else 1, 6))]
        total = np.zeros((2, length), np.float32)
        for pool, level in chosen:
            start, pan = rng.integers(PART - length), rng.uniform(-0.8, 0.8) * (pool is self.others and chance(0.5))
            sides = level * rng.choice([-1, 1]) * np.array([[1 - pan], [1 + pan]])
            total += sides.astype(np.float32) * insert(pool[rng.integers(len(pool))][:, start : start + length])
        return np.stack([total.mean(axis=0)] * 2) if chance(0.25) else total
