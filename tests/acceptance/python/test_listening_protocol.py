"""Each method and each setting of a plan, through the server's HTTP interface. All the answers are scripted."""

import collections
import hashlib
import json
import os
import shutil
import time
import urllib.error
from pathlib import Path

import numpy as np
import pytest
import soundfile
from panels import manifest, matching_test, rating_test, rows_of
from scipy import stats
from sounds import lufs, noise, write

THREE = {"original": "reference", "clear": "system", "dull": "system"}
SAVED = Path(__file__).parents[2] / "released"
QUESTIONS = [
    {"name": "age", "min": 18, "max": 99},
    {"name": "gear", "options": ["phones", "speakers"]},
    {"name": "remarks", "when": "after", "optional": True},
]


def scored(names, view):
    return {"scores": [{"original": 100, "clear": 70, "dull": 20}[name] for name in names]}


def analysed(poise, *options):
    """The table that it writes must give the same result."""
    result = poise.json(
        "listen", "analyse", "test", "--csv", "tidy.csv", "--report", "a.html", "--plot", "a.svg", *options
    )
    again = poise.json("listen", "analyse", "tidy.csv", *options)
    assert (again["excluded"], again["overall"]["listeners"]) == (result["excluded"], result["overall"]["listeners"])
    return result, again


def refusal(server, address, value):
    with pytest.raises(urllib.error.HTTPError) as refused:
        server.ask(address, value)
    return f"{refused.value.code} {json.load(refused.value)['error']}"


def test_abx_finds_the_audible_condition(poise, server):
    rating_test(poise, THREE, method="abx", seconds=0.5)
    server.start()
    sides = collections.Counter()

    def answer(names, view):
        assert "original" in names
        sides[names.index("original"), names.index(view["reference"])] += 1
        return {"choice": 1 + names.index(view["reference"]) if "dull" in names else 1}

    for number in range(8):
        assert server.sit(number, answer)[-2]["total"] == 2 * 12
    assert stats.chisquare(list(sides.values())).pvalue > 0.001 and len(sides) == 4
    result, again = analysed(poise)
    clear, dull = result["overall"]["pairs"]
    assert (dull["a"], dull["b"], dull["hits"], dull["p"]) == ("original", "dull", 96, pytest.approx(2.0**-96))
    assert clear["p"] == pytest.approx(stats.binomtest(clear["hits"], 96, alternative="greater").pvalue)
    assert clear["p"] > 0.001 and sorted(pair["p"] for pair in again["overall"]["pairs"]) == [dull["p"], clear["p"]]
    assert sum(each["hits"] for each in result["listeners"]) == 96 + clear["hits"]


def test_ab_finds_the_preference_and_counts_ties(poise, server):
    rating_test(poise, dict.fromkeys("xyz", "system"), method="ab", allow_ties=True, seconds=0.5)
    server.start()
    for number in range(8):
        server.sit(number, lambda names, view: {"choice": names.index("y") + 1 if "y" in names else 0})
    result, again = analysed(poise)
    found = {
        pair["a"] + pair["b"]: (pair["hits"], pair["misses"], pair["ties"], pair["p"])
        for pair in result["overall"]["pairs"]
    }
    assert found == {"xy": (0, 16, 0, 2 / 2**8), "xz": (0, 0, 16, 1), "yz": (16, 0, 0, 2 / 2**8)}
    assert result["overall"]["conditions"] == again["overall"]["conditions"]
    assert result["overall"]["conditions"][0] == {"name": "y", "hits": 32, "misses": 0, "ties": 0}


def test_bs_1116_gives_difference_grades(poise, server):
    rating_test(poise, THREE, method="bs1116", trials="abc", seconds=0.5)
    server.start()

    def answer(names, view):
        assert view["reference"] == "original" and "original" in names
        return {"scores": [{"original": 5, "clear": 4.6, "dull": 3.3}[name] for name in names]}

    for number in range(7):
        server.sit(number, answer)
    server.sit(7, lambda names, view: {"scores": answer(names, view)["scores"][::-1]})
    result, again = analysed(poise)
    for each in (result, again):
        assert {c["name"]: c["mean"] for c in each["overall"]["conditions"]} == pytest.approx(
            {"clear": -0.4, "dull": -1.7}
        )
        assert [test["p"] for test in each["overall"]["against_reference"]] == [2 / 2**7] * 2
    assert [each["listener"] for each in result["excluded"]] == ["L8 code7"]
    server.sit(9, answer, leaves_at=1)
    for scores in ([5, 5], [4, 4], [5, 4.55], [5, 0.9]):
        assert refusal(server, f"listeners/{9:032x}/answers", {"step": 1, "scores": scores}).startswith("400")


