"""ISO 532-2 and ISO 532-3, against the examples in their annexes and against their definitions."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import lfilter
from sounds import RATE, side_by_side, write
from test_meters import readings, reference, series, tone

TONES_HZ = {
    "100 Hz": [100],
    "1 kHz": [1000],
    "3 kHz": [3000],
    "4 kHz": [4000],
    "1500+1600+1700 Hz": [1500, 1600, 1700],
    "1000+1600+2400 Hz": [1000, 1600, 2400],
    "100..1000 Hz by 100": range(100, 1001, 100),
}
BANDS_HZ = [25, 31.5, 40, 50, 63, 80] + [
    hz * decade for decade in (1, 10, 100) for hz in (100, 125, 160, 200, 250, 315, 400, 500, 630, 800)
][:23]
FIELDS = {"free": "free", "eardrum": "none"}


def as_printed(text):
    """To its rounding, or to 2%. A whole number of sones stands for one decimal place."""
    return pytest.approx(float(text), rel=0.02, abs=0.5 * 10.0 ** -max(1, len(text.partition(".")[2])))


def steady(poise, text, *options):
    Path("a.txt").write_text(text)
    return readings(poise, "a.txt", "--spectrum", "--model", "iso532-2", *options)[0]


def lines_of(row):
    signal, db = row["signal"], row["level_db"]
    if signal in TONES_HZ:
        return [f"{hz} {db}" for hz in TONES_HZ[signal]]
    if noise := re.search(r"(white|pink) (\d+)-(\d+)", signal):
        return [" ".join([*noise.groups(), db]), *(["1000 60"] if signal.startswith("1 kHz 60 dB") else [])]
    assert signal == "29 equal third-octave bands"
    return [f"band {hz} {db}" for hz in BANDS_HZ]


def test_annex_b_of_iso_532_2(poise, shared):
    rows = [row for row in reference(shared, "iso532_2_3_annex.csv") if row["iso532_2_sone"]]
    assert len(rows) == 39
    for row in rows:
        ear = "" if row["ears"] == "both" else "left "
        found = steady(poise, "".join(f"{ear}{line}\n" for line in lines_of(row)), "--field", FIELDS[row["field"]])
        if row["iso532_2_phon"]:
            assert found["global_phon"] == as_printed(row["iso532_2_phon"]), row
        # The annex has 0.14 sone for 20 phon, where the standard's Table 5 has 0.146. The next test takes the latter.
        if (row["iso532_2_sone"], row["iso532_2_phon"]) != ("0.14", "20"):
            assert found["global"] == as_printed(row["iso532_2_sone"]), row


def test_table_5_of_iso_532_2(poise):
    """As jmrplens/phonometry quotes it."""
    for phons, sones in {10: 0.031, 20: 0.146, 40: 1.0, 60: 4.14, 80: 15.8, 100: 69.6, 120: 337.6}.items():
        found = steady(poise, f"1000 {phons}")
        assert found["global"] == pytest.approx(sones, rel=0.004, abs=0.0005)
        assert found["global_phon"] == pytest.approx(phons, abs=0.01)


@pytest.mark.parametrize("quality", ["fast", "reference"])
@pytest.mark.parametrize("rate", [32000, 44100, 48000])
def test_annex_c_of_iso_532_3(poise, shared, rate, quality):
    table = reference(shared, "iso532_2_3_annex.csv")
    rows = [row for row in table if row["iso532_3_max_long_term_sone"] or row["iso532_3_phon"]]
    assert len(rows) == 21
    seconds = np.arange(5 * rate) / rate
    ramps = np.sin(np.pi / 2 * np.minimum(1, np.minimum(seconds, 5 - seconds) / 0.1)) ** 2
    for row in rows:
        sound = ramps * sum(tone(5, float(row["level_db"]), hz, rate) for hz in TONES_HZ[row["signal"]])
        write("a.wav", sound if row["ears"] == "both" else side_by_side(sound, 0 * sound), rate)
        (found,) = readings(
            poise, "a.wav", "--model", "iso532-3", "--quality", quality, "--field", FIELDS[row["field"]]
        )
        assert found["global"] == found["max_long_term"]
        if row["iso532_3_max_long_term_sone"]:
            assert found["global"] == as_printed(row["iso532_3_max_long_term_sone"]), row
        if row["iso532_3_phon"]:
            assert found["global_phon"] == pytest.approx(float(row["iso532_3_phon"]), abs=0.25), row


def test_loudness_fades_by_the_standards_release_constants(poise):
    """Each millisecond, short-term loudness goes 0.033 of the way down, and long-term loudness 0.00133."""
    write("a.wav", np.concatenate([tone(1, 60), np.zeros(2 * RATE)]))
    short, long = (series(poise, "a.wav", "iso532-3", column) for column in ("short_term", "long_term"))
    assert short[575] / short[550] == pytest.approx((1 - 0.033) ** 50, rel=0.01)
    assert long[1250] / long[750] == pytest.approx((1 - 0.00133) ** 1000, rel=0.01)


def test_loudness_grows_by_the_standards_attack_constants(poise):
    write("a.wav", np.concatenate([np.zeros(RATE // 2), tone(0.5, 40, 4000) * np.hanning(RATE)[: RATE // 2]]))
    instant, short, long = (
        series(poise, "a.wav", "iso532-3", column)[:480] for column in ("instantaneous", "short_term", "long_term")
    )
    for before, after, share in ((instant, short, 0.045), (short, long, 0.01)):
        kept = (1 - share) ** 2  # A frame is 2 ms.
        assert after == pytest.approx(lfilter([1 - kept], [1, -kept], before), abs=0.003)


def test_the_ears_inhibit_each_other_even_when_they_take_turns(poise):
    """Inhibition acts on short-term loudness, and each ear then has a long-term loudness of its own."""
    pulses = tone(2, 60, 4000) * np.maximum(0, np.sin(2 * np.pi * 50 * np.arange(2 * RATE) / RATE)) ** 2
    write("one.wav", side_by_side(pulses, 0 * pulses))
    write("in turn.wav", side_by_side(pulses, np.roll(pulses, RATE // 100)))
    own = series(poise, "one.wav", "iso532-3")[50:950]
    inhibited = own * (1 + np.cosh(np.roll(own, 5) / own) ** -1.5978) / 2
    long_term = highest = 0
    for short_term in inhibited:  # A frame is 2 ms.
        long_term += (short_term - long_term) * (1 - (1 - (0.01 if short_term > long_term else 0.00133)) ** 2)
        highest = max(highest, long_term)
    assert readings(poise, "in turn.wav", "--model", "iso532-3")[0]["global"] == pytest.approx(2 * highest, rel=0.01)


def test_the_names_of_the_two_parts(poise):
    assert steady(poise, "1000 40")["name"] == "iso532-2"
    (found,) = readings(poise, "a.txt", "--spectrum", "--model", "iso532-3")
    assert (found["name"], found["form"], found["global"]) == ("iso532-3", "iso532-2", pytest.approx(1, abs=0.002))
    write("a.wav", tone(1, 40))
    assert re.match(
        "2: .*--spectrum; for audio, use iso532-3", poise.failure("measure", "a.wav", "--model", "iso532-2")
    )
    assert "is for iso532-3" in poise.failure("measure", "a.wav", "--model", "gm", "--global", "max-long-term")
