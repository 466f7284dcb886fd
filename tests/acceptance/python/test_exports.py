import csv
import io
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
import soundfile
from daw import read_dawproject, read_reaper, validate_dawproject
from lxml import etree
from sounds import (
    AWKWARD_NAMES,
    RATE,
    band,
    ffmpeg,
    lufs,
    noise,
    null_db,
    read,
    recording,
    side_by_side,
    sine,
    stem_file,
    write,
    zip_of,
)

BOTH = ("--export", "out/mix.rpp", "--export", "out/mix.dawproject")


def projects():
    """Both, once they are seen to play the mix with every fader in reach."""
    mix, rate = soundfile.read("mix.wav")
    masters = read_reaper("out/mix.rpp"), read_dawproject("out/mix.dawproject")
    for master, top_db in zip(masters, (12, 6.03), strict=True):
        assert null_db(mix, master.play(len(mix), rate)) < -60
        flat = master.without_folders().play(len(mix), rate)
        assert null_db(mix, flat * np.sum(mix * flat) / np.sum(flat**2)) < -60  # Folders hold none of the balance.
        for strip in master.walk():
            assert strip.fader <= 10 ** (top_db / 20)
            assert all(0 <= gain <= 2 for _, gain in strip.points)
    assert null_db(mix, masters[1].play(len(mix), rate, mono_gain=0.5**0.5)) < -60  # This is Cubase's pan law.
    return masters


def test_a_project_plays_the_original_files_in_group_folders(poise):
    band()
    write("song/Piano.flac", side_by_side(noise(2, -20, 7), noise(2, -26, 8)), subtype="PCM_24")
    write("song/Click.wav", sine(3, -20))
    poise.mix(*BOTH, "--pan", "auto")
    for master in projects():
        folders = {folder.name: [track.name for track in folder.children] for folder in master.children}
        assert folders == {
            "Lead vocal": ["Vox"],
            "Drums": ["Kick"],
            "Bass": ["Bass"],
            "Guitars": ["Gtr 1", "Gtr 2"],
            "Keys": ["Piano"],
        }
        assert master.find("Piano").clips[0][2] == Path("song/Piano.flac").read_bytes()
        assert master.find("Gtr 1").pan * master.find("Gtr 2").pan < 0
    assert '"../song/Kick.wav"' in Path("out/mix.rpp").read_text()
    assert sorted(path.name for path in Path("out").iterdir()) == ["mix.dawproject", "mix.rpp"]


def test_a_dawproject_is_written_as_importers_need_it(poise):
    band(1)
    write("song/Snare.wav", noise(1, -20, 9), subtype="PCM_24")
    poise.mix(*BOTH)
    master = projects()[1]
    for name in ("Kick", "Snare"):
        assert np.array_equal(read(io.BytesIO(master.find(name).clips[0][2])), read(f"song/{name}.wav").repeat(2, 1))
    with zipfile.ZipFile("out/mix.dawproject") as archive:
        project = etree.fromstring(archive.read("project.xml"))
    assert project.xpath("//Track[Track]/Channel[@destination]/@role") == ["master"] * 4
    assert project.find("Transport/Tempo").get("value") == "60"  # Times are then the same in beats and in seconds.
    without_ids = {"Project", "Application", "Transport", "Structure", "Clip", "File"}
    assert {element.tag for element in project.xpath("//*[not(@id)]")} == without_ids


def test_a_project_plays_inverted_and_delayed_tracks(poise):
    band()
    write("song/Bass Amp.wav", -np.roll(read("song/Bass.wav"), 211))
    poise.mix(*BOTH, "--align", "--invert", "Kick", "--delay", "Gtr 1=-3.21", "--delay", "Vox=40.01")
    projects()


@pytest.mark.parametrize("options", [(), ("--mode", "ride"), ("--amount", "0")])
def test_gain_beyond_a_faders_reach_still_plays(poise, options):
    for seed, (name, db) in enumerate({"Kick": -50, "Snare": -66, "Bass": -60, "Vox": -45}.items()):
        write(f"song/{name}.wav", noise(3, db, seed) * (1.1 + sine(3, 0, 1)))
    poise.mix(*BOTH, *options)
    for master in projects():
        groups = [strip for strip in master.walk() if strip.children and strip.name not in ("Master", "Mix gain")]
        assert [group.fader for group in groups] == [1, 1, 1]
        assert master.fader > 1.99
    assert sum(len(strip.clips) for strip in master.find("Mix gain").walk()) == 4


