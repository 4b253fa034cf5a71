"""Simulated problems with a known truth, on which the coverage of intervals is measured.

The rule behind ``ci("auto")`` may be changed in the light of TUNING. REPORTING has other
populations, and is only for measuring a rule that is finished.
"""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import signal, stats

import bootlab as bl
from bootlab.plans import Block, Cluster, Parametric, Residual, Stratified, Wild
from bootlab.statistics import auc, correlation, difference, mean_difference, quantile, sd, slope

Phi = stats.norm.cdf


@dataclass(frozen=True)
class Problem:
    """A name that ends in a dagger marks a statistic given as a plain function."""

    name: str
    n: int | tuple[int, int]
    draw: Callable  # draw(rng, n) gives the data
    statistic: Callable
    truth: float | list[float]
    options: dict = field(default_factory=dict)  # for bootstrap
    level: float = 0.95
    alternative: str = "two-sided"
    share: float = 1.0  # of the usual number of samples, since some statistics are slow

    @property
    def label(self):
        sizes = " + ".join(f"{n:,}" for n in np.atleast_1d(self.n))
        return f"{self.name}, n = {sizes}"


def problem(name, n, draw, statistic, truth, *, level=0.95, side="two-sided", share=0, **options):
    share = share or (0.4 if name.endswith("†") else 1.0)
    return Problem(name, n, draw, statistic, truth, options, level, side, share)


# Populations


def of(*laws):
    """Independent samples, one from each distribution."""
    if len(laws) == 1:
        return lambda rng, n: laws[0].rvs(n, random_state=rng)
    return lambda rng, sizes: tuple(
        law.rvs(n, random_state=rng) for law, n in zip(laws, sizes, strict=True)
    )


def spending(rate, law):
    return lambda rng, n: (rng.random(n) < rate) * law.rvs(n, random_state=rng)


def outliers(rate, size):
    return lambda rng, n: rng.normal(size=n) * np.where(rng.random(n) < rate, size, 1)


def correlated(r, law):
    """Pairs that share one of their two independent parts, so that their correlation is r."""

    def draw(rng, n):
        x, other = law.rvs((2, n), random_state=rng)
        return np.c_[x, r * x + (1 - r**2) ** 0.5 * other]

    return draw


def line(x_law, spread, errors=stats.norm()):  # noqa: B008
    """Rows (x, y) about the line y = 1 + 2x."""

    def draw(rng, n):
        x = x_law.rvs(n, random_state=rng)
        noise = errors.rvs(n, random_state=rng) - errors.mean()
        return np.c_[x, 1 + 2 * x + spread(x) * noise]

    return draw


def proportional(x_law, factor):
    """Rows (y, x) in which the ratio of the means is the mean of the factor."""

    def draw(rng, n):
        x = x_law.rvs(n, random_state=rng)
        return np.c_[x * factor.rvs(n, random_state=rng), x]

    return draw


def labelled(positive, negative):
    """Labels and scores, with the two classes in a fixed order."""
    return lambda rng, sizes: (
        np.repeat([1, 0], sizes),
        np.concatenate(of(positive, negative)(rng, sizes)),
    )


def classified(rate, recall, specificity):
    def draw(rng, n):
        truth = rng.random(n) < rate
        return truth, rng.random(n) < np.where(truth, recall, 1 - specificity)

    return draw


def clusters(sizes, effects, within):
    """Rows (cluster, value) from n clusters, whose sizes are unrelated to their values."""

    def draw(rng, n):
        label = np.repeat(np.arange(n), rng.choice(sizes, n))
        return np.c_[label, within(rng, effects.rvs(n, random_state=rng)[label])]

    return draw


def series(ar, ma=0.0, shocks=stats.norm()):  # noqa: B008
    def draw(rng, n):
        noise = shocks.rvs(n + 200, random_state=rng) - shocks.mean()
        return signal.lfilter([1, ma], [1, -ar], noise)[200:]

    return draw


def trial(rate_a, rate_b):
    def draw(rng, n):
        arm = rng.choice(["a", "b"], n)
        won = rng.random(n) < np.where(arm == "a", rate_a, rate_b)
        return pd.DataFrame({"arm": arm, "won": won})

    return draw


def noisy(rng, centre):
    return centre + rng.normal(size=len(centre))


def yes_or_no(rng, chance):
    return rng.random(len(chance)) < chance


# Statistics as a user might write them


def own_mean(x):
    return x.sum() / len(x)


