"""From text to rows of cells, which `csv` splits."""

import csv
import re
from contextlib import suppress
from functools import partial

from bootlab._files.delimiter import DELIMITERS, find_delimiter, single_spaced
from bootlab._files.doubt import Doubt, quoted
from bootlab._files.formats import refuse_markup
from bootlab._files.grid import Cells, Grid, check_size
from bootlab._files.pasted import unwrap

MARKDOWN = ("```", "|--", "|:-", "| --", "| :-")  # its fences and rules
INVISIBLE = "\0\u200b\ufeff"


def split(text: str, delimiter: str | None, decimal: str | None, notes: list[Doubt]) -> Grid:
    text = text.lstrip("\ufeff").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    refuse_markup(text)
    if pasted := unwrap(text):
        text, delimiter = pasted[0], pasted[1] or delimiter
    check_size(text.count("\n"), "rows")
    lines = text.split("\n")
    untitled = _untitled(lines[:1000])
    if any(character in text for character in " |`"):
        lines = ["" if line.startswith(MARKDOWN) else line.strip(" ") for line in lines]
    if declared := re.fullmatch(r'"?sep=([^"])"?', lines[0]):  # Excel's way to name the delimiter
        delimiter, lines[0] = delimiter or declared[1], ""
    name = delimiter or find_delimiter(lines[1:] if untitled else lines, decimal)
    delimiter = DELIMITERS.get(name, "\t" if name == r"\t" else name)
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise Doubt(f"A delimiter is one character, or one of {', '.join(DELIMITERS)}.")
    if delimiter == " ":
        lines = list(map(single_spaced, lines))
        lines[0] = '"" ' * untitled + lines[0]
    check_size("".join(lines).count(delimiter) + len(lines), "cells")

    rows = _rows(lines, delimiter, notes)
    if any(character in text for character in INVISIBLE):
        rows = {n: tuple(cell.strip(INVISIBLE) for cell in cells) for n, cells in rows.items()}
    last = next((line for line in reversed(lines) if line), "")
    return Grid(rows, delimiter, starts_quoted=last.startswith('"'))


def _untitled(top: list[str]) -> int:
    """How many columns of row labels an indented header leaves out, as a data frame's does."""
    header, *rows = top
    if not header.startswith(" ") or re.search(r"[,;|\t]", "".join(top)):
        return 0
    rows = [re.sub(r'"[^"]*"', "_", row) for row in rows if row]
    if not rows or any(row.startswith(" ") for row in rows):
        return 0
    extra = {len(row.split()) - len(header.split()) for row in rows}
    return max(*extra, 0) if len(extra) == 1 else 0


def _rows(lines: list[str], delimiter: str, notes: list[Doubt]) -> dict[int, Cells]:
    reader_of = partial(csv.reader, delimiter=delimiter, skipinitialspace=True, strict=True)
    # Nearly always, each line is a row. Then a million of them need no loop in Python.
    with suppress(csv.Error):
        stripped = map(partial(map, str.strip), reader_of(lines))
        rows: dict[int, Cells] = dict(enumerate(map(tuple, stripped), 1))
        if len(rows) == len(lines):
            return rows

    rows, start = {}, 1
    reader = reader_of(line + "\n" for line in lines)
    try:
        for cells in reader:
            rows[start] = tuple(map(str.strip, cells))
            end = reader.line_num
            if end > start and not notes and _each_a_row(lines[start - 1 : end], cells, delimiter):
                cause = f"Quotation marks join lines {start} to {end} into one row."
                notes.append(Doubt(f"{cause} Remove them, here and below, if rows are lost."))
            start = end + 1
    except csv.Error as error:
        raise Doubt(
            f"Line {start}, {quoted(lines[start - 1])}, cannot be split into cells "
            f"({quoted(str(error))}). Look there for a stray quotation mark."
        ) from None
    return rows


def _each_a_row(lines: list[str], cells: list[str], delimiter: str) -> bool:
    return all(text.count(delimiter) >= len(cells) - 1 and re.search(r"\d", text) for text in lines)
