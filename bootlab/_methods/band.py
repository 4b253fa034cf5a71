"""A simultaneous band: intervals that hold all of a statistic's true values at once."""

from functools import partial
from typing import Any

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._base import checks
from bootlab._base.results import plain
from bootlab._engine.batches import generator
from bootlab._intervals.interval import Interval, interval


def band_of(e: Evidence, level: float) -> Interval:
    level, r, columns = checks.level(level), e.replicates, e.distributions()
    if not np.isfinite(r.se).all() or not r.se.any():
        raise ValueError(
            "A band is a multiple of the standard error, and here that is zero or infinite. Use "
            "ci(level=1 - 0.05 / k) for k numbers, which is Bonferroni's rule."
        )
    if r.weights is None and (len(r.values) + 1) * (1 - level) < 5 - 1e-9:
        checks.warn(
            f"B = {len(r.values):,} is too small for a level of {level:g}: the band rests on fewer "
            f"than five replicates. Use B = {round(25 / (1 - level)) - 1:,} or more."
        )
    # Each resample's worst error, in standard errors. A number that never varies has none.
    worst = np.max([abs(d.values - d.centre) / d.se for d in columns if d.se], axis=0)
    reach = columns[0].quantile(level, worst) * r.se

    shape = e.statistic.shape
    low, high = plain(r.estimate - reach, shape), plain(r.estimate + reach, shape)
    mc_error = partial(_mc_error, e, level) if r.weights is None else None
    return interval(low, high, "simultaneous", level, mc_error=mc_error)


def _mc_error(e: Evidence, level: float) -> tuple[Any, Any]:
    """The replicates are a sample too, so bootstrap them."""
    errors, rng = np.array([d.values - d.centre for d in e.distributions()]).T, generator(0)
    reaches = []
    for _ in range(100):
        rerun = errors[rng.integers(len(errors), size=len(errors))]
        se = rerun.std(axis=0)
        worst = (abs(rerun) / np.where(se, se, np.inf)).max(axis=1)
        reaches.append(np.quantile(worst, level) * se)
    error = plain(np.std(reaches, axis=0, ddof=1), e.statistic.shape)
    return error, error
