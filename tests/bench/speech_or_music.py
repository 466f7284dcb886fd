"""Counts how often speech mode takes real speech for music, and the reverse. docs/guessing.md gives the method."""

import argparse
import json
import subprocess
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy import ndimage, signal

Sound = NDArray[np.float64]
Sounds = dict[str, Sound]

CORPUS = Path(__file__).resolve().parents[3] / "shared" / "corpus"
RATE = 16000
TEXT = 2 * (
    "Welcome back to the show. Today we are talking about how cities plan their water supply, and why that is harder "
    "than it looks. My guest has spent twenty years on it. So, tell me, where does it all begin? Well, it begins with "
    "rain, of course, and with a great many pipes that nobody ever sees. "
)


def decode(*arguments: str, coded: bytes = b"") -> Sound:
    command = ["ffmpeg", "-v", "error", *arguments, "-ac", "1", "-ar", str(RATE), "-f", "f64le", "-"]
    return np.frombuffer(subprocess.run(command, input=coded, capture_output=True, check=True).stdout)


def load(path: Path, seconds: int = 60) -> Sound:
    if path.suffix != ".ogg":
        return decode("-t", str(seconds), "-i", str(path))
    with soundfile.SoundFile(path) as file:  # FFmpeg refuses the headers of some.
        sound = file.read(seconds * file.samplerate, always_2d=True).mean(axis=1)
        return np.asarray(signal.resample_poly(sound, RATE, file.samplerate))


def levelled(sound: Sound, db: float = 0) -> Sound:
    return np.asarray(sound / (sound.std() + 1e-12) * 0.03 * 10 ** (db / 20))


def joined(paths: Iterable[Path]) -> Sound:
    return np.concatenate([levelled(load(path)) for path in paths])


def summed(folder: Path) -> Sound:
    stems = [load(path, 45) for path in sorted(folder.iterdir())]
    return np.asarray(sum(np.pad(stem, (0, max(map(len, stems)) - len(stem))) for stem in stems))


def espeak(*options: str) -> Sound:
    wav = subprocess.run(["espeak-ng", "--stdout", *options, TEXT], capture_output=True, check=True).stdout
    return decode("-i", "-", coded=wav)


def talkers(share: Path, held_out: bool) -> Sounds:
    found = {}
    for voice in ("es_MX*", "ru_RU*", "fr") if held_out else ("en_US*", "it_IT*", "fr_CA*"):
        prompts = [path for path in sorted(share.glob(f"asterisk/sounds/{voice}/[cdv]*.g*")) if path.is_file()]
        coded = b"".join([path.read_bytes() for path in prompts if path.stat().st_size > 5000][:40])
        found[voice] = decode("-f", prompts[0].suffix[1:], "-i", "-", coded=coded)[: 60 * RATE]
    for actor in "mv":
        lines = sorted(share.glob(f"games/fillets-ng/sound/*/{'nl' if held_out else 'cs'}/*-{actor}-*.ogg"))
        found |= {f"fillets {actor} {first}": joined(lines[first : first + 16]) for first in (0, 150)}
    if held_out:
        for name in ("librivox", "cards"):
            found[name] = joined(sorted(share.glob(f"pocketsphinx/test/data/{name}/*.wav")))
        found["Ospac"] = summed(CORPUS / "multitracks/Speech_Ospac")
    else:
        found |= {name: load(share / f"codec2/wav/{name}.wav") for name in ("all", "ve9qrp", "vk5qi")}
    voices = ("-v de", "-v en-gb+f5 -s 140", "-v en+m3 -p 30") if held_out else ("-v en-us", "-v en+f3")
    return found | {f"espeak {voice}": espeak(*voice.split()) for voice in voices}


def matches(folder: Path, patterns: str) -> list[Path]:
    return [path for pattern in patterns.split() for path in sorted(folder.glob(pattern))]


def pieces(share: Path, held_out: bool) -> Sounds:
    if held_out:
        files = "games/singularity/music/*.ogg games/asc/music/* scummvm/drascula/audio/*"
        songs = "*/produced/* */band/[FH]* */Caesium */Jazz* */HowTo*"
    else:
        files = "asterisk/moh/* games/fillets-ng/music/*.ogg hyperrogue/music/*.ogg"
        songs = "*/band/[BR]* */Trackswitch */AudioMixerJs */Mira_Quartet */BigStone*"
    folders = matches(CORPUS, songs) + matches(CORPUS, "human_mixes/vocal/*")[held_out::2]
    return {path.name: load(path, 45) for path in matches(share, files)} | {each.name: summed(each) for each in folders}


def stems(held_out: bool) -> Sounds:
    songs = "Jazz*/* HowTo*/* Caesium/*" if held_out else "Trackswitch/* AudioMixerJs/* Mira*/* BigStone*/* ENST*/*"
    return {f"{path.parent.name}/{path.name}": load(path, 240) for path in matches(CORPUS / "multitracks", songs)}


