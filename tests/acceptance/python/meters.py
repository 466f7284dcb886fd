"""Outside meters: ffmpeg's true peak, and BS.1770's windows through pyloudnorm's filters."""

import re
import subprocess

import numpy as np
import pyloudnorm
import soundfile


def ffmpeg_levels(path):
    """The integrated loudness and the true peak."""
    graph = "ebur128=peak=true:metadata=1,ametadata=print:file=-"
    words = ["ffmpeg", "-v", "error", "-i", path, "-af", graph, "-f", "null", "-"]
    log = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    peaks = [float(peak) for peak in re.findall(r"true_peaks_ch\d=(\S+)", log)]
    return float(re.findall(r"r128\.I=(\S+)", log)[-1]), 20 * np.log10(max(peaks))


def hop_powers(path):
    """The K-weighted power of each 100 ms."""
    samples, rate = soundfile.read(path, always_2d=True)
    power = 0
    for channel in samples.T:
        for stage in pyloudnorm.Meter(rate)._filters.values():
            channel = stage.apply_filter(channel)
        power = power + channel**2
    hop = rate // 10
    return power[: len(power) // hop * hop].reshape(-1, hop).mean(axis=1)


def level_db(powers, start, end):
    return 10 * np.log10(powers[round(10 * start) : round(10 * end)].mean() + 1e-30)


def moves_of(path="moves.csv"):
    """Each column by its name, with a row every 10 ms."""
    return np.genfromtxt(path, delimiter=",", names=True)
