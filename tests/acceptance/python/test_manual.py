"""Runs the commands that the README and the docs show, each page's in order."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from sounds import band, noise, write, zip_of

ROOT = Path(__file__).parents[3]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# These build or install, need a desk or another computer, or are a synopsis.
CANNOT_RUN = re.compile(
    r"^\./run (app|plugin|packages|wheel|tests|lint|fuzz|bench)\b|--console|--sshlogin|\[|[A-Z]{3}\.\.\."
)


def commands_in(page):
    shown = re.findall(r"^    (\S.*)$|^\|[^|`]+\| `([^`]+)` \|$", page.read_text(), re.MULTILINE)
    lines = [re.sub(r"\s+#.*", "", block or cell) for block, cell in shown]
    return [line for line in lines if re.match(r"(\./run|poise|parallel) ", line) and not CANNOT_RUN.search(line)]


def write_what_the_pages_name():
    band(1)
    for seed, name in enumerate(["Audio 7", "Drum loop", "08_LeadVox"]):
        write(f"song/{name}.wav", noise(1, -20, 10 + seed))
    for name in ("blues", "gospel", "rock", "talk", "album", "takes", "songs/one", "songs/two"):
        band(1, name)
    for name in ("song", "rock"):
        zip_of(name, f"{name}.zip")
    sounds = ["master", "vox", "bass", "drums", "voice", "takes/first", "sounds/a", "sounds/b"]
    for seed, name in enumerate(sounds):
        write(f"{name}.wav", noise(1, -20 - seed, seed))
    for seed, name in enumerate(["original/one", "original/two", "codec/one", "codec/two"]):
        write(f"systems/{name}.wav", noise(1, -20, seed))
    for name in ("monday", "tuesday"):
        rows = [
            f"{name}{n},{t},{c},{100 - 30 * i - n}"
            for n in range(3)
            for t in ("intro", "b")
            for i, c in enumerate(["orig", "x"])
        ]
        Path(f"{name}.csv").write_text("\n".join(["Person,Piece,Codec,Mark", *rows]))
    Path("levels.csv").write_text("file,gain_db\nbass.wav,2\ndrums.wav,-1\nvoice.wav,0\n")
    Path("sound.txt").write_text("1000 60\nwhite 500 1500 40\n")
    Path("meter.csv").write_text("Hz,dB\n800,50\n1000,60\n")
    Path("songs.txt").write_text("blues\nrock.zip\n")
    shutil.copy(ROOT / "assets/delimiter.safetensors", "published.safetensors")


def scripted_answer(names, view):
    if "gains_db" not in view:
        return {"scores": [{"anchor": 10, "original": 100}.get(name, 50 + i) for i, name in enumerate(names)]}
    return {"gain_db": 1}


@pytest.mark.parametrize("page", [page for page in PAGES if commands_in(page)], ids=lambda page: page.name)
def test_commands(poise, server, request, page):
    write_what_the_pages_name()
    if page.name in ("projects.md", "ardour.md"):
        poise.mix("--export", "song.rpp", "--export", "Song/Song.ardour")
    Path("run").symlink_to(poise.program)
    for command in commands_in(page):
        if served := re.search(r" listen serve (\S+)", command):
            server.start(served[1]).sit(1, scripted_answer)
            server.kill()
            continue
        if live := re.match(r"\S+ live ", command):
            request.getfixturevalue("jack")
        environment = os.environ | {
            "PATH": f"{Path(poise.program).parent}:{os.environ['PATH']}",
            "HOME": str(poise.folder),
        }
        words = ["bash", "-o", "pipefail", "-c", command + (" --seconds 0.2 --osc off" if live else "")]
        outcome = subprocess.run(
            words, env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=False
        )
        assert outcome.returncode == 0, f"{command}\n{outcome.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, heading in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists()
        if heading:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
