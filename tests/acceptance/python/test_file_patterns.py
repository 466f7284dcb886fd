"""Listening tests of finished files: patterns, alignment and levels. Also the ready plan."""

import json
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from panels import manifest, plan
from scipy import signal
from sounds import RATE, band, ffmpeg, lufs, noise, null_db, read, sine, write


def made(trial=0):
    return {
        s["name"]: s | {"audio": read(Path("test", s["file"]))[:, 0]} for s in manifest()["trials"][trial]["stimuli"]
    }


def make(poise, *options, pattern="systems/{condition}/{trial}.wav"):
    return "\n".join(poise.json("listen", "make", pattern, "-o", "test", *options)["warnings"])


def bursts(seconds=4, seed=1):
    """Noise whose level changes as that of speech does."""
    random = np.random.default_rng(seed)
    return noise(seconds, -20, seed) * np.repeat(random.random(seconds * 12) ** 2, RATE // 12)


def late(samples, frames):
    return np.concatenate([np.zeros(frames), samples]) if frames >= 0 else samples[-frames:]


@pytest.mark.parametrize(
    "pattern",
    [
        "systems/{condition}/{trial}.wav",
        "{trial}/{condition}.wav",
        "all/{condition}_{trial}.*",
        "x/{trial}_{condition}.wav",
        "{condition}/*/{trial}-{condition}.wav",
    ],
)
def test_a_pattern_names_every_stimulus(poise, pattern):
    trials = ["song_10", "song_2", "ünï"]
    for seed, trial in enumerate(trials):
        for other, condition in enumerate(("codec", "Ref", "lp3.5")):
            write(
                pattern.format(condition=condition, trial=trial).replace("*", "wav"),
                noise(1 + seed, -20, seed) + noise(1 + seed, -40, 10 + other),
            )
    assert make(poise, pattern=pattern) == ""
    assert [(trial["name"], trial["length_s"]) for trial in manifest()["trials"]] == [
        ("song_2", 2),
        ("song_10", 1),
        ("ünï", 3),
    ]
    assert [(name, each["purpose"]) for name, each in made().items()] == [
        ("Ref", "reference"),
        ("codec", "system"),
        ("lp3.5", "low_anchor"),
    ]
    first = manifest()
    assert poise.json("listen", "make", "test/plan.json", "-o", "test")["trials"] == first["trials"]


def test_gaps_rates_and_lengths(poise):
    for condition in ("a", "b", "orig"):
        write(
            f"systems/{condition}/one.wav",
            bursts(3 if condition == "b" else 4)[: (3 if condition == "b" else 4) * RATE],
        )
    write("systems/a/two.wav", signal.resample_poly(bursts(), 1, 3), RATE // 3)
    write("systems/orig/two.wav", bursts())
    said = make(poise, "--reference", "orig")
    assert '"b" has no file for "two"' in said and 'in "one": "b" is shorter than the others' in said
    assert [(trial["sample_rate"], trial["length_s"]) for trial in manifest()["trials"]] == [(RATE, 4)] * 2
    assert 'in "one": "orig" and "a" are the same audio' in said
    assert list(made(1)) == ["orig", "a", "lowpass35", "lowpass70"]
    make(poise, "--method", "mos")
    assert [len(each["audio"]) / RATE for each in made().values()] == [4, 3, 4] and not Path(
        "test/webmushra.yaml"
    ).exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["systems/a/{trial}.wav"], "needs both {condition} and {trial}"),
        (["system/{condition}/{trial}.wav"], "no audio file fits system/"),
        (["systems/{condition}/{trial}.*"], "names both systems/a/one.flac and systems/a/one.wav"),
        (["systems/{condition}/{trial}.wav", "--reference", "c"], 'there is no condition "c"'),
        (["systems/{condition}/{trial}.wav", "--method", "bs1116"], 'needs a reference, and "one" has none'),
    ],
)
def test_a_bad_pattern_is_explained(poise, arguments, message):
    for name in ("a/one.wav", "b/one.wav", "a/one.flac"):
        write(f"systems/{name}", noise(1, -20, 1), subtype="PCM_16")
    assert message in poise.failure("listen", "make", *arguments, "-o", "test")


@pytest.mark.parametrize(("frames", "sign"), [(1200, 1), (-1200, 1), (97, -1), (40000, 1)])
def test_a_file_that_is_out_of_step_is_aligned_to_the_sample(poise, frames, sign):
    write("systems/reference/one.wav", bursts())
    write("systems/codec/one.wav", sign * late(bursts(), frames))
    said = make(poise)
    way = "later" if frames > 0 else "earlier"
    assert f'"codec" is {abs(frames) / 48:.1f} ms {way} than "reference", so Poise has aligned it' in said
    assert null_db(made()["reference"]["audio"], sign * made()["codec"]["audio"]) < -100
    assert made()["codec"]["settings"]["offset_s"] == frames / RATE


def test_a_real_codec_and_a_vocoder_are_aligned(poise):
    """LAME delays by 1105 frames. The vocoder keeps the level of each moment, and nothing of the waveform."""
    original = write("systems/reference/one.wav", bursts())
    Path("systems/mp3").mkdir()
    ffmpeg("-i", original, "-b:a", "48k", "-write_xing", 0, "systems/mp3/one.mp3")
    write("systems/vocoder/one.wav", late(bursts() / noise(4, -20, 1) * noise(4, -20, 2), 2400))
    write("systems/other/one.wav", bursts(seed=5))
    said = make(poise, pattern="systems/{condition}/{trial}.*")
    assert made()["mp3"]["settings"]["offset_s"] == 1105 / RATE
    assert made()["vocoder"]["settings"]["offset_s"] == pytest.approx(0.05, abs=0.002)
    assert made()["other"]["settings"]["offset_s"] == 0 and 'no one delay fits "other" to "reference"' in said


