"""Polarity and delay, by hand and by --align. Expected audio is made by NumPy, with delays as phase ramps."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.signal import butter, correlate, resample_poly, sosfilt
from sounds import RATE, noise, null_db, read, side_by_side, write

SECONDS = 8
TIME = np.arange(SECONDS * RATE) / RATE
AS_RECORDED = (False, 0)


def late(sound, ms, rate=RATE):
    size = 2 ** int(np.ceil(np.log2(len(sound) + rate)))
    ramp = np.exp(-2j * np.pi * np.fft.rfftfreq(size, 1 / rate) * ms / 1000)
    return np.fft.irfft(np.fft.rfft(sound, size) * ramp)[: len(sound)]


def notes(lowest_hz, seed, harmonics=6, drift=0.0):
    """Four notes a second. With drift, the same notes as a second take would have them."""
    steps = np.random.default_rng(seed).integers(0, 8, 4 * SECONDS)[(4 * TIME).astype(int)]
    phase = 2 * np.pi * np.cumsum(lowest_hz * 2 ** (steps / 12) * (1 + drift * np.sin(2.1 * TIME))) / RATE
    return 0.1 * sum(np.sin(k * phase) / k for k in range(1, harmonics + 1)) * np.exp(-5 * (TIME % 0.25))


def hits(seed, offset=0.25):
    return noise(SECONDS, -20, seed) * np.exp(-25 * ((TIME + offset) % 0.5))


GUITAR, BASS, SNARE = notes(196, 1), notes(55, 2), hits(3)
KICK = 0.25 * np.sin(2 * np.pi * 55 * (TIME % 0.5)) * np.exp(-18 * (TIME % 0.5))


def song(tracks):
    for name, sound in tracks.items():
        write(f"song/{name}.wav", sound)


def alignments(session="saved.poise"):
    """Each track's polarity and delay, as the session has saved them."""
    places = {t["name"]: t | t.get("found", {}) for t in json.loads(Path(session).read_text())["tracks"]}
    return {name: (place.get("invert", False), place.get("delay_ms", 0)) for name, place in places.items()}


def align(poise, *options, song="song"):
    result = poise.mix(*options, "--align", "--save", "saved.poise", "--stems", "stems", song=song)
    return result, alignments()


def moved(found):
    return {name for name, alignment in found.items() if alignment != AS_RECORDED}


def unit(sound):
    return sound / np.linalg.norm(sound)


def stem(name):
    """In mono, with an energy of 1."""
    return unit(read(f"stems/{name}.wav").sum(axis=1))


def loss_db(*names):
    """How far the stems, made equally loud, fall short of a perfect sum."""
    return -20 * np.log10(np.linalg.norm(sum(map(stem, names))) / len(names))


def least_loss_db(first, second, rate=RATE):
    """The same for two sounds, at the best polarity and the best whole number of samples up to 15 ms."""
    reach = rate * 15 // 1000
    products = correlate(np.pad(unit(first), reach), unit(second), "valid")
    return -10 * np.log10((1 + np.abs(products).max()) / 2)


@pytest.mark.parametrize("ms", [0.013, -4.4, 14.99])
def test_a_delay_by_hand_is_flat_to_20_khz(poise, ms):
    rate = 44100
    spectrum = np.fft.rfft(noise(1, -20, 1, rate))
    sound = np.fft.irfft(spectrum * (np.arange(len(spectrum)) < 20000)) * np.hanning(rate)
    write("song/Keys.wav", sound, rate)
    result = poise.mix("--delay", f"Keys={ms}", "--invert", "Keys", "--stems", "stems")
    assert result["mix"]["frames"] == rate
    assert null_db(stem("Keys"), unit(-late(sound, ms, rate))) < -70


def test_a_whole_number_of_samples_is_exact(poise):
    song({"Keys": noise(1, -20, 1)})
    poise.mix("--delay", "Keys=0.792", "--stems", "stems")  # 38 samples are 0.79167 ms.
    assert null_db(stem("Keys"), unit(np.pad(noise(1, -20, 1), (38, 0))[:RATE])) < -130


