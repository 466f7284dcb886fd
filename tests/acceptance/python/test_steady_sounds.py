"""Bands, noises and ears in spectrum files, for every model with a stationary form."""

from pathlib import Path

import pytest
from test_iso_532 import BANDS_HZ


def measured(poise, text, *options):
    Path("a.csv").write_text(text)
    return poise.json("measure", "--spectrum", "a.csv", *options)


def sones(poise, text, *options):
    result = measured(poise, text, *options)
    assert result["warnings"] == []
    return result["files"][0]["model"]["global"]


def bands(db, centres=BANDS_HZ, word=""):
    return "".join(f"{word} {hz} {db}\n" for hz in centres)


@pytest.mark.parametrize(
    "text",
    [
        "tone 1000 60\nwhite 950 1050 40\n",
        "1000 60,0\nWhite 950 1050 40,0\n",
        "Tone, 1 kHz, 60 dB\nWHITE, 950 Hz, 1050 Hz, 40 dB/Hz\n",
        "kind;ear;Hz;to;dB\ntone;both;1000;;60,0\nwhite;both;950;1.050;40,0\n",
        "kind,level,from Hz,to Hz\ntone,60,1000\nwhite,40,950,1050\n",
        "left 1000 60\n1000 60 right\nleft white\t950\t1050\t40\nwhite right 950 1050 40\n",
        "Note,Hz,dB\nleft speaker,1000,60\nwhite,950,1000,40\nwhite,1000,1050,40\n",
    ],
)
def test_a_tone_in_noise_as_it_is_typed(poise, text):
    """An example of ANSI S3.4-2007."""
    assert sones(poise, text) == pytest.approx(5.14, abs=0.015)


def test_a_plain_table_of_band_levels(poise):
    """An example of ISO 532-2."""
    assert sones(poise, "Hz dB\n" + bands(30), "--bands", "--model", "iso532-2") == pytest.approx(6.25, abs=0.02)
    assert sones(poise, "tone 1000 40\n", "--bands", "--model", "iso532-2") == pytest.approx(1, abs=0.002)


def test_zwicker_takes_band_levels_as_they_are(poise):
    plain = sones(poise, bands(60, BANDS_HZ[:28]), "--model", "zwicker")
    assert sones(poise, bands(60, BANDS_HZ[:28], "band"), "--model", "zwicker") == plain
    result = measured(poise, bands(60), "--bands", "--model", "zwicker")
    assert result["files"][0]["model"]["global"] == plain
    assert result["warnings"] == ["a.csv: zwicker takes the bands from 25 to 12500 Hz, so the others are left out"]


@pytest.mark.parametrize("model", ["gm", "ch", "gm-partial", "iso532-2", "zwicker", "cf"])
def test_noise_is_as_loud_as_the_lines_that_it_stands_for(poise, model):
    lines = "".join(f"{hz} 50\n" for hz in range(505, 1500, 10))
    expected = sones(poise, lines, "--model", model)
    assert sones(poise, "white 500 1500 40\n", "--model", model) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("model", ["gm", "ch", "iso532-2"])
def test_two_ears_hear_half_as_much_again_as_one(poise, model):
    both, left, right = (sones(poise, f"{ear} band 1000 60\n", "--model", model) for ear in ("both", "left", "right"))
    assert left == right == pytest.approx(both / 1.5, rel=1e-4)


@pytest.mark.parametrize("model", ["zwicker", "cf"])
def test_a_model_with_one_ear_refuses_left_and_right(poise, model):
    Path("a.csv").write_text("left 1000 60\n")
    said = poise.failure("measure", "--spectrum", "a.csv", "--model", model)
    assert said.startswith(f"1: poise: a.csv: {model} cannot tell left from right")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (bands(30), "a.csv: its lines lie at the centres of third-octave bands, but are taken as pure tones"),
        (bands(30, BANDS_HZ[1::3], "band"), "a.csv: its bands are an octave apart"),
        ("kind,Hz,dB\nto\tne,500,60\ntone,1000,60\n", "a.csv: line 2 is taken as a title"),
        ("Left\n1000 60\n", "a.csv: line 1 seems to name an ear"),
        ("Ear,Hz,dB\nL,1000,60\n", "a.csv: line 2 seems to name an ear"),
    ],
)
def test_a_likely_mistake_gets_a_warning(poise, text, warning):
    (said,) = measured(poise, text)["warnings"]
    assert said.startswith(warning)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1000 60\nband 1100 60\n", "line 2: 1100 Hz is not the centre of a third-octave band"),
        ("band 31.5 60\nleft band 31.6 60\n", "line 2: the band at 31.6 Hz is given twice"),
        ("white 1500 500 40\n", "line 1: the low edge of a noise must be below its high edge"),
        ("tone,#DIV/0!,60\ntone,1000,60\n", "line 1: expected a frequency"),
        ("pink 1000 40\n", "line 1: expected two edges"),
        ("pink 0 1000 40\n", "line 1: expected two edges"),
        ("left right 1000 40\n", "line 1: expected one kind of sound and one of left, right and both"),
        ("brown 50 500 40\n", "line 1: expected a frequency"),
        ("white 50 500 40\n" * 101, "line 101: a sound may have at most 100 noises"),
    ],
)
def test_a_fault_is_named_with_its_line(poise, text, message):
    Path("a.csv").write_text(text)
    assert poise.failure("measure", "--spectrum", "a.csv").startswith(f"1: poise: a.csv: {message}")
