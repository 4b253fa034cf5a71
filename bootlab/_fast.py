"""Short cuts for well-known statistics. Nothing here is needed to understand the methods.

Each function takes a stack of resamples, one to a row, and gives what a plain loop would give.
"""

import math
import statistics as standard
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from bootlab import _engine, statistics
from bootlab._base.samples import Batch, Sample, is_numeric


@dataclass(frozen=True)
class Form:
    """Which well-known statistic a function is."""

    name: str  # mean, variance, sd, quantile, correlation, slope or spread
    parameter: float = 0  # a variance's ddof, or a quantile's q
    difference: bool = False  # whether it is the first argument's value minus the second's

    @property
    def extreme(self) -> bool:
        return self.name == "spread" or (self.name == "quantile" and self.parameter in (0, 1))

    @property
    def smooth(self) -> bool:
        return self.name not in ("quantile", "spread")


_FORMS: list[tuple[Any, Form]] = [
    *((f, Form("mean")) for f in (np.mean, np.average, standard.mean, standard.fmean)),
    *((f, Form("quantile", 0.5)) for f in (np.median, standard.median)),
    *((f, Form("quantile", 0)) for f in (np.min, np.amin, min)),
    *((f, Form("quantile", 1)) for f in (np.max, np.amax, max)),
    (np.var, Form("variance")),
    (np.std, Form("sd")),
    (statistics.variance, Form("variance", 1)),
    (statistics.sd, Form("sd", 1)),
    (statistics.correlation, Form("correlation")),
    (statistics.slope, Form("slope")),
    (statistics.extreme_spread, Form("spread")),
    (statistics.mean_difference, Form("mean", difference=True)),
]


def _form_of(function: Any) -> Form | None:
    if not isinstance(function, partial):
        return next((form for known, form in _FORMS if known is function), None)
    inner, options = function.func, function.keywords
    if inner is statistics._difference:
        form = _form_of(function.args[0])
        return Form(form.name, form.parameter, True) if form and not form.difference else None
    if function.args or len(options) != 1 or np.ndim(value := next(iter(options.values()))):
        return None
    if "q" in options and inner in (np.quantile, np.percentile):
        return Form("quantile", value if inner is np.quantile else value / 100)
    if "ddof" in options and value in (0, 1) and inner in (np.var, np.std):
        return Form("variance" if inner is np.var else "sd", value)
    return None


def recognise(function: Any, samples: Sequence[Sample]) -> Form | None:
    """Return the function's form, if it is well known and the data have the shape it expects."""
    form, parts = _form_of(function), [part for sample in samples for part in sample.parts]
    if form is None or not all(map(is_numeric, parts)):
        return None
    shapes = [part.shape[1:] for part in parts]
    if form.name in ("correlation", "slope"):
        paired = shapes == [(), ()] and not form.difference
        if paired and len(samples) > 1:
            raise ValueError(
                f"A {form.name} needs each x kept with its y. Bootstrap it with paired=True, or "
                "pass one table of two columns."
            )
        return form if paired or shapes == [(2,)] * (1 + form.difference) else None
    flat = form.name == "spread" or not any(shapes)
    return form if flat and len(parts) == 1 + form.difference else None


def evaluate(form: Form, batch: Batch) -> np.ndarray:
    """Return the statistic of each resample."""
    if form.difference:
        return _evaluate(form, batch[:1]) - _evaluate(form, batch[1:])
    return _evaluate(form, batch)


def leave_one_out(form: Form, batch: Batch, paired: bool) -> list[np.ndarray]:
    """Return, for each independent sample, the statistic without each row, in linear time."""
    if not form.difference:
        return [_leave_one_out(form, batch)]
    x, y = _leave_one_out(form, batch[:1]), _leave_one_out(form, batch[1:])
    if paired:
        return [x - y]
    return [x - _evaluate(form, batch[1:])[:, None], _evaluate(form, batch[:1])[:, None] - y]


def _evaluate(form: Form, batch: Batch) -> np.ndarray:
    x, n = batch[0], batch[0].shape[1]
    if form.name == "mean":
        return np.einsum("ij->i", x) / n
    if form.name == "spread":
        return _spread(x.reshape(len(x), n, -1))
    if form.name == "quantile":
        if form.extreme:
            return x.max(axis=1) if form.parameter else x.min(axis=1)
        ordered = np.sort(x, axis=1)
        return _quantile(lambda k: ordered[:, k], n, form.parameter)
    # Measuring from a resample's first value keeps the digits, and makes a constant exactly zero.
    d = [column - column[:, :1] for column in _columns(batch)]
    sums = [np.einsum("ij->i", column) for column in d]
    return _moments(form, lambda i, j: np.einsum("ij,ij->i", d[i], d[j]) - sums[i] * sums[j] / n, n)


