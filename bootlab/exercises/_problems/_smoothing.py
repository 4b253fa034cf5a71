"""Checks for the sheet on the smoothed bootstrap and the step density."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import check_resamples, distinct_values, reference_rng, resamples
from .._samples import FAILURE_HOURS, LAW_SCHOOLS
from .._targets import Target, around, between, exactly, sd_of, share_of

B = 4000  # the fewest resamples that the sheet asks for
DRAWS = 100_000  # and the fewest values, where an exact answer may be simulated

# Nickel in a Canadian rock, in parts per million (Abbey 1988, by way of R's MASS).
NICKEL = np.array([
    5.2, 6.5, 6.9, 7, 7, 7, 7.4, 8, 8, 8, 8, 8.5, 9, 9, 10, 11, 11, 12, 12, 13.7, 14, 14, 14, 16,
    17, 17, 18, 24, 28, 34, 125,
])  # fmt: skip

NOT_RESAMPLED = Mistake(
    "noise with no resampling", "First draw with replacement, and then add the noise."
)
SHARED_NOISE = Mistake(
    "no fresh noise for each value", "Two copies of one observation should be shaken differently."
)
H_AS_VARIANCE = Mistake(
    "noise of the wrong size", "Is the setting a standard deviation, or a variance? Reread it."
)
ALWAYS_SHRUNK = Mistake("shrinking that was not asked for", "Let the argument `shrink` decide.")
NOT_SHRUNK = Mistake("no shrinking", "The noise has added to the variance. Take that back.")
TOWARDS_ZERO = Mistake(
    "values pulled towards zero", "Shrink each value's distance from the mean, not the value."
)
NO_ROOT = Mistake(
    "shrinking too far", "Multiplying the distances by c multiplies the variance by c squared."
)
OWN_MOMENTS = Mistake(
    "shrinking that fails in a small sample",
    "The centre and the factor come from `x`, with the divisor n, and not from the resample.",
)
TOP_OF_STAIR = Mistake(
    "knots at the top or bottom of each stair", "Each knot is half-way up the sample CDF's jump."
)
TIES_APART = Mistake(
    "a knot for each tied value", "That leaves a jump. Give each distinct value one knot."
)
NO_ENDS = Mistake("no steps at the ends", "The CDF has to start from 0 and finish at 1.")
NOT_SMOOTHED = Mistake("no smoothing", "Add the noise to each resample before taking its median.")
MEAN_KEPT = Mistake(
    "the sample's own mean", "The noise averages to zero among the logarithms. Does it in hours?"
)
GEOMETRIC = Mistake(
    "the logarithm undone too late", "Turn each value back into hours first, and then average."
)
R_KEPT = Mistake("the sample's own correlation", "The noise adds to each column's variance.")
ONE_COLUMN = Mistake("noise in one column only", "Both standard deviations grow.")
INDEPENDENT_NOISE = Mistake(
    "independent noise in each column", "The noise needs the same correlation as the data."
)
ONE_SPELL = Mistake("the chance for one spell", "There are twelve tries at the record.")
CHANCES_ADDED = Mistake(
    "chances added up", "That counts twice the samples in which two spells beat the record."
)
WHOLE_GAP = Mistake("a whole gap", "The last step is half as long as the gap beside it.")


def summary(sample: Answer, name: str, value: ArrayLike) -> Answer:
    """A summary of what a student's function returned, named so that feedback can quote it."""
    return Answer(value, f"{name} of {sample.label}")


def check_without_noise(function: Answer, data: np.ndarray, *arguments: object) -> None:
    """With the noise turned off by the arguments, a smoothed resample is an ordinary one."""
    samples = [function.call(data, *arguments).numbers() for _ in range(60)]
    if all(np.array_equal(sample, data) for sample in samples):
        raise function.wrong(NOT_RESAMPLED, "returns the data themselves when there is no noise.")
    check_resamples(samples, data, 60)


def check_shrinking_of_two(smoothed_resample: Answer, rng: np.random.Generator) -> None:
    """Only in a tiny sample do the divisors differ, or a resample's mean and the sample's."""
    x, calls = np.array([10.0, 20]), 1000
    results = [smoothed_resample.call(x, 4.8, True, rng) for _ in range(calls)]
    values = np.array([result.numbers((2,)) for result in results])
    if np.ptp(values.mean(axis=1)) < 1e-6:
        raise results[0].wrong(OWN_MOMENTS, f"had the same mean in all of {calls:,} calls.")
    if values.std() not in around(5, 5 / np.sqrt(4 * calls)):
        detail = f"varies by {values.std():.2f} over {calls:,} calls, and the data by 5."
        raise results[0].wrong(OWN_MOMENTS, detail)


