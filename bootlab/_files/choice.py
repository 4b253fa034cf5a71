"""Which column to read when none was named."""

import re
from collections.abc import Collection

from bootlab._files.doubt import Doubt, listed, quoted
from bootlab._files.numbers import is_number
from bootlab._files.table import Table

_ID = re.compile(r"(?i)(.*[ _.-])?id|(?-i:.*[a-z](ID|Id))")
_ID_IF_FIRST = re.compile(r"(?i)index|idx|row|#|n[or]\.?|subject|participant|respondent|patient")
# A number with something stuck to it, such as 70 kg, <5, 7 / 10 or USD 12. Not a date or an s12.
_NEARLY = re.compile(r"(?:[^\w\s]{0,2} ?|[A-Z]{3} )\d[\d.,]*(?: ?/ ?\d+| ?[^\d\s]{1,12})?")


def only_numeric(table: Table, aside: Collection[int], notes: list[Doubt]) -> int:
    """Where the one column of numbers is, leaving some columns aside."""
    if not table.header and len(table.names) > 1 and _is_a_broken_list(table):
        cause = f"Line {table.row(0)} looks like a list with words or brackets around it."
        raise Doubt(f"{cause} Give the numbers alone.")
    found = [j for j in table.numeric if j not in aside]
    if len(found) > 1:
        cause = f"Several columns hold numbers: {listed([table.names[j] for j in found])}."
        raise Doubt(cause, ("column", table.names[found[-1]][:60], "or another of them"))
    others = [j for j in range(len(table.names)) if j not in aside and j not in table.numeric]
    others = [j for j in others if any(table.column(j)) and not is_number(table.column(j)[0])]
    nearly = _nearly_numbers(table, others)
    if not found:
        raise Doubt(
            f"No column to read holds numbers. The columns are {listed(table.names)}, "
            f"and line {table.lines[0]} has {listed(table.cells[0])}. {nearly}".strip()
        )

    (j,) = found
    name = table.names[j]
    confirm = ("column", name[:60], "if that is the one to read")
    if others and is_id(table, j):
        cause = f"The only column of numbers, {quoted(name)}, seems just to number the rows."
        doubt = Doubt(f"{cause} {nearly}".strip(), confirm)
        if nearly or _named_id(name, j):
            raise doubt
        notes.append(doubt)
    elif nearly:
        notes.append(Doubt(f"Column {quoted(name)} was read. {nearly}", confirm))
    return j


def is_id(table: Table, j: int) -> bool:
    """Whether a column seems to number the rows, by its name or by counting up in first place."""
    cells = table.column(j)[:1000]
    if len(table.names) == 1 or not all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return False
    counts = all(int(cell) == int(cells[0]) + i for i, cell in enumerate(cells))
    return _named_id(table.names[j], j) or (j == 0 and counts and len(cells) > 2)


def _named_id(name: str, j: int) -> bool:
    return bool(_ID.fullmatch(name) or (j == 0 and _ID_IF_FIRST.fullmatch(name)))


def _nearly_numbers(table: Table, columns: list[int]) -> str:
    """A sentence about a column that may have been meant, but whose cells are not numbers."""
    for j in reversed(columns):
        filled = [(i, cell) for i, cell in enumerate(table.column(j)[:100]) if cell]
        nearly = [(i, cell) for i, cell in filled if _NEARLY.fullmatch(cell)]
        # A few cells that come again and again, such as 5 mg and 10 mg, are labels.
        if len({cell for _, cell in nearly}) > min(len(filled) / 2, 10):
            i, cell = nearly[0]
            return f"At {table.place(i, j)}, {quoted(cell)} is not a plain number."
    return ""


def _is_a_broken_list(table: Table) -> bool:
    """Whether splitting has left numbers stuck to words or brackets, as in 'x = [12'."""
    first, last = table.cells[0][0], table.cells[-1][-1]
    if re.search(r"[(\[{]\s*-?[\d.]+$", first) or re.fullmatch(r"-?[\d.]+[)\]}]+\W?", last):
        return True
    alone = table.cells[0] if len(table.lines) == 1 else ()
    return any(not is_number(cell) and any(map(is_number, cell.split())) for cell in alone)
