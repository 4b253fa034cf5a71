"""The caller's own types, or floats? Integers can overflow, and cannot hold a fraction."""

import copy
from dataclasses import replace
from typing import Any

import numpy as np

from bootlab._base import checks, containers
from bootlab._base.containers import is_pandas, is_polars, kind
from bootlab._base.samples import Sample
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
    if own.types != "own":
        return own
    columns = [column for part in trials.parts for column in containers.columns(part)]
    floats = replace(own, types="floats")
    if any(map(_is_short_float, columns)):
        # Long floats round less. But 0.1 in a short one is not 0.1, once it is made long.
        if works(trials.on_the_data(floats)) and not _compares_short_floats(trials, own, floats):
            return _integers_or_floats(trials, own, floats, if_alike=floats, rtol=1e-3)
    elif any(kind(column) in "iu" for column in columns) and works(trials.on_the_data(floats)):
        return _integers_or_floats(trials, own, floats, if_alike=own, rtol=1e-9)
    return own


def _integers_or_floats(
    trials: Trials, own: Reading, floats: Reading, if_alike: Reading, rtol: float
) -> Reading:
    def alike(samples: list[Sample]) -> bool:
        return trials.agree(trials.on(own, samples), trials.on(floats, samples), rtol)

    on_own, on_floats = trials.on_the_data(own), trials.on_the_data(floats)
    alike_on_the_data = trials.agree(on_own, on_floats, rtol)
    if alike_on_the_data and alike(trials.resample) and alike(trials.rows(_largest_row)):
        return if_alike
    if _writes_into_integers(trials):
        return floats
    # Numbers from -1 to 1 cannot overflow. If the readings agree on those, size was to blame.
    if alike([sample.changed(lambda x: np.round(x) % 3 - 1) for sample in trials.samples]):
        huge = any(abs(x).max() > 2**53 for sample in trials.samples for x in sample.columns())
        if huge and not alike_on_the_data:
            raise ValueError(
                f"The statistic gives {_text(on_own)} on these integers and {_text(on_floats)} on "
                "the same as floats. Integers so large may overflow, and floats round them. Pass "
                "floats if they are measurements, or text if they are labels."
            )
        return floats
    if not alike_on_the_data:
        checks.warn(
            f"The statistic gives {_text(on_own)} on your integers, which is the estimate, but "
            f"{_text(on_floats)} on the same as floats. If it stores fractions in an array of "
            "integers, they are cut off: pass floats."
        )
    return own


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
        foreign = next(x for x in originals if not _is_native(x))
        raise TypeError(
            f"The statistic gives {_text(theirs)} on your {type(foreign).__name__}, but "
            f"{_text(ours)} on the array that bootlab makes of it. Pass an array, or a pandas or "
            "polars Series or DataFrame."
        )


def _is_native(part: Any) -> bool:
    return isinstance(part, np.ndarray) or is_pandas(part) or is_polars(part)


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


def _writes_into_integers(trials: Trials) -> bool:
    for samples in (trials.samples, trials.resample):
        parts = [part for sample in samples for part in sample.parts]
        handed = [containers.copy(part) for part in parts]
        trials.call(handed)
        for before, after in zip(parts, handed, strict=True):
            integers = isinstance(before, np.ndarray) and kind(before) in "iu"
            if integers and not np.array_equal(before, after):
                return True
    return False


def _text(outcome: Any) -> str:
    values = outcome.values if isinstance(outcome, Answer) else np.array(np.nan)
    return np.array2string(values, precision=6, threshold=6, max_line_width=200)