def shake(smoothed_resample: Answer, rng: np.random.Generator) -> str:
    check_without_noise(smoothed_resample, distinct_values(8, rng), 0.0, False, rng)

    # One resample of a long sample shows the stand-in's mean and spread.
    x = np.tile([30.0, 31, 44], 2000)
    n, centre, sigma = len(x), x.mean(), x.std()

    def spread(sd: float) -> Target:
        return around(sd, sd / np.sqrt(2 * n))  # generous, as the tails are lighter than normal

    for h in (3.5, 5.5):  # below sigma, so that shrinking before the noise is possible too
        wide = np.hypot(sigma, h)
        for shrink in (False, True):
            sample = smoothed_resample.call(x, h, shrink, rng)
            values = sample.numbers((n,))
            if len(np.unique(values)) < n / 2:
                raise sample.wrong(SHARED_NOISE, "is full of ties.")
            usual: dict[Mistake, Target | list[Target]]
            if shrink:
                usual = {NOT_SHRUNK: spread(wide), NO_ROOT: spread(sigma**2 / wide)}
                hint = "Shrink the whole distance from the mean, noise included."
            else:
                misread = [spread(np.hypot(sigma, noise)) for noise in (h**2, h**0.5)]
                usual = {H_AS_VARIANCE: misread, ALWAYS_SHRUNK: spread(sigma)}
                hint = "Add normal noise, with the standard deviation h, to each value."
            summary(sample, "SD", values.std()).expect(
                spread(sigma if shrink else wide), usual, hint=hint
            )
            summary(sample, "mean", values.mean()).expect(
                around(centre, wide / np.sqrt(n)),
                {TOWARDS_ZERO: around(centre * sigma / wide, wide / np.sqrt(n))},
                hint="Neither the noise nor the shrinking should move the mean.",
            )
    check_shrinking_of_two(smoothed_resample, rng)
    smoothed_resample.unaided(x, 1.0, True, rng)
    return "With h = 0 it is the ordinary bootstrap, and shrinking takes back the added variance."


def step_targets(
    x: np.ndarray, t: np.ndarray
) -> tuple[Target, dict[Mistake, Target | list[Target]]]:
    """The step density's CDF at t, and what the usual mistakes make of it."""

    def cdf(knots: np.ndarray, heights: np.ndarray) -> Target:
        first, last = 1.5 * knots[[0, -1]] - 0.5 * knots[[1, -2]]
        return exactly(np.interp(t, [first, *knots, last], [0, *heights, 1]))

    values = np.unique(x)
    below, up_to = np.mean(x < values[:, None], axis=1), np.mean(x <= values[:, None], axis=1)
    middle = (below + up_to) / 2
    return cdf(values, middle), {
        TOP_OF_STAIR: [cdf(values, below), cdf(values, up_to)],
        NO_ENDS: [exactly(np.interp(t, values, middle, *ends)) for ends in [(), (0, 1)]],
        TIES_APART: cdf(np.sort(x), (np.arange(len(x)) + 0.5) / len(x)),
    }


def step(step_cdf: Answer) -> str:
    cases = [
        (np.array([9.0, 2, 4, 15, 5]), np.array([0, 1.5, 3, 7, 16, 20])),
        (np.array([6.0, 1, 3, 6, 10, 6, 3]), np.array([0.5, 2, 5, 6, 8, 11])),
        (np.array([2.0, 8, 2, 2]), np.array([-2.0, 0, 2, 5, 9, 12])),
    ]
    for (x, t), heights in step_cdf.tried_on(cases):
        heights.expect(
            *step_targets(x, t),
            hint="Print your knots and their heights. Gaps lie between distinct, sorted values.",
        )
    return "A value that occurs three times gets one knot, half-way up a stair three times as tall."


@cache
def nickel_se(h: float) -> Target:
    drawn = resamples(NICKEL, 40_000)
    noise = reference_rng().spawn(1)[0].standard_normal(drawn.shape)
    return sd_of(np.median(drawn + h * noise, axis=1), B)


def nickel(se_plain: Answer, se_rule: Answer, se_half_s: Answer) -> str:
    n, s = len(NICKEL), NICKEL.std(ddof=1)
    rule = 0.9 * min(s, stats.iqr(NICKEL) / 1.34) * n**-0.2
    for answer, h in [(se_plain, 0), (se_rule, rule), (se_half_s, s / 2)]:
        answer.expect(
            nickel_se(h).widened(0.01),  # s may have either divisor
            {NOT_SMOOTHED: nickel_se(0), **mistakes.of_se(nickel_se(h), n, B)},
            hint=f"Take the median of each of at least {B:,} resamples, and do not shrink.",
        )
    return "A little noise lowered the standard error, and more noise raised it sharply."


