"""SimDat: how one pseudo-point is made, and what the cloud size m does."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from bootlab import bootstrap, datasets, plans
from bootlab._base import checks
from bootlab._base.samples import as_numbers
from bootlab._base.table import printable
from bootlab.plots import COLORS, histogram

from ._ahead import ahead
from ._drawing import distinct, tallest
from ._explorer import Explorer, Slider
from ._inputs import Statistic, drawable, one_number, statistic_name, usual_statistic

_STEPS = ("pick a cloud", "centre it", "weight it", "add up", "repeat")


def simdat_steps(*, rng: checks.Seed = 1) -> Explorer:
    """Build one pseudo-point from the impact data, with sliders for the step and for m.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        A seed for the last step. The earlier ones use the highest impact and fixed weights.

    Examples
    --------
    >>> simdat_steps()(step=2, m=3).reading
    "The cloud's mean is (5.3, 22.8). Each arrow is one point's deviation from it."
    """
    x = datasets.impact()
    top = x[:, 1].argmax()
    nearest = _nearest(x, np.array([top]), len(x))[0]
    uniforms = np.random.default_rng(checks.seed(rng)).uniform(-1, 1, (400, len(x)))
    uniforms[0] = [0.5, -0.9, 0.9, -0.5, 0.3, 0.7, -0.8, 0.2, 0.6, -0.3]  # easy arrows to follow

    def draw(ax: Axes, step: int, m: int) -> str:
        cloud = x[nearest[:m]]
        mean, weights = cloud.mean(axis=0), _weights(uniforms, m)
        pieces = weights[0, :, None] * (cloud - mean)
        path = mean + np.vstack([[0, 0], pieces.cumsum(axis=0)])

        ax.plot(*x.T, "o", color=COLORS["muted"], ms=5, label="impact")
        ax.plot(*cloud.T, "o", color=COLORS["sample"], ms=8, zorder=3, label="in the cloud")
        if step == 1:
            ax.plot(*x[top], "o", color=COLORS["highlight"], mfc="none", ms=15, label="picked")
        else:
            ax.plot(*mean, "+", color=COLORS["estimate"], ms=11, mew=2, zorder=5, label="mean")
        if step == 2:
            _arrows(ax, mean, cloud - mean, COLORS["sample"])
        if step in (3, 4):
            _arrows(ax, mean if step == 3 else path[:-1], pieces, COLORS["highlight"])
        if step >= 4:
            made, size = (path[-1:], 11) if step == 4 else (mean + weights @ (cloud - mean), 2)
            ax.plot(*made.T, "o", color=COLORS["resample"], ms=size, label="pseudo-point")
        ax.set(xlim=(-2, 30), ylim=(-2, 39), xlabel="Across (inches)", ylabel="Up (inches)")
        ax.legend(loc="upper right")
        return [
            f"We pick the impact at {_pair(x[top])}. With its neighbours it makes a cloud of {m}.",
            f"The cloud's mean is {_pair(mean)}. Each arrow is one point's deviation from it.",
            f"Each arrow is multiplied by a weight, here from {weights[0].min():.2f} to "
            f"{weights[0].max():.2f}. A negative weight turns it round.",
            f"Laid end to end from the mean, the arrows reach the pseudo-point {_pair(path[-1])}.",
            f"{len(weights)} sets of weights show the ground that this one cloud covers.",
        ][step - 1]

    sliders = {
        "step": Slider("Step", range(1, 6), text=lambda k: f"{k}: {_STEPS[k - 1]}"),
        "m": Slider("Cloud size m", [2, 3, 5, 10], start=3),
    }
    alt = (
        "The ten impacts. The highest and its neighbours form a cloud. Arrows from the cloud's "
        "mean are rescaled and joined end to end, to reach a new point."
    )
    return Explorer(draw, sliders, alt=alt, height=4)


def simdat_points(
    data: ArrayLike | None = None, *, labels: Sequence[str] = ("x", "y"), rng: checks.Seed = 1
) -> Explorer:
    """Show data beside SimDat's pseudo-data, with sliders for m and the number of points.

    Parameters
    ----------
    data : array_like, optional
        Two columns of at most 5,000 rows. By default, 85 simulated points from Taylor's mixture
        of three normal laws.
    labels : (str, str)
        The names of the columns.
    rng : int or numpy.random.Generator
        A seed for the pseudo-data.

    Examples
    --------
    >>> simdat_points().sliders["m"].stops
    (1, 2, 3, 5, 8, 10, 15, 20, 30, 45, 60, 85)
    """
    x = datasets.mixture(rng=1) if data is None else drawable(as_numbers(data, ndim=2))
    if x.shape[1] != 2 or not np.ptp(x, axis=0).all():
        raise ValueError("The data must be two columns, and the values in each must vary.")
    if isinstance(labels, str) or len(labels) != 2:
        raise ValueError('labels must name both columns, as in labels=("income", "food").')
    sizes, few, many = _cloud_sizes(len(x), start=5), min(len(x), 200), 2000
    # bootlab.simdat would draw afresh for each m. Here every stop shares its picks and uniforms.
    random = np.random.default_rng(checks.seed(rng))
    nearest = _nearest(x, random.integers(len(x), size=many), sizes.stops[-1])
    uniforms = random.uniform(-1, 1, nearest.shape)
    margin = 0.15 * np.ptp(x, axis=0)
    xlim, ylim = np.transpose([x.min(axis=0) - margin, x.max(axis=0) + margin])

    def draw(axes: np.ndarray, m: int, size: int) -> str:
        clouds = x[nearest[:, :m]]
        means = clouds.mean(axis=1, keepdims=True)
        points = (means + _weights(uniforms, m)[:, None] @ (clouds - means))[:, 0]
        axes[0].scatter(*x.T, color=COLORS["sample"], s=16, lw=0)
        axes[1].scatter(*x.T, color=COLORS["sample"], s=16, lw=0, alpha=0.2)
        dot = 16 if size == few or m == 1 else 4
        axes[1].scatter(*points[:size].T, color=COLORS["resample"], s=dot, lw=0)
        for ax, title in zip(axes, ["Data", f"Pseudo-data, m = {m}"], strict=True):
            ax.set(xlim=xlim, ylim=ylim, title=title)
            ax.set_xlabel(printable(labels[0]), parse_math=False)
            ax.locator_params(axis="x", nbins=4)
        axes[0].set_ylabel(printable(labels[1]), parse_math=False)
        if m == 1:
            return "Every pseudo-point is a copy of a data point: the ordinary bootstrap."
        across, up = points.var(axis=0) / x.var(axis=0)
        return (
            f"Clouds of {m} keep about {across:.0%} of the variance across, and {up:.0%} upwards."
        )

    alt = (
        "Two scatter plots: the data, and pseudo-data. As m grows the pseudo-data change from "
        "copies, to threads between neighbours, to patches, to a single blob."
    )
    sliders = {"m": sizes, "size": Slider("Pseudo-points", [few, many])}
    return Explorer(draw, sliders, alt=alt, ncols=2, sharey=True, height=3.6)


def simdat_replicates(
    data: ArrayLike | None = None,
    statistic: Statistic | None = None,
    *,
    label: str | None = None,
    B: int = 4000,
    rng: checks.Seed = 1,
) -> Explorer:
    """Show a statistic's replicates under SimDat, with a slider for m.

    Parameters
    ----------
    data : array_like, optional
        At most 5,000 rows, each a point. By default, the impact data.
    statistic : callable, optional
        Returns one number. By default, the mean of one column, and the extreme spread of several.
    label : str, optional
        The name of the statistic, for the axis.
    B, rng
        As in `bootlab.bootstrap`. It runs once for each stop, so lower B for large data.

    Examples
    --------
    >>> simdat_replicates(B=100).sliders["m"].stops
    (1, 2, 3, 4, 5, 6, 7, 8, 9, 10)
    """
    x = drawable(as_numbers(datasets.impact() if data is None else data))
    statistic = statistic or usual_statistic(x)
    one_number(statistic, x)
    label = printable(label or statistic_name(statistic).capitalize())
    sizes, seed = _cloud_sizes(len(x), start=3), checks.seed(rng)
    run = ahead(lambda m: bootstrap(x, statistic, plan=plans.SimDat(m), B=B, rng=seed), sizes.stops)
    estimate, replicates = run(1).estimate, [run(m).replicates for m in sizes.stops]
    ends = np.quantile(np.concatenate(replicates), [0.0002, 0.9998])
    edges = np.histogram_bin_edges([*ends, estimate], 40)
    # The ordinary bootstrap may have a spike, which would flatten every other frame.
    top = 1.5 * tallest(replicates[1:], edges) / B

    def draw(ax: Axes, m: int) -> str:
        values = run(m).replicates
        histogram(ax, values, bins=edges, density=False, weights=np.full(len(values), 1 / B))
        ax.axvline(estimate, color=COLORS["estimate"], label="observed")
        ax.set(xlim=edges[[0, -1]], ylim=(0, top), ylabel="Share of replicates")
        ax.set_xlabel(label, parse_math=False)
        ax.legend(loc="upper right")
        peak = tallest([values], edges) / B
        average, observed = (distinct(v, np.ptp(edges)) for v in (values.mean(), estimate))
        return (
            f"The replicates average {average}, against the observed "
            f"{observed}, and give a standard error of {run(m).se:#.3g}."
            + (f" Off the top, the bars reach {peak:.2f}." if peak > top else "")
        )

    alt = "A histogram of replicates under SimDat, with a line at the observed value."
    return Explorer(draw, {"m": sizes}, alt=alt)


def _nearest(x: np.ndarray, picked: np.ndarray, m: int) -> np.ndarray:
    """For each picked row, the m nearest rows in order, once the columns have equal variance."""
    from scipy.spatial import KDTree

    scaled = x / x.std(axis=0)
    return KDTree(scaled).query(scaled[picked], k=m)[1]


def _weights(uniforms: np.ndarray, m: int) -> np.ndarray:
    """Turn the first m columns of uniforms on (-1, 1) into SimDat's weights."""
    return (1 + np.sqrt(3 * (m - 1)) * uniforms[:, :m]) / m


def _cloud_sizes(n: int, start: int) -> Slider:
    usual = range(1, n) if n <= 12 else (1, 2, 3, 5, 8, 10, 15, 20, 30, 45, 60, 100)
    stops = [*(m for m in usual if m < n), min(n, 200)]
    return Slider("Cloud size m", stops, start=min(start, n))


def _arrows(ax: Axes, tails: np.ndarray, arrows: np.ndarray, color: str) -> None:
    columns = np.hstack([np.broadcast_to(tails, arrows.shape), arrows]).T
    ax.quiver(*columns, color=color, angles="xy", scale_units="xy", scale=1, width=0.005, zorder=4)


def _pair(point: np.ndarray) -> str:
    return f"({point[0]:.1f}, {point[1]:.1f})"