def test_every_kind_of_source_plays(poise):
    write("song/Room.L.wav", noise(3, -20, 1))
    write("song/Room.R.wav", noise(3, -23, 2))
    write("song/Gtr.wav", side_by_side(*[noise(3, -25, 3)] * 2))
    write("song/Organ.wav", sine(3, -20, 440, 44100) * np.hanning(132300), 44100)
    write("song/Pad.wav", side_by_side(*[noise(2, -25, 10 + i) for i in range(6)]))
    write("song/Flute.caf", noise(3, -25, 4))
    write("song/Cello.mp3", noise(3, -25, 5), subtype="PCM_16", container="FLAC")
    spiked = noise(3, -25, 6)
    spiked[[100, 5000]] = np.nan, 17783
    write("song/Violin.wav", spiked)
    recording(
        "song/take.wav", side_by_side(*[noise(2, -25, 20 + i) for i in range(3)]), ["Vox", "OH L", "OH R"], stamp=7
    )
    recording("song/Bass.wav", noise(1, -25, 7), stamp=8.2345)
    stem_file(
        "song/beat.stem.mp4",
        [side_by_side(noise(2, -25, i), noise(2, -25, i + 1)) for i in (30, 40)],
        ["Beat", "Synth"],
    )
    assert len(poise.mix(*BOTH, "--timestamps", "--pan", "auto")["tracks"]) == 12
    projects()
    first = Path("out/mix.dawproject").read_bytes()
    poise.mix(*BOTH, "--timestamps", "--pan", "auto", "--threads", "1")
    assert Path("out/mix.dawproject").read_bytes() == first


def panel():
    voices = []
    for i, voice in enumerate(("en-gb", "en-us+f3", "de")):
        subprocess.run(
            ["espeak-ng", "-v", voice, "-w", "voice.wav", "Good evening, and thank you for coming."], check=True
        )
        speech = np.frombuffer(ffmpeg("-i", "voice.wav", "-ar", RATE, "-f", "f32le", "-"), np.float32)[: 3 * RATE]
        voices.append(np.pad(speech, (3 * i * RATE, (9 - 3 * i) * RATE - len(speech))) * 0.5**i)
    for i, voice in enumerate(voices):
        write(f"song/Mic {i}.wav", voice + 0.1 * np.roll(sum(voices) - voice, 200) + noise(9, -66, i))


def drifting_band():
    band(20)
    vox = noise(20, -36, 9) * np.repeat([1, 2.5], 10 * RATE)
    vox[15 * RATE : 15 * RATE + 2000] = sine(2000 / RATE, -3, 200)
    write("song/Vox.wav", vox)


@pytest.mark.parametrize(
    ("song", "options"),
    [
        (drifting_band, ("--mode", "ride", "--pan", "auto")),
        (drifting_band, ("--mode", "ride", "--look-ahead")),
        (drifting_band, ("--preset", "thesis")),
        (panel, ("--mode", "speech")),
    ],
)
def test_automation_plays_the_moves(poise, song, options):
    song()
    poise.mix(*BOTH, *options)
    for master in projects():
        assert any(len(strip.points) > 10 for strip in master.walk())


def test_automation_is_thinned_to_within_a_tenth_of_a_decibel(poise):
    drifting_band()
    poise.mix(*BOTH, "--mode", "ride", "--moves", "moves.csv")
    moves = np.genfromtxt("moves.csv", delimiter=",", names=True)[:-1]
    for master in projects():
        points = master.find("Vox").points
        assert len(points) < len(moves) / 5
        errors_db = 20 * np.log10(master.find("Vox").gain_at(moves["time_s"] - 1 / RATE)) - moves["Vox"]
        assert np.ptp(moves["Vox"]) > 5
        assert np.abs(errors_db - np.median(errors_db)).max() < 0.1  # The median is what the master adds.


def test_names_stay_text(poise):
    for seed, name in enumerate([*AWKWARD_NAMES, "two\nlines\x1b"]):
        write(f"song/{name}.wav", noise(2, -20, seed))
    poise.mix(*BOTH, "--export", "out/mix.csv", "--export", "out/mix.lof")
    reaper, dawproject = ({strip.name for strip in master.walk() if strip.clips} for master in projects())
    assert dawproject == {*AWKWARD_NAMES, "two lines "}
    assert reaper == dawproject - {"a\"b'c`d"} | {"a\"b'c'd"}
    with open("out/mix.csv", encoding="utf-8-sig", newline="") as file:
        assert {row["name"] for row in csv.DictReader(file)} == dawproject - {"=SUM(A1)"} | {"'=SUM(A1)"}
    listed = [re.fullmatch(r'file "([^"]+)"', line)[1] for line in Path("out/mix.lof").read_text().splitlines()]
    assert null_db(read("mix.wav"), sum(read(f"out/{file}") for file in listed)) < -100


