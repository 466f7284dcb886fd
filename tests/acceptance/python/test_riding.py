"""Ride mode over files, which knows what is to come."""

from pathlib import Path

import numpy as np
import pytest
from daw import read_reaper
from meters import hop_powers, level_db, moves_of
from sounds import RATE, noise, write

SECONDS = 48
TIME = np.arange(SECONDS * RATE) / RATE


def notes(seed, db=-26):
    """Decaying notes of uneven lengths."""
    starts = np.cumsum([0, *np.random.default_rng(seed).uniform(0.12, 0.4, 8 * SECONDS)])
    note = np.searchsorted(starts, TIME, side="right") - 1
    return noise(SECONDS, db, seed) * np.exp(-2 * (TIME - starts[note]) / np.diff(starts)[note])


def steps(*changes):
    """Pairs of a time and the level in dB from then on. None is a rest."""
    gains = np.ones(len(TIME))
    for start, db in changes:
        gains[start <= TIME] = 0 if db is None else 10 ** (db / 20)
    return gains


def ride(poise, *options, everyone=1, **changes):
    """Returns each fader's distance from its static gain, and each stem's powers."""
    tracks = {name: notes(seed) for seed, name in enumerate(["Drums", "Bass", "Gtr", "Vox"])} | changes
    for name, sound in tracks.items():
        write(f"song/{name}.wav", sound * everyone)
    static = poise.mix()["named"]
    poise.mix("--mode", "ride", "--moves", "moves.csv", "--stems", "stems", *options)
    moves = moves_of()
    return {name: moves[name] - static[name]["gain_db"] for name in tracks}


def between(moves, start, end):
    return moves[round(100 * start) : round(100 * end)]


@pytest.mark.parametrize(("seconds", "pause"), [(4, 0), (4, 1), (2.5, 0.5), (8, 4)])
@pytest.mark.parametrize("db", [0, -20])
def test_phrases_6_db_apart_end_within_2_db(poise, seconds, pause, db):
    loudness = np.where(TIME % (2 * seconds) < seconds, 1, 0.5) * (TIME % seconds < seconds - pause)
    moves = ride(poise, "--export", "a.rpp", Vox=notes(3, db - 26) * loudness)
    powers = hop_powers("stems/Vox.wav")
    starts = np.arange(0, SECONDS - seconds + 0.1, seconds)
    assert np.ptp([level_db(powers, start, start + seconds - pause) for start in starts]) < 2
    assert np.abs(np.diff(moves["Vox"][::10])).max() <= 0.41  # 4 dB a second, and the rounding of the table.
    assert len(read_reaper("a.rpp").find("Vox").points) <= 7 * len(starts)
    assert not any(moves[name].any() for name in ("Drums", "Bass", "Gtr"))


def test_breaths_and_bleed_are_not_raised(poise):
    sung = steps((8, -6), (14, None), (30, 0), (38, None))
    breath = noise(SECONDS, -38, 9) * steps((0, None), (20, 0), (20.3, None))
    guitar = notes(2)
    moves = ride(poise, Vox=notes(3) * sung + breath + 0.4 * np.roll(guitar, 200), Gtr=guitar)
    assert between(moves["Vox"], 10, 13).min() > 2
    assert np.abs(between(moves["Vox"], 17, 28)).max() < 0.01
    assert np.abs(between(moves["Vox"], 41, 48)).max() < 0.01


def test_a_solo_and_a_passage_without_the_band_are_left_alone(poise):
    rests = steps((36, None), (42, 0))
    moves = ride(
        poise,
        Vox=notes(3) * steps((12, None), (26, 0), (36, -3), (42, 0)),
        Gtr=notes(2) * steps((12, 7), (26, 0)) * rests,
        Bass=notes(1) * rests,
        Drums=notes(0) * rests,
    )
    assert not moves["Gtr"].any()
    assert np.abs(between(moves["Vox"], 38, 40)).max() < 0.5


@pytest.mark.parametrize("fading", ["Vox", "Gtr", "everyone"])
@pytest.mark.parametrize("db_per_second", [0.7, 2.5])
def test_a_fade_is_left_alone(poise, fading, db_per_second):
    fade = 10 ** (-db_per_second * np.maximum(TIME - 30, 0) / 20)
    moves = ride(poise, **{fading: fade if fading == "everyone" else notes(7) * fade})
    for own in moves.values():
        assert between(own, 30, SECONDS).max() - between(own, 20, 30).mean() < 1.5


def test_a_chorus_stays_louder_than_a_verse(poise):
    ride(poise, everyone=steps((16, 5), (32, 0)))
    for path in ["mix.wav", *Path("stems").iterdir()]:
        powers = hop_powers(path)
        assert level_db(powers, 17, 31) - level_db(powers, 1, 15) == pytest.approx(5, abs=0.75), path


