"""The caller's statistic, tied to the data and made safe to call on thousands of resamples."""

import inspect
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from statistics import StatisticsError
from typing import Any

import numpy as np

from bootlab._base import containers
from bootlab._base.samples import Batch, Sample
from bootlab._base.stored import Stored
from bootlab._engine import answers, readings
from bootlab._engine.answers import Answer
from bootlab._engine.axis import OfBatch, along_axis, parameter
from bootlab._engine.readings import labels
from bootlab._engine.readings.reading import Reading
from bootlab._engine.readings.trials import Trials
from bootlab._engine.shortcuts import Shortcut, shortcut_for
from bootlab.statistics import _name_of

FLOATS = Reading("masks as floats", fresh_index=True)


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
        self.reading = FLOATS if self.shortcut else readings.choose(self.function, samples)
        self.given = [replace(sample, needs_index=self.reading.needs_index) for sample in samples]
        self._answer = self._on_the_data()
        self.estimate, self.labels = self._answer.values, self._answer.labels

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
        function = function or self.function
        values = np.empty((len(batch[0]), *self.shape))
        with np.errstate(all="ignore"):
            for b, resample in enumerate(zip(*batch, strict=True)):
                try:
                    value = function(*self.reading.arguments(resample))
                except (ArithmeticError, np.linalg.LinAlgError, StatisticsError):
                    value = None
                except Exception as error:
                    error.add_note(
                        "The statistic raised this on a resample, which may repeat or lack rows. "
                        "Return NaN in that case, and it will be counted as undefined."
                    )
                    raise
                values[b] = self._like_the_estimate(value)
        return values

    def _like_the_estimate(self, value: Any) -> Any:
        if value is None or (isinstance(value, float) and (not self.shape or np.isnan(value))):
            return np.nan if value is None else value
        values = answers.read(value).arranged_as(self._answer)
        if values.shape != self.shape:
            raise ValueError(
                f"The statistic has shape {self.shape} on the data, but {values.shape} on a "
                "resample. Make it return the same number of values every time."
            )
        return values

    def change_on(self, samples: Sequence[Sample]) -> np.ndarray:
        """Return the statistic of other samples minus the estimate, or NaN if it fails on them."""
        batch = tuple([containers.copy(part)] for sample in samples for part in sample.parts)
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
            return self.reading.samples(self.given)
        return [Sample(tuple(map(containers.floats, sample.parts))) for sample in self.given]

    @cached_property
    def _batched(self) -> OfBatch | None:
        if self.shortcut:
            return self.shortcut.values
        return along_axis(self.function, self.shape, self.samples, self.loop)

    def _on_the_data(self) -> Answer:
        parts = [containers.copy(part) for sample in self.samples for part in sample.parts]
        try:
            with np.errstate(all="ignore"):
                value = self.function(*self.reading.arguments(parts))
        except (TypeError, IndexError) as error:
            hint = _what_it_was_given(self.function, parts)
            raise TypeError(f"The statistic failed on the data ({error}). {hint}") from error
        except Exception as error:
            error.add_note(
                f"The statistic failed on the data. {_what_it_was_given(self.function, parts)}"
            )
            raise
        answer = answers.read(value)
        if value is None or answer.values.size == 0:
            raise TypeError(f"The statistic must return a number or numbers, not {value!r:.60}.")
        if not np.isfinite(answer.values).all():
            raise ValueError(
                f"The statistic is undefined or infinite ({answer.values}) on the data themselves, "
                "so there is no estimate to study. Look for a constant column, or a division "
                "by zero."
            )
        trials = Trials(self.function, self.given)
        if containers.is_pandas(value) and labels.are_only_rows(trials, self.reading, answer):
            return Answer(answer.values)
        if answer.keys is None and not all(isinstance(part, np.ndarray) for part in parts):
            labels.check_order(trials, self.reading, answer)
        return answer


def _what_it_was_given(function: Any, parts: Sequence[Any]) -> str:
    try:
        bound = inspect.signature(function).bind(*parts).arguments
        fits = "axis" not in bound  # where a second sample lands in np.mean
    except TypeError:
        fits = False
    except ValueError:  # some built-in functions do not say
        fits = len(parts) == 1
    if not fits:
        return (
            f"It must take one argument for each sample, which is {len(parts)} here. Several "
            "samples go in a tuple, (x, y)."
        )
    given = " and ".join(f"{type(part).__name__} of shape {part.shape}" for part in parts)
    text = "" if all(map(containers.is_numeric, parts)) else ", and the data hold text or dates"
    return f"It was given {given}{text}. Call it on those yourself, to see what it needs."
