"""What each choice does to a density estimate."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab import datasets, density
from bootlab.plots import COLORS
from bootlab.plots._studies import rug

from ._ahead import ahead
from ._drawing import distinct, legend_above, round_widths
from ._explorer import Explorer, Slider
from ._inputs import axis_label, column

_GEYSER = "Eruption length (minutes)"


def histogram_bins(data: ArrayLike | None = None, *, label: str | None = None) -> Explorer:
    """Change the width of a histogram's bins, and slide their edges along.

    Parameters
    ----------
    data : array_like, optional
        One column of at most 100,000 numbers; by default the Old Faithful eruptions.
    label : str, optional
        The name of the measurement, for the axis.

    Examples
    --------
    >>> histogram_bins()(width=1.25, shift=0.5).reading
    'Bins of width 1.25 with an edge at 0.625 show 1 peak.'
    """
    x = column(datasets.geyser() if data is None else data, most=100_000)
    label = axis_label(label, data, _GEYSER)
    widths = Slider(
        "Bin width", round_widths(x, [0.1, 0.25, 0.5, 1, 1.25]), start=round_widths(x, [0.5])[0]
    )
    shifts = Slider("Origin", [0, 0.25, 0.5, 0.75], text="{:.0%} of a bin".format)
    t = _grid(x)
    top = max(
        density.histogram(x, w, s * w).pdf(x).max() for w in widths.stops for s in shifts.stops
    )

    def draw(ax: Axes, width: float, shift: float) -> str:
        origin = shift * width
        first, last = np.floor((np.array([x.min(), x.max()]) - origin) / width)
        edges = origin + width * np.arange(first - 1, last + 3)  # an empty bin at each end
        heights = density.histogram(x, width, origin).pdf(edges[:-1] + width / 2)
        ax.stairs(heights, edges, fill=True, color=COLORS["model"], alpha=0.6, label="These bins")
        density.histogram(x, width).plot(ax, color=COLORS["estimate"], lw=1, label="Origin 0")
        _finish(ax, t, top, label)
        moves = np.sign(np.diff(heights).round(12))
        peaks = np.sum(np.diff(moves[moves != 0]) < 0)  # a rise, and then a fall
        plural = "" if peaks == 1 else "s"
        return f"Bins of width {width:g} with an edge at {origin:g} show {peaks} peak{plural}."

    alt = "A histogram whose peaks come and go as its bins widen and as their edges move."
    return Explorer(draw, {"width": widths, "shift": shifts}, alt=alt)


def kernel_width(data: ArrayLike | None = None, *, label: str | None = None) -> Explorer:
    """Change the width and the shape of the bumps in a kernel estimate.

    Parameters
    ----------
    data, label
        As for `histogram_bins`, with at most 5,000 numbers.

    Examples
    --------
    >>> kernel_width()(h=0.25).reading
    'With h = 0.25 the highest point is 0.533, near 4.06.'
    """
    x = column(datasets.geyser() if data is None else data)
    label = axis_label(label, data, _GEYSER)
    stops = round_widths(x, [0.05, 0.1, 0.15, 0.25, 0.4, 0.6, 0.8, 1.2])
    shapes = Slider("Kernel", ["gaussian", "epanechnikov", "box"], text=str.capitalize)
    t = _grid(x)
    curve = ahead(lambda h, kernel: density.kernel(x, h, kernel).pdf(t), stops, shapes.stops)
    top = max(curve(stops[0], shape).max() for shape in shapes.stops)

    def draw(axes: np.ndarray, h: float, kernel: str) -> str:
        above, below = axes
        bump = density.kernel([x.mean()], h, kernel).pdf(t)
        above.fill_between(t, bump, color=COLORS["muted"], lw=0)
        above.set_title("One bump, with its height enlarged")
        above.set_axis_off()
        heights = curve(h, kernel)
        _curve(below, x, t, heights)
        _finish(below, t, top, label)
        peak = distinct(t[heights.argmax()], np.ptp(t))
        return f"With h = {h:g} the highest point is {heights.max():.3g}, near {peak}."

    alt = "A kernel estimate that is spiky when its bumps are narrow, and one hill when wide."
    sliders = {"h": Slider("Width h", stops, start=stops[3]), "kernel": shapes}
    return Explorer(draw, sliders, alt=alt, height=3.8, nrows=2, sharex=True, height_ratios=[1, 7])


def nearest_neighbours(data: ArrayLike | None = None, *, label: str | None = None) -> Explorer:
    """Change k in the three estimates that take their width from the kth nearest observation.

    Parameters
    ----------
    data, label
        As for `histogram_bins`, with at most 5,000 numbers.

    Examples
    --------
    >>> nearest_neighbours()(k=20, method="Variable kernel").reading
    'With k = 20 the area in view is 1.00. The whole area is exactly 1.'
    """
    x = column(datasets.geyser() if data is None else data)
    label = axis_label(label, data, _GEYSER)
    ties = np.unique(x, return_counts=True)[1].max()
    counts = np.unique(np.rint(round(len(x) ** 0.5) * np.array([0.3, 0.6, 1, 2, 4, 8])))
    stops = [int(k) for k in counts if ties < k < len(x)]
    if len(stops) < 2:
        raise ValueError(
            f"k must be above the most ties ({ties}) and below the sample size ({len(x)}), "
            "which leaves too few values to slide through. Try kernel_width."
        )
    methods: dict[str, Callable[..., density.Density]] = {
        "Nearest neighbour": density.nearest_neighbour,
        "Generalised": density.generalized_nearest_neighbour,
        "Variable kernel": density.variable_kernel,
    }
    t, (width,) = _grid(x), round_widths(x, [0.25])
    fixed = density.kernel(x, width).pdf(t)
    curve = ahead(lambda k, method: methods[method](x, k).pdf(t), stops, methods)

    def draw(ax: Axes, k: int, method: str) -> str:
        heights = curve(k, method)
        _curve(ax, x, t, heights, "From k neighbours")
        ax.plot(t, fixed, color=COLORS["estimate"], lw=1, label=f"Kernel, h = {width:g}")
        _finish(ax, t, 2.8 * fixed.max(), label)
        area = heights.sum() * (t[1] - t[0])
        whole = "exactly 1" if method == "Variable kernel" else "infinite"
        return f"With k = {k} the area in view is {area:.2f}. The whole area is {whole}."

    neighbours = Slider("Neighbours k", stops, start=stops[len(stops) // 2])
    alt = "An estimate from k neighbours beside a kernel estimate. It flattens as k grows."
    return Explorer(draw, {"k": neighbours, "method": Slider("Method", methods)}, alt=alt)


def _grid(x: np.ndarray) -> np.ndarray:
    margin = 0.35 * np.ptp(x)
    return np.linspace(x.min() - margin, x.max() + margin, 1000)


def _curve(ax: Axes, x: np.ndarray, t: np.ndarray, heights: np.ndarray, name: str = "") -> None:
    ax.fill_between(t, heights, color=COLORS["model"], alpha=0.2, lw=0)
    ax.plot(t, heights, color=COLORS["model"], label=name)
    rug(ax, x)


def _finish(ax: Axes, t: np.ndarray, top: float, label: str) -> None:
    ax.set(xlim=(t[0], t[-1]), ylim=(0, 1.03 * top), ylabel="Density")
    ax.set_xlabel(label, parse_math=False)
    if ax.get_legend_handles_labels()[0]:
        legend_above(ax)
