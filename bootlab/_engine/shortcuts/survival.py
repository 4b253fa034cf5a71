"""The survival median. It has no quick form, but its two arguments must not be drawn apart."""

from typing import Any

from bootlab import statistics
from bootlab._engine.shortcuts._interface import Layout


def recognise(function: Any, layout: Layout) -> None:
    if function is statistics.survival_median and layout.two_columns:
        layout.require_pairs("A survival median needs each time kept with its event")
