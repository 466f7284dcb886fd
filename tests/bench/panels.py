"""Scores speech mode on recorded voices in simulated rooms. docs/podcasts.md gives the method."""

import argparse
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyloudnorm
import soundfile
from numpy.typing import NDArray
from scipy import signal
from speech_or_music import RATE, Sound, Sounds, levelled, load

SECONDS = 150
TIME = np.arange(SECONDS * RATE) / RATE


@dataclass
class Panel:
    microphones: Sounds
    alone: dict[str, NDArray[np.bool_]]  # For each talker, the samples in which nobody else speaks.
    has_spare: bool


def voices_in(share: Path) -> list[list[Sound]]:
    """The lines of four actors."""
    actors = [f"games/fillets-ng/sound/*/{language}/*-{actor}-*.ogg" for language in ("cs", "nl") for actor in "mv"]
    return [[levelled(load(path)) for path in sorted(share.glob(actor))[:120]] for actor in actors]


def conversation(voices: list[list[Sound]], random: np.random.Generator) -> NDArray[np.float64]:
    """Everyone speaks once, and then some speak far more than others. Turns may overlap."""
    dry = np.zeros((len(voices), len(TIME)))
    chances = random.dirichlet([1.5] * len(voices))
    at, waiting = RATE, list(range(len(voices)))
    while at < len(TIME) - 15 * RATE:
        talker = waiting.pop() if waiting else random.choice(len(voices), p=chances)
        for _ in range(2):
            line = voices[talker][random.integers(len(voices[talker]))][: 6 * RATE]
            dry[talker, at : at + len(line)] += line
            at += len(line)
        at += round(random.uniform(-0.7, 0.8) * RATE)
    return dry


def record(voices: list[list[Sound]], seed: int) -> Panel:
    random = np.random.default_rng(seed)
    dry = conversation([voices[i] for i in random.permutation(4)[: random.integers(2, 5)]], random)
    dry *= 10 ** (random.uniform(-6, 6, (len(dry), 1)) / 20)
    if random.random() < 0.3:
        dry[0] *= np.interp(TIME, [60, 80], [1, random.choice([0.316, 3.16])])
    spill_db, reverberation = random.uniform(-20, -9), round(random.uniform(0.3, 0.8) * RATE)

    def afar(sound: Sound, db: float) -> Sound:
        response = random.standard_normal(reverberation) * np.logspace(0, -3, reverberation)
        response[0] = np.linalg.norm(response)
        response = np.pad(response / np.linalg.norm(response), (random.integers(50, 130), 0))
        return np.asarray(signal.oaconvolve(sound, response)[: len(sound)] * 10 ** (db / 20))

    def microphone(own: int | None) -> Sound:
        heard = [each if i == own else afar(each, spill_db + random.uniform(-3, 3)) for i, each in enumerate(dry)]
        noise = levelled(signal.lfilter([1], [1, -0.9], random.standard_normal(len(TIME))), random.uniform(-48, -32))
        return np.asarray((sum(heard) + noise) * 10 ** (random.uniform(-10, 6) / 20))

    microphones = {f"Mic {i + 1}": microphone(i) for i in range(len(dry))}
    if random.random() < 0.2:
        microphones["Mic 2"] *= np.where(TIME < 70, 1, random.choice([0.4, 2.5]))
    speaks = dry != 0
    alone = dict(zip(microphones, speaks & (speaks.sum(axis=0) == 1), strict=True))
    has_spare = random.random() < 0.4
    return Panel(microphones | ({"Mic 9": microphone(None)} if has_spare else {}), alone, has_spare)


def score(poise: Path, panel: Panel, folder: Path) -> tuple[float, float, bool]:
    """The talkers' range of loudness, the least lead of a talker's own microphone, and whether the spares are right."""
    for name, sound in panel.microphones.items():
        soundfile.write(folder / f"{name}.wav", sound, RATE, "FLOAT")
    out = folder / "out"
    words = [poise, "mix", folder, "--mode", "speech", "-o", out / "mix.wav", "--stems", out, "--json"]
    warnings = json.loads(subprocess.run(list(map(str, words)), capture_output=True, check=True).stdout)["warnings"]
    mix = soundfile.read(out / "mix.wav")[0][:, 0]
    stems = {name: soundfile.read(out / f"{name}.wav")[0][:, 0] for name in panel.microphones}
    levels = [pyloudnorm.Meter(RATE).integrated_loudness(mix[alone]) for alone in panel.alone.values()]
    leads = [stems[name][alone].std() / (mix - stems[name])[alone].std() for name, alone in panel.alone.items()]
    spares = [warning.split('"')[1] for warning in warnings if "never the loudest" in warning]
    return float(np.ptp(levels)), float(20 * np.log10(min(leads))), spares == ["Mic 9"] * panel.has_spare


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("poise", type=Path)
    parser.add_argument("--share", type=Path, default=Path("/usr/share"), help="where the packages' data is")
    arguments = parser.parse_args()

    voices = voices_in(arguments.share)
    rows = []
    for seed in range(100):
        with tempfile.TemporaryDirectory() as folder:
            rows.append(score(arguments.poise, record(voices, seed), Path(folder)))
        range_lu, lead_db, is_right = rows[-1]
        if range_lu > 2 or lead_db < 6 or not is_right:
            print(f"seed {seed}: {range_lu:.1f} LU apart, a lead of {lead_db:.1f} dB, right spares: {is_right}")
    ranges_lu, leads_db, are_right = np.array(rows).T
    print(f"Talkers within 2 LU: {(ranges_lu <= 2).sum()} of {len(rows)}, and at most {ranges_lu.max():.1f} LU apart")
    print(f"Own microphone leads by 6 dB: {(leads_db >= 6).sum()}, and the median is {np.median(leads_db):.1f} dB")
    print(f"The right microphones are called spare: {are_right.sum():.0f}")


if __name__ == "__main__":
    main()
