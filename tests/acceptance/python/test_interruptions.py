"""A full disk, Ctrl-C or a kill leaves each output as it was, or whole, and the outputs of one run stay together."""

import fcntl
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from sounds import band, noise, write

EXPORTS = "--export out/a.rpp --export out/a.dawproject --export out/a.csv --report out/a.html --save out/a.poise"
COMMANDS = [
    f"mix song -o out/a.wav --stems out/stems {EXPORTS}",
    "mix song -o out/a.mp3 --mode ride --moves out/moves.csv",
    "mix song -o out/a.flac",
    "batch song -o out",
    "balance song --save-template out/a.json",
    "measure song/Vox.wav --series out/series.csv --csv out/a.csv",
    "match song -o out",
    "delimit song/Vox.wav -o out/a.wav",
    "listen make song -o out --length 1",
]


def timeless(data):
    """A batch's record holds the time of its mix, and describes the one before."""
    return re.sub(rb',"replaces":{.*?}', b"", re.sub(rb'"time_ms":\d+', b'"time_ms":0', data))


def outputs():
    return {path: timeless(path.read_bytes()) for path in Path("out").rglob("*") if path.is_file()}


def restore(files):
    for path in outputs().keys() - files.keys():
        path.unlink()
    for path, data in files.items():
        path.write_bytes(data)


@pytest.fixture(params=COMMANDS, ids=lambda text: "-".join(text.split()[:4]))
def job(poise, request):
    """The command, its outputs for an earlier take and for the present one, and how long it takes."""
    words = request.param.split()
    band(2)
    assert poise.run(*words).returncode == 0
    earlier = outputs()
    band(3)
    start = time.monotonic()
    assert poise.run(*words).returncode == 0
    seconds, later = time.monotonic() - start, outputs()
    assert later != earlier
    restore(earlier)
    return words, earlier, later, seconds


