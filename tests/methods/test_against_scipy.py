"""The checks of SciPy's own permutation tests that need one sample, three, or shuffled pairs."""

import numpy as np
import pytest
from scipy import stats

import bootlab as bl

X, Y, Z = np.random.default_rng(1).normal([[0], [0.5], [1]], size=(3, 6))
every_side = pytest.mark.parametrize("alternative", ["less", "greater", "two-sided"])


def test_kruskal_and_wallis():
    def H(*groups, axis=0):
        return stats.kruskal(*groups, axis=axis).statistic

    groups = X[:3], Y[:3], Z[:2]
    expected = stats.permutation_test(groups, H, alternative="greater").pvalue
    assert bl.permutation_test(groups, H, alternative="greater").pvalue == pytest.approx(expected)


@every_side
def test_wilcoxon_of_one_sample_and_of_pairs(alternative):
    def W(d):
        return stats.rankdata(abs(d))[d > 0].sum()

    expected = pytest.approx(stats.wilcoxon(X, Y, alternative=alternative).pvalue)
    assert bl.permutation_test((X - Y,), W, alternative=alternative).pvalue == expected
    pairs = bl.permutation_test((X, Y), lambda x, y: W(x - y), paired=True, alternative=alternative)
    assert pairs.pvalue == expected


@every_side
def test_the_binomial_test(alternative):
    signs = np.repeat([1, -1], [7, 3])
    found = bl.permutation_test(signs, lambda x: np.sum(x > 0), alternative=alternative)
    assert found.pvalue == pytest.approx(stats.binomtest(7, 10, alternative=alternative).pvalue)


def test_kendalls_tau():
    x, y = X[:5], (X + Y)[:5]
    found = bl.independence_test((x, y), lambda x, y: stats.kendalltau(x, y).statistic)
    assert found.pvalue == pytest.approx(stats.kendalltau(x, y, method="exact").pvalue)


@every_side
def test_fishers_exact_test(alternative):
    x, y = np.array([[1, 1, 1, 0, 0, 0], [1, 1, 0, 0, 0, 0]], dtype=bool)
    found = bl.independence_test((x, y), lambda x, y: np.sum(x & y), alternative=alternative)
    expected = stats.fisher_exact(stats.contingency.crosstab(x, y).count, alternative=alternative)
    assert found.pvalue == pytest.approx(expected.pvalue)


def test_pages_trend_test():
    ranks = stats.rankdata(np.c_[X, Y, Z][:4], axis=1)
    found = bl.permutation_test(
        tuple(ranks.T),
        lambda x, y, z: np.sum(x + 2 * y + 3 * z),
        paired=True,
        alternative="greater",
    )
    assert found.pvalue == pytest.approx(stats.page_trend_test(ranks, method="exact").pvalue)


@pytest.mark.parametrize(
    ("alternative", "count"), [("less", 699), ("greater", 37), ("two-sided", 74)]
)
def test_spearmans_rho_as_in_r(alternative, count):
    ranks = [4, 2, 3, 6, 5, 1], [6, 1, 3, 5, 4, 2]
    found = bl.independence_test(ranks, bl.statistics.correlation, alternative=alternative)
    assert (found.estimate, found.pvalue) == pytest.approx((27 / 35, count / 720))


def test_correlations_that_differ_only_by_rounding_tie():
    found = bl.independence_test(([1, 2, 4, 3], [2, 4, 6, 8]), lambda *z: stats.pearsonr(*z)[0])
    assert found.pvalue == pytest.approx(1 / 3)


def test_sampled_pairings_agree_with_all_of_them():
    every, some = (
        bl.independence_test((X, Y), bl.statistics.slope, alternative="less", B=B, rng=1)
        for B in (720, 700)
    )
    assert every.exact and some.pvalue == pytest.approx(every.pvalue, abs=4 * some.mc_error)
