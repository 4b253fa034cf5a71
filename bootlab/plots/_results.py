"""How the results of a bootstrap, a jackknife, a test and a coverage study draw themselves."""

from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from bootlab._base.table import printable
from bootlab._describe import interval_name
from bootlab.plots._marks import histogram, interval
from bootlab.plots._style import COLORS, HEIGHT, figure, styled

if TYPE_CHECKING:
    from bootlab._hypothesis import HypothesisResult
    from bootlab._interval import Interval
    from bootlab._jackknife import JackknifeResult
    from bootlab._result import BootstrapResult
    from bootlab.studies._coverage import Coverage


@styled()
def plot_bootstrap(r: "BootstrapResult", ax: Any, ci: "Interval | None") -> Any:
    labels = r._run.statistic.labels
    axes = _panels(ax, len(labels))
    for k, (panel, d) in enumerate(zip(axes, r._distributions(), strict=True)):
        name = "Replicates" if r._run.scale == 1 else "Rescaled replicates"
        _distribution(panel, d.values, r.weights, {name: np.ones(len(d.values), dtype=bool)})
        panel.axvline(d.estimate, color=COLORS["estimate"], ls="--", lw=1.5, label="Estimate")
        if ci is not None:
            left, right = panel.get_xlim()
            ends = np.array([np.ravel(ci.low)[k], np.ravel(ci.high)[k]])
            shown = np.nan_to_num(ends, neginf=left, posinf=right)
            bar = interval(panel, shown, y=0.05 * panel.get_ylim()[1], label=interval_name(ci))
            bar.set_markevery(list(np.isfinite(ends)))
        _label(panel, r.name, labels[k], "x")
    _legend(axes[0])
    return axes if r._shape else axes[0]


@styled()
def plot_jackknife(j: "JackknifeResult", ax: Any) -> Any:
    axes = _panels(ax, len(j._labels))
    columns = j.replicates.reshape(len(j.replicates), -1).T
    line: dict[str, Any] = {"color": COLORS["estimate"], "ls": "--", "lw": 1.5, "label": "Estimate"}
    for k, (panel, values) in enumerate(zip(axes, columns, strict=True)):
        estimate = np.ravel(j.estimate)[k]
        if j.d == 1 and j.seed is None:
            panel.plot(values, "o", color=COLORS["resample"], label="With one row left out")
            panel.axhline(estimate, **line)
            panel.xaxis.set_major_locator(MaxNLocator(integer=True))
            panel.set_xlabel("Position of the row left out")
            _label(panel, j.name, j._labels[k], "y")
        else:
            everything = np.ones(len(values), dtype=bool)
            _distribution(panel, values, None, {f"With {j.d} left out": everything})
            panel.axvline(estimate, **line)
            _label(panel, j.name, j._labels[k], "x")
    _legend(axes[0])
    return axes if np.ndim(j.estimate) else axes[0]


@styled()
def plot_test(test: "HypothesisResult", ax: Axes | None) -> Axes:
    (panel,) = _panels(ax, 1)
    finite = np.isfinite(test.replicates)
    tail = "As extreme" + (", doubled" if test.alternative == "two-sided" else "")
    layers = {
        "Under the null": finite[finite],
        f"{tail}: p = {test.pvalue:.3g}": test._tail[finite],
    }
    _distribution(panel, test.replicates[finite], None, layers)
    panel.axvline(test.estimate, color=COLORS["estimate"], ls="--", lw=1.5, label="Observed")
    _label(panel, test.name, "", "x")
    _legend(panel)
    return panel


@styled()
def plot_coverage(study: "Coverage", ax: Axes | None) -> Axes:
    """Each method's misses, with those on each side of the truth on that side of the axis."""
    methods, tail = list(study.coverage), 50 * (1 - study.level)
    ax = ax or figure(height=1.7 + 0.4 * len(methods))[1]
    sides = ((-1, study.too_low, "Too low", "sample"), (1, study.too_high, "Too high", "highlight"))
    for sign, misses, name, role in sides:
        shares = np.array(list(misses.values()))
        errors = 200 * np.sqrt(shares * (1 - shares) / study.samples)
        ax.barh(methods, sign * 100 * shares, 0.6, xerr=errors, color=COLORS[role], label=name)
        promised = f"Promised, {tail:g}%" if sign > 0 else None
        ax.axvline(sign * tail, color=COLORS["estimate"], ls="--", lw=1.2, label=promised)
    ax.xaxis.set_major_formatter(lambda value, _: f"{abs(value):g}")
    ax.set(xlabel="Intervals that miss (%, ± 2 Monte Carlo SE)", ylim=(len(methods) - 0.5, -0.5))
    ax.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
    return ax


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


def _label(ax: Axes, name: str, part: str, axis: str) -> None:
    text = printable(f"{name.replace('_', ' ')} {part}".strip())
    getattr(ax, f"set_{axis}label")((text[:1].upper() + text[1:]).replace("$", r"\$"))


def _legend(ax: Axes) -> None:
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=2, borderaxespad=0, fontsize=11)
