"""The mean."""

import statistics as standard
from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.shortcuts._interface import Layout, Shortcut, Totals, is_among


def recognise(function: Any, layout: Layout) -> Shortcut | None:
    known = is_among(function, np.mean, np.average, standard.mean, standard.fmean)
    return Mean() if known and layout.one_column else None


class Mean(Shortcut):
    traits = Traits(smooth=True, location=True, mean=True, cheap_to_leave_out=True)

    def values(self, batch: Batch) -> np.ndarray:
        (x,) = batch
        return np.einsum("ij->i", x) / x.shape[1]

    def leave_one_out(self, batch: Batch) -> list[np.ndarray]:
        (x,) = batch
        return [(x.sum(axis=1, keepdims=True) - x) / (x.shape[1] - 1)]

    def summaries(self, arguments: Sequence[np.ndarray]) -> list[Totals]:
        return [Totals(arguments[0][:, None], lambda totals, n: totals[:, 0] / n)]

    def weighted(self, arguments: Sequence[np.ndarray], weights: Sequence[np.ndarray]) -> float:
        return weights[0] @ arguments[0]
