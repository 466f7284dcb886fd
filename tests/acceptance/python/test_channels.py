"""Channels keep their meaning, from a file's header or its names to the mix and to a copy."""

import struct
from pathlib import Path

import numpy as np
import pytest
from containers import as_read, channel_mask, encoded, film, murmur, talker
from sounds import RATE, band, lufs, null_db, read, recording, side_by_side, write

SPEAKERS = ["L", "R", "C", "LFE", "Ls", "Rs"]
FILM_ORDER = [0, 2, 1, 4, 5, 3]


def surround():
    return side_by_side(*(murmur(2, db, seed) for seed, db in enumerate([-20, -22, -24, -14, -40, -42])))


def folded(audio):
    """ITU-R BS.775."""
    left, right, centre, _, back_left, back_right = audio.T
    return side_by_side(left + (centre + back_left) / np.sqrt(2), right + (centre + back_right) / np.sqrt(2))


def before_its_fader(result, name):
    return read(f"stems/{name}.wav") / 10 ** ((result["named"][name]["gain_db"] + result["master_gain_db"]) / 20)


def with_core_audio_layout(path, audio, tag, labels=()):
    data = write(path, audio, subtype="PCM_24").read_bytes()
    body = struct.pack(">3I", tag, 0, len(labels)) + b"".join(struct.pack(">I16x", label) for label in labels)
    header = b"CHAN" + struct.pack(">I", len(body)) if path.endswith("aiff") else b"chan" + struct.pack(">Q", len(body))
    at = data.index(b"SSND" if path.endswith("aiff") else b"data")
    Path(path).write_bytes(data[:at] + header + body + data[at:])
    return path


def in_quicktime(audio):
    data = encoded("a.mov", audio, "-c:a", "pcm_s24le", layout="5.1").read_bytes()
    at = data.rindex(b"chan") + 8
    Path("a.mov").write_bytes(data[:at] + struct.pack(">I", 123 << 16 | 6) + data[at + 4 :])
    return "a.mov"


@pytest.mark.parametrize(
    "make",
    [
        lambda audio: with_core_audio_layout("a.aiff", audio, 123 << 16 | 6),
        lambda audio: with_core_audio_layout("a.caf", audio, 0, [1, 3, 2, 5, 6, 4]),
        lambda audio: recording("a.wav", audio, [SPEAKERS[i] for i in FILM_ORDER]) or "a.wav",
        in_quicktime,
    ],
    ids=["tag", "labels", "iXML", "QuickTime"],
)
def test_film_order_is_copied_in_the_order_of_wav(poise, make):
    audio = surround()
    heard, _ = as_read(poise, make(audio[:, FILM_ORDER]))
    assert null_db(heard, audio) < -70
    assert channel_mask("copies/a.wav") in (0x3F, 0x60F)


@pytest.mark.parametrize("ending", ["mov", "caf", "aiff"])
@pytest.mark.parametrize(("layout", "mask"), [("6.1", 0x70F), ("7.1", 0x63F), ("7.1(wide-side)", 0x6CF)])
def test_ffmpeg_writes_the_order_of_wav_whatever_its_tag_says(poise, ending, layout, mask):
    audio = side_by_side(*(murmur(1, -25, seed) for seed in range(mask.bit_count())))
    heard, _ = as_read(poise, encoded(f"a.{ending}", audio, "-c:a", "pcm_s24be", layout=layout))
    assert null_db(heard, audio) < -70
    assert channel_mask("copies/a.wav") == mask


def test_a_copy_of_separate_tracks_keeps_their_names_and_gets_no_mask(poise):
    recording("take.wav", surround()[:, :4], ["Kick", "Bass & DI", "Gtr", "Vox"])
    poise.json("match", "take.wav", "--to", "-30", "-o", "copies")
    assert channel_mask("copies/take.wav") is None
    assert list(poise.mix(song="copies")["named"]) == ["Bass & DI", "Gtr", "Kick", "Vox"]


