"""Find the row that names the columns, below any title."""

import re
import unicodedata
from collections.abc import Sequence

from bootlab._files.doubt import Doubt
from bootlab._files.grid import Row
from bootlab._files.missing import MISSING
from bootlab._files.numbers import is_number, parse


def fold(name: str) -> str:
    """A name without its letter case, its spacing and the way its accents are stored."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def uncommented(name: str) -> str:
    """A name without the mark that NumPy puts in front of a header."""
    return name.removeprefix("#").lstrip()


def find_header(rows: list[Row], names: Sequence[str], notes: list[Doubt]) -> Row | None:
    """The header among the first `rows` of a file. `names` are the columns asked for."""
    top, wanted = [row for row in rows if row.filled], set(map(fold, names))
    first = next((i for i, row in enumerate(top) if _is_data(row)), 1)
    words = top[:first]
    # A row that has the names asked for is the header. A title may have one of them too.
    lower = [row for row in top[first + 1 :] if not _is_data(row)]
    for row in [*reversed(words), *top[first : first + 1], *lower]:
        cells = [c for c in row.cells if not is_number(c) or _is_year(c) or _counts(row)]
        if wanted and wanted <= {fold(name) for c in cells for name in (c, uncommented(c))}:
            return _note_above(row, top, notes)

    wide = [row for row in words if len(row.filled) > 1 and not row.cells[0].startswith("#")]
    header = next(reversed(wide or words), None)
    if not wide and len(top) > first + 1 and _names(top[first], top[first + 1 :], header, notes):
        return top[first]
    if header is None:
        return None
    one_column = all(len(row.filled) == 1 for row in top)
    rivals = [row for row in words if not row.cells[0].startswith("#")] if one_column else wide
    # A blank line sets a title apart. Without one, the lower row could be data with a typo.
    if len(rivals) > 1 and rivals[-2].line == header.line - 1:
        upper = rivals[-2]
        if one_column or len(upper.filled) == len(header.filled):
            alike = [row.line for row in rivals if len(row.filled) == len(header.filled)]
            raise Doubt(
                f"Line {header} has no number, and nor has line {upper}.",
                ("header", header.line, "if it holds the column names"),
                ("skip", alike[1:], f"if line {alike[0]} does"),
            )
    return _note_above(header, top, notes)


def _is_data(row: Row) -> bool:
    """Whether a row has a number, or what stands where a number should: NA, inf, #DIV/0!."""
    cells = row.filled
    if cells[0].startswith("# "):
        return False
    stand_in = r"(?i)[+-]?inf(inity)?|#[A-Z/0]+[!?]|=.+"
    return any(is_number(c) or c in MISSING or re.fullmatch(stand_in, c) for c in cells)


def _is_year(cell: str) -> bool:
    return bool(re.fullmatch(r"(19|20)\d\d(\.0)?", cell))


def _counts(row: Row) -> bool:
    """Whether the numbers in a row are 0, 1, 2, ..., as pandas calls columns with no name."""
    numbers = list(filter(is_number, row.cells))
    return bool(numbers) and numbers == list(map(str, range(len(numbers))))


def _names(row: Row, below: list[Row], header: Row | None, notes: list[Doubt]) -> bool:
    """Whether the first row with numbers in it names the columns. In doubt, ask or warn."""
    # An empty corner over row labels, with whole numbers beside it, is how a data frame is saved.
    beside = "".join(row.cells[1:])
    corner = not row.cells[0] and beside.isdecimal() and all(r.cells[0] for r in below)
    if corner and header is None and _counts(row):
        return True
    columns = []  # each untitled cell of the row, with the numbers under it
    for j, cell in enumerate(row.cells):
        under = [r.cells[j] for r in below if j < len(r.cells) and is_number(r.cells[j])]
        if under and cell not in MISSING and not (header and any(header.cells[j : j + 1])):
            columns.append((cell, under))
    if not columns:
        return False

    above = header.line if header else False
    ways = [("header", row.line, "for names"), ("header", above, "for data")]
    years = all(_is_year(cell) for cell, _ in columns)
    if (
        any(not is_number(cell) for cell, _ in columns)
        or (years and not all(_are_years(under) for _, under in columns))
        or (_counts(row) and not all(_is_among(cell, under) for cell, under in columns))
        or (corner and len(columns) > 1 and not is_number(below[0].cells[0]))
    ):
        raise Doubt(f"Line {row} could be column names or data.", *ways)
    whole = all(cell.isdecimal() for cell, _ in columns) and len(below) > 1
    decimals_below = len(columns) > 1 and not any(c.isdecimal() for _, cs in columns for c in cs)
    unlike = whole and (decimals_below or all(_is_far(cell, under) for cell, under in columns))
    if header is None and (_counts(row) or corner or unlike):
        notes.append(Doubt(f"Line {row} was read as data, but could be column names.", *ways))
    return False


def _are_years(cells: list[str]) -> bool:
    return all(re.fullmatch(r"(1[6-9]|20)\d\d(\.0)?", cell) for cell in cells)


def _is_among(cell: str, under: list[str]) -> bool:
    """Whether a whole number would be at home in a column."""
    values = _values(under)
    return any(map(str.isdecimal, under)) and min(values) - 1 <= int(cell) <= max(values) + 1


def _is_far(cell: str, under: list[str]) -> bool:
    sizes = list(map(abs, _values(under)))
    return not min(sizes) / 5 <= float(cell) <= 5 * max(*sizes, 1)


def _values(cells: list[str]) -> list[float]:
    return [number[0] for cell in cells if (number := parse(cell, ".") or parse(cell, ","))]


def _note_above(header: Row, top: list[Row], notes: list[Doubt]) -> Row:
    """Pass over a title in silence, but not over anything that could be a row of the table."""
    above = [row for row in top if row.line < header.line and not row.cells[0].startswith("# ")]
    if rows := [row for row in above if len(row.filled) > 1 or _is_data(row)]:
        cause = (
            f"Line {header.line} was taken as the header, and what is above it was left out, "
            f"such as line {rows[0]}."
        )
        notes.append(Doubt(cause, ("header", header.line, "to confirm that")))
    return header
