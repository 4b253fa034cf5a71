"""Numbers as people write them: 1,234.5 or 1.234,5 or 1 234,5, with $ or % beside them."""

import re
from collections.abc import Iterable

# Letter case matters here: Na is sodium.
MISSING = {"", "NA", "na", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NAN", "NULL", "null"}
MISSING |= {"None", ".", "-", "?", "\N{EN DASH}", "\N{EM DASH}"}
SPACES = " \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"
MINUS = "\N{MINUS SIGN}\N{EN DASH}-"
CURRENCIES = "$£€¥₹₩₽"


class Stored(str):
    """A cell that a workbook holds as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


def _pattern(mark: str, thousands: str) -> re.Pattern[str]:
    """A sign, digits that may be grouped in threes, and a currency or % on one side."""
    between = f"[{thousands}{SPACES}'\N{RIGHT SINGLE QUOTATION MARK}]"
    plain = rf"(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d{{1,4}})?"
    grouped = rf"[1-9]\d{{0,2}}(?P<between>{between})\d{{3}}(?:(?P=between)\d{{3}})*"
    return re.compile(
        rf"(?:(?P<first>[+{MINUS}])?(?P<before>[{CURRENCIES}])[{SPACES}]?)?"
        rf"(?(first)|(?P<sign>[+{MINUS}])?)(?P<digits>{plain}|{grouped}(?:[{mark}]\d+)?)"
        rf"(?(before)|(?:[{SPACES}]?(?P<after>[%{CURRENCIES}]))?)"
    )


PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def parse(cell: str, mark: str) -> tuple[float, str] | None:
    """The value and unit of a cell whose decimal mark is `mark`; None if it is no number."""
    if isinstance(cell, Stored):
        return float(cell), ""
    match = PATTERNS[mark].fullmatch(cell)
    if not match:
        return None
    digits = match["digits"].replace(match["between"] or " ", "")
    value = float(digits.replace(mark, "."))
    if (match["first"] or match["sign"] or "+") != "+":
        value = -value
    unit = match["before"] or match["after"] or ""
    return value / 100 if unit == "%" else value, unit


def is_number(cell: str) -> bool:
    return bool(PATTERNS["."].fullmatch(cell) or PATTERNS[","].fullmatch(cell))


def marks_shown(cells: Iterable[str]) -> dict[str, int]:
    """For each decimal mark, the count of cells that are numbers with that mark only."""
    shown: dict[str, int] = {}
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, Stored):
            fits = [mark for mark, pattern in PATTERNS.items() if pattern.fullmatch(cell)]
            if len(fits) == 1:
                shown[fits[0]] = shown.get(fits[0], 0) + 1
    return shown
