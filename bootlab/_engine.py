"""The one loop: take resamples a batch at a time, and compute something on each batch.

Resamples come from a single random stream, in batches whose size depends on the data alone. So a
seed gives the same replicates with any number of workers, and a larger B extends a smaller one.
"""

import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import Any

import numpy as np

from bootlab._base import checks
from bootlab._base.samples import Batch, Sample

_PATIENCE = 2.0  # seconds before a progress bar appears
_inside_a_task = ContextVar("inside_a_task", default=False)

# Linux's allocator gives each batch's memory back to the system, and then pays to fetch it again,
# until it has once freed a larger block. Doing that now makes resampling up to three times quicker.
np.empty(2**20)


def generator(seed: int) -> np.random.Generator:
    # Drawing positions is most of the work, and SFC64 is NumPy's quickest source of them.
    return np.random.Generator(np.random.SFC64(seed))


def batch_size(samples: Sequence[Sample], rows: int = 0) -> int:
    """Return how many resamples hold about 2^16 values, few enough to stay in the cache."""
    values = sum(part.size * max(1, rows / len(s)) for s in samples for part in s.parts)
    return max(1, min(1024, int(2**16 / values)))


def counts(total: int, size: int) -> Iterator[int]:
    """Split a total into batches of the given size, and what is left."""
    return (min(size, total - start) for start in range(0, total, size))


def stacked(rows: Iterable[Sequence[int]], size: int) -> Iterator[np.ndarray]:
    """Gather an enumeration's rows of positions into arrays of `size` rows."""
    rows = iter(rows)
    while batch := list(islice(rows, size)):
        yield np.array(batch, dtype=np.intp)


def run(
    compute: Callable[[Batch], np.ndarray],
    batches: Iterable[Batch],
    total: int,
    *,
    workers: int = 1,
    quick: bool = False,
    label: str = "Resampling",
) -> np.ndarray:
    """Return `compute` of every batch, joined up. Work that is not `quick` is cut finer."""
    unwatched = workers == 1 and _inside_a_task.get()
    size = total if quick or unwatched else max(1, total // 64)

    def pieces() -> Iterator[tuple[Batch, int]]:
        for batch in batches:
            for start in range(0, len(batch[0]), size):
                piece = tuple(argument[start : start + size] for argument in batch)
                yield piece, len(piece[0])

    # Sending a batch to another process would take longer than a quick computation does.
    return np.concatenate(_map(compute, pieces(), total, 1 if quick else workers, label))


def map_tasks(
    function: Callable[[Any], Any], tasks: Sequence[Any], workers: int = 1, label: str = "Working"
) -> list[Any]:
    """Return ``[function(task) for task in tasks]``, shared among workers."""
    weighed = ((task, 1) for task in tasks)
    return _map(function, weighed, len(tasks), checks.workers(workers), label)


def _map(
    function: Any, tasks: Iterable[tuple[Any, int]], total: int, workers: int, label: str
) -> list[Any]:
    with _progress(total, label) as advance:

        def handed_out() -> Iterator[Any]:
            for task, share in tasks:
                yield task
                advance(share)

        if workers == 1:
            return [_do(function, task) for task in handed_out()]
        from joblib import Parallel, delayed

        # max_nbytes: joblib would otherwise hand large arrays to the statistic as read-only.
        jobs = (delayed(_do)(function, task) for task in handed_out())
        return Parallel(n_jobs=workers, max_nbytes=None)(jobs)


def _do(function: Any, task: Any) -> Any:
    token = _inside_a_task.set(True)
    try:
        return function(task)
    finally:
        _inside_a_task.reset(token)


@contextmanager
def _progress(total: int, label: str) -> Iterator[Callable[[int], None]]:
    """Show a bar once the work has proved slow. Work inside other work shows none."""
    wanted = not _inside_a_task.get() and os.environ.get("BOOTLAB_PROGRESS") != "0"
    start, done, bar = time.monotonic(), 0, None

    def advance(share: int) -> None:
        nonlocal done, bar
        done += share
        if bar is not None:
            bar.update(share)
        elif wanted and done < total and time.monotonic() - start > _PATIENCE:
            from tqdm.auto import tqdm

            bar = tqdm(total=total, initial=done, desc=label, leave=False)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
