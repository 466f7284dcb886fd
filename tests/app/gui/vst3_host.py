"""Plays a file through a VST3 plug-in in Pedalboard: PLUGIN IN.wav OUT.wav [PARAMETER=VALUE]...

Values run from 0 to 1. They are set in one instance, and reach the one that plays through its saved state.
"""

import sys

import pedalboard
import soundfile


def main(plugin: str, source: str, target: str, *settings: str) -> None:
    first = pedalboard.load_plugin(plugin)
    audio, rate = soundfile.read(source, dtype="float32")
    for name, value in (setting.split("=") for setting in settings):
        first.parameters[name].raw_value = float(value)
    first.process(audio[:rate].T, rate)

    second = pedalboard.load_plugin(plugin)
    second.raw_state = first.raw_state
    soundfile.write(target, second.process(audio.T, rate, buffer_size=333).T, rate, "FLOAT")
    assert second.reported_latency_samples == 0


if __name__ == "__main__":
    main(*sys.argv[1:])
