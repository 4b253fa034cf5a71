"""Figures of replicates, from a bootstrap, a jackknife or a test. They take arrays and labels."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from bootlab._base.table import printable
from bootlab.plots._marks import histogram, interval
from bootlab.plots._style import COLORS, HEIGHT, figure, styled

_DASHED: dict[str, Any] = {"color": COLORS["estimate"], "ls": "--", "lw": 1.5}


class Bar(NamedTuple):
    """An interval to draw."""

    low: float
    high: float
    label: str


class Panel(NamedTuple):
    """One of a statistic's numbers."""

    name: str
    values: np.ndarray
    estimate: float
    bar: Bar | None = None


@styled()
def plot_replicates(
    ax: Any, panels: Sequence[Panel], legend: str, weights: np.ndarray | None = None
) -> np.ndarray:
    axes = _panels(ax, len(panels))
    for ax, (name, values, estimate, bar) in zip(axes, panels, strict=True):
        _distribution(ax, values, weights, {legend: np.ones(len(values), dtype=bool)})
        ax.axvline(estimate, label="Estimate", **_DASHED)
        if bar is not None:
            left, right = ax.get_xlim()
            ends = np.array([bar.low, bar.high])
            shown = np.nan_to_num(ends, neginf=left, posinf=right)
            line = interval(ax, shown, y=0.05 * ax.get_ylim()[1], label=bar.label)
            line.set_markevery(list(np.isfinite(ends)))
        ax.set_xlabel(_label(name))
    _legend(axes[0])
    return axes


@styled()
def plot_left_out(ax: Any, panels: Sequence[Panel]) -> np.ndarray:
    axes = _panels(ax, len(panels))
    for ax, panel in zip(axes, panels, strict=True):
        ax.plot(panel.values, "o", color=COLORS["resample"], label="With one row left out")
        ax.axhline(panel.estimate, label="Estimate", **_DASHED)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        ax.set(xlabel="Position of the row left out", ylabel=_label(panel.name))
    _legend(axes[0])
    return axes


@styled()
def plot_influence(
    ax: Any, panels: Sequence[Panel], influences: np.ndarray, labels: Sequence[str], unit: str
) -> np.ndarray:
    """Each panel holds the standard error without each unit, and with them all."""
    axes = _panels(ax, len(panels))
    for ax, panel, x in zip(axes, panels, influences, strict=True):
        ax.plot(x, panel.values, "o", color=COLORS["resample"], label=f"Without one {unit}")
        ax.axhline(panel.estimate, label="With all", **_DASHED)
        for i, side in {x.argmin(): "left", x.argmax(): "right"}.items():
            ax.plot(x[i], panel.values[i], "o", color=COLORS["highlight"])
            place: dict[str, Any] = {"ha": side, "va": "top", "textcoords": "offset points"}
            ax.annotate(_text(labels[i]), (x[i], panel.values[i]), (0, -7), **place)
        ax.margins(y=0.18)
        ax.set(xlabel=_label(f"Influence on the {panel.name}"), ylabel="Standard error")
    _legend(axes[0])
    return axes


@styled()
def plot_test(ax: Axes | None, panel: Panel, tail: np.ndarray, legend: str) -> Axes:
    (axes,) = _panels(ax, 1)
    finite = np.isfinite(panel.values)
    layers = {"Under the null": np.ones(finite.sum(), dtype=bool), legend: tail[finite]}
    _distribution(axes, panel.values[finite], None, layers)
    axes.axvline(panel.estimate, label="Observed", **_DASHED)
    axes.set_xlabel(_label(panel.name))
    _legend(axes)
    return axes


@styled()
def plot_outcomes(
    ax: Axes | None, name: str, panels: Sequence[Panel], stands_out: np.ndarray, legend: str
) -> Axes:
    """A row for each outcome of a test: most of its null distribution, and what was observed."""
    axes = _rows(ax, [panel.name for panel in panels])
    rows, observed = np.arange(len(panels)), np.array([panel.estimate for panel in panels])
    ends = np.array([np.quantile(p.values, [0.025, 0.975], method="nearest") for p in panels])
    reach = np.append(ends[np.isfinite(ends)], observed)
    low, high = np.clip(ends, reach.min(), reach.max()).T
    thick = min(6, 120 / len(panels))
    axes.hlines(rows, low, high, color=COLORS["resample"], lw=thick, label="95% of the null")
    for chosen, marker, role, label in (
        (~stands_out, "o", "estimate", "Observed"),
        (stands_out, "D", "highlight", legend),
    ):
        if chosen.any():
            axes.plot(observed[chosen], rows[chosen], marker, color=COLORS[role], label=label)
    axes.set_xlabel(_label(name))
    _legend(axes)
    return axes


