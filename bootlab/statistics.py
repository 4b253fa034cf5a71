"""Statistics that the book uses. Any function of your own will do as well, if more slowly."""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab._base import checks
from bootlab._base.containers import is_pandas
from bootlab._base.samples import as_numbers

__all__ = [
    "auc",
    "correlation",
    "difference",
    "extreme_spread",
    "f_ratio",
    "ideal_se_of_mean",
    "mean_difference",
    "quantile",
    "ratio",
    "sd",
    "slope",
    "survival_median",
    "variance",
    "welch_t",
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


def ratio(numerator: ArrayLike, denominator: ArrayLike | None = None) -> float:
    """Return the mean of `numerator` over the mean of `denominator`, or of a table's two columns.

    For pairs that is one total over the other, such as clicks for each visit. It is not the mean
    of the rows' own ratios. Pass pairs with ``paired=True``.

    Examples
    --------
    >>> ratio([1, 5], [1, 3])
    1.5
    """
    parts = _pairs(numerator, None) if denominator is None else (numerator, denominator)
    top, bottom = (np.asarray(part, dtype=float).mean() for part in parts)
    with np.errstate(divide="ignore", invalid="ignore"):
        return float(top / bottom)


def auc(labels: ArrayLike, scores: ArrayLike | None = None) -> float:
    """Return the area under the ROC curve: how often a positive case outscores a negative one.

    A tie counts half. It is NaN, meaning undefined, if a class is absent. Pass the two with
    ``paired=True``, or as the columns of one table.

    Parameters
    ----------
    labels : array_like
        1 or True for a positive case, and 0 or False for a negative one.
    scores : array_like
        Higher for a case that is more likely to be positive.

    Examples
    --------
    >>> auc([0, 0, 1, 1], [0.1, 0.6, 0.4, 0.8])
    0.75
    """
    is_positive, values = _pairs(labels, scores)
    _check_flags(is_positive, "labels, which come first,")
    positives, negatives = values[is_positive == 1], np.sort(values[is_positive == 0])
    if not (len(positives) and len(negatives)) or np.isnan(values).any():
        return np.nan
    beaten = np.searchsorted(negatives, positives, side="left")
    beaten_or_tied = np.searchsorted(negatives, positives, side="right")
    return float((beaten.mean() + beaten_or_tied.mean()) / 2 / len(negatives))


def survival_median(time: ArrayLike, event: ArrayLike | None = None) -> float:
    """Return the first time at which the Kaplan-Meier curve is at or below one half.

    It is infinite if the curve never falls that far. Pass the two with ``paired=True``, or as the
    columns of one table.

    Parameters
    ----------
    time : array_like
        How long each case was followed.
    event : array_like
        1 or True if the event was seen then, and 0 or False if the case was censored.

    Examples
    --------
    >>> survival_median([2, 3, 5, 8, 9], [1, 0, 1, 1, 0])
    8.0
    >>> survival_median([2, 3, 5, 8, 9], [1, 0, 0, 0, 0])
    inf
    """
    times, seen = _pairs(time, event)
    _check_flags(seen, "events, which come second,")
    if np.isnan(times).any():
        return np.nan
    order = np.lexsort((-seen, times))  # at a tied time, events come before censorings
    at_risk = np.arange(len(times), 0, -1)
    surviving = np.cumprod(1 - seen[order] / at_risk)
    return float(times[order][surviving <= 0.5 + 1e-10].min(initial=np.inf))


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


def welch_t(x: ArrayLike, y: ArrayLike, *, axis: int = 0) -> Any:
    """Return Welch's t: the difference in means, over its standard error.

    For two tables it returns a t for each column.

    Examples
    --------
    >>> round(welch_t([4, 6], [1, 2, 3]), 4)
    2.5981
    """
    (m, n), (mean_x, mean_y), (squares_x, squares_y) = _summaries([x, y], axis)
    with np.errstate(divide="ignore", invalid="ignore"):
        se = np.sqrt(squares_x / (m - 1) / m + squares_y / (n - 1) / n)
        return _by_column((mean_x - mean_y) / se, x)


def f_ratio(*groups: ArrayLike, axis: int = 0) -> Any:
    """Return the F of one-way analysis of variance: the variance between groups over that within.

    For tables it returns an F for each column. Only a large F is evidence of a difference, so
    test it with ``alternative="greater"``.

    Examples
    --------
    >>> f_ratio([1, 3], [2, 4], [6, 8])
    7.0
    """
    if (k := len(groups)) < 2:
        raise ValueError("f_ratio compares two or more groups. Pass them as a tuple, (x, y, z).")
    sizes, means, squares = _summaries(groups, axis)
    overall = np.average(means, axis=0, weights=sizes)
    between = sum(n * (mean - overall) ** 2 for n, mean in zip(sizes, means, strict=True))
    with np.errstate(divide="ignore", invalid="ignore"):
        within = np.sum(squares, axis=0) / (sum(sizes) - k)
        return _by_column(between / (k - 1) / within, groups[0])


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
    if getattr(function, "__module__", None) == __name__:
        name = {"auc": "AUC", "f_ratio": "F ratio", "welch_t": "Welch t"}.get(name, name)
    spelt = {"<lambda>": "statistic", "var": "variance", "max": "maximum", "min": "minimum"}
    return "standard deviation" if name in ("sd", "std") else spelt.get(name, name)


def _named(function: Any, name: str) -> Any:
    function.__name__ = name
    return function


def _pairs(x: ArrayLike, y: ArrayLike | None) -> np.ndarray:
    """Return two rows of floats, from x and y or from the two columns of x."""
    if y is not None and np.shape(x) != np.shape(y):
        raise ValueError(
            "x and y must have one value for each pair, but their lengths differ: their shapes "
            f"are {np.shape(x)} and {np.shape(y)}."
        )
    try:
        pairs = np.asarray(x, dtype=float).T if y is None else np.array([x, y], dtype=float)
    except ValueError as error:
        raise ValueError(
            f'This statistic needs numbers ({error}). Turn a label into one by labels == "yes".'
        ) from None
    if pairs.ndim != 2 or len(pairs) != 2:
        raise ValueError("This statistic needs pairs: two columns, or (x, y) with paired=True.")
    return pairs


def _deviations(x: ArrayLike, y: ArrayLike | None) -> np.ndarray:
    pairs = _pairs(x, y)
    pairs = pairs - pairs[:, :1]  # makes a constant column exactly zero, whatever the rounding
    return pairs - pairs.mean(axis=1, keepdims=True)


def _check_flags(values: np.ndarray, name: str) -> None:
    if len(others := values[(values != 0) & (values != 1)]):
        raise ValueError(
            f"The {name} must be 0 and 1, or False and True, but one is {others[0]:g}. "
            "For another coding, pass a comparison such as status == 2."
        )


def _summaries(groups: Sequence[ArrayLike], axis: int) -> tuple[list[int], list[Any], list[Any]]:
    """Return each group's size, mean and sum of squares. The means share an arbitrary origin."""
    arrays = [np.moveaxis(np.asarray(group, dtype=float), axis, 0) for group in groups]
    headings = {tuple(group.columns) for group in groups if hasattr(group, "columns")}
    if len({x.shape[1:] for x in arrays}) > 1 or len(headings) > 1:
        raise ValueError("The groups must have the same columns, in the same order.")
    means, squares = [], []
    for x in arrays:
        rest = x - x[0]  # makes a constant group exactly zero, whatever the rounding
        middle = rest.mean(axis=0)
        means.append(x[0] - arrays[0][0] + middle)
        squares.append(((rest - middle) ** 2).sum(axis=0))
    return [len(x) for x in arrays], means, squares


def _by_column(values: np.ndarray, table: Any) -> Any:
    """Return one number as a float, and several under the names of a DataFrame's columns."""
    if np.ndim(values) == 0:
        return float(values)
    return sys.modules["pandas"].Series(values, table.columns) if is_pandas(table) else values
