"""A quicker way to draw the ordinary bootstrap's positions. `plans.Empirical` is the plain way.

It is NumPy's own method (Lemire's), a whole batch at a time and in two halves. Only the first half
uses the random stream, so several threads can do the second at once.
"""

from collections.abc import Iterator

import numpy as np

from bootlab._engine.batches import counts


def fractions(n: int, B: int, size: int, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """Draw how far down the n rows each position is, as 32 bits of a fraction."""
    for count in counts(B, size):
        if size * n % 2:  # each 64 random bits make two fractions, and NumPy keeps the spare one
            yield rng.integers(n, size=(size, n))[:count]
            continue
        bits = rng.bit_generator.random_raw(size * n // 2).view(np.uint32)
        # Keeping the 2^32 mod n smallest remainders would favour some rows, so redraw those.
        remainders = bits * np.uint32(n)
        if remainders.min() < 2**32 % n:
            unfair = np.flatnonzero(remainders < 2**32 % n)
            bits[unfair] = ((rng.integers(n, size=len(unfair)) << 32) + n - 1) // n
        yield bits.reshape(size, n)[:count]


def positions(drawn: np.ndarray) -> np.ndarray:
    """Return the positions that a batch of `fractions` stands for."""
    if drawn.dtype == np.uint32:  # otherwise NumPy drew the positions themselves
        drawn = np.multiply(drawn, drawn.shape[1], dtype=np.int64)
        drawn >>= 32
    return drawn.astype(np.intp, copy=False)
