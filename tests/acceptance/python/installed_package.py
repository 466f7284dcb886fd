"""Tries a repaired wheel that has been installed. `./run wheel` runs it, in an empty folder."""

import contextlib
import json
import re
import subprocess
import sys
from pathlib import Path

import poise

command = Path(sys.executable).with_name("poise")
subprocess.run([command, "demo"], check=True, capture_output=True)
printed = json.loads(subprocess.check_output([command, "mix", "poise-demo/tracks", "-o", "mix.mp3", "--json"]))
mix = poise.mix("poise-demo/tracks")
assert [track.gain_db for track in mix.tracks] == [track["gain_db"] for track in printed["tracks"]]
assert abs(poise.measure("mix.mp3").integrated_lufs - mix.integrated_lufs) < 0.5

# Reading this loads FFmpeg's libraries.
Path("cut.m4a").write_bytes(b"\0\0\0\x10ftypM4A \0\0\0\0")
assert "damaged" in subprocess.run([command, "measure", "cut.m4a"], capture_output=True, text=True).stderr
with contextlib.suppress(poise.InputError):
    poise.read("cut.m4a")

# These are the libraries that every manylinux system has.
system = re.compile(r"/(ld-linux[\w-]*|lib(c|m|mvec|dl|rt|z|pthread|gcc_s|stdc\+\+))\.so")
loaded = set(re.findall(r"/\S+\.so\S*", Path("/proc/self/maps").read_text()))
own = {path for path in loaded if re.search(r"site-packages/poise\b", path)}
assert any("libavformat" in path for path in own)
for library in [*own, *Path(poise.__file__).parents[1].glob("poise*scripts/poise")]:
    needed = re.findall(r"=> (\S+)", subprocess.check_output(["ldd", library], text=True))
    assert [path for path in needed if not path.startswith(sys.prefix) and not system.search(path)] == [], library
