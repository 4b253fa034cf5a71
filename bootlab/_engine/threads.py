"""Sharing quick work among threads, which NumPy lets run side by side."""

import os
import threading
from collections.abc import Callable, Iterable
from contextvars import copy_context
from typing import Any


def map_in_threads(function: Callable[[Any], Any], tasks: Iterable[Any], workers: int) -> list[Any]:
    """Return ``[function(task) for task in tasks]``.

    The threads take turns to make the next task, so random draws stay in one stream. Each then
    works on the task that it made, which is still in its own core's cache.
    """
    from concurrent.futures import ThreadPoolExecutor

    cores = os.cpu_count() or 1
    others = (cores if workers == -1 else min(workers, cores)) - 1
    numbered, results = enumerate(tasks), {}
    turn, over = threading.Lock(), threading.Event()

    def work() -> None:
        try:
            while not over.is_set():
                with turn:
                    number, task = next(numbered, (None, None))
                if number is None:
                    break
                results[number] = function(task)
        finally:
            over.set()  # so an error, or Ctrl-C, stops the others too

    with ThreadPoolExecutor(max(1, others)) as pool:
        helpers = [pool.submit(copy_context().run, work) for _ in range(others)]
        work()
    for helper in helpers:
        helper.result()  # raises whatever that thread raised
    return [results[number] for number in range(len(results))]
