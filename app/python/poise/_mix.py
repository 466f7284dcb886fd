"""Mixing whole songs."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from . import _core
from ._errors import InputError, warn
from ._inputs import Audio, Song, song_inputs
from ._options import MixOptions
from ._record import Record

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class Track(Record):
    """One fader of a mix. `gain_db` is all the gain that it gets before pan and master, or its mean if it rides."""

    name: str
    role: str
    group: str
    gain_db: float
    pan: float
    target_lu: float | None
    achieved_lu: float | None
    target_met: bool
    files: list[str]
    file_channels: list[int] | None
    file_stream: int | None
    start_s: float
    channels: int
    role_guessed: bool
    silent: bool
    muted: bool
    locked: bool
    delimited: bool
    nudge_db: float
    lowest_gain_db: float
    highest_gain_db: float
    inverted: bool
    delay_ms: float
    high_pass_hz: float | None
    held_back_for_bleed: bool
    ornament: bool
    follows: str | list[str] | None
    hints: list[str]
    uncertain: bool
    unheard: list[str]


@dataclass(frozen=True)
class LeftOutTrack(Record):
    """A track that is not in the mix, such as a click or the sum of other tracks."""

    name: str
    role: str
    files: list[str]
    sum_of: list[str]


@dataclass(frozen=True)
class TrackLeftAlone(Record):
    """A track of a DAW's project that Poise does not hear, and whose fader a copy of the project keeps."""

    name: str
    reason: str
    unheard: list[str]


@dataclass(frozen=True)
class Limiting(Record):
    """What the limiter did."""

    max_reduction_db: float
    mean_reduction_db: float
    times: int
    active_percent: float


class Stems(Mapping[str, Audio]):
    """Renders a stem each time that it is looked up, as all of a song's may not fit in memory. It pickles as a dict."""

    def __init__(self, renderer: _core.Stems, tracks: dict[str, int]) -> None:
        self._renderer = renderer
        self._tracks = tracks

    def __getitem__(self, name: str) -> Audio:
        try:
            return self._renderer.render([self._tracks[name]])[0]
        except InputError as error:
            advice = (
                "stems are rendered from the inputs when they are looked up or pickled, and dict(mix.stems) keeps them"
            )
            raise InputError(f"{error}; {advice}") from None

    def __contains__(self, name: object) -> bool:
        return name in self._tracks

    def __iter__(self) -> Iterator[str]:
        return iter(self._tracks)

    def __len__(self) -> int:
        return len(self._tracks)

    def __repr__(self) -> str:
        return f"<stems {list(self)}>"

    def __reduce__(self) -> tuple[type[dict[str, Audio]], tuple[dict[str, Audio]]]:
        return dict, (dict(self),)


@dataclass(frozen=True)
class Mix(Record):
    """A finished mix.

    `audio` is float32, as frames by two channels, or with one dimension if the mix is mono. `stems` gives each track
    by its name as it is in the mix, so the stems add up to `audio`. Each is rendered when it is looked up, from the
    inputs, which must not have changed; `dict(mix.stems)` renders them all, and so does pickling the mix.

    `tracks` are in the order of their names. If the peaks keep the mix short of its loudness, `shortfall` says so.
    """

    audio: Audio = field(repr=False, compare=False)
    stems: Mapping[str, Audio] = field(repr=False, compare=False)
    sample_rate: int
    integrated_lufs: float | None
    true_peak_dbtp: float | None
    master_gain_db: float
    master_set_by: str
    shortfall: str | None
    limiter: Limiting | None
    mode: str
    model: str
    template: str
    tracks: list[Track]
    left_out: list[LeftOutTrack]
    left_alone: list[TrackLeftAlone]
    warnings: list[str]


def mix(song: Song, rate: float | None = None, **options: Unpack[MixOptions]) -> Mix:
    """Mixes a song, as `poise mix` does, and returns the mix. It writes no file unless an option names one.

    `song` is a dict of arrays with their `rate`, such as {"Kick": kick, "Vox": vox}, whose keys tell what each track
    is. It may also be a folder, a ZIP file, a DAW's project, a session or a list of files.

    Every flag of the command is an option. A flag that takes WHO=VALUE takes a dict, in which WHO is a track, a role,
    a group or a pattern, and one that may be repeated takes a list:

        poise.mix("song/", finish=True, pan="auto", nudge={"drums": -2}, mute=["Shaker"], output="mix.flac")

    - The balance: `template`, `role`, `target`, `nudge`, `fader`, `mute`, `unmute`, `amount`, `focus`, `rebalance`,
      and `pan`, which is "auto", "centre", a dict of positions from -1 to 1, or a list of these.
    - The model: `model`, `spl`, `field`, `global_` and `filter`.
    - The master: `loudness`, `keep_master`, `ceiling` and `mono`.
    - Finishing: `finish`, `align`, `high_pass`, `limit`, `invert`, `delay`, `delimit` and `weights`.
    - Faders that move: `mode` ("ride" or "speech"), `preset`, `range`, `speed`, `look_ahead`, `soloist`, `max_boost`,
      `max_cut`, `weight`, `chair` and `duck`.
    - Opening: `multichannel`, `parts`, `timestamps` and `threads`.
    - Files to write: `output`, `bits`, `title`, `artist`, `stems`, `group_stems`, `export`, `report`, `moves`, `force`,
      and `save`, which needs the tracks to be files.
    """
    text, (audio, audio_rate), renderer = _core.mix(song_inputs(song, rate), options)
    figures = json.loads(text)
    tracks = [Track._of(each) for each in figures["tracks"]]
    warn(figures["warnings"])
    if figures["shortfall"] and options.get("loudness") is not None:
        warn([figures["shortfall"]])
    return Mix._of(
        figures | figures["mix"],
        audio=audio,
        stems=Stems(renderer, {track.name: place for place, track in enumerate(tracks)}),
        sample_rate=audio_rate,
        limiter=figures["limiter"] and Limiting._of(figures["limiter"]),
        tracks=tracks,
        left_out=[LeftOutTrack._of(each) for each in figures["left_out"]],
        left_alone=[TrackLeftAlone._of(each) for each in figures["left_alone"]],
    )
