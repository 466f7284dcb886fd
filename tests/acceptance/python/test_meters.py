"""The single-band models, Zwicker's and Chalupper and Fastl's, against standards, papers and pyloudnorm."""

import csv
from pathlib import Path

import numpy as np
import pyloudnorm
import pytest
import soundfile
from scipy.signal import lfilter
from sounds import RATE, noise, side_by_side, sine, write

SINE_DB = -3.0103  # The power of a full-scale sine.


def reference(shared, name):
    with open(shared / "reference/targets" / name, newline="") as table:
        return list(csv.DictReader(table))


def readings(poise, *arguments):
    return [file["model"] for file in poise.json("measure", *arguments)["files"]]


def series(poise, path, model, column="short_term"):
    poise.json("measure", path, "--model", model, "--series", "series.csv")
    with open("series.csv", newline="") as table:
        return np.array([float(row[column] or "-inf") for row in csv.DictReader(table)])


def tone(seconds, db_spl, hz=1000, rate=RATE):
    return sine(seconds, db_spl - 94, hz, rate)


@pytest.mark.parametrize("rate", [1000, 32000, 44100, 48000, 96000, 192000])
def test_weightings_meet_their_check_points(poise, shared, rate):
    points = [
        row
        for row in reference(shared, "weighting_check_points.csv")
        if float(row["frequency_hz"]) <= min(16000, 0.4 * rate)
    ]
    window = np.hanning(4 * rate)  # A sudden start would spread to where the weighting is higher.
    window /= np.sqrt(np.mean(window**2))
    paths = [
        write(f"{i}.wav", window * sine(4, 0, float(row["frequency_hz"]), rate), rate) for i, row in enumerate(points)
    ]
    columns = {f"leq-{letter.lower()}": f"{letter}_db" for letter in "ABCDM"} | {
        "leq-rlb": "RLB_48k_db",
        "leq-lin": None,
    }
    files = poise.json("measure", *paths, "--model", ",".join(columns))["files"]
    for row, file in zip(points, files, strict=True):
        found = {model["name"]: model["global"] - SINE_DB for model in file["models"]}
        assert found == pytest.approx({name: float(row.get(key, 0)) for name, key in columns.items()}, abs=0.2), row


def test_leq_counts_silence_where_the_gate_does_not(poise):
    write("a.wav", np.concatenate([sine(10, 0), np.zeros(30 * RATE)]))
    assert readings(poise, "a.wav", "--model", "leq-lin")[0]["global"] == pytest.approx(SINE_DB - 6.0206, abs=0.002)
    assert readings(poise, "a.wav", "--model", "leq-lin", "--global", "integrated")[0]["global"] == pytest.approx(
        SINE_DB, abs=0.1
    )


@pytest.mark.parametrize("model", ["ppm", "larm"])
def test_bursts_read_as_din_45406_says(poise, model):
    for seconds, db in ((0.003, -4), (0.01, -1), (1, 0)):
        write("a.wav", np.concatenate([sine(seconds, 0, 5000), np.zeros(2 * RATE)]))
        assert readings(poise, "a.wav", "--model", model)[0]["max_short_term"] == pytest.approx(db, abs=0.25)
    levels = series(poise, "a.wav", model)
    assert levels[110] - levels[260] == pytest.approx(20, abs=0.1)


def follow(samples):
    """Ward 2017, equation 3.32, with the feedback and the attack that it should have."""
    attack, release = 1 - np.exp(-1 / (RATE * np.array([0.00145, 0.65])))
    envelope, last = [], 0
    for x in np.abs(samples):
        last += (attack if x > last else release) * (x - last)
        envelope.append(last)
    return np.array(envelope)


def test_larm_and_the_percentiles_of_the_ppm_follow_their_formulas(poise):
    samples = noise(6, -20, 1) * np.repeat([1, 0.1, 0.5, 0.02, 0.3, 0.05], RATE) + sine(6, -30, 30)
    write("a.wav", samples)
    larm, ppm = poise.json("measure", "a.wav", "--model", "larm", "--model", "ppm")["files"][0]["models"]
    weighted = lfilter([1, -2, 1], [1, -1.99004745483398, 0.99007225036621], samples)
    assert larm["global"] == pytest.approx(20 / 1.5 * np.log10(np.mean(follow(weighted) ** 1.5)), abs=0.01)
    # The PPM keeps the highest point of each 10 ms, in which the envelope falls 0.13 dB.
    expected = np.percentile(20 * np.log10(follow(samples)), [50, 75, 95])
    assert [ppm["p50"], ppm["p75"], ppm["p95"]] == pytest.approx(expected, abs=0.2)


def iso_tolerance(sones):
    return pytest.approx(sones, rel=0.05, abs=0.1)


