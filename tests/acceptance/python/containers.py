"""Makes sounds that survive lossy coding, puts them into files with FFmpeg, and gets back what Poise reads."""

import struct
from pathlib import Path

import numpy as np
from scipy.signal import butter, correlate, sosfilt
from sounds import RATE, ffmpeg, noise, read, write


def murmur(seconds, db, seed, top_hz=2500, rate=RATE):
    """Noise in a band that every codec keeps."""
    sound = sosfilt(butter(6, [top_hz / 4, top_hz], "bandpass", fs=rate, output="sos"), noise(seconds, 0, seed, rate))
    return sound * 10 ** (db / 20) / np.std(sound)


def talker(starts, db, seed, seconds=8):
    """Turns of 2 s, over a little hiss."""
    time = np.arange(seconds * RATE) / RATE
    talking = sum((time >= start) & (time < start + 2) for start in starts)
    return murmur(seconds, db, seed) * talking * (0.7 + 0.3 * np.sin(25 * time)) + noise(seconds, db - 60, seed + 50)


def encoded(path, samples, *options, rate=RATE, layout=None, before=()):
    """`before` comes ahead of the sound on FFmpeg's command line, and `options` after it."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    np.asarray(samples, "<f4").tofile("source.raw")
    channels = ("-ch_layout", layout) if layout else ("-ac", 1 if samples.ndim == 1 else samples.shape[1])
    ffmpeg(*before, "-f", "f32le", "-ar", rate, *channels, "-i", "source.raw", *options, path)
    return Path(path)


def picture(seconds):
    return ("-f", "lavfi", "-i", f"color=s=32x32:r=5:d={seconds}")


def picture_codec(path):
    return ("-c:v", {".webm": "libvpx", ".ogv": "libtheora"}.get(Path(path).suffix, "mpeg4"))


def film(path, streams, titles=()):
    inputs = [word for i, sound in enumerate(streams) for word in ("-i", write(f"streams/{i}.wav", sound))]
    maps = [word for i in range(len(streams) + 1) for word in ("-map", i)]
    names = [word for i, title in enumerate(titles) for word in (f"-metadata:s:a:{i}", f"title={title}")]
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    ffmpeg(*picture(len(streams[0]) / RATE), *inputs, *maps, *picture_codec(path), *names, path)
    return Path(path)


def as_read(poise, path):
    """The samples that Poise reads from a file, in WAV's order, and its warnings."""
    result = poise.json("match", path, "--to", "-30", "-o", "copies")
    (copy,) = result["files"]
    return read(copy["output"]) / 10 ** (copy["gain_db"] / 20), result["warnings"]


def channel_mask(path):
    data = Path(path).read_bytes()
    start = data.index(b"fmt ") + 8
    return struct.unpack_from("<I", data, start + 20)[0] if data[start : start + 2] == b"\xfe\xff" else None


def place_of(part, whole):
    """The frame at which one sound lies within another, and how alike they are there, up to 1."""
    products = correlate(whole, part)
    best = int(np.argmax(products))
    first = best - len(part) + 1
    there = whole[max(first, 0) : first + len(part)]
    return first, products[best] / np.sqrt(np.sum(part**2) * np.sum(there**2))
