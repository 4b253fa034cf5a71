import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bootlab as bl
from bootlab import plans
from tests.benchmarks.cases import FAILURES, ORDINARY, autoregression, findings


def codes(data, statistic=np.mean, **options):
    return [f.code for f in bl.bootstrap(data, statistic, B=999, rng=1, **options).diagnose()]


# `make accuracy` measures these rates. Here a smaller run must not be significantly off its goal.
@pytest.mark.parametrize("name", FAILURES)
def test_known_failures_are_flagged_in_four_samples_of_five(name):
    code, *case = FAILURES[name]
    assert findings(*case, samples=40)[code] >= stats.binom.ppf(0.001, 40, 0.8)


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_cases_are_flagged_in_one_sample_of_twenty_at_most(name):
    draw, statistic, options = ORDINARY[name]
    assert findings(draw, 100, statistic, options, 60)["any"] <= stats.binom.ppf(0.999, 60, 0.05)


def test_the_right_plan_answers_the_finding():
    x = np.random.default_rng(1).random(100)
    assert codes(x, np.max) == codes(x, np.max, plan=plans.Step()) == ["extreme"]
    assert "extreme" not in codes(x, np.max, plan=plans.Parametric("uniform"))
    assert "extreme" not in codes(x, np.max, plan=plans.MOutOfN(10, rate=1))
    rounded = (10 * x).round()
    assert codes(rounded, np.median) == ["discrete"]
    assert codes(rounded, np.median, plan=plans.Smoothed(0.5)) == []
    labels = np.arange(100) // 2
    assert codes(x + labels % 7) == ["dependence"]
    assert codes(x + labels % 7, plan=plans.Cluster(labels)) == []
    assert codes(x + labels // 25, plan=plans.Stratified(labels // 25)) == []
    assert codes(x, plan=plans.Cluster(labels // 10)) == ["small-sample"]


def test_sorted_rows_are_not_taken_for_dependent_ones():
    def sorted_by_x(rng, n):
        x = np.sort(rng.normal(size=n))
        return np.c_[x, x + rng.normal(size=n)]

    flagged = findings(sorted_by_x, 200, bl.statistics.correlation, {"B": 99}, 100)["dependence"]
    assert flagged <= stats.binom.ppf(0.999, 100, 0.05)
    rng = np.random.default_rng(1)
    assert codes(np.sort(rng.normal(size=200))) == []
    table = pd.DataFrame({"day": range(200), "level": autoregression(rng, 200), "site": "a"})
    assert codes(table, lambda t: t.level.mean()) == ["dependence"]


def test_each_number_of_a_vector_is_checked_and_named():
    x = np.random.default_rng(1).random(100)
    r = bl.bootstrap(x, lambda x: pd.Series({"mean": x.mean(), "top": x.max()}), B=499, rng=1)
    (finding,) = r.diagnose()
    assert "top" in finding.message and "MOutOfN" in finding.remedy and finding.chapter == 8


def test_the_level_decides_whether_B_is_enough():
    r = bl.bootstrap(np.random.default_rng(1).random(100), np.mean, B=999, rng=1)
    assert r.diagnose() == [] and [f.code for f in r.diagnose(0.99)] == ["few-resamples"]


def test_columns_that_the_statistic_ignores_do_not_confuse_the_checks():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        x = rng.normal(size=31)
        table = pd.DataFrame({"x": x, "wild": rng.standard_cauchy(31).cumsum(), "arm": x > 0.5})
        alone = bl.bootstrap(x, np.median, B=20, rng=1)
        r = bl.bootstrap(table.astype(float), lambda t: t.x.median(), B=20, rng=1)
        assert r.diagnose() == alone.diagnose() and not r._evidence.traits[0].smooth


def test_advice_for_pairs_resampled_apart_and_for_long_blocks():
    x = np.random.default_rng(1).normal(size=60)
    r = bl.bootstrap((x, x + x[::-1] / 4), lambda x, y: np.corrcoef(x, y)[0, 1], B=499, rng=1)
    assert any("paired=True" in finding.remedy for finding in r.diagnose())
    assert codes(x, plan=plans.Block(20)) == ["small-sample"]


def test_a_tiny_stratum_is_a_small_sample_only_if_it_matters():
    labels = np.repeat([1, 0], [4, 76])
    scores = np.random.default_rng(0).normal(size=80) + 1.5 * labels
    plan = plans.Stratified(labels)
    assert "small-sample" in codes((labels, scores), bl.statistics.auc, paired=True, plan=plan)
    assert codes(scores, plan=plan) == []
