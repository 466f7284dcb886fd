"""Takes of every input, and the wait for a device, on the mock card, whose input N carries N kHz."""

import json
import resource
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
import soundfile

BAND = ["--inputs", "2-6,9+10,12", "--names", "Vox 2,Vox 1,OH L,OH R,Anna: 声?,Keys,Mix"]
ROLES = ["--role", "Anna: 声?=speech", "--role", "Mix=bass"]


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Stage:
    """Runs `poise live` in the background."""

    def __init__(self, poise):
        self.poise = poise
        self.process = None
        self.library = Path(poise.program).with_name("libpoise_mock_card.so")
        with socket.socket(type=socket.SOCK_DGRAM) as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]

    def install(self, rate=48000):
        card = f"type mock name 'Box' hint.description 'Box' channels 32 rate {rate} only capture"
        outputs = f"type mock name 'Amp' channels 4 rate {rate}"
        Path("asound.conf").write_text(
            f"pcm_type.mock.lib '{self.library}'\npcm.box {{ {card} }}\npcm.default {{ {outputs} }}\n"
        )

    def start(self, *options, launcher=(), **how):
        words = [self.poise.program, "live", "--device", "box", "--block", "2048", "--osc", self.port, "--json"]
        with open("errors.txt", "w") as errors:
            self.process = subprocess.Popen(
                [*launcher, *map(str, words), *options], stdout=subprocess.PIPE, stderr=errors, **how
            )

    def said(self):
        return Path("errors.txt").read_text()

    def record(self, on):
        with socket.socket(type=socket.SOCK_DGRAM) as osc:
            osc.sendto(b"/poise/record\0\0\0,i\0\0" + int(on).to_bytes(4, "big"), ("127.0.0.1", self.port))

    def end(self, how=None):
        if how:
            self.process.send_signal(how)
        output = self.process.communicate(timeout=60)[0]
        return self.process.returncode, json.loads(output) if output else None


@pytest.fixture
def stage(poise, monkeypatch):
    made = Stage(poise)
    if not made.library.exists():
        pytest.skip("poise-live is not built")
    monkeypatch.setenv("ALSA_CONFIG_PATH", str(poise.folder / "asound.conf"))
    monkeypatch.setenv("JACK_DEFAULT_SERVER", "poise-test-none")
    made.install()
    yield made
    if made.process and made.process.poll() is None:
        made.end(signal.SIGKILL)


@pytest.fixture
def take(stage):
    stage.start(*BAND, *ROLES, "--stream-outputs", "3+4", "--record", "gig", "--seconds", "1", "--save", "gig.poise")
    assert stage.end()[0] == 0, stage.said()
    return Path("gig/take-001")


def has_seconds(path, seconds):
    return lambda: Path(path).exists() and Path(path).stat().st_size > seconds * 48000 * 3


def lengths_in(take):
    """By libsndfile, which FFmpeg must agree with."""
    lengths = {path.name: len(soundfile.read(path)[0]) for path in Path(take).glob("*.wav")}
    for name in [min(lengths), max(lengths)]:
        words = ["ffprobe", "-v", "error", "-show_entries", "stream=duration_ts", "-of", "csv=p=0", f"{take}/{name}"]
        assert int(subprocess.check_output(words)) == lengths[name]
    return lengths


def roles_of(result):
    return {track["name"]: track["role"] for track in result["tracks"]}


def test_each_input_is_in_a_file_of_its_own_as_it_came(take):
    inputs = {"Vox 2": [2], "Vox 1": [3], "OH L": [4], "OH R": [5], "Anna_ 声_": [6], "Keys": [9, 10], "Mix": [12]}
    assert lengths_in(take) == {f"{name}.wav": 48000 for name in [*inputs, "main-mix", "stream-mix"]}
    for name, numbers in inputs.items():
        audio = soundfile.read(take / f"{name}.wav", always_2d=True)[0][:2048]
        for side, number in zip(audio.T, numbers, strict=True):
            tone = 10 ** ((-10 - 2 * number) / 20) * np.sin(2000 * np.pi * number * np.arange(2048) / 48000)
            assert np.abs(side - tone).max() < 2**-23


def test_mix_and_rehearse_open_a_take_as_the_show_had_it(poise, take):
    show = json.loads(Path("gig.poise").read_text())
    assert roles_of(show)["Mix"] == "bass"
    shutil.make_archive("sent", "zip", "gig")
    for song in [take, "gig", "sent.zip"]:
        mixed = poise.json("mix", song)
        assert roles_of(mixed) == roles_of(show)
        (warning,) = mixed["warnings"]
        assert "open through the songs" in warning
    inputs = {track["name"]: track["inputs"] for track in show["tracks"]}
    for session in [[], ["gig.poise"]]:
        rehearsed = poise.json("rehearse", *session, take, "--check", "0")
        assert roles_of(rehearsed) == roles_of(show)
        assert {track["name"]: track["inputs"] for track in rehearsed["tracks"]} == inputs
        # One second is too short for the stream to settle.
        assert [each for each in rehearsed["warnings"] if not each.startswith("the stream")] == []


def test_a_renamed_channel_is_rehearsed_with_the_file_of_its_input(poise, take):
    result = poise.json("rehearse", take, "--inputs", "3,12", "--names", "Vox,Bass", "--check", "0", "--stems", "stems")
    assert result["warnings"] == []
    for name, hz in {"Vox": 3000, "Bass": 12000}.items():
        assert np.abs(np.fft.rfft(soundfile.read(f"stems/{name}.wav")[0][:, 0])).argmax() == hz


