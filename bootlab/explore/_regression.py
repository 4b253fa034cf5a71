"""Plans for a regression, when the errors differ in spread."""

from functools import cache
from typing import Any

import numpy as np
from scipy.special import ndtri

from bootlab._base import checks
from bootlab.plots import COLORS

from ._ahead import ahead
from ._explorer import Explorer, Slider
from ._scorecard import SAMPLES, scorecard


def unequal_variance(*, rng: checks.Seed = 1) -> Explorer:
    """Try the residual, pairs and wild plans on simulated lines whose errors differ in spread.

    The predictor is skewed to the right, like an income, and is the same in every sample. The
    errors are normal, and their standard deviation is a power of the predictor. The bar marked
    "leverage" is the wild plan with ``leverage=True``.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> unequal_variance()(ratio=10, n=200).reading.split(": ")[1]
    'residual 0.56, pairs 0.91, wild 0.91, leverage 0.98.'
    """
    seed = checks.seed(rng)

    @cache
    def design(n: int) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        random = np.random.default_rng(seed)
        x = np.exp(0.5 * ndtri((np.arange(n) + 0.5) / n))
        x = 1 + 9 * (x - x[0]) / np.ptp(x)
        return x, random.standard_normal((n, SAMPLES)), _slope_shifts(x, 999, random)

    def simulate(ratio: float, n: int) -> tuple[Any, ...]:
        x, noise, shifts = design(n)
        sd = x ** np.log10(ratio)  # x runs from 1 to 10
        sd /= sd.max()
        errors, d = sd[:, None] * noise, x - x.mean()
        misses = d @ errors / (d @ d)  # each sample's slope, less the true slope
        residuals = errors - errors.mean(axis=0) - np.outer(d, misses)
        ses = {plan: (shift @ residuals).std(axis=0, ddof=1) for plan, shift in shifts.items()}
        return x, sd, errors[:, 0], ses, misses, np.linalg.norm(d * sd) / (d @ d)

    ratios = Slider("Error spread, right ÷ left", [1, 1.5, 2, 3, 5, 10, 30])
    sizes = Slider("Sample size n", [15, 50, 200], start=200)
    world = ahead(simulate, ratios.stops, sizes.stops)

    def draw(axes: np.ndarray, ratio: float, n: int) -> str:
        x, sd, errors, ses, misses, true_se = world(ratio, n)
        line = 2 + 0.5 * x
        axes[0].fill_between(x, line - 2 * sd, line + 2 * sd, color=COLORS["population"], alpha=0.2)
        axes[0].scatter(x, line + errors, color=COLORS["sample"], s=14, lw=0)
        axes[0].set(xlim=(0.7, 10.3), ylim=(0, 9.5), xlabel="x", ylabel="y")
        axes[0].set_title("One simulated sample")
        return scorecard(axes[1], ses, misses, true_se)

    sliders = {"ratio": ratios, "n": sizes}
    alt = (
        "Above, points about a line, in a band that is even or fans out. Below, four plans' "
        "standard errors beside the true one. The residual plan's is right only for an even band."
    )
    return Explorer(draw, sliders, alt=alt, nrows=2, height=4.8, height_ratios=[5, 4])


def _slope_shifts(x: np.ndarray, B: int, rng: np.random.Generator) -> dict[str, np.ndarray]:
    """For each plan, the matrix that turns the residuals into B replicates less the estimate.

    A slope is a weighted sum of the responses, so one matrix serves every simulated sample.
    """
    n, d = len(x), x - x.mean()
    weights, rows = d / (d @ d), rng.integers(n, size=(B, n))
    counts = np.array([np.bincount(drawn, minlength=n) for drawn in rows])
    moved = x - x[rows].mean(axis=1, keepdims=True)
    wild, leverage = rng.choice([-1, 1], (B, n)) * weights, 1 / n + d * weights
    return {
        "residual": np.array([np.bincount(drawn, weights, n) for drawn in rows]),
        "pairs": counts * moved / (counts * moved**2).sum(axis=1, keepdims=True),
        "wild": wild,
        "leverage": wild / (1 - leverage),
    }
