"""poise match."""

from pathlib import Path

import numpy as np
import pytest
import soundfile
from sounds import RATE, lufs, noise, null_db, read, side_by_side, sine, write


@pytest.fixture
def files(poise):
    write("in/hiss.wav", noise(3, -45, 1))
    write("in/hum.flac", sine(3, -15, 100, 44100), 44100, "PCM_24")
    write("in/wide.wav", side_by_side(noise(3, -20, 2), sine(3, -20)))
    return ["in/hiss.wav", "in/hum.flac", "in/wide.wav"]


def loudness(path):
    return lufs(*soundfile.read(path))


@pytest.mark.parametrize("goal", [None, "-30", "in/wide.wav"])
def test_copies_differ_by_a_gain_alone_and_reach_the_goal(poise, files, goal):
    wanted = {None: min(map(loudness, files)), "-30": -30, "in/wide.wav": loudness("in/wide.wav")}[goal]
    for file in poise.json("match", *files, "-o", "out", *(["--to", goal] if goal else []))["files"]:
        assert file["output"] == f"out/{Path(file['path']).stem}.wav"
        assert loudness(file["output"]) == pytest.approx(wanted, abs=0.1)
        assert null_db(read(file["output"]), read(file["path"]) * 10 ** (file["gain_db"] / 20)) < -80


@pytest.mark.parametrize("model", ["gm", "ch"])
def test_nonlinear_models_are_iterated(poise, files, model):
    poise.json("match", "in", "-o", "out", "--model", model, "--to", files[0])
    measured = poise.json("measure", files[0], *Path("out").iterdir(), "--model", model)["files"]
    assert np.ptp([10 * np.log2(file["model"]["global"]) for file in measured]) < 0.1


def test_all_are_lowered_if_one_would_clip(poise, files):
    result = poise.json("match", *files, "-o", "out", "--to", -3)
    assert "lowered together" in result["warnings"][0]
    for file in result["files"]:
        assert np.abs(read(file["output"])).max() < 1
        assert loudness(file["output"]) == pytest.approx(-3 - result["lowered_lu"], abs=0.1)
    assert max(file["true_peak_dbtp"] for file in result["files"]) == pytest.approx(-0.1, abs=0.05)


def test_a_percentile_that_falls_in_a_rest_is_refused(poise, files):
    write("hit.wav", np.concatenate([noise(0.1, -10, 1), noise(8, -90, 2)]))
    assert "hit.wav: it rests" in poise.failure("match", files[0], "hit.wav", "-o", "out", "--model", "zwicker")


def test_nothing_is_lost(poise, files):
    before = Path(files[0]).read_bytes()
    assert "input" in poise.failure("match", *files, "-o", "in")
    write("silent.wav", np.zeros(RATE))
    assert "silent.wav" in poise.failure("match", *files, "silent.wav", "-o", "out")
    assert Path(files[0]).read_bytes() == before and not list(Path().glob("out/*"))
    write("more/hiss.wav", noise(1, -20, 5))
    poise.json("match", files[0], "more/hiss.wav", "-o", "out")
    assert sorted(path.name for path in Path("out").iterdir()) == ["hiss-2.wav", "hiss.wav"]
