"""How often an interval really covers the truth: repeat the whole experiment, and count."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab._base import checks
from bootlab._base.results import Shown
from bootlab._base.samples import as_samples
from bootlab._base.table import Table
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_tasks
from bootlab._intervals import formulas
from bootlab._methods.bootstrap import bootstrap, checked_plan
from bootlab.plans import Plan

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Coverage(Shown):
    """What `coverage` returns. Its figures are dictionaries, with an entry for each method.

    Attributes
    ----------
    coverage : dict
        The share of samples whose interval holds the truth.
    too_low, too_high : dict
        The shares whose interval lies wholly below the truth, and wholly above it.
    failed : dict
        The share that gave no interval at all. They count against the coverage.
    mc_error : dict
        The Monte Carlo standard error of the coverage.
    width, median_width : dict
        The mean and median width.
    intervals : dict
        Each sample's ``(low, high)``, as an array; NaN if it failed.
    truth, level : float
    n, samples, B, seed : int

    Examples
    --------
    >>> study = coverage(lambda rng, n: rng.normal(size=n), np.mean, 0, n=10, samples=20, rng=1)
    >>> study.intervals["percentile"].shape
    (20, 2)
    """

    def __init__(
        self,
        intervals: dict[str, np.ndarray],
        truth: float,
        n: int,
        level: float,
        B: int,
        seed: int,
    ) -> None:
        def each(measure: Callable[..., Any]) -> dict[str, float]:
            return {method: float(measure(*ends.T)) for method, ends in intervals.items()}

        self.intervals, self.truth, self.n, self.level = intervals, truth, n, level
        self.samples, self.B, self.seed = len(next(iter(intervals.values()))), B, seed
        self.coverage = each(lambda low, high: np.mean((low <= truth) & (truth <= high)))
        self.too_low = each(lambda low, high: np.mean(high < truth))
        self.too_high = each(lambda low, high: np.mean(low > truth))
        self.failed = each(lambda low, high: np.mean(np.isnan(low)))
        self.width = each(lambda low, high: np.nanmean(high - low))
        self.median_width = each(lambda low, high: np.nanmedian(high - low))
        self.mc_error = {k: (p * (1 - p) / self.samples) ** 0.5 for k, p in self.coverage.items()}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw how often each method misses on each side, beside what its level promises."""
        from bootlab.plots._studies import plot_misses

        return plot_misses(ax, self.too_low, self.too_high, self.level, self.samples)

    def _table(self) -> Table:
        rows = [
            [
                method,
                f"{100 * share:.1f} ± {100 * self.mc_error[method]:.1f}",
                f"{100 * self.too_low[method]:.1f}",
                f"{100 * self.too_high[method]:.1f}",
                f"{self.width[method]:#.3g}".rstrip("."),
            ]
            for method, share in self.coverage.items()
        ]
        notes = [
            f"{self.samples:,} samples, B = {self.B:,}, seed {self.seed}. "
            "The ± is one Monte Carlo standard error."
        ]
        notes += [f"No {k} interval in {p:.1%} of samples." for k, p in self.failed.items() if p]
        title = (
            f"Coverage (%) of {100 * self.level:g}% intervals for {self.truth:.5g}, n = {self.n:,}"
        )
        return Table(
            title, ["Interval", "Covers", "Too low", "Too high", "Mean width"], rows, notes
        )


def coverage(
    population: Any,
    statistic: Callable[..., Any],
    truth: float | None = None,
    *,
    n: int,
    interval: str | Sequence[str] = "percentile",
    level: float = 0.95,
    plan: Plan | None = None,
    paired: bool = False,
    samples: int = 1000,
    B: int = 999,
    rng: checks.Seed = None,
    workers: int = 1,
) -> Coverage:
    """Draw many samples from a known population, and see how often intervals hold the truth.

    Parameters
    ----------
    population : SciPy distribution, callable or array
        A distribution such as ``stats.expon()``; a function ``population(rng, n)`` that returns
        one data set; or an array, whose rows are drawn with replacement.
    statistic : callable
        Returns one number.
    truth : float, optional
        The population's value. For an array it defaults to the statistic of the whole array.
    n : int
        The size of each sample.
    interval : str or list of str
        Methods of `BootstrapResult.ci`. They all share the same samples and resamples.
    samples : int
        How many times to repeat the experiment. One seed gives the same samples under any plan.
    level, plan, paired, B, rng, workers
        As in `bootstrap` and `ci`.

    Returns
    -------
    Coverage

    Examples
    --------
    >>> from scipy import stats
    >>> methods = ["percentile", "studentized"]
    >>> study = coverage(stats.expon(), np.mean, 1, n=10, interval=methods, samples=200, rng=1)
    >>> study.coverage["percentile"] < study.coverage["studentized"]
    True
    """
    n, samples = checks.whole_number(n, "n", 2), checks.whole_number(samples, "samples", 2)
    B, level, plan = checks.resamples(B), checks.level(level), checked_plan(plan)
    methods = list(dict.fromkeys([interval] if isinstance(interval, str) else interval))
    for method in methods or [""]:
        if checks.choice(method, "interval", [*formulas.METHODS, "auto"]) != "auto":
            formulas.check_plan(plan, method, None)
    if not (hasattr(population, "rvs") or callable(population)):
        population, *others = as_samples(population, paired)
        if others:
            raise ValueError("For several samples, give a function population(rng, n) -> (x, y).")
        if truth is None:
            truth = Statistic(statistic, [population]).estimate.flat[0]
    elif truth is None:
        raise ValueError("Give the truth: the value of the statistic in the whole population.")
    truth = checks.real(truth, "truth")
    if not np.isfinite(truth):
        raise ValueError(f"truth must be a finite number, not {truth}.")

    seed = checks.seed(rng)
    run = partial(bootstrap, statistic=statistic, B=B, plan=plan, paired=paired)
    task = partial(_experiments, population, n, run, methods, level, seed)
    chunks = np.array_split(np.arange(samples), min(samples, 50))
    results = [row for rows in map_tasks(task, chunks, workers, "Coverage") for row in rows]
    intervals = {}
    for method, found in zip(methods, zip(*results, strict=True), strict=True):
        errors = [ends for ends in found if isinstance(ends, ValueError)]
        if len(errors) > samples / 2:
            raise errors[0]
        intervals[method] = np.array([e if isinstance(e, tuple) else [np.nan] * 2 for e in found])
    return Coverage(intervals, truth, n, level, B, seed)


def _experiments(
    population: Any, n: int, run: Any, methods: list[str], level: float, seed: int, which: Any
) -> list[list[Any]]:
    """Return, for each experiment and method, the interval or the error that prevented it."""

    def attempt(function: Any, *arguments: Any, **options: Any) -> Any:
        try:
            return function(*arguments, **options)
        except ValueError as error:
            return error

    results = []
    with warnings.catch_warnings(action="ignore", category=checks.BootstrapWarning):
        for k in which:
            rng = np.random.default_rng([seed, k])
            r = attempt(run, _draw(population, n, rng), rng=rng)
            if isinstance(r, ValueError):
                results.append([r] * len(methods))
            elif np.ndim(r.estimate):
                raise ValueError("A coverage study needs a statistic that returns one number.")
            else:
                results.append([attempt(lambda m, r=r: tuple(r.ci(m, level)), m) for m in methods])
    return results


def _draw(population: Any, n: int, rng: np.random.Generator) -> Any:
    if hasattr(population, "rvs"):
        return population.rvs(size=n, random_state=rng)
    if callable(population):
        return population(rng, n)
    return population.select(rng.integers(len(population), size=n)).parts
