"""Drives the real window, under Xvfb, with the keyboard and the mouse."""

import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest
from panels import manifest
from phones import Phone
from sounds import band


def eventually(done, seconds=60):
    deadline = time.monotonic() + seconds
    while not done():
        assert time.monotonic() < deadline
        time.sleep(0.1)


class Window:
    def __init__(self, poise, display):
        self.program = Path(poise.program).with_name("poise-app")
        state = {"DISPLAY": display, "XDG_STATE_HOME": str(poise.folder / "state"), "JACK_NO_START_SERVER": "1"}
        self.environment = os.environ | state
        self.process = None

    def start(self, *arguments):
        # With no other programs in reach, it uses its own file dialogue.
        self.process = subprocess.Popen([self.program, *arguments], env=self.environment | {"PATH": "/nowhere"})

    def do(self, *words):
        words = ["xdotool", *map(str, words)]
        return subprocess.run(words, env=self.environment, capture_output=True, text=True, check=False).stdout

    def press(self, *keys):
        for key in keys:
            self.do("key", key, "sleep", 0.4)

    def click(self, x, y, holding=None):
        down, up = (("keydown", holding), ("keyup", holding)) if holding else ((), ())
        self.do("mousemove", x, y, *down, "click", 1, "sleep", 0.2, *up, "sleep", 0.4)

    def type(self, text):
        self.do("type", "--delay", 30, text)
        self.press("Return")

    def scanned_code(self):
        """What the QR code on the screen says, or nothing."""
        screen = ["-f", "x11grab", "-i", self.environment["DISPLAY"], "-frames:v", "1"]
        subprocess.run(["ffmpeg", "-v", "error", "-nostdin", "-y", *screen, "screen.png"], check=True)
        words = ["zbarimg", "-q", "--raw", "screen.png"]
        return subprocess.run(words, capture_output=True, text=True, check=False).stdout.strip()

    def wait_for(self, title):
        eventually(lambda: self.do("search", "--onlyvisible", "--name", f"^{title}$"))
        time.sleep(1)


@pytest.fixture
def window(poise):
    reader, writer = os.pipe()
    # Without -r, a key whose release is held up on a busy machine would repeat.
    words = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset", "-r"]
    with subprocess.Popen(words, pass_fds=[writer]) as server, open(reader) as told:
        os.close(writer)
        opened = Window(poise, ":" + told.readline().strip())
        yield opened
        opened.process.kill()
        opened.process.wait()
        server.terminate()


def saved_track(path, name):
    return next(track for track in json.loads(Path(path).read_text())["tracks"] if track["name"] == name)


def test_open_change_undo_export_and_compare_with_the_command_line(poise, shared, window):
    shutil.copytree(shared / "corpus/multitracks/AudioMixerJs", "song", copy_function=shutil.copyfile)
    os.chmod("song", 0o755)
    kick_lu = poise.mix("--finish")["named"]["01_Kick"]["target_lu"]
    window.start("song")
    window.wait_for("song - Poise")

    window.press("plus", "plus")  # The first strip is the kick's.
    window.wait_for(r"song \(edited\) - Poise")
    window.do("mousemove", 490, 226, "mousedown", 1, "sleep", 0.2, "mousemove", 460, 226, "sleep", 0.2, "mouseup", 1)
    window.press("ctrl+s")
    eventually(lambda: window.press("Return") or Path("song/song.poise").exists())  # Once the dialogue is ready.
    window.wait_for("song - Poise")
    assert saved_track("song/song.poise", "02_Snare")["target_lu"] is not None

    window.press("ctrl+z", "ctrl+e", "Return")
    eventually(Path("song/song-mix.wav").exists)
    window.press("ctrl+q")
    eventually(lambda: window.press("Return") or window.process.poll() is not None)  # It asks whether to save.
    assert window.process.returncode == 0
    assert saved_track("song/song.poise", "02_Snare")["target_lu"] is None
    target_lu = saved_track("song/song.poise", "01_Kick")["target_lu"]
    assert target_lu == pytest.approx(kick_lu + 1, abs=0.011)

    for arguments in (["song/song.poise"], ["song", "--finish", "--target", f"01_Kick={target_lu}"]):
        poise.json("mix", *arguments, "-o", "cli.wav")
        assert Path("cli.wav").read_bytes() == Path("song/song-mix.wav").read_bytes()


