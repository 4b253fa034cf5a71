"""Hartigan's plan, against enumeration and against the level that his theorem promises."""

from itertools import combinations

import numpy as np
import pytest
from scipy import stats

import bootlab as bl
from tests.montecarlo import about_se, about_share

PLAN = bl.plans.RandomSubsample()


def test_every_subset_but_the_empty_one_is_equally_likely():
    sums = bl.bootstrap([1, 2, 4], np.sum, plan=PLAN, B=7000, rng=1).replicates
    values, counts = np.unique(sums, return_counts=True)
    assert list(values) == [1, 2, 3, 4, 5, 6, 7]
    assert stats.chisquare(counts).pvalue > 1e-4


def test_the_standard_error_is_that_of_all_the_subsets():
    x = bl.datasets.freight()
    means = [np.mean(rows) for k in range(1, 13) for rows in combinations(x, k)]
    assert about_se(bl.bootstrap(x, np.mean, plan=PLAN, rng=1), np.std(means))


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@pytest.mark.parametrize("population", [stats.norm(), stats.cauchy()], ids=["normal", "cauchy"])
def test_the_interval_for_a_symmetric_centre_keeps_its_level_with_six_values(population):
    # The ordinary percentile interval covers about 70% of normal samples here.
    study = bl.studies.coverage(
        population, np.mean, 0, n=6, level=0.8, plan=PLAN, samples=1000, B=39, rng=1
    )
    # The number of the 63 subset means below the centre is uniform, and 39 of them are drawn.
    below = stats.binom(39, np.arange(64) / 63)
    exact = np.mean(below.cdf(35) - below.cdf(3))
    assert exact == pytest.approx(0.8, abs=1 / 63)
    assert about_share(study.coverage["percentile"], exact, 1000)
