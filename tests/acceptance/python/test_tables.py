"""Spectra are read as other tables are, and no table takes unbounded memory or time."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from test_limits import capped


def sones(poise, text, encoding="utf-8"):
    Path("a.csv").write_bytes(text.encode(encoding))
    return poise.json("measure", "--spectrum", "a.csv")["files"][0]["model"]["global"]


@pytest.mark.parametrize(
    "text",
    [
        "Hz;dB\n1500;60,0\n1600;60,0\n1700;60,0\n",
        'Hz,dB\n1500,"60,0"\n"1600,0",60\n"1700,60"\n',
        "1500 60,0\n1600   60,0\t# a note\n1700 , 60\n",
        "Hz;dB\n1.500;60,0\n1.600;60\n1 700;60\n",
        'Hz,dB\n"1,500",60.0\n"1,600",60\n"1,700.0",60\n',
        "1500.000 60.000\n1600.000 60.000\n1700.000 60.000\n",
        "kHz;Pegel\n1,5;60\n1,6;60\n1700 Hz;60 dB SPL\n",
        "sep=;\r\n1/3 octaves, 2024;;\r\n\r\nHz;dB;\r\n1500;60;\r\nHz;dB;\r\n1600;60\r\n1700;60\r\n;;\r\n",
        ',Level (dB),Note,Frequency\n0,60,"a, b",1500\n1,60,,1600\n2,60,c,1700\n',
        '#TODO!\n#FS 48000\n#1000,90\n#Hz,dB\n"A chord@1.6kHz\n1500,60\n1600,60\n1700,60',
    ],
)
def test_a_spectrum_as_it_is_saved(poise, text):
    """Three tones of ANSI S3.4-2007."""
    assert sones(poise, text) == sones(poise, text, "utf-16") == pytest.approx(6.35, abs=0.005)


def test_a_point_is_decimal_where_the_file_shows_it(poise):
    assert sones(poise, "20.000 100.5\n") == sones(poise, "20.000,100.5\n") == sones(poise, "20 100.5\n")
    assert sones(poise, "20.000,100\n") == sones(poise, "20 100\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Hz;dB\n1.000;60\n2.000;60\n", 'line 2: "1.000" could mean 1 Hz or 1000 Hz'),
        ("1,000\t60\n", 'line 1: "1,000" could mean'),
        ("Hz,dB\n#DIV/0!,60.5\n1000,55.5\n", "line 2: expected a frequency"),
        ('1000;50\n"#NV";"#NV"\n', "line 2: expected a frequency"),
        ("1000,50\n2000,#N/A\n", "line 2: expected a frequency"),
        ("1OOO,50\n2000,50\n", "line 1: expected a frequency"),
        ("1000,50,5\n", "line 1: expected a frequency"),
        ("1 000,60\n", "line 1: expected a frequency"),
        ("Band,Hz,dB\n3,100,\n", "line 2: expected a frequency"),
        ("1000 dB;60 Hz\n", "line 1: expected a frequency"),
    ],
)
def test_a_doubtful_spectrum_is_refused(poise, text, message):
    Path("a.csv").write_text(text)
    assert poise.failure("measure", "--spectrum", "a.csv").startswith(f"1: poise: a.csv: {message}")


def wide(columns, rows):
    return ",".join(f"c{i}" for i in range(columns)) + "\n" + "1,2\n" * rows


def write_table(heading, rows):
    Path("a.csv").write_text("\n".join([heading, *(",".join(map(str, row)) for row in rows)]))


@pytest.mark.parametrize("command", ["listen analyse", "evaluate", "measure --spectrum"])
def test_a_table_with_too_many_columns(poise, command):
    for text in (wide(20_000, 20_000), "," * 16_000_000 + "1"):
        Path("a.csv").write_text(text)
        said = poise.failure(*command.split(), "a.csv", preexec_fn=capped)
        assert said.startswith("1: poise: a.csv: line 1: it has more than the 16384 columns")


@pytest.mark.parametrize("command", ["listen analyse", "evaluate"])
def test_a_table_with_too_many_cells(poise, command):
    Path("a.csv").write_text(wide(16_000, 20_000))
    said = poise.failure(*command.split(), "a.csv", preexec_fn=capped)
    assert said.startswith("1: poise: a.csv: with 16000 columns, it has more than the 4000000 cells")


RATINGS, MATCHES = "listener,trial,condition,score", "listener,fixed,variable,match_db"


@pytest.mark.parametrize(
    ("heading", "rows", "message"),
    [
        (RATINGS, ((i, "t", "c", 1) for i in range(10_001)), "10001 listeners, and Poise analyses up to 10000"),
        (RATINGS, (("A", i, "c", 1) for i in range(10_001)), "10001 trials, and Poise analyses up to 10000"),
        (RATINGS, (("A", "t", i, 1) for i in range(1000)), "499500 pairs of conditions"),
        (RATINGS, (("A", "t", f"{i:0200}", 1) for i in range(501)), "50100000 bytes of names"),
        (RATINGS, ((i, "t", i % 500, 1) for i in range(9000)), "4500000 scores"),
        (RATINGS, [("A", "t", "c" * 256, 1)], "line 2: its condition is longer than the 255 bytes"),
        (MATCHES, ((i, i, i + 1, 1) for i in range(999)), "999 listeners for 1000 sounds, and Poise analyses up to 20"),
    ],
)
def test_answers_past_a_limit(poise, heading, rows, message):
    write_table(heading, rows)
    said = poise.failure("listen", "analyse", "a.csv", preexec_fn=capped)
    assert said.startswith("1: poise: a.csv: ") and message in said


def analysed(poise):
    outcome = poise.run("listen", "analyse", "a.csv", "--csv", "b.csv", "--report", "a.html", preexec_fn=capped)
    assert outcome.returncode == 0, outcome.stderr
    return outcome.stdout


def test_the_most_listeners_are_analysed_in_time(poise):
    scores = np.random.default_rng(1).integers(0, 101, (10_000, 12))
    write_table(RATINGS, ((i, "t", c, scores[i, c]) for i, c in itertools.product(range(10_000), range(12))))
    assert "Listeners counted: 10000 of 10000" in analysed(poise)


def test_many_repeats_of_a_match_are_analysed_in_time(poise):
    write_table(MATCHES, (("A", "x", "y", 4 * (i % 2)) for i in range(300_000)))
    assert analysed(poise).split()[-3:] == ["300000", "2.00", "2.00"]  # Half of all pairs differ, by 4 dB.
