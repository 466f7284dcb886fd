"""Speech mode over files: talkers who drift, ducked music, mono, and projects of a usable size."""

import json
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from daw import read_reaper
from meters import hop_powers, level_db, moves_of
from sounds import RATE, ffmpeg, lufs, noise, null_db, read, side_by_side, sine, write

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


def theme(seconds, gains=1):
    chord = sum(sine(seconds, -12, hz) for hz in (220, 277, 330)) * gains
    write("song/Theme.wav", side_by_side(chord, np.roll(chord, 20)))


def lufs_between(samples, start, end):
    return lufs(samples[round(start * RATE) : round(end * RATE)])


def loudness_of_turns(times):
    mix = read("mix.wav")
    return np.array([lufs_between(mix, start, end) for _, start, end in times])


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


def test_each_cue_of_a_music_track_is_levelled(poise):
    times, seconds = conversation(["Host", "Guest"], 4)
    time = np.arange(seconds * RATE) / RATE
    theme(seconds, (time < 8) + 0.25 * (time > seconds - 8))
    poise.mix("--mode", "speech")
    mix = read("mix.wav")
    talk = lufs_between(mix, times[0][1], times[-1][2])
    assert [lufs_between(mix, 0, 8), lufs_between(mix, seconds - 8, seconds)] == pytest.approx([talk, talk], abs=1)


@pytest.mark.parametrize(("noise_db", "bleed"), [(-58, 0), (-68, 0.03)])
def test_the_noise_of_an_unused_microphone_does_not_fill_the_pauses(poise, noise_db, bleed):
    _, seconds = conversation(["Host", "Guest"], 4)
    voices = read("song/Host.wav")[:, 0] + read("song/Guest.wav")[:, 0]
    write("song/Mic 3.wav", noise(seconds, noise_db, 9) + bleed * np.roll(voices, 300))
    assert '"Mic 3" is never the loudest' in poise.mix("--mode", "speech")["said"]
    assert lufs_between(read("mix.wav"), 0, 9) < -40


def test_two_microphones_on_one_talker_are_aligned_and_two_talkers_are_not(poise):
    conversation(["Host Lav", "Guest"], 4, start=1)
    write("song/Host Boom.wav", 0.5 * np.roll(read("song/Host Lav.wav"), 144))
    assert "3.00 ms later" in poise.mix("--mode", "speech")["said"]
    delays = {name: track["delay_ms"] for name, track in poise.mix("--mode", "speech", "--align")["named"].items()}
    assert delays == pytest.approx({"Guest": 0, "Host Boom": -3, "Host Lav": 0}, abs=0.01)


def second_microphone(name, of, delay, gains=1):
    first = read(f"song/{of}.wav")[:, 0]
    write(f"song/{name}.wav", gains * np.roll(first, delay) + noise(len(first) / RATE, -70, 7))


@pytest.mark.parametrize(
    ("delay", "options"),
    [
        (0, ()),
        (144, ()),
        (144, ("--align",)),
        (144, ("--align", "--mute", "Host Lav")),
        (144, ("--align", "--mute", "Host Boom")),
    ],
)
def test_a_talker_with_two_microphones_is_as_loud_as_one_with_one(poise, delay, options):
    times, _ = conversation(["Host Lav", "Guest"], 6, start=1)
    second_microphone("Host Boom", "Host Lav", delay, 0.9)
    told = poise.mix("--mode", "speech", *options)["said"]
    assert ('"Host Boom" and "Host Lav" hear the same speech' in told) == ("--mute" not in options)
    levels = loudness_of_turns(times)
    assert levels[::2] == pytest.approx(levels[1::2], abs=1)


@pytest.mark.parametrize("drifts", ["the voice", "one microphone"])
def test_a_talker_with_two_microphones_is_levelled_and_both_move_together(poise, drifts):
    times, seconds = conversation(["Host", "Guest"], 20, lambda share: -10 * (share > 0.5 and drifts == "the voice"))
    turns_away = (np.arange(seconds * RATE) > times[10][1] * RATE) & (drifts == "one microphone")
    second_microphone("Zoom", "Guest", 0, np.where(turns_away, 0.4, 1))
    poise.mix("--mode", "speech", "--moves", "moves.csv")
    levels = loudness_of_turns(times)
    assert np.abs(levels - np.median(levels[::2])).max() < 2
    moves = moves_of()
    assert np.ptp(moves["Guest"] - moves["Zoom"]) < 0.05


def test_an_interpreter_who_talks_over_a_speaker_is_a_talker_of_their_own(poise):
    for talker, name in enumerate(["Speaker", "Interpreter"]):
        write(f"song/{name}.wav", np.concatenate([said(talker, line + talker) for line in range(6)]))
    assert "as one microphone" not in poise.mix("--mode", "speech")["said"]


def test_a_guest_who_says_little_in_a_lively_room_is_a_talker_of_their_own(poise):
    long, short = np.concatenate([said(0, line) for line in range(12)]), said(1, 0)[: 3 * RATE]
    host, guest = np.pad(long, (0, len(short))), np.pad(short, (len(long), 0))
    write("song/Host.wav", host + 0.4 * np.roll(guest, 200))
    write("song/Guest.wav", 2.5 * (guest + 0.4 * np.roll(host, 200)))
    assert "as one microphone" not in poise.mix("--mode", "speech")["said"]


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
