"""What Poise hears of a REAPER project. docs/projects.md names the sources of the fade shapes and the pan laws."""

from pathlib import Path

import numpy as np
import pytest
from reaper_projects import block, envelope, item, plug_ins, project, source, track
from sounds import RATE, ffmpeg, noise, null_db, read, side_by_side, sine, write

A, B = noise(3, -20, 1), noise(3, -20, 2)
TIME = np.arange(3 * RATE) / RATE


@pytest.fixture(autouse=True)
def media(poise):
    write("a.wav", A)
    write("b.wav", B)
    write("stereo.wav", side_by_side(A, B))


def cut(audio, start, end):
    return audio[round(start * RATE) : round(end * RATE)]


def late(seconds, audio):
    return np.concatenate([np.zeros(round(seconds * RATE)), audio])


def plays(poise, left, right=None, under=-100):
    """Holds the project's own mix, before the master's gain, to these sides."""
    result = poise.mix("--amount", "0", song="song.rpp")
    expected = side_by_side(left, left if right is None else right)
    assert null_db(expected, read("mix.wav") / 10 ** (result["master_gain_db"] / 20)) < under
    return result


def test_items_have_their_places_offsets_and_gains(poise):
    project(
        track(
            "Vox",
            item("a.wav", "SOFFS 0.5", "VOLPAN 0.5 0 -0.8 -1", at=0.25, seconds=1),
            item("b.wav", "MUTE 1 0", at=1),
            item("", block("SOURCE VIDEO", "FILE cover.PNG")),
            item("b.wav", "SOFFS -0.25", at=1, seconds=1),
            item("a.wav", "SOFFS 2.5", at=2.5, seconds=2),
            item("b.wav", at=-1, seconds=1.125),
            fader=0.3,
        )
    )
    expected = np.concatenate(
        [cut(B, 1, 1.125), late(0.125, -0.4 * cut(A, 0.5, 1.5)), cut(B, 0, 0.75), late(0.5, cut(A, 2.5, 3))]
    )
    result = plays(poise, 0.3 * expected)
    assert result["tracks"][0]["channels"] == 1
    assert result["tracks"][0]["gain_db"] == pytest.approx(20 * np.log10(0.3 * 2**0.5), abs=0.005)
    assert not result["tracks"][0]["uncertain"]


@pytest.mark.parametrize(
    ("shape", "bend", "gain"),
    [
        (0, 0, lambda x: x),
        (1, 0, lambda x: x * (2 - x)),
        (2, 1, lambda x: x**2),
        (3, -1, lambda x: 1 - (1 - x) ** 4),
        (4, 1, lambda x: x**4),
        (5, 0, lambda x: 3 * x**2 - 2 * x**3),
        (5.1, 0, lambda x: np.where(x < 0.5, 8 * x**4, 1 - 8 * (1 - x) ** 4)),
        (1.1, 0, lambda x: np.sin(x * np.pi / 2)),
    ],
)
def test_fades_have_their_shapes(poise, shape, bend, gain):
    crossfade = f"FADEOUT {shape} 0.01 1.5 {shape} 1 {-bend} {-bend}"
    project(track("Vox", item("a.wav", f"FADEIN {shape} 1 0 {shape} 0 {bend} {bend}", crossfade)))
    plays(poise, A * gain(np.minimum(TIME, 1)) * gain(np.minimum((3 - TIME) / 1.5, 1)), under=-75)


def test_a_loop_repeats_its_file_or_its_section(poise):
    section = block("SOURCE SECTION", "LENGTH 0.5", "STARTPOS 1", source("b.wav"))
    project(
        track("Vox", item("a.wav", "LOOP 1", "SOFFS 5", "FADEOUT 0 6 0", seconds=6)),
        track("Bass", item("", "LOOP 1", "SOFFS 0.25", section, seconds=6)),
    )
    looped = cut(np.tile(A, 3), 2, 8) * np.linspace(1, 0, 6 * RATE, endpoint=False)
    plays(poise, looped + cut(np.tile(cut(B, 1, 1.5), 13), 0.25, 6.25))


