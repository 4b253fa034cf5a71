"""Estimates that take their width from the distance to the kth nearest observation."""

from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import checks
from bootlab.density._base import Density, varied
from bootlab.density._kernel import Bumps, kernel_named


def _kth_distance(ordered: np.ndarray, t: np.ndarray, k: int) -> np.ndarray:
    """Return the distance from each t to its kth nearest value in a sorted sample."""
    # The k nearest are consecutive. Their run moves up one place each time that t passes the
    # midpoint between the run's first value and the value after its last.
    first = np.searchsorted((ordered[:-k] + ordered[k:]) / 2, t)
    return np.maximum(t - ordered[first], ordered[first + k - 1] - t)


def _most_ties(x: np.ndarray) -> int:
    return int(np.unique(x, return_counts=True)[1].max())


def _neighbours(x: np.ndarray, k: int | None, most: int) -> int:
    if k is None:
        return min(max(round(len(x) ** 0.5), _most_ties(x) + 1), most)
    if (k := checks.whole_number(k, "k")) > most:
        raise ValueError(f"k = {k} is more neighbours than there are. Use k of at most {most}.")
    return k


class _Neighbours(Density):
    """An estimate whose width depends on t, so that its area is not one."""

    def __init__(self, data: ArrayLike, name: str, k: int | None, kernel: str | None) -> None:
        x = varied(data, "nearest-neighbour estimate")
        self._ordered, self._k, self._kernel = np.sort(x), _neighbours(x, k, len(x)), kernel
        self._pairwise = kernel is not None
        super().__init__(x, f"{name} estimate, k = {self._k}", margin=np.ptp(x) / 4)

    def _pdf(self, t: np.ndarray) -> np.ndarray:
        d = _kth_distance(self._ordered, t, self._k)
        with np.errstate(divide="ignore", invalid="ignore"):
            if self._kernel is None:
                return self._k / (2 * len(self.data) * d)
            bumps = kernel_named(self._kernel).pdf((t[:, None] - self.data) / d[:, None])
            return np.where(d > 0, bumps.mean(axis=1) / d, np.inf)

    def cdf(self, *args: object, **kwargs: object) -> NoReturn:
        """Refuse, since this is not a true density."""
        raise ValueError(
            "A nearest-neighbour estimate does not integrate to one, so it has no CDF and cannot "
            "be sampled. Use variable_kernel, which also adapts its width and is a true density."
        )

    sample = cdf


def nearest_neighbour(data: ArrayLike, k: int | None = None) -> Density:
    """Return the estimate ``k / (2 n d)``, with d the distance from t to its kth nearest value.

    Its tails fall like 1/t, so its area is infinite and it refuses ``cdf`` and ``sample``. At a
    value that occurs k times or more, d is zero and the height is infinite.

    Parameters
    ----------
    data : array_like
        One sample of numbers.
    k : int, optional
        The number of neighbours. By default the square root of n, raised if need be until it is
        more than the number of times that any one value occurs.

    Examples
    --------
    >>> from bootlab import datasets
    >>> nearest_neighbour(datasets.geyser(), k=20).pdf([2, 4]).round(3)
    array([0.374, 0.719])
    """
    return _Neighbours(data, "Nearest-neighbour", k, kernel=None)


def generalized_nearest_neighbour(
    data: ArrayLike, k: int | None = None, kernel: str = "gaussian"
) -> Density:
    """Return the kernel estimate whose width at t is the distance from t to its kth nearest value.

    Like `nearest_neighbour`, it is not a true density, and is infinite where that distance is zero.

    Parameters
    ----------
    data, k
        As for `nearest_neighbour`.
    kernel : str
        As for `kernel`.

    Examples
    --------
    >>> generalized_nearest_neighbour([1, 2, 4, 9], k=3, kernel="triangular").pdf(2)
    0.1875
    """
    kernel_named(kernel)  # refuse an unknown name now, not at the first call of pdf
    return _Neighbours(data, "Generalized nearest-neighbour", k, kernel)


def variable_kernel(
    data: ArrayLike, k: int | None = None, h: float = 1.0, kernel: str = "gaussian"
) -> Density:
    """Return a kernel estimate in which each bump's width follows its kth nearest neighbour.

    The widths belong to the observations and not to t, so this is a true density.

    Parameters
    ----------
    data, k
        As for `nearest_neighbour`, but an observation is not its own neighbour. A k so small that
        ties would give a bump no width is refused.
    h : float
        A bump's width is `h` times the distance from its observation to the kth nearest other.
    kernel : str
        As for `kernel`.

    Examples
    --------
    >>> variable_kernel([1, 2, 4, 9], k=1, kernel="box").pdf(10)
    0.025
    """
    x = varied(data, "variable-kernel estimate")
    k, h = _neighbours(x, k, len(x) - 1), checks.positive(h, "h")
    if k < (ties := _most_ties(x)):
        raise ValueError(
            f"One value occurs {ties} times, so with k = {k} its bump would have no width. "
            f"Use k of at least {ties}."
        )
    widths = h * _kth_distance(np.sort(x), x, k + 1)
    return Bumps(x, f"Variable-kernel estimate, k = {k}, h = {h:.3g}", kernel, x, widths)
