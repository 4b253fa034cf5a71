"""Confidence intervals: how one is cut, how many cover, and how methods differ."""

import warnings

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab import bootstrap, datasets, studies
from bootlab._base import checks
from bootlab._base.table import number, span
from bootlab._engine.workers import map_tasks
from bootlab.plots import COLORS, dots, histogram, interval

from ._ahead import ahead
from ._drawing import bin_edges, legend_above, sample_row, tallest
from ._explorer import Explorer, Slider
from ._inputs import Statistic, axis_label, column, one_number, varying

_LEVELS = Slider("Level", [0.5, 0.8, 0.9, 0.95, 0.99], start=0.9, text="{:.0%}".format)
_METHODS = ("Percentile", "Expanded", "Basic", "BCa", "Studentized")


def percentile_interval(
    data: ArrayLike | None = None,
    statistic: Statistic = np.mean,
    *,
    label: str | None = None,
    rng: checks.Seed = 1,
) -> Explorer:
    """Cut the tails off the replicates at each level and B, beside ten reruns on the same data.

    Parameters
    ----------
    data : array_like, optional
        One column of at most 5,000 numbers; by default the freight data.
    statistic : callable
        Returns one number.
    label : str, optional
        What the statistic measures, for the axis.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> percentile_interval()(level=0.9, B=999).reading.startswith("The interval is 2")
    True
    """
    x = column(datasets.freight() if data is None else data)
    one_number(statistic, x)
    ours = "Mean freight (tons)" if statistic is np.mean else "Replicate"
    label = axis_label(label, data, ours, "Replicate")
    generator = np.random.default_rng(checks.seed(rng))
    runs = map_tasks(
        lambda _: varying(bootstrap(x, statistic, rng=generator)).replicates,
        range(11),
        label="Reruns",
    )
    edges = bin_edges(runs[0], 40, tail=0.0002)
    sizes = Slider("Resamples B", [199, 499, 999, 2999, 9999], start=999)
    peak = tallest((runs[0][:B] for B in sizes.stops), edges, density=True)

    def draw(axes: np.ndarray, level: float, B: int) -> str:
        top, bottom = axes
        cuts = [(1 - level) / 2, (1 + level) / 2]
        (low, high), *others = (np.quantile(run[:B], cuts, method="weibull") for run in runs)
        shown = runs[0][:B]
        histogram(top, shown, bins=edges, color=COLORS["muted"], label="Cut off")
        kept = histogram(top, shown, bins=edges, label="Kept")
        heights = kept.get_data()[0]
        inside = np.unique(edges.clip(low, high))  # so that a bar changes colour at the very cut
        bars = (np.searchsorted(edges, inside[:-1], side="right") - 1).clip(0, len(heights) - 1)
        kept.set_data(heights[bars], inside)
        interval(top, (low, high), y=0.12 * peak, label="Interval")
        top.set(xlim=edges[[0, -1]], ylim=(0, 1.05 * peak), yticks=[], ylabel="Density")
        legend_above(top, centred=True)

        for row, ends in enumerate(others):
            interval(bottom, ends, y=row, linewidth=1, markersize=6, alpha=0.7)
        bottom.set(ylim=(-1, 10), yticks=[], ylabel="Reruns")
        bottom.set_xlabel(label, parse_math=False)
        wander = np.sqrt(np.var(others, axis=0, ddof=1).mean())
        if wander < 1e-9 * np.ptp(edges):  # tied ends, which differ only by rounding
            wander = 0.0
        return (
            f"The interval is {span(low, high, np.ptp(edges) / 8)}. "
            f"Ends vary by about {number(wander, 10 * wander)}."
        )

    return Explorer(
        draw,
        {"level": _LEVELS, "B": sizes},
        alt="A histogram of replicates with both tails cut off, and the interval between them. "
        "Below are ten more intervals from the same data, whose ends line up as B grows.",
        height=4.0,
        nrows=2,
        sharex=True,
        height_ratios=[2, 1],
    )


