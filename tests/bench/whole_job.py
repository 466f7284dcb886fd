"""Times the whole job (measure each track, set gains, write a stereo 24-bit mix) in Poise and its peers."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

RATE_HZ = 48000
TRACKS = 24
SECONDS = 240
TRACK_LUFS = -36.0


@dataclass
class Cost:
    """Of one or more whole processes."""

    cpu_seconds: float = 0.0
    wall_seconds: float = 0.0
    peak_mb: float = 0.0

    def run(self, *command: str | Path) -> str:
        """Adds a command's cost, and returns what it wrote to standard error."""
        # A child of this process would start with its memory as the peak. A child of GNU time does not.
        before, start = os.times(), time.perf_counter()
        done = subprocess.run(["time", "-f", "%M", *command], capture_output=True, text=True, check=False)
        self.wall_seconds += time.perf_counter() - start
        after = os.times()
        if done.returncode != 0:
            sys.exit(done.stderr)
        self.cpu_seconds += after.children_user + after.children_system - before.children_user - before.children_system
        self.peak_mb = max(self.peak_mb, int(done.stderr.splitlines()[-1]) * 1024 / 1e6)
        return done.stderr


def write_song(folder: Path, tracks: int, seconds: int) -> list[Path]:
    """Independent noise on every track, at its own level and with its own slow modulation."""
    folder.mkdir()
    paths = [folder / f"Synth{number:03}.wav" for number in range(tracks)]
    for number, path in enumerate(paths):
        random = np.random.default_rng(number)
        level, modulation_hz = 10 ** (random.uniform(-40, -20) / 20), random.uniform(0.1, 2)
        with soundfile.SoundFile(path, "w", RATE_HZ, 1, "PCM_24") as file:
            for second in range(seconds):
                t = second + np.arange(RATE_HZ, dtype=np.float32) / RATE_HZ
                envelope = level * (1 + 0.5 * np.sin(2 * np.pi * modulation_hz * t))
                file.write(envelope * random.standard_normal(RATE_HZ, dtype=np.float32))
    os.sync()  # Or writing them back would fall within the timings.
    return paths


def ffmpeg_job(cost: Cost, tracks: list[Path], output: Path) -> None:
    ffmpeg = ("ffmpeg", "-nostdin", "-nostats", "-hide_banner")
    weights = []
    for track in tracks:
        log = cost.run(*ffmpeg, "-i", track, "-af", "ebur128=framelog=verbose", "-f", "null", "-")
        lufs = float(re.findall(r"I:\s+(\S+) LUFS", log)[-1])
        weights.append(f"{10 ** ((TRACK_LUFS - lufs) / 20):.6f}")
    inputs = [word for track in tracks for word in ("-i", str(track))]
    graph = f"amix=inputs={len(tracks)}:normalize=0:weights={' '.join(weights)},pan=stereo|c0=0.7071*c0|c1=0.7071*c0"
    cost.run(*ffmpeg, *inputs, "-filter_complex", graph, "-c:a", "pcm_s24le", output)


def pyloudnorm_job(cost: Cost, tracks: list[Path], output: Path) -> None:
    cost.run(sys.executable, Path(__file__).with_name("pyloudnorm_job.py"), output, *tracks)


def floor_job(cost: Cost, tracks: list[Path], _output: Path) -> None:
    cost.run("sh", "-c", 'cat "$@" >/dev/null', "sh", *tracks)


Job = Callable[[Cost, list[Path], Path], object]


def compare(jobs: dict[str, Job], tracks: list[Path], runs: int) -> dict[str, Cost]:
    """Each job's run with the least CPU time. The jobs take turns, so that other load falls on all alike."""
    output = tracks[0].parent.with_name("mix.wav")
    costs: dict[str, list[Cost]] = {name: [] for name in jobs}
    for _ in range(runs):
        for name, job in jobs.items():
            costs[name].append(Cost())
            job(costs[name][-1], tracks, output)
            output.unlink(missing_ok=True)
    return {name: min(each, key=lambda cost: cost.cpu_seconds) for name, each in costs.items()}


def start_up_seconds(program: Path) -> float:
    """The median wall time of a process that does no work."""
    times = []
    for _ in range(100):
        start = time.perf_counter()
        subprocess.run([program, "--version"], stdout=subprocess.DEVNULL, check=True)
        times.append(time.perf_counter() - start)
    return float(np.median(times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--poise", type=Path, required=True, help="the program to time")
    parser.add_argument("--runs", type=int, default=6, help="of each job; the least CPU time counts")
    parser.add_argument(
        "--scale", action="store_true", help="also at ten times the length and the tracks (needs 10 GB)"
    )
    options = parser.parse_args()

    def poise_job(cost: Cost, tracks: list[Path], output: Path) -> None:
        cost.run(options.poise, "mix", tracks[0].parent, "-o", output)

    def finishing_job(cost: Cost, tracks: list[Path], output: Path) -> None:
        cost.run(options.poise, "mix", tracks[0].parent, "-o", output, "--finish")

    def unnamed_job(cost: Cost, tracks: list[Path], output: Path) -> None:
        """Names that say nothing make it guess each role from the sound."""
        with tempfile.TemporaryDirectory(prefix="poise-bench-") as folder:
            for number, track in enumerate(tracks):
                Path(folder, f"Audio {number}.wav").symlink_to(track)
            cost.run(options.poise, "mix", folder, "-o", output)

    alone: dict[str, Job] = {"Poise": poise_job, "Poise, with `--finish`": finishing_job}
    peers: dict[str, Job] = {"ffmpeg": ffmpeg_job, "pyloudnorm": pyloudnorm_job, "cat (reading alone)": floor_job}
    cases = [(TRACKS, SECONDS, alone | {"Poise, guessing every role": unnamed_job} | peers)]
    if options.scale:
        cases += [(TRACKS, 10 * SECONDS, alone), (10 * TRACKS, SECONDS, alone)]

    print("| Program | Tracks | Length s | CPU s | Wall s | Peak MB |\n|---|--:|--:|--:|--:|--:|")
    for tracks, seconds, jobs in cases:
        with tempfile.TemporaryDirectory(prefix="poise-bench-") as scratch:
            song = write_song(Path(scratch) / "song", tracks, seconds)
            for name, cost in compare(jobs, song, options.runs).items():
                figures = f"{cost.cpu_seconds:.2f} | {cost.wall_seconds:.2f} | {cost.peak_mb:.0f}"
                print(f"| {name} | {tracks} | {seconds} | {figures} |", flush=True)
    print(f"\nPoise starts and ends in {1000 * start_up_seconds(options.poise):.1f} ms.")


if __name__ == "__main__":
    main()
