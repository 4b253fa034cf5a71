"""Checks for the sheet on when the bootstrap fails."""

from functools import cache, partial

import numpy as np

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake, Wrong
from .._resamples import Spy, check_even, check_sizes, distinct_values, reference_rng, resamples
from .._targets import Target, around, between, exactly, interval_of, quantile_of, sd_of, together

B = 2000  # the fewest resamples that the sheet asks for

PINGS = 20 + np.random.default_rng(8).exponential(30, size=400)

# Lengths in miles of 141 North American rivers (US Geological Survey, by way of R's datasets).
RIVERS = np.array([
    135, 202, 210, 210, 215, 217, 230, 230, 233, 237, 246, 250, 250, 250, 255, 259, 260, 260, 265,
    268, 270, 276, 280, 280, 280, 281, 286, 290, 291, 300, 300, 300, 301, 306, 310, 310, 314, 315,
    320, 325, 327, 329, 330, 332, 336, 338, 340, 350, 350, 350, 350, 352, 360, 360, 360, 360, 375,
    377, 380, 380, 383, 390, 390, 392, 407, 410, 411, 420, 420, 424, 425, 430, 431, 435, 444, 445,
    450, 460, 460, 465, 470, 490, 500, 500, 505, 524, 525, 525, 529, 538, 540, 545, 560, 570, 600,
    600, 600, 605, 610, 618, 620, 625, 630, 652, 671, 680, 696, 710, 720, 720, 730, 735, 735, 760,
    780, 800, 840, 850, 870, 890, 900, 900, 906, 981, 1000, 1038, 1054, 1100, 1171, 1205, 1243,
    1270, 1306, 1450, 1459, 1770, 1885, 2315, 2348, 2533, 3710,
])  # fmt: skip
PINNED = np.random.default_rng(8).choice(RIVERS, 100, p=RIVERS / RIVERS.sum())

SUBSAMPLING = Mistake(
    mistakes.WITHOUT_REPLACEMENT.name,
    "That is subsampling, a close relative. Here each draw is made from all n values.",
)
NOT_RESCALED = Mistake(
    "errors that were not rescaled",
    "As they stand, they describe an estimate from m values, and yours is from n.",
)
ENLARGED = Mistake(
    "n/m in place of m/n", "An estimate from n values errs less than one from m, so errors shrink."
)
WRONG_RATE = Mistake("the wrong rate", "The square root suits a mean. Use the rate you are given.")
NOT_CENTRED = Mistake(
    "errors not measured from the estimate",
    "In the resampled world, the true value is the statistic of the whole sample.",
)
ONE_END = Mistake("the chance for one observation", "The resample has to hold both.")
AS_IF_INDEPENDENT = Mistake(
    "the two ends treated as independent",
    "That is close for a large n. But a draw that picks one end cannot also pick the other.",
)
COUNTED_TWICE = Mistake(
    "resamples counted twice", "Some resamples miss both ends. How often did you take them away?"
)
NOT_A_POWER = Mistake(
    "a ratio in place of a rate", "It is the ratio of the sizes to the power r. Solve for r."
)
ABOVE_THE_DATA = Mistake(
    "errors added to the estimate, not taken from it",
    "The floor cannot be above a time that was observed.",
)
ORDINARY = Mistake("the ordinary bootstrap", "That fails for a minimum. Draw m = 20, and rescale.")
UNWEIGHTED = Mistake("every river weighted alike", "The pins favour some rivers. Which, and how?")
WEIGHTS_UPSIDE_DOWN = Mistake(
    "weights that add to the unfairness",
    "Long rivers turn up too often, so they should count less.",
)