def own_correlation(rows):
    x, y = (rows - rows.mean(axis=0)).T
    return x @ y / np.sqrt((x @ x) * (y @ y))


def own_slope(rows):
    x, y = (rows - rows.mean(axis=0)).T
    return x @ y / (x @ x)


def own_auc(positive, negative):
    return (positive[:, None] > negative).mean()


def own_ratio(rows):
    return rows[:, 0].sum() / rows[:, 1].sum()


def f1(truth, guess):
    return 2 * (truth * guess).sum() / (truth.sum() + guess.sum())


def value_mean(rows):
    return rows[:, 1].sum() / len(rows)


def lag_one(x):
    d = x - x.mean()
    return d[1:] @ d[:-1] / (d @ d)


def lift(table):
    won, in_b = table["won"].to_numpy(), table["arm"].to_numpy() == "b"
    return won[in_b].mean() - won[~in_b].mean()


def mean(name, n, law, statistic=np.mean, **options):
    return problem(f"Mean, {name}", n, of(law), statistic, law.mean(), **options)


def spread(name, n, law, statistic=sd, **options):
    return problem(f"SD, {name}", n, of(law), statistic, law.std(), **options)


def tail(q, name, n, law, statistic=None, **options):
    statistic = statistic or quantile(q)
    return problem(f"{q} quantile, {name}", n, of(law), statistic, law.ppf(q), **options)


def rate(p, n, statistic=np.mean, mark="", **options):
    return problem(f"Proportion {p}{mark}", n, of(stats.bernoulli(p)), statistic, p, **options)


def gap(name, sizes, a, b, statistic=mean_difference):
    return problem(f"Difference of means, {name}", sizes, of(a, b), statistic, a.mean() - b.mean())


normal, exponential, lognormal = stats.norm(), stats.expon(), stats.lognorm(1)
coin = stats.bernoulli
fan, even = line(stats.gamma(1.5), lambda x: x), line(normal, np.ones_like)

