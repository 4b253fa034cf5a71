"""Numbers as people write them: 1,234.5 or 1.234,5 or 1 234,5, with $ or % beside them."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

import numpy as np

SPACES = " \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}"
MINUS = "\N{MINUS SIGN}\N{EN DASH}\N{FULLWIDTH HYPHEN-MINUS}-"
CURRENCIES = "$£€¥₹₩₽"


class Stored(str):
    """A cell that a workbook holds as a number, so that its decimal mark is not in doubt."""

    __slots__ = ()


class Summary(Stored):
    """The result of a formula, such as SUM or AVERAGE, over cells of its own column."""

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


WIDE_POINT = "\N{FULLWIDTH FULL STOP}"  # as a Chinese or Japanese keyboard types it
PATTERNS = {".": _pattern(f".{WIDE_POINT}", ","), ",": _pattern(",", ".")}
_EITHER_MARK = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")
# A loose net for numbers, which passes over a whole column of words or dates in one call.
_ROUGHLY = re.compile(
    rf"\n([^\w\n]{{0,4}}\d[\d.,'\u2019{WIDE_POINT}{SPACES}]*+(?:[eE][+-]?\d+)?[^\w\n]{{0,2}})(?=\n)"
)


def parse(cell: str, mark: str) -> tuple[float, str] | None:
    """The value and unit of a cell whose decimal mark is `mark`; None if it is no number."""
    if isinstance(cell, Stored):
        return float(cell), ""
    match = PATTERNS[mark].fullmatch(cell)
    if not match:
        return None
    digits = match["digits"].replace(match["between"] or " ", "")
    value = float(digits.replace(mark, ".").replace(WIDE_POINT, "."))
    if (match["first"] or match["sign"] or "+") != "+":
        value = -value
    unit = match["before"] or match["after"] or ""
    return value / 100 if unit == "%" else value, unit


def is_number(cell: str) -> bool:
    return bool(PATTERNS["."].fullmatch(cell) or PATTERNS[","].fullmatch(cell))


def any_number(cells: Iterable[str]) -> bool:
    text = "\n" + "\n".join(cells) + "\n"
    return any(is_number(match[1]) for match in _ROUGHLY.finditer(text))


def parse_plain(cells: Sequence[str], mark: str) -> np.ndarray | None:
    """What `parse` would give, but quickly, if every cell is "nan" or a bare number. Else None."""
    if "".join(cells).encode(errors="replace").translate(None, f"0123456789{mark}eE+-na".encode()):
        return None
    pointed = cells if mark == "." else (cell.replace(mark, ".") for cell in cells)
    try:
        values = np.fromiter(map(float, pointed), float)
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def marks_shown(cells: Iterable[str]) -> Counter[str]:
    """For each decimal mark, the count of cells that can only be using it, up to a thousand."""
    marked = (c for c in cells if ("." in c or "," in c) and not _EITHER_MARK.fullmatch(c))
    typed = (cell for cell in marked if not isinstance(cell, Stored))
    fits = ([mark for mark in PATTERNS if PATTERNS[mark].fullmatch(cell)] for cell in typed)
    return Counter(islice((marks[0] for marks in fits if len(marks) == 1), 1000))
