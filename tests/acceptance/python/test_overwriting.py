"""Which files an output may replace. The rules are those of docs/commands.md."""

import shutil
import zipfile
from pathlib import Path

import pytest
from sounds import band, ffmpeg, noise, write, zip_of

REST = ["song/Kick.wav", "song/Vox.wav"]


def contents():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def assert_refused_until_forced(poise, words, victim, reason):
    before = contents()
    message = poise.failure(*words)
    assert message.startswith(f"1: poise: {victim}: ")
    assert reason in message
    assert "--force" in message
    assert contents() == before

    outcome = poise.run(*words, "--force")
    assert outcome.returncode == 0, outcome.stderr
    assert Path(victim).read_bytes() != before[Path(victim)]


@pytest.mark.parametrize(
    "command",
    [
        "mix --save",
        "mix --mode ride --moves",
        "balance --save-template",
        "measure --series",
        "measure --model gm --pattern",
    ],
)
def test_a_forgotten_name_does_not_turn_a_track_into_text(poise, command):
    band(1)
    assert_refused_until_forced(poise, [*command.split(), "song/Bass.wav", *REST], "song/Bass.wav", "an audio file")


@pytest.mark.parametrize("name", ["take.flac", "no extension", "take.au", "take.wma", "damaged.wav", "a.zip"])
def test_audio_is_known_by_its_content_wherever_it_lies(poise, name):
    band(1)
    for each, container in {"take.flac": "FLAC", "no extension": "WAV", "take.au": "AU"}.items():
        write(f"far/{each}", noise(1, -20, 1), subtype="PCM_16", container=container)
    Path("far/damaged.wav").write_bytes(bytes(44) + Path("song/Vox.wav").read_bytes()[44:])
    zip_of("song", "far/a.zip")
    ffmpeg("-i", "song/Vox.wav", "far/take.wma")
    victim = f"far/{name}"
    assert_refused_until_forced(poise, ["mix", "song", "--save", victim], victim, "this output is not audio")


@pytest.mark.parametrize(
    "command",
    [
        "mix song --report x.html",
        "mix song --export x.csv",
        "measure song --csv x.csv",
        "evaluate levels.csv --model ebu --csv x.csv",
        "listen analyse scores.csv --report x.html",
    ],
)
def test_every_table_and_page_follows_the_rule(poise, command):
    band(1)
    Path("levels.csv").write_text("file,gain_db\nsong/Kick.wav,2\nsong/Bass.wav,-1\nsong/Vox.wav,0\n")
    rows = [f"{who},t,{what},{ord(who) * ord(what) % 100}" for who in "ABC" for what in "xy"]
    Path("scores.csv").write_text("\n".join(["listener,trial,condition,score", *rows]))
    victim = command.split()[-1]
    shutil.copy("song/Vox.wav", victim)
    assert_refused_until_forced(poise, command.split(), victim, "an audio file")


@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("mix -o song/Bass.wav song/Kick.wav song/Vox.wav", "song/Bass.wav"),
        ("delimit -o song/Bass.wav song/Vox.wav", "song/Bass.wav"),
        ("mix -o parts/Bass/Bass.wav parts/Kick/Kick.wav parts/Vox/Vox.wav", "parts/Bass/Bass.wav"),
        ("mix song -o song/Bounces/Final.wav", "song/Bounces/Final.wav"),
        ("mix -o links/Bass.wav links/Kick.wav links/Vox.wav", "links/Bass.wav"),
        ("mix song.zip -o Final.wav", "Final.wav"),
    ],
)
def test_audio_does_not_replace_a_recording_beside_the_inputs(poise, command, victim):
    band(1)
    zip_of("song", "song.zip")
    Path("links").mkdir()
    for name in ("Bass", "Kick", "Vox"):
        Path(f"parts/{name}").mkdir(parents=True)
        Path(f"links/{name}.wav").symlink_to(Path(shutil.copy(f"song/{name}.wav", f"parts/{name}")).resolve())
    for bounce in ("song/Bounces/Final.wav", "Final.wav"):
        write(bounce, noise(1, -20, 9))
    assert_refused_until_forced(poise, command.split(), victim, "beside the inputs")


