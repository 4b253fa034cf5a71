"""Score plans against a simulated truth, by their standard errors and their coverage."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from bootlab.plots import COLORS, interval

SAMPLES = 2000  # which gives a coverage near 95% to about half a point
Z = 1.959964  # the normal quantile for a 95% interval


def scorecard(ax: Axes, ses: Mapping[str, np.ndarray], misses: np.ndarray, true_se: float) -> str:
    """Draw each plan's standard errors against the true one, with its normal interval's coverage.

    `ses` and `misses`, the estimate less the truth, hold one value for each simulated sample.
    """
    ax.axvline(1, color=COLORS["population"])
    ratios = {plan: se / true_se for plan, se in ses.items()}
    for row, (plan, ratio) in enumerate(ratios.items()):
        middle = np.quantile(ratio, [0.1, 0.9])
        interval(ax, middle, y=row, estimate=ratio.mean(), color=COLORS["resample"])
        covered = np.mean(abs(misses) <= Z * ses[plan])
        ax.text(2.3, row, f"{covered:.0%}", ha="right", va="center")
    ax.set(xlim=(0, 2.3), ylim=(len(ses) - 0.5, -0.5), xlabel="Bootstrap SE ÷ true SE")
    ax.set_xticks([0, 0.5, 1, 1.5, 2])
    ax.set_yticks(range(len(ses)), list(ses))
    ax.set_title(f"{len(misses):,} samples")
    ax.set_title("Coverage", loc="right")
    listed = ", ".join(f"{plan} {ratio.mean():.2f}" for plan, ratio in ratios.items())
    return f"Average standard error, as a multiple of the true one: {listed}."
