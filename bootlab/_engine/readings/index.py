"""The caller's pandas index, or a fresh one? A resample shuffles the labels, and repeats some."""

import math
from dataclasses import replace
from enum import Enum

import numpy as np

from bootlab._base import checks
from bootlab._base.containers import is_pandas
from bootlab._base.samples import Sample
from bootlab._engine.answers import Answer
from bootlab._engine.readings.reading import Reading
from bootlab._engine.readings.trials import Outcome, Trials, works

_REMEDY = (
    "Put all that the statistic needs into the columns of one DataFrame, and call "
    "reset_index(drop=True) at its start."
)

#: How the function's answers with the caller's index compare with those with a fresh one.
Verdict = Enum("Verdict", "ALIKE DIFFERENT OWN_FAILS")


def settle(trials: Trials, own: Reading) -> Reading:
    """Return the reading with the index that the function is right on, or refuse."""
    if own.fresh_index or not any(map(is_pandas, trials.parts)):
        return own
    fresh, needed = replace(own, fresh_index=True), replace(own, needs_index=True)
    if not trials.agree(trials.on_the_data(own), trials.on_the_data(fresh)):
        _check_alignment(trials, own, fresh)
        return needed

    distinct = _compare(trials, own, fresh, [trials.shuffled(), *_two_parts(trials)])
    twice = trials.rows(lambda sample: np.tile(np.arange(len(sample)), 2))
    repeated = _compare(trials, own, fresh, [twice, trials.resample])
    if distinct is Verdict.ALIKE and repeated is Verdict.DIFFERENT and not _names_rows(trials):
        return needed
    if distinct is Verdict.ALIKE:  # the labels mean nothing, and at most tell rows apart
        if repeated is Verdict.DIFFERENT:
            checks.warn(
                "The statistic tells rows apart by their index, and a resample repeats rows. Each "
                "resample gets a fresh index, so that a row drawn twice counts twice."
            )
        return own if repeated is Verdict.ALIKE else fresh
    if distinct is Verdict.OWN_FAILS:  # it takes labels for positions, as s[0] does
        return fresh
    if _ignores_order(trials, own):  # it looks things up by label, or groups by it
        if repeated is not Verdict.OWN_FAILS:
            return needed
    elif _ignores_order(trials, fresh):  # it lines the rows up with something numbered from 0
        return fresh
    raise ValueError(
        "The statistic depends on the index of the data, in a way that has no clear meaning once "
        f"rows are shuffled and repeated. {_REMEDY}"
    )


def _check_alignment(trials: Trials, own: Reading, fresh: Reading) -> None:
    """Refuse a function whose answer on the data comes of matching the wrong rows."""
    for sample in trials.samples:
        indexes = [part.index for part in sample.parts if is_pandas(part)]
        if not all(index.equals(indexes[0]) for index in indexes):
            raise ValueError(
                "Paired rows go together by position, but the statistic matches them by their "
                f"index, which differs from one argument to the next. {_REMEDY}"
            )
    could_be_fresh = _names_rows(trials) and works(trials.on_the_data(fresh))
    if could_be_fresh and not _ignores_order(trials, own) and _ignores_order(trials, fresh):
        raise ValueError(
            "The statistic seems to line the rows up with something numbered from 0. The index of "
            f"the data is not numbered so, and pandas matches the wrong rows. {_REMEDY}"
        )


def _names_rows(trials: Trials) -> bool:
    """Whether each label belongs to one row, and none to a group."""
    indexes = [part.index for part in trials.parts if is_pandas(part)]
    return all(index.is_unique and index.nlevels == 1 for index in indexes)


def _compare(trials: Trials, own: Reading, fresh: Reading, cases: list[list[Sample]]) -> Verdict:
    outcomes = [(trials.on(own, samples), trials.on(fresh, samples)) for samples in cases]
    if any(_only_the_second_works(*pair) for pair in outcomes):
        return Verdict.OWN_FAILS
    return Verdict.ALIKE if all(trials.agree(*pair) for pair in outcomes) else Verdict.DIFFERENT


def _only_the_second_works(first: Outcome, second: Outcome) -> bool:
    if isinstance(first, Answer) and isinstance(second, Answer) and not second.values.shape:
        return works(second) and (bool(first.values.shape) or not works(first))
    return works(second) and not works(first)


def _ignores_order(trials: Trials, reading: Reading) -> bool:
    most, _ = _two_parts(trials)
    backwards = [sample.select(np.arange(len(sample))[::-1]) for sample in most]
    whole = trials.agree(trials.on_the_data(reading), trials.on(reading, trials.shuffled()))
    return whole and trials.agree(trials.on(reading, most), trials.on(reading, backwards))


def _two_parts(trials: Trials) -> tuple[list[Sample], list[Sample]]:
    """Split the rows at random, so that any one label is missing from a part."""
    most, rest = [], []
    for sample in trials.shuffled():
        rows, cut = np.arange(len(sample)), math.ceil(len(sample) / 3)
        most.append(sample.select(rows[min(cut, len(sample) - 1) :]))
        rest.append(sample.select(rows[:cut]))
    return most, rest
