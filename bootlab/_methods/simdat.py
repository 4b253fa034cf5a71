"""SimDat as a generator of data."""

from typing import Any

import numpy as np

from bootlab import plans
from bootlab._base import checks
from bootlab._base.samples import as_samples
from bootlab._engine.batches import counts, generator
from bootlab._engine.workers import map_tasks


def simdat(
    data: Any, m: int | None = None, size: int | None = None, rng: checks.Seed = None
) -> Any:
    """Make pseudo-data that look like the data, as `bootlab.plans.SimDat` does.

    Parameters
    ----------
    data : array_like or DataFrame
        Rows are points.
    m : int, optional
        The points in a cloud. A larger m smooths more. See `bootlab.plans.SimDat` for the default.
    size : int, optional
        How many points to make, up to 100,000,000; by default, as many as there are rows.
    rng : int or numpy.random.Generator, optional

    Returns
    -------
    numpy.ndarray or DataFrame
        `size` rows, with the columns of the data.

    Examples
    --------
    >>> import bootlab as bl
    >>> simdat(bl.datasets.impact(), m=3, size=500, rng=1).shape
    (500, 2)
    """
    if len(samples := as_samples(data)) > 1:
        raise ValueError("simdat takes one table. Put the columns together with np.column_stack.")
    size = len(samples[0]) if size is None else checks.whole_number(size, "size", limit=10**8)
    clouds = plans.SimDat(m).fit(samples[0].numbers())
    stream = generator(checks.seed(rng))
    batches = list(counts(size, 1024))
    points = map_tasks(lambda count: clouds.draw(count, stream), batches, label="SimDat")
    return samples[0].like(np.concatenate(points)[None])[0][0]
