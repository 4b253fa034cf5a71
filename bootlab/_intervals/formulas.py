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
    z0, a = d.bias_correction, d.acceleration
    w = z0 + z(p)
    return d.quantile(Phi(z0 + w / max(1 - a * w, 1e-9)))  # past its pole, the formula turns back


def studentized(d: Distribution, p: float) -> float:
    se, t = d.pivots
    return d.estimate - d.quantile(1 - p, t) * se


METHODS: dict[str, Callable[[Distribution, float], float]] = {
    method.__name__: method
    for method in (percentile, basic, normal, expanded, bc, bca, studentized)
}

_NEEDS = {
    "basic": "it reflects sampling errors, and this plan's replicates are already a posterior",
    "expanded": "it makes up for the narrowness of resampling n independent rows from themselves",
    "bc": "it assumes resamples of the full size, from a world in which the estimate is the truth",
    "bca": "its acceleration is right only for independent rows or clusters, drawn as observed",
    "studentized": "it needs a standard error for each resample, and the jackknife's is wrong here",
}


def check_plan(plan: Plan, method: str, formula: object) -> None:
    """Refuse an interval that has no meaning under the plan."""
    if ("formula" if formula is not None else method) not in plan.allowed_intervals:
        options = ", ".join(name for name in METHODS if name in plan.allowed_intervals)
        if method == "studentized" and "formula" in plan.allowed_intervals:
            options += "; or give a formula for the standard error as se="
        raise ValueError(
            f"There is no {method} interval under {plan!r}: {_NEEDS[method]}. Use {options}."
        )


class Ends(NamedTuple):
    low: float
    high: float


def ends(method: str, d: Distribution, tails: tuple[float, float]) -> Ends:
    """Return both ends. A tail of 0 or 1 is the open end of a one-sided interval."""

    def end(p: float) -> float:
        if p in (0, 1):
            return np.inf if p else -np.inf
        if d.se == 0:
            d.doubts.append("The interval has zero width, because every replicate is the same.")
            return d.values[0]
        if np.isinf(value := METHODS[method](d, p)):
            cause = 'many resamples have a standard error of zero. Try ci("auto")'
            if np.isinf(d.values).any():
                cause = "some replicates are"
            d.doubts.append(f"An end is infinite, because {cause}.")
        return value

    return Ends(*map(end, tails))
