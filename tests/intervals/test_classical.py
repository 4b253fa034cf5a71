"""The intervals that "auto" takes where resampling cannot see the answer."""

import numpy as np
import pytest
from scipy import stats

import bootlab as bl
from bootlab._intervals import classical
from bootlab._intervals.classical import Count

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")


def hits(k, n):
    return np.arange(n) < k


@pytest.mark.parametrize(("k", "n"), [(0, 20), (3, 50), (25, 40), (20, 20)])
@pytest.mark.parametrize("level", [0.8, 0.95])
def test_wilson_matches_scipy(k, n, level):
    ci = bl.bootstrap(hits(k, n), np.mean, B=20, rng=1).ci("wilson", level)
    assert ci == pytest.approx(tuple(stats.binomtest(k, n).proportion_ci(level, "wilson")))
    assert ci.mc_error == (0, 0)


def test_a_share_is_covered_at_least_nine_times_in_ten_whatever_its_value():
    for n in (10, 50, 300):
        low, high = np.array(
            [[classical.wilson(Count(k, n), p) for k in range(n + 1)] for p in (0.025, 0.975)]
        )
        shares = np.linspace(0.0002, 0.5, 2500)[:, None]
        chances = stats.binom.pmf(np.arange(n + 1), n, shares)
        covers = (chances * ((low <= shares) & (shares <= high))).sum(axis=1)
        assert covers.min() > 0.9 and covers.mean() == pytest.approx(0.95, abs=0.02)


def test_a_difference_of_shares_matches_newcombe_s_example():
    r = bl.bootstrap((hits(56, 70), hits(48, 80)), bl.statistics.mean_difference, B=20, rng=1)
    a, b = (stats.binomtest(*c).proportion_ci(method="wilson") for c in ((56, 70), (48, 80)))
    low = 0.2 - np.hypot(0.8 - a.low, b.high - 0.6)
    high = 0.2 + np.hypot(a.high - 0.8, 0.6 - b.low)
    assert r.ci("wilson") == pytest.approx((low, high))


@pytest.mark.parametrize("q", [0.1, 0.5, 0.8])
def test_order_statistics_lie_within_one_rank_of_scipy_s(q):
    x = np.random.default_rng(1).permutation(100)
    exact = stats.quantile_test(x, p=q).confidence_interval()
    low, high = bl.bootstrap(x, bl.statistics.quantile(q), B=20, rng=1).ci("order")
    assert 0 <= low - exact.low <= 1 and 0 <= exact.high - high <= 1
    tied = stats.quantile_test(x // 2, p=q).confidence_interval()
    assert bl.bootstrap(x // 2, bl.statistics.quantile(q), B=20, rng=1).ci("order") == tuple(tied)


def test_the_endpoint_interval_stretches_the_gap_to_the_third_largest_value():
    x = np.random.default_rng(1).random(50)
    third, _, largest = np.sort(x)[-3:]
    ci = bl.bootstrap(x, np.max, rng=1).ci("endpoint", alternative="less")
    assert ci.high == pytest.approx(largest + (20**0.5 - 1) * (largest - third))
    # For uniform data, that bound holds exactly 95% of the time.
    third, _, largest = np.sort(np.random.default_rng(1).random((20_000, 50)))[:, -3:].T
    covers = np.mean(largest + (20**0.5 - 1) * (largest - third) > 1)
    assert covers == pytest.approx(0.95, abs=4 * (0.95 * 0.05 / 20_000) ** 0.5)


def test_the_rare_event_interval_is_an_f_ratio_and_follows_the_sign():
    x = np.r_[3.0, 8, 1, np.zeros(97)]
    ends = 0.12 * stats.f.ppf([0.025, 0.975], 6, 6)
    assert bl.bootstrap(x, np.mean, B=99, rng=1).ci("rare") == pytest.approx(ends)
    assert bl.bootstrap(-x, np.mean, B=99, rng=1).ci("rare") == pytest.approx(-ends[::-1])
