"""Times the analysis of made-up ratings beside SciPy, and counts false alarms where there is no effect."""

import argparse
import itertools
import json
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from whole_job import Cost

TRIALS, CONDITIONS, STUDIES = 10, 8, 2000

Scores = NDArray[np.float64]  # By trial, listener and condition.


def write_table(scores: Scores, path: Path) -> Path:
    rows = (f"u{n},t{t},c{c},{score:g}" for (t, n, c), score in np.ndenumerate(scores))
    path.write_text("\n".join(["listener,trial,condition,score", *rows]))
    return path


def scipy_seconds(scores: Scores) -> float:
    """For the same tests and intervals of the pairs, and nothing else."""
    began = time.process_time()
    for trial in (*scores, scores.mean(axis=0)):
        differences = np.array([a - b for a, b in itertools.combinations(trial.T, 2)])
        stats.wilcoxon(differences, axis=1)
        stats.bootstrap([differences], np.mean, axis=1, n_resamples=5000, batch=100, method="percentile")
    return time.process_time() - began


def print_times(poise: Path, table: Path) -> None:
    print("| Listeners | Poise, CPU s | SciPy, CPU s |")
    for listeners in (20, 200, 2000):
        means = np.linspace(20, 80, CONDITIONS)
        scores = np.random.default_rng(1).normal(means, 8, (TRIALS, listeners, CONDITIONS)).round().clip(0, 100)
        cost = Cost()
        cost.run(poise, "listen", "analyse", write_table(scores, table), "--json")
        print(f"| {listeners} | {cost.cpu_seconds:.2f} | {scipy_seconds(scores):.2f} |")


def study_without_effect(poise: Path, table: Path, listeners: int, random: np.random.Generator) -> dict[str, Any]:
    """Listeners disagree more about some conditions than about others, so the errors are not spherical."""
    tastes = random.normal(50, [1, 1, 3, 6, 10], (1, listeners, 5))
    scores = random.normal(tastes, 5, (4, listeners, 5)).round().clip(0, 100)
    words = [str(poise), "listen", "analyse", str(write_table(scores, table)), "--json"]
    return dict(json.loads(subprocess.run(words, capture_output=True, check=True).stdout)["overall"])


def print_false_alarms(poise: Path, table: Path) -> None:
    print("| Listeners | Any pair, by Holm | ANOVA | ANOVA, uncorrected | Interval misses |")
    for listeners in (10, 20, 60):
        random = np.random.default_rng(listeners)
        alarms = []
        for _ in range(STUDIES):
            overall = study_without_effect(poise, table, listeners, random)
            pairs, effect = overall["wilcoxon"], overall["anova"]["condition"]
            misses = np.mean([pair["interval"][0] * pair["interval"][1] > 0 for pair in pairs])
            alarms.append(
                [
                    min(pair["p_holm"] for pair in pairs) < 0.05,
                    effect["p"] < 0.05,
                    effect["p_uncorrected"] < 0.05,
                    misses,
                ]
            )
        print(f"| {listeners} | " + " | ".join(f"{rate:.1%}" for rate in np.mean(alarms, axis=0)) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--poise", type=Path, required=True, help="the program to time")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="poise-bench-") as scratch:
        print_times(options.poise, Path(scratch, "scores.csv"))
        print_false_alarms(options.poise, Path(scratch, "scores.csv"))


if __name__ == "__main__":
    main()
