"""poise evaluate, on planted data. No listener has heard these sounds."""

import csv
from pathlib import Path

import numpy as np
import pytest
from lxml import html
from panels import matching_test
from scipy import stats
from scipy.signal import butter, sosfilt
from sounds import RATE, lufs, noise, read, write


@pytest.fixture
def sounds(poise):
    """Of many spectra and envelopes, so that no two models agree on them."""
    paths = []
    for seed, edges in enumerate([(40, 150), (100, 900), (900, 1100), (2000, 6000), (7000, 14000), (60, 12000)] * 2):
        samples = sosfilt(butter(3, edges, "bandpass", fs=RATE, output="sos"), noise(2, 0, seed))
        samples *= np.exp(-(np.arange(2 * RATE) / RATE % (0.1 + 0.15 * seed)) * 0.7 * seed)
        paths.append(write(f"sounds/{seed}.wav", 0.02 * samples / samples.std()))
    return paths


def table(rows, path="data.csv"):
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


@pytest.mark.parametrize("model", ["ebu", "leq-a", "leq-lin", "larm", "ppm", "zwicker", "gm"])
def test_the_model_that_made_the_data_wins(poise, sounds, model):
    gains = np.linspace(-3, 3, len(sounds))
    for file, db in zip(
        poise.json("match", *sounds, "-o", "out", "--model", model, "--to", -40)["files"], gains, strict=True
    ):
        write(file["path"], read(file["output"]) / 10 ** (db / 20))
    rivals = "all" if model == "larm" else "ebu,rms,leq-a,leq-b,leq-lin,larm,ppm,zwicker,gm"
    best = poise.json("evaluate", table([["file", "gain_db"], *zip(sounds, gains, strict=True)]), "--model", rivals)[
        "ranking"
    ][0]
    assert best["model"] == model and best["rmse_db"] < 0.05 and best["rmse_star_db"] is None


def test_metrics_follow_the_papers(poise, sounds):
    levels = np.array([lufs(read(path)) for path in sounds])
    random = np.random.default_rng(1)
    heard = -levels + random.normal(0, 1.5, len(sounds)) + random.normal(0, 1, (9, len(sounds)))
    rows = [[f"<i>{path.stem}", n, path, -db] for n in range(9) for path, db in zip(sounds, heard[n], strict=True)]
    table([["name", "listener", "file", "loudness_db"], *rows])
    options = ["--model", "ebu-pyloudnorm", "--global", "integrated", "--report", "a.html", "--csv", "a.csv"]
    (found,) = poise.json("evaluate", "data.csv", *options)["ranking"]

    heard -= heard.mean()
    predicted, common = levels.mean() - levels, heard.mean(axis=0)
    errors = np.abs(predicted - common)
    past = predicted - np.clip(predicted, *stats.ttest_1samp(heard, 0).confidence_interval())
    lower, median, upper = np.percentile(heard, [25, 50, 75], axis=0)
    ranks = np.array([stats.percentileofscore(column, db) for column, db in zip(heard.T, predicted, strict=True)])
    expected = {
        "rmse_db": np.sqrt(np.mean(errors**2)),
        "aae_db": errors.mean(),
        "p95ae_db": np.percentile(errors, 95),
        "max_error_db": errors.max(),
        "r": stats.pearsonr(predicted, common)[0],
        "rmse_star_db": np.sqrt(np.mean(past**2)),
        "max_error_star_db": np.abs(past).max(),
        "sor": np.mean(np.abs(predicted - (lower + upper) / 2) > 2 * (upper - lower)),
        "msd": np.mean(np.abs(predicted - median) / (upper - lower)),
        "mnprd": np.mean(1 - np.abs(50 - ranks) / 50),
        "sd_mean": np.mean(errors / (upper - lower)),
        "sd_prod": stats.gmean(1 / (1 + errors / (upper - lower))),
    }
    assert {name: found[name] for name in expected} == pytest.approx(expected, abs=0.005)
    interval = stats.bootstrap((errors,), np.mean, method="percentile", random_state=1).confidence_interval
    assert found["intervals"]["aae_db"] == pytest.approx(interval, abs=0.05)
    assert html.parse("a.html").xpath("//circle/title/text()") == [f"<i>{path.stem}" for path in sounds]
    with open("a.csv", newline="") as file:
        assert float(next(csv.DictReader(file))["sd_prod"]) == pytest.approx(expected["sd_prod"], abs=0.005)


def test_it_reads_the_levels_of_a_matching_test(poise, server):
    """The stimuli start equally loud by `ebu`, so its error is all that the listeners add."""
    gains = {"a": 2.0, "b": -2.0, "c": 2.0, "d": -2.0}
    matching_test(poise, "adjustment", gains, repeats=1)
    server.start()
    for n in range(3):
        own = gains | {"a": 2.0 + n - 1, "b": -2.0 + 1 - n, "c": 2.0 + n - 1, "d": -2.0 + 1 - n}
        server.sit(n, lambda names, view, own=own: {"gain_db": view["gains_db"][0] + own[names[1]] - own[names[0]]})
    poise.json("listen", "analyse", "test", "--levels", "out/levels.csv")
    (found,) = poise.json("evaluate", "out/levels.csv", "--model", "ebu", "--global", "integrated")["ranking"]
    assert (found["rmse_db"], found["msd"]) == pytest.approx((2, 2), abs=0.02)


def test_rows_and_columns_of_listeners_give_the_same(poise, sounds):
    """The first sound is a fixed reference. Each listener matched twice, and one more row is blank."""
    heard = np.random.default_rng(1).normal(0, 2, (4, 5)) * [[0], [1], [1], [1]]
    wide = [
        ["file", *(f"Listener{n}" for n in range(5))],
        *[[path, *row] for path, row in zip(sounds, heard, strict=False)],
    ]
    long = [[f"L{n}", 30, sounds[i], db + error] for (i, n), db in np.ndenumerate(heard) for error in (-1, 1)]
    long = [["listener", "listener age", "file", "gain_db"], *long, ["L9", 40, sounds[0], ""]]
    first, second = (poise.json("evaluate", table(rows), "--model", "ebu")["ranking"][0] for rows in (wide, long))
    for name in ("rmse_db", "rmse_star_db", "msd", "sd_prod"):
        assert first[name] > 0 and first[name] == pytest.approx(second[name])


def test_bad_data_is_explained(poise, sounds):
    good = [["file", "gain_db"], *[[path, 0] for path in sounds[:3]]]
    write("silent.wav", np.zeros(RATE))
    for rows, message in (
        (good[:3], "three sounds or more"),
        ([*good, ["gone.wav", 0]], "line 5: cannot find"),
        ([*good, good[1]], "line 5: its file is in an earlier row"),
        ([*good, [sounds[4], ""]], "line 5: it has no level"),
        ([*good, ["silent.wav", 0]], "silent.wav: it is silent"),
    ):
        assert message in poise.failure("evaluate", table(rows))
    write("short.wav", noise(0.2, -20, 1))
    result = poise.json("evaluate", table([*good, ["short.wav", 0]]), "--model", "ebu")
    assert "ebu integrated" in result["warnings"][0] and "leq" in [each["global"] for each in result["ranking"]]
    assert Path("data.csv").read_text().startswith("file") and "input" in poise.failure(
        "evaluate", "data.csv", "--csv", "data.csv"
    )
