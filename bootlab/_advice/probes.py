"""What kind of statistic is this? Each probe changes the data a little, and watches the answer.

A probe calls the statistic a few dozen times at most, and answers for each number it returns.
"""

import itertools
from collections.abc import Callable, Collection
from functools import partial

import numpy as np

from bootlab._engine import leave_out
from bootlab._engine.statistic import Statistic

#: For each sample, the columns that the statistic depends on, by their place among all the columns.
Used = list[dict[int, np.ndarray]]


def columns_used(statistic: Statistic) -> Used:
    """Find the columns that matter, by spoiling each in turn. A table often has others."""
    places, used = itertools.count(), []
    for sample in statistic.samples:
        columns = {next(places): x for x in sample.columns()}
        if not statistic.shortcut and 1 < len(columns) <= 30:
            spoilt = {j: _change_of(statistic, lambda _, x: 2 * x[::-1] + 1, [j]) for j in columns}
            columns = {j: x for j, x in columns.items() if spoilt[j].any()} or columns
        used.append(columns)
    return used


def is_smooth(statistic: Statistic, used: Used) -> np.ndarray:
    """Whether each row has its own small effect, as on a mean. A median's rows share a few."""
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
    outer = {j: outer_rows(columns) for columns in used for j in columns}
    if any(len(outer[j]) == len(x) for columns in used for j, x in columns.items()):
        return np.zeros(statistic.estimate.size, dtype=bool)

    def nudged(outside: bool) -> np.ndarray:
        def nudge(j: int, x: np.ndarray) -> np.ndarray:
            rows = np.arange(len(x))
            uneven = 1.5 + np.sin(rows)  # so that no two nudges cancel
            return x + 1e-4 * typical_gap(x) * uneven * (np.isin(rows, outer[j]) == outside)

        return abs(_change_of(statistic, nudge, outer))

    return nudged(outside=False) < 1e-6 * nudged(outside=True)


def is_location(statistic: Statistic) -> np.ndarray:
    """Whether adding to the data adds as much to the statistic, as with a mean or a maximum."""
    step = 1 + 2 * abs(statistic.estimate).max()
    return abs(_change_of(statistic, lambda _, x: x + step) - step) <= 1e-6 * step


def has_units(statistic: Statistic, used: Used) -> np.ndarray:
    """Whether doubling the measurements doubles the statistic, or quadruples it like a variance."""
    columns = {j: x for columns in used for j, x in columns.items() if not _is_binary(x)}
    measured = [j for j, x in columns.items() if typical_gap(x)] or list(columns)
    estimate = statistic.estimate.ravel()
    growth = _change_of(statistic, lambda _, x: 2 * x, measured)
    doubles, quadruples = (np.isclose(growth, k * estimate, rtol=1e-6, atol=0) for k in (1, 3))
    return (doubles | quadruples) & (estimate != 0)


def stays_within_one(statistic: Statistic, used: Used) -> np.ndarray:
    """Whether upsetting half of a column's rows never takes it beyond 1 in size."""

    def upset(sign: int, _: int, x: np.ndarray) -> np.ndarray:
        far = 1 - x if _is_binary(x) else x + sign * 1e3 * (1 + abs(x).max())
        return np.where(np.arange(len(x)) % 4 < 2, far, x)

    estimate, places = statistic.estimate.ravel(), [j for columns in used for j in columns][:10]
    changes = [_change_of(statistic, partial(upset, sign), [j]) for sign in (1, -1) for j in places]
    moved = estimate + np.reshape(changes, (-1, estimate.size))
    return np.logical_not((abs(np.vstack([estimate, moved])) > 1 + 1e-9).any(axis=0))


def is_mean(statistic: Statistic, used: Used) -> np.ndarray:
    """Whether it is one column's mean, or a difference of two, both here and on other values."""
    if [len(columns) for columns in used] not in ([1], [1, 1]):
        return np.zeros(statistic.estimate.size, dtype=bool)

    def agrees(change: Callable[[int, np.ndarray], np.ndarray]) -> np.ndarray:
        first, *others = (change(j, x).mean() for columns in used for j, x in columns.items())
        return np.isclose(_value_on(statistic, used, change), first - sum(others), atol=1e-12)

    return agrees(lambda _, x: x) & agrees(lambda j, x: (j + 1) * _shuffled_ranks(x) ** 2)


def which_quantile(statistic: Statistic, used: Used) -> np.ndarray:
    """Return q if it is the q quantile of one column, and otherwise NaN. Ranks give it away."""
    if [len(columns) for columns in used] != [1]:
        return np.full(statistic.estimate.size, np.nan)
    (x,) = used[0].values()
    q = _value_on(statistic, used, lambda _, x: np.arange(len(x), dtype=float)) / (len(x) - 1)
    q = np.nan_to_num(q).clip(0, 1).round(9)
    on_squares = _value_on(statistic, used, lambda _, x: _shuffled_ranks(x) ** 2)
    agrees = np.isclose(on_squares, np.quantile(_shuffled_ranks(x) ** 2, q), rtol=1e-7)
    return np.where(agrees & np.isclose(statistic.estimate.ravel(), np.quantile(x, q)), q, np.nan)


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
    return statistic.change_on(twice)


def grows_with_n(statistic: Statistic) -> bool:
    """Whether it is something like a total or a t ratio, which twice the rows make larger."""
    estimate = statistic.estimate.ravel()
    growth = effect_of_repeating(statistic) * np.sign(estimate)
    return not statistic.shortcut and bool((growth > 0.4 * abs(estimate)).any())


def effect_of_rows(statistic: Statistic, which: int, rows: np.ndarray) -> np.ndarray:
    """Return the change in the statistic when each of these rows of one sample is left out."""
    samples, effects = list(statistic.samples), []
    for kept in leave_out.without(len(samples[which]), rows):
        samples[which] = statistic.samples[which].select(kept)
        effects.append(statistic.change_on(samples))
    return np.reshape(effects, (len(rows), statistic.estimate.size))


def rows_at_each_end(n: int) -> int:
    return min(3, max(1, n // 8))


def outer_rows(used: dict[int, np.ndarray]) -> np.ndarray:
    """Return the few rows at each end of a column, and those farthest from the middle."""
    if not (columns := list(used.values())):
        return np.array([], dtype=int)
    n = len(columns[0])
    k, farthest = rows_at_each_end(n), min(6, max(2, n // 3))
    rows = [end for order in map(np.argsort, columns[:4]) for end in (order[:k], order[-k:])]
    if len(columns) > 1:
        rows.append(np.argsort(sum((x - x.mean()) ** 2 for x in columns))[-farthest:])
    return np.unique(np.concatenate(rows))


def typical_gap(x: np.ndarray) -> float:
    """The typical gap between values; zero for what look like labels, which must stay equal."""
    values = np.unique(x)
    return 0.0 if len(values) <= min(10, max(1, len(x) / 2)) else float(np.median(np.diff(values)))


def _is_binary(x: np.ndarray) -> bool:
    return bool(np.isin(x, (0, 1)).all())


def _shuffled_ranks(x: np.ndarray) -> np.ndarray:
    return np.random.default_rng(0).permutation(len(x)).astype(float)


def _value_on(
    statistic: Statistic, used: Used, change: Callable[[int, np.ndarray], np.ndarray]
) -> np.ndarray:
    places = [j for columns in used for j in columns]
    return statistic.estimate.ravel() + _change_of(statistic, change, places)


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

    return statistic.change_on([sample.changed(changed) for sample in statistic.samples])