# fmt: off
TUNING = [
    mean("exponential", 8, exponential),
    mean("lognormal", 60, lognormal),
    mean("exponential †", 20, exponential, own_mean),
    problem("Mean, one in ten an outlier", 40, outliers(0.1, 10), np.mean, 0),
    problem("Mean, 10% spend, lognormal", 40, spending(0.1, lognormal), np.mean,
            0.1 * lognormal.mean()),
    problem("Mean, 10% spend, lognormal", 100, spending(0.1, lognormal), np.mean,
            0.1 * lognormal.mean()),
    mean("Poisson(0.2)", 30, stats.poisson(0.2)),
    spread("normal", 10, normal),
    spread("exponential", 60, exponential),
    problem("Variance, exponential †", 15, of(exponential), lambda x: x.var(ddof=1), 1),
    tail(0.5, "lognormal", 10, lognormal),
    tail(0.5, "normal", 30, normal),
    tail(0.95, "lognormal", 40, lognormal),
    tail(0.99, "lognormal", 200, lognormal),
    tail(0.9, "exponential", 120, exponential),
    problem("Interquartile range, normal †", 30, of(normal),
            lambda x: np.ptp(np.sort(x)[[len(x) // 4, -1 - len(x) // 4]]), 1.349),
    problem("Maximum, uniform", 50, of(stats.uniform()), np.max, 1),
    problem("Range, uniform †", 30, of(stats.uniform()), lambda x: x.max() - x.min(), 1),
    rate(0.1, 50),
    problem("Share above 2, exponential †", 20, of(exponential), lambda x: (x > 2).mean(),
            np.exp(-2)),
    gap("rates 0.01 and 0.003", (300, 300), coin(0.01), coin(0.003)),
    problem("Risk ratio, 0.3 to 0.1 †", (30, 30), of(coin(0.3), coin(0.1)),
            lambda a, b: a.mean() / b.mean(), 3),
    problem("F1 score of 0.85 †", 30, classified(0.4, 0.85, 0.9), f1, 0.85, paired=True),
    gap("normal, SDs 3 and 1", (8, 200), stats.norm(0, 3), normal),
    problem("Ratio of two means, exponential †", (12, 12), of(exponential, exponential),
            lambda a, b: a.sum() / len(a) / b.mean(), 1),
    problem("Ratio, lognormal sizes †", 12, proportional(stats.lognorm(0.7), exponential),
            own_ratio, 1),
    problem("Correlation 0.8, normal", 15, correlated(0.8, normal), correlation, 0.8),
    problem("Correlation 0.7, exponential", 50, correlated(0.7, exponential), correlation, 0.7),
    problem("AUC 0.9, normal †", (20, 20), of(stats.norm(1.8124), normal), own_auc, 0.9),
    problem("AUC 0.95, normal †", (10, 10), of(stats.norm(2.3262), normal), own_auc, 0.95),
    problem("Slope, pairs, fan", 20, fan, slope, 2),
    problem("Slope, Wild, fan", 20, fan, slope, 2, plan=Wild()),
    problem("Slope, Residual, fan", 100, fan, slope, 2, plan=Residual()),
    problem("Mean, clusters of 2 to 20, normal †", 8, clusters([2, 5, 20], normal, noisy),
            value_mean, 0, plan=Cluster(0)),
    problem("Mean, clusters of 5, lognormal †", 15, clusters([5], lognormal, noisy), value_mean,
            lognormal.mean(), plan=Cluster(0)),
    problem("Mean, AR(0.6)", 100, series(0.6), np.mean, 0, plan=Block()),
    problem("Median, AR(0.6)", 100, series(0.6), np.median, 0, plan=Block()),
    mean("Parametric, normal †", 10, normal, own_mean, plan=Parametric()),
    mean("normal", 15, normal),
    mean("chi-squared(1)", 150, stats.chi2(1)),
    problem("Mean, 8% spend, exponential", 50, spending(0.08, exponential), np.mean, 0.08),
    problem("Mean, 4% spend, lognormal", 300, spending(0.04, lognormal), np.mean,
            0.04 * lognormal.mean()),
    spread("exponential", 15, exponential),
    spread("uniform", 20, stats.uniform()),
    spread("normal", 40, normal),
    problem("Coefficient of variation, exponential †", 25, of(exponential),
            lambda x: x.std() / x.mean(), 1),
    problem("Correlation 0.4, lognormal(0.6)", 25, correlated(0.4, stats.lognorm(0.6)),
            correlation, 0.4),
    problem("Correlation 0.5, normal", 10, correlated(0.5, normal), correlation, 0.5),
    problem("Slope, pairs, fan", 100, fan, slope, 2),
    problem("Slope, pairs, normal", 10, even, slope, 2),
    problem("Slope, Wild, normal", 12, even, slope, 2, plan=Wild()),
    problem("Slope, Residual, normal", 12, even, slope, 2, plan=Residual()),
    problem("Slope, Wild, fan", 100, fan, slope, 2, plan=Wild()),
    gap("exponential and lognormal", (10, 20), exponential, lognormal),
    gap("exponential", (12, 12), exponential, exponential),
    problem("Mean, AR(0.9)", 100, series(0.9), np.mean, 0, plan=Block()),
    problem("SD, AR(0.6)", 100, series(0.6), sd, 1.25, plan=Block()),
    problem("Lag-one correlation, AR(0.7) †", 80, series(0.7), lag_one, 0.7, plan=Block()),
]

weibull, gamma, logistic = stats.weibull_min(1.3), stats.gamma(2), stats.logistic()
wald, laplace, pareto = stats.invgauss(0.8), stats.laplace(), stats.lomax(4.5)
rating = stats.rv_discrete(values=([1, 2, 3, 4, 5], [0.05, 0.05, 0.1, 0.25, 0.55]))()
horn = line(stats.weibull_min(1.3), lambda x: 0.3 + x, stats.logistic())
bow = line(stats.uniform(-1, 2), lambda x: 0.1 + x**2, stats.gamma(3))
level_line = line(stats.beta(2, 3), np.ones_like, stats.t(6))

REPORTING = [
    mean("logistic", 8, logistic),
    mean("Weibull(1.3)", 12, weibull),
    mean("inverse Gaussian", 25, wald),
    mean("Pareto(4.5)", 80, pareto),
    mean("gamma(0.3)", 40, stats.gamma(0.3)),
    mean("t(3)", 50, stats.t(3)),
    mean("gamma(2)", 1000, gamma, share=0.4),
    mean("ratings 1 to 5", 15, rating),
    mean("negative binomial", 30, stats.nbinom(0.5, 0.4)),
    mean("gamma(2) †", 10, gamma, own_mean),
    mean("Pareto(4.5) †", 150, pareto, own_mean),
    problem("Mean, 5% spend, gamma(2)", 80, spending(0.05, gamma), np.mean, 0.1),
    problem("Mean, 20% spend, inverse Gaussian", 50, spending(0.2, wald), np.mean, 0.16),
    problem("Mean, 3% spend, Pareto(4.5) †", 500, spending(0.03, pareto), own_mean,
            0.03 * pareto.mean()),
    problem("Geometric mean, gamma(2) †", 15, of(gamma), lambda x: np.exp(np.log(x).mean()),
            np.exp(1 - np.euler_gamma)),
    problem("Trimmed mean, Laplace †", 20, of(laplace),
            lambda x: np.sort(x)[len(x) // 5 : len(x) - len(x) // 5].mean(), 0),
    spread("logistic", 8, logistic),
    spread("beta(2, 3)", 25, stats.beta(2, 3)),
    spread("gamma(2)", 20, gamma),
    spread("Laplace", 200, laplace),
    spread("Pareto(4.5)", 50, pareto),
    spread("Weibull(1.3) †", 40, weibull, lambda x: x.std(ddof=1)),
    problem("Variance, logistic †", 20, of(logistic), lambda x: x.var(), logistic.var()),
    problem("Coefficient of variation, gamma(2) †", 30, of(gamma), lambda x: x.std() / x.mean(),
            0.5**0.5),
    tail(0.5, "Weibull(1.3)", 9, weibull),
    tail(0.5, "Cauchy", 25, stats.cauchy()),
    tail(0.5, "inverse Gaussian", 400, wald),
    tail(0.25, "gamma(2)", 60, gamma),
    tail(0.9, "Pareto(4.5)", 30, pareto),
    tail(0.05, "logistic", 100, logistic),
    tail(0.99, "Weibull(1.3)", 150, weibull),
    tail(0.99, "Pareto(4.5)", 1000, pareto),
    tail(0.95, "gamma(2) †", 80, gamma, lambda x: np.percentile(x, 95), share=0.25),
    problem("Difference of medians, gamma(2)", (15, 40), of(gamma, gamma), difference(np.median),
            0),
    problem("Maximum, beta(2, 1)", 20, of(stats.beta(2, 1)), np.max, 1),
    problem("Maximum, beta(2, 2) †", 100, of(stats.beta(2, 2)), lambda x: x.max(), 1),
    problem("Minimum, 3 + Weibull(1.3)", 40, of(stats.weibull_min(1.3, 3)), np.min, 3),
    rate(0.4, 12),
    rate(0.93, 40),
    rate(0.03, 60),
    rate(0.004, 1000, share=0.5),
    rate(0.15, 25, own_mean, " †"),
    problem("Share above 5, gamma(2) †", 70, of(gamma), lambda x: (x > 5).mean(), gamma.sf(5)),
    gap("rates 0.02 and 0.005", (200, 250), coin(0.02), coin(0.005)),
    gap("rates 0.6 and 0.3", (15, 20), coin(0.6), coin(0.3)),
    problem("Risk ratio, 0.2 to 0.08 †", (60, 60), of(coin(0.2), coin(0.08)),
            lambda a, b: a.mean() / b.mean(), 2.5),
    problem("Difference of rates, DataFrame †", 120, trial(0.03, 0.08), lift, 0.05, share=0.1),
    problem("F1 score of 0.72 †", 50, classified(0.3, 0.8, 0.82), f1, 0.48 / 0.666, paired=True),
    gap("logistic, scales 4 and 1", (8, 100), stats.logistic(0, 4), logistic),
    gap("gamma(2) and Weibull(1.3)", (12, 30), gamma, weibull),
    gap("inverse Gaussian and Pareto †", (25, 25), wald, pareto, lambda a, b: a.mean() - b.mean()),
    problem("Ratio of two means, gamma(2) †", (10, 25), of(gamma, gamma),
            lambda a, b: a.mean() / b.mean(), 1),
    problem("Ratio, Weibull sizes", 15, proportional(weibull, gamma), own_ratio, 2),
    problem("Ratio, Pareto sizes †", 100, proportional(pareto, stats.beta(2, 3)), own_ratio, 0.4),
    problem("Correlation 0.6, logistic", 10, correlated(0.6, logistic), correlation, 0.6),
    problem("Correlation 0.9, gamma(2)", 30, correlated(0.9, gamma), correlation, 0.9),
    problem("Correlation 0.3, t(5)", 200, correlated(0.3, stats.t(5)), correlation, 0.3),
    problem("Correlation 0.5, Laplace †", 20, correlated(0.5, laplace), own_correlation, 0.5),
    problem("AUC 0.8, exponential", (15, 60), labelled(stats.expon(0, 4), exponential), auc, 0.8,
            paired=True, plan=Stratified(np.repeat([1, 0], (15, 60)))),
    problem("AUC 0.92, Gumbel", (25, 25), labelled(stats.gumbel_r(np.log(11.5)), stats.gumbel_r()),
            auc, 0.92, paired=True),
    problem("AUC 0.75, Gumbel †", (12, 12), of(stats.gumbel_r(np.log(3)), stats.gumbel_r()),
            own_auc, 0.75),
    problem("Slope, pairs, even errors", 12, level_line, slope, 2),
    problem("Slope, pairs, horn", 40, horn, slope, 2),
    problem("Slope, pairs, bow †", 25, bow, own_slope, 2),
    problem("Slope, Residual, even errors", 15, level_line, slope, 2, plan=Residual()),
    problem("Slope, Residual, horn", 60, horn, slope, 2, plan=Residual()),
    problem("Slope, Wild, horn", 15, horn, slope, 2, plan=Wild()),
    problem("Slope, Wild, bow", 200, bow, slope, 2, plan=Wild(), share=0.5),
    problem("Slope, Wild, horn †", 30, horn, own_slope, 2, plan=Wild()),
    problem("Both coefficients, Wild, bow", 20, bow, bl.models.Linear().coefficients, [1, 2],
            plan=Wild(), share=0.4),
    problem("Mean, clusters of 3 to 12, logistic †", 10, clusters([3, 6, 12], logistic, noisy),
            value_mean, 0, plan=Cluster(0), share=0.3),
    problem("Mean, clusters of 4, gamma(2) †", 30, clusters([4], gamma, noisy), value_mean, 2,
            plan=Cluster(0), share=0.3),
    problem("Proportion 0.2, clusters of 5 to 15 †", 12,
            clusters([5, 10, 15], stats.beta(1, 4), yes_or_no), value_mean, 0.2,
            plan=Cluster(0), share=0.3),
    problem("Mean, AR(0.4), Laplace", 50, series(0.4, shocks=laplace), np.mean, 0, plan=Block()),
    problem("Mean, AR(0.8), gamma(2)", 200, series(0.8, shocks=gamma), np.mean, 0, plan=Block()),
    problem("Mean, ARMA(0.5, 0.4), stationary blocks", 120, series(0.5, 0.4), np.mean, 0,
            plan=Block(kind="stationary")),
    problem("Mean, AR(-0.3) †", 80, series(-0.3, shocks=logistic), own_mean, 0, plan=Block()),
    problem("SD, AR(0.5), logistic", 150, series(0.5, shocks=logistic), sd,
            logistic.std() / 0.75**0.5, plan=Block()),
    problem("Lag-one correlation, AR(0.5) †", 150, series(0.5, shocks=laplace), lag_one, 0.5,
            plan=Block()),
    problem("Median and mean, gamma(2) †", 30, of(gamma),
            lambda x: [np.sort(x)[len(x) // 2 - 1 : len(x) // 2 + 1].mean(), x.mean()],
            [gamma.median(), 2]),
    mean("gamma(2), in pandas †", 20, gamma, lambda x: pd.Series(x).mean(), share=0.15),
]

#: Other levels and one-sided bounds, from the reporting populations.
OTHER_LEVELS = [
    mean("inverse Gaussian, upper bound", 20, wald, side="less"),
    mean("inverse Gaussian, lower bound", 20, wald, side="greater"),
    mean("Weibull(1.3), 80%", 15, weibull, level=0.8),
    mean("Weibull(1.3), 99%", 30, weibull, level=0.99),
    spread("gamma(2), 90% upper bound", 30, gamma, level=0.9, side="less"),
    tail(0.9, "gamma(2), upper bound", 50, gamma, side="less"),
    rate(0.06, 45, mark=", 90%", level=0.9),
    problem("Correlation 0.6, logistic, lower bound", 20, correlated(0.6, logistic), correlation,
            0.6, side="greater"),
    problem("Slope, Wild, horn, 90%", 25, horn, slope, 2, plan=Wild(), level=0.9),
    problem("Mean, AR(0.5), gamma(2), upper bound", 100, series(0.5, shocks=gamma), np.mean, 0,
            plan=Block(), side="less"),
]
# fmt: on
