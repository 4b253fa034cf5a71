"""How far the bootstrap's tail areas are from the truth, on average, in small normal samples.

This is the study of Young and Daniels (1990), by way of Ma (2007), chapter 5.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from math import factorial, perm, prod
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab import density
from bootlab._base import checks
from bootlab._base.results import Shown
from bootlab._base.samples import as_numbers
from bootlab._base.table import Table
from bootlab._engine.workers import map_tasks
from bootlab.studies._many_samples import simulate_together

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from bootlab._base.table import Table

PIVOTS = {"raw": "Raw", "sample_s": "Over sample s", "resample_s": "Over resample s"}
_LARGEST_EXACT_M = 40
_MOST_VALUES = 10**7


@dataclass(frozen=True, eq=False, repr=False)
class SmallSampleBias(Shown):
    """The result of `small_sample_bias` or `exact_small_sample_bias`.

    Each dict has one entry per pivot: ``"raw"``, ``"sample_s"`` and, if simulated,
    ``"resample_s"``.

    Attributes
    ----------
    m, n, factors, thresholds, samples, B, seed
        The study's settings. The last three are None in an exact study.
    true : dict of numpy.ndarray
        The true chance of passing each threshold.
    tail : dict of numpy.ndarray
        The bootstrap's mean chance of it, with a row per factor and a column per threshold.
    mc_error : dict of numpy.ndarray
        The Monte Carlo standard error of each entry in `tail`.

    Examples
    --------
    >>> exact_small_sample_bias(5, 10).largest_gap["raw"].round(4)
    array([0.0221])
    """

    m: int
    n: int
    factors: tuple[int, ...]
    thresholds: np.ndarray
    true: dict[str, np.ndarray]
    tail: dict[str, np.ndarray]
    mc_error: dict[str, np.ndarray]
    samples: int | None = None
    B: int | None = None
    seed: int | None = None

    @property
    def bias(self) -> dict[str, np.ndarray]:
        """The bootstrap's tail less the true one, shaped like `tail`."""
        return {pivot: tail - self.true[pivot] for pivot, tail in self.tail.items()}

    @property
    def largest_gap(self) -> dict[str, np.ndarray]:
        """For each factor, the largest absolute bias over the thresholds."""
        return {pivot: abs(bias).max(axis=1) for pivot, bias in self.bias.items()}

    @property
    def largest_gap_error(self) -> dict[str, np.ndarray]:
        """For each factor, the Monte Carlo error at the threshold where the gap is largest."""
        rows = np.arange(len(self.factors))
        return {p: self.mc_error[p][rows, abs(b).argmax(axis=1)] for p, b in self.bias.items()}

    def plot(self, ax: "Axes | None" = None, *, factor: int | None = None) -> "Axes":
        """Draw the largest gaps against the factor, or one factor's bias against the threshold.

        You get the second if you name a `factor`, or if the study has only one. Bars reach two
        Monte Carlo errors each way.
        """
        from bootlab.plots._studies import PivotCurve, plot_pivots

        if factor is not None and factor not in self.factors:
            raise ValueError(f"factor {factor!r} was not studied. Choose from {self.factors}.")
        factor = self.factors[0] if len(self.factors) == 1 else factor
        title = f"m = {self.m}, n = {self.n}"
        if factor is None:
            gaps, errors = self.largest_gap, self.largest_gap_error
            # Evenly spaced, since the factors of interest run 1, 2, ..., 10, 100.
            x = np.arange(len(self.factors))
            words: dict[str, Any] = {"xticks": x, "xticklabels": list(map(str, self.factors))}
            words.update(xlabel="Imputation factor", ylabel="Largest gap in tail area")
        else:
            row, x = self.factors.index(factor), self.thresholds
            gaps = {pivot: bias[row] for pivot, bias in self.bias.items()}
            errors = {pivot: error[row] for pivot, error in self.mc_error.items()}
            title += f", imputation factor {factor}" if factor > 1 else ""
            words = {"xlabel": "Threshold a", "ylabel": "Bootstrap tail less true tail"}
        curves = [PivotCurve(pivot, PIVOTS[pivot], gaps[pivot], errors[pivot]) for pivot in gaps]
        return plot_pivots(ax, x, curves, title=title, **words)

    def _table(self) -> Table:
        gaps = np.array(list(self.largest_gap.values()))
        if len(self.factors) > 1:
            title, header, columns = "Largest gap from the true tail", ["Factor"], list(gaps)
            labels, errors, notes = list(self.factors), self.largest_gap_error, []
        else:
            title = "Mean bootstrap tail beyond a"
            title += f", imputation factor {self.factors[0]}" if self.factors[0] > 1 else ""
            header, labels, errors = ["a", "True"], list(self.thresholds.round(3)), self.mc_error
            columns = [self.true["raw"], *(tail[0] for tail in self.tail.values())]
            notes = [f"Largest gaps, pivot by pivot: {', '.join(f'{g:.4f}' for g in gaps.flat)}."]
        header += [PIVOTS[pivot] for pivot in self.tail]
        if self.samples is None:
            notes.append("Exact: nothing was simulated.")
        else:
            if len(self.factors) == 1:
                header.append("True (t)")
                columns.append(self.true["resample_s"])
            notes.append(f"{self.samples:,} samples, B = {self.B:,}, seed {self.seed}.")
            notes.append(f"Monte Carlo errors are at most {np.max(list(errors.values())):.5f}.")
        rows = [[str(a), *(f"{c[i]:.5f}" for c in columns)] for i, a in enumerate(labels)]
        return Table(f"{title} (m = {self.m}, n = {self.n})", header, rows, notes)


