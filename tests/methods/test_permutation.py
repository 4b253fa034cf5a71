import pickle
from functools import partial
from itertools import permutations, product

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bootlab as bl
from bootlab.statistics import correlation, f_ratio, mean_difference, welch_t
from tests.data import table
from tests.montecarlo import about_share

PLANTS = tuple(group.weight.to_numpy() for _, group in table("plant_growth").groupby("group"))
CARS = tuple(table("mtcars46").query(f"cyl == {k}").drop(columns="cyl") for k in (6, 4))
sides = st.sampled_from(["less", "greater", "two-sided"])
seeded = settings(derandomize=True, deadline=None, max_examples=25)


def test_three_groups_of_plants():
    few = bl.permutation_test(tuple(x[:4] for x in PLANTS), f_ratio, alternative="greater", B=34650)
    assert few.exact and few.estimate == pytest.approx(5.144854) and few.pvalue == 1362 / 34650
    every = bl.permutation_test(PLANTS, f_ratio, alternative="greater", B=49_999, rng=1)
    assert about_share(every.pvalue, 0.01695, 49_999, rounding=1e-4)
    assert "Caution" not in repr(every)
    assert 'alternative="greater"' in repr(bl.permutation_test(PLANTS, f_ratio, B=999, rng=1))


@seeded
@given(st.lists(st.integers(-4, 4), min_size=2, max_size=7), sides)
def test_signs_are_flipped_as_scipy_flips_them(x, alternative):
    options = {"alternative": alternative}
    expected = stats.permutation_test((x,), np.sum, permutation_type="samples", **options).pvalue
    for data in (np.array(x) / 10, (x,), pd.Series(x, index=np.arange(len(x))[::-1])):
        assert bl.permutation_test(data, np.mean, **options).pvalue == pytest.approx(expected)


def test_unsigned_integers_can_be_flipped():
    assert bl.permutation_test(np.uint8([1, 2, 3]), np.sum, alternative="greater").pvalue == 1 / 8


def test_three_paired_samples_exchange_within_rows():
    rows = np.random.default_rng(1).normal(size=(4, 3)) + np.arange(3) / 2

    def trend(x, y, z):
        return np.sum(z - x) + y.sum() / 10

    null = np.array([trend(*np.transpose(z)) for z in product(*map(permutations, rows))])
    expected = np.mean(null >= trend(*rows.T) - 1e-12)
    options = {"paired": True, "alternative": "greater", "rng": 1}
    assert bl.permutation_test(tuple(rows.T), trend, **options).pvalue == pytest.approx(expected)
    sampled = bl.permutation_test(tuple(rows.T), trend, B=1200, **options)
    assert not sampled.exact and about_share(sampled.pvalue, expected, 1200)


def test_association_in_the_cd4_and_handedness_data():
    cd4 = tuple(table("cd4").to_numpy()[:8].T)
    test = bl.independence_test(cd4, correlation, alternative="greater", B=40320)
    assert test.estimate == pytest.approx(0.818763) and test.pvalue == 276 / 40320
    hands = tuple(table("claridge").to_numpy().T)
    test = bl.independence_test(hands, correlation, alternative="greater", B=99_999, rng=1)
    assert about_share(test.pvalue, 0.0017, 99_999, rounding=5e-5)


def test_pandas_does_not_match_shuffled_rows_up_again():
    x, y = (pd.Series(z, index=list("edcba")) for z in ([1, 2, 4, 3, 9.0], [2, 4, 6, 8, 7.0]))
    found = bl.independence_test((x, y), lambda x, y: x.corr(y))
    assert found.pvalue == bl.independence_test((x.array, y.array), correlation).pvalue < 1
    found = bl.permutation_test((x, y), lambda x, y: (x - y).mean(), paired=True)
    assert found.pvalue == bl.permutation_test((x - y).to_numpy(), np.mean).pvalue < 1


def test_an_index_that_the_statistic_reads_stays_with_its_rows():
    def of_a(s):
        return s[s.index == "a"].sum()

    x, y = (pd.Series(z, index=list("aab")) for z in ([1, 2, 40], [4, 8, 80]))
    found = bl.permutation_test((x, y), lambda x, y: of_a(x) - of_a(y))
    masked = bl.permutation_test(([1, 2, 0], [4, 8, 0]), lambda x, y: x.sum() - y.sum())
    assert list(found.replicates) == list(masked.replicates)
    assert bl.permutation_test(x, of_a, alternative="greater").pvalue == 1 / 4


@pytest.mark.parametrize("form", [pl.Series, pd.Series, list])
def test_the_container_changes_no_replicate(form):
    x, y, z = [3, 1, 4, 1, 5], [9, 2, 6, 5, 3], [5, 8, 9, 7]
    for test, data, statistic in [
        (bl.permutation_test, (x, y, z), f_ratio),
        (bl.permutation_test, (x,), lambda x: x.sum()),
        (bl.independence_test, (x, y), lambda x, y: (x * y).sum()),
        (partial(bl.permutation_test, paired=True), (x, y), lambda x, y: (x - y).max()),
        (partial(bl.bootstrap_test, null="shifted"), (x, z), welch_t),
    ]:
        found, expected = (
            test(tuple(map(kind, data)), statistic, B=20, rng=1).replicates
            for kind in (form, np.float64)
        )
        assert found == pytest.approx(expected)