@pytest.mark.parametrize(
    "names",
    [
        [f"Strings.{speaker}" for speaker in SPEAKERS],
        [f"Strings_{speaker}" for speaker in ["FL", "FR", "FC", "lfe", "BL", "BR"]],
        [f"Strings ({side})" for side in ["Left", "Right", "Center", "LFE", "Left Surround", "Right Surround"]],
    ],
)
def test_surround_as_mono_files_is_one_track(poise, names):
    audio = surround()
    for name, channel in zip(names, audio.T, strict=True):
        write(f"song/{name}.wav", channel)
    write("song/Vox.wav", murmur(2, -20, 9))
    assert list(poise.mix("--save", "s.poise")["named"]) == ["Strings", "Vox"]
    result = poise.mix("--stems", "stems", song="s.poise")
    assert len(result["named"]["Strings"]["files"]) == 6
    assert null_db(before_its_fader(result, "Strings"), folded(audio)) < -70
    assert max(len(track["files"]) for track in poise.mix("--multichannel", "split")["tracks"]) <= 2


def test_surround_among_a_recorders_channels_or_in_streams_is_one_track(poise):
    audio = surround()
    recording("a.wav", np.column_stack([audio, murmur(2, -20, 9)]), [*(f"Hall {each}" for each in SPEAKERS), "Vox"])
    result = poise.mix("--stems", "stems", song="a.wav")
    assert list(result["named"]) == ["Hall", "Vox"]
    assert null_db(before_its_fader(result, "Hall"), folded(audio)) < -70
    assert list(poise.mix(song=film("a.mkv", list(audio.T), SPEAKERS))["named"]) == ["Surround"]


def test_three_microphones_and_an_uneven_set_are_not_surround(poise):
    for seed, name in enumerate(["BV L", "BV C", "BV R", *(f"Pad.{each}" for each in SPEAKERS)]):
        write(f"song/{name}.wav", murmur(1 if name == "Pad.Ls" else 2, -20, seed))
    result = poise.mix()
    assert list(result["named"]) == ["BV", "BV C", "Pad", "Pad.C", "Pad.LFE", "Pad.Ls", "Pad.Rs"]
    assert result["said"].count("not joined as one surround track") == 1


def as_amb(field):
    data = write("room.wav", field["FuMa"], subtype="PCM_24", container="WAVEX").read_bytes()
    guid = bytes.fromhex("010000002107d3118644c8c1ca000000")
    Path("room.wav").write_bytes(data[:40] + bytes(4) + guid + data[60:])
    return "room.wav"


def as_mono_files(field):
    for letter, channel in zip("WYZX", field["AmbiX"].T, strict=True):
        write(f"song/room.{letter}.wav", channel)
    return "song"


@pytest.mark.parametrize(
    ("form", "make"),
    [
        ("AmbiX", lambda field: write("Room_AmbiX.wav", field["AmbiX"])),
        ("AmbiX", lambda field: write("room ambisonic.flac", field["AmbiX"], subtype="PCM_24")),
        ("AmbiX", lambda field: write("room HOA.wav", np.pad(field["AmbiX"], ((0, 0), (0, 5)), "reflect"))),
        ("AmbiX", lambda field: recording("room.wav", field["AmbiX"], list("WYZX")) or "room.wav"),
        ("AmbiX", lambda field: with_core_audio_layout("room.caf", field["AmbiX"], 190 << 16 | 4)),
        ("AmbiX", as_mono_files),
        ("FuMa", lambda field: write("Room B-Format.wav", field["FuMa"])),
        ("FuMa", lambda field: recording("room.wav", field["FuMa"], list("WXYZ")) or "room.wav"),
        ("FuMa", as_amb),
    ],
)
def test_a_sound_field_is_one_track_that_keeps_its_sides(poise, form, make):
    """One source is at the left and one in front. A cardioid that points left hears all of one and half the other."""
    side, front, none = murmur(2, -20, 1), murmur(2, -26, 2), np.zeros(2 * RATE)
    field = {
        "AmbiX": side_by_side(side + front, side, none, front),
        "FuMa": side_by_side((side + front) / np.sqrt(2), front, side, none),
    }
    song = make(field)
    result = poise.mix("--stems", "stems", song=song)
    (name,) = result["named"]
    assert f"ambisonics in the {form} format" in result["said"]
    assert null_db(before_its_fader(result, name), np.sqrt(2) * side_by_side(side + front / 2, front / 2)) < -70
    if song != "song":
        assert poise.json("measure", song)["files"][0]["integrated_lufs"] == pytest.approx(lufs(side + front), abs=0.1)
        Path(poise.json("match", song, "--to", "-30", "-o", "copies")["files"][0]["output"]).rename("plain.wav")
        assert f"in the {form} format" in poise.mix(song="plain.wav")["said"]


