"""The options and the session keys of a whole show, as a rehearsal plays them."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from sounds import RATE, noise, read, sine, write

SAVED = Path(__file__).parents[2] / "released/show_session_v1.poise"


@pytest.fixture(autouse=True)
def stage(poise):
    tracks = {"Bass DI": sine(3, -20, 100), "Bass Mic": sine(3, -20, 100), "Vox": sine(3, -30, 40)}
    for name, sound in (tracks | {"Pastor": noise(3, -70, 1)}).items():
        write(f"song/{name}.wav", sound)


def rehearse(poise, *words):
    result = poise.json("rehearse", *words, "--check", 0, "--save", "out.poise", "--stems", "stems", "--force")
    return {track["name"]: track for track in result["tracks"]}, json.loads(Path("out.poise").read_text())


def stem_db(*names):
    return 10 * np.log10(np.mean(sum(read(f"stems/{name}.wav")[RATE:] for name in names) ** 2) + 1e-20)


def test_a_saved_show_opens_whole(poise):
    shutil.copy(SAVED, "show.poise")
    tracks, saved = rehearse(poise, "show.poise", "song")
    original = json.loads(SAVED.read_text())
    for key in ("stream_outputs", "stream_loudness_lufs", "groups", "scene", "scenes", "high_pass"):
        assert saved[key] == original[key]
    for before, after in zip(original["tracks"], saved["tracks"], strict=True):
        assert before.items() <= after.items()
    assert tracks["Vox"]["state"] == "muted"

    assert 'starts in the scene "talk"' in poise.run("rehearse", "show.poise", "song", "--check", 0).stderr

    tracks, saved = rehearse(poise, "show.poise", "song", "--scene", "psalm 23")
    assert [track["state"] for track in tracks.values()] == ["auto", "muted", "manual", "auto"]
    assert (tracks["Pastor"]["target_lu"], tracks["Vox"]["gain_db"], tracks["Bass DI"]["held"]) == (-9, -2, True)
    # A sine is 3.01 dB under its peak, and so is each side of a channel in the centre.
    assert stem_db("Bass DI") == pytest.approx(-20 - 6.02 - 6.5 + 1.5, abs=0.05)


def test_a_link_a_filter_and_a_polarity(poise):
    rehearse(poise, "song", "--hold")
    unfiltered_db = stem_db("Vox")
    _, saved = rehearse(poise, "song", "--hold", "--high-pass", "--invert", "Bass Mic", "--link", "bass di + Bass Mic")
    assert stem_db("Vox") - unfiltered_db == pytest.approx(-10 * np.log10(1 + (80 / 40) ** 8), abs=0.1)
    assert stem_db("Bass DI", "Bass Mic") < stem_db("Bass DI") - 80
    assert {track["name"]: track.get("link") for track in saved["tracks"]} == {
        "Bass DI": 1,
        "Bass Mic": 1,
        "Pastor": None,
        "Vox": None,
    }


def test_a_finished_session_is_filtered_once_and_not_delayed(poise):
    poise.mix("--high-pass", "--delay", "Bass Mic=5", "--save", "song.poise")
    session = json.loads(Path("song.poise").read_text())
    next(track for track in session["tracks"] if track["name"] == "Vox")["high_pass_hz"] = 40
    Path("song.poise").write_text(json.dumps(session))
    result = poise.json("rehearse", "song.poise", "--check", 0, "--hold", "--stems", "stems")
    assert any('leaves out the alignment of "Bass Mic"' in warning for warning in result["warnings"])
    gain_db = next(track["gain_db"] for track in result["tracks"] if track["name"] == "Vox")
    assert stem_db("Vox") == pytest.approx(-30 - 6.02 - 3.01 + gain_db, abs=0.1)
    # Half a wave of delay would have made the two cancel.
    assert stem_db("Bass DI", "Bass Mic") > stem_db("Bass DI") + 5


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--scene", "encore"], 'there is no scene "encore"; the show has "song"'),
        (["--link", "Vox"], "expected --link TRACK+TRACK"),
        (["--link", "Vox+Vox"], "cannot be linked to itself"),
        (["--link", "Vox+Flute"], "Flute"),
        (["--chair", "Vox"], "needs --mode speech, or a channel with the role speech"),
        (["--stream-outputs", "2+3"], "output 2 is used twice"),
    ],
)
def test_what_cannot_be_done_is_refused(poise, words, cause):
    refusal = poise.failure("rehearse", "song", "--check", 0, *words)
    assert refusal.startswith("2: ")
    assert cause in refusal
