"""From a table's text to arrays: decimal marks, missing values, totals and group labels."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bootlab._files.doubt import Doubt, counted, listed, quoted
from bootlab._files.header import fold
from bootlab._files.missing import MISSING, doubt_codes
from bootlab._files.numbers import Stored, is_number, marks_shown, parse, parse_plain
from bootlab._files.table import Table
from bootlab._files.totals import doubt_end_rows, find_totals


class Selection(NamedTuple):
    values: np.ndarray  # a column for each that was asked for
    labels: list[np.ndarray]
    lines: np.ndarray  # where each row is in the file


def select(
    table: Table,
    columns: Sequence[int],
    labels: Sequence[int],
    decimal: str | None,
    nan_policy: str,
    totals: str,
    notes: list[Doubt],
) -> Selection:
    """The numbers in `columns` and the text in each of `labels`. Warnings are added to `notes`."""
    notes[:0] = table.notes
    values = np.column_stack([_numbers(table, j, decimal, notes) for j in columns])
    values[np.isin(values, list(table.codes.numbers))] = np.nan
    texts = [_labels(table, j, notes) for j in labels]
    keep = np.ones(len(values), dtype=bool)

    if totals != "keep":
        if (found := find_totals(table, columns, values)) and totals == "raise":
            raise Doubt(
                f"Line {table.row(found[0])} looks like a total or an average of other rows.",
                ("totals", "omit", "to leave such rows out"),
                ("totals", "keep", "if they are data"),
            )
        if found:
            keep[found] = False
            rows = counted(len(found), "row")
            notes.append(Doubt(f"Left out {rows} of totals, from line {table.row(found[0])}."))
        notes += doubt_end_rows(table, columns, values, found)

    gaps = np.column_stack([np.isnan(values), *(text == "" for text in texts)]) & keep[:, None]
    if gaps.any():
        i, k = np.argwhere(gaps)[0]
        count = f"{gaps.any(axis=1).sum():,} of {keep.sum():,} rows"
        first = f"the first is at {table.place(i, [*columns, *labels][k])}"
        if nan_policy == "raise":
            cause = f"A value is missing in {count}; {first}."
            raise Doubt(cause, ("nan_policy", "omit", "to leave those rows out"))
        keep &= ~gaps.any(axis=1)
        notes.append(Doubt(f"Left out {count} with a missing value; {first}."))
    if not keep.any():
        raise Doubt("No row is left: every one has a missing value or is a total.")
    for j, column in zip(columns, values[keep].T, strict=True):
        notes += doubt_codes(column, f"column {quoted(table.names[j])}", table.codes)
    return Selection(values[keep], [text[keep] for text in texts], np.array(table.lines)[keep])


def _numbers(table: Table, j: int, decimal: str | None, notes: list[Doubt]) -> np.ndarray:
    """One column as floats, with NaN for its missing values."""
    cells = ["nan" if cell in MISSING else cell for cell in _unflagged(table, j, notes)]
    mark = decimal or _decimal_mark(table, j, cells, notes)
    if (values := parse_plain(cells, mark)) is not None:
        return values
    values = np.full(len(cells), np.nan)
    units: dict[str, int] = {}
    for i, cell in enumerate(cells):
        if cell == "nan":
            continue
        number = parse(cell, mark)
        if number is None or not math.isfinite(number[0]):
            raise _not_a_number(table, i, j, mark)
        values[i] = number[0]
        if number[0] not in table.codes.numbers:
            units.setdefault(number[1], i)
    # $5 beside 6 is plain enough. $5 beside £6 is not, and nor is 5% beside 6.
    if len(units.keys() - {""}) > 1 or ("%" in units and len(units) > 1):
        mixed = [f"{quoted(cells[i])} at {table.place(i, j)}" for i in units.values()]
        raise Doubt(f"The units differ: {' and '.join(mixed)}. Write them all in one unit.")
    if "%" in units:
        i = units["%"]
        cause = f"Percentages were read as fractions: {quoted(cells[i])} is {values[i]:g}."
        notes.append(Doubt(cause))
    return values


def _unflagged(table: Table, j: int, notes: list[Doubt]) -> list[str]:
    """A column without Eurostat's flags, as in '7.5 p'. In other files the p could be a unit."""
    cells = table.column(j)
    if not re.search(r"(?i)\\time", table.names[0]):  # its tables start with geo\TIME_PERIOD
        return cells
    bare = [re.sub(r"(?<=[\d:]) [a-z@CN]{1,4}$", "", cell) for cell in cells]
    if flagged := [cell for cell, b in zip(cells, bare, strict=True) if b not in (cell, ":")]:
        count = counted(len(flagged), "value")
        notes.append(
            Doubt(f"Eurostat's flags were left off {count}, such as {quoted(flagged[0])}.")
        )
    return bare


