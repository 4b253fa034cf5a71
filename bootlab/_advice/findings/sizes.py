"""Too few rows, or too few resamples."""

from collections.abc import Iterator

import numpy as np

from bootlab._advice import probes
from bootlab._advice.evidence import Evidence
from bootlab._advice.findings.finding import Finding
from bootlab._engine import leave_out

ENOUGH = 30  # rows or clusters


def small_sample(e: Evidence) -> Iterator[Finding]:
    if not (few := _too_few(e) or _tiny_stratum(e)):
        return
    has_a_cure = {"expanded", "studentized"} & set(e.plan.allowed_intervals)
    remedy = 'Try ci("auto").' if has_a_cure else "Treat it as a rough guide, or collect more data."
    message = f"With only {few}, the percentile interval tends to be too narrow."
    yield Finding("small-sample", message, remedy, 14 if e.plan.rows_in_a_block else 6)


def _too_few(e: Evidence) -> str:
    n, df, units = e.resamples.units
    if e.plan.rows_in_a_block and n >= ENOUGH:
        blocks = n // e.plan.rows_in_a_block
        return f"{blocks:,} blocks" if blocks < 8 else ""
    if n >= ENOUGH and df >= 0.9 * n:
        return ""
    if n - df > 1:
        return f"{n:,} {units} in {n - df:,} strata"
    return f"{n:,} {units}{' in one sample' if len(e.statistic.samples) > 1 else ''}"


def _tiny_stratum(e: Evidence) -> str:
    """Look for a small stratum that supplies so much of the variance that it is poorly known."""
    for which, world in enumerate(e.resamples.worlds):
        for rows in sorted(e.plan.strata_in(world) or [], key=len)[:5]:
            if 1 < len(rows) < ENOUGH:
                variance = leave_out.variance(probes.effect_of_rows(e.statistic, which, rows))
                with np.errstate(all="ignore"):
                    # The degrees of freedom, if the rest of the variance were known exactly.
                    df = (len(rows) - 1) / (variance / e.replicates.se**2).clip(max=1) ** 2
                if (df < ENOUGH - 1).any():
                    return f"{len(rows):,} rows in one stratum"
    return ""


def few_resamples(e: Evidence, level: float) -> Iterator[Finding]:
    B, tail = len(e.replicates.values), (1 - level) / 2
    if e.replicates.weights is None and (B + 1) * tail < 10 - 1e-9:
        yield Finding(
            "few-resamples",
            f"With B = {B:,}, each end of a {100 * level:g}% interval rests on fewer than ten "
            "replicates, and will change with the seed.",
            f"Use B = {round(25 / tail) - 1:,} or more.",
            2,
        )
