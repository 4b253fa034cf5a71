"""Checks for the sheet on better intervals."""

from functools import cache

import numpy as np
from scipy import stats

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import distinct_values, left_out, reference_rng, resamples
from .._samples import FAILURE_HOURS, LAW_SCHOOLS
from .._targets import (
    Target,
    any_rule,
    around,
    between,
    exactly,
    interval_of,
    quantile_of,
    share_of,
    together,
)

NOT_REFLECTED = Mistake(
    "errors added to the estimate, not taken from it",
    "If the estimate tends to overshoot, the truth lies below it. "
    "Which tail of the errors gives the lower end?",
)
ONE_SE = Mistake(
    "one standard error for every resample",
    "That cancels, and leaves the basic interval. Each resample is measured by its own.",
)
NOT_CENTRED = Mistake(
    "replicates in place of errors", "First take the estimate away from each replicate."
)
TIES = Mistake("ties not counted as half", "Some replicates equal the estimate exactly.")
NOT_A_Z = Mistake("a share, not a z value", "Pass the share through the normal quantile function.")
ONE_Z0 = Mistake("the bias correction used once", "It appears three times in the formula.")
NO_ACCELERATION = Mistake("no acceleration", "That is the BC interval. BCa also uses `a`.")
NARROW_STAND_IN = Mistake(
    "no allowance for the stand-in's narrowness",
    "Its variance has the divisor n, so the same reach is more of its standard errors.",
)
PERCENTILE = Mistake("the percentile interval", "Its shares or its ends still need adjusting.")
NOT_BACK = Mistake("ends on Fisher's scale", "Turn them back into correlations with `np.tanh`.")
NO_CLAIM = Mistake("the chance of the opposite", "Does she cover when there is no claim, or miss?")


def reflected(errors: Target, estimate: float) -> Target:
    """The interval for the truth, given the interval for the estimate's error."""
    return errors.map(lambda ends: estimate - ends[::-1])


def pivots(basic_interval: Answer, studentized_interval: Answer, rng: np.random.Generator) -> str:
    cases = []
    for n, level in [(8, 0.95), (12, 0.8), (10, 0.9)]:
        x = distinct_values(n, rng) ** 3 / 1000
        drawn = rng.choice(x, (2000, n)) * rng.gamma(4, 1 / 4, (2000, n))  # skewed, and no ties
        cases.append((x.mean(), stats.sem(x), drawn.mean(axis=1), stats.sem(drawn, axis=1), level))

    def middle(values: np.ndarray, level: float) -> Target:
        return any_rule(values, [(1 - level) / 2, (1 + level) / 2])

    def usual(errors: np.ndarray, estimate: float, level: float) -> dict[Mistake, Target]:
        return {
            NOT_REFLECTED: middle(errors, level) + estimate,
            mistakes.WRONG_TAIL: reflected(middle(errors, 2 * level - 1), estimate),
            mistakes.FIXED_LEVEL: reflected(middle(errors, 0.95), estimate),
        }

    for (estimate, replicates, level), ends in basic_interval.tried_on([c[::2] for c in cases]):
        errors = replicates - estimate
        ends.expect(
            reflected(middle(errors, level), estimate),
            usual(errors, estimate, level)
            | {NOT_CENTRED: reflected(middle(replicates, level), estimate)},
            hint="Find the middle `level` of the errors, and ask where that puts the truth.",
        )
    for (estimate, se, replicates, ses, level), ends in studentized_interval.tried_on(cases):
        errors = (replicates - estimate) / ses * se
        ends.expect(
            reflected(middle(errors, level), estimate),
            usual(errors, estimate, level)
            | {
                ONE_SE: reflected(middle(replicates - estimate, level), estimate),
                NOT_CENTRED: reflected(middle(replicates / ses * se, level), estimate),
            },
            hint="Divide each error by its own standard error, and scale back up by `se`.",
        )
    return "In both, the upper tail of the errors sets the lower end."


def acceleration_of(x: np.ndarray) -> float:
    """For the mean, it is the data's skewness over 6 sqrt(n)."""
    return stats.skew(x) / (6 * np.sqrt(len(x)))


def shares_of(z0: float, a: float, level: float) -> np.ndarray:
    z = z0 + stats.norm.ppf([(1 - level) / 2, (1 + level) / 2])
    return stats.norm.cdf(z0 + z / (1 - a * z))


