"""Trying a function on the data under one reading or another, and comparing its answers."""

import random
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

import numpy as np

from bootlab._base import containers
from bootlab._base.samples import Sample
from bootlab._engine import answers
from bootlab._engine.answers import Answer
from bootlab._engine.readings.reading import Reading

Outcome = Answer | Exception


def works(outcome: Outcome) -> bool:
    return isinstance(outcome, Answer) and not np.isnan(outcome.values).any()


def close(a: np.ndarray, b: np.ndarray, rtol: float = 1e-6) -> bool:
    return a.shape == b.shape and np.allclose(a, b, rtol=rtol, atol=1e-12, equal_nan=True)


class Trials:
    def __init__(self, function: Any, samples: Sequence[Sample]) -> None:
        self.function, self.samples = function, samples
        self.parts = [part for sample in samples for part in sample.parts]
        self._on_the_data: dict[Reading, Outcome] = {}

    def call(self, arguments: Sequence[Any]) -> Outcome:
        with _leaving_no_trace():
            try:
                return answers.read(self.function(*arguments))
            except Exception as error:  # a reading that does not suit may fail in any way
                return error

    def on(self, reading: Reading, samples: Sequence[Sample]) -> Outcome:
        parts = [part for sample in reading.samples(samples) for part in sample.parts]
        return self.call(reading.arguments([containers.copy(part) for part in parts]))

    def on_the_data(self, reading: Reading) -> Outcome:
        if reading not in self._on_the_data:
            self._on_the_data[reading] = self.on(reading, self.samples)
        return self._on_the_data[reading]

    def rows(self, pick: Callable[[Sample], np.ndarray]) -> list[Sample]:
        return [sample.select(pick(sample)) for sample in self.samples]

    def shuffled(self, seed: int = 0) -> list[Sample]:
        """Samples of one size get the same new order, since they may be meant to match."""

        def order(sample: Sample) -> np.ndarray:
            rows = np.random.default_rng(seed).permutation(len(sample))
            return rows[::-1] if (np.diff(rows) > 0).all() else rows

        return self.rows(order)

    @cached_property
    def resample(self) -> list[Sample]:
        rng = np.random.default_rng(0)
        return self.rows(lambda sample: rng.integers(len(sample), size=len(sample)))

    def agree(self, a: Outcome, b: Outcome, rtol: float = 1e-6) -> bool:
        """Whether both fail, or both give the same numbers, by name or by position."""
        if isinstance(a, Exception) or isinstance(b, Exception):
            return not works(a) and not works(b)
        if close(a.values, b.values, rtol):
            return True
        named = a.keys and b.keys and len(a.keys) == len(set(a.keys)) and set(a.keys) == set(b.keys)
        if named and close(a.values, b.arranged_as(a), rtol):
            return True
        return works(a) == works(b) and self._is_random

    @cached_property
    def _is_random(self) -> bool:
        """Whether it answers differently each time, so that its numbers can settle nothing."""
        for reading, first in self._on_the_data.items():
            if isinstance(first, Answer) and works(first):
                again = self.on(reading, self.samples)
                return isinstance(again, Answer) and not close(first.values, again.values)
        return False


@contextmanager
def _leaving_no_trace() -> Iterator[None]:
    """Show no warnings, and rewind the global random streams, so that every trial gets the same."""
    numpy_state, python_state = np.random.get_state(), random.getstate()  # noqa: NPY002
    try:
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            yield
    finally:
        np.random.set_state(numpy_state)  # noqa: NPY002
        random.setstate(python_state)