@pytest.mark.parametrize(
    "sound", [sine(3, -20, 440), np.tile(noise(0.25, -20, 1), 12), bursts()], ids=["tone", "loop", "bursts"]
)
def test_a_file_that_is_in_step_is_left_alone(poise, sound):
    write("systems/reference/one.wav", sound)
    write("systems/filtered/one.wav", signal.lfilter(*signal.butter(4, 2000, fs=RATE), sound))
    assert "ms" not in make(poise) and made()["filtered"]["settings"]["offset_s"] == 0


def test_alignment_can_be_turned_off_and_a_mix_is_aligned_with_its_song(poise):
    band(6)
    poise.mix()
    write("theirs.wav", np.concatenate([np.zeros((1200, 2)), read("mix.wav")]))
    conditions = [{"template": "band"}, {"type": "file", "file": "theirs.wav"}]
    settings = {
        "trials": [{"song": "song", "start_s": 1}],
        "length_s": 4,
        "balance_on": "song",
        "conditions": conditions,
    }
    plan(poise, **settings)
    assert null_db(made()["ebu band"]["audio"], made()["theirs"]["audio"]) < -80
    assert "25.0 ms later" in plan(poise, align=False, **settings)["warnings"][0]
    assert null_db(made()["ebu band"]["audio"], made()["theirs"]["audio"]) > -3


@pytest.mark.parametrize("louder_db", [-20, -6])
def test_loudness_matching_can_be_turned_off(poise, louder_db):
    for name, db in (("loud", louder_db), ("soft", -30)):
        write(f"systems/{name}/one.wav", np.clip(noise(2, db, 1), -1, 1))
    said = make(poise, "--no-loudness-match")
    loud, soft = made().values()
    assert loud["gain_db"] == soft["gain_db"] and (loud["gain_db"] < 0) == ("lowered together" in said) == (
        louder_db == -6
    )
    assert lufs(loud["audio"]) - lufs(soft["audio"]) == pytest.approx(
        lufs(read("systems/loud/one.wav")) - lufs(read("systems/soft/one.wav")), abs=0.05
    )
    assert loud["true_peak_dbtp"] <= -1


def test_the_ready_plan_plays_what_poise_mix_writes(poise, shared):
    song = shared / "corpus/multitracks/AudioMixerJs"
    trial = poise.json("listen", "make", song, "--plan", "mixes", "-o", "test")["trials"][0]
    assert list(made()) == ["default", "finish", "equal", "input"] and made()["finish"]["settings"]["limiter_db"] > 1
    rate = trial["sample_rate"]
    for name, options in (("default", []), ("finish", ["--finish"]), ("equal", ["--template", "equal"])):
        poise.mix(*options, song=song)
        heard = made()[name]["audio"][rate:-rate]
        mixed = read("mix.wav")[round((trial["start_s"] + 1) * rate) :, 0][: len(heard)]
        assert null_db(heard, mixed * np.std(heard) / np.std(mixed)) < -100
    assert json.loads(Path("test/plan.json").read_text())["screening"] == []


def test_listed_files_that_lose_their_treble_to_the_first_are_named(poise):
    files = [write("phone.wav", noise(1, -20, 1, 8000), 8000), write("full.wav", noise(1, -20, 2))]
    trials = [{"name": "one", "conditions": [{"type": "file", "file": str(file)} for file in files]}]
    assert 'take the 8000 Hz of "phone"' in plan(poise, trials=trials, length_s=1)["warnings"][0]
    assert plan(poise, trials=trials, length_s=1, sample_rate=RATE)["warnings"] == []


def test_speech_at_another_speed_is_not_cut(poise):
    """The same voice fits itself closely at some word, whatever its speed."""
    sentences = [
        "The quick brown fox jumps over the lazy dog.",
        "Please call Stella, and ask her to bring these things.",
    ]
    for name, words_a_minute in (("reference", 175), ("slow", 130), ("fast", 210)):
        Path("systems", name).mkdir(parents=True)
        for number, sentence in enumerate(sentences):
            subprocess.run(
                ["espeak-ng", "-s", str(words_a_minute), "-w", f"systems/{name}/{number}.wav", sentence], check=True
            )
    said = make(poise)
    assert "aligned" not in said and 'in "0" and "1": no one delay fits "slow"' in said and "no anchor" in said
    for number, trial in enumerate(manifest()["trials"]):
        assert trial["start_s"] == 0 and len(made(number)["slow"]["audio"]) == len(read(f"systems/slow/{number}.wav"))


@pytest.mark.parametrize("seconds", [1.5, -1.5])
def test_a_long_delay_of_music_with_a_beat(poise, shared, seconds):
    music, rate = soundfile.read(shared / "corpus/multitracks/Trackswitch.mix.mp3", start=30 * 44100, frames=14 * 44100)
    write("systems/reference/one.wav", music[:, 0], rate)
    write("systems/codec/one.wav", late(music[:, 0], round(seconds * rate)), rate)
    assert ("lacks the first 1.50 s" in make(poise)) == (seconds < 0)
    assert made()["codec"]["settings"]["offset_s"] == seconds


def test_names_with_separators_and_stray_files(poise):
    for seed, name in enumerate(["one_opus_32", "one_ref", "two_opus_32", "two_ref", "three_opus_32"]):
        write(f"flat/{name}.wav", noise(1, -20, seed))
    said = make(poise, "--method", "mos", pattern="flat/{trial}_{condition}.wav")
    assert [trial["name"] for trial in manifest()["trials"]] == ["one", "two"] and list(made()) == ["ref", "opus_32"]
    assert 'three_opus_32.wav is read as the condition "opus_32" of the trial "three", which is left out' in said
