"""Which interval "auto" picks, that it stays in range, and what it costs."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bootlab as bl
from bootlab import plans
from bootlab.statistics import auc, correlation, mean_difference, quantile, sd, slope

X = np.random.default_rng(1).exponential(size=10_001) + 0.1
PAIRS = np.c_[X[:40], X[:40] + X[40:80]]
SPENDING = np.r_[X[:4], np.zeros(46)]

CHOICES = [
    (X[:20], lambda x: np.mean(x > 1), None, "wilson"),
    (X[:20] > 1, np.mean, plans.Parametric("bernoulli"), "wilson"),
    (SPENDING, np.mean, None, "rare"),
    (SPENDING, lambda x: np.sqrt(x).mean(), None, "rare"),
    (X[:200], quantile(0.9), None, "order"),
    (X[:200], lambda x: np.sort(x)[len(x) // 3], None, "order"),
    (X[:20], np.max, None, "endpoint"),
    (X[:20], np.max, plans.Parametric("uniform"), "basic"),
    (X[:200], np.min, plans.MOutOfN(14, rate=1), "basic"),
    (X[:200], np.median, plans.Block(), "symmetric"),
    (X[:20], np.mean, plans.Cluster(np.arange(20) // 2), "symmetric"),
    (PAIRS, slope, plans.Wild(), "symmetric"),
    (X, np.mean, None, "bca"),
    (PAIRS, correlation, None, "adjusted"),
    (X[:20], lambda x: x.std() / x.mean(), None, "adjusted"),
    (X[:20], np.mean, None, "studentized"),
    (X[:200], sd, None, "studentized"),
    (X[:50], lambda x: x.var(), plans.Smoothed(0.1), "studentized"),
    (X[:200], np.mean, plans.Parametric("exponential"), "studentized"),
    (PAIRS, slope, None, "symmetric"),
    ((X[:8], X[8:200]), lambda x, y: x.mean() - y.mean(), None, "symmetric"),
    (X[:20], lambda x: x.mean(), plans.Parametric(), "adjusted"),
    (X[:20], np.median, None, "expanded"),
    (X, lambda x: x.mean(), None, "expanded"),
    (X[:20], np.mean, plans.Bayesian(), "percentile"),
]


@pytest.mark.parametrize(("data", "statistic", "plan", "method"), CHOICES)
def test_auto_follows_its_rule(data, statistic, plan, method):
    r = bl.bootstrap(data, statistic, plan=plan, B=499, rng=1)
    ci = r.ci("auto", 0.8)
    assert ci.method == method and ci.reason in repr(ci)
    assert (method, ci.reason.split("; ")[0]) in bl.auto_rule()
    named = [r.ci(method, 0.8)]
    if method in ("studentized", "symmetric"):
        named.append(r.ci(method, 0.8, se="influence"))
    assert ci in named


def test_the_printed_rule_is_the_one_that_is_followed():
    runs = (bl.bootstrap(data, f, plan=plan, B=99, rng=1) for data, f, plan, _ in CHOICES)
    reasons = {r.ci("auto", 0.5).reason.split("; ")[0] for r in runs}
    assert reasons == {when for _, when in bl.auto_rule()}
    assert "quantile other than the median" in repr(bl.auto_rule())


@pytest.mark.parametrize(("data", "statistic", "plan", "method"), CHOICES[:6] + CHOICES[9:16:2])
def test_a_p_value_inverts_the_automatic_interval(data, statistic, plan, method):
    r = bl.bootstrap(data, statistic, plan=plan, B=999, rng=1)
    assert r.pvalue(r.ci("auto", 0.8).high, "auto") == pytest.approx(0.2, abs=0.005)


def test_each_number_of_a_vector_gets_its_own_interval():
    def summary(x):
        return pd.Series({"median": np.median(x), "high": np.quantile(x, 0.8)})

    ci = bl.bootstrap(X[:30], summary, B=999, rng=1).ci("auto")
    alone = [bl.bootstrap(X[:30], f, B=999, rng=1).ci("auto") for f in (np.median, quantile(0.8))]
    assert np.transpose(ci) == pytest.approx(np.array(alone))
    assert ci.method == "auto" and "for high (order-statistic)" in ci.reason


WON = np.isin(np.arange(600), [305, 400, 500])
TRIAL = pd.DataFrame({"arm": np.repeat(["a", "b"], 300), "won": WON})


def lift(t):
    won, in_b = t["won"].to_numpy(), t["arm"].to_numpy() == "b"
    return won[in_b].mean() - won[~in_b].mean()


@pytest.mark.parametrize(
    ("data", "statistic", "plan"),
    [
        ((WON[300:], WON[:300]), lambda b, a: b.mean() - a.mean(), None),
        ((WON[:300] * 7, WON[300:] * 7), lambda a, b: np.mean(b > 2) - np.mean(a > 2), None),
        (TRIAL, lift, None),
        (TRIAL, lift, plans.Stratified("arm")),
    ],
)
def test_three_events_against_none_admit_no_difference_however_it_is_written(data, statistic, plan):
    usual = bl.bootstrap((WON[300:], WON[:300]), mean_difference, B=99, rng=1).ci("auto")
    assert usual.low < 0 < usual.high  # Fisher's p is 0.25
    assert bl.bootstrap(data, statistic, plan=plan, B=99, rng=1).ci("auto") == pytest.approx(usual)


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.integers(2, 12), st.integers(2, 12), st.data())
def test_the_counts_in_a_table_are_found(m, n, data):
    a, b = data.draw(st.integers(1, m - 1)), data.draw(st.integers(0, n))
    first, second = np.arange(m) < a, np.arange(n) < b
    table = np.c_[np.repeat([1, 0], [m, n]), np.r_[first, second]]

    def gap(t):
        return t[t[:, 0] == 1, 1].mean() - t[t[:, 0] == 0, 1].mean()

    ci = bl.bootstrap(table, gap, plan=plans.Stratified(0), B=30, rng=1).ci("auto")
    direct = bl.bootstrap((first, second), mean_difference, B=30, rng=1).ci("auto")
    assert ci == pytest.approx(direct)


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@pytest.mark.parametrize(
    "share",
    [lambda t: t["won"].mean(), lambda t: (t["arm"] == "b").mean(), lambda t: (t["x"] > 99).mean()],
)
def test_no_events_do_not_prove_a_rate_of_zero(share):
    ci = bl.bootstrap(TRIAL[:20].assign(x=X[:20]), share, B=20, rng=1).ci("auto")
    assert ci == pytest.approx(tuple(stats.binomtest(0, 20).proportion_ci(method="wilson")))


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_auto_follows_a_change_of_units(unit):
    plain, scaled = (bl.bootstrap(X[:20] * u, lambda x: x.mean(), B=399, rng=1) for u in (1, unit))
    assert np.divide(scaled.ci("auto"), unit) == pytest.approx(plain.ci("auto"))


def test_paired_shares_are_not_taken_for_independent_ones():
    before = X[:60] > 1
    after = before ^ (X[60:120] > 2)
    r = bl.bootstrap((after, before), mean_difference, paired=True, B=999, rng=1)
    apart = bl.bootstrap((after, before), mean_difference, B=99, rng=1)
    assert np.ptp(r.ci("auto")) < np.ptp(apart.ci("auto"))


def test_the_share_of_a_subgroup_counts_only_its_rows():
    ci = bl.bootstrap(TRIAL, lambda t: t["won"][t["arm"] == "b"].mean(), B=20, rng=1).ci("auto")
    assert ci == pytest.approx(tuple(stats.binomtest(3, 300).proportion_ci(method="wilson")))


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@pytest.mark.parametrize("statistic", [auc, lambda y, s: (s[y == 1, None] > s[y == 0]).mean()])
def test_a_perfect_score_is_not_taken_for_a_certain_one(statistic):
    data = np.repeat([0, 1], [30, 10]), np.arange(40.0)
    ci = bl.bootstrap(data, statistic, paired=True, B=99, rng=1).ci("auto")
    assert ci == pytest.approx(tuple(stats.binomtest(10, 10).proportion_ci(method="wilson")))


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
def test_infinite_replicates_leave_an_end_open():
    data = np.arange(30) < 10, np.arange(30) < 2
    ci = bl.bootstrap(data, lambda a, b: a.mean() / b.mean(), B=999, rng=1).ci("auto")
    assert 1 < ci.low < 2 and ci.high == np.inf and "cannot bound" in ci.reason


def test_an_open_end_is_explained_and_flagged():
    r = bl.bootstrap(X[:300], quantile(0.99), B=999, rng=1)  # 0.99^300 = 4.9%
    ci = r.ci("auto")
    assert ci.high == np.inf and "cannot bound the truth from above" in ci.reason
    assert [(f.code, f.remedy) for f in r.diagnose()] == [("extreme", 'Try ci("auto").')]
    assert np.isfinite(r.ci("auto", 0.8)).all()


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@pytest.mark.parametrize(
    ("draw", "statistic", "plan", "floor", "ceiling"),
    [
        (
            lambda rng: rng.normal(size=(8, 1)) + rng.normal(size=(8, 2)) / 2,
            correlation,
            plans.Wild(),
            -1,
            1,
        ),
        (lambda rng: rng.normal(size=(12, 2)), lambda z: correlation(z) ** 2, plans.Block(), 0, 1),
        (lambda rng: rng.lognormal(size=8), sd, None, 0, np.inf),
        (lambda rng: rng.lognormal(size=8), lambda x: x.var(), None, 0, np.inf),
        (lambda rng: rng.random(12) < 0.8, np.mean, plans.Cluster(np.arange(12) // 3), 0, 1),
        (lambda rng: rng.choice([1, 4, 5, 5], 8), np.mean, None, 1, 5),
    ],
)
def test_auto_never_leaves_the_range_of_the_statistic(draw, statistic, plan, floor, ceiling):
    moved = 0
    for seed in range(15):
        data = draw(np.random.default_rng(seed))
        ci = bl.bootstrap(data, statistic, plan=plan, B=199, rng=seed).ci("auto")
        assert floor <= ci.low <= ci.high <= ceiling
        moved += "range" in ci.reason
    assert moved  # or the case shows nothing


@pytest.mark.parametrize("statistic", [mean_difference, lambda x, y: x.mean() - y.mean()])
def test_zero_is_no_limit_for_a_statistic_that_can_change_sign(statistic):
    r = bl.bootstrap(([5.1, 6, 7.5], [3, 4.2, 5]), statistic, B=1999, rng=1)
    assert r.ci("auto").low < 0 < r.replicates.min()


def test_auto_lets_a_minimum_reach_down_to_zero():
    x = np.r_[0.001, np.linspace(0.1, 2, 49)]
    assert bl.bootstrap(x, np.min, rng=1).ci("auto") == (0, 0.001)


def test_the_law_schools_correlation_is_plainly_positive():
    lsat = [576, 635, 558, 578, 666, 580, 555, 661, 651, 605, 653, 575, 545, 572, 594]
    gpa = [339, 330, 281, 303, 344, 307, 300, 343, 336, 313, 312, 274, 276, 288, 296]
    low, high = bl.bootstrap((lsat, gpa), correlation, paired=True, rng=1).ci("auto")
    assert 0.1 < low < 0.35 and 0.94 < high < 0.98  # a little wider than BCa's 0.35 to 0.94


@pytest.mark.parametrize(
    ("data", "function", "plan"),
    [
        (PAIRS > 1, lambda t: 2 * (t[:, 0] * t[:, 1]).sum() / t.sum(), None),
        (X[:50], np.std, None),
        (X[:50], np.std, plans.Parametric()),
        (X[:200], np.std, plans.Block()),
        (PAIRS, slope, plans.Wild()),
    ],
)
def test_auto_calls_an_unknown_function_less_often_than_the_bootstrap_does(data, function, plan):
    calls = []
    r = bl.bootstrap(data, lambda x: calls.append(1) or function(x), plan=plan, B=999, rng=1)
    calls.clear()
    r.ci("auto")
    assert len(calls) < 999
    calls.clear()
    r.ci("auto", 0.9)
    assert not calls
