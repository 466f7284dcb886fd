"""Changing sounds by a gain alone: matching their loudness, and undoing a limiter."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

import numpy as np

from . import _core
from ._errors import UsageError, warn
from ._inputs import Audio, CoreInput, Path, Sound, inputs_of, named_inputs, one_input, shaped_like
from ._options import DelimitOptions, MatchOptions
from ._record import Record

if TYPE_CHECKING:
    from typing_extensions import Unpack

Sounds = TypeVar("Sounds")


@dataclass(frozen=True)
class MatchedSound(Record):
    """One sound after its gain. `loudness` is what the model then reads, in its unit."""

    path: str
    gain_db: float
    integrated_lufs: float | None
    true_peak_dbtp: float | None
    loudness: float | None
    sample_rate: int
    audio: Audio = field(repr=False, compare=False)


@dataclass(frozen=True)
class Match(Record, Generic[Sounds]):
    """Equally loud sounds. `audio` is a dict of arrays if a dict was given, and otherwise a list.

    `lowered_lu` is how far under the goal they all are, so that none of them clips.
    """

    audio: Sounds = field(repr=False, compare=False)
    model: str
    unit: str
    lowered_lu: float
    files: list[MatchedSound]
    warnings: list[str]


@dataclass(frozen=True)
class Levels(Record):
    """The levels of a sound before or after it is de-limited."""

    crest_factor: float | None
    crest_factor_db: float | None
    lra_lu: float | None
    integrated_lufs: float | None
    true_peak_dbtp: float | None


@dataclass(frozen=True)
class Delimited(Record):
    """A sound with its peaks back, and its stems under the same gain. The samples may pass full scale."""

    audio: Audio = field(repr=False, compare=False)
    stems: dict[str, Audio] = field(repr=False, compare=False)
    sample_rate: int
    before: Levels
    after: Levels
    warnings: list[str]


@overload
def match(
    sounds: Mapping[str, Sound],
    rate: float | None = None,
    *,
    to: float | Sound | Path | None = None,
    **options: Unpack[MatchOptions],
) -> Match[dict[str, Audio]]: ...
@overload
def match(
    sounds: Sequence[Sound | Path] | Iterator[Sound | Path] | Path,
    rate: float | None = None,
    *,
    to: float | Sound | Path | None = None,
    **options: Unpack[MatchOptions],
) -> Match[list[Audio]]: ...
def match(
    sounds: Mapping[str, Sound] | Sequence[Sound | Path] | Iterator[Sound | Path] | Path,
    rate: float | None = None,
    *,
    to: float | Sound | Path | None = None,
    **options: Unpack[MatchOptions],
) -> Match[Any]:
    """Makes sounds equally loud by gain alone, as `poise match` does.

    `sounds` is a dict or a list of arrays with their `rate`, or files and folders. They are made as loud as the
    quietest, unless `to` is a loudness in LUFS, a key of the dict, another array or a file. If one would clip, all are
    lowered together, with a warning.

    The options are `model`, `spl`, `field`, `global_`, `filter`, `block_size`, `absolute_gate`, `relative_gate` and
    `threads`, as for `measure`.
    """
    if isinstance(sounds, Mapping):
        sounds = dict(sounds)  # Stems are rendered once.
        if isinstance(to, str) and to not in sounds and not os.path.splitext(to)[1]:
            raise UsageError(f"{to!r} is neither a file nor one of {', '.join(map(repr, sounds))}")
        to = sounds.get(to, to) if isinstance(to, str) else to
    elif isinstance(sounds, Iterator):
        sounds = list(sounds)
    inputs = inputs_of(sounds, rate)
    goal: CoreInput | float | None = None
    if to is not None:
        goal = float(to) if isinstance(to, int | float | np.number) else one_input(to, rate, "the goal")
    text, matched = _core.match(inputs, goal, options)
    figures = json.loads(text)
    warn(figures["warnings"])

    arrays = [audio for audio, _ in matched]
    listed = list(sounds.values()) if isinstance(sounds, dict) else sounds
    given: Sequence[object] = listed if isinstance(listed, list | tuple) else [listed]
    if len(given) == len(arrays):  # Otherwise there were folders.
        arrays = list(map(shaped_like, arrays, given))
    files = [
        MatchedSound._of(each, audio=audio, sample_rate=own_rate)
        for each, audio, (_, own_rate) in zip(figures["files"], arrays, matched, strict=True)
    ]
    audio = dict(zip(sounds, arrays, strict=True)) if isinstance(sounds, dict) else arrays
    return Match._of(figures, audio=audio, files=files)


def delimit(
    audio: Sound | Path,
    rate: float | None = None,
    *,
    stems: Mapping[str, Sound] | None = None,
    **options: Unpack[DelimitOptions],
) -> Delimited:
    """Gives a limited sound its peaks back, as `poise delimit --bits float` does.

    `audio` is an array with its `rate`, or a file. `stems` is a dict of the arrays that it is the sum of, which get
    the same gain. The options are `mix` (the restored sound's share, from 0 to 1), `loudness` (in LUFS, if it is not
    to be the input's), `weights` (a model in safetensors) and `threads`.
    """
    stems = dict(stems or {})
    text, (restored, own_rate), parts = _core.delimit(
        one_input(audio, rate, "the input"), named_inputs(stems, rate), options
    )
    figures = json.loads(text)
    warn(figures["warnings"])
    return Delimited._of(
        figures,
        audio=shaped_like(restored, audio),
        stems={name: shaped_like(part, given) for (name, given), (part, _) in zip(stems.items(), parts, strict=True)},
        sample_rate=own_rate,
        before=Levels._of(figures["before"]),
        after=Levels._of(figures["after"]),
    )