def test_a_mix_does_not_replace_one_of_the_stems_that_it_is_mixing(poise):
    band(1)
    poise.mix("--stems", "stems")
    words = ["mix", "-o", "stems/Bass.wav", "stems/Kick.wav", "stems/Vox.wav"]
    assert_refused_until_forced(poise, words, "stems/Bass.wav", "it is a stem")


@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("mix song", "song-mix.wav"),
        ("mix song --stems out", "out/Vox.wav"),
        ("match song -o out", "out/Vox.wav"),
        ("batch song -o out", "out/song.wav"),
        ("listen make song -o out", "out/stimuli/song/ebu.wav"),
        ("demo out", "out/tracks/09_BV.wav"),
    ],
)
def test_a_name_that_poise_chose_replaces_only_its_own_audio(poise, command, victim):
    band(1)
    mine = write(victim, noise(1, -20, 9)).read_bytes()
    outcome = poise.run(*command.split())
    assert outcome.returncode == 1
    assert "--force" in outcome.stderr
    assert [path.read_bytes() for path in Path().rglob("*.wav") if path.parts[0] != "song"] == [mine]
    assert poise.run(*command.split(), "--force").returncode == 0
    assert Path(victim).read_bytes() != mine


def test_a_show_keeps_recordings(poise, jack):
    band(1)
    show = ["live", "--names", "Vox", "--seconds", "0.1", "--osc", "off"]
    assert_refused_until_forced(poise, [*show, "--save", "song/Vox.wav"], "song/Vox.wav", "an audio file")
    assert_refused_until_forced(poise, [*show, "--record", "song/Bass.wav"], "song/Bass.wav", "never replaces")


def test_what_may_be_replaced(poise):
    band(1)
    write("elsewhere/old.wav", noise(1, -20, 9))
    Path("notes.txt").write_text("nothing of value")
    Path("song/empty.wav.poise").touch()
    for _ in range(2):
        poise.json("mix", "song", "-o", "elsewhere/old.wav", "--save", "notes.txt", "--stems", "stems")
        poise.json("mix", *Path("song").glob("*.wav"), "-o", "song/rough.wav", "--save", "song/empty.wav.poise")
    poise.json("mix", "notes.txt", "--save", "notes.txt")


@pytest.mark.parametrize("options", ["-o song/Vox.wav", "--save song/Vox.wav", "--mode ride --moves song.poise"])
def test_force_never_replaces_an_input(poise, options):
    band(1)
    poise.mix("--save", "song.poise")
    before = contents()
    assert "one of the inputs" in poise.failure("mix", "song.poise", *options.split(), "--force")
    assert contents() == before


def move_a_fader(project):
    if project.suffix == ".rpp":  # In place, and with the length unchanged.
        project.write_text(project.read_text().replace("MUTESOLO 0", "MUTESOLO 1", 1))
    elif project.suffix == ".lof":
        project.write_text(project.read_text().replace('"\n', '" offset 1.5\n', 1))
    else:
        with zipfile.ZipFile(project, "a") as archive:  # This keeps the comment.
            archive.writestr("plugins/eq.preset", "flat")


def save_from_a_daw(project):
    if project.suffix == ".dawproject":
        with zipfile.ZipFile(project, "w") as archive:
            archive.writestr("project.xml", "<Project/>")
    else:
        project.write_text('<REAPER_PROJECT 0.1 "7.27/linux-x86_64" 1767225600\n>\n')


