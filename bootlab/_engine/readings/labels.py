"""Can the numbers in a result be matched from one resample to the next, and by what?"""

from dataclasses import replace

import numpy as np

from bootlab._base import checks
from bootlab._engine.answers import Answer
from bootlab._engine.readings.reading import Reading
from bootlab._engine.readings.trials import Trials, close


def are_only_rows(trials: Trials, reading: Reading, estimate: Answer) -> bool:
    """Whether a result's labels only say which rows it came from, as those of nlargest do."""
    renumbered = trials.on(replace(reading, fresh_index=True), trials.shuffled())
    if not isinstance(renumbered, Answer) or renumbered.keys is None:
        return False
    for answer in (estimate, trials.on(reading, trials.shuffled())):
        if isinstance(answer, Answer) and answer.keys and close(answer.values, renumbered.values):
            named = dict(zip(renumbered.keys, renumbered.values.flat, strict=True))
            by_label = np.array([named.get(key, np.nan) for key in answer.keys])
            if answer.keys != renumbered.keys and not close(answer.values.ravel(), by_label):
                return True
    return False


def check_order(trials: Trials, reading: Reading, estimate: Answer) -> None:
    """Warn if numbers with no labels change places when the rows do, as unsorted groups' would."""
    if not 1 < estimate.values.size < len(trials.samples[0]):
        return
    for seed in range(6):
        answer = trials.on(reading, trials.shuffled(seed))
        if not isinstance(answer, Answer) or close(answer.values, estimate.values):
            continue
        if close(np.sort(answer.values, axis=None), np.sort(estimate.values, axis=None)):
            checks.warn(
                "The statistic's numbers change places when the rows are shuffled, so a replicate "
                "may hold one group's value in another's place. Sort the groups, or return a dict."
            )
        return
