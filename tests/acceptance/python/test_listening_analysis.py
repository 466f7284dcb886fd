"""poise listen analyse, against SciPy, scikit-posthocs and NumPy. All the answers are made up."""

import csv
import itertools
import shutil
from pathlib import Path

import numpy as np
import pytest
import scikit_posthocs
from lxml import html
from panels import table
from scipy import stats
from sounds import AWKWARD_NAMES, band

HEADING = ["session_test_id", "age", "session_uuid", "trial_id", "rating_stimulus", "rating_score", "rating_time"]
NAMES = ["reference", "good", "fair", "anchor70", "anchor"]
SAVED = Path(__file__).parents[2] / "released"


def mushra_rows(scores, names=NAMES):
    """`scores` is by trial, listener and condition."""
    rows = [
        ["t", 30, f"u{n}", f"song{t}", names[c], score, 999, 'a, "b"\nc'] for (t, n, c), score in np.ndenumerate(scores)
    ]
    return [[*HEADING, "rating_comment"], *rows]


def attentive(trials=7, listeners=9):
    return np.array([100, 75, 55, 35, 10]) - np.random.default_rng(1).integers(0, 10, (trials, listeners, 5))


def check_against_scipy(trial, scores):
    chi2, p = stats.friedmanchisquare(*scores.T)
    assert trial["friedman"] == pytest.approx({"chi2": chi2, "df": 4, "p": p, "listeners": len(scores)}, rel=1e-9)
    nemenyi = scikit_posthocs.posthoc_nemenyi_friedman(scores).to_numpy()
    assert [pair["p"] for pair in trial["nemenyi"]] == pytest.approx(nemenyi[np.triu_indices(5, 1)], abs=1e-6)
    ranks = stats.rankdata(scores, axis=1).mean(axis=0)
    for condition, column, rank in zip(trial["conditions"], np.sort(scores.T), ranks, strict=True):
        half = (len(column) + 1) // 2
        assert (condition["median"], condition["mean"]) == pytest.approx((np.median(column), column.mean()))
        assert condition["quartiles"] == pytest.approx([np.median(column[:half]), np.median(column[-half:])])
        assert condition["interval"] == pytest.approx(stats.ttest_1samp(column, 0).confidence_interval())
        assert condition["mean_rank"] == pytest.approx(rank)


@pytest.mark.parametrize("listeners", [4, 13, 30])
def test_statistics_agree_with_scipy_where_scores_tie(poise, listeners):
    scores = 10 * (np.random.default_rng(listeners).integers(0, 7, (4, listeners, 5)) + np.arange(5))
    result = poise.json("listen", "analyse", table(mushra_rows(scores)), "--no-screening")
    assert [(trial["name"], trial["listeners"]) for trial in result["trials"]] == [
        (f"song{t}", listeners) for t in range(4)
    ]
    for trial, expected in zip([*result["trials"], result["overall"]], [*scores, scores.mean(axis=0)], strict=True):
        check_against_scipy(trial, expected)
    assert result["excluded"] == []


def test_missing_and_equal_scores(poise):
    scores = attentive(1)
    trial = poise.json("listen", "analyse", table(mushra_rows(scores)[:-1]))["trials"][0]
    assert (trial["listeners"], trial["friedman"]["listeners"], trial["conditions"][-1]["ratings"]) == (9, 8, 8)
    assert trial["friedman"]["chi2"] == pytest.approx(stats.friedmanchisquare(*scores[0, :-1].T)[0])
    trial = poise.json("listen", "analyse", table(mushra_rows(np.full((1, 3, 5), 100))))["trials"][0]
    assert (trial["friedman"]["chi2"], trial["friedman"]["p"]) == (0, 1)
    trial = poise.json("listen", "analyse", table(mushra_rows(attentive(1, 1))))["trials"][0]
    assert trial["friedman"] is None and trial["conditions"][0]["interval"] is None


