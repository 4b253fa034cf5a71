"""The explorers use formulas, so check them against the bootstrap and against known rates."""

import numpy as np
import pytest
from scipy import stats

import bootlab as bl
from tests.explore.readings import percentages


def about(p, trials):
    return pytest.approx(p, abs=4 * np.sqrt(p * (1 - p) / trials) + 0.005)


def test_resampling_visits_misses_as_the_design_effect_says():
    explorer = bl.explore.visits_or_users()
    for visits in 1, 5, 20:
        # With geometric numbers of visits, a visit's user has 2 * (mean - 1) others on average.
        inflation = np.sqrt(1 + 0.25 * 2 * (visits - 1))
        by_visits, by_users = percentages(explorer(visits=visits).reading)
        assert by_visits == about(2 * stats.norm.sf(1.96 / inflation), 1000)
        assert by_users == about(0.05, 1000)


def test_the_bootstrap_by_users_raises_as_few_false_alarms_as_its_formula():
    rng, alarms = np.random.default_rng(1), []
    for _ in range(200):
        visits = rng.geometric(0.1, (2, 200))
        arms = np.stack([rng.binomial(visits, rng.beta(0.3, 2.7, (2, 200))), visits], axis=2)
        r = bl.bootstrap(tuple(arms), bl.statistics.difference(bl.statistics.ratio), B=99, rng=rng)
        alarms.append(abs(r.estimate) > 1.96 * r.se)
    assert np.mean(alarms) == about(0.05, 200)


@pytest.mark.parametrize("looks", [1, 2, 5, 10])
def test_peeking_agrees_with_a_normal_random_walk(looks):
    k, explorer = np.arange(1, looks + 1), bl.explore.peeking()
    walk = stats.multivariate_normal(cov=np.minimum.outer(k, k), seed=1, abseps=1e-3)
    inside = walk.cdf(1.96 * np.sqrt(k), lower_limit=-1.96 * np.sqrt(k))
    assert percentages(explorer(looks=looks).reading) == [about(1 - inside, 4000)]
    allowed = explorer(looks=looks, limit="allows for the looks")
    assert percentages(allowed.reading) == [about(0.05, 2000)]  # the limit is simulated too
