"""The ways to rearrange rows under a null hypothesis, and the loop that tries them."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, permutations, product
from typing import Any, NamedTuple

import numpy as np

from bootlab._base import checks
from bootlab._base.containers import is_numeric, is_pandas, join
from bootlab._base.samples import Batch, Sample
from bootlab._engine.batches import batch_size, counts, generator, stacked
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_batches


class Arrangements(NamedTuple):
    """Ways to fill the samples, one after another. Each is a row of positions in a pool."""

    log_count: float
    every: Callable[[], Iterable[Any]]
    draw: Callable[[np.random.Generator, int], np.ndarray]


def deals(sizes: Sequence[int]) -> Arrangements:
    """Deal all the rows into groups of these sizes."""

    def every(rows: Sequence[int], sizes: Sequence[int]) -> Iterator[tuple[int, ...]]:
        if len(sizes) == 1:
            yield tuple(rows)
            return
        for first in combinations(rows, sizes[0]):
            for rest in every(sorted(set(rows) - set(first)), sizes[1:]):
                yield (*first, *rest)

    N = sum(sizes)
    log_count = math.lgamma(N + 1) - sum(math.lgamma(n + 1) for n in sizes)
    return Arrangements(log_count, lambda: every(range(N), sizes), shuffles(N).draw)


def shuffles(n: int) -> Arrangements:
    """Put n rows in any order."""
    return Arrangements(
        math.lgamma(n + 1),
        lambda: permutations(range(n)),
        lambda rng, count: rng.permuted(np.tile(np.arange(n), (count, 1)), axis=1),
    )


def swaps(n: int, k: int) -> Arrangements:
    """Exchange values among k paired samples, but only within each of their n rows."""

    def positions(orders: Any) -> np.ndarray:  # for each row, the sample that each place takes
        return (n * np.swapaxes(orders, -1, -2) + np.arange(n)).reshape(*np.shape(orders)[:-2], -1)

    def draw(rng: np.random.Generator, count: int) -> np.ndarray:
        if k == 2:  # a coin for each pair
            return positions(rng.integers(2, size=(count, n, 1)) ^ np.arange(2))
        return positions(rng.permuted(np.tile(np.arange(k), (count, n, 1)), axis=2))

    return Arrangements(
        n * math.lgamma(k + 1),
        lambda: map(positions, product(permutations(range(k)), repeat=n)),
        draw,
    )


def draws(first: np.ndarray, stop: np.ndarray) -> Arrangements:
    """Fill each place with any row from its `first` to just before its `stop`."""
    return Arrangements(
        np.log(stop - first).sum(),
        lambda: product(*map(range, first, stop)),
        lambda rng, count: rng.integers(first, stop, size=(count, len(first))),
    )


def parts_of(f: Statistic) -> list[Any]:
    return [part for sample in f.samples for part in sample.parts]


def can_be_pooled(parts: Sequence[Any]) -> bool:
    forms = {(p.shape[1:], frozenset(getattr(p, "columns", ())), is_numeric(p)) for p in parts}
    return len(forms) == 1


def pooled(parts: Sequence[Any]) -> Sample:
    if not can_be_pooled(parts):
        raise ValueError(
            "A test mixes the rows of the samples, so they need the same columns. To ask whether "
            "different things go together, use independence_test."
        )
    return Sample((join(parts),))


def in_place_of(original: Any, resamples: Any) -> Any:
    """Give resamples the original's index. pandas would otherwise match the old pairs up again."""
    if is_pandas(original) and is_pandas(resamples[0]):
        return [part.set_axis(original.index) for part in resamples]
    return resamples


def dealt(f: Statistic, pool: Sample, paired: bool, rows: np.ndarray) -> Batch:
    """Turn arrangements of the pool into the statistic's arguments."""
    originals = parts_of(f)
    ends = np.cumsum([len(part) for part in originals])
    batch = tuple(pool.take(own)[0] for own in np.split(rows, ends, axis=1)[:-1])
    indexes = [part.index for part in originals if is_pandas(part)]
    lined_up = all(index.equals(indexes[0]) for index in indexes) and not f.reading.needs_index
    if paired or lined_up:
        return tuple(map(in_place_of, originals, batch))
    return batch


def null_replicates(
    f: Statistic,
    ways: Arrangements,
    build: Callable[[np.ndarray], Batch],
    B: int,
    rng: checks.Seed,
    workers: int,
) -> tuple[np.ndarray, int | None]:
    """Return the statistic of B arrangements and their seed, or of all if there are no more."""
    B, workers, size = checks.resamples(B, 1), checks.workers(workers), batch_size(f.samples)
    seed: int | None = checks.seed(rng)
    rows: Iterator[np.ndarray]
    if ways.log_count <= math.log(B + 0.5):
        B, seed, rows = round(math.exp(ways.log_count)), None, stacked(ways.every(), size)
    else:
        stream = generator(seed or 0)
        rows = (ways.draw(stream, size)[:count] for count in counts(B, size))
    return map_batches(f, map(build, rows), B, workers=workers, quick=f.is_quick), seed
