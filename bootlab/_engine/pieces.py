"""Replicates straight from the draws, with no resample built.

A plan says which pieces of the data it picks (rows, clusters or distinct rows), and a short cut
says which totals or histogram it needs. Neither knows of the other. Wherever that gives NaN, the
resample is built after all.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from bootlab._engine import hints
from bootlab._engine.batches import VALUES_IN_A_BATCH
from bootlab._engine.resamples import Draws, Resamples
from bootlab._engine.shortcuts import Histogram, Totals, count_rows, sums_of_the_rest
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_batches
from bootlab.plans._base import Pieces

_FEW_ROWS = 256  # up to here, fetching the rows is as quick as counting them


def replicates(statistic: Statistic, resamples: Resamples, workers: int) -> np.ndarray | None:
    """Return every replicate, or None if the plan or the statistic needs whole resamples."""
    pieces, n = resamples.pieces, max(map(len, resamples.samples))
    few = resamples.plan.resample_size(n) <= max(_FEW_ROWS, n / 4)
    if not pieces or (few and pieces[0].rows is None):
        return None
    if not (shortcut := statistic.shortcut) or not (summaries := _summaries(statistic)):
        return None
    sources = range(len(summaries)) if len(pieces) > 1 else [0] * len(summaries)
    readers = [(k, _reader(s, pieces[k])) for k, s in zip(sources, summaries, strict=True)]

    def compute(begun: Draws) -> np.ndarray:
        draws = [drawn.astype(np.intp, copy=False) for drawn in resamples.finish(begun)]
        with np.errstate(all="ignore"):
            values = shortcut.combine(*(read(draws[k]) for k, read in readers))
        if not np.isfinite(values).all():
            again = doubtful(values)
            batches = resamples.built(statistic.samples, [tuple(drawn[again] for drawn in draws)])
            values[again] = np.concatenate(list(map(statistic, batches)))
        return values

    begun = hints.if_slow(resamples.begin(), statistic, resamples)
    return map_batches(compute, begun, resamples.B, workers=workers, quick=True)


def without_each(statistic: Statistic, pieces: Pieces) -> np.ndarray:
    """Return the statistic of one sample without each piece, or NaN where totals cannot tell."""
    summaries = _summaries(statistic)
    totals = [summary for summary in summaries if isinstance(summary, Totals)]
    if not (statistic.shortcut and totals and len(totals) == len(summaries)):
        return np.full((pieces.number, *statistic.shape), np.nan)
    with np.errstate(all="ignore"):
        rests = [(each.finish, sums_of_the_rest(_terms(each, pieces).T).T) for each in totals]
        return statistic.shortcut.combine(*(f(rest[:, :-1], rest[:, -1]) for f, rest in rests))


def doubtful(values: np.ndarray) -> np.ndarray:
    """Return the places of the values that must be worked out again, the plain way."""
    return np.flatnonzero(~np.isfinite(values.reshape(len(values), -1)).all(axis=1))


def _summaries(statistic: Statistic) -> Sequence[Totals | Histogram]:
    arguments = [part for sample in statistic.samples for part in sample.parts]
    with np.errstate(all="ignore"):
        return statistic.shortcut.summaries(arguments) if statistic.shortcut else []


def _reader(summary: Totals | Histogram, pieces: Pieces) -> Callable[[np.ndarray], np.ndarray]:
    """Return what finishes the summary, given a batch of one sample's draws."""
    if isinstance(summary, Totals):
        return partial(_by_totals, summary._replace(terms=_terms(summary, pieces)), pieces)
    if pieces.rows is None:
        return lambda picks: summary.finish(count_rows(summary.bins.take(picks), summary.width))
    return partial(_by_weighted_histogram, summary._replace(bins=summary.bins[pieces.rows]), pieces)


def _terms(summary: Totals, pieces: Pieces) -> np.ndarray:
    """Return each piece's terms. One of several rows has their totals, and then its size."""
    terms = summary.terms if pieces.rows is None else summary.terms[pieces.rows]
    if pieces.sizes is not None:
        starts = pieces.sizes.cumsum() - pieces.sizes
        terms = np.column_stack([np.add.reduceat(terms, starts), pieces.sizes])
    return np.asarray(terms, float, order="C" if terms.shape[1] <= 2 else "F")  # see _totals


def _by_totals(summary: Totals, pieces: Pieces, drawn: np.ndarray) -> np.ndarray:
    totals = _times(drawn, summary.terms) if pieces.counted else _totals(summary.terms, drawn)
    if pieces.sizes is not None:
        return summary.finish(totals[:, :-1], totals[:, -1])
    return summary.finish(totals, drawn.sum(axis=1) if pieces.counted else drawn.shape[1])


def _totals(terms: np.ndarray, picks: np.ndarray) -> np.ndarray:
    """Return ``terms[picks].sum(axis=1)``, by whichever way is quickest for so many terms."""
    if terms.shape[1] == 1:
        return np.einsum("ij->i", terms.ravel().take(picks))[:, None]
    if terms.shape[1] == 2:  # as one complex number, two terms are fetched for the price of one
        return terms.view(complex).ravel().take(picks).sum(axis=1, keepdims=True).view(float)
    if picks.min() < 0 or picks.max() >= len(terms):  # counted from the end, or an error
        picks = np.arange(len(terms)).take(picks)
    return _times(count_rows(picks, len(terms)), terms)


def _times(counts: np.ndarray, terms: np.ndarray) -> np.ndarray:
    """Return ``counts @ terms`` row by row, so that its rounding cannot depend on B."""
    return (counts.astype(float)[:, None] @ terms)[:, 0]


def _by_weighted_histogram(summary: Histogram, pieces: Pieces, drawn: np.ndarray) -> np.ndarray:
    counts = drawn if pieces.counted else count_rows(drawn, pieces.number)
    step, found = max(1, VALUES_IN_A_BATCH // len(summary.bins)), []
    for start in range(0, len(counts), step):
        weights = counts[start : start + step]
        if pieces.sizes is not None:
            weights = weights.repeat(pieces.sizes, axis=1)
        bins = np.broadcast_to(summary.bins, weights.shape)
        found.append(summary.finish(count_rows(bins, summary.width, weights.ravel())))
    return np.concatenate(found)
