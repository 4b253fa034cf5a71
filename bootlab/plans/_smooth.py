"""Plans that draw values between the observations as well as at them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab import density
from bootlab._base import checks
from bootlab.density._kernel import kernel_named
from bootlab.plans._base import PLAIN, Plan


@dataclass(frozen=True)
class Smoothed(Plan):
    """Resample the rows, and add noise to each value: the same as drawing from a kernel estimate.

    Parameters
    ----------
    bandwidth : float, optional
        The noise is this times a draw from the kernel. By default, each column's noise has the
        standard deviation that `bootlab.density.rule_of_thumb` gives it.
    kernel : {"gaussian", "box", "triangular", "epanechnikov"}
    shrink : bool
        Whether to pull the values towards their mean, so that the noise adds no variance.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap([1, 2, 4, 8, 9], np.median, plan=Smoothed(0.5), B=100, rng=1)
    >>> len(set(r.replicates))
    100
    """

    bandwidth: float | None = None
    kernel: str = "gaussian"
    shrink: bool = False

    allowed_intervals = (*PLAIN, "studentized")

    def __post_init__(self) -> None:
        kernel_named(self.kernel)
        if self.bandwidth not in (None, 0):
            checks.positive(self.bandwidth, "bandwidth")

    def fit(self, x: np.ndarray) -> tuple[np.ndarray, Any]:
        sd, h = kernel_named(self.kernel).sd, self.bandwidth
        width = np.apply_along_axis(density.rule_of_thumb, 0, x) / sd if h is None else h
        if not self.shrink or h == 0:
            return x, width
        factor = x.std(axis=0) / np.hypot(x.std(axis=0), sd * width)
        return x.mean(axis=0) + factor * (x - x.mean(axis=0)), factor * width

    def draw(self, world: tuple[np.ndarray, Any], count: int, rng: Generator) -> np.ndarray:
        x, width = world
        rows = rng.integers(len(x), size=(count, len(x)))
        return x[rows] + width * kernel_named(self.kernel).quantile(rng.random((count, *x.shape)))


@dataclass(frozen=True)
class Step(Plan):
    """Draw from Ma's step density, which fills each gap between observations evenly.

    Parameters
    ----------
    bandwidth : float
        Smooths the steps further, by adding this times standard normal noise.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap([1, 2, 4], np.max, plan=Step(), rng=1)
    >>> bool(4 < r.replicates.max() < 5)
    True
    """

    bandwidth: float = 0.0

    allowed_intervals = (*PLAIN, "studentized")

    def __post_init__(self) -> None:
        if self.bandwidth != 0:
            checks.positive(self.bandwidth, "bandwidth")

    def fit(self, x: np.ndarray) -> density.Density:
        steps = density.step(x)
        return steps.smooth(self.bandwidth) if self.bandwidth else steps

    def draw(self, world: density.Density, count: int, rng: Generator) -> np.ndarray:
        return world.sample((count, len(world.data)), rng)


@dataclass(frozen=True)
class Imputed(Plan):
    """Enlarge the sample once, by imputing values from its step density, then resample n of them.

    Parameters
    ----------
    factor : int
        The enlarged sample has ``factor * n`` values, up to 10,000,000. A factor of 1 is the
        ordinary bootstrap.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap([1, 2, 4], np.max, plan=Imputed(2), rng=1)
    >>> len(set(r.replicates))
    6
    """

    factor: int

    allowed_intervals = (*PLAIN, "studentized")

    def __post_init__(self) -> None:
        checks.whole_number(self.factor, "factor")

    def fit(self, x: np.ndarray) -> density.StepDensity:
        checks.whole_number(self.factor * len(x), "factor times n", limit=10**7)
        return density.step(x)

    def draw(self, world: density.StepDensity, count: int, rng: Generator) -> np.ndarray:
        return next(self.draw_batches(world, count, count, rng))

    def draw_batches(self, world: Any, B: int, size: int, rng: Generator) -> Iterator[np.ndarray]:
        enlarged = world.impute(self.factor, rng)
        for start in range(0, B, size):
            yield rng.choice(enlarged, (size, len(world.data)))[: B - start]
