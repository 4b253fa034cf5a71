"""How missing values are written: the marks that programs use, and the codes that people do."""

import re
import string
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from bootlab._files.doubt import Doubt, counted
from bootlab._files.numbers import parse

# Letter case matters here: Na is sodium.
MISSING = {"", "NA", "na", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NAN", "NULL", "null"}
MISSING |= {"None", "-nan", "-", "?", "\N{EN DASH}", "\N{EM DASH}"}
MISSING |= {".", *(f".{letter}" for letter in string.ascii_lowercase)}  # Stata and SAS
MISSING |= {"#NULL!"}  # SPSS
MISSING |= {".."}  # the World Bank
MISSING |= {":", *(f":{gap}{flag}" for gap in ("", " ") for flag in "bcdemnuz")}  # Eurostat

# Such as -1, -9, 99, 997, -888, 9999.9, and the least 16-bit integer.
_CODE = re.compile(r"-[1-9]|9|-?(9+[6-9]|88+|77+|99+\.9+)|-32768")


class Codes(NamedTuple):
    """What the user says stands for a missing value."""

    numbers: frozenset[float] = frozenset()
    words: frozenset[str] = frozenset()
    none: bool = False  # the user has said that there are no codes

    def plus(self, *more: float | str) -> list[float | str]:
        """The value of `missing` that declares these codes as well."""
        codes = [*sorted(self.numbers), *sorted(self.words), *more]
        return [int(c) if isinstance(c, float) and c.is_integer() else c for c in codes]


def declared(missing: Any) -> Codes:
    """`read`'s argument as codes. Text that is a number stands for that number, however written."""
    if missing is None:
        return Codes()
    several = isinstance(missing, Iterable) and not isinstance(missing, str | bytes)
    numbers, words = set(), set()
    for code in missing if several else [missing]:
        if isinstance(code, bool) or not isinstance(code, str | Real):
            raise TypeError(f"missing takes a number, a word or a list of them, not {code!r}.")
        if not isinstance(code, str):
            numbers.add(float(code))
        elif number := parse(code.strip(), ".") or parse(code.strip(), ","):
            numbers.add(number[0])
        else:
            words.add(code.strip())
    return Codes(frozenset(numbers), frozenset(words), none=not numbers | words)


def doubt_codes(values: np.ndarray, place: str, codes: Codes) -> list[Doubt]:
    """A warning if values such as -999 stand far from the others. `place` names their column."""
    distinct = np.unique(values)
    ends = {*distinct[:9].tolist(), *distinct[-9:].tolist()}
    suspects = sorted(value for value in ends if _CODE.fullmatch(f"{value:.12g}"))
    rest = values[~np.isin(values, suspects)]
    if codes.none or len(rest) < 2:
        return []
    low, high = float(rest.min()), float(rest.max())

    def far(code: float) -> bool:
        times = np.count_nonzero(values == code)
        if abs(code) < 10 and times == 1 and len(rest) < 20:  # as likely to be a plain value
            return False
        if code > 0:
            return code - high >= high - low and code >= 2 * high - 1
        return low - code > high - low or low > 0 or (low == 0 and code < -5)

    found = [code for code in suspects if not low <= code <= high and far(code)]
    if not found:
        return []
    rows = counted(int(np.isin(values, found).sum()), "row")
    cause = (
        f"In {place}, {' and '.join(f'{code:.12g}' for code in found)} (in {rows}) may stand for "
        f"a missing value, since the other values run from {low:g} to {high:g}."
    )
    real: list[tuple[str, object, str]] = [] if codes.plus() else [("missing", [], "if not")]
    return [Doubt(cause, ("missing", codes.plus(*found), "if so"), *real)]
