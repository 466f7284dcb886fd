"""poise listen analyse reads tables as they are, and says what it leaves out. All the answers are made up."""

import numpy as np
import pytest
from panels import rows_of, table, tidy_table

NAMES = ["reference", "best", "worst"]


def scores_of(trials=2, listeners=6):
    return np.array([100.0, 70, 30]) - np.random.default_rng(1).integers(0, 10, (trials, listeners, 3))


def rows_under(heading, scores, names=NAMES):
    return [heading, *([f"u{n}", f"song{t}", names[c], score] for (t, n, c), score in np.ndenumerate(scores))]


def analyse(poise, *arguments):
    result = poise.json("listen", "analyse", *arguments)
    result["said"] = "\n".join(result["warnings"])
    result["out"] = [each["listener"] for each in result["excluded"]]
    result["means"] = {
        each["name"]: each["mean"] for each in (result["overall"] or {}).get("conditions", []) if "mean" in each
    }
    return result


def means_of(scores, names=NAMES):
    return pytest.approx(dict(zip(names, scores.mean(axis=(0, 1)), strict=True)))


@pytest.mark.parametrize(
    ("heading", "columns"),
    [
        ("Listener,Trial,Condition,Ratingscore", ""),
        ("subject,item,system,Rating", ""),
        ("Participant ID,Song Name,algorithm,MOS", ""),
        ("worker_id,utterance,model,scores", ""),
        ("Hörer,Stück,Verfahren,Note", "listener=HÖRER,trial=Stück,condition=Verfahren,score=Note"),
        ("D,C,B,A", "listener=D,trial=C,condition=B,score=A"),
        ("who,where,what,how", "listener=A, trial=B, condition=C, score=D"),
        ("subject,system,item,rating", "condition=item,trial=system"),
    ],
)
def test_columns_are_found_by_their_usual_names_or_as_they_are_named(poise, heading, columns):
    path = table(rows_under(heading.split(","), scores_of()))
    result = analyse(poise, path, *(["--columns", columns] if columns else []))
    assert result["means"] == means_of(scores_of()) and result["warnings"] == []
    assert [(trial["name"], trial["listeners"]) for trial in result["trials"]] == [("song0", 6), ("song1", 6)]


