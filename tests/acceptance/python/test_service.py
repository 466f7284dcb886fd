"""A whole service on JACK, from a phone: a sound check, a song, a talk, a kill and a restart, and then its mix."""

import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from browsers import wait_until
from instruments import kick, tune
from phones import LiveShow, Phone, expect
from scipy.signal import resample_poly
from sounds import RATE, lufs, noise, read
from talkers import said

BAND = ["Kick", "Bass", "Guitar", "Vox"]
NAMES = [*BAND, "Pastor"]
COMMAND = ["--names", ",".join(NAMES), "--stream-outputs", "3+4", "--record", "takes", "--save", "church.poise"]


def song(seconds, guitar_db=0):
    """The pastor's microphone hears the band, 12 LU under the pastor's own voice."""
    parts = [kick(), 2 * tune(55, 1), 0.5 * tune(165, 2) * 10 ** (guitar_db / 20), tune(220, 3)]
    parts = [part[: seconds * RATE] for part in parts]
    bleed = np.roll(sum(parts), 300)
    return [*parts, bleed * 10 ** ((-38 - lufs(bleed)) / 20)]


def talk(*lines):
    voice = np.concatenate([np.pad(said(0, line), (0, RATE // 2)) for line in lines])
    return [*(noise(len(voice) / RATE, -80, seed) for seed in range(len(BAND))), voice]


def play(show, tracks):
    with show.playing(*tracks) as player:
        player.wait(120)


def gains(show):
    """The pre-amp and the fader, which are all of a gain but a talker's share."""
    return [show.get(f"/poise/ch/{n}/preamp") + show.get(f"/poise/ch/{n}/fader") for n in range(1, len(NAMES) + 1)]


def passages(path):
    """The stretches in which a recorded input sounds, as slices of its samples."""
    samples = read(path)[:, 0]
    tenths = samples[: len(samples) // (RATE // 10) * (RATE // 10)].reshape(-1, RATE // 10)
    loud = np.flatnonzero(np.sqrt(np.mean(tenths**2, axis=1)) > 0.02)
    runs = np.split(loud, np.flatnonzero(np.diff(loud) > 20) + 1)
    return [slice(run[0] * RATE // 10, (run[-1] + 1) * RATE // 10) for run in runs]


def check_the_sound(phone, show):
    phone.wait_for_state("Sound check")
    phone.open_view("Check")
    step = phone.find("region", "Sound check")
    expect(step).to_contain_text("Step 1 of 3")
    play(show, talk(0, 1))
    play(show, song(9))
    expect(step).to_contain_text("Heard")
    phone.tap("Next")  # The page passes over those that it has heard meanwhile.
    expect(step).to_contain_text("all together")
    phone.tap("Next")
    phone.tap("End the sound check")
    phone.wait_for_state("Mixing")
    for channel in range(1, len(NAMES) + 1):
        show.wait_for(f"/poise/ch/{channel}/locked", 1)


def start_a_new_take(phone, show):
    phone.open_view("Show")
    for name in ("Stop recording", "Stop", "Start recording"):
        phone.tap(name)
    show.wait_for("/poise/record/take", "take-002")


def recall(phone, show, scene):
    phone.open_view("Scenes")
    phone.tap(f"Recall {scene}")
    show.wait_for("/poise/scene", scene)


def test_a_service(poise, jack, browser):
    with LiveShow(poise, *COMMAND, "--sound-check") as show, Phone(browser, show.link) as phone:
        check_the_sound(phone, show)
        start_a_new_take(phone, show)
        checked = dict(zip(NAMES, gains(show), strict=True))

        # The guitarist has turned up since the sound check. The band is muted as the song ends, so the cut stays.
        recall(phone, show, "song")
        with show.playing(*song(16, guitar_db=6)) as player:
            wait_until(lambda: show.get("/poise/record/seconds") >= 13 or player.poll() is not None, "the song")
            recall(phone, show, "talk")
        phone.open_view("Mix")
        phone.tap("Lower Vox target")
        play(show, [np.pad(track, (3 * RATE, RATE)) for track in talk(1, 2, 0)])

        phone.tap("Freeze")
        phone.wait_for_state("Frozen")
        before = gains(show)
        target = show.get("/poise/ch/4/target")
        assert before[2] < checked["Guitar"] - 3
        wait_until(lambda: re.search(r'"frozen": true', Path("church.poise.recovery").read_text()), "the freeze saved")

        show.kill()
        phone.wait_for_state("Not connected")
        show.start()
        phone.wait_for_state("Frozen")
        assert gains(show) == pytest.approx(before, abs=0.15)
        assert (show.get("/poise/scene"), show.get("/poise/soundcheck")) == ("talk", 0)
        assert show.get("/poise/ch/4/target") == pytest.approx(target, abs=0.01)
        phone.tap("Freeze")
        recall(phone, show, "song")
        show.wait_for("/poise/ch/3/state", "auto")
        show.wait_for("/poise/record/take", "take-003")
        assert show.stop() == 0, show.said()

    take = Path("takes/take-002")  # It was killed.
    (sung,), spoken = passages(take / "Vox.wav"), passages(take / "Pastor.wav")[-1]
    stream, room = read(take / "stream-mix.wav"), read(take / "main-mix.wav")
    assert lufs(room[sung]) > lufs(room[spoken]) + 3
    assert [lufs(stream[sung]), lufs(stream[spoken])] == pytest.approx([-16, -16], abs=2)
    assert np.abs(resample_poly(stream, 8, 1)).max() < 10 ** (-1 / 20)

    with (take / "fader-moves.csv").open() as file:
        pastor = np.array([float(row["Pastor"]) for row in csv.DictReader(file)])
    frame = RATE // 100
    assert np.median(pastor[sung.start // frame : sung.stop // frame]) < checked["Pastor"] - 15
    assert np.median(pastor[spoken.start // frame : spoken.stop // frame]) > checked["Pastor"] - 3

    mix = poise.mix(song=take)
    assert {name: track["group"] for name, track in mix["named"].items()} == {
        "Kick": "drums",
        "Bass": "bass",
        "Guitar": "guitar",
        "Vox": "lead_vocal",
        "Pastor": "speech",
    }
    assert 'leaves "Pastor" open through the songs' in mix["said"]
    assert lufs(read("mix.wav")) == pytest.approx(mix["mix"]["integrated_lufs"], abs=0.2)
    assert [track["name"] for track in poise.json("rehearse", "church.poise", take, "--check", 0)["tracks"]] == NAMES
    assert json.loads(Path("church.poise").read_text())["scene"] == "song"
