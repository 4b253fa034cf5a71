"""Tests of two samples: resample from a world in which the null hypothesis is true.

A permutation test is exact when the two populations are the same. A bootstrap test is only
approximate, but it can test equal means without assuming that anything else is equal.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, product
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from bootlab._base import checks
from bootlab._base.results import Shown, in_words
from bootlab._base.rounding import tolerance
from bootlab._base.samples import Sample, as_samples, is_numeric, join
from bootlab._base.table import Table
from bootlab._engine.batches import batch_size, counts, generator, log_choose, stacked
from bootlab._engine.replicates import check_defined
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_batches

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class HypothesisResult(Shown):
    """What `permutation_test` and `bootstrap_test` return. Print it for a summary.

    Attributes
    ----------
    pvalue : float
        The share of replicates at least as extreme as the estimate, ties included. If they were
        sampled, the data count as one more, so it is never 0. A two-sided p-value is twice the
        smaller tail, and at most 1.
    mc_error : float
        The standard deviation of the p-value over reruns with other seeds.
    estimate : float
        The statistic of the data.
    replicates : numpy.ndarray
        The statistic under the null hypothesis.
    undefined : int
        The resamples left out because the statistic was NaN.
    exact : bool
        Whether every arrangement was tried.
    seed : int or None
    method, alternative, name : str

    Examples
    --------
    >>> import bootlab as bl
    >>> test = permutation_test(([9, 10], [0, 1, 2, 3]), bl.statistics.mean_difference)
    >>> test.exact, len(test.replicates), round(test.pvalue * 15)
    (True, 15, 2)
    """

    def __init__(
        self,
        method: str,
        f: Statistic,
        values: np.ndarray,
        pool: Sample,
        alternative: str,
        seed: int | None,
    ) -> None:
        self.method, self.name, self.alternative, self.seed = method, f.name, alternative, seed
        self.estimate, self.exact = float(f.estimate), seed is None
        self.replicates = values[check_defined(~np.isnan(values))]  # an infinite value is extreme
        self.undefined, B = len(values) - len(self.replicates), len(self.replicates)

        slack = tolerance(self.replicates, self.estimate, [pool])
        tails = {
            "less": self.replicates <= self.estimate + slack,
            "greater": self.replicates >= self.estimate - slack,
        }
        self._tail = tails.get(alternative, min(tails.values(), key=np.sum))
        sides, extra = 2 if alternative == "two-sided" else 1, 0 if self.exact else 1
        p = float(self._tail.sum() + extra) / (B + extra)
        self.pvalue = min(1.0, sides * p)
        self.mc_error = 0.0 if self.exact else sides * math.sqrt(p * (1 - p) / B)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the null distribution, with the estimate and the tail beyond it.

        Examples
        --------
        >>> import bootlab as bl
        >>> ax = permutation_test(bl.datasets.mouse(), bl.statistics.mean_difference, rng=1).plot()
        """
        from bootlab.plots._results import Panel, plot_test

        sides = ", doubled" if self.alternative == "two-sided" else ""
        legend = f"As extreme{sides}: p = {self.pvalue:.3g}"
        return plot_test(ax, Panel(self.name, self.replicates, self.estimate), self._tail, legend)

    def _table(self) -> Table:
        count = len(self.replicates) + self.undefined
        how = f"all {count:,} arrangements" if self.exact else f"B = {count:,}, seed {self.seed}"
        rows = [
            ["Observed", f"{self.estimate:z.5g}"],
            ["Alternative", self.alternative],
            ["p-value", f"{self.pvalue:.4g}"],
        ]
        if not self.exact:
            rows.append(["Monte Carlo error", f"{self.mc_error:.1g}"])
        notes = []
        if self.undefined:
            notes.append(f"{self.undefined:,} undefined replicates were left out.")
        return Table(f"{self.method} of the {in_words(self.name)}: {how}", (), rows, notes)


class Arrangements(NamedTuple):
    """Ways to fill the two samples from their pooled rows, as rows of positions."""

    log_count: float
    every: Callable[[], Iterable[Any]]
    draw: Callable[[np.random.Generator, int], np.ndarray]


def permutation_test(
    data: tuple[Any, Any],
    statistic: Callable[..., Any],
    *,
    alternative: str = "two-sided",
    B: int = 9999,
    paired: bool = False,
    rng: checks.Seed = None,
    workers: int = 1,
    nan_policy: str = "raise",
) -> HypothesisResult:
    """Test whether two samples come from one population, by dealing their rows out again.

    Parameters
    ----------
    data : (x, y)
    statistic : callable
        Takes the two samples, and returns one number that ignores the order within each.
    alternative : {"two-sided", "less", "greater"}
        Which values of the statistic count against the null hypothesis.
    B : int
        How many arrangements to try. If there are no more than B, all are tried.
    paired : bool
        If true, only swap x and y within each pair. That tests for a difference between them,
        not for a correlation.
    rng, workers, nan_policy
        As in `bootstrap`.

    Returns
    -------
    HypothesisResult

    Examples
    --------
    >>> import bootlab as bl
    >>> mice, difference = bl.datasets.mouse(), bl.statistics.mean_difference
    >>> round(permutation_test(mice, difference, alternative="greater", B=11440).pvalue, 6)
    0.140997
    """
    f, pool, n = _pooled(data, statistic, paired, nan_policy)
    N = len(pool)

    def swapped(swaps: Any) -> np.ndarray:
        return (np.arange(N) + n * np.tile(swaps, 2)) % N

    if paired:
        ways = Arrangements(
            n * math.log(2),
            lambda: map(swapped, product((0, 1), repeat=n)),
            lambda rng, count: swapped(rng.integers(2, size=(count, n))),
        )
    else:
        ways = Arrangements(
            log_choose(N, n),
            lambda: ((*x, *sorted(set(range(N)) - set(x))) for x in combinations(range(N), n)),
            lambda rng, count: rng.permuted(np.tile(np.arange(N), (count, 1)), axis=1),
        )
    method = "Paired permutation test" if paired else "Permutation test"
    return _test(method, f, pool, n, ways, alternative, B, rng, workers)


