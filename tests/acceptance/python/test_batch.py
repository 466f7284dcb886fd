import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from sounds import AWKWARD_NAMES, band, lufs, noise, read, write, zip_of

ROOT = Path(__file__).parents[3]


def songs(*names, seconds=1):
    for name in names:
        band(seconds, f"songs/{name}")


def batch(poise, *options, given="songs", status=0, **how):
    outcome = poise.run("batch", given, "-o", "out", *options, **how)
    assert outcome.returncode == status, outcome.stderr
    lines = [json.loads(line) for line in outcome.stdout.splitlines()]
    assert len(lines) == len({line["song"] for line in lines})
    return {line["song"]: line for line in lines}


def statuses(*arguments, **how):
    return {song: line["status"] for song, line in batch(*arguments, **how).items()}


def test_each_song_is_what_poise_mix_makes_and_a_bad_one_stops_nothing(poise):
    songs("a", "bad", "zipped", *AWKWARD_NAMES)
    zip_of("songs/zipped", "songs/zipped.zip")
    shutil.rmtree("songs/zipped")
    poise.json("mix", "songs/a", "--target", "Vox=0", "--save", "songs/saved.poise")
    Path("songs/bad/Vox.wav").write_text("not audio")
    Path("songs/empty").mkdir()
    Path("songs/notes.txt").write_text("not a song")
    options = ("--pan", "auto", "--loudness", -20)

    lines = batch(poise, *options, status=1)
    assert "Vox.wav: it is not audio" in lines["bad"]["error"]
    assert "no audio files" in lines["empty"]["error"]
    mixed = {song for song, line in lines.items() if line["status"] == "mixed"}
    assert mixed == {"a", "zipped", "saved", *AWKWARD_NAMES}
    assert set(os.listdir("out")) == {song + ending for song in mixed for ending in (".wav", ".wav.json")}
    for line in (lines["a"], lines["zipped"], lines["saved"]):
        assert line["result"]["tracks"] == poise.json("mix", line["input"], "-o", "own.wav", *options)["tracks"]
        assert Path(line["output"]).read_bytes() == Path("own.wav").read_bytes()
        assert lufs(read(line["output"])) == pytest.approx(-20, abs=0.1)


def test_a_rerun_does_only_what_is_unfinished_or_has_changed(poise):
    songs("same", "new take", "new track", "mix lost", "mix cut", "record lost", "record cut", "record zeroed")
    first = batch(poise)
    written = Path("out/same.wav").stat().st_mtime_ns
    write("songs/new take/Vox.wav", noise(1, -10, 9))
    write("songs/new track/Keys.wav", noise(1, -10, 9))
    Path("out/mix lost.wav").unlink()
    os.truncate("out/mix cut.wav", 5000)
    Path("out/record lost.wav.json").unlink()
    os.truncate("out/record cut.wav.json", 100)
    Path("out/record zeroed.wav.json").write_bytes(bytes(500))

    second = batch(poise, "--threads", 1)
    assert [song for song, line in second.items() if line["status"] != "mixed"] == ["same"]
    assert second["same"] == first["same"] | {"status": "skipped"}
    assert Path("out/same.wav").stat().st_mtime_ns == written
    assert set(statuses(poise, given=Path("songs").resolve()).values()) == {"skipped"}
    for options in (("--loudness", -20), ("--format", "flac"), ("--model", "rms"), ("--template", "equal")):
        assert set(statuses(poise, *options).values()) == {"mixed"}
    assert set(statuses(poise, "--format", "flac").values()) == {"skipped"}
    shutil.copytree("out", "copy", copy_function=shutil.copy)
    assert poise.run("batch", "songs", "-o", "copy", "--format", "flac").stdout.count('"skipped"') == len(first)


@pytest.mark.parametrize("folder", ["songs", "songs/mixes", "songs/a"])
def test_the_mixes_may_lie_among_the_songs(poise, folder):
    songs("a")
    given = "songs/a" if folder == "songs/a" else "songs"
    runs = [poise.run("batch", given, "-o", folder) for _ in range(2)]
    assert [json.loads(run.stdout)["status"] for run in runs] == ["mixed", "skipped"]


@pytest.mark.parametrize("folder", ["songs/out/wav", "songs/a", "songs/a/mixes"])
def test_mixes_among_the_songs_neither_hide_a_song_nor_become_one(poise, folder):
    songs("a", "b", "p", "q")
    runs = [poise.run("batch", "songs", "-o", folder, "--shard", f"{number}/2") for number in (1, 2)]
    assert sorted(json.loads(line)["song"] for run in runs for line in run.stdout.splitlines()) == list("abpq")
    lines = batch(poise)
    assert {song: len(line["result"]["tracks"]) for song, line in lines.items()} == dict.fromkeys("abpq", 5)


@pytest.mark.parametrize("name", ["a.wav", "a.wav.json"])
def test_a_strangers_file_is_not_overwritten(poise, name):
    songs("a")
    Path("out").mkdir()
    Path("out", name).write_text("mine")
    assert batch(poise, status=1)["a"]["error"].startswith(f"out/{name}: ")
    assert Path("out", name).read_text() == "mine"
    assert os.listdir("out") == [name]