def check_small_resamples(spy: Spy, x: np.ndarray, m: int, count: int) -> None:
    """Raise `Wrong` unless the spy saw `count` resamples of m values, drawn with replacement."""
    if not spy.samples:
        raise Wrong(mistakes.IGNORES_STATISTIC)
    drawn = [sample for sample in spy.samples if not np.array_equal(sample, x)]
    if any(sample.shape != (m,) for sample in drawn):
        raise Wrong(mistakes.WRONG_SIZE, f"With m = {m}, a resample should hold {m} values.")
    check_sizes(drawn, x[:m], count)
    if not np.isin(drawn, x).all():
        raise Wrong(mistakes.OTHER_DATA, "Your resamples hold values that the data do not.")
    if all(len(set(sample)) == m for sample in drawn):
        raise Wrong(SUBSAMPLING, "No resample held a value twice.")
    if not np.isin(x, drawn).all():
        raise Wrong(mistakes.NEVER_DRAWN, f"It was in none of {count} resamples.")
    check_even(np.sum(np.ravel(drawn) == x[:, None], axis=1), m * len(drawn), 1 / len(x))


def m_out_of_n(rescaled_errors: Answer, rng: np.random.Generator) -> str:
    cases = [
        (distinct_values(12, rng), Spy(np.max), 5, 1, 100, rng),
        (distinct_values(20, rng), Spy(np.mean), 8, 0.5, 120, rng),
    ]
    for (x, spy, m, rate, count, _), result in rescaled_errors.tried_on(cases):
        check_small_resamples(spy, x, m, count)
        replicates = spy.replicates(x)[-count:]
        errors, ratio = replicates - spy.statistic(x), m / len(x)
        right = exactly(ratio**rate * errors)
        result.expect(
            right,
            {
                NOT_RESCALED: exactly(errors),
                ENLARGED: exactly(errors / ratio**rate),
                WRONG_RATE: [exactly(ratio**other * errors) for other in (0.5, 1)],
                mistakes.WRONG_SIGN: right * -1,
                NOT_CENTRED: [
                    exactly(ratio**rate * (replicates - c)) for c in (0, replicates.mean())
                ],
            },
            hint="Your resamples are sound. Return one error for each, in the order drawn.",
        )
    rescaled_errors.unaided(x, np.mean, m, rate, count, rng)
    return "Small resamples give the shape of the error, and the rate gives its size."


def spike(spike: Answer) -> str:
    from scipy import stats

    for (n, m), chance in spike.tried_on([(10, 10), (4, 2), (50, 7), (6, 9)]):
        # Of the k draws that land on an end, not all may land on the same one.
        k = np.arange(1, m + 1)
        both = stats.binom.pmf(k, m, 2 / n) @ (1 - 2 * 0.5**k)
        one = stats.binom.sf(0, m, 1 / n)
        chance.expect(
            exactly(both),
            {
                ONE_END: [exactly(one), exactly(2 * one - both)],
                AS_IF_INDEPENDENT: exactly(one**2),
                COUNTED_TWICE: exactly(2 * one - 1),
                mistakes.WRONG_TAIL: exactly(1 - both),
            },
            hint="Try n = 4 and m = 2, where you can list all sixteen resamples.",
        )
    return "`spike(10, 10)` is 0.410, for any ten shots with one widest pair."


@cache
def ping_replicates(m: int) -> tuple[np.ndarray, np.ndarray]:
    drawn = resamples(PINGS, 50_000, size=m)
    return drawn.mean(axis=1), drawn.min(axis=1)


def log_ratio(statistic: int, m: int) -> Target:
    """The logarithm of the spread of the mean (0) or minimum (1) at this size, over that at 20."""
    from scipy import stats

    small, large = ping_replicates(m)[statistic], ping_replicates(20)[statistic]
    # The logarithm of a standard deviation has the variance (kurtosis - 1) / 4B.
    variance = sum(stats.kurtosis(r, fisher=False) - 1 for r in (small, large)) / 4
    variance *= 1 / B + 1 / len(small)
    return around(np.log(small.std() / large.std()), np.sqrt(variance))


