"""The bins, legends and round numbers that several explorers need."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab.plots import COLORS, dots


def bin_edges(values: ArrayLike, bins: int, tail: float) -> np.ndarray:
    """Return even edges for every stop to share, leaving out a `tail` of values at each end."""
    ends = np.quantile(np.ravel(values), [tail, 1 - tail])
    return np.histogram_bin_edges(ends if np.ptp(ends) else values, bins)


def tallest(samples: Iterable[ArrayLike], edges: np.ndarray, density: bool = False) -> float:
    """Return the height of the tallest bar in any of the samples' histograms."""
    return max(np.histogram(values, edges, density=density)[0].max() for values in samples)


def sample_row(ax: Axes, values: np.ndarray, y: float = 0.0, **style: Any) -> None:
    """Draw a sample as dots, or as ticks if a stack of dots could not fit."""
    if len(values) <= 50:
        dots(ax, values, y=y, **style)
    else:
        ax.plot(values, np.full(len(values), y), "|", ms=12, color=COLORS["sample"])


def legend_above(ax: Axes, centred: bool = False) -> None:
    """Put the legend where no frame's data can reach it."""
    if centred:
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, borderaxespad=0)
    else:
        ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0)


def round_widths(x: np.ndarray, multiples: list[float]) -> list[float]:
    """Return multiples of a round number near the standard deviation, so that any unit suits."""
    sd = x.std(ddof=1)
    round_numbers = np.array([1, 2, 5, 10]) * 10 ** np.floor(np.log10(sd))
    unit = round_numbers[abs(np.log(round_numbers / sd)).argmin()]
    return [float(f"{unit * multiple:.3g}") for multiple in multiples]


def rounded(value: float, figures: int = 3) -> str:
    """Write a number to so many significant figures, with no exponent."""
    return np.format_float_positional(value, figures, unique=False, fractional=False).rstrip(".")


def figures_for(value: float, span: float) -> int:
    """Return how many significant figures place a value to a hundredth of an axis's span."""
    return 2 + int(np.ceil(np.log10(max(abs(value) / span, 1))))


def distinct(value: float, span: float, figures: int = 3) -> str:
    """Write a number to so many figures, or to more if it lies far from zero on a short axis."""
    return f"{value:.{max(figures, figures_for(value, span))}g}"
