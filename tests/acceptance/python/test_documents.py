import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from sounds import band, noise, read, write

TEMPLATE = """{
  "format": "poise-template",
  "version": 1,
  "name": "Café",
  "groups": {
    "lead_vocal": -3.5,
    "bass": -8
  },
  "each_other_track": -12
}
"""


def keys_in_capitals(text):
    return re.sub(r'"\w+"(?=:)', lambda key: key[0].upper(), text)


SAVED_AGAIN = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16be": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "capitals": lambda text: keys_in_capitals(text).replace('"poise-', '"Poise-').encode(),
    "quoted decimal comma": lambda text: re.sub(r"(?<=: )(-?\d+)\.(\d+)", r'"\1,\2"', text).encode(),
}


@pytest.mark.parametrize("form", SAVED_AGAIN)
def test_files_as_people_save_them_give_the_same_mix(poise, form):
    band(1)
    Path("t.json").write_text(TEMPLATE)
    poise.mix("--template", "t.json", "--save", "s.poise")
    expected = read("mix.wav")
    for name in ("t.json", "s.poise"):
        Path(name).write_bytes(SAVED_AGAIN[form](Path(name).read_text()))
    for result in (lambda: poise.mix("--template", "t.json"), lambda: poise.mix(song="s.poise")):
        assert result()["template"] == "Café"
        assert np.array_equal(read("mix.wav"), expected)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("-3.5", "-3,5", "line 6: a number has a decimal comma"),
        ("-8", "-8,", "line 8: take out the comma"),
        ("-8", "\u22128", "line 7: use a hyphen"),
        ("-8", "+8", "line 7: leave out the plus"),
        ("-8", "-80", "line 7, at groups.bass: expected a number from -60 to 60"),
        ("-8", "1e999", "line 7: a number is too large"),
        ('"bass"', "“bass”", "line 7: use straight double quotation marks"),
        ('"bass"', '"base"', 'line 7, at groups.base: there is no group "base"'),
        ('"bass"', '"lead_vocal"', 'line 7: "lead_vocal" is given twice'),
        ('"each_other_track"', '"Name"', "line 9, at Name: it is given twice"),
        ("each_other", "each_othr", "line 9, at each_othr_track: there is no setting"),
        ("Café", "C:\\Users", "line 4: write / for each \\"),
        ("Café", "Caf\udce9", "line 4: it is in a code page"),
        ("-12\n}", "-12", "line 9: it ends too soon"),
    ],
)
def test_a_mistake_is_told_with_its_line_and_cause(poise, old, new, expected, line_end):
    write("song/Vox.wav", noise(1, -20, 1))
    Path("t.json").write_bytes(TEMPLATE.replace(old, new).replace("\n", line_end).encode(errors="surrogateescape"))
    assert f"1: poise: t.json: {expected}" in poise.failure("mix", "song", "--template", "t.json")


def rewrite(old, new):
    Path("s.poise").write_text(Path("s.poise").read_text().replace(old, new))
    return "s.poise"


def session_moved_into_the_folder():
    return shutil.move("s.poise", "song")


def all_moved_together():
    os.mkdir("new")
    shutil.move("song", "new")
    return shutil.move("s.poise", "new")


@pytest.mark.parametrize(
    "move",
    [
        all_moved_together,
        session_moved_into_the_folder,
        lambda: rewrite('"song/', '"C:\\\\Users\\\\Me\\\\song\\\\'),
        lambda: rewrite('"song/Kick.wav', '"SONG/kick.WAV'),
        lambda: rewrite("Flûte.wav", "Flu\u0302te.wav"),
    ],
)
def test_moved_audio_is_found(poise, move):
    band(1)
    write("song/Flûte.wav", noise(1, -20, 9))
    poise.mix("--save", "s.poise")
    expected = read("mix.wav")
    result = poise.mix(song=move())
    assert np.array_equal(read("mix.wav"), expected)
    assert ("is not there" in result["said"]) == (move != all_moved_together)


def test_lost_audio_is_told_with_its_line(poise):
    band(1)
    poise.mix("--save", "s.poise")
    os.remove("song/Kick.wav")
    line = 1 + [text.strip() for text in Path("s.poise").read_text().splitlines()].index('"song/Kick.wav"')
    assert re.search(rf"s.poise: line {line}, .*cannot find .*song/Kick.wav", poise.failure("mix", "s.poise"))
