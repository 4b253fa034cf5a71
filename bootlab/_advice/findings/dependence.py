"""Rows that are related to their neighbours, under a plan that takes them for independent."""

from collections.abc import Iterator
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._advice.findings.finding import Finding


class Series(NamedTuple):
    ranks: np.ndarray  # centred within each stratum
    strata: int


def neighbours(e: Evidence) -> Iterator[Finding]:
    """Test the lag-one autocorrelation of the ranks, which heavy tails cannot upset."""
    if e.plan.rows_in_a_block or e.plan.clusters_in(e.resamples.worlds[0]):
        return
    series = list(_series(e))
    for ranks, strata in series:
        n, size = len(ranks), ranks @ ranks
        r = ranks[1:] @ ranks[:-1] / size if size > 1e-9 else 0
        if abs(r + strata / n) * np.sqrt(n) > NormalDist().inv_cdf(1 - 0.005 / len(series)):
            yield Finding(
                "dependence",
                f"Neighbouring rows are related (lag-one rank correlation {r:.2f}), but this plan "
                "treats them as independent.",
                "Try Block() if they are in time order, or Cluster(groups) if they come in groups.",
                14,
            )


def _series(e: Evidence) -> Iterator[Series]:
    """Yield each column that the plan takes for independent, unless it is merely sorted."""
    for sample, world, used in zip(e.statistic.samples, e.resamples.worlds, e.used, strict=True):
        residuals = e.plan.residuals_in(world)
        strata = e.plan.strata_in(world) or [np.arange(len(sample))]
        # Sorting the rows by one column gives its relatives a trend, which is harmless.
        in_order = any(all(_is_sorted(x[rows]) for rows in strata) for x in sample.columns())
        for x in used.values() if residuals is None else [residuals]:
            pieces = [_ranks(x[rows]) for rows in strata]
            if not all(map(_is_sorted, pieces)):
                ranks = np.concatenate([_detrended(r) if in_order else r for r in pieces])
                yield Series(ranks, len(strata))


def _ranks(x: np.ndarray) -> np.ndarray:
    ordered = np.sort(x)
    return (ordered.searchsorted(x) + ordered.searchsorted(x, "right")) / len(x) - 1


def _is_sorted(x: np.ndarray) -> bool:
    return bool((np.diff(x) >= 0).all() or (np.diff(x) <= 0).all())


def _detrended(x: np.ndarray) -> np.ndarray:
    t = np.arange(len(x)) - (len(x) - 1) / 2
    return x - t * (t @ x) / (t @ t or 1)