@styled()
def plot_errors(ax: Axes | None, name: str, errors: dict[str, float], guessing: float) -> Axes:
    """A bar for each estimate of a model's error."""
    axes = _rows(ax, list(errors))
    colors = [COLORS["sample"]] + [COLORS["resample"]] * (len(errors) - 1)
    bars = axes.barh(range(len(errors)), list(errors.values()), height=0.6, color=colors)
    axes.bar_label(bars, fmt="{:.3g}", padding=6, backgroundcolor="white")
    axes.axvline(guessing, label="With no information", zorder=1, **_DASHED)
    axes.margins(x=0.15)
    axes.set_xlabel(_label(name))
    _legend(axes)
    return axes


def _rows(ax: Axes | None, names: Sequence[str]) -> Axes:
    """Return axes with a row for each name, from the top down. Too many are numbered instead."""
    axes = ax or figure(height=float(np.clip(1.4 + 0.25 * len(names), HEIGHT, 7)))[1]
    if len(names) <= 24:
        axes.set_yticks(range(len(names)), [_text(name) for name in names])
    else:
        axes.set_ylabel("Position")
    axes.set_ylim(len(names) - 0.4, -0.6)
    return axes


def _panels(ax: Any, count: int) -> np.ndarray:
    if count > 12:
        raise ValueError(f"{count} panels are too many. Plot the columns of .replicates you want.")
    axes = np.ravel(figure(count, height=HEIGHT + 1.8 * (count - 1))[1] if ax is None else ax)
    if len(axes) != count:
        raise ValueError(f"The statistic has {count} numbers, so ax must hold {count} axes.")
    return axes


def _distribution(
    ax: Axes, values: np.ndarray, weights: Any, layers: dict[str, np.ndarray]
) -> None:
    """Spikes if there are few distinct values, and a histogram if not, of each layer's values."""
    mass = np.full(len(values), 1 / len(values)) if weights is None else weights
    finite = np.isfinite(values)
    if not finite.all():
        note = f"{100 * mass[~finite].sum():.2g}% are infinite, and not drawn"
        ax.plot([], [], " ", label=note)
        values, mass = values[finite], mass[finite]
        layers = {label: chosen[finite] for label, chosen in layers.items()}
    # A few wild replicates would squeeze the rest into one bar.
    low, high = np.quantile(values, [0.005, 0.995], weights=mass, method="inverted_cdf")
    low, high = max(values.min(), 1.5 * low - high / 2), min(values.max(), 1.5 * high - low / 2)
    if low == high:
        low, high = values.min(), values.max()
    grain = (high - low) * 1e-9 or 1
    atoms, which = np.unique(low + np.round((values - low) / grain) * grain, return_inverse=True)
    spikes = len(atoms) <= min(60, len(values) / 2) or len(values) <= 30
    edges = np.linspace(low, high, int(np.clip(np.sqrt(len(values)), 10, 45)) + 1)
    step = np.diff(atoms).min(initial=np.inf)
    if not spikes and step > (high - low) / 1000:  # on a lattice, unequal bins would look ragged
        width = step * np.ceil((edges[1] - edges[0]) / step)
        edges = np.arange(atoms[atoms >= low][0] - step / 2, high + width, width)
    for (label, chosen), role in zip(layers.items(), ("resample", "highlight"), strict=False):
        if spikes:
            heights = np.bincount(which, mass * chosen)
            ax.vlines(atoms, 0, heights, color=COLORS[role], lw=3, label=label)
        else:
            share = mass * chosen / np.diff(edges)[0]
            histogram(
                ax,
                values,
                bins=edges,
                weights=share,
                density=False,
                color=COLORS[role],
                label=label,
            )
    ax.set_ylim(bottom=0)
    ax.set_ylabel("Probability" if spikes else "Density")
    ax.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))


def _label(name: str) -> str:
    text = _text(name.replace("_", " ").strip())
    return text[:1].upper() + text[1:]


def _text(name: str) -> str:
    return printable(name).replace("$", r"\$")


def _legend(ax: Axes) -> None:
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0, fontsize=11)
