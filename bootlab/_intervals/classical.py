"""Intervals for what resampling cannot see: events that are rare, and values beyond the sample.

As in `formulas`, each gives the end that has probability p below it.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bootlab._intervals.distribution import Distribution
from bootlab._intervals.formulas import z


class Count(NamedTuple):
    hits: int
    trials: int

    @property
    def share(self) -> float:
        return self.hits / self.trials

    @property
    def opposite(self) -> "Count":
        return Count(self.trials - self.hits, self.trials)


def wilson(count: Count, p: float) -> float:
    """The share from which the one that was seen lies z standard errors (Wilson, 1927)."""
    (k, n), w = count, z(p)
    if p > 0.5:
        return 1 - wilson(count.opposite, 1 - p)
    if k == 0:
        return 0.0
    end = (k + w**2 / 2 + w * math.sqrt(k * (n - k) / n + w**2 / 4)) / (n + w**2)
    if k <= 2:  # so few are far from normal, and the end would be too high: take the exact one
        from scipy.special import betaincinv

        return min(end, betaincinv(k, n - k + 1, p))
    return end


def newcombe(counts: Sequence[Count], p: float) -> float:
    """How far a sum of independent shares reaches: as Wilson's ends do, added in squares.

    A difference is such a sum, since a - b = a + (1 - b) - 1 (Newcombe, 1998).
    """
    reach = math.hypot(*(wilson(count, p) - count.share for count in counts))
    return sum(count.share for count in counts) - (len(counts) - 1) + math.copysign(reach, p - 0.5)


def rare(mean: float, events: int, p: float) -> float:
    """For a Poisson number of exponential amounts, the truth over the mean is nearly an F ratio."""
    from scipy.special import fdtri

    return mean * fdtri(2 * events, 2 * events, p if mean > 0 else 1 - p)


def order(ordered: np.ndarray, q: float, p: float) -> float:
    """The number of values below the population's q quantile is binomial, whatever its shape."""
    from scipy.special import bdtr

    n = len(ordered)
    above = bdtr(np.arange(n), n, q)  # for each value, the chance that it is above the quantile
    if not above[0] <= p <= above[-1]:
        return -np.inf if p < above[0] else np.inf
    if (np.diff(ordered) == 0).any():  # there may be nothing between two values, so round outwards
        return ordered[above.searchsorted(p) if p > 0.5 else above.searchsorted(p, "right") - 1]
    return float(np.interp(p, above, ordered))


def endpoint(d: Distribution, p: float) -> float:
    """Reach past an extreme by a multiple of the gap to the third most extreme value.

    If the density is level near its limit, the limit is more than c such gaps away with chance
    (1 + c)^-2. That third value is the replicates' 7% point, for it is the maximum of the resamples
    from e^-3 = 5% to e^-2 = 14%. The replicates give it for a range or an extreme spread as well.
    """
    gap = d.estimate - d.quantile(0.07 if p > 0.5 else 0.93)
    return d.estimate + (min(p, 1 - p) ** -0.5 - 1) * gap
