"""Checks for the sheet on grouped and dependent data."""

from functools import cache, partial

import numpy as np

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import check_even, reference_rng, resamples
from .._targets import Target, interval_of, sd_of, share_of, together

B = 1000  # the fewest resamples that the sheet asks for
CALLS = 150  # of a student's plan, to see what it can and cannot draw

# Three timings of each of six rails (Pinheiro and Bates 2000, by way of R's nlme).
RAILS = np.array(
    [[55, 53, 54], [26, 37, 32], [78, 91, 85], [92, 100, 96], [49, 51, 50], [80, 85, 83]]
)

# Lake Huron from 1875, in feet above 570 (Brockwell and Davis 1991, by way of R's datasets).
HURON = np.array([
    10.38, 11.86, 10.97, 10.8, 9.79, 10.39, 10.42, 10.82, 11.4, 11.32, 11.44, 11.68, 11.17, 10.53,
    10.01, 9.91, 9.14, 9.16, 9.55, 9.67, 8.44, 8.24, 9.1, 9.09, 9.35, 8.82, 9.32, 9.01, 9, 9.8,
    9.83, 9.72, 9.89, 10.01, 9.37, 8.69, 8.19, 8.67, 9.55, 8.92, 8.09, 9.37, 10.13, 10.14, 9.51,
    9.24, 8.66, 8.86, 8.05, 7.79, 6.75, 6.75, 7.82, 8.64, 10.58, 9.48, 7.38, 6.9, 6.94, 6.24, 6.84,
    6.85, 6.9, 7.79, 8.18, 7.51, 7.23, 8.42, 9.61, 9.05, 9.26, 9.22, 9.38, 9.1, 7.95, 8.12, 9.75,
    10.85, 10.41, 9.96, 9.61, 8.76, 8.18, 7.21, 7.13, 9.1, 8.25, 7.91, 6.89, 5.96, 6.8, 7.68, 8.38,
    8.52, 9.74, 9.31, 9.89, 9.96,
])  # fmt: skip

# The Nile's yearly flow at Aswan from 1871 (Cobb 1978, by way of R's datasets).
NILE = np.array([
    1120, 1160, 963, 1210, 1160, 1160, 813, 1230, 1370, 1140, 995, 935, 1110, 994, 1020, 960, 1180,
    799, 958, 1140, 1100, 1210, 1150, 1250, 1260, 1220, 1030, 1100, 774, 840, 874, 694, 940, 833,
    701, 916, 692, 1020, 1050, 969, 831, 726, 456, 824, 702, 1120, 1100, 832, 764, 821, 768, 845,
    864, 862, 698, 845, 744, 796, 1040, 759, 781, 865, 845, 944, 984, 897, 822, 1010, 771, 676,
    649, 846, 812, 742, 801, 1040, 860, 874, 848, 890, 744, 749, 838, 1050, 918, 986, 797, 923,
    975, 815, 1020, 906, 901, 1170, 912, 746, 919, 718, 714, 740,
])  # fmt: skip

NOT_STUDENTIZED = Mistake(
    "the percentile interval", "Divide each resample's error by its own standard error."
)
NOT_ROWS = Mistake(
    "numbers that are not rows of the table", "Return a flat array of positions, from 0 to n - 1."
)
SPLIT_CLUSTER = Mistake(
    "a cluster that was split up", "A drawn cluster brings every one of its rows, once each."
)
REPEATS_LOST = Mistake(
    "a cluster drawn twice and counted once",
    "A test such as `np.isin` forgets repeats. Collect the rows of each drawn group in turn.",
)
CLUSTER_COUNT = Mistake(
    "the wrong number of clusters", "Draw as many as the data have. The number of rows may vary."
)
BY_SIZE = Mistake(
    "large clusters drawn more often", "Draw from the list of groups, not from the rows' labels."
)
STRATUM_SIZE = Mistake(
    "strata that change size", "Draw within each group, as many rows as that group has."
)
BROKEN_BLOCK = Mistake(
    "rows that are not in blocks",
    "Each block is `length` consecutive rows, wrapping at the end. Do not sort the result.",
)
FIXED_CUTS = Mistake("blocks cut at fixed places", "Blocks may overlap: any row can start one.")
NO_WRAP = Mistake(
    "blocks that never wrap", "Those are moving blocks, which draw the end rows less often."
)
ONE_START = Mistake("one start for all the blocks", "Each block needs its own random start.")
OTHER_PLAN = Mistake(
    "another plan's answer", "Clusters are drawn whole. Strata are all kept, and drawn within."
)
NO_TREND = Mistake(
    "the series resampled, trend and all",
    "Shuffling the levels destroys the trend. Resample the residuals, and add the line back.",
)
SINGLE_YEARS = Mistake("no blocks", "Drawing years one at a time loses the likeness of neighbours.")
NOT_LEVELLED = Mistake("the step left in", "Take each part's own mean away from that part.")


