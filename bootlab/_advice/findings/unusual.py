"""Replicates that are not ordinary numbers."""

from collections.abc import Iterator

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._advice.findings.finding import Finding
from bootlab._engine.replicates import lacking_names
from bootlab._intervals.distribution import Distribution


def undefined(e: Evidence) -> Iterator[Finding]:
    defined = e.replicates.defined
    if count := (~defined).sum():
        lacking = lacking_names(e.statistic.labels, e.replicates.undefined_in)
        remedy = "Use more data, or a statistic that copes with repeated rows."
        if lacking:
            remedy = "If that is a rare group, use Stratified(groups); if a count, return 0 for it."
        yield Finding(
            "undefined",
            f"The statistic is undefined in {count:,} of the {len(defined):,} resamples{lacking}. "
            "Leaving them out may hide some of its variation.",
            remedy,
            15,
        )


def infinite(d: Distribution, name: str) -> Iterator[Finding]:
    if share := d.share(np.isinf(d.values)):
        yield Finding(
            "infinite",
            f"The {name} is infinite in {100 * share:.2g}% of the resamples, so it has no standard "
            "error or bias.",
            "Report an interval. If an end is open, these data set no bound on that side.",
            15,
        )
