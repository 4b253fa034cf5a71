"""Is the statistic a count in disguise? A share may be written in any number of ways."""

from itertools import combinations_with_replacement, product

import numpy as np

from bootlab._engine.statistic import Statistic
from bootlab._intervals.classical import Count


def of_columns(columns: list[np.ndarray]) -> list[Count]:
    """Return the counts behind a mean of 0s and 1s, or a difference of two such means."""
    if not all(np.isin(x, (0, 1)).all() for x in columns):
        return []
    first, *others = (Count(int(x.sum()), len(x)) for x in columns)
    return [first, *(count.opposite for count in others)]


def of_jackknife(f: Statistic, k: int, changes: np.ndarray) -> list[Count]:
    """Return the counts that explain what leaving out each row does to number k, if any do.

    One count stands for a share, and two for a difference, as in `classical.newcombe`. Without one
    of its hits a share of n rows falls by (1 - share) / (n - 1), and otherwise rises by
    share / (n - 1).
    """
    estimate, idle = f.estimate.flat[k], abs(changes) <= 1e-12
    moving = np.sort(changes[~idle])
    if not np.isfinite(changes).all() or abs(estimate) > 1:
        return []
    steps = moving[np.diff(moving, prepend=-np.inf) > 1e-12]
    possible = _possible(steps) if len(steps) <= 4 else []

    m = int(idle.sum())
    readings = [[a, b] for a, b in combinations_with_replacement(possible, 2)]
    for count in possible:
        # Rows with no effect are a second group, with no hits or all, unless they can all go.
        is_alone = not m or not _needs(f, k, idle)
        readings += [[count]] if is_alone else [[count, Count(0, m)], [count, Count(m, m)]]
    for counts in readings:
        value = sum(count.share for count in counts) - (len(counts) - 1)
        if abs(value - estimate) < 1e-9 and _explain(counts, moving):
            return counts
    return []


def _possible(steps: np.ndarray) -> list[Count]:
    """Return the count that each pair of a fall and a rise would imply."""
    found = []
    for fall, rise in product(steps[steps < 0], steps[steps > 0]):
        n = round(1 / (rise - fall)) + 1
        found.append(Count(round(rise * (n - 1) * n), n))
    return [count for count in found if 0 < count.hits < count.trials]


def _explain(counts: list[Count], changes: np.ndarray) -> bool:
    """Whether the sorted changes are just those that these counts would give."""
    mixed = [count for count in counts if 0 < count.hits < count.trials]
    if sum(count.trials for count in mixed) != len(changes):
        return False
    expected = [np.repeat([k / n - 1, k / n], [k, n - k]) / (n - 1) for k, n in mixed]
    return np.allclose(np.sort(np.concatenate(expected)), changes, rtol=1e-6, atol=0)


def _needs(f: Statistic, k: int, rows: np.ndarray) -> bool:
    """Whether number k changes, or fails, without all of these rows."""
    if len(f.samples) > 1:
        return True
    return not abs(f.change_on([f.samples[0].select(np.flatnonzero(~rows))])[k]) < 1e-9
