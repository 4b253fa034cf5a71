"""Checks on arguments. Each returns the value it accepts, or says what is wrong and what to do."""

import math
import numbers
import os
import sys
import warnings
from collections.abc import Collection
from typing import Any

import numpy as np

Seed = int | np.random.Generator | None
ALTERNATIVES = ("two-sided", "less", "greater")


class BootstrapWarning(UserWarning):
    """A result was computed, but there is a reason to doubt it.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", BootstrapWarning)
    """


def warn(message: str) -> None:
    """Warn, pointing at the caller's own line and not at one of ours."""
    frame, depth = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("bootlab."):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(message, BootstrapWarning, stacklevel=depth)


def real(value: Any, name: str) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {value!r:.60}.")
    return float(value)


def whole_number(value: Any, name: str, minimum: int = 1, limit: float = math.inf) -> int:
    if not real(value, name).is_integer() or value < minimum:
        raise ValueError(f"{name} must be a whole number of at least {minimum}, not {value}.")
    if value > limit:
        raise ValueError(f"{name} = {int(value):,} is past the limit of {limit:,}. Lower it.")
    return int(value)


def positive(value: Any, name: str) -> float:
    if not 0 < real(value, name) < math.inf:
        raise ValueError(f"{name} must be a finite number above zero, not {value}.")
    return float(value)


def choice(value: Any, name: str, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}.")
    return value


def level(value: Any) -> float:
    if not 0 < real(value, "level") < 1:
        hint = f" For {value:g}%, use {value / 100:g}." if 1 < value < 100 else ""
        raise ValueError(f"level must lie strictly between 0 and 1, not {value}.{hint}")
    if value < 0.5:
        warn(f"level={value:g} gives a {100 * value:g}% interval. Did you mean {1 - value:g}?")
    return float(value)


def tails(confidence: float, alternative: str) -> tuple[float, float]:
    """Return the probabilities below an interval's two ends; 0 or 1 leaves that end open."""
    alpha = 1 - confidence
    sides = {"two-sided": (alpha / 2, 1 - alpha / 2), "less": (0, 1 - alpha), "greater": (alpha, 1)}
    return sides[choice(alternative, "alternative", ALTERNATIVES)]


def resamples(B: Any, minimum: int = 2) -> int:
    return whole_number(B, "B", minimum, limit=100_000_000)


def workers(value: Any) -> int:
    return -1 if value == -1 else whole_number(value, "workers (or -1 for every core)")


def seed(rng: Any) -> int:
    """Return a whole number that stands for `rng`, so that a run can be replayed from it."""
    if rng is None:
        return int.from_bytes(os.urandom(4))
    if isinstance(rng, np.random.Generator | np.random.SeedSequence | np.random.BitGenerator):
        return int(np.random.default_rng(rng).integers(2**63))
    if isinstance(rng, bool) or not isinstance(rng, numbers.Integral):
        raise TypeError(f"rng must be a whole number or a numpy Generator, not {rng!r:.60}.")
    return whole_number(rng, "A seed", minimum=0)
