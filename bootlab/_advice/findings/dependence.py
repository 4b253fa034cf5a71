"""Rows that are related to their neighbours, under a plan that takes them for independent."""

from collections.abc import Iterable, Iterator, Sequence
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._advice.findings.finding import Finding
from bootlab._base.containers import columns, is_pandas
from bootlab._base.samples import Sample


class Series(NamedTuple):
    ranks: np.ndarray  # centred within each stratum
    strata: int


def neighbours(e: Evidence) -> Iterator[Finding]:
    if e.plan.rows_in_a_block or e.plan.clusters_in(e.resamples.worlds[0]):
        return
    worlds = list(enumerate(e.resamples.worlds))
    series = [list(_series(e, which, e.plan.strata_in(world))) for which, world in worlds]
    tests = sum(map(len, series))
    for which, world in worlds:
        if (r := _related(series[which], tests)) is None:
            continue
        runs = [] if e.plan.strata_in(world) else _runs_of_labels(e.statistic.given[which])
        for name, groups in runs:
            if _related(_series(e, which, groups), tests) is None:
                yield Finding(
                    "sorted-groups",
                    f"The rows are sorted into {len(groups)} groups by {name}. The groups differ, "
                    "and this plan lets their sizes vary.",
                    "If the groups were fixed by design, use Stratified(groups). Cluster(groups) "
                    "is only for groups that are a sample of many more.",
                    14,
                )
                break
        else:
            yield Finding(
                "dependence",
                f"Neighbouring rows are related (lag-one rank correlation {r:.2f}), but this plan "
                "treats them as independent.",
                "Try Block() if they are in time order, Cluster(groups) if they come in many "
                "groups, or Stratified(groups) if they are sorted into a few fixed ones.",
                14,
            )


def _related(series: Iterable[Series], tests: int) -> float | None:
    """Return a significant lag-one autocorrelation of the ranks, which heavy tails cannot upset."""
    for ranks, strata in series:
        n, size = len(ranks), ranks @ ranks
        r = ranks[1:] @ ranks[:-1] / size if size > 1e-9 else 0
        if abs(r + strata / n) * np.sqrt(n) > NormalDist().inv_cdf(1 - 0.005 / tests):
            return r
    return None


def _series(e: Evidence, which: int, strata: Sequence[np.ndarray] | None) -> Iterator[Series]:
    """Yield each column that the plan takes for independent, unless it is merely sorted."""
    sample = e.statistic.samples[which]
    residuals = e.plan.residuals_in(e.resamples.worlds[which])
    strata = strata or [np.arange(len(sample))]
    # Sorting the rows by one column gives its relatives a trend, which is harmless.
    in_order = any(
        all(_is_sorted(x[rows]) for rows in strata) and _varies(x, strata) for x in sample.columns()
    )
    for x in e.used[which].values() if residuals is None else [residuals]:
        pieces = [_ranks(x[rows]) for rows in strata]
        if not all(map(_is_sorted, pieces)):
            ranks = np.concatenate([_detrended(r) if in_order else r for r in pieces])
            yield Series(ranks, len(strata))


def _varies(x: np.ndarray, strata: Sequence[np.ndarray]) -> bool:
    return any(np.ptp(x[rows]) for rows in strata)


def _runs_of_labels(sample: Sample) -> Iterator[tuple[str, list[np.ndarray]]]:
    """Yield each column, or level of an index, whose few values come one after another."""
    for part in sample.parts:
        levels = range(part.index.nlevels) if is_pandas(part) else []
        named = [("the index", part.index.get_level_values(k)) for k in levels]
        for column in columns(part):
            name = getattr(column, "name", None)
            named.append((repr(name) if name else "one column", column))
        for name, column in named:
            labels = np.asarray(column)
            starts = 1 + np.flatnonzero(labels[1:] != labels[:-1])
            few = 1 <= len(starts) < min(10, len(labels) / 4)
            if few and len(set(labels[np.r_[0, starts]])) > len(starts):
                yield name, np.split(np.arange(len(labels)), starts)


def _ranks(x: np.ndarray) -> np.ndarray:
    ordered = np.sort(x)
    return (ordered.searchsorted(x) + ordered.searchsorted(x, "right")) / len(x) - 1


def _is_sorted(x: np.ndarray) -> bool:
    return bool((np.diff(x) >= 0).all() or (np.diff(x) <= 0).all())


def _detrended(x: np.ndarray) -> np.ndarray:
    t = np.arange(len(x)) - (len(x) - 1) / 2
    return x - t * (t @ x) / (t @ t or 1)