def small_sample_bias(
    m: int = 5,
    n: int = 10,
    *,
    factors: Iterable[int] = (1,),
    thresholds: ArrayLike | None = None,
    samples: int = 1000,
    B: int = 5000,
    rng: checks.Seed = None,
    workers: int = 1,
    together: bool = False,
) -> SmallSampleBias:
    """Simulate the bootstrap's mean tail areas for three pivots, beside the true ones.

    Draw n values from N(0, 1), resample m of them, and let d be the resample's mean less the
    sample's. The pivots are d itself (``"raw"``), d over the sample's standard deviation
    (``"sample_s"``) and d over the resample's (``"resample_s"``). The first two are compared with
    N(0, 1/m), and the third with Student's t on m - 1 degrees of freedom, divided by sqrt(m).

    Parameters
    ----------
    m, n : int
        The sizes of a resample and of a sample, each at least 2.
    factors : sequence of int
        Imputation factors. Factor I enlarges the sample to n I values from its step density, and
        that becomes the sample. All factors share their random numbers, so the differences between
        them are more precise than `mc_error` suggests. The result lists them in rising order.
    thresholds : array_like, optional
        Positive values a, for the tails Pr(pivot > a). By default Ma's: 0.1, 0.3, ..., 1.7 when m
        is 5, and otherwise 0.1, 0.2, ..., 0.9 times sqrt(20/m).
    samples, B : int
        The number of samples, and of resamples from each. Neither m B nor n I may pass 10 million.
    rng : int or numpy.random.Generator, optional
        A seed or a generator.
    workers : int
        The number of processes. It does not change the result.
    together : bool
        Whether to simulate many samples at once, with other random numbers. An average over
        samples is best found from many samples and a small B, and this makes that quick.

    Examples
    --------
    >>> study = small_sample_bias(factors=[1, 4], samples=200, B=1000, rng=1)
    >>> plain, imputed = study.largest_gap["sample_s"]
    >>> print(imputed < plain)
    True
    """
    m, n = checks.whole_number(m, "m", minimum=2), checks.whole_number(n, "n", minimum=2)
    samples, B = checks.whole_number(samples, "samples", minimum=2), checks.whole_number(B, "B")
    listed = factors if isinstance(factors, Iterable) else [factors]
    factors = tuple(sorted({checks.whole_number(factor, "each factor") for factor in listed}))
    if not factors:
        raise ValueError("factors is empty. Use factors=[1] for no imputation.")
    if max(m * B, n * factors[-1]) > _MOST_VALUES:
        raise ValueError(
            f"Neither m * B ({m * B:,}) nor n * factor ({n * factors[-1]:,}) may pass "
            f"{_MOST_VALUES:,}. Use smaller sizes; for precision, raise samples instead."
        )
    a, seed = _thresholds(thresholds, m), checks.seed(rng)
    size = max(1, 2**17 // max(m * B, n * factors[-1])) if together else 50
    tasks = [range(start, min(start + size, samples)) for start in range(0, samples, size)]
    simulate = simulate_together if together else _simulate
    work = partial(simulate, m=m, n=n, factors=factors, a=a, B=B, seed=seed)
    sums = map_tasks(work, tasks, workers, label="Small samples")
    mean, square = np.sum(sums, axis=0) / samples
    error = np.sqrt(np.maximum(square - mean**2, 0) / (samples - 1))
    tail, mc_error = dict(zip(PIVOTS, mean, strict=True)), dict(zip(PIVOTS, error, strict=True))
    return SmallSampleBias(m, n, factors, a, _true_tails(a, m), tail, mc_error, samples, B, seed)


def _simulate(
    numbers: range, m: int, n: int, factors: tuple[int, ...], a: np.ndarray, B: int, seed: int
) -> np.ndarray:
    """Return the sums, over these samples, of the bootstrap's tails and of their squares."""
    tails = np.empty((len(numbers), len(PIVOTS), len(factors), len(a)))
    for i, number in enumerate(numbers):
        rng = np.random.default_rng([seed, number])
        x, u = rng.standard_normal(n), rng.random((m, B))
        enlarged = density.step(x).impute(factors[-1], rng) if factors[-1] > 1 else x
        for j, factor in enumerate(factors):
            # Sorted, so that the same u picks nearly the same value under every factor.
            sample = np.sort(enlarged[: n * factor])
            resamples = (sample - sample.mean()).take((u * len(sample)).astype(int))
            d = resamples.mean(axis=0)
            resamples -= d
            s = np.sqrt(np.einsum("ij,ij->j", resamples, resamples) / (m - 1))
            with np.errstate(divide="ignore"):  # m equal values give infinity, which is in the tail
                pivots = d, d / sample.std(ddof=1), d / s
            tails[i, :, j] = [1 - np.sort(pivot).searchsorted(a, "right") / B for pivot in pivots]
    return np.array([tails.sum(axis=0), (tails**2).sum(axis=0)])


def exact_small_sample_bias(
    m: int = 5, n: int = 10, *, thresholds: ArrayLike | None = None
) -> SmallSampleBias:
    """Compute `small_sample_bias` exactly, for its first two pivots and with no imputation.

    If a resample holds observation i exactly k_i times, d is normal with variance
    ``v = sum(k_i^2) / m^2 - 1/n``. Divided by the sample's s, it is ``sqrt(v (n - 1))`` times one
    coordinate of a uniform point on a sphere, whose square has a Beta law. So each tail is an
    average over the ways of splitting m into counts.

    Parameters
    ----------
    m, n : int
        The sizes of a resample, from 2 to 40, and of a sample, at least 3.
    thresholds : array_like, optional
        As for `small_sample_bias`.

    Examples
    --------
    >>> exact_small_sample_bias(5, 10, thresholds=[0.1, 0.3]).tail["raw"].round(5)
    array([[0.40143, 0.22905]])
    """
    from scipy.special import betainc, ndtr

    m, n = checks.whole_number(m, "m", minimum=2), checks.whole_number(n, "n", minimum=3)
    if m > _LARGEST_EXACT_M:
        raise ValueError(
            f"m = {m} can be split into counts in too many ways: the exact study stops at "
            f"m = {_LARGEST_EXACT_M}. Simulate it with small_sample_bias."
        )
    a = _thresholds(thresholds, m)
    ways: Counter[int] = Counter()  # how many of the n^m resamples have each sum of squared counts
    for counts in _partitions(m, largest=m):
        owners = perm(n, len(counts)) // prod(map(factorial, Counter(counts).values()))
        orders = factorial(m) // prod(map(factorial, counts))
        ways[sum(k**2 for k in counts)] += owners * orders
    # With equal counts v is zero, and so is d, which then passes no threshold.
    terms = [(w / n**m, (n * q - m**2) / (n * m**2)) for q, w in ways.items() if n * q > m**2]
    chance, v = np.array(terms).T
    z = a / np.sqrt(v)[:, None]
    on_sphere = betainc((n - 2) / 2, 0.5, np.maximum(1 - z**2 / (n - 1), 0)) / 2
    tail = {"raw": chance[None] @ ndtr(-z), "sample_s": chance[None] @ on_sphere}
    true = {pivot: _true_tails(a, m)[pivot] for pivot in tail}
    return SmallSampleBias(m, n, (1,), a, true, tail, {p: np.zeros((1, len(a))) for p in tail})


def _partitions(total: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Yield each way to write `total` as a falling sum of counts, none above `largest`."""
    if total == 0:
        yield ()
    for first in range(min(total, largest), 0, -1):
        for rest in _partitions(total - first, first):
            yield (first, *rest)


def _thresholds(thresholds: ArrayLike | None, m: int) -> np.ndarray:
    if thresholds is None:
        return np.arange(1, 18, 2) / 10 if m == 5 else np.arange(1, 10) / 10 * np.sqrt(20 / m)
    a = as_numbers(np.atleast_1d(thresholds), ndim=1).copy()
    if a.min() <= 0:
        raise ValueError("thresholds must be positive. The lower tail mirrors the upper one.")
    return a


def _true_tails(a: np.ndarray, m: int) -> dict[str, np.ndarray]:
    from scipy.special import ndtr, stdtr

    z = a * np.sqrt(m)
    return {"raw": ndtr(-z), "sample_s": ndtr(-z), "resample_s": stdtr(m - 1, -z)}
