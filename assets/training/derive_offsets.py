"""Prints the "model_offsets" of assets/templates/band.json, from folders of stems.

Each song is mixed by BS.1770, and its stems are measured by each other model. A track's offset is that reading less
its target. Median polish then splits those into a part for each song, which is dropped, and one for each role.
"""

import argparse
import json
import math
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

MODELS = ("gm", "gm-partial", "ch", "ch-partial", "iso532-3", "lml", "zwicker", "cf", "larm", "ppm")
WHILE_PLAYING = ("--global", "percentile")
KIT_PIECES = ("kick", "snare", "hihat", "overhead", "room")


class Reading(NamedTuple):
    song: str
    key: str
    offset_lu: float


def poise_json(*command: str | Path) -> dict[str, Any]:
    return dict(json.loads(subprocess.run([*command, "--json"], capture_output=True, check=True).stdout))


def options_of(model: str) -> tuple[str, ...]:
    """Rests do not change the maximum that iso532-3 takes, so it needs no gate."""
    return ("--model", model, *(() if model == "iso532-3" else WHILE_PLAYING))


def readings_of(poise: Path, song: Path) -> dict[str, list[Reading]]:
    readings: dict[str, list[Reading]] = {model: [] for model in MODELS}
    with tempfile.TemporaryDirectory() as scratch:
        tracks = poise_json(poise, "mix", song, "-o", Path(scratch, "mix.wav"), "--stems", scratch)["tracks"]
        stems = [Path(scratch, track["name"] + ".wav") for track in tracks]
        with ThreadPoolExecutor() as pool:
            results = pool.map(lambda model: poise_json(poise, "measure", *stems, *options_of(model)), MODELS)
            for model, result in zip(MODELS, results, strict=True):
                for track, file in zip(tracks, result["files"], strict=True):
                    value = file["model"]["global"]
                    if value and not track["silent"] and not track["held_back_for_bleed"]:
                        lu = 10 * math.log2(value) if file["model"]["unit"] == "sone" else value
                        key = track["role"] if track["role"] in KIT_PIECES else track["group"]
                        readings[model].append(Reading(song.name, key, lu - track["target_lu"]))
    return readings


def polish(readings: list[Reading]) -> dict[str, float]:
    """Each key's offset, with the median track at zero."""
    by_key = dict.fromkeys(sorted(each.key for each in readings), 0.0)
    for _ in range(20):
        by_song = {
            song: median(each.offset_lu - by_key[each.key] for each in readings if each.song == song)
            for song in {each.song for each in readings}
        }
        for key in by_key:
            by_key[key] = median(each.offset_lu - by_song[each.song] for each in readings if each.key == key)
    centre = median(by_key[each.key] for each in readings)
    return {key: round(offset - centre, 1) + 0.0 for key, offset in by_key.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--poise", type=Path, required=True, help="the program")
    parser.add_argument("songs", type=Path, nargs="+")
    options = parser.parse_args()
    songs = [readings_of(options.poise, song) for song in options.songs]
    for model in MODELS:
        print(f'"{model}": {json.dumps(polish([each for song in songs for each in song[model]]))},')


if __name__ == "__main__":
    main()
