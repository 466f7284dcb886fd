import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import correlate
from sounds import RATE, band, ffmpeg, noise, null_db, read, recording, side_by_side, stem_file, write, zip_of


def roles(result):
    return {track["name"]: track["role"] for track in result["tracks"]}


def channels(count, seconds=2):
    return side_by_side(*[noise(seconds, -20 - 2 * (i % 8), i) for i in range(count)])


def untidy_folder():
    files = [
        "Drums/01.WAV",
        "Drums/Close/Kick.Aiff",
        "Backing Vocals/01.wav",
        "Backing Vocals/Vox.wav",
        "Vox.flac",
        "Guitars/Room.wav",
        "Guitars/Bass.wav",
        "Guitars/Lead.wav",
        "Mix/R&B 100% 'x' 吉他.wav",
        "Backups/Vox.wav",
    ]
    for seed, name in enumerate(files):
        write(f"song/{name}", noise(2, -20, seed), subtype="PCM_24")
    write("song/Piano", noise(2, -20, 20), container="WAV")
    write("song/Piano.wav.bak", noise(2, -20, 20), container="WAV")
    for junk in (
        "._Vox.flac",
        ".DS_Store",
        "__MACOSX/Vox.wav",
        "Drums/01.WAV.reapeaks",
        "Vox.flac.asd",
        "a.rpp",
        "a.jpg",
    ):
        Path("song", junk).parent.mkdir(exist_ok=True)
        Path("song", junk).write_bytes(b"\0\5\x16\7 not audio")
    Path("song/notes").write_text("Tune the snare", encoding="utf-16")


@pytest.mark.parametrize("song", ["song", "song.zip"])
def test_a_folder_as_it_really_is(poise, song):
    untidy_folder()
    zip_of("song", "song.zip")
    os.symlink("..", "song/Drums/up")
    result = poise.mix(song=song)
    assert roles(result) == {
        "01": "backing_vocal",
        "01 (2)": "drums",
        "Kick": "kick",
        "Vox": "backing_vocal",
        "Vox (2)": "lead_vocal",
        "Room": "guitar",
        "Bass": "bass",
        "Lead": "lead_guitar",
        "Piano": "piano",
        "R&B 100% 'x' 吉他": "guitar",
    }
    assert "Backups: passed over" in result["said"]


def test_the_songs_own_folder_is_no_hint(poise):
    for seed in (1, 2):
        write(f"song/Drums and Wires/{seed}.wav", noise(2, -20, seed))
    assert roles(poise.mix()) == {"1": "other", "2": "other"}


def test_a_zip_mixes_as_its_folder_does_and_stays_packed(poise):
    band()
    ffmpeg("-i", "song/Vox.wav", "song/BV.m4a", "-ss", "1", "song/Synth.mp3")
    zip_of("song", "My Song.zip")
    poise.mix()
    expected = read("mix.wav")
    shutil.rmtree("song")
    poise.json("mix", "My Song.zip", "--bits", "float", "--save", "s.poise")
    assert np.array_equal(read("My Song-mix.wav"), expected)
    poise.mix(song="s.poise")
    assert np.array_equal(read("mix.wav"), expected)
    assert sorted(os.listdir()) == ["My Song-mix.wav", "My Song.zip", "mix.wav", "s.poise"]


