"""What programs and saved work rely on. Lines may be added to the saved lists, but never changed or taken out."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest
from sounds import band, noise, side_by_side, sine, write

SAVED = Path(__file__).parents[2] / "released"
KINDS = {bool: "flag", int: "number", float: "number", str: "text", list: "list", dict: "object"}


def fields_of(value, place=""):
    """Such as ".tracks[].pan number"."""
    found = set() if value is None else {f"{place or '.'} {KINDS[type(value)]}"}
    if isinstance(value, list):
        found = found.union(*(fields_of(item, f"{place}[]") for item in value))
    if isinstance(value, dict):
        found = found.union(*(fields_of(item, f"{place}.{key}") for key, item in value.items()))
        found |= {f"{place}.{key} null" for key, item in value.items() if item is None}
    return found


def printed_fields(poise, command):
    outcome = poise.run(*command.split())
    assert outcome.stdout, outcome.stderr
    values = outcome.stdout.splitlines() if command.startswith("batch") else [outcome.stdout]
    return set().union(*(fields_of(json.loads(value)) for value in values))


def write_inputs():
    band()
    write("song/Click.wav", noise(3, -20, 7))
    Path("songs.txt").write_text("song\ngone\n")
    Path("tone.txt").write_text("1000,40\n")
    rows = [f"song/{name}.wav,{db},{db - 1},{db + 1}" for name, db in {"Kick": -8, "Bass": 3, "Vox": 10}.items()]
    Path("levels.csv").write_text("\n".join(["file,gain_db,low_db,high_db", *rows]))
    scores = [f"{who},{t},{c},{ord(who) * ord(t) * ord(c) % 100}" for who in "ABC" for t in "st" for c in "xyz"]
    Path("scores.csv").write_text("\n".join(["listener,trial,condition,score", *scores]))
    shutil.copytree(SAVED, "saved")


PROMISED = json.loads((SAVED / "interface.json").read_text())


@pytest.mark.parametrize("command", PROMISED["fields"])
def test_json_fields(poise, request, command):
    if command.startswith("live"):
        request.getfixturevalue("jack")
    write_inputs()
    printed = printed_fields(poise, command)
    printed |= {field.rsplit(" ", 1)[0] + " null" for field in printed}  # A later release may learn to measure it.
    assert set(PROMISED["fields"][command]) - printed == set()


def flags_of(poise, command):
    rows = re.findall(r"^  (-\S+)", poise.run(*command.split(), "--help").stdout, re.MULTILINE)
    return {flag for row in rows for flag in row.split(",")}


@pytest.mark.parametrize("command", PROMISED["flags"])
def test_flags(poise, command):
    assert set(PROMISED["flags"][command].split()) - flags_of(poise, command) == set()


def test_a_take_of_version_1(poise):
    for seed, name in enumerate(["Anna_", "main-mix", "stream-mix"]):
        write(f"take/{name}.wav", noise(3, -20, seed))
    write("take/Stage left.wav", side_by_side(noise(3, -20, 4), noise(3, -20, 5)))
    shutil.copy(SAVED / "take_v1.json", "take/poise-take.json")
    tracks = poise.json("rehearse", "take", "--check", 0)["tracks"]
    assert [(track["name"], track["role"], track["inputs"]) for track in tracks] == [
        ("Anna?", "lead_vocal", [1]),
        ("Stage left", "piano", [9, 10]),
    ]


def test_a_template_of_version_1(poise):
    for seed, name in enumerate(["Vox", "Bass", "Flute"]):
        write(f"song/{name}.wav", noise(3, -20, seed))
    result = poise.mix("--template", SAVED / "template_v1.json")
    assert result["template"] == "every key"
    assert {name: track["target_lu"] for name, track in result["named"].items()} == {
        "Vox": -3,
        "Bass": -8,
        "Flute": -15,
    }


def finished_song():
    write("songs/one/Vox.wav", sine(0.5, -20), subtype="PCM_16")
    os.utime("songs/one/Vox.wav", (1_700_000_000, 1_700_000_000))


def test_a_batch_record_of_version_1(poise):
    finished_song()
    record = json.loads((SAVED / "batch_record_v1.json").read_text())
    Path("out").mkdir()
    Path("out/one.wav").write_bytes(bytes(record["mix"]["bytes"]))
    os.utime("out/one.wav", ns=(0, record["mix"]["time_ms"] * 1_000_000))
    shutil.copy(SAVED / "batch_record_v1.json", "out/one.wav.json")
    line = json.loads(
        poise.run("batch", "songs", "-o", "out", "--pan", "auto", "--template", SAVED / "template_v1.json").stdout
    )
    assert (line["status"], line["result"]) == ("skipped", record["result"])
