"""Rows of cells, which every format is turned into, and the limits on their size."""

from dataclasses import dataclass
from typing import NamedTuple

from bootlab._files.doubt import Doubt

LIMITS = {"bytes": 50_000_000, "rows": 1_048_576, "cells": 5_000_000}  # as many rows as Excel has


class Row(NamedTuple):
    line: int  # from 1, as an editor or a spreadsheet counts
    cells: list[str]


@dataclass
class Grid:
    rows: list[Row]
    delimiter: str | None = None  # None for a workbook
    starts_quoted: bool = False  # as the rows that R writes do
    guessed_encoding: str | None = None


def check_size(size: int, unit: str, what: str = "The file") -> None:
    if size > LIMITS[unit]:
        raise Doubt(
            f"{what} is past the limit of {LIMITS[unit]:,} {unit}. "
            "Save only the part that you need, or load it with NumPy or pandas."
        )
