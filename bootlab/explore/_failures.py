"""The bootstrap's failures. Each explorer simulates a population, so the truth is known."""

from functools import cache
from statistics import NormalDist
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from bootlab import bootstrap
from bootlab._base import checks
from bootlab.plots import COLORS

from ._ahead import ahead
from ._explorer import Explorer, Slider


def mean_and_maximum(*, rng: checks.Seed = 1) -> Explorer:
    """Let a uniform sample grow: the bootstrap learns its mean's error, but not its maximum's.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> mean_and_maximum()(n=5000).reading
    "With n = 5,000, 63.2% of resamples repeat the sample's maximum."
    """
    seed, sizes = checks.seed(rng), [5, 10, 20, 50, 100, 500, 1000, 5000]

    def simulate(n: int) -> tuple[np.ndarray, np.ndarray]:
        x = np.random.default_rng(seed).uniform(size=n)  # a larger sample extends a smaller one
        means = bootstrap(x, np.mean, B=2999, rng=seed).replicates
        return x, np.sort(means - x.mean()) * np.sqrt(n)

    world = ahead(simulate, sizes)

    def draw(axes: np.ndarray, n: int) -> str:
        top, bottom = axes
        x, errors = world(n)
        t = np.linspace(-1, 1, 200)
        # Even at n = 5, the mean of uniform values is normal to within the width of the line.
        normal = NormalDist(sigma=np.sqrt(1 / 12))
        top.plot(t, [normal.cdf(value) for value in t], color=COLORS["population"], label="Truth")
        _steps(top, errors, np.linspace(0, 1, len(errors) + 1)[1:], label="Bootstrap")
        top.set(xlim=(-1, 1), xlabel="Error of the mean, times √n", xticks=np.linspace(-1, 1, 5))
        top.legend(loc="lower right")
        _draw_maximum(bottom, np.sort(x), n)
        for ax in axes:
            _cumulative(ax)
        return f"With n = {n:,}, {_spike(n, n):.1%} of resamples repeat the sample's maximum."

    alt = (
        "Two pairs of cumulative distributions. For the mean, the bootstrap's closes in on the "
        "truth as n grows. For the maximum, it keeps a jump of 63% at zero."
    )
    slider = Slider("Sample size n", sizes, start=50)
    return Explorer(draw, {"n": slider}, alt=alt, nrows=2, height=4.8)


def m_out_of_n(*, rng: checks.Seed = 1) -> Explorer:
    """Mend the bootstrap of a uniform maximum by drawing only m of the n values.

    The upper panel shows one sample, and the lower one averages over 2,000. Every bootstrap
    distribution is the ideal one, which has a closed form for a maximum.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> m_out_of_n()(m=7, n=50).reading[:38]
    '13.2% of resamples repeat the maximum.'
    """
    seed = checks.seed(rng)
    stops, sizes = [1, 2, 3, 4, 5, 7, 10, 15, 20, 30, 40, 50], [50, 200, 500]

    @cache
    def samples(n: int) -> np.ndarray:
        return np.sort(np.random.default_rng(seed).uniform(size=(2000, n)))

    def coverage(m: int, n: int) -> float:
        """The share of the samples whose 95% basic interval holds the limit."""
        shortfalls, chances = _shortfalls(samples(n), m)
        low, high = shortfalls[:, chances.searchsorted([0.025, 0.975])].T
        actual = n * (1 - samples(n)[:, -1])
        return np.mean((low <= actual) & (actual <= high))

    record = ahead(coverage, stops, sizes)

    def draw(axes: np.ndarray, m: int, n: int) -> str:
        top, bottom = axes
        _draw_maximum(top, samples(n)[0], m)
        top.legend(loc="lower right")
        _cumulative(top)

        bottom.axhline(0.95, color=COLORS["muted"], lw=1, ls="--")
        bottom.plot(stops, [record(stop, n) for stop in stops], color=COLORS["estimate"])
        bottom.plot(m, record(m, n), "o", ms=10, color=COLORS["resample"])
        bottom.set(xscale="log", ylim=(0.55, 1), xlabel="Resample size m", ylabel="Coverage")
        bottom.set_xticks([1, 2, 5, 10, 20, 50], ["1", "2", "5", "10", "20", "50"])
        bottom.set_yticks([0.6, 0.8, 0.95], ["60%", "80%", "95%"])
        bottom.minorticks_off()
        return (
            f"{_spike(m, n):.1%} of resamples repeat the maximum. "
            f"The interval covers {record(m, n):.0%} of the time."
        )

    sliders = {
        "m": Slider("Resample size m", stops, start=7),
        "n": Slider("Sample size n", sizes),
    }
    alt = (
        "The true and bootstrap distributions of a maximum's shortfall, above a curve of "
        "coverage. It is best when m is well below n, but not tiny."
    )
    return Explorer(draw, sliders, alt=alt, nrows=2, height=4.4, height_ratios=[5, 4])