def limit(negative: Answer, mean_after: Answer) -> str:
    chance = share_of(stats.norm.sf(FAILURE_HOURS / 40).mean(), DRAWS)
    negative.expect(
        chance,
        {mistakes.WRONG_TAIL: chance * -1 + 1, mistakes.PER_CENT: chance * 100},
        hint="Each observation has a normal bump with standard deviation 40. Average their tails.",
    )
    factor = stats.lognorm(0.9)
    mean = FAILURE_HOURS.mean() * factor.mean()
    variance = np.mean(FAILURE_HOURS**2) * factor.moment(2) - mean**2
    mean_after.expect(
        around(mean, np.sqrt(variance / DRAWS)).widened(0.002),  # and a little for the skew
        {
            MEAN_KEPT: exactly(FAILURE_HOURS.mean(), relative=0.02),
            GEOMETRIC: exactly(stats.gmean(FAILURE_HOURS), relative=0.03),
        },
        hint="Draw an observation, add noise to its natural logarithm, and undo the logarithm.",
    )
    return "No time is negative now, but the mean has grown by half. A repair needs checking too."


def correlation(r_after: Answer, smoothed_rows: Answer, rng: np.random.Generator) -> str:
    def near(r: float, n: int) -> Target:
        return around(r, (1 - r**2) / np.sqrt(n))

    r = np.corrcoef(LAW_SCHOOLS.T)[0, 1]
    # The divisor n - 1 makes slightly more noise, and is accepted too.
    after = between(near(r / (1 + 0.25 * 15 / 14), DRAWS).low, near(r / 1.25, DRAWS).high)
    r_after.expect(
        after,
        {R_KEPT: near(r, DRAWS), ONE_COLUMN: near(r / np.sqrt(1.25), DRAWS)},
        hint="Each column's variance grows by a factor. What happens to the covariance?",
    )

    few = np.column_stack([distinct_values(8, rng), distinct_values(8, rng)])
    check_without_noise(smoothed_rows, few, 0.0, rng)
    for c, sign in [(0.5, 1), (2.0, -1)]:
        data = np.tile(LAW_SCHOOLS * [0.1, 10 * sign], (600, 1))
        sample = smoothed_rows.call(data, c, rng)
        rows, n = sample.numbers(data.shape), len(data)
        summary(sample, "correlation", np.corrcoef(rows.T)[0, 1]).expect(
            near(sign * r, n).widened(0.005),
            {INDEPENDENT_NOISE: near(sign * r / (1 + c**2), n)},
            hint="Draw the noise with c squared times the covariance matrix of the data.",
        )
        spread = around(data.std(axis=0), data.std(axis=0) / np.sqrt(2 * n))
        summary(sample, "column SDs", rows.std(axis=0)).expect(
            spread * np.hypot(1, c),
            {H_AS_VARIANCE: spread * np.sqrt(1 + c), SHARED_NOISE: spread},
            hint="Each column's noise has c times that column's standard deviation.",
        )
    return "Noise with the data's own shape keeps the correlation. SimDat takes this idea further."


def record(by_step: Answer, by_symmetry: Answer, furthest: Answer) -> str:
    n = len(FAILURE_HOURS)
    beyond = 1 / (2 * n)
    by_step.expect(
        exactly(stats.binom.sf(0, n, beyond)),
        {
            ONE_SPELL: exactly(beyond),
            CHANCES_ADDED: exactly(n * beyond),
            mistakes.WRONG_TAIL: exactly(stats.binom.pmf(0, n, beyond)),
        },
        hint="How much probability lies in the last step? What if all twelve spells miss it?",
    )
    by_symmetry.expect(
        exactly(0.5),
        {ONE_SPELL: exactly(1 / (n + 1))},
        hint="Is either sample more likely than the other to hold the longest spell of all?",
    )
    second, top = FAILURE_HOURS[-2:]
    furthest.expect(
        exactly(top + (top - second) / 2),
        {WHOLE_GAP: exactly(2 * top - second)},
        hint="Where does your `step_cdf` reach 1?",
    )
    return "The step density gets most of the way from zero to the truth, and then meets a wall."


PROBLEMS = {
    "shake": shake,
    "step": step,
    "nickel": nickel,
    "limit": limit,
    "correlation": correlation,
    "record": record,
}
