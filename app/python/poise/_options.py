"""The keyword arguments, for type checkers and editors.

Each has the name, the unit and the meaning of the command's flag, so `--high-pass` is `high_pass=True`. A flag that
takes WHO=VALUE takes a dict, and one that may be repeated takes a list. None is the same as leaving an option out.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, TypeAlias, TypedDict

from ._inputs import Path

ByTrack: TypeAlias = Mapping[str, float]
Names: TypeAlias = str | Sequence[str]
Pan: TypeAlias = Literal["auto", "centre"] | ByTrack


class ListeningOptions(TypedDict, total=False):
    spl: float | None
    field: str | None
    global_: str | None
    filter: str | None


class GatingOptions(TypedDict, total=False):
    block_size: float | None
    absolute_gate: float | None
    relative_gate: float | None


class OpeningOptions(TypedDict, total=False):
    multichannel: str | None
    parts: str | None
    timestamps: bool


class MeasureOptions(ListeningOptions, GatingOptions, total=False):
    model: Names | None
    quality: str | None
    dynamics: bool
    window: float | None
    pattern: bool
    threads: int | None


class MatchOptions(ListeningOptions, GatingOptions, total=False):
    model: str | None
    threads: int | None


class DelimitOptions(TypedDict, total=False):
    mix: float | None
    loudness: float | None
    weights: Path | None
    threads: int | None


class BalanceOptions(ListeningOptions, OpeningOptions, total=False):
    model: str | None
    role: Mapping[str, str] | None
    save_template: Path | None
    force: bool
    threads: int | None


class MixingOptions(ListeningOptions, total=False):
    model: str | None
    mode: str | None
    template: Path | None
    role: Mapping[str, str] | None
    target: ByTrack | None
    pan: Pan | Sequence[Pan] | None
    weight: ByTrack | None
    max_boost: ByTrack | None
    max_cut: ByTrack | None
    preset: str | None
    range: float | None
    speed: float | None
    ceiling: float | None
    look_ahead: bool
    soloist: Names | None
    chair: str | None


class MixOptions(MixingOptions, OpeningOptions, total=False):
    amount: float | Literal["auto"] | None
    loudness: float | None
    nudge: ByTrack | None
    fader: ByTrack | None
    mute: Names | None
    unmute: Names | None
    keep_master: bool
    focus: str | None
    rebalance: bool
    finish: bool | None
    align: bool
    high_pass: bool
    limit: bool
    invert: Names | None
    delay: ByTrack | None
    duck: float | None
    mono: bool
    delimit: Names | None
    weights: Path | None
    output: Path | None
    bits: Literal[16, 24, "float"] | None
    title: str | None
    artist: str | None
    stems: Path | None
    group_stems: Path | None
    export: Path | Sequence[Path] | None
    report: Path | None
    moves: Path | None
    save: Path | None
    force: bool
    threads: int | None


class LiveOptions(MixingOptions, total=False):
    master: float | None
    hold: bool | None
    sound_check: bool
    stream: bool
    stream_outputs: int | None
    stream_loudness: float | None
    scene: str | None
    high_pass: bool
    invert: Names | None