def test_screening_says_who_and_why(poise):
    scores = attentive(20, 12)
    scores[:4, 0, 0] = 89  # More than 15% of trials.
    scores[:3, 1, 0] = 89  # Exactly 15%.
    scores[:4, 2, 3] = 91
    scores[10:15, 3:7, 3] = 95  # Over a quarter of the panel, so the stimulus is at fault.
    scores[:4, 7, 4] = 80
    result = poise.json("listen", "analyse", table(mushra_rows(scores)))
    assert {each["listener"]: each["reasons"] for each in result["excluded"]} == {
        "u0": ["rated the hidden reference below 90 in 4 of 20 trials"],
        "u2": ["rated the mid-range anchor above 90 in 4 of 20 trials"],
        "u7": ["rated the anchor above their own median in 4 of 20 trials"],
    }
    check_against_scipy(result["trials"][0], np.delete(scores[0], [0, 2, 7], axis=0))
    assert "Excluded: u0, who rated the hidden" in poise.run("listen", "analyse", "mushra.csv").stdout
    assert poise.json("listen", "analyse", "mushra.csv", "--no-screening")["trials"][0]["listeners"] == 12


def test_a_listener_who_guesses_is_found_by_correlation(poise):
    scores = attentive()
    scores[:, 4] = np.random.default_rng(2).integers(0, 101, (7, 5))
    result = poise.json("listen", "analyse", table(mushra_rows(scores, "abcde")))
    assert [each["listener"] for each in result["excluded"]] == ["u4"]
    own, others = scores[:, 4].ravel(), np.median(np.delete(scores, 4, axis=1), axis=1).ravel()
    assert result["listeners"][4]["pearson"] == pytest.approx(stats.pearsonr(own, others)[0])
    assert result["listeners"][4]["spearman"] == pytest.approx(stats.spearmanr(own, others)[0])


@pytest.mark.parametrize(
    "saving",
    [
        {"encoding": "utf-8-sig", "delimiter": ";"},
        {"encoding": "utf-16", "delimiter": "\t"},
        {"encoding": "cp1252", "quoting": csv.QUOTE_ALL, "lineterminator": "\r"},
    ],
)
def test_a_spreadsheet_may_have_saved_it(poise, saving):
    rows = mushra_rows(attentive(2) - 0.5, ["Müller", "b", "c", "d", "e"])
    expected = poise.json("listen", "analyse", table(rows))
    rows = [[str(cell).replace(".", ",") for cell in row[::-1]] + ["", ""] for row in rows] + [[""] * 10]
    result = poise.json("listen", "analyse", table([["My results"], [], *rows], **saving))
    assert result["trials"] == expected["trials"] and bool(result["warnings"]) == (saving["encoding"] == "cp1252")


def test_the_likert_page_of_webmushra(poise):
    rows = [["session_test_id", "listener", "trial_id", "stimuli_rating", "stimuli", "rating_time"]]
    for code, scores in (("ann", (1, 4)), ("", (2, 5)), ("", ("NA", 3))):
        rows += [["t", code, "song", f" {score} ", name, 1] for name, score in zip("ab", scores, strict=True)]
    trial = poise.json("listen", "analyse", table(rows, "lms.csv"))["trials"][0]
    assert (trial["listeners"], [each["mean"] for each in trial["conditions"]]) == (3, [1.5, 4])
    assert "mixed up" in poise.failure("listen", "analyse", table([rows[0], *sorted(rows[1:], key=lambda row: row[4])]))
    wrapped = [[f'"{row[2]}",{row[3]},{row[4]},{row[1]}'] for row in rows[1:]]  # As a German Excel saves it.
    heading = [["trial_id,stimuli_rating,stimuli,listener"]]
    assert poise.json("listen", "analyse", table(heading + wrapped, delimiter=";"))["trials"] == [trial]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows[:1], "holds no answers"),
        (lambda rows: [row[:5] for row in rows], 'no column "rating_score"'),
        (lambda rows: [rows[0], [*rows[1][:5], "loud"]], 'line 2: expected a number as rating_score, not "loud"'),
        (lambda rows: [rows[0], [*rows[1][:5], 101]], "line 2: a score of 101 is off the scale"),
    ],
)
def test_a_bad_table_is_explained(poise, change, message):
    said = poise.failure("listen", "analyse", table(change(mushra_rows(attentive(1)))))
    assert said.startswith("1: poise: mushra.csv: ") and message in said