def bootstrap_test(
    data: tuple[Any, Any],
    statistic: Callable[..., Any],
    *,
    alternative: str = "two-sided",
    B: int = 9999,
    null: str = "pooled",
    rng: checks.Seed = None,
    workers: int = 1,
    nan_policy: str = "raise",
) -> HypothesisResult:
    """Test whether two independent samples differ, by resampling with replacement.

    Parameters
    ----------
    data, statistic, alternative, B, rng, workers, nan_policy
        As in `permutation_test`.
    null : {"pooled", "shifted"}
        "pooled" tests that the populations are the same, and draws both samples from all the
        rows. "shifted" tests only that their means are: it moves each sample to the common
        mean, and resamples it by itself.

    Returns
    -------
    HypothesisResult

    Examples
    --------
    >>> import bootlab as bl
    >>> mice, difference = bl.datasets.mouse(), bl.statistics.mean_difference
    >>> round(bootstrap_test(mice, difference, alternative="greater", rng=1).pvalue, 1)
    0.1
    """
    checks.choice(null, "null", ("pooled", "shifted"))
    f, pool, n = _pooled(data, statistic, False, nan_policy)
    N = len(pool)
    first, stop = np.zeros(N, dtype=int), np.full(N, N)  # the rows that each place may draw
    if null == "shifted":
        if min(n, N - n) < 2:
            raise ValueError('A sample of one row has no spread of its own. Use null="pooled".')
        z = pool.numbers()
        z = np.concatenate([x - x.mean(axis=0) + z.mean(axis=0) for x in (z[:n], z[n:])])
        pool, first[n:], stop[:n] = Sample((pool.like(z[None])[0][0],)), n, n
        _check_shift(f, pool, n)
    ways = Arrangements(
        np.log(stop - first).sum(),
        lambda: product(*map(range, first, stop)),
        lambda rng, count: rng.integers(first, stop, size=(count, N)),
    )
    return _test(f"Bootstrap test ({null})", f, pool, n, ways, alternative, B, rng, workers)


def _check_shift(f: Statistic, pool: Sample, n: int) -> None:
    """The shifted samples must look as alike to the statistic as a sample and its copy do."""
    x, y = map(pool.select, np.split(np.arange(len(pool)), [n]))
    shifted, alike = (f.change_on(pair)[0] for pair in ([x, y], [x, x]))
    if abs(shifted - alike) > 1e-3 * abs(alike) + 1e-9 * (abs(f.estimate) + pool.numbers().std()):
        raise ValueError(
            'null="shifted" makes only the means equal, and this statistic compares something '
            "else. Use permutation_test, or bootstrap() for an interval."
        )


def _pooled(
    data: Any, statistic: Any, paired: bool, nan_policy: str
) -> tuple[Statistic, Sample, int]:
    samples = as_samples(data, paired, nan_policy, minimum=1)
    if (count := sum(len(sample.parts) for sample in samples)) != 2:
        raise ValueError(f"A test takes two samples, as a tuple (x, y), but got {count}.")
    f = Statistic(statistic, samples)
    if f.shape:
        raise ValueError(f"A test's statistic must return one number, not shape {f.shape}.")
    if f.shortcut and f.shortcut.traits.association:
        raise ValueError(
            f"Swapping x with y tests for a difference between them, and not for a {f.name}. "
            "Bootstrap it with paired=True, and see whether its interval holds zero."
        )
    x, y = (part for sample in f.samples for part in sample.parts)
    names = [set(getattr(part, "columns", ())) for part in (x, y)]
    if x.shape[1:] != y.shape[1:] or names[0] != names[1] or is_numeric(x) != is_numeric(y):
        raise ValueError("A test mixes the rows of the samples, so they need the same columns.")
    return f, Sample((join([x, y]),)), len(x)


def _test(
    method: str,
    f: Statistic,
    pool: Sample,
    n: int,
    ways: Arrangements,
    alternative: str,
    B: int,
    rng: checks.Seed,
    workers: int,
) -> HypothesisResult:
    checks.choice(alternative, "alternative", checks.ALTERNATIVES)
    B, workers, size = checks.resamples(B, 1), checks.workers(workers), batch_size([pool])
    seed: int | None = checks.seed(rng)
    rows: Iterator[np.ndarray]
    if ways.log_count <= math.log(B + 0.5):
        B, seed, rows = round(math.exp(ways.log_count)), None, stacked(ways.every(), size)
    else:
        stream = generator(seed or 0)
        rows = (ways.draw(stream, size)[:count] for count in counts(B, size))
    batches = (pool.take(row[:, :n]) + pool.take(row[:, n:]) for row in rows)
    values = map_batches(f, batches, B, workers=workers, quick=f.is_quick)
    return HypothesisResult(method, f, values, pool, alternative, seed)
