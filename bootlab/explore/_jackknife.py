"""The jackknife: one value left out, and many."""

import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab import datasets, jackknife
from bootlab._base import checks
from bootlab._base.table import number
from bootlab.plots import COLORS, histogram

from ._ahead import ahead
from ._drawing import distinct, legend_above, sample_row
from ._explorer import Explorer, Slider
from ._inputs import Statistic, axis_label, column, one_number, statistic_name


def leave_one_out(
    data: ArrayLike | None = None,
    statistic: Statistic = np.mean,
    *,
    label: str | None = None,
) -> Explorer:
    """Leave out each value in turn, from the smallest to the largest, and watch the statistic.

    Parameters
    ----------
    data : array_like, optional
        One column of at most 5,000 numbers; by default the freight data. Past 25 values, the
        slider stops at 25 evenly spaced ranks.
    statistic : callable
        Returns one number.
    label : str, optional
        What the data measure, for the axis.

    Examples
    --------
    >>> leave_one_out()(rank=12).reading
    'Without 530.32, the mean moves from 288.3 to 266.3.'
    """
    x = np.sort(column(datasets.freight() if data is None else data))
    one_number(statistic, x)
    label = axis_label(label, data, "Freight (tons)")
    j = _quiet_jackknife(x, statistic)
    name = statistic_name(statistic)
    reach = abs(j.replicates - j.estimate).max() or 1.0
    # A variance, say, is not in the data's units and has no place among the dots.
    among_the_data = np.isclose((statistic(x + np.ptp(x)) - j.estimate) / np.ptp(x), 1)
    dashed: dict[str, Any] = {"color": COLORS["estimate"], "ls": "--", "lw": 1.5}

    def draw(axes: np.ndarray, rank: int) -> str:
        top, bottom = axes
        i = rank - 1
        sample_row(top, np.delete(x, i))
        top.plot(x[i], 0, "x", color=COLORS["highlight"], ms=11, mew=3, zorder=4, label="Left out")
        if among_the_data:
            top.axvline(j.estimate, **dashed, label=f"All {len(x):,}")
            top.axvline(j.replicates[i], color=COLORS["resample"], label="The rest")
        top.set(ylim=(-1, 1), yticks=[])
        top.spines["left"].set_visible(False)
        legend_above(top, centred=True)

        bottom.axhline(j.estimate, **dashed)
        bottom.plot(x, j.replicates, "o", color=COLORS["resample"], alpha=0.6, mew=0, ms=8)
        bottom.vlines(x[i], j.estimate, j.replicates[i], color=COLORS["highlight"])
        bottom.plot(x[i], j.replicates[i], "o", color=COLORS["resample"], mec="black", ms=11)
        bottom.set_ylim(j.estimate - 1.25 * reach, j.estimate + 1.25 * reach)
        bottom.set_xlabel(f"{label}: the value left out", parse_math=False)
        bottom.set_ylabel(f"{name.capitalize()} of the rest", parse_math=False)
        before, after = (number(v, reach) for v in (j.estimate, j.replicates[i]))
        return f"Without {distinct(x[i], np.ptp(x), 6)}, the {name} moves from {before} to {after}."

    ranks = np.unique(np.linspace(1, len(x), 25).round().astype(int))
    return Explorer(
        draw,
        {"rank": Slider("Rank left out", ranks)},
        alt="Above, the sample as dots with one crossed out. Below, the statistic of the "
        "remaining values against the value left out, with the present one marked.",
        height=3.9,
        nrows=2,
        sharex=True,
        height_ratios=[1, 3.5],
    )


def delete_d(*, rng: checks.Seed = 1) -> Explorer:
    """Raise d, and watch the jackknife's standard errors of a median gather round the true one.

    The same 200 simulated samples, each of 100 standard normal values, serve at every stop.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> delete_d()(d=1).reading.startswith("With d = 1,")
    True
    """
    seed = checks.seed(rng)
    generator = np.random.default_rng(seed)
    samples = generator.normal(size=(200, 100))
    truth = np.median(generator.normal(size=(20_000, 100)), axis=1).std()
    edges = np.linspace(0, 4 * truth, 33)

    def simulate(d: int) -> np.ndarray:
        runs = (
            _quiet_jackknife(x, np.median, d=d, B=200, rng=seed + k) for k, x in enumerate(samples)
        )
        return np.array([j.se for j in runs])

    left_out = Slider("Values left out d", [1, 2, 5, 10, 20, 50, 80])
    errors = ahead(simulate, left_out.stops)

    def draw(ax: Axes, d: int) -> str:
        se = errors(d)
        histogram(ax, se.clip(max=edges[-1]), bins=edges, density=False, label="200 samples")
        ax.axvline(truth, color=COLORS["population"], label="True standard error")
        ax.set(xlim=edges[[0, -1]], ylim=(0, 80), ylabel="Samples")
        ax.set_xlabel("Jackknife standard error of the median")
        ax.legend(loc="upper right")
        wild = np.mean((se < truth / 2) | (se > 2 * truth))
        return f"With d = {d}, {wild:.0%} of the samples get under half or over twice the true SE."

    return Explorer(
        draw,
        {"d": left_out},
        alt="A histogram of jackknife standard errors from many samples. It is wide and lopsided "
        "when one value is left out, and gathers round the true value as more are.",
    )


def _quiet_jackknife(x: np.ndarray, statistic: Statistic, **options: Any) -> Any:
    """Jackknife without the warning about medians, since that failure is what we came to see."""
    with warnings.catch_warnings(action="ignore", category=checks.BootstrapWarning):
        return jackknife(x, statistic, **options)