def test_names_stay_text_in_the_report_and_the_tidy_table(poise):
    scores = np.random.default_rng(1).integers(0, 101, (2, 6, len(AWKWARD_NAMES)))
    table(mushra_rows(scores, AWKWARD_NAMES))
    result = poise.json("listen", "analyse", "mushra.csv", "--report", "a.html", "--csv", "tidy.csv")
    page = html.parse("a.html")
    assert page.xpath("//*[@id='trial-1']//tbody//th//text()") == AWKWARD_NAMES and not page.xpath("//script|//img")
    with open("tidy.csv", newline="") as tidy:
        assert not [cell for row in csv.reader(tidy) for cell in row if cell.startswith("=")]
    assert poise.json("listen", "analyse", "tidy.csv") == result
    assert "input" in poise.failure("listen", "analyse", "mushra.csv", "--csv", "mushra.csv")


def least_squares(matches, sounds):
    """Equation 6.3 of Ward 2017: the gains with a mean of 0, their standard errors, and the bias."""
    centring = np.vstack([np.eye(sounds - 1), -np.ones(sounds - 1)])
    design = np.array([[*(centring[variable] - centring[fixed]), 1] for _, fixed, variable, _ in matches])
    fit, (squares,), *_ = np.linalg.lstsq(design, [match[3] for match in matches])
    covariance = squares / (len(matches) - sounds) * np.linalg.inv(design.T @ design)[:-1, :-1]
    return centring @ fit[:-1], np.sqrt(np.diag(centring @ covariance @ centring.T)), fit[-1]


@pytest.mark.parametrize("listeners", [1, 6])
def test_matches_agree_with_numpy(poise, listeners):
    random = np.random.default_rng(3)
    pairs = [*itertools.product(range(4), repeat=2), (0, 1)]
    matches = [(n, i, j, 2.0 * (j - i) + random.normal(0.5, 1)) for n in range(listeners) for i, j in pairs]
    result = poise.json("listen", "analyse", table([["listener", "fixed", "variable", "match_db"], *matches]))
    gains, errors, bias = least_squares(matches, 4)
    freedom = len(matches) - 4
    if listeners > 1:
        left_out = [least_squares([match for match in matches if match[0] != n], 4)[0] for n in range(listeners)]
        errors, freedom = np.sqrt((listeners - 1) * np.var(left_out, axis=0)), listeners - 1
    assert [sound["gain_db"] for sound in result["sounds"]] == pytest.approx(gains)
    intervals = np.transpose(stats.t.interval(0.95, freedom, gains, errors))
    assert np.array([sound["interval"] for sound in result["sounds"]]) == pytest.approx(intervals)
    assert result["bias_db"] == pytest.approx(bias)


def test_matches_of_one_fixed_sound_and_matches_that_do_not_link(poise):
    rows = [["listener", "fixed", "variable", "match_db"], ["x", "a", "b", 2], ["x", "a", "b", 4], ["x", "a", "c", -6]]
    result = poise.json("listen", "analyse", table(rows))
    assert [sound["gain_db"] for sound in result["sounds"]] == pytest.approx([1, 4, -5])
    assert result["bias_db"] is None and result["listeners"][0]["mean_difference_db"] == 2
    assert "do not yet link" in poise.failure("listen", "analyse", table([*rows, ["x", "d", "e", 1]]))


def test_saved_files_of_version_1_still_open(poise):
    """The scripts that made them gave 80, 50 and 20, and matched to the gains below, without error."""
    conditions = poise.json("listen", "analyse", SAVED / "rating_v1")["trials"][0]["conditions"]
    assert [each["mean"] for each in conditions] == [80, 50, 20]
    for method, db in (("adjustment", 2), ("staircase", 2.1)):
        sounds = poise.json("listen", "analyse", SAVED / f"{method}_v1")["sounds"]
        assert [sound["gain_db"] for sound in sounds] == pytest.approx([-db, db], abs=0.5)
    band()
    poise.mix("--save", "mine.poise")
    shutil.copy(SAVED / "plan_v1.json", ".")
    stimuli = poise.json("listen", "make", "plan_v1.json", "-o", "test")["trials"][0]["stimuli"]
    names = ["plain", "Vox -3", "Vox +3", "input", "anchor", "lowpass35", "mine", "mix"]
    assert [stimulus["name"] for stimulus in stimuli] == names
