"""What all results share: plain numbers, and printing as a table."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab._base.stored import Stored
from bootlab._base.table import Table, number, span

MOST_ROWS = 20


class Shown(Stored):
    """Prints as text, and shows as a table in a notebook."""

    def _table(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


def plain(values: Any, shape: tuple[int, ...] | None = None) -> Any:
    """Return the values in the statistic's own shape, and a single one as a Python float."""
    array = np.array(values, dtype=float)
    if shape is not None:
        array = array.reshape(shape)
    return array if array.ndim else float(array)


def in_words(name: str) -> str:
    return name.replace("_", " ")


def table_of_estimates(
    title: str,
    labels: Sequence[str],
    columns: dict[str, Any],
    interval_name: str,
    ends: Sequence[Sequence[float]],
    notes: Sequence[str] = (),
) -> Table:
    """One number reads down the page, and several have a row each."""
    header, rows = [*columns, interval_name], []
    for k, se in enumerate(np.ravel(columns["Standard error"])[:MOST_ROWS]):
        cells = [number(np.ravel(values)[k], se) for values in columns.values()]
        low, high = ends[k]
        rows.append([*cells, span(low, high, se)])
    if list(labels) == [""]:
        return Table(title, (), list(zip(header, rows[0], strict=True)), notes)
    if len(labels) > MOST_ROWS:
        notes = [f"These are the first {MOST_ROWS} of {len(labels):,} numbers.", *notes]
    header = ["", *(text.replace("Standard error", "SE") for text in header)]
    labelled = [[label, *row] for label, row in zip(labels, rows, strict=False)]
    return Table(title, header, labelled, notes)
