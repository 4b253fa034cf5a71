"""The replicates: the statistic of every resample, with their mean and spread."""

from collections.abc import Sequence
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
    undefined_in: np.ndarray | None = None  # for each number, how many resamples lack it

    @cached_property
    def infinite(self) -> np.ndarray:
        """For each number, whether some of its replicates are infinite."""
        return np.isinf(self.values).any(axis=0)

    @cached_property
    def mean(self) -> np.ndarray:
        first = np.where(self.infinite, 0, self.values[0])  # this keeps equal replicates exact
        with np.errstate(invalid="ignore"):
            return first + np.average(self.values - first, axis=0, weights=self.weights)

    @cached_property
    def se(self) -> np.ndarray:
        with np.errstate(invalid="ignore"):
            unit = np.maximum(np.ptp(self.values, axis=0), 1e-300)  # keeps the squares in range
            squares = ((self.values - self.mean) / unit) ** 2
        variance = np.average(squares, axis=0, weights=self.weights)
        if self.weights is None:
            B = len(self.values)
            variance *= B / (B - 1)
        return np.where(self.infinite, np.inf, self.scale * unit * np.sqrt(variance))


def gather(
    statistic: Statistic, values: np.ndarray, scale: float = 1, weights: np.ndarray | None = None
) -> Replicates:
    """Set aside the undefined values, and warn if the rest do not vary."""
    estimate, values = statistic.estimate.ravel(), values.reshape(len(values), -1)
    undefined_in = np.isnan(values).sum(axis=0)
    lacking = lacking_names(statistic.labels, undefined_in)
    defined = check_defined(~np.isnan(values).any(axis=1), weights, lacking)
    values = values[defined]
    if weights is not None:
        weights = weights[defined] / weights[defined].sum()

    # Replicates that differ from the estimate only by rounding are made equal to it.
    noise, constant = 1e-15 * abs(estimate), are_constant(statistic.samples)
    if constant:
        noise += 1e-9 * max(abs(x[0]) for sample in statistic.samples for x in sample.columns())
    still = abs(values - estimate).max(axis=0) <= noise
    values[:, still] = estimate[still]

    replicates = Replicates(estimate, values, defined, scale, weights, undefined_in)
    if replicates.infinite.any():
        checks.warn(
            f"The statistic is infinite in {np.isinf(values).any(axis=1).sum():,} of the "
            f"{len(defined):,} resamples. They keep their rank, so an interval may have an open "
            "end, and the standard error is infinite."
        )
    if not replicates.se.any():
        cause = "The data are constant" if constant else "Every resample gave one value"
        checks.warn(f"{cause}, so the standard error is 0. The true uncertainty need not be.")
    return replicates


def lacking_names(labels: Sequence[str], undefined_in: np.ndarray | None) -> str:
    """Name the numbers that resamples lack, unless they lack all or none."""
    if undefined_in is None or undefined_in.min() == undefined_in.max():
        return ""
    worst = [k for k in np.argsort(-undefined_in, kind="stable") if undefined_in[k]]
    names = ", ".join(repr(labels[k]) for k in worst[:3])
    return f", which give no value for {names}{' or others' if worst[3:] else ''}"


def check_defined(
    usable: np.ndarray, weights: np.ndarray | None = None, lacking: str = ""
) -> np.ndarray:
    """Warn of the replicates that are not usable, or refuse if most are not."""
    if not usable.all():
        share = np.average(~usable, weights=weights)
        count = (
            f"{(~usable).sum():,} of the {len(usable):,} resamples ({100 * share:.3g}%){lacking}"
        )
        if share > 0.5 or (weights is None and usable.sum() < 2):
            raise ValueError(
                f"The statistic is undefined in {count}. Use one that copes with repeated rows, "
                "or more data."
            )
        checks.warn(f"The statistic is undefined in {count}. They are left out.")
    return usable
