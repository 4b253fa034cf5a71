"""Every short cut against the plain loop."""

import math
import statistics as standard
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bootlab as bl
from bootlab import statistics as s
from bootlab._base.samples import as_samples
from bootlab._engine import leave_out
from bootlab._engine.batches import generator
from bootlab._engine.positions import fractions, positions
from bootlab._engine.statistic import Statistic

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")

ONE = [np.mean, np.median, np.var, np.std, np.min, max, s.sd, s.variance, s.quantile(0.3)]
ONE += [partial(np.std, ddof=1), partial(np.percentile, q=90), standard.median, s.extreme_spread]
CASES = [(f, lambda x, y: x, False) for f in ONE]
CASES += [(f, lambda x, y: np.c_[x, y], False) for f in (s.correlation, s.slope, s.extreme_spread)]
CASES += [(f, lambda x, y: (x, y), True) for f in (s.correlation, s.slope, s.mean_difference)]
CASES += [
    (f, lambda x, y: (x, np.r_[y, 1]), False)
    for f in (s.mean_difference, s.difference(np.median), s.difference(s.sd), s.ratio)
]
CASES += [(s.ratio, lambda x, y: (x, y), True), (s.ratio, lambda x, y: np.c_[y, x + 5], False)]
CASES += [(s.auc, lambda x, y: (y > np.median(y), x), True)]


@pytest.mark.parametrize(("statistic", "arrange", "paired"), CASES)
@settings(derandomize=True, deadline=None, max_examples=12)
@given(
    n=st.integers(4, 30),
    kind=st.sampled_from(["plain", "ties", "far from zero", "outlier"]),
    seed=st.integers(0, 1000),
)
def test_known_statistics_agree_with_the_loop(statistic, arrange, paired, n, kind, seed):
    x, y = np.random.default_rng(seed).normal(size=(2, n))
    if kind == "ties":
        x = np.r_[0.1, 0.2, (x[2:] > 0) / 10]
    x += {"far from zero": 1e6, "outlier": 1e9 * (np.arange(n) == 1)}.get(kind, 0)
    data = arrange(x, y)
    samples = as_samples(data, paired)
    fast, plain = Statistic(statistic, samples), Statistic(lambda *a: statistic(*a), samples)
    assert fast.shortcut is not None and plain.shortcut is None

    r, loop = (bl.bootstrap(data, f.function, paired=paired, B=40, rng=seed) for f in (fast, plain))
    assert r.replicates == pytest.approx(loop.replicates, rel=1e-7, abs=1e-8)
    # A mean's leave-one-out values keep the outlier's rounding error, far below their spread.
    slack = 1e-6 if kind == "outlier" else 1e-8
    found, expected = (np.concatenate(leave_out.each_row(f, samples)) for f in (fast, plain))
    assert found == pytest.approx(expected, rel=1e-7, abs=slack, nan_ok=True)


@pytest.mark.parametrize("statistic", [s.ratio, s.auc])
def test_a_weighted_form_agrees_with_repeating_the_rows(statistic):
    table, copies = np.array([[1, 2.0], [0, 2], [0, 1], [1, 5], [0, 3], [0, 4]]), np.arange(1, 7)
    weighted = Statistic(statistic, as_samples(table)).shortcut.weighted([table], [copies / 21])
    assert weighted == pytest.approx(statistic(table.repeat(copies, axis=0)))


def test_an_auc_is_refused_if_its_labels_would_be_parted_or_blurred():
    data = np.arange(20) % 2, np.arange(20.0)
    with pytest.raises(ValueError, match="paired=True"):
        bl.bootstrap(data, s.auc)
    with pytest.raises(ValueError, match="must be 0 and 1"):
        bl.bootstrap(data, s.auc, paired=True, plan=bl.plans.Smoothed())


@pytest.mark.parametrize("statistic", [np.mean, s.sd, stats.skew])
def test_studentizing_in_batches_agrees_with_the_loop(statistic):
    x = bl.datasets.freight()[:8]
    fast, plain = (bl.bootstrap(x, f, B=39, rng=1) for f in (statistic, lambda x: statistic(x)))
    assert fast.ci("studentized", 0.7) == pytest.approx(plain.ci("studentized", 0.7))


