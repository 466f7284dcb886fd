"""A full disk, Ctrl-C or a kill leaves each output as it was, or whole."""

import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from sounds import band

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
    """A batch's record holds the time of its mix."""
    return re.sub(rb'"time_ms":\d+', b'"time_ms":0', data)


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
