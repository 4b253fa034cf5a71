"""The statistic with rows left out, which the jackknife, BCa and studentizing all need."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from bootlab._base.samples import Batch, Sample, take
from bootlab._engine import pieces
from bootlab._engine.batches import batch_size
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_batches
from bootlab.plans._base import Pieces


def keeping(
    statistic: Statistic,
    samples: Sequence[Sample],
    which: int,
    kept: Iterable[Any],
    total: int,
    workers: int = 1,
) -> np.ndarray:
    """Return the statistic with sample `which` cut to each set of `kept` rows, the others whole."""

    def batches() -> Iterator[Batch]:
        for rows in kept:
            whole = [np.tile(np.arange(len(sample)), (len(rows), 1)) for sample in samples]
            yield take(samples, [*whole[:which], rows, *whole[which + 1 :]])

    try:
        return map_batches(
            statistic,
            batches(),
            total,
            workers=workers,
            quick=statistic.is_quick,
            label="Jackknife",
        )
    except (IndexError, ValueError) as error:
        raise ValueError(
            f"The statistic failed once a row was left out ({error}). If it uses labels or "
            "predictors from outside, pass them as part of the data."
        ) from error


def without(n: int, left_out: np.ndarray) -> np.ndarray:
    """Return a row of n - 1 positions for each position that is left out."""
    positions = np.arange(n - 1)
    return positions + (positions >= left_out[:, None])


def each_row(statistic: Statistic, samples: Sequence[Sample], workers: int = 1) -> list[np.ndarray]:
    """Return, for each sample, the statistic without each of its rows in turn."""
    if statistic.cheap_to_leave_out:
        batch = tuple(np.asarray(part, float)[None] for sample in samples for part in sample.parts)
        return [values[0] for values in each_row_of_batch(statistic, batch)]
    size, found = batch_size(samples), []
    for which, n in enumerate(map(len, samples)):
        kept = (without(n, np.arange(n)[start : start + size]) for start in range(0, n, size))
        found.append(keeping(statistic, samples, which, kept, n, workers))
    return found


def each_row_of_batch(statistic: Statistic, batch: Batch) -> list[np.ndarray]:
    """Return `each_row` of every resample: for each sample, an array of resamples by rows."""
    if statistic.shortcut and statistic.cheap_to_leave_out:
        with np.errstate(all="ignore"):
            stacks = tuple(np.asarray(argument, float) for argument in batch)
            return statistic.shortcut.leave_one_out(stacks)
    found = [each_row(statistic, statistic.regroup(args)) for args in zip(*batch, strict=True)]
    return [np.array(values) for values in zip(*found, strict=True)]


def each_cluster(
    statistic: Statistic, which: int, clusters: Sequence[np.ndarray], workers: int
) -> np.ndarray:
    """Return the statistic without each cluster of sample `which` in turn."""
    rows, members = np.arange(len(statistic.samples[which])), np.concatenate(clusters)
    values = np.full((len(clusters), *statistic.shape), np.nan)
    if len(statistic.samples) == 1 and np.array_equal(np.sort(members), rows):
        sizes = np.array(list(map(len, clusters)), np.intp)
        values = pieces.without_each(statistic, Pieces(members, sizes))
    if len(rest := pieces.doubtful(values)):
        kept = ([np.delete(rows, clusters[k])] for k in rest)
        values[rest] = keeping(statistic, statistic.samples, which, kept, len(rest), workers)
    return values


def variance(values: np.ndarray, axis: int = 0) -> np.ndarray:
    """Return the jackknife variance, (n - 1) / n times the sum of squared deviations."""
    with np.errstate(invalid="ignore"):
        # Measuring from the first value makes equal values give exactly zero.
        return (values.shape[axis] - 1) * np.var(values - values.take([0], axis), axis=axis)
