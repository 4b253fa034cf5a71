"""The resamples of a run. They are never stored: the seed replays them whenever they are wanted."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from bootlab._base.samples import Batch, Sample
from bootlab._base.stored import Stored
from bootlab._engine.batches import VALUES_IN_A_BATCH, batch_size, generator
from bootlab._engine.positions import fractions, positions
from bootlab.plans import Plan
from bootlab.plans._base import Pieces

Draws = tuple[np.ndarray, ...]  # for each sample, what was drawn for each resample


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

    @property
    def pieces(self) -> list[Pieces]:
        """What the plan picks from each sample. It is empty if the plan does more than pick."""
        found = [self.plan.pieces_in(world) for world in self.worlds]
        return [] if None in found else [pieces for pieces in found if pieces]

    def draws(self) -> Iterator[Draws]:
        """Yield what the plan draws for each sample (positions, say), a batch at a time."""
        return map(self.finish, self.begin())

    def begin(self) -> Iterator[Draws]:
        """Yield the part of `draws` that has to come in order, from the one stream."""
        rng, size = generator(self.seed), self.batch_size
        if (pieces := self.pieces) and all(each.rows is not None for each in pieces):
            size = max(1, VALUES_IN_A_BATCH // sum(each.number for each in pieces))
            size = min(size, 1024)
        draw = fractions if self.plan.is_ordinary else self.plan.draw_batches
        return zip(*(draw(world, self.B, size, rng) for world in self.worlds), strict=True)

    def finish(self, begun: Draws) -> Draws:
        return tuple(map(positions, begun)) if self.plan.is_ordinary else begun

    def batches(self, samples: Sequence[Sample]) -> Iterator[Batch]:
        """Yield the resamples, in the form that these copies of the samples have."""
        return self.built(samples, self.draws())

    def built(self, samples: Sequence[Sample], all_draws: Iterable[Draws]) -> Iterator[Batch]:
        """Yield the resamples that these draws stand for. A few clusters can be many rows."""
        size = self.batch_size
        for draws in all_draws:
            for start in range(0, len(draws[0]), size):
                batch: Batch = ()
                for sample, world, drawn in zip(samples, self.worlds, draws, strict=True):
                    batch += self.plan.build_batch(sample, world, drawn[start : start + size])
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
