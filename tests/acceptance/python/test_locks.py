import json
from pathlib import Path

import pytest
from daw import read_dawproject, read_reaper
from sounds import band, lufs, null_db, read


def edit(name, **changes):
    session = json.loads(Path("s.poise").read_text())
    next(track for track in session["tracks"] if track["name"] == name).update(changes)
    Path("s.poise").write_text(json.dumps(session))


@pytest.mark.parametrize("options", [(), ("--mode", "ride"), ("--model", "gm"), ("--model", "gm-partial")])
def test_a_locked_fader_stays_and_the_rest_keep_their_balance(poise, options):
    band()
    before = poise.mix("--save", "s.poise", *options)["named"]
    locked_db = round(before["Bass"]["gain_db"] + 5, 2)
    edit("Bass", locked=True, gain_db=locked_db)
    after = poise.mix("--rebalance", song="s.poise")["named"]
    assert after["Bass"]["lowest_gain_db"] == after["Bass"]["highest_gain_db"] == locked_db
    for name in ("Kick", "Gtr 1", "Vox"):
        assert after[name]["achieved_lu"] == pytest.approx(after[name]["target_lu"], abs=0.3)
        assert after[name]["gain_db"] == pytest.approx(before[name]["gain_db"], abs=1.5)
    assert not poise.mix("--target", "Bass=-9", song="s.poise")["named"]["Bass"]["locked"]


@pytest.mark.parametrize("mode", ["static", "ride"])
def test_a_muted_track_is_silent_everywhere_and_moves_no_fader(poise, mode):
    band()
    before = poise.mix("--save", "s.poise", "--mode", mode)["named"]
    edit("Vox", muted=True)
    after = poise.mix("--stems", "stems", "--export", "a.rpp", "--export", "a.dawproject", song="s.poise")["named"]
    assert not read("stems/Vox.wav").any()
    assert after["Gtr 1"]["gain_db"] == pytest.approx(before["Gtr 1"]["gain_db"], abs=0.05)
    mix = read("mix.wav")
    assert lufs(mix) == pytest.approx(-16, abs=0.1)
    for master in (read_reaper("a.rpp"), read_dawproject("a.dawproject")):
        assert null_db(mix, master.play(len(mix), 48000)) < -60


@pytest.mark.parametrize("model", ["ebu", "gm"])
@pytest.mark.parametrize("locked", ["Gtr 1", "Vox"])
def test_focus_moves_no_locked_fader_however_often_it_is_solved(poise, locked, model):
    band()
    plain = poise.mix("--save", "s.poise", "--model", model)["named"]
    edit(locked, locked=True)
    runs = [poise.mix("--focus", "Vox", "--rebalance", "--save", "s.poise", song="s.poise") for _ in range(3)]
    gains = [{name: track["gain_db"] for name, track in run["named"].items()} for run in runs]
    assert gains[0][locked] == plain[locked]["gain_db"]
    assert gains[0] == gains[1] == gains[2]
    assert gains[0]["Vox"] - gains[0]["Gtr 2"] > plain["Vox"]["gain_db"] - plain["Gtr 2"]["gain_db"] + 1
    assert ("its fader is locked" in runs[0]["said"]) == (locked == "Vox")


@pytest.mark.parametrize("model", ["ebu", "gm", "gm-partial"])
def test_balance_hears_a_muted_track_as_if_it_were_not_there(poise, model):
    band()
    poise.mix("--save", "s.poise")
    edit("Vox", muted=True)
    muted = poise.json("balance", "s.poise", "--model", model)
    without = poise.json("balance", "s.poise", "--model", model, "--role", "Vox=unused")

    vox = muted["tracks"].pop()
    assert (vox["name"], vox["muted"]) == ("Vox", True)
    assert (vox["relative_lu"], vox["masked_lu"], vox["maskers"]) == (None, None, [])
    assert muted["groups"][0] == {"name": "lead_vocal", "relative_lu": None}
    for ours, theirs in zip(muted["tracks"], without["tracks"], strict=True):
        for key in ("relative_lu", "masked_lu"):
            assert ours[key] == pytest.approx(theirs[key], abs=0.01)
        assert [masker["name"] for masker in ours["maskers"]] == [masker["name"] for masker in theirs["maskers"]]


def test_a_muted_focus_and_a_wholly_muted_mix_are_remarked_on(poise):
    band(1)
    names = poise.mix("--save", "s.poise")["named"]
    edit("Vox", muted=True)
    assert '"Vox" is muted, but' in poise.mix("--focus", "Vox", song="s.poise")["said"]
    for name in names:
        edit(name, muted=True)
    assert poise.json("balance", "s.poise")["warnings"] == ["the mix is silent, so it has no balance to describe"]
