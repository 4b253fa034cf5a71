"""Hartigan's random subsampling, whose resamples are subsets of every size."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from bootlab._base.samples import Batch, Sample
from bootlab.plans._base import RowPlan


@dataclass(frozen=True)
class RandomSubsample(RowPlan):
    """Hartigan's random subsampling: toss a coin for each row, and keep those that land heads.

    For a continuous, symmetric population, the means of the ``2**n - 1`` subsets that are not
    empty cut the line into ``2**n`` pieces, each equally likely to hold the centre. The same goes
    for their medians. So the percentile interval for the centre has its promised level even in a
    small sample, if ``2**-n`` is well below the chance left in each tail.

    Nothing is promised for a skewed population or another statistic, and an extreme fails as it
    does under `Empirical`. A subset may have only one row.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap([0, 6, 24], np.mean, plan=RandomSubsample(), rng=1)
    >>> np.unique(r.replicates)
    array([ 0.,  3.,  6., 10., 12., 15., 24.])
    """

    allowed_intervals = ("percentile", "basic", "normal")

    def draw(self, n: int, count: int, rng: Generator) -> np.ndarray:
        """Return, for each resample, whether each row is kept."""
        kept = np.zeros((count, n), dtype=bool)
        while (empty := ~kept.any(axis=1)).any():
            kept[empty] = rng.random((empty.sum(), n)) < 0.5
        return kept

    def build_batch(self, sample: Sample, world: int, drawn: np.ndarray) -> Batch:
        return sample.take([np.flatnonzero(kept) for kept in drawn])