def test_labels_can_be_shuffled_against_numbers():
    arm, y = list("aaabbb"), [1, 2, 4, 3, 7, 9]
    found = bl.independence_test((arm, y), lambda g, y: y[g == "a"].mean() - y[g == "b"].mean())
    assert found.pvalue == pytest.approx(
        bl.permutation_test((y[:3], y[3:]), mean_difference).pvalue
    )


def test_max_t_gives_the_counts_of_rs_multtest():
    data = tuple(cars[["mpg", "disp", "wt", "hp", "drat", "qsec"]].to_numpy() for cars in CARS)
    test = bl.permutation_test(data, welch_t, B=31824)
    assert test.estimate[[0, 5]] == pytest.approx([-4.71906, -1.41361], abs=1e-5)
    assert (abs(test.replicates) >= abs(test.estimate) - 1e-9).sum(axis=0)[5] == 5751
    # R's last count is that 5751. Ours is raised to the outcome's own doubled tail.
    assert test.adjusted[:5] * 31824 == pytest.approx([37, 62, 158, 158, 1941])
    assert test.adjusted[5] == test.pvalue[5] > 5751 / 31824


@seeded
@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=5, max_size=6), sides)
def test_each_outcome_has_its_own_p_value_and_adjusting_never_lowers_it(rows, alternative):
    x, y = np.split(np.array(rows) / 10, [2])
    test = bl.permutation_test((x, y), lambda x, y: x.mean(0) - y.mean(0), alternative=alternative)
    for j in range(3):
        alone = bl.permutation_test((x[:, j], y[:, j]), mean_difference, alternative=alternative)
        assert test.pvalue[j] == alone.pvalue == alone.adjusted <= test.adjusted[j] <= 1


@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_copies_of_one_outcome_cost_nothing(alternative):
    copies = tuple(np.c_[x, x, x] for x in bl.datasets.mouse())
    test = bl.permutation_test(copies, welch_t, alternative=alternative, B=199, rng=1)
    assert np.array_equal(test.adjusted, test.pvalue)


def test_several_outcomes_print_plot_and_pickle_under_their_names():
    test = pickle.loads(pickle.dumps(bl.permutation_test(CARS, welch_t, B=99, rng=1)))
    assert "qsec" in repr(test) and "Adjusted" in test._repr_html_() and "Caution" not in repr(test)
    assert [label.get_text() for label in test.plot().get_yticklabels()] == list(CARS[0])
    unscaled = bl.permutation_test(CARS, lambda x, y: x.mean() - y.mean(), B=99, rng=1)
    assert "differ in scale" in repr(unscaled)


def test_scipys_own_p_value_is_no_outcome():
    assert ".statistic" in repr(bl.permutation_test(bl.datasets.mouse(), stats.ttest_ind, B=9))


def test_the_strongest_of_many_outcomes_are_printed():
    x, y = np.random.default_rng(1).normal(size=(2, 10, 50))
    x[:, 41] += 5
    test = bl.permutation_test((x, y), welch_t, B=199, rng=1)
    assert repr(test).splitlines()[2].split()[0] == "[41]"


def test_a_bootstrap_test_of_three_means():
    x, y, z = [0, 2], [1, 7], [3, 8]
    sources = [np.subtract(g, np.mean(g)) for g in (x, x, y, y, z, z)]

    def between(*groups):
        return np.var([np.mean(g) for g in groups])

    null = np.array([between(v[:2], v[2:4], v[4:]) for v in product(*sources)])
    test = bl.bootstrap_test((x, y, z), between, null="shifted", alternative="greater")
    assert test.exact and test.pvalue == np.mean(null >= between(x, y, z)) > 0


@pytest.mark.parametrize(
    ("test", "data", "statistic", "words"),
    [
        (bl.bootstrap_test, [1, 2, 3], np.mean, "two samples"),
        (bl.independence_test, table("cd4"), correlation, "as a tuple"),
        (bl.independence_test, ([1, 2], [1, 2, 3]), correlation, "one row for each pair"),
        (bl.independence_test, ([1, 2, 5], [1, 2, 3]), mean_difference, "use permutation_test"),
        (bl.permutation_test, table("cd4"), correlation, "independence_test"),
        (bl.permutation_test, table("cd4"), lambda d: d.corr(), "independence_test"),
        (bl.permutation_test, [1, 2, 5], np.std, "centred on zero"),
    ],
)
def test_the_wrong_test_is_refused(test, data, statistic, words):
    with pytest.raises(ValueError, match=words):
        test(data, statistic)