@pytest.mark.parametrize(
    ("statistic", "batched"),
    [
        (np.sum, True),
        (lambda x, axis: x.mean(axis), True),
        (lambda x, axis=None: np.quantile(x, [0.2, 0.5, 0.8], axis=axis), True),
        (lambda x, axis=None: np.stack([x.min(axis), x.max(axis)], axis=-1), True),
        (lambda x, axis=None: x.mean(), False),
        (lambda x, axis=None: np.mean((x - x.mean()) ** 2, axis=axis), False),
        (lambda x: x.mean(axis=0), False),
    ],
)
def test_an_axis_argument_is_used_only_if_it_works(statistic, batched):
    x = bl.datasets.freight()
    f = Statistic(statistic, as_samples(x))
    assert (f._batched is not None) == batched
    for B in (2, 3, 12, 200):  # including those that could be mistaken for n, or for the output
        r = bl.bootstrap(x, statistic, B=B, rng=1)
        assert r.replicates == pytest.approx(np.array([f.function(z) for z in r.resamples()]))


def test_the_mean_of_a_table_is_one_number_as_in_the_loop():
    r = bl.bootstrap(bl.datasets.impact(), np.mean, B=20, rng=1)
    assert r.replicates == pytest.approx([z.mean() for z in r.resamples()])


@pytest.mark.parametrize("n", [65, 66])
@pytest.mark.parametrize("q", [0.5, 0.25, 0.97])
def test_quantiles_drawn_directly_follow_the_exact_bootstrap(n, q):
    x = np.repeat([1.0, 2, 5, 9], [15, 17, n - 35, 3])
    exact = bl.exact_bootstrap(x, s.quantile(q))
    r = bl.bootstrap(x, s.quantile(q), B=100_000, rng=1)
    assert set(r.replicates.round(9)) <= set(exact.replicates.round(9))
    for value in np.unique(exact.replicates):
        p = exact.probability(value, value)
        count = round(r.probability(value, value) * r.B)
        assert stats.binomtest(count, r.B, min(p, 1)).pvalue > 6e-5  # four standard errors


@pytest.mark.parametrize("n", [101, 100])
def test_a_median_drawn_directly_has_the_closed_form_without_ties(n):
    x, B = np.arange(n, dtype=float), 100_000
    r = bl.bootstrap(x, np.median, B=B, rng=1)
    k = n // 2
    at_most = [stats.binom.sf(j - 1, n, (x + 1) / n) for j in (n - k, k + 1)]
    mean = np.mean([np.diff(cdf, prepend=0) @ x for cdf in at_most])
    assert r.replicates.mean() == pytest.approx(mean, abs=4 * r.se / math.sqrt(B))
    if n % 2:
        cdf = np.searchsorted(np.sort(r.replicates), x, "right") / B
        assert abs(cdf - at_most[0]).max() < 2.3 / math.sqrt(B)  # Kolmogorov's bound at 6e-5


def test_resamples_replayed_behind_direct_quantiles_are_true_resamples():
    x = np.arange(70.0)
    r = bl.bootstrap(x, np.median, B=3000, rng=1)
    resamples = np.array(list(r.resamples()))
    assert np.array_equal(np.median(resamples, axis=1), r.replicates)
    for values in (resamples.ravel(), resamples[:, 0], resamples[:, 35]):
        assert stats.chisquare(np.bincount(values.astype(int))).pvalue > 6e-5


@pytest.mark.parametrize(("n", "size"), [(12, 1024), (107, 612), (85, 771), (2, 5)])
def test_positions_drawn_in_bulk_are_numpys(n, size):
    plain = bl.plans.Empirical().draw_batches(n, 2000, size, generator(1))
    bulk = map(positions, fractions(n, 2000, size, generator(1)))
    assert np.array_equal(np.vstack(list(bulk)), np.vstack(list(plain)))


def test_an_unfair_position_is_drawn_again():
    class Rigged:  # zero bits are always unfair, and would give row 0
        bit_generator = SimpleNamespace(random_raw=lambda size: np.zeros(size, np.uint64))
        integers = np.random.default_rng(1).integers

    (rows,) = map(positions, fractions(6, 1000, 1000, Rigged()))
    assert stats.chisquare(np.bincount(rows.ravel(), minlength=6)).pvalue > 6e-5
