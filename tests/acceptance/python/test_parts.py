"""A recording that was cut into numbered files is one recording, and numbered tracks are not."""

import json
import os
import struct
from pathlib import Path

import numpy as np
import pytest
from containers import encoded, murmur
from sounds import RATE, chunk, noise, null_db, read, recording, side_by_side, sine, write


def cut(samples, names, seconds, save=write):
    for i, name in enumerate(names):
        save(f"song/{name}", samples[round(i * seconds * RATE) : round((i + 1) * seconds * RATE)])


def lengths(result):
    return len(result["tracks"]), result["mix"]["frames"] / RATE


@pytest.mark.parametrize(
    "names",
    [
        ["00000009.WAV", "0000000A.WAV", "0000000B.WAV"],
        ["Gig.wav", "Gig-001.wav", "Gig-002.wav"],
        ["Gig part 9.wav", "Gig part 10.wav", "Gig part 11.wav"],
    ],
)
def test_a_multitrack_recording_in_parts_mixes_as_the_whole_does(poise, names):
    audio = side_by_side(*(noise(5, -20 - 3 * seed, seed) for seed in range(4)))
    poise.mix("--template", "equal", song=write("whole.wav", audio))
    expected = read("mix.wav")
    cut(audio, names, 2.00002)
    result = poise.mix("--template", "equal", "--save", "s.poise", "--export", "a.rpp")
    assert "are taken as parts of one recording" in result["said"]
    assert result["tracks"][0]["files"] == [f"song/{name}" for name in names]
    assert np.array_equal(read("mix.wav"), expected)
    assert null_db(read(f"a-audio/{result['tracks'][0]['name']}.wav"), audio[:, :1]) < -140
    poise.mix(song="s.poise")
    assert np.array_equal(read("mix.wav"), expected)
    assert len(poise.mix("--parts", "apart")["tracks"]) == 12


def test_a_desks_card_has_tracks_and_a_missing_part_is_named(poise):
    cut(side_by_side(*(noise(4, -20, seed) for seed in range(6))), [f"0000000{n}.WAV" for n in (1, 2, 3, 4)], 1)
    os.remove("song/00000003.WAV")
    result = poise.mix()
    assert lengths(result) == (6, 3)
    assert 'a part is missing from "00000001.WAV" to "00000004.WAV"' in result["said"]


def test_parts_that_keep_the_clock_of_the_whole_are_not_moved_twice(poise):
    for part, seconds in enumerate([2, 2, 1]):
        encoded(
            f"song/GH0{part + 1}0123.mka", noise(seconds, -20, part), "-c:a", "flac", before=("-itsoffset", 2 * part)
        )
    assert lengths(poise.mix("--parts", "join")) == (1, 5)


def test_time_stamps_tell_parts_from_takes(poise):
    for track in ("Tr1", "Tr2"):
        for take, stamp in enumerate([86398, 0, 2, 30], 1):
            recording(f"song/T00{take}_{track}.WAV", noise(2, -20, 10 * take + int(track[2])), stamp=stamp)
    result = poise.mix("--timestamps")
    assert {name: (len(track["files"]), track["start_s"]) for name, track in result["named"].items()} == {
        "T001_Tr1": (3, 0),
        "T001_Tr2": (3, 0),
        "T004_Tr1": (1, 32),
        "T004_Tr2": (1, 32),
    }


@pytest.mark.parametrize("ending", ["wav", "flac"])
def test_a_waveform_that_goes_on_tells_parts_and_its_silent_neighbour_follows(poise, ending):
    def save(path, samples):
        write(path, samples, subtype="PCM_24")

    for name, sound in {"Keys.L": murmur(3, -20, 1), "Keys.R": murmur(3, -20, 2), "Tom": np.zeros(3 * RATE)}.items():
        cut(sound, [f"00{number} {name}.{ending}" for number in (1, 2)], 2, save)
    result = poise.mix()
    assert lengths(result) == (2, 3)
    assert result["named"]["001 Keys"]["channels"] == 2


@pytest.mark.parametrize(("name", "expected"), [("Gig", (1, 3)), ("Gtr", (2, 2))])
def test_a_waveform_alone_does_not_join_numbered_instruments(poise, name, expected):
    cut(murmur(3, -20, 1), [f"{name} 1.wav", f"{name} 2.wav"], 2)
    result = poise.mix()
    assert lengths(result) == expected
    assert "parts" in result["said"]


