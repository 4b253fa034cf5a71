"""Confidence intervals. Each method gives the end that has probability p below it."""

from collections.abc import Callable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from bootlab._intervals.distribution import Distribution
from bootlab.plans import Plan

Phi, z = NormalDist().cdf, NormalDist().inv_cdf


def percentile(d: Distribution, p: float) -> float:
    return d.quantile(p)


def basic(d: Distribution, p: float) -> float:
    return d.estimate - (d.quantile(1 - p) - d.centre)


def normal(d: Distribution, p: float) -> float:
    return d.estimate + z(p) * d.se


def expanded(d: Distribution, p: float) -> float:
    from scipy.special import stdtrit as t

    n, df = d.units.number, d.units.df
    return d.quantile(Phi(np.sqrt(n / df) * t(df, p)))


def bc(d: Distribution, p: float) -> float:
    return d.quantile(Phi(2 * d.bias_correction + z(p)))


def bca(d: Distribution, p: float) -> float:
    return d.quantile(_bca_share(z(p), d.bias_correction, d.acceleration))


def _bca_share(score: float, z0: float, a: float) -> float:
    w = z0 + score
    return Phi(z0 + w / max(1 - a * w, 1e-9))  # past its pole, the formula turns back


def adjusted(d: Distribution, p: float) -> float:
    """BCa at the expanded level, which treats both skewness and narrowness."""
    from scipy.special import stdtrit as t

    a = d.acceleration if "bca" in d.errors.resamples.plan.allowed_intervals else 0
    share = _bca_share(d.student.stretch * t(d.student.df, p), d.bias_correction, a)
    least = min(p, 1 - p) / 25  # further out, an end would depend on B more than on the data
    return d.quantile(min(max(share, least), 1 - least))


def studentized(d: Distribution, p: float) -> float:
    se, t = d.pivots
    return d.estimate - d.quantile(1 - p, t) * se


def symmetric(d: Distribution, p: float) -> float:
    """The studentized interval that reaches equally far each way."""
    se, t = d.pivots
    inside = abs(2 * p - 1)
    reach = d.quantile(inside, abs(t)) if inside * len(t) >= 1 else 0
    return d.estimate + np.copysign(reach * se, p - 0.5)


Formula = Callable[[Distribution, float], float]

METHODS: dict[str, Formula] = {
    method.__name__: method
    for method in (percentile, basic, normal, expanded, bc, bca, adjusted, studentized, symmetric)
}
STUDENTIZED = ("studentized", "symmetric")

#: A plan that allows the second of each pair allows the first as well.
_GOES_WITH = {"adjusted": "bc", "symmetric": "studentized"}

_NEEDS = {
    "basic": "it reflects sampling errors, and this plan's replicates are already a posterior",
    "expanded": "it makes up for the narrowness of resampling n independent rows from themselves",
    "bc": "it assumes resamples of the full size, from a world in which the estimate is the truth",
    "bca": "its acceleration is right only for independent rows or clusters, drawn as observed",
    "studentized": "it needs a standard error for each resample, and the jackknife's is wrong here",
}


def allows(plan: Plan, method: str) -> bool:
    return _GOES_WITH.get(method, method) in plan.allowed_intervals


def check_plan(plan: Plan, method: str, se: object) -> None:
    """Refuse an interval that has no meaning under the plan."""
    if not allows(plan, "formula" if callable(se) else method):
        options = ", ".join(name for name in METHODS if allows(plan, name))
        if method in STUDENTIZED and allows(plan, "formula"):
            options += "; or give a formula for the standard error as se="
        need = _NEEDS[_GOES_WITH.get(method, method)]
        raise ValueError(f"There is no {method} interval under {plan!r}: {need}. Use {options}.")


class Ends(NamedTuple):
    low: float
    high: float


def ends(method: str, d: Distribution, tails: tuple[float, float]) -> Ends:
    """Return both ends of an interval that is made from the replicates."""

    def end(p: float) -> float:
        if d.se == 0:
            d.doubts.append("The interval has zero width, because every replicate is the same.")
            return d.values[0]
        if np.isinf(value := METHODS[method](d, p)):
            cause = 'many resamples have a standard error of zero. Try ci("auto")'
            if np.isinf(d.values).any():
                cause = "some replicates are"
            d.doubts.append(f"An end is infinite, because {cause}.")
        return value

    return both(end, tails)


def both(end: Callable[[float], float], tails: tuple[float, float]) -> Ends:
    """A tail of 0 or 1 is the open end of a one-sided interval."""
    return Ends(*(-np.inf if p == 0 else np.inf if p == 1 else end(p) for p in tails))