def test_a_full_disk(poise, job):
    words, earlier, later, _ = job
    largest = max(map(len, later.values()))
    for room in (0, 100, largest // 2, largest - 1):
        outcome = poise.run(*words, preexec_fn=lambda n=room: resource.setrlimit(resource.RLIMIT_FSIZE, (n, n)))
        assert outcome.returncode == 1
        assert "File too large" in outcome.stderr
        assert outputs() == earlier


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_signal(poise, job, how):
    words, earlier, later, seconds = job
    stopped = 0
    for share in (0.1, 0.5, 0.7, 0.8, 0.9):
        with subprocess.Popen(
            [poise.program, *words],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            time.sleep(share * seconds if stopped else 0)
            process.send_signal(how)
            process.communicate()
        stopped += process.returncode == -how
        now = {path: data for path, data in outputs().items() if not path.name.startswith(".poise-")}
        assert now.keys() >= earlier.keys() & later.keys()
        assert all(data in (earlier.get(path), later.get(path)) for path, data in now.items())
        restore(earlier)
    assert stopped


FAILURE = 0


@pytest.fixture(scope="session")
def at_rename(tmp_path_factory):
    """Gives the environment in which a signal, or a failure, comes just before the rename of that number."""
    library = tmp_path_factory.mktemp("interrupter") / "interrupter.so"
    subprocess.run(["gcc", "-shared", "-fPIC", "-o", library, Path(__file__).with_name("interrupter.c")], check=True)
    sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    preloaded = {"LD_PRELOAD": str(library), "CALLS": "calls.txt", "ASAN_OPTIONS": sanitizer}
    return lambda number, how: os.environ | preloaded | {"INTERRUPT": f"{number} {int(how)}"}


def with_default_signals():
    for how in (signal.SIGINT, signal.SIGHUP):
        signal.signal(how, signal.SIG_DFL)


def test_all_slow_work_comes_first_and_then_all_outputs_appear_or_none(poise, job, at_rename):
    words, earlier, later, _ = job
    assert poise.run(*words, env=at_rename(0, FAILURE)).returncode == 0
    calls = Path("calls.txt").read_text().split()
    count = calls.count("rename")
    assert calls == ["fsync"] * count + ["linkat"] * count + ["rename"] * count

    for number, how in ((1, signal.SIGHUP), (count // 2 + 1, signal.SIGINT), (count, signal.SIGTERM)):
        restore(earlier)
        assert poise.run(*words, env=at_rename(number, how), preexec_fn=with_default_signals).returncode == -how
        assert outputs() == later

    restore(earlier)
    failed = poise.run(*words, env=at_rename(count, FAILURE))
    assert failed.returncode == 1
    assert "Input/output error" in failed.stderr
    assert outputs() == earlier


def test_a_failure_takes_back_outputs_that_had_no_earlier_file(poise, at_rename):
    band(1)
    assert poise.run("mix", "song", "-o", "out/a.wav", "--stems", "out/s", env=at_rename(4, FAILURE)).returncode == 1
    assert outputs() == {}


def test_a_signal_that_is_ignored_stays_ignored(poise, at_rename):
    band(1)
    nohup = {"env": at_rename(1, signal.SIGHUP), "preexec_fn": lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN)}
    assert poise.run("mix", "song", "-o", "out/a.wav", **nohup).returncode == 0


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("mix song -o out/a/mix.wav --stems out/b", "mix other -o out/a/mix.wav --stems out/b"),
        (
            "mix song -o out/a/x.wav --export out/b/x.csv --export out/c/x.csv",
            "mix other -o out/a/x.wav --export out/c/x.csv --export out/b/x.csv",
        ),
        ("listen make song -o out --length 1", "listen make other -o out --length 1"),
    ],
)
def test_a_second_run_waits_for_one_that_is_between_two_renames(poise, at_rename, one, other):
    band(2)
    band(3, "other")
    write("other/Vox.wav", noise(3, -10, 9))
    start = time.monotonic()
    assert poise.run(*other.split()).returncode == 0
    seconds, expected = time.monotonic() - start, outputs()
    shutil.rmtree("out")

    with subprocess.Popen([poise.program, *one.split()], env=at_rename(2, signal.SIGSTOP)) as first:
        assert os.WIFSTOPPED(os.waitpid(first.pid, os.WUNTRACED)[1])
        with subprocess.Popen([poise.program, *other.split()]) as second:
            time.sleep(2 * seconds + 0.2)  # It would have ended by now, if it did not wait.
            first.send_signal(signal.SIGCONT)
            assert (first.wait(60), second.wait(60)) == (0, 0)
    assert outputs() == expected


def test_a_lock_on_the_folder_does_not_hold_up_an_output(poise):
    band(1)
    Path("out").mkdir()
    folder = os.open("out", os.O_RDONLY)
    fcntl.flock(folder, fcntl.LOCK_EX)  # As the server of a listening test does.
    assert poise.run("mix", "song", "-o", "out/a.wav", timeout=60).returncode == 0
    os.close(folder)


@pytest.mark.parametrize("kills", [(1,), (2,), (2, 2), (2, 1)])
@pytest.mark.parametrize("first_time", [True, False])
def test_a_killed_batch_still_knows_its_mix(poise, at_rename, kills, first_time):
    band(1)
    words = ("batch", "song", "-o", "out", "--loudness")
    if not first_time:
        assert poise.run(*words, -20).returncode == 0
    for step, number in enumerate(kills):
        assert poise.run(*words, -21 - step, env=at_rename(number, signal.SIGKILL)).returncode == -signal.SIGKILL
    for status in ("mixed", "skipped"):
        line = json.loads(poise.run(*words, -30).stdout)
        assert line["status"] == status
        assert line["result"]["mix"]["integrated_lufs"] == pytest.approx(-30, abs=0.1)
    assert sorted(os.listdir("out")) == ["song.wav", "song.wav.json"]


def test_a_batch_that_was_forced_and_killed_has_no_claim_on_the_file_that_it_left(poise, at_rename):
    band(1)
    poise.json("mix", "song", "--target", "Vox=6", "-o", "out/song.wav")
    tuned = Path("out/song.wav").read_bytes()
    assert poise.run("batch", "song", "-o", "out", "--force", env=at_rename(2, signal.SIGKILL)).returncode < 0
    assert "move or delete it" in poise.run("batch", "song", "-o", "out").stderr
    assert Path("out/song.wav").read_bytes() == tuned


@pytest.mark.parametrize("earlier_song", [None, "other"])
def test_a_killed_listen_make_is_finished_by_the_same_command(poise, at_rename, earlier_song):
    band(2)
    band(2, "other")
    words = ("-o", "out", "--length", 1)
    assert poise.run("listen", "make", "song", *words, env=at_rename(0, FAILURE)).returncode == 0
    count, expected = Path("calls.txt").read_text().count("rename"), outputs()
    for number in (1, 2, count - 1, count):
        shutil.rmtree("out")
        if earlier_song:
            assert poise.run("listen", "make", earlier_song, *words).returncode == 0
        assert poise.run("listen", "make", "song", *words, env=at_rename(number, signal.SIGKILL)).returncode < 0
        assert poise.run("listen", "make", "song", *words).returncode == 0
        assert outputs() == expected


def test_a_configuration_that_was_edited_is_kept_where_there_is_no_test(poise):
    band(2)
    words = ("listen", "make", "song", "-o", "out", "--length", 1)
    assert poise.run(*words).returncode == 0
    Path("out/manifest.json").unlink()
    configuration = Path("out/webmushra.yaml")
    configuration.write_text(configuration.read_text().replace("Thank you", "Thanks"))
    assert "webmushra.yaml: it is there already" in poise.failure(*words)
