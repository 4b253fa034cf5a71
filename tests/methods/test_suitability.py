import warnings

import numpy as np
import pytest

import bootlab as bl
from tests.methods import zoo


def each(statistics):
    cases = [pytest.param(f, make, id=name) for name, f, make in zoo.cases(statistics)]
    return pytest.mark.parametrize(("statistic", "make"), cases)


@each(zoo.ASSOCIATIONS)
def test_an_association_is_refused(statistic, make):
    with pytest.raises(ValueError, match="Use independence_test"):
        bl.permutation_test(make(np.random.default_rng(1), 25), statistic, paired=True, B=9)


@each(zoo.DIFFERENCES)
def test_a_difference_is_tested(statistic, make):
    data = make(np.random.default_rng(1), 25)
    test = bl.permutation_test(data, statistic, paired=True, B=9, rng=1)
    assert test.estimate == pytest.approx(statistic(*data))


@pytest.mark.parametrize("test", [bl.permutation_test, bl.bootstrap_test])
def test_without_pairing_an_association_is_refused_and_a_paired_statistic_doubted(test):
    data = zoo.measurements(np.random.default_rng(1), 12)
    for statistic in (zoo.r, bl.statistics.correlation, bl.statistics.slope):
        with pytest.raises(ValueError, match="Use independence_test"):
            test(data, statistic)
    with pytest.warns(bl.BootstrapWarning, match="paired=True"):
        test(data, zoo.t, B=9)
    with warnings.catch_warnings(action="error"):
        test(tuple(x + 1e9 for x in data), lambda x, y: np.mean(x - y), B=9)


def test_statistics_that_use_outside_columns():
    rng = np.random.default_rng(1)
    x, y, weights = rng.lognormal(size=(3, 40))
    labels = np.arange(40) % 2
    with pytest.raises(ValueError, match="Use independence_test"):
        bl.permutation_test((x, y), lambda x, y: np.cov(x, y, aweights=weights)[0, 1], paired=True)

    def better(a, b):
        return bl.statistics.auc(labels, a) - bl.statistics.auc(labels, b)

    assert bl.permutation_test((x, y), better, paired=True, B=9).estimate == better(x, y)
