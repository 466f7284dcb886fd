"""pyloudnorm's meter. Code that uses it works with `import poise as pyln`."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._errors import UsageError, warn
from ._inputs import as_frames, whole_rate

__all__ = ["IIRfilter", "Meter"]

_MODELS = {
    "K-weighting": "ebu-pyloudnorm",
    "DeMan": "ebu-deman",
    "Fenton/Lee 1": "ebu-fenton-lee",
    "Fenton/Lee 2": "ebu-pyloudnorm",
    "Dash et al.": "ebu-dash",
}


@dataclass
class IIRfilter:
    """A biquad from the Audio EQ Cookbook, for the `_filters` of a `Meter`.

    `G` is its gain in dB, and `fc` its frequency in Hz. `filter_type` is "high_shelf", "low_shelf", "high_pass",
    "low_pass", "peaking" or "notch". `passband_gain` is a factor on its output.
    """

    G: float
    Q: float
    fc: float
    rate: float
    filter_type: str
    passband_gain: float = 1.0


def _stage_text(stage: IIRfilter, rate: int) -> str:
    """As `--filter` has it. A filter that was made for another rate moves in frequency."""
    gain_db = stage.G if stage.filter_type in ("high_shelf", "low_shelf", "peaking") else 0.0
    return f"{stage.filter_type}:{stage.fc * rate / stage.rate:.9f}:{stage.Q:.9f}:{gain_db:.9f}"


class Meter:
    """A BS.1770 meter with pyloudnorm's interface and readings.

    `filter_class` is "K-weighting", "DeMan", "Fenton/Lee 1", "Fenton/Lee 2", "Dash et al." or "custom". The first is
    pyloudnorm's default, and reads 0.04 dB lower than the standard, which "DeMan" and `poise.measure` follow. For
    "custom", set `_filters` to a dict of `IIRfilter`. The gating blocks last `block_size` seconds, and share `overlap`
    of that with the next.

    After `integrated_loudness`, `blockwise_loudness` has the loudness of each block, before gating.
    """

    def __init__(
        self, rate: float, filter_class: str = "K-weighting", block_size: float = 0.4, overlap: float = 0.75
    ) -> None:
        self.rate = whole_rate(rate)
        self._choose(filter_class)
        self.block_size = block_size
        self.overlap = overlap
        self.blockwise_loudness: list[float] = []

    @property
    def filter_class(self) -> str:
        """Setting it replaces the filters."""
        return self._filter_class

    @filter_class.setter
    def filter_class(self, name: str) -> None:
        self._choose(name)

    def integrated_loudness(self, data: ArrayLike) -> float:
        """The gated loudness in LUFS, or -inf for silence.

        `data` is floats, as frames or as frames by channels. The channels are the first of left, right, centre, left
        surround and right surround. It must be at least one block long.
        """
        lufs, self.blockwise_loudness = self._measure(data, self.block_size, self.overlap, 0.0)
        return lufs

    def loudness_range(self, data: ArrayLike) -> float:
        """The loudness range in LU, or NaN for silence.

        As in pyloudnorm, it adds 1.5 s of silence, and so a short sound reads wider than in `poise.measure`.
        """
        levels = np.array(self._measure(data, 3.0, 0.97, 1.5)[1])
        levels = levels[levels >= -70.0]
        if levels.size == 0:
            return math.nan
        mean = 10.0 * np.log10(np.mean(10.0 ** (levels / 10.0)))
        low, high = np.percentile(levels[levels >= mean - 20.0], [10, 95])
        return float(high - low)

    def _choose(self, name: str) -> None:
        if name != "custom" and name not in _MODELS:
            raise UsageError(f"there is no filter class {name!r}; there are {', '.join(_MODELS)} and custom")
        if name == "Fenton/Lee 2":
            warn(['pyloudnorm has no filter for "Fenton/Lee 2", so it reads as "K-weighting" does'], depth=2)
        self._filter_class = name
        # A string names the model whose weighting it stands for.
        self._filters: dict[str, IIRfilter | str] = {} if name == "custom" else {name: _MODELS[name]}

    def _measure(
        self, data: ArrayLike, block_seconds: float, overlap: float, silent_seconds: float
    ) -> tuple[float, list[float]]:
        array = np.asarray(data)
        if array.dtype.kind != "f":  # `normalize` would not scale integers, so they would be far too loud after it.
            raise UsageError(f"the audio must be floating point, with full scale at 1, and it holds {array.dtype}")
        frames = as_frames(array, "the audio")
        if len(frames) + int(silent_seconds * self.rate) < block_seconds * self.rate:
            raise UsageError(
                f"the audio lasts {len(frames) / self.rate:.3g} s, "
                f"and must have at least {block_seconds - silent_seconds:g} s to fill a block"
            )
        model = next((each for each in self._filters.values() if isinstance(each, str)), "")
        stages = [each for each in self._filters.values() if not isinstance(each, str)]
        gain = math.prod(abs(stage.passband_gain) for stage in stages)
        lufs, blocks, warnings = _core.blocks(
            frames,
            whole_rate(self.rate),
            model,
            ",".join(_stage_text(stage, self.rate) for stage in stages),
            20.0 * math.log10(gain),
            block_seconds,
            overlap,
            silent_seconds,
        )
        warn(warnings, depth=2)
        return -math.inf if lufs is None else lufs, blocks