def two_talkers(bleed_db=-60):
    host, guest = talker([0, 4], -20, 1), talker([2, 6], -20, 2)
    bleed = 10 ** (bleed_db / 20)
    return host + bleed * guest, 0.2 * (guest + bleed * host)


@pytest.mark.parametrize("options", [(), ("--multichannel", "split")])
@pytest.mark.parametrize(("ending", "bleed_db"), [("wav", -60), ("wav", -14), ("mp3", -60), ("m4a", -20)])
def test_talkers_on_two_sides_end_equally_loud_and_in_the_centre(poise, ending, bleed_db, options):
    encoded(f"song/call.{ending}", side_by_side(*two_talkers(bleed_db)))
    write("song/Music.wav", side_by_side(murmur(8, -20, 3), murmur(8, -20, 4)))
    result = poise.mix("--mode", "speech", "--mute", "Music", *options)
    assert {name: track["channels"] for name, track in result["named"].items()} == {
        "call 1": 1,
        "call 2": 1,
        "Music": 2,
    }
    mix = read("mix.wav")
    assert np.array_equal(mix[:, 0], mix[:, 1])
    assert lufs(mix[4 * RATE : 6 * RATE]) == pytest.approx(lufs(mix[6 * RATE :]), abs=1)


def test_sides_stay_together_where_they_should(poise):
    host, guest = two_talkers()
    write("song/call.wav", side_by_side(host, guest))
    assert list(poise.mix("--mode", "speech", "--multichannel", "fold")["named"]) == ["call"]
    assert "--multichannel split makes a track of each" in poise.mix()["said"]

    write("song/Tr1.wav", host)
    write("song/Tr2.wav", guest)
    assert '"call" is left out, as it is the sum' in poise.mix("--mode", "speech")["said"]

    for sides in [(host + 0.7 * guest, 0.7 * host + guest), (host, murmur(8, -70, 5))]:
        assert len(poise.mix("--mode", "speech", song=write("one.wav", side_by_side(*sides)))["tracks"]) == 1
    band(8, "band")
    write("band/Toms.wav", side_by_side(host, guest))
    assert poise.mix("--multichannel", "split", song="band")["named"]["Toms"]["channels"] == 2


@pytest.mark.parametrize(
    ("file", "labels", "name"),
    [
        ("Scene_1_2AG-T001_Tr1", ["BOOM"], "BOOM"),
        ("5_2", ["Kick"], "Kick"),
        ("A101_3", ["OH L", "OH R"], "OH"),
        ("T001", ["MixL", "MixR"], "T001"),
        ("A101_4", ["Track 4"], "A101_4"),
        ("ZOOM0001_Kick", ["Kick"], "ZOOM0001_Kick"),
        ("Lead Vox 2", ["Mic A"], "Lead Vox 2"),
        ("Alice", ["Lav"], "Alice"),
    ],
)
def test_a_recorders_name_for_a_track_beats_its_name_for_the_file(poise, file, labels, name):
    recording(f"song/{file}.WAV", surround()[:, : len(labels)], labels)
    result = poise.mix("--target", f"{file}=2")
    assert list(result["named"]) == [name]
    assert result["tracks"][0]["target_lu"] == 2
