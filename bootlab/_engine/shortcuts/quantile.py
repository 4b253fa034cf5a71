"""Quantiles, the median, the minimum and the maximum."""

import math
import statistics as standard
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bootlab._base.samples import Batch, Sample
from bootlab._base.traits import Traits
from bootlab._engine.batches import generator
from bootlab._engine.resamples import Resamples
from bootlab._engine.shortcuts._interface import Histogram, Layout, Shortcut, is_among, option_of


def recognise(function: Any, layout: Layout) -> Shortcut | None:
    if not layout.one_column:
        return None
    if is_among(function, np.median, standard.median):
        return Quantile(0.5)
    if is_among(function, np.min, np.amin, min):
        return Quantile(0)
    if is_among(function, np.max, np.amax, max):
        return Quantile(1)
    if (q := option_of(function, np.quantile, "q")) is not None:
        return Quantile(q)
    if (percent := option_of(function, np.percentile, "q")) is not None:
        return Quantile(percent / 100)
    return None


class Quantile(Shortcut):
    def __init__(self, q: float) -> None:
        self.q = q
        self.traits = Traits(
            extreme=q in (0, 1), location=True, quantile=q, cheap_to_leave_out=True
        )

    def values(self, batch: Batch) -> np.ndarray:
        (x,) = batch
        if self.traits.extreme:
            return x.max(axis=1) if self.q == 1 else x.min(axis=1)
        ordered = np.sort(x, axis=1)
        return _interpolate(lambda k: ordered[:, k], x.shape[1], self.q)

    def leave_one_out(self, batch: Batch) -> list[np.ndarray]:
        (x,) = batch
        ordered, rank = np.sort(x, axis=1), x.argsort(axis=1).argsort(axis=1)

        def kth_of_the_rest(k: int) -> np.ndarray:
            return np.where(rank > k, ordered[:, [k]], ordered[:, [k + 1]])

        return [_interpolate(kth_of_the_rest, x.shape[1] - 1, self.q)]

    def summaries(self, arguments: Sequence[np.ndarray]) -> list[Histogram]:
        """Count how often each rank comes up, which is quicker than sorting a resample."""
        if self.traits.extreme:
            return []
        distinct, ranks = np.unique(arguments[0], return_inverse=True)

        def finish(counts: np.ndarray) -> np.ndarray:
            running = counts.cumsum()  # on through every resample, so that one search does for all
            ends = running[len(distinct) - 1 :: len(distinct)]
            sizes = np.diff(ends, prepend=0)
            k, fraction = np.divmod((sizes - 1) * self.q, 1)
            places = ends - sizes + np.array([k, k + (fraction > 0)], dtype=running.dtype)
            low, high = distinct[running.searchsorted(places, side="right") % len(distinct)]
            return low + fraction * (high - low)

        return [Histogram(ranks, len(distinct), finish)]

    def weighted(self, arguments: Sequence[np.ndarray], weights: Sequence[np.ndarray]) -> Any:
        if self.traits.extreme:
            return None
        return np.quantile(arguments[0], self.q, weights=weights[0], method="inverted_cdf")

    def own_resamples(self, resamples: Resamples) -> Resamples:
        worthwhile = len(resamples.samples[0]) > 64 and not self.traits.extreme
        if resamples.plan.is_ordinary and worthwhile:
            return QuantileResamples(**vars(resamples), q=self.q)
        return resamples

    def replicates(self, resamples: Resamples, workers: int) -> np.ndarray | None:
        return resamples.quantiles() if isinstance(resamples, QuantileResamples) else None


@dataclass
class QuantileResamples(Resamples):
    """The ordinary bootstrap, drawn so that the quantile comes first and the rest only if wanted.

    A resample is the sorted data read at n uniform positions, and its quantile depends only on
    the k-th and (k + 1)-th smallest of those, which follow Beta laws.
    """

    q: float

    def quantiles(self) -> np.ndarray:
        def kth(k: int) -> np.ndarray:
            return self._read(self._middle[k - self._k])

        return _interpolate(kth, len(self._ordered), self.q)

    def batches(self, samples: Sequence[Sample]) -> Iterator[Batch]:
        """Fill in the other positions, to give resamples that have exactly those quantiles."""
        rng, k, size = generator(self.seed + 1), self._k, self.batch_size
        order = np.argsort(self.samples[0].numbers(), kind="stable")
        for start in range(0, self.B, size):
            low, high = (u[start : start + size, None] for u in self._middle)
            u = rng.random((size, len(order) - 2))[: len(low)]
            u = np.hstack([low * u[:, :k], low, high, high + (1 - high) * u[:, k:]])
            ranks = (rng.permuted(u, axis=1) * len(order)).astype(np.intp)
            yield samples[0].take(order.take(ranks, mode="clip"))

    @cached_property
    def _ordered(self) -> np.ndarray:
        return np.sort(self.samples[0].numbers())

    @property
    def _k(self) -> int:
        n = len(self._ordered)
        return min(math.floor((n - 1) * self.q), n - 2)

    @cached_property
    def _middle(self) -> tuple[np.ndarray, np.ndarray]:
        """The k-th and (k + 1)-th smallest uniform positions of every resample."""
        n, k = len(self._ordered), self._k
        low, gap = generator(self.seed).beta([k + 1, 1], [n - k, n - k - 1], size=(self.B, 2)).T
        return low, low + (1 - low) * gap

    def _read(self, u: np.ndarray) -> np.ndarray:
        return self._ordered.take((u * len(self._ordered)).astype(np.intp), mode="clip")


def _interpolate(kth: Callable[[int], np.ndarray], n: int, q: float) -> np.ndarray:
    k, fraction = divmod((n - 1) * q, 1)
    low = kth(int(k))
    return low + fraction * (kth(int(k) + 1) - low) if fraction else low
