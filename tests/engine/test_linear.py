"""The short cut for a linear model's coefficients, on designs that are hard to solve."""

import numpy as np
import pytest

import bootlab as bl
from bootlab import plans
from bootlab._base.samples import as_samples
from bootlab._engine import leave_out
from bootlab._engine.statistic import Statistic
from bootlab.models import Linear

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")

DESIGNS = {
    "plain": lambda z: z[:, :3],
    "one column": lambda z: z[:, 0],
    "wide": lambda z: z,
    "mixed units": lambda z: z[:, :3] * [1e-12, 1, 1e12],
    "years, squared": lambda z: (2000 + 10 * z[:, :1]) ** [1, 2],
    "nearly collinear": lambda z: np.c_[z[:, 0], z[:, 0] + 1e-5 * z[:, 1]],
    "all but collinear": lambda z: np.c_[z[:, 0], z[:, 0] + 1e-10 * z[:, 1]],
    "a rare level": lambda z: np.c_[z[:, 0], np.arange(len(z)) < 2],
    "a level with one row": lambda z: np.c_[z[:, 0], np.arange(len(z)) < 1],
    "one far row": lambda z: z[:, :2] + 1e8 * (np.arange(len(z)) == 0)[:, None] * [1, 0],
}


def regression(design, n):
    rng = np.random.default_rng(1)
    z = rng.normal(size=(n, 17))
    return DESIGNS[design](z), z[:, 0] + rng.normal(size=n)


@pytest.mark.parametrize("plan", [plans.Empirical(), plans.Wild(), plans.Residual()])
@pytest.mark.parametrize("n", [40, 300])
@pytest.mark.parametrize("design", DESIGNS)
def test_replicates_agree_with_least_squares_on_each_resample(design, n, plan):
    f, data = Linear().coefficients, regression(design, n)
    fast, loop = (
        bl.bootstrap(data, g, plan=plan, paired=True, B=60, rng=1) for g in (f, lambda *a: f(*a))
    )
    assert fast._evidence.statistic.shortcut is not None
    assert np.array_equal(fast._evidence.replicates.defined, loop._evidence.replicates.defined)
    assert (abs(fast.replicates - loop.replicates) <= 1e-7 * loop.se).all()


@pytest.mark.parametrize("intercept", [True, False])
@pytest.mark.parametrize("design", DESIGNS)
def test_leaving_a_row_out_agrees_with_refitting(design, intercept):
    f, samples = Linear(intercept).coefficients, as_samples(np.c_[regression(design, 30)])
    found, expected = (
        leave_out.each_row(Statistic(g, samples), samples)[0] for g in (f, lambda rows: f(rows))
    )
    assert np.array_equal(np.isnan(found), np.isnan(expected))
    assert not (abs(found - expected) > 1e-7 * np.nanstd(expected, axis=0)).any()


@pytest.mark.parametrize("plan", [plans.Empirical(), plans.Wild(), plans.Subsample(10)])
def test_intervals_agree_with_the_loop(plan):
    f, data = Linear().coefficients, regression("plain", 20)
    fast, loop = (
        bl.bootstrap(data, g, plan=plan, paired=True, B=39, rng=1) for g in (f, lambda *a: f(*a))
    )
    for method in {"basic", "bca", "studentized"} & set(plan.allowed_intervals):
        assert np.array(fast.ci(method, 0.7)) == pytest.approx(np.array(loop.ci(method, 0.7)))


def test_a_plan_that_moves_the_predictors_after_all_is_obeyed():
    class Shaken(plans.Wild):
        def draw(self, fit, count, rng):
            tables = super().draw(fit, count, rng)
            tables[5, 3, 0] += 1
            return tables

    f = Linear().coefficients
    r = bl.bootstrap(regression("plain", 20), f, plan=Shaken(), B=20, rng=1)
    assert r.replicates == pytest.approx(np.array([f(*z) for z in r.resamples()]))


def test_too_few_rows_to_fit_are_undefined():
    with pytest.raises(ValueError, match="undefined in 20 of the 20"):
        data = regression("plain", 20)
        bl.bootstrap(data, Linear().coefficients, paired=True, plan=plans.Subsample(3), B=20)


def test_predictors_parted_from_their_responses_are_refused():
    with pytest.raises(ValueError, match="paired=True"):
        bl.bootstrap(regression("plain", 20), Linear().coefficients)


def test_a_subclass_keeps_its_own_fit():
    class Squared(Linear):
        def _design(self, x):
            return np.c_[np.ones(len(x)), x**2]

    f = Squared().coefficients
    r = bl.bootstrap(regression("one column", 20), f, paired=True, B=20, rng=1)
    assert r.replicates == pytest.approx(np.array([f(*z) for z in r.resamples()]))
