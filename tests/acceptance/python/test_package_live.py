"""The Python package's live mixer, against a rehearsal."""

import itertools

import instruments
import numpy as np
import poise as package
import pytest
import soundfile
from results import flags_of, plain
from sounds import RATE, noise, side_by_side, sine


def stage():
    """The channels in the order of their names, as a rehearsal patches them, and all their columns."""
    keys = side_by_side(instruments.tune(220, 4), instruments.tune(220, 5))
    tracks = dict(sorted((instruments.quintet() | {"Keys": keys, "Click": noise(16, -20, 3)}).items()))
    instruments.write_song(tracks)
    return {name: sound.ndim for name, sound in tracks.items()}, np.float32(np.column_stack(list(tracks.values())))


def played(mixer, audio, lengths=(512,)):
    ends = np.cumsum(list(itertools.islice(itertools.cycle(lengths), len(audio))))
    return np.concatenate([mixer.process(block) for block in np.split(audio, ends[ends < len(audio)])])


@pytest.mark.filterwarnings("ignore:the sound check did not hear")
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"pan": ["auto", {"Gtr": 0.3}], "target": {"Vox": 0}, "master": -3, "range": 4, "stream": True},
        {"model": "gm", "template": "equal", "look_ahead": True},
        {"mode": "speech", "role": {"Gtr": "speech"}},
    ],
    ids=",".join,
)
def test_blocks_of_any_length_sound_as_a_rehearsal_does(poise, options):
    channels, audio = stage()
    printed = poise.json("rehearse", "song", "--check", 4, "-o", "show.wav", *flags_of(options))
    with pytest.warns(package.PoiseWarning, match="Click"):
        mixer = package.LiveMixer(channels, RATE, sound_check=True, **options)
    check = 4 * RATE - RATE // 100  # A control takes effect 10 ms later.
    before = played(mixer, audio[:check], [1, 0, 63, 4801])
    mixer.sound_check = False
    after = played(mixer, np.pad(audio[check:], ((0, mixer.latency_frames), (0, 0))), [600_000])
    output = np.concatenate([before, after])[mixer.latency_frames :]
    assert (mixer.latency_frames > 0) == ("look_ahead" in options)
    assert np.abs(output - soundfile.read("show.wav")[0]).max() <= 2**-23
    for ours, theirs in zip(mixer.tracks, printed["tracks"], strict=True):
        assert (ours.name, ours.inputs, ours.target_lu) == (theirs["name"], theirs["inputs"], theirs["target_lu"])
        assert plain(theirs).keys() >= plain(ours.to_dict()).keys()
        assert ours.gain_db == pytest.approx(theirs["gain_db"], abs=0.1)


def test_the_controls():
    audio = side_by_side(sine(1, -40, 300), sine(1, -40, 2000))
    mixer = package.LiveMixer(["Bass", "Vox"], RATE)
    mixer.set_state("Bass", "muted")
    mixer.set_fader("Vox", -6)
    mixer.set_pan("Vox", -1)
    mixer.set_master(-10)
    mixer.set_target("Bass", -7.5)
    mixer.frozen = True
    output = played(mixer, np.tile(audio, (2, 1)))[-RATE // 2 :]
    assert [(t.state, t.pan) for t in mixer.tracks] == [("muted", 0), ("manual", -1)]
    assert (mixer.frozen, mixer.sound_check, mixer.tracks[0].target_lu) == (True, False, -7.5)
    assert 20 * np.log10(np.abs(output[:, 0]).max()) == pytest.approx(-40 + mixer.gains_db["Vox"] - 10, abs=0.01)
    assert np.abs(output[:, 1]).max() < 1e-6
    mixer.set_target("Bass", None)
    assert mixer.tracks[0].target_lu != -7.5


def test_sessions_go_both_ways(poise):
    channels, audio = stage()
    poise.json("rehearse", "song", "--check", 4, "--monitor", "Vox=3+4", "--save", "checked.poise")
    poise.json("rehearse", "checked.poise", "song", "--check", 0, "-o", "show.wav")
    with pytest.warns(package.PoiseWarning, match="Click"):
        mixer = package.LiveMixer("checked.poise", RATE)
    expected = np.hstack([soundfile.read(name)[0] for name in ("show.wav", "show-Vox.wav")])
    assert (mixer.inputs, mixer.outputs) == (sum(channels.values()), 4)
    assert np.abs(mixer.process(audio) - expected).max() <= 2**-23

    mixer.set_target("Vox", 1.5)
    mixer.save("own.poise")
    assert poise.json("rehearse", "own.poise", "song", "--check", 0)["tracks"][-1]["target_lu"] == 1.5
    with pytest.raises(package.InputError, match="Vox.wav"):
        mixer.save("song/Vox.wav")


def test_samples_that_are_not_numbers_do_not_reach_the_output():
    audio = sine(1, -20)
    audio[100] = np.nan
    assert np.isfinite(package.LiveMixer(["Vox"], RATE).process(audio)).all()


def test_mistakes():
    mixer = package.LiveMixer(["Kick", "Bass", "Vox"], RATE)
    for mistake, message in [
        (lambda: mixer.process(np.zeros((3, 512))), "looks transposed"),
        (lambda: mixer.process(np.zeros((512, 2))), "the mixer has 3 inputs, and the block has 2 channels"),
        (lambda: mixer.set_fader("Vix", 0), '"Vox"'),
        (lambda: mixer.set_fader("Vox", np.nan), "a fader takes a number from -120 to 40"),
        (lambda: mixer.set_state("Vox", "mute"), '"muted"'),
        (lambda: package.LiveMixer([], RATE), "either its channels or a session"),
        (lambda: package.LiveMixer({"Kit": 8}, RATE), "one input or two"),
        (lambda: package.LiveMixer(["Vox"], 100), "--rate takes a number from 8000"),
        (lambda: package.LiveMixer(["Vox"], RATE, mode="static"), "ride or speech"),
    ]:
        with pytest.raises(package.UsageError, match=message):
            mistake()
