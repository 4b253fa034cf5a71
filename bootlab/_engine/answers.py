"""What a statistic returns, as numbers that keep their names."""

import numbers
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, is_dataclass
from typing import Any

import numpy as np

from bootlab._base.containers import is_pandas, is_polars
from bootlab._base.stored import Stored


@dataclass
class Answer(Stored):
    values: np.ndarray
    keys: list[Hashable] | None = None  # a name for each of the values, flattened

    @property
    def labels(self) -> list[str]:
        if self.keys is None:
            return [str(list(place)) if place else "" for place in np.ndindex(self.values.shape)]
        return [
            ", ".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in self.keys
        ]

    def arranged_as(self, other: "Answer") -> np.ndarray:
        """Return the values in the order of the other's names, with NaN for any that is missing."""
        if self.keys is None or other.keys is None or self.keys == other.keys:
            return self.values
        if len(self.keys) == len(other.keys) and _are_bins(self.keys) and _are_bins(other.keys):
            return self.values  # the edges of quantile bins move, but their order stays
        named = dict(zip(self.keys, self.values.flat, strict=True))
        if len(named) < len(self.keys) or len(set(other.keys)) < len(other.keys):
            raise ValueError(
                "The statistic's result repeats a label, so its numbers cannot be matched from one "
                "resample to the next. Name each once, or return a plain array."
            )
        return np.reshape([named.get(key, np.nan) for key in other.keys], other.values.shape)


def read(value: Any) -> Answer:
    """Return a number, array, Series, table, dict, named tuple or SciPy result as an answer."""
    if is_pandas(value):
        keys = list(value.index)
        if value.ndim == 2:
            keys = [(row, column) for row in keys for column in value.columns]
        return Answer(_numbers(value), keys)
    if (fields := _fields(value)) is None:
        return Answer(_numbers(value))
    inner = {name: read(field) for name, field in fields.items()}
    keys = [key for name, answer in inner.items() for key in _keys_within(name, answer)]
    arrays = [answer.values for answer in inner.values()]
    if len({array.shape for array in arrays}) > 1:
        return Answer(np.concatenate([array.ravel() for array in arrays]), keys)
    return Answer(np.array(arrays, dtype=float), keys)


def _fields(value: Any) -> Mapping[Any, Any] | None:
    if isinstance(value, Mapping):
        return value
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return dict(zip(value._fields, value, strict=True))
    if is_polars(value) and len(value.shape) == 2:
        if len(value) != 1:
            raise TypeError(
                "The statistic returns a polars table, whose rows have no labels and no fixed "
                "order. Return a dict, such as dict(table.iter_rows()), or one sorted column."
            )
        return value.row(0, named=True)
    if is_dataclass(value) or type(value).__module__.startswith("scipy.stats"):
        public = {name: x for name, x in vars(value).items() if not name.startswith("_")}
        return {name: x for name, x in public.items() if isinstance(x, numbers.Real | np.ndarray)}
    return None


def _keys_within(name: Hashable, answer: Answer) -> list[Hashable]:
    if not answer.values.shape:
        return [name]
    return [(name, key) for key in answer.keys or answer.labels]


def _numbers(value: Any) -> np.ndarray:
    if value is None or value is np.ma.masked or type(value).__name__ == "NAType":
        return np.array(np.nan)  # how polars, NumPy and pandas say that there is no answer
    array = np.array(value)
    if array.dtype == object and all(isinstance(x, numbers.Real | None) for x in array.flat):
        return array.astype(float)
    if array.dtype.kind not in "biuf" and array.size:
        raise TypeError(f"The statistic must return a number or numbers, not {value!r:.60}.")
    return array.astype(float)


def _are_bins(keys: list[Any]) -> bool:
    return all(hasattr(key, "left") for key in keys) and keys == sorted(keys)
