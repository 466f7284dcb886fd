"""Options take values as people type them. The walks read the program's own help, so they cover any new option."""

import json
import os
import re
import shlex
from pathlib import Path

import pytest
import soundfile
from sounds import band, sine, write


def commands_of(poise, *way):
    """Each command that has none of its own, with its help."""
    text = poise.run(*way, "--help").stdout
    below = re.findall(r"^  (\w+)", text.partition("Subcommands:")[2], re.MULTILINE)
    return [each for name in below for each in commands_of(poise, *way, name)] if below else [(way, text)]


def options_of(poise):
    """Each option that takes a value: a command line that lacks only that option, the option, and its form."""
    found = []
    for way, text in commands_of(poise):
        rows = re.findall(r"^  (?:-\w,)?(--[\w-]+) (?!Excludes:)(\S+)(.*)", text, re.MULTILINE)
        needed = {
            flag: {"FILE": "out.wav", "DIR": "out"}.get(form, "0") for flag, form, rest in rows if "REQUIRED" in rest
        }
        inputs = {"live": ["--names", "Bass,Vox"], "delimit": ["song/Vox.wav"]}.get(way[0], ["song"])
        for flag, form, _ in rows:
            others = [word for other, value in needed.items() if other != flag for word in (other, value)]
            found.append(([*way, *([] if flag in inputs else inputs), *others], flag, form))
    assert len({words[0] for words, _, _ in found}) >= 10
    return found


def example_in(said, flag):
    shown = re.fullmatch(rf"2: poise: .*or example: {flag} (.+)\n", said)
    assert shown, said
    return shlex.split(shown[1])


def test_an_empty_value_is_refused_with_a_good_one(poise):
    for words, flag, _ in options_of(poise):
        for empty in ([flag, ""], [flag, " "], [f"{flag}=", "song"], [flag], [flag, "--help"]):
            said = poise.failure(*words, *empty)
            assert said.startswith(f"2: poise: {flag} needs a value"), (words, said)
        good = example_in(said, flag)
        # An unknown option is told after the numbers have been read, and before any work is done.
        assert 'no option "--stop"' in poise.failure(*words, flag, *good, "--stop")
    example_in(poise.failure("rehearse", "song", "--check", "0", "--rate", ""), "--rate")  # The help leaves it out.
    assert list(Path().iterdir()) == []


def test_an_empty_argument_is_refused_with_a_good_one(poise):
    for way, text in commands_of(poise):
        if re.search(r"\[OPTIONS\] \S", text):
            needed = ["--check", "0"] if "--check" in text else ["-o", "out.wav"] if "REQUIRED" in text else []
            said = poise.failure(*way, "", *needed)
            assert said.startswith("2: poise: an argument is empty") and f"example: poise {' '.join(way)} " in said


def test_nonsense_is_refused_with_the_option_and_a_good_value(poise):
    band(1)
    Path("levels.csv").write_text("file,gain_db\nsong/Bass.wav,2\nsong/Kick.wav,-1\nsong/Vox.wav,0\n")
    Path("scores.csv").write_text("listener,trial,condition,score\nA,t,x,10\nA,t,y,20\n")
    free_text = {"--question", "--names", "--device", "--host", "--osc", "--console", "--title", "--artist"}
    modes = {"--chair": "speech", "--weight": "speech", "--soloist": "ride"}
    for words, flag, form in options_of(poise):
        if flag in free_text or set(form.split("|")) <= {"FILE", "DIR", "SESSION"}:
            continue
        if words[0] == "live" and not Path(poise.program).with_name("poise-live").exists():
            continue
        line = {"evaluate": ["evaluate", "levels.csv"], "batch": ["batch", "song", "-o", "out"]}.get(words[0], words)
        line = ["listen", "analyse", "scores.csv"] if words[1] == "analyse" else line
        line = [*line, "--mode", modes[flag]] if flag in modes else line
        if (words[0], flag) == ("batch", "--mute"):  # A batch learns its tracks song by song.
            continue
        for bad in ["nan", "0x10", "3 furlongs", *(["Vox=inf", "Vox=3s", "Vox=", "=3"] if "=" in form else [])]:
            example_in(poise.failure(*line, flag, bad), flag)


@pytest.mark.parametrize(
    "typed",
    [
        ["--loudness", "-24,5"],
        ["--loudness=\u221224.5\u00a0lufs"],
        ["--loudness", "-24.5", "LKFS"],
        ["--loudness", "=", "-24,5"],
    ],
)
def test_a_loudness(poise, typed):
    write("song/Vox.wav", sine(2, -20))
    assert poise.mix(*typed)["mix"]["integrated_lufs"] == pytest.approx(-24.5, abs=0.01)


