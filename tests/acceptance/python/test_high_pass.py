import json
from pathlib import Path

import numpy as np
import pytest
from instruments import (
    SECONDS,
    TIME,
    during,
    gains,
    hiss,
    kick,
    late,
    quintet,
    reverb,
    snare,
    strokes,
    tune,
    write_song,
)
from scipy.signal import butter, sosfilt
from sounds import RATE, lufs, noise, null_db, read, side_by_side, sine, write

PHRASES = TIME % 4 < 2.5
VOICE = tune(196, 3) * PHRASES
RUMBLE = sosfilt(butter(6, 35, fs=RATE, output="sos"), noise(SECONDS, 3, 5))  # As strong as the voice.
HAT = hiss(4) * strokes(0.25, decay=50)


def note(hz, start=0, end=SECONDS, fundamental=1.0):
    partials = [fundamental, *(1 / n for n in range(2, 7))]
    return 0.05 * during(start, end) * sum(a * np.sin(2 * np.pi * n * hz * TIME) for n, a in enumerate(partials, 1))


def thumps(hz, every, offset=0.0, decay=18):
    return np.sin(2 * np.pi * hz * ((TIME - offset) % every)) * strokes(every, offset, decay)


def loss_db(hz, cutoff_hz):
    return 10 * np.log10(1 + (cutoff_hz / hz) ** 8)


def saved(path="s.poise"):
    return json.loads(Path(path).read_text())


def edit(name, **fields):
    session = saved()
    next(track for track in session["tracks"] if track["name"] == name).update(fields)
    Path("s.poise").write_text(json.dumps(session))


def cutoffs(poise, *options, song="song"):
    poise.mix("--save", "s.poise", *options, song=song)
    return {track["name"]: track.get("found", {}).get("high_pass_hz") for track in saved()["tracks"]}


def cutoff_of(poise, name, sound):
    return cutoffs(poise, "--high-pass", song=write_song({name: sound}))[name]


@pytest.mark.parametrize(("rate", "hz"), [(44100, 80), (192000, 20)])
def test_a_stem_is_its_track_through_a_butterworth_filter(poise, rate, hz):
    sound = side_by_side(noise(2, -30, 1, rate) + sine(2, -20, 15, rate), noise(2, -30, 2, rate) + 0.05)
    write("song/Vox.wav", sound, rate)
    poise.mix("--save", "s.poise")
    edit("Vox", high_pass_hz=hz)
    poise.mix("--stems", "stems", song="s.poise")
    stem = read("stems/Vox.wav")
    expected = sosfilt(butter(4, hz, "high", fs=rate, output="sos"), sound, axis=0)
    assert null_db(stem, expected * np.sum(stem * expected) / np.sum(expected**2)) < -80


@pytest.mark.parametrize(
    ("name", "sound", "lowest_hz"),
    [
        ("Gtr", lambda: tune(61.7, 1), 61.7),
        ("Gtr", lambda: note(73.4), 73.4),
        ("Gtr", lambda: note(55) * strokes(0.25, decay=8) + note(82.5) * strokes(0.25, decay=8), 55),
        ("Vox", lambda: VOICE + RUMBLE + note(65.4, 6.6, 7.4, fundamental=0.3), 65.4),
        ("Piano", lambda: tune(262, 1) + note(27.5, 9, 10, fundamental=0.3), 27.5),
        ("Bass", lambda: tune(30.9, 1), 30.9),
        ("Bass", lambda: sine(SECONDS, -20, 27.5), 27.5),
        ("Synth", lambda: tune(440, 1) + 0.1 * thumps(32.7, 2, decay=2) * during(8, 12), 32.7),
        ("Kick", lambda: 0.3 * thumps(40, 0.5), 40),
        ("Tom", lambda: 0.3 * thumps(55, 4, decay=8) + noise(SECONDS, -70, 1), 55),
        ("Overhead", lambda: 0.2 * thumps(50, 0.5) + snare(), 50),
        ("Flute", lambda: tune(41.2, 1), 41.2),
        ("Vox", lambda: 0.3 * thumps(50, 0.5), 50),
        ("HiHat", lambda: 0.3 * thumps(50, 0.5), 50),
        ("HiHat", lambda: side_by_side(HAT + 0.06 * thumps(120, 1), HAT), 120),
        ("HiHat", lambda: tune(55, 1), 55),
        ("Backing Track", lambda: tune(220, 1) + tune(30.9, 2) + snare(), 30.9),
    ],
)
def test_a_track_keeps_its_lowest_note(poise, name, sound, lowest_hz):
    assert loss_db(lowest_hz, cutoff_of(poise, name, sound())) < 1


