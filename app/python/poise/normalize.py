"""pyloudnorm's two ways to normalise. Each returns a new array, and warns if it reaches full scale."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ._errors import warn
from ._inputs import Samples

__all__ = ["loudness", "peak"]


def peak(data: ArrayLike, target: float) -> Samples:
    """Scales audio so that its highest sample is at `target` dBFS. Silence stays as it is, with a warning."""
    highest = _peak_of(np.asarray(data))
    return _amplified(data, target - 20.0 * math.log10(highest) if highest > 0.0 else math.inf)


def loudness(data: ArrayLike, input_loudness: float | None, target_loudness: float) -> Samples:
    """Scales audio from one loudness in LUFS to another. Audio with no loudness stays as it is, with a warning."""
    return _amplified(data, math.inf if input_loudness is None else float(target_loudness) - float(input_loudness))


def _peak_of(array: Samples) -> float:
    return max(float(array.max(initial=0)), -float(array.min(initial=0)))


def _amplified(data: ArrayLike, gain_db: float) -> Samples:
    if not gain_db < math.inf:
        warn(["the audio is silent or cannot be measured, so it is left as it is"], depth=2)
        gain_db = 0.0
    output: Samples = np.asarray(data) * 10.0 ** (float(gain_db) / 20.0)
    if _peak_of(output) >= 1.0:
        warn(["Possible clipped samples in output."], depth=2)  # People filter it out by pyloudnorm's words.
    return output
