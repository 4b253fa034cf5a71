"""One mean over another, of pairs or of independent samples."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab import statistics
from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.shortcuts._interface import (
    Layout,
    Shortcut,
    Totals,
    columns_of,
    sums_of_the_rest,
)
from bootlab._engine.shortcuts.mean import Mean


def recognise(function: Any, layout: Layout) -> Shortcut | None:
    return Ratio(layout.paired) if function is statistics.ratio and layout.two_columns else None


class Ratio(Shortcut):
    traits = Traits(smooth=True, unit_free=True, cheap_to_leave_out=True)

    def __init__(self, paired: bool) -> None:
        self.paired = paired

    def values(self, batch: Batch) -> np.ndarray:
        x, y = columns_of(batch)
        return x.mean(axis=1) / y.mean(axis=1)

    def leave_one_out(self, batch: Batch) -> list[np.ndarray]:
        x, y = columns_of(batch)
        top, bottom = (sums_of_the_rest(z) / (z.shape[1] - 1) for z in (x, y))
        if self.paired:
            return [top / bottom]
        return [top / y.mean(axis=1, keepdims=True), x.mean(axis=1, keepdims=True) / bottom]

    def summaries(self, arguments: Sequence[np.ndarray]) -> list[Totals]:
        if self.paired:
            return [Totals(np.column_stack(arguments), lambda sums, _: sums[:, 0] / sums[:, 1])]
        return [*Mean().summaries(arguments[:1]), *Mean().summaries(arguments[1:])]

    def combine(self, *finished: np.ndarray) -> np.ndarray:
        return finished[0] if self.paired else finished[0] / finished[1]

    def weighted(self, arguments: Sequence[np.ndarray], weights: Sequence[np.ndarray]) -> Any:
        x, y = arguments if len(arguments) == 2 else arguments[0].T
        return (weights[0] @ x) / (weights[-1] @ y)  # pairs share their weights
