"""The title and the artist, as ffprobe and mutagen read them."""

import json
import subprocess
from pathlib import Path

import mutagen
import pytest
from sounds import band, ffmpeg

ENDINGS = ["wav", "flac", "mp3", "opus"]
TITLE = '第12回 🎙️ "Água" & l\'été; a=b, which is longer than the thirty bytes of ID3v1'
ARTIST = "Björk / Щедрин"


def by_ffprobe(path):
    command = ["ffprobe", "-v", "error", "-show_entries", "format_tags:stream_tags", "-of", "json", path]
    found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    both = found["format"].get("tags", {}) | found["streams"][0].get("tags", {})
    tags = {key.lower(): value for key, value in both.items()}
    return tags.get("title"), tags.get("artist")


def by_mutagen(path):
    file = mutagen.File(path)
    keys = ("TIT2", "TPE1") if path.endswith(("wav", "mp3")) else ("title", "artist")
    return tuple(file[key][0] if key in file else None for key in keys)


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    "tags", [(TITLE, ARTIST), ("odd", None), (None, "even"), ("語" * 2666, "é" * 4000)], ids=["both", "1", "2", "long"]
)
def test_any_text_comes_back_whole(poise, ending, tags):
    band(1)
    flags = [f"--{flag}={text}" for flag, text in zip(("title", "artist"), tags, strict=True) if text]
    poise.json("mix", "song", "-o", f"mix.{ending}", *flags)
    assert by_ffprobe(f"mix.{ending}") == tags
    assert by_mutagen(f"mix.{ending}") == tags


@pytest.mark.parametrize("ending", ENDINGS)
def test_tags_change_no_sample_and_the_mix_is_still_known_as_poises(poise, ending):
    band(1)
    plain, tagged = f"plain.{ending}", f"song/tagged.{ending}"
    poise.json("mix", "song", "-o", plain)
    poise.json("mix", "song", "-o", tagged, "--title", TITLE)
    assert by_ffprobe(plain) == (None, None)
    assert ffmpeg("-i", tagged, "-f", "f32le", "-") == ffmpeg("-i", plain, "-f", "f32le", "-")
    assert f"{tagged}: left out, as it is Poise's own earlier output" in poise.mix()["said"]


def test_a_session_keeps_the_tags_and_stems_have_none(poise):
    band(1)
    poise.mix("--title", TITLE, "--artist", ARTIST, "--save", "s.poise")
    poise.json("mix", "s.poise", "-o", "again.flac", "--bits", "24", "--stems", "stems")
    assert by_ffprobe("again.flac") == (TITLE, ARTIST)
    assert {by_ffprobe(stem) for stem in Path("stems").iterdir()} == {(None, None)}


def test_a_title_that_would_be_lost_is_refused(poise):
    band(1)
    assert "longer than 8000 bytes" in poise.failure("mix", "song", "-o", "mix.opus", "--title", "a" * 8001)
    assert not Path("mix.opus").exists()
