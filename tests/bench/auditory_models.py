"""Times the models beside ffmpeg's ebur128, and finds the error of their fast quality on music."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from whole_job import SECONDS, TRACKS, Cost, write_song

SHARED = Path(__file__).resolve().parents[3] / "shared"
SPL_FOR_PASCALS = "90.97"
SINGLE_BAND = ("leq-a", "leq-m", "ebu-dash", "larm", "ppm")


def print_times(poise: Path, scratch: Path, runs: int) -> None:
    song = write_song(scratch / "song", TRACKS, SECONDS)
    short = write_song(scratch / "short", 1, 10)
    ffmpeg = ("ffmpeg", "-nostdin", "-v", "error", "-i", song[0], "-af", "ebur128=framelog=verbose", "-f", "null", "-")
    jobs: dict[str, tuple[int, tuple[str | Path, ...]]] = {"ffmpeg `ebur128`": (SECONDS, ffmpeg)}
    for model in ("ebu", *SINGLE_BAND, "gm", "ch", "iso532-3", "lml", "zwicker", "cf"):
        jobs[f"`{model}`"] = (SECONDS, (poise, "measure", song[0], "--model", model))
    jobs["`ebu` with `--dynamics`"] = (SECONDS, (poise, "measure", song[0], "--dynamics"))
    for model in ("gm-partial", "ch-partial"):
        jobs[f"`{model}`, 8 tracks together"] = (SECONDS, (poise, "measure", *song[:8], "--model", model))
    for model in ("gm", "ch", "iso532-3"):
        jobs[f"`{model}`, reference"] = (10, (poise, "measure", short[0], "--model", model, "--quality", "reference"))

    best = dict.fromkeys(jobs, float("inf"))
    for _ in range(runs):
        for name, (seconds, command) in jobs.items():
            cost = Cost()
            cost.run(*command, *(("--threads", "1") if command[0] == poise else ()))
            best[name] = min(best[name], cost.cpu_seconds / seconds)
    print("| Meter | CPU s per s | Times ffmpeg |\n|---|--:|--:|")
    for name, cpu in best.items():
        print(f"| {name} | {cpu:.4f} | {cpu / best['ffmpeg `ebur128`']:.1f} |")

    cost = Cost()
    cost.run(poise, "mix", scratch / "song", "--model", "gm-partial", "-o", scratch / "mix.wav")
    print(f"\nA whole gm-partial mix: {cost.wall_seconds:.0f} s, {cost.cpu_seconds:.0f} CPU s, {cost.peak_mb:.0f} MB\n")


def excerpts(song: str, start: int, rate: int, scratch: Path) -> list[Path]:
    """3 s of each stem but toms and room, in mono at 70 dB SPL."""
    paths = []
    for stem in sorted((SHARED / "corpus/multitracks" / song).iterdir()):
        if "Tom" in stem.name or "Room" in stem.name:
            continue
        cut = ("-ss", str(start), "-t", "2.9", "-i", str(stem), "-ac", "1", "-ar", str(rate), "-f", "f32le", "-")
        samples = np.frombuffer(subprocess.check_output(["ffmpeg", "-nostdin", "-v", "error", *cut]), np.float32)
        distance = np.minimum(np.arange(samples.size), np.arange(samples.size)[::-1])
        samples = samples * np.minimum(1, distance / (0.02 * rate))
        paths.append(scratch / f"{song}_{stem.stem}.wav")
        soundfile.write(paths[-1], np.pad(samples * 0.0632 / samples.std(), (rate // 10, 0)), rate, "FLOAT")
    return paths


def print_errors(poise: Path, scratch: Path) -> None:
    songs = [
        sorted((SHARED / "reference/signals").glob("music_*")),
        excerpts("HowToKillAConversation_HeartOnMyThumb", 86, 32000, scratch),
    ]

    def read(model: str, quality: str) -> list[tuple[float, float]]:
        options = ("--model", model, "--quality", quality, "--spl", SPL_FOR_PASCALS, "--json")
        reports = [json.loads(subprocess.check_output([poise, "measure", *song, *options])) for song in songs]
        files = [file["model"] for report in reports for file in report["files"]]
        return [(file["mean_long_term"], file["max_short_term"]) for file in files]

    print("| Model | Mean long-term | Peak short-term |\n|---|--:|--:|")
    for model in ("gm", "ch", "iso532-3", "gm-partial", "ch-partial"):
        worst = np.abs(10 * np.log2(np.divide(read(model, "fast"), read(model, "reference")))).max(axis=0)
        print(f"| `{model}` | {worst[0]:.2f} | {worst[1]:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--poise", type=Path, required=True, help="the program to time")
    parser.add_argument("--runs", type=int, default=3, help="of each meter; the least CPU time counts")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="poise-bench-") as scratch:
        print_times(options.poise, Path(scratch), options.runs)
        if SHARED.exists():
            print_errors(options.poise, Path(scratch))
        else:
            print(f"No errors are measured, as there is no music at {SHARED}")


if __name__ == "__main__":
    main()
