"""Bootstrap distributions that are lumpy, or lie to one side of the estimate."""

from collections.abc import Iterator

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._advice.findings.finding import Finding
from bootlab._intervals.distribution import Distribution


def discrete(d: Distribution, name: str) -> Iterator[Finding]:
    order = np.argsort(d.values)
    atoms = np.cumsum(np.diff(d.values[order], prepend=-np.inf) > d.tolerance)
    mass = np.bincount(atoms, None if d.weights is None else d.weights[order])
    mass = mass / mass.sum()
    if np.sum(mass**2) - 1 / _draws(d) > 1 / 6.5:  # the chance that two replicates tie
        yield Finding(
            "discrete",
            f"The replicates of the {name} pile up on a few values, {mass.max():.0%} of them on "
            "one, so an interval's ends move in jumps.",
            "If the data are rounded, try Smoothed(). For rare events, use an exact interval.",
            10,
        )


def off_centre(e: Evidence, d: Distribution, name: str, level: float) -> Iterator[Finding]:
    if not d.se:
        return
    sizes = [len(sample) for sample in e.statistic.samples]
    could_be_pairs = len(sizes) > 1 and len(set(sizes)) == 1
    pairs = "If the samples are pairs, pass paired=True. " if could_be_pairs else ""
    ratio = abs(e.bias[d.k]) / d.se
    if ratio > (0.25 if e.traits[d.k].smooth else 0.75) + 3 / np.sqrt(_draws(d)):
        better = next(m for m in ("bca", "basic", "normal") if m in e.plan.allowed_intervals)
        yield Finding(
            "bias",
            f"The bias of the {name} is {ratio:.2g} times its standard error, and the percentile "
            "interval doubles a bias instead of removing it.",
            f'{pairs}Try ci("{better}").',
            3,
        )
    low, high = d.quantile((1 - level) / 2), d.quantile((1 + level) / 2)
    if not low - d.tolerance <= d.estimate <= high + d.tolerance:
        yield Finding(
            "outside",
            f"The {name} lies outside its own percentile interval, so the resamples are not "
            "like the sample.",
            f"{pairs}Check that the plan suits the data, and that ties do not upset the statistic.",
            8,
        )


def _draws(d: Distribution) -> float:
    """An exact bootstrap is like one with infinitely many resamples."""
    return len(d.values) if d.weights is None else np.inf
