"""Ardour itself renders the sessions that Poise exports."""

import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

import ardour
import numpy as np
import pytest
from sounds import AWKWARD_NAMES, RATE, band, noise, null_db, read, recording, side_by_side, sine, write, zip_of
from test_exports import drifting_band, panel

SESSION = Path("out/mix.ardour")
EXPORT = ("--export", SESSION)
STATIC_DB, AUTOMATED_DB = -80, -50


def expect_the_mix(db):
    ardour.expect_null(SESSION, read("mix.wav"), db)


def routes():
    return {route.get("name"): route for route in ET.parse(SESSION).iter("Route")}


def value_of(route, control):
    return float(route.find(f".//Controllable[@name='{control}']").get("value"))


def destination_of(route):
    return route.find("IO[@direction='Output']/Port/Connection").get("other").rpartition("/")[0]


def files_played():
    return {
        Path(source.get("origin")).relative_to(Path.cwd()).as_posix() for source in ET.parse(SESSION).iter("Source")
    }


def test_a_session_plays_the_original_files_through_group_buses(poise):
    band()
    write("song/Piano.flac", side_by_side(noise(2, -20, 7), noise(2, -26, 8)), subtype="PCM_24")
    write("song/Snare.aiff", noise(3, -20, 9), subtype="PCM_16")
    poise.mix(*EXPORT, "--pan", "auto", "--pan", "Piano=R40", "--pan", "Kick=L100", "--mute", "Snare")
    assert [path.name for path in Path("out").iterdir()] == ["mix.ardour"]
    assert files_played() == {f"song/{path.name}" for path in Path("song").iterdir()}
    expect_the_mix(STATIC_DB)

    mixer = routes()
    assert {name: destination_of(mixer[name]) for name in ("Kick", "Snare", "Bass", "Gtr 2", "Bass bus")} == {
        "Kick": "Drums bus",
        "Snare": "Drums bus",
        "Bass": "Bass bus",
        "Gtr 2": "Guitars bus",
        "Bass bus": "Master",
    }
    buses = [route for name, route in mixer.items() if name.endswith(" bus")]
    assert [value_of(bus, "gaincontrol") * value_of(bus, "trimcontrol") for bus in buses] == [1] * 5
    assert len({bus.find("PresentationInfo").get("color") for bus in buses}) == 5


def test_a_musician_can_carry_on_and_the_work_is_then_protected(poise):
    band()
    poise.mix(*EXPORT, "--mute", "Kick")
    poise.mix(*EXPORT, "--mute", "Bass")
    before = read("mix.wav")
    ardour.edit(SESSION, 'set(route("Master"):gain_control(), route("Master"):gain_control():get_value() / 2)')
    ardour.expect_null(SESSION, before / 2, STATIC_DB)
    assert "has been edited since" in poise.failure("mix", "song", *EXPORT)

    poise.mix(*EXPORT, "--force")
    SESSION.write_text(SESSION.read_text().replace('npm="120"', 'npm="121"'))
    assert "has been edited since" in poise.failure("mix", "song", *EXPORT)


@pytest.mark.parametrize("options", [(), ("--amount", "0")])
def test_gain_beyond_the_faders_and_the_trims_still_plays(poise, options):
    for seed, (name, db) in enumerate({"Kick": -44, "Snare": -66, "Bass": -60, "Vox": -50}.items()):
        write(f"song/{name}.wav", noise(3, db, seed) * (1.1 + sine(3, 0, 1)))
    poise.mix(*EXPORT, *options)
    assert value_of(routes()["Master"], "trimcontrol") > 2
    expect_the_mix(STATIC_DB)


def test_every_kind_of_source_plays(poise):
    write("song/Room.L.wav", noise(3, -20, 1))
    write("song/Room.R.wav", noise(3, -23, 2))
    write("song/Keys.L.wav", noise(3, -20, 11, 44100), 44100)
    write("song/Keys.R.wav", noise(3, -23, 12, 44100), 44100)
    write("song/Gtr.wav", side_by_side(*[noise(3, -25, 3)] * 2))
    write("song/Organ.wav", sine(3, -20, 440, 44100) * np.hanning(132300), 44100)
    write("song/Pad.wav", side_by_side(*[noise(2, -25, 10 + i) for i in range(6)]))
    write("song/Flute.caf", noise(3, -25, 4))
    write("song/Horn.ogg", noise(3, -25, 8), subtype="VORBIS")
    write("song/Cello.mp3", noise(3, -25, 5), subtype="PCM_16", container="FLAC")
    recording(
        "song/take.wav", side_by_side(*[noise(2, -25, 20 + i) for i in range(3)]), ["Vox", "OH L", "OH R"], stamp=7
    )
    recording("song/Bass.wav", noise(1, -25, 7), stamp=8.2345)
    poise.mix(*EXPORT, "--export", "out/mix.rpp", "--timestamps", "--pan", "auto", "--invert", "Flute")
    originals = {"Room.L.wav", "Room.R.wav", "Gtr.wav", "take.wav", "Bass.wav"}
    assert {file for file in files_played() if not file.startswith("out/mix-audio/")} == {
        f"song/{name}" for name in originals
    }
    expect_the_mix(STATIC_DB)


def test_tracks_of_any_name_play_from_a_zip_file(poise):
    names = [*AWKWARD_NAMES, "Master", "Monitor", "Drums bus", "Kick", "a:b", "a-b", "é" * 110]
    for seed, name in enumerate(names):
        write(f"song/{name}.wav", noise(1, -20, seed, 44100), 44100)
    zip_of("song", "song.zip")
    shutil.rmtree("song")
    tracks = poise.mix(*EXPORT, "--role", "Master=keys", "--role", "Drums bus=keys", song="song.zip")["tracks"]
    assert len(tracks) == len(names)
    assert {"Master", "Master 2", "a-b", "a-b 2", *AWKWARD_NAMES} <= set(routes())
    expect_the_mix(STATIC_DB)


def test_a_song_at_a_low_rate_is_converted_to_one_that_ardour_plays(poise):
    for name, hz in {"Bass": 110, "Vox": 880}.items():
        write(f"song/{name}.wav", sine(2, -20, hz, 22050) * np.hanning(44100), 22050)
    poise.mix(*EXPORT)

    def check(played):
        assert null_db(read("mix.wav"), played[::2]) < STATIC_DB

    ardour.expect(SESSION, check)


def drums_with_peaks():
    band(6)
    strokes = np.exp(-60 * (np.arange(6 * RATE) % (RATE // 3)) / RATE)
    write("song/Kick.wav", sine(6, -3, 70) * strokes)
    write("song/Snare.wav", noise(6, -14, 8) * np.roll(strokes, RATE // 6))


@pytest.mark.parametrize(
    ("song", "options", "automated"),
    [
        (drifting_band, ("--mode", "ride", "--pan", "auto"), "Vox"),
        (panel, ("--mode", "speech"), "Mic 1"),
        (drums_with_peaks, ("--limit", "--loudness", "-10"), "Master"),
    ],
)
def test_automation_plays_the_moves(poise, song, options, automated):
    song()
    poise.mix(*EXPORT, *options)
    gains = [float(line.split()[1]) for line in routes()[automated].findtext(".//events").splitlines()]
    assert max(gains) > 1.4 * min(gains)
    expect_the_mix(AUTOMATED_DB)


def test_names_that_ardour_cannot_open_are_reported(poise):
    band()
    assert "Ardour" in poise.failure("mix", "song", "--export", "a\\b.ardour")
    assert "Ardour will not open" in poise.mix("--export", "song.ardour")["said"]
