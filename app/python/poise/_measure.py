"""Reading and measuring sounds."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import UsageError, warn
from ._inputs import Audio, Path, Sound, inputs_of, is_several
from ._options import MeasureOptions
from ._record import ModelRecord, Record

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False)
class Series:
    """Loudness over time, in the model's unit, with a value for each of its frames. In dB, silence is -inf.

    Under `ebu`, `short_term` is what the EBU calls momentary (0.4 s), and `long_term` what it calls short-term (3 s).
    Every model starts from silence, so those two take that long to rise at the start of a sound.
    `running_global` is the gated percentile of the last 3 s in which the sound played.
    """

    time_s: NDArray[np.float64]
    instantaneous: NDArray[np.float64]
    short_term: NDArray[np.float64]
    long_term: NDArray[np.float64]
    running_global: NDArray[np.float64]

    def to_dict(self) -> dict[str, NDArray[np.float64]]:
        """The arrays by their names, as `pandas.DataFrame` takes them."""
        return dict(vars(self))


@dataclass(frozen=True, eq=False)
class Pattern:
    """Specific loudness, in sones per Cam or per Bark. Its shape is times by ears (left, right) by frequencies."""

    time_s: NDArray[np.float64]
    frequency_hz: NDArray[np.float64]
    specific_loudness: NDArray[np.float32]


@dataclass(frozen=True)
class ModelReading(ModelRecord):
    """What one model reads of a sound, in its `unit`. `global_` is its loudness as one number."""

    max_short_term: float | None
    max_long_term: float | None
    mean_long_term: float | None
    p50: float | None
    p75: float | None
    p95: float | None
    n5: float | None
    stationary: float | None
    series: Series = field(repr=False, compare=False)
    pattern: Pattern | None = field(repr=False, compare=False)


@dataclass(frozen=True)
class Dynamics(Record):
    """Crest factor, the inter-band relationship (IBR) and hints, as `poise measure --dynamics` gives them."""

    crest_factor: float | None
    crest_factor_db: float | None
    plr_db: float | None
    dynamic_complexity_db: float | None
    spectral_centroid_hz: float | None
    low_range_db: float | None
    mid_range_db: float | None
    high_range_db: float | None
    ibr_db: float | None
    low_mid_ibr_db: float | None
    windowed_ibr_db: float | None
    windowed_low_mid_ibr_db: float | None
    outlier_share: float | None
    skewness: float | None
    spread_lu: float | None
    hints: list[str]
    ibr_windows_db: list[float | None]


@dataclass(frozen=True)
class Measurement(Record):
    """The readings of one sound. The levels are those of the EBU meter, whichever models were asked for."""

    path: str
    file_stream: int | None
    sample_rate: int
    channels: int
    frames: int
    sample_peak_dbfs: float | None
    true_peak_dbtp: float | None
    integrated_lufs: float | None
    max_momentary_lufs: float | None
    max_short_term_lufs: float | None
    lra_lu: float | None
    model: ModelReading
    models: list[ModelReading]
    dynamics: Dynamics | None

    @property
    def series(self) -> Series:
        """That of the first model."""
        return self.model.series

    @property
    def pattern(self) -> Pattern | None:
        """That of the first model, if `pattern=True` was given."""
        return self.model.pattern


def _reading(figures: dict[str, Any], arrays: dict[str, NDArray[Any]]) -> ModelReading:
    pattern = Pattern(arrays["time_s"], arrays.pop("frequency_hz"), arrays.pop("specific_loudness"))
    return ModelReading._of(figures, series=Series(**arrays), pattern=pattern if pattern.frequency_hz.size else None)


def _measurement(text: str, arrays: list[dict[str, NDArray[Any]]]) -> Measurement:
    figures = json.loads(text)
    models = [_reading(*each) for each in zip(figures["models"], arrays, strict=True)]
    dynamics = Dynamics._of(figures["dynamics"]) if "dynamics" in figures else None
    return Measurement._of(figures, model=models[0], models=models, dynamics=dynamics)


def read(path: Path) -> tuple[Audio, int]:
    """Decodes a file of any format that Poise reads, and returns its samples and its sample rate.

    The samples are float32, as frames by channels, and mono has one dimension. The path may lead into a ZIP file, as
    "song.zip/Kick.flac" does.
    """
    sound, warnings = _core.read(os.fspath(path))
    warn(warnings)
    return sound


@overload
def measure(
    audio: Mapping[str, Sound], rate: float | None = None, **options: Unpack[MeasureOptions]
) -> dict[str, Measurement]: ...
@overload
def measure(
    audio: list[Any] | Iterator[Any], rate: float | None = None, **options: Unpack[MeasureOptions]
) -> list[Measurement]: ...
@overload
def measure(audio: Sound | Path, rate: float | None = None, **options: Unpack[MeasureOptions]) -> Measurement: ...
def measure(
    audio: Mapping[str, Sound] | Sequence[Sound | Path] | Iterator[Sound | Path] | Sound | Path,
    rate: float | None = None,
    **options: Unpack[MeasureOptions],
) -> Measurement | list[Measurement] | dict[str, Measurement]:
    """Measures loudness, peaks and dynamics, as `poise measure` does.

    `audio` is an array of frames by channels with its `rate`, or the path of a file. A dict of arrays gives a dict of
    measurements, and a list of arrays, files or folders gives a list. A model of partial loudness, such as
    "gm-partial", hears all of them as sounding together, and says how loud each is among the others.

    The result's `integrated_lufs` and other levels are always those of the EBU meter. The chosen model's loudness is
    its `model.global_`. The options have the names of the command's flags:

    - `model` is a name such as "ebu" (the default), "gm" or "iso532-3", a list of names, or "all".
    - `spl` is the level in dB SPL at which a full-scale sine is heard (default: 94), and `field` is "free", "diffuse",
      "headphone" or "none". Both matter only to the models in sones.
    - `global_` says how a series becomes one number, and `quality` is "fast" or "reference".
    - `pattern=True` keeps the specific loudness of each frame.
    - `dynamics=True` adds crest factor and the inter-band relationship, whose `window` is in seconds.
    - `filter`, `block_size`, `absolute_gate` and `relative_gate` vary BS.1770, and `threads` limits the threads.
    """
    if isinstance(audio, Iterator):
        audio = list(audio)
    sounds, warnings = _core.measure(inputs_of(audio, rate), options)
    measurements = [_measurement(*sound) for sound in sounds]
    if len(measurements) > 1 and not isinstance(audio, Mapping) and not is_several(audio):
        raise UsageError(
            f"{audio!s} holds {len(measurements)} sounds; pass it in a list, to get a list of measurements"
        )
    warn(warnings)
    if isinstance(audio, Mapping):
        return dict(zip(audio, measurements, strict=True))
    return measurements if is_several(audio) else measurements[0]
