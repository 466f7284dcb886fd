"""Notes on a mix, as people give them: nudges, mutes, faders, pans, group targets and group stems."""

import json
from pathlib import Path

import numpy as np
import pytest
from instruments import gains, quintet, targets, tune, write_song
from sounds import lufs, null_db, read

TITLE = "My Song_"


@pytest.fixture
def before(poise):
    """The gains of a song whose names all start with its title."""
    song = quintet() | {
        "Gtr 2": tune(196, 6),
        "Drums": np.roll(quintet()["Snare"], 5000),
    }
    write_song({TITLE + name: sound for name, sound in song.items()})
    return gains(poise.mix())


def moves(result, before):
    changes = {name.removeprefix(TITLE): round(db - before[name], 2) for name, db in gains(result).items()}
    return {name: db for name, db in changes.items() if db}


@pytest.mark.parametrize(
    ("who", "names"),
    [
        ("My Song_Kick", ["Kick"]),
        ("Gtr 2", ["Gtr 2"]),
        ("vox", ["Vox"]),
        ("snare", ["Snare"]),
        ("Drums", ["Drums"]),
        ("drums", ["Drums", "Kick", "Snare"]),
        ("group:drums", ["Drums", "Kick", "Snare"]),
        ("role:drums", ["Drums"]),
        ("guitar", ["Gtr", "Gtr 2"]),
        ("gtr*", ["Gtr", "Gtr 2"]),
        ("*_?ass", ["Bass"]),
    ],
)
def test_a_nudge_moves_what_it_names_and_nothing_else(poise, before, who, names):
    assert moves(poise.mix("--nudge", f"{who}=+2"), before) == dict.fromkeys(names, 2)


def test_nudges_add_up_and_survive_a_rebalance(poise, before):
    poise.mix("--nudge", "drums=2", "--nudge", "Kick=-0.5", "--save", "s.poise")
    expected = {"Drums": 2, "Kick": 1.5, "Snare": 2}
    saved = {track["name"]: track["gain_db"] for track in json.loads(Path("s.poise").read_text())["tracks"]}
    assert saved == gains(poise.mix(song="s.poise"))
    assert moves(poise.mix("--rebalance", song="s.poise"), before) == expected
    result = poise.mix("--nudge", "Snare=+1dB", song="s.poise")
    assert moves(result, before) == expected | {"Snare": 3}
    snare = result["named"][TITLE + "Snare"]
    assert snare["nudge_db"] == 3
    assert snare["achieved_lu"] == pytest.approx(snare["target_lu"] + 3, abs=0.02)


@pytest.mark.parametrize("options", ["--model gm", "--focus Bass", "--fader Kick=-3", "--amount auto"])
def test_nudges_and_mutes_move_no_other_fader_however_it_was_set(poise, before, options):
    before = gains(poise.mix(*options.split()))
    result = poise.mix(*options.split(), "--nudge", "Kick=6", "--mute", "guitar", "--mute", "Vox")
    assert moves(result, before) == {"Kick": 6}
    assert [track["name"] for track in result["tracks"] if track["muted"]] == [
        TITLE + name for name in ("Gtr", "Gtr 2", "Vox")
    ]


@pytest.mark.usefixtures("before")
def test_a_mute_can_be_undone(poise):
    poise.mix("--mute", "drums", "--unmute", "Kick", "--save", "s.poise")
    result = poise.mix("--unmute", "Snare", song="s.poise")
    assert [track["name"] for track in result["tracks"] if track["muted"]] == [TITLE + "Drums"]


def test_a_group_gets_its_target_as_a_whole(poise, before):
    result = poise.mix(
        "--target",
        "drums=-12",
        "--target",
        "guitar=-3",
        "--stems",
        "stems",
        "--save",
        "s.poise",
    )
    stems = {path.stem.removeprefix(TITLE): read(path) for path in Path("stems").iterdir()}
    zero = lufs(stems["Bass"]) - targets(result)[TITLE + "Bass"]
    assert lufs(stems["Kick"] + stems["Snare"] + stems["Drums"]) - zero == pytest.approx(-12, abs=0.2)
    assert lufs(stems["Gtr"] + stems["Gtr 2"]) - zero == pytest.approx(-3, abs=0.2)
    moved = moves(result, before)
    assert set(moved) == {"Kick", "Snare", "Drums", "Gtr", "Gtr 2"}
    assert moved["Kick"] == pytest.approx(moved["Snare"], abs=0.011)
    assert gains(poise.mix("--rebalance", song="s.poise")) == gains(result)


