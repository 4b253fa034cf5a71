"""The true value in a fitted or smoothed world, from which bias is measured.

Such a world has a truth of its own: its variance, say, is not the sample's. Pooling k resamples
leaves 1/k of the bias, so comparing pooled with single resamples reveals the bias, and with it
that true value.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from bootlab._advice import probes
from bootlab._base.containers import join
from bootlab._base.samples import Batch
from bootlab._base.traits import Traits
from bootlab._engine.replicates import Replicates
from bootlab._engine.resamples import Resamples
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import map_batches


def pooled_centre(
    f: Statistic, traits: Sequence[Traits], resamples: Resamples, r: Replicates, workers: int
) -> np.ndarray:
    """Return the world's true values, or the estimate where pooling cannot find them."""
    # Pooling would change what a sum or an extreme means; those keep the estimate.
    slack = np.maximum(r.se, abs(r.estimate) / (len(f.samples[0]) + 1))
    poolable = (abs(probes.effect_of_repeating(f)) <= slack) & [not t.extreme for t in traits]
    if not poolable.any():
        return r.estimate

    k = min(32 if f.is_quick else 4, resamples.B)
    pools = resamples.B // k
    batches = _pooled(resamples.batches(f.samples), k)
    quick = f.cheap_to_leave_out
    pooled = map_batches(f, batches, pools, workers=workers, quick=quick, label="Bias")
    pooled = pooled.reshape(pools, -1)
    single = np.full((resamples.B, r.estimate.size), np.nan)
    single[r.defined] = r.values
    with np.errstate(invalid="ignore"):
        gaps = single[: pools * k].reshape(pools, k, -1).mean(axis=1) - pooled
    usable = np.isfinite(gaps).all(axis=1)
    if not usable.any():
        return r.estimate

    # A sum near zero survives repeating, but gives itself away by not settling down.
    poolable &= pooled[usable].std(axis=0) < 0.8 * r.se
    gap = gaps[usable].mean(axis=0)
    gap[abs(gap) < 1e-9 * r.se] = 0  # a mean has no bias at all, only rounding error
    return np.where(poolable, r.mean - gap * k / (k - 1), r.estimate)


def _pooled(batches: Iterator[Batch], k: int) -> Iterator[Batch]:
    """Join each k resamples into one."""
    group = []
    for batch in batches:
        for resample in zip(*batch, strict=True):
            group.append(resample)
            if len(group) == k:
                joined = [join(parts) for parts in zip(*group, strict=True)]
                yield tuple(p[None] if isinstance(p, np.ndarray) else [p] for p in joined)
                group = []
