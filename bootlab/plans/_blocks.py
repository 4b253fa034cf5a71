"""The plan for a time series: resample runs of neighbouring rows."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from bootlab._base import checks
from bootlab._base.samples import Sample
from bootlab.plans._base import PLAIN, Plan, RowPlan


@dataclass(frozen=True)
class Block(RowPlan):
    """Join randomly placed blocks of consecutive rows, which keeps short-range dependence.

    The percentile interval covers too seldom in a short series. ``ci("studentized")`` and
    ``ci("auto")`` mend that, with circular blocks of their own: twice the default length, up to
    n / 4, or `length` if that is longer.

    Parameters
    ----------
    length : int, optional
        The rows in a block. The default, ``(1.5 n) ** (1/3) * (2r / (1 - r^2)) ** (2/3)``, suits
        a first-order autoregression with the data's lag-one correlation r. It is kept above
        the cube root of n and below n / 4.
    kind : {"circular", "moving", "stationary"}
        A circular block may wrap from the last row to the first, so all rows are equally likely.
        A moving block may not. Stationary blocks wrap too, and `length` is only their average.

    Examples
    --------
    >>> rows = Block(3, kind="moving").draw(6, 1, np.random.default_rng(1))
    >>> np.diff(rows.reshape(2, 3)).ravel()
    array([1, 1, 1, 1])
    """

    length: int | None = None
    kind: str = "circular"

    allowed_intervals = (*PLAIN, "studentized")

    def __post_init__(self) -> None:
        checks.choice(self.kind, "kind", ("circular", "moving", "stationary"))
        if self.length is not None:
            object.__setattr__(self, "length", checks.whole_number(self.length, "length"))

    def draw(self, n: int, count: int, rng: Generator) -> np.ndarray:
        length, t = self.length or math.ceil(n ** (1 / 3)), np.arange(n)
        if self.kind == "stationary":
            begins = rng.random((count, n)) < 1 / length
            began = np.maximum.accumulate(t * begins, axis=1)  # when the present block began
            starts = np.take_along_axis(rng.integers(n, size=(count, n)), began, axis=1)
            return (starts + t - began) % n
        places = n if self.kind == "circular" else n - length + 1
        starts = rng.integers(places, size=(count, math.ceil(n / length)))
        return (starts.take(t // length, axis=1) + t % length) % n

    @property
    def has_own_centre(self) -> bool:  # type: ignore[override]
        return self.kind == "moving"  # which draws the rows near each end too seldom

    @property
    def rows_in_a_block(self) -> int | None:  # type: ignore[override]
        return self.length

    def settled_for(self, samples: Sequence[Sample]) -> Plan:
        n = min(map(len, samples))
        if self.length is None:
            return replace(self, length=_default_length(samples))
        if self.length > n:
            raise ValueError(f"A block of {self.length:,} does not fit in {n:,} rows. Shorten it.")
        return self

    def rows_in_a_window(self, samples: Sequence[Sample]) -> int:
        # Longer blocks miss less of the dependence. Their noise does no harm once studentized.
        doubled = min(2 * _default_length(samples), min(map(len, samples)) // 4)
        return max(self.length or 1, doubled)


def _default_length(samples: Sequence[Sample]) -> int:
    n = min(map(len, samples))
    columns = [column for sample in samples for column in sample.columns()]
    wanted = max([n ** (1 / 3), *map(_length_for, columns)])
    return max(1, min(math.ceil(wanted), n // 4))


def _length_for(x: np.ndarray) -> float:
    if (np.diff(x) >= 0).all():  # a clock, or a constant
        return 0.0
    d = x - x.mean()
    r = abs(d[1:] @ d[:-1]) / (d @ d)
    return (1.5 * len(x)) ** (1 / 3) * (2 * r / (1 - r**2)) ** (2 / 3)
