"""The caller's data, checked and copied: an array, or a pandas or polars object, per argument."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bootlab._base import checks, containers
from bootlab._base.containers import floats, is_numeric, is_pandas, is_polars, kind
from bootlab._base.stored import Stored

#: Several resamples at once: for each argument of the statistic, its value in each of them.
Batch = tuple[Any, ...]


@dataclass(frozen=True)
class Sample(Stored):
    """Rows that are resampled together. Each part is one argument of the statistic."""

    parts: tuple[Any, ...]
    kept: np.ndarray | None = None  # which of the caller's rows these are, if some were dropped
    originals: tuple[Any, ...] = ()  # the caller's own objects, if some had to be made into arrays
    needs_index: bool = False  # whether the statistic reads a pandas index

    def __len__(self) -> int:
        return len(self.parts[0])

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "originals": ()}

    def take(self, rows: np.ndarray | Sequence[np.ndarray]) -> Batch:
        """Return one resample for each row of positions."""
        return tuple(containers.take(part, rows) for part in self.parts)

    def select(self, rows: np.ndarray) -> Sample:
        """Return the sample made of these rows."""
        return Sample(tuple(argument[0] for argument in self.take([rows])))

    def columns(self) -> list[np.ndarray]:
        """Return every column of measurements as floats, passing over text and dates."""
        return [floats(column) for part in self.parts for column in _measured(part).values()]

    def changed(self, change: Callable[[np.ndarray], np.ndarray]) -> Sample:
        """Return a copy in which each of the `columns`, in turn, has gone through `change`."""
        parts = []
        for part in self.parts:
            old = _measured(part)
            new = {k: containers.in_kind(change(floats(x)), kind(x)) for k, x in old.items()}
            parts.append(containers.with_columns(part, new))
        return Sample(tuple(parts))

    def numbers(self) -> np.ndarray:
        """Return the rows as one array of floats, with paired parts side by side."""
        if not all(is_numeric(part) for part in self.parts):
            raise TypeError("This method needs numbers. Leave out the columns of text or dates.")
        arrays = [floats(part) for part in self.parts]
        if arrays[0].ndim == 1 and len(arrays) == 1:
            return arrays[0].copy()
        return np.hstack([array.reshape(len(self), -1) for array in arrays])

    def like(self, values: np.ndarray) -> Batch:
        """Undo `numbers` for a stack of resamples, so that each has the form of the data."""
        values = values.reshape(*values.shape[:2], -1)
        widths = [math.prod(part.shape[1:]) for part in self.parts]
        if values.shape[2] != sum(widths):
            raise ValueError("The plan's rows and the data's have different numbers of columns.")
        in_place = any(map(is_pandas, self.parts)) and self._has_the_rows_of(values)
        if self.needs_index and not in_place:
            raise ValueError(
                "The statistic uses the index of the data, and this plan draws new values, which "
                "have none. Use a plan that draws rows, or a statistic that ignores the index."
            )
        stacks = np.split(values, np.cumsum(widths)[:-1], axis=2)
        return tuple(
            containers.like(*each, in_place) for each in zip(self.parts, stacks, strict=True)
        )

    def _has_the_rows_of(self, values: np.ndarray) -> bool:
        """Whether a column stands as it was, as a regression's predictors do."""
        if values.shape[1] != len(self) or values.shape[2] == 1:
            return False
        own = self.numbers()
        return bool(((values == own).all(axis=(0, 1)) & (np.ptp(own, axis=0) > 0)).any())

    def with_parts(self, convert: Callable[[Any], Any]) -> Sample:
        return replace(self, parts=tuple(map(convert, self.parts)))


def _measured(part: Any) -> dict[int, Any]:
    """Return the columns that hold measurements, by their place."""
    columns = dict(enumerate(containers.columns(part)))
    if isinstance(part, np.ndarray) or len(part.shape) == 1:
        return columns if is_numeric(part) else {}
    # A table's true-or-false columns are masks, and its 17-digit integers are labels.
    return {
        k: column
        for k, column in columns.items()
        if kind(column) == "f" or (kind(column) in "iu" and column.max() <= 2**53)
    }


def as_floats(part: Any, kinds: str = "biuf") -> Any:
    """Return a copy whose measurements of these kinds are 64-bit floats."""
    if isinstance(part, np.ndarray):
        return part.astype(float if kind(part) in kinds else part.dtype)
    new = {k: floats(x).copy() for k, x in _measured(part).items() if kind(x) in kinds}
    return containers.with_columns(part, new)


def take(samples: Sequence[Sample], rows: Sequence[Any]) -> Batch:
    """Return the batch in which each sample has its own rows."""
    batch: Batch = ()
    for sample, positions in zip(samples, rows, strict=True):
        batch += sample.take(positions)
    return batch