def test_the_microphones_of_an_instrument_move_together(poise):
    guitar, drift = notes(2), steps((24, 7))
    moves = ride(poise, Gtr=guitar * drift, Gtr2=0.5 * np.roll(guitar, 40) * drift, Keys=notes(5))
    assert np.abs(moves["Gtr"] - moves["Gtr2"]).max() < 0.011
    assert between(moves["Gtr"], 5, 20).mean() - between(moves["Gtr"], 28, 45).mean() == pytest.approx(7, abs=1.5)
    assert not moves["Keys"].any()


def test_limits_and_speed(poise):
    singer = notes(3) * steps((16, -8), (32, 0))
    moves = ride(poise, "--max-boost", "Vox=2", "--range", "1", "--speed", "0.5", Vox=singer)["Vox"]
    assert moves.max() == pytest.approx(2, abs=0.05)
    assert moves.min() >= -1.01
    assert np.abs(np.diff(moves[::100])).max() <= 0.51


def test_a_singer_who_may_not_be_raised_is_still_cut(poise):
    moves = ride(poise, "--max-boost", "Vox=0", Vox=notes(3) * steps((20, 7), (28, 0)))["Vox"]
    assert moves.max() == pytest.approx(0, abs=0.01)
    assert between(moves, 22, 26).max() < -3


def ratio_deviation_db(poise, song, mode, sung=None):
    poise.mix("--mode", mode, "--group-stems", mode, song=song)
    groups = {path.stem: np.convolve(hop_powers(path), np.ones(30), "valid") for path in Path(mode).iterdir()}
    voice = groups.pop("lead_vocal")
    # One of these microphones has bleed at 5 to 10 LU under the singing, so a lower gate would count that as a singer.
    sung = voice > np.quantile(voice, 0.9) / 4 if sung is None else sung
    return np.std(10 * np.log10(voice[sung] / sum(groups.values())[sung])), sung


@pytest.mark.parametrize("song", ["BigStoneCulture_FragileThoughts", "HowToKillAConversation_HeartOnMyThumb"])
def test_a_real_singer_is_steadier_by_a_third(poise, shared, song):
    static_db, sung = ratio_deviation_db(poise, shared / "corpus/multitracks" / song, "static")
    ridden_db, _ = ratio_deviation_db(poise, shared / "corpus/multitracks" / song, "ride", sung)
    assert ridden_db < static_db * 2 / 3


def test_a_soft_passage_from_which_a_player_comes_back_is_left_alone(poise):
    assert not ride(poise, Gtr=notes(2) * steps((15, -7), (33, 0)))["Gtr"].any()


def test_a_soft_intro_and_outro_are_left_alone(poise):
    assert not ride(poise, Gtr=notes(2) * steps((0, -7), (9, 0), (39, -7)))["Gtr"].any()


def test_in_an_instrumental_a_solo_stays_and_a_lasting_drop_is_corrected(poise):
    moves = ride(poise, Vox=0 * TIME, Gtr=notes(2) * steps((12, 6), (26, 0)), Keys=notes(5) * steps((30, -7)))
    assert not moves["Gtr"].any()
    assert between(moves["Keys"], 35, 45).mean() - between(moves["Keys"], 0, 25).mean() == pytest.approx(7, abs=1.5)


def test_real_bleed_is_not_raised(poise, shared):
    song = shared / "corpus/multitracks/BigStoneCulture_FragileThoughts"
    static_db = poise.mix(song=song)["named"]["07_LeadVox"]["gain_db"]
    poise.mix("--mode", "ride", "--moves", "moves.csv", song=song)
    moves = moves_of()["07_LeadVox"] - static_db
    for start, end in ((5, 23), (74, 79), (114, 119)):  # Model-labelled from a spectrogram: the singer rests.
        assert between(moves, start, end).max() < 0.5


def test_a_singer_is_not_cut_when_the_band_stops_for_a_bar(poise):
    stop = steps((20, None), (22, 0))
    moves = ride(poise, Gtr=notes(2) * stop, Bass=notes(1) * stop, Drums=notes(0) * stop)
    assert np.abs(moves["Vox"]).max() < 1


@pytest.mark.parametrize("rest", [0, 0.5, 1])
def test_soft_phrases_in_the_rhythm_of_the_band_are_not_taken_for_bleed(poise, rest):
    parts = {name: noise(SECONDS, -26, seed) * np.exp(-3 * (TIME % 0.5)) for seed, name in enumerate(["Gtr", "Vox"])}
    parts["Vox"] *= np.where(TIME % 8 < 4, 1, 0.5) * (4 - rest > TIME % 4)
    ride(poise, **parts)
    powers = hop_powers("stems/Vox.wav")
    assert np.ptp([level_db(powers, start, start + 4) for start in range(0, SECONDS, 4)]) < 2
