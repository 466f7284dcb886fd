"""Speech mode over files: which microphone carries a voice."""

from pathlib import Path

import numpy as np
import pytest
from meters import moves_of
from sounds import RATE, ffmpeg, lufs, noise, read, sine, write
from talkers import conversation, loudness_of_turns, lufs_between, said


def turn_preamp(name, db):
    write(f"song/{name}.wav", read(f"song/{name}.wav") * 10 ** (db / 20))


def assert_each_turn_comes_through_its_own_microphone(names, times):
    mix = read("mix.wav")
    for talker, start, end in times:
        own = read(f"stems/{names[talker]}.wav")
        assert lufs_between(own, start, end) - lufs_between(mix - own, start, end) > 15
    assert np.ptp(loudness_of_turns(times)) < 1


@pytest.mark.parametrize(("voice_db", "preamp_db"), [(-15, 0), (15, 0), (0, -22), (-15, 22), (-12, -12)])
def test_a_soft_voice_or_a_low_preamp_does_not_mislead_the_sharing(poise, voice_db, preamp_db):
    names = ["Host", "Guest"]
    times, _ = conversation(names, 8, lambda _: voice_db, start=1)
    turn_preamp("Guest", preamp_db)
    assert "never the loudest" not in poise.mix("--mode", "speech", "--stems", "stems")["said"]
    assert_each_turn_comes_through_its_own_microphone(names, times)


@pytest.mark.parametrize(("guest_db", "spare_db"), [(0, 0), (-12, 0), (0, 12), (-12, 12)])
def test_a_microphone_that_hears_the_room_is_spare_at_any_gain(poise, guest_db, spare_db):
    names = ["Host", "Guest"]
    times, seconds = conversation(names, 8, start=1)
    room = np.roll(read("song/Host.wav")[:, 0], 300) + np.roll(read("song/Guest.wav")[:, 0], 400)
    write("song/Mic 3.wav", (0.25 * room + noise(seconds, -75, 9)) * 10 ** (spare_db / 20))
    turn_preamp("Guest", guest_db)
    told = poise.mix("--mode", "speech", "--stems", "stems")["said"]
    assert told.count("is never the loudest") == told.count('"Mic 3" is never the loudest') == 1
    assert_each_turn_comes_through_its_own_microphone(names, times)


def test_a_target_says_that_a_microphone_is_not_spare(poise):
    conversation(["Host", "Guest"], 4)
    second_microphone("Mic 3", "Host", 300, 0.25)
    held, raised = (poise.mix("--mode", "speech", *options) for options in ((), ("--target", "Mic 3=0")))
    assert "--target TRACK=0" in held["said"]
    assert '"Mic 3" is never' not in raised["said"]
    assert raised["named"]["Mic 3"]["gain_db"] - held["named"]["Mic 3"]["gain_db"] == pytest.approx(12, abs=1)


@pytest.mark.parametrize("ratio", [4, 6, 20])
def test_compressors_on_every_microphone_make_no_talker_spare(poise, ratio):
    names = ["Anna", "Ben", "Cleo"]
    times, _ = conversation(names, 12, start=1)
    for name in names:
        graph = f"volume=20dB,acompressor=threshold=-50dB:ratio={ratio}:attack=10:release=150,volume=15dB"
        ffmpeg("-y", "-i", f"song/{name}.wav", "-af", graph, "-c:a", "pcm_f32le", "compressed.wav")
        Path("compressed.wav").rename(f"song/{name}.wav")
    assert "never the loudest" not in poise.mix("--mode", "speech", "--stems", "stems")["said"]
    for talker, start, end in times:
        levels = [lufs_between(read(f"stems/{name}.wav"), start, end) for name in names]
        assert levels[talker] > max(levels) - 1


def test_a_reply_over_another_talker_keeps_one_share_to_its_end(poise):
    host = np.concatenate([said(0, line) for line in range(4)])
    reply = 0.56 * said(1, 1)[: RATE // 2]
    guest = np.concatenate([np.zeros(len(host)), said(1, 0), said(1, 2)])
    starts = (1, 5.5, 10.3)
    for start in starts:
        guest[round(start * RATE) :][: len(reply)] = reply
    write("song/Host.wav", host)
    write("song/Guest.wav", guest)
    poise.mix("--mode", "speech", "--moves", "moves.csv")
    gains = moves_of()["Guest"]
    for start in starts:
        during = gains[round(100 * start) + 10 : round(100 * start) + 40] - gains[-100]
        # Two voices share by their powers, so one that is 5 dB softer gets -6.2 dB.
        assert during == pytest.approx(-6.2, abs=3)
        assert np.ptp(during) < 1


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
    assert told.count("is never the loudest") == 1
    levels = loudness_of_turns(times)
    assert levels[::2] == pytest.approx(levels[1::2], abs=1)


@pytest.mark.parametrize("drifts", ["the voice", "one microphone"])
def test_a_talker_with_two_microphones_is_levelled(poise, drifts):
    times, seconds = conversation(["Host", "Guest"], 20, lambda share: -10 * (share > 0.5 and drifts == "the voice"))
    turns_away = (np.arange(seconds * RATE) > times[10][1] * RATE) & (drifts == "one microphone")
    second_microphone("Zoom", "Guest", 0, np.where(turns_away, 0.4, 1))
    poise.mix("--mode", "speech")
    levels = loudness_of_turns(times)
    assert np.abs(levels - np.median(levels[::2])).max() < 2


@pytest.mark.parametrize("sound", ["speech", "noise", "tones"])
def test_two_who_talk_at_once_throughout_share_the_gain_evenly(poise, sound):
    for talker, name in enumerate(["Host", "Guest"]):
        speech = np.concatenate([said(talker, line + talker) for line in range(6)])[: 20 * RATE]
        sounds = {"speech": speech, "noise": noise(20, -26, talker), "tones": sine(20, -26, 300 + 400 * talker)}
        write(f"song/{name}.wav", sounds[sound])
    result = poise.mix("--mode", "speech", "--stems", "stems")
    assert "never the loudest" not in result["said"]
    shares_db = [
        lufs(read(f"stems/{name}.wav")) - lufs(read(f"song/{name}.wav")) - track["gain_db"] - result["master_gain_db"]
        for name, track in result["named"].items()
    ]
    assert shares_db[0] == pytest.approx(shares_db[1], abs=1)
    # Each has half of the power, and all of it while the other pauses.
    assert -3.3 < min(shares_db) <= max(shares_db) < (0 if sound == "speech" else -2.7)


def test_a_guest_of_one_word_keeps_their_microphone(poise):
    speech, word = said(0, 0), said(1, 0)[: RATE // 2]
    host, guest = np.pad(speech, (0, 2 * RATE)), np.pad(word, (len(speech) + RATE, RATE // 2))
    write("song/Host.wav", host + 0.1 * guest)
    write("song/Guest.wav", guest + 0.1 * host)
    assert "never the loudest" not in poise.mix("--mode", "speech")["said"]


def test_a_guest_who_says_little_in_a_lively_room_is_a_talker_of_their_own(poise):
    long, short = np.concatenate([said(0, line) for line in range(12)]), said(1, 0)[: 3 * RATE]
    host, guest = np.pad(long, (0, len(short))), np.pad(short, (len(long), 0))
    write("song/Host.wav", host + 0.4 * np.roll(guest, 200))
    write("song/Guest.wav", 2.5 * (guest + 0.4 * np.roll(host, 200)))
    assert "never the loudest" not in poise.mix("--mode", "speech")["said"]
