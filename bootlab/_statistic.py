"""The caller's statistic, tied to the data and made safe to call on thousands of resamples."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from statistics import StatisticsError
from typing import Any

import numpy as np

from bootlab import _fast
from bootlab._base.samples import Batch, Sample, is_numeric, is_pandas
from bootlab.statistics import _name_of


def parameter(function: Any, name: str) -> inspect.Parameter | None:
    try:
        return inspect.signature(function).parameters.get(name)
    except (TypeError, ValueError):  # some built-in functions do not say
        return None


def loop(function: Callable[..., Any], shape: tuple[int, ...], batch: Batch) -> np.ndarray:
    """Call the function on each resample in turn. Every short cut must agree with this."""
    values = np.empty((len(batch[0]), *shape))
    with np.errstate(all="ignore"):
        for b, resample in enumerate(zip(*batch, strict=True)):
            try:
                value = function(*resample)
            except (ArithmeticError, np.linalg.LinAlgError, StatisticsError):
                value = np.full(shape, np.nan)
            except Exception as error:
                error.add_note(
                    "The statistic raised this on a resample, which may repeat or lack rows. "
                    "Return NaN in that case, and it will be counted as undefined."
                )
                raise
            if (shape or not isinstance(value, float)) and np.shape(value) != shape:
                raise ValueError(
                    f"The statistic has shape {shape} on the data, but {np.shape(value)} on a "
                    "resample. Make it return the same number of values every time."
                )
            values[b] = value
    return values


class Statistic:
    """Call it on a batch of resamples to get their replicates."""

    def __init__(self, function: Any, samples: Sequence[Sample]) -> None:
        if not callable(function):
            raise TypeError(
                f"The statistic must be a function, not {function!r:.60}. "
                "Pass np.mean itself, say, with no brackets or quotes."
            )
        self.name = _name_of(function)
        self.form = _fast.recognise(function, samples)
        self.given = self.samples = list(samples)
        if self.form:  # it makes no use of a pandas object's labels
            self.samples = [Sample(tuple(np.array(p, float) for p in s.parts)) for s in samples]

        parts = [part for sample in self.samples for part in sample.parts]
        axis = None if self.form else parameter(function, "axis")
        self.function = (
            partial(function, axis=0) if axis and axis.default is axis.empty else function
        )
        self.estimate, self.labels = self._on_the_data(parts)
        self.shape = self.estimate.shape
        self._along_axis: Callable[[Batch], np.ndarray] | None = None
        if axis and all(isinstance(p, np.ndarray) and p.ndim == 1 for p in parts):
            self._along_axis = self._try_axis()

    def __call__(self, batch: Batch) -> np.ndarray:
        with np.errstate(all="ignore"):
            if all(isinstance(argument, np.ndarray) for argument in batch):
                if self.form:
                    return _fast.evaluate(self.form, batch)
                if self._along_axis:
                    return self._along_axis(batch)
        return loop(self.function, self.shape, batch)

    def regroup(self, arguments: Sequence[Any]) -> list[Sample]:
        """Return one resample's arguments as samples, paired as the data are."""
        if len(self.samples) == 1:
            return [Sample(tuple(arguments))]
        return [Sample((argument,)) for argument in arguments]

    def _on_the_data(self, parts: list[Any]) -> tuple[np.ndarray, list[str]]:
        try:
            with np.errstate(all="ignore"):
                value = self.function(*(part.copy() for part in parts))
        except (TypeError, IndexError) as error:
            text = "" if all(map(is_numeric, parts)) else ", and the data hold text or dates"
            raise TypeError(
                f"The statistic failed on the data ({error}). It must take one argument for each "
                f"sample, which is {len(parts)} here{text}. Several samples go in a tuple, (x, y)."
            ) from error
        estimate = np.array(value)
        if estimate.dtype.kind not in "biuf" or estimate.size == 0:
            raise TypeError(f"The statistic must return a number or numbers, not {value!r:.60}.")
        if not np.isfinite(estimate).all():
            raise ValueError(
                f"The statistic is undefined ({estimate}) on the data themselves, so there is no "
                "estimate to study. Look for a constant column, or a division by zero."
            )
        places = [str(list(place)) if place else "" for place in np.ndindex(estimate.shape)]
        named = is_pandas(value) and estimate.ndim == 1
        return estimate.astype(float), list(map(str, value.index)) if named else places

    def _try_axis(self) -> Callable[[Batch], np.ndarray] | None:
        """Use a function's `axis` argument only after seeing it agree with the loop."""
        count = next(k for k in (3, 5, 7, 11) if k not in self.shape)
        rng = np.random.default_rng(0)
        rows = [rng.integers(len(s), size=(count, len(s))) for s in self.samples]
        expected = loop(self.function, self.shape, take(self.samples, rows))
        for batch_last in (True, False):
            candidate = partial(_along_axis, self.function, self.shape, batch_last)
            try:
                with np.errstate(all="ignore"):
                    found = candidate(take(self.samples, rows))
            except Exception:  # whatever went wrong, the loop still works
                continue
            if np.allclose(found, expected, rtol=1e-9, atol=0, equal_nan=True):
                return candidate
        return None


def _along_axis(function: Any, shape: tuple[int, ...], last: bool, batch: Batch) -> np.ndarray:
    values, count = np.array(function(*batch, axis=-1), dtype=float), len(batch[0])
    return (
        np.moveaxis(values.reshape(*shape, count), -1, 0) if last else values.reshape(count, *shape)
    )


def take(samples: Sequence[Sample], rows: Sequence[Any]) -> Batch:
    """Return the batch in which each sample has its own rows."""
    return tuple(
        arg for s, positions in zip(samples, rows, strict=True) for arg in s.take(positions)
    )
