"""Measure the tests' false alarms, the newer intervals' coverage and prediction_error's bias."""

import argparse
import warnings
from functools import partial

import numpy as np
from scipy import stats

import bootlab as bl
from bootlab.statistics import auc, correlation, f_ratio, ratio, survival_median, welch_t
from tests.methods import zoo

B = 199  # a test at 5% is exact with this many


def outcomes(rng, n, rho):
    return np.sqrt(rho) * rng.normal(size=(n, 1)) + np.sqrt(1 - rho) * rng.normal(size=(n, 10))


def groups(rng, sds):
    return tuple(rng.normal(0, sd, n) for sd, n in zip(sds, (6, 12, 24), strict=True))


def skewed(rng, n):
    return rng.exponential(size=n) - 1


def fanned(rng):
    x = rng.normal(size=30)
    return x, x * rng.normal(size=30)


def by_interval(method, x, statistic, **options):
    return bl.bootstrap(x, statistic, **options).pvalue(0, method)


def by_test(test, *arguments, **options):
    return test(*arguments, **options).pvalue


def by_max_t(real, data, statistic, **options):
    """Return the least adjusted p-value among the outcomes that have no real effect."""
    x, y = data
    x[:, :real] += 2
    return bl.permutation_test((x, y), statistic, **options).adjusted[real:].min()


permuted, shuffled = partial(by_test, bl.permutation_test), partial(by_test, bl.independence_test)
upper = partial(permuted, alternative="greater")
shifted = partial(by_test, bl.bootstrap_test, null="shifted")

#: For each case, how its data are drawn, the statistic, and what gives the p-value.
NULLS = {
    "Three lognormal groups of 6, 12 and 24, F": (
        lambda rng: tuple(map(np.exp, groups(rng, (1, 1, 1)))), f_ratio, upper),
    "The same sizes, normal with sds 3, 1, 1 (*)": (partial(groups, sds=(3, 1, 1)), f_ratio, upper),
    'The same, `bootstrap_test(null="shifted")`': (
        partial(groups, sds=(3, 1, 1)), f_ratio, partial(shifted, alternative="greater")),
    "Three paired samples of 10, F": (
        lambda rng: tuple(outcomes(rng, 10, 0.5).T[:3]), f_ratio, partial(upper, paired=True)),
    "Signs of 15 from t with 3 df, mean": (lambda rng: rng.standard_t(3, 15), np.mean, permuted),
    "Signs of 15 centred exponentials (*)": (partial(skewed, n=15), np.mean, permuted),
    "Independence, 15 lognormal pairs, correlation": (
        lambda rng: tuple(rng.lognormal(size=(2, 15))), correlation, shuffled),
    "30 uncorrelated pairs whose spread fans out (*)": (fanned, correlation, shuffled),
    "Max-T, 10 independent outcomes, 12 + 12 rows": (
        lambda rng: np.split(outcomes(rng, 24, 0), 2), welch_t, partial(by_max_t, 0)),
    "Max-T, correlation 0.8, five with a real effect": (
        lambda rng: np.split(outcomes(rng, 24, 0.8), 2), welch_t, partial(by_max_t, 5)),
    "`pvalue()`, mean of 20 centred exponentials": (
        partial(skewed, n=20), np.mean, partial(by_interval, "percentile")),
    'The same, `method="studentized"`': (
        partial(skewed, n=20), np.mean, partial(by_interval, "studentized")),
}  # fmt: skip


def scores(rng, positives, negatives, truth):
    labels = np.repeat([1, 0], [positives, negatives])
    return labels, rng.normal(np.sqrt(2) * stats.norm.ppf(truth) * labels)


def visits(rng):
    number = np.ceil(rng.lognormal(1, 1, 100))
    return rng.binomial(number.astype(int), rng.beta(1, 4, 100)), number


def censored(rng):
    life, watched = rng.exponential([[1], [2]], (2, 30))
    return np.minimum(life, watched), life <= watched


#: For each case, how its pairs are drawn, the statistic, its true value and the plan.
INTERVALS = {
    "`auc` of 0.9, 20 + 20": (lambda rng: scores(rng, 20, 20, 0.9), auc, 0.9, None),
    "`auc` of 0.75, 10 + 190": (lambda rng: scores(rng, 10, 190, 0.75), auc, 0.75, None),
    "`ratio`, clicks for each visit, 100 users": (visits, ratio, 0.2, None),
    "`survival_median`, 30, a third censored": (censored, survival_median, np.log(2), None),
    "`Counts`, mean of 2,000 at 2%": (
        lambda rng: (rng.random(2000) < 0.02,), np.mean, 0.02, bl.plans.Counts()),
}  # fmt: skip