def rate(rate_mean: Answer, rate_min: Answer) -> str:
    for statistic, answer in enumerate([rate_mean, rate_min]):
        # Some copies of the sheet compare 5 with 20, and others 2 with 20.
        logs = {m: log_ratio(statistic, m) for m in (2, 5)}
        rates = together(*(target / np.log(20 / m) for m, target in logs.items()))
        right = between(rates.low.min(), rates.high.max())
        answer.expect(
            right.never_round(),
            {
                mistakes.WRONG_SIGN: right * -1,
                NOT_A_POWER: [target.map(np.exp) for target in logs.values()],
                mistakes.VARIANCE_FOR_SD: right * 2,
            },
            hint="Compare the spreads of the replicates at the two sizes, with no rescaling.",
        )
    return "About 1/2 for the mean and about 1 for the minimum. A rate found like this is rough."


def floor(floor: Answer) -> str:
    least, shrink = PINGS.min(), 20 / len(PINGS)
    errors = interval_of(ping_replicates(20)[1] - least, 0.95, B)

    def basic(factor: float) -> Target:
        return errors.map(lambda ends: least - factor * ends[::-1])

    floor.expect(
        basic(shrink),
        {
            ABOVE_THE_DATA: [errors * factor + least for factor in (shrink, 1)],
            NOT_RESCALED: basic(1),
            WRONG_RATE: basic(np.sqrt(shrink)),
        },
        hint="Take the middle 95% of the rescaled errors away from the sample's minimum.",
    )
    for neighbour in np.sort(PINGS)[1:8]:  # where the ordinary bootstrap's tail can end
        floor.refuse([2 * least - neighbour, least], ORDINARY)
    return "It reaches below every observation, which no percentile interval could do."


@cache
def lighthouse_targets(n: int) -> tuple[Target, Target]:
    flashes = np.tan(np.pi * (reference_rng().random((4000, n)) - 0.5))
    ses = flashes.std(axis=1) / np.sqrt(n)
    return quantile_of(ses, 0.5, 400), sd_of(np.median(flashes, axis=1), 400)


def lighthouse(se_of_mean: Answer, sd_of_median: Answer) -> str:
    means, medians = map(together, lighthouse_targets(25), lighthouse_targets(400))
    root_n = np.sqrt([25, 400])
    se_of_mean.expect(
        means,
        {mistakes.SPREAD_OF_DATA: means * root_n, mistakes.ROOT_N_AGAIN: means / root_n},
        hint="Find each sample's standard error. Then take their median: their mean is wild.",
    )
    sd_of_median.expect(
        medians,
        {mistakes.ROOT_N_AGAIN: medians / root_n, mistakes.VARIANCE_FOR_SD: medians.map(np.square)},
        hint="Find each sample's median, and then the standard deviation of those.",
    )
    return "Sixteen times the data did a great deal for one statistic, and nothing for the other."


@cache
def pinned_means() -> tuple[np.ndarray, np.ndarray]:
    from scipy import stats

    drawn = resamples(PINNED)
    return stats.hmean(drawn, axis=1), drawn.mean(axis=1)


def pins(limit: Answer, fair_mean: Answer, mended: Answer, rng: np.random.Generator) -> str:
    from scipy import stats

    limit.expect(
        exactly(RIVERS.mean() + RIVERS.var() / RIVERS.mean()),
        {UNWEIGHTED: exactly(RIVERS.mean())},
        hint="Use the whole population: add up each length times its chance of being picked.",
    )
    for (x,), mean in fair_mean.tried_on([(distinct_values(n, rng),) for n in (6, 15)]):
        mean.expect(
            exactly(stats.hmean(x)),
            {UNWEIGHTED: exactly(x.mean()), WEIGHTS_UPSIDE_DOWN: exactly(x @ x / x.sum())},
            hint="A weighted mean divides by the sum of its weights.",
        )
    fair, plain = (partial(interval_of, means, B=B) for means in pinned_means())
    mended.expect(
        fair(0.95),
        {UNWEIGHTED: plain(0.95), **mistakes.of_level(fair)},
        hint="Take the middle 95% of `fair_mean`, over resamples of the 100 rivers in `pinned`.",
    )
    return "Your weighted mean is the harmonic mean. The statistic changed, and the plan did not."


PROBLEMS = {
    "m-out-of-n": m_out_of_n,
    "spike": spike,
    "rate": rate,
    "floor": floor,
    "lighthouse": lighthouse,
    "pins": pins,
}
