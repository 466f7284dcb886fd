"""Past each of docs/limits.md, Poise refuses under a cap on memory and CPU time."""

import json
import os
import re
import resource
import struct
import warnings
import zipfile
from pathlib import Path

import pytest
from sounds import band, chunk, noise, write, zip_of


def capped():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    resource.setrlimit(resource.RLIMIT_FSIZE, (10**8, 10**8))
    if "POISE_SANITIZED" not in os.environ:  # A sanitizer reserves terabytes.
        resource.setrlimit(resource.RLIMIT_DATA, (10**9, 10**9))


def refusal(poise, given, *options):
    said = poise.failure("mix", given, "-o", "mix.wav", "--threads", 2, *options, preexec_fn=capped)
    assert said.startswith(f"1: poise: {given}")
    assert not Path("mix.wav").exists()
    return said


def silent_wav(path, rate=48000, channels=1, frames=10):
    """It takes no room on disk."""
    size = 2 * channels * frames
    form = chunk(b"fmt ", struct.pack("<HHIIHH", 1, channels, rate, 0, 2 * channels, 16))
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_bytes(b"RIFF\0\0\0\0WAVE" + form + b"data" + struct.pack("<I", size))
    os.truncate(path, 44 + size)
    return path


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        ({"rate": 999}, "1000 to 768000 Hz"),
        ({"rate": 768001}, "1000 to 768000 Hz"),
        ({"channels": 257}, "1 to 256"),
        ({"rate": 8000, "frames": 24 * 3600 * 8000 + 1}, "24 hours"),
    ],
)
def test_an_audio_file(poise, header, expected):
    assert expected in refusal(poise, silent_wav("a.wav", **header))


@pytest.mark.parametrize(
    ("files", "channels", "expected"), [(2001, 1, "2000 tracks"), (8, 256, "2000 tracks"), (2000, 256, "32000 tracks")]
)
def test_the_number_of_tracks(poise, files, channels, expected):
    for i in range(files):
        silent_wav(f"song/{i}.wav", channels=channels)
    assert expected in refusal(poise, "song")


def test_the_parts_of_a_track_count_as_one_track(poise):
    for i in range(70):
        silent_wav(f"song/{i}.wav", channels=32)
    assert len(poise.mix("--parts", "join")["tracks"]) == 32


def session_with(text):
    Path("a.poise").write_text(f'{{"format": "poise-session", "version": 1, "tracks": {text}}}')
    return "a.poise"


JSON_CASES = {
    "2000 tracks": lambda: json.dumps([{}] * 2001),
    "nested too deeply": lambda: "[" * 10**6,
    "20000 items": lambda: json.dumps([{}] * 10**6),
    "5000 settings": lambda: json.dumps(dict.fromkeys(range(500_000))),
    "too many values": lambda: json.dumps({"k" * 10**6: [0] * 10_000}),
    "16 MB": lambda: " " * 2**24 + "[]",
}


@pytest.mark.parametrize("expected", JSON_CASES)
def test_json(poise, expected):
    assert expected in refusal(poise, session_with(JSON_CASES[expected]()))


def zip_stating(size):
    """Its one member is 20 MB of silence, whatever it states."""
    with zipfile.ZipFile("song.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(silent_wav("Kick.wav", frames=10**7))
    data = Path("song.zip").read_bytes()
    Path("song.zip").write_bytes(data.replace(struct.pack("<I", 44 + 2 * 10**7), struct.pack("<I", size)))
    return "song.zip"


def test_zip_expansion(poise):
    assert "would unpack to 4.0 GB" in refusal(poise, zip_stating(4 * 10**9))
    assert "more than its stated size" in refusal(poise, zip_stating(1000))
    assert poise.mix(song=zip_stating(44 + 2 * 10**7))["named"]["Kick"]["silent"]


@pytest.mark.parametrize(("members", "expected"), [(10_001, "up to 10000"), (10_000, "no audio files")])
def test_zip_members_of_one_name(poise, members, expected):
    with zipfile.ZipFile("song.zip", "w") as archive, warnings.catch_warnings(action="ignore"):
        for _ in range(members):
            archive.writestr("notes.bak", "")
    assert expected in refusal(poise, "song.zip")


def test_no_zip_member_leads_out_of_its_folder(poise, tmp_path):
    audio = write("a.wav", noise(1, -20, 1)).read_bytes()
    Path("in/deep").mkdir(parents=True)
    with zipfile.ZipFile("in/deep/song.zip", "w") as archive:
        for name in ("../Kick.wav", "..\\..\\Snare.wav", f"{tmp_path}/Bass.wav", "a/../../Vox.wav"):
            archive.writestr(name, audio)
    before = set(tmp_path.rglob("*"))
    outputs = ("-o", "out/deep/mix.wav", "--stems", "out/deep/stems", "--export", "out/deep/song.rpp")
    assert len(poise.json("mix", "in/deep/song.zip", *outputs)["tracks"]) == 4
    made = {path for path in set(tmp_path.rglob("*")) - before if path.is_file()}
    assert len(made) == 10
    assert all(path.is_relative_to(tmp_path / "out/deep") for path in made)


def test_with_no_scratch_space_compressed_tracks_mix_the_same(poise):
    band()
    write("song/Keys.flac", noise(3, -20, 9), subtype="PCM_24")
    write("song/Organ.mp3", noise(3, -20, 8), subtype=None)
    poise.json("mix", "song", "-o", "kept.wav")
    assert poise.run("mix", "song", "-o", "again.wav", env=os.environ | {"TMPDIR": "song/Vox.wav"}).returncode == 0
    assert Path("kept.wav").read_bytes() == Path("again.wav").read_bytes()


def with_open_files(poise, limit, *words):
    return poise.run(*words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (limit, limit)))


