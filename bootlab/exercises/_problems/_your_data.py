"""Checks for the sheet on a student's own data."""

from functools import cache

import numpy as np

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import check_resamples, distinct_values, reference_rng, resamples
from .._targets import Target, between, exactly, interval_of, sd_of, share_of

B = 4000  # the fewest resamples that the sheet asks for, for the report

# Copper in wholemeal flour, in parts per million (Analytical Methods Committee 1989, by way of
# R's MASS).
COPPER = np.array([
    2.9, 3.1, 3.4, 3.4, 3.7, 3.7, 2.8, 2.5, 2.4, 2.4, 2.7, 2.2, 5.28, 3.37, 3.03, 3.03, 28.95,
    3.77, 3.4, 2.2, 3.5, 3.6, 3.7, 3.7,
])  # fmt: skip

NOT_BALANCED = Mistake(
    "observations used unequally often", "Do not draw. Shuffle B copies together, and cut them up."
)
NOT_SHUFFLED = Mistake(
    "copies that were not shuffled together", "Shuffle all nB values as one pack."
)
COUNTS = Mistake("the ordinary bootstrap's weights", "Those are counts over n. Gaps vary smoothly.")
NOT_WEIGHTS = Mistake(
    "weights that are negative or do not add to 1",
    "Sort the points, and count the gaps next to 0 and 1 as well.",
)
TOO_EVEN = Mistake(
    "weights that are too even",
    "Uniform numbers divided by their sum vary less than the gaps between uniform points do.",
)
CODE_KEPT = Mistake("a code read as a measurement", "Read the file's title.")
SUMMARY_KEPT = Mistake("a summary read as a measurement", "What is the file's last line?")
GAP_FILLED = Mistake("a missing value counted as zero", "No result is different from no copper.")
OUTLIER_ALTERED = Mistake(
    "a measurement dropped or altered",
    "It may be an error, but the file does not say so. Keep it, and decide in the open later.",
)
PERCENTILE = Mistake("the percentile interval", 'That is the default. Ask for `ci("auto")`.')
WRONG_SET = Mistake("the wrong set of measurements", "Only `mean_without` leaves the largest out.")
ONE_SIDE = Mistake("misses on one side only", "An interval may lie wholly above zero, or below.")
EACH_ALONE = Mistake("the share for a single interval", "A study has ten chances of a finding.")

# For each study in turn, the right plan and a hint for any other.
STUDIES = [
    ("clusters", "Are a patient's two eyes independent? Would a repeat have the same patients?"),
    ("strata", "Would a repeat have other shops? Could it have 70 customers from one of them?"),
    ("blocks", "Is one day's use likely to be unrelated to the day before's?"),
    ("residuals", "The weights were chosen, and a repeat would use them again. What would differ?"),
    ("none", "Are those who leave a rating like those who do not? Can the data tell you?"),
]


def plans(balanced_resamples: Answer, bayesian_weights: Answer, rng: np.random.Generator) -> str:
    for n, count in [(6, 60), (9, 75)]:
        x = distinct_values(n, rng)
        result = balanced_resamples.call(x, count, rng)
        table = result.numbers((count, n))
        check_resamples(list(table), x, count)
        uses = np.sum(table.ravel() == x[:, None], axis=1)
        if (uses != count).any():
            raise result.wrong(NOT_BALANCED, f"uses them from {uses.min()} to {uses.max()} times.")
        if (table[:, 0] == table.T).all():
            raise result.wrong(NOT_SHUFFLED, "has one value all along each row.")

    for n, count in [(5, 2000), (3, 1500)]:
        result = bayesian_weights.call(n, count, rng)
        weights = result.numbers((count, n))
        if (weights < 0).any() or not np.allclose(weights.sum(axis=1), 1):
            raise result.wrong(NOT_WEIGHTS, "has a row that is not a set of weights.")
        if (weights == weights[0]).all():
            raise result.wrong(mistakes.SAME_RESAMPLE, "has the same weights in every row.")
        if np.mean(weights == 0) > 0.01:
            raise result.wrong(COUNTS, "gives some observations no weight at all.")
        # Each gap has the Beta(1, n - 1) distribution.
        spread = sd_of(reference_rng().beta(1, n - 1, 50_000), count)
        for column in (0, -1):
            Answer(weights[:, column].std(), f"SD of a column of {result.label}").expect(
                spread,
                {TOO_EVEN: between(0, spread.low)},
                hint="Every one of the n gaps has the same distribution. Do not sort the gaps.",
            )
    balanced_resamples.unaided(x, 5, rng)
    bayesian_weights.unaided(4, 5, rng)
    return "The first fixes each observation's total use. The second never lets one drop out."


