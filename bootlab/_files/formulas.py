"""Find the formulas of a spreadsheet that sum up other rows of their own column."""

import io
import re
import zipfile
from collections.abc import Container, Iterator
from xml.etree import ElementTree

# A2, $A$2:B9 or A:A, but not a function such as LOG10( or a reference to another sheet.
_REFERENCE = re.compile(
    r"(?<![\w!:$.\[])\$?([A-Z]{1,3})\$?(\d+)?(?::\$?([A-Z]{1,3})\$?(\d+)?)?(?![\w(\[!])"
)
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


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


def ods_formulas(raw: bytes, title: str) -> Iterator[tuple[int, int, str, str]]:
    """Each formula of an .ods sheet: its line, its column from 0, itself and its text on show."""
    content = zipfile.ZipFile(io.BytesIO(raw)).read("content.xml")
    if b":formula=" not in content:
        return
    sheets = ElementTree.fromstring(content).iter(f"{_ODS}table")
    line = 1
    for row in next(s for s in sheets if s.get(f"{_ODS}name") == title).iter(f"{_ODS}table-row"):
        j = 0
        for cell in row:
            if formula := cell.get(f"{_ODS}formula"):
                # of:=SUM([.A2:.A4]) is Excel's =SUM(A2:A4), and [Other.A2] its Other!A2.
                formula = re.sub(r"\[[^.\]][^\]]*\]", "elsewhere", formula.removeprefix("of:"))
                formula = re.sub(r"\[\.|(?<=:)\.|\]", "", formula)
                yield line, j, formula, "".join(cell.itertext())
            j += int(cell.get(f"{_ODS}number-columns-repeated", 1))
        line += int(row.get(f"{_ODS}number-rows-repeated", 1))


def _order(letters: str) -> tuple[int, str]:
    return len(letters), letters
