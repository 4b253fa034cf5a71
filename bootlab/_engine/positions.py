"""A quicker way to draw the ordinary bootstrap's positions. `plans.Empirical` is the plain way."""

from collections.abc import Iterator

import numpy as np

from bootlab._engine.batches import counts


def positions(n: int, B: int, size: int, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """Draw as `Empirical` does, by NumPy's own method (Lemire's) but a whole batch at a time."""
    for count in counts(B, size):
        if size * n % 2:  # each 64 random bits make two positions
            yield rng.integers(n, size=(size, n))[:count]
            continue
        bits = rng.bit_generator.random_raw(size * n // 2).view(np.uint32)
        rows = np.multiply(bits, n, dtype=np.int64)
        rows >>= 32
        # Keeping the 2^32 mod n smallest remainders would favour some rows, so redraw those.
        bits *= np.uint32(n)
        if bits.min() < 2**32 % n:
            unfair = np.flatnonzero(bits < 2**32 % n)
            rows[unfair] = rng.integers(n, size=len(unfair))
        yield rows.reshape(size, n)[:count].astype(np.intp, copy=False)
