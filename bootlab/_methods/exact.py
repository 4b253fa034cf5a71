"""The ideal bootstrap: list every possible resample with its probability, and draw nothing."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import chain, combinations_with_replacement, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from bootlab import plans
from bootlab._advice.evidence import Evidence
from bootlab._base import checks
from bootlab._base.containers import is_numeric
from bootlab._base.samples import Sample, as_samples, take
from bootlab._engine.batches import enumeration_size, log_choose
from bootlab._engine.replicates import gather
from bootlab._engine.resamples import Resamples
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_batches
from bootlab._methods.bootstrap import checked_plug_in
from bootlab._methods.result import BootstrapResult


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
    truth, ordered = checked_plug_in(plug_in, f), _order_matters(f)
    kinds, sizes = [_kinds(sample) for sample in f.given], [len(sample) for sample in samples]
    log_count = 0.0
    for kind, n in zip(kinds, sizes, strict=True):
        k = len(kind.rows)
        log_count += n * math.log(k) if ordered else log_choose(k + n - 1, n)
    total = enumeration_size(log_count, sum(sizes), "Use bootstrap(), which samples them.")

    listings = [_listing(kind, n, ordered) for kind, n in zip(kinds, sizes, strict=True)]
    lists = [listing.positions for listing in listings]
    weights = reduce(np.multiply.outer, [listing.probabilities for listing in listings]).ravel()
    resamples = ListedResamples(plans.Empirical(), samples, sizes, total, seed=0, lists=lists)
    values = map_batches(f, resamples.batches(f.samples), total, workers=workers, quick=f.is_quick)
    replicates = gather(f, values, weights=weights)
    return BootstrapResult(Evidence(f, resamples, replicates, workers, truth), seed=None)


@dataclass
class ListedResamples(Resamples):
    """Every combination of one resample from each sample's list."""

    lists: Sequence[np.ndarray]

    def draws(self) -> Iterator[tuple[np.ndarray, ...]]:
        lengths, size = [len(rows) for rows in self.lists], self.batch_size
        for start in range(0, self.B, size):
            places = np.unravel_index(np.arange(start, min(start + size, self.B)), lengths)
            yield tuple(rows[place] for rows, place in zip(self.lists, places, strict=True))


class Kinds(NamedTuple):
    rows: np.ndarray  # one position for each distinct row
    counts: np.ndarray  # how often that row occurs


class Listing(NamedTuple):
    positions: np.ndarray  # a row for each resample
    probabilities: np.ndarray


def _kinds(sample: Sample) -> Kinds:
    if sample.needs_index or not all(map(is_numeric, sample.parts)):
        return Kinds(np.arange(len(sample)), np.ones(len(sample)))
    _, rows, counts = np.unique(sample.numbers(), axis=0, return_index=True, return_counts=True)
    return Kinds(rows, counts)


def _listing(kinds: Kinds, n: int, ordered: bool) -> Listing:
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
    return Listing(rows.astype(np.min_scalar_type(n))[picks], np.exp(log_p))


def _order_matters(f: Statistic) -> bool:
    if f.shortcut:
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
