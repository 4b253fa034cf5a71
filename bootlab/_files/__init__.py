"""Read a user's file: bytes, then rows of cells, then a table, then arrays.

What the file settles is detected. What it does not is never guessed in silence.
"""

import os
from collections.abc import Iterable, Sequence
from typing import IO, Any

import numpy as np

from bootlab._base import checks
from bootlab._files.choice import only_numeric
from bootlab._files.doubt import Doubt
from bootlab._files.encoding import decode
from bootlab._files.formats import workbook_kind
from bootlab._files.grid import LIMITS, check_size
from bootlab._files.missing import declared
from bootlab._files.table import Table
from bootlab._files.text import split
from bootlab._files.values import select
from bootlab._files.workbook import read_workbook

__all__ = ["read"]

Source = str | os.PathLike[str] | IO[bytes] | IO[str]
Missing = float | str | Iterable[float | str] | None


def read(
    path: Source,
    column: str | int | Sequence[str | int] | None = None,
    *,
    by: str | int | None = None,
    nan_policy: str = "raise",
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    header: int | None = None,
    sheet: str | None = None,
    skip: int | Iterable[int] = (),
    totals: str = "raise",
    missing: Missing = None,
) -> Any:
    """Read numbers from a CSV, TSV or plain text file or a workbook, as it was saved.

    The encoding, delimiter, decimal mark and header are found from the file. Where it could
    mean two things, the error names the line and the option that settles it.

    Parameters
    ----------
    path : str, path or file object
        Text, or an .xlsx, .xls or .ods workbook. At most 50 MB (once unpacked, for a workbook),
        1,048,576 rows and 5 million cells.
    column : str, int or list of them, optional
        A name in any letter case, or a position from 0. Columns with no name are called
        V1, V2 and so on. By default, the only column of numbers, row numbers aside.
    by : str or int, optional
        A column of labels that splits the rows into groups.
    nan_policy : {"raise", "omit"}
        Refuse missing values, or leave their rows out with a warning.
    decimal : {".", ","}, optional
        The decimal mark.
    delimiter : str, optional
        One character, or "comma", "semicolon", "tab", "pipe", "space" or "none".
    encoding : str, optional
        Such as "cp1251".
    header : int or False, optional
        The line that names the columns, counted from 1, or False if none does.
    sheet : str, optional
        The name of a workbook's sheet. Needed when several could be meant.
    skip : int or list of int
        Lines to leave out, counted from 1, such as a row of units or a footnote.
    totals : {"raise", "omit", "keep"}
        What to do with a row that looks like a total or an average of other rows.
    missing : number, str or list of them, optional
        Codes that stand for a missing value, such as -999 or "refused". `nan_policy` then says
        what becomes of their rows. An empty list says that such values are real.

    Returns
    -------
    ndarray or dict
        Floats: 1-D for one column, 2-D for a list of columns. With `by`, a dict from each
        label, as text and in order of appearance, to such an array.

    Examples
    --------
    >>> from io import StringIO
    >>> read(StringIO("Month;Tons\\nApril;1.372,5\\nMay;306,25"), "tons").tolist()
    [1372.5, 306.25]
    >>> read(StringIO("group,days\\ntreated,94\\ncontrol,52\\ntreated,16"), by="group")
    {'treated': array([94., 16.]), 'control': array([52.])}
    """
    checks.choice(nan_policy, "nan_policy", ("raise", "omit"))
    checks.choice(totals, "totals", ("raise", "omit", "keep"))
    several = isinstance(column, Iterable) and not isinstance(column, str)
    given: Any = column if several else [] if column is None else [column]
    wanted = list(given)
    grouping = [] if by is None else [by]
    if several and not wanted:
        raise ValueError("column is an empty list. Name at least one column.")
    for name in wanted + grouping:
        if isinstance(name, bool) or not isinstance(name, str | int | np.integer):
            raise TypeError(f"A column is given by its name or its position, not by {name!r}.")

    names = [name for name in wanted + grouping if isinstance(name, str)]
    table = load(path, names, decimal, delimiter, encoding, header, sheet, skip, missing)
    notes: list[Doubt] = []
    labels = [table.position(name) for name in grouping]
    columns = [table.position(name) for name in wanted] or [only_numeric(table, labels, notes)]
    values, texts, _ = select(table, columns, labels, decimal, nan_policy, totals, notes)
    for note in notes:
        checks.warn(str(note))
    values = values if several else values[:, 0]
    return values if by is None else {k: values[rows] for k, rows in groups(texts[0]).items()}


def load(
    source: Source,
    names: Sequence[str] = (),
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    header: int | None = None,
    sheet: str | None = None,
    skip: int | Iterable[int] = (),
    missing: Missing = None,
) -> Table:
    """The table in a file. `names`, the columns that will be asked for, help to find its header."""
    if decimal is not None:
        checks.choice(decimal, "decimal", (".", ","))
    for option, text in ("delimiter", delimiter), ("encoding", encoding), ("sheet", sheet):
        if not isinstance(text, str | None):
            raise TypeError(f"{option} must be given as text, not as {text!r}.")
    if not isinstance(header, int | np.integer | None):
        raise TypeError(f"header must be a line number or False, not {header!r}.")
    lines = skip if isinstance(skip, Iterable) else [skip]
    skipped = {checks.whole_number(line, "A line to skip") for line in lines}
    codes = declared(missing)

    content = content_of(source)
    notes: list[Doubt] = []
    if isinstance(content, bytes) and (kind := workbook_kind(content)):
        grid = read_workbook(content, kind, sheet, names)
    elif sheet is not None:
        raise Doubt("A sheet was named, but the file is not a workbook.")
    else:
        text, guess = (
            (content, None) if isinstance(content, str) else decode(content, encoding, names)
        )
        grid = split(text, delimiter, decimal, notes)
        grid.guessed_encoding = guess
    return Table(grid, header, skipped, codes, names, notes)


def groups(labels: Iterable[str]) -> dict[str, list[int]]:
    """The rows that carry each label, in order of appearance."""
    rows: dict[str, list[int]] = {}
    for i, label in enumerate(labels):
        rows.setdefault(label, []).append(i)
    return rows


def content_of(source: Source) -> bytes | str:
    """All that is in a file, unless it is past the limit."""
    if isinstance(source, str | os.PathLike):
        with open(os.path.expanduser(source), "rb") as file:
            return content_of(file)
    if not hasattr(source, "read"):
        raise TypeError(f"path must be a path or an open file, not {type(source).__name__}.")
    content = source.read(LIMITS["bytes"] + 1)
    check_size(len(content), "bytes")
    return content
