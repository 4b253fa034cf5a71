"""From a table's text to arrays: decimal marks, missing values, totals and group labels."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from bootlab._files.doubt import Doubt, counted, listed, quoted
from bootlab._files.header import fold
from bootlab._files.numbers import MISSING, Stored, is_number, marks_shown, parse
from bootlab._files.table import Table
from bootlab._files.workbook import Summary

TOTAL = re.compile(
    r"(?i)((grand |sub-?)?total[es]?|sum|mean|average|avg|median|sd|st(d\.? ?)?dev"
    r"|summe|gesamt|mittelwert|somme|moyenne|suma|promedio|totaal|итого|合計|合计) ?:?"
    r"|total[ :].{0,30}|.{1,30} (sub)?total"
)


def select(
    table: Table,
    columns: Sequence[int],
    labels: Sequence[int],
    decimal: str | None,
    nan_policy: str,
    totals: str,
) -> tuple[np.ndarray, list[np.ndarray], list[Doubt]]:
    """The numbers in `columns` and the text in each of `labels`, with all that needs a warning."""
    notes = list(table.notes)
    values = np.column_stack([_numbers(table, j, decimal, notes) for j in columns])
    texts = [_labels(table, j, notes) for j in labels]
    keep = np.ones(len(values), dtype=bool)

    if totals != "keep" and (found := _totals(table, columns, values)):
        line, cells = table.rows[found[0]]
        where = f"{line} ({listed([cell for cell in cells if cell])})"
        if totals == "raise":
            raise Doubt(
                f"Line {where} looks like a total or an average of other rows.",
                ("totals", "omit", "to leave such rows out"),
                ("totals", "keep", "if they are data"),
            )
        keep[found] = False
        notes.append(Doubt(f"Left out {counted(len(found), 'row')} of totals, from line {where}."))

    gaps = np.column_stack([np.isnan(values), *(text == "" for text in texts)]) & keep[:, None]
    if gaps.any():
        i, k = np.argwhere(gaps)[0]
        count = f"{gaps.any(axis=1).sum():,} of {keep.sum():,} rows"
        first = f"the first is at {_place(table, i, [*columns, *labels][k])}"
        if nan_policy == "raise":
            cause = f"A value is missing in {count}; {first}."
            raise Doubt(cause, ("nan_policy", "omit", "to leave those rows out"))
        keep &= ~gaps.any(axis=1)
        notes.append(Doubt(f"Left out {count} with a missing value; {first}."))
    if not keep.any():
        raise Doubt("No row is left: every one has a missing value or is a total.")
    return values[keep], [text[keep] for text in texts], notes


def _place(table: Table, i: int, j: int) -> str:
    return f"line {table.rows[i].line}, column {quoted(table.names[j])}"


def _numbers(table: Table, j: int, decimal: str | None, notes: list[Doubt]) -> np.ndarray:
    """One column as floats, with NaN for its missing values."""
    cells = table.column(j)
    mark = decimal or _decimal_mark(table, j, cells, notes)
    values = np.full(len(cells), np.nan)
    units: dict[str, int] = {}
    for i, cell in enumerate(cells):
        if cell in MISSING:
            continue
        number = parse(cell, mark)
        if number is None or not math.isfinite(number[0]):
            raise _not_a_number(table, i, j, mark)
        values[i] = number[0]
        units.setdefault(number[1], i)
    # $5 beside 6 is plain enough. $5 beside £6 is not, and nor is 5% beside 6.
    if len(units.keys() - {""}) > 1 or ("%" in units and len(units) > 1):
        mixed = [f"{quoted(cells[i])} at {_place(table, i, j)}" for i in units.values()]
        raise Doubt(f"The units differ: {' and '.join(mixed)}. Write them all in one unit.")
    if "%" in units:
        i = units["%"]
        cause = f"Percentages were read as fractions: {quoted(cells[i])} is {values[i]:g}."
        notes.append(Doubt(cause))
    return values


def _not_a_number(table: Table, i: int, j: int, mark: str) -> Doubt:
    line, cells = table.rows[i]
    cause = f"At {_place(table, i, j)}, {quoted(cells[j])} is not a"
    if cells[j].startswith("="):
        advice = "Open the file in a spreadsheet program and save it again."
        return Doubt(f"{cause} number but a formula with no stored result. {advice}")
    if re.match(r"\d{1,4}([-/.])\d\d?\1\d|\d\d?:\d\d", cells[j]):
        return Doubt(f"{cause} number but a date or a time. Turn it into days or seconds, say.")
    if not any(map(is_number, table.column(j))):
        return Doubt(f"{cause} number, and nor is anything else in that column.")
    if parse(cells[j], mark) or re.fullmatch(r"(?i)[+-]?inf(inity)?", cells[j]):
        cause += " finite number."
    elif is_number(cells[j]):
        cause += f" number when the decimal mark is {mark!r}."
    elif is_number(cells[j].strip("()-")):
        cause += " number: a negative one needs its minus sign in front."
    else:
        cause += " number."
    remedies = [("skip", line, "to leave the line out")]
    if i < 20 and not any(map(is_number, cells)):
        remedies.append(("header", line, "if it holds the column names"))
    return Doubt(f"{cause} Correct it, or write NA if it is missing.", *remedies)


def _decimal_mark(table: Table, j: int, cells: list[str], notes: list[Doubt]) -> str:
    """Whether 1.234 and 1,234 are near one or near a thousand, by the file's other numbers."""
    if shown := marks_shown(cells):
        return max(shown, key=shown.__getitem__)
    typed = ((i, cell) for i, cell in enumerate(cells) if not isinstance(cell, Stored))
    i = next((i for i, cell in typed if re.search("[.,]", cell) and is_number(cell)), None)
    if i is None:
        return "."
    if table.delimiter == "," and "." in cells[i]:
        return "."
    if len(table.decimal_marks) == 1:
        return table.decimal_marks[0]
    cause = (
        f"At {_place(table, i, j)}, {quoted(cells[i])} could have a decimal or a thousands mark."
    )
    point, comma = (("decimal", m, f"for {(parse(cells[i], m) or [0])[0]:g}") for m in ".,")
    # Three decimals on every value are common. 987 beside 1.234 suggests thousands.
    if table.delimiter != ";" and all("." in cell for cell in cells if is_number(cell)):
        notes.append(Doubt(f"{cause} It was read as a decimal point.", comma))
        return "."
    raise Doubt(cause, point, comma)


