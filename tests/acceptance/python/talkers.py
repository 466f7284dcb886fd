"""Synthetic voices that take turns in one room."""

import subprocess
from functools import cache

import numpy as np
from sounds import RATE, ffmpeg, lufs, noise, read, write

LINES = [
    "Good evening, and thank you for coming. We have a great deal to talk about.",
    "It is a pleasure to be here. I have been looking forward to this, for weeks.",
    "Let us start at the beginning. Where did the whole idea come from?",
]


@cache
def said(talker, line):
    voice = ("en-gb", "en-us+f3", "de")[talker % 3]
    subprocess.run(["espeak-ng", "-v", voice, "-w", "voice.wav", LINES[line % len(LINES)]], check=True)
    speech = np.frombuffer(ffmpeg("-i", "voice.wav", "-ar", RATE, "-f", "f32le", "-"), np.float32)
    speech = speech[: np.flatnonzero(np.abs(speech) > 0.01)[-1]]
    return speech * 10 ** ((-26 - lufs(speech)) / 20)


def conversation(names, turns, drift=lambda share: 0, start=10, pause=0.8):
    """The last talker drifts. Each microphone hears the others 16 dB down. Returns who talks from when to when."""
    times = []
    for turn in range(turns):
        length = len(said(turn % len(names), turn // len(names))) / RATE
        times.append((turn % len(names), start, start + length))
        start += length + (pause if turn != 3 else 3 * pause)
    seconds = round(start + 10)
    dry = np.zeros((len(names), seconds * RATE))
    for turn, (talker, begin, _) in enumerate(times):
        speech = said(talker, turn // len(names))
        db = drift(turn / turns) if talker == len(names) - 1 else 0
        dry[talker, round(begin * RATE) :][: len(speech)] = speech * 10 ** (db / 20)
    for seat, name in enumerate(names):
        bleed = np.roll(dry.sum(axis=0) - dry[seat], 200) * 10 ** (-16 / 20)
        write(f"song/{name}.wav", dry[seat] + bleed + noise(seconds, -75, seat))
    return times, seconds


def lufs_between(samples, start, end):
    return lufs(samples[round(start * RATE) : round(end * RATE)])


def loudness_of_turns(times):
    mix = read("mix.wav")
    return np.array([lufs_between(mix, start, end) for _, start, end in times])
