"""What every density estimate shares: checks, evaluation in bounded memory, and a default width."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import checks
from bootlab._base.samples import as_numbers
from bootlab._base.stored import Stored

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Curve = Callable[[np.ndarray], np.ndarray]


class Density(Stored):
    """A density estimate, as the functions in `bootlab.density` return it.

    Attributes
    ----------
    data : numpy.ndarray
        A copy of the sample that it was made from.

    Examples
    --------
    >>> from bootlab import density
    >>> f = density.naive([1, 2, 4], h=1)
    >>> f
    <Naive estimate, h = 1, from 3 values>
    >>> f.cdf([0, 2, 5])
    array([0. , 0.5, 1. ])
    """

    _pairwise = True  # whether a curve compares each t with every observation

    def __init__(self, data: np.ndarray, name: str, margin: float) -> None:
        self.data, self._name = data.copy(), name
        self._margin = margin  # how far past the data a plot should reach

    def __repr__(self) -> str:
        return f"<{self._name}, from {len(self.data):,} values>"

    def pdf(self, t: ArrayLike) -> Any:
        """Return the estimate's height at `t`, a number or an array of any shape."""
        return self._evaluate(self._pdf, t, at_infinity=0.0)

    def cdf(self, t: ArrayLike) -> Any:
        """Return the area to the left of `t`, a number or an array of any shape."""
        return self._evaluate(self._cdf, t, at_infinity=1.0)

    def sample(self, size: int | tuple[int, ...], rng: checks.Seed = None) -> np.ndarray:
        """Draw new values. `size` is a count or a shape, and `rng` a seed or a generator."""
        shape = size if isinstance(size, tuple | list) else (size,)
        shape = tuple(checks.whole_number(length, "size", minimum=0) for length in shape)
        return self._draw(shape, generator(rng))

    def plot(self, ax: "Axes | None" = None, **style: Any) -> "Axes":
        """Draw the estimate above a rug of the data. `style` goes to the line: `label`, say."""
        from bootlab.plots._studies import plot_density

        return plot_density(*self._outline(), self.data, self._name, ax, style)

    def _pdf(self, t: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def _cdf(self, t: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def _draw(self, shape: tuple[int, ...], rng: np.random.Generator) -> np.ndarray:
        raise NotImplementedError

    def _outline(self) -> tuple[np.ndarray, np.ndarray]:
        # The percentiles keep detail where the data are, even beside a far outlier.
        even = np.linspace(self.data.min() - self._margin, self.data.max() + self._margin, 800)
        t = np.union1d(even, np.percentile(self.data, range(101)))
        return t, self.pdf(t)

    def _evaluate(self, curve: Curve, t: ArrayLike, at_infinity: float) -> Any:
        t = points(t, "t")
        flat = t.ravel()
        values = np.where(flat > 0, at_infinity, 0.0)
        finite = np.flatnonzero(np.isfinite(flat))
        block = max(1, 2**16 // len(self.data)) if self._pairwise else 2**16  # bounds the memory
        for start in range(0, len(finite), block):
            where = finite[start : start + block]
            values[where] = curve(flat[where])
        return values.reshape(t.shape) if t.ndim else float(values[0])


def generator(rng: checks.Seed) -> np.random.Generator:
    """Return the caller's own generator, or a new one from a checked seed."""
    return rng if isinstance(rng, np.random.Generator) else np.random.default_rng(checks.seed(rng))


def points(values: ArrayLike, name: str) -> np.ndarray:
    """Return the places at which to evaluate a curve, as floats."""
    array = np.asarray(values)
    if array.dtype.kind not in "iuf":
        raise TypeError(f"{name} must be a real number, or an array of real numbers.")
    if np.isnan(array).any() or np.ma.is_masked(values):
        raise ValueError(f"{name} holds NaN. Remove it, or put a number in its place.")
    return array.astype(float)


def varied(data: ArrayLike, what: str, remedy: str = "") -> np.ndarray:
    """Return the data as numbers, refusing them if all are equal."""
    x = as_numbers(data, ndim=1)
    if x.min() == x.max():
        remedy = remedy or "It takes at least two different values."
        raise ValueError(f"Constant data have no {what}: every value is {x[0]:g}. {remedy}")
    return x


def spread(data: ArrayLike) -> float:
    """Return the standard deviation, or the quartiles' estimate of it if that is smaller."""
    x = varied(data, "default width", "Give a width yourself.")
    low, high = np.percentile(x, [25, 75])
    return float(min(x.std(ddof=1), (high - low) / 1.34 or np.inf))


def rule_of_thumb(data: ArrayLike) -> float:
    """Return Silverman's width for a Gaussian kernel, ``0.9 min(s, IQR/1.34) n^(-1/5)``.

    It suits a single hump, and smooths too much when there are several. If ties make the
    interquartile range zero, the standard deviation s is used alone.

    Examples
    --------
    >>> from bootlab import datasets
    >>> round(rule_of_thumb(datasets.geyser()), 3)
    0.368
    """
    x = as_numbers(data, ndim=1)
    return 0.9 * spread(x) * len(x) ** -0.2
