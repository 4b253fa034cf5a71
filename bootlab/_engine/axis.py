"""Computing a whole batch in one call, for a function that has an `axis` argument."""

import inspect
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from bootlab._base.samples import Batch, Sample, take

OfBatch = Callable[[Batch], np.ndarray]


def parameter(function: Any, name: str) -> inspect.Parameter | None:
    try:
        return inspect.signature(function).parameters.get(name)
    except (TypeError, ValueError):  # some built-in functions do not say
        return None


def along_axis(
    function: Any, shape: tuple[int, ...], samples: Sequence[Sample], loop: OfBatch
) -> OfBatch | None:
    """Return the batched form of the function, but only after seeing it agree with the loop."""
    parts = [part for sample in samples for part in sample.parts]
    columns = all(isinstance(part, np.ndarray) and part.ndim == 1 for part in parts)
    if not columns or parameter(function, "axis") is None:
        return None
    count = next(k for k in (3, 5, 7, 11) if k not in shape)  # so that no axes can be confused
    rng = np.random.default_rng(0)
    rows = [rng.integers(len(sample), size=(count, len(sample))) for sample in samples]
    expected = loop(take(samples, rows))
    for batch_last in (True, False):
        candidate = partial(_call, function, shape, batch_last)
        try:
            with np.errstate(all="ignore"):
                found = candidate(take(samples, rows))
        except Exception:  # whatever went wrong, the loop still works
            continue
        if np.allclose(found, expected, rtol=1e-9, atol=0, equal_nan=True):
            return candidate
    return None


def _call(function: Any, shape: tuple[int, ...], batch_last: bool, batch: Batch) -> np.ndarray:
    values, count = np.array(function(*batch, axis=-1), dtype=float), len(batch[0])
    if batch_last:
        return np.moveaxis(values.reshape(*shape, count), -1, 0)
    return values.reshape(count, *shape)
