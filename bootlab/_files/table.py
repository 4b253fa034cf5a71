"""A grid of cells becomes a table: named columns over rows that fit them."""

import re
from bisect import bisect
from collections.abc import Collection, Sequence
from operator import itemgetter

from bootlab._files.delimiter import DELIMITERS
from bootlab._files.doubt import Doubt, counted, listed, quoted
from bootlab._files.grid import Grid, Row, check_size
from bootlab._files.header import find_header, fold, uncommented
from bootlab._files.missing import Codes
from bootlab._files.numbers import any_number, is_number


class Table:
    """The cells of a file, still as text. `notes` are the warnings that reading it gave."""

    def __init__(
        self,
        grid: Grid,
        header: int | None,
        skip: Collection[int],
        codes: Codes,
        names: Sequence[str],
        notes: list[Doubt],
    ) -> None:
        self.delimiter, self.guessed_encoding = grid.delimiter, grid.guessed_encoding
        self.skipped, self.codes, self.notes = skip, codes, notes
        # A lone "" is how a missing value is written in a file with one column.
        empty = [line for line, cells in grid.rows.items() if not any(cells) and len(cells) != 1]
        for line in *empty, *skip:
            grid.rows.pop(line, None)
        self.lines, self.cells = list(grid.rows), list(grid.rows.values())
        if not self.lines:
            raise Doubt("The file is empty.")
        if codes.words:
            self.cells = [tuple("" if c in codes.words else c for c in r) for r in self.cells]
        self._stand_up_a_line()

        self.header = self._header(header, names)
        start = bisect(self.lines, self.header.line) if self.header else 0
        if start == len(self.lines):
            raise Doubt(f"There are no data below line {self.row(-1)}.")
        del self.lines[:start], self.cells[:start]

        self._read_columns()
        titles = self._titles(grid.starts_quoted)
        self.names = [title or f"V{j}" for j, title in enumerate(titles, 1)]
        self._columns += [[""] * len(self.lines)] * (len(titles) - len(self._columns))
        if self.header and len(titles) > 1 and titles[0] in ("", "Unnamed: 0") and self._indexed():
            self.numeric.remove(0)
        if self.header and header is None and not names and titles[:2] != ["", "0"]:
            self._doubt_titles(self.header, titles)
        if sum(map(any, self._columns)) == 1:
            self._note_gaps(empty)

    def row(self, i: int) -> Row:
        return Row(self.lines[i], self.cells[i])

    def column(self, j: int) -> list[str]:
        return self._columns[j]

    def place(self, i: int, j: int) -> str:
        return f"line {self.lines[i]}, column {quoted(self.names[j])}"

    def skipping(self, *lines: int) -> list[int]:
        """The value of `skip` that leaves out these lines as well."""
        return sorted({*self.skipped, *lines})

    def position(self, column: str | int) -> int:
        """Where a column is, given its name in any letter case, or its position from 0."""
        if not isinstance(column, str):
            if -len(self.names) <= column < len(self.names):
                return column % len(self.names)
            raise Doubt(f"There is no column {column}: there are {len(self.names)}, from 0.")
        for plain in str, fold, lambda name: fold(uncommented(name)):
            found = [j for j, name in enumerate(self.names) if plain(name) == plain(column)]
            if len(found) == 1:
                return found[0]
            if found:
                raise Doubt(
                    f"{len(found)} columns are called {quoted(column)}. Rename one of them."
                )
        cause = f"There is no column {quoted(column)}. The columns are {listed(self.names)}."
        if self.guessed_encoding and not "".join(self.names).isascii():
            raise Doubt(cause, ("encoding", "cp1250", "or another code page if they look wrong"))
        if column in self.cells[0]:
            raise Doubt(cause, ("header", self.lines[0], "if that line holds the names"))
        raise Doubt(cause)

    def _stand_up_a_line(self) -> None:
        """A sample typed on one line, perhaps under a title, becomes a column."""
        line, sample = self.row(-1)
        if len(sample) > 2 and is_number(sample[0]) and len(self.lines) <= 2:
            titles = self.cells[:-1]
            if all(len(title) == 1 and not is_number(title[0]) for title in titles):
                self.lines[-1:] = [line] * len(sample)
                self.cells[-1:] = [(cell,) for cell in sample]

    def _header(self, line: int | None, names: Sequence[str]) -> Row | None:
        if line is None:
            top = list(map(Row, self.lines[:100], self.cells[:100]))
            typed_on_a_line = self.lines[0] == self.lines[-1] and len(self.lines) > 1
            return None if typed_on_a_line else find_header(top, names, self.notes)
        if isinstance(line, bool):
            return self.row(0) if line else None
        if line in self.lines:
            return self.row(self.lines.index(line))
        raise Doubt(
            f"There is no header on line {line}; lines count from 1.",
            ("header", self.lines[0], "for the first line with anything on it"),
            ("header", False, "if there is no header"),
        )

    def _read_columns(self) -> None:
        self._widths = set(map(len, self.cells))
        width, titles = max(self._widths), len(self.header.cells) if self.header else 0
        check_size(len(self.cells) * max(width, titles), "cells")
        rows = self.cells
        if len(self._widths) > 1:
            rows = [cells + ("",) * (width - len(cells)) for cells in rows]
        self._columns = [list(map(itemgetter(j), rows)) for j in range(width)]
        self.numeric = [
            j for j, cells in enumerate(self._columns) if is_number(cells[0]) or any_number(cells)
        ]

    def _titles(self, starts_quoted: bool) -> list[str]:
        """The header's cells, one over each column."""
        titles, width = list(self.header.cells) if self.header else [], len(self._columns)
        if self.delimiter == " " and titles[:1] == ["#"] and len(titles) > width:
            del titles[0]  # NumPy writes its header as a comment
        if titles and self._has_row_names(len(titles), starts_quoted):
            titles.insert(0, "")
        if self.delimiter:
            self._check_widths(len(titles or self.cells[0]), self.header or self.row(0))
        return titles + [""] * (width - len(titles))

    def _has_row_names(self, titles: int, starts_quoted: bool) -> bool:
        """R's write.table gives the row names no title, so its header is one cell short."""
        first = self.column(0)
        if self._widths != {titles + 1} or not all(self.column(-1)) or not _distinct(first):
            return False
        counting = first in ([str(i) for i in range(k, len(first) + k)] for k in (0, 1))
        labels = counting or not any_number(first) or (titles > 1 and self._indexed())
        # Unquoted, with commas, it is more likely that a decimal comma has split a number.
        return starts_quoted or (labels and self.delimiter in (" ", "\t"))

    def _indexed(self) -> bool:
        """Whether the first column holds row numbers, as R and pandas write them."""
        return all(map(str.isdecimal, self.column(0))) and _distinct(self.column(0)[:100_000])

    def _check_widths(self, width: int, model: Row) -> None:
        """Refuse a row with too many or too few cells: its values may be in the wrong columns."""
        if self._widths == {width}:
            return
        # Only a remark at the end of a row can safely be left off.
        needed = max((j for j in self.numeric if j < width), default=0) + 1
        odd = [i for i, cells in enumerate(self.cells) if len(cells) < needed or any(cells[width:])]
        if not odd:
            return
        row = self.row(odd[0])
        ways: list[tuple[str, object, str]] = []
        if len(odd) < len(self.lines) and len(odd) <= 10:
            lines = self.skipping(*(self.lines[i] for i in odd))
            ways.append(("skip", lines, "to leave such lines out"))
        ways.append(("skip", self.skipping(model.line), f"if line {model.line} is a title"))
        others = (name for name, mark in DELIMITERS.items() if mark in "".join(model.cells))
        if (other := next(others, "space")) != "space":
            ways.append(("delimiter", other, "if that separates the columns"))
        raise Doubt(
            f"Line {row.line} ({listed(row.cells)}) has {counted(len(row.cells), 'cell')}, but "
            f"line {model.line} has {width}. Look there for a missing or extra delimiter.",
            *ways,
        )

    def _doubt_titles(self, top: Row, titles: list[str]) -> None:
        """A first row with a gap or a typo, such as '4.5x', would pass for a header."""
        # Empty; starting with a digit; holding a decimal; or words and then a number.
        doubtful = r"$|[^\w(]*\d|.*\d[.,]\d|[^(]*\s\d+$"
        if self.numeric and all(re.match(doubtful, titles[j][:100]) for j in self.numeric):
            cause = f"Line {top} was taken as the header, not as data."
            self.notes.append(Doubt(cause, ("header", top.line, "to confirm that")))

    def _note_gaps(self, empty: list[int]) -> None:
        """With one column, an empty row and a missing value look the same."""
        first, last = self.lines[0], self.lines[-1]
        if gaps := [n for n in empty if first < n < last and n not in self.skipped]:
            cause = f"Left out {counted(len(gaps), 'empty line')} among the values"
            cause += f", from line {gaps[0]}."
            self.notes.append(Doubt(f"{cause} If they are missing values, write NA there."))


def _distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)
