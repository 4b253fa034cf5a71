"""Checks for the sheet on small-sample bias."""

from functools import cache
from itertools import product

import numpy as np
from scipy import stats

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import reference_rng, resamples
from .._targets import Target, exactly, mean_of, sd_of, share_of, together

# Extra hours of sleep on one drug over another (Cushny and Peebles 1905, by way of R's datasets).
EXTRA_SLEEP = np.array([1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4])

PLUG_IN = Mistake("a standard deviation with the divisor n", "Both s and s* need `ddof=1`.")
BOTH_TAILS = Mistake("both tails", "Count only the resamples that overshoot.")
INFINITE_DROPPED = Mistake(
    "infinite ratios left out", "A resample of one high value, repeated, is as far out as can be."
)
ONE_S = Mistake(
    "one standard deviation for every resample",
    "Studentizing divides each resample's difference by that resample's own s*.",
)
ORIGINALS_LOST = Mistake("observations left out", "The enlarged sample keeps all of the data.")
ENLARGED_SIZE = Mistake(
    "the wrong number of values", "There are n steps, counting the two end pieces as one."
)
TIES_MERGED = Mistake("tied values merged", "The gap between two equal values is a step too.")
UNEVEN_STEPS = Mistake(
    "steps with unequal numbers of new values",
    "Sort the data, and fill each step separately. Free draws would crowd some steps by chance.",
)
NOT_UNIFORM = Mistake("values that are not uniform", "Draw each one at random, within its step.")
END_LENGTH = Mistake("end pieces of the wrong length", "Each is half as long as the gap beside it.")
END_CHANCES = Mistake("ends with unequal chances", "Toss a fair coin, however long the pieces are.")
KNOWN_SPREAD = Mistake(
    "the spread treated as known", "The standard error is estimated, so the ratio is not normal."
)
NOT_NARROW = Mistake(
    "no allowance for the divisor n", "The ideal bootstrap's standard error is below s/sqrt(n)."
)
SPREAD_OF_ESTIMATE = Mistake(
    "the spread of resampled means",
    "Do not resample. Impute the same ten values afresh each time, and take the mean of all 40.",
)
SUM_FOR_MEAN = Mistake("a sum in place of a mean", "Multiply each limit for the mean by five.")
TRUE_CENTRE = Mistake(
    "differences from the population's mean",
    "The bootstrap has only its stand-in, and measures from the stand-in's own mean.",
)
NOT_IMPUTED = Mistake(
    "the plain tails over again", "Enlarge each sample with `impute`, and resample from all 40."
)
FULL_SIZE = Mistake(mistakes.WRONG_SIZE.name, "The question is about a mean of five values.")


def tails(tails: Answer) -> str:
    # Every resample there is, so that some are one value repeated.
    cases = [
        (x, np.array(list(product(x, repeat=m))), a)
        for x, m, a in [
            (np.array([1.0, 2, 4.5, 7, 13]), 3, 0.41),
            (np.array([0.25, 0.5, 1, 1.125, 1.75, 2.5]), 4, 0.29),
        ]
    ]
    for (x, drawn, a), shares in tails.tried_on(cases):
        D = drawn.mean(axis=1) - x.mean()
        with np.errstate(divide="ignore"):
            pivots = np.array([D, D / x.std(ddof=1), D / drawn.std(axis=1, ddof=1)])
        n, m, finite = len(x), drawn.shape[1], np.isfinite(pivots)
        sample, resample = np.sqrt(n / (n - 1)), np.sqrt(m / (m - 1))
        plug_in = [[1, sample, resample], [1, sample, 1], [1, 1, resample]]
        shares.expect(
            exactly(np.mean(pivots > a, axis=1)),
            {
                PLUG_IN: [exactly(np.mean(pivots.T * by > a, axis=0)) for by in plug_in],
                INFINITE_DROPPED: [
                    exactly(np.mean(pivots > a, axis=1, where=finite)),
                    exactly(np.mean((pivots > a) & finite, axis=1)),
                ],
                ONE_S: exactly(np.mean(pivots[[0, 1, 1]] > a, axis=1)),
                BOTH_TAILS: exactly(np.mean(abs(pivots) > a, axis=1)),
                mistakes.WRONG_TAIL: [
                    exactly(np.mean(pivots < limit, axis=1)) for limit in (a, -a)
                ],
            },
            hint="Measure from the mean of `x`. Divide by standard deviations, with no sqrt(m).",
        )
    return "One set of resamples gives all three, and none of the resamples was thrown away."


