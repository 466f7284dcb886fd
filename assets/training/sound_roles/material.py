"""Makes labelled passages: first dry, and then as a session might have recorded them."""

from collections.abc import Iterator
from pathlib import Path

import drums
import instruments
import numpy as np
import studio
import voices
from sampler import Sampler
from studio import Sound, between, chance, gain, levelled, log_between, pick

CLASSES = ("kick", "snare", "hihat", "overhead", "tom", "bass", "voice", "none")
Dry = dict[str, list[Sound]]


def make_dry(share: Path) -> Dry:
    fonts = share / "sounds/sf2"
    names = ("FluidR3_GM", "MuseScore_General_Full", "TimGM6mb", "sf_GMbank", "Black_Pearl_4_LV2", "Red_Zeppelin_4_LV2")
    samplers = [Sampler(fonts / f"{name}.sf2") for name in names]
    kits = drums.Drums(share, samplers)
    talkers = voices.load_talkers(share)
    spoken = [voices.analyse(studio.excerpt(talker)) for talker in talkers * 3]
    spoken = [each for each in spoken if (each.pitch_hz > 0).sum() > 200]
    songs = sorted((share / "games/fretsonfire/data/songs").glob("*/*/"))
    guitars = [studio.load(song / "guitar.ogg") for song in songs]
    backings = [studio.load(song / "song.ogg") for song in songs]
    patterns = ("ambi_[dghlps]*", "guit_*", "mehackit_*", "vinyl_*", "loop_drone*", "loop_3d*")
    effects = [studio.load(path) for each in patterns for path in sorted((share / "sonic-pi/samples").glob(each))]

    def played(family: instruments.Family, count: int) -> list[Sound]:
        return [instruments.play(samplers[pick((0, 0, 1, 1, 2, 3))], family) for _ in range(count)]

    dry: Dry = {
        "groove": [kits.groove() for _ in range(600)],
        "percussion": [kits.percussion() for _ in range(250)],
        "bass": played(instruments.BASSES, 550),
        "guitar": played(instruments.GUITARS, 450),
        "keyboard": played(instruments.KEYBOARDS, 300),
        "wind": played(instruments.WINDS, 600),
        "ensemble": played(instruments.ENSEMBLES, 250),
        "recorded_guitar": [studio.excerpt(pick(guitars)) for _ in range(200)],
        "backing": [studio.excerpt(pick(backings)) for _ in range(100)],
        "effect": [studio.excerpt(np.concatenate([levelled(pick(effects)) for _ in range(4)])) for _ in range(80)],
        "speech": [voices.speech(pick(talkers)) for _ in range(400)],
        "singing": [voices.singing(pick(spoken)) for _ in range(800)],
    }
    dry["vocoded"] = [voices.played_like_a_singer(pick(dry["wind"])) for _ in range(150)]
    return {name: [sound for sound in sounds if np.abs(sound).max() > 0.01] for name, sounds in dry.items()}


def band(dry: Dry) -> Sound:
    kit = levelled(drums.heard_by("overhead", pick(dry["groove"])))
    others = [levelled(pick(dry[name])) * gain(-14, 0) for name in ("bass", "guitar", pick(("keyboard", "ensemble")))]
    return levelled(kit * gain(-10, 3) + np.sum(others, axis=0))


def spill(dry: Dry) -> Sound:
    """What headphones, or the rest of the band, add to a microphone."""
    sound = band(dry) if chance(0.6) else drums.heard_by("overhead", pick(dry["groove"]))
    return levelled(studio.filtered(sound, "high", pick((25, log_between(30, 1500))), 1))


def recorded(sound: Sound, label: str, bleed: Sound) -> Sound:
    low = label in ("kick", "bass", "tom")
    pitched = label in ("bass", "voice", "none")
    if pitched and chance(0.25):
        sound = studio.with_rest(sound)
    sound = studio.equalised(sound, between(1, 5), between(-1.5, 1.5))
    if chance(0.35):
        sound = studio.filtered(sound, "high", log_between(25, 65) if low else log_between(50, 220))
    if chance(0.12):
        sound = studio.filtered(sound, "low", log_between(300, 3000) if low else log_between(3500, 7000))
    if chance(0.35):
        sound = studio.compressed(sound)
    if chance(0.1):
        sound = studio.filtered(studio.driven(sound, log_between(0.3, 2)), "high", 20, 1)
    if label in ("voice", "none") and chance(0.12):
        sound = studio.echoed(sound, pick((0.02, 0.1, 0.3)) * between(0.7, 1.4), gain(-16, -3))
    if chance(0.55):
        sound = studio.reverberant(sound, log_between(0.15, 0.6 if low else 2), gain(-28, -8 if low else -3))
    sound = levelled(sound)
    if chance(0.45 if pitched else 0.3):
        sound = sound + bleed * gain(-42, -10 if label in ("voice", "none") else -17)
    return sound


def passages(dry: Dry, count: int) -> Iterator[tuple[str, Sound]]:
    """Yields each passage with its class."""
    shares = {"kick": 8, "snare": 9, "hihat": 8, "overhead": 9, "tom": 3, "bass": 10, "speech": 5, "singing": 16}
    shares |= {"guitar": 8, "recorded_guitar": 3, "keyboard": 5, "wind": 10, "vocoded": 2, "ensemble": 4}
    shares |= {"percussion": 4, "effect": 1, "band": 3, "test_signal": 6}
    sources = [name for name, share in shares.items() for _ in range(share)]
    spills = [spill(dry) for _ in range(150)]
    hisses = [studio.hiss() for _ in range(50)]
    for _ in range(count):
        source = pick(sources)
        label = source if source in CLASSES else "voice" if source in ("speech", "singing") else "none"
        if source == "test_signal":
            yield label, instruments.test_signal() + pick(hisses) * gain(-120, -40)
            continue
        if source == "hihat" and chance(0.2):
            sound = drums.machine_hihat()
        elif source in drums.MICROPHONES:
            sound = drums.heard_by(source, pick(dry["groove"]))
        elif source == "band":
            sound = band(dry) if chance(0.6) else levelled(pick(dry["backing"])) + levelled(pick(dry["guitar"]))
        else:
            sound = studio.excerpt(studio.faster(pick(dry[source]), log_between(0.92, 1.08)))
        if chance({"singing": 0.6, "speech": 0.25, "wind": 0.25, "vocoded": 0.3, "guitar": 0.15}.get(source, 0)):
            sound = studio.thinned(sound)
        if chance({"singing": 0.4, "wind": 0.05, "guitar": 0.05}.get(source, 0)):
            sound = studio.sliding(sound)
        if source == "percussion" and chance(0.3):
            sound = levelled(sound) + band(dry) * gain(-20, -3)
        yield label, recorded(sound, label, pick(spills)) + pick(hisses) * gain(-80, -38)
