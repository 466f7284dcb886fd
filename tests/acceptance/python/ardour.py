"""Drives Ardour's own command-line programs, which need no screen and no sound card."""

import contextlib
import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import soundfile
from sounds import null_db

HOME = Path("ardour-home")
TRIES = 5
SUPERCLOCKS = 282_240_000


def version():
    found = [number for number in (9, 8, 7) if shutil.which(f"ardour{number}-lua")]
    assert found, "Ardour is not installed"
    return found[0]


def environment():
    """Ardour gets a home folder of its own, so that no user's preferences or plug-ins count."""
    HOME.mkdir(exist_ok=True)
    inherited = {name: value for name, value in os.environ.items() if not re.match("XDG_|LV2_|VST", name)}
    return inherited | {"HOME": str(HOME.resolve()), "LC_ALL": "C.UTF-8"}


def run(tool, *arguments):
    """Returns what it printed. Its exit status says nothing, as Ardour may abort when its work is done.

    That would lose what it has buffered, so its output is buffered by lines.
    """
    try:
        return subprocess.run(
            ["stdbuf", "-oL", f"ardour{version()}-{tool}", *map(str, arguments)],
            env=environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=120,
            check=False,
        ).stdout.decode(errors="replace")
    except subprocess.TimeoutExpired as late:
        return (late.stdout or b"").decode(errors="replace")


def prefer(option):
    """Turns on one of Ardour's preferences, which are not part of a session."""
    config = HOME / f".config/ardour{version()}/config"
    config.parent.mkdir(parents=True, exist_ok=True)
    config.write_text(f'<Ardour><Config><Option name="{option}" value="1"/></Config></Ardour>')


def render(session):
    """What Ardour's master plays over the session's range."""
    session, output = Path(session).resolve(), Path("ardour-render.wav").resolve()
    if version() == 7 and 'state="Play"' in (text := session.read_text()) and "system:playback" in text:
        # Ardour 7.3 plays all automation late by the latency of the sound card, even the dummy one that it exports
        # with. A snapshot that is not connected to the card has no such latency. Poise's exports are not connected.
        session = session.with_stem("unconnected")
        session.write_text(re.sub(r'<Connection other="system:playback_\d+" ?/>', "", text))
    output.unlink(missing_ok=True)
    said = run("export", "-b", "float", "-o", output, session.parent, session.stem)
    assert "* Done." in said, f"Ardour did not render {session}:\n{said}"
    return soundfile.read(output, always_2d=True)[0]


def expect(session, check):
    """Renders a session until `check`, which makes assertions about the audio, passes.

    Ardour's export can start before its latencies have settled, and is then 16 samples early or late. A session that
    is wrong fails every time.
    """
    for _ in range(TRIES - 1):
        with contextlib.suppress(AssertionError):
            return check(render(session))
    return check(render(session))


def expect_null(session, expected, db):
    def check(played):
        depth = null_db(expected, played)
        assert depth < db, f"it nulls at {depth:.1f} dB"

    expect(session, check)


def edit(session, script):
    """Opens a session, or else creates it, runs Lua in which it is `Session`, and saves it."""
    session = Path(session).resolve()
    before = session.read_bytes() if session.exists() else None
    place = f"[==[{session.parent}]==], [==[{session.stem}]==]"
    Path("ardour-script.lua").write_text(
        f"""{Path(__file__).with_suffix(".lua").read_text()}
        assert({f"load_session({place})" if before else f"create_session({place}, RATE)"})
        {script}
        save()"""
    )
    for _ in range(TRIES):
        said = run("lua", "ardour-script.lua")
        if "The session is saved." in said:
            return
        assert "Error: ardour-script.lua" not in said, said
        if before:
            session.write_bytes(before)
        else:
            shutil.rmtree(session.parent, ignore_errors=True)
    raise AssertionError(f"Ardour did not run the script:\n{said}")


def import_files(session, regions, seconds):
    """Does what Ardour's import dialogue does, which its scripts cannot: lists files as regions that are on no track.

    `regions` gives the files of each by its name. Every channel of every file becomes a channel of the region. The
    session's range is set to so many seconds.
    """
    tree = ET.parse(session)
    root = tree.getroot()
    ids = map(str, range(int(root.get("id-counter")), 10**6))
    for name, files in regions.items():
        sources = []
        for file in files:
            is_midi = file.suffix == ".mid"
            kind, length = ("midi", "b7680@b0") if is_midi else ("audio", None)
            origin = "" if "interchange" in file.parts else str(file.resolve())
            for channel in range(1 if is_midi else soundfile.info(file).channels):
                sources.append(next(ids))
                fields = {"name": file.name, "type": kind, "flags": "", "channel": str(channel), "origin": origin}
                ET.SubElement(root.find("Sources"), "Source", fields, id=sources[-1])
        length = length or f"a{round(soundfile.info(files[0]).duration * SUPERCLOCKS)}@a0"
        fields = {"name": name, "type": kind, "whole-file": "1", "start": length[0] + "0", "length": length}
        fields |= {f"{use}-{i}": source for use in ("source", "master-source") for i, source in enumerate(sources)}
        ET.SubElement(root.find("Regions"), "Region", fields, id=next(ids), channels=str(len(sources)))
    span = {"start": "a0", "end": f"a{seconds * SUPERCLOCKS}", "flags": "IsSessionRange", "locked": "0"}
    ET.SubElement(root.find("Locations"), "Location", span, id=next(ids), name="session")
    root.set("id-counter", next(ids))
    tree.write(session, "UTF-8", xml_declaration=True)


def combine(session, name, imported, parts):
    """Lists a compound region, which scripts cannot make either. Each part is a position, an offset and a length."""
    tree = ET.parse(session)
    root = tree.getroot()
    ids = map(str, range(int(root.get("id-counter")), 10**6))
    whole = root.find(f"Regions/Region[@name='{imported}']")
    length = f"a{round(max(position + seconds for position, _, seconds in parts) * SUPERCLOCKS)}"
    compound = ET.SubElement(
        root.find("Regions"), "Region", whole.attrib, id=next(ids), name=name, length=f"{length}@a0"
    )
    nested = ET.SubElement(compound, "NestedSource")
    for channel in range(int(whole.get("channels"))):
        fields = {"name": name, "type": "audio", "flags": "", "offset": "a0", "length": length, "original": "0"}
        source = ET.SubElement(nested, "Source", fields, id=next(ids), playlist=next(ids), channel=str(channel))
        compound.attrib |= {f"{use}-{channel}": source.get("id") for use in ("source", "master-source")}
        playlist = ET.SubElement(source, "Playlist", id=source.get("playlist"), name=f"{name} {channel}", type="audio")
        for layer, times in enumerate(parts):
            position, offset, seconds = (f"a{round(time * SUPERCLOCKS)}" for time in times)
            fields = {"whole-file": "0", "layering-index": str(layer), "length": f"{seconds}@{position}"}
            ET.SubElement(playlist, "Region", whole.attrib | fields, id=next(ids), start=offset)
    root.set("id-counter", next(ids))
    tree.write(session, "UTF-8", xml_declaration=True)