def impute(impute: Answer, rng: np.random.Generator) -> str:
    for x, factor in [(np.array([9.0, 2, 4]), 1), (np.array([5.0, 1, 12, 3, 4]), 4)]:
        new_values(impute.call(x, factor, rng), x, factor)

    tied = impute.call(np.array([3.0, 1, 3, 8]), 3, rng)
    if tied.numbers().size != 12:
        raise tied.wrong(TIES_MERGED, f"has {tied.numbers().size} values.")

    # A large factor shows where in each step the values fall.
    result = impute.call(np.array([14.0, 0, 2, 6]), 1001, rng)
    new = new_values(result, np.array([14.0, 0, 2, 6]), 1001)
    outside = new[(new < 0) | (new > 14)]
    below = np.asarray(np.mean(outside < 0))
    if below not in share_of(0.5, 1000):
        raise result.wrong(END_CHANCES, f"has {below:.0%} of its end values below.")
    for low, high in [(0, 2), (2, 6), (6, 14), (-1, 0), (14, 18)]:
        inside = new[(low < new) & (new < high)]
        if stats.kstest(inside, stats.uniform(low, high - low).cdf).pvalue < 1e-7:
            raise result.wrong(NOT_UNIFORM, f"is not spread evenly from {low} to {high}.")
    if outside.min() < -1 or outside.max() > 18:
        raise result.wrong(END_LENGTH, f"runs from {outside.min():.1f} to {outside.max():.1f}.")
    return "Every step gained the same number of values, so the data's crowding is kept."


def new_values(result: Answer, x: np.ndarray, factor: int) -> np.ndarray:
    """The imputed values, once it is clear that every step has the right number of them."""
    values = result.numbers()
    if not np.isin(x, values).all():
        raise result.wrong(ORIGINALS_LOST, "does not hold every observation.")
    if values.size != len(x) * factor:
        raise result.wrong(ENLARGED_SIZE, f"has {values.size} values.")
    new = result.numbers((values.size,))[~np.isin(values, x)]
    steps = np.searchsorted(np.sort(x), new) % len(x)  # both ends count as step 0
    if (np.bincount(steps, minlength=len(x)) != factor - 1).any():
        raise result.wrong(UNEVEN_STEPS, f"does not have {factor - 1} new values in every step.")
    return new


def exact_coverage(n: np.ndarray) -> np.ndarray:
    """The square of Student's t has Fisher's F distribution."""
    return stats.f.cdf(1.96**2 * (n - 1) / n, 1, n - 1)


def cost(coverage: Answer, n_needed: Answer) -> str:
    for (n,), share in coverage.tried_on([(10,), (4,), (25,)]):
        right = exactly(exact_coverage(n))
        share.expect(
            right,
            {
                KNOWN_SPREAD: exactly(stats.chi2.cdf(1.96**2 * (n - 1) / n, 1)),
                NOT_NARROW: exactly(stats.f.cdf(1.96**2, 1, n - 1)),
                mistakes.WRONG_TAIL: [right * -1 + 1, right / 2 + 0.5],
                mistakes.PER_CENT: right * 100,
            },
            hint="Student's t has n - 1 degrees of freedom. Your answer should be below 0.95.",
        )
    sizes = np.arange(2, 200)
    n_needed.expect(
        exactly(sizes[np.argmax(exact_coverage(sizes) >= 0.94)]),
        hint="Try each n in turn, and stop at the first whose unrounded coverage reaches 0.94.",
    )
    return "That is for the mean of normal data, which is the easiest case there is."


@cache
def sleep_tails() -> dict[str, tuple[Target, Target]]:
    """The upper and lower tail of each pivot."""
    drawn, a = resamples(EXTRA_SLEEP, 100_000), stats.t.isf(0.05, 9) / np.sqrt(10)
    D = drawn.mean(axis=1) - EXTRA_SLEEP.mean()
    scales = {"sample": EXTRA_SLEEP.std(ddof=1), "resample": drawn.std(axis=1, ddof=1)}
    return {
        name: (
            share_of(np.mean(a * scale < D), 5000, len(D)),
            share_of(np.mean(-a * scale > D), 5000, len(D)),
        )
        for name, scale in scales.items()
    }


