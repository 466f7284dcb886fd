"""poise measure on many files and models, its dynamics, and every model in every command."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from lxml import html
from panels import plan
from scipy.signal import fftconvolve, firwin
from sounds import RATE, band, lufs, noise, read, side_by_side, sine, write, zip_of


def dynamics(poise, samples, *options):
    return poise.json("measure", write("a.wav", samples), "--dynamics", *options)["files"][0]["dynamics"]


def test_folders_models_and_a_bad_file_among_them(poise):
    band()
    write("song/more/=x.wav", sine(1, -20))
    zip_of("song/more", "more.zip")
    Path("song/Broken.wav").write_bytes(b"RIFF")
    models = ["larm", "gm", "zwicker", "gm-partial"]
    outcome = poise.run(
        "measure", "song", "gone.wav", "more.zip", "--model", ",".join(models), "--csv", "a.csv", "--json"
    )
    result = json.loads(outcome.stdout)
    assert outcome.returncode == 1 and "song/Broken.wav: " in outcome.stderr and "2 of 9 files" in outcome.stderr
    assert [each["path"] for each in result["errors"]] == ["song/Broken.wav", "gone.wav"]
    paths = [file["path"] for file in result["files"]]
    for i, model in enumerate(models):
        alone = poise.json("measure", *paths, "--model", model, "--threads", 1)["files"]
        assert [file["models"][i] for file in result["files"]] == [file["model"] for file in alone]
    with open("a.csv", newline="") as table:
        rows = list(csv.DictReader(table))
    assert [float(row["zwicker_n5"]) for row in rows if not row["error"]] == [
        f["models"][2]["n5"] for f in result["files"]
    ]
    assert len(rows) == 9
    assert "one model" in poise.failure("measure", paths[0], "--model", "gm,ch", "--series", "b.csv")


def test_a_sine_has_the_dynamics_that_arithmetic_gives(poise):
    found = dynamics(poise, side_by_side(sine(10, -6, 997), sine(10, -6, 997)))
    assert found["crest_factor"] == pytest.approx(np.sqrt(2), abs=0.001)
    assert found["crest_factor_db"] == pytest.approx(3.01, abs=0.005)
    assert (found["plr_db"], found["dynamic_complexity_db"]) == pytest.approx((0, 0), abs=0.02)
    assert (found["spectral_centroid_hz"], found["hints"]) == (pytest.approx(997, abs=0.1), [])
    assert dynamics(poise, noise(10, -20, 1))["spectral_centroid_hz"] == pytest.approx(RATE / 4, rel=0.005)
    assert {str(value) for value in dynamics(poise, np.zeros(RATE // 4)).values()} == {"None", "[]"}


def test_dynamic_complexity_of_two_levels(poise):
    """Three quarters of it lie 20 dB down, and count 0.9 ** 20 as much toward its overall level."""
    below = 20 * 3 * 0.9**20 / (1 + 3 * 0.9**20)
    samples = np.concatenate([np.zeros(RATE), sine(30, -30), sine(10, -10)])
    assert dynamics(poise, samples)["dynamic_complexity_db"] == pytest.approx((below + 3 * (20 - below)) / 4, abs=0.02)


def test_band_ranges_agree_with_scipy(poise):
    seconds = np.arange(8 * RATE) / RATE
    beat = np.sin(np.pi * seconds) ** 2
    samples = np.hanning(8 * RATE) * (sine(8, -12, 200) + beat * sine(8, -20, 2000) + beat**8 * sine(8, -20, 7000))
    filters = [firwin(4001, edges, pass_zero=edges == 947, fs=RATE) for edges in (947, [947, 3186], 3186)]
    bands = np.array([fftconvolve(samples, each, "same") for each in filters])

    def ranges(part):
        return 20 * np.log10(np.abs(part).max(axis=1) / part.std(axis=1, ddof=1))

    found = dynamics(poise, samples, "--window", 2)
    assert [found[f"{name}_range_db"] for name in ("low", "mid", "high")] == pytest.approx(ranges(bands), abs=0.02)
    assert found["ibr_db"] == pytest.approx(np.std(ranges(bands), ddof=1), abs=0.02)
    assert found["low_mid_ibr_db"] == pytest.approx(np.std(ranges(bands)[:2], ddof=1), abs=0.02)
    windows = [np.std(ranges(part), ddof=1) for part in np.split(bands, 4, axis=1)]
    assert found["ibr_windows_db"] == pytest.approx(windows, abs=0.02)
    assert found["windowed_ibr_db"] == pytest.approx(np.mean(windows), abs=0.02)


def test_hints_tell_leaps_from_drift_and_rests(poise):
    seconds = np.arange(60 * RATE) / RATE
    gains_db = {"Steady": 0 * seconds, "Resting": np.where(seconds % 20 < 8, 0, -60)}
    gains_db |= {"Leaping": np.where(seconds % 20 > 19.7, 12, 0), "Drifting <b>": 16 * (seconds / 60) ** 2}
    for seed, (name, db) in enumerate(gains_db.items()):
        write(f"song/{name}.wav", noise(60, -40, seed) * 10 ** (db / 20))
    expected = {"Steady": [], "Resting": [], "Leaping": ["compression"], "Drifting <b>": ["riding"]}
    assert {name: track["hints"] for name, track in poise.mix("--report", "a.html")["named"].items()} == expected
    assert {
        Path(f["path"]).stem: f["dynamics"]["hints"] for f in poise.json("measure", "song", "--dynamics")["files"]
    } == expected
    said = sorted(line.split(":")[0] for line in html.parse("a.html").xpath("//*[@id='hints']/p[@class='said']/text()"))
    assert said == ["Drifting <b> wants riding", "Leaping wants compression"]


def test_every_model_goes_through_every_command(poise):
    write("song/Bass.wav", sine(3, -20, 200))
    write("song/Gtr.wav", side_by_side(noise(3, -30, 1), noise(3, -30, 2)))
    write("song/Vox.wav", sine(3, -35, 1000) + noise(3, -50, 3))
    Path("data.csv").write_text(
        "file,gain_db\n" + "".join(f"{path},{i}\n" for i, path in enumerate(Path("song").iterdir()))
    )
    models = poise.json("models")
    named = {"larm", "ppm", "zwicker", "cf", *(f"leq-{each}" for each in ("a", "b", "c", "d", "m", "rlb", "lin"))}
    assert named < {model["name"] for model in models}
    for model in models:
        choice = ("--model", model["name"])
        assert model["unit"] in ("dB", "sone") and model["source"] and model["cost"] in ("low", "medium", "high")

        def spread_lu(*paths, model=model, choice=choice):
            values = np.array([file["model"]["global"] for file in poise.json("measure", *paths, *choice)["files"]])
            return np.ptp(10 * np.log2(values) if model["unit"] == "sone" else values)

        mixed = poise.mix(*choice, "--template", "equal", "--stems", "stems", "--save", "a.poise")
        assert spread_lu("stems") < 0.5, model
        first = Path("mix.wav").read_bytes()
        assert poise.mix(song="a.poise")["model"] == mixed["model"] and Path("mix.wav").read_bytes() == first
        poise.mix(*choice, "--mode", "ride", "--focus", "Vox", "--report", "a.html")
        assert lufs(read("mix.wav")) > -30
        assert all(track["masked_lu"] is not None for track in poise.json("balance", "song", *choice)["tracks"])
        poise.json("match", "song", "-o", "matched", *choice)
        stimuli = plan(
            poise,
            model=model["name"],
            trials=[{"song": "song"}],
            conditions=[{"model": model["name"]}, {"type": "input"}],
        )
        assert len(stimuli["trials"][0]["stimuli"]) == 2
        if model["name"].endswith("-partial"):
            assert "heard alone" in poise.failure("evaluate", "data.csv", *choice)
        else:
            assert spread_lu("matched") < 0.05, model
            assert poise.json("evaluate", "data.csv", *choice)["ranking"][0]["model"] == model["name"]