def test_a_take_that_has_been_worked_on_still_opens(poise, take):
    soundfile.write(take / "Keys.flac", *soundfile.read(take / "Keys.wav"))
    (take / "Keys.wav").unlink()
    (take / "Vox 1.wav").rename(take / "Flute.wav")
    poise.json("mix", take, "-o", take / "mix2.wav", "--stems", take / "stems")
    result = poise.mix(song=take)
    assert set(result["named"]) == {"Vox 2", "Flute", "OH L", "OH R", "Anna: 声?", "Keys", "Mix"}
    assert 'the take no longer has "Vox 1.wav"' in result["said"]
    assert list(poise.mix(song=take / "Mix.wav")["named"]) == ["Mix"]

    (take / "poise-take.json").write_text('{"format": "poise-take", "version": 99}')
    assert "poise-take.json" in poise.failure("mix", take)


def test_no_file_of_a_take_is_replaced(poise, take):
    assert "never overwrites" in poise.failure("mix", take, "-o", take / "Keys.wav", "--force")
    assert "it is a recording" in poise.failure("mix", take, "-o", take / "main-mix.wav")


def test_a_kill_leaves_files_that_play_and_mix(poise, stage):
    for number in [1, 2]:
        stage.start("--inputs", "1-32", "--record", "gig")
        eventually(has_seconds(f"gig/take-00{number}/In 32.wav", 1.5))
        stage.end(signal.SIGKILL)
    lengths = lengths_in("gig/take-001")
    assert len(lengths) == 33
    assert min(lengths.values()) > 48000

    # A power cut may leave any file shorter than its header says.
    with open("gig/take-001/In 2.wav", "r+b") as file:
        file.truncate(100000)
    assert len(poise.mix(song="gig/take-001")["tracks"]) == 32
    assert "cannot be mixed together" in poise.failure("mix", "gig")
    assert "cannot be mixed together" in poise.failure("rehearse", "gig/take-001", "gig/take-002", "--check", "0")


def test_a_failed_write_ends_only_the_take(stage):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (400_000, 400_000))

    stage.start("--names", "Kick,Vox", "--record", "gig", preexec_fn=limit)
    eventually(lambda: "so take-001 ends after" in stage.said())
    stage.record(True)
    eventually(lambda: "so take-002 ends after" in stage.said())
    status, result = stage.end(signal.SIGINT)
    assert status == 1
    assert sum("the sound goes on" in warning for warning in result["warnings"]) == 2
    (length,) = set(lengths_in("gig/take-001").values())
    assert 0 < length < 400_000 / 6
    last_row = Path("gig/take-001/fader-moves.csv").read_text().splitlines()[-1]
    assert float(last_row.split(",")[0]) == length / 48000


def test_a_full_disk_keeps_room_for_the_session(stage):
    script = 'mount -t tmpfs -o size=2m none disk && { "$@"; status=$?; cp -r disk/. kept; exit $status; }'
    launcher = ["unshare", "-rm", "sh", "-c", script, "sh"]
    Path("disk").mkdir()
    if subprocess.run([*launcher, "true"], capture_output=True, check=False).returncode != 0:
        pytest.skip("a small disk cannot be mounted here")
    stage.start("--inputs", "1-4", "--record", "disk", "--save", "disk/gig.poise", "--seconds", "4", launcher=launcher)
    status, result = stage.end()
    assert status == 1
    assert result["seconds"] >= 4
    assert stage.said().count("the disk has room for only 2 seconds") == 1
    assert stage.said().count("the disk is full, so take-001 ends after") == 1
    assert len(set(lengths_in("kept/take-001").values())) == 1
    assert len(json.loads(Path("kept/gig.poise").read_text())["tracks"]) == 4


def test_a_folder_that_cannot_be_written_is_refused_before_the_show(stage):
    Path("unplugged").touch()
    Path("notes").touch()
    for folder in ["notes", "notes/gig"]:
        stage.start("--names", "Vox", "--record", folder, "--wait")
        assert stage.end()[0] == 1
        assert f"{folder}: cannot record takes in it" in stage.said()


def test_it_waits_for_its_device_and_starts_a_take_each_time_that_it_comes(stage):
    Path("unplugged").touch()
    stage.start("--names", "Vox", "--record", "gig", "--wait")
    eventually(lambda: "waiting for box" in stage.said())
    stage.record(False)
    stage.record(True)
    assert not Path("gig").exists()
    Path("unplugged").unlink()
    eventually(has_seconds("gig/take-001/Vox.wav", 0.3))

    for number, rate in [(2, 48000), (3, 44100)]:
        Path("unplugged").touch()
        eventually(lambda lost=number - 1: stage.said().count("lost ALSA:") == lost)
        stage.install(rate)
        Path("unplugged").unlink()
        eventually(has_seconds(f"gig/take-00{number}/Vox.wav", 0.3))
        assert soundfile.info(f"gig/take-00{number}/Vox.wav").samplerate == rate
    assert stage.end(signal.SIGINT)[0] == 0
    assert stage.said().count("waiting for box:") == 1


def test_a_device_that_never_comes_or_will_not_do(stage):
    stage.start("--inputs", "33", "--wait")
    assert stage.end()[0] == 1
    assert "so there is no input 33" in stage.said()

    Path("unplugged").touch()
    stage.start("--names", "Vox", "--wait", "--record", "gig", "--seconds", "0.5")
    status, result = stage.end()
    assert (status, result["device"], result["seconds"]) == (1, "box", 0)
