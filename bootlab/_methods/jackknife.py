"""The jackknife: leave rows out, and see how far the statistic moves.

It needs no random numbers, and suits smooth statistics. For a median, leave out many at a time.
"""

from collections.abc import Callable
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab import plans
from bootlab._base import checks
from bootlab._base.results import Shown, in_words, plain, table_of_estimates
from bootlab._base.samples import as_samples
from bootlab._base.table import Table
from bootlab._engine import leave_out
from bootlab._engine.batches import batch_size, enumeration_size, generator, log_choose, stacked
from bootlab._engine.statistic import Statistic
from bootlab._intervals.interval import Interval, interval

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class JackknifeResult(Shown):
    """What `jackknife` returns. Print it for a summary.

    Attributes
    ----------
    estimate : float
        The statistic of the data.
    replicates : numpy.ndarray
        The statistic with each row left out in turn, or each set of d rows. Several samples'
        values follow one another.
    se : float
        The standard error: the root of ``(n - d) / d`` times the replicates' variance.
    bias : float
        ``(n - d) / d`` times the gap from the estimate to the replicates' mean.
    corrected : float
        The estimate minus the bias.
    d : int
    seed : int or None
        The seed, if the sets of rows were sampled.
    name : str
        The statistic's name.

    Examples
    --------
    >>> jackknife([1, 2, 6], np.mean).replicates
    array([4. , 3.5, 1.5])
    """

    def __init__(self, f: Statistic, sets: list[np.ndarray], d: int, seed: int | None) -> None:
        self.name, self.d, self.seed, self._labels = f.name, d, seed, f.labels
        self._sizes = [len(sample) for sample in f.samples]
        self._variances, bias = [], np.zeros(f.shape)
        for n, values in zip(self._sizes, sets, strict=True):
            self._variances.append((n - d) / d * np.var(values - values[0], axis=0))
            gap = np.mean(values - f.estimate, axis=0)
            bias += (n - d) / d * np.where(abs(gap) > 1e-15 * abs(values).max(axis=0), gap, 0)
        self.estimate, self.replicates = plain(f.estimate), np.concatenate(sets)
        self.se, self.bias = plain(np.sqrt(sum(self._variances))), plain(bias)
        self.corrected = self.estimate - self.bias

    def ci(self, level: float = 0.95, *, alternative: str = "two-sided") -> Interval:
        """Return the corrected estimate, plus and minus Student's t times the standard error.

        There are n - 1 degrees of freedom, or Welch's for several samples.

        Examples
        --------
        >>> import bootlab as bl
        >>> low, high = jackknife(bl.datasets.freight(), np.mean).ci(level=0.9)
        >>> round(low, 3), round(high, 3)
        (232.484, 344.194)
        """
        from scipy.special import stdtrit as t

        low, high = checks.tails(level := checks.level(level), alternative)
        shares = np.array(self._variances) + 1e-300  # so that constant data have some
        shares /= shares.sum(axis=0)
        df = 1 / sum(share**2 / (n - 1) for share, n in zip(shares, self._sizes, strict=True))
        open_end = np.full(np.shape(self.se), np.inf)
        return interval(
            self.corrected + t(df, low) * self.se if low > 0 else -open_end,
            self.corrected + t(df, high) * self.se if high < 1 else open_end,
            "jackknife t",
            level,
        )

    def plot(self, ax: "Axes | None" = None) -> Any:
        """Draw the replicates against the row left out, or as a histogram if d is above 1.

        Examples
        --------
        >>> ax = jackknife([1, 2, 6], np.mean).plot()
        """
        from bootlab.plots._results import Panel, plot_left_out, plot_replicates

        columns = self.replicates.reshape(len(self.replicates), -1).T
        each = zip(self._labels, columns, np.ravel(self.estimate), strict=True)
        panels = [Panel(f"{self.name} {label}", values, t) for label, values, t in each]
        if self.d == 1 and self.seed is None:
            axes = plot_left_out(ax, panels)
        else:
            axes = plot_replicates(ax, panels, f"With {self.d} left out")
        return axes if np.ndim(self.estimate) else axes[0]

    def _table(self) -> Table:
        title = f"Jackknife of the {in_words(self.name)}: "
        title += f"{len(self.replicates):,} ways to leave out {self.d:,}"
        if self.seed is not None:
            title += f", sampled with seed {self.seed}"
        columns = {"Estimate": self.estimate, "Standard error": self.se, "Bias": self.bias}
        columns["Corrected"] = self.corrected
        ends = np.reshape(self.ci(), (2, -1)).T.tolist()
        return table_of_estimates(title, self._labels, columns, "95% t interval", ends)


