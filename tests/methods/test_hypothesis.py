from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bootlab as bl
from bootlab.statistics import mean_difference
from tests.montecarlo import about_share

MICE = bl.datasets.mouse()
TESTS = [bl.permutation_test, bl.bootstrap_test]


def test_the_mice():
    exact = bl.permutation_test(MICE, mean_difference, alternative="greater", B=11_440)
    assert exact.exact and exact.pvalue == 1613 / 11440 and exact.mc_error == 0
    sampled = bl.permutation_test(MICE, mean_difference, alternative="greater", rng=1)
    assert not sampled.exact and about_share(sampled.pvalue, 0.140997, 9999)
    pooled = bl.bootstrap_test(MICE, mean_difference, alternative="greater", B=99_999, rng=1)
    assert about_share(pooled.pvalue, 0.1265, 99_999, rounding=3e-4)


@pytest.mark.parametrize(
    ("data", "statistic", "options", "p"),
    [
        (([5, 5, 5], [5, 5, 5]), mean_difference, {}, 1),
        (([0.1] * 3, [0.1] * 4), mean_difference, {}, 1),
        ((range(1, 21), range(101, 121)), mean_difference, {"alternative": "less", "B": 99}, 0.01),
        (([9, 10], [0, 1, 2, 3]), mean_difference, {}, 2 / 15),
        (
            (np.uint8([1, 2, 3]), np.uint8([4, 5, 6])),
            lambda x, y: x.max() - y.max(),
            {"alternative": "less"},
            0.05,
        ),
    ],
)
def test_inputs_that_have_broken_other_libraries(data, statistic, options, p):
    assert bl.permutation_test(data, statistic, rng=1, **options).pvalue == pytest.approx(p)


small = st.lists(st.integers(0, 6), min_size=2, max_size=4)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(small, small, st.sampled_from(["less", "greater", "two-sided"]), st.sampled_from([0, 1e6]))
def test_ties_survive_rounding(x, y, alternative, shift):
    def whole(x, y):  # has the mean difference's order, in exact arithmetic
        return sum(x) * len(y) - sum(y) * len(x)

    expected = stats.permutation_test((x, y), whole, alternative=alternative).pvalue
    tenths = tuple(np.array(sample) / 10 + shift for sample in (x, y))
    found = bl.permutation_test(tenths, mean_difference, alternative=alternative).pvalue
    assert found == pytest.approx(expected)


def test_pairs_swap_within_themselves():
    x, y = MICE.treatment, MICE.control[:7]
    expected = stats.permutation_test((x, y), mean_difference, permutation_type="samples").pvalue
    assert bl.permutation_test((x, y), mean_difference, paired=True).pvalue == pytest.approx(
        expected
    )
    options = {"paired": True, "alternative": "greater", "B": 120, "rng": 1}
    assert about_share(
        bl.permutation_test((x, y), mean_difference, **options).pvalue, expected / 2, 120
    )


@pytest.mark.parametrize("null", ["pooled", "shifted"])
def test_a_small_bootstrap_test_is_enumerated(null):
    x, y = [2, 10], [0, 3, 6]
    sources = [x + y] * 5 if null == "pooled" else [[-4, 4]] * 2 + [[-3, 0, 3]] * 3
    expected = np.mean([3 * sum(z[:2]) - 2 * sum(z[2:]) >= 18 for z in product(*sources)])
    test = bl.bootstrap_test((x, y), mean_difference, null=null, alternative="greater")
    assert test.exact and test.pvalue == pytest.approx(expected)


def test_shifting_keeps_each_samples_own_spread():
    values = bl.bootstrap_test(MICE, mean_difference, null="shifted", rng=1).replicates
    se = np.sqrt(sum(x.var() / len(x) for x in MICE))
    assert abs(values.mean()) < 4 * se / 100
    assert values.std() == pytest.approx(se, rel=4 / np.sqrt(2 * 9999))


def test_huge_and_infinite_t_values_are_extreme_and_blur_no_ties():
    def t(x, y):
        return (x.mean() - y.mean()) / np.sqrt(x.var() + y.var())

    with pytest.warns(bl.BootstrapWarning, match="undefined"):
        whole = bl.bootstrap_test(([7, 9], [1, 3, 4]), t, alternative="greater")
    assert np.isinf(whole.replicates).any()
    assert whole.pvalue == np.mean(whole.replicates >= whole.estimate - 1e-9)
    with pytest.warns(bl.BootstrapWarning, match="undefined"):
        tenths = bl.bootstrap_test(([0.7, 0.9], [0.1, 0.3, 0.4]), t, alternative="greater")
    assert tenths.pvalue == pytest.approx(whole.pvalue, abs=5 / 5**5)  # five resamples are 0 / 0


@pytest.mark.parametrize("test", TESTS)
def test_data_frames_and_workers_give_the_same_replicates(test):
    tables = tuple(pd.DataFrame({"days": x, "note": "text"}) for x in MICE)
    found = test(tables, lambda a, b: a.days.mean() - b.days.mean(), B=70, rng=1, workers=2)
    assert found.replicates == pytest.approx(test(MICE, mean_difference, B=70, rng=1).replicates)


@pytest.mark.parametrize("test", TESTS)
@pytest.mark.parametrize(
    ("data", "statistic", "words"),
    [
        (([1, 2, np.nan], [2, 3, 4]), mean_difference, "Missing values.*sample 1"),
        ((np.ones((3, 2)), np.ones(3)), mean_difference, "same columns"),
    ],
)
def test_bad_input_is_refused(test, data, statistic, words):
    with pytest.raises(ValueError, match=words):
        test(data, statistic)


def test_a_statistic_that_the_null_does_not_neutralise_is_refused():
    with pytest.raises(ValueError, match="only the means equal"):
        bl.bootstrap_test(MICE, bl.statistics.difference(np.median), null="shifted")
    assert bl.bootstrap_test(MICE, lambda x, y: x.mean() / y.mean(), null="shifted", B=9).pvalue > 0
    with pytest.raises(ValueError, match="not for a correlation"):
        bl.permutation_test(([1, 2, 4], [1, 3, 4]), bl.statistics.correlation, paired=True)
