"""What a fitted model gains, and what it risks."""

from itertools import islice

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab import BootstrapResult, bootstrap, datasets, plans
from bootlab._base import checks
from bootlab.plots import COLORS, histogram
from bootlab.statistics import quantile

from ._ahead import ahead
from ._drawing import legend_above, rounded, tallest
from ._explorer import Explorer, Slider
from ._inputs import Statistic, axis_label, column, one_number, statistic_name, varying

_MODELS = ("lognormal", "normal", "exponential")


def fitted_models(
    data: ArrayLike | None = None,
    statistic: Statistic = np.mean,
    *,
    label: str | None = None,
    rng: checks.Seed = 1,
) -> Explorer:
    """Bootstrap one sample under several models, and see how well each of them fits it.

    Parameters
    ----------
    data : array_like, optional
        One column of at most 5,000 numbers. By default, the freight data. The lognormal and
        exponential models are offered only if every value is above zero.
    statistic : callable
        Takes a sample and returns one number.
    label : str, optional
        What the numbers are, with their unit.
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> fitted_models([-1, 0, 2, 5]).sliders["model"].stops
    ('none', 'normal')
    """
    values = column(datasets.freight() if data is None else data)
    label = axis_label(label, data, "Freight (tons)")
    one_number(statistic, values)
    choices = _plans(_MODELS if values.min() > 0 else ("normal",))
    seed = checks.seed(rng)

    def resample(model: str) -> BootstrapResult:
        return varying(bootstrap(values, statistic, B=4000, plan=choices[model], rng=seed))

    run_under = ahead(resample, choices)
    runs = {model: run_under(model) for model in choices}
    # Each resample is drawn from the stand-in, so many of them together trace its curve.
    pool = max(1, 40_000 // len(values))
    levels = np.linspace(0.002, 0.998, 500)
    curves = {
        model: np.quantile(list(islice(run.resamples(), pool)), levels)
        for model, run in runs.items()
    }
    ends = np.quantile(np.concatenate([run.replicates for run in runs.values()]), [0.0005, 0.995])
    margin = np.ptp(values) / 3
    limits = min(ends[0], values.min() - margin), max(ends[1], values.max() + margin)
    edges = np.linspace(*limits, 61)

    def draw(axes: np.ndarray, model: str) -> str:
        top, bottom = axes
        run = runs[model]
        top.ecdf(values, color=COLORS["sample"], label="Sample")
        top.plot(curves[model], levels, color=COLORS["model"], lw=4, zorder=1, label="Stand-in")
        top.set(xlim=limits, ylim=(-0.03, 1.03), ylabel="Share below")
        histogram(bottom, run.replicates, bins=edges)
        bottom.axvline(run.estimate, color=COLORS["estimate"], ls="--", lw=1.5, label="Estimate")
        bottom.set(yticks=[], ylabel="Density")
        bottom.set_title(f"Replicates of the {statistic_name(statistic)}", parse_math=False)
        bottom.set_xlabel(label, parse_math=False)
        bottom.legend(loc="upper right")
        legend_above(top)
        world = "With no model" if model == "none" else f"Under the {model} model"
        return f"{world}, the standard error is {rounded(run.se)}."

    return Explorer(
        draw,
        {"model": Slider("Model", choices)},
        alt="Above, the sample's staircase with the chosen model's curve through it. Below, the "
        "replicates under that model, whose width changes from one model to the next.",
        height=4.2,
        nrows=2,
        sharex=True,
    )


def wrong_model(*, rng: checks.Seed = 1) -> Explorer:
    """Judge each model's standard errors against the truth, as the sample grows.

    The statistic is the 90th percentile, and the 200 simulated samples are lognormal.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> wrong_model().sliders["model"].stops
    ('none', 'lognormal', 'normal', 'exponential')
    """
    sizes, choices, busy = [12, 25, 50, 100, 200], _plans(_MODELS), quantile(0.9)
    seed = checks.seed(rng)
    samples = np.random.default_rng(seed).lognormal(np.log(265), 0.5, (10_000, sizes[-1]))
    edges = np.linspace(0, 3.5, 43)

    def simulate(n: int, model: str) -> np.ndarray:
        true_se = np.quantile(samples[:, :n], 0.9, axis=1).std()
        errors = [
            bootstrap(x[:n], busy, B=200, plan=choices[model], rng=seed + k).se
            for k, x in enumerate(samples[:200])
        ]
        return np.array(errors) / true_se

    ratios = ahead(simulate, sizes, choices)
    top = tallest((ratios(n, model) for n in sizes for model in choices), edges)

    def draw(ax: Axes, model: str, n: int) -> str:
        ratio = ratios(n, model)
        role = "resample" if model == "none" else "model"
        histogram(ax, ratio, bins=edges, density=False, color=COLORS[role], label="200 samples")
        ax.axvline(1, color=COLORS["population"], label="Truth")
        ax.set(xlim=edges[[0, -1]], ylim=(0, 1.05 * top), ylabel="Count")
        ax.set_xlabel("Bootstrap SE of the 90th percentile ÷ true SE")
        legend_above(ax)
        low, middle, high = np.quantile(ratio, [0.1, 0.5, 0.9])
        return (
            f"The typical answer is {middle:.2f} times the true SE, and eight in ten lie "
            f"between {low:.2f} and {high:.2f}."
        )

    return Explorer(
        draw,
        {"model": Slider("Model", choices), "n": Slider("Sample size n", sizes, start=200)},
        alt="A histogram of estimated over true standard error. With no model it is wide and near "
        "1, and with the right model narrow and near 1. A wrong model settles away from 1.",
    )


def _plans(models: tuple[str, ...]) -> dict[str, plans.Plan]:
    return {"none": plans.Empirical(), **{model: plans.Parametric(model) for model in models}}
