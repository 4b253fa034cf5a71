"""The extreme spread: the greatest distance between two points."""

from typing import Any

import numpy as np

from bootlab import statistics
from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.shortcuts._interface import Layout, Shortcut


def recognise(function: Any, layout: Layout) -> Shortcut | None:
    return Spread() if function is statistics.extreme_spread and len(layout.rows) == 1 else None


class Spread(Shortcut):
    traits = Traits(extreme=True, limits=(0,))

    def values(self, batch: Batch) -> np.ndarray:
        """Try each point as one end, outermost first, until the rest are too central to matter."""
        points = batch[0].reshape(*batch[0].shape[:2], -1)
        each = np.arange(len(points))
        radii = np.linalg.norm(points - points.mean(axis=1, keepdims=True), axis=2)
        best = np.zeros(len(points))
        for end in np.argsort(-radii, axis=1).T:
            if (2 * radii[each, end] <= best).all():
                break
            gaps = points - points[each, end][:, None]
            best = np.maximum(best, np.sqrt(np.einsum("ijk,ijk->ij", gaps, gaps).max(axis=1)))
        return best
