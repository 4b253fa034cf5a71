"""The caller's pandas index, or a fresh one? A resample shuffles the labels, and repeats some."""

from dataclasses import replace

import numpy as np

from bootlab._base import checks
from bootlab._base.containers import is_pandas
from bootlab._base.samples import Sample
from bootlab._engine.answers import Answer
from bootlab._engine.readings.reading import Reading
from bootlab._engine.readings.trials import Outcome, Trials, close, works

_REMEDY = (
    "Put all that the statistic needs into the columns of one DataFrame, and call "
    "reset_index(drop=True) at its start."
)


def settle(trials: Trials, own: Reading) -> Reading:
    """Return the reading with the index that the function is right on, or refuse."""
    if own.fresh_index or not any(map(is_pandas, trials.parts)):
        return own
    fresh, needed = replace(own, fresh_index=True), replace(own, needs_index=True)
    if not trials.agree(trials.on_the_data(own), trials.on_the_data(fresh)):
        if not all(map(_has_one_index, trials.samples)):
            raise ValueError(
                "Paired rows go together by position, but the statistic matches them by their "
                f"index, which differs from one argument to the next. {_REMEDY}"
            )
        return needed

    def compare(*resamples: list[Sample]) -> str:
        outcomes = [(trials.on(own, each), trials.on(fresh, each)) for each in resamples]
        if any(_only_the_second_works(*pair) for pair in outcomes):
            return "own fails"
        return "alike" if all(trials.agree(*pair) for pair in outcomes) else "differ"

    shuffled, most, rest = (trials.rows(pick) for pick in (_shuffled, _most, _rest))
    distinct = compare(shuffled, most, rest)
    repeated = compare(trials.rows(_twice), trials.resample)
    if distinct == "alike":  # so the labels mean nothing, and serve at most to tell rows apart
        if repeated == "differ":
            checks.warn(
                "The statistic tells rows apart by their index, and a resample repeats rows. Each "
                "resample gets a fresh index, so that a row drawn twice counts twice."
            )
        return own if repeated == "alike" else fresh

    def ignores_order(reading: Reading) -> bool:
        backwards = [sample.select(np.arange(len(sample))[::-1]) for sample in most]
        outcomes = trials.on(reading, most), trials.on(reading, backwards)
        whole = trials.agree(trials.on_the_data(reading), trials.on(reading, shuffled))
        return whole and trials.agree(*outcomes)

    if distinct == "own fails":  # it takes labels for positions, as s[0] does
        return fresh
    if ignores_order(own):  # it looks things up by label, or groups by it
        if repeated != "own fails":
            return needed
    elif ignores_order(fresh):  # it lines the rows up with something numbered from 0
        return fresh
    raise ValueError(
        "The statistic depends on the index of the data, in a way that has no clear meaning once "
        f"rows are shuffled and repeated. {_REMEDY}"
    )


def labels_are_rows(trials: Trials, reading: Reading, estimate: Answer) -> bool:
    """Whether a result's labels only say which rows it came from, as those of nlargest do."""
    shuffled = trials.rows(_shuffled)
    renumbered = trials.on(replace(reading, fresh_index=True), shuffled)
    if not isinstance(renumbered, Answer) or renumbered.keys is None:
        return False
    for answer in (estimate, trials.on(reading, shuffled)):
        if isinstance(answer, Answer) and answer.keys and close(answer.values, renumbered.values):
            named = dict(zip(renumbered.keys, renumbered.values.flat, strict=True))
            by_label = np.array([named.get(key, np.nan) for key in answer.keys])
            if answer.keys != renumbered.keys and not close(answer.values.ravel(), by_label):
                return True
    return False


def _only_the_second_works(first: Outcome, second: Outcome) -> bool:
    if isinstance(first, Answer) and isinstance(second, Answer) and not second.values.shape:
        return works(second) and (bool(first.values.shape) or not works(first))
    return works(second) and not works(first)


def _has_one_index(sample: Sample) -> bool:
    first, *others = [part.index for part in sample.parts if is_pandas(part)] or [None]
    return all(index.equals(first) for index in others)


def _shuffled(sample: Sample) -> np.ndarray:
    """Never in the first order, and alike for samples of one size, which may be meant to match."""
    rows = np.random.default_rng(0).permutation(len(sample))
    return rows[::-1] if (np.diff(rows) > 0).all() else rows


def _most(sample: Sample) -> np.ndarray:
    return _shuffled(sample)[len(sample) // 3 :]


def _rest(sample: Sample) -> np.ndarray:
    return _shuffled(sample)[: 1 + len(sample) // 3]


def _twice(sample: Sample) -> np.ndarray:
    return np.tile(np.arange(len(sample)), 2)
