"""Replicates that are not ordinary numbers."""

from collections.abc import Iterator

from bootlab._advice.evidence import Evidence
from bootlab._advice.findings.finding import Finding


def undefined(e: Evidence) -> Iterator[Finding]:
    defined = e.replicates.defined
    if count := (~defined).sum():
        yield Finding(
            "undefined",
            f"The statistic is undefined in {count:,} of the {len(defined):,} resamples. "
            "Leaving them out may hide some of its variation.",
            "Use more data, or a statistic that copes with repeated rows.",
            15,
        )
