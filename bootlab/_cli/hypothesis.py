"""From a file's table to a test, chosen by name."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from bootlab import (
    HypothesisResult,
    bootstrap_test,
    independence_test,
    permutation_test,
    statistics,
)
from bootlab._base import table as display
from bootlab._cli import analysis
from bootlab._files import groups
from bootlab._files.doubt import Doubt, Spelling, listed, quoted
from bootlab._files.table import Table

TESTS: dict[str, Callable[..., HypothesisResult]] = {
    "permutation": permutation_test,
    "independence": independence_test,
    "bootstrap": bootstrap_test,
    "shifted": partial(bootstrap_test, null="shifted"),
}
OF_GROUPS: dict[str, Callable[..., Any]] = {
    "welch-t": statistics.welch_t,
    "f-ratio": statistics.f_ratio,
}
_ASSOCIATIONS = ("correlation", "slope", "auc")
_MOST_GROUPS = 100


class Question(NamedTuple):
    """What a test is to be run on, and the words for it."""

    samples: tuple[np.ndarray, ...]
    function: Callable[..., Any]
    subject: str
    null: str
    groups: Sequence[str] = ()
    paired: bool = False


class Tested(NamedTuple):
    result: HypothesisResult
    statistic: str
    question: Question
    read: list[analysis.Read]

    @property
    def sizes(self) -> list[int]:
        sizes = [len(sample) for sample in self.question.samples]
        return sizes if self.question.groups else sizes[:1]

    def summary(self, spell: Spelling) -> display.Table:
        r, table = self.result, self.result._table()
        how = "Every arrangement was tried." if r.exact else f"B = {self.B:,}, seed {r.seed}."
        greater = spell("alternative", "greater")
        own = [note.replace('alternative="greater"', greater) for note in table.notes]
        return replace(
            table,
            title=f"{r.method} of the {self.question.subject}",
            rows=[("Rows", " + ".join(f"{size:,}" for size in self.sizes)), *table.rows],
            notes=[*map(str, self.read), f"Null hypothesis: {self.question.null}. {how}", *own],
        )

    @property
    def B(self) -> int:
        return len(self.result.replicates) + self.result.undefined

    def plot(self, ax: Any) -> None:
        analysis.label_axis(self.result.plot(ax), self.question.subject)


def run_test(
    table: Table,
    columns: Sequence[str],
    notes: list[Doubt],
    *,
    test: str,
    statistic: str | None,
    alternative: str | None,
    by: str | None,
    compare: Sequence[str],
    B: int,
    seed: int | None,
    **reading: Any,
) -> Tested:
    """Test some columns of a table. Whatever reading them left out is added to `notes`."""
    labels = [] if by is None else [table.position(by)]
    statistic = statistic or ("correlation" if test == "independence" else "mean")
    _check(test, statistic, by)
    if by is None and len(columns) == 2:
        positions = [table.position(column) for column in columns]
    else:
        positions = analysis.positions_of(table, columns, statistic, labels, notes)
    values, texts, read = analysis.read_columns(table, positions, labels, notes, **reading)
    names = [each.column for each in read]

    if labels:
        rows, column = groups(texts[0]), table.names[labels[0]]
        if statistic != "f-ratio" and len(rows) > 2 and not compare:
            raise Doubt(
                f"Column {quoted(column)} has {len(rows):,} groups.",
                ("statistic", "f-ratio", "to test them all"),
                ("compare", list(rows)[:2], "or another pair"),
            )
        every = statistic == "f-ratio" and len(rows) > 1 and not compare
        chosen = list(rows) if every else analysis.pair_of(rows, compare, column, notes)
        if len(chosen) > _MOST_GROUPS:
            raise Doubt(
                f"Column {quoted(column)} has over {_MOST_GROUPS} groups, which is too many."
            )
        function, subject = _contrast(statistic, names)
        subject += f" by {column}, " + (listed(chosen) if every else " minus ".join(chosen))
        null = "the groups have one mean" if test == "shifted" else "the groups are one population"
        samples = tuple(values[rows[label]] for label in chosen)
        question = Question(samples, function, subject, null, chosen)
    else:
        question = _of_columns(values, names, statistic, test)

    result = TESTS[test](
        question.samples,
        question.function,
        alternative=alternative or ("greater" if statistic == "f-ratio" else "two-sided"),
        B=B,
        rng=seed,
        **({"paired": True} if question.paired else {}),
    )
    return Tested(result, statistic, question, read)


def _check(test: str, statistic: str, by: str | None) -> None:
    if test == "independence":
        if by is not None:
            raise Doubt("--by compares groups.", ("test", "permutation", ""))
        if statistic not in _ASSOCIATIONS:
            raise Doubt(f"A test of independence takes one of {listed(_ASSOCIATIONS)}.")
    elif by is None:
        if statistic in _ASSOCIATIONS:
            raise Doubt(f"The {statistic} measures an association.", ("test", "independence", ""))
        if test != "permutation" or statistic in OF_GROUPS | analysis.OF_TWO_COLUMNS:
            raise Doubt("This compares groups, so it needs --by to name their column.")
    elif test == "shifted" and statistic not in ("mean", *OF_GROUPS):
        raise Doubt("The shifted test compares only means.", ("test", "permutation", ""))


def _contrast(statistic: str, names: list[str]) -> tuple[Callable[..., Any], str]:
    if statistic in OF_GROUPS:
        return OF_GROUPS[statistic], f"{statistics._name_of(OF_GROUPS[statistic])} of {names[0]}"
    function, title = analysis.statistic_named(statistic)
    return statistics.difference(function), analysis.subject_of(title, names)


def _of_columns(values: np.ndarray, names: list[str], statistic: str, test: str) -> Question:
    function, title = analysis.statistic_named(statistic)
    if test == "independence":
        subject = analysis.subject_of(title, names)
        return Question(tuple(values.T), function, subject, "the columns are independent")
    if len(names) == 2:
        subject = f"{title} of {names[0]} minus that of {names[1]}"
        null = "the two values in a row are interchangeable"
        return Question(
            tuple(values.T), statistics.difference(function), subject, null, paired=True
        )
    if statistic in ("sd", "variance"):
        raise Doubt("One column is tested for being centred on zero.", ("statistic", "mean", ""))
    null = "the population is symmetric about zero"
    return Question((values,), function, f"{title} of {names[0]}", null)
