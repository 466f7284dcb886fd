import struct
from pathlib import Path

import numpy as np
import pytest
from sounds import RATE, band, ffmpeg, lufs, noise, null_db, read, side_by_side, sine, write

EVERYTHING = ("--export", "a.rpp", "--export", "a.dawproject", "--export", "a.csv", "--report", "a.html")
A, B = noise(3, -20, 101), noise(3, -20, 102)


def with_samples(sound, changes):
    sound = sound.copy()
    sound[list(changes)] = list(changes.values())
    return sound


@pytest.mark.parametrize(
    ("sound", "subtype", "expected"),
    [
        (np.clip(sine(3, 3, 110), -1, 1), "PCM_16", "is clipped in 660 places"),
        (0.97 * np.clip(sine(3, 3, 110), -1, 1), "PCM_24", "is clipped in 660 places"),
        (A + 0.05, "PCM_24", "has a DC offset of 5.0%"),
        (side_by_side(A, 0 * B), "PCM_24", "its right side is dead"),
        (side_by_side(B / 1000, A), "PCM_24", "its left side is dead"),
        (side_by_side(A, 0.2 * B - A), "PCM_24", "sides in opposite polarity"),
        (sine(3, 6), "FLOAT", "peaks at +6.0 dBFS"),
        (with_samples(A / 10, {RATE: 0.99}), "PCM_24", "has a click near 1.0 s"),
    ],
)
def test_a_fault_is_named_once(poise, sound, subtype, expected):
    band()
    write("song/Piano.wav", sound, subtype=subtype)
    [warning] = poise.mix()["warnings"]
    assert warning.startswith('"Piano"')
    assert expected in warning


def test_clipping_is_found_through_an_encoder_and_a_change_of_rate(poise):
    band()
    clipped = write("a.wav", np.clip(sine(3, 4, 110, 44100), -1, 1), 44100)
    ffmpeg("-i", clipped, "-b:a", "192k", "song/Piano.mp3")
    assert '"Piano" is clipped' in poise.mix()["said"]


def test_healthy_tracks_raise_no_warning(poise):
    band()
    write("song/Sub Bass.wav", sine(3, -0.01, 20, 96000), 96000, "PCM_16")
    write("song/Piano.wav", side_by_side(A, 0.1 * B), subtype="PCM_16")
    write("song/Snare Top.wav", B)
    write("song/Snare Bottom.wav", B + noise(3, -26, 103))
    assert poise.mix()["warnings"] == []


def test_opposite_polarity_and_duplicates(poise):
    band()
    write("song/Snare Top.wav", A)
    write("song/Snare Bottom.wav", 0.5 * B - 0.7 * A)
    write("song/Vox copy.flac", 0.5 * read("song/Vox.wav"), subtype="PCM_24")
    polarity, duplicates = poise.mix()["warnings"]
    assert '"Snare Bottom" and "Snare Top" are in opposite polarity' in polarity
    assert '"Vox" and "Vox copy" are duplicates' in duplicates


@pytest.mark.parametrize("mode", ["static", "ride", "speech"])
@pytest.mark.parametrize("frames", [0, 1, 4, 479, 13440, 19199, 19200])
def test_short_files_mix_alone_and_in_company(poise, frames, mode):
    write("song/Shaker.wav", A[:frames])
    assert poise.mix("--mode", mode, *EVERYTHING)["mix"]["frames"] == frames
    assert np.abs(read("mix.wav")).max(initial=0) < 0.9
    band()
    poise.mix("--mode", mode, *EVERYTHING)
    assert lufs(read("mix.wav")) > -30


def test_a_clip_of_280_ms_is_set_by_its_loudness(poise):
    band()
    write("song/Shaker.wav", A[:13440])
    loud = poise.mix()["named"]["Shaker"]
    write("song/Shaker.wav", A[:13440] / 10)
    assert not loud["silent"]
    assert poise.mix()["named"]["Shaker"]["gain_db"] - loud["gain_db"] == pytest.approx(20, abs=0.02)


@pytest.mark.parametrize("rate", [1000, 1234, 3000, 8000, 11025, 384000])
@pytest.mark.parametrize("mode", ["static", "ride"])
def test_any_sample_rate(poise, rate, mode):
    write("song/Bass.wav", sine(3, -30, 200, rate), rate)
    assert poise.mix("--mode", mode, *EVERYTHING)["mix"]["integrated_lufs"] == pytest.approx(-16, abs=0.1)
    write("song/Vox.wav", A)
    poise.mix("--mode", mode, "--template", "equal", "--stems", "stems")
    levels = [lufs(read(f"stems/{name}.wav"), max(rate, RATE)) for name in ("Bass", "Vox")]
    assert levels[0] == pytest.approx(levels[1], abs=0.3)


