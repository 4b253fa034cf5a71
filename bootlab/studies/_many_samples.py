"""The quick path of `small_sample_bias`, which simulates a whole batch of samples at once."""

import numpy as np


def simulate_together(
    numbers: range, m: int, n: int, factors: tuple[int, ...], a: np.ndarray, B: int, seed: int
) -> np.ndarray:
    """Return the sums, over these samples, of the bootstrap's tails and of their squares."""
    rng = np.random.default_rng([seed, numbers.start])
    count = len(numbers)
    x = np.sort(rng.standard_normal((count, n)))
    # Under every factor a draw comes from the same step, which steadies their differences.
    step, u = rng.integers(n, size=(m, count, B)), rng.random((m, count, B))
    step = step.astype(np.intp) + n * np.arange(count)[:, None]  # 32 bits, in a browser
    layers = _layers(x, factors[-1], rng)
    tails = np.empty((count, 3, len(factors), len(a)))
    for j, factor in enumerate(factors):
        samples = layers[:factor]
        resamples = samples.take((u * factor).astype(np.intp) * x.size + step)
        d = abs(resamples.mean(axis=0) - samples.mean(axis=(0, 2))[:, None])
        s = samples.std(axis=(0, 2), ddof=1)[:, None]
        with np.errstate(divide="ignore"):  # m equal values give infinity, which is in the tail
            pivots = np.array([d, d / s, d / resamples.std(axis=0, ddof=1)])
        for k, threshold in enumerate(a):
            # The population is symmetric, so half of both tails estimates the upper one.
            tails[:, :, j, k] = np.count_nonzero(pivots > threshold, axis=2).T / (2 * B)
    return np.array([tails.sum(axis=0), (tails**2).sum(axis=0)])


def _layers(x: np.ndarray, factor: int, rng: np.random.Generator) -> np.ndarray:
    """Return the sorted samples, then ``factor - 1`` layers that hold one value from each step."""
    u = rng.random((factor, *x.shape))
    u[0] = 0
    gaps = np.diff(x)
    layers = x + u * np.c_[gaps, gaps[:, -1]]
    # The second half of the last step is the half step below the minimum.
    last = u[..., -1]
    layers[..., -1] = np.where(last < 0.5, layers[..., -1], x[:, 0] - (1 - last) * gaps[:, 0])
    return layers
