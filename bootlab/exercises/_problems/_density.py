"""Checks for the sheet on estimating a density."""

from functools import cache

import numpy as np
from scipy import special, stats

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import distinct_values, reference_rng
from .._targets import Target, exactly, share_of, together

# Velocities of 82 galaxies in 1,000 km/s (Roeder 1990, by way of R's MASS, whose 26690 is a
# misprint for 26960).
VELOCITY = np.array([
    9172, 9350, 9483, 9558, 9775, 10227, 10406, 16084, 16170, 18419, 18552, 18600, 18927, 19052,
    19070, 19330, 19343, 19349, 19440, 19473, 19529, 19541, 19547, 19663, 19846, 19856, 19863,
    19914, 19918, 19973, 19989, 20166, 20175, 20179, 20196, 20215, 20221, 20415, 20629, 20795,
    20821, 20846, 20875, 20986, 21137, 21492, 21701, 21814, 21921, 21960, 22185, 22209, 22242,
    22249, 22314, 22374, 22495, 22746, 22747, 22888, 22914, 23206, 23241, 23263, 23484, 23538,
    23542, 23666, 23706, 23711, 24129, 24285, 24289, 24366, 24717, 24990, 25633, 26960, 26995,
    32065, 32789, 34279,
]) / 1000  # fmt: skip
WIDTHS = np.linspace(0.1, 2, 39)
VOIDS = np.array([[10, 13, 20], [16, 17.3, 20], [20, 21.5, 23]])

NO_H = Mistake(
    "bumps not divided by h", "A bump that is stretched sideways must be lowered, to keep its area."
)
NO_N = Mistake("bumps added, not averaged", "The whole curve has area 1. What is one bump's share?")
WRONG_AREA = Mistake("a kernel whose area is not 1", "Integrate the parabola from -1 to 1.")
NOT_CUT = Mistake("a kernel that goes negative", "Beyond a distance h, a bump is zero.")
OFF_BY_ONE = Mistake("the wrong neighbour", "Python counts from 0. Where is the nearest of all?")
HALF_WINDOW = Mistake("half of the window", "The window reaches out on both sides of t.")
OWN_BUMP = Mistake(
    "each value scored on its own bump",
    "Then the narrowest width always wins. Leave the value out of the curve that judges it.",
)
DIVISOR_N = Mistake("the divisor n", "With one value left out, how many bumps are there?")
TWINS_DROPPED = Mistake(
    "tied values left out together", "Hold back one observation at a time, by its position."
)
TOTAL_SCORE = Mistake("a sum in place of a mean", "The score is an average over the observations.")
LOWEST_SCORE = Mistake("the lowest score", "The best curve is the one that is highest at the data.")
VALLEYS = Mistake("valleys counted too", "A peak is higher than both of its neighbours.")
ONE_SIDE = Mistake("a dip judged on one side", "The middle must be lower than both of the others.")
ORIGINAL_DATA = Mistake(
    "the original velocities", "Score the altered values, and make the curves from them too."
)
SMOOTHED_TRUTH = Mistake(
    "coverage of the smoothed density", "The truth is the population's own density at 0."
)
UNSMOOTHED = Mistake("the true density", "With h fixed, the bumps never get any narrower.")
SDS_ADDED = Mistake("standard deviations added", "For independent terms, it is variances that add.")


def estimates(
    parabola_estimate: Answer, neighbour_estimate: Answer, rng: np.random.Generator
) -> str:
    samples = [distinct_values(n, rng) for n in (7, 12)]
    points = [np.linspace(x.min() - 1.37, x.max() + 0.61, 5) for x in samples]

    for (t, x, h), heights in parabola_estimate.tried_on(
        list(zip(points, samples, (4.0, 7.5), strict=True))
    ):
        # The parabola is the Beta(2, 2) density, moved and stretched.
        right = exactly(stats.beta.pdf(t[:, None], 2, 2, x - h, 2 * h).mean(axis=1))
        uncut = 0.75 * (1 - ((t - x.mean()) ** 2 + x.var()) / h**2) / h
        heights.expect(
            right,
            {
                NO_H: right * h,
                NO_N: right * len(x),
                WRONG_AREA: [right * (c / 0.75) for c in (0.5, 1, 4 / 3, 1.5)],
                NOT_CUT: exactly(uncut),
            },
            hint="Find u for every point and observation, apply the kernel, and average.",
        )

    def neighbours(t: np.ndarray, x: np.ndarray, k: int, rank: int) -> Target:
        return exactly([k / len(x) / (2 * sorted(abs(x - point))[rank - 1]) for point in t])

    for (t, x, k), heights in neighbour_estimate.tried_on(
        list(zip(points, samples, (3, 5), strict=True))
    ):
        right = neighbours(t, x, k, k)
        heights.expect(
            right,
            {
                OFF_BY_ONE: [neighbours(t, x, k, k + 1), neighbours(t, x, k, k - 1)],
                HALF_WINDOW: right * 2,
            },
            hint="The window holds a share k/n of the data. Divide that by its length.",
        )
    return "One fraction, with its bottom fixed in the first estimate and its top in the second."


