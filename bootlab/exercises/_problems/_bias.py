"""Checks for the sheet on bias and the parametric bootstrap."""

from functools import cache, partial

import numpy as np

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake, Wrong
from .._resamples import (
    Spy,
    check_resamples,
    check_sizes,
    distinct_values,
    medians,
    reference_rng,
    resamples,
)
from .._samples import FAILURE_HOURS
from .._targets import Target, around, exactly, interval_of, mean_of, sd_of, share_of

NO_CENTRE = Mistake(
    "the mean of the replicates, with nothing taken away",
    "A bias is a distance from the truth. What is the truth in the bootstrap's world?",
)
NO_MODEL = Mistake(
    "resampling the data, not the model", "Draw fresh values from the fitted exponential law."
)
RATE_FOR_MEAN = Mistake(
    "a rate where NumPy wants a mean", "The `scale` of `rng.exponential` is the law's mean."
)
NOT_FITTED = Mistake(
    "a model that is not fitted to the data", "Its mean should be the mean of the `x` passed in."
)
OTHER_FAMILY = Mistake(
    "a model that is not exponential", "The generator `rng` has a method for this very law."
)
WRONG_CENTRE = Mistake(
    "bias measured from the wrong true value",
    "Treat the sample as the population, and work out in it the quantity that is wanted.",
)
VARIANCE_ONLY = Mistake(
    "variances in place of mean squared errors",
    "Measure each estimate's distance from the truth, not from the estimates' own mean.",
)


def estimate(bootstrap_bias: Answer, rng: np.random.Generator) -> str:
    cases = [
        (distinct_values(9, rng), Spy(np.max), 200, rng),
        (distinct_values(12, rng), Spy(np.var), 150, rng),
        (distinct_values(10, rng), Spy(np.min), 100, rng),
    ]
    for (x, spy, B, _), bias in bootstrap_bias.tried_on(cases):
        check_resamples(spy.samples, x, B)
        mean = spy.summary(np.mean, x, B)
        target = (mean + -spy.statistic(x)).widened(1e-4)
        bias.expect(
            target,
            {mistakes.WRONG_SIGN: target * -1, NO_CENTRE: mean},
            hint="Your resamples are sound. Compare their average statistic with that of `x`.",
        )
    return "It found that a maximum falls short, and that a minimum overshoots."


def exponential(exponential_replicates: Answer, rng: np.random.Generator) -> str:
    for n, B, spy in [(8, 300, Spy(np.mean)), (20, 200, Spy(np.max))]:
        x = distinct_values(n, rng)
        replicates = exponential_replicates.call(x, spy, B, rng)
        check_sizes(spy.samples, x, B)
        drawn = np.ravel([s for s in spy.samples if not np.array_equal(s, x)])
        if np.isin(drawn, x).all():
            raise Wrong(NO_MODEL, "Every value that you drew is one of the data.")
        one = around(1, 1 / np.sqrt(drawn.size))
        if drawn.mean() not in one * x.mean():
            mistake = RATE_FOR_MEAN if drawn.mean() in one / x.mean() else NOT_FITTED
            detail = f"The data average {x.mean():.3g}, and your draws {drawn.mean():.3g}."
            raise Wrong(mistake, detail)
        if drawn.min() < 0 or np.mean(drawn > x.mean()) not in share_of(np.exp(-1), drawn.size):
            raise Wrong(OTHER_FAMILY, "Your draws have the right mean, but not the right shape.")
        if not np.isin(replicates.numbers((B,)), spy.replicates(x)).all():
            raise replicates.wrong(mistakes.IGNORES_STATISTIC, "holds other values than it gave.")
    return "Your samples are the size of the data, and come from the fitted law."


@cache
def rates() -> tuple[np.ndarray, np.ndarray]:
    """Replicates of the failure rate under the model, where a mean is gamma, and without it."""
    means = reference_rng().gamma(12, FAILURE_HOURS.mean() / 12, 200_000)
    return 1000 / means, 1000 / resamples(FAILURE_HOURS).mean(axis=1)


