"""The ordinary bootstrap for large data with few distinct rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base.containers import columns, is_pandas
from bootlab._base.samples import Batch, Sample
from bootlab._base.stored import Stored
from bootlab.plans._base import Pieces, RowPlan
from bootlab.plans._rows import EVERY


@dataclass(frozen=True)
class Tally(Stored):
    """A sample's distinct rows, in the order in which they first appear."""

    rows: np.ndarray  # the position of each one's first copy
    counts: np.ndarray  # how many copies it has


@dataclass(frozen=True)
class Counts(RowPlan):
    """The ordinary bootstrap, drawn as a count for each distinct row.

    A million clicks and non-clicks hold two distinct rows, so a resample is two counts. That is
    quick for the statistics that bootlab knows, such as a mean or a ratio. Any other is handed
    all n rows, with the copies of each together, so it must not depend on their order.

    A pandas index counts as part of the row, unless it holds unnamed row numbers.

    Examples
    --------
    >>> import bootlab as bl
    >>> clicks = np.repeat([0, 1], [9000, 1000])
    >>> round(bl.bootstrap(clicks, np.mean, plan=Counts(), B=999, rng=1).se, 3)
    0.003
    """

    allowed_intervals = EVERY

    def fit_sample(self, sample: Sample) -> Tally:
        first, *others = _columns(sample)
        kinds = _codes(first)  # equal rows have the same kind
        for codes in map(_codes, others):
            kinds = _codes(kinds.astype(np.int64) * (codes.max() + 1) + codes)
        counts = np.bincount(kinds)
        rows = np.full(len(counts), len(sample))
        np.minimum.at(rows, kinds, np.arange(len(sample)))
        order = np.argsort(rows)
        return Tally(rows[order], counts[order])

    def draw(self, tally: Tally, count: int, rng: Generator) -> np.ndarray:
        n = tally.counts.sum()
        return rng.multinomial(n, tally.counts / n, size=count)

    def build_batch(self, sample: Sample, tally: Tally, drawn: np.ndarray) -> Batch:
        return sample.take(np.array([tally.rows.repeat(c) for c in drawn.astype(np.intp)]))

    def pieces_in(self, tally: Tally) -> Pieces | None:
        only_picks = type(self).build_batch is Counts.build_batch
        return Pieces(tally.rows, counted=True) if only_picks else None


def _columns(sample: Sample) -> Iterator[Any]:
    for part in sample.parts:
        yield from columns(part)
        if sample.needs_index and is_pandas(part):
            yield part.index


def _codes(column: Any) -> np.ndarray:
    """Number the distinct values from 0."""
    values = np.asarray(column)
    if values.dtype != object:
        return np.unique(values).searchsorted(values)
    seen: dict[Any, int] = {}  # such values need have no order
    return np.array([seen.setdefault(value, len(seen)) for value in values], dtype=np.intp)
