"""What a short cut can offer, and help with recognising a function."""

from collections.abc import Sequence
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

    def own_resamples(self, resamples: Resamples) -> Resamples:
        """Return resamples with the same distribution that suit this statistic better."""
        return resamples

    def replicates(self, resamples: Resamples) -> np.ndarray | None:
        """Return every replicate, if they can be had without building the resamples."""
        return None


def is_among(function: Any, *known: Any) -> bool:
    return any(function is other for other in known)  # `in` would run the caller's own ==


def option_of(function: Any, inner: Any, name: str) -> Any:
    """Return the value, if the function is ``partial(inner, name=value)`` with a single number."""
    if not isinstance(function, partial) or function.func is not inner or function.args:
        return None
    if list(function.keywords) != [name] or np.ndim(function.keywords[name]):
        return None
    return function.keywords[name]
