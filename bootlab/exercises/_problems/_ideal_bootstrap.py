"""Checks for the sheet on the ideal bootstrap."""

import itertools
import math
from functools import cache

import numpy as np
from scipy import stats

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import distinct_values, reference_rng, resamples
from .._targets import exactly, sd_of

EQUAL_CHANCES = Mistake(
    "unordered resamples counted as equally likely",
    "There is one way to draw a, a, a, but there are several ways to draw an a, a b and a c.",
)
SAMPLE_DIVISOR = Mistake(
    "the divisor for a sample, used on a whole distribution",
    "Taking one from the divisor allows for an estimated mean. Here the mean is known exactly.",
)
ONE_ORDER = Mistake(
    "the chance of one order only", "Several ordered resamples can share the same counts."
)
NOT_DIVIDED = Mistake(
    "a number of ways, not a probability", "How many ordered resamples are there in all?"
)
OFF_BY_ONE = Mistake(
    "a count that is off by one",
    "Try three draws: how many must be small for the middle one to be? Mind what `sf` gives.",
)
TIES_LEFT_OUT = Mistake(
    "values equal to the limit were left out", "The question says 3.7 or less, and some are 3.7."
)
SIMULATED = Mistake(
    "a simulated value", "It is close, but the binomial law gives the answer exactly."
)
LINEAR_IN_B = Mistake(
    "noise taken to fall in proportion to B", "Doubling the resamples does not halve the noise."
)
DRAWS_NOT_MEAN = Mistake(
    "the noise in the mean, not in its standard error",
    "Each repeat should end in one standard error. Take the standard deviation of those.",
)


def enumerate_all(ideal_se: Answer, rng: np.random.Generator) -> str:
    cases = [
        (distinct_values(3, rng), np.mean),
        (distinct_values(4, rng), np.max),
        (np.array([2.0, 2.0, 7.0]), np.median),
        (distinct_values(5, rng), np.sum),
    ]
    for (x, statistic), se in ideal_se.tried_on(cases):
        n = len(x)
        ordered = list(itertools.product(x, repeat=n))
        replicates = statistic(ordered, axis=1)
        unordered = statistic(list(itertools.combinations_with_replacement(x, n)), axis=1)
        se.expect(
            exactly(replicates.std(), relative=1e-6),
            {
                SAMPLE_DIVISOR: exactly(replicates.std(ddof=1)),
                EQUAL_CHANCES: [exactly(unordered.std(ddof=ddof)) for ddof in (0, 1)],
                mistakes.IGNORES_STATISTIC: exactly(np.mean(ordered, axis=1).std()),
                mistakes.WITHOUT_REPLACEMENT: exactly(0),
                mistakes.ROOT_N_AGAIN: exactly(replicates.std() / np.sqrt(n)),
                mistakes.VARIANCE_FOR_SD: exactly(replicates.var()),
            },
            hint=f"These {n} values have {n**n} ordered resamples. Use each once, ties or not.",
        )
    return "Ten values would have ten billion ordered resamples, so read on for a shorter way."


def counts(chance: Answer) -> str:
    cases = [[2, 0, 1], [1, 1, 1], [0, 4, 0, 0], [2, 2, 0, 1, 0], [1] * 10]
    for (drawn,), probability in chance.tried_on([(np.array(case),) for case in cases]):
        n = len(drawn)
        target = exactly(stats.multinomial.pmf(drawn, n, np.full(n, 1 / n)))
        probability.expect(
            target,
            {
                ONE_ORDER: exactly(1 / n**n),
                EQUAL_CHANCES: exactly(1 / math.comb(2 * n - 1, n)),
                NOT_DIVIDED: target * n**n,
            },
            hint="Count the orders that give these counts. Swapping two copies changes nothing.",
        )
    return (
        "The likeliest resample is the sample itself, with every count 1. "
        "For n = 10 even that turns up only once in about 2,756 resamples."
    )


