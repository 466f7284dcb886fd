"""Describing a song: the roles of its tracks, and its balance as it is."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _core
from ._errors import warn
from ._inputs import Path, Song, as_utf8, is_path, song_inputs
from ._mix import TrackLeftAlone
from ._options import BalanceOptions
from ._record import Record

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Role(Record):
    """What a name says its track is. A mix does not play a track that is `left_out`, such as a click."""

    name: str
    role: str
    group: str
    left_out: bool


@dataclass(frozen=True)
class Masker(Record):
    """A track that masks another, with its share of that masking and the region in which it masks most."""

    name: str
    share: float
    low_hz: float
    high_hz: float


@dataclass(frozen=True)
class TrackBalance(Record):
    """How loud a track is against the whole mix, and how much quieter it is among the others than by itself."""

    name: str
    role: str
    group: str
    muted: bool
    relative_lu: float | None
    masked_lu: float | None
    maskers: list[Masker]
    uncertain: bool
    unheard: list[str]


@dataclass(frozen=True)
class GroupBalance(Record):
    """How loud a group is against the whole mix."""

    name: str
    relative_lu: float | None


@dataclass(frozen=True)
class UnusualGroup(Record):
    """A group that lies above the range of human mixes, or below it if `by_lu` is negative."""

    name: str
    by_lu: float


@dataclass(frozen=True)
class Balance(Record):
    """The balance and the masking of a mix. `loudness` is that of the whole, in the model's `unit`."""

    model: str
    masking_model: str
    loudness: float | None
    unit: str
    groups: list[GroupBalance]
    outside_usual_range: list[UnusualGroup]
    tracks: list[TrackBalance]
    left_alone: list[TrackLeftAlone]
    warnings: list[str]


def roles(names: Iterable[Path] | Path) -> list[Role]:
    """Reads what each track is from its name or its file's name, as `poise roles` does.

    The names are taken as those of one song, so what they all share, such as its title, is passed over.
    """
    texts = [os.fsdecode(name) for name in ([names] if is_path(names) else names)]  # type: ignore[union-attr]
    readable = list(map(as_utf8, texts))
    return [Role(text, *reading) for text, reading in zip(texts, _core.roles(readable), strict=True)]


def balance(song: Song, rate: float | None = None, **options: Unpack[BalanceOptions]) -> Balance:
    """Describes the balance and the masking of a mix from its stems, as `poise balance` does. It changes no level.

    `song` is as for `mix`, and may be the `stems` of one. Roles are read from the names again, unless `role` gives
    them. The other options are `model`, `spl`, `field`, `global_`, `filter`, `multichannel`, `parts`, `timestamps`,
    `threads`, `force`, and `save_template`, which writes a template that gives another song this balance.
    """
    figures = json.loads(_core.balance(song_inputs(song, rate), options))
    warn(figures["warnings"])
    return Balance._of(
        figures | figures["mix"],
        groups=[GroupBalance._of(each) for each in figures["groups"]],
        outside_usual_range=[UnusualGroup._of(each) for each in figures["outside_usual_range"]],
        tracks=[TrackBalance._of(each, maskers=list(map(Masker._of, each["maskers"]))) for each in figures["tracks"]],
        left_alone=[TrackLeftAlone._of(each) for each in figures["left_alone"]],
    )
