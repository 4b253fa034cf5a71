"""What every plan promises, and which intervals each one allows."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bootlab as bl
from bootlab import plans
from tests.montecarlo import about_se

X = np.random.default_rng(1).normal(10, 2, size=400)
ALWAYS = "percentile basic normal"
ALLOWED = [
    (plans.Empirical(), f"{ALWAYS} expanded bc bca studentized formula"),
    (plans.Balanced(), f"{ALWAYS} expanded bc bca studentized formula"),
    (plans.Counts(), f"{ALWAYS} expanded bc bca studentized formula"),
    (plans.Stratified(np.arange(400) % 4), f"{ALWAYS} expanded bc bca studentized formula"),
    (plans.Cluster(np.arange(400) // 2), f"{ALWAYS} expanded bc bca studentized formula"),
    (plans.Parametric(), f"{ALWAYS} bc studentized formula"),
    (plans.Smoothed(0.2), f"{ALWAYS} studentized formula"),
    (plans.Step(), f"{ALWAYS} studentized formula"),
    (plans.Imputed(3), f"{ALWAYS} studentized formula"),
    (plans.SimDat(3), f"{ALWAYS} studentized formula"),
    (plans.Residual(), f"{ALWAYS} studentized formula"),
    (plans.Wild(), f"{ALWAYS} studentized formula"),
    (plans.Block(2), f"{ALWAYS} studentized formula"),
    (plans.MOutOfN(50), ALWAYS),
    (plans.Subsample(100), ALWAYS),
    (plans.RandomSubsample(), ALWAYS),
    (plans.Bayesian(), "percentile normal"),
]
every_plan = pytest.mark.parametrize(
    ("plan", "allowed"), ALLOWED, ids=[repr(p) for p, _ in ALLOWED]
)


def problem(plan):
    """Data and a statistic whose sampling distribution is close to normal, and its classical SE."""
    if isinstance(plan, plans.Residual | plans.Wild):
        rows = np.c_[np.linspace(0, 1, 400), X]
        return rows, bl.statistics.slope, lambda z: stats.linregress(*z.T).stderr
    return X, np.mean, lambda x, axis=0: x.std(axis, ddof=1) / np.sqrt(x.shape[axis])


def test_every_plan_is_listed():
    assert {type(plan).__name__ for plan, _ in ALLOWED} == set(plans.__all__) - {"Plan", "RowPlan"}


@every_plan
def test_each_interval_is_near_the_classical_one_or_refused_with_a_reason(plan, allowed):
    data, statistic, se = problem(plan)
    r = bl.bootstrap(data, statistic, plan=plan, B=1999, rng=1)
    classical = r.estimate + se(data) * stats.norm.ppf([0.1, 0.9])
    for name in f"{ALWAYS} expanded bc bca studentized formula auto".split():
        options = {"method": "studentized", "se": se} if name == "formula" else {"method": name}
        if name in [*allowed.split(), "auto"]:
            # An end has a Monte Carlo error of up to 0.06 SE, with the bias correction's included.
            error = 0.06
            if plan.rows_in_a_block and name in ("studentized", "auto"):
                error = 1.28 * (2 / 3 * 16 / 400) ** 0.5  # the noise in an SE from blocks of 16
            assert r.ci(level=0.8, **options) == pytest.approx(classical, abs=4 * error * se(data))
        else:
            with pytest.raises(ValueError, match=r"There is no \w+ interval under .*: it.*Use"):
                r.ci(**options)


@every_plan
def test_seeds_extend_replay_and_ignore_workers(plan, allowed):
    data, statistic, _ = problem(plan)
    short, long = (bl.bootstrap(data, statistic, plan=plan, B=B, rng=1) for B in (90, 400))
    if not isinstance(plan, plans.Balanced):
        assert np.array_equal(short.replicates, long.replicates[:90])
    if isinstance(plan, plans.Bayesian):
        assert [w @ X for w in long.resamples()] == pytest.approx(long.replicates)
        return
    assert [statistic(x) for x in long.resamples()] == pytest.approx(long.replicates)
    shared = bl.bootstrap(data, lambda x: statistic(x), plan=plan, B=90, rng=1, workers=2)
    assert shared.replicates == pytest.approx(short.replicates)


@every_plan
def test_pandas_gives_what_arrays_give_and_the_summary_prints(plan, allowed):
    data, statistic, _ = problem(plan)
    table = pd.Series(data, name="x") if data.ndim == 1 else pd.DataFrame(data)
    a, b = (bl.bootstrap(d, statistic, plan=plan, B=40, rng=1) for d in (data, table))
    assert repr(a) == repr(b) and type(plan).__name__ in repr(a)
    assert isinstance(next(b.resamples()), np.ndarray if allowed == ALLOWED[-1][1] else type(table))


def test_bca_under_clusters_is_bca_of_the_cluster_means():
    means = bl.datasets.freight()
    rows = np.c_[means - 7, means + 7].ravel()
    r = bl.bootstrap(rows, np.mean, plan=plans.Cluster(np.arange(24) // 2), B=999, rng=1)
    for method in ("bca", "expanded"):
        assert r.ci(method) == pytest.approx(bl.bootstrap(means, np.mean, B=999, rng=1).ci(method))


def test_intervals_under_strata_are_those_of_independent_samples():
    x, y = bl.datasets.mouse()
    rows = np.c_[np.r_[x, y], [1] * 7 + [0] * 9]

    def statistic(z):
        return z[z[:, 1] == 1, 0].mean() - z[z[:, 1] == 0, 0].mean()

    r = bl.bootstrap(rows, statistic, plan=plans.Stratified(1), B=299, rng=1)
    apart = bl.bootstrap((x, y), bl.statistics.mean_difference, B=299, rng=1)
    assert r.replicates == pytest.approx(apart.replicates)
    for method in ("bca", "studentized"):
        assert r.ci(method, 0.9) == pytest.approx(apart.ci(method, 0.9))


def test_studentizing_under_a_normal_model_gives_students_t():
    r = bl.bootstrap(bl.datasets.freight(), np.mean, plan=plans.Parametric(), B=39_999, rng=1)
    ci = r.ci("studentized", 0.9)
    assert ci == pytest.approx((232.484, 344.194), abs=4 * max(ci.mc_error))


def test_a_new_plan_takes_ten_lines():
    class Symmetric(plans.Plan):
        def fit(self, x):
            return np.r_[x, 2 * np.median(x) - x]

        def draw(self, mirrored, count, rng):
            return rng.choice(mirrored, (count, len(mirrored) // 2))

    r = bl.bootstrap([1, 2, 9], np.mean, plan=Symmetric(), rng=1)
    assert about_se(r, np.sqrt(50 / 9)) and "Symmetric()" in repr(r)

    class OneAtATime(plans.Plan):
        def draw(self, x, count, rng):
            return rng.choice(x, len(x))

    with pytest.raises(ValueError, match="one in each row"):
        bl.bootstrap([1, 2, 9], np.mean, plan=OneAtATime())


@pytest.mark.parametrize(
    ("make", "data", "words"),
    [
        (lambda: plans.MOutOfN(0), X, "at least 1"),
        (lambda: plans.MOutOfN(5, rate=-1), X, "rate"),
        (lambda: plans.MOutOfN(5), (X, X[:9]), "different sizes"),
        (lambda: plans.MOutOfN(10**12), X, "past the limit"),
        (lambda: plans.Imputed(10**6), X, "past the limit"),
        (lambda: plans.Subsample(400), X, "leave some"),
        (lambda: plans.Block(401), X, "does not fit"),
        (lambda: plans.Block(4, "round"), X, "'circular'"),
        (lambda: plans.Smoothed(-1), X, "above zero"),
        (lambda: plans.Smoothed(1), ["a", "b"], "needs numbers"),
        (lambda: plans.Step(), [3, 3, 3], "Constant data"),
        (lambda: plans.Step(), np.c_[X, X], "one column"),
        (lambda: plans.Imputed(2.5), X, "whole number"),
        (lambda: plans.SimDat(401), X, "m <= 400"),
        (lambda: plans.Parametric("gauss"), X, "'normal'"),
        (lambda: plans.Parametric("exponential"), X - 10, "from 0 up"),
        (lambda: plans.Parametric(stats.poisson), X, "parameters"),
        (lambda: plans.Cluster([1, 2]), X, "each of the 400 rows"),
        (lambda: plans.Cluster([1, 1]), [1, 2], "one cluster"),
        (lambda: plans.Cluster([1, np.nan]), [1, 2], "position 1 has no group"),
        (lambda: plans.Cluster("id"), pd.DataFrame({"x": X}), "no column 'id'"),
        (lambda: plans.Cluster(X), (X, X), "paired=True"),
        (lambda: plans.Stratified([1, 2]), [1, 2], "nothing can vary"),
        (lambda: plans.Residual(), X, "response last"),
        (lambda: plans.Residual(), np.c_[X, X, X], "repeats another"),
        (lambda: plans.Residual("linear"), X, "fitted values"),
        (lambda: plans.Bayesian(), X, "no weighted form"),
    ],
)
def test_a_plan_that_does_not_suit_is_refused(make, data, words):
    with pytest.raises((TypeError, ValueError), match=words):
        bl.bootstrap(data, lambda *parts: 1.0, plan=make(), B=5)


def test_simdat_shrinks_the_covariance_by_the_known_factor():
    impact, size = bl.datasets.impact(), 200_000
    covariance = np.cov(impact.T)
    assert covariance == pytest.approx(np.array([[27.747, -15.272], [-15.272, 67.767]]), abs=5e-4)
    points = bl.simdat(impact, 10, size, rng=1)
    errors = np.sqrt((np.outer(*[np.diag(covariance)] * 2) + covariance**2) / size)
    assert (abs(np.cov(points.T) - 0.81 * covariance) < 4 * 0.81 * errors).all()
    assert {*map(tuple, bl.simdat(impact, 1, 200, rng=1))} == {*map(tuple, impact)}


def test_simdat_ignores_units_and_keeps_a_tables_form():
    impact = bl.datasets.impact()
    table = pd.DataFrame(np.c_[impact * [1000, 1], np.ones(10)], columns=["x", "y", "same"])
    points = bl.simdat(table, 3, 50, rng=1)
    assert points[["x", "y"]].to_numpy() / [1000, 1] == pytest.approx(
        bl.simdat(impact, 3, 50, rng=1)
    )
    assert (points.same == 1).all()


def test_simdats_rule_of_thumb_and_its_warning():
    rows = np.random.default_rng(1).normal(size=(1000, 5))
    found = [
        bl.bootstrap(rows[:n, 0], np.mean, plan=plans.SimDat(), B=2).plan.m for n in (10, 999, 1000)
    ]
    assert found == [2, 50, 20]
    with pytest.warns(bl.BootstrapWarning, match="5 dimensions"):
        bl.simdat(rows, size=3)


def test_simdat_on_100000_rows_needs_little_memory():
    rows = np.random.default_rng(1).normal(size=(100_000, 2))
    bl.simdat(rows[:9], size=1)  # imports SciPy
    tracemalloc.start()
    assert bl.simdat(rows, size=300, rng=1).shape == (300, 2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 30e6
