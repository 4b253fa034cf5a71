"""How the statistic is handed its data. Nothing here is needed to understand the methods.

The rule is that it gets the caller's own object, and then rows of that object. But some functions
go wrong on those and right on floats, or on rows numbered afresh. So where the data allow more than
one reading, the function is tried on each, and on a few resamples, before the run begins.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab._base.samples import Sample
from bootlab._engine.readings import index, types
from bootlab._engine.readings.reading import Reading
from bootlab._engine.readings.trials import Trials


def choose(function: Any, samples: Sequence[Sample]) -> Reading:
    """Return the reading on which the function means what its author meant."""
    parts = [part for sample in samples for part in sample.parts]
    plain = all(isinstance(part, np.ndarray) and part.dtype == float for part in parts)
    if plain and not any(sample.originals for sample in samples):
        return Reading()
    trials = Trials(function, samples)
    if (reading := types.first_that_works(trials)) is None:
        return Reading()  # which fails again, in plain view
    types.check_originals(trials, reading)
    return index.settle(trials, types.settle(trials, reading))
