"""A session that Ardour made goes in, comes back balanced, and plays in Ardour as Poise said that it would."""

import re
import shutil
import xml.etree.ElementTree as ET
from pathlib import Path

import ardour
import numpy as np
import pytest
from sounds import RATE, lufs, noise, null_db, read, side_by_side, sine, write

SESSION = Path("Song/Song.ardour")
COPY = Path("Song/balanced.ardour")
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
            name: write(AUDIO / f"{name}.wav", noise(SECONDS, db, seed))
            for seed, (name, db) in enumerate(levels.items())
        }
        write(files["vox"], read(files["vox"])[:, 0] * np.repeat([0.5, 3], [5 * RATE, 3 * RATE]))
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
    return re.sub(
        r'<AutomationList automation-id="gain" (id="\d+")[^>]*?(/>|>.*?</AutomationList>)', r"\1", text, flags=re.S
    )


def expect_alike_throughout(session, heard, skipped=()):
    """Each quarter of a second is compared alone, so that a fault in one fade is not lost in the whole."""

    def check(played):
        assert abs(len(played) - len(heard)) < RATE // 1000, "Ardour 8 ends its range on a tick"
        length = min(len(played), len(heard))
        for start in range(0, length, RATE // 4):
            part = slice(start, min(start + RATE // 4, length))
            assert start / RATE in skipped or null_db(played[part], heard[part]) < -55, f"at {start / RATE} s"

    ardour.expect(session, check)


def expect_the_mix(copy=COPY, db=AUTOMATED_DB):
    ardour.expect_null(copy, read("mix.wav"), db)


def element_of(session, route, path):
    return ET.parse(session).find(f"Routes/Route[@name='{route}']/{path}")


def value_of(session, route, processor):
    return float(element_of(session, route, f"Processor[@type='{processor}']/Controllable").get("value"))


def fader_points(session, route):
    events = element_of(session, route, "Processor[@type='amp']/Automation/AutomationList/events")
    return dict(line.split() for line in events.text.strip().splitlines())


def test_poise_hears_the_session_as_ardour_plays_it(song):
    result, heard = as_it_is(song, "Song")
    expect_alike_throughout(SESSION, heard)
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


def test_rarer_routing_and_panners_are_heard_too(song):
    # Scripts cannot choose a panner.
    panner = 'user-panner="http://ardour.org/plugin/panner_2in2out"'
    SESSION.write_text(
        re.sub(r'(output="(Piano|Drums)".*?)user-panner=""', rf"\1{panner}", SESSION.read_text(), flags=re.S)
    )
    ardour.edit(
        SESSION,
        """set(route("Piano"):pan_width_control(), -0.4)
        set(route("Drums"):pan_width_control(), 0.5)
        draw(route("Drums"):pan_width_control():alist(), {{0, 1}, {4, 0.2}})
        automate(route("Drums"):pan_azimuth_control(), {{0, 0.3}, {8, 0.7}})
        route("Snare"):panner_shell():set_bypassed(true)
        set(add_bus("Mono", 1):gain_control(), 0.5)
        route("Audio 7"):output():disconnect_all(nil)
        for side = 0, 1 do route("Audio 7"):output():audio(side):connect(route("Mono"):input():audio(0):name()) end
        automate(Session:vca_manager():vca_by_name("Low end"):gain_control(), {{0, 0.5}, {8, 0.7}})
        automate(route("Master"):gain_control(), {{6, 1}, {8, 0.1}})
        set(route("Old vox"):mute_control(), 0)
        local muting = Session:vca_manager():create_vca(1, "Spare"):front()
        route("Old vox"):to_slavable():assign(muting)
        set(muting:mute_control(), 1)""",
    )
    SESSION.write_text(re.sub(r'(name="mastervolume" [^>]*value=)"1"', r'\1"0.5"', SESSION.read_text()))
    ardour.prefer("use-master-volume")
    _, heard = as_it_is(song)
    # Poise's mix has a master gain of its own, in place of the highest of the session's.
    expect_alike_throughout(SESSION, heard * 0.5)
    song.mix("--export", COPY, song=SESSION)
    expect_the_mix()


def test_mute_automation_is_heard(song):
    ardour.edit(SESSION, 'automate(route("Snare"):mute_control(), {{0, 0}, {2, 1}, {5, 0}})')
    # Ardour switches at the start of its next block, so the moments of switching are left out.
    expect_alike_throughout(SESSION, as_it_is(song)[1], skipped=(2, 5))


def test_a_static_copy_has_new_faders_and_nothing_else(song):
    SESSION.write_text(original := SESSION.read_text().replace('state="Play"', 'state="Off"'))
    result = song.mix("--export", COPY, song=SESSION)
    expect_the_mix(db=STATIC_DB)
    assert lufs(read("ardour-render.wav")) == pytest.approx(result["mix"]["integrated_lufs"], abs=0.1)

    assert SESSION.read_text() == original
    lines = zip(original.splitlines(), COPY.read_text().splitlines(), strict=True)
    changed = [line for before, line in lines if line != before]
    assert len(changed) >= 8
    assert all(re.match(r' *<Controllable name="(gain|trim)control"', line) for line in changed)


def test_the_trim_takes_gain_beyond_the_fader_unless_a_plug_in_follows_it(song):
    ardour.edit(
        SESSION, 'set(route("Snare"):trim_control(), 0.1) add_plugin("Piano", "urn:ardour:a-reverb"):deactivate()'
    )
    song.mix("--export", COPY, "--nudge", "Snare=6", "--nudge", "Piano=24", song=SESSION)
    expect_the_mix()
    assert value_of(COPY, "Snare", "trim") > 0.1
    assert value_of(COPY, "Piano", "trim") == 1
    assert value_of(COPY, "Piano", "amp") == pytest.approx(2, abs=0.01)


def test_the_users_automation_is_kept_and_trimmed(song):
    song.mix("--export", COPY, song=SESSION)
    expect_the_mix()
    before, after = fader_points(SESSION, "Vox"), fader_points(COPY, "Vox")
    factors = [float(after[time]) / float(gain) for time, gain in before.items()]
    assert factors == pytest.approx([factors[0]] * 6)
    assert factors[0] > 1.5
    assert len(after) < 3 * len(before)
    assert fader_points(COPY, "Bass") == fader_points(SESSION, "Bass")


@pytest.mark.parametrize(
    ("options", "moved"), [(("--mode", "ride"), "Vox"), (("--limit", "--loudness", "-8"), "Master")]
)
def test_the_copy_has_poises_moves_on_top_of_the_users(song, options, moved):
    original = SESSION.read_text()
    result = song.mix("--export", COPY, *options, song=SESSION)
    expect_the_mix()
    assert len(fader_points(COPY, moved)) > 20
    assert set(fader_points(SESSION, "Vox")) <= set(fader_points(COPY, "Vox"))
    assert "switched off" not in result["said"]
    assert without_faders(COPY.read_text()) == without_faders(original)
    assert SESSION.read_text() == original


def test_moves_replace_automation_that_was_switched_off_with_a_warning(song):
    SESSION.write_text(SESSION.read_text().replace('state="Play"', 'state="Off"'))
    result = song.mix("--export", COPY, "--mode", "ride", song=SESSION)
    assert '"Vox" had fader automation that was switched off' in result["said"]
    expect_the_mix()


def test_what_poise_cannot_hear_is_named_and_survives_in_another_folder(song):
    ardour.edit(
        SESSION,
        """add_plugin("Vox", "urn:ardour:a-comp")
        add_plugin("Drums", "urn:ardour:a-exp#stereo")
        local switched = add_plugin("Piano", "urn:ardour:a-comp#stereo")
        assert(ARDOUR.LuaAPI.set_processor_param(switched, 10, 0))
        Session:add_internal_send(add_bus("Echo"), route("Shaker"):amp(), route("Shaker"))
        Session:add_internal_send(route("Echo"), route("Bass"):amp(), route("Bass"))
        set(route("Shaker"):send_level_controllable(0), 0.5)
        add_instrument_track("Synth")
        feed("Synth", "Master")
        place("Synth", "notes", 9)""",
    )
    result = song.mix("--export", COPY, "--export", "Elsewhere/far.ardour", song=SESSION)
    assert {track["name"]: track["unheard"] for track in result["tracks"] if track["uncertain"]} == {
        "Vox": ["a plug-in (ACE Compressor)"],
        "Kick": ['a plug-in (ACE Expander (stereo)) on "Drums"'],
        "Snare": ['a plug-in (ACE Expander (stereo)) on "Drums"'],
        "Shaker": ['a send to "Echo"'],
    }
    assert {track["name"]: track["unheard"] for track in result["left_alone"]}["Synth"] == [
        "an instrument (ACE Reasonable Synth)"
    ]
    assert "Elsewhere/far.ardour: it is in another folder" in result["said"]
    assert without_faders(COPY.read_text()) == without_faders(SESSION.read_text())
    assert value_of(COPY, "Synth", "amp") == 1

    def check(played):
        assert null_db(ardour.render(COPY), played) < STATIC_DB

    ardour.expect("Elsewhere/far.ardour", check)
    # Ardour's export drops notes at random, so this one lies after the session's range, and is counted.
    ardour.edit(
        "Elsewhere/far.ardour",
        """local region = route("Synth"):to_track():playlist():top_region_at(at(9.5)):to_midiregion()
        assert(ARDOUR.LuaAPI.note_list(region:model()):size() == 1)""",
    )


def test_a_solo_and_a_track_that_plays_its_input_are_reported(song):
    ardour.edit(SESSION, 'set(route("Vox"):solo_control(), 1) set(route("Bass"):monitoring_control(), 1)')
    result = song.mix(song=SESSION)
    assert '"Vox" is soloed' in result["said"]
    assert {track["name"]: track["unheard"] for track in result["left_alone"]}["Bass"] == [
        "regions that the track is not set to play"
    ]


def test_positions_in_beats_follow_a_ramp_of_the_tempo(poise):
    ardour.edit(SESSION, "change_tempo(2, 90, 150) change_tempo(8, 70)")
    ardour.import_files(SESSION, {"tone": [write(AUDIO / "tone.wav", sine(6, -20, 50))]}, 6)
    ardour.edit(
        SESSION,
        """add_track("Bass", 1)
        place("Bass", "tone", 0)
        for _, beat in ipairs({3, 5.5}) do place("Bass", "tone", 0, 0.005, 0.5):set_position(at_beat(beat)) end
        automate(route("Bass"):pan_azimuth_control(), {{at_beat(0), 0.1}, {at_beat(9), 0.9}})""",
    )
    expect_alike_throughout(SESSION, as_it_is(poise)[1])


def test_a_session_of_ardour_5_plays_as_in_a_newer_ardour(poise):
    session = Path("Old/Old.ardour")
    write("Old/interchange/Renamed/audiofiles/Bass-1.wav", noise(3, -20, 1))
    write("Old/interchange/Renamed/audiofiles/Keys-1.wav", side_by_side(noise(3, -30, 2), noise(3, -35, 3)))
    shutil.copy(Path(__file__).with_name("ardour_5.xml"), session)
    _, heard = as_it_is(poise, session)
    expect_alike_throughout(session, heard)
    poise.mix("--export", "Old/balanced.ardour", "--limit", "--loudness", "-8", song=session)
    expect_the_mix("Old/balanced.ardour")
    # Ardour 5 has the fader's automation twice, and plays the list that newer versions pass over.
    assert element_of("Old/balanced.ardour", "Keys", "Automation//events").text.split() == [
        word for point in fader_points("Old/balanced.ardour", "Keys").items() for word in point
    ]
    assert fader_points("Old/balanced.ardour", "Keys") != fader_points(session, "Keys")

    session.write_text(session.read_text().replace('version="3002"', 'version="2.0.0"'))
    assert "older than the release of Ardour 3" in poise.failure("mix", session)
