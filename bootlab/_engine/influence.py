"""Studentizing without calling the statistic again in every resample.

To first order, a statistic's error is the mean of its units' influences, which one jackknife of the
data reveals. The t ratio of a mean is quick to bootstrap, and stands in for the statistic's own.
A unit is a row, a cluster, or a window of neighbouring rows.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bootlab._engine import leave_out
from bootlab._engine.batches import counts
from bootlab._engine.statistic import Statistic

MOST_WINDOWS = 1000  # neighbouring windows overlap so much that more would add little


class Influence(NamedTuple):
    """The influences of units that vary independently of any other set."""

    values: np.ndarray  # a row for each unit, and a column for each of the statistic's numbers
    draws: int  # how many units make a resample
    divisor: int  # turns their mean square into the estimate's variance


def of_units(left_out: np.ndarray) -> Influence:
    """Return the influences, given the statistic without each row or cluster in turn."""
    m = len(left_out)
    with np.errstate(invalid="ignore"):
        gaps = left_out[0] - left_out  # measuring from the first keeps equal values exact
        return Influence((m - 1) * (gaps - gaps.mean(axis=0)), draws=m, divisor=max(m - 1, 1))


def of_windows(f: Statistic, which: int, length: int, workers: int) -> Influence:
    """Leave out each circular window of rows. For a mean, this finds the windows' own means."""
    n = len(f.samples[which])
    if (blocks := n // length) < 2:
        raise ValueError(f"Studentizing needs two blocks or more. Shorten them to {n // 4 or 1:,}.")
    starts = np.linspace(0, n, min(n, MOST_WINDOWS), endpoint=False).astype(np.intp)
    rows = np.arange(n)
    kept = (np.delete(rows, (start + rows[:length]) % n)[None] for start in starts)
    left_out = leave_out.keeping(f, f.samples, which, kept, len(starts), workers)
    left_out = left_out.reshape(len(starts), -1)

    rest = (n - length) / n
    is_total = np.isclose(left_out.mean(axis=0), rest * f.estimate.ravel(), rtol=1e-9, atol=0)
    is_total &= abs(f.estimate.ravel()) > 1e-9 * left_out.std(axis=0)
    values = (left_out.mean(axis=0) - left_out) * np.where(is_total, 1, rest) * n / length
    return Influence(values * np.sqrt(blocks * length / n), draws=blocks, divisor=blocks)


def standard_error(sets: Sequence[Influence]) -> np.ndarray:
    """Return the estimate's standard error, for each number."""
    unit = _unit(sets)
    variance = sum(np.mean((each.values / unit) ** 2, axis=0) / each.divisor for each in sets)
    return unit * np.sqrt(variance)


def t_ratios(sets: Sequence[Influence], B: int, rng: np.random.Generator) -> np.ndarray:
    """Return B t ratios for each number: a resample's mean influence, over its standard error."""
    ratios, unit = [], _unit(sets)
    sets = [each._replace(values=each.values / unit) for each in sets]
    for count in counts(B, max(1, 2**16 // sum(each.draws for each in sets))):
        error, variance = np.zeros((2, sets[0].values.shape[1], count))
        for values, draws, divisor in sets:
            picks = rng.integers(len(values), size=(count, draws))
            for k, column in enumerate(values.T):
                drawn = column.take(picks)
                mean = np.einsum("ij->i", drawn) / draws
                square = np.einsum("ij,ij->i", drawn, drawn) / draws
                spread = square - mean**2
                error[k] += mean
                variance[k] += np.where(spread < 1e-13 * square, 0, spread) / divisor
        with np.errstate(all="ignore"):  # a constant resample gives an infinite t, which counts
            ratios.append(np.where(error == 0, 0, error / np.sqrt(variance)).T)
    return np.concatenate(ratios)


def _unit(sets: Sequence[Influence]) -> np.ndarray:
    """Measuring in this keeps the squares in range. It is NaN where an influence is unknown."""
    largest = np.max([abs(each.values).max(axis=0) for each in sets], axis=0)
    return np.where(np.isfinite(largest), np.maximum(largest, 1e-300), np.nan)
