"""Estimates of the density behind one sample of numbers, after Ma (2007), chapters 2 to 4.

Each function takes the data and returns a `Density`, with ``pdf(t)`` and ``plot()``. All but the
two nearest-neighbour estimates integrate to one, and so have ``cdf(t)`` and ``sample(size)`` too.

Memory grows only with n. A kernel estimate takes time in proportion to n for each t, so evaluate
a large one on a grid, and not at all of its own data.
"""

from bootlab.density._base import Density, rule_of_thumb
from bootlab.density._kernel import adaptive_kernel, kernel, naive
from bootlab.density._neighbours import (
    generalized_nearest_neighbour,
    nearest_neighbour,
    variable_kernel,
)
from bootlab.density._steps import (
    StepDensity,
    histogram,
    midpoint_histogram,
    step,
    unequal_histogram,
)

__all__ = [
    "Density",
    "StepDensity",
    "adaptive_kernel",
    "generalized_nearest_neighbour",
    "histogram",
    "kernel",
    "midpoint_histogram",
    "naive",
    "nearest_neighbour",
    "rule_of_thumb",
    "step",
    "unequal_histogram",
    "variable_kernel",
]
