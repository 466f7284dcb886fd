"""Scores Poise's balance against human mixes, beside equal loudness. docs/balance.md gives the method."""

import argparse
import csv
import json
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import fmean, pstdev

import numpy as np
import pyloudnorm
import soundfile

CORPUS = Path(__file__).resolve().parents[3] / "shared" / "corpus" / "human_mixes"
SCRAMBLE_DB = 12.0

Levels = dict[str, float]


def human_levels(corpus: Path) -> dict[str, Levels]:
    """Each track's loudness in the human mix, by song."""
    songs: dict[str, Levels] = defaultdict(dict)
    with (corpus / "levels.tsv").open(encoding="utf-8", newline="") as table:
        for row in csv.DictReader(table, delimiter="\t"):
            songs[row["song"]][row["track"]] = float(row["level_lu"])
    return songs


def scramble(song: Path, tracks: Levels, folder: Path, random: np.random.Generator) -> None:
    """Copies the tracks at random levels, so that finished stems do not give their balance away."""
    folder.mkdir()
    for file in sorted(song.iterdir()):
        if file.stem in tracks:
            volume = f"volume={random.uniform(-SCRAMBLE_DB, SCRAMBLE_DB):.2f}dB:precision=float"
            output = ["-c:a", "pcm_f32le", str(folder / f"{file.stem}.wav")]
            subprocess.run(["ffmpeg", "-nostdin", "-v", "error", "-i", str(file), "-af", volume, *output], check=True)


def poise_levels(poise: Path, folder: Path, tracks: Levels) -> Levels:
    """Each track's loudness in Poise's mix, by pyloudnorm."""
    stems = folder.with_name("stems")
    outputs = ["-o", str(folder.with_name("mix.wav")), "--stems", str(stems), "--bits", "float", "--json"]
    run = subprocess.run([str(poise), "mix", str(folder), *outputs], check=True, capture_output=True, text=True)
    if left_out := [track["name"] for track in json.loads(run.stdout)["left_out"]]:
        raise SystemExit(f"Poise left out {', '.join(left_out)}, so the song cannot be scored.")
    levels = {}
    for name in tracks:
        audio, rate = soundfile.read(stems / f"{name}.wav")
        levels[name] = float(pyloudnorm.Meter(rate).integrated_loudness(audio))
    return levels


def distance(levels: Levels, human: Levels) -> float:
    """The RMS of the differences, after taking off their mean."""
    return pstdev(levels[name] - human[name] for name in human)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--poise", type=Path, required=True, help="the program to score")
    parser.add_argument("--corpus", type=Path, default=CORPUS, help="a folder of SET/SONG folders, with levels.tsv")
    parser.add_argument("--seed", type=int, default=1, help="for the scrambling")
    options = parser.parse_args()
    if not (options.corpus / "levels.tsv").is_file():
        raise SystemExit(f"{options.corpus} has no levels.tsv; name the corpus with --corpus.")

    random = np.random.default_rng(options.seed)
    sets: dict[str, list[tuple[float, float]]] = defaultdict(list)
    print("| Song | Tracks | Poise dB | Equal loudness dB |\n|---|--:|--:|--:|")
    for song, human in sorted(human_levels(options.corpus).items()):
        with tempfile.TemporaryDirectory(prefix="poise-bench-") as scratch:
            folder = Path(scratch) / "tracks"
            scramble(options.corpus / song, human, folder, random)
            ours = distance(poise_levels(options.poise, folder, human), human)
        equal = distance(dict.fromkeys(human, 0.0), human)
        sets[song.split("/")[0]].append((ours, equal))
        print(f"| {song} | {len(human)} | {ours:.2f} | {equal:.2f} |", flush=True)

    print("\n| Set | Songs | Poise dB | Equal loudness dB |\n|---|--:|--:|--:|")
    for name, scores in sets.items():
        print(f"| {name} | {len(scores)} | {fmean(s[0] for s in scores):.2f} | {fmean(s[1] for s in scores):.2f} |")


if __name__ == "__main__":
    main()
