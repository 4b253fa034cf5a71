"""A user's own data, statistics and plans. The stored pickles name this module: never move it."""

import numpy as np
import pandas as pd
from scipy import stats

import bootlab as bl

even = bl.datasets.freight()
odd = even[:11]
large_odd = bl.datasets.geyser()
large_even = large_odd[:100]
two = bl.datasets.mouse()
table = bl.datasets.engel()[:15] / 100
x, y = table.T
frame = pd.DataFrame({"x": x, "y": y})
counts = [3, 0, 1, 4, 2, 2, 7, 1, 0, 5, 3]
gaps = [*odd, np.nan]
labels = list("aaabbccccddd")


def midhinge(x):
    return (np.sort(x)[len(x) // 4] + np.sort(x)[-1 - len(x) // 4]) / 2


def root_mean_square(x):
    return (x @ x / len(x)) ** 0.5


def mean_and_sd(x):
    return np.array([x.sum() / len(x), x.std()])


def ratio(x, y):
    return x.sum() / len(x) / (y.sum() / len(y))


def share(frame):
    return frame["y"].sum() / frame["x"].sum()


def weighted_mean(x, weights):
    return x @ weights / weights.sum()


def se_of_mean(x):
    return x.std(ddof=1) / len(x) ** 0.5


def saturation(x, top, half):
    return top * x / (half + x)


def uniform_from_zero(x):
    return stats.uniform(0, x.max())


def normal_sample(rng, n):
    return rng.normal(size=n)


class Unrounded(bl.plans.Plan):
    def draw(self, x, count, rng):
        shape = (count, len(x))
        return rng.choice(x, shape) + rng.uniform(-0.5, 0.5, shape)


class Laplace(bl.plans.Plan):
    """Its attributes have names that a later base class might want for itself."""

    def __init__(self, scale):
        self.scale, self.name, self.intervals, self.centre = scale, "Laplace", 3, "median"

    def fit(self, x):
        return np.median(x), len(x)

    def draw(self, world, count, rng):
        middle, n = world
        return rng.laplace(middle, self.scale, (count, n))


class Twins(bl.plans.RowPlan):
    def draw(self, n, count, rng):
        first = 2 * rng.integers(n // 2, size=(count, n // 2))
        return np.hstack([first, first + 1])


class Neighbours(bl.plans.RowPlan):
    """Likewise, with helper methods of its own."""

    def __init__(self, scale):
        self.scale, self.units, self.weights, self.size = scale, "rows", "equal", 2

    def build(self, n, count, rng):
        return rng.integers(-self.scale, self.scale + 1, (count, n))

    def draw(self, n, count, rng):
        return (np.arange(n) + self.build(n, count, rng)) % n


class FirstHalf(bl.plans.Empirical):
    """A shipped plan with another `draw`, which no short cut may skip."""

    def draw(self, n, count, rng):
        return rng.integers(n // 2, size=(count, n))


def used(result):
    """Print a result and ask it for intervals, so that whatever it caches is filled."""
    repr(result)
    for method in ("bca", "studentized", "auto"):
        try:
            result.ci(method)
        except ValueError:
            continue
    return result
