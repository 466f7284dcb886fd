"""Drives Ardour's own command-line programs, which need no screen and no sound card."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import soundfile

TRIES = 3


def version():
    found = [number for number in (9, 8, 7) if shutil.which(f"ardour{number}-lua")]
    assert found, "Ardour is not installed"
    return found[0]


def run(tool, *arguments, **environment):
    """Returns what it printed. Its exit status says nothing, as Ardour may abort when its work is done."""
    home = Path("ardour-home").resolve()
    home.mkdir(exist_ok=True)
    settings = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    settings |= {"HOME": str(home), "LC_ALL": "C.UTF-8"} | {name: str(value) for name, value in environment.items()}
    try:
        return subprocess.run(
            [f"ardour{version()}-{tool}", *map(str, arguments)],
            env=settings,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=120,
            check=False,
        ).stdout.decode(errors="replace")
    except subprocess.TimeoutExpired as late:
        return (late.stdout or b"").decode(errors="replace")


def render(session, **environment):
    """What Ardour's master plays over the session's range."""
    session, output = Path(session).resolve(), Path("ardour-render.wav").resolve()
    if version() == 7 and 'state="Play"' in (text := session.read_text()):
        # Ardour 7.3 plays all automation late by the latency of the sound card, even the dummy one that it exports
        # with. A snapshot that is not connected to the card has no such latency.
        session = session.with_stem("unconnected")
        session.write_text(re.sub(r'<Connection other="system:playback_\d+" ?/>', "", text))
    for _ in range(TRIES):
        output.unlink(missing_ok=True)
        said = run("export", "-b", "float", "-o", output, session.parent, session.stem, **environment)
        if "* Done." in said:
            return soundfile.read(output, always_2d=True)[0]
    raise AssertionError(f"Ardour did not render {session}:\n{said}")


def edit(session, script, **environment):
    """Opens a session, or else creates it, runs Lua in which it is `Session`, and saves it. Returns what was printed."""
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
        said = run("lua", "ardour-script.lua", **environment)
        if "The session is saved." in said:
            return said
        if before:
            session.write_bytes(before)
        else:
            shutil.rmtree(session.parent, ignore_errors=True)
    raise AssertionError(f"Ardour did not run the script:\n{said}")
