"""Stand-ins that fill the gaps between the observations."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from bootlab import BootstrapResult, bootstrap, datasets, density, plans
from bootlab._base import checks
from bootlab._base.table import printable
from bootlab.plots import COLORS, histogram

from ._ahead import ahead
from ._drawing import bin_edges, round_widths, tallest
from ._explorer import Explorer, Slider
from ._inputs import Statistic, axis_label, column, one_number, statistic_name

_MICE = "Survival (days)"


def smoothed_bootstrap(
    data: ArrayLike | None = None,
    statistic: Statistic = np.median,
    *,
    label: str | None = None,
    rng: checks.Seed = 1,
) -> Explorer:
    """Add more and more noise to the resamples, and watch the stand-in and the replicates.

    Parameters
    ----------
    data : array_like, optional
        One column of at most 5,000 numbers; by default the survival times of the treated mice.
    statistic : callable
        Returns one number.
    label : str, optional
        The name of the measurement, for the axis.
    rng : int or numpy.random.Generator
        The seed, which every stop shares.

    Examples
    --------
    >>> smoothed_bootstrap()(h=0).reading
    'The standard error is 37.6, from 7 different replicates.'
    """
    x = column(datasets.mouse().treatment if data is None else data)
    one_number(statistic, x)
    label, seed = axis_label(label, data, _MICE), checks.seed(rng)
    widths = round_widths(x, [0, 0.04, 0.1, 0.2, 0.4, 0.8, 1.6])

    def resample(h: float, shrink: bool) -> BootstrapResult:
        return bootstrap(x, statistic, plan=plans.Smoothed(h, shrink=shrink), rng=seed)

    result = ahead(resample, widths, [False, True])
    every = [result(h, shrink).replicates for h in widths for shrink in (False, True)]
    edges = bin_edges(np.concatenate(every), 45, tail=0.001)
    top = tallest(every, edges)
    t = np.linspace(x.min() - 1.5 * widths[-1], x.max() + 1.5 * widths[-1], 600)
    empirical = np.searchsorted(np.sort(x), t, "right") / len(x)

    def draw(axes: np.ndarray, h: float, shrink: bool) -> str:
        above, below = axes
        stand_in = density.kernel(x, h, shrink=shrink).cdf(t) if h else empirical
        above.plot(t, stand_in, color=COLORS["model"], lw=3, label="Stand-in")
        above.plot(t, empirical, color=COLORS["sample"], lw=1.2, label="Sample")
        above.set(xlim=t[[0, -1]], ylim=(-0.03, 1.03), ylabel="CDF")
        above.set_xlabel(label, parse_math=False)
        above.legend(loc="lower right")
        run = result(h, shrink)
        histogram(below, run.replicates, bins=edges, density=False)
        below.set(xlim=edges[[0, -1]], ylim=(0, 1.05 * top), ylabel="Count")
        below.set_xlabel(f"The {statistic_name(statistic)} of a resample", parse_math=False)
        distinct = len(np.unique(run.replicates))
        return f"The standard error is {run.se:.3g}, from {distinct:,} different replicates."

    sliders = {
        "h": Slider("Bandwidth h", widths, start=widths[3]),
        "shrink": Slider("Shrink", [False, True], text=lambda on: "on" if on else "off"),
    }
    alt = "Above, a staircase CDF that melts into a curve. Below, replicates whose spikes merge."
    return Explorer(draw, sliders, alt=alt, nrows=2, height=4.5)


def step_growth(*, rng: checks.Seed = 1) -> Explorer:
    """Grow a simulated normal sample: the step density stays ragged while its CDF settles.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed. A larger sample extends a smaller one.

    Examples
    --------
    >>> step_growth()(n=1000).reading
    'The largest error is 149.66 in the density and 0.04 in the CDF.'
    """
    from scipy.stats import norm

    sizes = Slider("Sample size n", [10, 30, 100, 300, 1000])
    values = np.random.default_rng(checks.seed(rng)).standard_normal(sizes.stops[-1])
    t = np.linspace(-3.5, 3.5, 500)

    def draw(axes: np.ndarray, n: int, h: float) -> str:
        above, below = axes
        steps = density.step(values[:n])
        estimate = steps.smooth(h) if h else steps
        estimate.plot(above, lw=2 if h or n < 100 else 0.7)
        above.plot(t, norm.pdf(t), color=COLORS["population"])
        above.set(ylim=(0, 1.6), xlabel="")
        below.plot(t, estimate.cdf(t), color=COLORS["model"], lw=3, label="Estimate")
        below.plot(t, norm.cdf(t), color=COLORS["population"], label="Truth")
        below.set(xlim=t[[0, -1]], ylim=(-0.03, 1.03), xlabel="Simulated value", ylabel="CDF")
        below.legend(loc="lower right")
        at = t if h else np.r_[t, steps.knots]  # a grid alone would miss the narrowest steps
        cdf_gap = abs(estimate.cdf(at) - norm.cdf(at)).max()
        pdf_gap = abs(estimate.pdf(at) - norm.pdf(at)).max()
        return f"The largest error is {pdf_gap:,.2f} in the density and {cdf_gap:.2f} in the CDF."

    alt = "A step density and its CDF beside the normal ones. Only the CDF settles as n grows."
    sliders = {"n": sizes, "h": Slider("Further smoothing h", [0, 0.1, 0.3])}
    return Explorer(draw, sliders, alt=alt, nrows=2, sharex=True, height=4.5)


def step_views(
    data: Mapping[str, ArrayLike] | None = None, *, label: str | None = None
) -> Explorer:
    """See small groups, and all of them pooled, as needles, histograms and step densities.

    Parameters
    ----------
    data : mapping, optional
        From each name to its sample, for two to four groups with at most 5,000 values in all.
        By default, the mice.
    label : str, optional
        The name of the measurement, for the axis.

    Examples
    --------
    >>> step_views()(view="Needles").reading
    'Each of the 16 observations is one needle.'
    """
    label = axis_label(label, data, _MICE)
    if data is None:
        data = {"Control": datasets.mouse().control, "Treated": datasets.mouse().treatment}
    if not isinstance(data, Mapping) or not 2 <= len(data) <= 4:
        raise ValueError('Give two to four named groups, such as {"before": x, "after": y}.')
    panels = [
        (printable(name), density.step(column(values, fewest=2))) for name, values in data.items()
    ]
    pooled = column(np.concatenate([steps.data for _, steps in panels]))
    panels.append(("Pooled", density.step(pooled)))
    knots = np.concatenate([steps.knots for _, steps in panels])
    heights = np.concatenate([steps.heights for _, steps in panels])
    (width,) = round_widths(pooled, [0.5])
    readings = {
        "Needles": f"Each of the {len(pooled):,} observations is one needle.",
        "Histogram": f"The bins are {width:g} wide. Other bins would give another picture.",
        "Steps": "The narrower the gap between neighbours, the taller the step.",
        "Steps, log scale": "A logarithmic scale shows the low steps over the wide gaps.",
    }

    def draw(axes: np.ndarray, view: str) -> str:
        for ax, (name, steps) in zip(axes, panels, strict=True):
            if view == "Needles":
                values, counts = np.unique(steps.data, return_counts=True)
                ax.vlines(values, 0, counts, color=COLORS["sample"])
                ax.locator_params(axis="y", integer=True)
            elif view == "Histogram":
                density.histogram(steps.data, width).plot(ax)
            else:
                steps.plot(ax)
            ax.set(xlabel="", ylabel="Count" if view == "Needles" else "Density")
            ax.set_title(name, parse_math=False)
        if view == "Steps, log scale":
            axes[0].set(yscale="log", ylim=(heights.min() / 2, heights.max() * 2))
        else:
            axes[0].set_ylim(bottom=0)
        axes[0].set_xlim(knots.min() - width, knots.max() + width)
        axes[-1].set_xlabel(label, parse_math=False)
        return readings[view]

    return Explorer(
        draw,
        {"view": Slider("View", readings, start="Steps, log scale")},
        alt="One panel for each group and one for all together, on a common axis.",
        fixed_axes=False,
        height=0.6 + 1.35 * len(panels),
        nrows=len(panels),
        sharex=True,
        sharey=True,
    )
