"""Jackknives and standard errors of a run's data and resamples, for BCa and studentizing."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from bootlab._base.samples import Batch
from bootlab._engine import fixed_design, influence, leave_out
from bootlab._engine.batches import generator
from bootlab._engine.influence import Influence
from bootlab._engine.resamples import Resamples
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_batches
from bootlab.plans import Plan

Strata = Sequence[Sequence[np.ndarray] | None]  # for each sample, the rows of each stratum

INNER = 50  # resamples of each resample, for a nested standard error


class StandardErrors(NamedTuple):
    of_estimate: np.ndarray | None  # None if it is the bootstrap's own
    of_resamples: np.ndarray  # a row for each, whether its replicate is defined or not


@dataclass
class Errors:
    """Works each out when first asked. Arrays have a column for each of the statistic's numbers."""

    statistic: Statistic
    resamples: Resamples
    workers: int
    _known: dict[Any, StandardErrors] = field(default_factory=dict)

    @cached_property
    def without_each_row(self) -> list[np.ndarray]:
        """Leave-one-out values for each sample, in the order of its rows."""
        sets = leave_out.each_row(self.statistic, self.statistic.samples, self.workers)
        return [values.reshape(len(values), -1) for values in sets]

    @cached_property
    def jackknife(self) -> list[np.ndarray]:
        """Leave-one-out values, in sets that vary independently: samples, or their strata."""
        f, plan = self.statistic, self.resamples.plan
        clusters = [plan.clusters_in(world) or [] for world in self.resamples.worlds]
        if all(clusters):
            sets = [leave_out.each_cluster(f, k, c, self.workers) for k, c in enumerate(clusters)]
        else:
            sets = _by_stratum(self.without_each_row, self._strata, axis=0)
        return [values.reshape(len(values), -1) for values in sets]

    @cached_property
    def influence(self) -> list[Influence]:
        """The influences of the rows, clusters or windows, in sets that vary independently."""
        f = self.statistic
        if length := self.resamples.plan.rows_in_a_window(self.resamples.samples):
            return [influence.of_windows(f, k, length, self.workers) for k in range(len(f.samples))]
        return [influence.of_units(values) for values in self.jackknife]

    @cached_property
    def se_of_influence(self) -> np.ndarray:
        return influence.standard_error(self.influence)

    @cached_property
    def t_of_influence(self) -> np.ndarray:
        """As many t ratios as there are resamples, from a stream of their own."""
        rng = generator(self.resamples.seed + 2)
        return influence.t_ratios(self.influence, self.resamples.B, rng)

    def standard_errors(self, se: Any) -> StandardErrors:
        """Return the standard errors by "jackknife", by "bootstrap" or by the caller's formula."""
        if se not in self._known:
            named = {"jackknife": self._by_jackknife, "bootstrap": self._by_bootstrap}
            self._known[se] = self._by_formula(se) if callable(se) else named[se]()
        return self._known[se]

    def _by_jackknife(self) -> StandardErrors:
        f = self.statistic
        first = np.sqrt(sum(map(leave_out.variance, self.jackknife)))
        changes = self.jackknife[0] - f.estimate.ravel()
        if (quickly := fixed_design.jackknife_errors(self.resamples, changes)) is not None:
            return StandardErrors(first, quickly)
        compute = partial(_jackknife_se, f, self._strata)
        return StandardErrors(first, self._replay(compute, f.samples, f.cheap_to_leave_out))

    def _by_bootstrap(self) -> StandardErrors:
        f, outer = self.statistic, self.resamples
        seeds = iter(range(outer.seed + 3, outer.seed + 3 + outer.B))
        seeded = (
            (*batch, list(islice(seeds, len(batch[0])))) for batch in outer.batches(f.samples)
        )
        compute = partial(_bootstrap_se, f, outer.plan, outer.worlds)
        each = map_batches(compute, seeded, outer.B, workers=self.workers, label="Studentizing")
        return StandardErrors(None, each.reshape(outer.B, -1))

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


def _bootstrap_se(f: Statistic, plan: Plan, worlds: Sequence[Any], batch: Batch) -> np.ndarray:
    """Bootstrap each resample in turn. The batch's last argument holds a seed for each."""
    errors = []
    for *arguments, seed in zip(*batch, strict=True):
        inner: Batch = ()
        rng = generator(seed)
        for sample, first in zip(f.regroup(arguments), worlds, strict=True):
            # Strata keep their places in a resample. Any other world is fitted afresh.
            world = first if plan.strata_in(first) else plan.fit_sample(sample)
            inner += plan.build_batch(sample, world, plan.draw(world, INNER, rng))
        values = f(inner).reshape(INNER, -1)
        values = values[np.isfinite(values).all(axis=1)]
        too_few = np.full(f.estimate.size, np.nan)
        errors.append((values - values[0]).std(axis=0, ddof=1) if len(values) > 1 else too_few)
    return np.array(errors)


def _by_stratum(samples: list[np.ndarray], strata: Strata, axis: int) -> list[np.ndarray]:
    sets = []
    for values, groups in zip(samples, strata, strict=True):
        sets += [values.take(rows, axis) for rows in groups] if groups else [values]
    return sets