def test_the_fader_sheet_and_the_audacity_list_give_the_mix(poise):
    band()
    poise.mix("--export", "mix.csv", "--export", "stems/mix.lof", "--stems", "stems", "--pan", "auto")
    played = 0
    with open("mix.csv", newline="") as file:
        for row in csv.DictReader(file):
            angle = (float(row["pan"]) + 1) * np.pi / 4
            gain = 10 ** ((float(row["gain_db"]) + float(row["master_gain_db"])) / 20)
            played += read(row["file"]) * gain * [np.cos(angle), np.sin(angle)]
    assert null_db(read("mix.wav"), played) < -100
    assert Path("stems/mix.lof").read_text().splitlines()[:2] == ['file "Bass.wav"', 'file "Gtr 1.wav"']


@pytest.mark.parametrize("options", [(), ("--stems", "work/stems/a")])
def test_an_audacity_list_can_be_moved_with_its_stems(poise, options):
    band(1)
    poise.mix("--export", "work/lists/mix.lof", *options)
    shutil.move("work", "moved")
    listed = re.findall(r'file "(.+)"', Path("moved/lists/mix.lof").read_text())
    assert null_db(read("mix.wav"), sum(read(Path("moved/lists", file)) for file in listed)) < -100


@pytest.mark.parametrize(("name", "codec"), [("mix.mp3", "mp3"), ("mix.OPUS", "opus")])
@pytest.mark.parametrize("rate", [8000, 44100, 96000])
def test_lossy_output(poise, name, codec, rate):
    write("song/Vox.wav", sine(3, -30, 440, rate) * np.hanning(3 * rate), rate)
    result = poise.json("mix", "song", "-o", f"song/{name}")
    probe = [
        "ffprobe",
        "-v",
        "error",
        "-show_entries",
        "stream=codec_name,sample_rate",
        "-of",
        "csv=p=0",
        f"song/{name}",
    ]
    assert subprocess.check_output(probe, text=True).split()[0] == f"{codec},{result['mix']['sample_rate']}"
    heard = np.frombuffer(ffmpeg("-i", f"song/{name}", "-ar", RATE, "-f", "f32le", "-"), np.float32).reshape(-1, 2)
    assert len(heard) == pytest.approx(3 * RATE, abs=2)
    assert lufs(heard) == pytest.approx(-16, abs=0.3)
    assert list(poise.mix()["named"]) == ["Vox"]


def test_nothing_is_overwritten_or_left_half_done(poise):
    band()
    zip_of("song", "song.zip")
    poise.json("mix", "song", "-o", "first.flac", "--export", "song.dawproject")
    assert "one of the inputs" in poise.failure("mix", "song.dawproject", "--export", "song.dawproject")
    assert "2: poise: mix.als: end an export's name" in poise.failure("mix", "song", "--export", "mix.als")
    assert "two outputs" in poise.failure("mix", "song", "--export", "a.csv", "--export", "./a.csv")
    mine = write("out/mix-audio/Vox.wav", sine(1, -20)).read_bytes()
    assert "Vox.wav: a file that Poise did not write" in poise.failure("mix", "song.zip", *BOTH)
    assert [path.read_bytes() for path in Path("out").rglob("*.*")] == [mine]
    assert not list(Path().glob("*.wav"))


@pytest.mark.parametrize("mode", ["static", "ride"])
def test_a_corpus_song_goes_from_a_zip_to_a_mix_two_projects_and_a_report(poise, shared, mode):
    zip_of(shared / "corpus/multitracks/AudioMixerJs", "song.zip")
    for _ in range(2):  # The second time, it finds its own files there.
        result = poise.mix(*BOTH, "--report", "out/mix.html", "--pan", "auto", "--mode", mode, song="song.zip")
    assert len(result["tracks"]) == 6
    projects()
    validate_dawproject("out/mix.dawproject", shared / "schemas/dawproject")
    assert "07_ElecGtrMic1" in Path("out/mix.html").read_text()
