"""DAWproject files as inputs. The projects are written here, in the styles of the programs that write the format."""

import difflib
import io
import re
import shutil
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest
import soundfile
from daw import read_dawproject, validate_dawproject
from lxml import etree
from sounds import RATE, band, noise, null_db, read, side_by_side, sine, write

SECONDS = 8
TIME = np.arange(SECONDS * RATE) / RATE
MONO = noise(4, -20, 1)
STEREO = side_by_side(noise(4, -20, 2), noise(4, -23, 3))
SWELL = noise(SECONDS, -32, 4) * np.repeat([1, 3], SECONDS * RATE // 2)
SOUNDS = {"mono": MONO, "stereo": STEREO, "swell": SWELL, "tone": sine(4, -20, 200)}


def tag(kind, /, *children, **attributes):
    text = "".join(f' {key}="{value}"' for key, value in attributes.items() if value is not None)
    inner = "".join(f"  {line}\n" for child in children for line in child.splitlines())
    return f"<{kind}{text}>\n{inner}</{kind}>" if inner else f"<{kind}{text}/>"


def volume(owner, value, unit="linear", top=2):
    return tag("Volume", max=top, unit=unit, value=value, id=f"{owner}.volume")


def channel(name, gain=1, pan=0.5, *, mute="false", fader=None, devices=(), sends=(), **attributes):
    parts = [
        tag("Devices", *devices),
        tag("Mute", value=mute, id=f"{name}.mute"),
        tag("Pan", max=1, min=0, unit="normalized", value=pan, id=f"{name}.pan"),
        tag("Sends", *sends),
        volume(name, gain) if fader is None else fader,
    ]
    usual = {"audioChannels": 2, "role": "regular", "destination": "Out.channel", "id": f"{name}.channel"}
    return tag("Channel", *parts, **usual | attributes)


def track(name, *settings, within=(), loaded=None, **attributes):
    kind = "tracks" if within else "audio"
    return tag(
        "Track", channel(name, *settings, **attributes), *within, contentType=kind, loaded=loaded, id=name, name=name
    )


def folder(name, *tracks):
    return tag("Track", *tracks, contentType="tracks", id=name, name=name)


MASTER = track("Out", role="master", destination=None)


def audio(sound, path=None, external=None, **attributes):
    usual = {"channels": SOUNDS[sound].ndim, "sampleRate": RATE, "duration": len(SOUNDS[sound]) / RATE}
    return tag("Audio", tag("File", path=path or f"audio/{sound}.wav", external=external), **usual | attributes)


def clip(time, duration, *content, **attributes):
    return tag("Clip", *content, time=time, duration=duration, **attributes)


def warps(content, *pairs, **attributes):
    marks = [tag("Warp", time=time, contentTime=seconds) for time, seconds in pairs]
    return tag("Warps", content, *marks, contentTimeUnit="seconds", **attributes)


def points(target, *values, kind="Points", **attributes):
    """Each value is a time, a value, and perhaps an interpolation."""
    aim = tag("Target", parameter=target) if "." in target else tag("Target", expression=target)
    name = "BoolPoint" if target.endswith("mute") else "RealPoint"
    lines = [tag(name, **dict(zip(("time", "value", "interpolation"), value, strict=False))) for value in values]
    return tag(kind, aim, *lines, **attributes)


def lane(name, *clips, automation=(), **attributes):
    return tag("Lanes", tag("Clips", *clips), *automation, track=name, **attributes)


def project(tracks, lanes, *, program="Bitwig Studio", unit="beats", tempo="", scenes=()):
    """Its tempo is 120 bpm, unless `tempo` is automation."""
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tag(
        "Project",
        tag("Application", name=program, version="1"),
        tag("Transport", tag("Tempo", unit="bpm", value=120, id="song.tempo")),
        tag("Structure", *tracks),
        tag("Arrangement", tag("Lanes", *lanes, timeUnit=unit), tempo),
        tag("Scenes", *scenes),
        version="1.0",
    )


def save(xml, path="song.dawproject"):
    Path(path).parent.mkdir(exist_ok=True)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("metadata.xml", "<MetaData/>")
        archive.writestr("project.xml", xml)
        archive.writestr("plugins/état.preset", b"state" * 999, compresslevel=1)
        for name, sound in SOUNDS.items():
            if f"audio/{name}.wav" in xml:
                soundfile.write(wav := io.BytesIO(), sound, RATE, "FLOAT", format="WAV")
                archive.writestr(f"audio/{name}.wav", wav.getvalue(), zipfile.ZIP_STORED)


def placed(sound, start, offset=0, seconds=4):
    """A stretch of a sound, in stereo, at its place in the song."""
    song = np.zeros((len(TIME), 2))
    first, skipped = round(start * RATE), round(offset * RATE)
    part = sound.reshape(len(sound), -1)[skipped : skipped + round((start + seconds) * RATE) - first]
    song[first : first + len(part)] = part
    return song


def ramp(*corners):
    return np.interp(TIME, *np.transpose(corners))[:, None]


def step(seconds, before, after):
    return np.where(seconds > TIME, before, after)[:, None]


def balance(position):
    return np.minimum(1, 1 + np.asarray(position) * [-1, 1])


def hear(poise, xml):
    """The result has the project's sound before the master's fader."""
    save(xml)
    result = poise.mix("--amount", "0", song="song.dawproject")
    sound = read("mix.wav") / 10 ** (result["master_gain_db"] / 20)
    result["sound"] = np.pad(sound, ((0, len(TIME) - len(sound)), (0, 0)))
    result["unheard"] = {track["name"]: track["unheard"] for track in result["tracks"] if track["uncertain"]}
    return result


def assert_plays(poise, xml, expected, limit_db=-90):
    result = hear(poise, xml)
    assert null_db(expected, result["sound"]) < limit_db
    assert result["unheard"] == {}
    return result


# Each has the clips of a track, in beats at 120 bpm, and what they play.
CLIPS = {
    "seconds within beats": (
        [clip(2, 3, audio("stereo"), contentTimeUnit="seconds", playStart=0.25)],
        lambda: placed(STEREO, 1, 0.25, 1.5),
    ),
    "an offset in beats, and a stated length that is too short": (
        [clip(2, 5, tag("Clips", clip(0, 5, audio("mono", duration=2), playStart=1)))],
        lambda: placed(MONO, 1, 0.5, 2.5),
    ),
    "no duration": (
        [clip(1, None, audio("mono"), contentTimeUnit="seconds", playStart=1, playStop=2.5)],
        lambda: placed(MONO, 0.5, 1, 1.5),
    ),
    "events cut by their clip": (
        [clip(4, 4, tag("Clips", clip(0, 2, audio("mono")), clip(3, 8, audio("stereo"), playStart=2)), playStart=1)],
        lambda: placed(MONO, 2, 0.5, 0.5) + placed(STEREO, 3, 1, 1),
    ),
    "before the song": ([clip(-2, 6, audio("mono"))], lambda: placed(MONO, 0, 1, 2)),
    "a loop with a lead-in": (
        [clip(0, 8, audio("mono"), playStart=1, loopStart=2, loopEnd=5)],
        lambda: placed(MONO, 0, 0.5, 2) + placed(MONO, 2, 1, 1.5) + placed(MONO, 3.5, 1, 0.5),
    ),
    "a loop within a loop": (
        [clip(0, 6, tag("Clips", clip(0, 3, audio("mono"), loopStart=0, loopEnd=2)), loopStart=0, loopEnd=4)],
        lambda: sum(placed(MONO, start, 0, length) for start, length in [(0, 1), (1, 0.5), (2, 1)]),
    ),
    "warps that do not stretch, rounded to single precision": (
        [clip(2, 6, warps(audio("stereo"), (0, 0.5), (2.0000002, 1.5), (5.0000005, 3), timeUnit="beats"))],
        lambda: placed(STEREO, 1, 0.5, 3),
    ),
    "fades at two levels, in both units": (
        [
            clip(
                2,
                6,
                tag("Clips", clip(0, 8, audio("mono"), fadeTimeUnit="seconds", fadeInTime=2)),
                fadeTimeUnit="beats",
                fadeInTime=2,
                fadeOutTime=1,
            )
        ],
        lambda: placed(MONO, 1, 0, 3) * ramp((1, 0), (3, 1)) * ramp((1, 0), (2, 1), (3.5, 1), (4, 0)),
    ),
    "a crossfade": (
        [
            clip(0, 4, audio("mono"), fadeTimeUnit="seconds", fadeOutTime=0.5),
            clip(4, 2, audio("stereo"), playStart=2, fadeTimeUnit="seconds", fadeInTime=-0.5),
        ],
        lambda: placed(MONO, 0, 0, 2) * ramp((1.5, 1), (2, 0)) + placed(STEREO, 1.5, 0.5, 1.5) * ramp((1.5, 0), (2, 1)),
    ),
    "shared content, from a disabled clip": (
        [clip(0, 8, audio("mono", id="take"), enable="false"), clip(6, 2, playStart=4, reference="take")],
        lambda: placed(MONO, 3, 2, 1),
    ),
    "gain and pan expressions": (
        [
            clip(0, 2, tag("Lanes", audio("mono"), points("gain", (0, -6), unit="decibel"))),
            clip(
                2,
                4,
                tag(
                    "Lanes",
                    points("gain", (1, 0.2, "linear"), (3, 1.5, "linear"), unit="linear"),
                    audio("stereo"),
                    points("pan", (0, 0.75), unit="normalized"),
                ),
                playStart=1,
            ),
        ],
        lambda: placed(MONO, 0, 0, 1) * 10 ** (-6 / 20)
        + placed(STEREO, 1, 0.5, 2) * ramp((1, 0.2), (2, 1.5)) * [0.5, 1],
    ),
}


@pytest.mark.parametrize("case", CLIPS)
def test_clips_play_as_the_format_describes(poise, case):
    clips, expected = CLIPS[case]
    scene = tag("Scene", tag("Lanes", tag("ClipSlot", clip(0, 8, audio("tone")), track="Pad")))
    xml = project([track("Pad", 0.5), MASTER], [lane("Pad", *clips)], scenes=[scene])
    assert_plays(poise, xml, 0.5 * expected(), -75)


def test_a_time_unit_is_inherited_until_another_is_stated(poise):
    inner = tag("Clips", clip(3, 1, audio("stereo")), timeUnit="beats")
    lanes = [tag("Lanes", lane("Gtr", clip(3, 1, audio("mono")))), tag("Lanes", inner, track="Pad")]
    xml = project([track("Gtr"), track("Pad"), MASTER], lanes, unit="seconds")
    assert_plays(poise, xml, placed(MONO, 3, 0, 1) + placed(STEREO, 1.5, 0, 0.5))


@pytest.mark.parametrize(
    ("unit", "values", "bpm_at"),
    [
        ("beats", [(0, 120), (4, 60)], lambda beats, seconds: np.where(beats < 4, 120, 60)),
        ("beats", [(2, 150, "linear"), (6, 75, "linear")], lambda beats, seconds: np.interp(beats, [2, 6], [150, 75])),
        ("seconds", [(1, 60, "linear"), (4, 180)], lambda beats, seconds: np.interp(seconds, [1, 4], [60, 180])),
    ],
)
def test_beats_follow_the_tempo(poise, unit, values, bpm_at):
    # The tempo is integrated numerically, on a fine grid in its own unit.
    grid = np.linspace(0, 10, 1_000_001)
    bpm = bpm_at(*[(grid[1:] + grid[:-1]) / 2] * 2)
    other = np.append(0, np.cumsum(60 / bpm if unit == "beats" else bpm / 60)) * grid[1]
    beats, seconds = (grid, other) if unit == "beats" else (other, grid)
    start, end = np.interp([3, 7], beats, seconds)

    fader = points("Pad.volume", (1, 0.1, "linear"), (8, 1))
    xml = project(
        [track("Pad"), MASTER],
        [lane("Pad", clip(3, 4, audio("mono")), automation=[fader])],
        tempo=points("song.tempo", *values, kind="TempoAutomation", timeUnit=unit, unit="bpm"),
    )
    gain = np.interp(np.interp(TIME, seconds, beats), [1, 8], [0.1, 1])[:, None]
    assert_plays(poise, xml, placed(MONO, start, 0, end - start) * gain, -70)


def test_warped_audio_plays_at_its_speed_and_is_reported(poise):
    # At 120 bpm the first warp plays as recorded, and the second at twice the speed. The tempo then halves.
    content = warps(audio("tone"), (0, 0), (2, 1), (5, 4))
    tempo = points("song.tempo", (0, 120), (4, 60), kind="TempoAutomation")
    result = hear(poise, project([track("Pad"), MASTER], [lane("Pad", clip(0, 5, content))], tempo=tempo))
    expected = 0.1 * np.sin(2 * np.pi * 200 * np.interp(TIME, [0, 1, 2, 3], [0, 1, 3, 4]))
    inside = np.abs(TIME - np.round(TIME)) > 0.02
    assert null_db(expected[inside], result["sound"][inside, 0]) < -50
    assert result["unheard"] == {"Pad": ["stretching"]}


@pytest.mark.parametrize(
    ("fader", "automation", "gain"),
    [
        (volume("Pad", -9, "decibel", 6), "", lambda: 10 ** (-9 / 20)),
        (volume("Pad", 40, "percent", 200), "", lambda: 0.4),
        ("", "", lambda: 1),
        (
            volume("Pad", 0),
            points("Pad.volume", (2, 0.2, "linear"), (4, 1.5), (6, 0.5, "linear"), (6, 0.1, "linear"), (8, 0.3)),
            lambda: ramp((1, 0.2), (2, 1.5)) * step(3, 1, 0) + ramp((3, 0.1), (4, 0.3)) * step(3, 0, 1),
        ),
        (
            volume("Pad", 0, "decibel", 6),
            points("Pad.volume", (0, -20, "linear"), (2, 0), (3, "-inf"), timeUnit="seconds"),
            lambda: 10 ** (ramp((0, -20), (2, 0)) / 20) * step(3, 1, 0),
        ),
        (volume("Pad", 0.5), points("Pad.mute", (0, "false"), (3, "true")), lambda: step(1.5, 0.5, 0)),
        (
            volume("Pad", 1),
            points("Pad.pan", (0, 0.1, "linear"), (8, 1), unit="normalized"),
            lambda: balance(ramp((0, -0.8), (4, 1))),
        ),
    ],
)
def test_faders_and_their_automation(poise, fader, automation, gain):
    lanes = [lane("Pad", clip(0, 8, audio("stereo")), automation=[automation])]
    assert_plays(poise, project([track("Pad", fader=fader), MASTER], lanes), placed(STEREO, 0) * gain(), -65)


@pytest.mark.parametrize(
    ("program", "mono_channel", "mono_file"),
    [
        ("Bitwig Studio", [1, 0.5], 1),
        ("Studio One", [np.cos(np.pi / 8), np.sin(np.pi / 8)], 1),
        ("Cubase", [np.cos(np.pi / 8), np.sin(np.pi / 8)], 0.5**0.5),
    ],
)
def test_the_pan_law_is_that_of_the_program(poise, program, mono_channel, mono_file):
    tracks = [track("Vox", 1, 0.25, audioChannels=1), track("Gtr", 1, 0.6), track("Pad", 1, 0.9), MASTER]
    lanes = [
        lane("Vox", clip(0, 2, audio("mono")), clip(2, 2, audio("stereo"))),
        lane("Gtr", clip(4, 2, audio("mono"))),
        lane("Pad", clip(6, 2, audio("stereo"))),
    ]
    vox = (placed(MONO, 0, 0, 1) + placed(STEREO.mean(axis=1), 1, 0, 1)) * mono_channel
    expected = vox + placed(MONO, 2, 0, 1) * mono_file * [0.8, 1] + placed(STEREO, 3, 0, 1) * [0.2, 1]
    assert_plays(poise, project(tracks, lanes, program=program), expected)


# In each, A passes faders of 0.5 and 0.8 on its way to the master, and B passes none.
ROUTINGS = {
    "groups with the role of a master": [
        track(
            "Band",
            0.8,
            role="master",
            within=[
                track("Drums", 0.5, role="master", destination="Band.channel", within=[track("A", destination=None)]),
                track("B"),
            ],
        ),
        MASTER,
    ],
    "channels beside the tracks, and the sound card's buses": [
        folder("Drums", track("A", destination="Kit.channel")),
        track("B"),
        channel("In", 0.1, role="master", destination=None),
        channel("Kit", 0.5, role="submix", destination="Band.channel"),
        channel("Band", 0.8, role="submix"),
        channel("Out", role="master", destination=None),
    ],
    "a converter's folders, with no destinations": [
        MASTER,
        folder(
            "Band",
            track("Sum", 0.8, role="master", destination=None),
            folder("Drums", track("Kit", 0.5, role="master", destination=None), track("A", destination=None)),
        ),
        track("B", destination=None),
    ],
    "a VCA as a destination, and no master": [
        folder("Drums", track("A", 0.5, destination="Level.channel")),
        track("B", destination=None),
        track("Level", 0.8, role="vca", destination=None),
    ],
}


@pytest.mark.parametrize("case", ROUTINGS)
def test_sound_follows_the_routing_and_folders_give_roles(poise, case):
    lanes = [lane("A", clip(0, 4, audio("mono"))), lane("B", clip(2, 4, audio("stereo")))]
    expected = 0.4 * placed(MONO, 0, 0, 2) + placed(STEREO, 1, 0, 2)
    named = assert_plays(poise, project(ROUTINGS[case], lanes), expected)["named"]
    assert named["A"]["group"] == "drums" != named["B"]["group"]


def test_what_is_silent_in_the_daw_is_left_alone(poise):
    tracks = [
        track("Pad", solo="true"),
        track("Muted", mute="true"),
        track("Off", loaded="false"),
        track("Group", role="master", mute="true", within=[track("Member", destination="Group.channel")]),
        track("Click", destination="Phones.channel"),
        track("Level", 0.5, role="vca"),
        channel("Phones", role="master", destination=None),
        MASTER,
    ]
    lanes = [lane(name, clip(0, 4, audio("mono"))) for name in ("Pad", "Muted", "Off", "Member", "Click", "Lost")]
    result = assert_plays(poise, project(tracks, lanes), placed(MONO, 0, 0, 2))
    assert {track["name"] for track in result["left_alone"]} >= {"Muted", "Off", "Member", "Click"}
    for words in ('"Pad" is soloed', 'ignores the VCA "Level"', "audio that is on no track"):
        assert words in result["said"]


def test_what_cannot_be_heard_is_named(poise):
    def device(name, role="audioFX", enabled="true", **attributes):
        return tag("Vst3Plugin", tag("Enabled", value=enabled), deviceName=name, deviceRole=role, **attributes)

    def equalizer(gain_db):
        part = tag("Band", tag("Freq", unit="hertz", value=99), tag("Gain", unit="decibel", value=gain_db), type="bell")
        return tag("Equalizer", part, deviceName="EQ", deviceRole="audioFX")

    def send(level, enabled="true"):
        parts = tag("Enable", value=enabled), tag("Volume", unit="linear", value=level)
        return tag("Send", *parts, destination="Hall.channel")

    idle = [device("A", enabled="false"), device("B", loaded="false"), device("C", "analyzer"), equalizer(0)]
    tracks = [
        track("Clean", devices=idle, sends=[send(0), send(1, "false")]),
        track("Vox", devices=[device("Squash"), equalizer(3)], sends=[send(0.3)]),
        track("Keys", devices=[device("Organ", "instrument")]),
        track("Position", fader=volume("Position", 0.7, "normalized", 1)),
        *map(track, ("Notes", "Film", "Shifted", "Backwards", "Shaped", "Alias")),
        track("Hall", role="effect"),
        MASTER,
    ]
    plain = clip(0, 2, audio("mono"))
    notes = clip(0, 2, tag("Notes", tag("Note", time=0, duration=1, channel=0, key=60)))
    more = {
        "Notes": notes,
        "Film": clip(2, 2, audio("mono").replace("Audio", "Video")),
        "Shifted": clip(2, 2, tag("Lanes", audio("mono"), points("transpose", (0, 2), unit="semitones"))),
        "Backwards": clip(2, 2, warps(audio("mono"), (0, 1), (2, 0))),
        "Shaped": clip(2, 2, points("Shaped.volume", (0, 0.5))),
        "Alias": clip(2, 2, reference="gone"),
    }
    lanes = [lane(name, plain, more.get(name, "")) for name in ("Clean", "Vox", "Position", *more)]
    result = hear(poise, project(tracks, [*lanes, lane("Keys", notes)]))
    assert result["unheard"] == {
        "Vox": ["plug-ins (Squash, EQ)", 'a send to "Hall"'],
        "Position": ["a volume in a unit that has no stated gain"],
        "Notes": ["an instrument"],
        "Film": ["the sound of a video"],
        "Shifted": ["pitch shifting"],
        "Backwards": ["reversing"],
        "Shaped": ["automation in a clip or a second lane"],
        "Alias": ["a clip whose content is missing"],
    }
    assert [track["unheard"] for track in result["left_alone"] if track["name"] == "Keys"] == [
        ["an instrument (Organ)"]
    ]


def song_to_copy(vox_fader=None, vox_automation=""):
    kick = track("Kick", 0.3, 0.4, destination="Drums.channel")
    tracks = [track("Drums", 0.7, role="master", within=[kick]), track("Pad", 1.2, 0.8), track("Vox", fader=vox_fader)]
    lanes = [
        lane("Kick", clip(0, 8, audio("mono")), clip(8, 8, audio("mono"))),
        lane("Pad", clip(2, 8, audio("stereo"))),
        lane("Vox", clip(0, 16, audio("swell")), automation=[vox_automation]),
    ]
    return project([*tracks, "<!-- Kept  as it is. -->", MASTER], lanes)


def xml_in(path):
    with zipfile.ZipFile(path) as archive:
        return archive.read("project.xml").decode()


def copy_of(poise, shared, *options, song="song.dawproject", copy="copy.dawproject"):
    """The copy's XML, once the copy is seen to be valid, to play the mix, and to keep its gains in their ranges."""
    original = Path(song).read_bytes()
    poise.mix("--export", copy, *options, song=song)
    assert Path(song).read_bytes() == original
    mix, master = read("mix.wav"), read_dawproject(copy)
    assert null_db(mix, master.play(len(mix), RATE)) < -70
    validate_dawproject(copy, shared / "schemas/dawproject")
    xml = etree.fromstring(xml_in(copy).encode())
    for fader in xml.xpath("//Channel/Volume[@max]"):
        lane = "//Points[Target/@parameter=$id][not(@unit) or @unit=$unit]"
        values = xml.xpath(f"{lane}/RealPoint/@value", id=fader.get("id", ""), unit=fader.get("unit"))
        assert max(map(float, [fader.get("value"), *values])) <= float(fader.get("max")) + 1e-8
    return xml_in(copy)


def changed_tags(old, new):
    """The names of the elements on the lines that were removed, and on those that were added."""
    lines = list(difflib.unified_diff(old.splitlines(True), new.splitlines(True), n=0))[2:]
    return [{re.search(r"</?(\w+)", line)[1] for line in lines if line[0] == sign} for sign in "-+"]


FADERS = {
    "linear": (volume("Vox", 0.9), ""),
    "decibels": (volume("Vox", -3, "decibel", 6), ""),
    "percent": (volume("Vox", 80, "percent", 200), ""),
    "automated": (volume("Vox", 0.1), points("Vox.volume", (1, 1, "linear"), (7, 0.6), (11, 0.9), id="old")),
    "automated in decibels": (volume("Vox", 0, "decibel", 6), points("Vox.volume", (0, -2), (3, -5), id="old")),
    "automated in parts of the range": (
        volume("Vox", 1),
        points("Vox.volume", (0, 0.5, "linear"), (3, 0.3), unit="normalized", timeUnit="seconds", id="old"),
    ),
}


@pytest.mark.parametrize("case", FADERS)
def test_a_static_copy_differs_only_in_the_values_of_its_faders(poise, shared, case):
    save(old := song_to_copy(*FADERS[case]))
    new = copy_of(poise, shared)
    assert changed_tags(old, new) == [{"Volume", "RealPoint"} if FADERS[case][1] else {"Volume"}] * 2
    assert re.sub(r' (value|max)=".*?"', "", new) == re.sub(r' (value|max)=".*?"', "", old)
    assert volume("Drums", 0.7) in new


@pytest.mark.parametrize("case", FADERS)
def test_a_copy_with_moves_gains_automation_or_has_its_own_multiplied(poise, shared, case):
    save(old := song_to_copy(*FADERS[case]))
    new = copy_of(poise, shared, "--mode", "ride")
    removed, added = changed_tags(old, new)
    assert removed <= {"Volume", "Points", "RealPoint"}
    assert {"Volume", "Points", "RealPoint"} <= added <= {"Volume", "Points", "Target", "RealPoint"}
    assert len(read_dawproject("copy.dawproject").find("Vox").points) > 6
    assert ('id="old"' in new) == ('id="old"' in old)


@pytest.mark.parametrize("options", [(), ("--mode", "ride", "--limit", "--loudness", "-9")])
@pytest.mark.parametrize(
    "master", ["", '<Channel role="master" id="poise1"/>', '<Track><Channel role="master" id="m"/></Track>']
)
def test_a_copy_adds_what_the_project_lacks(poise, shared, master, options):
    tracks = [
        '<Track id="Kick" name="Kick"><Channel/></Track>',
        '<Track id="Pad" name="Pad"/>',
        '<Track id="Vox" name="Vox"><Channel><Volume unit="linear"/></Channel></Track>',
    ]
    sounds = {"Kick": "mono", "Pad": "stereo", "Vox": "swell"}
    lanes = [tag("Clips", clip(0, 16, audio(sound)), track=name) for name, sound in sounds.items()]
    save(re.sub(r"\n *", "", project([*tracks, master], lanes)))
    copy_of(poise, shared, *options)
    assert bool(read_dawproject("copy.dawproject").points) == bool(options)  # The limiter is on the master.


def test_a_channel_that_a_copy_adds_feeds_its_folder(poise, shared):
    tracks = [track("Keys", 0.5, role="master", within=['<Track id="Pad" name="Pad"/>']), track("Vox"), MASTER]
    save(project(tracks, [lane("Pad", clip(0, 8, audio("stereo"))), lane("Vox", clip(0, 8, audio("mono")))]))
    copy_of(poise, shared)


def test_a_copy_scales_the_automation_in_clips_and_in_the_launcher(poise):
    def shaped(value):
        return clip(0, 8, tag("Lanes", audio("swell"), points("Vox.volume", (0, value))))

    lanes = [lane("Pad", clip(0, 8, audio("stereo"))), lane("Vox", shaped(0.2))]
    scene = tag("Scene", tag("ClipSlot", shaped(0.4), track="Vox"))
    save(project([track("Pad"), track("Vox", 0.5), MASTER], lanes, scenes=[scene]))
    poise.mix("--export", "copy.dawproject", song="song.dawproject")
    xml = etree.fromstring(xml_in("copy.dawproject").encode())
    fader, *values = map(float, xml.xpath("//*[@id='Vox.volume' or self::RealPoint]/@value"))
    assert fader > 0.6
    assert values == pytest.approx([0.4 * fader, 0.8 * fader])


def test_moves_are_written_in_seconds_if_the_tempo_changes(poise, shared):
    lanes = [lane("Vox", clip(0, 8, audio("swell"))), lane("Pad", clip(0, 4, audio("stereo")))]
    lanes.append(tag("Lanes", points("Vox.volume", (0, 1, "linear"), (10, 0.5)), timeUnit="beats"))
    tempo = points("song.tempo", (0, 120), (4, 60), kind="TempoAutomation")
    save(project([track("Vox"), track("Pad"), MASTER], lanes, unit="seconds", tempo=tempo))
    copy_of(poise, shared, "--mode", "ride")


def test_a_copy_keeps_its_line_ends_and_the_packed_bytes_of_other_members(poise, shared):
    def members(path):
        data, found = Path(path).read_bytes(), []
        with zipfile.ZipFile(path) as archive:
            for info in archive.infolist():
                start = info.header_offset + 30 + sum(struct.unpack_from("<HH", data, info.header_offset + 26))
                facts = info.date_time, info.compress_type, data[start : start + info.compress_size]
                found.append((info.filename, None if info.filename == "project.xml" else facts))
        return found

    save("\ufeff" + song_to_copy().replace("\n", "\r\n"))
    new = copy_of(poise, shared, "--mode", "ride")
    assert new.startswith("\ufeff")
    assert new.count("\n") == new.count("\r\n")
    assert members("copy.dawproject") == members("song.dawproject")


def test_a_copy_in_another_folder_finds_external_files(poise, shared):
    write("work/takes/R&B.wav", MONO)
    full = write("elsewhere/pad.wav", STEREO).resolve()
    lanes = [
        lane("Gtr", clip(0, 8, audio("mono", "takes/R&amp;B.wav", "true"))),
        lane("Pad", clip(0, 8, audio("stereo", full, "true"))),
    ]
    save(project([track("Gtr"), track("Pad"), MASTER], lanes), "work/song.dawproject")
    for copy, path in {"work/a.dawproject": "takes/R&B.wav", "out/b/a.dawproject": "../../work/takes/R&B.wav"}.items():
        new = copy_of(poise, shared, song="work/song.dawproject", copy=copy)
        assert etree.fromstring(new.encode()).xpath("//File/@path") == [path, str(full)]

    shutil.move("work/takes/R&B.wav", "work")
    assert "is not there" in poise.mix(song="work/song.dawproject")["said"]
    Path("work/R&B.wav").unlink()
    assert re.search(r'cannot find ".*R&B.wav" \(of "Gtr"\)', poise.failure("mix", "work/song.dawproject"))


@pytest.mark.parametrize("options", [(), ("--mode", "ride")])
def test_poises_own_export_comes_back_as_the_same_mix(poise, shared, options):
    band(SECONDS)
    write("song/Vox.wav", SWELL)
    write("song/Piano.wav", STEREO)
    first = poise.mix("--pan", "auto", "--export", "song.dawproject", *options)
    mix = read("mix.wav")
    second = poise.mix("--amount", "0", song="song.dawproject")
    assert null_db(mix, read("mix.wav")) < -60
    assert {name: track["role"] for name, track in second["named"].items()} == {
        name: track["role"] for name, track in first["named"].items()
    }
    copy_of(poise, shared, "--target", "Vox=-12")


def with_clips(*clips):
    return project([track("Pad"), MASTER], [lane("Pad", *clips)])


def doubling_clips():
    """Each level plays the one before it twice."""
    levels = [tag("Clips", *[clip(0, 1, reference=f"n{i}")] * 2, id=f"n{i + 1}") for i in range(40)]
    return with_clips(clip(0, 1, tag("Lanes", tag("Clips", id="n0"), *levels)))


PLAIN = with_clips(clip(0, 4, audio("mono")))
BAD = {
    "XML is damaged": PLAIN[:-40],
    "does not start with <Project>": "<Song/>",
    "it has no tracks": "<Project/>",
    "the time of <Clip> is not a number": with_clips(clip("soon", 4, audio("mono"))),
    "duration of <Clip> is out of range": with_clips(clip(0, 1e300, audio("mono"))),
    "tempo is not between": PLAIN.replace('value="120"', 'value="0"'),
    "out of range for a gain": project([track("Pad", "inf"), MASTER], []),
    "names no file": with_clips(clip(0, 4, "<Audio/>")),
    "cannot find": with_clips(clip(0, 4, audio("mono", "audio/gone.wav"))),
    "in a circle": project([track("A", destination="B.channel"), track("B", destination="A.channel"), MASTER], []),
    "a clip contains itself": with_clips(clip(0, 4, tag("Clips", clip(0, 4, reference="loop"), id="loop"))),
    "with its loops": with_clips(clip(0, 1e6, audio("mono"), loopStart=0, loopEnd=1e-3)),
    "shared clips written out": doubling_clips(),
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_project_is_refused_with_its_cause(poise, cause):
    save(BAD[cause])
    message = poise.failure("mix", "song.dawproject", "--export", "copy.dawproject", timeout=60)
    assert message.startswith("1: poise: song.dawproject")
    assert cause in message
    assert [path.name for path in Path().iterdir()] == ["song.dawproject"]
