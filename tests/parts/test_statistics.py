import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bootlab as bl
from bootlab.statistics import auc, f_ratio, ratio, survival_median, welch_t
from tests.data import table
from tests.montecarlo import about_se

seeded = settings(derandomize=True, deadline=None, max_examples=60)
flagged = st.lists(st.tuples(st.integers(0, 1), st.integers(0, 5)), min_size=1, max_size=12)


@seeded
@given(flagged)
def test_auc_is_the_mean_over_all_pairs(rows):
    wins = [(a > b) + (a == b) / 2 for i, a in rows for j, b in rows if i > j]
    expected = pytest.approx(np.mean(wins) if wins else np.nan, nan_ok=True)
    assert auc(rows) == expected and auc(*zip(*rows, strict=True)) == expected


def test_auc_of_the_urine_data_and_its_ideal_standard_error():
    urine = table("urine")
    plan = bl.plans.Stratified(urine.r)
    data = (urine.r.to_numpy(), urine.calc.to_numpy())
    r = bl.bootstrap(data, auc, paired=True, plan=plan, B=1999, rng=1)
    assert r.estimate == pytest.approx(0.7937328) and about_se(r, 0.05672308)
    assert auc(urine.r == 1, urine.calc) == pytest.approx(r.estimate)


def test_ratio_is_of_totals():
    city = table("city")
    assert ratio(city.x, city.u) == ratio(city[["x", "u"]]) == pytest.approx(973 / 640)
    assert ratio([1, 1], [0, 0]) == np.inf and np.isnan(ratio([0], [0]))
    assert ratio(np.uint8([200, 200]), np.uint8([1, 3, 2])) == 100


@seeded
@given(flagged)
def test_survival_median_agrees_with_scipys_curve(rows):
    event, time = np.array(rows).T
    curve = stats.ecdf(stats.CensoredData.right_censored(time, event == 0)).sf
    reached = curve.quantiles[curve.probabilities <= 0.5 + 1e-12]
    assert survival_median(time, event) == min(reached, default=np.inf)


def test_survival_medians_of_the_leukaemia_data():
    medians = [survival_median(g.time, g.cens) for _, g in table("aml").groupby("group")]
    assert medians == [31, 23]


def test_times_and_events_are_never_resampled_apart():
    with pytest.raises(ValueError, match="paired=True"):
        bl.bootstrap(([1, 2, 3], [1, 1, 0]), survival_median)


def test_t_and_f_agree_with_scipy_by_column_and_far_from_zero():
    rng = np.random.default_rng(1)
    x, y, z = (rng.integers(50, size=(n, 3)) for n in (5, 9, 4))
    t, F = stats.ttest_ind(x, y, equal_var=False).statistic, stats.f_oneway(x, y, z).statistic
    for shift in (0, 1e12):
        assert welch_t(x + shift, y + shift) == pytest.approx(t, rel=1e-12)
        assert f_ratio(x + shift, y + shift, z + shift) == pytest.approx(F, rel=1e-12)
    assert welch_t(x.T, y.T, axis=-1) == pytest.approx(t)
    named = welch_t(*(pd.DataFrame(part, columns=list("abc")) for part in (x, y)))
    assert named["b"] == pytest.approx(t[1])


def test_constant_groups_give_no_rounding_noise():
    assert np.isnan([welch_t([0.1] * 3, [0.1] * 7), f_ratio([0.1] * 3, [0.1] * 7)]).all()
    assert welch_t([0.3] * 3, [0.1] * 7) == f_ratio([0.3] * 3, [0.1] * 7) == np.inf
    assert np.isnan(welch_t([1], [2, 3]))


@pytest.mark.parametrize(
    ("statistic", "arguments", "words"),
    [
        (auc, ([0.2, 0.7], [0, 1]), "labels, which come first"),
        (auc, (["yes", "no"], [0, 1]), "needs numbers"),
        (auc, ([0, 1, 1], [0, 1]), "lengths differ"),
        (survival_median, ([3, 4], [1, 2]), "status == 2"),
        (ratio, ([1, 2, 3],), "needs pairs"),
        (f_ratio, ([1, 2, 3],), "two or more groups"),
        (welch_t, (table("cd4"), table("cd4").iloc[:, ::-1]), "same order"),
    ],
)
def test_bad_input_is_refused(statistic, arguments, words):
    with pytest.raises(ValueError, match=words):
        statistic(*arguments)
