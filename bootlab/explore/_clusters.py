"""Resampling rows or whole clusters, when the rows of a cluster are alike."""

import numpy as np

from bootlab._base import checks
from bootlab.plots import COLORS

from ._explorer import Explorer, Slider
from ._scorecard import SAMPLES, scorecard


def cluster_coverage(*, rng: checks.Seed = 1) -> Explorer:
    """Try resampling rows and resampling clusters, for the mean of simulated clusters of ten.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> cluster_coverage()(correlation=0.5, clusters=50).reading.split(": ")[1]
    'rows 0.42, clusters 0.98.'
    """
    size, counts = 10, Slider("Clusters", [5, 10, 20, 50], start=50)
    random = np.random.default_rng(checks.seed(rng))
    shared = random.standard_normal((counts.stops[-1], 1, SAMPLES))
    own = random.standard_normal((counts.stops[-1], size, SAMPLES))

    def draw(axes: np.ndarray, correlation: float, clusters: int) -> str:
        x = np.sqrt(correlation) * shared[:clusters] + np.sqrt(1 - correlation) * own[:clusters]
        n, means = clusters * size, x.mean(axis=1)
        # The ideal bootstrap SE of a mean has a closed form, so nothing need be resampled.
        ses = {"rows": x.std(axis=(0, 1)) / n**0.5, "clusters": means.std(axis=0) / clusters**0.5}

        places = (np.arange(clusters) + 0.5) / clusters
        axes[0].vlines(places, x[..., 0].min(axis=1), x[..., 0].max(axis=1), COLORS["other"], lw=1)
        axes[0].scatter(places.repeat(size), x[..., 0], color=COLORS["sample"], s=9, lw=0, zorder=3)
        axes[0].set(xlim=(0, 1), ylim=(-4, 4), xticks=[], xlabel="Cluster", ylabel="Value")
        axes[0].set_title("One simulated sample")
        true_se = np.sqrt((1 + (size - 1) * correlation) / n)
        return scorecard(axes[1], ses, means.mean(axis=0), true_se)

    alike = Slider("Correlation within a cluster", [0, 0.05, 0.1, 0.2, 0.5, 0.9])
    alt = (
        "Above, columns of ten dots, which bunch as the correlation grows. Below, the standard "
        "error from resampling rows falls far under the true one, while that from clusters holds."
    )
    sliders = {"correlation": alike, "clusters": counts}
    return Explorer(draw, sliders, alt=alt, nrows=2, height=4.4, height_ratios=[5, 3])
