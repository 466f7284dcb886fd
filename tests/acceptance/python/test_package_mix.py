"""The Python package's mixes, against the command line's."""

import json
import os
import pickle
import re
from pathlib import Path

import instruments
import numpy as np
import poise as package
import pytest
import soundfile
from poise import _options
from results import as_mix, flags_of, plain, warnings_given
from sounds import AWKWARD_NAMES, RATE, noise, null_db, read, side_by_side, write

pytestmark = pytest.mark.filterwarnings("ignore::poise.PoiseWarning")


def written(tracks, rate=RATE):
    """As float32, in the folder song."""
    tracks = {name: np.float32(sound) for name, sound in tracks.items()}
    for name, sound in tracks.items():
        write(f"song/{name}.wav", sound, rate)
    return tracks


def band():
    tracks = {name: sound[: 6 * RATE] for name, sound in instruments.quintet().items()}
    keys = side_by_side(instruments.tune(220, 4), instruments.tune(220, 5))[: 5 * RATE]
    return written(tracks | {"Keys": keys, "Click": noise(6, -20, 6), "Audio 7": tracks["Bass"][::-1]})


def samples(path):
    return soundfile.read(path, dtype="float32")[0]


BAND_OPTIONS = [
    {},
    {"template": "equal", "loudness": -20, "pan": ["auto", {"Gtr": -0.4}], "role": {"Audio 7": "synth"}},
    {"target": {"Vox": -2, "bass": -9}, "nudge": {"drums": 1.5}, "fader": {"Keys": -6}, "amount": 0.5},
    {"pan": {"drums": 0.5, "Kick": -0.25}, "mute": ["drums", "Gtr"], "unmute": "Kick", "keep_master": True},
    {"finish": True, "loudness": -9, "ceiling": -2, "invert": "Snare", "delay": {"Bass": 4.5}},
    {"align": True, "high_pass": True, "limit": True, "mono": True, "amount": "auto"},
    {"model": "gm", "spl": 85, "field": "diffuse", "global_": "peak", "focus": "Vox"},
    {"filter": "high_pass:120:0.5", "delimit": "Bass", "mute": "Kick"},
    {"mode": "ride", "range": 5, "speed": 2, "soloist": "Gtr", "max_boost": {"Vox": 1}, "max_cut": {"Vox": 2}},
    {"preset": "thesis"},
]


@pytest.mark.parametrize("options", BAND_OPTIONS, ids=",".join)
def test_arrays_mix_as_their_files_do(poise, options):
    tracks = band()
    printed = poise.json("mix", "song", "-o", "mix.wav", "--bits", "float", "--stems", "stems", *flags_of(options))
    with warnings_given() as said:
        mix = package.mix(tracks, RATE, **options)
    assert plain(mix.to_dict()) == as_mix(printed)
    assert said[: len(printed["warnings"])] == printed["warnings"]
    assert mix.audio.dtype == np.float32
    assert np.array_equal(mix.audio, samples("mix.wav"))
    assert sorted(mix.stems) == sorted(path.stem for path in Path("stems").iterdir())
    for name, stem in mix.stems.items():
        assert np.array_equal(stem, samples(f"stems/{name}.wav"))
    assert null_db(mix.audio, sum(mix.stems.values())) < -110


def test_a_step_of_finishing_can_be_left_out(poise):
    mix = package.mix(band(), RATE, finish=True, limit=False)
    assert plain(mix.to_dict()) == as_mix(poise.json("mix", "song", "-o", "mix.wav", "--align", "--high-pass"))


def test_speech_mixes_as_its_files_do(poise):
    talkers = {"Host": instruments.talk(110, 0, 6, 12), "Guest": instruments.talk(200, 3, 9) / 5}
    tracks = written(talkers | {"Music": instruments.tune(330, 7)})
    options = {"mode": "speech", "duck": 9, "chair": "Host", "weight": {"Guest": 2}, "look_ahead": True}
    mix = package.mix(tracks, RATE, **options)
    assert plain(mix.to_dict()) == as_mix(poise.json("mix", "song", "-omix.wav", "--bits=float", *flags_of(options)))
    assert np.array_equal(mix.audio, samples("mix.wav"))


@pytest.mark.parametrize("song", ["HowToKillAConversation_HeartOnMyThumb", "Mira_Quartet"])
def test_a_real_song_as_a_folder_and_as_arrays(poise, shared, song):
    folder = shared / "corpus/multitracks" / song
    printed = poise.json("mix", folder, "-o", "mix.wav", "--bits", "float", "--finish")
    files = {Path(file) for track in printed["tracks"] + printed["left_out"] for file in track["files"]}
    for given in (folder, sorted(files), {file.stem: package.read(file) for file in files}):
        mix = package.mix(given, finish=True)
        assert [(t.name, t.gain_db) for t in mix.tracks] == [(t["name"], t["gain_db"]) for t in printed["tracks"]]
        assert null_db(read("mix.wav"), mix.audio) < -120


