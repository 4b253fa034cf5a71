"""Telling the user, once, that a slow run has a quick equivalent.

A hint is no reason to doubt a result, and it depends on the clock. So it is not a warning, which a
program may have made an error: it goes where the progress bar goes, and is silenced with it.
"""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from bootlab import statistics
from bootlab._base.containers import is_numeric
from bootlab._engine.resamples import Resamples
from bootlab._engine.statistic import Statistic
from bootlab._engine.workers import is_watched
from bootlab.plans import Counts

_PATIENCE = 1.0  # seconds before a run counts as slow
_said: set[Any] = set()


def if_slow(batches: Iterable[Any], statistic: Statistic, resamples: Resamples) -> Iterator[Any]:
    """Pass the batches on, and give any hint that applies once they have proved slow."""
    waiting, start = is_watched(), time.monotonic()
    for batch in batches:
        yield batch
        if waiting and time.monotonic() - start >= _PATIENCE:
            waiting = False
            for hint in (_own_auc, _few_distinct_rows):
                if hint not in _said and (text := hint(statistic, resamples)):
                    _said.add(hint)
                    print(f"bootlab: {text}", file=sys.stderr)


def _own_auc(statistic: Statistic, _: Resamples) -> str | None:
    """Know it by its value, so that scikit-learn's is found even inside a lambda."""
    sample, *others = statistic.given
    if statistic.shortcut or statistic.shape or others or not all(map(is_numeric, sample.parts)):
        return None
    if sum(np.prod(part.shape[1:]) for part in sample.parts) != 2:
        return None
    columns = sample.numbers().T
    for labels, scores in (columns, columns[::-1]):
        area = statistics.auc(labels, scores) if np.isin(labels, (0, 1)).all() else np.nan
        if abs(area - statistic.estimate) < 1e-12 and area % 0.5:  # 0, 1/2 or 1 may be chance
            return (
                "This statistic looks like the area under the ROC curve. If it is, "
                "bootlab.statistics.auc(labels, scores) gives the same replicates much sooner."
            )
    return None


def _few_distinct_rows(statistic: Statistic, resamples: Resamples) -> str | None:
    if not (resamples.plan.is_ordinary and statistic.shortcut):
        return None
    rows = sum(map(len, statistic.given))
    distinct = sum(len(Counts().fit_sample(sample).rows) for sample in statistic.given)
    arguments = [part for sample in statistic.samples for part in sample.parts]
    # Drawing one count costs as much as drawing some twenty rows.
    if 100 * distinct > rows or not statistic.shortcut.summaries(arguments):
        return None
    return (
        f"Only {distinct:,} of these {rows:,} rows are distinct. plan=bootlab.plans.Counts() "
        "draws from the same distribution much sooner."
    )
