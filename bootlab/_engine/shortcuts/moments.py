"""Statistics made from sums of squares and products: variance, sd, correlation and slope."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from bootlab import statistics
from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.shortcuts._interface import Layout, Shortcut, Totals, columns_of, option_of

#: ``products(i, j)`` sums the products of the deviations in columns i and j.
Products = Callable[[int, int], np.ndarray]


def recognise(function: Any, layout: Layout) -> Shortcut | None:
    if function is statistics.correlation or function is statistics.slope:
        if not layout.two_columns:
            return None
        layout.require_pairs(f"A {function.__name__} needs each x kept with its y")
        return Correlation() if function is statistics.correlation else Slope()
    if not layout.one_column:
        return None
    for numpys, ours, kind in (np.var, statistics.variance, Variance), (np.std, statistics.sd, SD):
        if function is numpys or function is ours:
            return kind(ddof=int(function is ours))
        if (ddof := option_of(function, numpys, "ddof")) in (0, 1):
            return kind(ddof)
    return None


class Moments(Shortcut):
    def formula(self, products: Products, n: Any) -> np.ndarray:
        raise NotImplementedError

    def values(self, batch: Batch) -> np.ndarray:
        d, n = _shifted(batch), batch[0].shape[1]
        sums = [np.einsum("ij->i", column) for column in d]
        return self.formula(lambda i, j: _dot(d[i], d[j]) - sums[i] * sums[j] / n, n)

    def leave_one_out(self, batch: Batch) -> list[np.ndarray]:
        d = [column - column.mean(axis=1, keepdims=True) for column in _shifted(batch)]
        n = batch[0].shape[1]
        whole = [[_dot(a, b)[:, None] for a in d] for b in d]
        values = self.formula(lambda i, j: whole[i][j] - d[i] * d[j] * (n / (n - 1)), n - 1)
        # Subtracting a row that holds nearly all of a sum of squares leaves only rounding error.
        for k, column in enumerate(d):
            for b, row in np.argwhere(column**2 * (n / (n - 1)) > 0.9999 * whole[k][k]):
                rest = tuple(np.delete(argument[[b]], row, axis=1) for argument in batch)
                values[b, row] = self.values(rest)[0]
        return [values]

    def summaries(self, arguments: Sequence[np.ndarray]) -> list[Totals]:
        d = [x - x.mean() for x in np.column_stack(arguments).T]
        pairs = [(i, j) for i in range(len(d)) for j in range(i, len(d))]

        def finish(totals: np.ndarray, n: Any) -> np.ndarray:
            sums, raw = totals.T[: len(d)], dict(zip(pairs, totals.T[len(d) :], strict=True))
            products = {(i, j): raw[i, j] - sums[i] * sums[j] / n for i, j in pairs}
            # A resample whose mean is far from the data's loses digits in that subtraction.
            sound = np.all([products[i, i] > raw[i, i] / 2 for i in range(len(d))], axis=0)
            return np.where(sound, self.formula(lambda i, j: products[i, j], n), np.nan)

        return [Totals(np.column_stack([*d, *(d[i] * d[j] for i, j in pairs)]), finish)]

    def weighted(self, arguments: Sequence[np.ndarray], weights: Sequence[np.ndarray]) -> Any:
        x, w = np.column_stack(arguments), weights[0]
        d = x - w @ x
        products = len(x) * (w * d.T) @ d
        return self.formula(lambda i, j: products[i, j], len(x))


class Variance(Moments):
    traits = Traits(smooth=True, limits=(0,), cheap_to_leave_out=True)

    def __init__(self, ddof: int) -> None:
        self.ddof = ddof

    def formula(self, products: Products, n: Any) -> np.ndarray:
        return products(0, 0) / np.float64(n - self.ddof)


class SD(Variance):
    def formula(self, products: Products, n: Any) -> np.ndarray:
        return np.sqrt(super().formula(products, n))


class Correlation(Moments):
    traits = Traits(
        smooth=True, limits=(-1, 1), unit_free=True, association=True, cheap_to_leave_out=True
    )

    def formula(self, products: Products, n: Any) -> np.ndarray:
        return (products(0, 1) / np.sqrt(products(0, 0)) / np.sqrt(products(1, 1))).clip(-1, 1)


class Slope(Moments):
    traits = Traits(smooth=True, association=True, cheap_to_leave_out=True)

    def formula(self, products: Products, n: Any) -> np.ndarray:
        return products(0, 1) / products(0, 0)


def _shifted(batch: Batch) -> list[np.ndarray]:
    """Measuring from a resample's first value keeps the digits, and makes a constant zero."""
    return [column - column[:, :1] for column in columns_of(batch)]


def _dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", a, b)