def repeated_intervals(
    data: ArrayLike | None = None,
    statistic: Statistic = np.median,
    *,
    label: str | None = None,
    rng: checks.Seed = 1,
) -> Explorer:
    """Draw 100 samples from a known population, and see whose percentile intervals miss.

    Parameters
    ----------
    data : array_like, optional
        The population: one column of at most a million numbers, drawn from with replacement. By
        default, the simulated salaries.
    statistic : callable
        Returns one number. Its value for the whole population is the truth.
    label : str, optional
        What the statistic measures, for the axis.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> "of the 100 intervals" in repeated_intervals()(level=0.9, n=40).reading
    True
    """
    values = column(datasets.salaries() if data is None else data, most=1_000_000)
    one_number(statistic, values)
    label = axis_label(label, data, "Hourly salary")
    seed = checks.seed(rng)

    def simulate(level: float, n: int) -> studies.Coverage:
        return studies.coverage(values, statistic, n=n, level=level, samples=100, rng=seed)

    sizes = Slider("Sample size n", [10, 20, 40, 80, 160], start=40)
    study = ahead(simulate, _LEVELS.stops, sizes.stops)
    widest = study(0.95, 10).intervals["percentile"]
    bottom, top = np.nanmin(widest), np.nanquantile(widest[:, 1], 0.8)
    margin = 0.05 * (top - bottom) or 1.0

    def draw(ax: Axes, level: float, n: int) -> str:
        found = study(level, n)
        low, high = found.intervals["percentile"].T
        hit, order = (low <= found.truth) & (found.truth <= high), np.arange(1, 101)
        for which, role, name in ((hit, "muted", "Covers"), (~hit, "highlight", "Misses")):
            ax.vlines(order[which], low[which], high[which], color=COLORS[role], lw=2.2, label=name)
        ax.axhline(found.truth, color=COLORS["population"], label="Truth")
        ax.set(xlim=(0, 101), ylim=(bottom - margin, top + margin), xlabel="Sample")
        ax.set_ylabel(label, parse_math=False)
        legend_above(ax, centred=True)
        width = found.median_width["percentile"]
        return (
            f"{hit.sum()} of the 100 intervals cover the truth. "
            f"Their median width is {number(width, width)}."
        )

    return Explorer(
        draw,
        {"level": _LEVELS, "n": sizes},
        alt="A hundred intervals side by side as upright bars, with a level line at the true "
        "value. The bars that miss the line are red.",
    )


def interval_methods(
    data: ArrayLike | None = None,
    statistic: Statistic = np.mean,
    *,
    label: str | None = None,
    rng: checks.Seed = 1,
) -> Explorer:
    """Drag the largest value outwards, and see how five kinds of 95% interval respond.

    Parameters
    ----------
    data : array_like, optional
        One column of at most 5,000 numbers; by default the survival times of the control mice.
    statistic : callable
        A smooth statistic that returns one number, in the data's own units.
    label : str, optional
        What the data measure, for the axis.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> interval_methods()(largest=146).reading.startswith("Estimate 56.2")
    True
    """
    x = column(datasets.mouse().control if data is None else data)
    one_number(statistic, x)
    label = axis_label(label, data, "Survival (days)")
    seed = checks.seed(rng)
    step = float(f"{np.ptp(x) / 5:.1g}")
    stops, moved = x.max() + step * np.arange(7), np.arange(len(x)) == x.argmax()

    def compare(largest: float) -> tuple[float, np.ndarray]:
        r = varying(bootstrap(np.where(moved, largest, x), statistic, rng=seed))
        with warnings.catch_warnings(action="ignore", category=checks.BootstrapWarning):
            ends = np.array([r.ci(method) for method in _METHODS])
        if not np.isfinite(ends).all():
            raise ValueError(
                "The studentized interval is infinite here, since many resamples have no spread. "
                "Use more data with fewer ties, and a smooth statistic such as np.mean."
            )
        return r.estimate, ends

    intervals = ahead(compare, stops.tolist())
    everything = np.concatenate(
        [x, stops, *(intervals(v)[1].ravel() for v in stops[[0, -1]].tolist())]
    )
    margin = 0.04 * np.ptp(everything)

    def draw(ax: Axes, largest: float) -> str:
        estimate, ends = intervals(largest)
        sample_row(ax, x[~moved], y=-1, within=margin / 2, size=8)
        dots(ax, [largest], y=-1, color=COLORS["highlight"])
        for row, pair in enumerate(ends):
            interval(ax, pair, y=row)
        ax.axvline(estimate, color=COLORS["muted"], ls="--", lw=1.5, label="Estimate")
        ax.set_yticks(range(-1, len(ends)), ["Data", *_METHODS])
        ax.set(xlim=(everything.min() - margin, everything.max() + margin), ylim=(4.6, -1.9))
        ax.set_xlabel(label, parse_math=False)
        ax.legend(loc="center right")
        scale = np.ptp(ends[0])
        basic, studentized = (span(low, high, scale) for low, high in ends[[2, 4]])
        return f"Estimate {number(estimate, scale)}. Basic: {basic}. Studentized: {studentized}."

    return Explorer(
        draw,
        {"largest": Slider("Largest value", stops, text="{:,.12g}".format)},
        alt="The data as dots, above five intervals. As the largest value moves right, the BCa "
        "and studentized intervals stretch after it, and the basic interval spreads to the left.",
    )