def _leave_one_out(form: Form, batch: Batch) -> np.ndarray:
    x, n = batch[0], batch[0].shape[1]
    if form.name == "mean":
        return (x.sum(axis=1, keepdims=True) - x) / (n - 1)
    if form.name == "quantile":
        ordered, rank = np.sort(x, axis=1), x.argsort(axis=1).argsort(axis=1)
        return _quantile(
            lambda k: np.where(rank > k, ordered[:, [k]], ordered[:, [k + 1]]),
            n - 1,
            form.parameter,
        )
    d = [column - column[:, :1] for column in _columns(batch)]
    d = [column - column.mean(axis=1, keepdims=True) for column in d]
    whole = [[np.einsum("ij,ij->i", a, b)[:, None] for a in d] for b in d]
    values = _moments(form, lambda i, j: whole[i][j] - d[i] * d[j] * (n / (n - 1)), n - 1)
    # Subtracting a row that holds nearly all of a sum of squares leaves only rounding error.
    for k, column in enumerate(d):
        for b, row in np.argwhere(column**2 * (n / (n - 1)) > 0.9999 * whole[k][k]):
            values[b, row] = _evaluate(form, tuple(np.delete(s[[b]], row, 1) for s in batch))[0]
    return values


def _columns(batch: Batch) -> Sequence[np.ndarray]:
    return list(np.moveaxis(batch[0], 2, 0)) if batch[0].ndim == 3 else batch


def _moments(form: Form, products: Callable[[int, int], np.ndarray], n: int) -> np.ndarray:
    """`products(i, j)` sums the products of the deviations in columns i and j."""
    if form.name == "correlation":
        return (products(0, 1) / np.sqrt(products(0, 0)) / np.sqrt(products(1, 1))).clip(-1, 1)
    if form.name == "slope":
        return products(0, 1) / products(0, 0)
    variance = products(0, 0) / np.float64(n - form.parameter)
    return variance if form.name == "variance" else np.sqrt(variance)


def _quantile(kth: Callable[[int], np.ndarray], n: int, q: float) -> np.ndarray:
    k, fraction = divmod((n - 1) * q, 1)
    low = kth(int(k))
    return low + fraction * (kth(int(k) + 1) - low) if fraction else low


def _spread(points: np.ndarray) -> np.ndarray:
    """Try each point as one end, outermost first, until the rest are too central to matter."""
    each = np.arange(len(points))
    radii = np.linalg.norm(points - points.mean(axis=1, keepdims=True), axis=2)
    best = np.zeros(len(points))
    for end in np.argsort(-radii, axis=1).T:
        if (2 * radii[each, end] <= best).all():
            break
        gaps = points - points[each, end][:, None]
        best = np.maximum(best, np.sqrt(np.einsum("ijk,ijk->ij", gaps, gaps).max(axis=1)))
    return best


def positions(n: int, B: int, size: int, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """Draw as `Empirical` does, by NumPy's own method (Lemire's) but a whole batch at a time."""
    for count in _engine.counts(B, size):
        if size * n % 2:  # each 64 random bits make two positions
            yield rng.integers(n, size=(size, n))[:count]
            continue
        bits = rng.bit_generator.random_raw(size * n // 2).view(np.uint32)
        rows = np.multiply(bits, n, dtype=np.int64)
        rows >>= 32
        # Keeping the 2^32 mod n smallest remainders would favour some rows, so redraw those.
        bits *= np.uint32(n)
        if bits.min() < 2**32 % n:
            unfair = np.flatnonzero(bits < 2**32 % n)
            rows[unfair] = rng.integers(n, size=len(unfair))
        yield rows.reshape(size, n)[:count]


def direct_quantile(form: Form | None, samples: Sequence[Sample]) -> float | None:
    """Return q if the statistic is a quantile that is quicker to draw directly."""
    if form and form.name == "quantile" and not (form.difference or form.extreme):
        return form.parameter if len(samples[0]) > 64 else None
    return None


class DirectQuantiles:
    """The ordinary bootstrap of a quantile, without drawing the resamples.

    A resample is the sorted data read at n uniform positions, and its quantile depends only on
    the k-th and (k + 1)-th smallest of those, which follow Beta laws.
    """

    def __init__(self, x: np.ndarray, q: float, B: int, seed: int) -> None:
        self._ordered, self._q, self._seed, n = np.sort(x), q, seed, len(x)
        k = self._k = min(math.floor((n - 1) * q), n - 2)
        low, gap = _engine.generator(seed).beta([k + 1, 1], [n - k, n - k - 1], size=(B, 2)).T
        self._low, self._high = low, low + (1 - low) * gap

    def _read(self, u: np.ndarray) -> np.ndarray:
        return self._ordered.take((u * len(self._ordered)).astype(int), mode="clip")

    def replicates(self) -> np.ndarray:
        def kth(k: int) -> np.ndarray:
            return self._read(self._low if k == self._k else self._high)

        return _quantile(kth, len(self._ordered), self._q)

    def batches(self, size: int, samples: Sequence[Sample]) -> Iterator[Batch]:
        """Fill in the other positions, to give resamples that have exactly those quantiles."""
        rng, k = _engine.generator(self._seed + 1), self._k
        for start in range(0, len(self._low), size):
            low, high = (u[start : start + size, None] for u in (self._low, self._high))
            u = rng.random((size, len(self._ordered) - 2))[: len(low)]
            u = np.hstack([low * u[:, :k], low, high, high + (1 - high) * u[:, k:]])
            yield samples[0].like(self._read(rng.permuted(u, axis=1)))
