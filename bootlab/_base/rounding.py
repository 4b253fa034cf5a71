"""When two replicates count as tied."""

from collections.abc import Sequence

import numpy as np

from bootlab._base.samples import Sample


def tolerance(values: np.ndarray, estimate: float, samples: Sequence[Sample]) -> float:
    """Return how far apart rounding alone can put two replicates that ought to tie.

    Data far from zero lose digits, even from a statistic that is itself near zero.
    """
    columns = [column for sample in samples for column in sample.columns() if np.ptp(column)]
    offset = max([abs(column).max() / np.ptp(column) for column in columns], default=1)
    gaps = np.unique(abs(np.append(values[np.isfinite(values)], estimate) - estimate))
    typical = gaps[3 * len(gaps) // 4]
    return 8 * np.finfo(float).eps * (4 * abs(estimate) + (4 + offset) * typical)
