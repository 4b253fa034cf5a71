"""Statistics as users write them, by the question that they ask and the data that suit them."""

import numpy as np
import pandas as pd
from scipy import stats
from scipy.spatial.distance import cdist

import bootlab as bl


def measurements(rng, n):
    x = rng.lognormal(size=n)
    return x, rng.choice([0.01, 1, 50]) * (rng.choice([0, 1, 9]) * x + rng.lognormal(size=n))


def ratings(rng, n):
    return tuple(rng.permutation(np.r_[1:5, rng.integers(1, 6, n - 4)]) * 1.0 for _ in "xy")


def flags(rng, n):
    rows = np.r_[[[0, 0], [0, 1], [1, 0], [1, 1]], rng.random((n - 4, 2)) < rng.random(2)]
    return tuple(rows.T * 1.0)


def words(rng, n):
    return tuple(np.array(list("-abcde"))[x.astype(int)] for x in ratings(rng, n))


def scored(rng, n):
    return flags(rng, n)[0], rng.normal(size=n)


def series(rng, n):
    return tuple(pd.Series(x, index=np.arange(n) * 2) for x in measurements(rng, n))


def tables(rng, n):
    return rng.normal(size=(n, 2)), rng.normal(size=(n, 2))


def triples(rng, n):
    return tuple(rng.normal(size=(3, n)))


def crosstab(x, y):
    return stats.contingency.crosstab(x, y).count


def mutual_information(x, y):
    p = crosstab(x, y) / len(x)
    return stats.entropy(p.sum(0)) + stats.entropy(p.sum(1)) - stats.entropy(p.ravel())


def distance_covariance(x, y):
    a, b = (cdist(*[z.reshape(len(z), -1)] * 2) for z in (x, y))
    return np.mean((a - a.mean(0) - a.mean(1)[:, None] + a.mean()) * b)


def odds_ratio(x, y, extra=0.0):
    (a, b), (c, d) = ([np.sum((x == i) & (y == j)) + extra for j in (0, 1)] for i in (0, 1))
    return a * d / (b * c)


def kappa(x, y):
    chance = np.mean(x[:, None] == y)
    return (np.mean(x == y) - chance) / (1 - chance)


def r(x, y):
    return np.corrcoef(x, y)[0, 1]


def partial(x, y, z):
    return (r(x, y) - r(x, z) * r(y, z)) / np.sqrt((1 - r(x, z) ** 2) * (1 - r(y, z) ** 2))


def t(x, y):
    return np.mean(x - y) / np.std(x - y)


def signed_ranks(x, y):
    d = (x - y)[x != y]
    return stats.rankdata(abs(d))[d > 0].sum()


ASSOCIATIONS = {
    "Pearson": (r, measurements, ratings, flags),
    "matrix": (np.corrcoef, measurements),
    "R squared": (lambda x, y: r(x, y) ** 2, measurements, ratings),
    "adjusted R squared": (lambda x, y: r(x, y) ** 2 - (1 - r(x, y) ** 2) / len(x), measurements),
    "Fisher's z": (lambda x, y: np.arctanh(r(x, y)), measurements),
    "Spearman": (lambda x, y: stats.spearmanr(x, y)[0], measurements, ratings),
    "ranks by argsort": (
        lambda x, y: r(x.argsort().argsort(), y.argsort().argsort()),
        measurements,
    ),
    "Kendall": (lambda x, y: stats.kendalltau(x, y)[0], measurements, ratings),
    "Chatterjee": (lambda x, y: stats.chatterjeexi(x, y)[0], measurements),
    "slope": (lambda x, y: np.polyfit(x, y, 1)[0], measurements, ratings, scored),
    "line": (lambda x, y: np.polyfit(x, y, 1), measurements),
    "Theil-Sen": (lambda x, y: stats.theilslopes(y, x)[0], measurements),
    "covariance": (lambda x, y: np.cov(x, y)[0, 1], measurements, flags),
    "inner product": (lambda x, y: x @ y, measurements, ratings, flags),
    "pandas": (lambda x, y: x.corr(y), series),
    "chi-square": (lambda x, y: stats.chi2_contingency(crosstab(x, y))[0], ratings, flags, words),
    "mutual information": (mutual_information, ratings, flags, words),
    "distance covariance": (distance_covariance, measurements, tables),
    "odds ratio": (odds_ratio, flags),
    "Haldane's odds ratio": (lambda x, y: np.log(odds_ratio(x, y, 0.5)), flags),
    "kappa": (kappa, ratings, flags, words),
    "agreement": (lambda x, y: np.mean(x == y), flags, words),
    "root mean square": (lambda x, y: np.mean((x - y) ** 2) ** 0.5, measurements, ratings),
    "gap by label": (lambda g, y: y[g == 1].mean() - y[g == 0].mean(), scored, flags),
    "rank sum by label": (lambda g, y: stats.rankdata(y)[g == 1].sum(), scored),
    "lagged correlation": (lambda x, y: r(x[1:], y[:-1]), measurements),
    "AUC": (bl.statistics.auc, scored, flags),
    "partial correlation": (partial, triples),
}

DIFFERENCES = {
    "mean": (lambda x, y: np.mean(x - y), measurements, flags, series),
    "median": (lambda x, y: np.median(x - y), measurements, ratings, flags, series),
    "absolute median": (lambda x, y: abs(np.median(x - y)), measurements, ratings),
    "trimmed mean": (lambda x, y: stats.trim_mean(x - y, 0.2), measurements, ratings, flags),
    "largest gain": (lambda x, y: np.max(x - y), measurements, ratings, flags),
    "t": (t, measurements, ratings, flags),
    "t squared": (lambda x, y: t(x, y) ** 2, measurements, ratings, flags),
    "p-value of t": (lambda x, y: stats.ttest_rel(x, y).pvalue, measurements, ratings),
    "t by column": (lambda x, y: (x - y).mean(0) / (x - y).std(0), tables),
    "signed ranks": (signed_ranks, measurements, ratings, flags),
    "Wilcoxon": (lambda x, y: min(signed_ranks(x, y), signed_ranks(y, x)), measurements, ratings),
    "wins": (lambda x, y: np.sum(x > y), measurements, ratings, flags),
    "wins or ties": (lambda x, y: np.mean(x >= y), measurements, ratings, flags),
    "McNemar": (lambda x, y: (abs(np.sum(x - y)) - 1) ** 2 / max(1, np.sum(x != y)), flags),
    "mean ratio": (lambda x, y: np.mean(x / y), measurements, ratings),
    "percent change": (lambda x, y: 100 * np.median((y - x) / x), measurements, ratings),
    "Pitman-Morgan": (lambda x, y: r(x + y, x - y), measurements, ratings),
    "variance ratio": (lambda x, y: x.var() / y.var(), measurements, flags),
    "change of label": (lambda x, y: np.sum((x == "a") & (y != "a")), words),
    "two correlations": (lambda x, y: r(*x.T) - r(*y.T), tables),
    "two autocorrelations": (lambda x, y: r(x[1:], x[:-1]) - r(y[1:], y[:-1]), measurements),
    "Friedman": (lambda *xs: stats.rankdata(xs, axis=0).mean(axis=1).var(), triples),
    "first against second": (lambda x, y, z: np.median(x - y), triples),
}


def cases(zoo):
    """Yield a name, a statistic and a maker of data for each combination."""
    for name, (statistic, *makers) in zoo.items():
        for make in makers:
            yield f"{name} of {make.__name__}", statistic, make
