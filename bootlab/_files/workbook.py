"""From a workbook to rows of cells: .xlsx through openpyxl, and the others through calamine.

Formulas tell a total from an observation. openpyxl shows them, and calamine does not.
"""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any

from bootlab._files.doubt import Doubt, listed, quoted
from bootlab._files.formulas import ods_formulas, sums_up
from bootlab._files.grid import Cells, Grid, check_size
from bootlab._files.header import fold
from bootlab._files.numbers import Stored, Summary, is_number


def read_workbook(raw: bytes, kind: str, sheet: str | None, names: Sequence[str]) -> Grid:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of styles that it does not know
            if kind == ".xlsx":
                return Grid(_read_xlsx(raw, sheet, names))
            return Grid(_read_other(raw, kind, sheet, names))
    except (Doubt, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except ImportError as error:
        package = "openpyxl" if kind == ".xlsx" else "python-calamine"
        raise Doubt(
            f"Reading {kind} files needs the package {package}, which is not installed here. "
            "Install it, or save the sheet as CSV."
        ) from error
    except BaseException as error:  # damage can show anywhere, even as a panic in calamine's Rust
        if type(error).__name__ == "PasswordError":
            raise Doubt("The workbook has a password. Save a copy without one.") from error
        cause = f"The file is damaged, or is not an {kind} workbook. Save it again as .xlsx or CSV."
        raise Doubt(cause) from error


def _choose_sheet(
    visible: dict[str, bool],
    rows_of: Callable[[str], Iterable[Sequence[Any]]],
    wanted: str | None,
    names: Sequence[str],
) -> str:
    """The sheet that was asked for, or the only one that can be meant."""
    titles = list(visible)
    if wanted is None:
        tops = {
            title: {fold(_text(value)) for row in islice(rows_of(title), 1000) for value in row}
            for title in filter(visible.get, titles)
        }
        used = [title for title, top in tops.items() if any(map(is_number, top))]
        used = [title for title in used if set(map(fold, names)) <= tops[title]] or used
        if len(used) <= 1:
            return (used or [title for title in tops if any(tops[title])] or titles)[0]
        cause = f"Several sheets hold numbers: {listed(used)}."
        raise Doubt(cause, ("sheet", used[0], "or another of them"))
    for title in titles:
        if fold(title) == fold(wanted):
            return title
    raise Doubt(f"There is no sheet {quoted(wanted)}. The sheets are {listed(titles)}.")


def _text(value: Any, kind: type[Stored] = Stored) -> str:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return kind(value)
    return "" if value is None else str(value).strip()


def _read_xlsx(raw: bytes, sheet: str | None, names: Sequence[str]) -> dict[int, Cells]:
    import openpyxl

    # Some programs store 0 for every formula and ask Excel to work them out later.
    pending = b'fullCalcOnLoad="1"' in zipfile.ZipFile(io.BytesIO(raw)).read("xl/workbook.xml")
    # openpyxl gives either a formula or its result, so a sheet is opened both ways.
    formulas = openpyxl.load_workbook(io.BytesIO(raw), read_only=True)
    values = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
    for page in *values.worksheets, *formulas.worksheets:
        page.reset_dimensions()  # the size that a sheet declares is often wrong
    visible = {page.title: page.sheet_state == "visible" for page in values.worksheets}
    title = _choose_sheet(visible, lambda title: values[title].values, sheet, names)
    summaries: set[tuple[str, int]] = set()

    def text(cell: Any, source: Any) -> str:
        if source.data_type != "f":
            return _text(cell.value)
        formula = str(getattr(source.value, "text", source.value))
        if (cell.value is None and cell.data_type != "str") or (pending and cell.value == 0):
            return formula if formula.startswith("=") else f"={formula}"
        if not sums_up(formula, source.column_letter, source.row, summaries):
            return _text(cell.value)
        summaries.add((source.column_letter, source.row))
        return _text(cell.value, Summary)

    rows, size = {}, 0
    for line, pair in enumerate(zip(values[title].rows, formulas[title].rows, strict=True), 1):
        check_size(line, "rows")
        check_size(size := size + len(pair[0]), "cells")
        cells = tuple(map(text, *pair))
        rows[line] = cells if any(cells) else ()
    return rows


def _read_other(raw: bytes, kind: str, sheet: str | None, names: Sequence[str]) -> dict[int, Cells]:
    import python_calamine as calamine

    book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(raw))

    def rows_of(title: str) -> list[list[Any]]:
        page = book.get_sheet_by_name(title)
        bottom, right = page.end or (0, 0)
        check_size(bottom + 1, "rows")
        check_size((bottom + 1) * (right + 1), "cells")
        # It gives every number as a float, but a label or a year reads better as 1 than as 1.0.
        return [
            [
                int(v) if isinstance(v, float) and v.is_integer() and abs(v) < 1e15 else v
                for v in row
            ]
            for row in page.to_python(skip_empty_area=False)
        ]

    visible = {
        page.name: page.visible == calamine.SheetVisibleEnum.Visible
        for page in book.sheets_metadata
        if page.typ == calamine.SheetTypeEnum.WorkSheet
    }
    title = _choose_sheet(visible, rows_of, sheet, names)
    rows = [list(map(_text, row)) for row in rows_of(title)]
    if kind == ".ods":
        _mark_formulas(rows, ods_formulas(raw, title))
    return {line: tuple(cells) if any(cells) else () for line, cells in enumerate(rows, 1)}


def _mark_formulas(rows: list[list[str]], formulas: Iterable[tuple[int, int, str, str]]) -> None:
    """Put back what calamine leaves out: which numbers are summaries, and which cells errors."""
    from openpyxl.utils import get_column_letter

    summaries: set[tuple[str, int]] = set()
    for line, j, formula, shown in formulas:
        if line > len(rows) or j >= len(rows[line - 1]):
            continue
        cells, column = rows[line - 1], get_column_letter(j + 1)
        if sums_up(formula, column, line, summaries) and isinstance(cells[j], Stored):
            summaries.add((column, line))
            cells[j] = Summary(cells[j])
        cells[j] = cells[j] or shown
