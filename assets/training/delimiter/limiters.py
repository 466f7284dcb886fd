"""Look-ahead limiters of many shapes, drawn at random."""

import numba
import numpy as np
from scipy import ndimage
from songs import RATE_HZ, Sound, chance, log_between, rng

LINEAR, EXPONENTIAL, IN_DECIBELS, TWO_STAGE = range(4)


def released(wanted: Sound, curve: int, samples: float, hold: int) -> Sound:
    """Falls at once, holds, and then rises along the curve."""
    result = np.empty_like(wanted)
    now, slow, deepest, waited = 1.0, 1.0, 1.0, 0
    for i in range(len(wanted)):
        waited += 1
        if waited > hold and curve == LINEAR:
            now += (1 - deepest) / samples
        elif waited > hold and curve == IN_DECIBELS:
            now *= 1 + 0.7 / samples
        elif waited > hold:
            now += (1 - now) * (10 if curve == TWO_STAGE else 2) / samples
        now = min(now, 1.0)
        if wanted[i] < now:
            now = deepest = wanted[i]
            waited = 0
        slow += (now - slow) * (6 if now < slow else 0.7) / samples
        result[i] = min(now, slow) if curve == TWO_STAGE else now
    return result


compiled_release = numba.njit(released)


def limiter_gain(peaks: Sound, ceiling: float) -> Sound:
    over = np.maximum(peaks / ceiling, 1e-6)
    knee = log_between(6, 40)
    wanted = (1 + np.minimum(over, 6) ** knee) ** (-1 / knee) if chance(0.07) else np.minimum(1, 1 / over)
    half = int(log_between(0.0003, 0.01) * RATE_HZ / 2)
    ahead = ndimage.minimum_filter1d(wanted, 2 * half + 1, origin=-half)
    hold = int(log_between(0.001, 0.03) * RATE_HZ) if chance(0.25) else 0
    gain = compiled_release(ahead, int(rng.integers(4)), log_between(0.008, 0.5) * RATE_HZ, hold)
    for part in (half // 2, half // 2) if chance(0.45) else (half,):  # An S-shaped attack, or a straight one.
        gain = ndimage.uniform_filter1d(gain, 2 * part + 1, origin=part, mode="nearest")
    return np.asarray(np.minimum(gain, wanted), np.float32)


def compressed(sound: Sound, most_ratio: float) -> Sound:
    """As a track or a bus may be in the mix. That is part of the original, and must be left alone."""
    peaks = np.maximum(np.abs(sound[0]), np.abs(sound[1])) + 1e-9
    gains = limiter_gain(peaks, float(peaks.max() * 10 ** -rng.uniform(0.2, 0.9))) ** (
        1 - 1 / log_between(1.5, most_ratio)
    )
    late = int(log_between(0.001, 0.015) * RATE_HZ) if chance(0.5) else 0
    return np.asarray(sound * np.roll(gains, late) * (sound.std() / ((sound * gains).std() + 1e-9)), np.float32)
