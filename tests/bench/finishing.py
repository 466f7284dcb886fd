"""Scores the limiter beside ffmpeg's alimiter, the limiter and ride mode on the corpus, and a podcast's project."""

import argparse
import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pyloudnorm
import soundfile
from numpy.typing import NDArray
from scipy.signal import oaconvolve

Samples = NDArray[np.float64]
RATE_HZ = 48000


def mix(poise: Path, song: Path, folder: Path, *options: str | Path) -> dict[str, Any]:
    words = [poise, "mix", song, "-o", folder / "mix.wav", "--bits", "float", "--force", "--json", *options]
    return dict(json.loads(subprocess.run(list(map(str, words)), capture_output=True, text=True, check=True).stdout))


def ffmpeg_levels(path: Path) -> tuple[float, float]:
    """The integrated loudness and the true peak."""
    words = ["ffmpeg", "-nostats", "-i", str(path), "-af", "ebur128=peak=true:framelog=verbose", "-f", "null", "-"]
    log = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    return float(re.findall(r"I:\s+(\S+) LUFS", log)[-1]), float(re.findall(r"Peak:\s+(\S+) dBFS", log)[-1])


def low_tone(hz: float, peaks: str) -> Samples:
    """20 s of a tone whose peaks are its own swells, or bursts of 5 ms at 3 kHz."""
    t = np.arange(20 * RATE_HZ) / RATE_HZ
    tone = 0.05 * np.sin(2 * np.pi * hz * t)
    if peaks == "swells":
        return np.asarray(tone * (1 + 5 * np.sin(np.pi * t / 2) ** 16))
    since = (t + 0.25) % 0.503
    return np.asarray(tone + 0.3 * np.sin(2 * np.pi * 3000 * t) * np.sin(np.pi * since / 0.005) ** 2 * (since < 0.005))


def distortion_db(samples: Samples, hz: float) -> float:
    """What lies from 1.5 times the tone's frequency up to 2 kHz, against the tone."""
    powers = np.abs(np.fft.rfft(samples * np.hanning(len(samples)))) ** 2
    bins_hz = np.fft.rfftfreq(len(samples), 1 / RATE_HZ)
    added = powers[(bins_hz >= 1.5 * hz) & (bins_hz < 2000)].sum()
    return float(10 * np.log10(added / powers[bins_hz < 1.5 * hz].sum()))


def compare_distortion(poise: Path, folder: Path) -> None:
    print("| Tone Hz | Peaks | Reduction dB | Poise dB | alimiter dB | Poise LUFS | alimiter LUFS |")
    print("|--:|---|--:|--:|--:|--:|--:|")
    for hz, peaks in ((hz, peaks) for peaks in ("bursts", "swells") for hz in (30, 50, 100)):
        track = folder / "Bass.wav"
        soundfile.write(track, low_tone(hz, peaks), RATE_HZ, "FLOAT")
        plain = mix(poise, track, folder, "--loudness", "0")["mix"]["integrated_lufs"]
        result = mix(poise, track, folder, "--limit", "--loudness", f"{plain + (5 if peaks == 'bursts' else 2):.1f}")
        gain_db = result["master_gain_db"] + result["tracks"][0]["gain_db"] - 3.01  # In the centre.
        graph = f"pan=stereo|c0=c0|c1=c0,volume={gain_db}dB,alimiter=limit={10 ** (-1.2 / 20)}:level=0"
        words = ["ffmpeg", "-v", "error", "-y", "-i", track, "-af", graph, "-c:a", "pcm_f32le", folder / "peer.wav"]
        subprocess.run(list(map(str, words)), check=True)
        both = folder / "mix.wav", folder / "peer.wav"
        figures = [result["limiter"]["max_reduction_db"]]
        figures += [distortion_db(soundfile.read(path)[0][:, 0], hz) for path in both]
        figures += [ffmpeg_levels(path)[0] for path in both]
        print(f"| {hz} | {peaks} | {' | '.join(f'{figure:.1f}' for figure in figures)} |", flush=True)


