import contextlib
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from panels import Server
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[3]


class Poise:
    """Runs the real program in a scratch folder."""

    program = os.environ.get("POISE_PROGRAM", ROOT / "build/bin/poise")

    def __init__(self, folder):
        self.folder = folder

    def run(self, *arguments, **how):
        words = [self.program, *map(str, arguments)]
        return subprocess.run(
            words, cwd=self.folder, capture_output=True, text=True, errors="replace", check=False, **how
        )

    def json(self, *arguments):
        outcome = self.run(*arguments, "--json")
        assert outcome.returncode == 0, outcome.stderr
        return json.loads(outcome.stdout)

    def mix(self, *options, song="song"):
        """Writes mix.wav. The result also has the tracks by name, and the warnings as one text."""
        result = self.json("mix", song, "-o", "mix.wav", "--bits", "float", *options)
        result["named"] = {track["name"]: track for track in result["tracks"]}
        result["said"] = "\n".join(result["warnings"])
        return result

    def failure(self, *arguments, **how):
        """The exit status and the message together, as "1: poise: ..."."""
        outcome = self.run(*arguments, **how)
        assert outcome.stdout == ""
        return f"{outcome.returncode}: {outcome.stderr}"


@pytest.fixture
def poise(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Poise(tmp_path)


@pytest.fixture
def shared():
    folder = Path(os.environ.get("POISE_SHARED_DIR", ROOT.parent / "shared"))
    if not (folder / "corpus").exists():
        pytest.skip(f"there is no reference material at {folder}")
    return folder


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--mute-audio"])


@pytest.fixture
def server(poise):
    served = Server(poise)
    yield served
    served.kill()


@contextlib.contextmanager
def jack_server(poise, *options):
    """A JACK server of the test's own, with no sound card."""
    if not Path(poise.program).with_name("poise-live").exists():
        pytest.skip("poise-live is not built")
    name = f"poise-files-{os.getpid()}"
    words = ["jackd", "-n", name, "-r", *options, "-d", "dummy", "-p", "1024", "-C", "16", "-P", "8"]
    with pytest.MonkeyPatch.context() as patch:
        for key, value in {"DEFAULT_SERVER": name, "NO_START_SERVER": "1", "NO_AUDIO_RESERVATION": "1"}.items():
            patch.setenv(f"JACK_{key}", value)
        with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
            try:
                deadline = time.monotonic() + 60
                while "JACK:system" not in poise.run("live", "--list-devices").stdout:
                    assert time.monotonic() < deadline
                yield
            finally:
                server.terminate()


@pytest.fixture
def jack(poise):
    """It is synchronous, so that a busy machine loses no audio."""
    with jack_server(poise, "-S"):
        yield
