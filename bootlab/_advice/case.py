"""The questions that the rule of "auto" asks about one of the statistic's numbers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bootlab._advice import counts, probes
from bootlab._base.samples import are_constant
from bootlab._base.traits import Traits
from bootlab._engine.errors import Errors
from bootlab._engine.replicates import Replicates
from bootlab._intervals.classical import Count
from bootlab.plans import Plan

LARGE = 10_000  # rows, past which studentizing costs more than it gains
RARE = 5  # values that are not zero. With so few, many resamples hold one of them or none


@dataclass
class Case:
    k: int
    traits: Traits
    used: probes.Used
    errors: Errors
    replicates: Replicates

    @property
    def plan(self) -> Plan:
        return self.errors.resamples.plan

    @property
    def estimate(self) -> float:
        return self.replicates.estimate[self.k]

    @property
    def rows(self) -> int:
        return sum(map(len, self.errors.statistic.samples))

    @property
    def in_clusters(self) -> bool:
        return self.plan.clusters_in(self.errors.resamples.worlds[0]) is not None

    @property
    def on_residuals(self) -> bool:
        return self.plan.residuals_in(self.errors.resamples.worlds[0]) is not None

    @property
    def on_rows(self) -> bool:
        """Whether the plan takes the rows for independent, and draws them as they are."""
        return "bca" in self.plan.allowed_intervals and not self.in_clusters

    @property
    def is_large(self) -> bool:
        clusters = [self.plan.clusters_in(world) or [] for world in self.errors.resamples.worlds]
        return (sum(map(len, clusters)) or self.rows) > LARGE

    @property
    def can_jackknife(self) -> bool:
        """Whether one jackknife costs about as much as a bootstrap, or less."""
        return self.errors.statistic.cheap_to_leave_out or not self.is_large

    @property
    def has_a_long_side(self) -> bool:
        """Whether it is like a mean or a spread, whose errors grow with its value."""
        return len(self.used) == 1 and (self.traits.location or 0 in self.traits.limits)

    @cached_property
    def counts(self) -> list[Count]:
        """The counts behind a share or a difference of two shares. Otherwise it is empty."""
        if self.traits.mean:
            found = counts.of_columns(self._columns) if self._might_count else []
        elif not self.on_rows or self.traits.quantile is not None:
            found = []
        elif not self.replicates.se[self.k]:
            found = self._count_at_a_limit()
        else:
            found = counts.of_jackknife(self.errors.statistic, self.k, self._changes)
        # Strata can make a share steadier than a binomial one, which matters unless it is rare.
        stratified = self.plan.strata_in(self.errors.resamples.worlds[0]) is not None
        if stratified and len(found) == 1 and min(found[0].hits, found[0].opposite.hits) > RARE:
            return []
        return found

    @cached_property
    def rare_events(self) -> int:
        """How many terms of a mean are not zero, if they are few and of one sign. Otherwise 0."""
        if not self.on_rows or len(self.used) > 1 or self.traits.quantile is not None:
            return 0
        if self.traits.mean and len(self._columns) == 1:
            (terms,) = self._columns
        else:  # for a mean of anything, the jackknife's pseudo-values are its terms
            terms = self.estimate - (self.rows - 1) * self._changes
        events = terms[~(abs(terms) <= 1e-6 * abs(self.estimate))]
        is_rare = len(events) <= min(RARE, self.rows / 2) and (events * self.estimate > 0).all()
        return len(events) if is_rare else 0

    @cached_property
    def ordered(self) -> np.ndarray:
        return np.sort(self._columns[0])

    @property
    def is_quantile(self) -> bool:
        """Whether it is a quantile of one column, other than the least and the greatest value."""
        return self.on_rows and self.traits.quantile not in (None, 0, 1) and len(self._columns) == 1

    @property
    def _columns(self) -> list[np.ndarray]:
        return [x for columns in self.used for x in columns.values()]

    @property
    def _might_count(self) -> bool:
        """A model of independent rows will do as well, but paired columns are no two samples."""
        independent = "bc" in self.plan.allowed_intervals and not self.in_clusters
        return independent and len(self._columns) == len(self.used)

    @cached_property
    def _changes(self) -> np.ndarray:
        """What leaving out each row does to the number, or NaN if that cannot be found."""
        unknown = np.full(self.rows, np.nan)
        if not self.can_jackknife:
            return unknown
        try:
            return np.concatenate(self.errors.without_each_row)[:, self.k] - self.estimate
        except ValueError:
            return unknown

    def _count_at_a_limit(self) -> list[Count]:
        """A score of 0 or 1 in every resample is as sure as that many trials in a row, at least."""
        varied = not are_constant(self.errors.statistic.samples)
        if not (varied and self.estimate in (0, 1) and {0, 1} <= set(self.traits.limits)):
            return []
        resamples = self.errors.resamples
        sizes = [len(sample) for sample in resamples.samples]
        sizes += [len(rows) for w in resamples.worlds for rows in self.plan.strata_in(w) or []]
        if len(self._columns) > len(self.used):  # a column of labels may split the rows in two
            splits = [np.unique(x, return_counts=True)[1] for x in self._columns]
            sizes += [int(split.min()) for split in splits if len(split) == 2]
        return [Count(int(self.estimate) * min(sizes), min(sizes))]