def test_a_full_scale_square_wave_is_above_0_lufs_and_mixes(poise):
    square = np.tile(np.repeat([1.0, -1.0], 24), 3000)
    write("song/Synth.wav", side_by_side(square, square))
    measured = poise.json("measure", "song/Synth.wav")["files"][0]["integrated_lufs"]
    assert 0 < measured == pytest.approx(lufs(read("song/Synth.wav")), abs=0.1)
    assert "clipped" in poise.mix()["said"]
    assert lufs(read("mix.wav")) == pytest.approx(-16, abs=0.1)


@pytest.mark.parametrize("mode", ["static", "ride"])
@pytest.mark.parametrize(
    ("changes", "container", "subtype", "expected"),
    [
        ({70000: 17783}, "WAV", "FLOAT", "+85 dBFS, at 1.46 s"),
        ({0: -17783, 4800: 4, 143999: 3e38}, "WAV", "FLOAT", "left out (3)"),
        (dict.fromkeys(range(9590, 9610), 500), "CAF", "FLOAT", "left out (20)"),
        ({70000: 1e30, 90000: 1e300}, "WAV", "DOUBLE", "left out (1)"),
        ({5: np.nan, 6: np.inf, 70000: -np.inf}, "WAV", "FLOAT", "NaN or infinite were read as silence (3)"),
    ],
)
def test_bad_samples_do_not_change_the_mix(poise, changes, container, subtype, expected, mode):
    band()
    healthy = poise.mix("--mode", mode)
    clean = read("mix.wav")
    write("song/Vox.wav", with_samples(read("song/Vox.wav")[:, 0], changes), subtype=subtype, container=container)
    result = poise.mix("--mode", mode)
    assert "Vox.wav" in result["said"]
    assert expected in result["said"]
    assert result["master_gain_db"] == pytest.approx(healthy["master_gain_db"], abs=0.02)
    assert null_db(clean, read("mix.wav")) < -30


def test_floats_scaled_as_integers_are_not_spikes(poise):
    band()
    expected = poise.mix()["named"]["Vox"]["gain_db"] - 20 * np.log10(32768)
    write("song/Vox.wav", 32768 * read("song/Vox.wav"))
    result = poise.mix()
    assert result["named"]["Vox"]["gain_db"] == pytest.approx(expected, abs=0.02)
    assert "stray" not in result["said"]


@pytest.mark.parametrize("stated", [0, 0x7FFFFFF0, 0xFFFFFFFF])
@pytest.mark.parametrize(
    ("container", "subtype"),
    [
        ("WAV", "PCM_16"),
        ("WAVEX", "PCM_24"),
        ("WAV", "FLOAT"),
        ("WAV", "DOUBLE"),
        ("WAV", "PCM_U8"),
        ("WAV", "ULAW"),
        ("RF64", "PCM_24"),
    ],
)
def test_a_recorder_that_lost_power(poise, container, subtype, stated):
    data = bytearray(write("song/Vox.wav", side_by_side(A, B), subtype=subtype, container=container).read_bytes())
    struct.pack_into("<I", data, data.index(b"data") + 4, stated)
    if container == "RF64":
        struct.pack_into("<QQQ", data, 20, 0, 0, 0)
    else:
        struct.pack_into("<I", data, 4, stated)
    Path("song/Vox.wav").write_bytes(data[:-1])
    result = poise.mix()
    assert result["mix"]["frames"] == 3 * RATE - 1
    assert "Vox.wav: its header gives" in result["said"]


@pytest.mark.parametrize("ending", ["wav", "flac", "ogg", "m4a"])
def test_5_1_is_folded_as_bs_775_says(poise, ending):
    tones = [sine(2, -20, hz) for hz in (300, 500, 700, 60, 1100, 1300)]
    Path("song").mkdir()
    source = write("a.wav", side_by_side(*tones), subtype="PCM_16")
    ffmpeg("-channel_layout", "5.1", "-i", source, "-b:a", "1000k", f"song/Film.{ending}")
    assert "6 channels" in poise.mix()["said"]
    spectrum = np.abs(np.fft.rfft(read("mix.wav")[RATE // 2 :][:RATE], axis=0))
    found = spectrum[[300, 500, 700, 60, 1100, 1300]] / spectrum[300, 0]
    half = np.sqrt(0.5)
    assert found == pytest.approx(np.array([[1, 0], [0, 1], [half, half], [0, 0], [half, 0], [0, half]]), abs=0.03)
