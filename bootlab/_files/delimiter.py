"""Find what separates the columns of a text file."""

import csv
import re
from collections.abc import Iterable
from itertools import islice

from bootlab._files.doubt import Doubt, quoted
from bootlab._files.numbers import is_number, parse

# In the order tried: a comma or a space may be part of a number, and the others may not.
DELIMITERS = {
    "tab": "\t",
    "semicolon": ";",
    "pipe": "|",
    "comma": ",",
    "space": " ",
    "none": "\x1f",
}


def find_delimiter(lines: Iterable[str], decimal: str | None) -> str:
    """The name of the delimiter, judged from the first thousand lines."""
    top = [line.strip(" ")[:100_000] for line in islice(filter(str.strip, lines), 1000)]
    if top[1:] and top[0] == ",0":  # pandas' header for a Series with no name
        return "comma"
    numbers = [line for line in top if (parse(line, decimal) if decimal else is_number(line))]
    with_digits = [line for line in top if re.match(r"\W*\d", line)]
    if numbers and len(numbers) > 0.9 * len(with_digits) and len(numbers) >= len(top) / 10:
        return _one_column_or_several(top[: top.index(numbers[0])], numbers, decimal)

    tables = {name: [_cells(line, mark) for line in top] for name, mark in DELIMITERS.items()}
    counts = {name: sum(map(_holds_a_number, rows)) for name, rows in tables.items()}
    most = max(counts.values())
    if most > len(numbers):
        return _or_a_neater(next(k for k, count in counts.items() if count > most / 2), tables)
    if numbers:
        return "none"
    return next((name for name, mark in DELIMITERS.items() if top and mark in top[-1]), "none")


def single_spaced(line: str) -> str:
    return " ".join(filter(None, line.replace("\t", " ").split(" ")))


def _cells(line: str, mark: str) -> list[str]:
    line = single_spaced(line) if mark == " " else line
    try:
        return next(csv.reader([line], delimiter=mark, skipinitialspace=True, strict=True))
    except csv.Error as error:
        # A quotation may go on to the next line, but it may not end in the middle of a cell.
        return line.split(mark) if "end of data" in str(error) else []


def _holds_a_number(cells: list[str]) -> bool:
    return len(cells) > 1 and any(is_number(cell.strip()) for cell in cells)


def _or_a_neater(found: str, tables: dict[str, list[list[str]]]) -> str:
    """Cells such as 1;3 or 7 / 10 mislead. Then another delimiter fits the header and every row."""
    widths = {name: [len(row) for row in rows] for name, rows in tables.items()}
    if len(set(widths[found])) == 1:
        return found
    for name, (header, *_) in tables.items():
        names = all(re.search(r"[^\W\d]", cell) for cell in header[1:]) and len(header) > 1
        if names and len(set(widths[name])) == 1 and name != "space":
            # "Freight, Toronto" over "April;1372,25" is a title over decimal commas.
            prose = ", " in tables["none"][0][0] if tables["none"][0] else False
            if not prose and (found == "space" or widths[found][0] <= 1):
                return name
    return found


def _one_column_or_several(above: list[str], numbers: list[str], decimal: str | None) -> str:
    """Every line could be one number. But 12,5 could also be 12 and 5, and 1 234 could be two."""
    header = above[-1] if above else ""
    for name in "comma", "space":
        mark = DELIMITERS[name]
        counts = {line.count(mark) for line in numbers}
        example = next((line for line in numbers if re.search(rf"\d{mark}\d", line)), None)
        if name == "comma" and "," in header and ", " not in header and counts != {0}:
            return name if not re.fullmatch(r'"[^"]*"', header) else "none"
        if example is None:
            continue
        if name == "space" and {header.count(mark)} == counts:
            return name
        in_threes = all(re.fullmatch(rf"\d{{3}}({mark}\d{{3}})*", line) for line in numbers)
        a_list = len(numbers) == 1 or (in_threes and max(counts) > 1) or min(counts) > 2
        if name == "comma" and (decimal or (header and "," not in header and not a_list)):
            return "none"
        if len(counts) == 1 or a_list:
            raise Doubt(
                f"Lines such as {quoted(example)} could hold one number or several.",
                ("delimiter", "none", "for one"),
                ("delimiter", name, "for several"),
            )
    return "none"
