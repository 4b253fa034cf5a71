"""Statistics under a plan that draws weights for the rows, as the Bayesian bootstrap does."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab._base import containers
from bootlab._base.samples import Batch, Sample
from bootlab._base.stored import Stored
from bootlab._engine.axis import parameter
from bootlab._engine.shortcuts import shortcut_for
from bootlab._engine.statistic import Statistic


class Weighted(Statistic):
    """A statistic whose resamples are weights: one array of them for each sample."""

    def __init__(self, function: Any, samples: Sequence[Sample]) -> None:
        if shortcut := shortcut_for(function, samples):
            parts = [containers.floats(part) for sample in samples for part in sample.parts]
            can_weigh = shortcut.weighted(parts, _equal_weights(parts[: len(samples)])) is not None
        else:
            can_weigh = parameter(function, "weights") is not None
            function = WeightsOptional(function, len(samples))
        if not can_weigh:
            raise TypeError(
                "This plan reweights the rows, and the statistic has no weighted form. Give it a "
                "`weights` argument, as np.average has, or use Empirical()."
            )
        super().__init__(function, samples)

    def of_resamples(self, batch: Batch) -> np.ndarray:
        return self.loop(batch, self._with_weights)

    def _with_weights(self, *weights: np.ndarray) -> Any:
        parts = [part for sample in self.samples for part in sample.parts]
        if self.shortcut:
            return self.shortcut.weighted(parts, weights)
        return self.function(
            *self.reading.arguments([*map(containers.copy, parts)]), weights=weights
        )


class WeightsOptional(Stored):
    """The caller's function, given equal weights unless others are named."""

    def __init__(self, function: Any, samples: int) -> None:
        self.function, self.samples = function, samples
        self.__name__ = getattr(function, "__name__", "statistic")

    def __call__(self, *parts: Any, weights: Sequence[np.ndarray] = ()) -> Any:
        weights = weights or _equal_weights(parts[: self.samples])
        return self.function(*parts, weights=weights[0] if self.samples == 1 else weights)


def _equal_weights(parts: Sequence[Any]) -> tuple[np.ndarray, ...]:
    return tuple(np.full(len(part), 1 / len(part)) for part in parts)
