"""The tolerances reject right answers very rarely, and are no wider than that needs.

A rate of one in a million cannot be simulated quickly, so these use exact distributions.
"""

import numpy as np
import pytest
from scipy import stats

from bootlab.exercises import _targets as targets

RARELY = 1e-5


def outside(law, low, high):
    """The chance of falling outside [low, high], for a discrete or a continuous law."""
    return law.cdf(low - 1e-9) + law.sf(high + 1e-9)


@pytest.mark.parametrize("B", [200, 1000, 9999])
@pytest.mark.parametrize("p", [1e-5, 0.001, 0.025, 0.14, 0.5, 0.95, 0.9999])
def test_share_by_either_rule(p, B):
    target, count = targets.share_of(p, B), stats.binom(B, p)
    assert outside(count, target.low * B, target.high * B) < RARELY
    assert outside(count, target.low * (B + 1) - 1, target.high * (B + 1) - 1) < RARELY
    assert (target.high - target.low) * B < 10.1 * count.std() + 7


@pytest.mark.parametrize("B", [200, 2000])
@pytest.mark.parametrize("shape", [0.2, 1, 50])
def test_mean_of_skewed_values(shape, B):
    target = targets.mean_of(np.random.default_rng(0).gamma(shape, size=20_000), B)
    mean = stats.gamma(shape * B, scale=1 / B)
    assert outside(mean, target.low, target.high) < RARELY
    assert target.high - target.low < 12.5 * mean.std()


@pytest.mark.parametrize("ddof", [0, 1])
@pytest.mark.parametrize("B", [200, 2000])
def test_sd_of_normal_values(B, ddof):
    target = targets.sd_of(np.random.default_rng(0).normal(7, 3, size=20_000), B)
    sd = stats.chi(B - 1, scale=3 / np.sqrt(B - ddof))
    assert outside(sd, target.low, target.high) < RARELY
    assert target.high - target.low < 13 * sd.std()


@pytest.mark.parametrize("p", [0.02, 0.3, 0.5])
def test_sd_of_a_statistic_with_two_values(p):
    B = 500
    target = targets.sd_of(1.0 * (np.random.default_rng(0).random(20_000) < p), B)
    k = np.arange(B + 1)
    rejected = [sd not in target for sd in np.sqrt(k / B * (1 - k / B))]
    assert stats.binom.pmf(k, B, p) @ rejected < RARELY


@pytest.mark.parametrize("B", [999, 9999])
@pytest.mark.parametrize("p", [0.025, 0.5, 0.975])
def test_quantile_as_an_order_statistic(p, B):
    target = targets.quantile_of(np.random.default_rng(0).random(40_000), p, B)
    for k in (int(p * B), int(p * B) + 1):
        order_statistic = stats.beta(k, B + 1 - k)
        assert outside(order_statistic, target.low, target.high) < RARELY
    assert target.high - target.low < 13 * order_statistic.std()


@pytest.mark.parametrize("rule", ["linear", "weibull", "lower", "higher", "inverted_cdf"])
def test_any_rule_accepts_the_usual_rules_and_no_other_level(rule):
    values = np.random.default_rng(0).exponential(size=1000)
    target = targets.any_rule(values, [0.025, 0.975])
    assert np.quantile(values, [0.025, 0.975], method=rule) in target
    assert np.sort(values)[[24, 974]] in target
    assert np.quantile(values, [0.03, 0.97], method=rule) not in target


def test_a_decreasing_function_keeps_the_ends_in_order():
    target = targets.between(1, 2) * -3 + 10
    assert (target.low, target.high) == (4, 7)


def test_an_interval_is_judged_by_what_it_holds_as_well_as_by_its_ends():
    target = targets.interval_of(np.random.default_rng(0).random(40_000), 0.95, 1000)
    assert np.array([0.05, 0.95]) not in target
    assert np.array([0.05, 0.975]) in target and np.array([0.025, 0.95]) in target
    # The share between two order statistics of uniform values is Beta.
    assert outside(stats.beta(950, 51), target.share.low, target.share.high) < RARELY
