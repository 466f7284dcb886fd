"""The Python package's arrays, and what it reads, measures, matches and de-limits, against the command line."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas
import poise as package
import pytest
import soundfile
from results import flags_of, plain, warnings_given
from sounds import RATE, ffmpeg, lufs, noise, null_db, read, side_by_side, sine, write, zip_of


def stereo(seconds=4):
    swell = np.linspace(0.05, 1, round(seconds * RATE))
    return np.float32(side_by_side(noise(seconds, -20, 1) * swell, sine(seconds, -26, 440)))


def test_a_tone_reads_as_the_standards_say():
    assert package.measure(sine(3, -20), RATE).integrated_lufs == pytest.approx(-23.01, abs=0.01)
    assert package.measure(np.zeros(RATE), RATE).integrated_lufs is None
    assert package.measure(np.zeros((0, 2)), RATE, model="gm", pattern=True).series.time_s.size == 0


@pytest.mark.parametrize(
    "options",
    [
        {"dynamics": True, "window": 1},
        {"model": "gm", "spl": 80, "field": "headphone", "global_": "p95"},
        {"model": ["zwicker", "leq-a", "iso532-3"]},
        {"model": "all"},
        {"model": "ch", "quality": "reference"},
        {"filter": "peaking:900:1:6", "block_size": 0.2, "absolute_gate": -60, "relative_gate": -3},
    ],
    ids=",".join,
)
def test_the_fields_are_those_of_the_json(poise, options):
    write("audio.wav", stereo())
    printed = poise.json("measure", "audio.wav", *flags_of(options))["files"][0]
    for result in (package.measure(stereo(), RATE, **options), package.measure("audio.wav", **options)):
        assert plain(result.to_dict()) == plain(printed)
        assert result.model.global_ == getattr(result.model, "global") == printed["model"]["global"]


@pytest.mark.parametrize("model", ["ebu", "gm", "zwicker"])
def test_the_series_are_those_of_the_csv(poise, model):
    sound = np.pad(stereo(1), ((RATE // 2, 0), (0, 0)))
    poise.json("measure", write("a.wav", sound), "--model", model, "--series", "series.csv")
    series = package.measure(sound, RATE, model=model).series
    for name, column in pandas.read_csv("series.csv").drop(columns="file").items():
        assert getattr(series, name) == pytest.approx(column.fillna(-np.inf).to_numpy(), rel=1e-5, abs=1e-6)


def test_the_pattern_is_that_of_the_csv_and_peaks_at_the_tone(poise):
    sound = np.float32(side_by_side(sine(0.5, -40, 500), sine(0.5, -40, 4000)))
    poise.json("measure", write("a.wav", sound), "--model", "gm", "--pattern", "pattern.csv")
    pattern = package.measure(sound, RATE, model="gm", pattern=True).pattern
    table = pandas.read_csv("pattern.csv").drop(columns=["file", "time_s", "ear"])
    assert pattern.frequency_hz == pytest.approx(table.columns.astype(float).to_numpy(), abs=0.051)
    assert pattern.specific_loudness.reshape(table.shape) == pytest.approx(table.to_numpy(), rel=1e-4, abs=1e-12)
    assert pattern.frequency_hz[pattern.specific_loudness[125].argmax(axis=1)] == pytest.approx([500, 4000], rel=0.1)
    assert package.measure(sound, RATE, model="gm").pattern is None
    both = package.measure(sound, RATE, model=["ebu", "gm"], pattern=True).models
    assert (both[0].pattern, both[1].pattern.specific_loudness.shape) == (None, pattern.specific_loudness.shape)
    with pytest.raises(package.UsageError, match="no specific-loudness pattern"):
        package.measure(sound, RATE, pattern=True)


def test_partial_loudness(poise):
    sounds = {"tone": np.float32(sine(1, -45)), "noise": np.float32(noise(1, -25, 1))}
    files = [write(f"{name}.wav", sound) for name, sound in sounds.items()]
    printed = poise.json("measure", *files, "--model", "gm-partial")["files"]
    together = package.measure(sounds, RATE, model="gm-partial")
    assert [plain(each.to_dict()) for each in together.values()] == plain(printed)
    assert together["tone"].model.global_ < package.measure(sounds["tone"], RATE, model="gm").model.global_ / 2
    listed = package.measure(list(sounds.values()), RATE, model="gm-partial")
    assert [each.model for each in listed] == [each.model for each in together.values()]


def test_steady_sounds(poise):
    # ISO 532-2, Annex B: a tone in a band of noise, and a tone at one eardrum.
    parts = [(1000, 60), ("white", 1450, 1550, 40)]
    assert package.measure_spectrum(parts, model="iso532-2").global_ == pytest.approx(7.17, rel=0.02)
    one_ear = package.measure_spectrum([("left", 1000, 60)], model="iso532-2", field="none")
    assert (one_ear.global_, one_ear.global_phon) == pytest.approx((2.31, 51.5), rel=0.005)

    sounds = {"a": [(250, 55), (315, 50, "right"), ("tone", 3000, 45)], "b": [("pink", 50, 15000, 20)]}
    for name, lines in sounds.items():
        Path(name).write_text("\n".join(" ".join(map(str, line)) for line in lines))
    printed = poise.json("measure", "--bands", *sounds, "--model", "gm-partial")["files"]
    measured = package.measure_spectrum(sounds, bands=True, model="gm-partial")
    assert [each.to_dict() for each in measured.values()] == [each["model"] for each in printed]
    assert package.measure_spectrum(np.array([[1000, 40]])).global_ == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([("white", 1000, 60)], "a noise has two edges and a spectrum level"),
        ([(1000,)], "a tone or a band has a frequency and a level"),
        ([("left", "right", 1000, 60)], "one kind and one ear"),
        ([("bnad", 1000, 60)], '"band"'),
        ([("band", 900, 60)], "not the centre of a third-octave band"),
        ([(1000, np.nan)], "a level must be from"),
        ([], "needs a tone, a band or a noise"),
    ],
)
def test_bad_steady_sounds(parts, message):
    with pytest.raises(package.Error, match=message):
        package.measure_spectrum(parts)


def test_a_folder_needs_a_list(poise):
    for name in "ab":
        write(f"takes/{name}.wav", sine(1, -20))
    assert [Path(each.path).name for each in package.measure(["takes"])] == ["a.wav", "b.wav"]
    assert len(package.measure(Path("takes").glob("*"))) == len(package.match(Path("takes").glob("*")).audio) == 2
    assert len(package.mix(Path("takes").glob("*"), role={"a": "bass", "b": "piano"}).tracks) == 2
    with pytest.raises(package.UsageError, match="takes holds 2 sounds; pass it in a list"):
        package.measure("takes")
    with pytest.raises(package.InputError, match="gone.wav: cannot open it"):
        package.measure(["takes", "gone.wav"])


def unaligned(array):
    return np.frombuffer(b"x" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


def in_records(array):
    records = np.zeros(array.shape, [("flag", "i1"), ("sample", array.dtype)])
    records["sample"] = array
    return records["sample"]


SAME_SAMPLES = {
    "float64": np.float64,
    "long double": np.longdouble,
    "big-endian": lambda a: a.astype(">f4"),
    "columns first": np.asfortranarray,
    "float64, columns first": lambda a: np.asfortranarray(a, np.float64),
    "every other frame": lambda a: np.repeat(a, 2, axis=0)[::2],
    "two of five channels": lambda a: np.hstack([a[:, :1], a, a])[:, 1:3],
    "backwards": lambda a: a[::-1, ::-1].copy()[::-1, ::-1],
    "unaligned and read-only": unaligned,
    "records": in_records,
    "list": lambda a: a.tolist(),
    "data frame": pandas.DataFrame,
    "int8": lambda a: np.int8(a * 2**7),
    "uint8": lambda a: np.uint8(a * 2**7 + 128),
    "int16": lambda a: np.int16(a * 2**15),
    "int32": lambda a: np.int32(a * 2**31),
    "float16": np.float16,
}


@pytest.mark.parametrize("kind", SAME_SAMPLES)
def test_other_types_and_strides(kind):
    sound = np.round(stereo(1) * 128) / 128  # Every type can hold these exactly.
    assert package.measure(SAME_SAMPLES[kind](sound), RATE) == package.measure(sound, RATE)


def test_a_channel_may_be_repeated_without_a_copy():
    sound = sine(1, -20)
    repeated = np.broadcast_to(sound[:, np.newaxis], (RATE, 2))
    assert package.measure(repeated, RATE).integrated_lufs == pytest.approx(-20, abs=0.01)


@pytest.mark.parametrize("dtype", ["float32", "float64"])
def test_floats_are_not_copied(dtype):
    script = f"""