@pytest.mark.parametrize("seconds", [7, 20])
def test_a_loop_of_a_compressed_file_has_the_length_that_it_decodes_to(poise, seconds):
    ffmpeg("-i", "stereo.wav", "a.mp3")
    ffmpeg("-i", "a.mp3", "-c:a", "pcm_f32le", "decoded.wav")
    project(track("Vox", item("", "LOOP 1", "SOFFS 1", block("SOURCE MP3", 'FILE "a.mp3" 1'), seconds=seconds)))
    plays(poise, *cut(np.tile(read("decoded.wav"), (8, 1)), 1, 1 + seconds).T, under=-80)


def test_only_the_active_take_and_the_playing_lanes_are_heard(poise):
    takes = [
        source("gone.wav"),
        "TAKE NULL",
        "TAKE SEL",
        "TAKEVOLPAN 0 0.5 -1",
        "SOFFS 1",
        source("b.wav"),
        "TAKE",
        source("a.wav"),
    ]
    lanes = [
        item(file, f"YPOS {lane / 3:.6f} 0.333333 2", seconds=2)
        for lane, file in enumerate(["gone.wav", "b.wav", "a.wav"])
    ]
    project(
        track("Vox", item("", "VOLPAN 0.5 0 0.1 -1", "SOFFS 2", *takes, seconds=2)),
        track("Bass", "FREEMODE 2", "LANESOLO 4 0 0 0 0 0 0 0", *lanes),
        track(
            "Gtr", block("FREEZE 0", plug_ins("VST: Amp"), item("gone.wav")), item("", source("a.wav"), "TAKE NULL SEL")
        ),
    )
    result = plays(poise, 0.25 * cut(B, 1, 3) + cut(A, 0, 2))
    assert result["left_alone"] == [{"name": "Gtr", "reason": "there is no audio", "unheard": []}]


@pytest.mark.parametrize(("setting", "under"), [("ITEMMIX 1", 1), ("ITEMMIX 0", 0)])
def test_an_enclosed_item_mixes_with_or_replaces_the_other(poise, setting, under):
    project(setting, track("Vox", item("a.wav"), item("b.wav", at=1, seconds=1)))
    plays(poise, np.concatenate([cut(A, 0, 1), cut(B, 0, 1) + under * cut(A, 1, 2), cut(A, 2, 3)]))


@pytest.mark.parametrize(
    ("mode", "left", "right"), [(0, A, B), (1, B, A), (2, (A + B) / 2, None), (3, A, None), (4, B, None)]
)
def test_channel_modes(poise, mode, left, right):
    project(track("Piano", item("stereo.wav", f"CHANMODE {mode}")))
    plays(poise, left, right)


def test_mono_beside_stereo_keeps_its_level(poise):
    project(track("Piano", item("stereo.wav"), item("b.wav", at=3), pan=0.25))
    plays(poise, 0.75 * np.concatenate([A, B]), np.concatenate([B, B]))


@pytest.mark.parametrize(
    ("laws", "far", "near"),
    [
        ("PANLAW 1\nPANMODE 3\nPANLAWFLAGS 3", 0.5, 1),
        ("PANLAW 1\nPANMODE 3", 0.5097, 1.2304),
        ("PANLAW 0.70710678\nPANMODE 3\nPANLAWFLAGS 3", np.cos(3 * np.pi / 8), np.sin(3 * np.pi / 8)),
        ("PANLAW 0.5\nPANMODE 3", 0.25, 0.75),
    ],
)
def test_pans_follow_the_projects_law(poise, laws, far, near):
    project(track("Gtr", item("a.wav"), pan=-0.5), laws=laws)
    result = plays(poise, near * A, far * A, under=-80)
    assert result["tracks"][0]["pan"] == pytest.approx(4 / np.pi * np.arctan2(far, near) - 1, abs=1e-3)


def test_width_polarity_and_pan_automation(poise):
    project(
        track("Piano", "WIDTH 0.5", "IPHASE 1", item("stereo.wav")),
        track("Gtr", envelope("PANENV2", "0 1 0", "3 -1 0"), item("a.wav")),
    )
    pan = TIME / 1.5 - 1
    plays(
        poise,
        A * np.minimum(1, 1 - pan) - 0.75 * A - 0.25 * B,
        A * np.minimum(1, 1 + pan) - 0.25 * A - 0.75 * B,
        under=-80,
    )


