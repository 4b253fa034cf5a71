"""Regression models, for the `Residual` and `Wild` plans.

A model is any function ``model(x, y)`` that returns the fitted values. These two also have
``coefficients``, which serves as the statistic.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["Curve", "Linear"]


@dataclass(frozen=True)
class Linear:
    """A straight line, or a plane when `x` has several columns, fitted by least squares.

    Parameters
    ----------
    intercept : bool
        If false, the line passes through the origin.

    Examples
    --------
    >>> Linear().coefficients([0, 1, 2], [1, 3, 5]).round(6)
    array([1., 2.])
    """

    intercept: bool = True

    def __call__(self, x: ArrayLike, y: ArrayLike) -> np.ndarray:
        """Return the fitted values."""
        return self._design(x) @ self.coefficients(x, y)

    def coefficients(self, x: ArrayLike, y: ArrayLike | None = None) -> np.ndarray:
        """Return the intercept and slopes, NaN if they are not determined.

        With no `y`, the last column of `x` is the response.
        """
        x, y = _split(x, y)
        design = self._design(x)
        sizes = np.maximum(abs(design).max(axis=0), 1e-300)  # so that units cannot hide a column
        beta, _, rank, _ = np.linalg.lstsq(design / sizes, y)
        return beta / sizes if rank == len(beta) else np.full(len(beta), np.nan)

    def _design(self, x: Any) -> np.ndarray:
        return np.column_stack([np.ones(len(x)), x] if self.intercept else [x])


@dataclass(frozen=True, repr=False)
class Curve:
    """A nonlinear model, fitted by least squares.

    Parameters
    ----------
    function : callable
        ``function(x, *coefficients)`` is the curve's height at `x`.
    start : sequence of float
        A rough guess at the coefficients, from which every fit starts.

    Examples
    --------
    >>> from bootlab import datasets
    >>> model = Curve(lambda conc, top, half: top * conc / (half + conc), start=(200, 0.1))
    >>> model.coefficients(datasets.puromycin()).round(3).tolist()
    [212.684, 0.064]
    """

    function: Callable[..., Any]
    start: Any

    def __repr__(self) -> str:
        return "Curve(...)"

    def __call__(self, x: ArrayLike, y: ArrayLike) -> np.ndarray:
        """Return the fitted values."""
        return self.function(np.asarray(x, dtype=float), *self.coefficients(x, y))

    def coefficients(self, x: ArrayLike, y: ArrayLike | None = None) -> np.ndarray:
        """Return the best coefficients, NaN if the fit fails or does not determine them.

        With no `y`, the last column of `x` is the response.
        """
        from scipy.optimize import leastsq

        t, response = _split(x, y)
        beta, covariance, *_, status = leastsq(
            lambda beta: response - self.function(t, *beta), self.start, full_output=True
        )
        fitted = status in (1, 2, 3, 4) and covariance is not None
        return beta if fitted else np.full(len(beta), np.nan)


def _leverage(model: Callable[..., Any], x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Return how far each fitted value moves with its own response."""
    if type(model) is Linear:
        return np.sum(np.linalg.qr(model._design(x)).Q ** 2, axis=1)
    # Any other model is refitted, with each response in turn nudged off the curve.
    fitted = np.array(model(x.copy(), y.copy()), dtype=float)
    step = 1e-2 * np.std(y - fitted) or 1e-6
    start = np.array(model(x.copy(), fitted.copy()), dtype=float)
    rows = np.arange(len(y))
    moved = [np.asarray(model(x.copy(), fitted + step * (rows == i)))[i] for i in rows]
    return (moved - start) / step


def _split(x: ArrayLike, y: ArrayLike | None) -> tuple[np.ndarray, np.ndarray]:
    rows = np.asarray(x, dtype=float)
    if y is not None:
        return rows, np.asarray(y, dtype=float)
    if rows.ndim != 2 or rows.shape[1] < 2:
        raise ValueError("A regression needs (x, y), or a table with the response last.")
    return (rows[:, 0] if rows.shape[1] == 2 else rows[:, :-1]), rows[:, -1]