import resource, numpy, poise
peak_mb = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
audio = numpy.full((30_000_000, 2), 0.1, "{dtype}")
before = peak_mb()
poise.measure(audio, 48000), poise.measure(audio[:, 1], 48000), poise.Meter(48000).loudness_range(audio)
print(peak_mb() - before)
"""
    assert float(subprocess.check_output([sys.executable, "-c", script])) < 60  # One channel of float32 is 120 MB.


@pytest.mark.parametrize(
    ("audio", "rate", "error", "message"),
    [
        (np.zeros((2, RATE)), RATE, package.UsageError, "(2, 48000), so it looks transposed"),
        (np.zeros((1, RATE)), RATE, package.UsageError, "so pass its .T"),
        (np.zeros((4, RATE, 2)), RATE, package.UsageError, "Poise takes one sound"),
        (np.zeros((RATE, 0)), RATE, package.InputError, "it has 0 channels"),
        (np.zeros((RATE, 300)), RATE, package.InputError, "it has 300 channels"),
        (np.zeros(RATE, complex), RATE, TypeError, "holds complex128"),
        (np.zeros(RATE, np.int64), RATE, TypeError, "holds int64"),
        (np.zeros(RATE), None, TypeError, "needs its sample rate"),
        (np.zeros(RATE), 44.1, package.UsageError, "a whole number of hertz"),
        (np.zeros(RATE), 48, package.InputError, "its sample rate is 48 Hz"),
        ((RATE, np.zeros(RATE)), None, TypeError, "has its sample rate first"),
        (None, RATE, TypeError, "must be an array of samples, not NoneType"),
        ({"Vox": "vox.wav"}, RATE, TypeError, "poise.read('vox.wav')"),
    ],
)
def test_bad_audio(audio, rate, error, message):
    with pytest.raises(error, match=re.escape(message)):
        package.measure(audio, rate)


def test_samples_that_are_not_numbers_are_silence_with_a_warning():
    clean = sine(1, -20)
    clean[[5, 9]] = 0
    spoilt = clean.copy()
    spoilt[[5, 9]] = np.nan, np.inf
    with pytest.warns(package.PoiseWarning, match=r"NaN or infinite were read as silence \(2\)"):
        assert package.measure(spoilt, RATE) == package.measure(clean, RATE)
    assert np.isnan(spoilt[5])


def test_integers_that_were_not_scaled_get_a_warning():
    with pytest.warns(package.PoiseWarning, match=r"\+70 dBFS, so its samples may be on the wrong scale"):
        package.measure(32768 * sine(1, -20), RATE)


@pytest.mark.parametrize(("layout", "is_usual"), [("2.1", False), ("3.1", False), ("quad", True), ("5.1(side)", True)])
def test_read_warns_of_channels_that_an_array_cannot_name(poise, layout, is_usual):
    ffmpeg("-i", write("mono.wav", sine(1, -20)), "-af", f"pan={layout}|c0=0.1*c0|c2=c0", "a.wav")
    with warnings_given() as said:
        lufs_of_array = package.measure(package.read("a.wav")).integrated_lufs
    assert (said == []) == is_usual == (lufs_of_array == package.measure("a.wav").integrated_lufs)


def test_read(poise):
    write("song/a.flac", stereo(1), 44100, "PCM_24")
    write("mono.wav", stereo(1)[:, 0], subtype="PCM_16")
    zip_of("song", "song.zip")
    ffmpeg("-i", "song/a.flac", "-c:a", "alac", "a.m4a")
    for path, same in [("song.zip/song/a.flac", "song/a.flac"), ("a.m4a", "song/a.flac"), (Path("mono.wav"),) * 2]:
        (audio, rate), (expected, expected_rate) = package.read(path), soundfile.read(same, dtype="float32")
        assert (audio.dtype, rate, audio.flags.writeable) == (np.float32, expected_rate, True)
        assert np.array_equal(audio, expected)
    Path("cut.wav").write_bytes(Path("mono.wav").read_bytes()[:50000])
    with pytest.warns(package.PoiseWarning, match="cut.wav: its header gives a length of 1.00 s"):
        package.read("cut.wav")
    with pytest.raises(OSError, match="gone.wav: cannot open it"):
        package.read("gone.wav")


@pytest.mark.parametrize(("to", "model"), [(None, "ebu"), (-23, "gm"), ("b", "ch"), (-1, "ebu")])
def test_match(poise, to, model):
    sounds = {"a": stereo(2), "b": np.float32(sine(2, -35, 200)), "c": np.float32(noise(2, -30, 3))[:, np.newaxis]}
    files = [write(f"{name}.wav", sound) for name, sound in sounds.items()]
    goal = [] if to is None else ["--to=b.wav" if to == "b" else f"--to={to}"]
    printed = poise.json("match", *files, "-o", "out", "--model", model, *goal)
    with warnings_given() as said:
        matched = package.match(sounds, RATE, to=to, model=model)
    assert said == [warning.replace(".wav", ".array") for warning in printed["warnings"]]
    assert matched.lowered_lu == printed["lowered_lu"]
    for name, ours, theirs in zip(sounds, matched.files, printed["files"], strict=True):
        del theirs["output"]
        assert plain(ours.to_dict()) == plain(theirs) | {"sample_rate": RATE}
        assert matched.audio[name] == pytest.approx(sounds[name] * 10 ** (ours.gain_db / 20), rel=1e-4)


def test_match_names_the_keys_that_it_could_match():
    with pytest.raises(package.UsageError, match="'c' is neither a file nor one of 'a', 'b'"):
        package.match({"a": sine(1, -20), "b": sine(1, -30)}, RATE, to="c")


def test_match_takes_a_list_and_an_array_to_match():
    matched = package.match([noise(2, -10, 1), sine(2, -40)], RATE, to=sine(2, -20))
    assert [lufs(np.float64(each)) for each in matched.audio] == pytest.approx([-23.01] * 2, abs=0.06)


def test_delimit(poise, shared):
    parts = read(shared / "corpus/multitracks/ENST_Drums.mix.wav")[: 3 * 44100]
    ffmpeg(
        "-i", write("loud.wav", 4 * parts / abs(parts).max(), 44100), "-af", "alimiter", "-c:a", "pcm_f32le", "in.wav"
    )
    limited = np.float32(read("in.wav"))
    write("stems/half.wav", limited / 2, 44100)
    options = {"mix": 0.8, "loudness": -20}
    printed = poise.json("delimit", "in.wav", "-oout.wav", "--bits=float", "--stems=stems", *flags_of(options))
    restored = package.delimit(limited, 44100, stems={"half": limited / 2}, **options)
    assert (restored.before.to_dict(), restored.after.to_dict()) == (printed["before"], printed["after"])
    assert restored.after.crest_factor_db > restored.before.crest_factor_db + 0.5
    assert np.array_equal(restored.audio, read("out.wav"))
    assert null_db(read("out-stems/half.wav"), restored.stems["half"]) < -200
