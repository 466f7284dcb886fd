"""Makes test audio, and files as recorders and encoders write them."""

import json
import struct
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pyloudnorm
import soundfile

RATE = 48000
AWKWARD_NAMES = [
    "<script>",
    "=SUM(A1)",
    'Tom 12"',
    "R&B 100% 'gtr'",
    "吉他",
    "a\"b'c`d",
    "<img src=x onerror=alert(1)>",
]


def noise(seconds, db, seed, rate=RATE):
    return 10 ** (db / 20) * np.random.default_rng(seed).standard_normal(round(seconds * rate))


def sine(seconds, db, hz=1000, rate=RATE):
    return 10 ** (db / 20) * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate)) / rate)


def side_by_side(*channels):
    return np.stack(channels, axis=1)


def write(path, samples, rate=RATE, subtype="FLOAT", container=None):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    with open(path, "wb") as file:
        soundfile.write(file, samples, rate, subtype, format=container or Path(path).suffix[1:])
    return Path(path)


def read(path):
    return soundfile.read(path, always_2d=True)[0]


def lufs(samples, rate=RATE):
    return pyloudnorm.Meter(rate).integrated_loudness(samples)


def null_db(ours, theirs):
    """How far their difference lies under ours."""
    assert abs(len(ours) - len(theirs)) <= 2
    length = min(len(ours), len(theirs))
    return 10 * np.log10(np.sum((ours[:length] - theirs[:length]) ** 2) / np.sum(ours**2) + 1e-30)


def ffmpeg(*arguments):
    return subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], check=True, capture_output=True).stdout


def chunk(name, body):
    return name + struct.pack("<I", len(body)) + body + b"\0" * (len(body) % 2)


def recording(path, samples, names=None, description="", stamp=None):
    """A Broadcast WAV file (EBU Tech 3285). `names` go in its iXML, in reverse order, and after the audio."""
    wav = write(path, samples, subtype="PCM_24").read_bytes()
    before = after = b""
    if description or stamp is not None:
        bext = description.encode().ljust(338, b"\0") + struct.pack("<Q", round((stamp or 0) * RATE))
        before = chunk(b"bext", bext.ljust(602, b"\0"))
    if names:
        tracks = [
            f"<TRACK><CHANNEL_INDEX>{i + 3}</CHANNEL_INDEX><INTERLEAVE_INDEX>{i + 1}</INTERLEAVE_INDEX>"
            f"<NAME>{name.replace('&', '&amp;')}</NAME></TRACK>"
            for i, name in enumerate(names)
        ]
        after = chunk(b"iXML", f"<BWFXML><TRACK_LIST>{''.join(tracks[::-1])}</TRACK_LIST></BWFXML>\0\0\0".encode())
    Path(path).write_bytes(chunk(b"RIFF", b"WAVE" + before + wav[12:] + after))


def stem_file(path, stems, names=None):
    """The mix and then the stems, as streams of an MP4 file; `names` go in Native Instruments' manifest."""
    streams = [sum(stems), *stems]
    inputs = [word for i, s in enumerate(streams) for word in ("-i", write(f"parts/{i}.wav", s, subtype="PCM_24"))]
    ffmpeg(*inputs, *[word for i in range(len(streams)) for word in ("-map", i)], "-c:a", "alac", "-f", "mp4", path)
    if names:
        data = Path(path).read_bytes()
        start = data.rindex(b"moov") - 4  # It is the last box, so it can grow without moving the audio.
        manifest = json.dumps({"version": 1, "stems": [{"name": name, "color": "#000000"} for name in names]})
        moov = data[start + 8 :] + box(b"udta", box(b"stem", manifest.encode()))
        Path(path).write_bytes(data[:start] + box(b"moov", moov))


def box(kind, body):
    return struct.pack(">I", 8 + len(body)) + kind + body


def zip_of(folder, path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted(Path(folder).rglob("*")):
            archive.write(file, file.relative_to(Path(folder).parent))


def band(seconds=3, folder="song"):
    for seed, (name, db) in enumerate({"Kick": -18, "Bass": -30, "Gtr 1": -24, "Gtr 2": -20, "Vox": -36}.items()):
        write(f"{folder}/{name}.wav", noise(seconds, db, seed))
