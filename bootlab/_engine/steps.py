"""The engine's side of a bootstrap. Weights and short cuts are chosen here, out of sight."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bootlab._base.samples import Sample
from bootlab._engine import hints, pieces
from bootlab._engine.replicates import Replicates, gather
from bootlab._engine.resamples import Resamples
from bootlab._engine.statistic import Statistic
from bootlab._engine.weights import Weighted
from bootlab._engine.workers import map_batches
from bootlab.plans import Plan


def prepare(function: Any, samples: Sequence[Sample], plan: Plan) -> Statistic:
    """Return the statistic, ready for whatever the plan draws."""
    return Weighted(function, samples) if plan.draws_weights else Statistic(function, samples)


def draw(plan: Plan, worlds: Sequence[Any], statistic: Statistic, B: int, seed: int) -> Resamples:
    """Return B resamples from the worlds."""
    resamples = Resamples(plan, statistic.given, worlds, B, seed)
    return statistic.shortcut.own_resamples(resamples) if statistic.shortcut else resamples


def recompute(statistic: Statistic, resamples: Resamples, workers: int) -> Replicates:
    """Return the statistic of every resample."""
    plan = resamples.plan
    values = _by_shortcut(statistic, resamples, workers)
    if values is None:
        batches = hints.if_slow(resamples.batches(statistic.samples), statistic, resamples)
        quick = statistic.is_quick and not plan.draws_weights
        values = map_batches(
            statistic.of_resamples, batches, resamples.B, workers=workers, quick=quick
        )
    return gather(statistic, values, plan.spread_factor(len(resamples.samples[0])))


def _by_shortcut(statistic: Statistic, resamples: Resamples, workers: int) -> np.ndarray | None:
    """Return every replicate, if they can be had without building the resamples."""
    if statistic.shortcut is None:
        return None
    values = statistic.shortcut.replicates(resamples, workers)
    return pieces.replicates(statistic, resamples, workers) if values is None else values
