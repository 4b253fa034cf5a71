"""Two kinds of noise in a bootstrap standard error: from the seed, and from the sample."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab import bootstrap, datasets, exact_bootstrap
from bootlab._base import checks
from bootlab._base.samples import as_numbers
from bootlab._base.table import printable
from bootlab.plots import COLORS, histogram

from ._depot import DEPOT_SD, simulated_depot
from ._drawing import legend_above, rounded
from ._explorer import Explorer, Slider
from ._inputs import Statistic, drawable, one_number, usual_statistic, varying


def many_seeds(
    data: ArrayLike | None = None,
    statistic: Statistic | None = None,
    *,
    label: str | None = None,
    rng: checks.Seed = 1,
) -> Explorer:
    """Watch the standard errors of 200 runs close in on the ideal one as B grows.

    Parameters
    ----------
    data : array_like, optional
        Few enough rows for `bootlab.exact_bootstrap`: at most 12 distinct ones. By default, the
        impact data.
    statistic : callable, optional
        Takes a sample and returns one number. By default, the mean of a single column, and the
        extreme spread of several.
    label : str, optional
        The statistic's unit.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> "around the ideal 5.94" in many_seeds()(B=300).reading
    True
    """
    if data is None:
        data, label = datasets.impact(), label or "inches"
    rows = drawable(as_numbers(data))
    statistic = statistic or usual_statistic(rows)
    one_number(statistic, rows)
    ideal = varying(exact_bootstrap(rows, statistic))
    unit = f" ({printable(label)})" if label else ""
    stops = [10, 25, 50, 100, 200, 300, 500, 1000, 2000, 5000]

    # A replicate is one draw from the ideal distribution, so no statistic need be computed again.
    generator = np.random.default_rng(checks.seed(rng))
    runs = generator.choice(ideal.replicates, (200, stops[-1]), p=ideal.weights)
    sizes = np.union1d(stops, np.geomspace(stops[0], stops[-1], 60).round().astype(int))
    paths = np.array([runs[:, :B].std(axis=1, ddof=1) for B in sizes])
    reach = 1.05 * abs(paths[:, :20] - ideal.se).max()
    edges = ideal.se + np.linspace(-reach, reach, 62)

    def draw(axes: np.ndarray, B: int) -> str:
        left, right = axes
        errors = runs[:, :B].std(axis=1, ddof=1)
        left.plot(sizes, paths[:, :20], color=COLORS["muted"], lw=0.5, alpha=0.4)
        left.plot(sizes[sizes <= B], paths[sizes <= B, :20], color=COLORS["resample"], lw=0.8)
        left.plot(np.full(20, B), errors[:20], ".", color=COLORS["highlight"])
        histogram(right, errors, bins=edges, orientation="horizontal", color=COLORS["highlight"])
        for ax in axes:
            ax.axhline(ideal.se, color=COLORS["estimate"], ls="--", lw=1.5, label="Ideal")
        left.set(xscale="log", ylim=edges[[0, -1]], xlabel="Resamples B", title="20 of the runs")
        left.set_xticks([10, 100, 1000], ["10", "100", "1,000"])
        left.set_ylabel(f"Standard error{unit}", parse_math=False)
        left.legend(loc="upper right")
        right.set(xticks=[], title="All 200")
        scatter = errors.std(ddof=1)
        return (
            f"At B = {B:,} the runs scatter by {rounded(scatter, 2)} around the ideal "
            f"{rounded(ideal.se)}, a Monte Carlo error of {scatter / ideal.se:.1%}."
        )

    return Explorer(
        draw,
        {"B": Slider("Resamples B", stops, start=50)},
        alt="Twenty wandering lines, one for each run, narrow like a funnel towards the ideal "
        "standard error. Beside them, a histogram of 200 runs at the chosen B narrows too.",
        ncols=2,
        sharey=True,
        width_ratios=[4, 1],
    )


def seed_or_sample(*, rng: checks.Seed = 1) -> Explorer:
    """Compare the error that more resamples remove with the error that only more data can.

    Ten samples from a simulated population are each bootstrapped eight times, for the standard
    error of the mean. It needs the true value, so it cannot take real data.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> seed_or_sample()(B=2000, n=12).reading.startswith("Monte Carlo error")
    True
    """
    stops, sizes, count, seeds = [10, 30, 100, 300, 2000], [12, 48, 192], 10, 8
    generator = np.random.default_rng(checks.seed(rng))
    samples = simulated_depot(generator, (count, sizes[-1]))

    # One long run for each sample, cut into independent pieces, serves as several seeds.
    runs = {
        n: np.reshape(
            [
                bootstrap(x[:n], np.mean, B=seeds * stops[-1], rng=generator).replicates
                for x in samples
            ],
            (count, seeds, -1),
        )
        for n in sizes
    }
    rows = np.arange(1, count + 1)

    def draw(ax: Axes, B: int, n: int) -> str:
        ratios = runs[n][..., :B].std(axis=2, ddof=1) / (DEPOT_SD / np.sqrt(n))
        ideal = samples[:, :n].std(axis=1) / DEPOT_SD
        ax.axvline(1, color=COLORS["population"], label="Truth")
        ax.plot(ideal, rows, "|", color=COLORS["sample"], ms=15, mew=2.5, label="Ideal", zorder=3)
        ax.scatter(
            ratios, rows.repeat(seeds), 40, COLORS["resample"], alpha=0.6, lw=0, label="One run"
        )
        ax.set(xlim=(0, 2), ylim=(count + 0.7, 0.3), yticks=rows, ylabel="Sample number")
        ax.set_xlabel("Bootstrap SE of the mean ÷ true SE")
        ax.grid(axis="y")
        legend_above(ax)
        by_seed = np.sqrt(np.mean((ratios - ideal[:, None]) ** 2))
        by_sample = np.sqrt(np.mean((ideal - 1) ** 2))
        return (
            f"Monte Carlo error (dot to tick): {by_seed:.0%}. "
            f"Sampling error (tick to truth): {by_sample:.0%}."
        )

    return Explorer(
        draw,
        {"B": Slider("Resamples B", stops, start=30), "n": Slider("Sample size n", sizes)},
        alt="Ten rows of dots, one row for each sample and one dot for each run. Raising B gathers "
        "each row on its own ideal value. Only raising n moves the rows towards the truth.",
        height=3.8,
    )
