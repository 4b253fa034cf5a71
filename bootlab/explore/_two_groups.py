"""Two groups compared: by a test, by its power, and by the choice of statistic."""

from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from bootlab import (
    BootstrapResult,
    bootstrap,
    bootstrap_test,
    datasets,
    permutation_test,
    statistics,
)
from bootlab._base import checks
from bootlab._base.table import number, printable, span
from bootlab.plots import COLORS, histogram, interval

from ._ahead import ahead
from ._drawing import bin_edges, tallest
from ._explorer import Explorer, Slider
from ._inputs import Groups, position, two_samples


def null_distribution(
    data: Groups | None = None, *, label: str | None = None, rng: checks.Seed = 1
) -> Explorer:
    """Watch a one-sided p-value settle as B grows, for the permutation and bootstrap tests.

    Parameters
    ----------
    data : (x, y), optional
        Two samples, with at most 5,000 values in all; by default the mice. The alternative is
        that x has the larger mean.
    label : str, optional
        The label of the horizontal axis.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> null_distribution()(B=19_999, test="permutation").reading
    'All 11,440 arrangements were tried, so p = 0.141 has no Monte Carlo error.'
    """
    groups, seed = two_samples(datasets.mouse() if data is None else data), checks.seed(rng)
    sizes = [19, 49, 99, 199, 499, 999, 1999, 4999, 19_999]
    tests: dict[str, Any] = {"permutation": permutation_test, "bootstrap": bootstrap_test}
    resamples = Slider("Replicates B", sizes, start=99)
    label = printable(label or "Difference in means")

    def run_test(test: str, B: int) -> Any:
        return tests[test](groups, statistics.mean_difference, alternative="greater", B=B, rng=seed)

    outcome = ahead(run_test, tests, sizes)
    runs = {test: [outcome(test, B) for B in sizes] for test in tests}
    longest = runs["bootstrap"][-1]
    observed, spread = longest.estimate, longest.replicates.std()
    # One edge lies just below the observed value, so that no bar is partly in the tail.
    width, reach = spread / 4, max(3.6 * spread, 1.1 * abs(observed))
    steps = np.arange((-reach - observed) // width, (reach - observed) // width + 2)
    edges = observed + width * (steps - 1e-9)
    highest = max(run.pvalue + 2 * run.mc_error for each in runs.values() for run in each)
    # Ties can put a large share of the replicates in one bar.
    peaks = [tallest([r[-1].replicates], edges) / len(r[-1].replicates) for r in runs.values()]
    ceiling = max(0.28, 1.2 * max(peaks))

    def draw(axes: np.ndarray, B: int, test: str) -> str:
        top, bottom = axes
        done = runs[test][: position(B, resamples) + 1]
        result = done[-1]
        tail = result.replicates >= observed - 1e-9 * width
        share = np.full(len(tail), 1 / len(tail))
        for weights, role in (share, "resample"), (share * tail, "highlight"):
            style: dict[str, Any] = {"density": False, "color": COLORS[role]}
            histogram(top, result.replicates, bins=edges, weights=weights, **style)
        top.axvline(observed, color=COLORS["estimate"], ls="--", lw=1.5, label="Observed")
        top.legend(loc="upper left")
        top.set(xlim=(-reach, reach), ylim=(0, ceiling), ylabel="Share")
        top.set_xlabel(label, parse_math=False)
        top.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))

        p, errors = np.transpose([(run.pvalue, 2 * run.mc_error) for run in done])
        bottom.axhline(runs[test][-1].pvalue, color=COLORS["muted"], lw=1)
        bottom.errorbar(sizes[: len(done)], p, errors, fmt="o", color=COLORS["highlight"])
        bottom.set(xscale="log", xlim=(12, 32_000), ylim=(0, 1.05 * highest), ylabel="p-value")
        bottom.set_xticks([100, 1000, 10_000], ["100", "1,000", "10,000"])
        bottom.set_xlabel("B (bars: ± 2 Monte Carlo errors)")
        if result.exact:
            return (
                f"All {len(tail):,} arrangements were tried, so p = {result.pvalue:.3g} has no "
                "Monte Carlo error."
            )
        return (
            f"{tail.sum():,} of {B:,} replicates reach the observed difference, so "
            f"p = {tail.sum() + 1:,}/{B + 1:,} = {result.pvalue:.3g}."
        )

    sliders = {"B": resamples, "test": Slider("Test", tests)}
    alt = "A null distribution with its tail in red, above p-values that settle as B grows."
    return Explorer(draw, sliders, alt=alt, nrows=2, height=4.6, height_ratios=[3, 2])


