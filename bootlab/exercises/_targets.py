"""The range in which a right answer falls, whatever its seed.

Each range reaches `Z` Monte Carlo standard errors either side of the true value, and further on
the long side of a skewed error. One comparison then rejects about one right answer in a million.
Where the true value is itself simulated, from `draws`, that error is counted too.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

Z = 5.0
RARE = math.erfc(Z / math.sqrt(2)) / 2  # the chance of lying beyond Z, on one side


@dataclass(frozen=True, eq=False)
class Target:
    """The least and greatest acceptable answers: two numbers, or two arrays of one shape."""

    low: np.ndarray
    high: np.ndarray
    #: Whether a right answer has many digits, so that a round figure can only be a guess.
    ragged: bool = field(default=False, kw_only=True)

    def __contains__(self, value: np.ndarray) -> bool:
        return self.holds(value, 0)

    def holds(self, value: np.ndarray, rounding: ArrayLike) -> bool:
        """Whether something no further than `rounding` from the value is on target."""
        if value.shape != self.low.shape:
            return False
        # An answer on the very edge, as a discrete one can be, may be off by rounding.
        slack = 1e-9 * np.abs(value) + 1e-12 + rounding
        return bool(np.all((self.low - slack <= value) & (value <= self.high + slack)))

    def map(self, function: Callable[[np.ndarray], ArrayLike]) -> "Target":
        """The target for an increasing or decreasing function of the answer."""
        return between(function(self.low), function(self.high))

    def widened(self, relative: float) -> "Target":
        """The target with a little more room, such as for the divisor B - 1 in place of B."""
        low, high = self.low - relative * abs(self.low), self.high + relative * abs(self.high)
        return Target(low, high, ragged=self.ragged)

    def never_round(self) -> "Target":
        """The same target, for an answer that a simulation would give to many digits."""
        return replace(self, ragged=True)

    def __mul__(self, factor: ArrayLike) -> "Target":
        return self.map(lambda end: np.multiply(end, factor))

    def __truediv__(self, divisor: ArrayLike) -> "Target":
        return self.map(lambda end: np.divide(end, divisor))

    def __add__(self, shift: ArrayLike) -> "Target":
        return self.map(lambda end: np.add(end, shift))


@dataclass(frozen=True, eq=False)
class _Ends(Target):
    """An interval's ends, which must also hold the right share of the draws between them.

    That catches a wrong level, which moves each end by less than its noise, but both inwards.
    """

    draws: np.ndarray
    share: Target

    def holds(self, value: np.ndarray, rounding: ArrayLike) -> bool:
        if not super().holds(value, rounding):
            return False
        inwards = (1e-9 * np.abs(value) + rounding) * [1, -1]
        least, most = (
            np.mean((low < self.draws) & (self.draws < high))
            for low, high in (value + inwards, value - inwards)
        )
        return bool(least <= self.share.high and most >= self.share.low)


def between(one: ArrayLike, other: ArrayLike) -> Target:
    """Anything from one value to another, such as the results of two accepted conventions."""
    return Target(np.asarray(np.minimum(one, other)), np.asarray(np.maximum(one, other)))


def together(*targets: Target) -> Target:
    """Several numbers given as one answer, such as the two ends of an interval."""
    joined = between([t.low for t in targets], [t.high for t in targets])
    return replace(joined, ragged=all(t.ragged for t in targets))


def exactly(value: ArrayLike, relative: float = 1e-4) -> Target:
    """A value that needs no simulation."""
    return between(np.multiply(value, 1 - relative), np.multiply(value, 1 + relative))


def around(value: ArrayLike, error: ArrayLike) -> Target:
    """A value whose Monte Carlo error is close to normal, with the standard deviation `error`."""
    reach = np.multiply(Z, error)
    return between(np.subtract(value, reach), np.add(value, reach))


def _average(mean: float, variance: float, third: float, B: int, known_from: float) -> Target:
    """The average of B independent values with this mean, variance and third central moment."""
    reach = Z * np.sqrt(variance * (1 / B + 1 / known_from))
    # The Cornish-Fisher term: an average of skewed values strays further on their long side.
    skew = (Z**2 - 1) / 6 * third / (variance * B) if variance else 0.0
    return between(mean - reach + min(skew, 0), mean + reach + max(skew, 0))


def mean_of(draws: np.ndarray, B: int) -> Target:
    """The mean of B values from the distribution that gave `draws`."""
    centred = draws - draws.mean()
    return _average(draws.mean(), np.mean(centred**2), np.mean(centred**3), B, len(draws))


def sd_of(draws: np.ndarray, B: int) -> Target:
    """The standard deviation of B such values, with the divisor B or B - 1."""
    variance = mean_of((draws - draws.mean()) ** 2, B)
    # The student centres on a simulated mean, which can only lower the sum of squares.
    low = max(variance.low - Z**2 * draws.var() / B, 0)
    return between(low, variance.high * B / (B - 1)).map(np.sqrt).never_round()


def _binomial_ends(trials: int, p: float) -> np.ndarray:
    """The counts that cut off `RARE` from each tail. SciPy would be slow to load in a browser."""
    k, p = np.arange(1, trials + 1), min(max(p, 1e-15), 1 - 1e-15)
    logs = np.cumsum(np.r_[0, np.log((trials - k + 1) / k * p / (1 - p))])
    cdf = np.cumsum(np.exp(logs - logs.max()))
    return np.searchsorted(cdf / cdf[-1], [RARE, 1 - RARE])


def share_of(p: float, B: int, known_from: float = np.inf) -> Target:
    """The share k/B, or (k + 1)/(B + 1), of B trials that each succeed with probability p.

    If p was itself found by simulation, `known_from` is the number of trials behind it.
    """
    p = float(np.clip(p, 1 / (known_from + 1), 1 - 1 / (known_from + 1)))
    trials = max(int(1 / (1 / B + 1 / known_from)), 1)  # as noisy as both simulations together
    low, high = _binomial_ends(trials, p) / trials
    return between(max(low - 1 / B, 0), min(high + 1 / B, 1))


def quantile_of(draws: np.ndarray, p: float, B: int) -> Target:
    """The p quantile of B values, by any of the usual rules. Ties and gaps do no harm."""
    share = share_of(p, B, known_from=len(draws))
    low = np.quantile(draws, share.low, method="lower")
    return between(low, np.quantile(draws, share.high, method="higher"))


def interval_of(draws: np.ndarray, level: float, B: int) -> Target:
    """The two quantiles that hold the middle `level` of B values."""
    tail = (1 - level) / 2
    ends = together(quantile_of(draws, tail, B), quantile_of(draws, 1 - tail, B))
    return _Ends(ends.low, ends.high, draws, share_of(level, B, known_from=len(draws)))


def any_rule(values: np.ndarray, p: ArrayLike) -> Target:
    """The p quantiles of these very values, on which the usual rules differ by a place or two."""
    places = 2 / len(values)
    low = np.quantile(values, np.clip(np.subtract(p, places), 0, 1), method="lower")
    return between(low, np.quantile(values, np.clip(np.add(p, places), 0, 1), method="higher"))