def jackknife(
    data: Any,
    statistic: Callable[..., Any],
    *,
    d: int = 1,
    B: int | None = None,
    paired: bool = False,
    rng: checks.Seed = None,
    workers: int = 1,
    nan_policy: str = "raise",
) -> JackknifeResult:
    """Estimate a statistic's standard error and bias by leaving out d rows at a time.

    Independent samples are jackknifed apart, and their variances added.

    Parameters
    ----------
    data, statistic, paired, rng, workers, nan_policy
        As in `bootstrap`.
    d : int
        How many rows to leave out. A median needs more than the square root of n.
    B : int, optional
        If there are more than B ways to choose d rows, try B of them at random. Without it every
        way is tried, up to the limits of `exact_bootstrap`.

    Returns
    -------
    JackknifeResult

    Examples
    --------
    >>> import bootlab as bl
    >>> round(jackknife(bl.datasets.freight(), np.mean).se, 4)
    31.1017
    """
    d, workers = checks.whole_number(d, "d"), checks.workers(workers)
    B = None if B is None else checks.resamples(B)
    f = Statistic(statistic, as_samples(data, paired, nan_policy))
    if d >= (smallest := min(map(len, f.samples))):
        raise ValueError(f"Leaving out d = {d:,} of {smallest:,} rows leaves none. Lower d.")
    if d == 1 and B is None:
        sets, seed = leave_out.each_row(f, f.samples, workers), None
    else:
        sets, seed = _delete_d(f, d, B, checks.seed(rng), workers)
    if undefined := sum((~np.isfinite(values)).sum() for values in sets):
        raise ValueError(
            f"The statistic is undefined for {undefined:,} of the ways to leave rows out, and the "
            "jackknife needs them all. Use bootstrap(), which can count them and carry on."
        )
    result = JackknifeResult(f, sets, d, seed)
    if f.shortcut and f.shortcut.traits.extreme:
        checks.warn("The jackknife fails for extremes. Try bootstrap() with a Parametric plan.")
    elif f.shortcut and not f.shortcut.traits.smooth and d == 1:
        checks.warn("Leaving out one row fails for a median or quantile. Raise d, or bootstrap().")
    elif not np.any(result.se):
        checks.warn("The jackknife values are constant, so the standard error is 0.")
    return result


def _delete_d(
    f: Statistic, d: int, B: int | None, seed: int, workers: int
) -> tuple[list[np.ndarray], int | None]:
    size, rng = batch_size(f.samples), generator(seed)
    sizes = [len(sample) for sample in f.samples]
    sampled = [B is not None and log_choose(n, d) > np.log(B + 0.5) for n in sizes]
    # Counted first, so that a list past the limit is refused before any work is done.
    remedy = "Pass B=9999 to try a sample of them."
    totals = [
        B if B and at_random else enumeration_size(log_choose(n, d), n - d, remedy)
        for n, at_random in zip(sizes, sampled, strict=True)
    ]
    sets = []
    for which, (n, total) in enumerate(zip(sizes, totals, strict=True)):
        if sampled[which]:
            kept: Any = map(np.sort, plans.Subsample(n - d).draw_batches(n, total, size, rng))
        else:
            kept = stacked(combinations(range(n), n - d), size)
        sets.append(leave_out.keeping(f, f.samples, which, kept, total, workers))
    return sets, seed if any(sampled) else None
