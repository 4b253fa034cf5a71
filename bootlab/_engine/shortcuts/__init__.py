"""Short cuts for well-known statistics. Nothing here is needed to understand the methods.

Each file holds one family: a `Shortcut`, and a function ``recognise(function, layout)`` that
returns it or None. A new file is found by itself.
"""

import importlib
import pkgutil
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from bootlab import statistics
from bootlab._base.containers import is_numeric
from bootlab._base.samples import Sample
from bootlab._engine.shortcuts._difference import Difference
from bootlab._engine.shortcuts._interface import (
    Histogram,
    Layout,
    Shortcut,
    Totals,
    count_rows,
    sums_of_the_rest,
)

__all__ = ["Histogram", "Shortcut", "Totals", "count_rows", "shortcut_for", "sums_of_the_rest"]

_FAMILIES = [
    importlib.import_module(f"{__name__}.{module.name}")
    for module in pkgutil.iter_modules(__path__)
    if not module.name.startswith("_")
]


def shortcut_for(function: Any, samples: Sequence[Sample]) -> Shortcut | None:
    """Return a short cut, if the function is well known and the data have the shape it expects."""
    parts = [part for sample in samples for part in sample.parts]
    if not all(map(is_numeric, parts)):
        return None
    layout = Layout([part.shape[1:] for part in parts], paired=len(samples) == 1)
    if (each := _subtracted(function)) is None:
        return _recognise(function, layout)
    halves = [_recognise(each, Layout([row], paired=True)) for row in layout.rows]
    if len(halves) != 2 or halves[0] is None or halves[1] is None:
        return None
    return Difference(halves[0], layout.paired)


def _recognise(function: Any, layout: Layout) -> Shortcut | None:
    for family in _FAMILIES:
        if shortcut := family.recognise(function, layout):
            return shortcut
    return None


def _subtracted(function: Any) -> Any:
    """Return f, if the function is f(x) - f(y)."""
    if isinstance(function, partial) and function.func is statistics._difference:
        return function.args[0]
    return np.mean if function is statistics.mean_difference else None
