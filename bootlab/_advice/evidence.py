"""What a judgement rests on: one run, and what has been found out about it so far."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bootlab._advice import probes
from bootlab._advice.case import Case
from bootlab._advice.centre import pooled_centre
from bootlab._advice.traits import traits_of
from bootlab._base.stored import Stored
from bootlab._base.traits import Traits
from bootlab._engine.errors import Errors
from bootlab._engine.replicates import Replicates
from bootlab._engine.resamples import Resamples
from bootlab._engine.statistic import Statistic
from bootlab._intervals.distribution import Distribution
from bootlab.plans import Plan


@dataclass
class Evidence(Stored):
    """It works nothing out itself, but asks once and remembers."""

    statistic: Statistic
    resamples: Resamples
    replicates: Replicates
    workers: int
    plug_in: np.ndarray | None

    @property
    def plan(self) -> Plan:
        return self.resamples.plan

    @cached_property
    def used(self) -> probes.Used:
        return probes.columns_used(self.statistic)

    @cached_property
    def traits(self) -> list[Traits]:
        return traits_of(self.statistic, self.used)

    @cached_property
    def pulls(self) -> list[np.ndarray]:
        """For each sample, how far the estimate moves without each of its outermost rows."""
        outer = enumerate(map(probes.outer_rows, self.used))
        return [abs(probes.effect_of_rows(self.statistic, which, rows)) for which, rows in outer]

    @cached_property
    def errors(self) -> Errors:
        return Errors(self.statistic, self.resamples, self.workers)

    @cached_property
    def cases(self) -> list[Case]:
        """What the rule of "auto" asks about each of the statistic's numbers."""
        numbers = enumerate(self.traits)
        return [Case(k, traits, self.used, self.errors, self.replicates) for k, traits in numbers]

    @cached_property
    def centre(self) -> np.ndarray:
        """The true value in the world that the resamples come from."""
        if self.plug_in is not None:
            return self.plug_in
        if self.plan.has_own_centre and self.replicates.se.any():
            return pooled_centre(
                self.statistic, self.traits, self.resamples, self.replicates, self.workers
            )
        return self.replicates.estimate

    @property
    def bias(self) -> np.ndarray:
        return self.replicates.scale * (self.replicates.mean - self.centre)

    def distributions(self, **options: Any) -> list[Distribution]:
        """Return the bootstrap distribution of each of the statistic's numbers."""
        return [
            Distribution(self.replicates, k, lambda: self.centre, self.errors, **options)
            for k in range(len(self.replicates.estimate))
        ]