def advised_limit(outcome):
    """The refusal must come from counting, and not from a file that failed to open after some of the work."""
    assert outcome.returncode == 1
    assert "open files at once" in outcome.stderr
    assert not [path for path in Path("out").rglob("*") if path.is_file()]
    return int(re.search(r"ulimit -n (\d+)", outcome.stderr)[1])


def synths(count, kind="wav", seconds=0.5):
    for seed in range(count):
        write(f"song/Synth {seed}.{kind}", noise(seconds, -20, seed, 8000), 8000, None if kind == "mp3" else "PCM_16")


def test_a_song_of_2000_tracks_is_refused_under_a_limit_of_256(poise):
    synths(2000)
    assert advised_limit(with_open_files(poise, 256, "mix", "song", "-o", "out/a.wav")) > 2000


def test_the_first_advice_is_enough_for_all_the_outputs(poise):
    synths(260)
    zip_of("song", "song.zip")
    words = ("mix", "song.zip", "-o", "out/a.wav", "--mode", "ride", "--stems", "out/s", "--export", "out/a.rpp")
    assert with_open_files(poise, advised_limit(with_open_files(poise, 256, *words)), *words).returncode == 0


# Each has the number of files that it must hold open for one track: its reader, its unpacked member, its outputs.
NEEDS = {
    "mix song -o out/a.wav": 1,
    "mix song -o out/a.mp3 --stems out/s --export out/a.rpp --save out/a.poise": 1,
    "mix song -o out/a.wav --mode speech --moves out/a.csv": 1,
    "mix song -o out/a.wav --mode ride --stems out/s": 1,
    "mix song -o out/a.wav --stems out/s --report out/a.html": 2,
    "mix song -o out/a.wav --stems out/s --export out/a.dawproject": 2,
    "mix song.zip -o out/a.wav": 2,
    "mix song.zip -o out/a.wav --stems out/s --export out/a.rpp": 3,
    "mix zipped.poise -o out/a.wav": 2,
    "batch song -o out": 1,
    "balance song": 1,
    "match song -o out": 1,
    "measure song.zip": 1,
    "measure song --model gm-partial": 1,
    "listen make song -o out --length 1": 2,
}


@pytest.mark.parametrize("kind", ["wav", "flac", "mp3"])
@pytest.mark.parametrize("command", NEEDS)
def test_work_that_does_not_fit_the_open_files_is_refused_and_other_work_is_done(poise, command, kind):
    tracks = 30
    synths(tracks, kind, 1.5)
    zip_of("song", "song.zip")
    if "zipped.poise" in command:
        poise.json("mix", "song.zip", "--save", "zipped.poise")
    least = tracks * NEEDS[command]
    for limit in range(least, least + 20):
        outcome = with_open_files(poise, limit, *command.split(), "--threads", 8)
        if outcome.returncode == 0:
            break
        advised_limit(outcome)
    assert (outcome.returncode, limit > least) == (0, True)


def test_however_few_files_may_be_open_the_error_has_advice(poise):
    synths(2, "flac")
    Path("song/Synth 0.flac").rename("song/Synth 0")
    zip_of("song", "song.zip")
    for song in ("song", "song.zip"):
        for limit in range(4, 10):
            outcome = with_open_files(poise, limit, "mix", song, "--threads", 1)
            assert outcome.returncode == 1
            assert "ulimit -n" in outcome.stderr