def bca(
    bias_correction: Answer, acceleration: Answer, adjusted_shares: Answer, rng: np.random.Generator
) -> str:
    cases = [(2.0, rng.exponential(2, 500)), (3.0, rng.poisson(4, 400).astype(float))]
    for (estimate, replicates), z0 in bias_correction.tried_on(cases):
        below, up_to = np.mean(replicates < estimate), np.mean(replicates <= estimate)
        right = exactly(stats.norm.ppf((below + up_to) / 2))
        z0.expect(
            right,
            {
                mistakes.WRONG_TAIL: right * -1,
                TIES: [exactly(stats.norm.ppf(share)) for share in (below, up_to)],
                NOT_A_Z: between(below, up_to),
            },
            hint="Find the share of replicates below the estimate, and then its z value.",
        )

    samples = [distinct_values(n, rng) ** 2 * sign for n, sign in [(7, 1), (15, -1)]]
    results = acceleration.tried_on([(left_out(x, np.mean),) for x in samples])
    for x, (_, a) in zip(samples, results, strict=True):
        right = exactly(acceleration_of(x))
        a.expect(
            right,
            {mistakes.WRONG_SIGN: right * -1},
            hint="Use sums, not means. The 6 divides, and stays outside the power.",
        )

    settings = [(0.0, 0.0, 0.95), (0.0, 0.1, 0.9), (0.2, 0.0, 0.8), (-0.1, -0.05, 0.95)]
    for (shift, speed, level), shares in adjusted_shares.tried_on(settings):
        shares.expect(
            exactly(shares_of(shift, speed, level), relative=1e-3),
            {
                mistakes.WRONG_TAIL: exactly(shares_of(shift, speed, 2 * level - 1)),
                mistakes.FIXED_LEVEL: exactly(shares_of(shift, speed, 0.95), relative=1e-3),
                mistakes.WRONG_SIGN: exactly(shares_of(shift, -speed, level)),
                NO_ACCELERATION: exactly(shares_of(shift, 0, level)),
                ONE_Z0: exactly(shares_of(shift / 2, speed, level)),
            },
            hint="Apply the formula to each of the percentile interval's two shares.",
        )
    return "Read the replicates' quantiles at those two shares, and you have BCa."


def expanded(expanded_share: Answer) -> str:
    for (n, level), share in expanded_share.tried_on([(12, 0.95), (5, 0.8), (40, 0.9)]):
        t, factor = stats.t.isf((1 - level) / 2, n - 1), np.sqrt(n / (n - 1))
        right = exactly(stats.norm.sf(t * factor))
        share.expect(
            right,
            {
                mistakes.WRONG_TAIL: [right * -1 + 1, right * 2],
                NARROW_STAND_IN: [exactly(stats.norm.sf(t / by)) for by in (1, factor)],
            },
            hint="Student's t has n - 1 degrees of freedom. The share tends to (1 - level)/2.",
        )
    return "For twelve observations at 95%, it cuts about 1.1% from each end in place of 2.5%."


@cache
def failure_intervals(B: int = 9999) -> dict[str, Target]:
    drawn = resamples(FAILURE_HOURS, 100_000)
    estimate, means = FAILURE_HOURS.mean(), drawn.mean(axis=1)
    errors = (means - estimate) / drawn.std(axis=1) * FAILURE_HOURS.std()
    below = np.mean(means < estimate)

    def adjusted(a: float) -> Target:
        # An end strays through z0, twice over, and as a quantile. Add the two as variances.
        z0 = stats.norm.ppf(below)
        z0_variance = below * (1 - below) / stats.norm.pdf(z0) ** 2
        shares = shares_of(z0, a, 0.95)
        slopes = (shares_of(z0 + 1e-4, a, 0.95) - shares) / 1e-4
        sizes = B / (1 + slopes**2 * z0_variance / (shares * (1 - shares)))
        return together(*(quantile_of(means, p, n) for p, n in zip(shares, sizes, strict=True)))

    return {
        "percentile": interval_of(means, 0.95, B),
        "basic": reflected(interval_of(means - estimate, 0.95, B), estimate),
        "bca": adjusted(acceleration_of(FAILURE_HOURS)),
        "bca, reversed": adjusted(-acceleration_of(FAILURE_HOURS)),
        "bc": adjusted(0),
        "studentized": reflected(interval_of(errors, 0.95, B), estimate),
        "studentized, reversed": interval_of(errors, 0.95, B) + estimate,
    }


