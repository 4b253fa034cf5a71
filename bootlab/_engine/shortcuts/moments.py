"""Statistics made from sums of squares and products: variance, sd, correlation and slope."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from bootlab import statistics
from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.shortcuts._interface import Layout, Shortcut, option_of

#: ``products(i, j)`` sums the products of the deviations in columns i and j.
Products = Callable[[int, int], np.ndarray]


def recognise(function: Any, layout: Layout) -> Shortcut | None:
    if function is statistics.correlation or function is statistics.slope:
        if layout.rows == [(), ()] and not layout.paired:
            raise ValueError(
                f"A {function.__name__} needs each x kept with its y. Bootstrap it with "
                "paired=True, or pass one table of two columns."
            )
        if layout.rows not in ([(), ()], [(2,)]):
            return None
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
    def formula(self, products: Products, n: int) -> np.ndarray:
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

    def weighted(self, arguments: Sequence[np.ndarray], weights: Sequence[np.ndarray]) -> Any:
        x, w = np.column_stack(arguments), weights[0]
        d = x - w @ x
        products = len(x) * (w * d.T) @ d
        return self.formula(lambda i, j: products[i, j], len(x))


class Variance(Moments):
    traits = Traits(smooth=True, limits=(0,), cheap_to_leave_out=True)

    def __init__(self, ddof: int) -> None:
        self.ddof = ddof

    def formula(self, products: Products, n: int) -> np.ndarray:
        return products(0, 0) / np.float64(n - self.ddof)


class SD(Variance):
    def formula(self, products: Products, n: int) -> np.ndarray:
        return np.sqrt(super().formula(products, n))


class Correlation(Moments):
    traits = Traits(smooth=True, limits=(-1, 1), association=True, cheap_to_leave_out=True)

    def formula(self, products: Products, n: int) -> np.ndarray:
        return (products(0, 1) / np.sqrt(products(0, 0)) / np.sqrt(products(1, 1))).clip(-1, 1)


class Slope(Moments):
    traits = Traits(smooth=True, association=True, cheap_to_leave_out=True)

    def formula(self, products: Products, n: int) -> np.ndarray:
        return products(0, 1) / products(0, 0)


def _shifted(batch: Batch) -> list[np.ndarray]:
    """Measuring from a resample's first value keeps the digits, and makes a constant zero."""
    columns = np.moveaxis(batch[0], 2, 0) if batch[0].ndim == 3 else batch
    return [column - column[:, :1] for column in columns]


def _dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", a, b)
