"""The Python package in pyloudnorm's place."""

import pickle
import warnings

import numpy as np
import poise as package
import pyloudnorm
import pytest
import soundfile
from sounds import RATE, noise, side_by_side, sine

CLASSES = ["K-weighting", "DeMan", "Fenton/Lee 1", "Dash et al."]


def programme(seconds, channels=2, rate=RATE, seed=0):
    """Noise over a low tone, whose level jumps by up to 70 dB, so that both gates act."""
    random = np.random.default_rng(seed)
    frames = round(seconds * rate)
    levels = 10 ** random.uniform(-4, -0.5, 40)[np.arange(frames) * 40 // frames]
    sides = [(noise(seconds, -10, seed + c, rate) + sine(seconds, 0, 31 + c, rate)) * levels for c in range(channels)]
    return side_by_side(*sides) if channels > 1 else sides[0]


def assert_same(ours, theirs, audio):
    assert ours.integrated_loudness(audio) == pytest.approx(theirs.integrated_loudness(audio), abs=0.001)
    heard = np.maximum(theirs.blockwise_loudness, -90)
    assert np.maximum(ours.blockwise_loudness, -90) == pytest.approx(heard, abs=0.01)


@pytest.mark.parametrize("rate", [8000, 22050, 44100, 48000, 192000])
@pytest.mark.parametrize("filter_class", CLASSES)
def test_filter_classes(filter_class, rate):
    assert_same(package.Meter(rate, filter_class), pyloudnorm.Meter(rate, filter_class), programme(6.33, rate=rate))


def test_random_lengths_channels_blocks_and_overlaps():
    random = np.random.default_rng(1)
    for seed in range(150):
        rate = int(random.choice([11025, 16000, 44100]))
        how = {
            "block_size": random.choice([0.01, 0.1, 0.2, 0.4, 1.234]),
            "overlap": random.choice([0, 0.33, 0.75, 0.9]),
        }
        seconds = how["block_size"] * random.choice([1.001, 1.125, 1.375, 2, random.uniform(1.1, 12)]) + 1 / rate
        audio = programme(seconds, int(random.integers(1, 6)), rate, seed)
        assert_same(package.Meter(rate, **how), pyloudnorm.Meter(rate, **how), audio)


@pytest.mark.parametrize("seconds", [0.4, 0.45, 0.55, 1.05, 1.15, 2.25])
def test_a_last_block_that_is_just_half_a_hop_short(seconds):
    assert_same(package.Meter(RATE), pyloudnorm.Meter(RATE), programme(seconds))


@pytest.mark.parametrize(
    "stages",
    [
        [],
        [(0.0, 0.5, 20.0, RATE, "high_pass"), (2.0, 0.7, 1525.0, RATE, "high_shelf")],
        [(6.0, 30.0, 32.0, RATE, "peaking", 0.5), (3.0, 0.7, 9000.0, 44100, "low_pass")],
        [(-4.0, 0.7, 200.0, RATE, "low_shelf"), (0.0, 2.0, 1000.0, RATE, "notch")],
    ],
)
def test_custom_filters(stages):
    meters = []
    for module in (package, pyloudnorm):
        meters.append(module.Meter(RATE, filter_class="custom"))
        meters[-1]._filters = {str(i): module.IIRfilter(*stage) for i, stage in enumerate(stages)}
    assert_same(*meters, programme(20))


def test_a_meter_can_be_changed_and_pickled():
    meters = package.Meter(RATE), pyloudnorm.Meter(RATE)
    for meter, module in zip(meters, (package, pyloudnorm), strict=True):
        meter.filter_class, meter.block_size = "DeMan", 0.25
        meter._filters["more"] = module.IIRfilter(5.0, 1.0, 300.0, RATE, "peaking")
    assert_same(pickle.loads(pickle.dumps(meters[0])), meters[1], programme(3))


def test_fenton_lee_2_says_that_it_is_a_placeholder():
    with pytest.warns(package.PoiseWarning, match="no filter for") as caught:
        meter = package.Meter(RATE, "Fenton/Lee 2")
    assert caught[0].filename == __file__
    assert_same(meter, pyloudnorm.Meter(RATE, "Fenton/Lee 2"), programme(2))


@pytest.mark.parametrize("seconds", [1.6, 7, 30])
def test_loudness_range(seconds):
    audio = programme(seconds)
    expected = pyloudnorm.Meter(RATE).loudness_range(audio)
    assert package.Meter(RATE).loudness_range(audio) == pytest.approx(expected, abs=0.001)


def test_real_recordings(shared):
    files = [shared / "corpus/multitracks" / name for name in ("ENST_Drums.mix.wav", "Trackswitch.mix.mp3")]
    for file in files + sorted(shared.glob("corpus/compliance/1770*.flac")):
        audio, rate = soundfile.read(file)
        assert_same(package.Meter(rate), pyloudnorm.Meter(rate), audio)


def test_silence():
    meter = package.Meter(RATE)
    assert meter.integrated_loudness(np.zeros(RATE)) == meter.integrated_loudness(sine(1, -80)) == -np.inf
    assert np.isnan(meter.loudness_range(np.zeros(4 * RATE)))
    for normalise in (lambda a: package.normalize.peak(a, -1), lambda a: package.normalize.loudness(a, -np.inf, -12)):
        with pytest.warns(package.PoiseWarning, match="left as it is"):
            assert not normalise(np.zeros(10)).any()


def test_samples_that_are_not_numbers_cost_only_themselves():
    audio = sine(2, -20)
    audio[RATE] = np.nan
    with pytest.warns(package.PoiseWarning, match="NaN or infinite"):
        assert package.Meter(RATE, "DeMan").integrated_loudness(audio) == pytest.approx(-23.01, abs=0.01)


@pytest.mark.parametrize(
    ("audio", "message"),
    [
        (np.zeros(RATE, np.int16), "must be floating point"),
        (np.zeros((RATE, 6)), "up to five channels"),
        (np.zeros(RATE // 4), "at least 0.4 s"),
        (np.zeros((2, RATE)), "looks transposed"),
    ],
)
def test_it_refuses_what_pyloudnorm_does(audio, message):
    with pytest.raises(ValueError, match="must"):
        pyloudnorm.Meter(RATE).integrated_loudness(audio)
    with pytest.raises(ValueError, match=message):
        package.Meter(RATE).integrated_loudness(audio)


def test_an_unknown_filter_class():
    with pytest.raises(ValueError, match="there are K-weighting, DeMan"):
        package.Meter(RATE, "A")


@pytest.mark.parametrize(
    ("name", "levels"), [("peak", [-1]), ("peak", [0.5]), ("loudness", [-20, -26]), ("loudness", [-20, 0])]
)
def test_normalize(name, levels):
    outcomes = []
    for module in (package, pyloudnorm):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            outcomes.append(
                (getattr(module.normalize, name)(programme(0.1), *levels), [str(w.message) for w in caught])
            )
    assert outcomes[0][0] == pytest.approx(outcomes[1][0])
    assert outcomes[0][1] == outcomes[1][1]