@pytest.mark.parametrize(
    ("name", "sound", "unwanted_hz"),
    [
        ("Vox", lambda: VOICE + RUMBLE, 35),
        ("Vox", lambda: tune(196, 3) + 2 * RUMBLE, 35),
        ("Vox", lambda: VOICE + sine(SECONDS, -20, 30), 30),
        ("Vox", lambda: sine(SECONDS, -20, 330) + sine(SECONDS, -20, 30), 30),
        ("Vox", lambda: VOICE + 0.1 * note(50), 50),
        ("Vox", lambda: VOICE * during(0, 1) + 0.2 * tune(41.2, 1), 55),
        ("Vox", lambda: VOICE + 0.2 * thumps(40, 1.7, decay=15), 40),
        ("Vox", lambda: VOICE + 0.3 * tune(41.2, 1), 55),
        ("Vox", lambda: VOICE + 0.1 * thumps(55, 0.5), 55),
        ("Gtr", lambda: note(98) * strokes(1, decay=2) + note(147) * strokes(1, decay=2) + RUMBLE, 35),
        ("HiHat", lambda: HAT + 0.04 * thumps(55, 0.5) + 0.1 * tune(41.2, 1), 110),
        ("Piano", lambda: tune(131, 1) + sine(SECONDS, -30, 25), 25),
        ("Bass", lambda: tune(41.2, 1) + sine(SECONDS, -26, 12), 12),
    ],
)
def test_rumble_hum_and_spill_are_not_taken_for_notes(poise, name, sound, unwanted_hz):
    assert loss_db(unwanted_hz, cutoff_of(poise, name, sound())) > 12


def test_a_track_that_is_mostly_bass_against_its_role_is_named(poise):
    write_song({"HiHat": 0.3 * thumps(50, 0.5), "Vox": VOICE})
    [warning] = poise.mix("--high-pass")["warnings"]
    assert warning.startswith('"HiHat" is mostly bass')


def test_tracks_that_hear_one_source_get_one_filter(poise):
    guitar, keys = tune(61.7, 1), tune(262, 2)
    thin = sosfilt(butter(8, 300, "high", fs=RATE, output="sos"), guitar)
    tracks = {"Gtr DI": guitar, "Gtr Amp": thin, "Gtr 2": tune(165, 4), "Piano": keys, "Flute": keys + hiss(1) / 4}
    tracks |= {"Kick": kick(), "Snare": snare(), "Overhead": hiss(2), "HiHat": HAT}
    Path("t.json").write_text('{"format": "poise-template", "version": 1, "name": "t", "high_pass_hz": {"snare": 90}}')
    found = cutoffs(poise, "--high-pass", "--template", "t.json", song=write_song(tracks))
    assert found["Gtr DI"] == found["Gtr Amp"] < found["Gtr 2"]
    assert found["Piano"] == found["Flute"]
    assert found["Kick"] < found["Snare"] == found["Overhead"] < found["HiHat"]

    edit("Gtr DI", high_pass_hz=95.5)
    assert cutoffs(poise, song="s.poise") == found | {"Gtr DI": None, "Gtr Amp": 95.5}


