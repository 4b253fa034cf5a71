"""Plans for rows that come in groups: resample within the groups, or resample whole groups."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base import checks
from bootlab._base.containers import columns, is_pandas, kind, missing, with_columns
from bootlab._base.samples import Batch, Sample
from bootlab._base.stored import Stored
from bootlab.plans._base import Pieces, Plan, RowPlan
from bootlab.plans._rows import EVERY


class Members(Stored, list[np.ndarray]):
    """For each group, the positions of its rows."""

    column: int | None = None  # where the labels are among the columns of the data, if they are
    level: int | None = None  # or among the levels of a pandas index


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
        names = list(getattr(table, "columns", range(table.shape[1] if table.shape[1:] else 0)))
        if self._names_a_column:
            if self.groups not in names:
                raise ValueError(
                    f"The data have no column {self.groups!r}. Give one of their columns, "
                    f"{names}, or a label for each row."
                )
            return names.index(self.groups)
        if (name := getattr(self.groups, "name", None)) in names and hasattr(table, "columns"):
            return names.index(name) if list(table[name]) == list(self._labels(sample)) else None
        return None

    def _labels(self, sample: Sample) -> np.ndarray:
        if self._names_a_column:
            return np.asarray(columns(sample.parts[0])[self._column(sample) or 0])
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
        if is_pandas(labels) and is_pandas(sample.parts[0]):
            _check_order(labels[kept], sample.parts[0].index)
        return np.asarray(labels)[kept]

    def fit_sample(self, sample: Sample) -> Members:
        members = Members(self.fit(self._labels(sample)))
        members.column = self._column(sample)
        if is_pandas(sample.parts[0]):
            members.level = _level_of(self._labels(sample), sample.parts[0].index)
        return members


def _check_order(labels: Any, index: Any) -> None:
    """Refuse labels that pandas would match to the rows in one way, and position in another."""
    same_rows = labels.index.is_unique and index.is_unique and index.isin(labels.index).all()
    if same_rows and list(labels.loc[index]) != list(labels):
        raise ValueError(
            "groups has the index of the data, but in another order. Pass groups.loc[data.index] "
            "to match them by index, or groups.to_numpy() to match them by position."
        )


def _level_of(labels: np.ndarray, index: Any) -> int | None:
    levels = (np.asarray(index.get_level_values(k)) for k in range(index.nlevels))
    found = (k for k, values in enumerate(levels) if list(values) == list(labels))
    return next(found, None) if len(set(labels)) < len(labels) else None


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

    A cluster drawn twice counts twice. If the labels are a column of the data, or its index,
    each copy gets a label of its own: 0, 1, 2 and so on.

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

    allowed_intervals = EVERY

    def draw(self, clusters: Members, count: int, rng: Generator) -> np.ndarray:
        """Return which clusters make up each resample."""
        return rng.integers(len(clusters), size=(count, len(clusters)))

    def fit_sample(self, sample: Sample) -> Members:
        if len(clusters := super().fit_sample(sample)) < 2:
            raise ValueError("All the rows are in one cluster. Resampling needs at least two.")
        return clusters

    def build_batch(self, sample: Sample, clusters: Members, drawn: np.ndarray) -> Batch:
        batch = sample.take([np.concatenate([clusters[k] for k in picks]) for picks in drawn])
        if clusters.column is None and clusters.level is None:
            return batch
        sizes = np.array([len(members) for members in clusters])
        for b, picks in enumerate(drawn):
            labels = np.arange(len(picks)).repeat(sizes[picks])
            if clusters.column is not None:
                was_float = kind(columns(sample.parts[0])[clusters.column]) == "f"
                new = {clusters.column: labels.astype(float) if was_float else labels}
                batch[0][b] = with_columns(batch[0][b], new)
            if clusters.level is not None:
                for argument in batch:
                    _relabel_index(argument[b], clusters.level, labels)
        return batch

    def clusters_in(self, clusters: Members) -> Members:
        return clusters

    def pieces_in(self, clusters: Members) -> Pieces | None:
        if type(self) is not Cluster or clusters.column is not None:  # it may do more than pick
            return None
        return Pieces(np.concatenate(clusters), np.array(list(map(len, clusters)), np.intp))


def _relabel_index(part: Any, level: int, labels: np.ndarray) -> None:
    if is_pandas(part) and level < part.index.nlevels:
        names = part.index.names
        levels = [part.index.get_level_values(k) for k in range(len(names))]
        levels[level] = labels
        part.index = levels if len(levels) > 1 else labels
        part.index.names = names
