"""Simulated A/A tests, in which the two arms are alike and every finding is a false alarm."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from bootlab._base import checks
from bootlab.plots import COLORS

from ._ahead import ahead
from ._explorer import Explorer
from ._slider import Slider

#: How alike one user's visits are: the correlation between any two of them.
_USERS = {"all alike": 0.0, "a little different": 0.05, "very different": 0.25}


def visits_or_users(*, rng: checks.Seed = 1) -> Explorer:
    """Run 1,000 A/A tests of orders per visit, resampling either the visits or the users.

    Each arm has 200 simulated users, who order on 10% of visits on average. An interval is the
    estimate plus and minus 1.96 standard errors. Those come from the formulas that the bootstrap
    approaches in large samples, so that the sliders answer at once.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> visits_or_users()(visits=20).reading[:34]
    'False alarms in 1,000 tests: resam'
    """
    seed, visit_stops = checks.seed(rng), [1, 2, 5, 10, 20]
    tests = ahead(lambda visits, users: _tests(visits, _USERS[users], seed), visit_stops, _USERS)

    def draw(axes: np.ndarray, visits: int, users: str) -> str:
        gaps, *errors = 100 * tests(visits, users)
        rates = []
        for ax, unit, se in zip(axes, ("visits", "users"), errors, strict=True):
            alarms = abs(gaps) > 1.96 * se
            colors = np.where(alarms[:40], COLORS["highlight"], COLORS["resample"])
            ends = (gaps - 1.96 * se)[:40], (gaps + 1.96 * se)[:40]
            ax.hlines(np.arange(40), *ends, colors=colors, lw=2.5)
            ax.axvline(0, color=COLORS["estimate"], lw=1)
            ax.set(title=f"Resampling {unit}", xlim=(-14, 14), yticks=[])
            ax.set_xlabel("B − A (orders per 100 visits)")  # noqa: RUF001
            rates.append(alarms.mean())
        return (
            f"False alarms in 1,000 tests: resampling visits gives {rates[0]:.0%}, and resampling "
            f"users {rates[1]:.0%}."
        )

    sliders = {
        "visits": Slider("Visits per user", visit_stops),
        "users": Slider("Users are", _USERS, start="very different"),
    }
    alt = "Forty intervals in each of two panels. Those that miss zero are red."
    return Explorer(draw, sliders, alt=alt, ncols=2, height=3.8)


def _tests(mean_visits: int, correlation: float, seed: int) -> np.ndarray:
    """Each test's difference between the arms, and its standard errors by visits and by users."""
    rng, shape = np.random.default_rng(seed), (2, 1000, 200)
    visits = rng.geometric(1 / mean_visits, shape)
    chances = np.full(shape, 0.1)
    if correlation:
        chances = rng.beta(0.1 * (1 / correlation - 1), 0.9 * (1 / correlation - 1), shape)
    orders, total = rng.binomial(visits, chances), visits.sum(axis=2)
    rate = orders.sum(axis=2) / total
    by_visits = rate * (1 - rate) / total
    by_users = np.sum((orders - rate[..., None] * visits) ** 2, axis=2) / total.astype(float) ** 2
    return np.array([rate[1] - rate[0], by_visits.sum(axis=0) ** 0.5, by_users.sum(axis=0) ** 0.5])


def peeking(*, rng: checks.Seed = 1) -> Explorer:
    """Watch 4,000 A/A tests for 100 days, and stop each at the first look that shows a winner.

    Each day brings 200 simulated users to each arm, of whom 5% buy.

    Parameters
    ----------
    rng : int or numpy.random.Generator
        The seed.

    Examples
    --------
    >>> peeking()(looks=100).reading[:31]
    'With a limit of 1.96, a winner '
    """
    generator, days = np.random.default_rng(checks.seed(rng)), np.arange(1, 101)
    a, b = generator.binomial(200, 0.05, (2, 8000, 100)).cumsum(axis=2)
    z = (b - a) / np.sqrt((a + b) * (1 - (a + b) / (400 * days)))
    shown, rehearsals = z[:4000], z[4000:]  # the limit is set on other tests than it is tried on

    def draw(ax: Axes, looks: int, limit: str) -> str:
        at = np.arange(100 // looks, 101, 100 // looks) - 1
        cut = 1.96 if limit == "1.96" else np.quantile(abs(rehearsals[:, at]).max(axis=1), 0.95)
        crossed = abs(shown[:, at]) > cut
        stopped, last = crossed.any(axis=1), at[crossed.argmax(axis=1)]
        paths = [np.c_[days, path] for path in shown[:30]]
        ax.add_collection(LineCollection(paths, color=COLORS["muted"], lw=0.5, alpha=0.6))
        for k in np.flatnonzero(stopped[:30]):
            ax.plot(
                *paths[k][: last[k] + 1].T, "o-", color=COLORS["highlight"], lw=1.5, markevery=[-1]
            )
        for side in -cut, cut:
            ax.plot(days[at], np.full(looks, side), "_", color=COLORS["estimate"], ms=9, mew=2)
        ax.set(xlim=(0, 103), ylim=(-4, 4), xlabel="Day", ylabel="Difference ÷ standard error")
        return (
            f"With a limit of {cut:.2f}, a winner is declared in {stopped.mean():.0%} of the tests."
        )

    sliders = {
        "looks": Slider("Looks", [1, 2, 5, 10, 20, 50, 100]),
        "limit": Slider("Limit", ["1.96", "allows for the looks"]),
    }
    alt = "Thirty wandering paths between two limits. Those that cross at a look are red."
    return Explorer(draw, sliders, alt=alt)
