"""The tests of an analysis, against SciPy, pingouin and R, and on answers with a known truth. All are made up."""

import itertools
from pathlib import Path

import numpy as np
import pandas
import pingouin
import pytest
from lxml import etree, html
from panels import table, tidy_table
from scipy import stats
from sounds import AWKWARD_NAMES


def analyse(poise, scores, *options, **how):
    return poise.json("listen", "analyse", tidy_table(scores, **how), "--no-screening", *options)


def at_most_by_chance(count, tries, rate=0.05):
    """A method whose rate is right passes this 999 times in 1000."""
    return count <= stats.binom.ppf(0.999, tries, rate)


@pytest.mark.parametrize(
    ("listeners", "step", "method"),
    [
        (9, 1e-6, "exact"),
        (50, 1e-6, "exact"),
        (11, 10, stats.PermutationMethod()),
        (51, 1e-6, "approx"),
        (90, 10, "approx"),
    ],
)
def test_wilcoxon_and_holm_agree_with_scipy_and_pingouin(poise, listeners, step, method):
    """With steps of 10 there are ties and zeros, for which SciPy is exact only by trying every pattern of signs."""
    scores = step * np.round(np.random.default_rng(listeners).normal([45, 50, 52, 60], 9, (2, listeners, 4)) / step)
    result = analyse(poise, scores)
    for trial, own in zip([*result["trials"], result["overall"]], [*scores, scores.mean(axis=0)], strict=True):
        pairs = list(itertools.combinations(own.T, 2))
        expected = [stats.wilcoxon(a, b, method=method) for a, b in pairs]
        found = pandas.DataFrame(trial["wilcoxon"])
        assert list(found.a + found.b) == ["ab", "ac", "ad", "bc", "bd", "cd"]
        assert list(found.p) == pytest.approx([each.pvalue for each in expected], rel=1e-9)
        assert list(found.statistic) == [each.statistic for each in expected]
        assert list(found.p_holm) == pytest.approx(
            pingouin.multicomp([each.pvalue for each in expected], method="holm")[1]
        )
        assert list(found.rank_biserial) == pytest.approx([pingouin.wilcoxon(a, b).RBC.item() for a, b in pairs])
        assert list(found.mean_difference) == pytest.approx([np.mean(a - b) for a, b in pairs])


def test_a_unanimous_panel_is_significant(poise):
    """Only 2 of the 2^14 patterns of signs are so extreme, and 11 conditions make 55 pairs."""
    scores = np.tile([100.0, 52, *range(45, 0, -5)], (1, 14, 1))
    first = analyse(poise, scores)["overall"]["wilcoxon"][0]
    assert (first["p"], first["p_holm"], first["rank_biserial"], first["interval"]) == (
        2**-13,
        55 * 2**-13,
        1,
        [48, 48],
    )
    assert "with 11 listeners, no difference can be significant. That needs at least 12" in (
        poise.run("listen", "analyse", tidy_table(scores[:, :11])).stdout
    )
    assert analyse(poise, scores[:, :12])["overall"]["wilcoxon"][0]["p_holm"] < 0.05


def test_means_that_are_equal_on_paper_are_ties(poise):
    scores = np.zeros((3, 8, 2))
    scores[:, :, 0], scores[:, :, 1] = [[0.1], [0.2], [0.3]], [[0.3], [0.2], [0.1]]
    assert analyse(poise, scores)["overall"]["wilcoxon"][0]["p"] == 1


def test_the_anova_agrees_with_pingouin(poise):
    scores = np.random.default_rng(4).normal([40, 44, 45, 50], [2, 4, 8, 12], (2, 12, 4))
    anova = analyse(poise, scores)["overall"]["anova"]
    expected = pingouin.rm_anova(
        pandas.read_csv("scores.csv"), "score", ["condition", "trial"], "listener", effsize="np2"
    )
    for effect, (_, row) in zip(("condition", "item", "interaction"), expected.iterrows(), strict=True):
        assert anova[effect].pop("df") == [row.ddof1, row.ddof2]
        figures = {"f": row.F, "epsilon": row.eps, "p": row["p-GG-corr"], "p_uncorrected": row["p-unc"]}
        assert anova[effect] == pytest.approx(figures | {"partial_eta_squared": row.np2}, rel=1e-9)


def test_the_anova_agrees_with_r_where_both_factors_have_three_levels_or_more(poise):
    """pingouin warns that its epsilon is not exact there. These are from R 4.2.2: anova.mlm with test="Spherical"."""
    listener, cell = np.ogrid[:7, :12]
    scores = (37 * listener**2 + 11 * listener * cell**2 + 5 * cell) % 23 + 3.0 * (cell % 4)
    anova = analyse(poise, scores.reshape(7, 3, 4).transpose(1, 0, 2))["overall"]["anova"]
    for effect, f, p, corrected, epsilon in [
        ("condition", 9.95288591556, 4.31483101435e-4, 2.73558951932e-3, 0.6726),
        ("item", 0.670210645217, 0.529749075416, 0.528736076373, 0.992),
        ("interaction", 1.384315509011, 0.247458952299, 0.276253828851, 0.5558),
    ]:
        assert [anova[effect][key] for key in ("f", "p_uncorrected", "p")] == pytest.approx([f, p, corrected], rel=1e-9)
        assert anova[effect]["epsilon"] == pytest.approx(epsilon, abs=5e-5)