def test_zwicker_stationary_signals_of_iso_532_1(poise, shared):
    totals = reference(shared, "iso532_1_totals.csv")
    levels = totals[0]["stimulus"].split(": ")[1].split()
    Path("1.txt").write_text("".join(f"{1000 * 10 ** (n / 10 - 1.6):.0f} {db}\n" for n, db in enumerate(levels)))
    assert readings(poise, "1.txt", "--spectrum", "--model", "zwicker")[0]["global"] == pytest.approx(83.296, abs=0.005)
    for row, (hz, db) in zip(totals[1:4], ((250, 80), (1000, 60), (4000, 40)), strict=True):
        expected = iso_tolerance(float(row["N_or_Nmax_sone"]))
        Path("line.txt").write_text(f"{hz} {db}")
        assert readings(poise, "line.txt", "--spectrum", "--model", "zwicker")[0]["global"] == expected
        paths = [write(f"{rate}.wav", tone(4, db, hz, rate), rate) for rate in (16000, 44100, 48000, 192000)]
        assert [each["stationary"] for each in readings(poise, *paths, "--model", "zwicker")] == [expected] * 4

        poise.json("measure", write("a.wav", tone(1, db, hz)), "--model", "zwicker", "--pattern", "pattern.csv")
        pattern = [float(cell) for cell in Path("pattern.csv").read_text().splitlines()[-20].split(",")[3:]]
        assert pattern == iso_tolerance(
            [float(each[f"signal_{row['signal']}"]) for each in reference(shared, "iso532_1_specific.csv")]
        )


def test_zwicker_rising_tones_of_iso_532_1(poise, shared):
    seconds = np.arange(round(10.6 * RATE)) / RATE
    rising = 10 ** ((seconds - 0.1) / 4) * np.clip((5 - np.abs(seconds - 5.1)) / 0.01, 0, 1)  # With no clicks.
    for row, hz in zip(reference(shared, "iso532_1_totals.csv")[5:8], (250, 1000, 4000), strict=True):
        (found,) = readings(poise, write("a.wav", rising * tone(10.6, 30, hz)), "--model", "zwicker")
        assert found["max_short_term"] == iso_tolerance(float(row["N_or_Nmax_sone"]))
        assert found["global"] == found["n5"] == iso_tolerance(float(row["N5_sone"]))


def pulse(db_spl, start_ms, end_ms):
    """Its ends are at half amplitude, and rise from 10 to 90% in 2 ms."""
    ms = np.arange(RATE) / RATE * 1000
    along = np.minimum(ms - start_ms, end_ms - ms) * 2 * np.arcsin(0.8) / 2
    return tone(1, db_spl) * (0.5 + 0.5 * np.sin(np.clip(along, -np.pi / 2, np.pi / 2)))


def test_zwicker_pulses_of_iso_532_1(poise, shared):
    sounds = [pulse(70, 13.6, end) for end in (24.4, 64.4, 514.4)] + [pulse(60, 13.6, 114.4) + pulse(80, 121.6, 132.4)]
    for row, sound in zip(reference(shared, "iso532_1_totals.csv")[9:], sounds, strict=True):
        (found,) = readings(poise, write("a.wav", sound), "--model", "zwicker")
        expected = [float(each[f"signal_{row['signal']}_sone"]) for each in reference(shared, "iso532_1_pulses.csv")]
        assert series(poise, "a.wav", "zwicker") == iso_tolerance(expected)
        assert found["max_short_term"] == iso_tolerance(float(row["N_or_Nmax_sone"]))
        # For signals 12 and 13 the table's N5 is 0.95 times that of its own series: the edge of the tolerance.
        assert found["n5"] == iso_tolerance(np.percentile(expected, 95))


def test_zwicker_hears_a_diffuse_field_and_both_sides(poise):
    """The diffuse field adds 3 dB at 1 kHz, and a silent side takes 3 dB away."""
    write("a.wav", side_by_side(tone(2, 60), np.zeros(2 * RATE)))
    assert readings(poise, "a.wav", "--model", "zwicker", "--field", "diffuse")[0]["stationary"] == iso_tolerance(4.019)


