"""What a short cut can offer, and the helpers that several of them use."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.resamples import Resamples


class Layout(NamedTuple):
    """The form of a statistic's arguments."""

    rows: list[tuple[int, ...]]  # the shape of one row of each: () for a column
    paired: bool  # whether they are resampled together

    @property
    def one_column(self) -> bool:
        return self.rows == [()]

    @property
    def two_columns(self) -> bool:
        return self.rows in ([(), ()], [(2,)])

    def require_pairs(self, need: str, table: str = "of two columns") -> None:
        if not self.paired:
            raise ValueError(f"{need}. Bootstrap it with paired=True, or pass one table {table}.")


class Totals(NamedTuple):
    """A statistic that needs only the totals of some terms over a resample's rows."""

    terms: np.ndarray  # rows of the data by terms
    finish: Callable[[np.ndarray, Any], np.ndarray]  # takes resamples by totals, and their sizes


class Histogram(NamedTuple):
    """A statistic that needs only how many of a resample's rows fall in each bin."""

    bins: np.ndarray  # the bin of each row of the data
    width: int  # how many bins there are
    finish: Callable[[np.ndarray], np.ndarray]  # takes resamples by counts


class Shortcut:
    """Gives what a plain loop over the resamples would give. Only `values` is required.

    A batch here holds an array of floats for each argument, with one resample to a row.
    """

    traits: Traits

    def values(self, batch: Batch) -> np.ndarray:
        """Return the statistic of each resample."""
        raise NotImplementedError

    def leave_one_out(self, batch: Batch) -> list[np.ndarray]:
        """Return, for each independent sample, an array of resamples by rows left out.

        It is called only if the traits say that leaving out is cheap.
        """
        raise NotImplementedError

    def weighted(self, arguments: Sequence[np.ndarray], weights: Sequence[np.ndarray]) -> Any:
        """Return the statistic with these weights on each sample's rows, if it has such a form."""
        return None

    def summaries(self, arguments: Sequence[np.ndarray]) -> Sequence[Totals | Histogram]:
        """Return what the statistic needs to know of a resample of these data, if that is little.

        There is one summary for each independent sample, or any number for a single sample. A
        `finish` gives NaN where it may have lost digits, and that resample is then built after all.
        """
        return []

    def combine(self, *finished: np.ndarray) -> np.ndarray:
        """Return the statistic, given what each of its summaries came to."""
        return finished[0]

    def own_resamples(self, resamples: Resamples) -> Resamples:
        """Return resamples with the same distribution that suit this statistic better."""
        return resamples

    def replicates(self, resamples: Resamples, workers: int) -> np.ndarray | None:
        """Return every replicate, if they can be had without building the resamples."""
        return None


def columns_of(batch: Batch) -> Sequence[np.ndarray]:
    """Return each column in every resample, whether they come apart or as one table."""
    return list(np.moveaxis(batch[0], 2, 0)) if batch[0].ndim == 3 else batch


def count_rows(bins: np.ndarray, width: int, weights: np.ndarray | None = None) -> np.ndarray:
    """Return `np.bincount` of each row, by giving every row a range of its own."""
    apart = bins + width * np.arange(len(bins))[:, None]
    return np.bincount(apart.ravel(), weights, width * len(bins)).reshape(-1, width)


def sums_of_the_rest(x: np.ndarray) -> np.ndarray:
    """Return each row's sum without each value. Subtracting a vast one would leave only noise."""
    rest = np.zeros(x.shape)
    rest[:, 1:] += x[:, :-1].cumsum(axis=1)
    rest[:, :-1] += x[:, :0:-1].cumsum(axis=1)[:, ::-1]
    return rest


def is_among(function: Any, *known: Any) -> bool:
    return any(function is other for other in known)  # `in` would run the caller's own ==


def option_of(function: Any, inner: Any, name: str) -> Any:
    """Return the value, if the function is ``partial(inner, name=value)`` with a single number."""
    if not isinstance(function, partial) or function.func is not inner or function.args:
        return None
    if list(function.keywords) != [name] or np.ndim(function.keywords[name]):
        return None
    return function.keywords[name]
