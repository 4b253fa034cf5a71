import pickle
import tracemalloc
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, stats

from bootlab import datasets, density

GEYSER = datasets.geyser()
MA = np.array([1, 1.2, 2, 3, 4, 5, 10, 12, 12.5, 13, 14])
LAWS = {
    "gaussian": stats.norm(),
    "box": stats.uniform(-1, 2),
    "triangular": stats.triang(0.5, -1, 2),
    "epanechnikov": stats.beta(2, 2, -1, 2),
}
TRUE_DENSITIES = {
    "histogram": density.histogram,
    "naive": density.naive,
    **{name: partial(density.kernel, kernel=name) for name in LAWS},
    "shrunk": partial(density.kernel, shrink=True),
    "variable": density.variable_kernel,
    "adaptive": density.adaptive_kernel,
    "midpoint": density.midpoint_histogram,
    "step": density.step,
    "smoothed step": lambda x: density.step(x).smooth(0.2),
}
NEIGHBOURS = {
    "nearest": density.nearest_neighbour,
    "generalized": density.generalized_nearest_neighbour,
}
ALL = TRUE_DENSITIES | NEIGHBOURS
T = np.linspace(0.5, 6, 41) + 1e-4  # off the two-decimal grid of the data, where boxes jump

quick = settings(max_examples=40, deadline=None, derandomize=True)
tied = st.lists(st.integers(-20, 20), min_size=2, max_size=30).filter(lambda x: len(set(x)) > 1)


def each(makers):
    return pytest.mark.parametrize("make", makers.values(), ids=list(makers))


def test_geyser_reference_values():
    assert_allclose(density.kernel(GEYSER, 0.25).pdf([2, 4]), [0.312310, 0.529208], atol=5e-7)
    nearest = density.nearest_neighbour(GEYSER, 20)
    assert_allclose(nearest.pdf([2, 4]), [0.373832, 0.718907], atol=5e-7)


@each(TRUE_DENSITIES)
def test_the_cdf_is_the_area_under_the_pdf(make):
    f, t = make(GEYSER), np.linspace(-4, 10, 20_001)
    pdf = f.pdf(t)
    worst = abs(np.diff(pdf)).sum() * (t[1] - t[0]) / 2  # the trapezoid rule's bound, jumps and all
    assert_allclose(f.cdf(t), integrate.cumulative_trapezoid(pdf, t, initial=0), atol=worst)
    assert_allclose(f.cdf([-np.inf, -1e6, 1e6, np.inf]), [0, 0, 1, 1], atol=1e-12)


@each(TRUE_DENSITIES)
def test_samples_follow_the_cdf_and_extend_one_another(make):
    f = make(MA)
    draws = f.sample((400, 50), rng=1)
    assert stats.kstest(draws.ravel(), f.cdf).pvalue > 1e-4
    assert_array_equal(f.sample((3, 50), np.random.default_rng(1)), draws[:3])
    assert f.sample(0).shape == (0,)


@each(ALL)
def test_shapes_copies_and_pickles(make):
    x = GEYSER.copy()
    f = make(x)
    height = f.pdf(3)
    x[:] = 0
    assert type(height) is float
    assert_allclose(f.pdf([[3, np.inf]]), [[height, 0]])
    assert f.pdf([]).shape == (0,)
    assert pickle.loads(pickle.dumps(f)).pdf(3) == height
    assert repr(f).endswith("from 107 values>")


@each(ALL)
def test_large_samples_need_little_memory(make):
    x, t = np.random.default_rng(1).normal(size=100_000), np.linspace(-2, 2, 60)
    tracemalloc.start()
    heights = make(x).pdf(t)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 24e6  # half of one array of all t by all x
    assert 0.5 < np.median(heights / stats.norm.pdf(t)) < 2


@pytest.mark.parametrize("name", LAWS)
def test_kernels_match_scipy(name):
    f, u = density.kernel(GEYSER, 0.3, name), (T[:, None] - GEYSER) / 0.3
    assert_allclose(f.pdf(T), LAWS[name].pdf(u).mean(axis=1) / 0.3, atol=1e-12)
    assert_allclose(f.cdf(T), LAWS[name].cdf(u).mean(axis=1), atol=1e-12)
    h = density.rule_of_thumb(GEYSER) / LAWS[name].std()
    assert_allclose(
        density.kernel(GEYSER, None, name).pdf(T), density.kernel(GEYSER, h, name).pdf(T)
    )


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("shrink", [False, True])
def test_smoothing_adds_variance_unless_shrunk(name, shrink):
    draws = density.kernel(MA, 6, name, shrink=shrink).sample(100_000, rng=1)
    squares = (draws - MA.mean()) ** 2
    expected = MA.var() + (0 if shrink else 36 * LAWS[name].var())
    assert abs(draws.mean() - MA.mean()) < 4 * stats.sem(draws)
    assert abs(squares.mean() - expected) < 4 * stats.sem(squares)


