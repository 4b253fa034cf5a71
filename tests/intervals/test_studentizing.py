"""The ways of finding a standard error in each resample."""

import numpy as np
import pytest
from scipy import stats

import bootlab as bl
from bootlab import plans
from bootlab.statistics import slope
from tests.benchmarks.cases import autoregression

FREIGHT, HORMONE = bl.datasets.freight(), bl.datasets.hormone()
RNG = np.random.default_rng(1)
DESIGN = np.c_[np.ones(15), RNG.gamma(1.5, size=(15, 2))]
ROWS = np.c_[DESIGN[:, 1:], DESIGN @ [1, 2, 3] + DESIGN[:, 1] * RNG.normal(size=15)]


def agree(a, b):
    """Whether two intervals differ by no more than their Monte Carlo errors allow."""
    return (abs(np.subtract(a, b)) < 4 * np.hypot(a.mc_error, b.mc_error)).all()


def test_the_symmetric_interval_cuts_the_sizes_of_the_t_ratios():
    r = bl.bootstrap(FREIGHT, np.mean, B=999, rng=1)
    t = (r.replicates - r.estimate) / stats.sem(np.array(list(r.resamples())), axis=1)
    reach = np.sort(abs(t))[949] * stats.sem(FREIGHT)
    assert r.ci("symmetric") == pytest.approx((r.estimate - reach, r.estimate + reach))


def test_adjusted_is_bca_at_the_expanded_level_when_the_tails_are_light():
    r = bl.bootstrap(np.arange(12.0) ** 1.3, np.mean, rng=1)
    level = 1 - 2 * stats.norm.cdf(np.sqrt(12 / 11) * stats.t.ppf(0.05, 11))
    assert r.ci("adjusted", 0.9) == pytest.approx(r.ci("bca", level))


@pytest.mark.parametrize(
    ("data", "statistic"),
    [(FREIGHT, np.mean), (tuple(bl.datasets.mouse()), bl.statistics.mean_difference)],
)
def test_for_means_the_influences_give_the_ordinary_bootstrap_t(data, statistic):
    r = bl.bootstrap(data, statistic, rng=1)
    assert agree(r.ci("studentized", se="influence"), r.ci("studentized"))


def test_equal_clusters_are_studentized_like_their_means():
    x = HORMONE.reshape(12, 4)
    r = bl.bootstrap(x.ravel(), np.mean, plan=plans.Cluster(np.arange(48) // 4), rng=1)
    of_means = bl.bootstrap(x.mean(axis=1), np.mean, rng=2)
    assert agree(r.ci("studentized"), of_means.ci("studentized"))


@pytest.mark.parametrize("plan", [plans.Block(), plans.Block(12)])
@pytest.mark.parametrize(("statistic", "unit"), [(np.mean, 1), (np.sum, 48)])
def test_the_hormone_s_block_intervals_match_the_reference(plan, statistic, unit):
    r = bl.bootstrap(HORMONE, statistic, plan=plan, rng=1)
    for method, expected in ("studentized", (2.17, 2.88)), ("symmetric", (2.045, 2.755)):
        ci = r.ci(method)  # the reference is simulated too, and rounded
        slack = 4 * np.sqrt(2) * np.array(ci.mc_error) / unit + 0.005
        assert (abs(np.divide(ci, unit) - expected) < slack).all()


def test_studentized_blocks_cover_the_mean_of_an_autoregression():
    rng, covers = np.random.default_rng(1), 0
    for _ in range(150):
        r = bl.bootstrap(autoregression(rng, 100, 0.6), np.mean, plan=plans.Block(), B=199, rng=rng)
        low, high = r.ci("studentized")
        covers += low <= 0 <= high
    assert covers >= stats.binom.ppf(0.005, 150, 0.95)  # which is 90%; the percentile's is 87%


@pytest.mark.parametrize("plan", [None, plans.Parametric(), plans.Stratified(np.arange(12) % 2)])
def test_a_nested_standard_error_of_a_mean_is_like_the_jackknife_s(plan):
    r = bl.bootstrap(FREIGHT, np.mean, plan=plan, B=599, rng=1)
    assert agree(r.ci("studentized", 0.8, se="bootstrap"), r.ci("studentized", 0.8))


def test_a_nested_standard_error_bounds_a_median_for_any_workers():
    runs = [bl.bootstrap(FREIGHT, np.median, B=299, rng=1, workers=w) for w in (1, 2)]
    one, two = (r.ci("studentized", se="bootstrap") for r in runs)
    assert one == two and FREIGHT.min() / 2 < one.low < runs[0].estimate < one.high < FREIGHT.max()


@pytest.mark.parametrize("se", ["jackknife", "bootstrap"])
def test_single_rows_are_refused_under_blocks(se):
    with pytest.raises(ValueError, match="works on single rows"):
        bl.bootstrap(HORMONE, np.mean, plan=plans.Block(), B=99, rng=1).ci("studentized", se=se)


def coefficients(rows):
    return np.linalg.lstsq(np.c_[np.ones(len(rows)), rows[:, :-1]], rows[:, -1])[0]


@pytest.mark.parametrize("plan", [plans.Residual(), plans.Wild(leverage=True)])
@pytest.mark.parametrize(
    ("function", "is_linear"), [(coefficients, True), (lambda t: coefficients(t) ** 2, False)]
)
def test_a_linear_model_is_studentized_by_formula_with_the_same_result(plan, function, is_linear):
    calls = []
    r = bl.bootstrap(ROWS, lambda t: calls.append(1) or function(t), plan=plan, B=59, rng=1)
    ci = r.ci("studentized", 0.8)
    assert (len(calls) < 59 * 15) == is_linear

    def by_hand(rows):
        left = np.array([function(np.delete(rows, i, axis=0)) for i in range(15)])
        return np.sqrt(14 * left.var(axis=0))

    assert np.array(ci) == pytest.approx(np.array(r.ci("studentized", 0.8, se=by_hand)))


@pytest.mark.parametrize(
    "model",
    [
        bl.models.Linear(),
        bl.models.Curve(lambda x, a, b: a + b * x, (1, 1)),
        lambda x, y: np.polyval(np.polyfit(x, y, 1), x),
    ],
)
def test_leverage_gives_the_closed_form_standard_errors(model):
    x, y = ROWS[:, 0], ROWS[:, -1]
    d, e = x - x.mean(), y - np.polyval(np.polyfit(x, y, 1), x)
    h = 1 / 15 + d**2 / (d @ d)
    expected = {
        plans.Wild: np.linalg.norm(d * e / (1 - h)) / (d @ d),  # HC3
        plans.Residual: np.std(e / np.sqrt(1 - h)) / np.sqrt(d @ d),
    }
    for plan, se in expected.items():
        r = bl.bootstrap((x, y), slope, plan=plan(model, leverage=True), B=40_000, rng=1)
        assert r.se == pytest.approx(se, rel=4 / np.sqrt(2 * 40_000))


def test_a_row_that_fixes_its_own_fit_is_refused():
    with pytest.raises(ValueError, match="position 4 whatever its response"):
        bl.bootstrap(([0, 0, 0, 0, 1], [1, 2, 3, 4, 9]), slope, plan=plans.Wild(leverage=True))
    with pytest.raises(TypeError, match="True or False"):
        plans.Residual(leverage="HC3")
