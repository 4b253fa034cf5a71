"""An explorer: one drawing function and the stops of its sliders."""

from __future__ import annotations

import gc
import io
import itertools
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from bootlab.plots._style import HEIGHT, WIDTH, styled

from ._slider import Slider


@contextmanager
def _collecting_afterwards() -> Iterator[None]:
    """Hold back the garbage collector until a frame's figure has been thrown away.

    Otherwise the figure's many parts pass for long-lived objects, and every few frames they set
    off a sweep of the whole session, which takes longer than the drawing does.
    """
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


class Frame(NamedTuple):
    """What an explorer shows at one position of its sliders."""

    figure: Figure
    reading: str


class Explorer:
    """A figure with sliders, which work both in Jupyter and on a site with no server.

    Leave an explorer as the last line of a notebook cell to get its sliders. Call it, with a
    value for any of its parameters, to get ``(figure, reading)``.

    Parameters
    ----------
    draw : callable
        ``draw(ax, **values)`` draws on empty axes and returns the reading: one line of plain
        text that says what the picture shows. The same values must give the same picture.
    sliders : mapping
        One or two entries, from a parameter of `draw` to its `Slider`.
    alt : str
        What the figure shows, for a reader who cannot see it.
    fixed_axes : bool
        Whether `draw` keeps the same limits at every stop, as it usually should. If not, the
        margins leave room for the tick labels at both ends of each slider.
    height : float
        In inches. The width is always six.
    **panels
        Passed to ``Figure.subplots``: ``nrows``, ``sharex`` and so on. With several panels,
        `draw` gets an array of axes.

    Examples
    --------
    >>> import numpy as np
    >>> from bootlab.explore import Explorer, Slider
    >>> def draw(ax, n):
    ...     absent = (1 - 1 / n) ** n
    ...     ax.barh(["left out", "drawn"], [absent, 1 - absent])
    ...     ax.set(xlim=(0, 1), xlabel="Probability")
    ...     return f"A resample leaves out a given point with probability {absent:.3f}."
    >>> sizes = Slider("Sample size n", [2, 5, 10, 100])
    >>> explorer = Explorer(draw, {"n": sizes}, alt="Two bars: left out, and drawn.")
    >>> explorer(n=100).reading
    'A resample leaves out a given point with probability 0.366.'
    """

    def __init__(
        self,
        draw: Callable[..., str],
        sliders: Mapping[str, Slider],
        *,
        alt: str,
        fixed_axes: bool = True,
        height: float = HEIGHT,
        **panels: Any,
    ) -> None:
        if not 1 <= len(sliders) <= 2:
            raise ValueError(
                f"An explorer takes one or two sliders, not {len(sliders)}: a site must draw "
                "every combination of stops ahead of time."
            )
        self.sliders = dict(sliders)
        self.alt = alt
        self.fixed_axes = fixed_axes
        self._draw = draw
        self._size = (WIDTH, height)
        self._panels = panels

    def __call__(self, **values: Any) -> Frame:
        """Draw one frame. A parameter that is left out takes its slider's starting stop."""
        if unknown := sorted(values.keys() - self.sliders.keys()):
            raise TypeError(f"There is no slider {unknown[0]!r}: use {' or '.join(self.sliders)}.")
        frame = self._frame(values, layout="none")
        for ax, box in zip(frame.figure.axes, self._boxes, strict=False):
            ax.set_position(box)
        return frame

    def _frame(self, values: Mapping[str, Any], layout: Any) -> Frame:
        starts = {name: slider.start for name, slider in self.sliders.items()}
        with styled():
            fig = Figure(figsize=self._size, layout=layout)
            reading = self._draw(fig.subplots(**self._panels), **{**starts, **values})
        if not isinstance(reading, str):
            raise TypeError(f"draw must return its reading as a string, not {reading!r}.")
        return Frame(fig, reading)

    @cached_property
    def _boxes(self) -> list[Bbox]:
        """Where the panels go. Laying them out once is quicker, and stops them from twitching."""
        trials: list[dict[str, Any]] = [{}]
        if not self.fixed_axes:
            ends = [(slider.stops[0], slider.stops[-1]) for slider in self.sliders.values()]
            trials += [dict(zip(self.sliders, at, strict=True)) for at in itertools.product(*ends)]
        layouts = []
        for values in trials:
            fig = self._frame(values, layout="constrained").figure
            with styled():
                FigureCanvasAgg(fig).draw()
            layouts.append([ax.get_position(original=True).extents for ax in fig.axes])
        return [
            Bbox([np.max(extents, axis=0)[:2], np.min(extents, axis=0)[2:]])
            for extents in zip(*layouts, strict=False)
        ]

    @_collecting_afterwards()
    def _picture(self, values: Mapping[str, Any], kind: str) -> tuple[bytes, str]:
        """One frame as an image file, at twice the screen's resolution, and its reading."""
        fig, reading = self(**values)
        fig.set_dpi(2 * fig.dpi)
        canvas = FigureCanvasAgg(fig)
        with styled():
            canvas.draw()
        return compress(Image.fromarray(np.asarray(canvas.buffer_rgba())), kind), reading

    def __repr__(self) -> str:
        return f"<Explorer with sliders for {' and '.join(self.sliders)}>"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        # A published page has no kernel, so whatever builds it asks for every frame at once.
        if os.environ.get("BOOTLAB_STATIC") == "1":
            from ._static import html

            return {"text/html": html(self)}, {}
        from ._live import bundle

        return bundle(self)


def compress(image: Image.Image, kind: str) -> bytes:
    """Save a plot as "png" or "webp" with 128 colours, which halves its size and does not show."""
    small = image.convert("RGB").quantize(128, method=Image.Quantize.FASTOCTREE)
    # Averaging turns the white background very slightly grey.
    small.putpalette([255 if level > 251 else level for level in small.getpalette() or []])
    file = io.BytesIO()
    small.save(file, kind, lossless=True, method=1, quality=25)
    return file.getvalue()