@pytest.mark.parametrize("typed", [["-23,5 LUFS"], ["\u201323.5", "LUFS"]])
def test_a_loudness_to_match(poise, typed):
    write("a.wav", sine(2, -20))
    copy = poise.json("match", "a.wav", "-o", "out", "--to", *typed)["files"][0]
    assert copy["integrated_lufs"] == pytest.approx(-23.5, abs=0.01)


def test_values_for_tracks(poise):
    band(1)
    said = "--nudge 'Kick = +2,5dB' --fader Bass = \u22123 dB --target 'Vox\u00a0=-4,5 LU'"
    tracks = poise.mix(*shlex.split(said), "--pan", "Vox = 30 L", "--pan", "Kick=25%")["named"]
    assert (tracks["Kick"]["nudge_db"], tracks["Bass"]["gain_db"], tracks["Vox"]["target_lu"]) == (2.5, -3, -4.5)
    assert (tracks["Vox"]["pan"], tracks["Kick"]["pan"]) == (-0.3, 0.25)
    assert "is a loudness, and not a change" in poise.mix("--target", "Vox = +3dB")["said"]
    assert "Check --nudge" in poise.failure("mix", "song", "--mute", "Kick", "--nudge", "Kik = 2")


def test_a_share_and_a_format(poise):
    band(1)
    poise.json("mix", "song", "-o=a.wav", "--amount", "12,5 %", "--bits", "16-Bit", "--save", "a.poise")
    assert json.loads(Path("a.poise").read_text())["amount"] == 0.125
    assert soundfile.info("a.wav").subtype == "PCM_16"


def test_a_batch_knows_an_amount_however_it_is_typed(poise):
    band(1, "songs/one")
    runs = [poise.run("batch", "songs", "-o", "out", "--amount", amount) for amount in ("50%", "0.5", "25%")]
    assert [json.loads(run.stdout)["status"] for run in runs] == ["mixed", "skipped", "mixed"]


def test_a_show(poise):
    band(3)
    said = "--check 0:02 --seconds 2500ms --inputs 1\u20132 --names Bass,Vox --monitor 'Vox = 3,4' --speed 2,5dB/s"
    result = poise.json("rehearse", "song", *shlex.split(said), "--monitor-target", "Vox : Bass = -6 LU")
    assert (result["check_seconds"], result["seconds"], len(result["tracks"])) == (2, 2.5, 2)


def test_a_filter_has_commas_in_its_numbers_and_between_its_stages(poise):
    write("a.wav", sine(2, -20, 1500))
    stages = "peaking:1,5kHz:0,7:+4,5dB,peaking:1500:1:\u22121"  # At its centre, each has just its gain.
    levels = [
        poise.json("measure", "a.wav", "--filter", each)["files"][0]["model"]["global"]
        for each in (stages, "peaking:1500:1:0")
    ]
    assert levels[0] - levels[1] == pytest.approx(3.5, abs=0.01)


def test_what_may_be_misread_is_said(poise):
    band(1)
    assert "could mean 1 or 1000" in poise.failure("rehearse", "song", "--check", "1,000")
    assert "1.000 is read as 1; for 1000" in poise.run("rehearse", "song", "--check", "1.000").stderr
    assert "12.000 is read as 12;" in poise.run("measure", "song", "--filter", "low_pass:12.000:0.7").stderr
    show = ("rehearse", "song", "--check", "0", "--ceiling", "-2 dBTP")
    assert "add --look-ahead" in poise.run(*show).stderr
    assert "look-ahead" not in poise.run(*show, "--look-ahead").stderr
    assert "look-ahead" not in poise.mix("--mode", "ride", "--ceiling", "-2 dBTP")["said"]
    assert 'Did you mean "--loudness"' in poise.failure("mix", "song", "\u2013loudness", "-14")


def test_a_tilde_is_the_home_folder(poise, monkeypatch):
    monkeypatch.setenv("HOME", str(poise.folder / "home"))
    band(1, "home/song")
    poise.json("mix", "~/song", "-o~/a.wav", "--stems=~/stems", "--group-stems", "~", "--save", "~/a.poise")
    poise.json("match", "~/stems", "-o", "~/matched", "--to", "~/a.wav")
    assert os.listdir() == ["home"]
    assert {"a.wav", "a.poise", "bass.wav", "stems", "matched"} < set(os.listdir("home"))


def test_a_file_may_start_with_a_tilde(poise):
    write("~root/Vox.wav", sine(1, -20))
    poise.json("mix", "~root", "-o", "~take 1.wav")
    assert poise.json("measure", "~take 1.wav")["files"][0]["path"] == "~take 1.wav"
    assert poise.json("roles", "~")[0]["name"] == "~"