def as_samples(
    data: Any, paired: bool = False, nan_policy: str = "raise", minimum: int = 2
) -> list[Sample]:
    """Return the independent samples in `data`: one, unless it is a tuple that is not paired."""
    checks.choice(nan_policy, "nan_policy", ("raise", "omit"))
    several = isinstance(data, tuple) and any(map(np.iterable, data))
    several = several and not all(isinstance(item, str) for item in data)
    given = list(data) if several else [data]
    sets = [given] if paired else [[part] for part in given]
    names = ["the data"] if len(sets) == 1 else [f"sample {k + 1}" for k in range(len(sets))]
    return [_clean(s, name, nan_policy, minimum) for s, name in zip(sets, names, strict=True)]


def as_numbers(data: Any, ndim: int | None = None) -> np.ndarray:
    """Return one complete sample of finite numbers, as floats."""
    if isinstance(data, tuple) and ndim != 2 and any(map(np.iterable, data)):
        raise ValueError(f"This takes one sample, not a tuple of {len(data)}. Pass each in turn.")
    x = _clean([data], "the data", None, minimum=1).numbers()
    if ndim == 1 and x.shape[1:] == (1,):
        return x[:, 0]
    if ndim is not None and x.ndim != ndim:
        form = "one column" if ndim == 1 else "a table"
        raise ValueError(f"The data must be {form} of numbers, but have shape {x.shape}.")
    return x


def _copy(data: Any) -> Any:
    """Copy one argument, with its integers made wide so that small ones cannot wrap round."""
    if is_polars(data) and hasattr(data, "collect"):
        raise TypeError("The data are a polars LazyFrame. Call its collect() first.")
    if not (is_pandas(data) or is_polars(data)):
        array = _as_array(data)
        return _widened(array) if _is_narrow(array) else array
    data = data.infer_objects() if is_pandas(data) else data
    columns = enumerate(containers.columns(data))
    return containers.with_columns(data, {k: _widened(x) for k, x in columns if _is_narrow(x)})


def _is_narrow(column: Any) -> bool:
    if kind(column) not in "iu" or str(column.dtype).lower().startswith("int64"):
        return False
    return not containers.missing(column).all() and column.max() < 2**63


def _widened(column: Any) -> Any:
    if is_polars(column):
        return column.cast(int)
    if not isinstance(column.dtype, np.dtype):  # pandas' integers that may be missing
        return column.astype("Int64").array
    # In a browser, NumPy takes only 32-bit integers for counts and positions.
    return np.asarray(column, np.intp if np.can_cast(column.dtype, np.intp) else np.int64)


def _as_array(data: Any) -> np.ndarray:
    try:
        array = np.array(data)
    except ValueError:
        raise ValueError(
            "The rows of the data differ in length. For several samples, pass a tuple: (x, y)."
        ) from None
    if array.ndim == 0 or array.dtype.kind in "cV":
        hint = " To read a file, use bootlab.read." if isinstance(data, str) else ""
        raise TypeError(
            "The data must be a list, array, Series or DataFrame of real values, "
            f"not {data!r:.60}.{hint}"
        )
    numbers = array.dtype == object and all(
        v is None or hasattr(v, "__float__") for v in array.flat
    )
    if numbers:
        array = array.astype(float)
    if np.ma.is_masked(data):
        array = np.where(data.mask, np.nan if is_numeric(array) else None, array)  # type: ignore[arg-type]
    return array


def _clean(given: list[Any], name: str, nan_policy: str | None, minimum: int) -> Sample:
    parts = [_copy(part) for part in given]

    def rows_with(fault: Any) -> np.ndarray:
        return np.any([fault(part).reshape(len(part), -1).any(axis=1) for part in parts], axis=0)

    def count(bad: np.ndarray) -> str:
        return f"{bad.sum():,} of the {len(bad):,} rows of {name}, first at position {bad.argmax()}"

    if len({len(part) for part in parts}) > 1:
        sizes = " and ".join(f"{len(part):,}" for part in parts)
        raise ValueError(f"Paired samples need one row for each pair, but these have {sizes} rows.")
    if any(0 in part.shape for part in parts):
        raise ValueError(f"There are no values in {name}. At least {minimum} must be given.")
    if (bad := rows_with(containers.infinite)).any():
        raise ValueError(f"Infinite values in {count(bad)}. Correct or remove them.")
    kept = None
    if (bad := rows_with(containers.missing)).any():
        if nan_policy != "omit":
            option = ', or pass nan_policy="omit" to drop those rows' if nan_policy else ""
            raise ValueError(f"Missing values (NaN) in {count(bad)}. Remove them{option}.")
        checks.warn(f"Dropped {count(bad)}, for missing values (NaN).")
        kept = ~bad
        parts = [containers.take(part, [np.flatnonzero(kept)])[0] for part in parts]
    if len(parts[0]) < minimum:
        raise ValueError(
            f"Resampling needs at least {minimum} rows (observations), and {name} would give "
            f"{len(parts[0])}."
        )
    native = all(map(containers.is_native, given))
    return Sample(tuple(parts), kept, () if native or kept is not None else tuple(given))


def are_constant(samples: Sequence[Sample]) -> bool:
    """Whether there are columns of numbers, and none of them varies."""
    parts = [part for sample in samples for part in sample.parts]
    columns = [column for part in parts for column in _measured(part).values()]
    return bool(columns) and all(column.min() == column.max() for column in columns)
