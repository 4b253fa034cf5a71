"""The resamples of a run. They are never stored: the seed replays them whenever they are wanted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from bootlab._base.samples import Batch, Sample
from bootlab._base.stored import Stored
from bootlab._engine.batches import batch_size, generator
from bootlab._engine.positions import positions
from bootlab.plans import Plan


class Units(NamedTuple):
    """The independent things that a plan draws from a sample."""

    number: int
    df: int  # their degrees of freedom
    name: str


@dataclass
class Resamples(Stored):
    """B resamples of every sample, each drawn by the plan from that sample's world."""

    plan: Plan
    samples: Sequence[Sample]
    worlds: Sequence[Any]
    B: int
    seed: int

    @property
    def batch_size(self) -> int:
        return batch_size(self.samples, [self.plan.resample_size(len(s)) for s in self.samples])

    def draws(self) -> Iterator[tuple[np.ndarray, ...]]:
        """Yield what the plan draws for each sample (positions, say), a batch at a time."""
        rng, size = generator(self.seed), self.batch_size
        draw = positions if self.plan.is_ordinary else self.plan.draw_batches
        return zip(*(draw(world, self.B, size, rng) for world in self.worlds), strict=True)

    def batches(self, samples: Sequence[Sample]) -> Iterator[Batch]:
        """Yield the resamples, in the form that these copies of the samples have."""
        for draws in self.draws():
            batch: Batch = ()
            for sample, world, drawn in zip(samples, self.worlds, draws, strict=True):
                batch += self.plan.build_batch(sample, world, drawn)
            yield batch

    @property
    def units(self) -> Units:
        """The rows or clusters of the sample that has fewest."""
        return min(map(self._units_of, self.samples, self.worlds))

    def _units_of(self, sample: Sample, world: Any) -> Units:
        if clusters := self.plan.clusters_in(world):
            return Units(len(clusters), len(clusters) - 1, "clusters")
        strata = self.plan.strata_in(world)
        return Units(len(sample), len(sample) - (len(strata) if strata else 1), "rows")