def test_a_long_delay_loses_nothing_or_says_so(poise):
    sound = noise(1, -20, 1)
    song({"Keys": sound})
    assert poise.mix("--delay", "Keys=500", "--stems", "stems")["warnings"] == []
    assert null_db(stem("Keys"), unit(np.pad(sound, (RATE // 2, 0)))) < -130
    assert "its opening is cut off" in poise.mix("--delay", "Keys=-500")["said"]


def test_a_track_that_starts_late_is_moved_earlier_whole(poise):
    sound = noise(1, -20, 1)
    song({"Keys": sound})
    poise.mix("--save", "saved.poise")
    session = json.loads(Path("saved.poise").read_text())
    session["tracks"][0]["start_s"] = 1
    Path("saved.poise").write_text(json.dumps(session))
    assert poise.mix("--delay", "Keys=-250", "--stems", "stems", song="saved.poise")["warnings"] == []
    assert null_db(stem("Keys"), unit(np.pad(sound, (RATE * 3 // 4, RATE // 4)))) < -130


@pytest.mark.parametrize(
    ("names", "sound", "ms", "sign"),
    [
        (("Gtr Mic1", "Gtr Mic2"), GUITAR, 0.79, 1),
        (("Bass DI", "Bass Amp"), BASS, 4.4, -1),
        (("Bass DI", "Bass Amp"), notes(41, 4, harmonics=1), 14.9, 1),
        (("Bass DI", "Bass Amp"), 0.1 * np.sin(2 * np.pi * 55 * TIME) * np.exp(-(TIME % 2)), 9.3, 1),
        (("Kick In", "Kick Out"), KICK, 7.2, -1),
        (("Snare Top", "Snare Bottom"), SNARE, 0.26, -1),
        (("Audio 1", "Audio 2"), noise(SECONDS, -25, 5), 11.01, 1),
        (("Gtr1", "Gtr2"), GUITAR, 2.5, -1),
        (("Bass", "Amp"), BASS, 6.1, 1),
    ],
    ids=["guitar", "bass", "sine bass", "one note", "kick", "snare", "unnamed", "numbered", "vague"],
)
def test_a_delayed_copy_is_warned_of_or_sums_perfectly(poise, names, sound, ms, sign):
    first, second = names
    song({first: sound, second: 0.5 * sign * late(sound, ms) + noise(SECONDS, -70, 9)})
    plain = poise.mix()
    (warning,) = (text for text in plain["warnings"] if "cancel" in text)
    assert f'"{first}"' in warning
    assert f'"{second}" is {ms:.2f} ms later' in warning
    assert ("inverted" in warning) == (sign < 0)
    assert warning.endswith("use --align")

    result, found = align(poise)
    assert found == {first: AS_RECORDED, second: (sign < 0, pytest.approx(-ms, abs=0.003))}
    assert loss_db(first, second) < 0.03
    assert not re.search("cancel|duplicates", result["said"])
    assert result["mix"]["frames"] == plain["mix"]["frames"]


def test_a_distorted_amplifier_at_another_rate_gets_the_best_sum(poise):
    cabinet = butter(2, [100, 4000], "band", fs=RATE, output="sos")
    amplifier = -0.1 * late(sosfilt(cabinet, np.tanh(60 * GUITAR)), 3.3)
    song({"Take 7": GUITAR})
    write("song/Take 8.wav", resample_poly(amplifier, 147, 160), 44100)
    _, found = align(poise)
    assert moved(found) == {"Take 8"}
    assert loss_db("Take 7", "Take 8") < least_loss_db(GUITAR, amplifier) + 0.1


def test_several_microphones_get_one_solution(poise):
    tracks = {"Gtr DI": GUITAR} | {f"Gtr Mic{n}": (-1) ** n * late(GUITAR, 2.13 * n) for n in range(1, 7)}
    song({name: sound + noise(SECONDS, -60, seed) for seed, (name, sound) in enumerate(tracks.items())})
    _, found = align(poise)
    assert found["Gtr DI"] == AS_RECORDED
    assert loss_db(*tracks) < 0.03


def test_a_track_set_by_hand_stays_and_the_other_comes_to_it(poise):
    song({"Bass DI": BASS, "Bass Amp": -late(BASS, 4.4)})
    assert "--align" not in poise.mix("--delay", "Bass Amp=1")["said"]
    _, found = align(poise, "--delay", "Bass Amp=1")
    assert found == {"Bass Amp": (False, 1), "Bass DI": (True, pytest.approx(5.4, abs=0.003))}


def test_a_saved_alignment_makes_the_same_mix_without_a_warning(poise):
    song({"Bass DI": BASS, "Bass Amp": -late(BASS, 4.4), "Snare": SNARE})
    align(poise, "--invert", "Snare", "--delay", "Snare=0.3")
    first = read("mix.wav")
    assert poise.mix(song="saved.poise")["warnings"] == []
    assert np.array_equal(read("mix.wav"), first)


def test_a_pair_that_is_in_line_is_left_alone(poise):
    song({"Bass DI": BASS, "Bass Amp": BASS + noise(SECONDS, -40, 1), "Gtr DI": GUITAR, "Gtr Amp": 0.5 * GUITAR})
    result, found = align(poise)
    assert not moved(found)
    assert result["warnings"] == poise.mix()["warnings"]
    (warning,) = result["warnings"]
    assert '"Gtr Amp" and "Gtr DI" are duplicates' in warning


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("kick_ms", [1, 4.5])
def test_overheads_get_polarity_only_and_together(poise, sign, kick_ms):
    overheads = {
        f"OH {n}": sign * (late(SNARE, 2.5 + n / 2) + 0.3 * late(KICK, kick_ms) + 0.3 * hits(n, 0.125)) for n in (1, 2)
    }
    song({"Kick": KICK, "Snare": SNARE, "Room": -late(SNARE + KICK, 12)} | overheads)
    _, found = align(poise)
    assert {name: found[name] for name in moved(found)} == {name: (True, 0) for name in overheads if sign < 0}


def test_overheads_that_cancel_get_one_warning(poise):
    song({"Kick": KICK, "Snare": SNARE} | {f"OH {n}": 0.7 * hits(n, 0.125) - SNARE - 0.5 * KICK for n in (1, 2)})
    (warning,) = (text for text in poise.mix()["warnings"] if "cancel" in text)
    assert re.match(r'"(Kick|Snare)" and "OH [12]" are in opposite polarity.*--align', warning)
    assert "cancel" not in poise.mix("--align")["said"]


TURNS = (TIME % 2 < 1) * GUITAR, (TIME % 2 >= 1) * notes(330, 7)


@pytest.mark.parametrize(
    ("tracks", "options"),
    [
        ({"Gtr": GUITAR, "Gtr Room": late(GUITAR, 9)}, ()),
        ({"Gtr": GUITAR, "Gtr Double": late(GUITAR, 9)}, ()),
        ({"Gtr": GUITAR, "Gtr Delay": late(GUITAR, 9)}, ()),
        ({"Gtr Mid": GUITAR, "Gtr Side": late(GUITAR, 1)}, ()),
        ({"Piano Hi": GUITAR, "Piano Lo": late(GUITAR, 1)}, ()),
        ({"Gtr L": GUITAR, "Guitar R": late(GUITAR, 1)}, ()),
        ({"Gtr": side_by_side(GUITAR, late(GUITAR, 1))}, ()),
        ({"Gtr Mic1": GUITAR, "Gtr Mic2": notes(196, 1, drift=0.004)}, ()),
        ({"Gtr": GUITAR, "Keys": late(notes(196, 1, harmonics=1), 1)}, ()),
        ({"Snare": SNARE, "Tom": 0.3 * late(SNARE, 2)}, ()),
        ({"Vox 1": TURNS[0], "Vox 2": TURNS[1] + 0.5 * late(TURNS[0], 3)}, ()),
        ({"Ann": TURNS[0], "Bob": 0.2 * late(TURNS[0], 3)}, ("--mode", "speech")),
    ],
    ids=lambda value: ", ".join(value) if isinstance(value, dict) else "",
)
def test_what_is_not_one_close_source_is_never_moved(poise, tracks, options):
    song(tracks)
    assert "--align" not in poise.mix(*options)["said"]
    assert not moved(align(poise, *options)[1])


def test_other_tracks_that_cancel_are_pointed_to_invert(poise):
    song({"Gtr": GUITAR, "Gtr Room": noise(SECONDS, -35, 1) - GUITAR})
    (warning,) = poise.mix("--align")["warnings"]
    assert "opposite polarity" in warning
    assert "--invert" in warning
    assert poise.mix("--invert", "Gtr Room")["warnings"] == []


@pytest.mark.parametrize(
    ("name", "pair", "inverted"),
    [
        ("AudioMixerJs", ("07_ElecGtrMic1", "08_ElecGtrMic2"), False),
        ("JazzSextet_First75s", ("11_BassDI", "10_BassMic"), True),
        ("HowToKillAConversation_HeartOnMyThumb", ("08_BassDI", "09_BassAmp"), False),
    ],
)
def test_real_pairs_get_the_best_sum_of_the_whole_song(poise, shared, name, pair, inverted):
    files = [next((shared / "corpus/multitracks" / name).glob(f"{track}.*")) for track in pair]
    for file in files:
        write(f"song/{file.stem}.wav", read(file), 44100)
    _, found = align(poise)
    assert moved(found) == {pair[1]}
    assert found[pair[1]][0] == inverted
    assert loss_db(*pair) < least_loss_db(*(read(file).sum(axis=1) for file in files), 44100) + 0.05


def test_real_tracks_are_told_apart_without_their_names(poise, shared):
    for number, file in enumerate(sorted((shared / "corpus/multitracks/AudioMixerJs").iterdir()), 1):
        write(f"song/Audio {number}.wav", read(file), 44100)
    assert moved(align(poise)[1]) == {"Audio 6"}  # The second guitar microphone, and not the overhead.


@pytest.mark.parametrize("name", ["ENST_Drums", "Mira_Quartet"])
def test_real_bleed_moves_nothing(poise, shared, name):
    poise.mix("--align", "--save", "saved.poise", song=shared / "corpus/multitracks" / name)
    assert not moved(alignments())


def test_a_pair_still_sums_perfectly_when_it_is_also_filtered(poise):
    song({"Gtr": notes(82, 1), "Audio 2": -late(notes(82, 1), 3.3), "Snare": SNARE})
    align(poise, "--high-pass")
    assert loss_db("Gtr", "Audio 2") < 0.03
