"""One session with a mute, a lock, a pan and a de-limited track is heard alike by all that reads the mixer state.

The window's player is held to the same mix in tests/app/studio/transport_test.cpp.
"""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from daw import read_dawproject, read_reaper
from sounds import RATE, band, lufs, null_db, read, write

LOCKED_DB = 2.5
HEARD = ["Bass", "Gtr 1", "Gtr 2", "Kick"]


@pytest.fixture
def session(poise):
    band()
    write("song/Kick.wav", np.clip(read("song/Kick.wav") * (np.arange(3 * RATE) % 9600 < 2400)[:, None], -0.1, 0.1))
    poise.mix("--delimit", "Kick", "--save", "s.poise")
    document = json.loads(Path("s.poise").read_text())
    changes = {"Vox": {"muted": True}, "Bass": {"locked": True, "gain_db": LOCKED_DB}, "Gtr 1": {"pan": -1}}
    for track in document["tracks"]:
        track.update(changes.get(track["name"], {}))
    Path("s.poise").write_text(json.dumps(document))
    return "s.poise"


def scaled_null_db(ours, theirs):
    return null_db(ours, theirs * np.sum(ours * theirs) / np.sum(theirs**2))


@pytest.mark.parametrize("mode", ["static", "ride"])
def test_the_mix_its_stems_projects_sheet_and_report(poise, session, mode):
    exports = [word for name in ("a.rpp", "a.dawproject", "a.csv") for word in ("--export", name)]
    result = poise.mix("--mode", mode, "--stems", "stems", "--report", "a.html", *exports, song=session)
    mix, stems = read("mix.wav"), {name: read(f"stems/{name}.wav") for name in [*HEARD, "Vox"]}

    assert null_db(mix, sum(stems.values())) < -100
    assert not stems["Vox"].any()
    assert np.abs(stems["Gtr 1"][:, 1]).max() < 1e-9 < np.abs(stems["Gtr 1"][:, 0]).max()
    bass_gain = 10 ** ((LOCKED_DB + result["master_gain_db"]) / 20) / np.sqrt(2)
    assert null_db(stems["Bass"], bass_gain * read("song/Bass.wav").repeat(2, axis=1)) < -50
    assert scaled_null_db(stems["Kick"][:, :1], read("song/Kick.wav")) > -40

    for master in (read_reaper("a.rpp"), read_dawproject("a.dawproject")):
        assert null_db(mix, master.play(len(mix), RATE)) < -60
    with open("a.csv") as sheet:
        rows = {row["name"]: row for row in csv.DictReader(sheet)}
    assert (rows["Vox"]["muted"], rows["Bass"]["gain_db"], rows["Gtr 1"]["pan"]) == ("1", "2.50", "-1")

    page = Path("a.html").read_text()
    masking = page[page.index('id="masking"') :]
    assert "<bdi>Vox</bdi><small>not heard" in masking
    assert "<bdi>Vox</bdi> <span>" not in masking  # That would name it as a masker.
    vocal_chart = re.search(r'Lead vocal: loudness over time.*?class="part" points="([^"]*)"', page)[1]
    assert {float(point.split(",")[1]) for point in vocal_chart.split()} == {36}  # The foot of the chart.


def test_balance(poise, session):
    poise.mix("--stems", "stems", "--save", session, song=session)
    described = {track["name"]: track["relative_lu"] for track in poise.json("balance", session)["tracks"]}
    assert described.pop("Vox") is None
    expected = {name: lufs(read(f"stems/{name}.wav")) - lufs(read("mix.wav")) for name in HEARD}
    assert described == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("balance_on", ["song", "excerpt"])
def test_stimuli(poise, session, balance_on):
    conditions = [{"name": "saved", "type": "session", "file": session}, {"type": "input"}]
    plan = {"format": "poise-listening-plan", "version": 1, "fade_s": 0, "balance_on": balance_on}
    plan |= {"conditions": conditions, "trials": [{"name": "t", "song": session, "start_s": 0, "length_s": 3}]}
    Path("plan.json").write_text(json.dumps(plan))
    poise.json("listen", "make", "plan.json", "-o", "test")

    poise.mix(song=session)
    assert scaled_null_db(read("test/stimuli/t/saved.wav"), read("mix.wav")) < -80
    # With every fader at 0 dB, the tracks are still de-limited and muted as the session says.
    poise.mix("--amount", "0", "--pan", "centre", "--target", "Bass=0", song=session)
    assert scaled_null_db(read("test/stimuli/t/input.wav"), read("mix.wav")) < -80


def test_the_stage(poise, session, jack):
    show = poise.json("live", session, "--seconds", "0.1", "--osc", "off", "--save", "show.poise")
    assert [track["name"] for track in show["tracks"] if track["state"] == "muted"] == ["Vox"]
    saved = {track["name"]: track for track in json.loads(Path("show.poise").read_text())["tracks"]}
    assert (saved["Vox"]["muted"], saved["Gtr 1"]["pan"]) == (True, -1)
