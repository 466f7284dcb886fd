"""Drum kits from single hits, played in random grooves and heard by each microphone."""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np
import studio
from sampler import DRUM_BANK, Note, Sampler
from studio import LENGTH, RATE_HZ, SECONDS, TIME, Sound, between, chance, gain, levelled, log_between, pick, rng

# The first pattern that fits a file's name labels it.
NAMES = {
    "unused": r"empty|stick|rim|click|noise|8bit|hardcore|dist|nasty|cajon|dununba|sangban|kenkeni|elec_(?!.*(ki|sn))",
    "percussion": r"clap|conga|bongo|cowbell|clave|agogo|tambo|shake|djembe|tabla|wood|snap",
    "kick": r"kick|bassdrum|drum_bass|^bd|_bd|hse_k",
    "snare": r"snare|^sn|^sd|_sn",
    "hihat": r"hat|^hh|^ho|[co_]hh",
    "cymbal": r"crash|ride|cymbal|splash|china|^rd|^rc|^cc",
    "tom": r"tom|^tm|^t[12]|^ft",
}
KEYS = {
    "kick": (35, 36),
    "snare": (38, 40),
    "hihat": (42, 44, 46),
    "cymbal": (49, 51, 57),
    "tom": (41, 43, 45, 47),
    "percussion": (39, 54, 56, 60, 61, 62, 63, 64, 67, 69, 70, 75, 76, 81),
}
PIECES = ("kick", "snare", "hihat", "cymbal", "tom")

# The range in dB at which a microphone hears each of PIECES.
MICROPHONES = {
    "kick": ((0, 0), (-40, -10), (-55, -30), (-55, -30), (-40, -14)),
    "snare": ((-35, -11), (0, 0), (-42, -18), (-45, -22), (-30, -10)),
    "hihat": ((-35, -8), (-22, 2), (0, 0), (-20, 0), (-25, -8)),
    "overhead": ((-18, 2), (0, 0), (-20, -2), (-18, 2), (-10, 0)),
    "tom": ((-32, -12), (-28, -10), (-42, -22), (-38, -16), (0, 0)),
}


class Drums:
    def __init__(self, share: Path, samplers: list[Sampler]) -> None:
        folders = [*sorted((share / "hydrogen/data/drumkits").iterdir()), share / "lmms/samples/drums"]
        self.hits: dict[str, list[list[Sound]]] = defaultdict(list)
        for folder in [*folders, share / "sonic-pi/samples"]:
            kit = defaultdict(list)
            for path in sorted(folder.iterdir()):
                piece = next((name for name, pattern in NAMES.items() if re.search(pattern, path.stem.lower())), None)
                if piece in KEYS and path.suffix.lower() in (".wav", ".flac", ".ogg", ".aiff", ".aif"):
                    try:
                        kit[str(piece)].append(levelled(studio.load(path)[: 3 * RATE_HZ]))
                    except RuntimeError:
                        print("Cannot read", path.name)
            for name, hits in kit.items():
                self.hits[name] += [hits] * (1 + len(hits) // 12)
        for sampler in samplers:
            for program in (program for program in (0, 8, 32) if sampler.has(DRUM_BANK, program)):
                for name, keys in KEYS.items():
                    notes = [Note(0, 2, key, velocity) for key in keys for velocity in (70, 120)]
                    sounds = [sampler.play(DRUM_BANK, program, [note], 2) for note in notes]
                    self.hits[name].append([levelled(sound) for sound in sounds if np.abs(sound).max() > 30])

    def part(self, piece: str, times: list[float]) -> Sound:
        hits = pick([hits for hits in self.hits[piece] if hits])
        first = int(rng.integers(len(hits)))
        chosen = hits[first : first + pick((1, 2, 3))]
        if piece in ("hihat", "cymbal", "tom", "percussion") and chance(0.5):
            chosen = [*chosen, pick(hits)]
        ratio = log_between(0.82, 1.25)
        decay_seconds = log_between(0.06, 0.5) if chance(0.25) and piece != "cymbal" else 100
        chosen = [studio.faster(hit, ratio) for hit in chosen]
        chosen = [hit * np.exp(-TIME[: len(hit)] / decay_seconds).astype(np.float32) for hit in chosen]
        track = np.zeros(LENGTH, np.float32)
        spread_db = between(0, 9)
        for time in times:
            ghost = 0.2 if piece == "snare" and chance(spread_db / 30) else 1
            studio.add(track, pick(chosen) * gain(-spread_db, 0) * ghost, time + between(0, 0.012))
        return track

    def groove(self) -> Sound:
        """One row for each of PIECES."""
        step = 15 / between(60, 190)
        steps = np.arange(int(SECONDS / step))
        start = between(0, 0.5)

        def times(likelihood: Sound) -> list[float]:
            return list(start + step * steps[rng.random(len(steps)) < likelihood])

        busy = log_between(0.01, 0.35)
        fill = np.abs(steps - rng.integers(len(steps))) < rng.integers(2, 9)
        beat = steps % pick((1, 2, 2, 4)) == 0
        rides = chance(0.35)
        likelihoods = (
            np.where(steps % pick((4, 8, 8, 16)) == 0, 0.95, busy),
            np.where(steps % pick((8, 8, 16)) == 4, 0.95, log_between(0.01, 0.4) + fill * pick((0, 0, 0.8))),
            (steps % 8 == 4) * 1.0 if rides else beat * 0.95,
            beat * 0.9 if rides else (steps % 16 == 0) * pick((0, 0.3, 0.8)),
            fill * 0.8 + pick((0, 0, 0.05)),
        )
        return np.array([self.part(piece, times(each)) for piece, each in zip(PIECES, likelihoods, strict=True)])

    def percussion(self) -> Sound:
        step = 15 / between(70, 160) * pick((1, 1, 2, 4))
        busy = between(0.4, 1)
        return self.part("percussion", [float(time) for time in np.arange(0, SECONDS, step) if chance(busy)])


def machine_hihat() -> Sound:
    noise = studio.filtered(rng.standard_normal(LENGTH), "high", between(3500, 7000), pick((2, 3, 4)))
    hit, since = np.divmod(TIME, log_between(0.1, 0.5))
    accents = 1 - rng.random(100) * between(0, 0.7)
    return np.asarray(noise * accents[hit.astype(int)] * np.exp(-since / log_between(0.01, 0.08)))


def heard_by(microphone: str, groove: Sound) -> Sound:
    levels = [gain(*span) for span in MICROPHONES[microphone]]
    if microphone != "tom" and chance(0.5):
        levels[-1] = 0
    if microphone == "overhead":
        whole = np.sum([track * level for track, level in zip(groove, levels, strict=True)], axis=0)
        return studio.reverberant(whole, log_between(0.2, 1.2), gain(-22, 1))
    if microphone == "hihat" and chance(0.15):
        return np.asarray(groove[2] + groove[3])
    own = PIECES.index(microphone)
    if chance(0.2):
        return np.asarray(groove[own])
    bleed = np.sum([groove[index] * level for index, level in enumerate(levels) if index != own], axis=0)
    bleed = studio.reverberant(studio.equalised(bleed, 3), log_between(0.15, 0.7), gain(-15, 0)) * 0.8
    track = groove[own] + bleed
    return np.asarray(studio.filtered(track, "high", log_between(80, 600)) if microphone == "hihat" else track)
