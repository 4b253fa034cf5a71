"""Rows of cells, which every format is turned into, and the limits on their size."""

from dataclasses import dataclass
from typing import NamedTuple

from bootlab._files.doubt import Doubt, listed

LIMITS = {"bytes": 50_000_000, "rows": 1_048_576, "cells": 5_000_000}  # as many rows as Excel has

# Tuples, because the garbage collector would walk a million lists again and again.
Cells = tuple[str, ...]


class Row(NamedTuple):
    line: int  # from 1, as an editor or a spreadsheet counts
    cells: Cells

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def __str__(self) -> str:
        return f"{self.line} ({listed(self.filled)})"


@dataclass
class Grid:
    rows: dict[int, Cells]  # by line
    delimiter: str | None = None  # None for a workbook
    starts_quoted: bool = False  # as the rows that R writes do
    guessed_encoding: str | None = None


def check_size(size: int, unit: str, what: str = "The file") -> None:
    if size > LIMITS[unit]:
        raise Doubt(
            f"{what} is past the limit of {LIMITS[unit]:,} {unit}. "
            "Save only the part that you need, or load it with NumPy or pandas."
        )