def test_mos_plays_each_stimulus_alone(poise, server):
    rating_test(poise, THREE, method="mos", repeats=2, seconds=0.5)
    server.start()
    heard = []

    def answer(names, view):
        heard.append((*names, view["reference"]))
        return {"scores": [{"original": 4, "clear": 3, "dull": 1}[names[0]] + (view["finished"] >= 6)]}

    for number in range(3):
        server.sit(number, answer)
    assert collections.Counter(heard[:6]) == {(name, None): 2 for name in THREE}  # A round has each stimulus once.
    result, _ = analysed(poise)
    assert [each["mean"] for each in result["overall"]["conditions"]] == [4.5, 3.5, 1.5]
    assert [each["repeat_difference"] for each in result["listeners"]] == [1] * 3 and result["warnings"] == []


def test_the_table_keeps_all_that_was_recorded_and_practice_is_not_counted(poise, server):
    settings = {"practice": ["warm"], "questionnaire": QUESTIONS, "consent": "Do you agree?", "attention_checks": 2}
    rating_test(poise, THREE, trials=["one", "warm", "two"], seconds=0.5, **settings)
    server.start()
    shown = []

    def answer(names, view):
        shown.append(names)
        return {"scores": [0, 0, 0]} if view["page"] == "practice" else scored(names, view)

    began = time.time()
    pages = [view["page"] for view in server.sit(1, answer)]
    assert pages == [
        "training",
        "questionnaire",
        "practice",
        "trial",
        "attention",
        "trial",
        "attention",
        "questionnaire",
        "done",
    ]
    result, again = analysed(poise)
    assert [each["mean"] for each in result["overall"]["conditions"]] == [100, 70, 20] and again["overall"] == result[
        "overall"
    ]
    assert "Practice was not counted" in again["method_text"]
    rows = rows_of(poise, "test")
    assert list(rows[0])[:7] == ["listener", "trial", "condition", "purpose", "score", "excluded", "comment"]
    assert [(row["phase"], row["order"], row["excluded"]) for row in rows[::3]] == [
        ("practice", "1", "true"),
        ("test", "1", "false"),
        ("test", "2", "false"),
    ]
    assert [int(row["position"]) for row in rows] == [names.index(name) + 1 for names in shown for name in THREE]
    common = {
        "seconds": "1.5",
        "volume_db": "-6",
        "code": "code1",
        "consent": "true",
        "finished": "true",
        "attention_failures": "0",
    }
    for row in rows:
        assert row.items() >= (common | {"q_age": "30", "q_gear": "phones", "q_remarks": "'=1+1"}).items()
        assert began - 1 <= np.datetime64(row["time"].rstrip("Z")).astype(int) <= time.time()
    assert rows_of(poise, Path("tidy.csv").rename("again.csv")) == rows


def test_consent_ids_and_replies_are_required(poise, server):
    rating_test(poise, THREE, seconds=0.5, consent=["Yes?"], id_parameter="pid", questionnaire=QUESTIONS)
    address = f"listeners/{1:032x}"
    assert "consent" in refusal(server.start(), address, {"code": "a", "consent": False})
    assert "id" in refusal(server, address, {"consent": True})
    assert not list(Path("test").glob("results/*"))
    server.sit(1, scored, leaves_at=1)
    for replies in ([17, 0], [None, 0], [30, 2], [30]):
        assert refusal(server, f"{address}/answers", {"step": 1, "replies": replies}).startswith("400")