def test_listeners_with_subsets_get_an_anova_of_their_means(poise):
    scores = np.random.default_rng(5).normal([40, 44, 50], 6, (4, 12, 3))
    for listener in range(12):
        scores[listener % 4, listener] = np.nan
    result = analyse(poise, scores)
    anova, expected = (
        result["overall"]["anova"],
        pingouin.rm_anova(pandas.DataFrame(np.nanmean(scores, axis=0)), correction=True),
    )
    assert (anova["listeners"], anova["item"], anova["interaction"]) == (12, None, None)
    assert anova["condition"]["p"] == pytest.approx(expected["p-GG-corr"].item())
    assert "ANOVA on the means of 12 listeners" in result["method_text"]


def test_the_bootstrap_agrees_with_scipy(poise):
    """A percentile of 5000 resamples has a standard error of about 0.04 of the mean's, so this allows four of those."""
    scores = 100 - np.random.default_rng(6).exponential([5, 15], (1, 30, 2))
    overall = analyse(poise, scores)["overall"]
    level = 1 - 2 * stats.norm.sf(np.sqrt(30 / 29) * stats.t.isf(0.025, 29))
    a, b = scores[0].T
    for found, sample in (
        (overall["conditions"][0]["bootstrap_interval"], a),
        (overall["wilcoxon"][0]["interval"], a - b),
    ):
        expected = stats.bootstrap(
            [sample], np.mean, confidence_level=level, method="percentile", n_resamples=200_000, random_state=1
        )
        assert found == pytest.approx(expected.confidence_interval, abs=0.16 * stats.sem(sample))


@pytest.mark.parametrize("listeners", [10, 20, 60])
def test_with_no_effect_trials_raise_few_false_alarms_and_intervals_hold_the_truth(poise, listeners):
    """Listeners differ in how high they rate, and conditions in their spread. Scores are in steps of 5."""
    random = np.random.default_rng(listeners)
    scores = 5 * np.round(
        random.normal(random.normal(50, 7, (1, listeners, 1)), [4, 6, 8, 8], (600, listeners, 4)) / 5
    ).clip(0, 20)
    trials = analyse(poise, scores)["trials"]
    assert at_most_by_chance(sum(any(pair["p_holm"] < 0.05 for pair in trial["wilcoxon"]) for trial in trials), 600)
    intervals = np.array([trial["wilcoxon"][2]["interval"] for trial in trials])
    assert at_most_by_chance(np.sum((intervals[:, 0] > 0) | (intervals[:, 1] < 0)), 600)


def overall_results(poise, effect, studies):
    """With screening, and with errors that are far from spherical."""
    random = np.random.default_rng(7)
    for _ in range(studies):
        tastes = random.normal([50, 50, 50 + effect, 50], [1, 1, 6, 10], (1, 16, 4))
        scores = np.round(random.normal(tastes, 5, (3, 16, 4))).clip(0, 100)
        yield poise.json("listen", "analyse", tidy_table(scores, ["a", "b", "c", "d"]))["overall"]


def test_the_overall_tests_hold_their_false_alarm_rate_and_find_a_planted_effect(poise):
    results = list(overall_results(poise, 0, 400))
    assert at_most_by_chance(sum(any(pair["p_holm"] < 0.05 for pair in each["wilcoxon"]) for each in results), 400)
    for effect in ("condition", "item", "interaction"):
        assert at_most_by_chance(sum(each["anova"][effect]["p"] < 0.05 for each in results), 400)
    for each in overall_results(poise, 15, 20):  # This is over eight standard errors.
        pair = each["wilcoxon"][1]
        assert (pair["a"], pair["b"]) == ("a", "c") and pair["p_holm"] < 0.05 and each["anova"]["condition"]["p"] < 0.05


def pair_table(hits, outcome):
    """`hits` is by trial, listener and repeat. Every other page shows the pair the other way round."""
    rows = [["listener", "trial", "a", "b", outcome]]
    for (trial, listener, repeat), hit in np.ndenumerate(hits):
        rows.append(
            [listener, trial, *("xy" if repeat % 2 == 0 else "yx"), hit if outcome == "correct" else "yx"[int(hit)]]
        )
    return table(rows, "pairs.csv")


@pytest.mark.parametrize(("outcome", "sides"), [("correct", "greater"), ("choice", "two-sided")])
@pytest.mark.parametrize("hits", [0, 5, 13, 16])
def test_one_listeners_pairs_agree_with_scipy(poise, outcome, sides, hits):
    pair = poise.json("listen", "analyse", pair_table(np.arange(16).reshape(1, 1, 16) < hits, outcome))["overall"][
        "pairs"
    ][0]
    assert (pair["a"], pair["hits"], pair["misses"], pair["share"]) == ("x", hits, 16 - hits, hits / 16)
    assert pair["p"] == pytest.approx(stats.binomtest(hits, 16, alternative=sides).pvalue)
    assert pair["interval"] == pytest.approx(stats.binomtest(hits, 16).proportion_ci(), abs=1e-9)


