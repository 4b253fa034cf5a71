"""A p-value from an interval: one minus the level at which the interval just reaches the null."""

from typing import Any

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._base.results import plain
from bootlab._intervals import formulas
from bootlab._intervals.distribution import Distribution
from bootlab._methods.intervals import confidence_interval


def pvalue_of(e: Evidence, null: Any, method: str, alternative: str, se: Any) -> Any:
    nulls, shape = np.asarray(null), e.statistic.shape
    if nulls.dtype.kind not in "iuf" or nulls.shape not in ((), shape) or np.isnan(nulls).any():
        raise ValueError(
            f"null must be a number, or be shaped like the estimate, not {null!r:.60}."
        )
    # The interval itself checks the arguments, and gives any warning once.
    method = confidence_interval(e, method, 0.95, alternative, "weibull", se).method
    found = []
    for d, value in zip(
        e.distributions(formula=se), np.broadcast_to(nulls, shape).flat, strict=True
    ):
        sides = ("greater", "less") if alternative == "two-sided" else (alternative,)
        found.append(min(1, len(sides) * min(_one_sided(method, d, value, side) for side in sides)))
    return plain(found, shape)


def _one_sided(method: str, d: Distribution, null: float, side: str) -> float:
    """Find the least alpha whose bound excludes the null, by halving a range of normal scores."""

    def excludes(alpha: float) -> bool:
        d.ran_out = False
        low, high = formulas.ends(method, d, (alpha, 1) if side == "greater" else (0, 1 - alpha))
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