def row(*cells):
    print("|", " | ".join(c if isinstance(c, str) else f"{c:.1f}" for c in cells), "|", flush=True)


def stream(name):
    return np.random.default_rng(list(name.encode()))


def false_alarms(samples):
    print("| True null hypothesis | Rejected at 5% |\n|---|--:|")
    for name, (draw, statistic, pvalue) in NULLS.items():
        rng = stream(name)
        found = [pvalue(draw(rng), statistic, B=B, rng=rng) for _ in range(samples)]
        row(name, 100 * np.mean(np.array(found) <= 0.05))


def coverage(samples):
    print("\n| Statistic | percentile | auto |\n|---|--:|--:|")
    for name, (draw, statistic, truth, plan) in INTERVALS.items():
        rng, hits = stream(name), []
        for _ in range(samples):
            try:
                r = bl.bootstrap(draw(rng), statistic, paired=True, plan=plan, B=399, rng=rng)
            except ValueError:  # an infinite estimate gives no interval, which counts as a miss
                hits.append([False, False])
                continue
            hits.append([low <= truth <= high for low, high in (r.ci(), r.ci("auto"))])
        row(name, *100 * np.mean(hits, axis=0))


def bands(samples):
    def line(z):
        x, y = (z - z.mean(axis=0)).T
        return z[:, 1].mean() + x @ y / (x @ x) * (np.linspace(0, 1, 21) - z[:, 0].mean())

    print("\n| Whole true line inside | `band()` | Pointwise normal intervals |\n|---|--:|--:|")
    for n in (20, 200):
        rng, hits = stream(f"band {n}"), []
        for _ in range(samples):
            r = bl.bootstrap(np.c_[rng.random(n), rng.normal(size=n)], line, B=B, rng=rng)
            hits.append(
                [(low <= 0).all() & (high >= 0).all() for low, high in (r.band(), r.ci("normal"))]
            )
        row(f"n = {n}", *100 * np.mean(hits, axis=0))


def prediction(samples):
    def draw(rng, n, gap):
        y = rng.integers(2, size=n)
        return rng.normal(size=(n, 5)) + gap * np.outer(y, [1, 0, 0, 0, 0]), y

    def linear(X, y):
        beta = np.linalg.lstsq(np.c_[np.ones(len(X)), X], y)[0]
        return lambda new: beta[0] + new @ beta[1:] > 0.5

    def nearest(X, y):
        return lambda new: y[((X**2).sum(axis=1) - 2 * new @ X.T).argmin(axis=1)]

    print(
        "\n| Model | Truth | Apparent | + optimism | Out-of-bag | .632 | .632+ |\n|---|"
        + "--:|" * 6
    )
    for model, gap in ((linear, 2), (nearest, 2), (nearest, 0)):
        rng, found = stream(name := f"{model.__name__}, classes {gap} apart"), []
        for _ in range(samples):
            data, (X, y) = draw(rng, 40, gap), draw(rng, 1000, gap)
            e = bl.prediction_error(data, model, "zero-one", B=50, rng=rng)
            truth = np.mean(model(*data)(X) != y)
            found.append([truth, e.apparent, e.corrected, e.out_of_bag, e.e632, e.e632_plus])
        row(name, *100 * np.mean(found, axis=0))


def refusals(samples):
    print("\n| Statistics | Tried | Refused |\n|---|--:|--:|")
    for name, statistics in (("Association", zoo.ASSOCIATIONS), ("Difference", zoo.DIFFERENCES)):
        rng, refused = stream(name), []
        for _, statistic, make in zoo.cases(statistics):
            for n in rng.choice([8, 15, 40, 150], samples):
                try:
                    bl.permutation_test(make(rng, n), statistic, paired=True, B=5, rng=1)
                    refused.append(False)
                except ValueError as error:
                    if "undefined" not in str(error):
                        refused.append("independence_test" in str(error))
        row(name, str(len(refused)), str(sum(refused)))


if __name__ == "__main__":
    tables = {f.__name__: f for f in (false_alarms, coverage, bands, prediction, refusals)}
    fewer = {"coverage": 2, "prediction": 5, "refusals": 200}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", help=", ".join(tables))
    parser.add_argument("--samples", type=int, default=1000)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    for name in options.tables or tables:
        tables[name](max(1, options.samples // fewer.get(name, 1)))