def test_every_flag_is_an_option(poise):
    """Each command's flags, but for those that choose the output or a device."""
    others = {"help", "json", "no_finish", "no_hold", "csv", "series", "spectrum", "bands", "to", "stems_out"}
    for command, options, lacks in [
        ("mix", _options.MixOptions, set()),
        ("balance", _options.BalanceOptions, set()),
        ("measure", _options.MeasureOptions, {"force"}),
        ("match", _options.MatchOptions, {"force", "output"}),
        ("delimit", _options.DelimitOptions, {"force", "output", "bits", "stems"}),
    ]:
        flags = re.findall(r"^  (?:-\w,\s*)?--([\w-]+)", poise.run(command, "--help").stdout, re.MULTILINE)
        names = {name.rstrip("_") for name in options.__annotations__}
        assert {flag.replace("-", "_") for flag in flags} - others - lacks == names


def test_the_extension_takes_every_typed_option():
    sound = noise(1, -20, 1)
    for call, first, options in [
        (package.mix, {"Vox": sound}, _options.MixOptions),
        (package.balance, {"Vox": sound}, _options.BalanceOptions),
        (package.measure, sound, _options.MeasureOptions),
        (package.match, [sound], _options.MatchOptions),
        (package.delimit, sound, _options.DelimitOptions),
        (package.LiveMixer, ["Vox"], _options.LiveOptions),
    ]:
        assert call(first, RATE, **dict.fromkeys(options.__annotations__))
        assert [name for name in options.__annotations__ if not re.search(f"`{name}[`=]", call.__doc__)] == []


def test_it_writes_only_what_it_is_asked_to(poise):
    tracks = band()
    package.mix(tracks, RATE)
    package.mix("song")
    assert os.listdir() == ["song"]

    outputs = {"stems": "stems", "group_stems": "groups", "report": "r.html", "moves": "m.csv", "export": "s.rpp"}
    mix = package.mix(tracks, RATE, mode="ride", **outputs)
    assert set(os.listdir()) - {"song", "s-audio"} == set(outputs.values())
    assert null_db(mix.audio, sum(read(path) for path in Path("groups").iterdir())) < -100
    media = re.findall(r'FILE "(.*)"', Path("s.rpp").read_text())
    assert np.array_equal(samples(next(path for path in media if path.endswith("Kick.wav"))), tracks["Kick"])

    options = {"bits": 16, "title": "One", "artist": "Us"}
    package.mix(tracks, RATE, output="own.wav", **options)
    poise.json("mix", "song", "-o", "mix.wav", *flags_of(options))
    assert Path("own.wav").read_bytes() == Path("mix.wav").read_bytes()
    with pytest.raises(package.InputError, match="Kick.wav"):
        package.mix("song", output="song/Kick.wav", force=True)


def test_sessions_go_both_ways(poise):
    tracks = band()
    first = package.mix("song", nudge={"Vox": 3}, pan="auto", save="own.poise")
    assert np.array_equal(package.mix(Path("own.poise")).audio, first.audio)
    poise.json("mix", "own.poise", "-o", "mix.wav", "--bits", "float", "--save", "theirs.poise")
    assert np.array_equal(samples("mix.wav"), first.audio)
    assert {track.pan for track in package.mix("theirs.poise", pan="centre").tracks} == {0}
    with pytest.raises(package.UsageError, match="a mix of arrays cannot be saved"):
        package.mix(tracks, RATE, save="arrays.poise")


def test_tracks_may_differ_in_rate_and_be_channels_of_one_array(poise):
    drums = np.float32(side_by_side(*(noise(2, -20 - seed, seed) for seed in range(4))))
    vox = np.float32(noise(2, -30, 5, 44100))
    write("song/Drums.wav", drums)
    write("song/Vox.wav", vox, 44100)
    for way in ("split", "fold"):
        mix = package.mix({"Drums": drums, "Vox": (vox, 44100)}, RATE, multichannel=way)
        assert plain(mix.to_dict()) == as_mix(poise.json("mix", "song", "-omix.wav", "--multichannel", way))


def test_any_name_will_do_and_no_file_is_taken_for_an_array(poise):
    Path("Kick.array").write_text("{")
    names = [*AWKWARD_NAMES, "Kick", "v1.2", "..", "Vox.wav"]
    mix = package.mix({name: noise(1, -20, seed) for seed, name in enumerate(names)}, RATE)
    assert sorted(mix.stems) == sorted(names)
    assert list(package.mix({"Gtr/Vox": noise(1, -20, 1)}, RATE).stems) == ["Gtr-Vox"]
    assert list(package.mix({os.fsdecode(b"caf\xe9"): noise(1, -20, 1)}, RATE).stems) == ["caf?"]
    with pytest.raises(package.UsageError, match='two arrays would be named "a-b"'):
        package.mix({"a/b": noise(1, -20, 1), "a-b": noise(1, -20, 2)}, RATE)


