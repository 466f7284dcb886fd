"""Times poise.Meter beside pyloudnorm's, in one process. Each time includes the making of the meter."""

import argparse
import statistics
import time
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np
import poise
import pyloudnorm
from numpy.typing import NDArray

RATE = 48000


def clips(seconds: int, count: int, channels: int, dtype: str) -> list[NDArray[Any]]:
    """Noise whose level changes every half second, so that the gates have work to do. No two clips are the same."""
    random = np.random.default_rng(1)
    frames = seconds * RATE
    made = []
    for _ in range(count):
        levels = np.repeat(10 ** random.uniform(-3, -0.7, 2 * seconds), RATE // 2)
        audio = (random.standard_normal((frames, channels)) * levels[:, np.newaxis]).astype(dtype)
        made.append(audio if channels > 1 else audio[:, 0])
    return made


def reader(package: ModuleType, sounds: list[NDArray[Any]]) -> Callable[[], list[float]]:
    return lambda: [package.Meter(RATE).integrated_loudness(sound) for sound in sounds]


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7)
    runs = parser.parse_args().runs
    print("| Audio | pyloudnorm, ms | Poise, ms | Times as fast | Largest difference, LU |\n|---|--:|--:|--:|--:|")
    for seconds, count in ((240, 1), (1, 200)):
        for channels in (2, 1):
            for dtype in ("float64", "float32"):
                sounds = clips(seconds, count, channels, dtype)
                peer, ours = reader(pyloudnorm, sounds), reader(poise, sounds)
                difference = np.abs(np.subtract(peer(), ours())).max()
                times = [(cpu_seconds(peer), cpu_seconds(ours)) for _ in range(runs)]
                peer_ms, our_ms = (1000 * statistics.median(each) / count for each in zip(*times, strict=True))
                name = f"{seconds} s, {'stereo' if channels == 2 else 'mono'}, {dtype}"
                print(f"| {name} | {peer_ms:.3g} | {our_ms:.3g} | {peer_ms / our_ms:.1f} | {difference:.5f} |")


if __name__ == "__main__":
    main()