def test_a_template_sets_cutoffs_by_role_or_group(poise):
    write_song(quintet())
    template = {"format": "poise-template", "version": 1, "name": "t"}
    Path("t.json").write_text(json.dumps(template | {"high_pass_hz": {"lead_vocal": 120, "bass": 0, "kick": 150}}))
    found = cutoffs(poise, "--high-pass", "--template", "t.json")
    assert (found["Vox"], found["Bass"], found["Gtr"]) == (120, None, 70)
    assert loss_db(70, found["Kick"]) < 1

    Path("t.json").write_text(json.dumps(template | {"high_pass_hz": {"bass": 5000}}))
    assert "high_pass_hz" in poise.failure("mix", "song", "--template", "t.json")


def test_the_balance_is_solved_after_the_filter(poise):
    write_song({"Vox": tune(196, 3) + sine(SECONDS, -17, 40), "Gtr": tune(61.7, 1)})
    poise.mix("--high-pass", "--template", "equal", "--stems", "stems", "--save", "s.poise")
    assert lufs(read("stems/Vox.wav")) == pytest.approx(lufs(read("stems/Gtr.wav")), abs=0.1)
    [one, other] = poise.json("balance", "s.poise")["tracks"]
    assert one["relative_lu"] == pytest.approx(other["relative_lu"], abs=0.1)


@pytest.mark.parametrize("options", [(), ("--mode", "ride"), ("--mode", "ride", "--model", "lml"), ("--mono",)])
def test_a_finished_session_makes_the_same_mix_again(poise, options):
    guitar = tune(61.7, 1)
    write_song({"Gtr Mic1": guitar, "Gtr Mic2": late(guitar, 0.002), "Kick": kick()})
    write("song/Vox.wav", side_by_side(VOICE, VOICE / 2 + RUMBLE)[: 10 * RATE], 44100)
    first = poise.mix("--finish", "--save", "s.poise", *options)
    mix = Path("mix.wav").read_bytes()
    assert gains(poise.mix(song="s.poise")) == gains(first)
    assert Path("mix.wav").read_bytes() == mix


def test_the_filters_follow_the_edits_of_a_session(poise):
    write_song(quintet() | {"Vox": VOICE + RUMBLE})
    plain = gains(poise.mix("--save", "s.poise"))
    filtered = gains(poise.mix("--high-pass"))
    assert gains(poise.mix("--high-pass", "--save", "s.poise", song="s.poise")) == filtered != plain
    assert gains(poise.mix("--no-finish", song="s.poise")) == plain

    edit("Vox", found={"high_pass_hz": 111})
    assert cutoffs(poise, song="s.poise")["Vox"] == 111
    assert cutoffs(poise, "--rebalance", song="s.poise")["Vox"] == 80
    assert cutoffs(poise, "--role", "Vox=viola", song="s.poise")["Vox"] == 100


def test_faults_sums_duplicates_and_returns_are_found_as_without_it(poise):
    tracks = quintet() | {"Vox": VOICE, "Vox Verb": reverb(VOICE), "Piano": np.clip(30 * tune(131, 7), -1, 1)}
    tracks |= {"Gtr 2": tracks["Gtr"], "Audio 1": tracks["Kick"] + tracks["Snare"] + tracks["Bass"] + VOICE}
    write_song(tracks)
    plain, finished = poise.mix(), poise.mix("--align", "--high-pass")
    for finding in ('"Piano" is clipped', "are duplicates", '"Audio 1" is left out'):
        [warning] = [each for each in plain["warnings"] if finding in each]
        assert finished["warnings"].count(warning) == 1
    assert finished["named"]["Vox Verb"]["gain_db"] == finished["named"]["Vox"]["gain_db"]


def test_a_dc_offset_names_the_flag_that_takes_it_out(poise):
    write_song({"Vox": VOICE + 0.05, "Bass": tune(41.2, 1) - 0.05})
    assert poise.mix()["said"].count("--high-pass") == 2
    assert poise.mix("--high-pass")["warnings"] == []
    assert abs(read("mix.wav")[RATE:].mean()) < 1e-4