@pytest.mark.parametrize("edit", [move_a_fader, save_from_a_daw])
@pytest.mark.parametrize("name", ["song.rpp", "song.dawproject", "song.lof"])
def test_a_project_is_replaced_until_it_is_edited(poise, name, edit):
    band(1)
    poise.mix("--export", name)
    shutil.move(shutil.copy(name, "copy"), name)  # Its time is no evidence.
    poise.mix("--export", name, "--target", "Vox=-9")
    edit(Path(name))
    assert "has been edited" in poise.failure("mix", "song", "--save", name)
    assert_refused_until_forced(poise, ["mix", "song", "-o", "mix.wav", "--export", name], name, "has been edited")


@pytest.mark.parametrize("name", ["song.rpp", "song.dawproject"])
def test_a_project_without_a_checksum_is_replaced_only_by_the_same_export(poise, name):
    band(1)
    poise.mix("--export", name)
    new = Path(name).read_bytes()
    old = new[: new.rindex(b"  <EXTSTATE")] + b">\n" if name.endswith("rpp") else new[:-33] + bytes(2)
    Path(name).write_bytes(old)
    poise.mix("--export", name)
    assert Path(name).read_bytes() == new

    Path(name).write_bytes(old)
    assert_refused_until_forced(poise, ["mix", "song", "--export", name, "--target", "Vox=-9"], name, "no checksum")


@pytest.mark.parametrize("flag", ["-o", "--save", "--moves", "--report", "--export", "--stems"])
@pytest.mark.parametrize(
    ("folder", "cause"), [("file/new", "Not a directory"), ("/proc", "/proc/x"), ("new/" + "n" * 300, "too long")]
)
def test_an_output_that_cannot_be_written_is_found_before_the_analysis(poise, flag, folder, cause):
    band(1)
    write("song/Gtr.wav", 0 * noise(1, -20, 9))
    Path("file").touch()
    words = ["mix", "song", "--mode", "ride", "--focus", "Gtr"]
    assert "is silent" in poise.failure(*words)  # Only the analysis can tell this.

    before = contents()
    ending = {"-o": ".wav", "--report": ".html"}.get(flag, ".csv")
    message = poise.failure(*words, flag, f"{folder}/x{ending}")
    assert message.startswith(f"1: poise: {folder}/x")
    assert cause in message
    assert contents() == before


def test_an_output_cannot_be_the_folder_of_another(poise):
    band(1)
    assert "need a folder" in poise.failure("mix", "song", "--save", "out", "--stems", "out")


def test_only_a_session_replaces_a_session(poise):
    band(1)
    for name in ("a.poise", "b.poise"):
        poise.mix("--save", name)
    assert_refused_until_forced(poise, ["balance", "--save-template", "a.poise", "b.poise"], "a.poise", "is a session")


def test_a_table_that_a_spreadsheet_saved_as_utf_16_is_still_text(poise):
    band(1)
    Path("a.csv").write_text("name,gain\n", encoding="utf-16")
    poise.mix("--export", "a.csv")
    assert Path("a.csv").read_text().startswith("name,role")


@pytest.mark.parametrize("added", ["song/Vox.wav", "/gone/overdub.wav", "{stems}/gone.wav"])
def test_an_audacity_list_with_a_file_added_is_edited(poise, added):
    band(1)
    poise.mix("--export", "a.lof")
    shutil.rmtree("a-stems")
    poise.mix("--export", "a.lof")  # Its stems are gone, but the list is the same.
    with open("a.lof", "a") as project:
        project.write(f'file "{added.format(stems=Path("a-stems").resolve())}"\n')
    assert_refused_until_forced(poise, ["mix", "song", "-o", "mix.wav", "--export", "a.lof"], "a.lof", "been edited")


def test_a_refusal_names_every_file_that_force_would_replace(poise):
    band(1)
    for name in ("a.rpp", "a.dawproject"):
        save_from_a_daw(Path(name))
    message = poise.failure("mix", "song", "--export", "a.rpp", "--export", "a.dawproject")
    assert "a.rpp: this project" in message
    assert "a.dawproject: this project" in message