def sleep(above: Answer, below: Answer) -> str:
    shares = sleep_tails()
    for side, answer in enumerate([above, below]):
        right = shares["resample"][side]
        answer.expect(
            right,
            {
                ONE_S: shares["sample"][side],
                mistakes.WRONG_TAIL: [shares["resample"][1 - side], right * -1 + 1],
                mistakes.PER_CENT: right * 100,
            },
            hint="Use the third of your tails, with resamples of ten and the `a` given above.",
        )
    return "Student's t has two equal tails. The bootstrap's are far from equal."


def enlarged(samples: np.ndarray, factor: int, rng: np.random.Generator) -> np.ndarray:
    """Each row of the samples, with its imputed values."""
    x = np.sort(samples, axis=1)
    u = rng.random((factor - 1, *x.shape))
    gaps = np.diff(x, axis=1)
    inside = x[:, :-1] + u[:, :, 1:] * gaps
    toss = u[:, :, :1] - 0.5
    ends = np.where(toss < 0, x[:, :1] + toss * gaps[:, :1], x[:, -1:] + toss * gaps[:, -1:])
    return np.hstack([x, *inside, *ends])


@cache
def enlarged_means() -> np.ndarray:
    return enlarged(np.tile(EXTRA_SLEEP, (20_000, 1)), 4, reference_rng()).mean(axis=1)


def wobble(wobble: Answer) -> str:
    right = sd_of(enlarged_means(), 500)
    wobble.expect(
        right,
        {
            SPREAD_OF_ESTIMATE: [exactly(EXTRA_SLEEP.std() / np.sqrt(n), 0.2) for n in (10, 40)],
            mistakes.SAME_RESAMPLE: exactly(0),
            mistakes.ROOT_B: right / np.sqrt(500),
            mistakes.VARIANCE_FOR_SD: right.map(np.square),
        },
        hint="Impute with a factor of 4, at least 500 times, and keep the mean of each result.",
    )
    return "This noise is fixed once the values are imputed, however many resamples follow."


@cache
def lopsided_tails(factor: int, m: int = 5, count: int = 5000) -> tuple[Target, Target]:
    """The bootstrap's average tails, measured from its own mean and from the population's."""
    rng = reference_rng()
    samples = enlarged(rng.exponential(size=(count, 10)), factor, rng)
    rows = np.arange(count)
    means = sum(samples[rows, rng.integers(10 * factor, size=(100, count))] for _ in range(m)) / m
    own, true = (
        together(*(mean_of(np.mean(tail, axis=0), 1000) for tail in (D < -0.7, D > 0.7)))
        for D in (means - samples.mean(axis=1), means - 1)
    )
    return own, true


def lopsided(true_tails: Answer, plain_tails: Answer, imputed_tails: Answer) -> str:
    def chances(low: float, high: float) -> Target:
        # Five waits add up to less than t when five or more events of a Poisson process do.
        return exactly([stats.poisson.sf(4, low), stats.poisson.cdf(4, high)], relative=1e-3)

    true_tails.expect(
        chances(1.5, 8.5),
        {SUM_FOR_MEAN: chances(0.3, 1.7)},
        hint="You want the chances of a mean below 0.3 and of a mean above 1.7. Do not simulate.",
    )
    for answer, factor in [(plain_tails, 1), (imputed_tails, 4)]:
        own, true = lopsided_tails(factor)
        answer.expect(
            own,
            {TRUE_CENTRE: true, FULL_SIZE: lopsided_tails(factor, 10, 1000)[0]},
            hint="Draw a fresh sample of ten each time, and resamples of five from it.",
        )
    imputed_tails.refuse(plain_tails.numbers(), NOT_IMPUTED)
    return "One tail is too heavy and the other too light, with or without imputation."


PROBLEMS = {
    "tails": tails,
    "impute": impute,
    "cost": cost,
    "sleep": sleep,
    "wobble": wobble,
    "lopsided": lopsided,
}
