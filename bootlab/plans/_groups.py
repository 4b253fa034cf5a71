"""Plans for rows that come in groups: resample within the groups, or resample whole groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base import checks
from bootlab._base.samples import Batch, Sample, is_pandas, missing
from bootlab._base.stored import Stored
from bootlab.plans._base import PLAIN, Plan, RowPlan
from bootlab.plans._rows import EVERY


class Members(Stored, list[np.ndarray]):
    """For each group, the positions of its rows."""

    column: int | None = None  # where the labels are among the columns of the data, if they are


@dataclass(frozen=True, repr=False, eq=False)
class Grouped(RowPlan):
    groups: Any

    def __repr__(self) -> str:
        return f"{type(self).__name__}({repr(self.groups) if self._names_a_column else 'groups'})"

    def fit(self, labels: Any) -> Members:
        """Return the positions of each group's rows."""
        found: dict[Any, list[int]] = {}
        for position, label in enumerate(labels):
            found.setdefault(label, []).append(position)
        return Members(np.array(rows) for rows in found.values())

    @property
    def _names_a_column(self) -> bool:
        return isinstance(self.groups, str | int | np.integer)

    def settled_for(self, samples: Sequence[Sample]) -> Plan:
        if len(samples) > 1 and not self._names_a_column:
            raise ValueError(
                f"{self!r} labels one set of rows. If they are pairs, pass paired=True."
            )
        return self

    def _column(self, sample: Sample) -> int | None:
        """Return the place of the labels among the columns of the data, if they are there."""
        table = sample.parts[0]
        names = list(getattr(table, "columns", range(table.shape[1] if table.ndim == 2 else 0)))
        if self._names_a_column:
            if self.groups not in names:
                raise ValueError(
                    f"The data have no column {self.groups!r}. Give one of their columns, "
                    f"{names}, or a label for each row."
                )
            return names.index(self.groups)
        if (name := getattr(self.groups, "name", None)) in names and is_pandas(table):
            return names.index(name) if list(table[name]) == list(self._labels(sample)) else None
        return None

    def _labels(self, sample: Sample) -> np.ndarray:
        if self._names_a_column:
            table, column = sample.parts[0], self._column(sample)
            return np.asarray(getattr(table, "iloc", table)[:, column])
        labels = self.groups if is_pandas(self.groups) else np.array(self.groups, object)
        kept = np.ones(len(sample), dtype=bool) if sample.kept is None else sample.kept
        if labels.shape != kept.shape:
            raise ValueError(
                f"groups needs one label for each of the {len(kept):,} rows, "
                f"but has shape {labels.shape}."
            )
        if (absent := missing(labels) & kept).any():
            raise ValueError(
                f"The row at position {absent.argmax()} has no group. Give it a label."
            )
        return np.asarray(labels)[kept]

    def fit_sample(self, sample: Sample) -> Members:
        members = Members(self.fit(self._labels(sample)))
        members.column = self._column(sample)
        return members


class Stratified(Grouped):
    """Resample each group by itself, so that the groups keep their sizes and their places.

    Use it when the sizes were fixed by design.

    Parameters
    ----------
    groups : array_like, str or int
        A label for each row, or the column that holds them: a DataFrame's by name, an array's
        by number.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap([1, 2, 30, 40], np.min, plan=Stratified(["a", "a", "b", "b"]), rng=1)
    >>> np.unique(r.replicates)
    array([1., 2.])
    """

    allowed_intervals = EVERY

    def draw(self, strata: Members, count: int, rng: Generator) -> np.ndarray:
        rows = np.empty((count, sum(map(len, strata))), dtype=int)
        for members in strata:
            rows[:, members] = members[rng.integers(len(members), size=(count, len(members)))]
        return rows

    def fit_sample(self, sample: Sample) -> Members:
        strata = super().fit_sample(sample)
        if len(strata) == len(sample):
            raise ValueError(
                "Every stratum has one row, so nothing can vary. Merge similar strata."
            )
        if single := sum(len(members) == 1 for members in strata):
            checks.warn(
                f"{single:,} of the {len(strata):,} strata have a single row, which cannot vary, "
                "so the standard error is too small. Merge each with a similar stratum."
            )
        return strata

    def strata_in(self, strata: Members) -> Members:
        return strata


class Cluster(Grouped):
    """Resample whole groups, such as all the weighings of one animal.

    A cluster drawn twice counts twice. If the labels are a column of the data, each copy gets
    a label of its own: 0, 1, 2 and so on.

    Parameters
    ----------
    groups : array_like, str or int
        As in `Stratified`.

    Examples
    --------
    >>> import bootlab as bl
    >>> plan = Cluster([1, 1, 2, 2, 3, 3])
    >>> round(bl.bootstrap([0, 0, 3, 3, 9, 9], np.mean, plan=plan, rng=1).se)
    2
    """

    allowed_intervals = (*PLAIN, "expanded", "bc", "bca")

    def draw(self, clusters: Members, count: int, rng: Generator) -> np.ndarray:
        """Return which clusters make up each resample."""
        return rng.integers(len(clusters), size=(count, len(clusters)))

    def fit_sample(self, sample: Sample) -> Members:
        if len(clusters := super().fit_sample(sample)) < 2:
            raise ValueError("All the rows are in one cluster. Resampling needs at least two.")
        return clusters

    def build_batch(self, sample: Sample, clusters: Members, drawn: np.ndarray) -> Batch:
        batch = sample.take([np.concatenate([clusters[k] for k in picks]) for picks in drawn])
        if (column := clusters.column) is not None:
            sizes = np.array([len(members) for members in clusters])
            for table, picks in zip(batch[0], drawn, strict=True):
                labels = np.arange(len(picks), dtype=float).repeat(sizes[picks])
                if is_pandas(table):
                    table.isetitem(column, labels)
                else:
                    table[:, column] = labels
        return batch

    def clusters_in(self, clusters: Members) -> Members:
        return clusters