def effect_and_power(
    data: Groups | None = None, *, label: str | None = None, rng: checks.Seed = 1
) -> Explorer:
    """Repeat a two-group experiment 2,000 times with a known effect, and look at the p-values.

    Both groups are drawn from the pooled data, and the effect is added to the first. Each
    experiment gets a one-sided permutation test and a pooled bootstrap test of the means.

    Parameters
    ----------
    data : (x, y), optional
        Two samples, with at most 5,000 values in all; by default the mice.
    label : str, optional
        The label of the slider for the effect, which is in the data's units.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> effect_and_power()(effect=100, n=64).reading[:62]
    'The permutation test detects the effect in 100% of experiments'
    """
    pool = np.concatenate(two_samples(datasets.mouse() if data is None else data))
    seed, B, experiments = checks.seed(rng), 999, 2000

    @cache
    def world(n: int) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        """The experiments, and for each test the weights that turn one into its replicates."""
        generator, signs = np.random.default_rng(seed), np.repeat([1, -1], n)
        counts = generator.multinomial(n, np.full(2 * n, 0.5 / n), size=(2, B))
        weights = {
            "Permutation": generator.permuted(np.tile(signs, (B, 1)), axis=1) / n,
            "Bootstrap": (counts[0] - counts[1]) / n,
        }
        return generator.choice(pool - pool.mean(), (experiments, 2 * n)), weights

    def draw(ax: Axes, effect: float, n: int) -> str:
        values, weights = world(n)
        values = values + np.repeat([effect, 0], n)
        observed = values[:, :n].mean(axis=1) - values[:, n:].mean(axis=1) - 1e-9 * pool.std()
        edges, rates = np.linspace(0, 1, 21) + 1e-9, []
        share = np.full(experiments, 1 / experiments)
        for name, role in ("Permutation", "resample"), ("Bootstrap", "estimate"):
            reached = (values @ weights[name].T >= observed[:, None]).sum(axis=1)
            p = (reached + 1) / (B + 1)
            rates.append(np.mean(p <= 0.05))
            style: dict[str, Any] = {"color": COLORS[role], "fill": role == "resample"}
            histogram(ax, p, bins=edges, weights=share, density=False, label=name, **style)
        ax.axvline(0.05, color=COLORS["highlight"], ls="--", lw=1.5, label="p = 0.05")
        ax.legend(loc="upper right")
        ax.set(xlim=(-0.01, 1.01), ylim=(0, 1.02), xlabel="p-value", ylabel="Experiments")
        ax.yaxis.set_major_formatter(PercentFormatter(1))
        does = "detects the effect" if effect else "raises a false alarm"
        return (
            f"The permutation test {does} in {rates[0]:.0%} of experiments, and the bootstrap "
            f"test in {rates[1]:.0%}."
        )

    step = float(f"{pool.std() / 5:.1g}")
    effects = [step * k for k in (0, 1, 2, 3, 4, 6, 8, 10)]
    sliders = {
        "effect": Slider(printable(label or "True effect"), effects, start=effects[3]),
        "n": Slider("Size of each group", [8, 16, 32, 64]),
    }
    alt = "A histogram of p-values: flat with no effect, and piled up near zero with a large one."
    return Explorer(draw, sliders, alt=alt)


def choice_of_statistic(
    data: Groups | None = None, *, label: str | None = None, rng: checks.Seed = 1
) -> Explorer:
    """Compare two groups by several statistics, with and without a misplaced decimal point.

    Parameters
    ----------
    data : (x, y), optional
        Two samples, with at most 5,000 values in all; by default the final weights of the chicks
        on diets 2 and 1. The typing error makes the first value of x ten times too large.
    label : str, optional
        The label of the horizontal axis.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> choice_of_statistic()(statistic="median").reading[:33]
    'The difference in medians is 46.5'
    """
    if data is None:
        _, diet, day, weight = datasets.chicks().T
        data = weight[(day == 21) & (diet == 2)], weight[(day == 21) & (diet == 1)]
    (x, y), seed = two_samples(data), checks.seed(rng)
    versions = {"as recorded": (x, y), "one typing error": (np.r_[10 * x[0], x[1:]], y)}
    choices: dict[str, Any] = {
        "mean": np.mean,
        "median": np.median,
        "lower quartile": statistics.quantile(0.25),
        "standard deviation": statistics.sd,
        "minimum": np.min,
    }

    def resample(statistic: str, version: str) -> BootstrapResult:
        return bootstrap(versions[version], statistics.difference(choices[statistic]), rng=seed)

    label, run = printable(label or "Difference"), ahead(resample, choices, versions)
    findings = ahead(lambda *stops: run(*stops).diagnose(), choices, versions)

    def draw(ax: Axes, statistic: str, version: str) -> str:
        result = run(statistic, version)
        # An axis wide enough for the typing error would squeeze the clean data into a corner.
        edges = bin_edges(result.replicates, 60, tail=0.001)
        low, high = result.ci()
        top = tallest([result.replicates], edges)
        histogram(ax, result.replicates, bins=edges, density=False)
        interval(ax, (low, high), y=1.1 * top, estimate=result.estimate)
        ax.axvline(0, color=COLORS["muted"], lw=1)
        ax.set(ylim=(0, 1.2 * top), ylabel="Replicates")
        ax.set_xlabel(label, parse_math=False)
        codes = ", ".join(finding.code for finding in findings(statistic, version)) or "none"
        return (
            f"The difference in {statistic.replace('minimum', 'minimum value')}s is "
            f"{number(result.estimate, result.se)}, with a 95% percentile interval of "
            f"{span(low, high, result.se)}. Findings: {codes}."
        )

    sliders = {"statistic": Slider("Statistic", choices), "version": Slider("Data", versions)}
    alt = "A histogram of the replicates of a difference between two groups, under its interval."
    return Explorer(draw, sliders, alt=alt, fixed_axes=False)
