"""Random generators that a function carries with it.

Every task that goes to a worker takes a copy of them in the same state, and would draw the same
numbers as the last.
"""

import io
import pickle
import random
from types import FunctionType
from typing import Any

import numpy as np

_KINDS = (np.random.BitGenerator, np.random.Generator, np.random.RandomState, random.Random)


def carried_by(function: Any) -> list[Any]:
    """Return the generators that would be copied with the function."""
    import cloudpickle

    found = []

    class Watcher(cloudpickle.Pickler):
        def reducer_override(self, thing: Any) -> Any:
            # A module's function is sent by name, and each worker makes its globals anew.
            names = thing.__code__.co_names if isinstance(thing, FunctionType) else ()
            for each in [thing, *(thing.__globals__.get(name) for name in names)]:
                if isinstance(each, _KINDS) and not isinstance(each, random.SystemRandom):
                    found.append(each)
            return super().reducer_override(thing)

    try:
        Watcher(io.BytesIO()).dump(function)
    except (TypeError, pickle.PicklingError):  # joblib will say so, if it has to send it
        return []
    return found


def states(generators: list[Any]) -> bytes:
    return pickle.dumps(generators)
