"""poise listen make."""

import collections
import hashlib
import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile
import yaml
from panels import manifest, matching_test, plan, rating_test
from scipy.sparse import coo_matrix, csgraph
from sounds import AWKWARD_NAMES, RATE, band, lufs, noise, null_db, read, side_by_side, sine, write


def stimuli(trial=0, folder="test"):
    return {s["name"]: s | {"path": Path(folder, s["file"])} for s in manifest(folder)["trials"][trial]["stimuli"]}


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def tone_db(path, hz):
    samples = read(path)[RATE // 2 : RATE // 2 + RATE, 0]
    return 20 * np.log10(np.abs(np.fft.rfft(samples)[hz]) / RATE * 2)


def tones():
    for name, hz, db in (("Bass", 400, -30), ("Gtr", 500, -10), ("Keys", 600, -20), ("Vox", 700, -40)):
        write(f"song/{name}.wav", sine(3, db, hz))


def test_the_thesis_design_on_a_real_song(poise, shared):
    poise.json("listen", "make", shared / "corpus/multitracks/AudioMixerJs", "-o", "test", "--length", 8)
    made = stimuli()
    assert list(made) == ["rms", "ebu", "gm", "input", "anchor"]
    infos = [soundfile.info(s["path"]) for s in made.values()]
    assert {(info.frames / info.samplerate, info.channels) for info in infos} == {(8, 2)}
    levels = [lufs(read(s["path"]), infos[0].samplerate) for s in made.values()]
    assert max(levels) - min(levels) < 0.1
    for stimulus in made.values():
        samples = read(stimulus["path"])
        assert np.abs(samples).max() < 10 ** (-1 / 20)
        assert np.abs(samples[[0, -1]]).max() < 1e-4
        assert hashlib.sha256(stimulus["path"].read_bytes()).hexdigest() == stimulus["sha256"]
    assert len({s["sha256"] for s in made.values()}) == 5


def test_each_condition_has_its_balance(poise):
    tones()
    poise.json("listen", "make", "song", "-o", "test")
    levels = {name: np.array([tone_db(s["path"], hz) for hz in (400, 500, 600, 700)]) for name, s in stimuli().items()}
    assert np.ptp(levels["rms"]) < 0.05
    assert levels["input"] - levels["input"][1] == pytest.approx([-20, 0, -10, -30], abs=0.05)
    powers = np.sort(10 ** (levels["anchor"] / 10))
    assert 10 * np.log10(powers[-1] / powers[:-1].sum()) == pytest.approx(12, abs=0.5)
    left, right = read(stimuli()["input"]["path"]).T
    assert np.array_equal(left, right)


def test_a_sweep_moves_one_track_alone(poise):
    tones()
    plan(poise, trials=[{"song": "song"}], conditions=[{"sweep": {"track": "lead_vocal", "lu": [-6, 0, 6]}}])
    levels = np.array([[tone_db(s["path"], hz) for hz in (400, 500, 600, 700)] for s in stimuli().values()])
    relative = levels - levels[:, :1] - (levels[1] - levels[1, 0])
    assert relative == pytest.approx(np.array([[0, 0, 0, -6], [0, 0, 0, 0], [0, 0, 0, 6]]), abs=0.05)


def test_sessions_and_human_mixes_are_cut_to_the_same_excerpt(poise):
    band(6)
    poise.mix("--save", "mine.poise", "--pan", "auto")
    write("late.flac", np.concatenate([np.zeros((RATE, 2)), read("mix.wav")]), subtype="PCM_24")
    write("other-rate.wav", noise(6, -20, 9, 44100), 44100)
    conditions = [
        {"type": "session", "file": "mine.poise"},
        {"type": "file", "file": "late.flac", "offset_s": 1},
        {"type": "file", "file": "other-rate.wav"},
        {"mode": "ride", "template": "band"},
    ]
    plan(poise, trials=[{"song": "song", "start_s": 2, "length_s": 3}], conditions=conditions)
    made = stimuli()
    assert null_db(read(made["mine"]["path"]), read(made["late"]["path"])) < -80
    middle, source = read(made["mine"]["path"])[RATE : 2 * RATE], read("mix.wav")[3 * RATE : 4 * RATE]
    assert null_db(middle, source * np.std(middle) / np.std(source)) < -80
    assert {read(s["path"]).shape for s in made.values()} == {(3 * RATE, 2)}


def test_a_finished_condition_or_session_has_its_processing(poise):
    write("song/Vox.wav", sine(3, -20, 700) + sine(3, -20, 20))
    write("song/Gtr.wav", sine(3, -20, 500))
    poise.mix("--finish", "--mono", "--save", "mine.poise")
    conditions = [{}, {"finish": True}, {"type": "session", "file": "mine.poise"}]
    plan(poise, trials=[{"song": "song"}], conditions=conditions)
    rumble = {name: tone_db(s["path"], 20) - tone_db(s["path"], 700) for name, s in stimuli().items()}
    # Two octaves under a fourth-order filter at 80 Hz.
    assert rumble == pytest.approx({"ebu": 0, "ebu finished": -48.2, "mine": -48.2}, abs=0.5)
    assert {read(s["path"]).shape for s in stimuli().values()} == {(3 * RATE, 2)}


def test_the_excerpt_is_where_most_tracks_play(poise):
    write("song/Bass.wav", noise(30, -20, 1))
    for seed, name in enumerate(("Gtr", "Vox")):
        write(f"song/{name}.wav", np.concatenate([np.zeros(17 * RATE), noise(5, -20, seed + 2), np.zeros(8 * RATE)]))
    poise.json("listen", "make", "song", "-o", "test", "--length", 4)
    assert 17 <= manifest()["trials"][0]["start_s"] <= 18


def test_the_excerpt_has_the_track_that_is_swept(poise):
    for seed, name in enumerate(("Bass", "Gtr", "Keys")):
        write(f"song/{name}.wav", np.concatenate([noise(10 if seed else 20, -20, seed), np.zeros(10 * RATE)]))
    write("song/Vox.wav", np.concatenate([np.zeros(14 * RATE), noise(4, -20, 9)]))
    sweep = [{"sweep": {"track": "Vox", "lu": [-6, 6]}}]
    assert plan(poise, trials=[{"song": "song"}], conditions=sweep, length_s=4)["trials"][0]["start_s"] == 14
    Path("plan.json").write_text(Path("plan.json").read_text().replace('"song"}', '"song", "start_s": 1}'))
    assert '"Vox" rests in the excerpt' in poise.failure("listen", "make", "plan.json", "-o", "test")


def test_muted_and_unused_tracks_are_left_out_and_named(poise):
    band()
    write("song/Click.wav", sine(3, -20))
    poise.mix("--save", "a.poise")
    Path("a.poise").write_text(Path("a.poise").read_text().replace('"name": "Bass",', '"name": "Bass", "muted": true,'))
    said = "".join(poise.json("listen", "make", "a.poise", "-o", "test")["warnings"])
    assert '"Bass" is muted' in said and '"Click" is left out' in said
    assert [track["name"] for track in stimuli()["ebu"]["settings"]["tracks"]] == ["Gtr 1", "Gtr 2", "Kick", "Vox"]


def test_a_hit_to_be_matched_keeps_its_attack(poise):
    hit = noise(1, -20, 1) * np.exp(-np.arange(RATE) / 2000)
    plan(poise, method="adjustment", sounds=[{"file": str(write(f"{name}.wav", hit))} for name in "ab"])
    stimulus = stimuli()["a"]
    assert null_db(hit, read(stimulus["path"])[:, 0] / 10 ** (stimulus["gain_db"] / 20)) < -60


@pytest.mark.parametrize("model", ["rms", "gm"])
def test_stimuli_are_equally_loud_by_the_chosen_model(poise, model):
    tones()
    poise.json("listen", "make", "song", "-o", "test", "--model", model)
    files = poise.json("measure", *[s["path"] for s in stimuli().values()], "--model", model)["files"]
    values = np.array([file["model"]["global"] for file in files])
    assert np.ptp(10 * np.log2(values) if model == "gm" else values) < 0.1


@pytest.mark.parametrize("rate", [22050, 44100, 48000, 96000, 192000])
def test_the_low_pass_anchors_meet_the_mask_of_bs_1534(poise, rate):
    click = np.zeros(2 * rate)
    click[rate] = 0.5
    write("click.wav", click, rate)
    conditions = [{"type": "file", "file": "click.wav", "purpose": "reference"}]
    conditions += [{"type": "lowpass", "hz": hz} for hz in (3500, 7000)]
    plan(poise, trials=[{"name": "click", "start_s": 0, "conditions": conditions}], model="rms")
    made = stimuli()
    hz = np.fft.rfftfreq(2 * rate, 1 / rate)
    for name, scale in (("lowpass35", 1), ("lowpass70", 2)):
        db = 20 * np.log10(np.abs(np.fft.rfft(read(made[name]["path"])[:, 0])) / 0.5 + 1e-12) - made[name]["gain_db"]
        db -= db[0]
        assert np.abs(db[hz <= 3500 * scale]).max() <= 0.1
        assert db[hz >= 4000 * scale].max() <= -25
        assert db[hz >= 4500 * scale].max() <= -50


def test_stimuli_that_would_clip_are_lowered_together(poise):
    spiky = noise(2, -40, 1)
    spiky[RATE] = 0.99
    write("a.wav", spiky)
    write("b.wav", side_by_side(noise(2, -20, 2), noise(2, -20, 3)))
    conditions = [{"type": "file", "file": name} for name in ("a.wav", "b.wav")]
    made = plan(poise, trials=[{"name": "t", "conditions": conditions}])
    assert "lowered together" in "".join(made["warnings"])
    a, b = (read(s["path"]) for s in stimuli().values())
    assert np.abs(a).max() <= 10 ** (-1 / 20)
    assert lufs(a) == pytest.approx(lufs(b), abs=0.1)


def test_the_same_plan_gives_the_same_bytes(poise):
    band()
    poise.json("listen", "make", "song", "-o", "test", "--reference", "ebu", "--threads", 1)
    poise.json("listen", "make", "test/plan.json", "-o", "again", "--threads", 3)
    first = contents("test")
    del first[Path("plan.json")]
    assert first == contents("again")


def test_webmushra_can_run_both_kinds_of_page(poise):
    band()
    shutil.move("song", "R&B: 100% 'gtr'")
    for folder, options in (("free", []), ("fixed", ["--reference", "ebu"])):
        poise.json("listen", "make", "R&B: 100% 'gtr'", "-o", folder, "--question", "<b>Good?</b>: #1", *options)
    (_, free), finish = yaml.safe_load(Path("free/webmushra.yaml").read_text())["pages"]
    (_, fixed), _ = yaml.safe_load(Path("fixed/webmushra.yaml").read_text())["pages"]
    assert (free["type"], fixed["type"], finish["type"]) == ("likert_multi_stimulus", "mushra", "finish")
    assert free["content"] == "&lt;b&gt;Good?&lt;/b&gt;: #1"
    assert list(fixed["stimuli"]) == ["rms", "gm", "input", "anchor", "lowpass35", "lowpass70"]
    for url in (fixed["reference"], *fixed["stimuli"].values()):
        assert Path(url.replace("configs/poise", "fixed")).is_file()


def test_awkward_names_make_plain_files(poise):
    rating_test(poise, dict.fromkeys([*AWKWARD_NAMES, "../up", "A", "a"], "system"), trials=["../..", "吉他"])
    assert list(stimuli()) == [*AWKWARD_NAMES, "../up", "A", "a"]
    assert len({str(path).lower() for path in Path("test/stimuli").rglob("*.wav")}) == 20
    assert len(yaml.safe_load(Path("test/webmushra.yaml").read_text())["pages"][0]) == 3


@pytest.mark.parametrize(("sounds", "settings", "count"), [(4, {}, 10), (16, {}, 40), (7, {"pairs": 6}, 6)])
def test_pairs_link_every_sound_evenly(poise, sounds, settings, count):
    """Ward 2017 has 10 pairs of 4 sounds in section 6.2, and 40 of 16 in section 6.3."""
    pairs = np.array(matching_test(poise, "adjustment", map(str, range(sounds)), **settings)["pairs"])
    assert len({tuple(sorted(pair)) for pair in pairs}) == len(pairs) == count
    uses = collections.Counter(pairs.ravel()).values()
    assert max(uses) - min(uses) <= 1
    assert csgraph.connected_components(coo_matrix((np.ones(count), pairs.T), (sounds, sounds)), directed=False)[0] == 1


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"version": 2}, "update Poise"),
        ({"lenght_s": 3}, 'Did you mean "length_s"'),
        ({"conditions": [{"model": "ebbu"}, {}]}, 'Did you mean "ebu"'),
        ({"conditions": [{}]}, "from 2 to 24"),
        ({"conditions": [{}, {"type": "lowpass", "hz": 3500}]}, "reference"),
        ({"conditions": [{"sweep": {"track": "Voxx", "lu": [0, 1]}}]}, 'Did you mean "Vox"'),
        ({"trials": [{"song": "gone"}]}, "cannot find"),
        ({"trials": [{"song": "song", "start_s": 60}]}, "3.00 s long"),
    ],
)
def test_a_bad_plan_is_explained_and_writes_nothing(poise, settings, message):
    band()
    good = {"format": "poise-listening-plan", "version": 1, "conditions": [{}, {"type": "input"}]}
    Path("plan.json").write_text(json.dumps(good | {"trials": [{"song": "song"}]} | settings))
    said = poise.failure("listen", "make", "plan.json", "-o", "test")
    assert said.startswith("1: ") and message in said
    assert not contents("test")


def test_edited_plans_and_answered_tests_are_kept(poise, server):
    band()
    poise.json("listen", "make", "song", "-o", "test")
    server.start().sit(1, lambda names, view: {"scores": [50] * 5})
    assert "being served" in poise.failure("listen", "make", "song", "-o", "test")
    server.kill()
    before = contents("test")
    assert "holds answers" in poise.failure("listen", "make", "song", "-o", "test", "--length", 2)
    assert contents("test") == before
    Path("test/plan.json").write_text(Path("test/plan.json").read_text().replace("Listening test", "Mine"))
    assert "edited" in poise.failure("listen", "make", "song", "-o", "test")
    assert poise.json("listen", "make", "test/plan.json", "-o", "test")["title"] == "Mine"