def test_pairs_hold_their_false_alarm_rate(poise):
    """Each listener has a strong preference, but as many for one side as for the other. Pooled, that looks real."""
    random = np.random.default_rng(8)
    choices = random.random((600, 12, 8)) < random.choice([0.1, 0.9], (600, 12, 1))
    assert not at_most_by_chance(sum(stats.binomtest(int(each.sum()), 96).pvalue < 0.05 for each in choices), 600)
    for answers, outcome in ((choices, "choice"), (random.random((600, 12, 8)) < 0.5, "correct")):
        trials = poise.json("listen", "analyse", pair_table(answers, outcome))["trials"]
        assert at_most_by_chance(sum(trial["pairs"][0]["p"] < 0.05 for trial in trials), 600)


def difference_grades(grades):
    heading = ["session_test_id", "name", "trial_id", "rating_reference", "rating_non_reference"]
    rows = [[*heading, "rating_reference_score", "rating_non_reference_score", "rating_time", "choice_comment"]]
    for (t, n, c), grade in np.ndenumerate(grades.round(1)):
        rows.append(["t", f"u{n}", f"song{t}", "reference", "xy"[c], min(5, 5 - grade), min(5, 5 + grade), 900, ""])
    return table(rows, "bs1116.csv")


def test_bs_1116_screens_by_a_t_test_unless_that_would_make_an_effect_of_chance(poise):
    random = np.random.default_rng(9)
    grades = random.normal([-0.9, -0.7], 0.4, (6, 12, 2))
    grades[:, 3] = [0.5, -0.5]
    result = poise.json("listen", "analyse", difference_grades(grades))
    unable = (
        stats.ttest_1samp(grades.round(1).transpose(1, 0, 2).reshape(12, -1), 0, 1, alternative="less").pvalue >= 0.05
    )
    assert [each["listener"] for each in result["excluded"]] == ["L4 u3"] and list(np.flatnonzero(unable)) == [3]
    means = np.delete(grades.round(1), 3, axis=1).mean(axis=0)
    assert [each["mean_difference"] for each in result["overall"]["against_reference"]] == pytest.approx(
        means.mean(axis=0)
    )
    assert [each["p_holm"] for each in result["overall"]["against_reference"]] == [2 * 2 / 2**11] * 2

    result = poise.json("listen", "analyse", difference_grades(random.normal(0, 0.5, (6, 300, 2))))
    assert result["excluded"] == [] and "most listeners cannot tell it" in result["warnings"][0]


def test_the_overall_result_is_first_and_fits_a_screen(poise):
    scores = np.random.default_rng(10).normal(np.linspace(15, 85, 12), 4, (30, 20, 12))
    lines = poise.run("listen", "analyse", tidy_table(scores), "--report", "a.html").stdout.splitlines()
    assert lines[0] == "All trials (20 listeners)" and lines[2].startswith("1. l ") and lines[2].endswith("2-12")
    assert len(lines) <= 40 and "20 listeners rated 12 conditions in 30 trials" in "".join(lines)
    assert html.parse("a.html").xpath("//section/@id")[:2] == ["overall", "method"]


def test_the_plot_stands_alone_and_draws_the_figures(poise):
    scores = np.random.default_rng(11).normal(np.linspace(80, 20, len(AWKWARD_NAMES)), 4, (2, 9, len(AWKWARD_NAMES)))
    conditions = analyse(poise, scores, "--plot", "a.svg", names=AWKWARD_NAMES)["overall"]["conditions"]
    plot, svg = etree.parse("a.svg"), {"namespaces": {"s": "http://www.w3.org/2000/svg"}}
    labels = plot.xpath("//s:text[@text-anchor='end']/text()", **svg)
    assert [name.startswith(label.rstrip("…")) for name, label in zip(AWKWARD_NAMES, labels, strict=True)] == [
        True
    ] * len(labels)
    zero, hundred = (float(plot.xpath(f"//s:text[.='{tick}']/@x", **svg)[0]) for tick in (0, 100))
    drawn = np.array(plot.xpath("//s:circle[@fill='#000']/@cx", **svg)[:-1], float)  # The last is in the key.
    assert 100 * (drawn - zero) / (hundred - zero) == pytest.approx([each["mean"] for each in conditions], abs=0.05)
    assert "var(" not in Path("a.svg").read_text()
    assert "end its name in .svg" in poise.failure("listen", "analyse", "scores.csv", "--plot", "a.png")


def test_long_names_stay_distinct_in_the_plot(poise):
    names = ["A system with a rather long descriptive name", "吉他" * 15, *(f"{'long_' * 30}{n}" for n in (1, 2))]
    analyse(poise, np.tile([80.0, 60, 40, 20], (1, 2, 1)), "--plot", "a.svg", names=names)
    lines = etree.parse("a.svg").xpath("//*[@text-anchor='end']/text()")
    assert [lines[0] + lines[1], lines[2] + lines[3], lines[5][-6:], lines[7][-6:]] == [*names[:2], "long_1", "long_2"]
