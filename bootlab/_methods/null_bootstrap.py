"""The bootstrap test: resample from a world in which the null hypothesis is true.

It is only approximate, but it can test equal means without assuming that anything else is equal.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from bootlab._base import checks
from bootlab._base.samples import Sample, as_samples
from bootlab._engine.statistic import Statistic
from bootlab._methods import arrangements, suitability
from bootlab._methods.hypothesis import HypothesisResult


def bootstrap_test(
    data: tuple[Any, ...],
    statistic: Callable[..., Any],
    *,
    alternative: str = "two-sided",
    B: int = 9999,
    null: str = "pooled",
    rng: checks.Seed = None,
    workers: int = 1,
    nan_policy: str = "raise",
) -> HypothesisResult:
    """Test whether two or more independent samples differ, by resampling with replacement.

    Parameters
    ----------
    data, statistic, alternative, B, rng, workers, nan_policy
        As in `permutation_test`.
    null : {"pooled", "shifted"}
        "pooled" tests that the populations are the same, and draws every sample from all
        the rows. "shifted" tests only that their means are: it moves each sample to the common
        mean, and resamples it by itself.

    Returns
    -------
    HypothesisResult

    Examples
    --------
    >>> import bootlab as bl
    >>> mice, difference = bl.datasets.mouse(), bl.statistics.mean_difference
    >>> round(bootstrap_test(mice, difference, alternative="greater", rng=1).pvalue, 1)
    0.1
    """
    checks.choice(null, "null", ("pooled", "shifted"))
    checks.choice(alternative, "alternative", checks.ALTERNATIVES)
    samples = as_samples(data, False, nan_policy, minimum=1)
    if len(samples) < 2:
        raise ValueError(
            "bootstrap_test takes two samples or more, as a tuple (x, y). For one, use "
            "permutation_test, or bootstrap(...).pvalue(null)."
        )
    suitability.check_known(statistic, samples)
    f = Statistic(statistic, samples)
    suitability.check_compares(f, paired=False)
    parts = arrangements.parts_of(f)
    pool, sizes = arrangements.pooled(parts), [len(part) for part in parts]
    ends = np.cumsum(sizes)
    if null == "pooled":
        ways = arrangements.draws(np.zeros(len(pool), dtype=int), np.full(len(pool), len(pool)))
    else:
        if min(sizes) < 2:
            raise ValueError('A sample of one row has no spread of its own. Use null="pooled".')
        pool = pool.changed(partial(_shifted, ends))
        _check_shift(f, pool, ends)
        ways = arrangements.draws((ends - sizes).repeat(sizes), ends.repeat(sizes))
    build = partial(arrangements.dealt, f, pool, False)
    values, seed = arrangements.null_replicates(f, ways, build, B, rng, workers)
    return HypothesisResult(f"Bootstrap test ({null})", f, values, alternative, seed)


def _shifted(ends: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Move each sample's part of a pooled column to the common mean."""
    return np.concatenate([x - x.mean() + z.mean() for x in np.split(z, ends[:-1])])


def _check_shift(f: Statistic, pool: Sample, ends: np.ndarray) -> None:
    """The shifted samples must look as alike to the statistic as a sample and its copies do."""
    groups = [pool.select(rows) for rows in np.split(np.arange(len(pool)), ends[:-1])]
    shifted, alike = f.change_on(groups), f.change_on(groups[:1] * len(groups))
    noise = 1e-9 * (abs(f.estimate.ravel()) + pool.numbers().std())
    if (abs(shifted - alike) > 1e-3 * abs(alike) + noise).any():
        raise ValueError(
            'null="shifted" makes only the means equal, and this statistic compares something '
            "else. Use permutation_test, or bootstrap() for an interval."
        )
