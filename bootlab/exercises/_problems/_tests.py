"""Checks for the sheet on tests."""

import math
from functools import cache

import numpy as np

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake, Wrong
from .._resamples import check_even, check_sizes, distinct_values, reference_rng, resamples
from .._samples import FAILURE_HOURS, MAIZE
from .._targets import Target, between, exactly, quantile_of, share_of

NOT_COUNTED = Mistake(
    "the observed data left out of the count",
    "They are one more draw, both among the extreme values and in the total.",
)
COUNTED_TWICE = Mistake(
    "the observed data counted twice", "A full list of arrangements already holds the real one."
)
TIES = Mistake("ties not counted as extreme", "Count the values that are at least as extreme.")
ONE_TAIL = Mistake("one tail of a two-sided test", "A surprise on either side would have counted.")
TWO_TAILS = Mistake("a two-sided p-value", "The claim is about one direction only.")
ABOVE_ONE = Mistake("a p-value above 1", "Doubling can overshoot. Put a cap on it.")
GROUP_SIZES = Mistake("groups of the wrong sizes", "Each group keeps the size that it really had.")
WITH_REPLACEMENT = Mistake(
    "values repeated or lost", "A relabelling uses every value once. Shuffle once, and then cut."
)
NOT_MIXED = Mistake(
    "each group shuffled by itself", "Values must be able to cross from one group to the other."
)
FEW_DEALS = Mistake("too little shuffling", "Every way of dealing the labels should be possible.")
UNPAIRED = Mistake("arrangements that break up the pairs", "Each plant stays with its partner.")
PLANNED_PAIR = Mistake(
    "the same two groups in every deal",
    "The analyst picks her pair after looking. Let her look at each deal too.",
)
OTHER_GAP = Mistake(
    "another gap, or a two-sided test", "Take group 3 less group 1, with its sign, and cut off 5%."
)
NULL_IS_FALSE = Mistake(
    "resampling from data for which the null hypothesis is false",
    "Those resamples centre on the observed mean, so it can never look extreme. Alter them first.",
)
OTHER_NULL = Mistake("the other population", "One adds a constant, and the other multiplies.")
SAME_SPREAD = Mistake(
    "groups that shuffling cannot tell apart",
    "Check that the group of 20 has standard deviation 4, and use the plain difference here.",
)
FIXED_DENOMINATOR = Mistake(
    "one denominator for every shuffle",
    "Dividing every shuffle by one number changes nothing. Each needs its own standard error.",
)


def counting(p_value: Answer) -> str:
    values = np.arange(1.0, 20.0) ** 2  # skewed, and the observed value may tie with one
    cases = [
        (observed, values, alternative)
        for observed in (300.0, 500.0, 20.0, 256.0, 9.0, 100.0)
        for alternative in ("greater", "less", "two-sided")
    ]

    def p(observed: float, alternative: str, ties: int = 1, own: int = 1, total: int = 20) -> float:
        tied = ties * np.sum(values == observed) + own
        above, below = np.sum(values > observed) + tied, np.sum(values < observed) + tied
        counts = {"greater": above, "less": below, "two-sided": 2 * min(above, below)}
        return counts[alternative] / total

    for (observed, _, alternative), answer in p_value.tried_on(cases):
        right = p(observed, alternative)
        other = "less" if alternative == "greater" else "greater"
        one_sided = alternative != "two-sided"
        answer.expect(
            exactly(min(right, 1)),
            {
                ABOVE_ONE: exactly(right),
                TIES: exactly(p(observed, alternative, ties=0)),
                NOT_COUNTED: [
                    exactly(p(observed, alternative, own=own, total=total))
                    for own, total in [(0, 19), (1, 19), (0, 20)]
                ],
                mistakes.WRONG_TAIL if one_sided else ONE_TAIL: exactly(
                    p(observed, other) if one_sided else right / 2
                ),
            },
            hint="Count each tail by itself. The null values need not be centred on zero.",
        )
    return "It can never return 0, which no simulation could justify."