def drawn_rows(plan: Answer, n: int, *arguments: object) -> list[np.ndarray]:
    """The row numbers that many calls of a student's plan give, for a table of n rows."""
    drawn = []
    for _ in range(CALLS):
        result = plan.call(*arguments)
        rows = result.numbers()
        if rows.ndim != 1 or not np.isin(rows, np.arange(n)).all():
            raise result.wrong(NOT_ROWS, f"is not a list of row numbers for {n} rows.")
        drawn.append(rows.astype(int))
    if len({rows.tobytes() for rows in drawn}) == 1:
        raise plan.wrong(mistakes.SAME_RESAMPLE, f"gave one result in {CALLS} calls.")
    return drawn


def row_counts(plan: Answer, labels: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """How often each row (a column of the result) is in each resample."""
    n = len(labels)
    counts = np.array([np.bincount(rows, minlength=n) for rows in drawn_rows(plan, n, labels, rng)])
    if (counts == 1).all():
        raise plan.wrong(mistakes.WITHOUT_REPLACEMENT, "always gives every row exactly once.")
    return counts


def groups(cluster_rows: Answer, stratified_rows: Answer, rng: np.random.Generator) -> str:
    for names, sizes in [([3, 7, 20, 41], [2, 3, 2, 12]), ([0, 1, 2], [3, 2, 9])]:
        labels = rng.permutation(np.repeat(names, sizes))
        member = labels[:, None] == names

        counts = row_counts(cluster_rows, labels, rng)
        times = counts @ member / sizes  # how often each cluster was drawn
        if (counts != times @ member.T).any():
            raise cluster_rows.wrong(SPLIT_CLUSTER, "drew some rows of a group more than others.")
        if times.max() == 1:
            raise cluster_rows.wrong(REPEATS_LOST, "never gave a cluster twice.")
        if (times.sum(axis=1) != len(names)).any():
            raise cluster_rows.wrong(CLUSTER_COUNT, f"did not draw {len(names)} of {len(names)}.")
        if not times.any(axis=0).all():
            raise cluster_rows.wrong(mistakes.NEVER_DRAWN, "never drew one of the clusters.")
        share = times[:, -1].mean() / len(names)
        if share not in share_of(1 / len(names), times.size):
            raise cluster_rows.wrong(BY_SIZE, f"chose the largest group in {share:.0%} of draws.")

        counts = row_counts(stratified_rows, labels, rng)
        if (counts @ member != sizes).any():
            raise stratified_rows.wrong(STRATUM_SIZE, f"did not keep groups of sizes {sizes}.")
        if not counts.any(axis=0).all():
            raise stratified_rows.wrong(mistakes.NEVER_DRAWN, "never drew one of the rows.")
    cluster_rows.unaided(labels, rng)
    stratified_rows.unaided(labels, rng)
    return "One plan varies the groups and keeps their insides. The other does the reverse."


def blocks(block_rows: Answer, rng: np.random.Generator) -> str:
    for n, length in [(12, 4), (17, 5), (6, 1)]:
        drawn = drawn_rows(block_rows, n, n, length, rng)
        for rows in drawn:
            if len(rows) != n:
                detail = f"gave {len(rows)} rows for n = {n} and a length of {length}."
                raise block_rows.wrong(mistakes.WRONG_SIZE, detail)
        follows = np.diff(drawn) % n == 1
        inside = np.arange(1, n) % length != 0
        if not follows[:, inside].all():
            raise block_rows.wrong(BROKEN_BLOCK, f"jumped inside a block of {length}.")
        starts = np.array(drawn)[:, ::length]
        if follows.all() or (starts[:, 0] == starts.T).all():
            raise block_rows.wrong(ONE_START, "let its first block decide all the others.")
        if length > 1 and not (starts % length).any():
            raise block_rows.wrong(FIXED_CUTS, f"started only at multiples of {length}.")
        if starts.max() <= n - length and length > 1:
            raise block_rows.wrong(NO_WRAP, f"never started after row {starts.max()}, of {n}.")
        if len(np.unique(starts)) < n:
            raise block_rows.wrong(mistakes.NEVER_DRAWN, "never started at one of the rows.")
        if all(len(set(row)) == len(row) for row in starts):
            raise block_rows.wrong(mistakes.WITHOUT_REPLACEMENT, "never drew one block twice.")
        check_even(np.bincount(starts.ravel()), starts.size, 1 / n)
    return "Every row is equally likely, and neighbours stay together except at the joins."


@cache
def rail_ses() -> list[Target]:
    """The standard errors by rows, by clusters and by strata."""
    within = RAILS[np.arange(6), reference_rng().integers(3, size=(20_000, 3, 6))]
    drawn = [resamples(RAILS.ravel()), resamples(RAILS), within]
    return [sd_of(times.reshape(len(times), -1).mean(axis=1), B) for times in drawn]


def rails(se_rows: Answer, se_clusters: Answer, se_strata: Answer) -> str:
    for answer, right in zip((se_rows, se_clusters, se_strata), rail_ses(), strict=True):
        answer.expect(
            right,
            {OTHER_PLAN: rail_ses(), **mistakes.of_se(right, RAILS.size, B)},
            hint=f"Take the mean of all 18 times in each of at least {B:,} resamples.",
        )
    se_rows.refuse(RAILS.std(ddof=1) / np.sqrt(RAILS.size), mistakes.FORMULA)
    se_clusters.refuse(RAILS.mean(axis=1).std(ddof=1) / np.sqrt(len(RAILS)), mistakes.FORMULA)
    return "The largest is twelve times the smallest, and the data did not change."


def block_positions(n: int, length: int) -> np.ndarray:
    """The rows of 10,000 circular block resamples."""
    block, place = np.divmod(np.arange(n), length)
    return (reference_rng().integers(n, size=(10_000, block[-1] + 1))[:, block] + place) % n


@cache
def huron_slopes(length: int) -> tuple[np.ndarray, np.ndarray]:
    """Replicates of the slope from blocks of the residuals, and from blocks of the levels."""
    time = (np.arange(len(HURON)) - (len(HURON) - 1) / 2) / 100
    weights, rows = time / (time @ time), block_positions(len(HURON), length)
    slope = weights @ HURON
    residuals = HURON - HURON.mean() - slope * time
    return slope + residuals[rows] @ weights, HURON[rows] @ weights


def huron(by_year: Answer, by_decade: Answer) -> str:
    for answer, length in [(by_year, 1), (by_decade, 10)]:
        at, shuffled = (partial(interval_of, slopes, B=B) for slopes in huron_slopes(length))
        right = at(0.95)
        about_zero = right + -(right.low + right.high).mean() / 2
        answer.expect(
            right,
            {
                NO_TREND: [shuffled(0.95), about_zero],
                SINGLE_YEARS: interval_of(huron_slopes(1)[0], 0.95, B),
                **mistakes.of_level(at),
            },
            hint="Fit a line against `century` to each new series. Take the middle 95% of slopes.",
        )
    return "Both exclude zero, but the interval that ignores the lake's memory is half as wide."


@cache
def nile_ses(length: int) -> tuple[Target, Target]:
    """The standard error of the mean flow, as recorded and with the step taken out."""
    early, rows = np.arange(100) < 28, block_positions(100, length)
    levelled = NILE - np.where(early, NILE[early].mean(), NILE[~early].mean())
    return sd_of(NILE[rows].mean(axis=1), B), sd_of(levelled[rows].mean(axis=1), B)


def nile(ses: Answer, ses_levelled: Answer) -> str:
    recorded, levelled = map(together, *(nile_ses(length) for length in (1, 5, 10, 20)))
    single = nile_ses(1)[0]
    hint = f"Give four standard errors of the mean, each from at least {B:,} resamples."
    ses.expect(
        recorded,
        {SINGLE_YEARS: together(*[single] * 4), **mistakes.of_se(recorded, len(NILE), B)},
        hint=hint,
    )
    ses_levelled.expect(levelled, {NOT_LEVELLED: recorded}, hint=hint)
    return "One list more than doubles, and the other hardly moves."


@cache
def rail_intervals() -> tuple[Target, Target]:
    """The studentized and the percentile interval, from the six rails' means."""
    means = RAILS.mean(axis=1)
    drawn = resamples(means, 50_000)
    errors = (drawn.mean(axis=1) - means.mean()) / drawn.std(axis=1).clip(min=1e-9) * means.std()
    studentized = interval_of(errors, 0.95, B).map(lambda ends: means.mean() - ends[::-1])
    return studentized, interval_of(drawn.mean(axis=1), 0.95, B)


def six_rails(factory: Answer) -> str:
    studentized, percentile = rail_intervals()
    factory.expect(
        studentized,
        {NOT_STUDENTIZED: percentile},
        hint=f"Resample the six means at least {B:,} times, and form a t ratio in each resample.",
    )
    return "The percentile interval is only about 48 to 84. Six rails say little of a factory."


PROBLEMS = {
    "groups": groups,
    "blocks": blocks,
    "rails": rails,
    "huron": huron,
    "nile": nile,
    "six-rails": six_rails,
}
