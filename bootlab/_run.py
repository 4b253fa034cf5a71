"""One bootstrap run: its replicates, and what can be worked out by replaying its resamples.

Every array here has one column for each number that the statistic returns.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from bootlab import _engine, _leave_out, _probes, plans
from bootlab._base import checks
from bootlab._base.samples import Batch, Sample, is_pandas, join
from bootlab._statistic import Statistic


@dataclass
class Run:
    statistic: Statistic
    plan: plans.Plan
    worlds: list[Any]  # one for each sample
    replay: Callable[[Sequence[Sample]], Iterator[Batch]]  # gives the same resamples every time
    values: np.ndarray  # the statistic of every resample, defined or not
    workers: int = 1
    plug_in: np.ndarray | None = None
    weights: np.ndarray | None = None  # the probability of each resample, if they are enumerated
    _errors: dict[Any, tuple[np.ndarray, np.ndarray]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.samples, self.estimate = self.statistic.samples, self.statistic.estimate.ravel()
        self.values = self.values.reshape(len(self.values), -1)
        self.defined = defined(np.isfinite(self.values).all(axis=1), self.weights)
        self.replicates = self.values[self.defined]
        if self.weights is not None:
            self.weights = self.weights[self.defined] / self.weights[self.defined].sum()
        self.scale = self.plan._scale(len(self.samples[0]))

        columns = [column for sample in self.samples for column in sample.columns()]
        self.constant = bool(columns) and not any(map(np.ptp, columns))
        noise = 1e-9 * max(abs(x[0]) for x in columns) if self.constant else 0
        still = abs(self.replicates - self.estimate).max(axis=0) <= noise + 1e-15 * abs(
            self.estimate
        )
        self.replicates[:, still] = self.estimate[still]
        if not self.se.any():
            cause = "The data are constant" if self.constant else "Every resample gave one value"
            checks.warn(f"{cause}, so the standard error is 0. The true uncertainty need not be.")

    @cached_property
    def mean(self) -> np.ndarray:
        first = self.replicates[0]  # measuring from it keeps equal replicates exact
        return first + np.average(self.replicates - first, axis=0, weights=self.weights)

    @cached_property
    def se(self) -> np.ndarray:
        B = len(self.replicates)
        unit = np.maximum(np.ptp(self.replicates, axis=0), 1e-300)  # keeps the squares in range
        squares = ((self.replicates - self.mean) / unit) ** 2
        variance = np.average(squares, axis=0, weights=self.weights)
        return self.scale * unit * np.sqrt(variance * (B / (B - 1) if self.weights is None else 1))

    @property
    def bias(self) -> np.ndarray:
        return self.scale * (self.mean - self.centre)

    @cached_property
    def used(self) -> _probes.Used:
        return _probes.columns_used(self.statistic)

    @cached_property
    def smooth(self) -> np.ndarray:
        return _probes.is_smooth(self.statistic, self.used)

    @cached_property
    def extreme(self) -> np.ndarray:
        return _probes.rests_on_extremes(self.statistic, self.used)

    @cached_property
    def location(self) -> np.ndarray:
        return _probes.is_location(self.statistic)

    @cached_property
    def unit_free(self) -> np.ndarray:
        return _probes.is_unit_free(self.statistic)

    @cached_property
    def one_signed(self) -> np.ndarray:
        return _probes.keeps_its_sign(self.statistic, self.used)

    @cached_property
    def pulls(self) -> list[np.ndarray]:
        """For each sample, how far the estimate moves without each of its outermost rows."""
        outer = enumerate(map(_probes.outer_rows, self.used))
        return [abs(_probes.effect_of_rows(self.statistic, which, rows)) for which, rows in outer]

    @cached_property
    def units(self) -> tuple[int, int]:
        """The rows or clusters of the smallest sample, and their degrees of freedom."""
        return min(map(self.plan._units, self.worlds, map(len, self.samples)))

    @cached_property
    def centre(self) -> np.ndarray:
        """The true value in the world that the resamples come from.

        Under most plans that is the estimate. A smoothed or fitted world has its own: its
        variance, say, is not the sample's. Pooling k resamples leaves 1/k of the bias, so
        comparing pooled with single resamples reveals the bias, and with it that true value.
        """
        if self.plug_in is not None:
            return self.plug_in
        if not self.plan._own_centre or not self.se.any():
            return self.estimate
        # Pooling would change what a sum or an extreme means; those keep the estimate.
        slack = np.maximum(self.se, abs(self.estimate) / (len(self.samples[0]) + 1))
        poolable = (abs(_probes.effect_of_repeating(self.statistic)) <= slack) & ~self.extreme
        if not poolable.any():
            return self.estimate
        k = min(32 if self.statistic.form else 4, len(self.values))
        pools = len(self.values) // k
        pooled = self._over(self.statistic, _pooled(self.replay(self.samples), k), pools, "Bias")
        with np.errstate(invalid="ignore"):
            gaps = self.values[: pools * k].reshape(pools, k, -1).mean(axis=1) - pooled
        if not (usable := np.isfinite(gaps).all(axis=1)).any():
            return self.estimate
        # A sum near zero survives repeating, but gives itself away by not settling down.
        poolable &= pooled[usable].std(axis=0) < 0.8 * self.se
        gap = gaps[usable].mean(axis=0)
        gap[abs(gap) < 1e-9 * self.se] = 0  # a mean has no bias at all, only rounding error
        return np.where(poolable, self.mean - gap * k / (k - 1), self.estimate)

    @cached_property
    def jackknife(self) -> list[np.ndarray]:
        """Leave-one-out values, in sets that vary independently: samples, or their strata."""
        if isinstance(self.plan, plans.Cluster):
            each = partial(_leave_out.each_cluster, self.statistic, workers=self.workers)
            sets = [each(which, clusters) for which, clusters in enumerate(self.worlds)]
        else:
            sets = _leave_out.each_row(self.statistic, self.samples, self.workers)
            sets = _split(sets, self._strata, axis=0)
        return [values.reshape(len(values), -1) for values in sets]

    def standard_errors(self, formula: Any) -> tuple[np.ndarray, np.ndarray]:
        """Return the estimate's standard error and each replicate's, by formula or jackknife."""
        if formula not in self._errors:
            compute: Any = partial(_jackknife_se, self.statistic, self._strata)
            if formula is None:
                samples, first = (
                    self.samples,
                    np.sqrt(sum(map(_leave_out.variance, self.jackknife))),
                )
            else:
                compute = Statistic(formula, self.statistic.given)
                samples, first = compute.samples, compute.estimate.ravel()
                if first.shape != self.estimate.shape or (first < 0).any():
                    raise ValueError("se must return a standard error for each number estimated.")
            errors = self._over(compute, self.replay(samples), len(self.values), "Studentizing")
            self._errors[formula] = first, errors[self.defined]
        return self._errors[formula]

    @property
    def _strata(self) -> list[Any] | None:
        return self.worlds if isinstance(self.plan, plans.Stratified) else None

    def _over(self, compute: Any, batches: Iterator[Batch], total: int, label: str) -> np.ndarray:
        quick = _leave_out.is_quick(self.statistic) and getattr(compute, "form", True) is not None
        values = _engine.run(
            compute, batches, total, workers=self.workers, quick=quick, label=label
        )
        return values.reshape(total, -1)


def defined(usable: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
    """Warn of the replicates that are not usable, or refuse if most are not."""
    if not usable.all():
        share = np.average(~usable, weights=weights)
        count = f"{(~usable).sum():,} of the {len(usable):,} resamples ({100 * share:.3g}%)"
        if share > 0.5 or (weights is None and usable.sum() < 2):
            raise ValueError(
                f"The statistic is undefined in {count}. Use one that copes with repeated rows, "
                "or more data."
            )
        checks.warn(f"The statistic is undefined in {count}. They are left out.")
    return usable


def _split(values: list[np.ndarray], strata: list[Any] | None, axis: int) -> list[np.ndarray]:
    if strata is None:
        return values
    pairs = zip(values, strata, strict=True)
    return [sample.take(rows, axis) for sample, groups in pairs for rows in groups]


def _jackknife_se(statistic: Statistic, strata: list[Any] | None, batch: Batch) -> np.ndarray:
    sets = _split(_leave_out.each_row_of_batch(statistic, batch), strata, axis=1)
    return np.sqrt(sum(_leave_out.variance(values, axis=1) for values in sets))


def _pooled(batches: Iterator[Batch], k: int) -> Iterator[Batch]:
    """Join each k resamples into one."""
    resamples = (resample for batch in batches for resample in zip(*batch, strict=True))
    for group in zip(*[resamples] * k, strict=False):
        joined = [join(parts) for parts in zip(*group, strict=True)]
        yield tuple([part] if is_pandas(part) else part[None] for part in joined)