def score_of(x: np.ndarray, h: float, counted: np.ndarray | None = None) -> float:
    """The score, where row i of `counted` marks the bumps that judge observation i."""
    counted = ~np.eye(len(x), dtype=bool) if counted is None else counted
    logs = special.logsumexp(-((x[:, None] - x) ** 2) / (2 * h**2), axis=1, b=counted)
    return float(np.mean(logs - np.log(counted.sum(axis=1) * h * np.sqrt(2 * np.pi))))


def score(score: Answer, rng: np.random.Generator) -> str:
    tied = np.array([4.0, 1, 4, 9, 6, 2.5])
    for (x, h), value in score.tried_on([(distinct_values(8, rng), 3.0), (tied, 1.5)]):
        n, right = len(x), exactly(score_of(x, h))
        value.expect(
            right,
            {
                OWN_BUMP: exactly(score_of(x, h, np.full((n, n), True))),
                DIVISOR_N: right + np.log((n - 1) / n),
                NO_H: right + np.log(h),
                TOTAL_SCORE: right * n,
                TWINS_DROPPED: exactly(score_of(x, h, x[:, None] != x)),
            },
            hint="Average the other bumps at each value, take natural logarithms, average again.",
        )
    return "A width that is too small now pays for it, at every value with no close neighbour."


def best_width(x: np.ndarray) -> float:
    return WIDTHS[np.argmax([score_of(x, h) for h in WIDTHS])]


def galaxies(h_best: Answer, peaks: Answer) -> str:
    h = best_width(VELOCITY)
    h_best.expect(
        exactly(h),
        {LOWEST_SCORE: exactly(WIDTHS[0])},
        hint="Score each of `widths`. Give the best width itself, not its position or its score.",
    )
    curve = stats.norm.pdf(np.linspace(5, 40, 701)[:, None], VELOCITY, h).mean(axis=1)
    turns = np.diff(np.sign(np.diff(curve)))
    peaks.expect(
        exactly(np.sum(turns < 0)),
        {VALLEYS: exactly(np.sum(turns != 0))},
        hint="Use the curve at your best width, and count even the smallest peaks.",
    )
    return "The same galaxies, and more than twice as many peaks. Which of them should we believe?"


@cache
def void_shares() -> tuple[Target, list[Target]]:
    """How often each dip recurs, and how often it is lower than one side, or than either."""
    bumps = stats.norm.pdf(VOIDS.T[:, :, None], VELOCITY, 0.6)
    counts = reference_rng().multinomial(82, np.full(82, 1 / 82), size=20_000)
    left, middle, right = bumps @ counts.T
    below_left, below_right = middle < left, middle < right
    both, *partly = (
        together(*(share_of(p, 1000, len(counts)) for p in dips.mean(axis=1)))
        for dips in (below_left & below_right, below_left, below_right, below_left | below_right)
    )
    return both, partly


def voids(recurs: Answer) -> str:
    shares, partly = void_shares()
    recurs.expect(
        shares,
        {
            mistakes.WITHOUT_REPLACEMENT: exactly([1, 1, 1]),
            ONE_SIDE: partly,
            mistakes.PER_CENT: shares * 100,
        },
        hint="Make a curve with h = 0.6 from each of at least 1,000 resamples of all 82.",
    )
    return "Before you rank the voids by these shares, count the galaxies beside each."


def ties(h_rounded: Answer, h_stray: Answer) -> str:
    usual = {ORIGINAL_DATA: exactly(best_width(VELOCITY))}
    h_rounded.expect(
        exactly(best_width(VELOCITY.round())),
        usual,
        hint="Round the velocities, not the width, and score each of `widths` again.",
    )
    h_stray.expect(
        exactly(best_width(np.append(VELOCITY, 5.607))),
        usual,
        hint="Add the one galaxy to the 82 as they were measured, with no rounding.",
    )
    return "Blurring the data narrowed the bumps, and a single galaxy widened them."


@cache
def band_coverage(n: int) -> tuple[Target, Target]:
    """How often the band holds the true density at 0, and how often the smoothed one."""
    x = reference_rng().standard_normal((4000, n))
    heights = np.exp(-2 * x**2) * np.sqrt(2 / np.pi)
    estimate, reach = heights.mean(axis=1), 1.96 * heights.std(axis=1) / np.sqrt(n)
    true, smoothed = (
        share_of(np.mean(abs(estimate - height) <= reach), 500, len(x))
        for height in stats.norm.pdf(0, scale=[1, np.hypot(1, 0.5)])
    )
    return true, smoothed


def band(covered: Answer, aim: Answer) -> str:
    true, smoothed = map(together, band_coverage(50), band_coverage(800))
    covered.expect(
        true,
        {
            mistakes.SPREAD_OF_DATA: exactly([1, 1]),
            SMOOTHED_TRUTH: smoothed,
            mistakes.PER_CENT: true * 100,
        },
        hint="For each sample, find the n bump heights at 0, their mean and its standard error.",
    )
    aim.expect(
        exactly(1 / np.sqrt(2 * np.pi * 1.25)),
        {UNSMOOTHED: exactly(stats.norm.pdf(0)), SDS_ADDED: exactly(stats.norm.pdf(0, scale=1.5))},
        hint="It is the height at 0 of a normal density. Find its variance, without simulating.",
    )
    return "The standard errors are right, and the interval is still wrong."


PROBLEMS = {
    "estimates": estimates,
    "score": score,
    "galaxies": galaxies,
    "voids": voids,
    "ties": ties,
    "band": band,
}
