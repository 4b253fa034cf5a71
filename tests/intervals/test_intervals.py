import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bootlab as bl
from bootlab.statistics import mean_difference

FREIGHT = bl.datasets.freight()
METHODS = ["percentile", "basic", "normal", "expanded", "bc", "bca", "studentized"]
METHODS += ["adjusted", "symmetric"]


@pytest.fixture(scope="module")
def freight():
    return bl.bootstrap(FREIGHT, np.mean, B=99_999, rng=1)


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("percentile", (241.0, 338.9)),
        ("basic", (237.7, 335.7)),
        ("bca", (244.4, 343.6)),
        ("bca", (244.525, 343.529)),  # ABC, which needs no simulation
        ("studentized", (238.3, 352.3)),
    ],
)
def test_freight_intervals_match_R_boot(freight, method, expected):
    ci = freight.ci(method, level=0.9)
    # R's 399,999 resamples have half of our Monte Carlo error, and are rounded to 0.1.
    assert (
        abs(np.subtract(ci, expected)) < 4 * np.hypot(1, 0.5) * np.array(ci.mc_error) + 0.05
    ).all()
    assert (ci.method, ci.level, ci.low, ci.high) == (method, 0.9, *ci)


def test_the_normal_interval_under_a_normal_model_is_the_textbook_one():
    ci = bl.bootstrap(FREIGHT, np.mean, plan=bl.plans.Parametric(), rng=1).ci("normal", 0.9)
    assert ci == pytest.approx((237.181, 339.497), abs=4 * 51.16 / np.sqrt(2 * 9999))


@pytest.mark.parametrize("method", ["percentile", "basic", "bca"])
@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize("data", [(FREIGHT,), tuple(bl.datasets.mouse())])
def test_scipy_gives_the_same_ends_from_the_same_replicates(method, alternative, data):
    def statistic(*samples):
        return sum(
            np.log(np.mean(x**1.1)) * sign for x, sign in zip(samples, (1, -1), strict=False)
        )

    r = bl.bootstrap(data, statistic, B=999, rng=1)
    earlier = type("Earlier", (), {"bootstrap_distribution": r.replicates})
    expected = stats.bootstrap(
        data,
        statistic,
        n_resamples=0,
        bootstrap_result=earlier,
        method=method,
        alternative=alternative,
    )
    ci = r.ci(method, alternative=alternative, rule="linear")
    assert ci == pytest.approx(tuple(expected.confidence_interval))


def test_the_three_quantile_rules():
    r = bl.bootstrap(FREIGHT, np.mean, B=1000, rng=1)
    ordered = np.sort(r.replicates)
    assert r.ci(level=0.9) == pytest.approx(np.quantile(ordered, [0.05, 0.95], method="weibull"))
    assert r.ci(level=0.9, rule="linear") == pytest.approx(np.quantile(ordered, [0.05, 0.95]))
    assert r.ci(level=0.9, rule="floor") == (ordered[50 - 1], ordered[950 - 1])


def test_expanded_and_bc_move_the_tails_as_defined(freight):
    def at(*levels):
        return pytest.approx(np.quantile(freight.replicates, levels, method="weibull"), rel=1e-5)

    tail = stats.norm.cdf(np.sqrt(12 / 11) * stats.t.ppf(0.025, 11))
    assert freight.ci("expanded") == at(tail, 1 - tail)
    z0 = stats.norm.ppf(np.mean(freight.replicates < freight.estimate))
    assert freight.ci("bc") == at(*stats.norm.cdf(2 * z0 + stats.norm.ppf([0.025, 0.975])))


def test_studentizing_a_mean_by_jackknife_is_the_bootstrap_t():
    r = bl.bootstrap(FREIGHT, np.mean, B=999, rng=1)
    resamples = np.array(list(r.resamples()))
    t = np.sort((r.replicates - r.estimate) / stats.sem(resamples, axis=1))
    expected = r.estimate - t[[974, 24]] * stats.sem(FREIGHT)
    assert r.ci("studentized") == pytest.approx(expected)
    assert r.ci("studentized", se=stats.sem) == pytest.approx(expected)


def test_infinite_t_values_count_in_the_tails():
    r = bl.exact_bootstrap([0.1, 0.2, 0.7], np.mean)  # 1 in 9 resamples is constant
    with pytest.warns(bl.BootstrapWarning, match="infinite"):
        assert r.ci("studentized") == (-np.inf, np.inf)
    student = stats.t.interval(0.95, 2, 1 / 3 + 9, stats.sem([0.1, 0.2, 0.7]))
    assert bl.exact_bootstrap([9.1, 9.2, 9.7], np.mean).ci("auto") == pytest.approx(student)


