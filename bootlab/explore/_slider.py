"""A slider, and what a page or a notebook needs in order to show a figure that has some."""

import numbers
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Protocol

import numpy as np


class Slider:
    """The values that one parameter of an explorer can take.

    Parameters
    ----------
    label : str
        Plain text, shown beside the slider.
    stops : iterable
        Numbers or names, from left to right. They need not be evenly spaced.
    start : optional
        The stop shown first, and in print. By default, the leftmost.
    text : callable, optional
        Turns a stop into the text beside the slider, such as ``"{:.0%}".format``.

    Examples
    --------
    >>> from bootlab.explore import Slider
    >>> Slider("Resamples B", [10, 100, 10_000], start=100).texts
    ('10', '100', '10,000')
    """

    def __init__(
        self,
        label: str,
        stops: Iterable[Any],
        *,
        start: Any = None,
        text: Callable[[Any], str] | None = None,
    ) -> None:
        self.label = label
        self.stops = tuple(stop.item() if isinstance(stop, np.generic) else stop for stop in stops)
        self.texts = tuple(map(text or _plain, self.stops))
        if len(self.stops) < 2 or len(set(self.texts)) < len(self.stops):
            raise ValueError(
                f"The slider {label!r} needs two or more stops, each with its own text, "
                f"but shows {self.texts}."
            )
        self.start = self.stops[0] if start is None else start
        if self.start not in self.stops:
            raise ValueError(f"The slider {label!r} cannot start at {start!r}: choose a stop.")


def _plain(stop: Any) -> str:
    if isinstance(stop, numbers.Integral):
        return f"{stop:,}"
    return f"{stop:,g}" if isinstance(stop, numbers.Real) else str(stop)


class Showable(Protocol):
    sliders: dict[str, Slider]
    alt: str
    _size: tuple[float, float]

    def _picture(self, values: Mapping[str, Any], kind: str) -> tuple[bytes, str]: ...
