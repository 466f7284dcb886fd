"""Writes assets/sound_roles.json. docs/guessing.md lists the Debian packages that it reads.

From PyPI it needs numpy, scipy, soundfile, soxr, pyfluidsynth and pyworld.
"""

import argparse
import json
import subprocess
from collections.abc import Iterable
from pathlib import Path

import material
import network
import numpy as np
from studio import Sound

UNIT = 0.005
PASSAGES = 13000
NETWORKS = 3
STEPS = 8000


def measure(program: Path, passages: Iterable[tuple[str, Sound]]) -> tuple[Sound, Sound]:
    """Each passage's table of weights and cues, and its class."""
    tables, labels = [], []
    with subprocess.Popen([program.resolve()], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as child:
        assert child.stdin and child.stdout
        for label, sound in passages:
            child.stdin.write(sound.astype(np.float32).tobytes())
            child.stdin.flush()
            frames, columns = np.frombuffer(child.stdout.read(8), np.float32).astype(int)
            table = np.frombuffer(child.stdout.read(4 * frames * columns), np.float32).reshape(frames, columns)
            if np.isfinite(table).all():
                tables.append(table)
                labels.append(material.CLASSES.index(label))
    return np.array(tables), np.array(labels)


def save(networks: list[network.Layers], path: Path) -> None:
    rounded = [[np.rint(layer.T / UNIT).astype(int).tolist() for layer in layers] for layers in networks]
    text = json.dumps({"unit": UNIT, "networks": rounded}, separators=(",", ":"))
    path.write_text(text.replace("],", "],\n") + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="poise_sound_cues")
    parser.add_argument("output", type=Path)
    parser.add_argument("--share", type=Path, default=Path("/usr/share"), help="where the packages' data is")
    arguments = parser.parse_args()

    tables, labels = measure(arguments.program, material.passages(material.make_dry(arguments.share), PASSAGES))
    save([network.fit(tables, labels, len(material.CLASSES), STEPS) for _ in range(NETWORKS)], arguments.output)


if __name__ == "__main__":
    main()
