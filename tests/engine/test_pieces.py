"""Replicates worked out from the draws, against the plain loop over built resamples."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bootlab as bl
from bootlab import plans
from bootlab import statistics as s
from bootlab._engine import pieces

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")

LINE = bl.models.Linear().coefficients
STATISTICS = {
    "mean": (np.mean, lambda flags, x, y: x),
    "sd": (s.sd, lambda flags, x, y: x),
    "median": (np.median, lambda flags, x, y: x),
    "quantile": (s.quantile(0.93), lambda flags, x, y: x),
    "correlation": (s.correlation, lambda flags, x, y: np.c_[x, y]),
    "slope": (s.slope, lambda flags, x, y: (x, y)),
    "ratio": (s.ratio, lambda flags, x, y: (x, 5 + y)),
    "auc": (s.auc, lambda flags, x, y: (flags, x)),
    "line": (LINE, lambda flags, x, y: (np.c_[flags, x], y)),
    "difference": (s.difference(np.median), lambda flags, x, y: (x, y)),
}


class Backwards(plans.RowPlan):
    def draw(self, n, count, rng):
        return -1.0 - rng.integers(n, size=(count, n + 3))


PLANS = {
    "ordinary": lambda groups: plans.Empirical(),
    "stratified": lambda groups: plans.Stratified(groups % 3),
    "clusters": plans.Cluster,
    "counts": lambda groups: plans.Counts(),
    "a user's": lambda groups: Backwards(),
}


def both(data, statistic, **options):
    """Return the run by the short cut, and by the loop."""
    return [bl.bootstrap(data, f, **options) for f in (statistic, lambda *a: statistic(*a))]


@pytest.mark.parametrize("plan", PLANS)
@pytest.mark.parametrize("name", STATISTICS)
@settings(derandomize=True, deadline=None, max_examples=6)
@given(
    n=st.integers(257, 400),
    kind=st.sampled_from(["plain", "ties", "far from zero", "outlier", "rare"]),
    seed=st.integers(0, 1000),
)
def test_every_summary_agrees_with_the_loop_under_every_kind_of_piece(name, plan, n, kind, seed):
    rng = np.random.default_rng(seed)
    x, y = rng.normal(size=(2, n))
    flags = 1.0 * (np.arange(n) < (2 if kind == "rare" else n / 3))
    x = {"ties": x.round() / 10, "rare": 0.1 + np.roll(flags, 1)}.get(kind, x)
    x += {"far from zero": 1e5, "outlier": 1e9 * (np.arange(n) == 1)}.get(kind, 0)
    statistic, arrange = STATISTICS[name]
    data, plan = arrange(flags, x, y), PLANS[plan](rng.integers(25, size=n))

    fast, loop = both(data, statistic, plan=plan, paired=True, B=40, rng=seed)
    if name not in ("median", "quantile") or not plan.is_ordinary:  # those are drawn directly
        assert fast.undefined == loop.undefined
        assert fast.replicates == pytest.approx(loop.replicates, rel=1e-7, abs=1e-9)
    ours = fast._evidence
    assert pieces.replicates(ours.statistic, ours.resamples, 1) is not None
    if isinstance(plan, plans.Cluster):
        (found,), (expected,) = (r._evidence.errors.jackknife for r in (fast, loop))
        assert found == pytest.approx(expected, rel=1e-7, abs=1e-9, nan_ok=True)


@pytest.mark.parametrize("plan", [plans.Empirical(), plans.Counts(), plans.Balanced()])
@pytest.mark.parametrize("statistic", [s.mean_difference, s.difference(np.median), s.ratio])
def test_independent_samples_agree_with_the_loop(statistic, plan):
    rng = np.random.default_rng(1)
    data = rng.poisson(40, 301), rng.poisson(50, 90)
    fast, loop = both(data, statistic, plan=plan, B=300, rng=1)
    assert fast.replicates == pytest.approx(loop.replicates, rel=1e-12)


@pytest.mark.parametrize("name", STATISTICS)
def test_a_larger_run_extends_a_smaller_to_the_last_digit(name):
    statistic, arrange = STATISTICS[name]
    x, y = np.random.default_rng(1).normal(size=(2, 300))
    data = arrange(1.0 * (y > 0), x, y)
    short, long = (bl.bootstrap(data, statistic, paired=True, B=B, rng=1) for B in (3, 500))
    assert np.array_equal(short.replicates, long.replicates[:3])


def test_clusters_drawn_in_large_batches_are_those_drawn_in_small_ones():
    class InSmallBatches(plans.Cluster):
        pass

    x, groups = np.random.default_rng(1).normal(size=9000), np.arange(9000) % 7
    large, small = (
        bl.bootstrap(x, np.mean, plan=plan(groups), B=99, rng=1)
        for plan in (plans.Cluster, InSmallBatches)
    )
    assert large.replicates == pytest.approx(small.replicates, abs=1e-14)


@pytest.mark.parametrize("base", [plans.Empirical, plans.Counts])
def test_a_plan_that_builds_its_own_resamples_is_obeyed(base):
    class Doubled(base):
        def build_batch(self, sample, world, drawn):
            return tuple(2 * part for part in super().build_batch(sample, world, drawn))

    plain, doubled = (
        bl.bootstrap(np.arange(300) % 7, np.mean, plan=plan, B=20, rng=1)
        for plan in (base(), Doubled())
    )
    assert doubled.replicates == pytest.approx(2 * plain.replicates)


def test_clusters_that_are_relabelled_reach_the_statistic_so():
    rng = np.random.default_rng(1)
    table = np.c_[np.arange(60) // 6 * 10, rng.normal(size=60)]
    fast, loop = both(table, s.slope, plan=plans.Cluster(0), B=20, rng=1)
    assert fast.replicates == pytest.approx(loop.replicates)


@pytest.mark.parametrize("statistic", [np.median, np.std, np.sum])
def test_memory_stays_small_when_a_few_clusters_are_many_rows(statistic):
    x = np.random.default_rng(1).normal(size=20_000)
    plan = plans.Cluster(np.arange(20_000) % 4)
    tracemalloc.start()
    bl.bootstrap(x, statistic, plan=plan, B=300, rng=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10e6  # all the resamples at once would take 48 MB
