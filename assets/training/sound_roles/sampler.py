"""Plays notes on SoundFonts."""

from pathlib import Path
from typing import NamedTuple

import fluidsynth
import numpy as np
import soxr
from studio import RATE_HZ, Sound

DRUM_BANK = 128


class Note(NamedTuple):
    start_seconds: float
    seconds: float
    key: int
    velocity: int


class Sampler:
    def __init__(self, path: Path) -> None:
        self.synth = fluidsynth.Synth(samplerate=2 * RATE_HZ, **{"synth.reverb.active": 0, "synth.chorus.active": 0})
        self.font = self.synth.sfload(str(path))

    def has(self, bank: int, program: int) -> bool:
        return self.synth.sfpreset_name(self.font, bank, program) is not None

    def play(self, bank: int, program: int, notes: list[Note], seconds: float) -> Sound:
        self.synth.all_sounds_off(0)
        self.synth.get_samples(256)
        self.synth.setting("synth.gain", 0.6)
        self.synth.program_select(0, self.font, bank, program)
        events = [(note.start_seconds, note.key, note.velocity) for note in notes]
        events += [(note.start_seconds + note.seconds, note.key, 0) for note in notes]
        parts = []
        done = 0
        for time, key, velocity in [*sorted(event for event in events if event[0] < seconds), (seconds, 0, 0)]:
            frames = int(time * 2 * RATE_HZ) - done
            if frames > 0:
                parts.append(self.synth.get_samples(frames).reshape(-1, 2).astype(np.float32).sum(axis=1))
                done += frames
            self.synth.noteon(0, key, velocity)
        return np.asarray(soxr.resample(np.concatenate(parts), 2 * RATE_HZ, RATE_HZ))