def failures(basic: Answer, bca: Answer, studentized: Answer) -> str:
    ends = failure_intervals()
    hint = "Use at least 10,000 resamples of the twelve times, and a level of 0.95."
    basic.expect(ends["basic"], {PERCENTILE: ends["percentile"]}, hint=hint)
    bca.expect(
        ends["bca"],
        {
            PERCENTILE: ends["percentile"],
            NO_ACCELERATION: ends["bc"],
            mistakes.WRONG_SIGN: ends["bca, reversed"],
        },
        hint=f"`acceleration` takes the leave-one-out means, not the data. {hint}",
    )
    studentized.expect(
        ends["studentized"],
        {ONE_SE: ends["basic"], NOT_REFLECTED: ends["studentized, reversed"]},
        hint=hint,
    )
    return "The same data and the same level, and upper ends more than 100 hours apart."


@cache
def correlations() -> np.ndarray:
    return stats.pearsonr(*resamples(LAW_SCHOOLS).T).statistic


def fisher(plain: Answer, mended: Answer) -> str:
    r = np.corrcoef(LAW_SCHOOLS.T)[0, 1]
    percentile = interval_of(correlations(), 0.95, 2000)

    def basic(level: float) -> Target:
        return reflected(interval_of(correlations(), level, 2000) + -r, r)

    hint = "Resample whole schools, at least 2,000 times, and use `basic_interval`."
    plain.expect(
        basic(0.95),
        {
            PERCENTILE: percentile,
            **mistakes.of_level(basic),
            mistakes.PAIRS_APART: around([2 * r - 0.51, 2 * r + 0.51], 0.025),
        },
        hint=f"Leave the ends as they come. {hint}",
    )
    stretched = reflected(percentile.map(np.arctanh) + -np.arctanh(r), np.arctanh(r))
    mended.expect(
        stretched.map(np.tanh),
        {NOT_BACK: stretched, PERCENTILE: percentile},
        hint=f"Transform both the estimate and the replicates. {hint}",
    )
    return (
        "The mended interval stays below 1, but see how far its lower end has moved. "
        "The basic interval depends on the scale you work in. Percentile and BCa hardly do."
    )


@cache
def contest(trials: int = 4000) -> tuple[float, np.ndarray]:
    """The studentized interval's coverage, and its widths over the percentile interval's."""
    incomes, rng = datasets.engel()[:, 0], reference_rng()
    hits, ratios = [], []
    for samples in rng.choice(incomes, (trials // 100, 100, 10)):
        drawn = np.array([rng.choice(x, (10, 500)) for x in samples])
        errors = drawn.mean(axis=1).T - samples.mean(axis=1)
        scaled = errors / drawn.std(axis=1).T * samples.std(axis=1)
        low, high = np.quantile(scaled, [0.025, 0.975], axis=0)
        error = samples.mean(axis=1) - incomes.mean()
        hits.append((low <= error) & (error <= high))
        ratios.append((high - low) / np.ptp(np.quantile(errors, [0.025, 0.975], axis=0), axis=0))
    return float(np.mean(hits)), np.concatenate(ratios)


def price(covered: Answer, price: Answer) -> str:
    share, ratios = contest()
    coverage, median = share_of(share, 600, len(ratios)), quantile_of(ratios, 0.5, 600)
    covered.expect(
        coverage,
        {mistakes.PER_CENT: coverage * 100, mistakes.WRONG_TAIL: coverage * -1 + 1},
        hint="Count the studentized intervals that hold `incomes.mean()`, the population's mean.",
    )
    price.expect(
        median.never_round(),
        {ONE_SE: exactly(1), mistakes.UPSIDE_DOWN: median.map(np.reciprocal)},
        hint="Find one ratio of widths for each sample, and take their median.",
    )
    return "The extra width wins back most of the missing coverage, but not all of it."


def ceiling(ceiling: Answer, n_needed: Answer) -> str:
    empty = stats.binom.pmf(0, np.arange(200), 0.05)
    ceiling.expect(
        exactly(1 - empty[20]),
        {NO_CLAIM: exactly(empty[20]), mistakes.PER_CENT: exactly(100 - 100 * empty[20])},
        hint="Which samples are sure to give an interval that misses? How likely are they?",
    )
    n_needed.expect(
        exactly(np.argmax(empty <= 0.05)),
        hint="Find the first whole number of policies at which such samples are 5% or fewer.",
    )
    return "That is a ceiling. The real coverage is lower still."


PROBLEMS = {
    "pivots": pivots,
    "bca": bca,
    "expanded": expanded,
    "failures": failures,
    "fisher": fisher,
    "price": price,
    "ceiling": ceiling,
}
