"""Mixing audio that comes block by block."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from numpy.typing import ArrayLike

from . import _core
from ._errors import warn
from ._inputs import Audio, Path, as_frames, is_path, whole_rate
from ._options import LiveOptions
from ._record import Record

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class LiveTrack(Record):
    """One channel of a live mixer, as it stands. `inputs` are its columns in a block, counted from 1."""

    name: str
    inputs: list[int]
    role: str
    group: str
    state: str
    gain_db: float
    pan: float
    level_lufs: float | None
    target_lu: float
    achieved_lu: float | None
    held: bool
    howls: int
    ceiling_db: float | None


class LiveMixer:
    """The mixer of `poise live`, which rides faders with no added latency, for blocks that the caller brings.

    `tracks` is a list of names, with one column of a block for each, or a dict that gives each name its count of
    columns, 1 or 2. It may also be the path of a session, whose tracks keep their inputs.

    The options have the names of the command's flags: `mode` ("ride" or "speech"), `sound_check`, `stream`, `hold`,
    `master`, `template`, `role`, `target`, `pan`, `preset`, `range`, `speed`, `ceiling`, `look_ahead`, `soloist`,
    `max_boost`, `max_cut`, `weight`, `chair`, `model`, `spl`, `field`, `global_`, `filter`, `scene`, `high_pass`,
    `invert`, `stream_loudness` and `stream_outputs`, which is the count of the stream mix's columns: 0, 1 or 2.

    The output does not depend on the lengths of the blocks. A change of a control takes effect within 10 ms of audio.
    """

    def __init__(
        self, tracks: Sequence[str] | Mapping[str, int] | Path, rate: float, **options: Unpack[LiveOptions]
    ) -> None:
        channels: list[tuple[str, int]] = []
        if isinstance(tracks, Mapping):
            channels = list(tracks.items())
        elif not is_path(tracks):
            channels = [(name, 1) for name in tracks]  # type: ignore[union-attr]
        if not all(isinstance(name, str) and isinstance(count, int) and count >= 0 for name, count in channels):
            raise TypeError('a live mixer takes names, such as ["Kick", "Vox"] or {"Keys": 2, "Vox": 1}, or a session')
        self._mixer = _core.LiveMixer(channels, tracks if is_path(tracks) else "", whole_rate(rate), options)
        self._inputs = self._mixer.inputs()
        warn(self._mixer.take_warnings())

    def process(self, block: ArrayLike) -> Audio:
        """Mixes a block of frames by `inputs`, of any length, and returns as many frames by `outputs`."""
        mixed = self._mixer.process(as_frames(block, "the block", self._inputs))
        warn(self._mixer.take_warnings())
        return mixed

    @property
    def inputs(self) -> int:
        """How many columns a block has."""
        return self._inputs

    @property
    def outputs(self) -> int:
        """How many columns the output has: those of the main mix, of a session's monitors, and of the stream."""
        return self._mixer.outputs()

    @property
    def latency_frames(self) -> int:
        """How late the output is. It is zero without `look_ahead`."""
        return self._mixer.latency_frames()

    @property
    def stream_latency_frames(self) -> int:
        """How late the stream's columns are, as its limiter always looks ahead. It is zero if there is no stream."""
        return self._mixer.stream_latency_frames()

    @property
    def scenes(self) -> list[str]:
        """The names that `recall_scene` takes."""
        return self._mixer.scenes()

    @property
    def tracks(self) -> list[LiveTrack]:
        """The channels that are mixed, in the order of their inputs."""
        return [LiveTrack._of(each) for each in json.loads(self._mixer.json())["tracks"]]

    @property
    def gains_db(self) -> dict[str, float]:
        """All the gain that each track has now before pan and master, gain sharing included."""
        return dict(zip(self._mixer.tracks(), self._mixer.gains_db(), strict=True))

    @property
    def sound_check(self) -> bool:
        """Whether it is learning each channel's level. Set it to False when everybody has played."""
        return self._mixer.is_sound_check()

    @sound_check.setter
    def sound_check(self, on: bool) -> None:
        self._mixer.set_sound_check(bool(on))
        warn(self._mixer.take_warnings())

    @property
    def frozen(self) -> bool:
        """Whether all faders are held where they are. It may be set."""
        return self._mixer.is_frozen()

    @frozen.setter
    def frozen(self, frozen: bool) -> None:
        self._mixer.set_frozen(bool(frozen))

    def set_target(self, track: str, lu: float | None) -> None:
        """Sets a track's target. None goes back to the template's."""
        self._mixer.set_target(track, lu)

    def set_fader(self, track: str, db: float) -> None:
        """Sets a track's fader, which comes after its pre-amp, and makes the track manual."""
        self._mixer.set_fader(track, db)

    def set_pan(self, track: str, pan: float) -> None:
        """Places a track, from -1 (left) to 1 (right)."""
        self._mixer.set_pan(track, pan)

    def set_state(self, track: str, state: Literal["auto", "manual", "frozen", "muted"]) -> None:
        """Says who moves a track's fader, or mutes it."""
        self._mixer.set_state(track, state)

    def set_master(self, db: float) -> None:
        """Sets the level of the main mix."""
        self._mixer.set_master(db)

    def set_stream_loudness(self, lufs: float) -> None:
        """Sets the loudness at which the stream mix is held."""
        self._mixer.set_stream_loudness(lufs)

    def set_high_pass(self, track: str, hz: float | None) -> None:
        """Sets the cutoff of a track's high-pass filter. 0 is no filter, and None is the usual one of its role."""
        self._mixer.set_high_pass(track, hz)

    def set_inverted(self, track: str, inverted: bool) -> None:
        """Sets a track's polarity."""
        self._mixer.set_inverted(track, bool(inverted))

    def set_link(self, track: str, other: str | None) -> None:
        """Links two inputs of one instrument, so that they move together. None takes the track out of its link."""
        self._mixer.set_link(track, other or "")

    def set_group_fader(self, group: str, db: float) -> None:
        """Sets the gain that is added to every track of a group, such as "drums"."""
        self._mixer.set_group_fader(group, db)

    def set_group_muted(self, group: str, muted: bool) -> None:
        """Mutes the tracks of a group, or opens those that it muted."""
        self._mixer.set_group_muted(group, bool(muted))

    def store_scene(self, name: str) -> None:
        """Stores the targets, mutes, limits and group faders as they stand, in place of any scene of that name."""
        self._mixer.store_scene(name)
        warn(self._mixer.take_warnings())

    def recall_scene(self, name: str) -> None:
        """Fades to a scene."""
        self._mixer.recall_scene(name)

    def save(self, session: Path, *, force: bool = False) -> None:
        """Writes a session, from which this class or `poise live` can start with all that has been learnt."""
        self._mixer.save(session, force)
