"""Random streams, and the batches that resamples come in.

Resamples come from a single random stream, in batches whose size depends on the data alone. So a
seed gives the same replicates with any number of workers, and a larger B extends a smaller one.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np

from bootlab._base.samples import Sample

VALUES_IN_A_BATCH = 2**16  # few enough to stay in the cache

# Linux's allocator gives each batch's memory back to the system, and then pays to fetch it again,
# until it has once freed a larger block. Doing that now makes resampling up to three times quicker.
np.empty(2**20)


def generator(seed: int) -> np.random.Generator:
    # Drawing positions is most of the work, and SFC64 is NumPy's quickest source of them.
    return np.random.Generator(np.random.SFC64(seed))


def batch_size(samples: Sequence[Sample], rows: Sequence[int] | None = None) -> int:
    """Return how many resamples make a batch.

    `rows` is the size of each sample's resamples, if that is not its own.
    """
    values = 0.0
    for sample, m in zip(samples, rows or map(len, samples), strict=True):
        growth = max(1, m / len(sample))
        values += sum(math.prod(part.shape) * growth for part in sample.parts)
    return max(1, min(1024, int(VALUES_IN_A_BATCH / values)))


def counts(total: int, size: int) -> Iterator[int]:
    """Split a total into batches of the given size, and what is left."""
    return (min(size, total - start) for start in range(0, total, size))


def stacked(rows: Iterable[Sequence[int]], size: int) -> Iterator[np.ndarray]:
    """Gather an enumeration's rows of positions into arrays of `size` rows."""
    rows = iter(rows)
    while batch := list(islice(rows, size)):
        yield np.array(batch, dtype=np.intp)


def log_choose(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def enumeration_size(log_count: float, rows: int, remedy: str) -> int:
    """Return the size of an enumeration, or refuse it. Logarithms keep vast ones quick."""
    count = round(math.exp(min(log_count, 50)))
    if count > 2_000_000 or count * rows > 50_000_000:
        size = f"{count:,}" if count < 10**12 else f"about 10^{log_count / math.log(10):,.0f}"
        raise ValueError(
            f"There are {size} resamples of {rows:,} rows to list, and the limit is 2,000,000 "
            f"resamples or 50,000,000 rows in all. {remedy}"
        )
    return count