def _labels(table: Table, j: int, notes: list[Doubt]) -> np.ndarray:
    """One column as text. Only an empty cell is missing: None and NA can be names of groups."""
    labels = [unicodedata.normalize("NFC", str(cell)) for cell in table.column(j)]
    seen: dict[str, str] = {}
    for label in dict.fromkeys(labels):
        if (other := seen.setdefault(fold(label).rstrip("."), label)) != label:
            notes.append(Doubt(f"{listed([other, label])} were read as different groups."))
            break
    foreign = [label for label in seen.values() if not label.isascii()]
    if foreign and (page := table.guessed_encoding):
        cause = f"The file does not name its encoding. Read as {page}, it has {listed(foreign)}."
        other = "cp1252" if page == "cp1250" else "cp1250"
        notes.append(Doubt(cause, ("encoding", other, "or another if that looks wrong")))
    return np.array(labels, dtype=object)


def _totals(table: Table, columns: Sequence[int], values: np.ndarray) -> list[int]:
    """The rows that sum up others, known by a label, a formula or the sum itself."""
    found = {
        i
        for i, (_, cells) in enumerate(table.rows)
        if TOTAL.fullmatch(next(filter(None, cells), ""))
    }
    for j, column in zip(columns, values.T, strict=True):
        found.update(i for i, cell in enumerate(table.column(j)) if isinstance(cell, Summary))
        filled = [i for i in np.flatnonzero(np.nan_to_num(column)).tolist() if i not in found]
        # Among a few small numbers, the last is often the sum of the others by chance.
        if len(filled) > 3 and (len(filled) > 5 or abs(column[filled[-1]]) > 50):
            *above, last = column[filled].tolist()
            if math.isclose(sum(above), last, rel_tol=1e-6) and last > max(above):
                found.add(filled[-1])
    return sorted(found)
