"""The caller's statistic, tied to the data and made safe to call on thousands of resamples."""

import warnings
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from statistics import StatisticsError
from typing import Any

import numpy as np

from bootlab._base.samples import Batch, Sample, is_numeric, is_pandas
from bootlab._base.stored import Stored
from bootlab._engine.axis import OfBatch, along_axis, parameter
from bootlab._engine.shortcuts import Shortcut, shortcut_for
from bootlab.statistics import _name_of


class Statistic(Stored):
    """Call it on a batch of resamples to get their replicates."""

    def __init__(self, function: Any, samples: Sequence[Sample]) -> None:
        if not callable(function):
            raise TypeError(
                f"The statistic must be a function, not {function!r:.60}. "
                "Pass np.mean itself, say, with no brackets or quotes."
            )
        self.function, self.name, self.given = function, _name_of(function), list(samples)
        axis = None if self.shortcut else parameter(function, "axis")
        if axis and axis.default is axis.empty:
            self.function = partial(function, axis=0)
        self.estimate, self.labels = self._on_the_data()

    def __call__(self, batch: Batch) -> np.ndarray:
        if all(isinstance(argument, np.ndarray) for argument in batch) and self._batched:
            with np.errstate(all="ignore"):
                return self._batched(batch)
        return self.loop(batch)

    def of_resamples(self, batch: Batch) -> np.ndarray:
        """Return the replicates of a batch that a plan built."""
        return self(batch)

    def loop(self, batch: Batch, function: Callable[..., Any] | None = None) -> np.ndarray:
        """Call the function on each resample in turn. Every short cut must agree with this."""
        function, shape = function or self.function, self.shape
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

    def change_on(self, samples: Sequence[Sample]) -> np.ndarray:
        """Return the statistic of other samples minus the estimate, or NaN if it fails on them."""
        batch = tuple([part.copy()] for sample in samples for part in sample.parts)
        try:
            with warnings.catch_warnings(action="ignore"):
                return (self.loop(batch) - self.estimate).ravel()
        except Exception:  # the statistic never promised to work on altered data
            return np.full(self.estimate.size, np.nan)

    def regroup(self, arguments: Sequence[Any]) -> list[Sample]:
        """Return one resample's arguments as samples, paired as the data are."""
        if len(self.samples) == 1:
            return [Sample(tuple(arguments))]
        return [Sample((argument,)) for argument in arguments]

    @property
    def shape(self) -> tuple[int, ...]:
        return self.estimate.shape

    @cached_property
    def shortcut(self) -> Shortcut | None:
        return shortcut_for(self.function, self.given)

    @property
    def is_quick(self) -> bool:
        return self.shortcut is not None

    @property
    def cheap_to_leave_out(self) -> bool:
        return self.shortcut is not None and self.shortcut.traits.cheap_to_leave_out

    @cached_property
    def samples(self) -> list[Sample]:
        """The data as the function gets them. A short cut has no use for a table's labels."""
        if not self.shortcut:
            return self.given
        return [Sample(tuple(np.array(part, float) for part in s.parts)) for s in self.given]

    @cached_property
    def _batched(self) -> OfBatch | None:
        if self.shortcut:
            return self.shortcut.values
        return along_axis(self.function, self.shape, self.samples, self.loop)

    def _on_the_data(self) -> tuple[np.ndarray, list[str]]:
        parts = [part for sample in self.samples for part in sample.parts]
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
