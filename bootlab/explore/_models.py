"""Judging a classifier: on a test set, against a rival, and with no test set at all."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter
from scipy.special import gammaln, ndtri, xlogy

from bootlab import datasets
from bootlab._base import checks
from bootlab.plots import COLORS, interval

from ._ahead import ahead
from ._drawing import legend_above
from ._explorer import Explorer, Slider
from ._inputs import position

SHOWN = 25  # the simulated test sets whose intervals are drawn
TAILS = [0.025, 0.975]


def holdout_size() -> Explorer:
    """Show the percentile interval for an accuracy on simulated test sets, and its coverage.

    A resample's number of right answers is binomial, so the ideal bootstrap's interval and its
    coverage are both exact. The test sets drawn are evenly spaced, from unlucky to lucky.

    Examples
    --------
    >>> holdout_size()(size=25, accuracy=0.98).reading.split(" and ")[1]
    'covers the truth in 40% of test sets.'
    """

    def draw(ax: Axes, size: int, accuracy: float) -> str:
        chance = _binomial(size, accuracy)
        (right,) = np.nonzero(chance > 1e-9)  # no other number of right answers matters
        scores, chance = right / size, chance[right]
        ends = [_binomial(size, score).cumsum().searchsorted(TAILS) for score in scores]
        low, high = np.transpose(ends) / size
        shown = chance.cumsum().searchsorted((np.arange(SHOWN) + 0.5) / SHOWN)
        _ladder(ax, scores[shown], low[shown], high[shown], accuracy)
        ax.set(ylim=(0.3, 1.02), xlabel="Test sets, from unlucky to lucky", ylabel="Accuracy")
        ax.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        return (
            f"The 95% interval is {100 * chance @ (high - low):.1f} points wide on average, and "
            f"covers the truth in {chance @ _covers(low, high, accuracy):.0%} of test sets."
        )

    sliders = {
        "size": Slider("Cases in the test set", [25, 50, 100, 200, 400, 1600], start=200),
        "accuracy": Slider("True accuracy", [0.7, 0.9, 0.98], start=0.9, text="{:.0%}".format),
    }
    alt = (
        "Intervals from 25 test sets, against a line at the true accuracy. They shorten as the "
        "test set grows. On a small set with no mistakes, an interval is a single point at 100%."
    )
    return Explorer(draw, sliders, alt=alt)


def two_models(*, rng: checks.Seed = 1) -> Explorer:
    """Compare models of accuracy 85% and 90% on the same simulated cases, by overlap and in pairs.

    Each interval is the estimate plus and minus 1.96 ideal bootstrap standard errors.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> two_models()(size=800, disagree=0.05).reading.split(",")[0]
    'The paired interval finds B better in 100% of test sets'
    """
    sizes = Slider("Cases in the test set", [100, 200, 400, 800], start=200)
    luck = np.random.default_rng(checks.seed(rng)).random((2000, sizes.stops[-1]))

    def intervals(cases: np.ndarray, disagree: float) -> list[np.ndarray]:
        """A case is a number from 0 to 1, and each model gets a stretch of that range wrong."""
        only_a_wrong = (disagree + 0.05) / 2
        a = cases >= 0.15
        b = (cases < only_a_wrong) | (cases >= only_a_wrong + 0.1)
        return [
            x.mean(axis=-1) + np.multiply.outer([-1.96, 1.96], x.std(axis=-1) / x.shape[-1] ** 0.5)
            for x in (a, b, 1.0 * b - a)
        ]

    def draw(axes: np.ndarray, size: int, disagree: float) -> str:
        position(size, sizes)
        a, b, gain = intervals((np.arange(size) + 0.5) / size, disagree)
        interval(axes[0], 100 * a, y=1, estimate=85, color=COLORS["other"])
        interval(axes[0], 100 * b, y=0, estimate=90, color=COLORS["sample"])
        axes[0].set(xlim=(75, 100), ylim=(-0.6, 1.6), xlabel="Accuracy (%)")
        axes[0].set_yticks([1, 0], ["A", "B"])
        axes[0].set_title("A typical test set")
        interval(axes[1], 100 * gain, estimate=5)
        axes[1].axvline(0, color=COLORS["muted"], ls="--", lw=1.5)
        axes[1].set(xlim=(-7.5, 17.5), xlabel="Gain in accuracy (percentage points)")
        axes[1].set_yticks([0], ["B \u2212 A"])

        a, b, gain = intervals(luck[:, :size], disagree)
        return (
            f"The paired interval finds B better in {np.mean(gain[0] > 0):.0%} of test sets, and "
            f"the separate ones are apart in {np.mean(b[0] > a[1]):.0%}."
        )

    shares = Slider("Models disagree on", [0.05, 0.09, 0.15, 0.21], text="{:.0%}".format)
    alt = (
        "Above, an interval for each model's accuracy. Below, one for their difference. When the "
        "models seldom disagree the lower one is clear of zero, though the upper two overlap."
    )
    sliders = {"size": sizes, "disagree": shares}
    return Explorer(draw, sliders, alt=alt, nrows=2, height_ratios=[2, 1])


def rare_class(*, rng: checks.Seed = 1) -> Explorer:
    """Show the percentile interval for an AUC, on simulated test sets with few positive cases.

    Scores are normal in each class, there are 200 negatives, and the classes are resampled apart.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> rare_class()(positives=5, auc=0.9).reading.split(" of ")[0]
    'The 95% interval covers the truth in 76%'
    """
    seed, trials, B, n = checks.seed(rng), 1000, 499, 200

    def simulate(m: int, auc: float) -> np.ndarray:
        """Return the estimate and the two ends, for every test set."""
        random = np.random.default_rng(seed)
        negatives = np.sort(random.standard_normal((trials, n)))
        positives = random.standard_normal((m, trials)).T + np.sqrt(2) * ndtri(auc)
        # Only ranks matter, so a resample is a count for each case and needs no sorting.
        beaten = np.array(list(map(np.searchsorted, negatives, positives)))
        below = np.vstack([np.zeros(B), _counts(random, B, n).cumsum(axis=1).T])
        weights = _counts(random, B, m).T
        replicates = np.array([(weights * below[ranks]).sum(axis=0) for ranks in beaten]) / (m * n)
        ends = np.quantile(replicates, TAILS, axis=1, method="weibull")
        return np.vstack([beaten.mean(axis=1) / n, ends])

    counts = Slider("Positive cases", [5, 10, 20, 50], start=50)
    areas = Slider("True AUC", [0.7, 0.9, 0.97], start=0.9)
    simulated = ahead(simulate, counts.stops, areas.stops)

    def draw(ax: Axes, positives: int, auc: float) -> str:
        estimates, low, high = simulated(positives, auc)
        shown = estimates.argsort(kind="stable")[trials // SHOWN // 2 :: trials // SHOWN]
        _ladder(ax, estimates[shown], low[shown], high[shown], auc)
        ax.set(ylim=(0.1, 1.02), xlabel="Test sets, from unlucky to lucky", ylabel="AUC")
        return (
            f"The 95% interval covers the truth in {_covers(low, high, auc).mean():.0%} of test "
            f"sets. It is too high in {np.mean(low > auc):.0%}, and too low in "
            f"{np.mean(high < auc):.0%}."
        )

    alt = (
        "Intervals from 25 test sets, against a line at the true AUC. With few positive cases, "
        "the luckiest sets give short intervals that lie wholly above the truth."
    )
    return Explorer(draw, {"positives": counts, "auc": areas}, alt=alt)


def flexibility(*, rng: checks.Seed = 1) -> Explorer:
    """Try six estimates of the error rate of nearest neighbours, fitted to 80 of the biopsies.

    The true error is that on the other 489. Each figure is averaged over 100 such samples.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> flexibility()(neighbours=1, labels="coin flips").reading.split(". ")[0]
    'The true error is 50%'
    """
    random, n, B = np.random.default_rng(checks.seed(rng)), 80, 40
    votes = Slider("Neighbours that vote", [45, 15, 9, 5, 3, 1], start=9)
    kinds = Slider("Labels", ["real", "coin flips"])
    ks, table = np.array(votes.stops), datasets.biopsies()
    X = table[:, 1:3]
    orders = [random.permutation(len(X)) for _ in range(100)]
    coins = random.random((len(orders), len(X))) < 0.5
    ys = {"real": np.broadcast_to(table[:, 0] == 1, coins.shape), "coin flips": coins}

    def simulate(labels: str) -> list[dict[str, np.ndarray]]:
        return [
            _errors(X[rows], y[rows], random.integers(n, size=(B, n)).astype(np.intp), ks)
            for rows, y in zip(orders, ys[labels], strict=True)
        ]

    simulated = ahead(simulate, kinds.stops)
    across, up = np.meshgrid(np.linspace(6, 29, 150), np.linspace(9, 40, 70))
    first = orders[0][:n]
    nearest = _by_distance(np.column_stack([across.ravel(), up.ravel()]), X[first])

    def draw(axes: np.ndarray, neighbours: int, labels: str) -> str:
        j = position(neighbours, votes)
        position(labels, kinds)
        y = ys[labels][0, first]
        share = y[nearest[:, :neighbours]].mean(axis=1).reshape(up.shape)
        axes[0].contourf(across, up, share, [0.5, 2], colors=COLORS["model"], alpha=0.3)
        axes[0].scatter(*X[first][~y].T, s=14, color=COLORS["sample"], lw=0)
        axes[0].scatter(*X[first][y].T, s=24, color=COLORS["highlight"], lw=0, marker="^")
        axes[0].set(xlabel="Radius", ylabel="Texture", xlim=(6, 29), ylim=(9, 40))

        runs = simulated(labels)
        errors = {name: np.array([run[name][j] for run in runs]) for name in runs[0]}
        truth = errors.pop("True").mean()
        for row, values in enumerate(errors.values()):
            middle = np.quantile(values, [0.1, 0.9])
            interval(axes[1], middle, y=row, estimate=values.mean(), markersize=0)
        axes[1].axvline(truth, color=COLORS["population"])
        axes[1].set_yticks(range(len(errors)), list(errors))
        axes[1].set(xlim=(-0.02, 0.65), ylim=(len(errors) - 0.4, -0.6), xlabel="Error rate")
        axes[1].xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
        means = ", ".join(f"{name.lower()} = {x.mean():.0%}" for name, x in errors.items())
        return f"The true error is {truth:.0%}. On average: {means}."

    alt = (
        "Above, 80 cases and the region that the model calls malignant, which breaks into islands "
        "as fewer neighbours vote. Below, six estimates of its error against the truth. With one "
        "neighbour the apparent error is zero, and the corrected and .632 estimates are too low."
    )
    sliders = {"neighbours": votes, "labels": kinds}
    return Explorer(draw, sliders, alt=alt, nrows=2, height=4.8)


def _errors(X: np.ndarray, y: np.ndarray, drawn: np.ndarray, ks: np.ndarray) -> dict[str, Any]:
    """Return the error rates for every k at once, as `prediction_error` would for each.

    The sample is the first n rows, `drawn` holds its resamples, and the rest give the truth.
    """
    n = drawn.shape[1]
    nearest = _by_distance(X, X[:n])

    def vote(labels: np.ndarray) -> np.ndarray:
        """From labels in order of distance, the majority of the first k."""
        return labels[..., : ks.max()].cumsum(axis=-1, dtype=np.int16)[..., ks - 1] > ks // 2

    predicted, actual = vote(y[nearest]), y[:n, None]
    wrong = predicted != y[:, None]
    apparent, called = wrong[:n].mean(axis=0), predicted[:n].mean(axis=0)
    gamma = actual.mean() * (1 - called) + (1 - actual.mean()) * called

    # Twice a row's rank, plus its label: sorting these puts a resample's labels in order.
    keys = (2 * nearest[:n].argsort(axis=1) + y[:n]).astype(np.int16)
    Q = vote(np.sort(keys[:, drawn]) & 1) != actual[..., None]  # row, resample, k
    N = np.array([np.bincount(rows, minlength=n) for rows in drawn]).T[..., None]
    out_of_bag = ((Q & (N == 0)).sum(axis=1) / (N == 0).sum(axis=1).clip(1)).mean(axis=0)
    e632 = 0.368 * apparent + 0.632 * out_of_bag
    excess = (np.minimum(out_of_bag, gamma) - apparent).clip(0)
    R = np.divide(excess, gamma - apparent, out=np.zeros(len(ks)), where=excess > 0)
    return {
        "True": wrong[n:].mean(axis=0),
        "Apparent": apparent,
        "Leave-one-out": (vote(y[nearest[:n, 1:]]) != actual).mean(axis=0),
        "Out-of-bag": out_of_bag,
        "Corrected": apparent + ((1 - N) * Q).mean(axis=(0, 1)),
        ".632": e632,
        ".632+": e632 + excess * 0.368 * 0.632 * R / (1 - 0.368 * R),
    }


def _by_distance(new: np.ndarray, X: np.ndarray) -> np.ndarray:
    """Return, for each new case, the rows of X from nearest to furthest."""
    squares = (new[:, :1] - X[:, 0]) ** 2 + (new[:, 1:] - X[:, 1]) ** 2
    return squares.argsort(axis=1, kind="stable")


def _binomial(n: int, p: float) -> np.ndarray:
    """Return the chance of each number of successes, from 0 to n."""
    k = np.arange(n + 1)
    ways = gammaln(n + 1) - gammaln(k + 1) - gammaln(n - k + 1)
    return np.exp(ways + xlogy(k, p) + xlogy(n - k, 1 - p))


def _counts(random: np.random.Generator, B: int, n: int) -> np.ndarray:
    """Return how often each of n cases is in each of B resamples."""
    drawn = random.integers(n, size=(B, n)).astype(np.intp)
    return np.array([np.bincount(rows, minlength=n) for rows in drawn], dtype=float)


def _covers(low: np.ndarray, high: np.ndarray, truth: float) -> np.ndarray:
    return (low <= truth) & (truth <= high)


def _ladder(ax: Axes, middle: np.ndarray, low: np.ndarray, high: np.ndarray, truth: float) -> None:
    """Draw intervals side by side, in red where they miss."""
    hit = _covers(low, high, truth)
    ax.axhline(truth, color=COLORS["population"], lw=1.5, label="Truth")
    for chosen, role, mark, label in [
        (hit, "sample", "o", "Covers"),
        (~hit, "highlight", "D", "Misses"),
    ]:
        places = np.flatnonzero(chosen)
        ax.vlines(places, low[chosen], high[chosen], COLORS[role], lw=2)
        ax.plot(
            places,
            middle[chosen],
            mark,
            ms=5,
            color=COLORS[role],
            label=label,
        )
    ax.set(xlim=(-1, len(middle)), xticks=[])
    legend_above(ax)
