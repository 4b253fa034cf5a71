"""Statistics that the book uses. Any function of your own will do as well, if more slowly."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import checks
from bootlab._base.samples import as_numbers

__all__ = [
    "correlation",
    "difference",
    "extreme_spread",
    "ideal_se_of_mean",
    "mean_difference",
    "quantile",
    "sd",
    "slope",
    "variance",
]


def variance(x: ArrayLike) -> float:
    """Return the sample variance, with divisor n - 1. ``np.var`` is the plug-in one, with n.

    Examples
    --------
    >>> variance([1, 2, 6])
    7.0
    """
    return float(np.var(np.asarray(x), ddof=1))


def sd(x: ArrayLike) -> float:
    """Return the sample standard deviation s, with divisor n - 1.

    Examples
    --------
    >>> sd([1, 3, 5])
    2.0
    """
    return variance(x) ** 0.5


def quantile(q: float) -> Callable[..., float]:
    """Return the statistic that takes a sample's `q` quantile, as ``np.quantile`` does.

    Examples
    --------
    >>> float(quantile(0.25)([1, 2, 3, 4, 5]))
    2.0
    """
    if not 0 <= checks.real(q, "q") <= 1:
        raise ValueError(f"q must be from 0 to 1, not {q}. For the 90th percentile, use 0.9.")
    return _named(partial(np.quantile, q=q), f"{q:g} quantile")


def correlation(x: ArrayLike, y: ArrayLike | None = None) -> float:
    """Return Pearson's correlation of `x` and `y`, or of the two columns of `x`.

    It is NaN, meaning undefined, if either is constant.

    Examples
    --------
    >>> round(correlation([1, 2, 3, 4], [2, 1, 4, 3]), 6)
    0.6
    """
    dx, dy = _deviations(x, y)
    size = np.sqrt(dx @ dx) * np.sqrt(dy @ dy)
    return float(np.clip(dx @ dy / size, -1, 1)) if size else np.nan


def slope(x: ArrayLike, y: ArrayLike | None = None) -> float:
    """Return the least-squares slope of `y` on `x`, or of the second column of `x` on the first.

    Examples
    --------
    >>> slope([0, 1, 2], [1, 3, 5])
    2.0
    """
    dx, dy = _deviations(x, y)
    return float(dx @ dy / (dx @ dx)) if dx.any() else np.nan


def extreme_spread(points: ArrayLike) -> float:
    """Return the greatest distance between any two rows.

    Examples
    --------
    >>> extreme_spread([[0, 0], [1, 1], [3, 4]])
    5.0
    """
    rows = np.asarray(points, dtype=float)
    rows = rows.reshape(len(rows), -1)
    return float(max(np.linalg.norm(rows - row, axis=1).max() for row in rows))


def mean_difference(x: ArrayLike, y: ArrayLike) -> float:
    """Return the mean of `x` minus the mean of `y`.

    Examples
    --------
    >>> mean_difference([4, 6], [1, 2, 3])
    3.0
    """
    return float(np.mean(np.asarray(x)) - np.mean(np.asarray(y)))


def difference(statistic: Callable[..., Any]) -> Callable[..., Any]:
    """Return the statistic of two samples that is ``statistic(x) - statistic(y)``.

    Examples
    --------
    >>> float(difference(np.median)([4, 6, 50], [1, 2, 3]))
    4.0
    """
    if not callable(statistic):
        raise TypeError(f"difference takes a function, such as np.median, not {statistic!r:.60}.")
    return _named(partial(_difference, statistic), f"difference in {_name_of(statistic)}")


def ideal_se_of_mean(x: ArrayLike) -> float:
    """Return the standard error that the bootstrap gives the mean as B grows without limit.

    It is ``sqrt(sum((x - mean)^2)) / n``: the usual s / sqrt(n), times sqrt((n - 1) / n).

    Examples
    --------
    >>> from bootlab import datasets
    >>> round(ideal_se_of_mean(datasets.freight()), 4)
    29.7776
    """
    values = as_numbers(x, ndim=1)
    return float(values.std() / np.sqrt(len(values)))


def _difference(statistic: Callable[..., Any], x: Any, y: Any) -> Any:
    return statistic(x) - statistic(y)


def _name_of(function: Any) -> str:
    inner = getattr(getattr(function, "func", None), "__name__", "statistic")
    name = getattr(function, "__name__", inner)
    spelt = {"<lambda>": "statistic", "var": "variance", "max": "maximum", "min": "minimum"}
    return "standard deviation" if name in ("sd", "std") else spelt.get(name, name)


def _named(function: Any, name: str) -> Any:
    function.__name__ = name
    return function


def _deviations(x: ArrayLike, y: ArrayLike | None) -> np.ndarray:
    if y is not None and np.shape(x) != np.shape(y):
        raise ValueError("x and y must have one value for each pair, but their lengths differ.")
    pairs = np.asarray(x, dtype=float).T if y is None else np.array([x, y], dtype=float)
    if pairs.ndim != 2 or len(pairs) != 2:
        raise ValueError("This statistic needs pairs: two columns, or (x, y) with paired=True.")
    pairs = pairs - pairs[:, :1]  # makes a constant column exactly zero, whatever the rounding
    return pairs - pairs.mean(axis=1, keepdims=True)
