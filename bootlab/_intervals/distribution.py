"""The bootstrap distribution of one number, and the quantities that intervals are built from."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from bootlab._base.rounding import tolerance
from bootlab._engine.errors import Errors
from bootlab._engine.replicates import Replicates
from bootlab._engine.resamples import Units

#: Where the p quantile lies among B sorted replicates, counting from 1.
RULES = {
    "weibull": lambda p, B: p * (B + 1),
    "floor": lambda p, B: math.floor(p * B + 1e-9),
    "linear": lambda p, B: 1 + p * (B - 1),
}

_NO_ERROR = (
    "This interval divides by a standard error, and here that is zero or undefined. "
    'Try ci("expanded"), or studentize with se="bootstrap" or a formula.'
)


class Student(NamedTuple):
    stretch: float  # the jackknife's standard error, over the plug-in one
    df: float  # how well that is known


class Pivots(NamedTuple):
    se: float  # the estimate's standard error
    t: np.ndarray  # each replicate's error, over its own standard error


@dataclass
class Distribution:
    replicates: Replicates
    k: int  # which of the statistic's numbers
    centres: Callable[[], np.ndarray]  # the true values in the resampled world, found on demand
    errors: Errors
    rule: str = "weibull"
    se_by: Any = "jackknife"  # or "influence", "bootstrap" or a formula, when studentizing
    pick: np.ndarray | None = None  # which replicates to use, if not all
    doubts: list[str] = field(default_factory=list)  # warnings, for the caller to give or not
    ran_out: bool = False  # whether a quantile was wanted from beyond the last replicate

    @property
    def estimate(self) -> float:
        return self.replicates.estimate[self.k]

    @property
    def centre(self) -> float:
        return self.centres()[self.k]

    @property
    def weights(self) -> np.ndarray | None:
        return self.replicates.weights

    @property
    def units(self) -> Units:
        return self.errors.resamples.units

    @cached_property
    def values(self) -> np.ndarray:
        """The replicates, rescaled if the resamples are not of size n."""
        raw, scale = self._mine(self.replicates.values), self.replicates.scale
        return raw if scale == 1 else self.centre + scale * (raw - self.centre)

    @property
    def se(self) -> float:
        if self.pick is None or self.replicates.infinite[self.k]:
            return self.replicates.se[self.k]
        return self.values.std(ddof=1)

    @cached_property
    def tolerance(self) -> float:
        return tolerance(self.values, self.estimate, self.errors.statistic.samples)

    def _mine(self, table: np.ndarray) -> np.ndarray:
        return table[:, self.k] if self.pick is None else table[self.pick, self.k]

    def share(self, chosen: np.ndarray) -> float:
        return float(np.average(chosen, weights=self.weights))

    def quantile(self, p: float, values: np.ndarray | None = None) -> float:
        """Return a quantile of the replicates, or of other `values` that go with them."""
        values = self.values if values is None else values
        known = ~np.isnan(values)
        values = values[known]
        if self.weights is not None:  # exact, so invert the CDF
            order = np.argsort(values)
            cdf = self.weights[known][order].cumsum()
            return values[order[np.searchsorted(cdf, p * cdf[-1] * (1 - 1e-10))]]
        B = len(values)
        if min(p, 1 - p) * (B + 1) < 1 - 1e-9:
            self.ran_out = True
        position = min(max(round(RULES[self.rule](p, B), 9), 1), B) - 1
        i, j = math.floor(position), math.ceil(position)
        low, high = np.sort(values)[[i, j]]
        if np.isinf([low, high]).any():
            return low if np.isinf(low) else high
        return low + (position - i) * (high - low)

    @cached_property
    def bias_correction(self) -> float:
        """z0: the normal score of the share of replicates below the centre. Ties count half."""
        gap = self.values - self.centre
        below = (self.share(gap < -self.tolerance) + self.share(gap <= self.tolerance)) / 2
        if not 0 < below < 1:
            raise ValueError(
                "Every replicate lies on one side of the estimate, so the bias correction is "
                'infinite. See diagnose(), and try ci("basic").'
            )
        return NormalDist().inv_cdf(below)

    @cached_property
    def acceleration(self) -> float:
        """a: a sixth of the skewness of the rows' influence (Efron and Tibshirani, eq. 15.36)."""
        sets = [values[:, self.k] for values in self.errors.jackknife]
        if not all(np.isfinite(values).all() for values in sets):
            raise ValueError(
                "BCa needs the statistic with each row left out, and one of those is undefined. "
                'Try ci("bc").'
            )
        u = np.concatenate([(len(v) - 1) / len(v) * (v.mean() - v) for v in sets])
        if max(map(np.ptp, sets)) <= self.tolerance:
            self.doubts.append(
                "All the jackknife values are equal, so BCa's acceleration is taken as 0. "
                'The statistic is not smooth; ci("expanded") suits it better.'
            )
            return 0.0
        u /= abs(u).max()  # cubes of very large or small numbers would overflow
        return np.sum(u**3) / (6 * np.sum(u**2) ** 1.5)

    @cached_property
    def student(self) -> Student:
        """Welch and Satterthwaite's approximation, in which heavy tails cost degrees of freedom."""
        variance = plug_in = noise = 0.0
        sets = [each.values[:, self.k] for each in self.errors.influence]
        unit = max(abs(u).max() for u in sets)  # fourth powers would overflow
        if not 0 < unit < np.inf:
            raise ValueError(_NO_ERROR)
        for squares in ((u / unit) ** 2 for u in sets if u.any()):
            m, v = len(squares), squares.mean() / (len(squares) - 1)
            kurtosis = np.mean(squares**2) / squares.mean() ** 2
            variance, plug_in = variance + v, plug_in + v * (m - 1) / m
            noise += v**2 * max(1 / (m - 1), (kurtosis - 1) / (2 * m))
        return Student(stretch=np.sqrt(variance / plug_in), df=variance**2 / noise)

    @cached_property
    def pivots(self) -> Pivots:
        if self.se_by == "influence":
            se = self.errors.se_of_influence[self.k]
            if not self.tolerance < se < np.inf:
                raise ValueError(_NO_ERROR)
            return Pivots(se, self._mine(self.errors.t_of_influence))

        found = self.errors.standard_errors(self.se_by)
        se = self.se if found.of_estimate is None else found.of_estimate[self.k]
        errors = self._mine(found.of_resamples[self.replicates.defined])
        if not self.tolerance < se < np.inf or np.isnan(errors).mean() > 0.5:
            raise ValueError(_NO_ERROR)
        if lost := np.isnan(errors).sum():
            self.doubts.append(f"{lost:,} resamples have no standard error, and are left out.")
        gap = self.values - self.centre
        with np.errstate(all="ignore"):  # a constant resample gives an infinite t, which counts
            t = gap / np.where(errors < 1e-10 * se, 0, errors)
        return Pivots(se, np.where(abs(gap) <= self.tolerance, 0, t))
