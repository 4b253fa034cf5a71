"""Find the row that names the columns, below any title."""

import re
import unicodedata
from collections.abc import Sequence

from bootlab._files.doubt import Doubt, listed
from bootlab._files.grid import Row
from bootlab._files.numbers import MISSING, is_number


def fold(name: str) -> str:
    """A name without its letter case, its spacing and the way its accents are stored."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def find_header(rows: list[Row], names: Sequence[str], notes: list[Doubt]) -> Row | None:
    """The header among `rows`. `names` are the columns asked for."""
    top, wanted = [row for row in rows[:100] if any(row.cells)], set(map(fold, names))
    first = next((i for i, row in enumerate(top) if _is_data(row)), 1)
    words = top[:first]
    # A row that has the names asked for is the header. A title may have one of them too.
    lower = [row for row in top[first + 1 :] if not _is_data(row)]
    for row in [*reversed(words), *top[first : first + 1], *lower]:
        if wanted and wanted <= {fold(c) for c in row.cells if _is_year(c) or not is_number(c)}:
            return _note_above(row, top, notes)

    wide = [row for row in words if len(_filled(row)) > 1 and not row.cells[0].startswith("#")]
    header = next(reversed(wide or words), None)
    if not wide and len(top) > first + 1 and _may_be_names(top[first], top[first + 1 :], header):
        row = top[first]
        if row.cells == ["", *map(str, range(len(row.cells) - 1))]:  # pandas, with no names
            return row
        raise Doubt(
            f"Line {row.line} ({listed(_filled(row))}) could be column names or data.",
            ("header", row.line, "for names"),
            ("header", header.line if header else False, "for data"),
        )
    if header is None:
        return None
    one_column = all(len(_filled(row)) == 1 for row in top)
    rivals = [row for row in words if not row.cells[0].startswith("#")] if one_column else wide
    # A blank line sets a title apart. Without one, the lower row could be data with a typo.
    if len(rivals) > 1 and rivals[-2].line == header.line - 1:
        upper = rivals[-2]
        if one_column or len(_filled(upper)) == len(_filled(header)):
            raise Doubt(
                f"Line {header.line} ({listed(_filled(header))}) has no number, and nor has the "
                f"line above it ({listed(_filled(upper))}).",
                ("header", header.line, "if it holds the column names"),
                ("skip", header.line, "to leave it out"),
            )
    return _note_above(header, top, notes)


def _filled(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell]


def _is_data(row: Row) -> bool:
    """Whether a row has a number, or what stands where a number should: NA, inf, #DIV/0!."""
    cells = _filled(row)
    if cells[0].startswith("# "):
        return False
    stand_in = r"(?i)[+-]?inf(inity)?|#[A-Z/0]+[!?]|=.+"
    return any(is_number(c) or c in MISSING or re.fullmatch(stand_in, c) for c in cells)


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(19|20)\d\d", cell))


def _may_be_names(row: Row, below: list[Row], header: Row | None) -> bool:
    """Whether a row with numbers in it is unlike the rows below, as years or 0, 1, 2 would be."""
    counting = _filled(row) == [str(j) for j in range(len(_filled(row)))]
    if counting and row.cells[0] == "" and header is None and below[0].cells[:1] == ["0"]:
        return True
    unlike = []
    for j, cell in enumerate(row.cells):
        under = [r.cells[j] for r in below if j < len(r.cells) and is_number(r.cells[j])]
        if not under or cell in MISSING or (header and any(header.cells[j : j + 1])):
            continue
        if not is_number(cell):
            return True
        unlike.append(
            (_is_year(cell) and not any(re.fullmatch(r"[12]\d{3}", c) for c in under))
            or (counting and not any(c.isdigit() for c in under))
        )
    return bool(unlike) and all(unlike)


def _note_above(header: Row, top: list[Row], notes: list[Doubt]) -> Row:
    """Pass over a title in silence, but not over anything that could be a row of the table."""
    above = [row for row in top if row.line < header.line and not row.cells[0].startswith("# ")]
    if rows := [row for row in above if len(_filled(row)) > 1 or _is_data(row)]:
        cause = (
            f"Line {header.line} was taken as the header, and what is above it was left out, "
            f"such as line {rows[0].line} ({listed(_filled(rows[0]))})."
        )
        notes.append(Doubt(cause, ("header", header.line, "to confirm that")))
    return header
