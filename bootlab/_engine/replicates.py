"""The replicates: the statistic of every resample, with their mean and spread."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bootlab._base import checks
from bootlab._base.samples import are_constant
from bootlab._base.stored import Stored
from bootlab._engine.statistic import Statistic


@dataclass
class Replicates(Stored):
    """Each array has one column for each number that the statistic returns."""

    estimate: np.ndarray
    values: np.ndarray  # a row for each resample in which the statistic is defined
    defined: np.ndarray  # which resamples those are
    scale: float  # turns their spread into that of an estimate from the full sample
    weights: np.ndarray | None  # their probabilities, if they were listed and not drawn

    @cached_property
    def mean(self) -> np.ndarray:
        first = self.values[0]  # measuring from it keeps equal replicates exact
        return first + np.average(self.values - first, axis=0, weights=self.weights)

    @cached_property
    def se(self) -> np.ndarray:
        unit = np.maximum(np.ptp(self.values, axis=0), 1e-300)  # keeps the squares in range
        squares = ((self.values - self.mean) / unit) ** 2
        variance = np.average(squares, axis=0, weights=self.weights)
        if self.weights is None:
            B = len(self.values)
            variance *= B / (B - 1)
        return self.scale * unit * np.sqrt(variance)


def gather(
    statistic: Statistic, values: np.ndarray, scale: float = 1, weights: np.ndarray | None = None
) -> Replicates:
    """Set aside the undefined values, and warn if the rest do not vary."""
    estimate, values = statistic.estimate.ravel(), values.reshape(len(values), -1)
    defined = check_defined(np.isfinite(values).all(axis=1), weights)
    values = values[defined]
    if weights is not None:
        weights = weights[defined] / weights[defined].sum()

    # Replicates that differ from the estimate only by rounding are made equal to it.
    noise, constant = 1e-15 * abs(estimate), are_constant(statistic.samples)
    if constant:
        noise += 1e-9 * max(abs(x[0]) for sample in statistic.samples for x in sample.columns())
    still = abs(values - estimate).max(axis=0) <= noise
    values[:, still] = estimate[still]

    replicates = Replicates(estimate, values, defined, scale, weights)
    if not replicates.se.any():
        cause = "The data are constant" if constant else "Every resample gave one value"
        checks.warn(f"{cause}, so the standard error is 0. The true uncertainty need not be.")
    return replicates


def check_defined(usable: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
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
