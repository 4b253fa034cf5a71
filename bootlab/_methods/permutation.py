"""Permutation tests: rearrange the data in every way that the null hypothesis makes as likely.

They are exact, whatever the statistic and however small the samples.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from bootlab._base import checks
from bootlab._base.samples import Batch, Sample, as_samples
from bootlab._engine.statistic import Statistic
from bootlab._methods import arrangements, suitability
from bootlab._methods.hypothesis import HypothesisResult


def permutation_test(
    data: Any,
    statistic: Callable[..., Any],
    *,
    alternative: str = "two-sided",
    B: int = 9999,
    paired: bool = False,
    rng: checks.Seed = None,
    workers: int = 1,
    nan_policy: str = "raise",
) -> HypothesisResult:
    """Test whether samples come from one population, by dealing their rows out again.

    One sample is tested for being symmetric about zero, by flipping the signs of its rows. To
    test another centre, subtract it first.

    Parameters
    ----------
    data : (x, y, ...), or one sample
    statistic : callable
        Takes the samples, and returns a number that compares them. It may return one for each of
        several outcomes, and the result's `adjusted` then allows for their number. One that is
        found to measure association is refused: that is a job for `independence_test`.
    alternative : {"two-sided", "less", "greater"}
        Which values of the statistic count against the null hypothesis. Use "greater" for F or
        chi-square, which any difference makes larger.
    B : int
        How many arrangements to try. If there are no more than B, all are tried.
    paired : bool
        If true, values are exchanged only within each row, such as one person's measurements.
    rng, workers, nan_policy
        As in `bootstrap`.

    Returns
    -------
    HypothesisResult

    Examples
    --------
    >>> import bootlab as bl
    >>> mice, difference = bl.datasets.mouse(), bl.statistics.mean_difference
    >>> round(permutation_test(mice, difference, alternative="greater", B=11440).pvalue, 6)
    0.140997

    Three groups, and then one sample:

    >>> groups = ([1, 2, 3], [4, 5, 6], [7, 8, 9])
    >>> round(permutation_test(groups, bl.statistics.f_ratio, alternative="greater").pvalue, 4)
    0.0036
    >>> permutation_test([3, 1, 4, 1, 5], np.mean).pvalue
    0.0625
    """
    checks.choice(alternative, "alternative", checks.ALTERNATIVES)
    samples = as_samples(data, paired, nan_policy, minimum=1)
    suitability.check_known(statistic, samples)
    f = Statistic(statistic, samples)
    parts = arrangements.parts_of(f)
    sizes = [len(part) for part in parts]
    if len(parts) == 1:
        suitability.check_locates(f)
        # Flipping a row's sign is swapping it with the same row of the negated sample.
        method, paired, ways = "Sign-flip test", True, arrangements.swaps(sizes[0], 2)
        pool = arrangements.pooled([*parts, *f.samples[0].changed(np.negative).parts])
    else:
        suitability.check_compares(f, paired)
        method = "Paired permutation test" if paired else "Permutation test"
        ways = arrangements.swaps(sizes[0], len(sizes)) if paired else arrangements.deals(sizes)
        pool = arrangements.pooled(parts)
    build = partial(arrangements.dealt, f, pool, paired)
    values, seed = arrangements.null_replicates(f, ways, build, B, rng, workers)
    return HypothesisResult(method, f, values, alternative, seed)


def independence_test(
    data: tuple[Any, Any],
    statistic: Callable[..., Any],
    *,
    alternative: str = "two-sided",
    B: int = 9999,
    rng: checks.Seed = None,
    workers: int = 1,
    nan_policy: str = "raise",
) -> HypothesisResult:
    """Test whether x and y are independent, by shuffling x while y is held still.

    The rows must be independent of one another: two series that merely both drift will seem to
    be related.

    Parameters
    ----------
    data : (x, y)
        One row of each for every case. Either may be a table, or hold labels.
    statistic : callable
        Takes x and y, and returns how they go together: a correlation, a slope, a chi-square.
    alternative, B, rng, workers, nan_policy
        As in `permutation_test`.

    Returns
    -------
    HypothesisResult

    Examples
    --------
    >>> import bootlab as bl
    >>> test = independence_test(([1, 2, 4, 3], [2, 4, 6, 8]), bl.statistics.correlation)
    >>> round(test.estimate, 4), round(test.pvalue, 4)
    (0.8, 0.3333)
    """
    checks.choice(alternative, "alternative", checks.ALTERNATIVES)
    (sample,) = as_samples(data, True, nan_policy)
    if len(sample.parts) != 2:
        raise ValueError(
            f"independence_test takes two things to relate, as a tuple (x, y), but got "
            f"{len(sample.parts)}. Pass a table's columns as (table.x, table.y)."
        )
    f = Statistic(statistic, [sample])
    x, y = arrangements.parts_of(f)

    def build(rows: np.ndarray) -> Batch:
        (shuffled,), (still,) = (
            Sample((x,)).take(rows),
            Sample((y,)).take(np.indices(rows.shape)[1]),
        )
        return arrangements.in_place_of(x, shuffled), still

    ways = arrangements.shuffles(len(sample))
    values, seed = arrangements.null_replicates(f, ways, build, B, rng, workers)
    suitability.check_relates(f, values)
    return HypothesisResult("Independence test", f, values, alternative, seed)
