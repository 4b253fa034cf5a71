"""The few things that we do to an argument, be it an array or a pandas or polars object.

Neither library is imported here: whoever hands us one of their objects has done that.
"""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np


def is_pandas(part: Any) -> bool:
    return hasattr(part, "iloc")


def is_polars(part: Any) -> bool:
    return type(part).__module__.startswith("polars.")


def is_native(part: Any) -> bool:
    """Whether it can be resampled as it is, without being made into an array."""
    return isinstance(part, np.ndarray) or is_pandas(part) or is_polars(part)


def copy(part: Any) -> Any:
    return part.clone() if is_polars(part) else part.copy()


def take(part: Any, rows: Any) -> Any:
    """Return one resample for each row of positions."""
    if is_pandas(part):
        return [part.take(positions) for positions in rows]
    if isinstance(part, np.ndarray) and isinstance(rows, np.ndarray):
        return part.take(rows.astype(np.intp, copy=False), axis=0)  # 32 bits, in a browser
    return [part[np.asarray(positions, np.intp)] for positions in rows]


def join(parts: Sequence[Any]) -> Any:
    """Return the rows of all the parts, one part after another."""
    if all(map(is_pandas, parts)):
        return sys.modules["pandas"].concat(parts)
    if not all(map(is_polars, parts)):
        return np.concatenate(parts)
    if len(parts[0].shape) == 1:
        return join([part.to_frame(parts[0].name) for part in parts]).to_series()
    return sys.modules["polars"].concat(parts, how="diagonal_relaxed")


def columns(part: Any) -> list[Any]:
    if isinstance(part, np.ndarray):
        return list(part.reshape(len(part), -1).T)
    if len(part.shape) == 1:
        return [part]
    return part.get_columns() if is_polars(part) else [column for _, column in part.items()]


def kind(column: Any) -> str:
    """Return NumPy's letter for what a column holds: "b", "i", "u", "f", or another."""
    if not is_polars(column):
        return column.dtype.kind
    if column.dtype.is_numeric():
        return "i" if column.dtype.is_integer() else "f"
    return "b" if column.dtype == sys.modules["polars"].Boolean else "O"


def kinds(part: Any) -> set[str]:
    return {kind(part)} if isinstance(part, np.ndarray) else set(map(kind, columns(part)))


def is_numeric(part: Any) -> bool:
    return kinds(part) <= set("biuf")


def floats(part: Any) -> np.ndarray:
    """Return numbers as an array of floats, which may share the part's memory."""
    return np.asarray(part.to_numpy() if is_polars(part) else part, dtype=float)


def with_columns(part: Any, new: Mapping[int, np.ndarray]) -> Any:
    """Return a copy in which the columns at these places hold new values."""
    if not new:
        return copy(part)
    if isinstance(part, np.ndarray):
        every = [new.get(k, column) for k, column in enumerate(columns(part))]
        return np.column_stack(every).reshape(part.shape)
    if is_polars(part):
        old, Series = columns(part), sys.modules["polars"].Series
        made = [Series(old[k].name, values) for k, values in new.items()]
        return made[0] if len(part.shape) == 1 else part.with_columns(made)
    if part.ndim == 1:
        return type(part)(new[0], index=part.index, name=part.name)
    table = part.copy()
    for k, values in new.items():
        table.isetitem(k, values)
    return table


def in_kind(values: np.ndarray, letter: str) -> np.ndarray:
    """Return floats as the integers or truth values that a column held, if that loses nothing."""
    if letter not in "biu":
        return values
    with np.errstate(invalid="ignore"):
        cast = values.astype(bool if letter == "b" else np.intp)
    return cast if (cast == values).all() else values


def like(part: Any, stack: np.ndarray, keep_index: bool) -> Any:
    """Return floats, stacked as resamples by rows by columns, each in the form of the part."""
    if isinstance(part, np.ndarray):
        return in_kind(stack, kind(part)).reshape(*stack.shape[:2], *part.shape[1:])
    new = [in_kind(stack[:, :, k], kind(column)) for k, column in enumerate(columns(part))]
    blank = part if keep_index else take(part, [np.zeros(stack.shape[1], np.intp)])[0]
    if is_pandas(part) and not keep_index:
        blank = blank.reset_index(drop=True)
    if is_pandas(part) and part.ndim == 2 and all(values.dtype == float for values in new):
        return [type(part)(rows, blank.index, part.columns) for rows in stack]  # much quicker
    return [with_columns(blank, dict(enumerate(values))) for values in zip(*new, strict=True)]


def missing(part: Any) -> np.ndarray:
    """Return, for each value, whether it is NaN, None or a missing date."""
    if is_pandas(part):
        return part.isna().to_numpy()
    if is_polars(part):
        found = [np.isnan(floats(c)) if kind(c) == "f" else c.is_null() for c in columns(part)]
        return np.column_stack(found).reshape(part.shape)
    return (part != part) | (np.equal(part, None) if part.dtype == object else False)  # type: ignore[call-overload]


def infinite(part: Any) -> np.ndarray:
    """Return, for each value, whether it is infinite."""
    if is_pandas(part):
        return part.isin([np.inf, -np.inf]).to_numpy(dtype=bool)
    if is_polars(part):
        none = np.zeros(len(part), dtype=bool)
        return np.column_stack(
            [np.isinf(floats(c)) if kind(c) == "f" else none for c in columns(part)]
        )
    return np.isinf(part) if kind(part) == "f" else np.zeros(part.shape, dtype=bool)
