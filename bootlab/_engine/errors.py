"""Jackknives and standard errors of a run's data and resamples, for BCa and studentizing."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from bootlab._base.samples import Batch
from bootlab._engine import leave_out
from bootlab._engine.resamples import Resamples
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_batches

Strata = Sequence[Sequence[np.ndarray] | None]  # for each sample, the rows of each stratum


class StandardErrors(NamedTuple):
    of_estimate: np.ndarray
    of_resamples: np.ndarray  # a row for each, whether its replicate is defined or not


@dataclass
class Errors:
    """Works each out when first asked. Arrays have a column for each of the statistic's numbers."""

    statistic: Statistic
    resamples: Resamples
    workers: int
    _known: dict[Any, StandardErrors] = field(default_factory=dict)

    @cached_property
    def jackknife(self) -> list[np.ndarray]:
        """Leave-one-out values, in sets that vary independently: samples, or their strata."""
        f, plan = self.statistic, self.resamples.plan
        clusters = [plan.clusters_in(world) or [] for world in self.resamples.worlds]
        if all(clusters):
            sets = [leave_out.each_cluster(f, k, c, self.workers) for k, c in enumerate(clusters)]
        else:
            sets = _by_stratum(leave_out.each_row(f, f.samples, self.workers), self._strata, axis=0)
        return [values.reshape(len(values), -1) for values in sets]

    def standard_errors(self, formula: Any) -> StandardErrors:
        """Return the standard errors by the caller's formula or, if it is None, by jackknife."""
        if formula not in self._known:
            found = self._by_jackknife() if formula is None else self._by_formula(formula)
            self._known[formula] = found
        return self._known[formula]

    def _by_jackknife(self) -> StandardErrors:
        f = self.statistic
        first = np.sqrt(sum(map(leave_out.variance, self.jackknife)))
        compute = partial(_jackknife_se, f, self._strata)
        return StandardErrors(first, self._replay(compute, f.samples, f.cheap_to_leave_out))

    def _by_formula(self, formula: Any) -> StandardErrors:
        se = Statistic(formula, self.statistic.given)
        if se.estimate.size != self.statistic.estimate.size or (se.estimate < 0).any():
            raise ValueError("se must return a standard error for each number estimated.")
        return StandardErrors(se.estimate.ravel(), self._replay(se, se.samples, se.is_quick))

    def _replay(self, compute: Any, samples: Any, quick: bool) -> np.ndarray:
        batches, B = self.resamples.batches(samples), self.resamples.B
        values = map_batches(
            compute, batches, B, workers=self.workers, quick=quick, label="Studentizing"
        )
        return values.reshape(B, -1)

    @property
    def _strata(self) -> Strata:
        return [self.resamples.plan.strata_in(world) for world in self.resamples.worlds]


def _jackknife_se(statistic: Statistic, strata: Strata, batch: Batch) -> np.ndarray:
    sets = _by_stratum(leave_out.each_row_of_batch(statistic, batch), strata, axis=1)
    return np.sqrt(sum(leave_out.variance(values, axis=1) for values in sets))


def _by_stratum(samples: list[np.ndarray], strata: Strata, axis: int) -> list[np.ndarray]:
    sets = []
    for values, groups in zip(samples, strata, strict=True):
        sets += [values.take(rows, axis) for rows in groups] if groups else [values]
    return sets
