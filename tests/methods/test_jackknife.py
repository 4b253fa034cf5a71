import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bootlab as bl
from bootlab.statistics import correlation, mean_difference

FREIGHT = bl.datasets.freight()


def test_the_freight_mean():
    j = bl.jackknife(FREIGHT, np.mean)
    assert j.se == pytest.approx(31.101699, abs=5e-7) and j.bias == 0
    assert j.ci(level=0.9) == pytest.approx((232.484, 344.194), abs=5e-4)
    assert j.ci(alternative="less") == pytest.approx((-np.inf, 344.194), abs=5e-4)


def test_the_thesis_time_ratio():
    j = bl.jackknife(bl.datasets.thesis_times(), lambda t: np.sum(t < 4) / np.sum(t > 6))
    found = (j.estimate, j.replicates.mean(), j.bias, j.se, j.corrected, *j.ci())
    expected = (7.7, 7.707130, 0.848426, 2.831305, 6.851574, 1.245307, 12.457841)
    assert found == pytest.approx(expected, abs=5e-7)
    assert (j.replicates.min(), j.replicates.max()) == pytest.approx((7.6, 8.556), abs=5e-4)


def test_the_median_is_computed_with_a_warning():
    with pytest.warns(bl.BootstrapWarning, match="fails for a median"):
        assert bl.jackknife(bl.datasets.mouse().treatment, np.median).se == pytest.approx(36.269400)


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.lists(st.integers(-99, 99), min_size=5, max_size=9, unique=True), st.integers(1, 3))
def test_any_d_gives_s_over_root_n_and_unbiases_the_variance(x, d):
    assert bl.jackknife(x, np.mean, d=d).se == pytest.approx(stats.sem(x))
    assert bl.jackknife(x, lambda x: x.var(), d=d).corrected == pytest.approx(np.var(x, ddof=1))


def test_two_samples_give_welchs_interval():
    mice = bl.datasets.mouse()
    j = bl.jackknife(mice, mean_difference)
    assert (j.estimate, j.se) == pytest.approx((30.635, 28.936), abs=5e-4)
    assert j.ci() == pytest.approx(stats.ttest_ind(*mice, equal_var=False).confidence_interval())


def test_rows_pairs_and_vectors():
    rows = bl.datasets.impact()
    expected = [np.corrcoef(np.delete(rows, i, axis=0).T)[0, 1] for i in range(10)]
    assert bl.jackknife(tuple(rows.T), correlation, paired=True).replicates == pytest.approx(
        expected
    )
    j = bl.jackknife(pd.DataFrame(rows), lambda table: table.mean())
    assert j.se == pytest.approx(stats.sem(rows)) and j.ci().low.shape == (2,)


def test_too_many_subsets_are_refused_or_sampled():
    x = bl.datasets.geyser()
    with pytest.raises(ValueError, match=r"about 10\^21.*B=9999"):
        bl.jackknife(x, np.mean, d=20)
    j = bl.jackknife(x, np.mean, d=20, B=4000, rng=1)
    assert j.se == pytest.approx(stats.sem(x), rel=4 / np.sqrt(2 * 4000)) and j.seed == 1


def test_it_refuses_what_it_cannot_do():
    with pytest.raises(ValueError, match="leaves none"):
        bl.jackknife([1, 2, 3], np.mean, d=3)
    with pytest.raises(ValueError, match="undefined for 1 of"):
        bl.jackknife([[0, 1], [0, 2], [1, 4]], correlation)
    with pytest.raises(ValueError, match="labels or predictors from outside"):
        bl.jackknife([1, 2, 3], lambda x: x @ [1, 1, 2])
    with pytest.warns(bl.BootstrapWarning, match="constant"):
        j = bl.jackknife([0.1] * 6, np.mean)
    assert j.se == 0 and j.ci().low == j.ci().high
