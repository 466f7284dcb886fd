"""Speech mode over files: talkers who drift, ducked music, mono, and projects of a usable size."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from daw import read_reaper
from meters import hop_powers, level_db, moves_of
from sounds import RATE, lufs, noise, null_db, read, side_by_side, sine, write
from talkers import conversation, loudness_of_turns, lufs_between


def theme(seconds, gains=1):
    chord = sum(sine(seconds, -12, hz) for hz in (220, 277, 330)) * gains
    write("song/Theme.wav", side_by_side(chord, np.roll(chord, 20)))


@pytest.mark.parametrize(
    "drift",
    [lambda share: -10 * (share > 0.5), lambda share: 10 * (share > 0.7), lambda share: -10 * share],
    ids=["drops", "leans in", "sinks slowly"],
)
def test_a_talker_who_drifts_stays_within_2_lu(poise, drift):
    times, _ = conversation(["Host", "Guest"], 20, drift, start=1)
    poise.mix("--mode", "speech")
    levels = loudness_of_turns(times)
    assert np.abs(levels - np.median(levels[::2])).max() < 2


@pytest.mark.parametrize(("options", "depth"), [((), 18), (("--duck", "10"), 10), (("--duck", "0"), 0)])
def test_music_is_ducked_before_the_first_word_and_does_not_pump(poise, options, depth):
    times, seconds = conversation(["Host", "Guest"], 6)
    theme(seconds)
    poise.mix("--mode", "speech", "--stems", "stems", "--moves", "moves.csv", "--save", "s.poise", *options)
    first, last = times[0][1], times[-1][2]
    talk = lufs_between(read("stems/Host.wav") + read("stems/Guest.wav"), first, last)
    music = read("stems/Theme.wav")
    assert lufs_between(music, 1, first - 2) == pytest.approx(talk, abs=1)
    assert lufs_between(music, last + 3, seconds) == pytest.approx(talk, abs=1)
    assert lufs_between(music, first, last) == pytest.approx(talk - depth, abs=1)
    assert np.ptp(moves_of()["Theme"][round(100 * first) - 5 : round(100 * last)]) == 0

    saved = Path("mix.wav").read_bytes()
    poise.mix(song="s.poise")
    assert Path("mix.wav").read_bytes() == saved


def test_music_that_was_recorded_lower_under_the_talk_is_not_ducked_twice(poise):
    times, seconds = conversation(["Host", "Guest"], 6)
    first, last = times[0][1], times[-1][2]
    theme(seconds, np.interp(np.arange(seconds * RATE) / RATE, [first - 1, first, last, last + 1], [1, 0.2, 0.2, 1]))
    poise.mix("--mode", "speech", "--stems", "stems")
    powers = hop_powers("stems/Theme.wav")
    assert level_db(powers, 1, first - 2) - level_db(powers, first, last) == pytest.approx(18, abs=1)


def test_a_sting_in_a_short_pause_is_not_ducked_and_a_bed_starts_low(poise):
    times, seconds = conversation(["Host", "Guest"], 6, pause=1.1)
    pause_start, pause_end = times[3][2], times[4][1]
    time = np.arange(seconds * RATE) / RATE
    chord = sum(sine(seconds, -12, hz) for hz in (220, 277, 330))
    write("song/Sting.wav", chord * (time > pause_start + 0.1) * (time < pause_end - 0.3))
    write("song/Bed.wav", np.roll(chord, 99) * (time > times[0][1] - 0.5) * (time < times[1][2] + 1))
    poise.mix("--mode", "speech", "--stems", "stems", "--moves", "moves.csv")
    talk = lufs(read("stems/Host.wav"))
    assert lufs_between(read("stems/Sting.wav"), pause_start, pause_end) == pytest.approx(talk, abs=1)
    assert np.ptp(moves_of()["Sting"]) == 0
    bed = hop_powers("stems/Bed.wav")
    assert 10 * np.log10(bed.max()) == pytest.approx(talk - 18, abs=1.5)


@pytest.mark.parametrize("outro", [0.25, 0.14])
def test_each_cue_of_a_music_track_is_levelled(poise, outro):
    times, seconds = conversation(["Host", "Guest"], 4)
    time = np.arange(seconds * RATE) / RATE
    theme(seconds, (time < 8) + outro * (time > seconds - 8))
    poise.mix("--mode", "speech")
    mix = read("mix.wav")
    talk = lufs_between(mix, times[0][1], times[-1][2])
    assert [lufs_between(mix, 0, 8), lufs_between(mix, seconds - 8, seconds)] == pytest.approx([talk, talk], abs=1)


def test_a_talker_whom_the_limiter_holds_down_is_named(poise):
    times, seconds = conversation(["Host", "Guest"], 6, start=1)
    options = ("--mode", "speech", "--limit", "--loudness", "-14")
    assert "limiter takes" not in poise.mix(*options)["said"]
    # Every 50 ms, the guest's voice has a peak.
    write("song/Guest.wav", read("song/Guest.wav")[:, 0] * np.where(np.arange(seconds * RATE) % 2400 < 240, 1, 0.15))
    told = re.search(r'"Guest" has high peaks, so the limiter takes (\S+) LU more', poise.mix(*options)["said"])
    levels = loudness_of_turns(times)
    assert float(told[1]) == pytest.approx(levels[::2].mean() - levels[1::2].mean(), abs=0.7)


def test_a_knock_does_not_duck_the_music(poise):
    _, seconds = conversation(["Host", "Guest"], 2)
    host = read("song/Host.wav")[:, 0]
    host[3 * RATE + 500 : 3 * RATE + 2500] += noise(2000 / RATE, -20, 4)
    write("song/Host.wav", host)
    theme(seconds)
    poise.mix("--mode", "speech", "--moves", "moves.csv")
    assert np.ptp(moves_of()["Theme"][:800]) == 0
    assert "--duck needs --mode speech" in poise.failure("mix", "song", "--duck", "12")


def test_mono_is_one_channel_that_is_as_loud_on_two_loudspeakers(poise):
    times, seconds = conversation(["Host", "Guest"], 4)
    write("song/Theme.wav", side_by_side(noise(seconds, -20, 1), noise(seconds, -20, 2)))
    options = ("--role", "Theme=music", "--pan", "Host=L100", "--stems", "stems", "--save", "s.poise")
    result = poise.mix("--mode", "speech", "--finish", "--mono", *options)
    mix = read("mix.wav")
    assert mix.shape[1] == result["mix"]["channels"] == 1
    assert lufs(mix.repeat(2, axis=1)) == pytest.approx(-16, abs=0.2)
    assert result["mix"]["integrated_lufs"] == pytest.approx(-16, abs=0.1)
    assert null_db(mix, sum(read(path) for path in Path("stems").iterdir())) < -100
    # Neither a pan nor the width of the music costs any of the balance.
    levels = [lufs_between(mix, 1, 8), *(lufs_between(mix, start, end) for _, start, end in times)]
    assert np.ptp(levels) < 1.5
    assert json.loads(Path("s.poise").read_text())["mono"] is True


def test_a_project_of_eight_microphones_is_small_and_plays_the_mix(poise):
    _, seconds = conversation([f"Mic {seat}" for seat in range(1, 9)], 16, start=0.5, pause=0.2)
    poise.mix("--mode", "speech", "--limit", "--export", "a.rpp")
    mix = read("mix.wav")
    assert null_db(mix, read_reaper("a.rpp").play(len(mix), RATE)) < -80
    assert Path("a.rpp").stat().st_size * 7200 / seconds < 5e6


def test_the_chair_turns_the_others_down(poise):
    write("song/Anna.wav", noise(9, -26, 1) * np.repeat([1, 1, 0.01], 3 * RATE))
    write("song/Ben.wav", noise(9, -26, 2) * np.repeat([0.01, 1, 1], 3 * RATE))
    for options, under_db in (((), 0), (("--chair", "Anna"), 15)):
        poise.mix("--mode", "speech", "--role", "Anna=speech", "--role", "Ben=speech", "--moves", "moves.csv", *options)
        moves = moves_of()
        assert moves["Anna"][450] - moves["Ben"][450] == pytest.approx(under_db, abs=1)
        assert moves["Ben"][800] > moves["Anna"][800] + 15
