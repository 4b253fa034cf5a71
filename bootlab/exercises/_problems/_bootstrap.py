"""Checks for the sheet on the bootstrap."""

from functools import cache

import numpy as np

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import Spy, check_resamples, distinct_values, resamples
from .._targets import exactly, sd_of

B = 500  # the fewest resamples that the sheet asks for

MEAN_OF_RATIOS = Mistake(
    "the mean of the ratios, not the ratio of the totals",
    "The two differ when richer households spend a different share. Add up each column first.",
)
COPIES_IGNORED = Mistake(
    "the copies were left out",
    "Follow the colleague's recipe as it stands, flaw and all: resample the whole pasted array.",
)


def one_resample(resample: Answer, rng: np.random.Generator) -> str:
    for n in (5, 8, 13):
        x = distinct_values(n, rng)
        check_resamples([resample.call(x, rng).numbers() for _ in range(300)], x, 300)
    resample.unaided(x, rng)
    return "Your resamples have the right size, and repeat some values while missing others."


def standard_error(bootstrap_se: Answer, rng: np.random.Generator) -> str:
    cases = [
        (distinct_values(8, rng), Spy(np.mean), 200, rng),
        (distinct_values(15, rng), Spy(np.max), 150, rng),
        (distinct_values(6, rng) / 64, Spy(np.sum), 300, rng),
    ]
    for (x, statistic, count, _), se in bootstrap_se.tried_on(cases):
        statistic.forget_jackknife(x)
        check_resamples(statistic.samples, x, count)
        target = statistic.summary(np.std, x, count).widened(0.01)
        se.expect(
            target,
            mistakes.of_se(target, len(x), count),
            hint="Your resamples are sound. Which summary of the B replicates measures spread?",
        )
    return "It works for three different statistics, and needs a formula for none of them."


@cache
def geyser_quartiles() -> np.ndarray:
    return np.quantile(resamples(datasets.geyser()), [0.25, 0.75, 0.0025, 0.0075], axis=1)


def quartiles(se_lower: Answer, se_upper: Answer) -> str:
    minutes = datasets.geyser()
    lower, upper, *near_minimum = (sd_of(replicates, B) for replicates in geyser_quartiles())
    for answer, target, other in [(se_lower, lower, upper), (se_upper, upper, lower)]:
        answer.expect(
            target,
            {
                mistakes.WRONG_ORDER: other,
                mistakes.SHARE_AS_PERCENTILE: near_minimum,
                mistakes.SPREAD_OF_DATA: exactly(minutes.std(), relative=0.01),
                **mistakes.of_se(target, len(minutes), B),
            },
            hint=f"Take the quartile of each of at least {B} resamples of the eruptions.",
        )
    return "One sample, two quartiles, and far from equal precision."


@cache
def food_shares() -> tuple[np.ndarray, np.ndarray]:
    """Replicates of the share with households kept whole, and with their columns drawn apart."""
    income, food = resamples(datasets.engel(), 10_000).sum(axis=1).T
    return food / income, food / np.roll(income, 1)


def pairs(share: Answer, se_share: Answer) -> str:
    income, food = datasets.engel().T
    estimate = exactly(food.sum() / income.sum())
    share.expect(
        estimate,
        {MEAN_OF_RATIOS: exactly(np.mean(food / income)), mistakes.PER_CENT: estimate * 100},
        hint="Column 0 is income and column 1 is food.",
    )
    whole, apart = (sd_of(replicates, B) for replicates in food_shares())
    se_share.expect(
        whole,
        {mistakes.PAIRS_APART: apart, **mistakes.of_se(whole, len(income), B)},
        hint=f"Draw {len(income)} whole rows for each of at least {B} resamples.",
    )
    return "Each household's income and food bill stayed together."


@cache
def geyser_means(copies: int) -> np.ndarray:
    return resamples(np.tile(datasets.geyser(), copies), 10_000).mean(axis=1)


def copies(se_more_resamples: Answer, se_more_copies: Answer) -> str:
    n = len(datasets.geyser())
    once, pasted = sd_of(geyser_means(1), 4 * B), sd_of(geyser_means(4), B)
    se_more_resamples.expect(
        once,
        {mistakes.WRONG_SIZE: pasted, **mistakes.of_se(once, n, 4 * B)},
        hint=f"Take the mean of each of {4 * B:,} resamples of the {n} eruptions.",
    )
    se_more_copies.expect(
        pasted,
        {COPIES_IGNORED: sd_of(geyser_means(1), B), **mistakes.of_se(pasted, 4 * n, B)},
        hint=f"The pasted array has {4 * n} values, and so has each resample of it.",
    )
    for answer, times in [(se_more_resamples, 1), (se_more_copies, 4)]:
        answer.refuse(
            np.tile(datasets.geyser(), times).std(ddof=1) / np.sqrt(times * n), mistakes.FORMULA
        )
    return "Both are computed correctly. Whether both deserve belief is the next question."


PROBLEMS = {
    "one-resample": one_resample,
    "standard-error": standard_error,
    "quartiles": quartiles,
    "pairs": pairs,
    "copies": copies,
}