def test_rule_of_thumb_takes_the_smaller_spread_that_is_not_zero():
    assert density.rule_of_thumb([1, 2, 3, 4, 99]) == pytest.approx(0.9 * 2 / 1.34 / 5**0.2)
    assert density.rule_of_thumb([0, 0, 0, 0, 5]) == pytest.approx(0.9 * 5**0.5 / 5**0.2)


def test_naive_counts_values_strictly_within_h():
    assert density.naive([1, 2, 3], 1).pdf(2) == pytest.approx(1 / 6)


@pytest.mark.parametrize(("width", "origin"), [(10, 0), (50, 125), (7, 900), (1, 0)])
def test_histogram_agrees_with_counting_in_whole_hundredths(width, origin):
    bins, t = (np.round(100 * GEYSER) - origin) // width, np.arange(100, 600)
    counts = np.sum((t[:, None] - origin) // width == bins, axis=1)
    f = density.histogram(GEYSER, width / 100, origin / 100)
    assert_allclose(f.pdf(t / 100), counts / (107 * width / 100))


@pytest.mark.parametrize("start", [0, 1.7e9, -1e7])
def test_histogram_puts_edge_values_in_the_right_bin_far_from_zero(start):
    x = start + np.arange(50) / 10
    assert_allclose(density.histogram(x, 0.1).pdf([x, x + 0.05]), 0.2, rtol=1e-5)


def test_histogram_stores_no_empty_bins():
    assert_allclose(density.histogram([0, 1e12], 1).pdf([0.5, 7, 1e12]), [0.5, 0, 0.5])


@quick
@given(tied, st.integers(1, 30), st.floats(-30, 30).map(lambda t: round(t, 3)))
def test_neighbour_estimates_match_their_formulas(values, k, t):
    x, k = np.array(values), min(k, len(values))
    d = np.sort(abs(x - t))[k - 1]
    found = [make(x, k).pdf(t) for make in NEIGHBOURS.values()]
    expected = [k / (2 * len(x) * d), stats.norm.pdf(t, x, d).mean()] if d else [np.inf] * 2
    assert_allclose(found, expected)


@each(NEIGHBOURS)
def test_neighbour_estimates_are_not_densities(make):
    f, t = make(GEYSER, 20), np.linspace(-20, 25, 2001)
    assert np.trapezoid(f.pdf(t), t) > 1.2
    assert make(GEYSER, 5).pdf(4) == np.inf  # five eruptions lasted 4.00 minutes
    for method in f.cdf, f.sample:
        with pytest.raises(ValueError, match="does not integrate to one"):
            method(3)


def test_variable_kernel_matches_its_formula():
    d = np.sort(abs(GEYSER[:, None] - GEYSER), axis=1)[:, 8]
    expected = stats.norm.pdf(T[:, None], GEYSER, 1.5 * d).mean(axis=1)
    assert_allclose(density.variable_kernel(GEYSER, 8, 1.5).pdf(T), expected)


@each(NEIGHBOURS | {"variable": density.variable_kernel})
def test_the_default_k_outnumbers_ties(make):
    assert np.isfinite(make([0] * 30 + [1, 2]).pdf([0, 1])).all()


@pytest.mark.parametrize(("n", "rtol"), [(40, 1e-10), (1500, 1e-3)])
def test_adaptive_kernel_matches_its_formula(n, rtol):
    x = np.random.default_rng(1).lognormal(size=n)
    pilot = stats.norm.pdf(x[:, None], x, 0.3).mean(axis=1)
    widths = 0.3 * np.sqrt(stats.gmean(pilot) / pilot)
    expected = stats.norm.pdf(T[:, None], x, widths).mean(axis=1)
    assert_allclose(density.adaptive_kernel(x, 0.3).pdf(T), expected, rtol=rtol)
    assert_allclose(
        density.adaptive_kernel(x, 0.3, sensitivity=0).pdf(T), density.kernel(x, 0.3).pdf(T)
    )


def test_step_reference_values():
    f = density.step(MA)
    assert f.support == pytest.approx((0.9, 14.5))
    assert_allclose(f.pdf([0.8, 0.95, 1.1, 7, 12.2, 12.7, 15]) * 55, [0, 25, 25, 1, 10, 10, 0])
    passing = [1 - density.step(group).cdf(80) for group in datasets.mouse()]
    assert_allclose(passing, [0.535714, 0.217949], atol=5e-7)


@quick
@given(tied)
def test_step_knots_sit_at_mid_ranks(values):
    f, p = density.step(values), np.linspace(0, 1, 9)
    assert_allclose(f.cdf(values), (stats.rankdata(values) - 0.5) / len(values))
    assert_allclose(f.cdf(f.quantile(p)), p, atol=1e-12)
    assert f.heights @ np.diff(f.knots) == pytest.approx(1)


def test_step_cdf_is_within_half_a_jump_of_the_empirical_one():
    t = np.linspace(0, 16, 5000)
    assert abs(density.step(MA).cdf(t) - stats.ecdf(MA).cdf.evaluate(t)).max() <= 1 / 22 + 1e-12


@pytest.mark.parametrize("n", [100, 10_000])
def test_step_height_does_not_settle(n):
    rng = np.random.default_rng(n)
    heights = np.array([density.step(rng.random(n)).pdf(0.5) for _ in range(1000)])
    below = np.mean(heights[:, None] < [0.37, 0.60, 1.04], axis=0)
    assert_allclose(below, [0.25, 0.5, 0.75], atol=4 * 0.5 / np.sqrt(1000))


def test_step_removes_the_spike_but_does_not_repair_the_uniform_maximum():
    rng, n = np.random.default_rng(1), 50
    t = np.linspace(-3, 12, 3001)
    true = 1 - (1 - t.clip(0) / n) ** n
    distances = []
    for f in map(density.step, rng.random((400, n))):
        laws = [1 - f.cdf(top * (1 - t / n)) ** n for top in (f.data.max(), f.support[1])]
        distances.append(abs(np.array(laws) - true).max(axis=1))
    error = np.sqrt(2) * stats.sem(distances)  # the reference values come from 400 samples too
    assert np.all(abs(np.mean(distances, axis=0) - [0.48, 0.34]) < 4 * error + 0.005)


def test_imputation_fills_each_step_evenly():
    f = density.step(MA[::-1])
    enlarged = f.impute(2001, rng=1)
    assert_array_equal(enlarged[:11], MA[::-1])
    counts, _ = np.histogram(enlarged[11:], f.knots)
    assert [*counts[1:-1], counts[0] + counts[-1]] == [2000] * 11
    assert abs(counts[0] - 1000) < 4 * np.sqrt(2000) / 2
    assert stats.kstest(enlarged[(enlarged > 5) & (enlarged < 10)], "uniform", (5, 5)).pvalue > 1e-4
    assert_array_equal(f.impute(3, rng=1), enlarged[:33])
    assert_array_equal(f.impute(1), MA[::-1])


@quick
@given(tied, st.integers(2, 6))
def test_imputation_with_ties_fills_slices_of_equal_area(values, factor):
    f, n = density.step(values), len(values)
    new = f.impute(factor, rng=1)[n:]
    slices = np.round(n * f.cdf(new)).astype(int) % n  # the two halves at the ends are one slice
    assert_array_equal(np.bincount(slices, minlength=n), factor - 1)


@pytest.mark.parametrize("x", [MA, [0.3, 0.1 + 0.2, 1, 1, 2]], ids=["plain", "near ties"])
def test_smoothing_the_steps_is_a_convolution(x):
    f = density.step(x)
    # Gauss-Legendre over the quantile function, on each side of every knot.
    nodes, weights = np.polynomial.legendre.leggauss(40)
    areas = f.cdf(f.knots)
    p = areas[:-1, None] + np.diff(areas)[:, None] * (nodes + 1) / 2
    noise = stats.norm(f.quantile(p.ravel()), 0.5)
    w = np.outer(np.diff(areas), weights / 2).ravel()
    assert_allclose(f.smooth(0.5).pdf(T), noise.pdf(T[:, None]) @ w, atol=1e-9)
    assert_allclose(f.smooth(0.5).cdf(T), noise.cdf(T[:, None]) @ w, atol=1e-9)


@each(ALL)
@pytest.mark.parametrize("value", [7.0, 0.1])
def test_constant_data_are_refused_when_no_width_is_given(make, value):
    with pytest.raises(ValueError, match="Constant data"):
        make([value] * 6)


def test_constant_data_are_fine_with_a_width():
    assert density.kernel([7, 7], 2).pdf(8) == pytest.approx(stats.norm.pdf(8, 7, 2))
    assert density.histogram([7], 2).pdf(6.5) == 0.5


@each(ALL)
@pytest.mark.parametrize("data", [[], [1, np.nan, 2], [1, np.inf], [[1, 2], [3, 4]], ["a", "b"]])
def test_bad_data_are_refused(make, data):
    with pytest.raises((ValueError, TypeError)):
        make(data)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: density.kernel(MA, 0), "h must"),
        (lambda: density.kernel(MA, 1, "normal"), "gaussian"),
        (lambda: density.kernel([2, 2], 1, shrink=True), "shrink=False"),
        (lambda: density.kernel(MA).pdf([1, np.nan]), "t holds NaN"),
        (lambda: density.kernel(MA).pdf("two"), "real number"),
        (lambda: density.kernel(MA).sample((2, -1)), "size"),
        (lambda: density.kernel(MA).sample(2, rng=1.5), "rng must"),
        (lambda: density.adaptive_kernel(MA, sensitivity=-1), "from 0 to 1"),
        (lambda: density.histogram(MA, -1), "width"),
        (lambda: density.histogram(MA, 1e-30), "wider bins"),
        (lambda: density.histogram(MA, 1, np.inf), "origin"),
        (lambda: density.nearest_neighbour(MA, 12), "at most 11"),
        (lambda: density.generalized_nearest_neighbour(MA, 3, "normal"), "gaussian"),
        (lambda: density.variable_kernel(MA, 11), "at most 10"),
        (lambda: density.variable_kernel(GEYSER, 4), "at least 5"),
        (lambda: density.adaptive_kernel(MA, sensitivity=2), "from 0 to 1"),
        (lambda: density.step(MA).quantile(95), "0.95"),
        (lambda: density.step(MA).impute(1.5), "factor"),
        (lambda: density.step(MA).smooth(0), "h must"),
    ],
)
def test_bad_options_are_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


