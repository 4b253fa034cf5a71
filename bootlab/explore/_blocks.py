"""The block bootstrap of a series in time, and the choice of block length."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab import datasets, plans
from bootlab._base import checks
from bootlab.plots import COLORS

from ._ahead import ahead
from ._explorer import Explorer, Slider
from ._inputs import axis_label, column
from ._scorecard import SAMPLES, Z

_LENGTH = "Block length \N{SCRIPT SMALL L}"


def block_length(
    data: ArrayLike | None = None, *, label: str | None = None, rng: checks.Seed = 1
) -> Explorer:
    """Show a circular block resample and the mean's standard error, with a slider for the length.

    Parameters
    ----------
    data : array_like, optional
        A series of at most a million values, in time order. By default, the hormone levels.
        A resample's first 200 are drawn.
    label : str, optional
        What the series measures, for the axis.
    rng : int or numpy.random.Generator
        A seed for the resample. The standard errors are ideal ones, and need none.

    Examples
    --------
    >>> block_length()(length=4).reading
    'Blocks of 4 give a standard error of 0.111, which is 1.40 times that from single values.'
    """
    x = column(datasets.hormone() if data is None else data, fewest=4, most=1_000_000)
    n, seed = len(x), checks.seed(rng)
    label = axis_label(label, data, "Hormone level")
    lengths, shown = _lengths(n), min(n, 200)
    low, high = x.min() - 0.1 * np.ptp(x), x.max() + 0.1 * np.ptp(x)
    ses = {length: float(_block_se(x, length)) for length in lengths}

    def draw(axes: np.ndarray, length: int) -> str:
        resample = x[plans.Block(length).draw(n, 1, np.random.default_rng(seed))[0, :shown]]
        stripes = [(start + 0.5, length) for start in range(0, shown, 2 * length)]
        axes[0].broken_barh(stripes, (low, high - low), color=COLORS["muted"], alpha=0.2, lw=0)
        axes[0].plot(np.arange(shown) + 1, resample, ".-", color=COLORS["resample"], ms=7, lw=1.5)
        axes[0].set(xlim=(0.5, shown + 0.5), ylim=(low, high), xlabel="Position in one resample")
        axes[0].set_ylabel(label, parse_math=False)

        se = float(_block_se(x, length))
        axes[1].plot(lengths, list(ses.values()), ".-", color=COLORS["muted"])
        axes[1].plot(length, se, "o", color=COLORS["highlight"], ms=10, clip_on=False, zorder=3)
        axes[1].set(ylim=(0, 1.2 * max(ses.values())), ylabel="SE of mean")
        axes[1].locator_params(axis="y", nbins=3)
        _length_axis(axes[1], lengths)
        if length == 1:
            return f"Blocks of 1 are the ordinary bootstrap, with a standard error of {se:#.3g}."
        if length == n:
            return "One block holds every value once, so the mean cannot vary at all."
        return (
            f"Blocks of {length:,} give a standard error of {se:#.3g}, which is "
            f"{se / ses[1]:.2f} times that from single values."
        )

    alt = (
        "Above, a resampled series with its blocks marked by stripes. Below, the standard error of "
        "the mean against the block length. It is zero when one block holds the whole series."
    )
    slider = Slider(_LENGTH, lengths, start=4)
    return Explorer(draw, {"length": slider}, alt=alt, nrows=2, height=4.6)


def block_coverage(*, rng: checks.Seed = 1) -> Explorer:
    """Show how often block intervals cover the mean of a simulated autoregressive series.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> block_coverage().sliders["correlation"].stops
    (0, 0.2, 0.4, 0.6, 0.8, 0.9)
    """
    colors = {480: COLORS["other"], 48: COLORS["sample"]}
    lengths = _lengths(48)[:-1]
    noise = np.random.default_rng(checks.seed(rng)).standard_normal((max(colors), SAMPLES))

    def simulate(correlation: float, n: int) -> list[float]:
        x = noise[:n].copy()
        for t in range(1, n):
            x[t] = correlation * x[t - 1] + np.sqrt(1 - correlation**2) * noise[t]
        misses = abs(x.mean(axis=0))
        return [100 * np.mean(misses <= Z * _block_se(x, k)) for k in lengths]

    alike = Slider("Correlation of neighbours", [0, 0.2, 0.4, 0.6, 0.8, 0.9], start=0.6)
    coverages = ahead(simulate, alike.stops, colors)

    def draw(ax: Axes, correlation: float) -> str:
        ax.axhline(95, color=COLORS["population"], ls="--", label="promised")
        found = []
        for n, color in colors.items():
            covered = coverages(correlation, n)
            ax.plot(lengths, covered, "o-", color=color, label=f"n = {n}")
            found.append(
                f"{max(covered):.0f}% for n = {n}, at length {lengths[np.argmax(covered)]}"
            )
        ax.set(ylim=(20, 100), ylabel="Coverage (%)")
        _length_axis(ax, lengths)
        ax.legend(loc="lower right", ncols=3)
        return f"The best coverage shown is {found[1]}, and {found[0]}."

    alt = (
        "Coverage against block length, for a short and a long series. With correlated "
        "neighbours it rises with the length, and only the long series comes near 95%."
    )
    return Explorer(draw, {"correlation": alike}, alt=alt)


def _block_se(x: np.ndarray, length: int) -> np.ndarray:
    """The ideal circular-block standard error of the mean, for a series or each column of many.

    A resample's total is a sum of independent block totals, so their variances add.
    """
    n = len(x)
    whole, rest = divmod(n, length)
    running = np.cumsum(np.concatenate([x, x[:length]]) - x.mean(axis=0), axis=0)
    full, last = ((running[k : k + n] - running[:n]).var(axis=0) for k in (length, rest))
    return np.sqrt(whole * full + last) / n


def _lengths(n: int) -> list[int]:
    """Block lengths from 1 to n, about evenly spaced on a logarithmic scale."""
    return [*sorted({k * 2**p for k in (1, 3) for p in range(n.bit_length()) if k * 2**p < n}), n]


def _length_axis(ax: Axes, lengths: list[int]) -> None:
    ax.set(xscale="log", xlabel=_LENGTH)
    ticks = lengths[:: 1 + len(lengths) // 12 * 2]
    ax.set_xticks(ticks, map(str, ticks))
    ax.minorticks_off()
