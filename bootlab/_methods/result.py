"""The result of a bootstrap, which answers every question from one set of replicates."""

from collections.abc import Callable, Iterable, Iterator
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab._advice import findings
from bootlab._advice.evidence import Evidence
from bootlab._advice.findings import Finding
from bootlab._base import checks
from bootlab._base.results import MOST_ROWS, Shown, in_words, plain, table_of_estimates
from bootlab._base.table import Table
from bootlab._intervals import formulas
from bootlab._intervals.interval import Interval, interval_name
from bootlab._methods.band import band_of
from bootlab._methods.frame import frame_of
from bootlab._methods.influence import InfluenceResult
from bootlab._methods.intervals import confidence_interval
from bootlab._methods.percentiles import Percentiles, percentiles_of
from bootlab._methods.pvalue import pvalue_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class BootstrapResult(Shown):
    """What `bootstrap` and `exact_bootstrap` return. Print it for a summary.

    For a statistic that returns several numbers, the estimate, standard error, bias and the ends
    of an interval are arrays.

    Attributes
    ----------
    estimate : float
        The statistic of the data.
    replicates : numpy.ndarray
        The statistic of each resample in which it is defined, never rescaled.
    undefined : int
        The number of resamples in which it is not.
    weights : numpy.ndarray or None
        For an exact bootstrap, the probability of each replicate.
    se : float
        The standard error: the standard deviation of the replicates.
    B : int
        The number of resamples.
    plan : bootlab.plans.Plan
        The plan, with its defaults filled in.
    seed : int or None
        Pass it as `rng` to repeat the run.
    name : str
        The statistic's name.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1)
    >>> round(r.estimate, 1), r.replicates.shape
    (288.3, (9999,))
    """

    def __init__(self, evidence: Evidence, seed: int | None) -> None:
        f, r = evidence.statistic, evidence.replicates
        self._evidence, self._shape = evidence, f.shape
        self.name, self.plan, self.seed = f.name, evidence.plan, seed
        self.estimate, self.se = plain(r.estimate, f.shape), plain(r.se, f.shape)
        # Copies, so that sorting them in place cannot upset a later interval.
        self.replicates = r.values.reshape(-1, *f.shape).copy()
        self.weights = None if r.weights is None else r.weights.copy()
        self.B = evidence.resamples.B
        self.undefined = self.B - len(self.replicates)

    @property
    def bias(self) -> Any:
        """The mean of the replicates, minus `centre`."""
        return plain(self._evidence.bias, self._shape)

    @property
    def centre(self) -> Any:
        """The true value in the world that was resampled, from which the bias is measured.

        It is `plug_in` if that was given, and usually the estimate if not. But a fitted, smoothed
        or moving-block world has a true value of its own, which is found by pooling resamples.
        Extremes and totals, whose meaning pooling would change, always keep the estimate.
        """
        return plain(self._evidence.centre, self._shape)

    def ci(
        self,
        method: str = "percentile",
        level: float = 0.95,
        *,
        alternative: str = "two-sided",
        rule: str = "weibull",
        se: str | Callable[..., Any] | None = None,
    ) -> Interval:
        """Return a confidence interval. One that has no meaning under the plan is refused.

        Parameters
        ----------
        method : str
            "percentile", "basic", "normal", "expanded", "bc", "bca", "adjusted" (BCa at the
            expanded level), "studentized" or "symmetric" (studentized, and equally long each way).
            "auto" picks one by the rule that `auto_rule` prints, and its `reason` says why. Where
            resampling cannot see the answer, it picks "wilson", "rare", "order" or "endpoint",
            each of which suits one kind of statistic only.
        level : float
            Strictly between 0 and 1.
        alternative : {"two-sided", "less", "greater"}
            "less" gives an upper bound alone, and "greater" a lower bound.
        rule : {"weibull", "floor", "linear"}
            Which of the sorted replicates is the p quantile: number p(B + 1), interpolated;
            number pB, rounded down; or number 1 + p(B - 1), interpolated, as in SciPy.
        se : {"jackknife", "influence", "bootstrap"} or callable, optional
            How a studentized interval finds each resample's standard error. "jackknife" calls the
            statistic n times in each, unless it is built in or a linear model's coefficient.
            "influence" jackknifes the data alone, and studentizes the mean of the influences;
            blocks and clusters take it by default. "bootstrap" draws 50 resamples of each, and
            suits a statistic that is not smooth. A function of the data gives it by formula.

        Examples
        --------
        >>> import bootlab as bl
        >>> r = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1)
        >>> low, high = r.ci("bca", level=0.9)
        >>> round(low, -1), round(high, -1)
        (240.0, 340.0)
        """
        return confidence_interval(self._evidence, method, level, alternative, rule, se)

    def band(self, level: float = 0.95) -> Interval:
        """Return intervals that hold all of a statistic's true values at once, as for a curve.

        Each is the estimate plus and minus q standard errors, where q is the `level` quantile of
        each resample's worst error. Like the normal interval, it is too narrow in small samples.

        Examples
        --------
        >>> import bootlab as bl
        >>> r = bl.bootstrap(bl.datasets.impact(), lambda z: z.mean(axis=0), B=999, rng=1)
        >>> low, high = r.band()
        >>> (high > r.ci("normal").high).tolist()
        [True, True]
        """
        return band_of(self._evidence, level)

    def pvalue(
        self,
        null: ArrayLike = 0,
        method: str = "percentile",
        alternative: str = "two-sided",
        *,
        se: Any = None,
    ) -> Any:
        """Return one minus the level at which the interval just reaches `null`.

        So it is below 0.05 when the 95% interval excludes `null`, and is only as good as that
        interval. An interval that is read from the replicates gives no p-value below about 1 / B
        a side. If the replicates never vary, it is NaN. The other arguments are those of `ci`.

        Examples
        --------
        >>> import bootlab as bl
        >>> r = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1)
        >>> round(r.pvalue(r.ci("bca", level=0.9).low, "bca"), 3)
        0.1
        """
        return pvalue_of(self._evidence, null, method, alternative, se)

    def influence(self) -> InfluenceResult:
        """Return each row's effect on the estimate and its standard error. It prints and plots.

        This is the jackknife after the bootstrap. B should be at least 20 times the number of rows.

        Examples
        --------
        >>> import bootlab as bl
        >>> found = bl.bootstrap([3, 1, 40, 1, 5], np.mean, rng=1).influence()
        >>> found.labels[found.values.argmax()]
        'row 2'
        """
        return InfluenceResult(self._evidence)

    def to_frame(self, method: str = "percentile", level: float = 0.95) -> Any:
        """Return a pandas table with a row for each of the statistic's numbers. It needs pandas.

        Examples
        --------
        >>> import bootlab as bl
        >>> list(bl.bootstrap(bl.datasets.freight(), np.mean, rng=1).to_frame("bca"))
        ['estimate', 'se', 'bias', 'low', 'high', 'method', 'level']
        """
        return frame_of(self._evidence, self.ci(method, level))

    def probability(self, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> Any:
        """Return the chance that the statistic falls from `low` to `high`, both included.

        Examples
        --------
        >>> import bootlab as bl
        >>> bl.exact_bootstrap([0, 1], np.mean).probability(0.5, 1)
        0.75
        """
        lows, highs = (np.broadcast_to(np.array(end, float), self._shape) for end in (low, high))
        if not (lows <= highs).all():
            raise ValueError(f"low must be a number no larger than high, not {lows} and {highs}.")
        shares = [
            d.share((d.values >= a - d.tolerance) & (d.values <= b + d.tolerance))
            for d, a, b in zip(self._evidence.distributions(), lows.flat, highs.flat, strict=True)
        ]
        return plain(shares, self._shape)

    def percentiles(self, percents: Iterable[float] = range(1, 100)) -> Percentiles:
        """Return the replicates' percentiles, which print with their `mean` and `variance`.

        As in Provencher's program, any that would lie beyond the last replicate are left out.

        Examples
        --------
        >>> import bootlab as bl
        >>> bl.exact_bootstrap([0, 1], np.mean).percentiles([10, 50])[50]
        0.5
        """
        if self._shape:
            raise ValueError("A table of percentiles needs a statistic that returns one number.")
        (d,) = self._evidence.distributions()
        return percentiles_of(d, percents, mean=self.centre + self.bias)

    def diagnose(self, level: float = 0.95) -> list[Finding]:
        """Return the reasons found not to trust this result. Finding none is no guarantee.

        It cannot see an unfair sample, or clusters whose rows are scattered. A series that only
        ever rises is taken for sorted data, and not for dependence.

        Examples
        --------
        >>> import bootlab as bl
        >>> [f.code for f in bl.bootstrap(bl.datasets.hormone(), np.mean, rng=1).diagnose()]
        ['dependence']
        """
        return findings.diagnose(self._evidence, checks.level(level))

    def resamples(self) -> Iterator[Any]:
        """Replay the resample behind each replicate. Under `Bayesian`, that is its weights.

        Examples
        --------
        >>> import bootlab as bl
        >>> r = bl.bootstrap([1, 2, 6], np.max, rng=1)
        >>> bool(next(r.resamples()).max() == r.replicates[0])
        True
        """
        f = self._evidence.statistic
        batches = self._evidence.resamples.batches(f.reading.samples(f.given))
        every = (
            f.reading.arguments(each) for batch in batches for each in zip(*batch, strict=True)
        )
        defined = compress(every, self._evidence.replicates.defined)
        return (arguments[0] if len(arguments) == 1 else arguments for arguments in defined)

    def plot(
        self, ax: "Axes | None" = None, *, interval: str | None = "percentile", level: float = 0.95
    ) -> Any:
        """Draw the replicates, the estimate and an interval, and return the axes.

        `interval` is a method of `ci`, or None. A statistic with several numbers gets a panel
        for each, and `ax` must then have as many.

        Examples
        --------
        >>> import bootlab as bl
        >>> ax = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1).plot(interval="bca")
        """
        from bootlab.plots._results import Bar, Panel, plot_replicates

        e, panels = self._evidence, []
        ci = None if interval is None else self.ci(interval, level)
        for d, label in zip(e.distributions(), e.statistic.labels, strict=True):
            bar = None
            if ci is not None:
                bar = Bar(np.ravel(ci.low)[d.k], np.ravel(ci.high)[d.k], interval_name(ci))
            panels.append(Panel(f"{self.name} {label}", d.values, d.estimate, bar))
        legend = "Replicates" if e.replicates.scale == 1 else "Rescaled replicates"
        axes = plot_replicates(ax, panels, legend, self.weights)
        return axes if self._shape else axes[0]

    def _table(self) -> Table:
        e, name = self._evidence, in_words(self.name)
        title = f"Bootstrap of the {name}: {self.plan!r}, B = {self.B:,}, seed {self.seed}"
        if self.weights is not None:
            title = f"Exact bootstrap of the {name}: all {self.B:,} distinct resamples"
        columns = {"Estimate": self.estimate, "Standard error": self.se, "Bias": self.bias}
        if not np.array_equal(self.centre, self.estimate):
            columns["Bias measured from"] = self.centre
        notes = [f"Caution: {finding}" for finding in self.diagnose()]
        notes = notes or ["The checks found nothing wrong, which is no guarantee."]
        method, scale = "percentile", e.replicates.scale
        if scale != 1:
            method = "basic"
            notes.insert(0, f"Rescaled by {scale:.3g} to describe a sample of the full size.")
        ends = [formulas.ends(method, d, (0.025, 0.975)) for d in e.distributions()[:MOST_ROWS]]
        return table_of_estimates(
            title, e.statistic.labels, columns, f"95% {method} interval", ends, notes
        )
