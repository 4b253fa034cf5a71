"""Densities that are flat between knots: histograms, and Ma's step density."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import checks
from bootlab._base.samples import as_numbers
from bootlab.density._base import Density, generator, points, spread, varied
from bootlab.density._kernel import kernel_named


class _Steps(Density):
    """A density whose CDF joins the points (knots, areas) with straight lines."""

    _pairwise = False

    def __init__(
        self, data: np.ndarray, name: str, knots: np.ndarray, areas: np.ndarray, slack: float = 0.0
    ) -> None:
        super().__init__(data, name, margin=0.0)
        self.knots, self.heights = knots, np.diff(areas) / np.diff(knots)
        self.support = (float(knots[0]), float(knots[-1]))
        self._areas, self._padded, self._slack = areas, np.r_[0, self.heights, 0], slack

    def quantile(self, p: ArrayLike) -> Any:
        """Return the value with area `p` to its left. `p` is a number or an array, from 0 to 1."""
        p = points(p, "p")
        if np.any((p < 0) | (p > 1)):
            raise ValueError("p must be from 0 to 1. For the 95th percentile, use 0.95.")
        return np.interp(p, self._areas, self.knots) if p.ndim else float(self.quantile([p])[0])

    def _pdf(self, t: np.ndarray) -> np.ndarray:
        return self._padded[np.searchsorted(self.knots, t + self._slack, "right")]

    def _cdf(self, t: np.ndarray) -> np.ndarray:
        return np.interp(t, self.knots, self._areas)

    def _draw(self, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
        return np.interp(rng.random(shape), self._areas, self.knots)

    def _outline(self) -> tuple[np.ndarray, np.ndarray]:
        return self.knots.repeat(2), self._padded.repeat(2)[1:-1]


def histogram(data: ArrayLike, width: float | None = None, origin: float = 0.0) -> Density:
    """Return the histogram: the share of the data in t's bin, divided by the bin's width.

    Parameters
    ----------
    data : array_like
        One sample of numbers.
    width : float, optional
        The width of a bin; by default ``3.5 min(s, IQR/1.34) n^(-1/3)``, after Scott.
    origin : float
        Any one edge. A bin holds its left edge and not its right.

    Examples
    --------
    >>> histogram([1, 2, 2.5, 7], width=2).pdf([1, 2, 5])
    array([0.125, 0.25 , 0.   ])
    """
    x = as_numbers(data, ndim=1)
    h = 3.5 * spread(x) / np.cbrt(len(x)) if width is None else checks.positive(width, "width")
    if points(origin, "origin").ndim or np.isinf(origin):
        raise ValueError("origin must be one finite number: the edge of any bin.")
    scale = max(abs(x).max(), abs(origin))
    if h < 1e-13 * scale:
        raise ValueError(f"A width of {h:g} is lost in rounding at this scale. Use wider bins.")
    # 0.3 is on an edge of bins 0.1 wide, although 0.3 / 0.1 rounds to just under 3.
    slack = 1e-15 * scale + 1e-9 * h
    bins = np.sort(np.floor((x + slack - origin) / h))
    edges = np.union1d(bins, bins + 1)  # a run of empty bins is one step, however long
    name = f"Histogram, width = {h:.3g}, origin = {origin:g}"
    return _Steps(x, name, origin + h * edges, np.searchsorted(bins, edges) / len(x), slack)


def unequal_histogram(data: ArrayLike, edges: ArrayLike) -> Density:
    """Return the histogram whose bins have these edges, which need not be evenly spaced.

    A bin's height is its share of the data, divided by its own width. Of all the densities that
    are flat on these bins, that one makes the data most likely (Ma's Theorem 1).

    Parameters
    ----------
    data : array_like
        One sample of numbers.
    edges : array_like
        Rising numbers that span the data. A bin holds its left edge, and the last holds both.

    Examples
    --------
    >>> unequal_histogram([1, 2, 2.5, 7], edges=[0, 2, 3, 8]).pdf([1, 2, 8])
    array([0.125, 0.5  , 0.05 ])
    """
    x, knots = as_numbers(data, ndim=1), points(edges, "edges")
    if knots.ndim != 1 or len(knots) < 2 or np.isinf(knots).any() or np.diff(knots).min() <= 0:
        raise ValueError("edges must be two or more finite numbers, each above the one before.")
    if x.min() < knots[0] or x.max() > knots[-1]:
        raise ValueError(
            f"The edges run from {knots[0]:g} to {knots[-1]:g}, but the data from {x.min():g} to "
            f"{x.max():g}. Widen the edges, or drop the values outside them."
        )
    knots[-1] = np.nextafter(knots[-1], np.inf)  # so that the last bin holds its right edge
    areas = np.searchsorted(np.sort(x), knots) / len(x)
    return _Steps(x, "Histogram with unequal bins", knots, areas)


def midpoint_histogram(data: ArrayLike) -> Density:
    """Return the histogram that gives each distinct value a bin, cut halfway to its neighbours.

    It covers the same range as `step`, which cuts at the values themselves. As there, its heights
    stay noisy however large n is, and its CDF is close to the data's.

    Examples
    --------
    >>> midpoint_histogram([1, 2, 4, 8]).cdf([0.5, 1.5, 3, 6, 10])
    array([0.  , 0.25, 0.5 , 0.75, 1.  ])
    """
    x = varied(data, "midpoint histogram")
    low, *values, high = step(x).knots
    # A midpoint may round down onto a value, which would then be counted in the next bin.
    middles = np.maximum(values[:-1] + np.diff(values) / 2, np.nextafter(values[:-1], np.inf))
    knots = np.concatenate([[low], middles, [high]])
    return _Steps(x, "Midpoint histogram", knots, np.searchsorted(np.sort(x), knots) / len(x))


class StepDensity(_Steps):
    """The step density, as `step` returns it: a `Density` that can also impute and be smoothed.

    Attributes
    ----------
    knots : numpy.ndarray
        The edges of the steps: the distinct values, and one more at each end.
    heights : numpy.ndarray
        The density between each knot and the next.
    support : tuple of float
        The first and last knots.

    Examples
    --------
    >>> f = step([1, 2, 4])
    >>> f.knots, f.quantile(0.5)
    (array([0.5, 1. , 2. , 4. , 5. ]), 2.0)
    """

    def impute(self, factor: int, rng: checks.Seed = None) -> np.ndarray:
        """Return the n observations, followed by ``factor - 1`` uniform draws from each step.

        The two half steps at the ends count as one. With ties there are fewer than n steps, so
        the draws come from n slices of equal area; without ties, those slices are the steps.
        Under one seed, a larger factor extends the sample that a smaller one gives.

        Examples
        --------
        >>> step([1, 2, 4]).impute(2, rng=1).shape
        (6,)
        """
        n, factor = len(self.data), checks.whole_number(factor, "factor")
        u = generator(rng).random((factor - 1, n))
        p = (np.arange(n) + 0.5 + u) / n % 1  # the last slice wraps round to the first half step
        return np.concatenate([self.data, self.quantile(p.ravel())])

    def smooth(self, h: float) -> Density:
        """Return the density of a draw from this one plus `h` times standard normal noise.

        Examples
        --------
        >>> round(step([1, 2, 3]).smooth(0.5).cdf(2), 6)
        0.5
        """
        return _SmoothedSteps(self, checks.positive(h, "h"))


def step(data: ArrayLike) -> StepDensity:
    """Return Ma's step density, which spreads area 1/n evenly between neighbouring observations.

    Its CDF runs straight from one distinct value to the next, and at each equals the share of the
    data below it plus half the share at it. It starts half the first gap below the minimum and
    ends half the last gap above the maximum. There is no width to choose. Its height at a point
    stays noisy however large n is, but its CDF is close to the data's, so it is sound to draw from.

    Examples
    --------
    >>> f = step([1, 1.2, 2, 3, 4, 5, 10, 12, 12.5, 13, 14])
    >>> f.support, round(1 / f.pdf(7))
    ((0.9, 14.5), 55)
    """
    x = varied(data, "step density")
    values, counts = np.unique(x, return_counts=True)
    # nextafter keeps an end step from vanishing when its gap is mere rounding noise.
    low = min(values[0] - (values[1] - values[0]) / 2, np.nextafter(values[0], -np.inf))
    high = max(values[-1] + (values[-1] - values[-2]) / 2, np.nextafter(values[-1], np.inf))
    areas = (counts.cumsum() - counts / 2) / len(x)
    return StepDensity(x, "Step density", np.r_[low, values, high], np.r_[0, areas, 1])


class _SmoothedSteps(Density):
    """Steps blurred by a Gaussian kernel: each one adds the kernel's average over its length."""

    def __init__(self, steps: StepDensity, h: float) -> None:
        ends = np.diff(steps.knots)[[0, -1]]
        super().__init__(steps.data, f"Smoothed step density, h = {h:.3g}", ends.max() + 3.5 * h)
        self._steps, self._h, self._shares = steps, h, np.diff(steps._areas)
        self._middles = (steps.knots[:-1] + steps.knots[1:]) / 2
        # A shorter step acts as a point anyway, and would lose its digits in the differences below.
        self._halves = np.maximum(np.diff(steps.knots) / (2 * h), 1e-5)

    def _pdf(self, t: np.ndarray) -> np.ndarray:
        normal, half = kernel_named("gaussian"), self._halves
        u = -abs(t[:, None] - self._middles) / self._h  # by symmetry; left tails keep their digits
        return (normal.cdf(u + half) - normal.cdf(u - half)) / (2 * half * self._h) @ self._shares

    def _cdf(self, t: np.ndarray) -> np.ndarray:
        normal, half = kernel_named("gaussian"), self._halves
        u = (t[:, None] - self._middles) / self._h
        # v cdf(v) + pdf(v) is the integral of the normal CDF.
        upper, lower = (v * normal.cdf(v) + normal.pdf(v) for v in (half - abs(u), -half - abs(u)))
        tail = (upper - lower) / (2 * half)
        return np.clip(np.where(u < 0, tail, 1 - tail) @ self._shares, 0, 1)

    def _draw(self, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
        u = rng.random((*shape, 2))
        noise = kernel_named("gaussian").quantile(u[..., 1])
        return self._steps.quantile(u[..., 0]) + self._h * noise
