"""Any well-known statistic of one sample, minus the same of another."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bootlab._base.samples import Batch
from bootlab._engine.shortcuts._interface import Histogram, Shortcut, Totals


class Difference(Shortcut):
    def __init__(self, each: Shortcut, paired: bool) -> None:
        self.each, self.paired = each, paired
        self.traits = replace(each.traits, location=False, limits=(), association=False)

    def values(self, batch: Batch) -> np.ndarray:
        return self.each.values(batch[:1]) - self.each.values(batch[1:])

    def leave_one_out(self, batch: Batch) -> list[np.ndarray]:
        (x,), (y,) = self.each.leave_one_out(batch[:1]), self.each.leave_one_out(batch[1:])
        if self.paired:
            return [x - y]
        return [x - self.each.values(batch[1:])[:, None], self.each.values(batch[:1])[:, None] - y]

    def summaries(self, arguments: Sequence[np.ndarray]) -> Sequence[Totals | Histogram]:
        x, y = self.each.summaries(arguments[:1]), self.each.summaries(arguments[1:])
        return [*x, *y] if len(x) == len(y) == 1 else []

    def combine(self, *finished: np.ndarray) -> np.ndarray:
        return finished[0] - finished[1]

    def weighted(self, arguments: Sequence[np.ndarray], weights: Sequence[np.ndarray]) -> Any:
        x = self.each.weighted(arguments[:1], weights[:1])
        y = self.each.weighted(arguments[1:], weights[-1:])  # pairs share their weights
        return None if x is None else x - y
