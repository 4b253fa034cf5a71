"""The area under the ROC curve, from the count of each class at each score."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab import statistics
from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.shortcuts._interface import Histogram, Layout, Shortcut, columns_of, count_rows


def recognise(function: Any, layout: Layout) -> Shortcut | None:
    if function is not statistics.auc or not layout.two_columns:
        return None
    layout.require_pairs("An AUC needs each label kept with its score")
    return AUC()


class AUC(Shortcut):
    traits = Traits(
        smooth=True, limits=(0, 1), unit_free=True, association=True, cheap_to_leave_out=True
    )

    def values(self, batch: Batch) -> np.ndarray:
        labels, scores = columns_of(batch)
        if ((labels != 0) & (labels != 1)).any() or np.isnan(scores).any():
            return np.array(list(map(statistics.auc, labels, scores)))  # which says what is wrong
        bins = _bins(labels, scores)
        return _area(count_rows(bins, 2 * bins.shape[1]))

    def leave_one_out(self, batch: Batch) -> list[np.ndarray]:
        """A row takes with it the pairs that it is in, and those of them that were in order."""
        labels, scores = columns_of(batch)
        bins = _bins(labels, scores)
        counts = count_rows(bins, 2 * bins.shape[1])
        negatives, positives = counts[:, ::2], counts[:, 1::2]
        m, n = positives.sum(axis=1, keepdims=True), negatives.sum(axis=1, keepdims=True)
        in_order = np.empty(counts.shape)
        in_order[:, ::2], in_order[:, 1::2] = m - _below(positives), _below(negatives)
        total = (positives * in_order[:, 1::2]).sum(axis=1, keepdims=True)
        pairs = (m - labels) * (n - (1 - labels))
        return [(total - np.take_along_axis(in_order, bins, axis=1)) / pairs]

    def summaries(self, arguments: Sequence[np.ndarray]) -> list[Histogram]:
        """The scores are sorted once, and not in every resample."""
        labels, scores = np.column_stack(arguments).T
        (bins,) = _bins(labels[None], scores[None])
        ranks, classes = np.divmod(bins, 2)
        # A run of scores that are all of one class may as well be one score.
        share = np.bincount(ranks, classes) / np.bincount(ranks)
        same = (share[1:] == share[:-1]) & (share[1:] % 1 == 0)
        runs = np.append(0, np.cumsum(~same))
        return [Histogram(2 * runs[ranks] + classes, 2 * int(runs[-1] + 1), _area)]

    def weighted(self, arguments: Sequence[np.ndarray], weights: Sequence[np.ndarray]) -> Any:
        ((bins, width, _),) = self.summaries(arguments)
        return _area(np.bincount(bins, weights[0], width)[None])[0]


def _bins(labels: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Return twice the rank of each score among the distinct scores, plus one for a positive."""
    order = scores.argsort(axis=1)
    ordered, ranks = np.take_along_axis(scores, order, axis=1), np.zeros(order.shape, np.intp)
    np.put_along_axis(ranks, order[:, 1:], (ordered[:, 1:] > ordered[:, :-1]).cumsum(axis=1), 1)
    return 2 * ranks + (labels == 1)


def _below(counts: np.ndarray) -> np.ndarray:
    """Return how many lie below each score. A tie counts half."""
    return counts.cumsum(axis=1) - counts / 2


def _area(counts: np.ndarray) -> np.ndarray:
    negatives, positives = counts[:, ::2], counts[:, 1::2]
    pairs = positives.sum(axis=1, dtype=float) * negatives.sum(axis=1)
    return np.einsum("ij,ij->i", positives, _below(negatives)) / pairs
