"""Figures of density estimates and of the studies. They take arrays and labels."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox, TransformedBbox

from bootlab.plots._style import COLORS, figure, styled

_PIVOT_STYLES: dict[str, dict[str, Any]] = {
    "raw": {"color": COLORS["resample"], "marker": "o"},
    "sample_s": {"color": COLORS["sample"], "marker": "s"},
    "resample_s": {"color": COLORS["model"], "marker": "^"},
}


def rug(ax: Axes, data: np.ndarray) -> None:
    """Draw a tick for each value in a strip below zero, where it cannot hide a low curve."""
    values, foot = np.unique(data), ax.get_xaxis_transform()
    (ticks,) = ax.plot(
        values, 0 * values, marker=3, ms=7, ls="", color=COLORS["sample"], transform=foot
    )
    ticks.set(clip_box=TransformedBbox(Bbox([[0, -1], [1, 1]]), ax.transAxes), in_layout=False)
    ax.spines["bottom"].set_position(("outward", 9))


@styled()
def plot_density(
    t: np.ndarray, pdf: np.ndarray, data: np.ndarray, name: str, ax: Axes | None, style: Any
) -> Axes:
    """Draw a curve above a rug of the data. Axes that the caller made keep their own words."""
    if ax is None:
        ax = figure()[1]
        ax.set_title(name)
    # The first curve has the colour of a model, and later ones that of a second method.
    drawn = sum(line.get_gid() == "density" for line in ax.lines)
    color = COLORS[("model", "other", "highlight", "estimate")[drawn % 4]]
    (curve,) = ax.plot(t, pdf, **{"color": color, "label": name, "gid": "density", **style})
    curve.sticky_edges.y.append(0)
    ax.update_datalim([(t[0], 0)])  # heights start from zero even if the tails do not reach it
    rug(ax, data)
    ax.set(xlabel=ax.get_xlabel() or "Value", ylabel=ax.get_ylabel() or "Density")
    return ax


@styled()
def plot_misses(
    ax: Axes | None,
    too_low: dict[str, float],
    too_high: dict[str, float],
    level: float,
    samples: int,
) -> Axes:
    """Each method's misses, with those on each side of the truth on that side of the axis."""
    methods, tail = list(too_low), 50 * (1 - level)
    ax = ax or figure(height=1.7 + 0.4 * len(methods))[1]
    sides = ((-1, too_low, "Too low", "sample"), (1, too_high, "Too high", "highlight"))
    for sign, misses, name, role in sides:
        shares = np.array(list(misses.values()))
        errors = 200 * np.sqrt(shares * (1 - shares) / samples)
        ax.barh(methods, sign * 100 * shares, 0.6, xerr=errors, color=COLORS[role], label=name)
        promised = f"Promised, {tail:g}%" if sign > 0 else None
        ax.axvline(sign * tail, color=COLORS["estimate"], ls="--", lw=1.2, label=promised)
    ax.xaxis.set_major_formatter(lambda value, _: f"{abs(value):g}")
    ax.set(xlabel="Intervals that miss (%, ± 2 Monte Carlo SE)", ylim=(len(methods) - 0.5, -0.5))
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
    return ax


class PivotCurve(NamedTuple):
    pivot: str
    label: str
    values: np.ndarray
    errors: np.ndarray


@styled()
def plot_pivots(ax: Axes | None, x: np.ndarray, curves: Sequence[PivotCurve], **words: Any) -> Axes:
    """Draw a curve for each pivot, with bars of two errors. `words` go to ``Axes.set``."""
    ax = figure(height=3.8)[1] if ax is None else ax
    ax.axhline(0, color=COLORS["muted"], linewidth=1)
    for pivot, label, values, errors in curves:
        ax.errorbar(x, values, 2 * errors, elinewidth=1, label=label, **_PIVOT_STYLES[pivot])
    low, high = ax.get_ylim()
    ax.set(**words, ylim=(low, high + 0.18 * (high - low)))  # room for the legend
    ax.legend(loc="upper center", ncols=3, fontsize=11, borderaxespad=0, columnspacing=0.7)
    return ax


@styled()
def plot_grid(
    ax: Axes | None, grids: Sequence[str], bootstrap_se: np.ndarray, true_se: np.ndarray
) -> Axes:
    """Draw the bootstrap's standard error beside the true one."""
    ax = figure()[1] if ax is None else ax
    x = np.arange(len(grids))
    ax.bar(x - 0.2, bootstrap_se, 0.38, color=COLORS["resample"], label="Bootstrap")
    ax.bar(x + 0.2, true_se, 0.38, color=COLORS["population"], label="True")
    ax.set_xticks(x, grids)
    ax.set(xlabel="Coarse grid", ylabel="Standard error of the mean")
    ax.legend()
    return ax
