"""The coefficients of a linear model.

Everything goes through the QR factors of the design, never its raw cross-products, which would
square its condition number. Where digits could still be lost, the model's own code decides.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.resamples import Draws, Resamples
from bootlab._engine.shortcuts._interface import Layout, Shortcut, Totals
from bootlab._engine.workers import map_batches
from bootlab.models import Linear
from bootlab.plans import Plan

_WORST_CONDITION = 1e6  # of a design whose columns have been brought to one size
_MOST_COLUMNS = 16  # past this, every row's cross-products would dwarf the data


def recognise(function: Any, layout: Layout) -> Shortcut | None:
    model = getattr(function, "__self__", None)
    if type(model) is not Linear or getattr(function, "__func__", None) is not Linear.coefficients:
        return None
    first, *rest = layout.rows
    table = not rest and len(first) == 1 and first[0] > 1
    if not (table or (rest == [()] and len(first) <= 1)):
        return None
    layout.require_pairs("A regression needs each x kept with its y", "with the response last")
    return Coefficients(model)


class Factors(NamedTuple):
    """Designs as q r, so that the coefficients are ``inverse @ q.T @ y``."""

    q: np.ndarray
    inverse: np.ndarray  # of r; NaN for a design that is too near singular


class Coefficients(Shortcut):
    traits = Traits(smooth=True, association=True, cheap_to_leave_out=True)

    def __init__(self, model: Linear) -> None:
        self.model = model

    def values(self, batch: Batch) -> np.ndarray:
        x, y = _split(batch)
        q, inverse = self._factors(x)
        beta = (y[:, None] @ q @ inverse.swapaxes(1, 2))[:, 0]
        for b in np.flatnonzero(~np.isfinite(beta).all(axis=1)):
            beta[b] = self._plainly(x[b], y[b])
        return beta

    def leave_one_out(self, batch: Batch) -> list[np.ndarray]:
        """Without row i, the coefficients fall by (X'X)^-1 x_i e_i / (1 - h_i)."""
        x, y = _split(batch)
        q, inverse = self._factors(x)
        along = y[:, None] @ q
        residuals = y - (along @ q.swapaxes(1, 2))[:, 0]
        spare = 1 - np.einsum("bij,bij->bi", q, q)
        spare[spare < 1e-4] = np.nan  # such a row all but fixes a coefficient by itself
        values = (along - q * (residuals / spare)[:, :, None]) @ inverse.swapaxes(1, 2)
        for b, row in np.argwhere(~np.isfinite(values).all(axis=2)):
            values[b, row] = self._plainly(np.delete(x[b], row, axis=0), np.delete(y[b], row))
        return [values]

    def summaries(self, arguments: Sequence[np.ndarray]) -> list[Totals]:
        """Regress the residuals on q, whose cross-products stay near the identity in a resample."""
        x, y = _split(tuple(argument[None] for argument in arguments))
        if x.shape[2] > _MOST_COLUMNS:
            return []
        (q,), (inverse,) = self._factors(x)
        if np.isnan(inverse).any():
            return []
        p, along = len(inverse), y[0] @ q
        i, j = np.triu_indices(p)
        place = np.empty((p, p), dtype=np.intp)
        place[i, j] = place[j, i] = np.arange(len(i))

        def finish(totals: np.ndarray, _: Any) -> np.ndarray:
            undo = _inverses(totals[:, place])
            undo[~(abs(undo).max(axis=(1, 2)) < 1e3)] = np.nan  # a direction has almost no rows
            return (inverse @ (along[:, None] + undo @ totals[:, -p:, None]))[:, :, 0]

        return [Totals(np.hstack([q[:, i] * q[:, j], q * (y[0] - q @ along)[:, None]]), finish)]

    def replicates(self, resamples: Resamples, workers: int) -> np.ndarray | None:
        """If a plan draws new errors and keeps the predictors, one factoring serves throughout."""
        plan, table = resamples.plan, resamples.samples[0].numbers()
        draws_tables = type(plan).build_batch is Plan.build_batch
        if not draws_tables or plan.residuals_in(resamples.worlds[0]) is None:
            return None
        (q,), (inverse,) = self._factors(table[None, :, :-1])
        if np.isnan(inverse).any():
            return None
        weights = q @ inverse.T  # of each response, in each coefficient

        def compute(draws: Draws) -> np.ndarray:
            drawn = np.asarray(draws[0], float)
            if drawn.shape[1:] == table.shape and not (drawn != table).any(axis=0)[:, :-1].any():
                return (drawn[:, None, :, -1].copy() @ weights)[:, 0]
            return self.values((drawn,))

        return map_batches(compute, resamples.draws(), resamples.B, workers=workers, quick=True)

    def _factors(self, x: np.ndarray) -> Factors:
        """Factor each design, or just one if they are all the same."""
        fixed = np.array_equal(x[0], x[-1]) and (x == x[0]).all()
        return _factor(x[:1] if fixed else x, self.model.intercept)

    def _plainly(self, x: np.ndarray, y: np.ndarray) -> Any:
        try:
            return self.model.coefficients(x, y)
        except np.linalg.LinAlgError:
            return np.nan


def _split(batch: Batch) -> tuple[np.ndarray, np.ndarray]:
    """Return x as resamples by rows by columns, and y as resamples by rows."""
    if len(batch) == 1:
        return batch[0][:, :, :-1], batch[0][:, :, -1]
    x, y = batch
    return x.reshape(*y.shape, -1), y


def _factor(x: np.ndarray, intercept: bool) -> Factors:
    design = np.concatenate([np.ones((*x.shape[:2], 1)), x], axis=2) if intercept else x
    count, n, p = design.shape
    if n < p:
        return Factors(np.zeros(design.shape), np.full((count, p, p), np.nan))
    q, r = np.linalg.qr(design)
    sizes = abs(r).max(axis=1)  # so that units cannot hide a column
    inverse = _inverses(r / sizes[:, None])
    inverse[~(abs(inverse).max(axis=(1, 2)) < _WORST_CONDITION)] = np.nan
    return Factors(q, inverse / sizes[:, :, None])


def _inverses(matrices: np.ndarray) -> np.ndarray:
    """Invert each matrix. One that is singular gives NaN, and does not stop the rest."""
    try:
        return np.linalg.inv(matrices)
    except np.linalg.LinAlgError:
        inverses, regular = np.full(matrices.shape, np.nan), abs(np.linalg.det(matrices)) > 0
        inverses[regular] = np.linalg.inv(matrices[regular])
        return inverses
