"""Replicates that are not one heap: the statistic means something else in some resamples."""

from collections.abc import Iterator

import numpy as np

from bootlab._advice.findings.finding import Finding
from bootlab._intervals.distribution import Distribution


def scattered(d: Distribution, name: str) -> Iterator[Finding]:
    """Yield at most one finding. A few distinct values are another check's concern."""
    values = np.sort(d.values)
    distinct = 1 + np.sum(np.diff(values) > d.tolerance)
    if d.weights is not None or len(values) < 40 or distinct < min(len(values) / 3, 200):
        return
    if finding := _zeros(values, d, name) or _clumps(values, name) or _wild(values, name):
        yield finding


def _zeros(values: np.ndarray, d: Distribution, name: str) -> Finding | None:
    """Look for a spike at zero that no other value comes near to matching."""
    zero = abs(values) <= 1e-9 * np.quantile(abs(values), 0.9)
    if not 0.01 + 2 / len(values) < zero.mean() < 1:
        return None
    atoms = np.cumsum(np.diff(values[~zero], prepend=-np.inf) > d.tolerance)
    if zero.sum() < 5 * np.bincount(atoms).max():
        return None
    return Finding(
        "clumps",
        f"The {name} is exactly zero in {zero.mean():.0%} of the resamples. A rare group may be "
        "missing from them and counted as zero, or the statistic may stop at zero.",
        "For a rare group, use Stratified(groups), or return NaN when it is missing. For a "
        "statistic that stops at zero, treat the interval as a rough guide.",
        15,
    )


def _clumps(values: np.ndarray, name: str) -> Finding | None:
    """Cut at the widest gap that leaves 1% on each side, and see how far apart the sides are."""
    fewest = max(3, len(values) // 100)
    cut = fewest + np.diff(values[fewest - 1 : len(values) - fewest + 1]).argmax()
    low, high = np.median(values[:cut]), np.median(values[cut:])
    # The halves of a normal curve lie 2.3 of their own spreads apart, and of a flat one 2.7.
    if high - low < 8 * max(_spread(values[:cut]), _spread(values[cut:])):
        return None
    larger = max(values[:cut], values[cut:], key=len)
    if values[cut] - values[cut - 1] < (high - low) / 4 or _wild(larger, name):
        return None  # a gap in a long tail
    mirrored = abs(low + high) < (high - low) / 4
    return Finding(
        "clumps",
        f"The replicates of the {name} fall into two groups, near {low:.3g} and {high:.3g}, and "
        "a standard error describes neither.",
        "If its sign is arbitrary, as a principal component's is, fix the sign in the statistic."
        if mirrored
        else "Look at a resample from each with resamples(). A rare group may be missing from "
        "some, which Stratified(groups) prevents, or a fit may have two solutions.",
        15,
    )


def _wild(values: np.ndarray, name: str) -> Finding | None:
    se, spread = values.std(), _spread(values)
    if not se > 3 * spread > 0:
        return None
    return Finding(
        "wild",
        f"Some replicates of the {name} are wild: they make the standard error {se:.3g}, where the "
        f"middle half of them suggests {spread:.3g}. A fit may be failing, as a logistic one does "
        "when the classes separate, or a divisor may come near zero.",
        "Trust neither the standard error nor the bias. Look at those resamples with resamples(), "
        "and use a steadier statistic, such as a penalised fit, or the percentile interval.",
        15,
    )


def _spread(values: np.ndarray) -> float:
    """The standard deviation of a normal curve with these quartiles."""
    low, high = np.quantile(values, [0.25, 0.75])
    return (high - low) / 1.349
