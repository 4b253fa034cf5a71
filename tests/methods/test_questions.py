"""What a bootstrap result can be asked, beyond its intervals."""

import pickle
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bootlab as bl
from bootlab import plans
from tests.data import table

FREIGHT = bl.datasets.freight()
MEAN = bl.bootstrap(FREIGHT, np.mean, B=1999, rng=1)
METHODS = ["percentile", "basic", "normal", "expanded", "bc", "bca", "studentized", "auto"]


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.sampled_from(METHODS),
    st.sampled_from(["less", "greater", "two-sided"]),
    st.floats(0.5, 0.95),
)
def test_the_p_value_at_an_intervals_end_is_one_less_its_level(method, alternative, level):
    for end in filter(np.isfinite, MEAN.ci(method, level, alternative=alternative)):
        # Tied replicates make a step in the p-value, of 1 / 2000 a side for each.
        assert MEAN.pvalue(end, method, alternative) == pytest.approx(1 - level, abs=0.004)


def test_p_values_with_closed_forms():
    z = (MEAN.estimate - 150) / MEAN.se
    assert MEAN.pvalue(150, "normal") == pytest.approx(2 * stats.norm.sf(z), rel=1e-5)
    coins = bl.exact_bootstrap([0, 0, 0, 1, 1], np.sum)
    for k in range(6):
        assert coins.pvalue(k, alternative="greater") == pytest.approx(stats.binom.cdf(k, 5, 0.4))
        assert coins.pvalue(k, alternative="less") == pytest.approx(stats.binom.sf(k - 1, 5, 0.4))


def test_b_sets_the_smallest_p_value():
    assert [MEAN.pvalue(0, alternative=a) for a in ("two-sided", "greater", "less")] == [
        1e-3,
        5e-4,
        1,
    ]


def test_replicates_that_never_vary_give_no_p_value():
    with pytest.warns(bl.BootstrapWarning):
        r = bl.bootstrap([3, 3, 3], np.mean, rng=1)
        assert np.isnan(r.pvalue(0)) and r.pvalue(3) == 1


def test_each_number_has_its_own_null():
    r = bl.bootstrap(FREIGHT, lambda x: [x.mean(), -x.mean()], B=1999, rng=1)
    assert r.pvalue([250, -300]) == pytest.approx([MEAN.pvalue(250), MEAN.pvalue(300)])
    for null in ([1, 2, 3], "0", np.nan):
        with pytest.raises(ValueError, match="null must be"):
            r.pvalue(null)


def test_the_band_for_the_cars_line():
    def line(x, y, speeds=range(4, 26)):
        return y.mean() + bl.statistics.slope(x, y) * (speeds - x.mean())

    r = bl.bootstrap(tuple(table("cars").to_numpy().T), line, paired=True, rng=1)
    band = pickle.loads(pickle.dumps(r.band()))
    expected, at = np.array([(-12.2, 36.3, 68.0), (8.5, 46.5, 93.5)]), [0, 11, 21]
    assert (abs(np.array(band)[:, at] - expected) < 4 * band.mc_error[0][at] + 0.05).all()
    assert band.mc_error[0].max() < 0.2 and "95% simultaneous" in repr(band)


def test_a_band_for_independent_means_is_sidaks_and_passes_over_constants():
    rows = np.c_[np.random.default_rng(1).normal(size=(400, 5)), np.ones(400)]
    for plan in (plans.Empirical(), plans.Subsample(100)):
        r = bl.bootstrap(rows, lambda z: z.mean(axis=0), plan=plan, B=1999, rng=1)
        band = r.band(0.9)
        reach = stats.norm.isf((1 - 0.9 ** (1 / 5)) / 2) * r.se
        assert (abs(band.high - r.estimate - reach) <= 4 * band.mc_error[1]).all()


def test_a_band_warns_of_a_small_b():
    with pytest.warns(bl.BootstrapWarning, match="too small"):
        bl.bootstrap(FREIGHT, np.mean, B=50, rng=1).band()