@pytest.mark.parametrize("rate", [22050, 48000, 96000])
def test_chalupper_and_fastl_do_what_a_loudness_model_must(poise, rate):
    def sones(*sounds):
        paths = [
            write(f"{i}.wav", np.concatenate([sound, np.zeros(rate // 2)]), rate) for i, sound in enumerate(sounds)
        ]
        return np.array([each["max_short_term"] for each in readings(poise, *paths, "--model", "cf")])

    def burst(seconds, db, hz=1000):
        distance = np.minimum(np.arange(round(seconds * rate)), np.arange(round(seconds * rate))[::-1])
        return tone(seconds, db, hz, rate) * np.minimum(1, distance / (0.002 * rate))

    growth = sones(*[burst(0.5, db) for db in range(40, 101, 10)])
    assert growth[0] == pytest.approx(1, abs=0.05)
    assert growth[1:] / growth[:-1] == pytest.approx([2] * 6, rel=0.15)
    short, medium, long, longer = sones(*[burst(seconds, 60) for seconds in (0.01, 0.04, 0.2, 1)])
    assert 0.4 * long < short < 0.75 * long and short < medium < long == pytest.approx(longer, rel=0.02)
    unheard, low, wide = sones(burst(0.5, -5), burst(0.5, 60, 60), noise(0.5, 60 - 94 + SINE_DB, 1, rate))
    assert unheard == 0 and low < long / 2 and wide > 2 * long


SONGS = ["ENST_Drums.mix.wav", "Trackswitch.mix.mp3", "AudioMixerJs/04_BassDI.*", "JazzSextet_First75s/*"]
CLASSES = {
    "ebu-pyloudnorm": "K-weighting",
    "ebu-deman": "DeMan",
    "ebu-fenton-lee": "Fenton/Lee 1",
    "ebu-dash": "Dash et al.",
}


@pytest.fixture(params=SONGS)
def song(request, poise, shared):
    samples, rate = soundfile.read(sorted((shared / "corpus/multitracks").glob(request.param))[0], frames=1_500_000)
    write("song.wav", samples, rate)
    return samples, rate


def test_variants_of_bs_1770_agree_with_pyloudnorm(poise, song):
    samples, rate = song
    for block in (0.4, 0.28, 0.25, 0.1, 3):
        options = [] if block == 0.4 else ["--block-size", block]
        (file,) = poise.json("measure", "song.wav", "--model", ",".join(CLASSES), *options)["files"]
        expected = [pyloudnorm.Meter(rate, name, block).integrated_loudness(samples) for name in CLASSES.values()]
        assert [model["global"] for model in file["models"]] == pytest.approx(expected, abs=0.01)


def test_a_filter_of_your_own_agrees_with_pyloudnorm(poise, song):
    samples, rate = song
    stages = [("high_shelf", 1500, 0.7, 10), ("low_shelf", 200, 0.9, -3), ("peaking", 40, 4, 12), ("notch", 1000, 2, 0)]
    stages += [("low_pass", 9000, 0.7, 0), ("high_pass", 20, 0.5, 0)]
    meter = pyloudnorm.Meter(rate, "custom")
    for shape, hz, q, db in stages:
        meter._filters[shape] = pyloudnorm.IIRfilter(db, q, hz, rate, shape)
    (found,) = readings(poise, "song.wav", "--filter", ",".join(":".join(map(str, stage)) for stage in stages))
    assert (found["name"], found["global"]) == (
        "ebu-custom",
        pytest.approx(meter.integrated_loudness(samples), abs=0.01),
    )


def test_gates_are_options(poise):
    write("a.wav", np.concatenate([sine(60, -20), sine(60, -40)]))
    both = 10 * np.log10((1 + 0.01) / 2) - 20 + SINE_DB
    for options, expected in (
        (["--relative-gate", -20], both),
        (["--relative-gate", -20, "--absolute-gate", -30], -20 + SINE_DB),
    ):
        assert readings(poise, "a.wav", "--model", "rms", *options)[0]["global"] == pytest.approx(expected, abs=0.02)
    both_gated = poise.json(
        "measure", "a.wav", "--model", "ebu,leq-lin", "--global", "integrated", "--relative-gate", -20
    )
    assert both_gated["files"][0]["models"][1]["global"] == pytest.approx(both, abs=0.02)
    assert "no blocks or gates" in poise.failure("measure", "a.wav", "--model", "gm", "--block-size", 1)
    assert "SHAPE:HZ:Q" in poise.failure("measure", "a.wav", "--filter", "peaking:100:1")
    assert "ebu-custom" in poise.failure("measure", "a.wav", "--model", "rms,gm", "--filter", "notch:100:1")


def test_a_session_drops_a_descriptor_that_its_new_model_lacks(poise):
    write("song/Bass.wav", sine(2, -20, 200))
    poise.mix("--global", "leq", "--save", "a.poise")
    poise.mix("--model", "zwicker", "--save", "b.poise", song="a.poise")
    assert poise.mix(song="b.poise")["model"] == "zwicker"


def test_a_filter_of_your_own_is_mixed_with_and_saved(poise):
    for name, hz in (("Low", 100), ("High", 4000)):
        write(f"song/{name}.wav", sine(3, -20, hz))
    mixed = poise.mix("--template", "equal", "--filter", "peaking:4000:2:9", "--save", "a.poise")["named"]
    assert mixed["Low"]["gain_db"] - mixed["High"]["gain_db"] == pytest.approx(9, abs=0.03)
    assert poise.mix("--rebalance", song="a.poise")["named"]["Low"]["gain_db"] == mixed["Low"]["gain_db"]
