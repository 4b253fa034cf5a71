"""One way to hand the data to a statistic."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from bootlab._base.containers import floats, is_numeric, is_pandas, is_polars
from bootlab._base.samples import Sample, as_floats
from bootlab._base.stored import Stored


def _as_array(part: Any) -> Any:
    if not is_polars(part):
        return as_floats(part)
    return floats(part).copy() if is_numeric(part) else part.to_numpy()


#: From the nearest to the caller's own object to the farthest.
TYPES: dict[str, Callable[[Any], Any]] = {
    "own": lambda part: part,
    "floats": partial(as_floats, kinds="iuf"),
    "lists": lambda part: part,  # made at each call, since rows are taken from arrays
    "masks as floats": as_floats,
    "arrays": _as_array,
}


@dataclass(frozen=True)
class Reading(Stored):
    types: str = "own"
    fresh_index: bool = False  # pandas rows are numbered from 0, so that no label repeats
    needs_index: bool = False

    def samples(self, samples: Sequence[Sample]) -> list[Sample]:
        """Return the samples that resamples are made from."""
        return [sample.with_parts(TYPES[self.types]) for sample in samples]

    def arguments(self, resample: Sequence[Any]) -> Sequence[Any]:
        """Return one resample as the function gets it."""
        if self.fresh_index:
            resample = [x.reset_index(drop=True) if is_pandas(x) else x for x in resample]
        if self.types == "lists":
            resample = [x if is_pandas(x) or is_polars(x) else x.tolist() for x in resample]
        return resample
