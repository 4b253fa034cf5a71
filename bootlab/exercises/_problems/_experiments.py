"""Checks for the sheet on experiments and large data."""

from functools import cache

import numpy as np

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import reference_rng
from .._targets import around, exactly, interval_of, sd_of, share_of

NOT_LESS_ONE = Mistake("the ratio of the two shares", "The lift is that ratio less 1.")
DIFFERENCE = Mistake("the plain difference", "Divide it by the control's share, in every resample.")
BY_VISITS = Mistake("visits resampled as if independent", "Draw users, each with both totals.")
APART = Mistake("the two totals resampled apart", "A user's orders and visits belong together.")
MEAN_OF_RATES = Mistake("the mean of the users' own rates", "Divide one total by the other.")
ONE_LOOK = Mistake("the rate for a single look", "A test stops if any of its looks crosses.")
FRESH_LOOKS = Mistake(
    "looks that are independent", "Each look uses all the data so far, so add the weeks up."
)
ONE_SIDE = Mistake("one side only", "Either version may be declared the winner.")
EQUAL_CHANCES = Mistake("every value equally likely", "A value's chance is its share of the rows.")
OVER_N = Mistake(
    "totals divided by the number of rows", "Each resample has a total weight of its own."
)
SAME_WEIGHTS = Mistake("one set of weights for every resample", "Each resample needs its own.")


@cache
def shares_in_work() -> tuple[np.ndarray, np.ndarray]:
    """Each arm's share who earned anything: in the data, and then in 100,000 resamples."""
    offered, earnings = datasets.job_training().T
    rng, arms = reference_rng(), [earnings[offered == k] > 0 for k in (1, 0)]
    b, a = (np.r_[x.sum(), rng.binomial(len(x), x.mean(), 100_000)] / len(x) for x in arms)
    return b, a


def in_work(lift: Answer, interval: Answer) -> str:
    b, a = shares_in_work()
    usual = {NOT_LESS_ONE: b / a, DIFFERENCE: b - a, mistakes.PER_CENT: 100 * (b / a - 1)}
    lift.expect(
        exactly(b[0] / a[0] - 1),
        {mistake: exactly(values[0]) for mistake, values in usual.items()},
        hint="First find the share of each arm with earnings above zero.",
    )
    interval.expect(
        interval_of(b[1:] / a[1:] - 1, 0.95, 4000),
        {mistake: interval_of(values[1:], 0.95, 4000) for mistake, values in usual.items()},
        hint="Resample each arm by itself, at least 4,000 times.",
    )
    return "More of the men who were offered work had earnings, though how many more is unsure."


def ratio_se(se_of_ratio: Answer, rng: np.random.Generator) -> str:
    B, cases = 2000, []
    for users, mean in [(60, 15), (100, 25)]:
        visits = rng.geometric(1 / mean, users).astype(float)
        habit = np.where(visits > mean, 0.6, rng.beta(1, 4, users))
        cases.append((rng.binomial(visits.astype(np.intp), habit).astype(float), visits, B, rng))

    for (orders, visits, _, _), answer in se_of_ratio.tried_on(cases):
        rows = rng.integers(len(orders), size=(10_000, len(orders)))
        top, bottom = orders[rows], visits[rows]
        rate = orders.sum() / visits.sum()
        by_visits = np.sqrt(rate * (1 - rate) / visits.sum())
        answer.expect(
            sd_of(top.sum(axis=1) / bottom.sum(axis=1), B),
            {
                BY_VISITS: around(by_visits, by_visits / 40),
                APART: sd_of(top.sum(axis=1) / bottom[::-1].sum(axis=1), B),
                MEAN_OF_RATES: sd_of((top / bottom).mean(axis=1), B),
            },
            hint="Draw rows, and use the same rows of both arrays.",
        )
    return "Whole users come and go together, as they would in a rerun."


@cache
def largest_of_eight(trials: int = 200_000) -> tuple[np.ndarray, np.ndarray]:
    """Each simulated test's largest |z| and largest z, over eight looks."""
    z = reference_rng().normal(size=(trials, 8)).cumsum(axis=1) / np.sqrt(np.arange(1, 9))
    return abs(z).max(axis=1), z.max(axis=1)


def weekly_looks(alarms: Answer) -> str:
    both, one = (float(np.mean(largest > 1.96)) for largest in largest_of_eight())
    right = share_of(both, 10_000, known_from=200_000)
    usual = {ONE_LOOK: 0.05, FRESH_LOOKS: 1 - 0.95**8, ONE_SIDE: one}
    targets = {mistake: share_of(rate, 10_000) for mistake, rate in usual.items()}
    alarms.expect(
        right,
        {**targets, mistakes.PER_CENT: right * 100},
        hint="After k weeks, z is the sum of k standard normal values over the square root of k.",
    )
    return "Eight looks make false alarms more than three times as common."


def by_counts(means_by_counts: Answer, rng: np.random.Generator) -> str:
    B = 2000
    for values, counts in [([0, 1], [970_000, 30_000]), ([1, 2, 5], [40, 15, 5])]:
        x, weights = np.array(values, dtype=float), np.array(counts)
        means = means_by_counts.call(x, weights, B, rng)
        mean = np.average(x, weights=weights)
        se = np.sqrt(np.average((x - mean) ** 2, weights=weights) / weights.sum())
        found = means.numbers((B,))
        if abs(found.mean() - x.mean()) < abs(x.mean() - mean) / 10:
            raise means.wrong(EQUAL_CHANCES, "centres on the mean of the distinct values.")
        _check_centre_and_spread(means, found, mean, se)
    return "It never makes the rows, so a million cost no more than sixty."


def one_pass(poisson_means: Answer, rng: np.random.Generator) -> str:
    B, x = 1000, 100 + rng.normal(size=600) + np.repeat([0, 2, 5], 200)
    means = poisson_means.call(np.split(x, [100, 350]), B, rng)
    found, se = means.numbers((B,)), x.std() / np.sqrt(len(x))
    if np.ptp(found) < 1e-9:
        raise means.wrong(SAME_WEIGHTS, "holds one value, over and over.")
    if 0.8 < found.std() / (100 / np.sqrt(len(x))) < 1.2:
        raise means.wrong(OVER_N, "varies about as much as the resamples' sizes do.")
    _check_centre_and_spread(means, found, x.mean(), se)
    return "No row is needed twice."


def _check_centre_and_spread(answer: Answer, found: np.ndarray, mean: float, se: float) -> None:
    B = len(found)
    centre, spread = around(mean, se / np.sqrt(B)), around(se, se / np.sqrt(1.8 * B))
    if not spread.low <= found.std() <= spread.high:
        mistake = Mistake("means with the wrong spread", "A resample is as large as the data.")
        raise answer.wrong(mistake, f"has a standard deviation of {found.std():.3g}.")
    if not centre.low <= found.mean() <= centre.high:
        mistake = Mistake("means that centre elsewhere", "Every row should count, and equally.")
        raise answer.wrong(mistake, f"averages {found.mean():.4g}, and the data {mean:.4g}.")


PROBLEMS = {
    "in-work": in_work,
    "ratio-se": ratio_se,
    "weekly-looks": weekly_looks,
    "by-counts": by_counts,
    "one-pass": one_pass,
}