def median(p_short: Answer, se_median: Answer) -> str:
    minutes = np.sort(datasets.geyser())
    n, middle = len(minutes), len(minutes) // 2 + 1

    def cdf(share: np.ndarray | float, rank: int = middle) -> np.ndarray:
        """The chance that the draw of this rank lies in the lowest `share` of the data."""
        return stats.beta.cdf(share, rank, n + 1 - rank)

    def se(rank: int = middle) -> float:
        weights = np.diff(cdf(np.arange(n + 1) / n, rank))
        return np.sqrt(weights @ minutes**2 - (weights @ minutes) ** 2)

    short = float(np.mean(minutes <= 3.7))
    p_short.expect(
        exactly(cdf(short)),
        {
            OFF_BY_ONE: [exactly(cdf(short, middle + step)) for step in (-1, 1)],
            mistakes.WRONG_TAIL: [exactly(1 - cdf(short, middle + step)) for step in (0, 1)],
            TIES_LEFT_OUT: exactly(cdf(float(np.mean(minutes < 3.7)))),
            SIMULATED: exactly(cdf(short), relative=0.15),
        },
        hint="What is the chance that one draw is 3.7 or less? How many such draws do you need?",
    )
    se_median.expect(
        exactly(se()),
        {
            OFF_BY_ONE: [exactly(se(middle + step)) for step in (-1, 1)],
            mistakes.VARIANCE_FOR_SD: exactly(se() ** 2),
            SIMULATED: exactly(se(), relative=0.1),
        },
        hint="Your probabilities should add up to 1. Use them as weights, for the mean as well.",
    )
    return "A sum of about a hundred terms has done the work of all those resamples."


@cache
def repeated_ses() -> tuple[np.ndarray, np.ndarray]:
    """Standard errors of the mean under other seeds, and from other samples."""
    incomes = datasets.engel()[:, 0]
    rng = reference_rng()
    seeds = [rng.choice(incomes[:20], (100, 100, 20)).mean(axis=2).std(axis=1) for _ in range(30)]
    return np.concatenate(seeds), resamples(incomes, 40_000, size=20).std(axis=1) / np.sqrt(20)


def two_noises(seed_noise: Answer, sample_noise: Answer, B_needed: Answer) -> str:
    incomes = datasets.engel()[:, 0]
    seeds, samples = repeated_ses()
    by_seed, by_sample = sd_of(seeds, 200), sd_of(samples, 1000)
    ideal = incomes[:20].std() / np.sqrt(20)
    seed_noise.expect(
        by_seed,
        {mistakes.SAME_RESAMPLE: exactly(0), DRAWS_NOT_MEAN: exactly(ideal, relative=0.05)},
        hint="Each of the 200 repeats draws 100 new resamples of the same 20 incomes.",
    )
    sample_noise.expect(
        by_sample,
        {DRAWS_NOT_MEAN: exactly(incomes.std() / np.sqrt(20), relative=0.15)},
        hint="Each repeat draws 20 new incomes from `population`, and uses the closed form.",
    )
    times_too_noisy = by_seed / (0.01 * ideal)
    B_needed.expect(
        times_too_noisy.map(np.square) * 100,
        {LINEAR_IN_B: times_too_noisy * 100},
        hint="By what factor must `seed_noise` fall? It came from 100 resamples.",
    )
    return "Only the smaller of the two noises can be cured by computing."


def dice(true_se: Answer, too_small: Answer) -> str:
    rolls = np.array(list(itertools.product(range(1, 7), repeat=3)))
    variance = 35 / 12  # of one roll
    true_se.expect(
        exactly(np.sqrt(variance / 3)),
        {
            SAMPLE_DIVISOR: [
                exactly(np.sqrt(variance / 3 * size / (size - 1))) for size in (6, 216)
            ],
            mistakes.SPREAD_OF_DATA: exactly(np.sqrt(variance)),
            mistakes.VARIANCE_FOR_SD: exactly(variance / 3),
        },
        hint="Take the mean of each of the 216 samples. The faces run from 1 to 6.",
    )
    share = np.mean(rolls.var(axis=1) < variance)
    too_small.expect(
        exactly(share),
        {
            mistakes.WRONG_TAIL: exactly(1 - share),
            mistakes.PER_CENT: exactly(100 * share),
            SAMPLE_DIVISOR: exactly(np.mean(rolls.var(axis=1, ddof=1) < variance)),
        },
        hint="Call `ideal_se` on each of the 216 ordered samples, with `np.mean`.",
    )
    return "Not one random number was used, so none of this error is Monte Carlo error."


PROBLEMS = {
    "enumerate": enumerate_all,
    "counts": counts,
    "median": median,
    "two-noises": two_noises,
    "dice": dice,
}