def test_ideal_influence_on_the_city_ratio():
    found = bl.exact_bootstrap(
        table("city")[["x", "u"]].to_numpy(), bl.statistics.ratio
    ).influence()
    J = [-1.21169, -0.67523, -0.40085, -0.35425, 0.0532, 0.14958, 0.14762, 0.2761, 1.14561, 0.8699]
    s = [0.24703, 0.25434, 0.24374, 0.2855, 0.23149, 0.22268, 0.21817, 0.21019, 0.15286, 0.16461]
    assert found.values == pytest.approx(J, abs=1e-5)
    assert found.se_without == pytest.approx(s, abs=1e-5)
    assert (found.se, found.se_of_se) == pytest.approx((0.221498, 0.114174), abs=1e-6)


def test_a_small_b_does_not_inflate_the_error_of_the_standard_error():
    runs = [bl.bootstrap(FREIGHT, np.mean, B=200, rng=seed).influence() for seed in range(200)]
    squares = [found.se_of_se**2 for found in runs]
    assert np.mean(squares) == pytest.approx(8.3949**2, abs=4 * stats.sem(squares))
    spread = np.mean(np.var([found.values for found in runs], axis=0)) ** 0.5
    assert np.mean([found.mc_error for found in runs]) == pytest.approx(spread, rel=0.1)
    assert "too small" in repr(bl.bootstrap(np.arange(200), np.mean, B=400, rng=1).influence())


X, Y = bl.datasets.mouse()
BOTH, ARM = np.r_[X, Y], np.repeat([0, 1], [7, 9])


@pytest.mark.parametrize(
    ("data", "statistic", "plan", "expected"),
    [
        (FREIGHT, np.mean, plans.Balanced(), FREIGHT - FREIGHT.mean()),
        ((X, Y), bl.statistics.mean_difference, None, np.r_[X - X.mean(), Y.mean() - Y]),
        (BOTH, np.sum, plans.Stratified(ARM), np.r_[7 * (X - X.mean()), 9 * (Y - Y.mean())]),
        (X.repeat(2), np.mean, plans.Cluster(np.arange(14) // 2), X - X.mean()),
    ],
)
def test_the_influence_on_a_mean_is_the_deviation_from_it(data, statistic, plan, expected):
    found = bl.bootstrap(data, statistic, plan=plan, rng=1).influence()
    assert found.values == pytest.approx(expected, abs=5 * found.mc_error)
    assert found.mc_error < expected.std() / 10


def test_influence_follows_a_quantiles_own_resamples():
    x = np.random.default_rng(1).normal(size=80)
    found = bl.bootstrap(x, np.median, rng=1).influence()
    assert np.array_equal(found.values[abs(x) > 0.5] > 0, x[abs(x) > 0.5] > 0)


def test_influence_names_the_callers_rows_in_print_and_plot():
    with pytest.warns(bl.BootstrapWarning, match="Dropped"):
        r = bl.bootstrap([np.nan, 1, 2, 4, 30], np.mean, nan_policy="omit", rng=1)
    found = pickle.loads(pickle.dumps(r.influence()))
    assert repr(found).splitlines()[2].split()[:2] == ["row", "4"]
    assert {text.get_text() for text in found.plot().texts} == {"row 1", "row 4"}
    two = bl.bootstrap(FREIGHT, lambda x: [x.mean(), x.std()], B=999, rng=1).influence()
    assert two.values.shape == (12, 2) and len(two.plot()) == 2 and "[1]: row" in repr(two)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"plan": plans.Block(2)}, "independent rows"),
        ({"plan": plans.Counts()}, "equal rows"),
        ({"B": 4}, "B"),
    ],
)
def test_influence_that_cannot_be_told_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        bl.bootstrap([1, 1, 2, 5, 7, 8], np.mean, rng=1, **options).influence()


def test_a_frame_has_a_row_for_each_number(monkeypatch):
    r = bl.bootstrap(FREIGHT, lambda x: pd.Series({"a": x.mean(), "b": x.std()}), B=299, rng=1)
    low, high = r.ci("basic", 0.9)
    expected = [r.estimate[1], r.se[1], r.bias[1], low[1], high[1], "basic", 0.9]
    assert list(r.to_frame("basic", 0.9).loc["b"]) == expected
    assert list(MEAN.to_frame().index) == ["mean"]
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="needs pandas"):
        MEAN.to_frame()
