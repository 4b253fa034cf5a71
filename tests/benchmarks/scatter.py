"""How often the findings "wild", "clumps" and "sorted-groups" appear where they should not.

None of these cases was used to set their limits. Run: python -m tests.benchmarks.scatter
"""

import warnings

import numpy as np
from scipy import stats

import bootlab as bl
from bootlab import statistics as s

SAMPLES, B = 200, 999


def pairs(g, n):
    x = g.gamma(2, size=n)
    return np.c_[x, 1 + x + x * g.normal(size=n)]


CASES = {
    "Mean, 8 Weibull(0.8)": (lambda g: g.weibull(0.8, 8), np.mean),
    "Mean, 100 Pareto(3)": (lambda g: g.pareto(3, 100), np.mean),
    "SD, 10 Laplace": (lambda g: g.laplace(size=10), s.sd),
    "Variance, 40 gamma(2)": (lambda g: g.gamma(2, size=40), s.variance),
    "Median, 200 logistic": (lambda g: g.logistic(size=200), np.median),
    "90th percentile, 150 gamma(2)": (lambda g: g.gamma(2, size=150), s.quantile(0.9)),
    "Skewness, 30 normal": (lambda g: g.normal(size=30), stats.skew),
    "Slope, 12 uneven errors": (lambda g: pairs(g, 12), s.slope),
    "Correlation, 10 skewed pairs": (lambda g: pairs(g, 10), s.correlation),
    "Difference, 2 x 30 ratings": (lambda g: tuple(g.integers(1, 6, (2, 30))), s.mean_difference),
    "Mean, 3 sorted groups that do not differ": (
        lambda g: np.c_[np.arange(60) // 20, g.normal(size=60)],
        lambda t: t[:, 1].mean(),
    ),
}


def main():
    warnings.simplefilter("ignore")
    print(f"| Case | False alarms in {SAMPLES} samples |\n|---|--:|")
    for name, (draw, f) in CASES.items():
        alarms = 0
        for seed in range(SAMPLES):
            found = bl.bootstrap(draw(np.random.default_rng(seed)), f, B=B, rng=seed).diagnose()
            alarms += any(x.code in ("wild", "clumps", "sorted-groups") for x in found)
        print(f"| {name} | {alarms / SAMPLES:.1%} |")


if __name__ == "__main__":
    main()