@pytest.mark.parametrize("work", ["tuned", "edited", "namesake"])
@pytest.mark.parametrize("options", [(), ("--loudness", -30)])
def test_other_work_under_a_mixs_name_is_neither_replaced_nor_taken_as_finished(poise, work, options):
    songs("a")
    batch(poise)
    mix = Path("out/a.wav")
    if work == "tuned":
        poise.json("mix", "songs/a", "--target", "Vox=6", "-o", mix)
    elif work == "edited":
        mix.write_bytes(mix.read_bytes()[:-600] + bytes(600))
    else:
        mix.unlink()
        write("others/a/Flute.wav", noise(1, -20, 1))
        batch(poise, given="others")
    kept = mix.read_bytes()
    assert "move or delete it" in batch(poise, *options, status=1)["a"]["error"]
    assert mix.read_bytes() == kept


def test_songs_of_one_name_in_one_folder_are_named_by_kind(poise):
    songs("a")
    zip_of("songs/a", "songs/a.zip")
    poise.json("mix", "songs/a", "--save", "songs/a.poise")
    inputs = {song: line["input"] for song, line in batch(poise, "--rebalance").items()}
    assert inputs == {"a": "songs/a", "a-poise": "songs/a.poise", "a-zip": "songs/a.zip"}


def test_a_folder_that_may_be_misunderstood_gets_a_warning(poise):
    songs("album/one", "album/two", "single")
    write("songs/single/Drums/Snare.wav", noise(1, -20, 1))
    told = poise.run("batch", "songs/album", "songs/single", "-o", "out").stderr
    assert "songs/album: it seems to hold several songs" in told
    assert "songs/single: " not in told
    assert "passed over (5)" in poise.run("batch", "songs/single", "-o", "songs/single").stderr


def test_a_list_from_a_pipe(poise):
    songs("a")
    assert statuses(poise, given="/dev/stdin", input="'songs/a'\n") == {"a": "mixed"}
    assert "16 MB" in poise.run("batch", "-", "-o", "out", input="songs/a\n" * 2_100_000).stderr


def test_keeping_decoded_audio_leaves_open_files_for_the_tracks(poise):
    for seed in range(40):
        write(f"songs/a/Synth {seed}.flac", noise(0.5, -20, seed), subtype="PCM_16")
    limited = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))}
    assert statuses(poise, "--threads", 1, **limited) == {"a": "mixed"}


@pytest.mark.parametrize("numbers", [(1, 2, 3), (0, 1, 2)])
def test_shards_divide_the_songs_evenly_whatever_the_order_of_the_list(poise, numbers):
    names = [f"song {i}" for i in range(7)]
    songs(*names)
    shares = []
    for number in numbers:
        listed = "".join(f"songs/{name}\n" for name in names[number:] + names[:number])
        shares.append(list(batch(poise, "--shard", f"{number}/3", given="-", input=listed)))
    assert sorted(song for share in shares for song in share) == names
    assert sorted(map(len, shares)) == [2, 2, 3]
    assert batch(poise, "--shard", "9/9") == {}


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_a_list_as_people_save_it(poise, encoding, line_end):
    songs("one/stems", "two/Stems", "Café, live", "#1")
    lines = ["# Monday", "one/stems/", "", " songs/two/Stems ", '"Café, live"', "#1", "./one/stems", "gone"]
    Path("songs/list").write_bytes(line_end.join(lines).encode(encoding))
    expected = dict.fromkeys(["one-stems", "two-Stems", "Café, live", "#1"], "mixed") | {"gone": "failed"}
    assert statuses(poise, given="songs/list", status=1) == expected


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        *((("--shard", text), "2: poise: --shard takes I/N") for text in ("3/2", "1/0", "1", "-1/2", "a/b", "1.5/2")),
        (("--model", "ebbu"), '2: poise: there is no model "ebbu"'),
        (("--format", "flac", "--bits", "float"), "2: poise: SONG.flac: FLAC holds"),
        (("--format", "ogg"), '2: poise: there is no format "ogg"'),
        (("--pan", "left"), "2: poise: --pan takes"),
    ],
)
def test_a_mistake_in_the_options_is_told_once(poise, options, expected):
    songs("a", "b")
    assert poise.failure("batch", "songs", "-o", "out", *options).startswith(expected)
    assert not Path("out").exists()


def test_a_song_whose_process_dies_fails_alone(poise):
    songs("a", seconds=60)
    songs("b")
    words = [poise.program, "batch", "songs", "-o", "out", "--threads", "1", "--model", "gm-partial"]
    with subprocess.Popen(words, stdout=subprocess.PIPE) as process:
        while not (children := Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()):
            assert process.poll() is None
            time.sleep(0.001)
        os.kill(int(children[0]), signal.SIGKILL)
        lines = [json.loads(line) for line in process.stdout]
    assert [(line["status"], line["error"]) for line in lines] == [
        ("failed", "its process was stopped (Killed)"),
        ("mixed", None),
    ]
    assert sorted(os.listdir("out")) == ["b.wav", "b.wav.json"]


def test_the_slurm_script_under_the_variables_that_slurm_sets(poise):
    songs("a", "b", "c")
    slurm = {"SLURM_ARRAY_TASK_MIN": "7", "SLURM_ARRAY_TASK_COUNT": "2", "SLURM_CPUS_PER_TASK": "1"}
    slurm["PATH"] = f"{Path(poise.program).parent}:{os.environ['PATH']}"
    words = [ROOT / "docs/example/slurm_batch.sh", "songs", "out", "--format", "flac"]
    tasks = [subprocess.Popen(words, env=os.environ | slurm | {"SLURM_ARRAY_TASK_ID": number}) for number in "78"]
    assert [task.wait() for task in tasks] == [0, 0]
    assert statuses(poise, "--format", "flac") == dict.fromkeys("abc", "skipped")