@quick
@given(tied, st.sets(st.integers(-19, 19), max_size=8))
def test_unequal_bins_agree_with_numpy(x, inner):
    edges = np.array([-20, *sorted(inner), 20])
    heights = np.histogram(x, edges, density=True)[0]
    f = density.unequal_histogram(x, edges)
    assert_allclose(f.pdf(edges), [*heights, heights[-1]])
    assert f.pdf(-20.01) == f.pdf(20.01) == 0


def test_no_other_heights_on_the_same_bins_are_more_likely():
    edges = np.array([1.5, 2, 3.5, 4, 5])
    best = np.log(density.unequal_histogram(GEYSER, edges).pdf(GEYSER)).sum()
    rivals = np.random.default_rng(1).dirichlet(np.ones(4), 20_000) / np.diff(edges)
    likelihoods = np.log(rivals) @ np.histogram(GEYSER, edges)[0]
    assert best - 0.5 < likelihoods.max() < best


@pytest.mark.parametrize(
    "edges", [5, [0], [0, 9, 9], [9, 0], [0, np.inf], [0, np.nan], [[0, 9]], [2, 9], [0, 3]]
)
def test_unusable_edges_are_refused(edges):
    with pytest.raises(ValueError, match="edges"):
        density.unequal_histogram([1, 2, 4], edges)


def test_the_midpoint_histogram_of_eleven_values():
    # 5 owns the stretch from 4.5 to 7.5, and 1 that from 0.9 to 1.1.
    f = density.midpoint_histogram(MA)
    assert_allclose(f.pdf([0.89, 1, 4.6, 7.4, 14.51]), [0, 5 / 11, 1 / 33, 1 / 33, 0])


@quick
@given(tied)
def test_each_value_keeps_its_share_between_the_midpoints(x):
    values = np.unique(x)
    middles = (values[:-1] + values[1:]) / 2
    assert_allclose(density.midpoint_histogram(x).cdf(middles), stats.ecdf(x).cdf.evaluate(middles))


def test_values_a_rounding_error_apart_each_get_a_bin():
    f = density.midpoint_histogram([0.3, 0.1 + 0.2, 1, np.nextafter(1, 2)])
    assert np.isfinite(f.pdf(f.data)).all() and f.pdf(f.data).min() > 0