def test_envelopes_of_takes_tracks_folders_and_the_master_multiply(poise):
    take = item("", source("a.wav"), envelope("VOLENV", "0 1 2", "2 0.5 0"), at=1, seconds=2)
    project(
        envelope("MASTERVOLENV2", "2 1 0", "3 0 0"),
        track("Vocals", "ISBUS 1 1", envelope("VOLENV2", "0 0.25 0", "3 1 0"), fader=0.5),
        track(
            "Vox",
            "ISBUS 2 -1",
            envelope("VOLENV2", "0 2 0", "3 0.5 0"),
            envelope("VOLENV3", "0 0.1 0", settings="ACT 0"),
            take,
        ),
        track(
            "Bass",
            "AUTOMODE 1",
            envelope("VOLENV2", "0 0.5 0"),
            envelope("MUTEENV", "0 1 1", "1 0 1", "2 1 1"),
            item("b.wav"),
            fader=0.1,
        ),
        master=0.5,
    )
    x = cut(TIME, 0, 2) / 2
    vox = late(1, cut(A, 0, 2) * (1 - 0.5 * (3 * x**2 - 2 * x**3))) * (2 - TIME / 2) * (0.25 + TIME / 4) * 0.5
    plays(poise, (vox + 0.5 * B * ((TIME < 1) | (TIME >= 2))) * np.minimum(1, 3 - TIME), under=-75)


def test_folders_buses_vcas_and_mutes(poise):
    vca = " 0" * 20
    project(
        track("Band", "ISBUS 1 1", fader=0.5),
        track("Drums", "ISBUS 1 1", fader=0.5, pan=0.5),
        track("Top", "ISBUS 2 -2", item("a.wav")),
        track("Bass", "MAINSEND 0 0", f"GROUP_FLAGS{vca} 0 2", item("b.wav")),
        track("Bus", "AUXRECV 3 0 0.5 0 0 0 0 0 0 -1:U 0 -1 ''", "AUXRECV 10 3 1 0 0 0 0 0 0", fader=0.8),
        track("VCA", f"GROUP_FLAGS{vca} 2", fader=0.25),
        track("Spares", "ISBUS 1 1", "MUTESOLO 1 0 0"),
        track("Vox 2", "ISBUS 2 -1", item("gone.wav")),
        track("Vox 3", "MUTESOLO 1 0 0", item("a.wav")),
        track("Vox 4", item("a.wav"), fader=0.0005),
        track("Key", "MAINSEND 0 0", item("a.wav")),
    )
    result = plays(poise, 0.125 * A + 0.1 * B, 0.25 * A + 0.1 * B)
    assert {name: each["group"] for name, each in result["named"].items()} == {"Top": "drums", "Bass": "bass"}
    assert not any(each["uncertain"] for each in result["tracks"])
    assert {each["name"]: each["reason"] for each in result["left_alone"]} == {
        "VCA": "there is no audio",
        "Vox 2": '"Spares" is muted in the project',
        "Vox 3": "muted in the project",
        "Vox 4": "turned down by 60 dB or more in the project",
        "Key": "no fader leads from there to the master",
    }
    assert result["left_alone"][-1]["unheard"] == ['a send to "Bus"']


def test_the_users_gains_and_pans_are_not_taken_for_faults(poise):
    project(track("Gtr", item("a.wav", "VOLPAN 8 -1 1 -1")), track("Bass", item("b.wav")))
    assert poise.mix(song="song.rpp")["warnings"] == []


def test_stretched_items_keep_their_times(poise):
    write("tone.wav", late(1, sine(2, -20, 500)))
    project(
        track("Vox", item("tone.wav", "PLAYRATE 2 1 0 -1", seconds=1.5)),
        track("Bass", item("tone.wav", "SM 0 0 + 2 1", seconds=4)),
    )
    result = plays(poise, np.concatenate([late(0.5, sine(1, -20, 1000)), late(0.5, sine(2, -20, 500))]), under=-50)
    assert [each["unheard"] for each in result["tracks"]] == [["stretching"]] * 2


