"""Any sound that FFmpeg writes into a container and layout of docs/inputs.md reads back as it was."""

import os
import random
from dataclasses import dataclass

import numpy as np
import pytest
from containers import as_read, channel_mask, encoded, murmur, picture, picture_codec, place_of
from sounds import ffmpeg, lufs, side_by_side

# FFmpeg's names for layouts, and their channels in its order, which is that of WAV's mask.
LAYOUTS = {
    "mono": "FC",
    "stereo": "FL FR",
    "2.1": "FL FR LFE",
    "3.0": "FL FR FC",
    "3.1": "FL FR FC LFE",
    "4.0": "FL FR FC BC",
    "quad": "FL FR BL BR",
    "5.0": "FL FR FC BL BR",
    "5.1": "FL FR FC LFE BL BR",
    "5.1(side)": "FL FR FC LFE SL SR",
    "6.1": "FL FR FC LFE BC SL SR",
    "7.1": "FL FR FC LFE BL BR SL SR",
}
MASK_BITS = ["FL", "FR", "FC", "LFE", "BL", "BR", "FLC", "FRC", "BC", "SL", "SR"]
ALL = tuple(LAYOUTS)
PLAIN = ("mono", "stereo")
VORBIS = (*PLAIN, "3.0", "quad", "5.0", "5.1", "6.1", "7.1")
AAC = (*PLAIN, "3.0", "4.0", "5.0", "5.1", "7.1")
AC3 = (*PLAIN, "2.1", "3.0", "3.1", "4.0", "5.1(side)")


@dataclass
class Format:
    ending: str
    codec: str
    layouts: tuple
    lossy: bool = False
    delay: int = 0  # The frames that its encoder puts first, where the file does not say so.
    padding: int = 0  # The most that it may put last, likewise.
    lost: int = 0  # The most that it leaves off the end.


FORMATS = [
    *(Format("wav", f"pcm_{kind}", ALL) for kind in ("s24le", "s32le", "s64le", "f32le", "f64le")),
    *(Format("wav", f"pcm_{kind}", PLAIN, lossy=kind != "s16le") for kind in ("u8", "s16le", "alaw")),
    Format("w64", "pcm_s24le", ALL, padding=2),
    Format("w64", "pcm_mulaw", PLAIN, lossy=True, padding=7),
    *(Format(ending, "pcm_s24be", ALL) for ending in ("aiff", "caf", "mov")),
    Format("aiff", "pcm_f32be", ALL),
    *(Format(ending, "flac", ALL) for ending in ("flac", "mka")),
    Format("oga", "flac", VORBIS),
    Format("wv", "wavpack", ALL),
    *(Format(ending, "alac", (*PLAIN, "3.0", "4.0", "5.0", "5.1")) for ending in ("m4a", "caf")),
    Format("mkv", "pcm_s24le", PLAIN),
    Format("mp3", "libmp3lame", PLAIN, lossy=True),
    Format("ogg", "libvorbis", VORBIS, lossy=True),
    *(Format(ending, "libopus", VORBIS, lossy=True) for ending in ("opus", "webm", "mkv", "mp4")),
    Format("webm", "libvorbis", VORBIS, lossy=True, padding=1024),
    *(Format(ending, "aac", AAC, lossy=True) for ending in ("m4a", "mp4", "mov")),
    *(Format(ending, "aac", AAC, lossy=True, delay=1024, padding=1024) for ending in ("aac", "mkv")),
    Format("mp4", "ac3", AC3, lossy=True, padding=1536, lost=256),
    Format("mkv", "ac3", AC3, lossy=True, delay=256, padding=1536, lost=256),
]


def weight(speaker, speakers):
    """ITU-R BS.1770-5, Tables 3 and 4. The back pair is the surround pair unless there is a side pair too."""
    if speaker == "LFE":
        return 0
    return 1.41 if speaker in ("SL", "SR") or (speaker in ("BL", "BR") and "SL" not in speakers) else 1


def meaning_of(speakers):
    """Formats differ in whether they call a lone surround pair back or side."""
    return speakers if "SL" in speakers else [{"BL": "SL", "BR": "SR"}.get(each, each) for each in speakers]


def is_ffmpeg_5():
    return ffmpeg("-version").startswith(b"ffmpeg version 5.")


@pytest.mark.parametrize("seed", range(int(os.environ.get("POISE_ROUND_TRIPS", "3"))))
@pytest.mark.parametrize("form", FORMATS, ids=lambda form: f"{form.ending}-{form.codec}")
def test_length_start_channels_and_loudness_are_kept(poise, form, seed):
    chance = random.Random(f"{form.ending} {form.codec} {seed}")
    layout = chance.choice(form.layouts)
    speakers = LAYOUTS[layout].split()
    rate = 48000 if form.codec == "libopus" else chance.choice([32000, 44100, 48000])
    seconds = chance.uniform(1, 2.5)
    channels = [
        murmur(seconds, chance.uniform(-28, -18), chance.getrandbits(32), 100 if each == "LFE" else 2500, rate)
        for each in speakers
    ]
    name = f"sound.{form.ending}"
    options = ["-c:a", form.codec, *(["-b:a", 96000 * len(speakers)] if form.lossy else [])]
    options += ["-rf64", "always"] if form.ending == "wav" and chance.random() < 0.3 else []
    # Without this, FFmpeg 5.1 encodes 5.0 and 6.1 in an order that its own decoder gets wrong.
    options += ["-mapping_family", 1] if form.codec == "libopus" and len(speakers) > 2 else []
    late, before = 0, ()
    if form.ending in ("mp4", "mov", "mkv", "webm") and chance.random() < 0.7:
        late = chance.choice([0, round(chance.uniform(0.1, 2), 3)])
        before = (*picture(late + seconds), "-itsoffset", late)
        options += picture_codec(name)
    encoded(name, side_by_side(*channels), *options, rate=rate, layout=layout, before=before)

    heard, warnings = as_read(poise, name)
    assert warnings == []
    mask = channel_mask("copies/sound.wav") or 0
    in_copy = [each for bit, each in enumerate(MASK_BITS) if mask >> bit & 1]
    assert meaning_of(in_copy) == meaning_of(speakers if len(speakers) > 2 else [])

    # A film's clock counts milliseconds, and the start and the encoder's delay are each rounded to one.
    slack = 0.002 * rate if late or form.ending in ("mkv", "webm") and form.lossy else 0
    # FFmpeg 5.1 takes Opus's delay off a late start in Matroska twice, as its own decoder shows. 7.1 does not.
    early = late and form.codec == "libopus" and form.ending in ("mkv", "webm") and is_ffmpeg_5()
    start = late * rate - (312 if early else 0)
    assert heard.shape[1] == len(speakers)
    for speaker, sound, channel in zip(speakers, channels, heard.T, strict=True):
        first, likeness = place_of(sound, channel)
        assert likeness > (0.9 if form.lossy else 0.9999), speaker
        assert speaker == "LFE" or start - slack <= first <= start + slack + form.delay, speaker
    extra = len(heard) - start - len(channels[0])
    assert -slack - form.lost <= extra <= slack + form.delay + form.padding

    (measured,) = poise.json("measure", name)["files"]
    assert (measured["sample_rate"], measured["frames"]) == (rate, len(heard))
    padded = (np.pad(sound, (round(start), 0))[: round(start + seconds * rate)] for sound in channels)
    power = sum(weight(each, speakers) * 10 ** (lufs(x, rate) / 10) for each, x in zip(speakers, padded, strict=True))
    assert measured["integrated_lufs"] == pytest.approx(10 * np.log10(power), abs=0.5 if form.lossy else 0.15)