def test_a_target_for_a_tracks_whole_name_is_still_for_that_track(poise):
    write_song(quintet() | {"Drums": np.roll(quintet()["Snare"], 5000)})
    before = gains(poise.mix())
    result = poise.mix("--target", "drums=-20")
    assert list(moves(result, before)) == ["Drums"]
    assert "write group:drums" in result["said"]
    assert "use --nudge Kick=+2" in poise.mix("--target", "Kick=+2")["said"]


def test_a_fader_and_pans_are_set_and_saved(poise, before):
    pans = ["--pan", "auto", "--pan", "Gtr=R30", "--pan", "Kick=-0.25"]
    poise.mix("--fader", "Bass=-4.5", *pans, "--save", "s.poise")
    tracks = poise.mix("--rebalance", song="s.poise")["named"]
    assert (tracks[TITLE + "Bass"]["gain_db"], tracks[TITLE + "Bass"]["locked"]) == (
        -4.5,
        True,
    )
    assert [tracks[TITLE + name]["pan"] for name in ("Gtr", "Gtr 2", "Kick")] == [
        0.3,
        0.8,
        -0.25,
    ]
    assert set(before) == set(tracks)


@pytest.mark.usefixtures("before")
@pytest.mark.parametrize("mode", ["static", "ride"])
def test_group_stems_add_up_to_the_mix(poise, mode):
    poise.mix("--mode", mode, "--pan", "auto", "--stems", "stems", "--group-stems", "groups")
    groups = {path.stem: read(path) for path in Path("groups").iterdir()}
    assert set(groups) == {"drums", "bass", "guitar", "lead_vocal"}
    assert null_db(read("mix.wav"), sum(groups.values())) < -100
    assert (
        null_db(
            groups["guitar"],
            read(f"stems/{TITLE}Gtr.wav") + read(f"stems/{TITLE}Gtr 2.wav"),
        )
        < -100
    )


@pytest.mark.usefixtures("before")
@pytest.mark.parametrize("mode", ["static", "ride"])
def test_an_instrumental_can_keep_the_master_gain(poise, mode):
    options = ["--mode", mode, "--loudness", "-24"]
    full = poise.mix(*options, "--group-stems", "groups")
    whole = read("mix.wav")
    assert poise.mix(*options, "--mute", "lead_vocal")["master_gain_db"] > full["master_gain_db"] + 1
    poise.mix(*options, "--mute", "lead_vocal", "--keep-master", "--save", "s.poise")
    result = poise.mix(song="s.poise")
    assert (result["master_gain_db"], result["master_set_by"]) == (
        full["master_gain_db"],
        "full_mix",
    )
    assert null_db(whole, read("mix.wav") + read("groups/lead_vocal.wav")) < -100


@pytest.mark.usefixtures("before")
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--nudge Kik=2", 'Did you mean "Kick"'),
        ("--nudge strings=2", '"strings" names no track of this mix'),
        ("--mute Pia*", 'no track\'s name fits "Pia*"'),
        ("--nudge Kick", "expected --nudge WHO=DB"),
        ("--nudge Kick=loud", "--nudge takes a number"),
        ("--nudge Kick=40 --nudge drums=40", "add up to more than 60 dB"),
        ("--pan Kick=L101", "--pan takes L100 to R100"),
        ("--fader Kick=41", "--fader"),
        ("--amount some", "--amount takes 0 to 1, or auto"),
    ],
)
def test_a_note_that_makes_no_sense_is_refused(poise, options, message):
    said = poise.failure("mix", "song", "-o", "refused.wav", *options.split())
    assert said.startswith("2: ")
    assert message in said
    assert not Path("refused.wav").exists()


def test_a_batch_takes_notes_for_groups_and_mixes_again_when_they_change(poise):
    write_song(quintet(), "songs/one")
    before = gains(poise.mix(song="songs/one"))
    for db, status in ((2, "mixed"), (2, "skipped"), (3, "mixed")):
        line = json.loads(poise.run("batch", "songs", "-o", "out", "--nudge", f"drums={db}").stdout)
        assert line["status"] == status
        assert moves(line["result"], before) == {"Kick": db, "Snare": db}