def test_checks_screen_listeners_and_the_code_comes_only_at_the_end(poise, server):
    endings = {"completion": {"code": "GOOD1"}, "screened_out": {"code": "SORRY1"}}
    rating_test(poise, THREE, seconds=0.5, headphone_check=True, attention_checks=3, **endings)
    server.start()
    passing, inattentive, without = (
        server.sit(n, scored, fails) for n, fails in enumerate([[], ["attention"], ["headphones"]])
    )
    assert [views[-1]["code"] for views in (passing, inattentive, without)] == ["GOOD1", "GOOD1", "SORRY1"]
    assert [view["page"] for view in without] == ["training", *["headphones"] * 6, "done"]
    assert "GOOD1" not in json.dumps([server.ask("test"), passing[:-1], without]) + server.fetch("").decode()
    result, _ = analysed(poise)
    assert result["excluded"] == [{"listener": "L2 code1", "reasons": ["failed 3 of 3 attention checks"]}]
    assert '"L3 code2" has failed the headphone check' in result["warnings"][0]


def test_the_headphone_check_has_no_cue_in_either_ear_alone(poise):
    """Milne and others turn the phase by 180° within 6% of 600 Hz."""
    rating_test(poise, THREE, seconds=0.5, headphone_check=True)
    sounds = manifest()["headphone_sounds"]["stimuli"][:-1]
    assert collections.Counter(sound["name"] for sound in sounds) == dict.fromkeys("123", 4)
    for sound in sounds:
        samples, rate = soundfile.read(Path("test", sound["file"]))
        assert lufs(samples, rate) == pytest.approx(-26, abs=0.2)
        for number in (1, 2, 3):
            left, right = np.fft.rfft(samples[(number - 1) * 72000 :][:rate] * np.hanning(rate)[:, None], axis=0).T
            ratio = right / left
            assert np.median(ratio[567:634].real) == pytest.approx(-1 if sound["name"] == str(number) else 1, abs=0.01)
            assert np.abs(np.delete(ratio, np.s_[560:641])[20:20000] - 1).max() < 0.1


def test_subsets_are_balanced_among_those_who_take_the_test(poise, server):
    rating_test(poise, THREE, trials="abcdefg", seconds=0.5, trials_per_listener=3, headphone_check=True)
    server.start().sit(100, scored, leaves_at=8)
    server.kill()
    os.utime("test/results/listener-001.jsonl", (time.time() - 3700,) * 2)  # This listener left an hour ago.
    server.start()
    for number in range(14):
        server.sit(number, scored)
        server.sit(50 + number, scored, ["headphones"])
        if number % 3 == 0:
            server.kill()
            server.start()
        rows = [row for row in rows_of(poise) if row["finished"] == "true" and row["condition"] == "dull"]
        uses = collections.Counter(row["trial"] for row in rows)
        assert len(rows) == 3 * (number + 1) and np.ptp([uses[trial] for trial in "abcdefg"]) <= 1


def test_a_scale_of_its_own_decides_the_scores_and_the_rules(poise, server):
    rating_test(
        poise, THREE, seconds=0.5, scale={"min": -3, "max": 3, "step": 0.5, "labels": ["worse", "same", "better"]}
    )
    assert "reference" not in server.start().ask("test")["screening"]
    server.sit(1, lambda names, view: {"scores": [{"original": 0, "clear": 1.5, "dull": -3}[name] for name in names]})
    result, _ = analysed(poise)
    assert [each["mean"] for each in result["overall"]["conditions"]] == [0, 1.5, -3] and "from -3 to 3" in result[
        "method_text"
    ]
    assert "were not told" in poise.json("listen", "analyse", "test", "--screening", "reference")["warnings"][0]


def test_matching_has_the_protocol_too(poise, server):
    matching_test(poise, "adjustment", "ab", repeats=1, questionnaire=QUESTIONS, completion={"code": "C"})
    assert server.start().sit(1, lambda names, view: {"gain_db": 1})[-1]["code"] == "C"
    assert {(row["q_age"], row["volume_db"], row["variable_db"]) for row in rows_of(poise, "test")} == {
        ("30", "-6", "1")
    }