def recordings_of(voice: Sound, neighbour: Sound, music: Sound) -> Sounds:
    """One talker, as microphones, rooms and lines may leave them."""
    random = np.random.default_rng(1)
    voice, time = levelled(voice), np.arange(len(voice)) / RATE
    neighbour, white = np.resize(neighbour, len(voice)), random.standard_normal(len(voice))
    hiss = signal.lfilter([1], [1, -0.9], white)

    def room(sound: Sound, seconds: float, direct_db: float) -> Sound:
        tail = random.standard_normal(round(seconds * RATE)) * np.logspace(0, -3, round(seconds * RATE))
        wet = signal.oaconvolve(sound, tail / np.linalg.norm(tail))[: len(sound)]
        return np.asarray(sound + wet * 10 ** (-direct_db / 20))

    def compressed(sound: Sound) -> Sound:
        envelope = np.sqrt(signal.lfilter([0.003], [1, -0.997], ndimage.maximum_filter1d(sound**2, 80)))
        return np.asarray(np.tanh(20 * levelled(sound / np.maximum(envelope, 0.05 * sound.std()) ** 0.9)))

    def filtered(sound: Sound, order: int, hz: float | list[float], kind: str) -> Sound:
        return np.asarray(signal.sosfilt(signal.butter(order, hz, kind, fs=RATE, output="sos"), sound))

    hum = np.asarray(sum(np.sin(2 * np.pi * 50 * k * time + k * k) / k for k in range(1, 30)))
    return {
        "clean": voice,
        "noise": voice + levelled(hiss, -10),
        "hum": voice + levelled(hum, -12),
        "whine": voice + levelled(np.sin(2000 * np.pi * time) + np.sin(4000 * np.pi * time), -14),
        "rumble": voice + levelled(filtered(white, 2, 60, "lowpass")),
        "room": room(voice, 0.9, 0),
        "church": room(voice, 2, -3),
        "compressed": compressed(voice + levelled(hiss, -35)),
        "phone": filtered(compressed(voice + levelled(hiss, -25)), 6, [300, 3400], "bandpass"),
        "bleed": voice + room(levelled(neighbour, -9), 0.5, -3),
        "bed": voice + levelled(np.resize(music, len(voice)), -15),
        "deep": room(signal.resample_poly(voice, 7, 5), 0.4, 6),
        "several": compressed(room(voice + levelled(neighbour, -14), 0.6, 3) + levelled(hiss, -20)),
        "few words": np.pad(voice[RATE : 5 * RATE // 2], 3 * RATE),
    }


def material(share: Path, held_out: bool) -> Iterator[tuple[str, str, Sound]]:
    """The row of the table, a name, and the sound."""
    voices, music = talkers(share, held_out), pieces(share, held_out)
    for i, (name, voice) in enumerate(voices.items()):
        for how, sound in recordings_of(voice, [*voices.values()][i - 3], [*music.values()][4 * i]).items():
            yield "few words" if how == "few words" else "speech", f"{name}, {how}", sound
    for name, sound in music.items():
        yield "music", name, sound
        sting = sound[len(sound) // 3 :][: 5 * RATE // 2]
        yield "sting", name, np.pad(sting * np.minimum(1, np.linspace(4, 0, len(sting))), RATE)
    for name, sound in stems(held_out).items():
        yield "stem", name, sound


def role_of(poise: Path, name: str, sound: Sound, host: Sound) -> str:
    with tempfile.TemporaryDirectory() as folder:
        soundfile.write(f"{folder}/Host.wav", host, RATE)
        soundfile.write(f"{folder}/{name}.wav", levelled(sound), RATE, "FLOAT")
        command = [str(poise), "mix", folder, "--mode", "speech", "-o", f"{folder}/out/mix.wav", "--json"]
        tracks = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["tracks"]
    return str(next(track["role"] for track in tracks if track["name"] == name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("poise", type=Path)
    parser.add_argument("--share", type=Path, default=Path("/usr/share"), help="where the packages' data is")
    parser.add_argument("--held-out", action="store_true", help="in place of the tuning material")
    arguments = parser.parse_args()

    host = espeak()[: 4 * RATE]
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for row, source, sound in material(arguments.share, arguments.held_out):
        counts[row]["all"] += 1
        for name in ("Track 3", "Intro"):
            role = role_of(arguments.poise, name, sound, host)
            if (role == "music") == (row in ("music", "sting", "stem")):
                counts[row][f"right as {name}"] += 1
            else:
                print(f"{row}: {source}, named {name}, is taken for {role}")
    for row, count in counts.items():
        print(row, dict(count))


if __name__ == "__main__":
    main()
