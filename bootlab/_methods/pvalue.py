"""A p-value from an interval: one minus the level at which the interval just reaches the null."""

from dataclasses import replace
from typing import Any

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._base.results import plain
from bootlab._intervals import formulas
from bootlab._methods.intervals import Attempt, Request, attempts


def pvalue_of(e: Evidence, null: Any, method: str, alternative: str, se: Any) -> Any:
    nulls, shape = np.asarray(null), e.statistic.shape
    if nulls.dtype.kind not in "iuf" or nulls.shape not in ((), shape) or np.isnan(nulls).any():
        raise ValueError(
            f"null must be a number, or be shaped like the estimate, not {null!r:.60}."
        )
    request, intervals = attempts(e, method, 0.95, alternative, "weibull", se)
    sides = ("greater", "less") if alternative == "two-sided" else (alternative,)
    found = []
    for usual, value in zip(intervals, np.broadcast_to(nulls, shape).flat, strict=True):
        smallest = min(_one_sided(request, usual, value, side) for side in sides)
        # Replicates that never vary say nothing of how far off the truth may be.
        cannot_tell = usual.d.se == 0 and usual.method in formulas.METHODS and smallest < 0.5
        found.append(np.nan if cannot_tell else min(1, len(sides) * smallest))
    return plain(found, shape)


def _one_sided(request: Request, usual: Attempt, null: float, side: str) -> float:
    """Find the least alpha whose bound excludes the null, by halving a range of normal scores."""
    d = usual.d

    def excludes(alpha: float) -> bool:
        tails = (alpha, 1) if side == "greater" else (0, 1 - alpha)
        low, high = replace(request, tails=tails).attempt(usual.method, d).ends
        # A bound beyond the last replicate is unknown, so B sets the smallest p-value.
        known = not d.ran_out or alpha > 0.5
        return known and not low - d.tolerance <= null <= high + d.tolerance

    too_small, enough = -8.0, 8.0
    for _ in range(32):
        middle = (too_small + enough) / 2
        if excludes(formulas.Phi(middle)):
            enough = middle
        else:
            too_small = middle
    return float(f"{formulas.Phi(enough):.7g}")  # so that 0.05 is not left as 0.05000001