def test_a_stem_is_refused_once_its_input_has_changed(poise):
    tracks = band()
    of_arrays, of_files = package.mix(tracks, RATE), package.mix("song")
    tracks["Vox"][RATE] += 0.01
    write("song/Vox.wav", tracks["Vox"])
    os.chdir("song")
    for mix in (of_arrays, of_files):
        assert mix.stems["Kick"].any()
        with pytest.raises(package.InputError, match="Vox.*has changed"):
            mix.stems["Vox"]


def test_a_mix_keeps_its_arrays_and_no_files(poise):
    write("song/Vox.flac", noise(2, -20, 1), subtype="PCM_24")
    open_files = len(os.listdir("/proc/self/fd"))
    of_files = package.mix("song")
    of_arrays = package.mix({"Vox": read("song/Vox.flac")}, RATE)
    reused = [np.ones(2 * RATE) for _ in range(20)]
    assert np.array_equal(of_arrays.stems["Vox"], of_files.stems["Vox"]), len(reused)
    assert len(os.listdir("/proc/self/fd")) == open_files

    again = pickle.loads(pickle.dumps(of_arrays))
    assert again.tracks == of_arrays.tracks
    assert null_db(again.audio, again.stems["Vox"]) < -120
    assert json.loads(json.dumps(again.to_dict()))["tracks"][0]["role"] == "lead_vocal"


def test_a_loudness_that_was_asked_for_and_missed_is_a_warning():
    with pytest.warns(package.PoiseWarning, match="keeps it short of -3 LUFS") as caught:
        package.mix({"Vox": noise(2, -20, 1)}, RATE, loudness=-3)
    assert caught[0].filename == __file__


def test_balance(poise):
    tracks = band()
    printed = poise.json("balance", "song", "--model", "ch", "--role", "Gtr=synth", "--save-template", "a/t.json")
    balance = package.balance(tracks, RATE, model="ch", role={"Gtr": "synth"}, save_template="b/t.json")
    assert plain(balance.to_dict()) == plain(printed.pop("mix") | printed)
    assert any(track.maskers for track in balance.tracks)
    assert Path("a/t.json").read_text() == Path("b/t.json").read_text()


def test_roles(poise):
    names = ["01_KickIn.wav", "Lead Vox", "Click", "吉他", "zzz"]
    assert [role.to_dict() for role in package.roles(names)] == poise.json("roles", *names)
    assert [role.role for role in package.roles(Path("song/Snare Top.flac"))] == ["snare"]
    assert package.roles([]) == []


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"targets": {}}, TypeError, "mix() has no option 'targets'; did you mean 'target'?"),
        ({"loudness": "-14"}, TypeError, "loudness takes a number, not '-14'"),
        ({"finish": "no"}, TypeError, "finish takes True or False"),
        ({"duck": True}, TypeError, "duck takes a number"),
        ({"target": ["Vox=3"]}, TypeError, "target takes a dict"),
        ({"pan": "left"}, TypeError, 'pan takes "auto", "centre" or a dict'),
        ({"loudness": np.nan}, package.UsageError, "--loudness takes a number from -60 to 0"),
        ({"nudge": {"Vix": 1}}, package.UsageError, '"Vox"'),
        ({"model": "gn"}, package.UsageError, '"gm"'),
        ({"model": "iso532-1"}, package.UsageError, '"zwicker"'),
        ({"bits": 8}, package.UsageError, "--bits takes 16, 24 or float"),
        ({"template": "gone.json"}, package.InputError, "gone.json"),
    ],
)
def test_bad_options(options, error, message):
    with pytest.raises(error, match=re.escape(message)):
        package.mix({"Vox": noise(1, -20, 1)}, RATE, **options)


def test_errors_have_the_messages_of_the_command(poise):
    Path("song").mkdir()
    Path("song/吉他.wav").write_bytes(b"RIFF")
    for song in ("gone", "song"):
        with pytest.raises(package.InputError) as caught:
            package.mix(song)
        assert poise.failure("mix", song).strip() == f"1: poise: {caught.value}"
    with pytest.raises(package.InputError, match="\ufffd.wav: cannot open it"):
        package.mix(os.fsdecode(b"\xff.wav"))
    with pytest.raises(package.UsageError, match="there are no inputs"):
        package.mix({}, RATE)
    with pytest.raises(package.UsageError, match="leave out the rate"):
        package.mix("song", RATE)
    with pytest.raises(TypeError, match="pass the tracks as a dict"):
        package.mix([noise(1, -20, 1)], RATE)