def distribution(r):
    return r._evidence.distributions()[0]


@pytest.mark.parametrize("data", [[1, 2, 3], [0.1, 0.2, 0.3], [1e6 + 0.1, 1e6 + 0.2, 1e6 + 0.3]])
def test_ties_count_half_in_the_bias_correction(data):
    assert distribution(bl.exact_bootstrap(data, np.mean)).bias_correction == pytest.approx(
        0, abs=1e-9
    )


def test_bca_jackknifes_each_sample_apart_and_mirrors_when_they_swap():
    x, y = [1, 2, 4, 9], [0, 3, 3, 5, 6, 20]
    r, swapped = (bl.exact_bootstrap(data, mean_difference) for data in ((x, y), (y, x)))
    assert distribution(r).acceleration == pytest.approx(-0.055225, abs=5e-7)
    assert r.ci("bca") == pytest.approx([-end for end in swapped.ci("bca")[::-1]])


def test_bca_warns_when_B_is_too_small_for_the_level():
    r = bl.bootstrap(np.arange(1, 61) ** 2, np.mean, B=50, rng=1)
    assert distribution(r).acceleration == pytest.approx(0.013543, abs=5e-7)
    with pytest.warns(bl.BootstrapWarning, match="B = 50 is too small"):
        r.ci("bca")


def test_a_tied_median_has_a_finite_bca_interval_and_no_studentized_one():
    data = [1, 2, 3, 3, 3, 4, 9]
    assert bl.exact_bootstrap(data, np.median).ci() == (2, 4)
    r = bl.bootstrap(data, np.median, rng=1)
    with pytest.warns(bl.BootstrapWarning, match="acceleration is taken as 0"):
        assert np.isfinite(r.ci("bca")).all()
    with pytest.raises(ValueError, match="zero or undefined"):
        r.ci("studentized")


def test_an_infinite_bias_correction_is_refused():
    with pytest.raises(ValueError, match="one side of the estimate"):
        bl.bootstrap(np.arange(40), lambda x: len(set(x)), B=299, rng=1).ci("bca")


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.sampled_from(METHODS), st.floats(-1e4, 1e4), st.integers(-30, 30))
def test_intervals_follow_a_change_of_units_and_widen_with_the_level(method, shift, power):
    r = bl.bootstrap(FREIGHT, np.mean, B=1999, rng=1)
    moved = bl.bootstrap((FREIGHT + shift) * 10.0**power, np.mean, B=1999, rng=1)
    assert np.array(moved.ci(method)) / 10.0**power - shift == pytest.approx(r.ci(method))
    assert r.ci(method).low < r.ci(method, 0.8).low < r.ci(method, 0.8).high < r.ci(method).high
    assert r.ci(method, 0.975, alternative="less") == pytest.approx((-np.inf, r.ci(method).high))


@pytest.mark.parametrize("method", ["percentile", "normal", "bca", "studentized"])
def test_the_monte_carlo_error_is_the_spread_over_seeds(method):
    intervals = [bl.bootstrap(FREIGHT, np.mean, B=999, rng=k).ci(method, 0.9) for k in range(200)]
    claimed = np.mean([ci.mc_error for ci in intervals[:20]], axis=0)
    # 200 seeds give the spread to 5%, and 20 claims that each vary by 25% give theirs to 6%.
    assert claimed == pytest.approx(np.std(intervals, axis=0), rel=4 * np.hypot(0.05, 0.06))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"level": 95}, "use 0.95"),
        ({"level": 1}, "strictly between"),
        ({"level": np.nan}, "strictly between"),
        ({"method": "best"}, "'auto'"),
        ({"rule": "nearest"}, "'weibull'"),
        ({"alternative": "left"}, "'less'"),
        ({"se": stats.sem}, "only with"),
        ({"method": "studentized", "se": "nested"}, "'bootstrap'"),
        ({"method": "wilson"}, "is for a share"),
        ({"method": "order"}, "is for a quantile"),
        ({"method": "studentized", "se": lambda x: [1, 2]}, "for each number"),
    ],
)
def test_bad_options_are_refused(freight, options, words):
    with pytest.raises(ValueError, match=words):
        freight.ci(**options)


def test_a_level_below_a_half_warns(freight):
    with pytest.warns(bl.BootstrapWarning, match=r"Did you mean 0\.95"):
        freight.ci(level=0.05)