def hop_powers(path: Path) -> Samples:
    """The K-weighted power of each 100 ms."""
    samples, rate = soundfile.read(path)
    for stage in pyloudnorm.Meter(rate)._filters.values():
        samples = np.stack([stage.apply_filter(side) for side in samples.T], axis=1)
    hop = rate // 10
    return np.asarray((samples[: len(samples) // hop * hop] ** 2).reshape(-1, 2 * hop).mean(axis=1))


def voice_and_rest(poise: Path, song: Path, folder: Path, *options: str | Path) -> tuple[Samples, Samples] | None:
    with tempfile.TemporaryDirectory(dir=folder) as stems:
        mix(poise, song, folder, "--group-stems", stems, *options)
        groups = {path.stem: hop_powers(path) for path in Path(stems).iterdir()}
    lead = next((name for name in ("lead_vocal", "backing_vocal") if name in groups), None)
    return (groups.pop(lead), np.sum(list(groups.values()), axis=0)) if lead and len(groups) > 1 else None


def windows(powers: Samples, hops: int) -> Samples:
    return np.convolve(powers, np.ones(hops) / hops, "valid") + 1e-20


def score_ride(poise: Path, song: Path, folder: Path) -> None:
    """A window counts if the static voice is within 6 or 10 LU of its loud level, and the band is not resting."""
    static = voice_and_rest(poise, song, folder)
    ridden = static and voice_and_rest(poise, song, folder, "--mode", "ride", "--moves", folder / "moves.csv")
    if not static or not ridden:
        return
    voice, rest = (windows(powers, 30) for powers in static)
    ratios_db = [10 * np.log10(windows(a, 30) / windows(b, 30)) for a, b in (static, ridden)]
    loud = np.quantile(voice[voice > voice.max() / 100], 0.9)
    deviations = []
    for gate_lu in (6, 10):
        sung = (voice > loud / 10 ** (gate_lu / 10)) & (rest > rest.mean() / 100)
        before, after = (np.std(ratios[sung]) for ratios in ratios_db)
        deviations.append(f"{before:.1f} to {after:.1f} ({1 - after / before:.0%})")
    slopes = np.sign(np.diff(np.loadtxt(folder / "moves.csv", delimiter=",", skiprows=1)[::10, 1:], axis=0))
    moves = ((slopes[1:] != slopes[:-1]) & (slopes[1:] != 0)).sum(axis=0).max() * 600 / len(slopes)
    print(f"| {song.name} | {len(slopes) / 10:.0f} | {' | '.join(deviations)} | {moves:.0f} |", flush=True)


def score_limiter(poise: Path, song: Path, folder: Path) -> None:
    limiter = mix(poise, song, folder, "--finish")["limiter"]
    lufs, dbtp = ffmpeg_levels(folder / "mix.wav")
    print(f"| {song.name} | {lufs} | {dbtp} | {limiter['max_reduction_db']:.1f} | {limiter['active_percent']:.1f} |")


def write_panel(folder: Path, minutes: int, repeats: int) -> None:
    """Eight synthetic voices take turns, cut in and say "yes". Each microphone hears the others and the room."""
    random = np.random.default_rng(0)
    words = "so we thought that, in the end, it was a rather good idea. Why not? People asked about it every week."

    def say(talker: int, text: str) -> Samples:
        voice = ("en-gb", "en-us+f3", "de", "fr+f2", "en-us", "it+f4", "es", "nl")[talker]
        subprocess.run(["espeak-ng", "-v", voice, "-w", str(folder / "said.wav"), text], check=True)
        return np.asarray(0.2 * soundfile.read(folder / "said.wav")[0])

    rate = 22050
    dry = np.zeros((8, 60 * minutes * rate), np.float32)
    at = rate
    while at < dry.shape[1] - 30 * rate:
        talker, listener = random.choice(8, 2, replace=False)
        turn = say(talker, " ".join((2 * words.split())[: random.integers(3, 42)]))
        dry[talker, at : at + len(turn)] += turn
        if random.random() < 0.5:
            yes = say(listener, "yes")
            dry[listener, at + len(turn) // 2 :][: len(yes)] += 0.5 * yes
        at += len(turn) + round(random.uniform(-0.7, 0.6) * rate)

    (folder / "panel").mkdir()
    everyone = dry.sum(axis=0)
    for seat, own in enumerate(dry):
        room = 0.003 * random.standard_normal(rate // 2) * np.exp(-14 * np.arange(rate // 2) / rate)
        sound = own + 0.15 * np.roll(everyone - own, 90) + oaconvolve(everyone, room)[: len(own)]
        sound += 3e-4 * random.standard_normal(len(own))
        with soundfile.SoundFile(folder / f"panel/Mic {seat + 1}.wav", "w", rate, 1, "PCM_16") as file:
            for _ in range(repeats):
                file.write(sound)


def score_project(poise: Path, folder: Path) -> None:
    write_panel(folder, 10, 12)
    print("\n| Two hours of eight microphones | REAPER project MB |\n|---|--:|")
    for options in ((), ("--limit",)):
        mix(poise, folder / "panel", folder, "--mode", "speech", "--export", folder / "panel.rpp", *options)
        print(f"| {' '.join(('--mode speech', *options))} | {(folder / 'panel.rpp').stat().st_size / 1e6:.1f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--poise", type=Path, required=True, help="the program to score")
    parser.add_argument("--corpus", type=Path, default=Path(__file__).resolve().parents[3] / "shared/corpus")
    parser.add_argument("--only", choices=["distortion", "loudness", "ride", "project"])
    options = parser.parse_args()
    songs = sorted(path for pattern in ("multitracks/*/", "human_mixes/*/*/") for path in options.corpus.glob(pattern))
    songs = [song for song in songs if song.is_dir()]

    with tempfile.TemporaryDirectory(prefix="poise-bench-") as scratch:
        if options.only in (None, "distortion"):
            compare_distortion(options.poise, Path(scratch))
        if options.only in (None, "loudness"):
            print("\n| Song | LUFS | dBTP | Most dB | Active % |\n|---|--:|--:|--:|--:|")
            for song in songs:
                score_limiter(options.poise, song, Path(scratch))
        if options.only in (None, "ride"):
            print("\n| Song | Length s | SD within 6 LU | SD within 10 LU | Moves a minute |\n|---|--:|--:|--:|--:|")
            for song in songs:
                score_ride(options.poise, song, Path(scratch))
        if options.only in (None, "project"):
            score_project(options.poise, Path(scratch))


if __name__ == "__main__":
    main()
