"""The rule behind ``ci("auto")``: the first row that fits, and whose interval can be computed."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from bootlab._advice.case import LARGE, RARE, Case
from bootlab._intervals import classical, formulas
from bootlab._intervals.distribution import Distribution
from bootlab._intervals.formulas import Ends


class Row(NamedTuple):
    method: str
    reason: str
    fits: Callable[[Case], object]


RULE = (
    Row(
        "wilson",
        "the statistic looks like a share of the rows, or a difference of two shares",
        lambda c: c.counts,
    ),
    Row(
        "rare",
        f"the statistic is a mean in which {RARE} values or fewer are not zero",
        lambda c: c.rare_events,
    ),
    Row(
        "order",
        "the statistic is a quantile other than the median",
        lambda c: c.is_quantile and c.traits.quantile != 0.5,
    ),
    Row(
        "endpoint",
        "the statistic is an extreme, so any limit of the population lies beyond it",
        lambda c: c.traits.extreme and c.on_rows and c.replicates.se[c.k],
    ),
    Row(
        "basic",
        "the plan rescales its errors, or draws an extreme in its own way",
        lambda c: c.plan.rescaling_rate is not None or c.traits.extreme,
    ),
    Row("symmetric", "the plan draws blocks of a series", lambda c: c.plan.rows_in_a_block),
    Row(
        "symmetric",
        "the statistic is smooth, and the plan draws clusters or residuals",
        lambda c: c.traits.smooth and c.can_jackknife and (c.in_clusters or c.on_residuals),
    ),
    Row(
        "bca",
        f"the statistic is smooth and built in, and there are over {LARGE:,} rows",
        lambda c: c.is_large and c.traits.smooth and c.can_jackknife,
    ),
    Row(
        "adjusted",
        "the statistic does not grow with the data's units, like a correlation or a ratio",
        lambda c: c.traits.unit_free and c.can_jackknife,
    ),
    Row(
        "studentized",
        "the statistic is a smooth measure of level or spread",
        lambda c: _can_studentize(c) and c.has_a_long_side,
    ),
    Row(
        "symmetric",
        "the statistic is smooth and can take either sign, like a difference or a slope",
        lambda c: _can_studentize(c),
    ),
    Row(
        "adjusted",
        "the statistic is smooth, but studentizing it fails or costs too much",
        lambda c: c.traits.smooth and c.can_jackknife,
    ),
    Row(
        "expanded",
        "the statistic is not smooth, so the jackknife cannot be trusted",
        lambda c: not c.traits.smooth,
    ),
    Row("expanded", "no more refined interval applies here", lambda c: True),
    Row("percentile", "the plan allows nothing better", lambda c: True),
)

#: The intervals that suit one kind of statistic only: that kind, a test for it, and the end at p.
SPECIAL: dict[str, tuple[str, Callable[[Case], object], Callable[..., float]]] = {
    "wilson": (
        "a share, or a difference of two shares",
        RULE[0].fits,
        lambda c, d, p: classical.newcombe(c.counts, p),
    ),
    "rare": (
        f"a mean in which {RARE} values or fewer are not zero",
        RULE[1].fits,
        lambda c, d, p: classical.rare(c.estimate, c.rare_events, p),
    ),
    "order": (
        "a quantile of one sample",
        lambda c: c.is_quantile,
        lambda c, d, p: classical.order(c.ordered, c.traits.quantile, p),
    ),
    "endpoint": ("an extreme", RULE[3].fits, lambda c, d, p: classical.endpoint(d, p)),
}


def rows_that_fit(c: Case) -> Iterator[Row]:
    for row in RULE:
        if row.method in (*formulas.STUDENTIZED, "adjusted") and c.replicates.infinite[c.k]:
            continue  # each needs a standard error, and this statistic has none
        if (row.method in SPECIAL or formulas.allows(c.plan, row.method)) and row.fits(c):
            yield row


def _can_studentize(c: Case) -> bool:
    """Influences describe the sample, so a model with its own tails needs a quick jackknife."""
    affordable = c.errors.statistic.cheap_to_leave_out or not c.plan.models_the_tails
    return c.traits.smooth and affordable and not c.is_large


def standard_error_for(c: Case, method: str) -> str:
    """Return how to studentize. Influences are quick, and keep a symmetric interval steadier."""
    if c.in_clusters or c.plan.rows_in_a_block or c.on_residuals:
        return "influence"
    if c.replicates.weights is not None or c.plan.models_the_tails:
        return "jackknife"
    is_quick = c.errors.statistic.cheap_to_leave_out
    return "jackknife" if is_quick and method == "studentized" else "influence"


class Tamed(NamedTuple):
    ends: Ends
    notes: list[str]  # what was done to them, for the reason


def within_range(
    found: Ends, method: str, d: Distribution, tails: tuple[float, float], c: Case
) -> Tamed:
    """Bring back any end that left the statistic's range, and account for any that is open."""
    floor, ceiling = _range(d, c)
    notes = []

    def tamed(end: float, p: float) -> float:
        if p in (0, 1):
            return end
        if np.isinf(end) and method in formulas.STUDENTIZED:
            from scipy.special import stdtrit as t

            notes.append("so many resamples were constant that an end is from Student's table")
            d.doubts.clear()
            d.ran_out = False
            end = d.estimate + t(d.units.df, p) * d.pivots.se
        if np.isinf(end):
            notes.append(
                f"the sample cannot bound the truth from {'above' if end > 0 else 'below'}"
            )
        if floor <= end <= ceiling:
            return end
        notes.append("an end that left the statistic's range was brought back")
        if c.traits.location or method in SPECIAL:  # a mean or a minimum may well be at the limit
            return min(max(end, floor), ceiling)
        expands = formulas.allows(c.plan, "expanded")
        return formulas.expanded(d, p) if expands else formulas.percentile(d, p)

    return Tamed(Ends(*map(tamed, found, tails)), notes)


def _range(d: Distribution, c: Case) -> Ends:
    """Guess the statistic's range: the natural limits that no replicate has crossed."""
    least, most = d.values.min() + d.tolerance, d.values.max() - d.tolerance
    if len(c.counts) == 2 or not d.se:  # a few hits may cross no limit, and yet there is none
        return Ends(-np.inf, np.inf)
    limits = [-np.inf, np.inf, *c.traits.limits]
    return Ends(max(v for v in limits if v <= least), min(v for v in limits if v >= most))