def test_words_may_change_once_a_test_has_answers_but_its_pages_may_not(poise, server):
    rating_test(poise, THREE, seconds=0.5)
    server.start().sit(1, scored)
    server.kill()
    rating_test(poise, THREE, seconds=0.5, texts={"next": "On"}, instructions="Listen.", completion={"code": "C"})
    for change in ({"repeats": 2}, {"practice": 1}, {"scale": {"max": 10}}, {"questionnaire": QUESTIONS}):
        Path("changed.json").write_text(json.dumps(json.loads(Path("plan.json").read_text()) | change))
        assert "holds answers" in poise.failure("listen", "make", "changed.json", "-o", "test")


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"texts": {"nxt": "On"}}, 'Did you mean "next"'),
        ({"texts": {"place": "{nummer} von {total}"}}, "nothing would fill {nummer}"),
        ({"language": "Deutsch"}, "expected a language tag"),
        ({"scale": {"min": 1, "max": 5, "step": 3}}, "whole number of steps"),
        ({"method": "mos", "scale": {"max": 100}}, "up to 11 points"),
        ({"method": "abx", "scale": {}}, "is for methods such as rating, and the method here is abx"),
        ({"practice": ["one", "two"]}, "leaves no trial"),
        ({"practice": ["onee"]}, 'Did you mean "one"'),
        ({"screening": ["attention"]}, "needs attention checks"),
        ({"completion": {"url": "javascript:alert(1)"}}, "starts with https://"),
        ({"questionnaire": [{"name": "a"}, {"name": "a"}]}, "another question"),
        ({"questionnaire": [{"name": "a", "type": "choice"}]}, '"options" is missing'),
    ],
)
def test_a_bad_protocol_is_explained(poise, settings, message):
    rating_test(poise, THREE, seconds=0.5)
    Path("plan.json").write_text(json.dumps(json.loads(Path("plan.json").read_text()) | settings))
    said = poise.failure("listen", "make", "plan.json", "-o", "other")
    assert said.startswith("1: poise: plan.json: line 1") and message in said


def test_a_test_of_the_first_release_is_served_where_it_stopped(poise, server):
    """The saved folder has no audio, so its last answer is taken off and given again to stimuli of the same names."""
    saved = json.loads((SAVED / "rating_v1/manifest.json").read_text())
    heading, *records = map(json.loads, (SAVED / "rating_v1/results/listener-001.jsonl").read_text().splitlines())
    rating_test(poise, dict.fromkeys("abc", "system"), seconds=0.5)
    saved["trials"] = manifest()["trials"]
    Path("test/manifest.json").write_text(json.dumps(saved))
    facts = "".join(f"{t['name']}\n{s['name']}\nfalse {s['sha256']}\n" for t in saved["trials"] for s in t["stimuli"])
    heading["test"] = hashlib.sha256(f"rating 1 2\n{facts}".encode()).hexdigest()[:16]
    Path("test/results").mkdir()
    Path("test/results/listener-001.jsonl").write_text(
        "".join(json.dumps(line) + "\n" for line in [heading, *records[:-1]])
    )
    shown = []
    server.start().sit(1, lambda names, view: shown.append(names) or {"scores": [1, 2, 3]})
    assert shown == [[rating["condition"] for rating in records[-1]["ratings"]]]


def test_saved_tests_of_the_other_methods_still_open(poise):
    """The scripts that made them graded "b" 3.5, and always told X but for the condition "c"."""
    assert poise.json("listen", "analyse", SAVED / "bs1116_v1")["overall"]["conditions"][0]["mean"] == -1.5
    pairs = poise.json("listen", "analyse", SAVED / "abx_v1")["overall"]["pairs"]
    assert [(pair["b"], pair["hits"], pair["misses"]) for pair in pairs] == [("b", 2, 0), ("c", 0, 2)]
    for seed, name in enumerate(["a/one", "a/two", "b/one", "b/two"]):
        write(f"in/{name}.wav", noise(0.5, -20, seed))
    made = poise.json("listen", "make", shutil.copy(SAVED / "protocol_plan_v1.json", "."), "-o", "test")
    assert (made["trials_per_listener"], made["texts"]["place"]) == (1, "{number}/{total}")
