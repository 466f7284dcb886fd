"""What holds for every DAW's project, tried on REAPER's: roles, media, sessions, batches and the copy."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from reaper_projects import block, changed_lines, envelope, fader_of, item, play, plug_ins, project, track, tracks_of
from sounds import RATE, band, noise, null_db, read, write, zip_of

FADERS = {"Kick": 0.5, "Bass": 1.2, "Gtr 1": 0.25, "Gtr 2": 1, "Vox": 0.7}
MIDI = item("", block("SOURCE MIDI", "HASDATA 1 960 QN", "E 0 90 3c 60", "E 960 80 3c 00"))


def band_tracks(seconds=3, **more):
    band(seconds, "Media")
    return [
        track(name, *more.get(name, []), item(f"Media/{name}.wav", seconds=seconds), fader=gain)
        for name, gain in FADERS.items()
    ]


def copy_plays_the_mix(path="new.rpp", under=-100):
    mix = read("mix.wav")
    assert null_db(mix, play(path, len(mix))) < under


def keys_changed(path="new.rpp"):
    return {line.split()[0] for line in changed_lines("song.rpp", path)}


def test_the_balance_is_that_of_the_same_tracks_as_files_wherever_the_faders_were(poise):
    project(*band_tracks())
    gains = [
        {each["name"]: each["gain_db"] for each in poise.mix(song=song)["tracks"]} for song in ("Media", "song.rpp")
    ]
    assert gains[1] == pytest.approx(gains[0], abs=0.011)


def test_balance_describes_the_projects_own_faders(poise):
    project(*band_tracks())
    for name, gain in FADERS.items():
        write(f"stems/{name}.wav", gain * 2**0.5 * read(f"Media/{name}.wav"))
    ours, stems = (
        [each["relative_lu"] for each in poise.json("balance", song)["tracks"]] for song in ("song.rpp", "stems")
    )
    assert ours == pytest.approx(stems, abs=0.02)


def test_a_copy_differs_only_in_its_faders_and_plays_the_mix(poise):
    kick, bass, left, right, vox = band_tracks(Vox=[envelope("VOLENV2", "0 0.5 0", "3 1 0"), plug_ins("VST: ReaEQ")])
    project(
        "TEMPO 93 4 4\nMARKER 1 2.5 'Chorus \"A\"' 0",
        block("NOTES 0 2", "|> VOLPAN 1 caf\udce9", "|<TRACK"),
        block("UNKNOWN_TO_US", "VOLPAN 0.5", block("TRACK", "VOLPAN 0.5")),
        kick,
        bass,
        track("Guitars", "ISBUS 1 1", fader=0.6),
        left.replace("0.25 0", "0.25 -0.5"),
        right.replace("1 0 -1 -1 1", "1 0.7 -1 -1 1\n  ISBUS 2 -1"),
        vox,
        track("Old vox", "MUTESOLO 1 0 0", item("Media/Vox.wav"), fader=0.3),
        track("Notes", MIDI, fader=0.4),
        master=0.8,
    )
    original = Path("song.rpp").read_bytes()
    poise.mix("--export", "new.rpp", song="song.rpp")
    assert Path("song.rpp").read_bytes() == original
    copy_plays_the_mix()
    lines = changed_lines("song.rpp", "new.rpp")
    assert sorted(line.split()[0] for line in lines) == ["MASTER_VOLUME"] * 2 + ["VOLPAN"] * 10
    assert [fader_of("new.rpp", name) for name in ("Guitars", "Old vox", "Notes")] == [0.6, 0.3, 0.4]
    assert [tracks_of("new.rpp")[name].find("VOLPAN")[2] for name in ("Gtr 1", "Gtr 2")] == ["-0.5", "0.7"]
    assert sorted(path.name for path in Path().iterdir()) == ["Media", "mix.wav", "new.rpp", "song.rpp"]


def drifting_vocal():
    time = np.arange(40 * RATE) / RATE
    write("Media/Vox.wav", noise(40, -30, 9) * 10 ** (np.where(time < 20, -4, 4) / 20))


@pytest.mark.parametrize(
    ("settings", "moved"),
    [
        ([], "VOLENV2"),
        ([envelope("VOLENV2", "0 1 0", "30 0.9 0", "40 0.7 0")], "VOLENV2"),
        ([block("VOLENV2", "ACT 0 -1", "VOLTYPE 1")], "VOLENV2"),
        ([envelope("VOLENV2", "0 0.1 0", settings="ACT 0 -1")], "VOLENV3"),
        ([envelope("VOLENV2", "0 0.8 5", "40 0.8 0")], "VOLENV3"),
        (["AUTOMODE 1", envelope("VOLENV2", "0 0.5 0", "40 0.4 0")], "VOLENV3"),
    ],
)
def test_moves_are_written_on_top_of_the_users_automation(poise, settings, moved):
    project(*band_tracks(40, Vox=settings))
    drifting_vocal()
    vox = poise.mix("--mode", "ride", "--limit", "--loudness", "-7", "--export", "new.rpp", song="song.rpp")["named"][
        "Vox"
    ]
    assert vox["highest_gain_db"] - vox["lowest_gain_db"] > 2
    copy_plays_the_mix(under=-70)
    assert keys_changed() <= {
        "VOLPAN",
        "MASTER_VOLUME",
        "PT",
        f"<{moved}",
        "<VOLENV2",
        "<MASTERVOLENV2",
        "ACT",
        "VIS",
        "VOLTYPE",
        ">",
    }
    old, new = (tracks_of(path)["Vox"] for path in ("song.rpp", "new.rpp"))
    assert len(new.find(moved).findall("PT")) > 3
    assert all(float(point[2]) <= 2 for point in new.find(moved).findall("PT"))
    if settings:
        assert {point[1] for point in old.find("VOLENV2").findall("PT")} <= {
            point[1] for point in new.find("VOLENV2").findall("PT")
        }


def test_the_tracks_keep_their_level_against_an_instrument_and_its_master_is_not_raised(poise):
    project(*band_tracks(), track("Pad", plug_ins("VSTi: ReaSynth"), MIDI, fader=0.4))
    write("Media/Vox.wav", noise(3, -26, 9))
    result = poise.mix("--export", "new.rpp", "--loudness", "-10", song="song.rpp")
    assert keys_changed() == {"VOLPAN"}
    assert fader_of("new.rpp", "Pad") == 0.4
    before, after = (play(path, 3 * RATE) for path in ("song.rpp", "new.rpp"))
    assert 20 * np.log10(after.std() / before.std()) == pytest.approx(0, abs=0.1)
    assert (
        f"is {20 * np.log10(read('mix.wav').std() / after.std()):.1f} dB lower than that of the mix" in result["said"]
    )


def test_gain_beyond_a_faders_end_goes_to_the_master(poise):
    project(*band_tracks())
    write("Media/Vox.wav", noise(3, -55, 9))
    result = poise.mix("--export", "new.rpp", song="song.rpp")
    copy_plays_the_mix()
    assert fader_of("new.rpp", "Vox") == pytest.approx(3.98)
    for warning in '"Vox" is raised by', "a fader has reached its end", "the fader of the master is":
        assert warning in result["said"]


def test_a_voice_over_instruments_gets_no_limiter_and_is_told_that_nothing_changed(poise):
    project(band_tracks()[-1], track("Pad", plug_ins("VSTi: ReaSynth"), MIDI))
    said = poise.mix("--limit", "--loudness", "-6", "--export", "new.rpp", song="song.rpp")["said"]
    assert Path("new.rpp").read_bytes() == Path("song.rpp").read_bytes()
    assert "its master does not get the limiter" in said
    assert "no fader has changed; freeze or render the instruments" in said


def test_a_folder_with_clips_of_its_own_moves_no_other_track(poise):
    project(*band_tracks(Kick=["ISBUS 1 1"], Bass=["ISBUS 2 -1"]))
    poise.mix("--export", "new.rpp", song="song.rpp")
    copy_plays_the_mix()


@pytest.mark.parametrize("amount", ["0", "auto"])
def test_an_amount_starts_from_the_projects_faders(poise, amount):
    project(*band_tracks(), path="raw.rpp")
    write("Media/Vox.wav", noise(3, -26, 9))
    poise.mix("--export", "song.rpp", song="raw.rpp")
    poise.mix("--amount", amount, "--nudge", "Bass=-2", "--export", "new.rpp", song="song.rpp")
    copy_plays_the_mix()
    moves = [20 * np.log10(fader_of("new.rpp", name) / fader_of("song.rpp", name)) for name in FADERS]
    assert moves == pytest.approx([0, -2, 0, 0, 0], abs=1e-6)


def test_the_table_says_how_far_each_fader_moves(poise):
    project(*band_tracks())
    write("Media/Vox.wav", noise(3, -26, 9))
    heading, *rows = poise.run("mix", "song.rpp", "--export", "new.rpp").stdout.splitlines()[:6]
    end = heading.index("Change dB") + len("Change dB")
    for row, name in zip(rows, sorted(FADERS), strict=True):
        moved = 20 * np.log10(fader_of("new.rpp", name) / FADERS[name])
        assert float(row[:end].split()[-1]) == pytest.approx(moved, abs=0.051)


def test_what_a_copy_cannot_hold_is_told(poise):
    project(*band_tracks(), track("Click", item("Media/Kick.wav")))
    said = poise.mix("--export", "new.rpp", "--mute", "Bass", "--pan", "Vox=0.5", "--invert", "Kick", song="song.rpp")[
        "said"
    ]
    assert 'it lacks the mute of "Bass", and the new pan of "Vox", and the processing of "Kick"' in said
    assert 'new.rpp: it still plays "Click"' in said
    assert keys_changed() == {"VOLPAN", "MASTER_VOLUME"}


def test_a_copy_in_another_folder_finds_its_media(poise):
    project(*band_tracks())
    assert "the paths to its media have changed" in poise.mix("--export", "far/away/new.rpp", song="song.rpp")["said"]
    copy_plays_the_mix("far/away/new.rpp")
    assert keys_changed("far/away/new.rpp") == {"VOLPAN", "MASTER_VOLUME", "FILE"}


def test_no_project_is_lost(poise):
    project(*band_tracks())
    original = Path("song.rpp").read_bytes()
    Path("link.rpp").symlink_to("song.rpp")
    for flag, name in ("--export", "song.rpp"), ("--export", "link.rpp"), ("--save", "song.rpp"):
        assert "it is one of the inputs" in poise.failure("mix", "song.rpp", flag, name, "--force")
    assert Path("song.rpp").read_bytes() == original

    for _ in range(2):
        poise.mix("--export", "new.rpp", song="song.rpp")
    edited = Path("new.rpp").read_bytes().replace(b"Bass", b"Bass DI", 1)
    Path("new.rpp").write_bytes(edited)
    assert "new.rpp: this project differs from the new one" in poise.failure("mix", "song.rpp", "--export", "new.rpp")
    assert Path("new.rpp").read_bytes() == edited


def test_a_session_holds_the_edits_and_makes_the_same_copy(poise):
    fades = "FADEIN 1 0.5 0", "SOFFS 0.5", "LOOP 1", "PLAYRATE 1.5 1"
    project(
        *band_tracks(Vox=[envelope("PANENV2", "0 1 0", "3 0 0"), item("Media/Bass.wav", *fades, at=3)]),
        track("Notes", MIDI),
    )
    first = poise.mix("--save", "song.poise", "--export", "new.rpp", song="song.rpp")
    mix = Path("mix.wav").read_bytes()
    again = poise.mix("--export", "again.rpp", song="song.poise")
    assert Path("mix.wav").read_bytes() == mix
    assert Path("again.rpp").read_bytes() == Path("new.rpp").read_bytes()
    assert again["left_alone"] == first["left_alone"] != []
    assert again["named"]["Vox"]["unheard"] == ["stretching"]

    project(*reversed(band_tracks()))
    assert "song.rpp: it has changed since the session was made" in poise.failure(
        "mix", "song.poise", "--export", "b.rpp"
    )
    Path("song.rpp").unlink()
    poise.mix(song="song.poise")
    assert Path("mix.wav").read_bytes() == mix


def test_a_session_that_would_not_open_is_not_saved(poise):
    band(folder="Media")
    grain = block("SOURCE SECTION", "LENGTH 0.0001", block("SOURCE WAVE", "FILE Media/Vox.wav"))
    project(track("Vox", item("", "LOOP 1", grain, seconds=2.1)))
    assert "song.poise: this song has too many clips" in poise.failure("mix", "song.rpp", "--save", "song.poise")
    assert not Path("song.poise").exists()


@pytest.mark.parametrize("name", ["other.rpp", "other.dawproject", "other.ardour"])
def test_every_export_comes_back_as_the_mix_that_it_was(poise, name):
    band()
    first = poise.mix("--pan", "auto", "--export", name)
    mix = read("mix.wav")
    again = poise.mix("--amount", "0", song=name)
    assert null_db(mix, read("mix.wav")) < -60
    assert [(each["name"], each["role"]) for each in again["tracks"]] == [
        (each["name"], each["role"]) for each in first["tracks"]
    ]


def test_a_file_that_ardour_would_play_too_fast_makes_its_track_uncertain(poise):
    band()
    poise.mix("--export", "other.ardour")
    write("song/Bass.wav", noise(3, -20, 1, 44100), 44100)
    assert [each["name"] for each in poise.mix(song="other.ardour")["tracks"] if each["uncertain"]] == ["Bass"]


def test_a_project_goes_to_another_format_with_its_edits(poise):
    project(
        *band_tracks(Vox=[envelope("VOLENV2", "0 0 0", "3 1 0"), item("Media/Bass.wav", "SOFFS 1", at=4, seconds=1)])
    )
    poise.mix("--export", "other.dawproject", song="song.rpp")
    mix = read("mix.wav")
    poise.mix("--amount", "0", song="other.dawproject")
    assert null_db(mix, read("mix.wav")) < -60


def test_names_of_tracks_folders_and_files_give_roles(poise):
    band(folder="Media")
    project(
        track("Backing Vocals", "ISBUS 1 1"),
        track("Anna", item("Media/Vox.wav")),
        track("Anna", "ISBUS 2 -1", item("Media/Gtr 1.wav")),
        track("Audio 3", item("Media/Bass.wav")),
        track("", item("Media/Kick.wav")),
        track("../Gtr L/R", item("Media/Gtr 2.wav")),
    )
    result = poise.mix("--stems", "stems", song="song.rpp")
    groups = {
        "..-Gtr L-R": "guitar",
        "Anna": "backing_vocal",
        "Anna (2)": "backing_vocal",
        "Audio 3": "bass",
        "Kick": "drums",
    }
    assert {name: each["group"] for name, each in result["named"].items()} == groups
    assert {path.stem for path in Path("stems").iterdir()} == set(groups)


def test_moved_media_are_found_and_missing_media_are_named(poise):
    band(folder="Media")
    found = [
        track("Kick", item(r"C:\Users\jo\Song\MEDIA\kick.WAV")),
        track("Bass", item(r"Media\Bass.wav")),
        track("Vox", item("/old/Vox.wav")),
    ]
    project('RECORD_PATH "Media" ""', *found)
    result = poise.mix(song="song.rpp")
    assert [each["files"] for each in result["tracks"]] == [[f"Media/{name}.wav"] for name in ("Bass", "Kick", "Vox")]
    assert "kick.WAV" in result["said"]
    assert "Bass.wav" not in result["said"]
    assert (
        'new.rpp: like the original, it names "/old/Vox.wav"'
        in poise.mix("--export", "new.rpp", song="song.rpp")["said"]
    )

    project('RECORD_PATH "Media" ""', *found, track("Piano", item("lost 1.wav"), item("x/lost 2.wav", at=3)))
    assert '1: poise: song.rpp: cannot find "lost 1.wav" (of "Piano") and "x/lost 2.wav" (of "Piano")' in poise.failure(
        "mix", "song.rpp"
    )


def test_a_project_within_a_folder_or_a_zip_file_is_pointed_out(poise):
    band(folder="song/tracks")
    project(track("Vox", item("tracks/Vox.wav")), path="song/song.rpp")
    zip_of("song", "song.zip")
    assert "song/song.rpp: this project is passed over" in poise.mix()["said"]
    inner = next(line for line in poise.mix(song="song.zip")["warnings"] if "passed over" in line).split(":")[0]
    assert list(poise.mix(song=inner)["named"]) == ["Vox"]

    assert "2: poise: song/song.rpp is a DAW's project, so it must be the only" in poise.failure(
        "mix", "song.zip", "song/song.rpp"
    )
    poise.mix("--export", "other.dawproject")
    shutil.move("other.dawproject", "other.zip")
    assert "other.zip: it holds a DAWproject" in poise.mix(song="other.zip")["said"]
    Path("song.als").write_bytes(b"\x1f\x8b")
    assert "export this one as a DAWproject file or as stems" in poise.failure("mix", "song.als")


def test_the_folder_of_a_daw_stands_for_its_project(poise):
    band(folder="album/One/Media")
    project(track("Vox", item("Media/Vox.wav")), path="album/One/take 2.rpp")
    poise.json("mix", "album/One", "-o", "album/One/rough.wav")
    assert [
        each["name"] for each in json.loads(poise.run("batch", "album", "-o", "mixes").stdout)["result"]["tracks"]
    ] == ["Vox"]

    project(track("Bass", item("Media/Bass.wav")), path="album/One/take 3.rpp")
    assert 'it holds the projects "take 2.rpp" and "take 3.rpp"; name one' in poise.failure("mix", "album/One")
    shutil.move("album/One/take 3.rpp", "album/One/One.rpp")
    assert list(poise.mix(song="album/One")["named"]) == ["Bass"]


def test_a_batch_takes_projects_and_notices_when_their_media_change(poise):
    tracks = band_tracks()
    project(*tracks, path="album/one.rpp")
    project(*tracks[:3], path="album/two.RPP")
    shutil.copy("album/one.rpp", "album/one.rpp-bak")
    shutil.move("Media", "album")

    def times():
        assert poise.run("batch", "album", "-o", "mixes").returncode == 0
        return {path.name: path.stat().st_mtime_ns for path in Path("mixes").glob("*.wav")}

    first = times()
    assert sorted(first) == ["one.wav", "two.wav"]
    write("album/Media/Vox.wav", noise(3, -20, 7))
    assert [name for name, time in times().items() if time != first[name]] == ["one.wav"]