def shuffle(shuffled: Answer, rng: np.random.Generator) -> str:
    seen: list[tuple[np.ndarray, np.ndarray]] = []

    def statistic(first: np.ndarray, second: np.ndarray) -> float:
        seen.append((np.array(first, dtype=float), np.array(second, dtype=float)))
        return np.sum(first) - np.max(second)

    for n, m, B in [(4, 7, 60), (9, 5, 80)]:
        seen.clear()
        pooled = distinct_values(n + m, rng)
        values = shuffled.call(pooled[:n], pooled[n:], statistic, B, rng)
        for first, second in seen:
            if (first.shape, second.shape) != ((n,), (m,)):
                detail = f"From groups of {n} and {m} you made {first.size} and {second.size}."
                raise Wrong(GROUP_SIZES, detail)
            if sorted([*first, *second]) != sorted(pooled):
                raise Wrong(WITH_REPLACEMENT, "Your two groups together are not the pooled data.")
        check_sizes([np.concatenate(pair) for pair in seen], pooled, B)
        if all(set(first) == set(pooled[:n]) for first, _ in seen):
            raise Wrong(NOT_MIXED, "The first group held the same values every time.")
        firsts = [first for first, _ in seen if not np.array_equal(first, pooled[:n])]
        check_even(np.sum(np.ravel(firsts) == pooled[:, None], axis=1), len(firsts), n / (n + m))
        if (deals := len({frozenset(first) for first in firsts})) < B / 2:
            raise Wrong(FEW_DEALS, f"Your {B} shuffles made only {deals} different first groups.")
        if not np.isin(values.numbers((B,)), [statistic(*pair) for pair in seen.copy()]).all():
            raise values.wrong(mistakes.IGNORES_STATISTIC, "holds other values than it gave.")
    shuffled.unaided(pooled[:n], pooled[n:], statistic, B, rng)
    return "Every value is used once, and only the labels move."


def maize(arrangements: Answer, p_exact: Answer) -> str:
    totals = np.zeros(1)
    for gain in MAIZE:
        totals = np.concatenate([totals + gain, totals - gain])
    count, extreme = len(totals), np.sum(totals >= MAIZE.sum())
    arrangements.expect(
        exactly(count, relative=0),
        {UNPAIRED: exactly(math.comb(30, 15))},
        hint="How many ways can one pair be labelled? The pairs are labelled independently.",
    )
    p_exact.expect(
        exactly(extreme / count),
        {
            COUNTED_TWICE: exactly((extreme + 1) / (count + 1)),
            TIES: exactly(np.mean(totals > MAIZE.sum())),
            TWO_TAILS: exactly(2 * extreme / count),
            mistakes.WRONG_TAIL: exactly(np.mean(totals <= MAIZE.sum())),
        },
        hint="Use the total gain, which is a whole number. Means can lose their ties to rounding.",
    )
    return "Each pair has two labellings, and swapping them only changes a sign."


@cache
def diet_means() -> tuple[np.ndarray, np.ndarray]:
    """The four diets' mean weights: as observed, and in each of many deals."""
    _, diet, day, weight = datasets.chicks().T
    members = diet[day == 21, None] == [1, 2, 3, 4]
    averaging = members / members.sum(axis=0)
    deals = reference_rng().permuted(np.tile(weight[day == 21], (40_000, 1)), axis=1)
    return weight[day == 21] @ averaging, deals @ averaging