def test_columns_may_be_joined_and_each_condition_may_have_one(poise):
    scores = scores_of()
    wide = [[n // 3, n % 3, t, *scores[t, n]] for t in range(2) for n in range(6)]
    path = table([["lab", "seat", "item", *NAMES], *wide])
    result = analyse(poise, path, "--columns", "listener=lab+seat,score=reference+best+worst")
    assert result["means"] == means_of(scores) and result["overall"]["listeners"] == 6


@pytest.mark.parametrize(
    ("heading", "options", "message"),
    [
        (
            "listener,trial,condition,points",
            [],
            "no column for the score, only: listener, trial, condition, points; name it with --columns score=",
        ),
        ("who,trial,condition,score", [], "no column for the listener"),
        ("listener,trial,condition,score", ["--columns", "score=mos"], 'no column "mos"'),
        (
            "listener,trial,condition,score",
            ["--columns", "listner=x"],
            '2: poise: there is no kind of column "listner". Did you mean "listener"?',
        ),
        ("listener,trial,condition,score", ["--reference", "bset"], 'Did you mean "best"'),
        ("listener,trial,condition,score", ["--exclude-trial", "song7"], 'there is no trial "song7"'),
        ("listener,trial,condition,score", ["--screening", "anchor"], "needs ratings of an anchor"),
        ("name,trial_id,stimulus,position_x", [], "spatial pages"),
    ],
)
def test_what_is_missing_is_named(poise, heading, options, message):
    assert message in poise.failure("listen", "analyse", table(rows_under(heading.split(","), scores_of())), *options)


def test_webmushras_files_from_before_it_named_sessions(poise):
    """Two listeners are of one age, and each comment differs."""
    scores = scores_of(2, 3)
    rows = [["session_test_id", "age", "trial_id", "rating_stimulus", "rating_score", "rating_time", "rating_comment"]]
    for (n, t, c), score in np.ndenumerate(scores.transpose(1, 0, 2)):
        rows.append(["x", [21, 34, 21][n], f"song{t}", NAMES[c], score, 1000 + t, f"said {len(rows)}"])
    result = analyse(poise, table(rows))
    assert [each["listener"] for each in result["listeners"]] == ["L1 21", "L2 34", "L3 21"]
    assert result["means"] == means_of(scores) and "a new listener is taken to start" in result["said"]
    assert {(row["age"], row["rating_time"]) for row in rows_of(poise, "mushra.csv")} == {
        (a, t) for a in ("21", "34") for t in ("1000", "1001")
    }
    assert "mixed up" in poise.failure("listen", "analyse", table([rows[0], *sorted(rows[1:], key=lambda row: row[2])]))


def test_webmushras_other_pages(poise):
    rows = [
        [
            "session_test_id",
            "name",
            "trial_id",
            "choice_reference",
            "choice_non_reference",
            "choice_answer",
            "choice_time",
        ]
    ]
    rows += [
        ["x", name, "t", "reference", "C1", answer, 5]
        for name, answer in zip("abcd", ["correct", "correct", "incorrect", "undecided"], strict=True)
    ]
    pair = analyse(poise, table(rows, "paired_comparison.csv"))["overall"]["pairs"][0]
    assert (pair["b"], pair["listeners"], pair["hits"], pair["misses"], pair["ties"], pair["p"]) == (
        "C1",
        4,
        2,
        1,
        1,
        0.5,
    )

    rows = [["session_test_id", "name", "trial_id", "stimuli_rating1", "stimuli_rating2", "stimuli", "rating_time"]]
    table(
        rows + [["x", name, "t", first, 6 - first, c, 5] for name in "ab" for c, first in (("p", 1), ("q", 4))],
        "lss.csv",
    )
    result = analyse(poise, "lss.csv")
    assert result["means"] == {"p": 1, "q": 4} and "only the first is analysed" in result["said"]
    assert analyse(poise, "lss.csv", "--columns", "score=stimuli_rating2")["means"] == {"p": 5, "q": 2}


def test_several_files(poise):
    scores, heading = scores_of(), ["listener", "trial", "condition", "score"]
    rows = rows_under(heading, scores)
    in_parts = analyse(
        poise, table(rows[:19], "monday.csv"), table([heading[::-1], *(row[::-1] for row in rows[19:])], "tuesday.csv")
    )
    assert in_parts["overall"] == analyse(poise, table(rows))["overall"] and in_parts["warnings"] == []

    copied = analyse(poise, "mushra.csv", "monday.csv")
    assert copied["overall"] == in_parts["overall"] and "monday.csv: it repeats the answers" in copied["said"]
    two_labs = analyse(poise, "mushra.csv", table(rows_under(heading, scores - 0.5), "lab.csv"))
    assert two_labs["overall"]["listeners"] == 12 and two_labs["means"] == means_of(scores - 0.25)

    each_own = [table([row[1:] for row in rows if row[0] in ("listener", f"u{n}")], f"u{n}.csv") for n in range(6)]
    assert analyse(poise, *each_own)["overall"] == in_parts["overall"]
    matches = table([["listener", "fixed", "variable", "match_db"], ["x", "a", "b", 2]], "matches.csv")
    assert "matches.csv: its method is" in poise.failure("listen", "analyse", "mushra.csv", matches)


def test_spellings_of_a_name_are_one_unless_a_listener_rated_both(poise):
    names = ["reference", "Müller", "ebu"]
    rows = rows_under(["listener", "trial", "condition", "score"], scores_of(), names)
    rows[2][2], rows[3][2], rows[4][1], rows[7][0] = "Mu\u0308ller", "EBU", "Song0", "U2"
    result = analyse(poise, table(rows))
    assert result["means"] == means_of(scores_of(), names) and len(result["warnings"]) == 4
    assert '"ebu" and "EBU" are taken as one condition' in result["said"]
    result = analyse(poise, tidy_table(scores_of(), ["reference", "A", "a"]))
    assert list(result["means"]) == ["reference", "A", "a"] and result["warnings"] == []


def test_what_the_overall_result_leaves_out_is_named(poise):
    scores = scores_of(2)
    scores[1, :, 1] = np.nan
    result = analyse(poise, tidy_table(scores, NAMES))
    assert result["overall"]["left_out"] == {"conditions": ["best"], "trials": []} and '"best"' in result["said"]
    assert list(analyse(poise, "scores.csv", "--exclude-trial", "SONG1")["means"]) == NAMES

    scores = scores_of(6)
    scores[5, :, 1] = scores[0, 0, 2] = np.nan
    result = analyse(poise, tidy_table(scores, NAMES))
    assert result["overall"]["left_out"] == {"conditions": [], "trials": ["song5"]} and '"song5"' in result["said"]
    assert "if it lacks a score; there are 1" in result["said"] and result["overall"]["anova"]["listeners"] == 5
    scores[0, 0] = np.nan
    assert list(result["means"].values()) == pytest.approx(np.nanmean(scores[:5], axis=0).mean(axis=0))

    rows = [["listener", "trial", "condition", "score"], *([1, t, c, 70] for t in "st" for c in ("ref", t))]
    result = analyse(poise, table(rows), "--no-screening")
    assert result["overall"] is None and "no overall result" in result["said"]


def test_a_crowd_that_rated_scattered_stimuli(poise):
    random = np.random.default_rng(2)
    scores = random.integers([1, 2, 3], [4, 5, 6], (30, 10, 3)).astype(float)
    scores[random.integers(0, 3, (30, 10, 1)) != np.arange(3)] = np.nan  # One condition of each sentence.
    result = analyse(poise, tidy_table(scores), "--no-screening")
    assert [result["means"][name] for name in "abc"] == pytest.approx(np.nanmean(scores, axis=0).mean(axis=0))
    assert (
        "Listeners rated different stimuli" in result["method_text"] and result["overall"]["anova"]["listeners"] == 10
    )


@pytest.mark.parametrize(
    ("name", "score", "is_screened"),
    [
        *((name, 60, True) for name in ("hidden_ref", "Hidden Reference", "REF")),
        ("refined", 60, False),
        *((name, 95, True) for name in ("LP7k", "anchor_mid", "lowpass 7000 Hz")),
        ("LP3.5", 95, False),
    ],
)
def test_the_usual_names_of_references_and_anchors(poise, name, score, is_screened):
    scores = scores_of()
    scores[:, :, 2] = 100 if score == 60 else 40
    scores[:, 0, 2] = score
    assert analyse(poise, tidy_table(scores, ["a", "b", name]))["out"] == ["u0"] * is_screened


def test_the_user_names_the_reference_and_the_anchors_and_chooses_the_rules(poise):
    scores = scores_of(2, 12)
    scores[:, :, 0], scores[:, 0, 0], scores[:, 1, 1], scores[:, 2] = 100, 60, 95, [95, 70, 98]
    path = tidy_table(scores, ["orig", "dull", "noisy"])
    result = analyse(poise, path)
    assert result["out"] == [] and '"orig" is rated as a hidden reference would be' in result["said"]
    named = [path, "--reference", "orig", "--mid-anchor", "dull", "--anchor", "noisy"]
    assert analyse(poise, *named)["out"] == ["u0", "u1", "u2"]
    result = analyse(poise, *named, "--screening", "anchor, mid_anchor")
    assert (result["out"], result["screening"]) == (["u1", "u2"], ["mid_anchor", "anchor"])
    assert "hidden reference" not in result["method_text"] and "This excluded 2, and left 10." in result["method_text"]


def test_rules_follow_the_scale(poise):
    scores = np.tile([5.0, 3, 1], (2, 6, 1))
    scores[:, 0, 0] = 4
    result = analyse(poise, tidy_table(scores, NAMES))
    assert result["out"] == [] and "not on a scale from 0 to 100" in result["said"]
    assert analyse(poise, "scores.csv", "--screening", "reference")["excluded"] == [
        {"listener": "u0", "reasons": ["rated the hidden reference below 4.6 in 2 of 2 trials"]}
    ]


@pytest.mark.parametrize(("failing", "is_warned"), [(2, False), (3, True)])
def test_screening_warns_if_it_excludes_over_a_third(poise, failing, is_warned):
    scores = scores_of()
    scores[0, :failing, 0] = 80
    result = analyse(poise, tidy_table(scores, NAMES))
    assert len(result["out"]) == failing and ("over a third" in result["said"]) == is_warned


def test_a_trial_that_is_left_out_screens_nobody_and_stays_in_the_table(poise):
    scores = scores_of(3)
    scores[0] = 50
    rows = [
        [cell if cell != "song0" else "Training 1" for cell in row]
        for row in rows_under(["listener", "trial", "condition", "score"], scores)
    ]
    assert '"Training 1" may have been training' in analyse(poise, table(rows))["said"]
    result = analyse(poise, "mushra.csv", "--exclude-trial", "Training 1")
    assert (
        result["means"] == means_of(scores[1:]) and result["warnings"] == [] and '"Training 1"' in result["method_text"]
    )
    written = rows_of(poise, "mushra.csv", "--exclude-trial", "Training 1")
    assert {(row["trial"], row["excluded"]) for row in written} == {
        ("Training 1", "true"),
        ("song1", "false"),
        ("song2", "false"),
    }


def test_the_shared_cases(poise, shared):
    def case(name):
        return analyse(poise, shared / f"cases/tables/{name}.csv")

    assert all(pair["p_holm"] < 0.05 for pair in case("unanimous")["overall"]["wilcoxon"])
    assert '"best"' in case("dropped_condition")["said"]
    assert (case("hidden_ref_name")["out"], case("five_point")["out"]) == (["L1"], [])
    assert case("old_webmushra")["means"] == {"reference": 100, "C1": 67.5}
    assert case("score_column")["means"] == {"a": 10, "b": 20}
    assert list(case("label_case")["means"]) == ["reference", "ebu", "gm", "anchor35"]


def test_what_may_have_been_misread_is_named(poise):
    heading = ["listener", "trial", "condition", "score"]
    five = np.random.default_rng(1).integers(1, 6, (2, 6, 3)).astype(float)
    rows = rows_under(heading, five, "abc")
    competing = [["listener", "trial", "condition", "response", "MOS", "item"], *([*row, 3, "x"] for row in rows[1:])]
    result = analyse(poise, table(competing))
    assert result["means"] == means_of(five, "abc") and '"response", though "mos"' in result["said"]
    assert '"trial", though "item"' in result["said"]
    assert "scales differ" in analyse(poise, table(rows), tidy_table(20 * five))["said"]
    marked = [[*heading, "Excluded"], *([*row, row[0] == "u1"] for row in rows[1:])]
    assert "counts 6 rows that the table marks as excluded" in analyse(poise, table(marked))["said"]
    five[0, 0, 0] = 99
    assert "a score of 99 is far from all the others" in analyse(poise, tidy_table(five))["said"]


def test_the_method_says_what_was_not_tested_or_not_counted(poise):
    scores = scores_of(2, 12)[:, :, 1:]
    scores[0, 0, 0] = scores[1, 0, 1] = np.nan
    assert "which happened 2 times; 11 listeners remained" in analyse(poise, tidy_table(scores))["method_text"]
    scores[:, :6, 0] = scores[:, 6:, 1] = np.nan
    assert (
        "No test was made, as no two listeners rated the same pair" in analyse(poise, tidy_table(scores))["method_text"]
    )
