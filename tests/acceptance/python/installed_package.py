"""Tries a repaired wheel that has been installed. `./run wheel` runs it, in an empty folder."""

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

# The wheel's own FFmpeg must find the one sound in each of these, and not take a picture for another.
picture = ["-f", "lavfi", "-i", "testsrc2=s=352x288:r=25"]
for name, flags in {"a.m4a": [], "a.wma": [], "a.ac3": [], "a.webm": [], "a.mpg": picture, "a.mkv": picture}.items():
    subprocess.run(
        ["ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine=1000:r=48000", *flags, "-t", "3", name], check=True
    )
    [printed] = json.loads(subprocess.check_output([command, "measure", name, "--json"]))["files"]
    assert abs(printed["integrated_lufs"] + 21.07) < 0.3, name  # The sine is an eighth of full scale.
    assert poise.measure(*poise.read(name)).integrated_lufs == printed["integrated_lufs"], name

# These are the libraries that every manylinux system has.
system = re.compile(r"/(ld-linux[\w-]*|lib(c|m|mvec|dl|rt|z|pthread|gcc_s|stdc\+\+))\.so")
loaded = set(re.findall(r"/\S+\.so\S*", Path("/proc/self/maps").read_text()))
own = {path for path in loaded if re.search(r"site-packages/poise\b", path)}
assert any("libavformat" in path for path in own)
for library in [*own, *Path(poise.__file__).parents[1].glob("poise*scripts/poise")]:
    needed = re.findall(r"=> (\S+)", subprocess.check_output(["ldd", library], text=True))
    assert [path for path in needed if not path.startswith(sys.prefix) and not system.search(path)] == [], library
