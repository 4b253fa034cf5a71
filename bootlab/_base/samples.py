"""The caller's data, checked and copied: an array or a pandas object for each argument."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from bootlab._base import checks
from bootlab._base.stored import Stored

#: Several resamples at once: for each argument of the statistic, its value in each of them.
Batch = tuple[Any, ...]


def is_pandas(part: Any) -> bool:
    return hasattr(part, "iloc")


@dataclass(frozen=True)
class Sample(Stored):
    """Rows that are resampled together. Each part is one argument of the statistic."""

    parts: tuple[Any, ...]
    kept: np.ndarray | None = None  # which of the caller's rows these are, if some were dropped

    def __len__(self) -> int:
        return len(self.parts[0])

    def take(self, rows: np.ndarray | Sequence[np.ndarray]) -> Batch:
        """Return one resample for each row of positions."""
        return tuple(_take(part, rows) for part in self.parts)

    def select(self, rows: np.ndarray) -> Sample:
        """Return the sample made of these rows."""
        return Sample(tuple(argument[0] for argument in self.take([rows])))

    def columns(self) -> list[np.ndarray]:
        """Return every column of floats, passing over text and dates."""
        found: list[np.ndarray] = []
        for part in self.parts:
            if is_pandas(part) and part.ndim == 2:
                found += list(part.select_dtypes(float).to_numpy().T)
            elif part.dtype == float:
                found += list(np.asarray(part).reshape(len(part), -1).T)
        return found

    def numbers(self) -> np.ndarray:
        """Return the rows as one array of floats, with paired parts side by side."""
        if not all(is_numeric(part) for part in self.parts):
            raise TypeError("This method needs numbers. Leave out the columns of text or dates.")
        arrays = [np.array(part, dtype=float) for part in self.parts]
        if arrays[0].ndim == 1 and len(arrays) == 1:
            return arrays[0]
        return np.hstack([array.reshape(len(self), -1) for array in arrays])

    def like(self, values: np.ndarray) -> Batch:
        """Undo `numbers` for a stack of resamples, so that each has the form of the data."""
        values = values.reshape(*values.shape[:2], -1)
        if values.shape[2] != sum(part.size for part in self.parts) // len(self):
            raise ValueError("The plan's rows and the data's have different numbers of columns.")
        batch: list[Any] = []
        start = 0
        for part in self.parts:
            stop = start + part.size // len(part)
            stack = values[:, :, start:stop].reshape(*values.shape[:2], *part.shape[1:])
            if is_pandas(part):
                names = {"name": part.name} if part.ndim == 1 else {"columns": part.columns}
                batch.append([type(part)(resample, **names) for resample in stack])
            else:
                batch.append(stack)
            start = stop
        return tuple(batch)


def take(samples: Sequence[Sample], rows: Sequence[Any]) -> Batch:
    """Return the batch in which each sample has its own rows."""
    batch: Batch = ()
    for sample, positions in zip(samples, rows, strict=True):
        batch += sample.take(positions)
    return batch


def _take(part: Any, rows: Any) -> Any:
    if is_pandas(part):
        return [part.take(positions).reset_index(drop=True) for positions in rows]
    if isinstance(rows, np.ndarray):
        return part.take(rows.astype(np.intp, copy=False), axis=0)  # 32 bits, in a browser
    return [part[positions] for positions in rows]


def join(parts: Sequence[Any]) -> Any:
    """Return the rows of all the parts, one part after another."""
    if all(map(is_pandas, parts)):
        return sys.modules["pandas"].concat(parts, ignore_index=True)
    return np.concatenate(parts)


def is_numeric(part: Any) -> bool:
    dtypes = part.dtypes if is_pandas(part) and part.ndim == 2 else [part.dtype]
    return all(dtype.kind in "biuf" for dtype in dtypes)


def as_samples(
    data: Any, paired: bool = False, nan_policy: str = "raise", minimum: int = 2
) -> list[Sample]:
    """Return the independent samples in `data`: one, unless it is a tuple that is not paired."""
    checks.choice(nan_policy, "nan_policy", ("raise", "omit"))
    several = isinstance(data, tuple) and any(map(np.iterable, data))
    several = several and not all(isinstance(item, str) for item in data)
    parts = [_copy(part) for part in (data if several else [data])]
    if paired and len({len(part) for part in parts}) > 1:
        sizes = " and ".join(f"{len(part):,}" for part in parts)
        raise ValueError(f"Paired samples need one row for each pair, but these have {sizes} rows.")
    sets = [parts] if paired else [[part] for part in parts]
    names = ["the data"] if len(sets) == 1 else [f"sample {k + 1}" for k in range(len(sets))]
    return [_clean(s, name, nan_policy, minimum) for s, name in zip(sets, names, strict=True)]


def as_numbers(data: Any, ndim: int | None = None) -> np.ndarray:
    """Return one complete sample of finite numbers, as floats."""
    if isinstance(data, tuple) and ndim != 2 and any(map(np.iterable, data)):
        raise ValueError(f"This takes one sample, not a tuple of {len(data)}. Pass each in turn.")
    x = _clean([_copy(data)], "the data", None, minimum=1).numbers()
    if ndim == 1 and x.shape[1:] == (1,):
        return x[:, 0]
    if ndim is not None and x.ndim != ndim:
        form = "one column" if ndim == 1 else "a table"
        raise ValueError(f"The data must be {form} of numbers, but have shape {x.shape}.")
    return x


def _copy(data: Any) -> Any:
    """Copy one argument, with numbers as float64 so that no integer arithmetic wraps round."""
    if is_pandas(data):
        data = data.reset_index(drop=True).infer_objects()
        if data.ndim == 1:
            return data.astype(float) if is_numeric(data) else data
        for k, dtype in enumerate(data.dtypes):
            # A table's true-or-false columns are masks, and its 17-digit integers are labels.
            if dtype.kind == "f" or (dtype.kind in "iu" and not (data.iloc[:, k] > 2**53).any()):
                data.isetitem(k, data.iloc[:, k].astype(float))
        return data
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
    if array.dtype.kind in "biuf" or (
        array.dtype == object and all(v is None or hasattr(v, "__float__") for v in array.flat)
    ):
        array = array.astype(float, copy=False)
    if np.ma.is_masked(data):
        array = np.where(data.mask, np.nan if array.dtype == float else None, array)  # type: ignore[arg-type]
    return array


def missing(part: Any) -> np.ndarray:
    """Return, for each value, whether it is NaN, None or a missing date."""
    if is_pandas(part):
        return part.isna().to_numpy()
    return (part != part) | (np.equal(part, None) if part.dtype == object else False)  # type: ignore[call-overload]


def _infinite(part: Any) -> np.ndarray:
    if is_pandas(part):
        return part.isin([np.inf, -np.inf]).to_numpy(dtype=bool)
    return np.isinf(part) if part.dtype == float else np.zeros(part.shape, dtype=bool)


def _clean(parts: list[Any], name: str, nan_policy: str | None, minimum: int) -> Sample:
    def rows_with(fault: Any) -> np.ndarray:
        return np.any([fault(part).reshape(len(part), -1).any(axis=1) for part in parts], axis=0)

    def count(bad: np.ndarray) -> str:
        return f"{bad.sum():,} of the {len(bad):,} rows of {name}, first at position {bad.argmax()}"

    if any(part.size == 0 for part in parts):
        raise ValueError(f"There are no values in {name}. At least {minimum} must be given.")
    if (bad := rows_with(_infinite)).any():
        raise ValueError(f"Infinite values in {count(bad)}. Correct or remove them.")
    kept = None
    if (bad := rows_with(missing)).any():
        if nan_policy != "omit":
            option = ', or pass nan_policy="omit" to drop those rows' if nan_policy else ""
            raise ValueError(f"Missing values (NaN) in {count(bad)}. Remove them{option}.")
        checks.warn(f"Dropped {count(bad)}, for missing values (NaN).")
        kept = ~bad
        parts = [_take(part, [np.flatnonzero(kept)])[0] for part in parts]
    if len(parts[0]) < minimum:
        raise ValueError(
            f"Resampling needs at least {minimum} rows (observations), and {name} would give "
            f"{len(parts[0])}."
        )
    return Sample(tuple(parts), kept)


def are_constant(samples: Sequence[Sample]) -> bool:
    """Whether there are columns of numbers, and none of them varies."""
    columns = [column for sample in samples for column in sample.columns()]
    return bool(columns) and not any(map(np.ptp, columns))
