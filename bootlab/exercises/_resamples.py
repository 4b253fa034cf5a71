"""Watch how a student's function resamples, and resample for the checks' own references.

The references use plain NumPy, so a fault in bootlab's engine cannot mark itself right.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from . import _mistakes as mistakes
from ._mistakes import Wrong
from ._targets import Target, between, share_of


def reference_rng() -> np.random.Generator:
    """A generator for references, with a stream unlike that of any seed a student would type."""
    return np.random.default_rng(np.random.SeedSequence(0, spawn_key=(1,)))


def resamples(data: np.ndarray, count: int = 20_000, size: int | None = None) -> np.ndarray:
    """Ordinary resamples of the rows of the data, stacked along the first axis."""
    return data[reference_rng().integers(len(data), size=(count, size or len(data)))]


def medians(data: np.ndarray, count: int = 200_000) -> np.ndarray:
    """Medians of resamples of an odd number of values. The middle uniform draw is Beta."""
    middle = (len(data) + 1) / 2
    return np.sort(data)[(len(data) * reference_rng().beta(middle, middle, count)).astype(int)]


def left_out(data: np.ndarray, statistic: Callable[[np.ndarray], Any]) -> np.ndarray:
    """The statistic with each row of the data left out in turn."""
    return np.array([statistic(np.delete(data, i, axis=0)) for i in range(len(data))])


def distinct_values(n: int, rng: np.random.Generator) -> np.ndarray:
    """A skewed sample with no ties, whose values are short to print and are not positions."""
    steps = rng.permutation(n) + rng.integers(1, 4)
    return rng.integers(10, 50) + steps + steps**2 // 4 + 0.5


class Spy:
    """A statistic that remembers every sample it is given."""

    def __init__(self, statistic: Callable[[np.ndarray], Any]) -> None:
        self.statistic = statistic
        self.samples: list[np.ndarray] = []
        self.__name__ = statistic.__name__

    def __call__(self, sample: Any, axis: int | None = None) -> Any:
        if axis is not None:  # a student may treat it like np.mean, and pass a whole batch
            return np.apply_along_axis(self, axis, sample)
        self.samples.append(np.array(sample, dtype=float))
        return self.statistic(self.samples[-1].copy())

    def forget_jackknife(self, data: np.ndarray) -> None:
        """Drop the leave-one-out samples that a library takes beside its resamples, for BCa."""
        jackknife = {np.delete(data, i, axis=0).tobytes() for i in range(len(data))}
        others = [sample for sample in self.samples if sample.tobytes() not in jackknife]
        if len(others) > len(data):
            self.samples = others

    def replicates(self, data: np.ndarray) -> np.ndarray:
        """The statistic of each sample seen, the data themselves aside."""
        return np.array([self.statistic(s) for s in self.samples if not np.array_equal(s, data)])

    def summary(self, function: Callable[[np.ndarray], Any], data: np.ndarray, B: int) -> Target:
        """A summary of the student's own replicates, which has no Monte Carlo error.

        Calls before the last B may have been trials, so they may count or not.
        """
        replicates = self.replicates(data)
        return between(function(replicates), function(replicates[-B:]))


def check_sizes(samples: Sequence[np.ndarray], data: np.ndarray, B: int) -> None:
    """Raise `Wrong` unless there are B samples, each as large as the data, that differ."""
    if not samples:
        raise Wrong(mistakes.IGNORES_STATISTIC)
    for sample in samples:
        if sample.shape != data.shape:
            detail = f"From data of shape {data.shape} you drew a sample of shape {sample.shape}."
            raise Wrong(mistakes.WRONG_SIZE, detail)
    if len(samples) < B:
        raise Wrong(mistakes.TOO_FEW_RESAMPLES, f"Asked for {B}, you drew {len(samples)}.")
    # One of the different samples may be the data, and a few may be trials.
    different = len({sample.tobytes() for sample in samples})
    if different <= 2:
        raise Wrong(mistakes.SAME_RESAMPLE, f"All {B} of your resamples were alike.")
    if different > B + 20:
        raise Wrong(mistakes.TOO_MANY_RESAMPLES, f"Asked for {B}, you drew at least {different}.")


def check_even(times: np.ndarray, trials: int, chance: float) -> None:
    """Raise `Wrong` unless every observation turned up about as often as this chance implies."""
    fair = share_of(chance, trials)
    if times.min() / trials not in fair or times.max() / trials not in fair:
        detail = (
            f"The one at position {times.argmin()} was drawn {times.min()} times, "
            f"and the one at {times.argmax()} was drawn {times.max()} times."
        )
        raise Wrong(mistakes.UNEVEN, detail)


def check_resamples(samples: Sequence[np.ndarray], data: np.ndarray, B: int) -> None:
    """Raise `Wrong` unless the samples look like B ordinary resamples of the data.

    The data are values or rows, with no ties in a column. B must be at least 50 and n at least 4,
    so that no right answer trips these tests by chance.
    """
    check_sizes(samples, data, B)
    n = len(data)
    columns = data.reshape(n, -1)
    drawn = np.reshape(samples, (len(samples), n, -1))
    matches = drawn[:, :, None, :] == columns  # resample, draw, observation, column
    if not matches.any(axis=2).all():
        raise Wrong(mistakes.OTHER_DATA, "Your resamples hold values that the data do not.")
    rows = matches.all(axis=3)
    if not rows.any(axis=2).all():
        raise Wrong(mistakes.PAIRS_APART, "Your resamples hold rows that the data do not.")
    counts = rows.sum(axis=1)
    if (counts == 1).all():
        raise Wrong(mistakes.WITHOUT_REPLACEMENT, "Every resample held each value exactly once.")
    # Only resamples with a repeat count here, since the data themselves hold every value.
    repeating = counts[(counts != 1).any(axis=1)]
    if all(before[after > 0].all() for before, after in pairwise(repeating)):
        raise Wrong(mistakes.RESAMPLED_AGAIN, "A value that one resample lacked never came back.")
    unused = ~repeating.any(axis=0)
    if unused.any():
        detail = f"None of {B} resamples held the one at position {unused.argmax()}, of {n}."
        raise Wrong(mistakes.NEVER_DRAWN, detail)
    check_even(counts.sum(axis=0), counts.sum(), 1 / n)