def best_of_four(critical: Answer, false_alarms: Answer, p_honest: Answer) -> str:
    observed, means = diet_means()
    planned, largest = means[:, 2] - means[:, 0], np.ptp(means, axis=1)
    critical.expect(
        quantile_of(planned, 0.95, 4000),
        {
            mistakes.WRONG_TAIL: quantile_of(planned, 0.05, 4000),
            OTHER_GAP: [
                quantile_of(gaps, 0.95, 4000) for gaps in (means[:, 3] - means[:, 1], abs(planned))
            ],
        },
        hint="Groups 3 and 1 are at positions 2 and 0. Shuffle all 45 weights together.",
    )

    def beyond(gaps: np.ndarray, limit: float) -> Target:
        return share_of(float(np.mean(gaps >= limit)), 4000, len(gaps))

    limit = float(critical.numbers(()))
    false_alarms.expect(
        beyond(largest, limit),
        {PLANNED_PAIR: beyond(planned, limit), mistakes.PER_CENT: beyond(largest, limit) * 100},
        hint="In each deal, take the smallest of the four means from the largest.",
    )
    p_honest.expect(
        beyond(largest, np.ptp(observed)),
        {PLANNED_PAIR: beyond(planned, np.ptp(observed))},
        hint="How often is a deal's largest gap at least the real table's?",
    )
    return (
        "Picking the pair afterwards turns a 5% test into about a 40% one. Make the picking part "
        "of the statistic, and the test is honest again. The real diets differ even by that test."
    )


def two_nulls(p_shifted: Answer, p_scaled: Answer) -> str:
    observed, means = FAILURE_HOURS.mean(), resamples(FAILURE_HOURS, 50_000).mean(axis=1)
    shifted, scaled, unaltered = (
        share_of(np.mean(null <= observed), 5000, len(means))
        for null in (means + 180 - observed, means * 180 / observed, means)
    )
    for answer, right, other in [(p_shifted, shifted, scaled), (p_scaled, scaled, shifted)]:
        answer.expect(
            right,
            {
                NULL_IS_FALSE: unaltered,
                mistakes.WRONG_TAIL: right * -1 + 1,
                OTHER_NULL: other,
                TWO_TAILS: right * 2,
            },
            hint="How often is the mean of a resample of the altered data as low as the real one?",
        )
    return "The same data and the same hypothesis, on opposite sides of 0.05."


@cache
def alarm_rates(trials: int = 20_000) -> np.ndarray:
    """How often each test rejects. Blocks of 50 experiments share their 79 shuffles."""
    rng, rejected = reference_rng(), []
    for data in rng.normal(0, [4] * 20 + [1] * 80, (trials // 50, 50, 100)):
        small = np.tile(np.arange(100) < 20, (80, 1))
        small[1:] = rng.permuted(small[1:], axis=1)
        averaging = np.array([small / 20, ~small / 80])
        means = averaging @ data.T
        variances = averaging @ data.T**2 - means**2
        gap = means[0] - means[1]
        values = np.array([gap, gap / np.sqrt(variances[0] / 19 + variances[1] / 79)])
        rank = np.sum(values >= values[:, :1], axis=1)
        rejected.append((rank <= 2) | (rank >= 79))
    return np.mean(rejected, axis=(0, 2))


def unequal_spread(alarms: Answer, alarms_studentized: Answer) -> str:
    plain, welch = (share_of(rate, 500, known_from=15_000) for rate in alarm_rates())
    alarms.expect(
        plain,
        {SAME_SPREAD: between(0, 0.12), mistakes.PER_CENT: plain * 100},
        hint="Draw new data for each experiment, and count two-sided p-values of 0.05 or less.",
    )
    alarms_studentized.expect(
        welch,
        {FIXED_DENOMINATOR: plain, mistakes.PER_CENT: welch * 100},
        hint="Use `ddof=1` for both variances, and divide each by the size of its own group.",
    )
    alarms_studentized.refuse(0.05, mistakes.PROMISED)
    return "A test at the 5% level should have raised 5% of false alarms."


PROBLEMS = {
    "p-value": counting,
    "shuffle": shuffle,
    "maize": maize,
    "best-of-four": best_of_four,
    "two-nulls": two_nulls,
    "unequal-spread": unequal_spread,
}
