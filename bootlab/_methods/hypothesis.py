"""The result of a test: where the estimate falls among its replicates under the null hypothesis."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab._base.results import MOST_ROWS, Shown, in_words, plain
from bootlab._base.rounding import tolerance
from bootlab._base.table import Table
from bootlab._engine.replicates import check_defined
from bootlab._engine.statistic import Statistic

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class HypothesisResult(Shown):
    """What `permutation_test`, `independence_test` and `bootstrap_test` return. Print it.

    For a statistic that returns several numbers, the p-values and the estimate are arrays.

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
    >>> test = bl.permutation_test(([9, 10], [0, 1, 2, 3]), bl.statistics.mean_difference)
    >>> test.exact, len(test.replicates), round(test.pvalue * 15)
    (True, 15, 2)
    """

    def __init__(
        self, method: str, f: Statistic, values: np.ndarray, alternative: str, seed: int | None
    ) -> None:
        self.method, self.name, self.alternative, self.seed = method, f.name, alternative, seed
        self.estimate, self.exact, self._labels = plain(f.estimate), seed is None, f.labels
        defined = ~np.isnan(values.reshape(len(values), -1)).any(axis=1)
        self.replicates = values[check_defined(defined)]  # an infinite value is extreme
        self.undefined, B = len(values) - len(self.replicates), len(self.replicates)

        null, observed = self.replicates.reshape(B, -1), f.estimate.ravel()
        slack = np.array([tolerance(null[:, j], t, f.samples) for j, t in enumerate(observed)])
        below, above = null <= observed + slack, null >= observed - slack
        smaller = np.where(below.sum(axis=0) <= above.sum(axis=0), below, above)
        tail = {"less": below, "greater": above, "two-sided": smaller}[alternative]
        sides, p = 2 if alternative == "two-sided" else 1, self._share(tail)
        self.pvalue = plain(np.minimum(1, sides * p), f.shape)
        self.mc_error = plain(0 * p if self.exact else sides * np.sqrt(p * (1 - p) / B), f.shape)
        if f.shape:
            self._adjusted = self._step_down(null, observed, slack).reshape(f.shape)
        else:
            self._tail = tail[:, 0]

    @property
    def adjusted(self) -> Any:
        """The p-values, adjusted by step-down max-T for there being several outcomes.

        Reject those at or below 0.05, and the chance of even one false alarm is about 5% at
        most. The outcomes should share a scale, as t statistics do. A two-sided test ranks them
        by their distance from zero. None is less than its own `pvalue`.

        Examples
        --------
        >>> import bootlab as bl
        >>> x, y = [[7, 1], [8, 5], [9, 3]], [[1, 2], [2, 6], [3, 3]]
        >>> test = bl.permutation_test((x, y), bl.statistics.welch_t, alternative="greater")
        >>> test.pvalue, test.adjusted
        (array([0.05, 0.75]), array([0.05, 0.75]))
        """
        return self._adjusted if np.ndim(self.estimate) else self.pvalue

    def _share(self, extreme: np.ndarray) -> np.ndarray:
        extra = 0 if self.exact else 1
        return (extreme.sum(axis=0) + extra) / (len(extreme) + extra)

    def _step_down(self, null: np.ndarray, observed: np.ndarray, slack: np.ndarray) -> np.ndarray:
        """Westfall and Young: judge each outcome by the largest of itself and all weaker ones."""
        strength: Any = {"less": np.negative, "greater": np.positive, "two-sided": np.abs}
        null, observed = map(strength[self.alternative], (null, observed))
        order = np.argsort(observed, kind="stable")  # the weakest first
        largest = np.maximum.accumulate(null[:, order], axis=1)
        p = self._share(largest >= (observed - slack)[order])
        p = np.maximum(p, np.ravel(self.pvalue)[order])
        adjusted = np.empty(len(p))
        adjusted[order[::-1]] = np.maximum.accumulate(p[::-1])  # none beats a stronger one
        return adjusted

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the null distribution, with the estimate and the tail beyond it.

        Several outcomes get a row each.

        Examples
        --------
        >>> import bootlab as bl
        >>> mice, difference = bl.datasets.mouse(), bl.statistics.mean_difference
        >>> ax = bl.permutation_test(mice, difference, rng=1).plot()
        """
        from bootlab.plots._results import Panel, plot_outcomes, plot_test

        if np.ndim(self.estimate):
            columns = self.replicates.reshape(len(self.replicates), -1).T
            panels = list(map(Panel, self._labels, columns, np.ravel(self.estimate)))
            stands_out = np.ravel(self.adjusted) <= 0.05
            return plot_outcomes(ax, self.name, panels, stands_out, "Adjusted p ≤ 0.05")
        sides = ", doubled" if self.alternative == "two-sided" else ""
        legend = f"As extreme{sides}: p = {self.pvalue:.3g}"
        return plot_test(ax, Panel(self.name, self.replicates, self.estimate), self._tail, legend)

    def _table(self) -> Table:
        count = len(self.replicates) + self.undefined
        how = f"all {count:,} arrangements" if self.exact else f"B = {count:,}, seed {self.seed}"
        title = f"{self.method} of the {in_words(self.name)}: {how}"
        notes = self._cautions()
        if self.undefined:
            notes.append(f"{self.undefined:,} undefined replicates were left out.")
        if np.ndim(self.estimate):
            return self._table_of_outcomes(title, notes)
        rows = [
            ["Observed", f"{self.estimate:z.5g}"],
            ["Alternative", self.alternative],
            ["p-value", f"{self.pvalue:.4g}"],
        ]
        if not self.exact:
            rows.append(["Monte Carlo error", f"{self.mc_error:.1g}"])
        return Table(title, (), rows, notes)

    def _table_of_outcomes(self, title: str, notes: Sequence[str]) -> Table:
        t, p, adjusted = map(np.ravel, (self.estimate, self.pvalue, self.adjusted))
        said = f"Alternative: {self.alternative}. Adjusted for {len(t):,} outcomes by max-T."
        shown = np.arange(len(t))
        if len(t) > MOST_ROWS:
            shown = np.lexsort((p, adjusted))[:MOST_ROWS]
            said += f" These are the {MOST_ROWS} with the smallest p-values."
        rows = [
            [self._labels[j], f"{t[j]:z.5g}", f"{p[j]:.4g}", f"{adjusted[j]:.4g}"] for j in shown
        ]
        return Table(title, ["", "Observed", "p-value", "Adjusted"], rows, [said, *notes])

    def _cautions(self) -> list[str]:
        if np.ndim(self.estimate) and "pvalue" in self._labels:
            return [
                "Caution: the function returns a p-value of its own, which is no outcome and "
                "spoils the adjustment. Return its .statistic alone."
            ]
        null = self.replicates.reshape(len(self.replicates), -1)
        low, middle, high = np.quantile(null, [0.05, 0.5, 0.95], axis=0, method="nearest")
        if not np.isfinite([low, high]).all():
            return []
        spread, two_sided = high - low, self.alternative == "two-sided"
        if two_sided and null.min() >= 0 and (low < spread / 10).all():
            return [
                "Caution: the statistic is never negative. If only large values count against the "
                'null hypothesis, as with F or chi-square, use alternative="greater".'
            ]
        offset = abs(middle).max() if two_sided else np.ptp(middle)
        if len(spread) > 1 and (spread.max() > 2 * spread.min() or offset > spread.min() / 2):
            return [
                "Caution: under the null hypothesis the outcomes differ in scale or are not "
                "centred on zero, so max-T will overlook some. Use a statistic such as welch_t."
            ]
        return []
