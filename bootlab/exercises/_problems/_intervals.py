"""Checks for the sheet on confidence intervals."""

from functools import cache

import numpy as np
from scipy import stats

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake, Wrong
from .._resamples import medians, reference_rng, resamples
from .._samples import FAILURE_HOURS
from .._targets import (
    Target,
    any_rule,
    between,
    exactly,
    mean_of,
    quantile_of,
    sd_of,
    share_of,
)

OFF_CENTRE = Mistake("an interval about the replicates' mean", "Centre it on the estimate.")
NOT_A_RATE = Mistake("an interval for the mean, not the rate", "The rate is 1,000 over the mean.")
OTHER_ROUTE = Mistake("the other route", "Does the conversion come before the interval, or after?")
NOT_MEANS = Mistake(
    "not the replicates asked for",
    "Give an array with the mean of each of at least 2,000 resamples of all twelve times.",
)
HOUSEHOLDS = Mistake(
    "a share of households, not of surveys", "Ask the question of the replicates, not of the data."
)
FIXED_FIRST = Mistake(
    "an interval centred on the true mean",
    "The first study has its own sampling error. Draw it afresh for each pair.",
)
OWN_MEAN = Mistake(
    "intervals that never miss",
    "Some should, on each side. Compare each interval with the population's mean, and resample "
    "only from its own sample.",
)
NO_STREETS = Mistake(
    "surveys that ignore the streets", "Every survey takes exactly one household from each row."
)


def normal(centre: float, replicates: np.ndarray, level: float) -> Target:
    """The normal interval, with either divisor, and with z exact or to three figures."""
    reach = exactly(stats.norm.ppf((1 + level) / 2) * replicates.std(), relative=0.004)
    return reach * [-1, 1] + centre


def two_intervals(
    percentile_interval: Answer, normal_interval: Answer, rng: np.random.Generator
) -> str:
    cases = [
        (estimate, rng.gamma(shape, size=2000), level)
        for estimate, shape, level in [(2.5, 3, 0.95), (9.0, 8, 0.8), (4.2, 5, 0.9)]
    ]
    for (replicates, level), ends in percentile_interval.tried_on([case[1:] for case in cases]):
        tails = np.array([1 - level, 1 + level]) / 2
        ends.expect(
            any_rule(replicates, tails),
            {
                mistakes.WRONG_TAIL: any_rule(replicates, [1 - level, level]),
                mistakes.FIXED_LEVEL: any_rule(replicates, [0.025, 0.975]),
                mistakes.SHARE_AS_PERCENTILE: any_rule(replicates, tails / 100),
            },
            hint="Return the two quantiles that have the share `level` between them.",
        )
    for (estimate, replicates, level), ends in normal_interval.tried_on(cases):
        ends.expect(
            normal(estimate, replicates, level),
            {
                mistakes.WRONG_TAIL: normal(estimate, replicates, 2 * level - 1),
                mistakes.FIXED_LEVEL: normal(estimate, replicates, 0.95),
                mistakes.ROOT_B: normal(estimate, replicates / np.sqrt(2000), level),
                OFF_CENTRE: normal(replicates.mean(), replicates, level),
            },
            hint="Go z standard errors either side of the estimate, with z set by `level`.",
        )
    return "One uses only the replicates' spread. The other uses their shape as well."


def two_routes(
    means: Answer, normal_direct: Answer, normal_converted: Answer, percentile: Answer
) -> str:
    drawn = means.numbers()
    if drawn.ndim != 1 or not len(drawn):
        raise means.wrong(NOT_MEANS, f"has shape {drawn.shape}.")
    if len(drawn) < 1999:
        few = mistakes.TOO_FEW_RESAMPLES._replace(hint=NOT_MEANS.hint)
        raise means.wrong(few, f"holds {len(drawn):,} replicates.")
    if drawn.min() <= 0:
        raise means.wrong(NOT_MEANS, f"holds {drawn.min():.3g}, which no mean of these can be.")
    se = sd_of(resamples(FAILURE_HOURS).mean(axis=1), len(drawn))
    if drawn.std() not in se:
        mistake = mistakes.WITHOUT_REPLACEMENT if drawn.std() < 1e-9 else NOT_MEANS
        raise means.wrong(mistake, f"has a standard deviation of {drawn.std():.3g}.")

    # The intervals are judged against the student's own replicates, so no noise is left.
    def as_rate(ends: Target) -> Target:
        return ends.map(lambda end: 1000 / end[::-1])

    estimate = FAILURE_HOURS.mean()
    in_hours = normal(estimate, drawn, 0.95)
    direct, converted = normal(1000 / estimate, 1000 / drawn, 0.95), as_rate(in_hours)
    rates = 1000 / drawn
    for answer, right, other, off_centre in [
        (normal_direct, direct, converted, normal(rates.mean(), rates, 0.95)),
        (normal_converted, converted, direct, as_rate(normal(drawn.mean(), drawn, 0.95))),
    ]:
        answer.expect(
            right,
            {OTHER_ROUTE: other, NOT_A_RATE: in_hours, OFF_CENTRE: off_centre},
            hint="Use the replicates in `means`, the estimate from `hours`, and a level of 0.95.",
        )

    def ends(level: float) -> Target:
        return any_rule(drawn, [(1 - level) / 2, (1 + level) / 2])

    percentile.expect(
        as_rate(ends(0.95)),
        {NOT_A_RATE: ends(0.95), **mistakes.of_level(lambda level: as_rate(ends(level)))},
        hint="Take the middle 95% of the rates that come from `means`.",
    )
    return "Only one of the two methods gives the same interval by both routes."


