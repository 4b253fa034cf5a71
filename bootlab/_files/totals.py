"""Find the rows that sum up others, by a formula, a label or the value itself."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from bootlab._files.doubt import Doubt
from bootlab._files.numbers import Summary, is_number
from bootlab._files.table import Table

# Labels that are enough by themselves, in any row. They are sought in a whole column at once.
PLAIN = (
    r"((grand |sub-?)?total[es]?|sum|mean|average|avg|median|sd|st(d\.? ?)?dev"
    r"|points possible|summe|gesamt|mittelwert|somme|moyenne|suma|promedio|totaal"
    r"|итого|合計|合计) ?:?"
)
WITH_TOTAL = r"total[ :].{0,30}|.{1,30} (sub)?total"
# One that is enough in the last row. A margin need not be the mean of the rows above it.
CLOSING = re.compile(
    r"(?i)(all|overall|insgesamt|durchschnitt|gemiddelde|среднее|平均"
    r"|.{1,30} (average|avg\.?|mean|median)|(average|mean|sum) (of |\().+) ?:?"
)
# Words that need more evidence, since Max may be a pupil, under what each would compute.
SUMS = (
    "total totals totale totales subtotal sum summe gesamt insgesamt somme suma soma totaal "
    "итого 合計 合计 all overall"
)
MEANS = (
    "mean average avg mittelwert durchschnitt schnitt moyenne promedio media média gemiddelde "
    "среднее 平均 all overall"
)
MEASURES: dict[str, Callable[[np.ndarray], Any]] = {
    SUMS: np.sum,
    MEANS: np.mean,
    "median médiane mediana": np.median,
    "sd std stdev stddev deviation dev standardabweichung": lambda x: np.std(x, ddof=1),
    "var variance": lambda x: np.var(x, ddof=1),
    "se sem stderr error": lambda x: np.std(x, ddof=1) / math.sqrt(len(x)),
    "min minimum lowest": np.min,
    "max maximum highest": np.max,
    "range": np.ptp,
    "count n anzahl": len,
}
WORDS = {word for words in MEASURES for word in words.split()}
WORDS |= {"mode", "iqr", "cv", "ci", "quartile", "percentile", "skewness", "kurtosis"}
STRONG = {"total", "totals", "mean", "average", "avg", "median", "all", "overall"}
NAMES = {"max", "min", "n", "se", "ci", "cv", "quartile"}  # also people, countries and quarters
FOOT = 30  # how many rows at the foot of a table get a closer look


def find_totals(table: Table, columns: Sequence[int], values: np.ndarray) -> list[int]:
    """The positions of the rows that sum up others. `values` are the numbers in `columns`."""
    count = len(values)
    found = np.zeros(count, dtype=bool)
    found[_plainly_labelled(table)] = True
    if table.delimiter is None:
        for j in columns:
            found |= [isinstance(cell, Summary) for cell in table.column(j)]

    # Every row of a short table is looked at, for the sake of a block for each group.
    rows = range(count) if count <= 2000 else [0, *range(count - FOOT, count)]
    others = [j for j in range(len(table.names)) if j not in columns][:10]
    labels = {i: _summary_labels([table.column(j)[i] for j in others]) for i in rows}
    times = Counter(label for row in labels.values() for label in row)
    # A label that comes again and again is a category, such as the N of a compass.
    named = {
        i: words
        for i, row in labels.items()
        if (words := {word for label in row if times[label] == 1 for word in _words(label)})
    }
    foot = count  # from here down, no row is plainly data
    while foot and (foot - 1 in named or found[foot - 1] or np.isnan(values[foot - 1]).all()):
        foot -= 1
    for i in sorted({*named, count - 1}):
        words = named.get(i, set())
        found[i] |= _sums_up(table, columns, values, found, i, words, i >= min(foot, count - 1))

    for column in values.T:
        filled = np.flatnonzero((np.nan_to_num(column) != 0) & ~found)
        # Among a few small numbers, the last is often the sum of the others by chance.
        if len(filled) > 3 and (len(filled) > 5 or abs(column[filled[-1]]) > 50):
            above, last = column[filled[:-1]], column[filled[-1]]
            with np.errstate(all="ignore"):
                total = math.isclose(above.sum(), last, rel_tol=1e-6)
            found[filled[-1]] = total and last > above.max()
    return np.flatnonzero(found).tolist()


def doubt_end_rows(
    table: Table, columns: Sequence[int], values: np.ndarray, totals: list[int]
) -> list[Doubt]:
    """A warning about rows at either end that are kept as data, but may not be."""
    filled = np.flatnonzero(~np.isnan(values).any(axis=1))
    for i in {*filled[:1].tolist(), *filled[-1:].tolist()}.difference(totals):
        label = next(filter(None, table.cells[i]))
        if _words(label) & STRONG and table.column(0).count(label) < 2:
            return [_kept(table, i, "its label suggests a summary")]
    if totals:
        below = filled[filled > totals[-1]]
        if not 0 < len(below) <= FOOT or totals[-1] == len(totals) - 1:
            return []
        cause = f"Line {table.row(below[0])} was read as data, though it is below a row of totals."
        lines = table.skipping(*(table.lines[i] for i in below))
        return [Doubt(cause, ("skip", lines, "if it sums up other rows too"))]
    for j, column in zip(columns, values[filled].T, strict=True):
        if len(column) > 3:
            cell, above = table.column(j)[filled[-1]], column[:-1]
            unlikely = _spread(above, cell) > 80  # by chance, about 1 in 100 at most
            if unlikely and _equals(cell, column[-1], np.mean, above):
                return [_kept(table, filled[-1], "is the others' mean")]
    return []


def _kept(table: Table, i: int, but: str) -> Doubt:
    return Doubt(
        f"Line {table.row(i)} was read as data, but {but}.",
        ("skip", table.skipping(table.lines[i]), "to leave it out"),
        ("totals", "keep", "if it is data"),
    )


def _plainly_labelled(table: Table) -> list[int]:
    labels = table.column(0)
    if not all(labels):
        labels = [next(filter(None, cells), "") for cells in table.cells]
    text = "\n".join(["", *labels, ""]).lower()
    pattern = f"{PLAIN}|{WITH_TOTAL}" if "total" in text else PLAIN
    plain = {match[1] for match in re.finditer(rf"\n({pattern})(?=\n)", text)}
    return [i for i, label in enumerate(labels) if label.lower() in plain] if plain else []


def _summary_labels(cells: Sequence[str]) -> set[str]:
    return {cell for cell in cells if len(cell) <= 40 and _words(cell)}


def _words(label: str) -> set[str]:
    if re.fullmatch(r"(25|50|75)%|Q[13]", label):  # as in pandas' describe
        return {"quartile"}
    if re.match(r"(?i)(above|below) ", label):  # a rating
        return set()
    return WORDS.intersection(re.findall(r"\w+", label.lower()))


def _sums_up(
    table: Table,
    columns: Sequence[int],
    values: np.ndarray,
    found: np.ndarray,
    i: int,
    words: set[str],
    foot: bool,
) -> bool:
    """Whether row `i` is a summary. It is at the `foot` if no row below it is plainly data."""
    label = next(filter(None, table.cells[i]), "")
    apart = foot and _stands_apart(table, columns, found, i)
    measures: list[Callable[..., Any]]
    if not words:
        measures = [np.sum, np.mean] if apart else []
    elif foot and i and ((apart and words - NAMES) or found[i - 1] or CLOSING.fullmatch(label)):
        return True
    else:
        # Amid the data, only a group's sum or mean is expected.
        known = list(MEASURES) if foot else [SUMS, MEANS]
        measures = [MEASURES[names] for names in known if words & set(names.split())]

    # It may sum up all the rows above, or those since the last summary, or, at the top, the rest.
    since = np.flatnonzero(found[:i]).max(initial=-1) + 1
    blocks = [values[:i][~found[:i]], values[since:i]] if i else [values[1:]]
    plainly = foot and (i < len(values) - 1 or bool(words & STRONG - {"all"}))
    for k, j in enumerate(columns):
        cell, value = table.column(j)[i], values[i, k]
        for block in blocks:
            others = block[~np.isnan(block[:, k]), k]
            # Among a few small whole numbers, a value that is seen above proves little.
            telling = plainly or value not in others or _spread(others, cell) > 10
            if telling and any(_equals(cell, value, measure, others) for measure in measures):
                return True
    return False


def _stands_apart(table: Table, columns: Sequence[int], found: np.ndarray, i: int) -> bool:
    """Whether a row follows a gap, or has a blank or a word where the rows above have none."""
    above = [k for k in range(max(i - 50, 0), i) if not found[k]]
    if len(above) < 2:
        return False
    if table.lines[i] - table.lines[i - 1] > 1 == table.lines[above[-1]] - table.lines[above[-2]]:
        return True
    for j in set(range(len(table.names))) - set(columns):
        cell, others = table.column(j)[i], [table.column(j)[k] for k in above]
        if (not cell and all(others)) or (not is_number(cell) and all(map(is_number, others))):
            return True
    return False


def _rounding(cell: str) -> float:
    """How far the number in a cell may be from what was rounded to give it."""
    decimals = re.search(r"[.,](\d+)\D*$", cell)
    return 0.5 * 10.0 ** -len(decimals[1] if decimals else "") / (100 if "%" in cell else 1)


def _spread(others: np.ndarray, cell: str) -> float:
    """How many times wider a sample is than a cell's rounding. The wider, the rarer a match."""
    with np.errstate(all="ignore"):
        return float(others.std() / _rounding(cell)) if len(others) else 0


def _equals(cell: str, value: float, measure: Callable[..., Any], others: np.ndarray) -> bool:
    if len(others) < 2:
        return False
    slack = 1.001 * _rounding(cell) if _spread(others, cell) > 4 else 0
    with np.errstate(all="ignore"):
        return math.isclose(measure(others), value, rel_tol=1e-9, abs_tol=slack)
