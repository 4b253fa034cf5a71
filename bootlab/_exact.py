"""The ideal bootstrap: list every possible resample with its probability, and draw nothing."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from itertools import chain, combinations_with_replacement, product
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab import _engine, plans
from bootlab._base import checks
from bootlab._base.samples import Batch, Sample, as_samples, is_numeric
from bootlab._bootstrap import checked_plug_in
from bootlab._result import BootstrapResult
from bootlab._run import Run
from bootlab._statistic import Statistic, take


def exact_bootstrap(
    data: Any,
    statistic: Callable[..., Any],
    *,
    paired: bool = False,
    workers: int = 1,
    nan_policy: str = "raise",
    plug_in: ArrayLike | None = None,
) -> BootstrapResult:
    """Return the ordinary bootstrap with no Monte Carlo error, as if B were infinite.

    Resamples that differ only in order are listed once, unless shuffling the data is seen to
    change the statistic. The limit is 2,000,000 resamples, which is 12 distinct rows, and
    50,000,000 rows in all. The arguments are those of `bootstrap`.

    Returns
    -------
    BootstrapResult
        Its `weights` are the probabilities of its replicates.

    Examples
    --------
    >>> r = exact_bootstrap([1, 3], np.mean)
    >>> r.replicates, r.weights
    (array([1., 2., 3.]), array([0.25, 0.5 , 0.25]))
    """
    samples, workers = as_samples(data, paired, nan_policy), checks.workers(workers)
    f = Statistic(statistic, samples)
    ordered = _order_matters(f)
    kinds = [_kinds(sample) for sample in samples]
    sizes = [(len(rows), len(s)) for s, (rows, _) in zip(samples, kinds, strict=True)]
    log_count = sum(n * math.log(k) if ordered else log_choose(k + n - 1, n) for k, n in sizes)
    total = check_size(log_count, sum(map(len, samples)), "Use bootstrap(), which samples them.")

    lists, probabilities = zip(
        *map(partial(_listed, ordered), kinds, map(len, samples)), strict=True
    )
    weights = reduce(np.multiply.outer, probabilities).ravel()
    replay = partial(_resamples, lists, _engine.batch_size(samples))
    centre = checked_plug_in(plug_in, f)
    values = _engine.run(f, replay(f.samples), total, workers=workers, quick=f.form is not None)
    worlds = list(map(len, samples))
    run = Run(f, plans.Empirical(), worlds, replay, values, workers, centre, weights)
    return BootstrapResult(run, seed=None)


def log_choose(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def check_size(log_count: float, rows: int, remedy: str) -> int:
    """Return the size of an enumeration, or refuse it. Logarithms keep vast ones quick."""
    count = round(math.exp(min(log_count, 50)))
    if count > 2_000_000 or count * rows > 50_000_000:
        size = f"{count:,}" if count < 10**12 else f"about 10^{log_count / math.log(10):,.0f}"
        raise ValueError(
            f"There are {size} resamples of {rows:,} rows to list, and the limit is 2,000,000 "
            f"resamples or 50,000,000 rows in all. {remedy}"
        )
    return count


def _kinds(sample: Sample) -> tuple[np.ndarray, np.ndarray]:
    """Return one position for each distinct row, and how often that row occurs."""
    if not all(map(is_numeric, sample.parts)):
        return np.arange(len(sample)), np.ones(len(sample))
    return np.unique(sample.numbers(), axis=0, return_index=True, return_counts=True)[1:]


def _listed(
    ordered: bool, kinds: tuple[np.ndarray, np.ndarray], n: int
) -> tuple[np.ndarray, np.ndarray]:
    """Return one sample's resamples as rows of positions, and the probability of each."""
    rows, counts = kinds
    k = range(len(rows))
    every = product(k, repeat=n) if ordered else combinations_with_replacement(k, n)
    picks = np.fromiter(chain.from_iterable(every), np.uint8).reshape(-1, n)
    log_p, repeats = np.zeros(len(picks)), np.zeros(len(picks))
    for i in range(n):
        log_p += np.log(counts / n)[picks[:, i]]
        if not ordered:  # builds n! / (c1! c2! ...), the orders in which this resample can arise
            repeats = 1 + repeats * (picks[:, i] == picks[:, i - 1])
            log_p += np.log((i + 1) / repeats)
    return rows.astype(np.min_scalar_type(n))[picks], np.exp(log_p)


def _resamples(
    lists: Sequence[np.ndarray], size: int, samples: Sequence[Sample]
) -> Iterator[Batch]:
    """Go through every combination of one resample from each sample's list."""
    lengths = list(map(len, lists))
    for start in range(0, total := math.prod(lengths), size):
        places = np.unravel_index(np.arange(start, min(start + size, total)), lengths)
        yield take(samples, [rows[place] for rows, place in zip(lists, places, strict=True)])


def _order_matters(f: Statistic) -> bool:
    if f.form:
        return False
    rng = np.random.default_rng(0)
    shuffles = [rng.permuted(np.tile(np.arange(len(s)), (12, 1)), axis=1) for s in f.samples]
    repeats = [rng.integers(len(s), size=(12, len(s))) for s in f.samples]
    varied = f(take(f.samples, repeats))
    changes = [
        f(take(f.samples, shuffles)) - f.estimate,
        f(take(f.samples, [np.sort(rows) for rows in repeats])) - varied,
    ]
    scale = abs(f.estimate) + np.median(np.nan_to_num(abs(varied - f.estimate)), axis=0)
    return bool((np.abs(changes) > 1e-9 * scale).any())
