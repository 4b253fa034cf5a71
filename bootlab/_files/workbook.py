"""From an .xlsx workbook to rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Sequence
from itertools import islice
from typing import Any

from bootlab._files.doubt import Doubt, listed, quoted
from bootlab._files.grid import Grid, Row, check_size
from bootlab._files.header import fold
from bootlab._files.numbers import Stored, is_number


class Summary(Stored):
    """The result of a formula, such as SUM or AVERAGE, over cells of its own column."""

    __slots__ = ()


def read_workbook(raw: bytes, sheet: str | None, names: Sequence[str]) -> Grid:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it does not know
            unpacked = sum(part.file_size for part in archive.infolist())
            check_size(unpacked, "bytes", "The workbook, once unpacked,")
            # Some programs store 0 for every formula and ask Excel to work them out later.
            pending = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
            # openpyxl gives either a formula or its result, so a sheet is opened both ways.
            formulas = openpyxl.load_workbook(io.BytesIO(raw), read_only=True)
            values = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            title = _choose_sheet(values.worksheets, sheet, names)
            return Grid(_rows(values[title], formulas[title], pending))
    except Doubt:
        raise
    except Exception as error:  # a damaged file can fail anywhere in zipfile, XML or openpyxl
        cause = "The file is damaged, or is not an .xlsx workbook. Save it again as .xlsx or CSV."
        raise Doubt(cause) from error


def _choose_sheet(sheets: list[Any], wanted: str | None, names: Sequence[str]) -> str:
    titles = [sheet.title for sheet in sheets]
    if wanted is None:
        visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
        tops = {sheet.title: _top_cells(sheet) for sheet in visible}
        used = [title for title, top in tops.items() if any(map(is_number, top))]
        used = [title for title in used if set(map(fold, names)) <= tops[title]] or used
        if len(used) <= 1:
            return (used or [title for title in tops if tops[title]] or titles)[0]
        cause = f"Several sheets hold numbers: {listed(used)}."
        raise Doubt(cause, ("sheet", used[0], "or another of them"))
    for title in titles:
        if fold(title) == fold(wanted):
            return title
    raise Doubt(f"There is no sheet {quoted(wanted)}. The sheets are {listed(titles)}.")


def _top_cells(sheet: Any) -> set[str]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    rows = islice(sheet.values, 1000)
    return {fold(str(value)) for row in rows for value in row if value is not None}


def _rows(values: Any, formulas: Any, pending: bool) -> list[Row]:
    values.reset_dimensions()
    formulas.reset_dimensions()
    rows, size = [], 0
    for line, (cells, sources) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        check_size(line, "rows")
        check_size(size := size + len(cells), "cells")
        texts = [_text(cell, source, pending) for cell, source in zip(cells, sources, strict=True)]
        rows.append(Row(line, texts if any(texts) else []))
    return rows


def _text(cell: Any, source: Any, pending: bool) -> str:
    value, kind = cell.value, Stored
    if source.data_type == "f":
        formula, own = str(getattr(source.value, "text", source.value)), source.column_letter
        if (value is None and cell.data_type != "str") or (pending and value == 0):
            return formula if formula.startswith("=") else f"={formula}"
        if re.fullmatch(rf"=[\w.]+\((\d+,)?\$?{own}\$?\d+:\$?{own}\$?\d+\)", formula):
            kind = Summary
    if isinstance(value, int | float) and not isinstance(value, bool):
        return kind(value)
    return "" if value is None else str(value).strip()
