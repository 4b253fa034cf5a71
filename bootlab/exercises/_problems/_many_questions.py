"""Checks for the sheet on many questions at once."""

from functools import cache
from itertools import permutations
from statistics import NormalDist

import numpy as np

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import reference_rng
from .._targets import any_rule, between, exactly, quantile_of, share_of

ADDED_UP = Mistake("the chances added up", "That counts an experiment with two alarms twice.")
NO_ALARM = Mistake("the chance of no alarm", "The question asks for the chance of at least one.")
BONFERRONI = Mistake(
    "Bonferroni's level",
    "It is a little strict. Solve your first formula for the level.",
)
OWN_COLUMN = Mistake(
    "each outcome judged by its own shuffles", "Judge it by the largest in each shuffle."
)
SIGNED = Mistake("signs kept", "A large negative value is as extreme. Take absolute values first.")
NOT_COUNTED = Mistake("the observed data left out of the count", "They are one more shuffle.")
TIES = Mistake("ties not counted as extreme", "Count the values that are at least as extreme.")
ONE_OUTCOME = Mistake("the critical value of one outcome", "Keep each shuffle's largest |t|.")
APART = Mistake(
    "each day shuffled by itself", "A chick's weights belong together. Shuffle whole rows."
)
TWO_TAILS = Mistake("a two-sided p-value", "The claim is about one direction only.")
COUNTED_TWICE = Mistake(
    "the observed data counted twice", "A full list of orders already holds the real one."
)
POINTWISE = Mistake(
    "the largest of the pointwise quantiles", "Take each replicate's maximum first."
)
UNSCALED = Mistake("errors in their own units", "Divide each column by its standard error.")


def twenty(chance: Answer, level: Answer) -> str:
    right = 1 - 0.95**20
    usual = {ADDED_UP: exactly(1), NO_ALARM: exactly(1 - right)}
    chance.expect(
        exactly(right),
        {**usual, mistakes.PER_CENT: exactly(100 * right)},
        hint="Independent chances multiply.",
    )
    level.expect(
        exactly(1 - 0.95 ** (1 / 20)),
        {BONFERRONI: exactly(0.05 / 20)},
        hint="All twenty must stay quiet with probability 0.95.",
    )
    return "Bonferroni's 0.0025 is hardly stricter, so on independent outcomes it wastes little."


def single_step(max_t: Answer, rng: np.random.Generator) -> str:
    cases = []
    for B, k in [(39, 3), (59, 5), (19, 2)]:
        null = rng.normal(size=(B, k))
        observed = np.linspace(-2.2, 1.1, k)
        observed[-1] = np.median(abs(null).max(axis=1))  # a tie with one shuffle
        cases.append((observed, null))

    for (observed, null), answer in max_t.tried_on(cases):
        B, t, largest = len(null), abs(observed), abs(null).max(axis=1, keepdims=True)

        def p(reached: np.ndarray, B: int = B) -> np.ndarray:
            return (reached.sum(axis=0) + 1) / (B + 1)

        signed = null.max(axis=1, keepdims=True)
        answer.expect(
            exactly(p(largest >= t)),
            {
                TIES: exactly(p(largest > t)),
                OWN_COLUMN: exactly(p(abs(null) >= t)),
                NOT_COUNTED: exactly((largest >= t).mean(axis=0)),
                SIGNED: [
                    exactly(p(a >= b))
                    for a, b in [(signed, observed), (signed, t), (largest, observed)]
                ],
            },
            hint="Each row of `null` is one shuffle, and gives one maximum.",
        )
    return "One set of maxima serves every outcome."


@cache
def chick_sizes(B: int = 20_000) -> tuple[np.ndarray, np.ndarray]:
    """The observed |t| on each day, and its value in B shuffles of whole chicks."""
    chick, diet, day, weight = datasets.chicks().T
    groups = [chick[(day == 21) & (diet == k)] for k in (2, 3)]
    table = np.array([weight[(chick == c) & (day > 0)] for c in np.concatenate(groups)])
    first = np.tile(np.arange(20) < 10, (B + 1, 1))
    first[1:] = reference_rng().permuted(first[1:], axis=1)
    averaging = np.array([first, ~first]) / 10
    means = averaging @ table
    variances = averaging @ table**2 - means**2
    sizes = abs(means[0] - means[1]) / np.sqrt(variances.sum(axis=0) / 9)
    return sizes[0], sizes[1:]


def days(critical: Answer, p_last: Answer) -> str:
    observed, null = chick_sizes()
    largest, apart = null.max(axis=1), reference_rng().permuted(null, axis=0).max(axis=1)

    def p(values: np.ndarray) -> float:
        return float(np.mean(values >= observed[-1]))

    critical.expect(
        quantile_of(largest, 0.95, 5000),
        {ONE_OUTCOME: between(1.9, 2.3), APART: quantile_of(apart, 0.95, 5000)},
        hint="Use at least 5,000 shuffles of whole rows, and Welch's t for each column.",
    )
    p_last.expect(
        share_of(p(largest), 5000, known_from=len(null)),
        {OWN_COLUMN: share_of(p(null[:, -1]), 5000, known_from=len(null))},
        hint="How often does a shuffle's largest |t| reach the real |t| of the last day?",
    )
    return "Eleven weighings of the same chicks are far fewer than eleven separate questions."


@cache
def orders_reaching() -> int:
    before, after = datasets.cd4()[:7].T
    return int(np.sum(np.array(list(permutations(before))) @ after >= before @ after - 1e-9))


def cell_counts(orders: Answer, p_exact: Answer) -> str:
    orders.expect(exactly(5040), hint="In how many orders can seven values be put?")
    k = orders_reaching()
    p_exact.expect(
        exactly(k / 5040),
        {TWO_TAILS: exactly(2 * k / 5040), COUNTED_TWICE: exactly((k + 1) / 5041)},
        hint="Hold one column still, and count the correlations that reach the real one.",
    )
    return "No shape was assumed for either column."


def band(multiplier: Answer, rng: np.random.Generator) -> str:
    cases = []
    for k, level in [(12, 0.95), (30, 0.8)]:
        estimate, se = rng.normal(size=k), rng.uniform(2, 9, k)
        cases.append((estimate + se * rng.normal(size=(2000, k)), estimate, level))

    for (replicates, estimate, level), answer in multiplier.tried_on(cases):
        errors = replicates - estimate
        scaled = errors / replicates.std(axis=0)
        one = NormalDist().inv_cdf((1 + level) / 2)
        right = any_rule(abs(scaled).max(axis=1), level)
        answer.expect(
            between(right.low * np.sqrt(1 - 1 / len(errors)), right.high),  # either divisor
            {
                POINTWISE: between(one - 0.15, one + 0.25),
                SIGNED: any_rule(scaled.max(axis=1), level),
                UNSCALED: any_rule(abs(errors).max(axis=1), level),
            },
            hint="Each replicate has one worst error. Take the `level` quantile of those.",
        )
    return "It is max-T, with resamples in place of shuffles."


PROBLEMS = {
    "twenty": twenty,
    "max-t": single_step,
    "days": days,
    "cell-counts": cell_counts,
    "band": band,
}
