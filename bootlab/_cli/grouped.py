"""The difference between two groups, when the rows also come in clusters or strata."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from bootlab import plans


class Design(NamedTuple):
    """The arguments of `bootstrap`."""

    data: Any
    statistic: Callable[..., Any]
    plan: plans.Plan
    paired: bool = False


class _WithinGroups(plans.Cluster):
    def __repr__(self) -> str:
        return "Cluster(groups)"  # the column's number would mean nothing to the user


def compared(
    values: np.ndarray,
    pair: Sequence[list[int]],
    labels: Sequence[str],
    difference: Callable[..., Any],
    plan: str,
) -> Design:
    """Resample as the study sampled. `pair` holds each group's rows, and `labels` every row's."""
    codes = np.unique(labels, return_inverse=True)[1]
    if plan == "cluster" and not set(codes[pair[0]]) & set(codes[pair[1]]):
        # Whole clusters were put in each group, so each group keeps its number of them.
        tables = tuple(np.c_[codes[rows], values[rows]] for rows in pair)
        return Design(tables, partial(_past_the_labels, difference), _WithinGroups(0))

    rows = np.sort(np.concatenate(pair))
    is_first = np.isin(rows, pair[0])
    data = values[rows], np.where(is_first, "first", "second")
    # A cluster that spans both groups is drawn whole. A stratum keeps its size in each.
    cells = 2 * codes[rows] + is_first
    chosen = plans.Cluster(codes[rows]) if plan == "cluster" else plans.Stratified(cells)
    return Design(data, partial(_by_group, difference), chosen, paired=True)


def _past_the_labels(difference: Callable[..., Any], *tables: np.ndarray) -> Any:
    return difference(*(z[:, 1] if z.shape[1] == 2 else z[:, 1:] for z in tables))


def _by_group(difference: Callable[..., Any], values: np.ndarray, group: np.ndarray) -> Any:
    first, second = values[group == "first"], values[group == "second"]
    return difference(first, second) if len(first) and len(second) else np.nan
