"""The inputs of cases/recordings.py and songs.py in the reference material, each with the result given there."""

import subprocess
import sys

import numpy as np
import pytest
from containers import channel_mask
from sounds import RATE, lufs, read


@pytest.fixture
def case(shared, poise):
    def write(name, script="recordings"):
        subprocess.run([sys.executable, "-B", shared / f"cases/{script}.py", ".", name], check=True)
        return name

    return write


@pytest.mark.parametrize(
    ("name", "seconds", "field", "value"),
    [
        ("chained_ogg", 9, "integrated_lufs", -24.6),
        ("wav_past_4_gib", 268531456 / RATE, "true_peak_dbtp", -13.9),
        ("aiff_with_a_layout", 6, "integrated_lufs", -33.3),
        ("matroska_audio", 6, "integrated_lufs", -24.6),
        ("flac_with_id3v1", 6, "integrated_lufs", -25.1),
    ],
)
def test_what_is_measured(poise, case, name, seconds, field, value):
    files = poise.json("measure", case(name))["files"]
    assert len(files) == len(list(poise.folder.glob(f"{name}/*")))
    for file in files:
        # AAC in Matroska does not state its delay or its padding, which are each up to 1024 frames.
        assert file["frames"] == pytest.approx(seconds * RATE, abs=2048 if file["path"].endswith("mkv") else 0.1)
        assert file[field] == pytest.approx(value, abs=0.1)


HOST, GUEST = [0, 2], [1, 3]


@pytest.mark.parametrize(
    ("name", "inputs", "turns"),
    [
        ("two_streams_in_mp4", ["show.mp4"], {"Host": HOST, "Guest": GUEST}),
        ("talkers_in_film_containers", [""], {"host": [0, 3], "guest": [1], "caller": [2]}),
        ("late_audio_in_mp4", ["host.wav", "guest.mp4"], {"host": HOST, "guest": GUEST}),
        ("opus_with_a_pause", [""], {"host": HOST, "guest": GUEST}),
        ("talkers_on_two_sides", [""], {"call 1": HOST, "call 2": GUEST}),
        ("recorder_mix_beside_tracks", [""], {"Tr1": HOST, "Tr2": GUEST}),
        ("meeting_mix_beside_talkers", [""], {"audioHost11000000001": HOST, "audioGuest21000000001": GUEST}),
        ("desk_mix_in_first_channels", [""], {"POD00001 3": HOST, "POD00001 4": GUEST}),
        ("talker_named_master", [""], {"1-dungeon_master": HOST, "2-player_0": GUEST}),
    ],
)
def test_each_talker_speaks_in_turn_and_as_loud_as_the_others(poise, case, name, inputs, turns):
    paths = [f"{folder}/{each}" for folder in [case(name)] for each in inputs]
    result = poise.json("mix", *paths, "--mode", "speech", "-o", "mix.wav", "--stems", "stems")
    assert {track["name"] for track in result["tracks"] if not track["silent"]} == set(turns)
    levels = []
    for talker, expected in turns.items():
        stem = read(f"stems/{talker}.wav")
        powers = np.array([np.mean(stem[(6 * turn + 1) * RATE // 2 :][: 2 * RATE] ** 2) for turn in range(4)])
        assert list(np.flatnonzero(powers > 1e-3 * powers.max())) == expected
        assert np.array_equal(stem[:, 0], stem[:, 1])
        levels.append(lufs(stem))
    assert np.ptp(levels) < 1


@pytest.mark.parametrize(
    ("name", "roles", "seconds"),
    [
        ("surround_as_mono_files", {"Strings": "strings", "Vocal": "lead_vocal"}, 6),
        ("ambisonic_room", {"Room_AmbiX": "room", "Vocal": "lead_vocal"}, 6),
        ("bus_beside_its_tracks", {"Kick": "kick", "Snare": "snare", "Bass": "bass", "Vocal": "lead_vocal"}, 6),
        ("recording_in_parts", dict.fromkeys(f"00000001 {number}" for number in range(1, 11)), 12),
        ("stem_of_everything_else", {"vocals": "lead_vocal", "no_vocals": "backing_track"}, 6),
        (
            "model_name_in_stem_names",
            {"song_(Vocals)_NET-Voc_FT": "lead_vocal", "song_(Instrumental)_NET-Voc_FT": "backing_track"},
            6,
        ),
        ("names_in_other_scripts", {"ベース": "bass", "ギター": "guitar", "ボーカル": "lead_vocal"}, 6),
        ("zip_with_shift_jis_names", {"ベース": "bass", "ソロギター": None}, 6),
        ("zip_in_deflate64", {"kick": "kick", "bass": "bass", "vocal": "lead_vocal"}, 6),
    ],
)
def test_which_tracks_a_song_has(poise, case, name, roles, seconds):
    result = poise.mix(song=case(name) + ("/song.zip" if name.startswith("zip") else ""))
    assert {track["name"]: roles.get(track["name"]) and track["role"] for track in result["tracks"]} == roles
    assert result["mix"]["frames"] == seconds * RATE


def test_a_copy_has_the_order_and_the_mask_of_wav(poise, case):
    poise.json("match", case("match_keeps_vorbis_order"), "--to", "-23", "-o", "out")
    assert np.argmax(np.std(read("out/film.wav"), axis=0)) == 2
    poise.json("match", case("match_drops_channel_mask"), "--to", "-30", "-o", "out")
    assert channel_mask("out/cue.wav") == 0xB
    assert poise.json("measure", "out/cue.wav")["files"][0]["integrated_lufs"] == pytest.approx(-30, abs=0.05)


def test_uneven_phrases(poise, case):
    poise.mix("--mode", "ride", "--stems", "stems", song=case("uneven_phrases", "songs"))
    assert np.ptp([lufs(phrase) for phrase in np.split(read("stems/Vocal.wav"), 10)]) <= 2


def test_podcast(poise, case):
    poise.mix("--mode", "speech", "--stems", "stems", song=case("podcast", "songs"))
    host, guest, theme = (read(f"stems/{name}.wav") for name in ("Host", "Guest", "Theme"))
    turns = [lufs(turn) for turn in np.split((host + guest)[12 * RATE : 108 * RATE], 32)]
    assert np.ptp(turns) <= 2
    for alone in (theme[: 11 * RATE], theme[110 * RATE :]):
        assert lufs(alone) == pytest.approx(np.mean(turns), abs=1)
    for under in np.split(theme[12 * RATE : 108 * RATE], 32):
        assert 15 <= np.mean(turns) - lufs(under) <= 20
