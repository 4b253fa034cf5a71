"""The bootstrap at work: one resample at a time, and then thousands."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab import bootstrap, datasets
from bootlab._base import checks
from bootlab.plots import COLORS, dots, histogram, interval

from ._drawing import bin_edges, figures_for, legend_above, rounded, tallest
from ._explorer import Explorer, Slider
from ._inputs import Statistic, axis_label, column, one_number, statistic_name, varying


def one_resample(
    data: ArrayLike | None = None, *, label: str | None = None, rng: checks.Seed = 1
) -> Explorer:
    """Step through twenty resamples, and watch their means pile up.

    Parameters
    ----------
    data : array_like, optional
        One column of at most 50 numbers, since each gets a dot. By default, the freight data.
    label : str, optional
        What the numbers are, with their unit.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> one_resample([1, 2, 6])(b=1).reading.startswith("Resample 1 leaves out")
    True
    """
    values = column(datasets.freight() if data is None else data, most=50)
    label = axis_label(label, data, "Freight (tons)")
    run = bootstrap(values, np.mean, B=20, rng=rng)
    resamples, means = list(run.resamples()), run.replicates
    span = np.ptp(values)
    digits = max(4, figures_for(run.estimate, span))
    size = 9 if len(values) <= 15 else 5

    def draw(ax: Axes, b: int) -> str:
        resample, mean = resamples[b - 1], means[b - 1]
        absent = ~np.isin(values, resample)
        hollow: dict[str, Any] = {"facecolors": "none", "linewidths": 1.2}
        dots(ax, values[~absent], y=2.3, size=size)
        dots(ax, values[absent], y=2.3, size=size, edgecolors=COLORS["sample"], **hollow)
        dots(ax, resample, y=1.3, size=size, color=COLORS["resample"])
        dots(ax, means[:b], y=0, size=6, within=span / 70, color=COLORS["muted"], marker="D")
        ax.plot([run.estimate, mean], [2.12, 1.12], "^", color=COLORS["estimate"], label="Mean")
        ax.plot(mean, -0.18, "^", color=COLORS["estimate"])
        ax.set_yticks([2.3, 1.3, 0], ["Sample", "Resample", "Means\nso far"])
        ax.set(xlim=(values.min() - span / 15, values.max() + span / 15), ylim=(-0.35, 2.6))
        ax.set_xlabel(label, parse_math=False)
        ax.grid(axis="y")
        legend_above(ax)
        return (
            f"Resample {b} leaves out {absent.sum()} of the {len(values)} values. "
            f"Its mean is {rounded(mean, digits)}, and the sample's is "
            f"{rounded(run.estimate, digits)}."
        )

    return Explorer(
        draw,
        {"b": Slider("Resample number", range(1, 21))},
        alt="Three rows of dots: the sample, with the values left out drawn hollow; one resample, "
        "with repeated values stacked; and the means of all the resamples so far.",
    )


def growing_run(
    data: ArrayLike | None = None,
    statistic: Statistic = np.mean,
    *,
    label: str | None = None,
    rng: checks.Seed = 1,
) -> Explorer:
    """Watch the bootstrap distribution settle as one run grows from 10 resamples to 9,999.

    Parameters
    ----------
    data : array_like, optional
        One column of at most 100,000 numbers. By default, the freight data.
    statistic : callable
        Takes a sample and returns one number.
    label : str, optional
        What the numbers are, with their unit.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> growing_run()(B=9999).reading
    '9,999 resamples give a standard error of 29.5.'
    """
    values = column(datasets.freight() if data is None else data, most=100_000)
    label = axis_label(label, data, "Freight (tons)")
    one_number(statistic, values)
    run = varying(bootstrap(values, statistic, rng=rng))
    stops = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 9999]
    edges = bin_edges(run.replicates, 28, tail=0)

    def draw(ax: Axes, B: int) -> str:
        replicates = run.replicates[:B]
        se = replicates.std(ddof=1)
        top = tallest([replicates], edges)
        histogram(ax, replicates, bins=edges, density=False, label="Replicates")
        bar = (run.estimate - se, run.estimate + se)
        interval(ax, bar, y=1.08 * top, estimate=run.estimate, label="Estimate ± 1 SE")
        ax.set(xlim=edges[[0, -1]], ylim=(0, 1.17 * top), ylabel="Count")
        ax.locator_params(axis="y", integer=True, nbins=4)
        ax.set_xlabel(f"{label}: {statistic_name(statistic)} of a resample", parse_math=False)
        legend_above(ax)
        return f"{len(replicates):,} resamples give a standard error of {rounded(se)}."

    return Explorer(
        draw,
        {"B": Slider("Resamples B", stops, start=100)},
        alt="A histogram of replicates under a bar that spans one standard error each way. As B "
        "grows the histogram turns from ragged to smooth, and the bar keeps about the same width.",
        fixed_axes=False,
    )
