"""The Python package's live mixer, against a rehearsal."""

import itertools

import instruments
import numpy as np
import poise as package
import pytest
import soundfile
from results import flags_of, plain
from sounds import RATE, lufs, noise, side_by_side, sine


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


def test_the_stream_is_that_of_a_rehearsal(poise):
    tracks = dict(sorted(instruments.quintet().items()))
    instruments.write_song(tracks)
    flags = ["--stream-loudness", -20, "--high-pass", "--invert", "Bass"]
    poise.json("rehearse", "song", "--check", 0, "--stream", "stream.wav", *flags)
    mixer = package.LiveMixer(list(tracks), RATE, stream_outputs=2, stream_loudness=-20, high_pass=True, invert="Bass")
    audio = np.pad(np.float32(np.column_stack(list(tracks.values()))), ((0, mixer.stream_latency_frames), (0, 0)))
    stream = played(mixer, audio, [4801])[mixer.stream_latency_frames :, 2:]
    assert np.abs(stream - soundfile.read("stream.wav")[0]).max() <= 2**-23

    mixer.set_stream_loudness(-30)
    assert lufs(mixer.process(audio)[4 * RATE :, 2:]) == pytest.approx(-30, abs=2)
    mixer.save("show.poise")
    assert package.LiveMixer("show.poise", RATE).outputs == 4
    assert package.LiveMixer("show.poise", RATE, stream_outputs=0).outputs == 2


def test_groups_scenes_links_and_filters():
    mixer = package.LiveMixer(["Bass DI", "Bass Mic"], RATE)
    mixer.set_link("Bass Mic", "Bass DI")
    mixer.set_fader("Bass DI", 0)
    assert [track.state for track in mixer.tracks] == ["manual", "manual"]
    mixer.set_link("Bass Mic", None)
    mixer.set_fader("Bass Mic", 0)
    tone = sine(3, -55, 100)  # It opens no gate, so the pre-amps stay where they are.

    def level_db():
        return 20 * np.log10(mixer.process(side_by_side(tone, tone))[-RATE // 2 :].std() + 1e-12)

    plain_db = level_db()
    with pytest.warns(package.PoiseWarning, match="manual"):
        mixer.store_scene("plain")
    mixer.set_group_fader("bass", -6)
    assert level_db() == pytest.approx(plain_db - 6, abs=0.01)
    mixer.set_group_muted("bass", True)
    assert level_db() < -200
    mixer.recall_scene("plain")
    assert (mixer.scenes, level_db()) == (["plain"], pytest.approx(plain_db, abs=0.01))
    mixer.set_inverted("Bass Mic", True)
    assert level_db() < plain_db - 80
    mixer.set_high_pass("Bass Mic", 1000)
    assert level_db() == pytest.approx(plain_db - 6.02, abs=0.2)  # Only the other channel is left.


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda mixer: mixer.set_group_fader("drums", 0), "drums"),
        (lambda mixer: mixer.set_group_fader("bass", float("nan")), "fader"),
        (lambda mixer: mixer.recall_scene("encore"), "encore"),
        (lambda mixer: mixer.set_link("Bass", "Tuba"), "Tuba"),
        (lambda mixer: mixer.set_high_pass("Bass", 5000), "high-pass"),
        (lambda mixer: mixer.set_stream_loudness(-16), "no stream"),
        (lambda _: package.LiveMixer(["Vox"], RATE, stream_outputs=3), "one output or two"),
        (lambda _: package.LiveMixer(["Vox"], RATE, stream_loudness=-16), "no outputs"),
    ],
)
def test_what_a_show_cannot_do_is_refused(call, said):
    with pytest.raises(ValueError, match=said):
        call(package.LiveMixer(["Bass", "Vox"], RATE))