def _not_a_number(table: Table, i: int, j: int, mark: str) -> Doubt:
    cells = table.column(j)
    cell = cells[i]
    cause = f"At {table.place(i, j)}, {quoted(cell)} is not a"
    if cell.startswith("="):
        advice = "Open the file in a spreadsheet program and save it again."
        return Doubt(f"{cause} number but a formula with no stored result. {advice}")
    if re.match(r"\d{1,4}([-/.])\d\d?\1\d|\d\d?:\d\d", cell):
        return Doubt(f"{cause} number but a date or a time. Turn it into days or seconds, say.")
    if cell in ("...", "\N{HORIZONTAL ELLIPSIS}"):
        cause += " number. If it marks values that a printout left out, save the data in full."
        return Doubt(cause, ("missing", cell, "if it marks a missing value"))
    if j not in table.numeric:
        return Doubt(f"{cause} number, and nor is anything else in that column.")
    if parse(cell, mark) or re.fullmatch(r"(?i)[+-]?inf(inity)?", cell):
        cause += " finite number."
    elif is_number(cell):
        cause += f" number when the decimal mark is {mark!r}."
    elif is_number(cell.strip("()-")):
        cause += " number: a negative one needs its minus sign in front."
    else:
        cause += " number."

    remedies: list[tuple[str, object, str]] = []
    # Rows of words come together, as do a survey's questions or a table's footnotes.
    run = [i]
    for k in range(i + 1, min(i + 10, len(cells))):
        if any(map(is_number, table.cells[k])) or cells[k] in MISSING:
            break
        run.append(k)
    lines = table.skipping(*(table.lines[k] for k in run))
    if table.lines.count(table.lines[i]) == 1:
        remedies.append(("skip", lines, f"to leave the line{'s' * (len(run) > 1)} out"))
    if len(run) == 1 and not re.search(r"\d", cell) and len(cell) <= 20:
        remedies.append(("missing", table.codes.plus(cell), "if it marks a missing value"))
    if i < 20 and not any(map(is_number, table.cells[i])):
        remedies.append(("header", table.lines[i], "if it holds the column names"))
    return Doubt(f"{cause} Correct it, or write NA if it is missing.", *remedies)


def _decimal_mark(table: Table, j: int, cells: list[str], notes: list[Doubt]) -> str:
    """Whether 1.234 and 1,234 are near one or near a thousand, by the file's other numbers."""
    if shown := marks_shown(cells):
        return max(shown, key=shown.__getitem__)
    marked = (i for i, c in enumerate(cells) if ("." in c or "," in c) and is_number(c))
    i = next((i for i in marked if not isinstance(cells[i], Stored)), None)
    if i is None:
        return "."
    others = {mark for k in table.numeric if k != j for mark in marks_shown(table.column(k))}
    cause = f"At {table.place(i, j)}, {quoted(cells[i])} could have a decimal or a thousands mark."
    point, comma = (("decimal", m, f"for {(parse(cells[i], m) or [0])[0]:g}") for m in ".,")
    guess = Doubt(f"{cause} It was read as a decimal point.", comma)
    # Three decimals on every value are common. 987 beside 1.234 suggests thousands.
    unmarked = [cell for cell in cells if "." not in cell and is_number(cell)]
    if table.delimiter == "," and "." in cells[i]:
        if others == {","}:
            raise Doubt(f"{cause} Another column has decimal commas.", point, comma)
        if not others and unmarked and all(len(cell) == 3 for cell in unmarked[:1000]):
            notes.append(guess)
        return "."
    if len(others) == 1:
        return others.pop()
    if table.delimiter != ";" and not unmarked:
        notes.append(guess)
        return "."
    raise Doubt(cause, point, comma)


def _labels(table: Table, j: int, notes: list[Doubt]) -> np.ndarray:
    """One column as text. An empty cell or a declared code is missing; NA could be Namibia."""
    codes, cells = table.codes, table.column(j)
    names = {cell: unicodedata.normalize("NFC", str(cell)) for cell in dict.fromkeys(cells)}
    for cell in names if codes.numbers else ():
        if (number := parse(cell, ".") or parse(cell, ",")) and number[0] in codes.numbers:
            names[cell] = ""
    marks = [name for name in names.values() if name in MISSING and name not in ("", "None", "-")]
    if marks and not codes.none:
        cause = f"In column {quoted(table.names[j])}, {listed(marks)} was read as a group."
        notes.append(Doubt(cause, ("missing", codes.plus(*marks), "if it marks a missing value")))
    seen: dict[str, str] = {}
    for label in filter(None, names.values()):
        if (other := seen.setdefault(fold(label).rstrip("."), label)) != label:
            notes.append(Doubt(f"{listed([other, label])} were read as different groups."))
            break
    foreign = [label for label in seen.values() if not label.isascii()]
    if foreign and (page := table.guessed_encoding):
        cause = f"The file does not name its encoding. Read as {page}, it has {listed(foreign)}."
        other = "cp1252" if page == "cp1250" else "cp1250"
        notes.append(Doubt(cause, ("encoding", other, "or another if that looks wrong")))
    return np.array([names[cell] for cell in cells], dtype=object)
