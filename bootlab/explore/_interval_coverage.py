"""An explorer that scores six intervals for the mean, as sample size and skewness change.

`studies.coverage` takes seconds to do this, which is too long for a slider. So the intervals are
worked out here for hundreds of samples at once, in a way that suits only the mean.
"""

import numpy as np
from scipy.special import ndtr as Phi
from scipy.special import ndtri as z
from scipy.special import stdtrit as t

from bootlab._base import checks
from bootlab.plots import COLORS

from ._ahead import ahead
from ._explorer import Explorer, Slider

_METHODS = ("Student's t", "Percentile", "Expanded", "Basic", "BCa", "Studentized")
_TAILS = np.array([0.025, 0.975])
_BLOCKS, _SAMPLES, _B = 10, 200, 999  # the samples of a block share one set of resampled positions


def coverage_by_method(*, rng: checks.Seed = 1) -> Explorer:
    """Compare the misses and widths of six 95% intervals for the mean, over 2,000 samples.

    The population is normal at skewness 0, and lognormal beyond.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> coverage_by_method()(n=10, skewness=2).reading.startswith("Coverage: ")
    True
    """
    seed = checks.seed(rng)

    def simulate(n: int, skewness: float) -> np.ndarray:
        found = []
        for block in range(_BLOCKS):
            generator = np.random.default_rng([seed, block])
            samples = _skewed(generator.normal(size=(n, _SAMPLES)).T, skewness)
            found.append(_intervals(samples, generator.integers(n, size=(_B, n))))
        return np.concatenate(found, axis=1)

    sizes = Slider("Sample size n", [5, 10, 20, 40, 80, 160], start=10)
    shapes = Slider("Skewness", [0, 1, 2, 4, 6], start=2)
    ends = ahead(simulate, sizes.stops, shapes.stops)

    def draw(axes: np.ndarray, n: int, skewness: float) -> str:
        (key, shape), (misses, widths) = axes
        scores = np.linspace(-4.5, 4.5, 301)
        values = _skewed(scores, skewness)
        density = np.gradient(Phi(scores), values)
        shape.fill_between(values, density, color=COLORS["population"], linewidth=0)
        shape.set(xlim=(-3.5, 4.5), ylim=(0, 1.1 * density.max()), xticks=[], yticks=[])
        shape.set_xlabel("The population")
        shape.spines["left"].set_visible(False)

        low, high = np.moveaxis(ends(n, skewness), -1, 0)
        too_low, too_high = 100 * (high < 0).mean(axis=1), 100 * (low > 0).mean(axis=1)
        misses.barh(_METHODS, -too_low, 0.65, color=COLORS["sample"], label="Too low")
        misses.barh(_METHODS, too_high, 0.65, color=COLORS["highlight"], label="Too high")
        for promise, name in ((-2.5, "Promised"), (2.5, None)):
            misses.axvline(promise, color=COLORS["estimate"], ls="--", lw=1.2, label=name)
        misses.set_xticks([-30, -20, -10, 0, 10], ["30", "20", "10", "0", "10"])
        misses.set(xlim=(-34, 11), ylim=(5.6, -0.6), xlabel="Intervals that miss (%)")
        key.legend(*misses.get_legend_handles_labels(), loc="lower center", labelspacing=0.2)
        key.axis("off")

        width = np.median(high - low, axis=1)
        bars = widths.barh(_METHODS, width / width[1], 0.65, color=COLORS["muted"])
        widths.bar_label(bars, fmt="%.2f", padding=3, fontsize=11)
        widths.set(xlim=(0, 3.8), ylim=(5.6, -0.6), xticks=[0, 1, 2, 3], yticks=[])
        widths.set_xlabel("Relative width")
        covers = 100 - too_low - too_high
        names = ("t", "percentile", "expanded", "basic", "BCa", "studentized")
        return "Coverage: " + ", ".join(map("{} {:.0f}%".format, names, covers)) + "."

    return Explorer(
        draw,
        {"n": sizes, "skewness": shapes},
        alt="The population's shape, and for six kinds of interval, bars for how often each falls "
        "too low or too high and for its width. Skewness lengthens the too-low bars, and a "
        "larger sample shortens them.",
        height=4.0,
        nrows=2,
        ncols=2,
        height_ratios=[1, 3],
        width_ratios=[2, 1],
    )


def _skewed(normal: np.ndarray, skewness: float) -> np.ndarray:
    """Bend standard normal values into lognormal ones with mean 0, variance 1 and this skewness."""
    if skewness == 0:
        return normal
    cv = 2 * np.sinh(np.arcsinh(skewness / 2) / 3)  # solves cv**3 + 3 cv = skewness
    variance = np.log1p(cv**2)
    return np.expm1(np.sqrt(variance) * normal - variance / 2) / cv


def _intervals(samples: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """Return the ends, by method and sample. Each row of `positions` picks one resample."""
    B, n = positions.shape
    mean = samples.mean(axis=1, keepdims=True)
    x = samples - mean
    se = x.std(axis=1, ddof=1, keepdims=True) / np.sqrt(n)

    # A resample's mean is a weighted mean of the sample, so one product gives them all.
    cells = positions + n * np.arange(B)[:, None]
    weights = np.bincount(cells.ravel(), minlength=B * n).reshape(B, n).T / n
    errors = x @ weights
    variances = (x**2 @ weights - errors**2) / (n - 1)
    pivots = np.sort(errors / np.sqrt(variances.clip(min=1e-300)), axis=1)
    errors.sort(axis=1)

    def quantile(ordered: np.ndarray, p: np.ndarray) -> np.ndarray:
        at = np.broadcast_to((p * (B + 1)).clip(1, B) - 1, (len(x), 2))
        i, j = (np.take_along_axis(ordered, f(at).astype(int), 1) for f in (np.floor, np.ceil))
        return i + at % 1 * (j - i)

    tie = 1e-9 * se
    z0 = z(((errors < -tie).mean(axis=1) + (errors <= tie).mean(axis=1)) / 2)[:, None]
    a = ((x**3).sum(axis=1) / (6 * (x**2).sum(axis=1) ** 1.5))[:, None]
    w = z0 + z(_TAILS)
    return mean + np.array(
        [
            t(n - 1, _TAILS) * se,
            quantile(errors, _TAILS),
            quantile(errors, Phi(np.sqrt(n / (n - 1)) * t(n - 1, _TAILS))),
            -quantile(errors, 1 - _TAILS),
            quantile(errors, Phi(z0 + w / (1 - a * w))),
            -quantile(pivots, 1 - _TAILS) * se,
        ]
    )
