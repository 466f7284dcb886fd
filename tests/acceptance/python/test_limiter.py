"""--limit, by outside meters."""

import json
from pathlib import Path

import numpy as np
import pytest
from daw import read_dawproject, read_reaper
from meters import ffmpeg_levels
from sounds import RATE, band, ffmpeg, lufs, noise, null_db, read, side_by_side, sine, write

HITS = [1, 3, 5, 7]


def peaky_song(hit_db=-14, rate=RATE):
    """A steady band, and four hits of 20 ms that stand far over it."""
    hits = np.zeros(8 * rate)
    for second in HITS:
        hits[second * rate : second * rate + rate // 50] = noise(0.02, hit_db, second, rate)
    write("song/Keys.wav", noise(8, -30, 0, rate) + hits, rate)
    write("song/Bass.wav", sine(8, -20, 70, rate), rate)


@pytest.mark.parametrize("mode", ["static", "ride", "speech"])
@pytest.mark.parametrize("rate", [22050, 44100, 96000])
def test_it_reaches_the_loudness_under_the_ceiling(poise, mode, rate):
    peaky_song(rate=rate)
    options = ("--mode", mode, "--loudness", "-12", "--role", "Bass=unused")
    plain = poise.mix(*options)
    assert plain["mix"]["integrated_lufs"] < -14
    assert "--limit" in plain["shortfall"] and plain["limiter"] is None

    result = poise.mix(*options, "--limit")
    loudness, true_peak = ffmpeg_levels("mix.wav")
    assert loudness == pytest.approx(-12, abs=0.2)
    assert -1.5 < true_peak <= -1
    assert result["shortfall"] is None


def test_it_leaves_the_samples_between_peaks_as_they_are_and_reports_the_rest(poise):
    peaky_song()
    plain = poise.mix("--loudness", "-30")
    before = read("mix.wav")[:, 0]
    result = poise.mix("--limit", "--loudness", "-14")
    gains_db = 20 * np.log10(read("mix.wav")[:, 0] / before) - (result["master_gain_db"] - plain["master_gain_db"])

    times = np.arange(len(before)) / RATE
    near_a_hit = np.any([(times > hit - 0.03) & (times < hit + 0.4) for hit in HITS], axis=0)
    assert np.abs(gains_db[~near_a_hit]).max() < 1e-5
    limiter = result["limiter"]
    assert limiter["max_reduction_db"] == pytest.approx(-gains_db.min(), abs=0.1)
    assert limiter["mean_reduction_db"] == pytest.approx(-gains_db[gains_db < -0.1].mean(), abs=0.1)
    assert limiter["active_percent"] == pytest.approx(100 * np.mean(gains_db < -0.1), abs=0.5)
    assert limiter["times"] == len(HITS)
    assert "The limiter acted 4 times" in poise.run("mix", "song", "--limit", "--loudness", "-14").stdout


def test_a_mix_that_needs_no_limiter_keeps_its_bytes(poise):
    band()
    poise.mix()
    plain = Path("mix.wav").read_bytes()
    assert poise.mix("--limit")["limiter"]["max_reduction_db"] == 0
    assert Path("mix.wav").read_bytes() == plain


def test_it_takes_at_most_12_db_and_says_so(poise):
    peaky_song(hit_db=-6)
    plain = poise.mix("--loudness", "-3")
    result = poise.mix("--loudness", "-3", "--limit")
    assert 11.5 < result["limiter"]["max_reduction_db"] <= 12
    assert result["master_gain_db"] - plain["master_gain_db"] <= 12
    assert "short of -3 LUFS" in result["shortfall"] and "at most 12 dB" in result["shortfall"]
    assert ffmpeg_levels("mix.wav")[1] <= -1


def test_it_leaves_a_steady_tone_that_it_cannot_make_louder(poise):
    write("song/Bass.wav", sine(4, -20, 30))
    result = poise.mix("--loudness", "-6", "--limit")
    assert result["limiter"]["max_reduction_db"] == 0
    assert "limiting would not make it louder" in result["shortfall"]


def test_peaks_between_samples_and_at_the_ends_stay_under_a_given_ceiling(poise):
    burst = 0.5 * np.sin(np.pi / 2 * np.arange(400) + np.pi / 4)  # Its samples lie 3 dB under its peaks.
    sound = noise(4, -30, 1)
    sound[:400] = sound[2 * RATE : 2 * RATE + 400] = sound[-400:] = burst
    write("song/Keys.wav", side_by_side(0.2 * sound, sound))
    assert poise.mix("--limit", "--ceiling", "-3 dBTP", "--loudness", "-17", "--save", "s.poise")["said"] == ""
    assert -3.5 < ffmpeg_levels("mix.wav")[1] <= -3
    first = Path("mix.wav").read_bytes()
    poise.mix("--threads", "1", song="s.poise")
    assert Path("mix.wav").read_bytes() == first
    assert "--ceiling needs --limit" in poise.failure("mix", "song", "--ceiling", "-3")


@pytest.mark.parametrize("name", ["mix.mp3", "mix.opus"])
def test_a_lossy_file_is_under_the_ceiling_too(poise, name):
    peaky_song()
    result = poise.json("mix", "song", "-o", name, "--limit", "--loudness", "-11")
    loudness, true_peak = ffmpeg_levels(name)
    assert true_peak <= -1
    assert loudness == pytest.approx(-11, abs=0.2)
    assert result["mix"]["true_peak_dbtp"] == pytest.approx(true_peak, abs=0.3)


@pytest.mark.parametrize("hz", [30, 50, 100])
def test_a_low_tone_is_distorted_less_than_by_alimiter(poise, hz):
    def distortion_db(path):
        samples = read(path)[:, 0]
        powers = np.abs(np.fft.rfft(samples * np.hanning(len(samples)))) ** 2
        above = np.fft.rfftfreq(len(samples), 1 / RATE) >= 1.5 * hz
        return 10 * np.log10(powers[above].sum() / powers[~above].sum())

    tone = sine(6, -26, hz) * (1 + 5 * np.sin(np.pi * np.arange(6 * RATE) / RATE / 2) ** 16)
    write("song/Bass.wav", tone)
    loudest = poise.mix("--loudness", "0")["mix"]["integrated_lufs"]
    result = poise.mix("--limit", "--loudness", round(loudest + 1.5, 1))
    gain_db = result["master_gain_db"] + result["tracks"][0]["gain_db"] - 3.01  # In the centre.
    graph = f"volume={gain_db}dB,alimiter=limit={10 ** (-1.2 / 20)}:level=0"
    ffmpeg("-i", "song/Bass.wav", "-af", graph, "-c:a", "pcm_f32le", "peer.wav")
    assert result["limiter"]["max_reduction_db"] > 1.5
    assert lufs(read("peer.wav").repeat(2, axis=1)) == pytest.approx(lufs(read("mix.wav")), abs=0.5)
    assert distortion_db("mix.wav") < distortion_db("peer.wav")


@pytest.mark.parametrize("options", [(), ("--mode", "ride"), ("--mono",)])
def test_stems_and_projects_have_the_limiter_too(poise, options):
    peaky_song()
    exports = ("--export", "a.rpp", "--export", "a.dawproject")
    result = poise.mix("--finish", "--loudness", "-13", "--invert", "Bass", "--stems", "stems", *exports, *options)
    assert result["limiter"]["max_reduction_db"] > 3
    mix = read("mix.wav")
    assert null_db(mix, read("stems/Keys.wav") + read("stems/Bass.wav")) < -100
    for master in (read_reaper("a.rpp"), read_dawproject("a.dawproject")):
        assert null_db(mix, master.play(len(mix), RATE)) < -80


def test_tracks_that_share_a_filter_still_add_up_to_the_mix(poise):
    for seed in range(9):
        write(f"song/Synth {seed}.wav", noise(2, -20, seed) + sine(2, -30, 15 + seed))
    write("song/Synth short.wav", noise(1, -20, 10) + 0.1)
    write("song/Synth slow.wav", noise(2, -20, 11, 32000), 32000)
    result = poise.mix("--finish", "--stems", "stems", "--pan", "Synth 3=L50", "--mute", "Synth 0")
    assert len({track["high_pass_hz"] for track in result["tracks"]} - {None}) == 1
    assert null_db(read("mix.wav"), sum(read(path) for path in Path("stems").iterdir())) < -100


def test_a_muted_mix_keeps_the_master_gain_of_the_limited_one(poise):
    peaky_song()
    full = poise.mix("--limit", "--loudness", "-13")
    result = poise.mix("--limit", "--loudness", "-13", "--mute", "Bass", "--keep-master")
    assert (result["master_gain_db"], result["master_set_by"]) == (full["master_gain_db"], "full_mix")
    assert ffmpeg_levels("mix.wav")[1] <= -1


def test_a_batch_names_the_limiter_and_mixes_again_with_it(poise):
    peaky_song()
    Path("songs.txt").write_text("song\n")
    short = poise.run("batch", "songs.txt", "-o", "out", "--loudness", "-12")
    assert "--limit" in short.stderr
    assert "--limit" in json.loads(short.stdout)["result"]["shortfall"]
    assert (
        json.loads(poise.run("batch", "songs.txt", "-o", "out", "--loudness", "-12", "--limit").stdout)["status"]
        == "mixed"
    )
    assert lufs(read("out/song.wav")) == pytest.approx(-12, abs=0.2)


@pytest.mark.parametrize("seconds", [0, 0.001, 0.3, 1])
def test_short_and_silent_songs(poise, seconds):
    write("song/Vox.wav", noise(seconds, -20, 1))
    write("song/Bass.wav", np.zeros(round(seconds * RATE)))
    for mode in ("static", "ride", "speech"):
        poise.mix("--finish", "--loudness", "-6", "--mode", mode)
        mix = read("mix.wav")
        assert len(mix) == round(seconds * RATE)
        assert np.abs(mix).max(initial=0) <= 10 ** (-1 / 20)


@pytest.mark.parametrize("song", ["JazzSextet_First75s", "ENST_Drums", "AudioMixerJs"])
def test_real_songs_reach_16_lufs(poise, shared, song):
    poise.mix("--finish", song=shared / "corpus/multitracks" / song)
    loudness, true_peak = ffmpeg_levels("mix.wav")
    assert loudness == pytest.approx(-16, abs=0.2)
    assert true_peak <= -1