def test_a_file_of_the_largest_size_is_followed_by_the_next(poise):
    """It is mostly a hole in the file, and at a high rate, so that it is short."""
    rate, frames = 768000, (2**31 - 2**16) // 16
    os.mkdir("song")
    for name, count in {"Talk 1": frames, "Talk 2": rate}.items():
        form = chunk(b"fmt ", struct.pack("<2H2I2H", 3, 2, rate, 16 * rate, 16, 64))
        Path(f"song/{name}.wav").write_bytes(b"RIFF\0\0\0\0WAVE" + form + b"data" + struct.pack("<I", 16 * count))
        os.truncate(f"song/{name}.wav", 44 + 16 * count)
    outcome = poise.run("mix", "song", "--target", "nobody=1")
    assert "Talk 1" in outcome.stderr
    assert "Talk 2" not in outcome.stderr


@pytest.mark.parametrize(
    "files",
    [
        {"Gtr 1": murmur(3, -20, 1), "Gtr 2": murmur(2, -20, 2)},
        {"Tom 1": sine(3, -20, 100), "Tom 2": sine(2, -20, 100)},
        {f"TRACK00{seed}": murmur(2, -20, seed) for seed in (1, 2, 3)},
        {f"Kit {take}": side_by_side(*(noise(2, -20, 4 * take + c) for c in range(4))) for take in (1, 2)},
    ],
    ids=["shorter", "one tone", "counted", "multitrack"],
)
def test_numbered_tracks_sound_together(poise, files):
    for name, sound in files.items():
        write(f"song/{name}.wav", sound)
    result = poise.mix()
    assert result["mix"]["frames"] == max(len(sound) for sound in files.values())
    assert "parts" not in result["said"]


def test_a_doubt_is_told_and_the_user_decides(poise):
    for track in (1, 2):
        cut(noise(3, -20, track), [f"T00{part}_Tr{track}.wav" for part in (1, 2)], 2)
    result = poise.mix()
    assert lengths(result) == (4, 2)
    assert '"T001_Tr1.wav" and "T002_Tr1.wav" may be parts' in result["said"]
    assert lengths(poise.mix("--parts", "join")) == (2, 3)


def test_two_multitrack_files_of_different_lengths_are_only_a_doubt(poise):
    for take, seconds in {1: 3, 2: 2}.items():
        write(f"song/Kit {take}.wav", side_by_side(*(noise(seconds, -20, 4 * take + c) for c in range(4))))
    result = poise.mix()
    assert lengths(result) == (8, 3)
    assert "may be parts" in result["said"]


def session_of(**track):
    session = {"format": "poise-session", "version": 1, "tracks": [{"name": "Pad", "role": "synth", **track}]}
    Path("s.poise").write_text(json.dumps(session))
    return "s.poise"


def test_clips_lie_where_a_session_puts_them(poise):
    mono, stereo = murmur(1, -20, 1), side_by_side(murmur(1, -20, 2), murmur(1, -20, 3))
    write("mono.wav", mono)
    write("stereo.wav", stereo)
    starts = {"mono.wav": [3, 0.25], "stereo.wav": [0.75]}
    clips = [{"files": [file], "start_s": start} for file in starts for start in starts[file]]
    result = poise.mix(song=session_of(clips=clips))
    expected = np.zeros((4 * RATE, 2))
    for start in starts["mono.wav"]:
        expected[round(start * RATE) :][:RATE] += mono[:, None] / np.sqrt(2)
    expected[round(0.75 * RATE) :][:RATE] += stereo
    gain = 10 ** ((result["tracks"][0]["gain_db"] + result["master_gain_db"]) / 20)
    assert null_db(read("mix.wav"), gain * expected) < -70
    assert result["tracks"][0]["start_s"] == 0.25


@pytest.mark.parametrize(
    ("track", "cause"),
    [
        ({"clips": []}, "the list is empty"),
        ({"clips": [{"files": ["a.wav"]}], "start_s": 1}, "each clip gives its own"),
        ({"clips": [{"files": ["a.wav"], "speaker": "middle"}]}, "expected the name of a channel"),
        ({"clips": [{"files": ["a.wav"], "speaker": each} for each in "LR"]}, "a.wav: it is not mono"),
    ],
)
def test_bad_clips_are_refused(poise, track, cause):
    write("a.wav", side_by_side(noise(1, -20, 1), noise(1, -20, 2)))
    assert cause in poise.failure("mix", session_of(**track))
