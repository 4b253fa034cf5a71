"""What kind of statistic is this? Each probe changes the data a little, and watches the answer.

A probe calls the statistic a few dozen times at most, and answers for each number it returns.
"""

import itertools
import warnings
from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np

from bootlab import _leave_out
from bootlab._base.samples import Sample, is_pandas
from bootlab._statistic import Statistic, loop

#: For each sample, the columns that the statistic depends on, by their place among all the columns.
Used = list[dict[int, np.ndarray]]


def tolerance(values: np.ndarray, estimate: float, samples: Sequence[Sample]) -> float:
    """Return how far apart rounding alone can put two replicates that ought to tie.

    Data far from zero lose digits, even from a statistic that is itself near zero.
    """
    columns = [column for sample in samples for column in sample.columns() if np.ptp(column)]
    offset = max([abs(column).max() / np.ptp(column) for column in columns], default=1)
    gaps = np.unique(abs(np.append(values[np.isfinite(values)], estimate) - estimate))
    typical = gaps[3 * len(gaps) // 4]
    return 8 * np.finfo(float).eps * (4 * abs(estimate) + (4 + offset) * typical)


def columns_used(statistic: Statistic) -> Used:
    """Find the columns that matter, by spoiling each in turn. A table often has others."""
    places, used = itertools.count(), []
    for sample in statistic.samples:
        columns = {next(places): x for x in sample.columns()}
        if not statistic.form and 1 < len(columns) <= 30:
            spoilt = {j: _change_of(statistic, lambda _, x: 2 * x[::-1] + 1, [j]) for j in columns}
            columns = {j: x for j, x in columns.items() if spoilt[j].any()} or columns
        used.append(columns)
    return used


def is_smooth(statistic: Statistic, used: Used) -> np.ndarray:
    """Whether each row has its own small effect, as on a mean. A median's rows share a few."""
    if statistic.form:
        return np.array([statistic.form.smooth])
    smooth = np.ones(statistic.estimate.size, dtype=bool)
    for which, columns in enumerate(used):
        # One row for each value, in order, of the column that has the most.
        choices = [np.unique(x, return_index=True)[1] for x in columns.values()]
        rows = max(choices, key=len, default=np.arange(len(statistic.samples[which])))
        rows = rows[np.linspace(0, len(rows) - 1, min(len(rows), 24)).astype(int)]
        effects = effect_of_rows(statistic, which, rows)
        noise = 1e-6 * np.ptp(effects, axis=0)
        distinct = 1 + (np.diff(np.sort(effects, axis=0), axis=0) > noise).sum(axis=0)
        varied = distinct >= min(len(rows), max(4, 2 / 3 * len(rows)))
        smooth &= np.isfinite(noise) & (varied | (len(used) > 1) & ~effects.any(axis=0))
    return smooth


def rests_on_extremes(statistic: Statistic, used: Used) -> np.ndarray:
    """Whether the few outermost rows move the statistic, while all the others together do not."""
    if statistic.form and (statistic.form.extreme or statistic.form.name != "quantile"):
        return np.array([statistic.form.extreme])
    outer = {j: outer_rows(columns) for columns in used for j in columns}
    if any(len(outer[j]) == len(x) for columns in used for j, x in columns.items()):
        return np.zeros(statistic.estimate.size, dtype=bool)

    def nudged(outside: bool) -> np.ndarray:
        def nudge(j: int, x: np.ndarray) -> np.ndarray:
            rows = np.arange(len(x))
            uneven = 1.5 + np.sin(rows)  # so that no two nudges cancel
            return x + 1e-4 * _gap(x) * uneven * (np.isin(rows, outer[j]) == outside)

        return abs(_change_of(statistic, nudge, outer))

    return nudged(outside=False) < 1e-6 * nudged(outside=True)


def is_location(statistic: Statistic) -> np.ndarray:
    """Whether adding to the data adds as much to the statistic, as with a mean or a maximum."""
    step = 1 + 2 * abs(statistic.estimate).max()
    return abs(_change_of(statistic, lambda _, x: x + step) - step) <= 1e-6 * step


def is_unit_free(statistic: Statistic) -> np.ndarray:
    """Whether doubling the data leaves the statistic as it was, as it does a correlation."""
    return abs(_change_of(statistic, lambda _, x: 2 * x)) <= 1e-9 * abs(statistic.estimate.ravel())


def keeps_its_sign(statistic: Statistic, used: Used) -> np.ndarray:
    """Whether no column can carry it across zero by growing, shrinking or turning upside down."""
    changes = (
        lambda _, x: x * 1e3,
        lambda _, x: x / 1e3,
        lambda _, x: -x if x.min() < 0 < x.max() else x.min() + x.max() - x,
    )
    estimate, places = statistic.estimate.ravel(), [j for columns in used for j in columns][:10]
    moved = [estimate + _change_of(statistic, change, [j]) for change in changes for j in places]
    return ~(np.sign([estimate, *moved]) * np.sign(estimate) < 0).any(axis=0)


def effect_of_repeating(statistic: Statistic) -> np.ndarray:
    """Return the change when every row comes twice: small for a mean, but not for a sum."""
    twice = [sample.select(np.tile(np.arange(len(sample)), 2)) for sample in statistic.samples]
    return change_on(statistic, twice)


def grows_with_n(statistic: Statistic) -> bool:
    """Whether it is something like a total or a t ratio, which twice the rows make larger."""
    estimate = statistic.estimate.ravel()
    growth = effect_of_repeating(statistic) * np.sign(estimate)
    return not statistic.form and bool((growth > 0.4 * abs(estimate)).any())


def effect_of_rows(statistic: Statistic, which: int, rows: np.ndarray) -> np.ndarray:
    """Return the change in the statistic when each of these rows of one sample is left out."""
    samples, effects = list(statistic.samples), []
    for kept in _leave_out.without(len(samples[which]), rows):
        samples[which] = statistic.samples[which].select(kept)
        effects.append(change_on(statistic, samples))
    return np.reshape(effects, (len(rows), statistic.estimate.size))


def outer_rows(used: dict[int, np.ndarray]) -> np.ndarray:
    """Return the few rows at each end of a column, and those farthest from the middle."""
    if not (columns := list(used.values())):
        return np.array([], dtype=int)
    n = len(columns[0])
    k, farthest = min(3, max(1, n // 8)), min(6, max(2, n // 3))
    rows = [end for order in map(np.argsort, columns[:4]) for end in (order[:k], order[-k:])]
    if len(columns) > 1:
        rows.append(np.argsort(sum((x - x.mean()) ** 2 for x in columns))[-farthest:])
    return np.unique(np.concatenate(rows))


def change_on(statistic: Statistic, samples: Sequence[Sample]) -> np.ndarray:
    """Return the statistic of other samples minus the estimate, or NaN if it fails on them."""
    batch = tuple([part.copy()] for sample in samples for part in sample.parts)
    try:
        with warnings.catch_warnings(action="ignore"):
            return (loop(statistic.function, statistic.shape, batch) - statistic.estimate).ravel()
    except Exception:  # the statistic never promised to work on altered data
        return np.full(statistic.estimate.size, np.nan)


def _gap(x: np.ndarray) -> float:
    """The typical gap between values; zero for what look like labels, which must stay equal."""
    values = np.unique(x)
    return 0.0 if len(values) <= min(10, max(1, len(x) / 2)) else float(np.median(np.diff(values)))


def _change_of(
    statistic: Statistic,
    change: Callable[[int, np.ndarray], np.ndarray],
    only: Collection[int] | None = None,
) -> np.ndarray:
    """Return the effect of replacing column j by ``change(j, column)``, in all columns or some."""
    places = itertools.count()

    def changed(x: np.ndarray) -> np.ndarray:
        j = next(places)
        return change(j, x) if only is None or j in only else x

    samples = []
    for sample in statistic.samples:
        parts: list[Any] = [part.copy() for part in sample.parts]
        for part in parts:
            if is_pandas(part) and part.ndim == 2:
                for k in np.flatnonzero(part.dtypes == "float64"):
                    part.isetitem(k, changed(part.iloc[:, k].to_numpy()))
            elif part.dtype == float:
                part[:] = np.apply_along_axis(changed, 0, np.asarray(part))
        samples.append(Sample(tuple(parts)))
    return change_on(statistic, samples)