def floor(p_close: Answer, floor: Answer) -> str:
    incomes = datasets.engel()[:, 0]
    replicates = medians(incomes)
    close = share_of(np.mean(np.abs(replicates - np.median(incomes)) <= 25), 9999, len(replicates))
    p_close.expect(
        close,
        {
            mistakes.WRONG_TAIL: close * -1 + 1,
            mistakes.PER_CENT: close * 100,
            HOUSEHOLDS: exactly(np.mean(np.abs(incomes - np.median(incomes)) <= 25)),
        },
        hint="Count the replicates within 25 of the sample's median, on either side.",
    )
    floor.expect(
        quantile_of(replicates, 0.05, 9999),
        {
            mistakes.WRONG_TAIL: [quantile_of(replicates, p, 9999) for p in (0.025, 0.95, 0.975)],
            mistakes.SPREAD_OF_DATA: any_rule(incomes, 0.05),
        },
        hint="The floor is one quantile of the replicates.",
    )
    return "A one-sided bound spends all of its 5% on the side that matters."


@cache
def repeats_caught() -> float:
    studies = resamples(datasets.geyser())
    means, ses = studies.mean(axis=1), stats.sem(studies, axis=1)
    return np.mean(np.abs(np.roll(means, 1) - means) <= 1.96 * ses)


def misreadings(share_of_eruptions: Answer, share_of_repeats: Answer) -> str:
    minutes = datasets.geyser()
    inside = exactly(np.mean(np.abs(minutes - 3.46) <= 0.2))
    share_of_eruptions.expect(
        inside,
        {mistakes.PER_CENT: inside * 100, mistakes.WRONG_TAIL: inside * -1 + 1},
        hint="Count the eruptions between the two ends. This part needs no simulation.",
    )
    # Neighbouring pairs share a study, so count the reference as only half its size.
    caught = share_of(repeats_caught(), 2000, known_from=10_000)
    share_of_repeats.expect(
        caught,
        {
            FIXED_FIRST: share_of(0.95, 2000),
            mistakes.PER_CENT: caught * 100,
            mistakes.WRONG_TAIL: caught * -1 + 1,
        },
        hint="Each pair needs two samples of 107, and an interval from the first alone.",
    )
    return (
        "The interval is about the mean, not about eruptions. And two noisy means differ by "
        "√2 times as much as one differs from the truth, so it catches only five repeats in six."
    )


@cache
def misses(trials: int = 5000) -> tuple[float, float]:
    """How often the percentile interval lies below the true mean, and how often above."""
    incomes, rng = datasets.engel()[:, 0], reference_rng()
    means = [rng.choice(x, (500, 10)).mean(axis=1) for x in rng.choice(incomes, (trials, 10))]
    low, high = np.quantile(means, [0.025, 0.975], axis=1)
    return np.mean(high < incomes.mean()), np.mean(low > incomes.mean())


def coverage(too_low: Answer, too_high: Answer) -> str:
    below, above = (share_of(p, 600, known_from=5000) for p in misses())
    # One small share says little, but two that are the other way round do.
    low, high = too_low.numbers(()), too_high.numbers(())
    if high in below and low not in below:
        raise Wrong(mistakes.WRONG_TAIL, "The two shares would fit if swapped.", sure=False)
    for answer, right in [(too_low, below), (too_high, above)]:
        answer.refuse(0, OWN_MEAN)
        answer.expect(
            right,
            {mistakes.PER_CENT: right * 100},
            hint="Samples and resamples both hold ten incomes. An interval is too low when even "
            "its upper end is below `incomes.mean()`.",
        )
    return "Each of these should have been 2.5%."


def streets(se_true: Answer, se_claimed: Answer) -> str:
    incomes = datasets.engel()[:, 0]
    surveys = reference_rng().permuted(np.tile(np.sort(incomes), 4000).reshape(-1, 47, 5), axis=2)
    surveys = surveys.swapaxes(1, 2).reshape(-1, 47)
    true, claimed = sd_of(surveys.mean(axis=1), 1000), mean_of(surveys.std(axis=1), 1000)
    at_random = between(0.8, 1.2) * (incomes.std() / np.sqrt(47))
    se_true.expect(
        true,
        {NO_STREETS: at_random, **mistakes.of_se(true, 47, 1000)},
        hint="Choose afresh in every street, and take the spread of the surveys' means.",
    )
    se_claimed.expect(
        (claimed / np.sqrt(47)).never_round(),
        {mistakes.SPREAD_OF_DATA: claimed},
        hint="Apply the closed form to each survey's 47 incomes, and average the results.",
    )
    return "The analyst's figure is right for a survey that nobody carried out."


PROBLEMS = {
    "two-intervals": two_intervals,
    "two-routes": two_routes,
    "floor": floor,
    "misreadings": misreadings,
    "coverage": coverage,
    "streets": streets,
}
