"""Measures the CPU time of `poise live` with 64 channels, six monitors, a stream, a recording and ten phones."""

import argparse
import contextlib
import json
import os
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile
from websockets.sync.client import connect

RATE_HZ = 48000
CHANNELS = 64
PLAYERS = ["Kick", "Snare", "Bass", "Guitar", "Keys", "Vox", "BV", "Violin", "Trumpet", "Flute"]
NAMES = [f"{PLAYERS[i % len(PLAYERS)]} {i + 1}" for i in range(CHANNELS - 4)] + [f"Lectern {i}" for i in range(4)]
MONITORS = [word for i in range(6) for word in ("--monitor", f"Wedge {i + 1}={3 + 2 * i}+{4 + 2 * i}")]


@contextlib.contextmanager
def running(*words: str | Path, log: Path) -> Iterator[subprocess.Popen[bytes]]:
    with log.open("w") as file, subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=file, stderr=file) as process:
        try:
            yield process
        finally:
            process.terminate()


def write_stage(path: Path) -> None:
    """Noise that swells at a rate of its own in each channel, so that every meter and fader keeps moving."""
    times = np.arange(8 * RATE_HZ)[:, None] / RATE_HZ
    swells = 1.2 + np.sin(times * (10 + np.arange(CHANNELS) / 2))
    soundfile.write(path, 0.03 * swells * np.random.default_rng(1).standard_normal(swells.shape), RATE_HZ, "PCM_16")


def be_a_phone(link: str, moves_a_fader: bool, stop: threading.Event, heard: list[int]) -> None:
    """It takes all that Poise sends. One that moves a fader does so 20 times a second, as a finger would."""
    with connect(link.replace("http", "ws") + "socket", origin=link.rstrip("/"), max_size=None) as socket:  # type: ignore[arg-type]
        socket.send(json.dumps({"key": ""}))
        sent = time.monotonic()
        while not stop.is_set():
            heard.append(len(socket.recv()))
            if time.monotonic() - sent > (0.045 if moves_a_fader else 2):
                sent = time.monotonic()
                socket.send(json.dumps({"set": "/poise/ch/4/target", "value": -10 - sent % 5} if moves_a_fader else {}))


def cpu_seconds(process: subprocess.Popen[bytes]) -> float:
    """Of all its threads, in the program and in the kernel."""
    return sum(int(file.read_text().split()[0]) for file in Path(f"/proc/{process.pid}/task").glob("*/schedstat")) / 1e9


def measure(poise: Path, folder: Path, seconds: float, options: list[str], phones: int) -> float:
    log = folder / "live.log"
    words = ["live", "--device", "JACK", "--names", ",".join(NAMES), *MONITORS, "--osc", "off", *options]
    with running(poise.with_name("poise-live"), *words, log=log) as show:
        while "mixing from" not in log.read_text():
            assert show.poll() is None, log.read_text()
            time.sleep(0.1)
        links = re.findall(r"http://\S+/", log.read_text())
        stop = threading.Event()
        heard: list[int] = []
        threads = [threading.Thread(target=be_a_phone, args=(links[0], i == 0, stop, heard)) for i in range(phones)]
        player = ["ecasound", "-q", f"-f:s16_le,{CHANNELS},{RATE_HZ}", "-G:jack,player,notransport"]
        with running(
            *player, "-i", f"audioloop,{folder}/stage.wav", "-o", "jack,poise", log=folder / "player.log"
        ) as band:
            for thread in threads:
                thread.start()
            time.sleep(5)
            before, start = cpu_seconds(show), time.monotonic()
            time.sleep(seconds)
            percent = 100 * (cpu_seconds(show) - before) / (time.monotonic() - start)
            assert band.poll() is None and all(thread.is_alive() for thread in threads)
            stop.set()
            for thread in threads:
                thread.join()
    return percent


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--poise", type=Path, required=True)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--block", default="128")
    arguments = parser.parse_args()
    server = f"poise-bench-{os.getpid()}"
    os.environ.update(JACK_DEFAULT_SERVER=server, JACK_NO_START_SERVER="1", JACK_NO_AUDIO_RESERVATION="1")
    jack = ["jackd", "-n", server, "-r", "-S", "-d", "dummy", "-p", arguments.block, "-C", str(CHANNELS), "-P", "16"]
    with tempfile.TemporaryDirectory() as name, running(*jack, log=Path(name) / "jack.log"):
        folder = Path(name)
        write_stage(folder / "stage.wav")
        subprocess.run(["jack_wait", "-w", "-t", "10"], check=True, capture_output=True)
        print("| 64 channels and six monitors | % of a core |\n|---|--:|")
        options: list[str] = []
        for title, more, phones in [
            ("Alone", [], 0),
            ("With the stream", ["--stream-outputs", "15+16"], 0),
            ("And recording and saving", ["--record", f"{folder}/takes", "--save", f"{folder}/show.poise"], 0),
            ("And ten phones", ["--web", "0", "--force"], 10),
        ]:
            options += more
            print(
                f"| {title} | {measure(arguments.poise, folder, arguments.seconds, options, phones):.1f} |", flush=True
            )


if __name__ == "__main__":
    main()
