"""The one loop: compute something on each batch, shared among workers, with a progress bar."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from bootlab._base import checks
from bootlab._base.samples import Batch
from bootlab._engine import generators
from bootlab._engine.threads import map_in_threads

_PATIENCE = 2.0  # seconds before a progress bar appears
_inside_a_task = ContextVar("inside_a_task", default=False)


class _Task(NamedTuple):
    argument: Any
    share: int  # of the progress bar


def map_batches(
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

    def pieces() -> Iterator[_Task]:
        for batch in batches:
            for start in range(0, len(batch[0]), size):
                piece = tuple(argument[start : start + size] for argument in batch)
                yield _Task(piece, share=len(piece[0]))

    return np.concatenate(_map(compute, pieces(), total, workers, label, quick))


def map_tasks(
    function: Callable[[Any], Any], tasks: Sequence[Any], workers: int = 1, label: str = "Working"
) -> list[Any]:
    """Return ``[function(task) for task in tasks]``, shared among workers."""
    equal_shares = (_Task(task, share=1) for task in tasks)
    return _map(function, equal_shares, len(tasks), checks.workers(workers), label)


def _map(
    function: Any, tasks: Iterable[_Task], total: int, workers: int, label: str, quick: bool = False
) -> list[Any]:
    with _progress(total, label) as advance:

        def handed_out() -> Iterator[Any]:
            for task in tasks:
                yield task.argument
                advance(task.share)

        if workers == 1 or sys.platform == "emscripten":  # a browser has no threads or processes
            return [_do(function, task) for task in handed_out()]
        if quick:  # sending it to another process would take longer than doing it
            return map_in_threads(partial(_do, function), handed_out(), workers)
        return _in_processes(function, handed_out(), workers)


def _in_processes(function: Any, tasks: Iterator[Any], workers: int) -> list[Any]:
    from joblib import Parallel, delayed

    first = []
    if carried := generators.carried_by(function):  # see whether it draws from them
        before = generators.states(carried)
        first = [_do(function, task) for task in islice(tasks, 1)]
        if generators.states(carried) != before:
            checks.warn(
                "Your function draws from a random generator of its own, and every worker would "
                "repeat the same numbers, so it runs on one core. To use workers, make the "
                "generator inside the function."
            )
            return first + [_do(function, task) for task in tasks]
    # max_nbytes: joblib would otherwise hand large arrays to the statistic as read-only.
    jobs = (delayed(_do)(function, task) for task in tasks)
    return first + Parallel(n_jobs=workers, max_nbytes=None)(jobs)


def _do(function: Any, task: Any) -> Any:
    token = _inside_a_task.set(True)
    try:
        return function(task)
    finally:
        _inside_a_task.reset(token)


def is_watched() -> bool:
    """Whether to report on slow work. Work inside other work keeps quiet."""
    return not _inside_a_task.get() and os.environ.get("BOOTLAB_PROGRESS") != "0"


@contextmanager
def _progress(total: int, label: str) -> Iterator[Callable[[int], None]]:
    """Show a bar once the work has proved slow."""
    wanted, start, done, bar = is_watched(), time.monotonic(), 0, None

    def advance(share: int) -> None:
        nonlocal done, bar
        done += share
        if bar is not None:
            bar.update(share)
        elif wanted and done < total and time.monotonic() - start > _PATIENCE:
            from tqdm.auto import tqdm

            if sys.platform == "emscripten":
                tqdm.monitor_interval = 0  # or it warns that it cannot start a thread
            bar = tqdm(total=total, initial=done, desc=label, leave=False)

    try:
        yield advance
    finally:
        if bar is not None:
            bar.close()
