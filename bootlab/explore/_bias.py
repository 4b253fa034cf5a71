"""Bias in the real world and in the bootstrap's."""

import numpy as np
from matplotlib.axes import Axes

from bootlab import bootstrap
from bootlab._base import checks
from bootlab.plots import COLORS, histogram

from ._depot import DEPOT_SD, simulated_depot
from ._explorer import Explorer, Slider


def variance_bias(*, rng: checks.Seed = 1) -> Explorer:
    """Set the true bias of the plug-in variance above the bootstrap's estimate of it.

    The population is simulated, since the true bias must be known.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> variance_bias()(n=5).reading.count("20%")
    2
    """
    sizes = [3, 4, 5, 8, 12, 20, 50, 100]
    seed = checks.seed(rng)
    samples = simulated_depot(np.random.default_rng(seed), (20_000, sizes[-1]))
    edges = np.linspace(0, 2.5, 51)

    def panel(ax: Axes, values: np.ndarray, truth: float, role: str, title: str) -> None:
        ratios = values / truth
        histogram(ax, ratios, bins=edges, color=COLORS[role])
        ax.axvline(ratios.mean(), color=COLORS["estimate"], ls="--", lw=1.5, label="Average")
        ax.axvline(1, color=COLORS["estimate"], lw=1.5, label="True value")
        ax.set(xlim=edges[[0, -1]], yticks=[], ylabel="Density", title=title)

    def draw(axes: np.ndarray, n: int) -> str:
        run = bootstrap(samples[0, :n], np.var, B=len(samples), rng=seed)
        real = samples[:, :n].var(axis=1)
        panel(axes[0], real, DEPOT_SD**2, "population", "Samples from the population")
        panel(axes[1], run.replicates, run.estimate, "resample", "Resamples from one sample")
        axes[0].legend(loc="upper right")
        axes[1].set_xlabel("Plug-in variance ÷ the true variance in that world")
        return (
            f"The true bias is -{1 / n:.0%} of the variance. "
            f"The resamples find about {run.bias / run.estimate:.0%}."
        )

    return Explorer(
        draw,
        {"n": Slider("Sample size n", sizes, start=5)},
        alt="Two histograms of variances, from real samples and from resamples. In each, the "
        "average lies to the left of that world's true value, by a gap that closes as n grows.",
        height=4.2,
        nrows=2,
        sharex=True,
    )
