"""Statistics that rest on a few rows far out in the tails."""

from collections.abc import Iterator

import numpy as np

from bootlab._advice import probes
from bootlab._advice.evidence import Evidence
from bootlab._advice.findings.finding import Finding
from bootlab._intervals.distribution import Distribution


def extreme(e: Evidence, d: Distribution, name: str) -> Iterator[Finding]:
    traits = e.traits[d.k]
    if _rate_is_given(e) or e.plan.models_the_tails or not (traits.extreme or _in_a_tail(e, d)):
        return
    remedy = (
        'Try Parametric(family), or MOutOfN(m, rate=1) if there is a hard limit, with ci("basic").'
    )
    if e.cases[d.k].is_quantile:
        remedy = 'Try ci("auto").'
    yield Finding(
        "extreme",
        f"The {name} rests on the few most extreme values, and resamples cannot show what lies "
        "beyond them.",
        remedy,
        8,
    )


def _in_a_tail(e: Evidence, d: Distribution) -> bool:
    """Whether it is a high or low quantile with fewer than five values beyond it."""
    if (q := e.traits[d.k].quantile) is None or (tail := min(q, 1 - q)) > 0.2:
        return False
    columns = [x for columns in e.used for x in columns.values()]
    return any(tail * len(x) < 5 - 1e-9 and probes.typical_gap(x) for x in columns)


def heavy_tails(e: Evidence, d: Distribution, name: str) -> Iterator[Finding]:
    """Look for a row that supplies much of the variance: most of it, unless it is also far out."""
    if _rate_is_given(e) or not e.traits[d.k].smooth or not d.se:
        return
    for sample, columns, pulls in zip(e.statistic.samples, e.used, e.pulls, strict=True):
        pull = np.nanmax([0, *pulls[:, d.k]]) / d.se
        if pull**2 > _fair_share(list(columns.values()), len(sample), pull**2):
            yield Finding(
                "heavy-tails",
                f"Leaving out a single row moves the {name} by {pull:.2g} standard errors. The "
                "tails may be too heavy for it, and another sample could look quite different.",
                "Check that row. Try logarithms, or a robust statistic such as a median.",
                8,
            )


def _fair_share(columns: list[np.ndarray], n: int, share: float) -> float:
    """The share of the variance that one row may supply. The limits were set by simulation."""
    reach = max(map(_reach, columns), default=0)
    if reach > np.log(n) + 4 + 40 / n:  # as an exponential tail does in one sample in a hundred
        return 0.1 + 4 / n
    if len(columns) == 1 and reach > max(3, np.log(n) - 1.6):
        squares = (columns[0] - columns[0].mean()) ** 2
        if share > 1.3 * squares.max() / squares.sum():  # more than its share in a mean, so the
            return 0.1 + 15 / n  # statistic magnifies the tails, as a variance does
    return 0.7 + 10 / n


def _reach(x: np.ndarray) -> float:
    """How many interquartile ranges the farthest value lies from the median, ignoring ties."""
    least, low, middle, high, most = np.percentile(np.unique(x), [0, 25, 50, 75, 100])
    return max(most - middle, middle - least) / (high - low) if high > low else 0.0


def _rate_is_given(e: Evidence) -> bool:
    return e.plan.rescaling_rate not in (None, 0.5)