def heavy_tails(*, rng: checks.Seed = 1) -> Explorer:
    """Bootstrap twenty samples of 200 from a Pareto population, as its tail grows heavier.

    A value exceeds t with probability ``t ** -index``. The variance is infinite from an index
    of 2 down.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> heavy_tails()(index=1.5).reading[:38]
    "The population's variance is infinite."
    """
    seed, n = checks.seed(rng), 200
    uniform = 1 - np.random.default_rng(seed).uniform(size=(4000, n))
    chances = np.linspace(0.002, 0.998, 250)

    def simulate(index: float, statistic: str) -> tuple[np.ndarray, list[Any]]:
        samples, f = uniform ** (-1 / index), getattr(np, statistic)
        truth = index / (index - 1) if statistic == "mean" else 2 ** (1 / index)
        return f(samples, axis=1) - truth, [bootstrap(x, f, B=999, rng=seed) for x in samples[:20]]

    indices = Slider("Tail index", [20, 5, 3, 2, 1.5, 1.2], start=1.5)
    choices = Slider("Statistic", ["mean", "median"])
    world = ahead(simulate, indices.stops, choices.stops)

    def draw(ax: Axes, index: float, statistic: str) -> str:
        errors, results = world(index, statistic)
        unit = np.ptp(np.quantile(errors, [0.25, 0.75]))
        for k, result in enumerate(results):
            curve = np.quantile(result.replicates - result.estimate, chances) / unit
            name = None if k else "20 bootstraps"
            ax.plot(curve, chances, color=COLORS["resample"], lw=1, label=name)
        truth = np.quantile(errors, chances) / unit
        ax.plot(truth, chances, color=COLORS["population"], lw=3, label="Truth")
        ax.legend(loc="lower right")
        ax.set(xlim=(-4, 4), xlabel=f"Error of the {statistic} (true interquartile ranges)")
        _cumulative(ax)
        se = [result.se for result in results]
        return (
            f"The population's variance is {'finite' if index > 2 else 'infinite'}. The largest "
            f"of the 20 standard errors is {max(se) / min(se):.1f} times the smallest."
        )

    alt = (
        "Twenty bootstrap distributions around the true one. For the mean they fan out as the "
        "tail grows heavier. For the median they do not."
    )
    return Explorer(draw, {"index": indices, "statistic": choices}, alt=alt)


def _spike(m: int, n: int) -> float:
    """The chance that m draws from n values include the largest."""
    return 1 - (1 - 1 / n) ** m


def _shortfalls(ordered: np.ndarray, m: int) -> tuple[np.ndarray, np.ndarray]:
    """The values of m (sample's maximum - resample's), rising, and their cumulative chances."""
    n = ordered.shape[-1]
    # The shortfall is among the k smallest unless all m draws miss the k largest values.
    return m * (ordered[..., -1:] - ordered[..., ::-1]), 1 - (1 - np.arange(1, n + 1) / n) ** m


def _true_cdf(t: np.ndarray, n: int) -> np.ndarray:
    """The chance that n (1 - maximum) is at most t, for n uniform values."""
    return 1 - np.clip(1 - t / n, 0, 1) ** n


def _draw_maximum(ax: Axes, ordered: np.ndarray, m: int) -> None:
    t = np.linspace(0, 5, 200)
    ax.plot(t, _true_cdf(t, len(ordered)), color=COLORS["population"], label="Truth")
    _steps(ax, *_shortfalls(ordered, m), label="Bootstrap")
    ax.plot(
        [0, 0], [0, _spike(m, len(ordered))], color=COLORS["highlight"], lw=4, solid_capstyle="butt"
    )
    ax.set(xlim=(-0.2, 5), xlabel="Shortfall of the maximum, times n")


def _steps(ax: Axes, values: np.ndarray, chances: np.ndarray, label: str) -> None:
    t = np.r_[values[0] - 10, values, values[-1] + 10]
    ax.step(t, np.r_[0, chances, 1], where="post", color=COLORS["resample"], label=label)


def _cumulative(ax: Axes) -> None:
    ax.set(ylim=(-0.02, 1.04), yticks=[0, 0.5, 1], ylabel="Cumulative")
    ax.yaxis.set_major_formatter(PercentFormatter(1))
