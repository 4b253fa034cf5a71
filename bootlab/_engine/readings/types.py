"""The caller's own types, or floats? Integers can overflow, and cannot hold a fraction."""

import copy
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from bootlab._base import checks, containers
from bootlab._base.containers import is_pandas, is_polars, kind
from bootlab._base.samples import Sample, as_floats
from bootlab._engine.answers import Answer
from bootlab._engine.readings.reading import Reading
from bootlab._engine.readings.trials import Trials, works


def first_that_works(trials: Trials) -> Reading | None:
    options = ["own", "floats"]
    # A function that runs and gives NaN is undefined there, and changing its masks cannot help.
    if isinstance(trials.on_the_data(Reading()), Exception):
        options += ["masks as floats", "arrays"]
        options += ["lists"] if _lists_among(trials) else []
    indexes = [False, True] if any(map(is_pandas, trials.parts)) else [False]
    readings = (Reading(types, fresh) for types in options for fresh in indexes)
    return next((reading for reading in readings if works(trials.on_the_data(reading))), None)


def settle(trials: Trials, own: Reading) -> Reading:
    """Return the same reading, or floats where the caller's own types lead the function astray."""
    columns = [column for part in trials.parts for column in containers.columns(part)]
    short, integers = any(map(_is_short_float, columns)), any(kind(x) in "iu" for x in columns)
    floats = replace(own, types="floats")
    if own.types != "own" or not (short or integers) or not works(trials.on_the_data(floats)):
        return own
    if short and _compares_short_floats(trials, own, floats):
        return own
    if integers:
        # Short floats would differ by their rounding alone.
        for samples in (trials.samples, trials.resample, trials.rows(_largest_row)):
            wide = [sample.with_parts(partial(as_floats, kinds="f")) for sample in samples]
            if not trials.agree(trials.on(own, wide), trials.on(floats, wide), rtol=1e-9):
                return _integers_or_floats(trials, own, floats, wide)
    return floats if short else own


def _integers_or_floats(
    trials: Trials, own: Reading, floats: Reading, samples: list[Sample]
) -> Reading:
    """Choose between two readings that disagree on these samples."""
    # Python's own integers cannot overflow or cut off a fraction, and are still integers.
    exact = trials.on(own, [sample.with_parts(_with_python_integers) for sample in samples])
    if works(exact) and trials.agree(exact, trials.on(own, samples), rtol=1e-9):
        if not any(map(is_polars, trials.parts)):  # which has no such integers
            return own
    elif works(exact) and trials.agree(exact, trials.on(floats, samples)):
        return _saying_so(trials, own, floats)
    # Nor can numbers from -1 to 1 overflow. If the readings agree on those, size was to blame.
    small = [sample.changed(lambda x: np.round(x) % 3 - 1) for sample in samples]
    if trials.agree(trials.on(own, small), trials.on(floats, small)):
        return _saying_so(trials, own, floats)
    if trials.agree(trials.on_the_data(own), trials.on_the_data(floats)):
        return own
    raise ValueError(
        f"The statistic gives {_text(trials.on_the_data(own))} on these integers, but "
        f"{_text(trials.on_the_data(floats))} on the same numbers as floats. Pass floats if they "
        "are measurements, or text if they are labels."
    )


def _saying_so(trials: Trials, own: Reading, floats: Reading) -> Reading:
    """Return floats, with a warning if the caller's own call gives another estimate."""
    direct = trials.on_the_data(replace(own, types="lists") if _lists_among(trials) else own)
    if works(direct) and not trials.agree(direct, trials.on_the_data(floats)):
        checks.warn(
            f"The statistic gives {_text(direct)} on your integers, which seem to overflow or to "
            f"cut off fractions. It gets them as floats, and then gives "
            f"{_text(trials.on_the_data(floats))}. If they are labels, pass them as text."
        )
    return floats


def _with_python_integers(part: Any) -> Any:
    if is_polars(part):
        return part
    columns = enumerate(containers.columns(part))
    new = {k: np.asarray(x).astype(object) for k, x in columns if kind(x) in "iu"}
    return containers.with_columns(part, new)


def check_originals(trials: Trials, reading: Reading) -> None:
    """Object if the function means something else on what we had to turn into an array."""
    if reading.types == "lists" or not any(sample.originals for sample in trials.samples):
        return
    ours = trials.on_the_data(reading)
    if _lists_among(trials):
        lists = replace(reading, types="lists")
        theirs = trials.on_the_data(lists)
        # Code that was written for arrays, such as x == 1, gives one answer on any list.
        if works(theirs) and not trials.agree(theirs, ours):
            wrote_for_arrays = trials.agree(theirs, trials.on(lists, trials.resample))
            if not wrote_for_arrays and not trials.agree(
                theirs, trials.on_the_data(Reading("floats"))
            ):
                checks.warn(
                    f"Lists reach the statistic as arrays, on which it gives {_text(ours)}, "
                    f"and not {_text(theirs)}. On arrays, + and * work value by value."
                )
        return
    originals = [x for sample in trials.samples for x in sample.originals or sample.parts]
    theirs = trials.call(copy.deepcopy(originals))
    if works(theirs) and not trials.agree(theirs, ours, rtol=1e-4):
        foreign = next(x for x in originals if not containers.is_native(x))
        raise TypeError(
            f"The statistic gives {_text(theirs)} on your {type(foreign).__name__}, but "
            f"{_text(ours)} on the array that bootlab makes of it. Pass an array, or a pandas or "
            "polars Series or DataFrame."
        )


def _lists_among(trials: Trials) -> bool:
    originals = [x for sample in trials.samples for x in sample.originals]
    return any(isinstance(x, list | tuple | range) for x in originals)


def _is_short_float(column: Any) -> bool:
    return kind(column) == "f" and any(bits in str(column.dtype) for bits in ("16", "32"))


def _compares_short_floats(trials: Trials, own: Reading, floats: Reading) -> bool:
    """Whether long floats change the answer only through digits that short ones never had."""
    if trials.agree(trials.on_the_data(own), trials.on_the_data(floats), rtol=1e-3):
        return False

    def as_printed(part: Any) -> Any:
        columns = enumerate(containers.columns(part))
        short = {k: np.asarray(column) for k, column in columns if _is_short_float(column)}
        printed = {k: x.astype(str).astype(float) for k, x in short.items()}
        return containers.with_columns(part, printed)

    printed = trials.on(floats, [sample.with_parts(as_printed) for sample in trials.samples])
    return trials.agree(trials.on_the_data(own), printed, rtol=1e-3)


def _largest_row(sample: Sample) -> np.ndarray:
    """The resample on which sums and products are largest."""
    sizes = sum(map(abs, sample.columns()), np.zeros(len(sample)))
    return np.full(len(sample), sizes.argmax())


def _text(outcome: Any) -> str:
    values = outcome.values if isinstance(outcome, Answer) else np.array(np.nan)
    return np.array2string(values, precision=6, threshold=6, max_line_width=200)
