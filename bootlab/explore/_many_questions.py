"""Many questions at once: the false alarms that they raise, and bands that allow for them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.ticker import PercentFormatter

from bootlab import bootstrap, datasets
from bootlab._base import checks
from bootlab.plots import COLORS

from ._ahead import ahead
from ._explorer import Explorer
from ._slider import Slider

_N, _EFFECT, _EXPERIMENTS, _B = 10, 1.5, 2000, 99
_OUTCOMES = [1, 2, 5, 10, 20, 50]


def many_outcomes(*, rng: checks.Seed = 1) -> Explorer:
    """Test many outcomes in 2,000 simulated experiments, with and without allowing for that.

    Each experiment has two groups of ten, and normal outcomes with one correlation between every
    two. It is run once with no effect, and once with the first outcome moved by 1.5 standard
    deviations.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> many_outcomes()(outcomes=50, correlation=0).reading[:25]
    'With no real effect, some'
    """
    seed, correlations = checks.seed(rng), [0, 0.5, 0.8, 0.95]
    rates = ahead(lambda correlation: _rates(correlation, seed), correlations)
    rules = {"None": "highlight", "Bonferroni": "muted", "Max-T": "resample"}

    def draw(axes: np.ndarray, outcomes: int, correlation: float) -> str:
        alarms, power = rates(correlation)[outcomes]
        titles = "Any false alarm, when nothing is going on", "One real effect is found"
        for ax, title, shares in zip(axes, titles, (alarms, power), strict=True):
            ax.barh(list(rules), shares, color=[COLORS[role] for role in rules.values()])
            for row, share in enumerate(shares):  # clear of the dashed line at 5%
                ax.text(max(share, 0.05) + 0.02, row, f"{share:.0%}", va="center")
            ax.set(title=title, xlim=(0, 1.08), ylim=(2.6, -0.6), ylabel="Correction")
        axes[0].axvline(0.05, color=COLORS["estimate"], ls="--", lw=1.2)
        axes[1].set_xlabel("Share of experiments")
        axes[1].xaxis.set_major_formatter(PercentFormatter(1))
        return (
            f"With no real effect, some outcome is significant in {alarms[0]:.1%} of experiments: "
            f"{alarms[1]:.1%} after Bonferroni, and {alarms[2]:.1%} after max-T."
        )

    sliders = {
        "outcomes": Slider("Outcomes k", _OUTCOMES),
        "correlation": Slider("Their correlation", correlations),
    }
    alt = "Bars of false alarms, and of power, with no correction, Bonferroni's and max-T."
    return Explorer(draw, sliders, alt=alt, nrows=2, sharex=True, height=4.2)


def _rates(correlation: float, seed: int) -> dict[int, np.ndarray]:
    """For each number of outcomes, each rule's false alarms and then its power."""
    from scipy.special import stdtr

    rng, groups = np.random.default_rng(seed), np.repeat([1.0, -1.0], _N)
    found: dict[int, list[np.ndarray]] = {k: [] for k in _OUTCOMES}
    for _ in range(_EXPERIMENTS // 50):  # fifty experiments share their shuffles
        deals = np.vstack([groups, rng.permuted(np.tile(groups, (_B, 1)), axis=1)])
        shared, own = np.split(rng.normal(size=(50, 2 * _N, 1 + max(_OUTCOMES))), [1], axis=2)
        null = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * own
        r = _strengths(deals, null)
        moved = r.copy()
        moved[:, :, :1] = _strengths(deals, null[:, :, :1] + _EFFECT * (groups > 0)[:, None])
        for k in _OUTCOMES:
            verdicts = []
            for sizes, seen in (r, r[:, 0, :k].max(axis=1)), (moved, moved[:, 0, 0]):
                p = 2 * stdtr(2 * _N - 2, -seen * np.sqrt((2 * _N - 2) / (1 - seen**2)))
                adjusted = (sizes[:, :, :k].max(axis=2) >= seen[:, None]).mean(axis=1)
                verdicts.append(np.mean(np.array([p, k * p, adjusted]) <= 0.05, axis=1))
            found[k].append(np.array(verdicts))
    return {k: np.mean(blocks, axis=0) for k, blocks in found.items()}


def _strengths(deals: np.ndarray, data: np.ndarray) -> np.ndarray:
    """Each outcome's correlation with each deal. With equal groups, |t| rises with its size."""
    z = (data - data.mean(axis=1, keepdims=True)) / data.std(axis=1, keepdims=True)
    return abs(deals @ (z / (2 * _N)))


def widening_band(*, rng: checks.Seed = 1) -> Explorer:
    """Widen a band round the line of stopping distances, and count the lines that it holds whole.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> widening_band()(q=4).reading[:46]
    'At any one speed the band holds 100% of the re'
    """
    speeds = np.arange(4, 26)

    def line(rows: np.ndarray) -> np.ndarray:
        return np.polyval(np.polyfit(rows[:, 0], rows[:, 1], 1), speeds)

    r = bootstrap(datasets.stopping(), line, B=3999, rng=rng)
    errors = r.replicates - r.estimate

    def draw(ax: Axes, q: float) -> str:
        inside = abs(errors) <= q * r.se
        whole = inside.all(axis=1)
        ax.fill_between(speeds, -q * r.se, q * r.se, color=COLORS["sample"], alpha=0.2, lw=0)
        for held, role, label in (True, "resample", "Stays inside"), (False, "highlight", "Leaves"):
            lines = [np.c_[speeds, error] for error in errors[:60][whole[:60] == held]]
            width = 0.7 if held else 1.3
            ax.add_collection(LineCollection(lines, color=COLORS[role], lw=width, label=label))
        ax.plot(speeds, np.outer(q * r.se, [-1, 1]), color=COLORS["sample"], lw=2)
        ax.set_xticks(range(5, 26, 5))
        ax.legend(loc="upper center", ncols=2)
        ax.set(xlim=(4, 25), ylim=(-22, 25), xlabel="Speed (mph)")
        ax.set_ylabel("Resampled less fitted line (ft)")
        return (
            f"At any one speed the band holds {inside.mean():.0%} of the resampled lines, on "
            f"average. It holds {whole.mean():.0%} of them at every speed."
        )

    multiples = Slider("Standard errors q", [1, 1.5, 1.96, 2.2, 2.45, 2.7, 3, 4], start=1.96)
    alt = "Sixty straight lines through a band with a waist. Those that leave the band are red."
    return Explorer(draw, {"q": multiples}, alt=alt)
