"""Simulate every stop when an explorer is made, so that its sliders answer at once."""

from collections.abc import Callable, Iterable
from functools import cache
from itertools import product
from typing import Any, TypeVar

from bootlab._engine.workers import map_tasks

T = TypeVar("T")


def ahead(function: Callable[..., T], *stops: Iterable[Any]) -> Callable[..., T]:
    """Return `function`, with its result remembered for every combination of the stops.

    A progress bar appears if that takes long. Other arguments are worked out when they are met.
    """
    remembered = cache(function)
    map_tasks(lambda values: remembered(*values), list(product(*stops)), label="Preparing sliders")
    return remembered
