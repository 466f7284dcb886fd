"""A session that Ardour made goes in, comes back balanced, and plays in Ardour as Poise said that it would."""

import re
import shutil
from pathlib import Path

import ardour
import numpy as np
import pytest
from sounds import RATE, lufs, noise, null_db, read, side_by_side, write

SESSION = Path("Song/Song.ardour")
AUDIO = Path("Song/interchange/Song/audiofiles")
SECONDS = 8
STATIC_DB, AUTOMATED_DB = -80, -50


@pytest.fixture(scope="module")
def made_by_ardour(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ardour")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        ardour.edit(SESSION, "change_tempo(4, 96)")
        levels = {"kick": -14, "snare": -24, "bass": -20, "vox": -34, "take": -32, "piano%L": -22, "piano%R": -26}
        files = {
            name: write(AUDIO / f"{name}.wav", noise(SECONDS, db, seed)) for seed, (name, db) in enumerate(levels.items())
        }
        regions = {name: [file] for name, file in files.items() if "%" not in name}
        regions["piano"] = [files["piano%L"], files["piano%R"]]
        regions["guitars"] = [write("guitars.flac", side_by_side(noise(6, -20, 8), noise(6, -23, 9)), subtype="PCM_24")]
        # One track of a Standard MIDI File, which holds middle C for two beats.
        notes = bytes.fromhex("00 903c64 8740 803c00 00 ff2f00")
        regions["notes"] = [AUDIO.with_name("midifiles") / "notes.mid"]
        regions["notes"][0].write_bytes(b"MThd\0\0\0\6\0\0\0\1\1\xe0MTrk" + len(notes).to_bytes(4, "big") + notes)
        ardour.import_files(SESSION, regions, SECONDS)
        ardour.combine(SESSION, "combined", "piano", [(0, 0, 2), (1.5, 4, 2)])
        ardour.edit(SESSION, Path(__file__).with_name("ardour_song.lua").read_text())
    return folder


@pytest.fixture
def song(poise, made_by_ardour):
    shutil.copytree(made_by_ardour / "Song", "Song")
    return poise


def as_it_is(poise, session=SESSION):
    """Poise's mix with the session's own faders, and the gain that Poise's master added."""
    result = poise.mix("--amount", "0", song=session)
    return result, read("mix.wav") / 10 ** (result["master_gain_db"] / 20)


def without_faders(text):
    """A session's text without the values of its faders and trims, and without its faders' automation."""
    text = re.sub(r'(name="(gain|trim)control" [^>]*value=)"[^"]*"', r"\1", text)
    return re.sub(r'<AutomationList automation-id="gain" (id="\d+")[^>]*?(/>|>.*?</AutomationList>)', r"\1", text, flags=re.S)


def changed_lines(copy):
    before, after = SESSION.read_text().splitlines(), Path(copy).read_text().splitlines()
    return [line for line in after if line not in before]


def test_poise_hears_the_session_as_ardour_plays_it(song):
    result, heard = as_it_is(song)
    played = ardour.render(SESSION)
    print("NULL", null_db(played, heard))
    # Each quarter of a second, so that no fault in a single fade is lost in the whole.
    for start in range(0, SECONDS * RATE, RATE // 4):
        part = slice(start, start + RATE // 4)
        assert null_db(played[part], heard[part]) < -60, start / RATE
    assert {name: track["group"] for name, track in result["named"].items()} == {
        "Kick": "drums",
        "Snare": "drums",
        "Bass": "bass",
        "Vox": "lead_vocal",
        "Piano": "keys",
        "Audio 7": "guitar",
        "Shaker": "percussion",
    }
    assert not any(track["uncertain"] for track in result["tracks"])
    assert [track["name"] for track in result["left_alone"]] == ["Old vox", "Old bass", "Guide"]


def test_the_copy_has_new_faders_and_nothing_else(song):
    original = SESSION.read_bytes()
    result = song.mix("--export", "Song/balanced.ardour", song=SESSION)
    played = ardour.render("Song/balanced.ardour")
    print("NULL", null_db(played, read("mix.wav")))
    assert null_db(read("mix.wav"), played) < AUTOMATED_DB
    assert lufs(played) == pytest.approx(result["loudness_lufs"], abs=0.1)
    assert null_db(played, ardour.render(SESSION)) > -10

    assert SESSION.read_bytes() == original
    assert without_faders(Path("Song/balanced.ardour").read_text()) == without_faders(original.decode())
    changed = changed_lines("Song/balanced.ardour")
    assert len(changed) > 7
    assert all(re.search(r'name="(gain|trim)control"|^(\s*<events>)?a\d+ [\d.]+$', line) for line in changed)


@pytest.mark.parametrize("options", [("--mode", "ride"), ("--limit", "--loudness", "-8")])
def test_the_copy_has_the_moves_on_top_of_the_users_automation(song, options):
    original = SESSION.read_text()
    result = song.mix("--export", "Song/balanced.ardour", *options, song=SESSION)
    print("NULL", null_db(read("mix.wav"), ardour.render("Song/balanced.ardour")), result["said"])
    assert null_db(read("mix.wav"), ardour.render("Song/balanced.ardour")) < AUTOMATED_DB
    copy = Path("Song/balanced.ardour").read_text()
    assert copy.count('state="Play"') > original.count('state="Play"')
    assert without_faders(copy) == without_faders(original)
    assert SESSION.read_text() == original
