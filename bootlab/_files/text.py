"""From text to rows of cells: find what separates the columns, then let `csv` split them."""

import csv
import re
from itertools import islice

from bootlab._files.doubt import Doubt, quoted
from bootlab._files.grid import Grid, Row, check_size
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


def split(text: str, delimiter: str | None, decimal: str | None, notes: list[Doubt]) -> Grid:
    text = re.sub(r"\r\r\n|\r\n?", "\n", text.lstrip("\ufeff"))
    check_size(text.count("\n"), "rows")
    if literal := re.fullmatch(r"\[([^][]*)\]|c\(([^()]*)\)", text.strip()):  # from Python or R
        text, delimiter = literal[1] or literal[2] or "", delimiter or ("," if "," in text else " ")
        text = text.replace("\n", " ")
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=([^"])"?', lines[0]):  # Excel's way to name the delimiter
        delimiter, lines[0] = delimiter or declared[1], ""
    name = delimiter or _find_delimiter(lines, decimal)
    delimiter = DELIMITERS.get(name, "\t" if name == r"\t" else name)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise Doubt(f"A delimiter is one character, or one of {', '.join(DELIMITERS)}.")
    lines = [_tidy(line, delimiter) for line in lines]
    check_size(sum(line.count(delimiter) + 1 for line in lines), "cells")

    rows, start = [], 1
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            rows.append(Row(start, [cell.strip().strip("\0\u200b\ufeff") for cell in cells]))
            if (
                reader.line_num > start
                and not notes
                and all(
                    line.count(delimiter) >= len(cells) - 1 and re.search(r"\d", line)
                    for line in lines[start - 1 : reader.line_num]
                )
            ):
                cause = f"Quotation marks join lines {start} to {reader.line_num} into one row."
                notes.append(Doubt(f"{cause} Remove them, here and below, if rows are lost."))
            start = reader.line_num + 1
    except csv.Error as error:
        raise Doubt(
            f"Line {start}, {quoted(lines[start - 1])}, cannot be split into cells "
            f"({quoted(str(error))}). Look there for a stray quotation mark."
        ) from None
    last = next((line for line in reversed(lines) if line), "")
    return Grid(rows, delimiter, starts_quoted=last.startswith('"'))


def _tidy(line: str, delimiter: str) -> str:
    if line.startswith(("```", "|--", "|:-", "| --", "| :-")):  # Markdown's fences and rules
        return ""
    return " ".join(re.findall(r"[^ \t]+", line)) if delimiter == " " else line.strip(" ")


def _find_delimiter(lines: list[str], decimal: str | None) -> str:
    top = list(islice(filter(str.strip, (_tidy(line, ",") for line in lines)), 1000))
    numbers = [line for line in top if (parse(line, decimal) if decimal else is_number(line))]
    with_digits = [line for line in top if re.match(r"\W*\d", line)]
    if numbers and len(numbers) > 0.9 * len(with_digits) and len(numbers) >= len(top) / 10:
        return _one_column_or_two(top[: top.index(numbers[0])], numbers, decimal)

    def rows_split(name: str) -> int:
        mark = DELIMITERS[name]
        tidy = islice(filter(None, (_tidy(line[:100_000], mark) for line in lines)), 1000)
        rows = (next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for line in tidy)
        return sum(len(row) > 1 and any(is_number(cell.strip()) for cell in row) for row in rows)

    counts = {name: rows_split(name) for name in DELIMITERS}
    most = max(counts.values())
    if most > len(numbers):
        return next(name for name, count in counts.items() if count > most / 2)
    if numbers:
        return "none"
    return next((name for name, mark in DELIMITERS.items() if top and mark in top[-1]), "none")


def _one_column_or_two(above: list[str], numbers: list[str], decimal: str | None) -> str:
    """Every line could be one number. But 12,5 could also be 12 and 5, and 1 234 could be two."""
    for name in "comma", "space":
        mark, header = DELIMITERS[name], above[-1] if above else ""
        counts = {line.count(mark) for line in numbers}
        if name == "comma" and "," in header and ", " not in header and counts != {0}:
            return name if not re.fullmatch(r'"[^"]*"', header) else "none"
        if len(counts) > 1 or counts == {0} or not re.search(rf"\d{mark}\d", numbers[0]):
            continue
        if name == "space" and {header.count(mark)} == counts:
            return name
        if name == "comma" and (decimal or (header and "," not in header)):
            return "none"
        raise Doubt(
            f"Lines such as {quoted(numbers[0])} could hold one number or several.",
            ("delimiter", "none", "for one"),
            ("delimiter", name, "for several"),
        )
    return "none"
