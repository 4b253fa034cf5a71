"""The rule behind ``ci("auto")``."""

from typing import NamedTuple

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._base.traits import Traits
from bootlab._intervals import formulas
from bootlab._intervals.distribution import Distribution
from bootlab._intervals.formulas import Ends

SMALL = 50  # rows in a sample, up to which studentizing is worth its n-fold cost
LARGE = 10_000  # rows, past which even one jackknife costs more than it gains


class Choice(NamedTuple):
    method: str
    reason: str = ""


def candidates(e: Evidence) -> list[Choice]:
    """Return the methods that suit the run, best first."""
    plan, samples, units = e.plan, e.resamples.samples, e.resamples.units
    rows = sum(map(len, samples))
    clustered = plan.clusters_in(e.resamples.worlds[0]) is not None
    small = (units.number if clustered else rows / len(samples)) <= SMALL
    smooth = all(traits.smooth for traits in e.traits)
    if plan.rescaling_rate is not None:
        wanted = [Choice("basic", "this plan estimates the distribution of the error")]
    elif all(traits.extreme for traits in e.traits) and "basic" in plan.allowed_intervals:
        reason = "an extreme falls short of the truth, and this interval reaches past it"
        wanted = [Choice("basic", reason)]
    elif plan.residuals_in(e.resamples.worlds[0]) is not None:
        reason = "studentizing would refit the model n times in every resample"
        wanted = [Choice("percentile", reason)]
    elif not smooth:
        reason = "the statistic is not smooth, so the jackknife cannot be trusted"
        wanted = [Choice("expanded", reason)]
    elif small:
        wanted = [Choice("studentized", "the statistic is smooth and the sample is small")]
    elif rows <= LARGE or e.statistic.cheap_to_leave_out:
        reason = "the statistic is smooth and the sample is large"
        wanted = [Choice("bca", reason), Choice("bc", reason)]
    else:
        reason = "the sample is so large that a correction would change little"
        wanted = [Choice("expanded", reason)]
    if plan.has_own_centre and smooth:
        wanted.append(Choice("basic", "this plan's replicates need not centre on the estimate"))
    for method in ("expanded", "percentile"):
        wanted.append(Choice(method, "no more refined interval applies here"))
    return [choice for choice in wanted if choice.method in plan.allowed_intervals]


def within_range(
    found: Ends, method: str, d: Distribution, tails: tuple[float, float], e: Evidence
) -> Ends:
    """Return the ends, with any that left the statistic's range brought back."""
    if method not in ("basic", "studentized") or not d.se:  # the rest lie among the replicates
        return found
    traits = e.traits[d.k]
    floor, ceiling = _range(d, traits)

    def tamed(end: float, p: float) -> float:
        if p in (0, 1):
            return end
        if np.isinf(end):  # too many resamples were constant, so borrow Student's table
            from scipy.special import stdtrit as t

            d.doubts.clear()
            d.ran_out = False
            end = d.estimate + t(d.units.df, p) * d.pivots.se
        if floor <= end <= ceiling:
            return end
        if traits.location:  # a mean or a minimum may well be at the limit
            return min(max(end, floor), ceiling)
        expands = "expanded" in e.plan.allowed_intervals
        return formulas.expanded(d, p) if expands else formulas.percentile(d, p)

    return Ends(*map(tamed, found, tails))


def _range(d: Distribution, traits: Traits) -> Ends:
    """Guess the statistic's range: the natural limits that no replicate has crossed."""
    limits = [-np.inf, np.inf, *traits.limits]
    least, most = d.values.min() + d.tolerance, d.values.max() - d.tolerance
    return Ends(max(v for v in limits if v <= least), min(v for v in limits if v >= most))