def file(copper: Answer) -> str:
    values = copper.numbers()
    for mistake, value in [(CODE_KEPT, 999), (SUMMARY_KEPT, 44.07), (GAP_FILLED, 0)]:
        if np.isclose(values, value).any():
            raise copper.wrong(mistake, f"holds {value}.")
    if np.isin(values, COPPER).sum() > 20 and COPPER.max() not in values:
        raise copper.wrong(OUTLIER_ALTERED, f"does not hold {COPPER.max()}.")
    Answer(np.sort(copper.numbers(COPPER.shape)), copper.label).expect(
        exactly(np.sort(COPPER)), hint="Take the second column. Its commas are decimal points."
    )
    return "The file's own mean was ten times too large, because it had averaged in the 999."


@cache
def mean_intervals(largest: float) -> tuple[Target, Target]:
    """The studentized and percentile intervals, from the measurements up to the largest."""
    x = COPPER[largest >= COPPER]
    drawn = resamples(x, 50_000)
    errors = (drawn.mean(axis=1) - x.mean()) / drawn.std(axis=1) * x.std()
    studentized = interval_of(errors, 0.95, B).map(lambda ends: x.mean() - ends[::-1])
    return studentized, interval_of(drawn.mean(axis=1), 0.95, B)


@cache
def median_interval() -> Target:
    from scipy import stats

    n = len(COPPER)
    tail = stats.norm.cdf(np.sqrt(n / (n - 1)) * stats.t.ppf(0.025, n - 1))
    return interval_of(np.median(resamples(COPPER, 50_000), axis=1), 1 - 2 * tail, B)


def report(mean_all: Answer, mean_without: Answer, median_all: Answer) -> str:
    hint = f'Use `ci("auto")` at its default level, with at least {B:,} resamples.'
    kept, dropped = mean_intervals(np.inf), mean_intervals(10)
    for answer, (right, percentile), other in [
        (mean_all, kept, dropped),
        (mean_without, dropped, kept),
    ]:
        answer.expect(right, {PERCENTILE: percentile, WRONG_SET: list(other)}, hint=hint)
    median_all.expect(median_interval(), hint=hint)
    return "Two of the three nearly agree. The other is at the mercy of one measurement."


def studies(eyes: Answer, shops: Answer, power: Answer, spring: Answer, reviews: Answer) -> str:
    options = ["rows", *(plan for plan, _ in STUDIES)]
    for answer, (right, hint) in zip((eyes, shops, power, spring, reviews), STUDIES, strict=True):
        mistake = Mistake("a plan that does not imitate the study", hint)
        answer.choose(right, {other: mistake for other in options if other != right})
    return "You chose all five without seeing a number. The plan comes from how the data arose."


@cache
def miss_rate(batches: int = 40, columns: int = 500) -> tuple[float, int]:
    """How often a percentile interval misses the mean of 20 normal values, and from how many."""
    rng, misses = reference_rng(), []
    for data in rng.standard_normal((batches, 20, columns)):
        sums = rng.multinomial(20, np.full(20, 1 / 20), size=500) @ data
        misses.append(abs(np.mean(sums > 0, axis=0) - 0.5) > 0.475)
    return float(np.mean(misses)), batches * columns


def chances(per_column: Answer, per_study: Answer, level_needed: Answer) -> str:
    rate, trials = miss_rate()
    each, any_of_ten = (
        share_of(rate, 2000, trials),
        share_of(1 - (1 - rate) ** 10, 200, trials / 10),
    )
    per_column.expect(
        each,
        {
            ONE_SIDE: share_of(rate / 2, 2000, trials),
            mistakes.WRONG_TAIL: each * -1 + 1,
            mistakes.PER_CENT: each * 100,
        },
        hint="Count the misses among all the intervals, ten for each spreadsheet.",
    )
    per_column.refuse(0.05, mistakes.PROMISED)
    per_study.expect(
        any_of_ten,
        {EACH_ALONE: each, mistakes.PER_CENT: any_of_ten * 100},
        hint="A spreadsheet counts once if any of its ten intervals excludes zero.",
    )
    # Bonferroni's 0.995 does not need independence, and is close enough to accept.
    level = between(0.95**0.1 - 2e-5, 0.995)
    level_needed.expect(
        level,
        {mistakes.WRONG_TAIL: level * -1 + 1, mistakes.PER_CENT: level * 100},
        hint="If each interval covers with chance c, what is the chance that all ten do?",
    )
    return "With nothing to find, about half of the studies find something."


PROBLEMS = {
    "plans": plans,
    "file": file,
    "report": report,
    "studies": studies,
    "chances": chances,
}
