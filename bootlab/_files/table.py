"""A grid of cells becomes a table: named columns over rows that fit them."""

import re
from collections.abc import Collection, Sequence
from functools import cached_property

from bootlab._files.doubt import Doubt, counted, listed, quoted
from bootlab._files.grid import Grid, Row, check_size
from bootlab._files.header import find_header, fold
from bootlab._files.numbers import is_number, marks_shown


class Table:
    """The cells of a file, still as text. `notes` are the warnings that reading it gave."""

    def __init__(
        self,
        grid: Grid,
        header: int | None,
        skip: Collection[int],
        names: Sequence[str],
        notes: list[Doubt],
    ) -> None:
        self.delimiter, self.guessed_encoding = grid.delimiter, grid.guessed_encoding
        self.notes = notes
        # A lone "" is how a missing value is written in a file with one column.
        rows = [r for r in grid.rows if r.line not in skip and (any(r.cells) or r.cells == [""])]
        if not rows:
            raise Doubt("The file is empty.")
        if len(rows) == 1 and len(rows[0].cells) > 2 and is_number(rows[0].cells[0]):
            rows = [Row(rows[0].line, [cell]) for cell in rows[0].cells]  # a sample typed on a line

        top = find_header(rows, names, notes) if header is None else _header_row(rows, header)
        self.rows = [row for row in rows if top is None or row.line > top.line]
        if not self.rows:
            raise Doubt(f"There are no data below line {rows[-1].line} ({listed(rows[-1].cells)}).")

        titles = self._titles(top, grid.starts_quoted)
        self.names = [title or f"V{j}" for j, title in enumerate(titles, 1)]
        self.numeric = [j for j in range(len(titles)) if any(map(is_number, self.column(j)))]
        if top and len(titles) > 1 and titles[0] in ("", "Unnamed: 0") and self._has_index():
            self.numeric.remove(0)
        if top and header is None and not names and titles[:2] != ["", "0"]:
            self._doubt_titles(top, titles)
        if sum(any(self.column(j)) for j in range(len(titles))) == 1:
            self._note_gaps(grid, skip)

    def column(self, j: int) -> list[str]:
        return [cells[j] if j < len(cells) else "" for _, cells in self.rows]

    @cached_property
    def decimal_marks(self) -> list[str]:
        """The marks that some cell, in any column, can only be using as its decimal mark."""
        return list(marks_shown(cell for row in self.rows for cell in row.cells))

    def position(self, column: str | int) -> int:
        """Where a column is, given its name in any letter case, or its position from 0."""
        if not isinstance(column, str):
            if -len(self.names) <= column < len(self.names):
                return column % len(self.names)
            raise Doubt(f"There is no column {column}: there are {len(self.names)}, from 0.")
        found = [j for j, name in enumerate(self.names) if name == column]
        found = found or [j for j, name in enumerate(self.names) if fold(name) == fold(column)]
        if len(found) == 1:
            return found[0]
        if found:
            raise Doubt(f"{len(found)} columns are called {quoted(column)}. Rename one of them.")
        cause = f"There is no column {quoted(column)}. The columns are {listed(self.names)}."
        if self.guessed_encoding and not "".join(self.names).isascii():
            raise Doubt(cause, ("encoding", "cp1250", "or another code page if they look wrong"))
        if column in self.rows[0].cells:
            raise Doubt(cause, ("header", self.rows[0].line, "if that line holds the names"))
        raise Doubt(cause)

    def only_numeric(self, aside: Collection[int]) -> int:
        """Where the one column of numbers is, leaving some columns aside."""
        found = [j for j in self.numeric if j not in aside]
        if len(found) == 1:
            return found[0]
        if found:
            names = [self.names[j] for j in found]
            cause = f"Several columns hold numbers: {listed(names)}."
            raise Doubt(cause, ("column", names[-1][:60], "or another of them"))
        line, cells = self.rows[0]
        raise Doubt(
            f"No column to read holds numbers. The columns are {listed(self.names)}, "
            f"and line {line} has {listed(cells)}."
        )

    def _titles(self, top: Row | None, starts_quoted: bool) -> list[str]:
        """The header's cells, one over each column."""
        titles = list(top.cells) if top else []
        width = max(len(row.cells) for row in self.rows)
        check_size(len(self.rows) * max(width, len(titles)), "cells")
        if self.delimiter == " " and titles[:1] == ["#"] and len(titles) > width:
            del titles[0]  # NumPy writes its header as a comment
        if titles and self._has_row_names(len(titles), starts_quoted):
            titles.insert(0, "")
        if self.delimiter:
            self._check_widths(len(titles or self.rows[0].cells), top or self.rows[0])
        return titles + [""] * (width - len(titles))

    def _has_row_names(self, titles: int, starts_quoted: bool) -> bool:
        """R's write.table gives the row names no title, so its header is one cell short."""
        if any(len(cells) != titles + 1 or not cells[-1] for _, cells in self.rows):
            return False
        first = self.column(0)
        counting = first in ([str(i) for i in range(k, len(first) + k)] for k in (0, 1))
        # Unquoted, with commas, it is more likely that a decimal comma has split a number.
        likely = self.delimiter in (" ", "\t") and (counting or not any(map(is_number, first)))
        return (starts_quoted or likely) and len(set(first)) == len(first)

    def _has_index(self) -> bool:
        """Whether the first column holds row numbers, as R and pandas write them."""
        first = self.column(0)
        return all(map(str.isdecimal, first)) and len(set(first)) == len(first)

    def _check_widths(self, width: int, model: Row) -> None:
        """Refuse a row with too many or too few cells: its values may be in the wrong columns."""
        # Only a remark at the end of a row can safely be left off.
        last = (j for j in reversed(range(width)) if any(map(is_number, self.column(j))))
        needed = next(last, 0) + 1
        for line, cells in self.rows:
            if len(cells) < needed or any(cells[width:]):
                raise Doubt(
                    f"Line {line} ({listed(cells)}) has {counted(len(cells), 'cell')}, but line "
                    f"{model.line} has {width}. Look there for a missing or extra delimiter.",
                    ("skip", line, "to leave the line out"),
                    ("skip", model.line, "if that line is a title"),
                )

    def _doubt_titles(self, top: Row, titles: list[str]) -> None:
        """A first row with a gap or a typo, such as '4.5x', would pass for a header."""
        # Empty; starting with a digit; holding a decimal; or words and then a number.
        doubtful = r"$|[^\w(]*\d|.*\d[.,]\d|[^(]*\s\d+$"
        if self.numeric and all(re.match(doubtful, titles[j][:100]) for j in self.numeric):
            cause = f"Line {top.line} ({listed(top.cells)}) was taken as the header, not as data."
            self.notes.append(Doubt(cause, ("header", top.line, "to confirm that")))

    def _note_gaps(self, grid: Grid, skip: Collection[int]) -> None:
        """With one column, an empty row and a missing value look the same."""
        kept, first, last = {row.line for row in self.rows}, self.rows[0].line, self.rows[-1].line
        gaps = [n for n, _ in grid.rows if first < n < last and n not in kept and n not in skip]
        if gaps:
            cause = f"Left out {counted(len(gaps), 'empty line')} among the values"
            cause += f", from line {gaps[0]}."
            self.notes.append(Doubt(f"{cause} If they are missing values, write NA there."))


def _header_row(rows: list[Row], line: int) -> Row | None:
    if isinstance(line, bool):
        return rows[0] if line else None
    for row in rows:
        if row.line == line:
            return row
    raise Doubt(
        f"There is no header on line {line}; lines count from 1.",
        ("header", rows[0].line, "for the first line with anything on it"),
        ("header", False, "if there is no header"),
    )
