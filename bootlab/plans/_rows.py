"""Plans for independent rows, in which the sample itself stands in for the population."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base import checks
from bootlab._base.samples import Batch, Sample
from bootlab.plans._base import PLAIN, Plan, RowPlan

EVERY = (*PLAIN, "expanded", "bc", "bca", "studentized")


@dataclass(frozen=True)
class Empirical(RowPlan):
    """The ordinary bootstrap: draw n of the n rows, with replacement.

    Examples
    --------
    >>> Empirical().draw(5, 2, np.random.default_rng(1)).shape
    (2, 5)
    """

    allowed_intervals = EVERY

    def draw(self, n: int, count: int, rng: Generator) -> np.ndarray:
        return rng.integers(n, size=(count, n))

    @property
    def is_ordinary(self) -> bool:  # type: ignore[override]
        return type(self) is Empirical  # a subclass may draw in its own way


@dataclass(frozen=True)
class Balanced(RowPlan):
    """The ordinary bootstrap, but with every row used exactly B times in all.

    That removes most of the Monte Carlo error from the bias. A larger B starts afresh, and does
    not extend a smaller run. B times n must be below 10^9.

    Examples
    --------
    >>> np.bincount(Balanced().draw(3, 100, np.random.default_rng(1)).ravel())
    array([100, 100, 100])
    """

    allowed_intervals = EVERY

    def draw(self, n: int, count: int, rng: Generator) -> np.ndarray:
        return next(self.draw_batches(n, count, count, rng))

    def draw_batches(self, n: int, B: int, size: int, rng: Generator) -> Iterator[np.ndarray]:
        if n * B >= 10**9:
            raise ValueError(f"Balanced needs B times n below 10^9, not {n * B:,}. Lower B.")
        deck = np.full(n, B)  # B copies of each row, kept as counts and dealt a batch at a time
        for start in range(0, B, size):
            dealt = rng.multivariate_hypergeometric(deck, n * min(size, B - start))
            deck -= dealt
            yield rng.permutation(np.arange(n).repeat(dealt.astype(np.intp))).reshape(-1, n)


@dataclass(frozen=True)
class Bayesian(RowPlan):
    """Rubin's Bayesian bootstrap: keep every row, and give the rows random weights.

    The statistic gets ``weights=``, which sum to one (a tuple of them, for several samples).
    Means, variances, quantiles, correlations, slopes and their differences need no such argument.

    Examples
    --------
    >>> Bayesian().draw(4, 2, np.random.default_rng(1)).sum(axis=1).round(6)
    array([1., 1.])
    """

    allowed_intervals = ("percentile", "normal")
    draws_weights = True

    def draw(self, n: int, count: int, rng: Generator) -> np.ndarray:
        return rng.dirichlet(np.ones(n), size=count)

    def build_batch(self, sample: Sample, world: Any, drawn: np.ndarray) -> Batch:
        return (drawn,)


@dataclass(frozen=True)
class MOutOfN(RowPlan):
    """Draw m of the n rows, with replacement. A small m mends the bootstrap for extremes.

    The standard error, bias and intervals are rescaled by ``(m / n) ** rate``, so that they
    describe an estimate from n rows. The replicates are left as they are.

    Parameters
    ----------
    m : int, optional
        The size of a resample, up to 10,000,000; by default the square root of n.
    rate : float
        The estimate's error shrinks like ``n ** -rate``: 0.5 for most statistics, and 1 for the
        maximum of uniform data.

    Examples
    --------
    >>> MOutOfN(7, rate=1).draw(50, 2, np.random.default_rng(1)).shape
    (2, 7)
    """

    m: int | None = None
    rate: float = 0.5

    allowed_intervals = ("percentile", "basic", "normal")

    def __post_init__(self) -> None:
        if self.m is not None:
            object.__setattr__(self, "m", checks.whole_number(self.m, "m", limit=10**7))
        if checks.real(self.rate, "rate") != 0:
            checks.positive(self.rate, "rate")

    def draw(self, n: int, count: int, rng: Generator) -> np.ndarray:
        return rng.integers(n, size=(count, self.resample_size(n)))

    def resample_size(self, n: int) -> int:
        return self.m or round(n**0.5)

    @property
    def rescaling_rate(self) -> float:  # type: ignore[override]
        return self.rate

    def spread_factor(self, n: int) -> float:
        return (self.resample_size(n) / n) ** self.rate

    def settled_for(self, samples: Sequence[Sample]) -> Plan:
        if len({len(sample) for sample in samples}) > 1:
            raise ValueError(
                f"{self!r} rescales by m / n, and samples of different sizes have no one n. "
                "Bootstrap each by itself, or use Empirical()."
            )
        return replace(self, m=self.resample_size(len(samples[0])))


@dataclass(frozen=True)
class Subsample(MOutOfN):
    """Draw m of the n rows, without replacement.

    The standard error, bias and intervals are rescaled by ``(m / (n - m)) ** rate``. For a small
    m that is close to ``(m / n) ** rate``; for a large one it allows for the rows that a
    subsample shares with the sample, so that half-samples need no rescaling at all.

    Parameters
    ----------
    m : int, optional
        The size of a subsample, below n; by default half of n, which is half-sampling.
    rate : float
        As in `MOutOfN`.

    Examples
    --------
    >>> len(set(Subsample(4).draw(10, 1, np.random.default_rng(1))[0]))
    4
    """

    def draw(self, n: int, count: int, rng: Generator) -> np.ndarray:
        if n > 500:  # quicker than shuffling all n
            return np.array(
                [rng.choice(n, self.resample_size(n), replace=False) for _ in range(count)]
            )
        return rng.permuted(np.tile(np.arange(n), (count, 1)), axis=1)[:, : self.resample_size(n)]

    def resample_size(self, n: int) -> int:
        if (m := self.m or n // 2) >= n:
            raise ValueError(f"A subsample must leave some of the {n:,} rows out. Lower m = {m:,}.")
        return m

    def spread_factor(self, n: int) -> float:
        return (self.resample_size(n) / (n - self.resample_size(n))) ** self.rate
