"""Does the statistic ask the question that the test answers?

Swapping x with y says nothing of how they go together. A function cannot be read, so it is tried
on tables made from the data's own values, in which the answer is known.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from bootlab._base import checks
from bootlab._base.containers import is_pandas
from bootlab._base.samples import Sample
from bootlab._engine.batches import generator
from bootlab._engine.shortcuts import shortcut_for
from bootlab._engine.statistic import Statistic
from bootlab._methods.arrangements import can_be_pooled, parts_of, pooled
from bootlab.plans import Counts

_LEVELS = 8  # a made-up table crosses this many values of x with as many of y


_ASSOCIATION = (
    "The statistic measures how x and y go together. Swapping x with y tests for a difference "
    "between them, and not for a correlation or other association. "
    "Use independence_test((x, y), statistic)."
)


def check_known(function: Any, samples: Sequence[Sample]) -> None:
    """Refuse a built-in measure of association, which need not be tried."""
    as_pairs = Sample(tuple(part for sample in samples for part in sample.parts))
    if (shortcut := shortcut_for(function, [as_pairs])) and shortcut.traits.association:
        raise ValueError(_ASSOCIATION)


def check_compares(f: Statistic, paired: bool) -> None:
    """Refuse any other measure of association, in a test for a difference."""
    if len({len(part) for part in parts_of(f)}) > 1:
        return
    trials = Trials(f)
    if not trials.feels_the_pairing():
        return
    if (
        _are_labels_and_measurements(trials.parts)
        or trials.is_blind_to_margins()
        or trials.measures_agreement()
    ):
        raise ValueError(_ASSOCIATION)
    if not paired and not trials.feels_the_order_of_pairs():
        checks.warn(
            "The statistic matches each row of x with a row of y, but this test takes the samples "
            "as independent. For pairs, use permutation_test with paired=True."
        )


def check_relates(f: Statistic, replicates: np.ndarray) -> None:
    """Refuse a statistic that ignores the pairing, in a test of independence."""
    trials, changes = Trials(f), (replicates - f.estimate).reshape(len(replicates), -1)
    if (abs(changes) <= trials.noise).all() and not trials.feels_the_pairing():
        raise ValueError(
            "Shuffling x never changes the statistic, so either x or y is constant, or it does "
            "not measure how they go together. To test for a difference, use permutation_test."
        )


def check_locates(f: Statistic) -> None:
    """Refuse a spread or an association, in a test of whether one sample is centred on zero."""
    (sample,) = f.samples
    if not sample.columns():
        raise TypeError("With one sample the test flips signs, so it needs numbers.")
    moves = (np.negative, lambda x: x - np.median(x), lambda x: x + 1 + 2 * abs(x).max())
    changes = np.array([f.change_on([sample.changed(move)]) for move in moves])
    blind = abs(changes) <= Trials(f).noise
    if blind.all() or np.isnan(changes[0]).any():
        raise ValueError(
            "With one sample the test flips signs, to see whether it is centred on zero, and this "
            "statistic does not measure that. To compare groups, pass two samples as (x, y). For "
            "a correlation or other association, use independence_test((x, y), statistic)."
        )


class Trials:
    """Tries a statistic of samples of one length on other arrangements of their rows."""

    def __init__(self, f: Statistic) -> None:
        self.f, self.parts, self.rng = f, parts_of(f), generator(0)
        self.k, self.n = len(self.parts), len(self.parts[0])
        resampled = [
            self.change(rows) for rows in self.rng.integers(self.n, size=(6, self.k, self.n))
        ]
        usual = np.sort(np.nan_to_num(np.abs(resampled), posinf=0), axis=0)[-2]
        self.noise = 1e-5 * usual + 1e-12 * abs(f.estimate.ravel())  # no more than rounding

    def change(self, rows: Any, parts: Sequence[Any] | None = None) -> np.ndarray:
        """Return the statistic of these rows of each part, less the estimate; NaN if it fails."""
        each = zip(parts or self.parts, rows, strict=True)
        chosen = [Sample((part,)).select(own).parts[0] for part, own in each]
        if not self.f.reading.needs_index:  # by which pandas would match the old pairs up again
            chosen = [part.reset_index(drop=True) if is_pandas(part) else part for part in chosen]
        return self.f.change_on([Sample(tuple(chosen))])

    def feels_the_pairing(self) -> bool:
        """Whether it matters which row of one sample stands beside which of another."""
        rising = [_in_order(Sample((part,)), np.arange(self.n)) for part in self.parts]
        shuffled = [[self.rng.permutation(self.n) for _ in rising] for _ in range(10)]
        trials = [rising, [rising[0][::-1], *rising[1:]], *shuffled]
        return not all((abs(self.change(rows)) <= self.noise).all() for rows in trials)

    def feels_the_order_of_pairs(self) -> bool:
        orders = [np.arange(self.n)[::-1], np.roll(np.arange(self.n), 1)]
        return not all((abs(self.change([rows] * self.k)) <= self.noise).all() for rows in orders)

    def is_blind_to_margins(self) -> bool:
        """Whether it has one value whenever a sample is independent of the rest.

        That is what makes a measure of association: 0 for a slope and 1 for an odds ratio,
        however x and y are each spread. Crossing every value of x with every value of y makes
        them exactly independent.
        """
        for j in range(1 if self.k == 2 else self.k):
            xs = _margins(Sample((self.parts[j],)))
            ys = _margins(Sample((*self.parts[:j], *self.parts[j + 1 :])))
            picks = [(0, 0), (1, 2), (2, 1), (3, 4), (4, 3), (3, 0), (0, 3)]
            crossed = [(xs[a].repeat(_LEVELS), np.tile(ys[b], _LEVELS)) for a, b in picks]
            shuffled = [(self.rng.permutation(x), y) for x, y in crossed[:1] * 8]
            independent, by_chance = (
                np.array([self.change(self._one_apart(j, x, y)) for x, y in tables])
                for tables in (crossed, shuffled)
            )
            known = (np.isfinite(independent).sum(axis=0) >= 4) & (_range(by_chance) > self.noise)
            if (known & (_range(independent) < 1e-3 * _range(by_chance))).any():
                return True
        return False

    def measures_agreement(self) -> bool:
        """Whether it asks how near x is to y, and not which is larger.

        That catches the share of equal labels, say, and also the measures that are only nearly
        blind to the margins, such as an adjusted R squared.
        """
        if not can_be_pooled(self.parts) or self.parts[0].shape[1:] not in ((), (1,)):
            return False
        pool = pooled(self.parts)
        if len(values := _distinct(pool)) < 2:
            return False
        low, high = np.array_split(values, 2)
        sources = [[values] * self.k] * 12
        for x, y in [(low, high), (high, low), (values, high), (high, values)]:
            sources += [self._one_apart(j, x, y) for j in range(self.k)]
        change = partial(self.change, parts=pool.parts * self.k)

        # A statistic that uses outside weights or labels works only on the data's number of rows.
        for n in (_LEVELS**2, self.n):
            tables = np.array(
                [[self.rng.permutation(_spread(rows, n)) for rows in source] for source in sources]
            )
            unrelated = np.array([change(rows) for rows in tables])
            by_chance = unrelated[:12]
            if not np.isfinite(by_chance).all():
                continue
            # When x = y, a measure of difference has one value, which real differences go beyond.
            equal = np.array([change([rows[0]] * self.k) for rows in tables[11:]])
            in_order = change([_spread(values, n)] * self.k)  # where a lagged correlation peaks
            beyond = _range(np.vstack([unrelated, equal[0], in_order])) - _range(unrelated)
            peaks = beyond > self.noise + 1.5 * by_chance.std(axis=0)
            varies = _range(equal) > self.noise + 2 * _range(by_chance)
            return bool((peaks | varies).any())
        return False

    def _one_apart(self, j: int, own: np.ndarray, others: np.ndarray) -> list[np.ndarray]:
        return [own if i == j else others for i in range(self.k)]


def _spread(rows: np.ndarray, n: int) -> np.ndarray:
    """Return n of the rows, spread evenly among them."""
    return rows[np.linspace(0, len(rows), n, endpoint=False).astype(int)]


def _are_labels_and_measurements(parts: Sequence[Any]) -> bool:
    """Whether one sample is all 0 and 1 while another holds fractions, so that none can swap."""
    tables = [np.array(Sample((part,)).columns()) for part in parts]
    return any(set(np.unique(x)) == {0, 1} for x in tables) and any((x % 1).any() for x in tables)


def _margins(sample: Sample) -> list[np.ndarray]:
    """Return five unlike sets of rows: even, leaning low and high, and from each half alone."""
    rows, steps = _distinct(sample), np.linspace(0, 1, _LEVELS)
    shapes = [steps, steps**5, 1 - steps**5]
    shapes += [0.4 * steps, 1 - 0.4 * steps] if len(rows) > 3 else [steps**2, 1 - steps**2]
    return [rows[np.round(shape * (len(rows) - 1)).astype(int)] for shape in shapes]


def _distinct(sample: Sample) -> np.ndarray:
    return _in_order(sample, Counts().fit_sample(sample).rows)


def _in_order(sample: Sample, rows: np.ndarray) -> np.ndarray:
    """Sort rows by the first column of numbers, if there is one."""
    columns = sample.columns()
    return rows[np.argsort(columns[0][rows], kind="stable")] if columns else rows


def _range(changes: np.ndarray) -> np.ndarray:
    finite = np.where(np.isfinite(changes), changes, np.nan)
    return np.fmax.reduce(finite) - np.fmin.reduce(finite)
