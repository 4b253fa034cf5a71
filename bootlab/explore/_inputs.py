"""The checks on a student's data, statistic and label, which all the explorers share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab import BootstrapResult, statistics
from bootlab._base.samples import as_numbers
from bootlab._base.table import printable
from bootlab.statistics import _name_of

from ._explorer import Slider

Statistic = Callable[..., Any]
Groups = tuple[ArrayLike, ArrayLike]


def column(data: ArrayLike | None, *, fewest: int = 3, most: int = 5000) -> np.ndarray:
    """Return one column as floats, if it has something to show and is small enough to be quick."""
    return drawable(as_numbers(data, ndim=1), fewest=fewest, most=most)


def two_samples(data: Any) -> tuple[np.ndarray, np.ndarray]:
    """Return two columns. Either may be constant, so long as some values differ."""
    if not isinstance(data, tuple) or len(data) != 2:
        raise ValueError("This explorer compares two samples. Pass them as a tuple (x, y).")
    x, y = (as_numbers(sample, ndim=1) for sample in data)
    if min(len(x), len(y)) < 2:
        raise ValueError(f"Each sample needs at least 2 values, not {len(x):,} and {len(y):,}.")
    drawable(np.concatenate([x, y]))
    return x, y


def drawable(x: np.ndarray, *, fewest: int = 3, most: int = 5000) -> np.ndarray:
    """Return the rows, if there are neither too few nor too many and an axis can show them."""
    if len(x) < fewest:
        raise ValueError(f"This explorer needs at least {fewest} rows of data, not {len(x)}.")
    if len(x) > most:
        raise ValueError(
            f"This explorer has room for {most:,} rows of data, not {len(x):,}. "
            "Pass fewer, such as a random sample of them."
        )
    if (x == x[0]).all():
        raise ValueError("Constant data leave nothing to explore. Pass values that differ.")
    size = abs(x).max()
    if not 1e-50 < size < 1e50:
        raise ValueError(f"Values of about {size:.0e} are too extreme to draw. Change their unit.")
    if np.ptp(x, axis=0).max() < 1e-10 * size:
        raise ValueError("The values differ only in their last digits. Subtract the smallest.")
    return x


def one_number(statistic: Statistic, x: np.ndarray) -> None:
    """Try the statistic once, so that one that cannot be drawn is refused before any long run."""
    if not callable(statistic):
        raise TypeError(f"statistic must be a function, such as np.mean, not {statistic!r:.60}.")
    try:
        value = np.asarray(statistic(x.copy()))
    except AttributeError as error:
        raise TypeError(
            f"An explorer gives the statistic a NumPy array, even for pandas data: {error}. "
            "Write np.median(x), say, in place of x.median()."
        ) from error
    if value.ndim or value.dtype.kind not in "biuf" or not np.isfinite(value):
        raise ValueError(
            f"The statistic must return one finite number, as np.mean does, not {value!s:.60}."
        )


def varying(run: BootstrapResult) -> BootstrapResult:
    """Return the run, if its replicates have a distribution to draw."""
    if not run.se:
        raise ValueError(
            "The statistic is the same in every resample, which leaves nothing to draw. "
            "Try one that ties affect less, such as np.mean."
        )
    return run


def axis_label(label: str | None, data: object, ours: str, theirs: str = "Value") -> str:
    """Return the label given, or else one to suit the book's data or the student's."""
    return printable(label or (ours if data is None else theirs))


def statistic_name(statistic: Statistic) -> str:
    """Return the statistic's name in words, such as "extreme spread"."""
    return printable(_name_of(statistic).replace("_", " "))


def usual_statistic(rows: np.ndarray) -> Statistic:
    """Return the mean for one column, and the extreme spread for several."""
    return np.mean if rows.size == len(rows) else statistics.extreme_spread


def position(value: object, slider: Slider) -> int:
    """Return which stop a value is, for an explorer that can draw nothing between its stops."""
    if value not in slider.stops:
        raise ValueError(f"{slider.label} must be one of {slider.stops}, not {value!r}.")
    return slider.stops.index(value)
