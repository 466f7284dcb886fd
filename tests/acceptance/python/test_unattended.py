"""A show that nobody attends: it is killed, loses its terminal, and runs as a service."""

import contextlib
import fcntl
import json
import os
import re
import shlex
import shutil
import signal
import socket
import struct
import subprocess
import sys
import termios
import time
import urllib.request
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, Poise, jack_server
from osc import free_port, osc_message, osc_value
from sounds import noise, read, side_by_side, write

UNIT = ROOT / "app/packaging/poise@.service"
FIRST_COMMAND = ("--names", "Vox,Bass", "--target", "Bass=-2", "--sound-check", "--save", "gig.poise")
# Makes standard input the controlling terminal of a new session, as a terminal window does.
AT_A_TERMINAL = (
    "import fcntl, os, sys, termios; fcntl.ioctl(0, termios.TIOCSCTTY, 0); os.execv(sys.argv[1], sys.argv[1:])"
)


def until(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


class Show:
    """`poise live`, worked over OSC."""

    def __init__(self, words, log, **how):
        self.port, self.log = free_port(socket.SOCK_DGRAM), log
        with open(log, "w") as file:
            how = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": file} | how
            self.process = subprocess.Popen([*map(str, words), "--osc", str(self.port)], **how)
        until(lambda: self.try_to_ask("freeze") is not None)

    def try_to_ask(self, address):
        assert self.process.poll() is None, self.said()
        with socket.socket(type=socket.SOCK_DGRAM) as client, contextlib.suppress(TimeoutError):
            client.settimeout(0.2)
            client.sendto(osc_message(f"/poise/{address}"), ("127.0.0.1", self.port))
            return [osc_value(client.recv(1024), f"/poise/{address}")]
        return None

    def __getitem__(self, address):
        return until(lambda: self.try_to_ask(address))[0]

    def __setitem__(self, address, value):
        with socket.socket(type=socket.SOCK_DGRAM) as client:
            client.sendto(osc_message(f"/poise/{address}", value), ("127.0.0.1", self.port))
        self["freeze"]  # Messages are taken in order.

    def said(self):
        return Path(self.log).read_text()

    def says(self, pattern):
        return until(lambda: re.search(pattern, self.said()))

    def stop(self, how=signal.SIGINT):
        self.process.send_signal(how)
        return self.process.wait(60)

    def crash(self):
        """Once the freeze, and with it all earlier changes, has reached the disk."""
        self["freeze"] = 1
        until(lambda: Path("gig.poise.recovery").exists() and recovery()["progress"]["frozen"])
        self.stop(signal.SIGKILL)


@pytest.fixture(scope="module")
def jack(tmp_path_factory):
    """It runs in JACK's usual mode, as a synchronous server stalls for ten seconds when a client is killed."""
    with jack_server(Poise(tmp_path_factory.mktemp("jack"))):
        yield


@pytest.fixture
def start(poise, jack):
    shows = []

    def started(*options, program=(poise.program, "live"), **how):
        shows.append(Show([*program, *options], f"show-{len(shows)}.log", **how))
        return shows[-1]

    yield started
    for show in shows:
        show.process.kill()
        show.process.wait()


def recovery():
    return json.loads(Path("gig.poise.recovery").read_text())


def saved_track(name):
    return next(track for track in json.loads(Path("gig.poise").read_text())["tracks"] if track["name"] == name)


def crash_after_the_check(start, *options):
    show = start(*FIRST_COMMAND, *options)
    show["soundcheck"] = 0
    show["ch/2/target"] = -5
    show.says("saved the session")
    until(lambda: saved_track("Bass")["target_lu"] == -5)
    show.crash()
    return show


@pytest.fixture
def session(poise, jack):
    poise.json("live", "--names", "Vox,Bass", "--save", "gig.poise", "--seconds", 0.1, "--osc", "off")
    assert not Path("gig.poise.recovery").exists()
    return Path("gig.poise")


@contextlib.contextmanager
def playing(*levels_db):
    if not shutil.which("ecasound"):
        pytest.skip("ecasound is not installed")
    write("in.wav", side_by_side(*(noise(2, db, seed) for seed, db in enumerate(levels_db))))
    words = f"ecasound -q -f:f32_le,{len(levels_db)},48000 -G:jack,player,notransport -i audioloop,in.wav -o jack,poise"
    with subprocess.Popen(words.split(), stdin=subprocess.DEVNULL) as player:
        try:
            yield
        finally:
            player.terminate()


def test_the_same_command_comes_back_as_the_show_was(start):
    command = (*FIRST_COMMAND, "--record", "takes", "--web", free_port(socket.SOCK_STREAM))
    show = start(*command)
    with playing(-30, -20):
        until(lambda: show["ch/1/loudness"] > -100 and show["ch/2/loudness"] > -100)
        show["soundcheck"] = 0
        show["ch/2/target"] = -9
        until(lambda: show["ch/1/locked"] and show["ch/2/locked"])
        show["freeze"] = 1
    gains = [show["ch/1/gain"], show["ch/2/gain"]]
    until(lambda: np.allclose([each["gain_db"] for each in recovery()["progress"]["channels"]], gains, atol=0.11))
    show.crash()

    again = start(*command)
    again.says("resumed the show")
    assert [again["ch/1/gain"], again["ch/2/gain"]] == pytest.approx(gains, abs=0.11)
    assert [again[name] for name in ("soundcheck", "freeze", "ch/2/target", "ch/1/locked")] == [0, 1, -9, 1]
    assert again.says("the page is at (.*)")[1] == show.says("the page is at (.*)")[1]
    until(lambda: len([take for take in Path("takes").iterdir() if take.is_dir()]) == 2)
    assert again.stop() == 0
    assert not Path("gig.poise.recovery").exists()


def test_the_session_alone_resumes_it_and_so_does_the_first_command_after_that(start):
    crash_after_the_check(start)
    written = Path("gig.poise").read_bytes()
    show = start("gig.poise")
    assert show["freeze"] == 1
    show["ch/1/target"] = 3
    until(lambda: 3 in [track["target_lu"] for track in recovery()["session"]["tracks"]])
    show.crash()
    assert Path("gig.poise").read_bytes() == written

    show = start(*FIRST_COMMAND, "--master", "-6")
    assert [show[name] for name in ("soundcheck", "ch/1/target", "ch/2/target", "main/master")] == [0, 3, -5, -6]


def test_an_edit_of_the_session_wins(start):
    crash_after_the_check(start)
    Path("gig.poise").write_text(Path("gig.poise").read_text().replace('"target_lu": -5.0', '"target_lu": -7'))
    show = start(*FIRST_COMMAND)
    show.says("warning: gig.poise has been edited")
    assert [show[name] for name in ("soundcheck", "freeze", "ch/2/target")] == [0, 0, -7]


def test_other_channels_win(start):
    crash_after_the_check(start)
    show = start(*FIRST_COMMAND, "--inputs", "1,5")
    show.says("warning: .* not resumed, as it had other channels")
    assert [show[name] for name in ("soundcheck", "freeze", "ch/5/target")] == [1, 0, -2]


def test_a_damaged_recovery_file_costs_neither_the_show_nor_a_recording(start):
    crash_after_the_check(start, "--record", "mix.wav")
    recorded = Path("mix.wav").read_bytes()
    Path("gig.poise.recovery").write_bytes(bytes(4096))
    show = start(*FIRST_COMMAND, "--record", "mix.wav", "--force")
    show.says("warning: gig.poise.recovery: .* goes on from gig.poise alone")
    show.says("the recording goes on in mix-2.wav")
    assert [show["soundcheck"], show["ch/2/target"]] == [0, -5]
    until(lambda: Path("mix-2.wav").stat().st_size > 10000)
    assert show.stop() == 0
    assert Path("mix.wav").read_bytes() == recorded
    assert len(read("mix-2.wav")) > 0


def test_a_resumed_show_waits_for_its_device_and_keeps_a_stopped_take_stopped(start):
    show = start(*FIRST_COMMAND, "--record", "takes")
    show["record"] = 0
    show.crash()
    show = start(*FIRST_COMMAND, "--record", "takes", "--device", "none such")
    assert [show[name] for name in ("connected", "freeze", "record")] == [0, 1, 0]
    assert show.stop() == 1
    assert recovery()["progress"]["frozen"]


def test_a_resumed_show_does_without_its_disk_for_takes(start):
    crash_after_the_check(start)
    Path("stick").write_text("not a folder")
    show = start(*FIRST_COMMAND, "--record", "stick/takes")
    show.says("warning: stick.*records nothing")
    assert show["connected"] == 1


def test_an_opened_session_is_rewritten_only_on_request(start, session):
    show = start(session)
    show["ch/1/target"] = 2
    show["save"] = 1
    show.says("saved the session as gig.poise")
    show["ch/1/target"] = 4
    assert show.stop(signal.SIGTERM) == 0
    assert saved_track("Vox")["target_lu"] == 2
    assert not Path("gig.poise.recovery").exists()


def test_a_stored_scene_is_kept_and_other_changes_are_not_lost_in_silence(poise, start, session):
    show = start(session)
    show["scene/store"] = "Carol"
    show.says("saved the session as gig.poise")
    show["ch/1/target"] = 4
    assert show.stop() == 0
    assert "gig.poise is left as it was, without the last changes" in show.said()
    saved = session.read_text()
    assert [scene["name"] for scene in json.loads(saved)["scenes"]] == ["Carol"]

    first = ["live", "--names", "Vox,Bass", "--save", session, "--seconds", 0.1, "--osc", "off"]
    assert "would replace the scenes" in poise.failure(*first)
    assert session.read_text() == saved
    poise.json(*first, "--force")
    assert "scenes" not in json.loads(session.read_text())


def test_a_second_show_keeps_off_the_session(poise, start, session):
    first = start(session)
    first["freeze"] = 1
    until(lambda: Path("gig.poise.recovery").exists() and recovery()["progress"]["frozen"])
    assert "1: poise: gig.poise: another show is running" in poise.failure("live", *FIRST_COMMAND, "--osc", "off")
    second = start(session)
    second.says("in use by another show")
    assert second["freeze"] == 0
    assert second.stop() == 0
    assert recovery()["progress"]["frozen"]


def test_it_says_what_it_cannot_do(poise, start):
    assert start("--names", "Vox", "--wait").says("nothing will be saved")
    assert "2: poise: --stream-loudness needs" in poise.failure("live", "--names", "Vox", "--stream-loudness", "-16")
    assert "2: poise: mix.flac: a recording is a WAV" in poise.failure("live", "--names", "Vox", "--record", "mix.flac")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "in use" in poise.failure("live", "--names", "Vox", "--osc", "off", "--web", taken.getsockname()[1])


def test_it_mixes_while_its_web_address_is_not_up(start):
    show = start("--names", "Vox", "--web", "203.0.113.1:7642")  # No computer has this address: RFC 5737.
    show.says("mixes without the page, and tries again")
    assert show["connected"] == 1
    assert show.stop() == 0


class Window:
    """A terminal of 80 by 24 with a show in it."""

    def __init__(self, poise, start, *options):
        self.master, slave = os.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
        os.set_blocking(self.master, False)
        self.written = b""
        self.show = start(
            *options,
            program=(sys.executable, "-c", AT_A_TERMINAL, poise.program, "live"),
            **dict.fromkeys(("stdin", "stdout", "stderr"), slave),
            start_new_session=True,
            env=os.environ | {"TERM": "xterm-256color"},
        )
        self.name = os.ttyname(slave)
        os.close(slave)

    def picture(self):
        with contextlib.suppress(BlockingIOError):
            self.written += os.read(self.master, 1 << 16)
        pictures = re.findall(r"\x1b\[H(.*?)\x1b\[J", self.written.decode(errors="replace"), re.DOTALL)
        return pictures[-1].replace("\x1b[K", "").replace("\r", "") if pictures else ""

    def shows(self, text):
        return until(lambda: text in (picture := self.picture()) and picture)

    def press(self, keys):
        os.write(self.master, keys.encode())


def test_it_outlives_its_terminal(poise, start, session):
    port = free_port(socket.SOCK_STREAM)
    window = Window(poise, start, session, "--web", port, "--record", "mix.wav")
    window.shows("q quit")
    window.press("m-s")
    window.shows("saved the session as gig.poise")
    assert saved_track("Vox")["state"] == "manual"

    os.close(window.master)
    size = Path("mix.wav").stat().st_size
    until(lambda: Path("mix.wav").stat().st_size > size + 6 * 48000)
    window.show["save"] = 1  # Its note has nowhere to go.
    assert urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://127.0.0.1:{port}/").status == 200
    assert window.show.stop() == 0


def test_a_stalled_terminal_holds_up_nothing(poise, start, session):
    window = Window(poise, start, session)
    window.shows("q quit")
    with open(os.open(window.name, os.O_WRONLY | os.O_NOCTTY), "w") as terminal:
        termios.tcflow(terminal, termios.TCOOFF)
        window.show.process.send_signal(signal.SIGHUP)
        window.show["freeze"] = 1
        until(lambda: Path("gig.poise.recovery").exists() and recovery()["progress"]["frozen"])
        assert window.show.stop(signal.SIGTERM) == 0
    os.close(window.master)


@pytest.mark.parametrize("reader", ["stalled", "gone"])
def test_a_pipe_holds_up_nothing(start, session, reader):
    ours, theirs = os.pipe()
    os.write(theirs, bytes(fcntl.fcntl(theirs, fcntl.F_GETPIPE_SZ)))
    if reader == "gone":
        os.close(ours)
    show = start(session, stdout=theirs, stderr=theirs)
    show["ch/1/target"] = 2
    show["save"] = 1
    until(lambda: saved_track("Vox")["target_lu"] == 2)
    assert show.stop() == 0
    os.close(theirs)
    if reader == "stalled":
        os.close(ours)


def scanned(text, theme):
    """Draws the text as a terminal of this brightness would, and has zbarimg read the code in it."""
    if not shutil.which("zbarimg"):
        pytest.skip("zbarimg is not installed")
    lines = text.splitlines()
    picture = np.full((2 * len(lines) + 4, 200), theme, np.uint8)
    for row, line in enumerate(lines, 1):
        if cells := re.match(r"\x1b\[38;5;231;48;5;16m(.*?)\x1b\[0m", line):  # White on black.
            for column, cell in enumerate(cells[1], 2):
                picture[2 * row : 2 * row + 2, column] = [255 * (cell in "█▀"), 255 * (cell in "█▄")]
    picture = picture.repeat(6, 0).repeat(6, 1)
    Path("code.pgm").write_bytes(b"P5 %d %d 255\n" % picture.shape[::-1] + picture.tobytes())
    words = ["zbarimg", "--quiet", "--raw", "--nodbus", "code.pgm"]
    return subprocess.run(words, capture_output=True, text=True, check=False).stdout.strip()


def test_the_links_scan_on_dark_and_light_terminals(poise, start):
    options = ("--names", "Vox", "--monitor", "Vox=3", "--save", "gig.poise", "--web", "0.0.0.0:0")
    show = start(*options)
    link = show.says("poise: the page is at (.*)")[1]
    if "//127." in link:
        pytest.skip("this computer is on no network")
    show.says("mixing from")
    assert scanned(show.said(), 0) == scanned(show.said(), 255) == link
    monitor_key = show.says("poise: the page of the monitor Vox is at .*#(.*)")[1]
    show.stop()

    window = Window(poise, start, *options)
    for key in (link.split("#")[1], monitor_key):
        picture = window.shows(key)
        assert len(picture.splitlines()) <= 24
        assert max(map(len, re.sub(r"\x1b\[[\d;]*m", "", picture).splitlines())) <= 80
        assert scanned(picture, 0) == scanned(picture, 255) == picture.splitlines()[-1]
        window.press("w")
    window.shows("q quit")
    os.close(window.master)


def test_systemd_takes_the_unit(poise):
    if not shutil.which("systemd-analyze"):
        pytest.skip("systemd-analyze is not installed")
    Path(UNIT.name).write_text(UNIT.read_text().replace("ExecStart=poise", f'ExecStart="{poise.program}"'))
    words = ["systemd-analyze", "verify", "--man=no", "./poise@sound.service"]
    outcome = subprocess.run(words, capture_output=True, text=True, check=False)
    assert outcome.returncode == 0, outcome.stderr
    assert "poise@" not in outcome.stderr


def test_a_restart_of_the_service_keeps_the_show(poise, start, session):
    line = re.search(r"^ExecStart=poise (.*)", UNIT.read_text(), re.MULTILINE)[1]
    words = shlex.split(line.replace("${POISE_SESSION}", "gig.poise").replace("$POISE_OPTIONS", "--sound-check"))
    show = start(*words, program=(poise.program,))
    show["soundcheck"] = 0
    show["ch/2/fader"] = -11
    assert show.stop(signal.SIGTERM) == 0
    assert saved_track("Bass")["state"] == "manual"

    show = start(*words, program=(poise.program,))
    assert [show["soundcheck"], show["ch/2/fader"]] == [0, -11]
