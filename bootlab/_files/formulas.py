"""Whether a spreadsheet's formula sums up other rows of its own column."""

import re
from collections.abc import Container

# A2, $A$2:B9 or A:A, but not a function such as LOG10( or a reference to another sheet.
_REFERENCE = re.compile(
    r"(?<![\w!:$.\[])\$?([A-Z]{1,3})\$?(\d+)?(?::\$?([A-Z]{1,3})\$?(\d+)?)?(?![\w(\[!])"
)


def sums_up(formula: str, column: str, line: int, summaries: Container[tuple[str, int]]) -> bool:
    """Whether the formula in a cell draws on several rows of that column, or on a summary there."""
    formula = re.sub(r'"[^"]*"', "", formula)
    rows, own_row = set(), "#This Row" in formula or "[@" in formula
    for left, top, right, bottom in _REFERENCE.findall(formula):
        inside = _order(left) <= _order(column) <= _order(right or left)
        if right and inside and (top != bottom or not top):
            return True
        if top:
            own_row |= int(top) == line
            rows |= {int(top)} if inside else set()
    if any((column, row) in summaries for row in rows):
        return True
    whole_column = bool(re.search(r"\[[^\]\d]", formula))  # of a table, as in Table1[x]
    return not own_row and (whole_column or len(rows) > 1)


def _order(letters: str) -> tuple[int, str]:
    return len(letters), letters
