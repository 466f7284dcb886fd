"""What must hold of any song, tried on random ones."""

import random
import shutil
from pathlib import Path

import numpy as np
import pytest
from sounds import noise, side_by_side, sine, write

NAMES = ["Kick", "Snare", "OH", "Bass", "Gtr 1", "Gtr 2", "Piano", "Synth", "Violin", "Lead Vox", "BV", "Shaker"]


@pytest.fixture(params=range(12))
def chance(request):
    return random.Random(request.param)


def random_song(chance):
    """Each track's samples and rate, by file."""
    song = {}
    for name in chance.sample(NAMES, chance.randint(2, 8)):
        rate, seconds, db = chance.choice([32000, 44100, 48000]), chance.uniform(1, 5), chance.uniform(-35, -20)
        sides = [noise(seconds, db, chance.getrandbits(32), rate) for _ in range(chance.randint(1, 2))]
        tone = sine(seconds, db, chance.uniform(50, 2000), rate)
        phrases = np.maximum(0, sine(seconds, 0, chance.uniform(0.3, 3), rate) + chance.uniform(0, 1))
        song[f"song/{name}.wav"] = side_by_side(*((side + tone) * phrases / 2 for side in sides)), rate
    for path, (samples, rate) in song.items():
        write(path, samples, rate)
    return song


def random_options(chance, modes=("static", "ride", "speech")):
    choices = {
        "--model": ["ebu", "rms", "leq-a", "larm", "gm", "ch-partial"],
        "--template": ["band", "equal", "vocal-forward"],
        "--pan": ["centre", "auto"],
        "--mode": modes,
        "--loudness": [-30, -23],
    }
    return [word for flag, values in choices.items() for word in (flag, chance.choice(values))]


def test_the_level_at_which_a_track_was_recorded_changes_only_its_gain(poise, chance):
    song, options = random_song(chance), random_options(chance, ["static"])
    before = poise.mix(*options)
    changes = {path: chance.uniform(-12, 6) for path in song}
    for path, (samples, rate) in song.items():
        write(path, samples * 10 ** (changes[path] / 20), rate)
    after = poise.mix(*options)
    tolerance = 0.2 if {"gm", "ch-partial"} & set(options) else 0.03  # Gains and the master move in steps of 0.01 dB.
    for old, new in zip(before["tracks"], after["tracks"], strict=True):
        heard = new["gain_db"] + after["master_gain_db"] + changes[new["files"][0]]
        assert heard == pytest.approx(old["gain_db"] + before["master_gain_db"], abs=tolerance)


def test_neither_the_order_of_files_nor_the_threads_change_a_byte(poise, chance):
    files, options = list(random_song(chance)), random_options(chance)
    poise.json("mix", *files, "-o", "a.wav", "--threads", 1, *options)
    chance.shuffle(files)
    poise.json("mix", *files, "-o", "b.wav", "--threads", chance.randint(2, 7), *options)
    assert Path("a.wav").read_bytes() == Path("b.wav").read_bytes()


def test_a_session_makes_its_mix_and_itself_again_elsewhere(poise, chance):
    name = Path(chance.choice(list(random_song(chance)))).stem
    options = [*random_options(chance), "--target", f"{name}={chance.uniform(-12, 0)}", "--amount", chance.random()]
    poise.json("mix", "song", "-o", "a.wav", "--save", "song/a.poise", "--bits", chance.choice([16, 24]), *options)
    shutil.move("song", "moved")
    poise.json("mix", "moved/a.poise", "-o", "b.wav", "--save", "moved/b.poise")
    assert Path("a.wav").read_bytes() == Path("b.wav").read_bytes()
    assert Path("moved/a.poise").read_text() == Path("moved/b.poise").read_text()
