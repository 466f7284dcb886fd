"""Writes small REAPER projects as REAPER lays them out, and plays their copies through another parser."""

import difflib
from pathlib import Path

import numpy as np
import rpp
from sounds import RATE, read


def block(heading, *contents):
    lines = [line for content in contents for line in content.splitlines()]
    return "\n".join([f"<{heading}", *(f"  {line}" for line in lines), ">"])


def source(file):
    return block("SOURCE WAVE", f'FILE "{file}"')


def item(file, *settings, at=0, seconds=3):
    return block("ITEM", f"POSITION {at}", f"LENGTH {seconds}", *settings, *([source(file)] if file else []))


def track(name, *contents, fader=1, pan=0):
    return block("TRACK", f'NAME "{name}"', f"VOLPAN {fader} {pan} -1 -1 1", *contents)


def envelope(kind, *points, settings="ACT 1 -1"):
    return block(kind, settings, *(f"PT {point}" for point in points))


def plug_ins(*names, chain="FXCHAIN", bypass="0 0 0"):
    return block(
        chain, *(f"BYPASS {bypass}\n" + block(f'VST "{name}" x.so 0', "cWVlcu5e7f4CAAAA/+==") for name in names)
    )


def project(*contents, path="song.rpp", laws="PANLAW 1\nPANMODE 3\nPANLAWFLAGS 3", master=1):
    text = block(
        'REAPER_PROJECT 0.1 "7.22/linux-x86_64" 1727000000', laws, f"MASTER_VOLUME {master} 0 -1 -1 1", *contents
    )
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes((text + "\n").replace("\n", "\r\n").encode(errors="surrogateescape"))


def changed_lines(before, after):
    """Those that either file has and the other lacks, without their indents."""
    old, new = (Path(path).read_bytes().splitlines(keepends=True) for path in (before, after))
    assert all(line.endswith(b"\r\n") for line in new)
    changes = [
        each for each in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes() if each[0] != "equal"
    ]
    return [line.decode().strip() for _, a, b, c, d in changes for line in old[a:b] + new[c:d]]


def tracks_of(path):
    return {each.find("NAME")[1]: each for each in rpp.loads(Path(path).read_text(errors="replace")).findall("TRACK")}


def fader_of(path, name):
    return float(tracks_of(path)[name].find("VOLPAN")[1])


def play(path, frames):
    """Plays plain items through faders, linear envelopes, linear pans and folders."""
    root = rpp.loads(Path(path).read_text(errors="replace"))
    seconds = np.arange(frames) / RATE

    def gain_of(owner, controls, prefix=""):
        fader, pan = map(float, owner.find(controls)[1:3])
        gain = np.full(frames, fader)
        for kind in ("VOLENV2", "VOLENV3"):
            found = owner.find(prefix + kind)
            if found is not None and found.find("ACT")[1] == "1":
                follows = kind == "VOLENV2" and (owner.find("AUTOMODE") or [0, "0"])[1] != "0"
                points = np.array([point[1:3] for point in found.findall("PT")], dtype=float)
                gain = np.interp(seconds, *points.T) * (1 if follows else gain)
        return gain[:, None] * [min(1, 1 - pan), min(1, 1 + pan)]

    mix = np.zeros((frames, 2))
    folders = [gain_of(root, "MASTER_VOLUME", "MASTER")]
    for each in root.findall("TRACK"):
        gain = folders[-1] * gain_of(each, "VOLPAN") * ((each.find("MUTESOLO") or [0, "0"])[1] == "0")
        for clip in each.findall("ITEM"):
            if clip.find("SOURCE").attrib[0] != "MIDI":
                first, count = (round(float(clip.find(key)[1]) * RATE) for key in ("POSITION", "LENGTH"))
                audio = read(Path(path).parent / clip.find("SOURCE").find("FILE")[1])[:count]
                mix[first : first + len(audio)] += audio * gain[first : first + len(audio)]
        depth = int((each.find("ISBUS") or [0, 0, 0])[2])
        folders = [*folders, gain] if depth > 0 else folders[: len(folders) + depth]
    return mix