def rate(bias: Answer, corrected: Answer) -> str:
    raw = 1000 / FAILURE_HOURS.mean()
    model, ordinary = (mean_of(replicates, 5000) + -raw for replicates in rates())
    bias.expect(
        model.never_round(),
        {mistakes.WRONG_SIGN: model * -1, NO_CENTRE: model + raw, NO_MODEL: ordinary},
        hint="Use at least 5,000 replicates of `rate`, which is per 1,000 hours.",
    )
    corrected.expect(
        model * -1 + raw,
        {mistakes.BIAS_ADDED: model + raw},
        hint="Start from `rate(hours)`, and use `bias`.",
    )
    return (
        "A mean that is too small raises the rate by more than one that is too large lowers it. "
        "Under this model the ideal bias is the rate over n - 1."
    )


def target(bias_reported: Answer, bias_for_mean: Answer) -> str:
    incomes = datasets.engel()[:, 0]
    average = mean_of(medians(incomes), 1000)
    for_median, for_mean = average + -np.median(incomes), average + -incomes.mean()
    for answer, right, other in [
        (bias_reported, for_median, for_mean),
        (bias_for_mean, for_mean, for_median),
    ]:
        answer.expect(
            right.never_round(),
            {WRONG_CENTRE: other, mistakes.WRONG_SIGN: right * -1, NO_CENTRE: average},
            hint="Average the medians of at least 1,000 resamples, and take away the true value.",
        )
    return (
        "The median is a fine estimate of the median, and would leave her forecast a tenth short. "
        "In bootlab, `plug_in=` says which true value you mean."
    )


def mse_ratio(raw: np.ndarray, factor: float, count: int = 10_000) -> Target:
    """The error of `factor * raw` over that of `raw`, for a truth of 1, from `count` samples."""
    top, bottom = (factor * raw - 1) ** 2, (raw - 1) ** 2
    ratio = top.mean() / bottom.mean()
    # To first order, a ratio of two means varies as this one mean does.
    return mean_of((top - ratio * bottom) / bottom.mean(), count) + ratio


@cache
def raw_estimates() -> tuple[np.ndarray, np.ndarray]:
    """Rates and plug-in variances of samples of 12, drawn from their exact distributions."""
    rng = reference_rng()
    return 12 / rng.gamma(12, size=100_000), rng.chisquare(11, 100_000) / 12


def correction(ratio_rate: Answer, ratio_variance: Answer) -> str:
    answers = (ratio_rate, ratio_variance)
    for answer, raw, bias in zip(answers, raw_estimates(), (1 / 11, -1 / 12), strict=True):
        right = mse_ratio(raw, 1 - bias)
        answer.expect(
            right.never_round(),
            {
                VARIANCE_ONLY: exactly((1 - bias) ** 2),
                mistakes.UPSIDE_DOWN: right.map(np.reciprocal),
                mistakes.BIAS_ADDED: mse_ratio(raw, 1 + bias),
            },
            hint="Use the same 10,000 samples for the raw estimate and for the corrected one.",
        )
    return "One correction helped, and the other did harm."


@cache
def model_spreads(n: int) -> np.ndarray:
    """The relative spread of exponential samples, which does not depend on their mean."""
    samples = reference_rng().exponential(size=(20_000, n))
    return samples.std(axis=1) / samples.mean(axis=1)


def wrong_model(se_model: Answer, usual_eruptions: Answer, usual_failures: Answer) -> str:
    minutes = datasets.geyser()
    n = len(minutes)
    se = sd_of(reference_rng().gamma(n, minutes.mean() / n, 20_000), 1000)
    se_model.expect(
        se,
        {NO_MODEL: exactly(minutes.std() / np.sqrt(n), 0.12), **mistakes.of_se(se, n, 1000)},
        hint="Take the standard deviation of at least 1,000 replicates of the mean.",
    )
    for answer, size in [(usual_eruptions, n), (usual_failures, len(FAILURE_HOURS))]:
        at = partial(interval_of, model_spreads(size), B=1000)
        answer.expect(
            at(0.95),
            mistakes.of_level(at),
            hint=f"Give two quantiles of `relative_spread`, over model samples of {size} values.",
        )
    return "Now see where each observed spread lies in its range."


PROBLEMS = {
    "estimate": estimate,
    "exponential": exponential,
    "rate": rate,
    "target": target,
    "correction": correction,
    "wrong-model": wrong_model,
}