def test_zips_from_other_programs_and_damaged_ones(poise):
    wav = write("a.wav", noise(1, -20, 1), subtype="PCM_16").read_bytes()
    with zipfile.ZipFile("song.zip", "w") as archive:
        for name in ("Drums\\1.wav", "../../Bass.wav", "/tmp/Vox.wav", "Fl?te.wav"):
            archive.writestr(name, wav)
    whole = Path("song.zip").read_bytes().replace(b"Fl?te", "Flûte".encode("cp437"))
    Path("song.zip").write_bytes(whole)
    result = poise.mix("--export", "out/a.rpp", song="song.zip")
    assert roles(result) == {"1": "drums", "Bass": "bass", "Vox": "lead_vocal", "Flûte": "flute"}
    assert sorted(os.listdir("out/a-audio")) == ["1.wav", "Bass.wav", "Flûte.wav", "Vox.wav"]

    Path("cut.zip").write_bytes(whole[: len(whole) // 2])
    assert "1: poise: cut.zip: it is a damaged or incomplete ZIP" in poise.failure("mix", "cut.zip")
    Path("bad.zip").write_bytes(whole[:5000] + b"xxxx" + whole[5004:])
    assert "bad.zip/Drums/1.wav: cannot unpack it (CRC error)" in poise.failure("mix", "bad.zip")
    locked = bytearray(whole)
    locked[6] |= 1
    locked[whole.index(b"PK\1\2") + 8] |= 1
    Path("locked.zip").write_bytes(locked)
    assert "needs a password" in poise.failure("mix", "locked.zip")
    zipfile.ZipFile("empty.zip", "w").close()
    assert "empty.zip: there are no audio files" in poise.failure("mix", "empty.zip")


def test_its_own_output_in_sub_folders_is_not_mixed_again(poise):
    recording("song/take.wav", channels(3), ["Kick", "Bass", 'Tom 12"'])
    options = ("--export", "song/a.lof", "--export", "song/a.rpp", "--report", "song/a.html")
    assert roles(poise.mix(*options)) == roles(poise.mix(*options))


@pytest.mark.parametrize(
    "notes",
    [
        {"names": ["Kick", "OH L", "OH R", "Bass DI", "Mix L", "Mix R"]},
        {"description": "sTRK1=Kick\r\nsTRK3=OH L\r\nsTRK4=OH R\r\nsTRK5=Bass DI\r\nsTRK7=MixL\r\nsTRK8=MixR"},
    ],
)
def test_a_recorders_file_mixes_as_its_channels_do(poise, notes):
    audio = channels(6)
    for name, channel in zip(["Kick", "OH L", "OH R", "Bass DI"], audio.T, strict=False):
        write(f"song/{name}.wav", channel, subtype="PCM_24")
    poise.mix()
    expected = read("mix.wav")
    recording("T001.WAV", audio, **notes)
    result = poise.mix("--save", "s.poise", song="T001.WAV")
    assert {t["name"]: t["file_channels"] for t in result["tracks"]} == {"Kick": [1], "OH": [2, 3], "Bass DI": [4]}
    assert [track["role"] for track in result["left_out"]] == ["mix"]
    assert np.array_equal(read("mix.wav"), expected)
    poise.mix(song="s.poise")
    assert np.array_equal(read("mix.wav"), expected)


@pytest.mark.parametrize(
    ("count", "names", "options", "expected"),
    [
        (2, ["Boom", "Lav/A & B"], (), ["Boom", "Lav-A & B"]),
        (2, ["Piano L", "Piano R"], (), ["take"]),
        (2, ["Track 1", "Track 2"], (), ["take"]),
        (3, ["Vox", "", "Vox"], (), ["take 2", "Vox", "Vox (2)"]),
        (6, ["L", "R", "C", "LFE", "Ls", "Rs"], (), ["take"]),
        (6, None, (), ["take"]),
        (6, None, ("--multichannel", "split"), [f"take {n}" for n in range(1, 7)]),
        (32, None, (), [f"take {n}" for n in range(1, 33)]),
        (4, ["A", "B", "C", "D"], ("--multichannel", "fold"), ["take"]),
    ],
)
def test_which_files_are_split(poise, count, names, options, expected):
    recording("song/take.wav", channels(count, 1), names)
    assert list(poise.mix(*options)["named"]) == expected


def test_a_real_recorders_names(poise, shared):
    assert set(poise.mix(song=shared / "corpus/formats/wavinfo__A101_3.WAV")["named"]) == {"Boom", "MKH516 A"}


@pytest.mark.parametrize("first", [36000, 86399.5])
def test_time_stamps_place_clips_on_request(poise, first):
    recording("song/Bass.wav", noise(1, -20, 1), stamp=first)
    recording("song/Vox.wav", noise(1, -20, 2), stamp=(first + 1.25) % 86400)
    write("song/Gtr.wav", noise(1, -20, 3))
    result = poise.mix()
    assert result["mix"]["frames"] == RATE
    assert "--timestamps" in result["said"]
    assert '"Gtr" has no time stamp' in poise.mix("--timestamps", "--save", "s.poise")["said"]
    result = poise.mix("--stems", "stems", song="s.poise")
    assert result["named"]["Vox"]["start_s"] == 1.25
    gain = 10 ** ((result["named"]["Vox"]["gain_db"] + result["master_gain_db"]) / 20) / np.sqrt(2)
    assert null_db(read("stems/Vox.wav")[:, :1], gain * np.pad(read("song/Vox.wav"), ((60000, 0), (0, 0)))) < -100


def test_time_stamps_of_different_days_are_refused(poise):
    recording("song/Bass.wav", noise(1, -20, 1), stamp=0)
    recording("song/Vox.wav", noise(1, -20, 2), stamp=50000)
    assert "Vox.wav: its time stamp is 13.9 hours after" in poise.failure("mix", "song", "--timestamps")


@pytest.mark.parametrize("names", [["Beat", "Sub Bass", "Keys", "Vox"], None])
def test_a_stem_file_gives_its_stems(poise, names):
    stems = [side_by_side(noise(2, -26, i), noise(2, -26, i + 9)) for i in range(4)]
    stem_file("Song.stem.mp4", stems, names)
    poise.json("mix", "Song.stem.mp4", "--save", "s.poise")
    assert Path("Song-mix.wav").exists()
    result = poise.mix("--stems", "stems", song="s.poise")
    assert len(result["tracks"]) == 4
    for name, stem in zip(names or ["Drums", "Bass", "Other", "Vocals"], stems, strict=True):
        gain = 10 ** ((result["named"][name]["gain_db"] + result["master_gain_db"]) / 20)
        assert null_db(read(f"stems/{name}.wav"), gain * stem) < -100


def test_dual_mono_counts_as_mono(poise):
    band()
    poise.mix("--pan", "auto")
    expected = read("mix.wav")
    one, two = read("song/Gtr 1.wav")[:, 0], read("song/Gtr 2.wav")[:, 0]
    write("song/Gtr 1.wav", side_by_side(one, one + noise(3, -93, 50)))
    os.remove("song/Gtr 2.wav")
    for side in "LR":
        write(f"song/Gtr 2.{side}.wav", two)
    assert {track["channels"] for track in poise.mix("--pan", "auto")["tracks"]} == {1}
    assert np.array_equal(read("mix.wav"), expected)

    write("song/Gtr 1.wav", side_by_side(one, np.concatenate([one[:-2000], two[-2000:]])))
    assert poise.mix()["named"]["Gtr 1"]["channels"] == 2


@pytest.mark.parametrize("ending", ["mp3", "m4a", "opus", "ogg", "wv", "caf"])
def test_encoder_delay_is_trimmed(poise, ending):
    sound = np.convolve(noise(2, -30, 1), np.hanning(9), "same")
    os.mkdir("song")
    ffmpeg("-i", write("a.wav", sound, subtype="PCM_16"), *(["-c:a", "alac"] if ending == "caf" else []), f"a.{ending}")
    os.rename(f"a.{ending}", "song/Vox.aif")  # The extension must not matter.
    poise.mix()
    assert np.argmax(correlate(read("mix.wav")[:, 0], sound)) == len(sound) - 1


def test_a_variable_rate_mp3_with_no_header_is_read_to_its_end(poise):
    sound = np.concatenate([noise(1, -12, 1), np.zeros(8 * RATE), noise(1, -20, 2)])
    ffmpeg("-i", write("a.wav", sound), "-q:a", "2", "-write_xing", "0", "a.mp3")
    expected = len(ffmpeg("-i", "a.mp3", "-f", "f32le", "-")) // 4
    assert poise.json("measure", "a.mp3")["files"][0]["frames"] == expected >= len(sound)


def test_ffmpeg_is_loaded_only_when_needed_and_named_when_missing(poise):
    band(1)
    ffmpeg("-i", "song/Vox.wav", "song/BV.mp3", "song/Pad.flac", "song/Keys.opus", "a.m4a")
    os.mkdir("broken")
    other_library = next(Path("/usr/lib").glob("*/libz.so.1"))
    for version in range(57, 70):
        os.symlink(other_library, f"broken/libavformat.so.{version}")

    def run(song, **environment):
        words = [poise.program, "mix", song, "-o", "mix.wav"]
        return subprocess.run(words, env=os.environ | environment, capture_output=True, text=True, check=False).stderr

    assert "libavformat" not in run("song", LD_DEBUG="libs")
    assert "libavformat" in run("a.m4a", LD_DEBUG="libs")
    assert "install the package libavformat" in run("a.m4a", LD_LIBRARY_PATH="broken")


def test_every_file_of_the_format_corpus_mixes(poise, shared):
    for file in sorted((shared / "corpus/formats").glob("*__*")):
        outcome = poise.run("mix", file, "-o", "mix.wav", "--json")
        assert outcome.returncode == 0, outcome.stderr
        assert (json.loads(outcome.stdout)["mix"]["true_peak_dbtp"] or -1) <= -1, file


def test_a_role_from_the_sound_is_marked_as_a_guess(poise, shared):
    os.mkdir("song")
    shutil.copy(shared / "corpus/multitracks/AudioMixerJs/04_BassDI.wav", "song/Audio 01.wav")
    write("song/TRK07.wav", noise(10, -20, 1))
    result = poise.mix("--save", "s.poise")
    assert [(t["role"], t["role_guessed"]) for t in result["tracks"]] == [("bass", True), ("other", False)]
    assert '"Audio 01" as bass' in result["said"]
    assert "bass (guess)" in poise.run("mix", "s.poise").stdout
    assert not poise.mix("--role", "Audio 01=bass", song="s.poise")["tracks"][0]["role_guessed"]