def test_a_group_is_nudged_and_several_tracks_are_edited_with_the_mouse(poise, shared, window):
    shutil.copytree(shared / "corpus/multitracks/AudioMixerJs", "song", copy_function=shutil.copyfile)
    before = poise.mix("--save", "a.poise")["named"]
    window.start("a.poise")
    window.wait_for("a - Poise")

    window.click(775, 164)  # The number beside the drums' fader.
    window.press("2", "comma", "5", "Return")
    window.click(80, 226)  # The snare, the overhead and the bass.
    window.click(80, 318, holding="shift")
    window.click(80, 258, holding="ctrl")
    window.press("m", "p", "l", "3", "0")
    window.click(80, 378)  # This ends the typing, and selects a guitar.
    window.press("ctrl+s", "ctrl+q")
    assert window.process.wait(30) == 0

    for name, track in before.items():
        saved = saved_track("a.poise", name)
        nudge_db = 2.5 if name in ("01_Kick", "02_Snare", "03_Overhead") else 0
        assert saved["gain_db"] == pytest.approx(track["gain_db"] + nudge_db)
        selected = name in ("02_Snare", "04_BassDI")
        assert (saved.get("muted", False), saved["pan"]) == ((True, -0.3) if selected else (False, 0))


def test_the_open_session_becomes_a_listening_test(poise, window):
    band()
    window.start("song")
    window.wait_for("song - Poise")
    window.press("d", "m", "ctrl+t", "Return")  # The first strip is the vocal's.
    eventually(Path("song/song-test/manifest.json").exists)
    stimuli = {stimulus["name"]: stimulus for stimulus in manifest("song/song-test")["trials"][0]["stimuli"]}
    assert list(stimuli) == ["rms", "ebu", "gm", "input", "anchor", "session"]
    assert [track["name"] for track in stimuli["session"]["settings"]["tracks"] if track["muted"]] == ["Vox"]
    assert saved_track("song/song-test/song.poise", "Vox")["delimit"] is True
    assert len(poise.mix()["tracks"]) == 5  # The stimuli are not taken for tracks.


def test_work_is_offered_again_after_a_kill(poise, window):
    band()
    poise.mix("--save", "a.poise")
    window.start("a.poise")
    window.wait_for("a - Poise")
    window.press("m")
    eventually(lambda: list(Path("state").rglob("*.poise")))
    window.process.kill()
    window.process.wait()

    window.start()
    window.wait_for("Poise")
    window.press("Return")
    window.wait_for(r"a \(edited\) - Poise")
    window.press("ctrl+s", "ctrl+q")
    assert window.process.wait(30) == 0
    assert saved_track("a.poise", "Vox")["muted"]
    assert not list(Path("state").rglob("*.poise"))


@pytest.mark.skipif(not shutil.which("zbarimg"), reason="zbarimg is not installed")
def test_a_phone_scans_the_window_and_works_its_show(poise, jack, browser, window):
    poise.json("live", "--names", "Bass,Vox", "--osc", "off", "--seconds", "0.1", "--save", "gig.poise")
    window.start("gig.poise")
    window.wait_for("gig - Poise")

    window.click(1210, 108)  # Phones: any free port, on this computer.
    window.click(840, 194)
    window.type("0")
    window.click(900, 158)
    window.press("Down", "Return")
    eventually(window.scanned_code)
    with Phone(browser, window.scanned_code()) as phone:
        phone.tap("Mute Vox")
        window.wait_for(r"gig \(edited\) - Poise")
        window.click(420, 72)  # A change of inputs makes a new server, which the phone finds by itself.
        window.type("1-3")
        phone.tap("Mute In 3")

        window.click(385, 108)  # The limits of the first channel, and the number beside its boost.
        window.click(1235, 194)
        window.type("1.5")
        window.click(940, 108)  # Record.
        window.click(900, 158)
        window.type(Path("takes").absolute())
        window.click(1208, 72)  # Start audio.
        phone.wait_for_state("Sound check")
        window.click(870, 194)
        eventually(Path("takes/take-001/main-mix.wav").exists)

        window.press("ctrl+o", "space")  # The show goes on behind a question.
        phone.wait_for_state("Frozen")
        phone.open_view("Show")
        phone.tap("Save")
        window.wait_for("gig - Poise")
    window.press("Escape", "ctrl+q", "Return")
    assert window.process.wait(30) == 0
    assert saved_track("gig.poise", "Vox")["state"] == "muted"
    assert saved_track("gig.poise", "Bass")["max_boost_db"] == 1.5
