"""The whole job in pyloudnorm: bring mono tracks to equal loudness and write a stereo 24-bit mix.

Usage: pyloudnorm_job.py OUTPUT TRACK...
"""

import sys

import numpy as np
import pyloudnorm
import soundfile

TRACK_LUFS = -36.0


def main(output: str, tracks: list[str]) -> None:
    info = soundfile.info(tracks[0])
    mix = np.zeros(info.frames)
    for track in tracks:
        samples, rate = soundfile.read(track)
        lufs = pyloudnorm.Meter(rate).integrated_loudness(samples)
        mix += samples * 10 ** ((TRACK_LUFS - lufs) / 20)
    soundfile.write(output, np.column_stack([mix, mix]) * np.sqrt(0.5), info.samplerate, "PCM_24")


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
