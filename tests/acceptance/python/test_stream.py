"""The stream mix of a rehearsal, by outside meters, and the two meanings of --stream."""

from pathlib import Path

import numpy as np
import pytest
import soundfile
from meters import ffmpeg_levels
from sounds import RATE, band, ffmpeg, noise, read, write
from talkers import conversation, lufs_between, said

SONG = {"Kick": "01_Kick", "Overheads": "03_Overheads", "Bass": "08_BassDI", "Gtr": "10_Gtr1", "Vox": "12_LeadVox"}


def rehearse(poise, *words):
    return poise.json("rehearse", "--check", 2, *words)


def test_a_service_of_real_songs_and_talk_is_held_at_one_loudness(poise, shared):
    folder = shared / "corpus/multitracks/HowToKillAConversation_HeartOnMyThumb"
    decoding = ["-ss", 70, "-t", 30, "-ac", 1, "-ar", RATE, "-f", "f32le", "-"]
    song = {name: np.frombuffer(ffmpeg("-i", folder / f"{file}.mp3", *decoding), "f4") for name, file in SONG.items()}
    talk = {"Pastor": np.concatenate([said(0, line) for line in range(3)])}
    items = [(song, 0), (talk, 0), (song, 3), ({"Pastor": said(0, 1)}, 0), (song, -7), (talk, -6), (talk, 7)]
    ends = np.cumsum([len(next(iter(sounds.values()))) + 4 * RATE for sounds, _ in items])
    for seed, name in enumerate([*SONG, "Pastor"]):
        track = noise(ends[-1] / RATE, -80, seed)
        for (sounds, db), start in zip(items, [0, *ends], strict=False):
            sound = sounds.get(name, np.zeros(0))
            track[start : start + len(sound)] += sound * 10 ** (db / 20)
        write(f"song/{name}.wav", track)

    result = poise.json("rehearse", "song", "--check", ends[1] / RATE, "--stream", "stream.wav", "-o", "room.wav")
    spans = list(zip(ends[1:-1] / RATE, ends[2:] / RATE, strict=True))
    stream, room = read("stream.wav"), read("room.wav")
    assert np.ptp([lufs_between(room, *span) for span in spans]) > 8
    assert [lufs_between(stream, *span) for span in spans] == pytest.approx([-16] * len(spans), abs=2)
    loudness, peak = ffmpeg_levels("stream.wav")
    assert peak <= -1
    assert result["stream"]["integrated_lufs"] == pytest.approx(loudness, abs=0.1)
    assert result["stream"]["true_peak_dbtp"] == pytest.approx(peak, abs=0.2)


def test_a_panel_is_held_at_the_loudness_that_was_asked_for(poise):
    times, _ = conversation(["Anna", "Ben", "Carl"], 9, drift=lambda share: -8 * share, start=1)
    words = ["--mode", "speech", "--check", times[2][2], "--stream", "stream.flac", "--stream-loudness", -19]
    assert poise.json("rehearse", "song", *words)["stream"]["target_lufs"] == -19
    stream = read("stream.flac")
    assert [lufs_between(stream, start, end) for _, start, end in times[3:]] == pytest.approx([-19] * 6, abs=2)


@pytest.mark.parametrize("options", [[], ["--look-ahead", "--monitor", "Vox=3"]], ids=" ".join)
def test_the_stream_is_in_time_with_the_room_and_changes_nothing_else(poise, options):
    band(4)
    rehearse(poise, "song", "-o", "alone.wav", "--moves", "alone.csv", *options)
    result = rehearse(poise, "song", "-o", "room.wav", "--moves", "room.csv", "--stream", "stream.wav", *options)
    for alone in Path().glob("alone*"):
        assert alone.read_bytes() == Path(alone.name.replace("alone", "room")).read_bytes()
    stream, room = read("stream.wav"), read("room.wav")
    assert stream.shape == room.shape
    for part in (slice(100), slice(-100, None)):  # Noise that was one sample late would not correlate.
        assert np.corrcoef(stream[part, 0], room[part, 0])[0, 1] > 0.99
    assert result["stream"]["outputs"] == []


def test_lent_outputs_are_not_saved_and_given_ones_are(poise):
    band(4)
    rehearse(poise, "song", "--stream", "stream.wav", "--save", "lent.poise")
    plain = rehearse(poise, "lent.poise", "-o", "plain.wav")
    assert (plain["stream"], plain["scene"]) == (None, None)

    rehearse(poise, "song", "--stream", "stream.wav", "--stream-outputs", 5, "--save", "given.poise")
    assert soundfile.info("stream.wav").channels == 1
    assert rehearse(poise, "given.poise", "-o", "given.wav")["stream"]["outputs"] == [5]
    assert np.array_equal(read("given.wav"), read("plain.wav"))


def test_the_switch_keeps_its_meaning_and_no_recording_is_replaced(poise):
    band(3)
    tracks = sorted(Path("song").iterdir())
    before = [track.read_bytes() for track in tracks]

    def says_no_loudspeakers(*words):
        result = rehearse(poise, "--save", "show.poise", *words)
        return len(result["tracks"]), result["stream"] is None, '"stream": true' in Path("show.poise").read_text()

    for words in (["--stream", "song"], ["song", "--stream"], ["--stream", *tracks], ["song", "--stream=true"]):
        assert says_no_loudspeakers(*words) == (5, True, True)
    assert says_no_loudspeakers("song", "--stream=false") == (5, True, False)
    for _ in range(2):  # The second time it replaces its own file.
        assert says_no_loudspeakers("--stream", "new.flac", "song") == (5, False, False)
        assert says_no_loudspeakers("song", "--stream", "new.wav", "--stream") == (5, False, True)
    assert "Poise's own earlier output" in poise.failure("rehearse", "--check", 2, "--stream", "new.wav")  # An input.

    outcome = poise.run("rehearse", "--check", 2, "--stream", *tracks)
    assert "Bass.wav exists, so it is taken for an input" in outcome.stderr
    assert "one of the inputs" in poise.failure("rehearse", "song", "--check", 2, f"--stream={tracks[0]}", "--force")
    write("elsewhere/talk.wav", noise(1, -20, 1))
    assert "did not write" in poise.failure("rehearse", "song", "--check", 2, "--stream=elsewhere/talk.wav")
    assert ".wav or .flac" in poise.failure("rehearse", "song", "--check", 2, "--stream=new.mp3")
    assert [track.read_bytes() for track in tracks] == before


def test_a_mix_that_is_no_stream_is_replaced_only_when_it_is_plainly_meant(poise):
    band(3)
    rehearse(poise, "song", "-o", "room.wav")
    before = Path("room.wav").read_bytes()
    poise.run("rehearse", "song", "--check", 2, "--stream", "room.wav")
    assert Path("room.wav").read_bytes() == before
    outcome = poise.run("rehearse", "song", "--check", 2, "--stream=room.wav")
    assert "The stream in room.wav has -" in outcome.stdout
    assert Path("room.wav").read_bytes() != before


def test_what_cannot_be_done_is_said(poise):
    band(4)
    assert "has no stream" in rehearse(poise, "song", "--stream-loudness", -14)["warnings"][0]
    write("faint/Vox.wav", noise(4, -60, 1))
    assert "the stream did not reach its loudness" in rehearse(poise, "faint", "--stream", "faint.wav")["warnings"][-1]