def test_what_cannot_be_heard_is_told_track_by_track(poise):
    midi = item("", block("SOURCE MIDI", "HASDATA 1 960 QN", "E 0 90 3c 60"))
    project(
        plug_ins("VST: ReaLimit (Cockos)", chain="MASTERFXLIST"),
        track("Vox", "MUTESOLO 0 2 0", plug_ins("VST: ReaEQ (Cockos)", "VST3: ReaComp (Cockos)"), item("a.wav")),
        track("Bass", plug_ins("VST: Amp", bypass="1 0 0"), plug_ins("VST: Tuner", chain="FXCHAIN_REC"), item("b.wav")),
        track("Piano", "FX 0", plug_ins("VST: Amp"), item("stereo.wav", "SOFFS 1")),
        track("Drums", "ISBUS 1 1", plug_ins("VST: Glue")),
        track("Kick", "ISBUS 2 -1", item("a.wav", "SOFFS 2", plug_ins("VST: Gate", chain="TAKEFX"))),
        track("Pad", plug_ins("VSTi: ReaSynth (Cockos)"), midi),
        track("Plate", "AUXRECV 0 0 0.3 0 0 0 0 0 0 -1:U", "AUXRECV 1 0 0.3 0 1 0 0 0 0 -1:U", plug_ins("VST: Verb")),
    )
    unheard = {
        "Bass": [],
        "Kick": ["a plug-in (Gate)", 'a plug-in (Glue) on "Drums"'],
        "Piano": [],
        "Vox": ["plug-ins (ReaEQ, ReaComp)", 'a send to "Plate"'],
    }
    for result in poise.mix(song="song.rpp"), poise.json("balance", "song.rpp"):
        assert {each["name"]: each["unheard"] for each in result["tracks"]} == unheard
        assert [each["uncertain"] for each in result["tracks"]] == [False, True, False, True]
        assert [each["unheard"] for each in result["left_alone"]] == [
            ["an instrument (ReaSynth)", "MIDI"],
            ["a plug-in (Verb)"],
        ]
        said = "\n".join(result["warnings"])
        assert '"Vox" is uncertain: Poise cannot hear plug-ins (ReaEQ, ReaComp) or a send to "Plate"' in said
        assert '"Pad" is left alone: there is no audio' in said
        assert "on the master, Poise cannot hear a plug-in (ReaLimit)" in said
        assert '"Vox" is soloed' in said
    for command in "mix", "balance":
        rows = poise.run(command, "song.rpp").stdout.splitlines()
        assert [row.split()[0] for row in rows if row.endswith("uncertain")] == ["Kick", "Vox"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "it is empty"),
        ("RIFF", "it is not a REAPER project"),
        ("<REAPER_PROJECT\n  <TRACK\n", "line 2: this block has no end"),
        ("<REAPER_PROJECT\n>\n<TRACK\n>\n>", "line 3: there are tracks after the end"),
        ("<REAPER_PROJECT\n<TRACK\nVOLPAN 0,5 0\n>\n>", 'line 3: VOLPAN has "0,5" where a number should be'),
        ("<REAPER_PROJECT\n" + "<X\n" * 5000, "line 201: its blocks are nested more than 200 deep"),
        (
            block("REAPER_PROJECT", track("A", "MUTESOLO 1", item("a.wav"))),
            'it plays no audio that Poise can hear; "A" is left alone: muted',
        ),
        (block("REAPER_PROJECT", track("A", item("a.wav", at=1e9))), 'a clip of "A" ends after 24 hours'),
        (
            block(
                "REAPER_PROJECT",
                track("A", item("", "LOOP 1", block("SOURCE SECTION", "LENGTH 1e-9", source("a.wav")))),
            ),
            "it has more than 200000 clips",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_project_is_refused_with_its_cause(poise, text, cause):
    Path("song.rpp").write_text(text)
    assert f"1: poise: song.rpp: {cause}" in poise.failure("mix", "song.rpp", "--export", "new.rpp")
    assert not Path("new.rpp").exists()
