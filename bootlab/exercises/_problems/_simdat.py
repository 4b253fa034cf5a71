"""Checks for the sheet on SimDat."""

from functools import cache

import numpy as np
from scipy import spatial, stats

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import reference_rng
from .._targets import Target, around, between, exactly, share_of

# Diameter (inches), height (feet) and volume (cubic feet) of 31 black cherry trees (Meyer 1953, by
# way of R's datasets).
TREES = np.column_stack([
    [
        8.3, 8.6, 8.8, 10.5, 10.7, 10.8, 11, 11, 11.1, 11.2, 11.3, 11.4, 11.4, 11.7, 12, 12.9,
        12.9, 13.3, 13.7, 13.8, 14, 14.2, 14.5, 16, 16.3, 17.3, 17.5, 17.9, 18, 18, 20.6,
    ],
    [
        70, 65, 63, 72, 81, 83, 66, 75, 80, 75, 79, 76, 76, 69, 75, 74, 85, 86, 71, 64, 78, 80, 74,
        72, 77, 81, 82, 80, 80, 80, 87,
    ],
    [
        10.3, 10.3, 10.2, 16.4, 18.8, 19.7, 15.6, 18.2, 22.6, 19.9, 24.2, 21, 21.4, 21.3, 19.1,
        22.2, 33.8, 27.4, 25.7, 24.9, 34.5, 31.7, 36.3, 38.3, 42.6, 55.4, 55.7, 58.3, 51.5, 51, 77,
    ],
])  # fmt: skip

NOT_SCALED = Mistake(
    "distances in the original units",
    "The column with the largest numbers then chooses the neighbours. Put them on one scale.",
)
OVER_VARIANCE = Mistake(
    "columns divided by their variances", "After scaling, every column should have the same spread."
)
WITHOUT_ITSELF = Mistake("a cloud without its own point", "A cloud is a point and its neighbours.")
CLOUD_SIZE = Mistake(
    "a cloud of the wrong size", "The m row numbers include that of the point itself."
)
SAME_WEIGHTS = Mistake(
    "the same weights for every pseudo-point", "Draw m new weights for each row of the result."
)
NO_CENTRE = Mistake("the cloud's mean left out", "The weighted deviations are a step. From where?")
WEIGHT_PER_COLUMN = Mistake(
    "separate weights for each column",
    "That loses the direction in which the cloud leans. One weight multiplies a whole point.",
)
WEIGHTS_SPREAD = Mistake(
    "weights with the wrong spread", "Check the variance of your weights against (m - 1) / m**2."
)
NOT_UNIFORM = Mistake("weights that are not uniform", "Draw them between the two limits.")
NO_COVARIANCE = Mistake(
    "a model with independent columns", "Give it the whole covariance matrix of the trees."
)
EQUAL_SHARES = Mistake(
    "the sample's own value", "Some trees belong to more clouds than others. Count them."
)
FAIR_SHARE = Mistake(
    "a fair share, or a whole cloud's",
    "Count the clouds that hold the tree. In each, it is only one of five members.",
)
NO_SHRINKAGE = Mistake(
    "the clouds' own variances", "Pseudo-points vary less than their cloud does. By what factor?"
)
ONE_PART = Mistake(
    "one part of the variance", "Pseudo-trees differ both between clouds and within them."
)
SIZE_KEPT = Mistake("pseudo-data that were not enlarged", "He tests 500 rows, and not twenty.")


# Large clouds in three columns, where other measures of distance pick other neighbours.
SPREAD_OUT = [([1, 20, 400], i, 15) for i in range(5)]


def clouds_of(data: np.ndarray, m: int, scale: np.ndarray | float | None = None) -> np.ndarray:
    """The row numbers in every row's cloud, nearest first."""
    scaled = data / (data.std(axis=0) if scale is None else scale)
    return spatial.KDTree(scaled).query(scaled, m)[1]


def draw(data: np.ndarray, m: int, size: int, rng: np.random.Generator) -> np.ndarray:
    points = data[rng.choice(clouds_of(data, m), size)]
    centres = points.mean(axis=1, keepdims=True)
    weights = (1 + np.sqrt(3 * (m - 1)) * rng.uniform(-1, 1, (size, m, 1))) / m
    return centres[:, 0] + np.sum(weights * (points - centres), axis=1)


def cloud(cloud: Answer, rng: np.random.Generator) -> str:
    for units, i, m in [([1, 1000], 3, 6), ([5000, 1, 100], 0, 4), ([1, 30], 17, 8), *SPREAD_OUT]:
        data = rng.lognormal(0, 0.5, (40, len(units))) * units
        result = cloud.call(data, i, m)
        rows = result.numbers()
        if rows.ndim == 1 and len(rows) != m:
            raise result.wrong(CLOUD_SIZE, f"has {len(rows)} row numbers.")
        if rows.ndim == 1 and i not in rows:
            raise result.wrong(WITHOUT_ITSELF, f"does not hold row {i}.")
        right, unscaled, over_variance = (
            exactly(np.sort(clouds_of(data, m, scale)[i])) for scale in (None, 1, data.var(axis=0))
        )
        Answer(np.sort(result.numbers((m,))), result.label).expect(
            right,
            {NOT_SCALED: unscaled, OVER_VARIANCE: over_variance},
            hint="Divide each column by its standard deviation, and use straight-line distance.",
        )
    return "The neighbours are the same whatever the units."


def points(pseudo_points: Answer, rng: np.random.Generator) -> str:
    size = 8000
    for members in [
        np.array([[10.0, 50], [13, 58], [14, 55], [19, 69]]),
        np.array([[7.0, 32, 5], [9, 25, 6], [14, 21, 10]]),
    ]:
        m, columns = members.shape
        result = pseudo_points.call(members, size, rng)
        made = result.numbers((size, columns))
        if len(np.unique(made, axis=0)) == 1:
            raise result.wrong(SAME_WEIGHTS, "is one point over and over.")
        sd = members.std(axis=0) * np.sqrt((m - 1) / m)
        Answer(made.mean(axis=0), f"column means of {result.label}").expect(
            around(members.mean(axis=0), sd / np.sqrt(size)),
            {NO_CENTRE: around(np.zeros(columns), sd / np.sqrt(size))},
            hint="The pseudo-points should average to the cloud's mean.",
        )
        # The errors are those of normal data, which exceed those of sums of uniform weights.
        spread = made.std(axis=0)
        if spread not in around(sd, sd / np.sqrt(2 * size)):
            detail = f"has {spread[0] / sd[0]:.2f} times the right spread in its first column."
            raise result.wrong(WEIGHTS_SPREAD, detail)
        steps = members - members.mean(axis=0)
        reach = np.sqrt(3 * (m - 1)) / m * abs(steps).sum(axis=0)
        if (abs(made - members.mean(axis=0)) > 1.01 * reach).any():
            raise result.wrong(NOT_UNIFORM, "has points further out than uniform weights reach.")
        r = np.corrcoef(members.T)[0, 1]
        Answer(np.corrcoef(made.T)[0, 1], f"correlation of {result.label}").expect(
            around(r, 1.5 * (1 - r**2) / np.sqrt(size)),
            {WEIGHT_PER_COLUMN: around(0, 1 / np.sqrt(size))},
            hint="The pseudo-points should lean as the cloud does.",
        )
    return "They have the cloud's mean and lean, and (m - 1)/m of its variance."


@cache
def freak_shares(size: int = 100_000) -> dict[str, Target]:
    rng = reference_rng()

    def share(rows: np.ndarray) -> Target:
        diameter, height, volume = rows.T
        fullness = volume / (np.pi / 4 * (diameter / 12) ** 2 * height)
        return share_of(np.mean(abs(fullness - 0.4) > 0.1), 10_000, size)

    def either_divisor(centres: np.ndarray, steps: np.ndarray) -> Target:
        one, other = (share(centres + factor * steps) for factor in (1, np.sqrt(31 / 30)))
        return between(one.low, other.high)

    mean, noise = TREES.mean(axis=0), rng.standard_normal((size, 3))
    leaning = noise @ np.linalg.cholesky(np.cov(TREES.T, ddof=0)).T
    return {
        "normal": either_divisor(mean, leaning),
        "independent": either_divisor(mean, noise * TREES.std(axis=0)),
        "noise": either_divisor(rng.choice(TREES, size), 0.3 * noise * TREES.std(axis=0)),
        "simdat": share(draw(TREES, 5, size, rng)),
    }


def freaks(freaks_normal: Answer, freaks_noise: Answer, freaks_simdat: Answer) -> str:
    shares = freak_shares()
    for answer, name, hint in [
        (freaks_normal, "normal", "Count the trees beyond either limit."),
        (freaks_noise, "noise", "Each column's noise is 0.3 times that column's own spread."),
        (freaks_simdat, "simdat", "Use all three columns, all 31 clouds, and m = 5."),
    ]:
        right = shares[name]
        usual = {mistakes.WRONG_TAIL: right * -1 + 1}
        if name == "normal":
            usual = {NO_COVARIANCE: shares["independent"], **usual}
        answer.expect(right, usual | {mistakes.PER_CENT: right * 100}, hint=hint)
    return "SimDat kept a law of geometry that it was never told."


def giants(giant_share: Answer, mean_volume: Answer, sd_volume: Answer) -> str:
    n, volume, members = len(TREES), TREES[:, 2], clouds_of(TREES, 5)
    shares = np.bincount(members.ravel()) / members.size
    giant_share.expect(
        exactly(shares[-1]),
        {FAIR_SHARE: exactly(1 / n)},
        hint="Of the 31 x 5 places in all the clouds, how many does row 30 fill?",
    )
    mean = shares @ volume
    mean_volume.expect(
        exactly(mean),
        {EQUAL_SHARES: exactly(volume.mean())},
        hint="Average the clouds' mean volumes. Find the clouds from all three columns.",
    )
    pooled, within = shares @ (volume - mean) ** 2, volume[members].var(axis=1).mean()
    right = exactly(np.sqrt(pooled - within / 5))
    sd_volume.expect(
        right,
        {
            NO_SHRINKAGE: exactly(np.sqrt(pooled)),
            ONE_PART: [exactly(np.sqrt(part)) for part in (pooled - within, 0.8 * within)],
            mistakes.VARIANCE_FOR_SD: right.map(np.square),
        },
        hint="Do not simulate. The clouds are the whole stand-in, so use plug-in variances.",
    )
    return "SimDat has moved weight from the edge of the data to the middle."


@cache
def false_alarms(studies: int = 1500) -> tuple[Target, Target]:
    """How often 500 pseudo-points are significantly correlated, and how often twenty are."""
    rng = reference_rng()
    made = np.array([draw(rows, 3, 500, rng) for rows in rng.standard_normal((studies, 20, 2))])
    enlarged, kept = (
        share_of(np.mean(stats.pearsonr(*made[:, :size].T).pvalue < 0.05), 200, studies)
        for size in (500, 20)
    )
    return enlarged, kept


def evidence(alarms_real: Answer, alarms_pseudo: Answer) -> str:
    level = share_of(0.05, 200)
    alarms_real.expect(
        level,
        {mistakes.WRONG_TAIL: level * -1 + 1, mistakes.PER_CENT: level * 100},
        hint="Draw twenty new rows for each study, and count the p-values below 0.05.",
    )
    enlarged, kept = false_alarms()
    alarms_pseudo.expect(
        enlarged,
        {SIZE_KEPT: kept, mistakes.PER_CENT: enlarged * 100},
        hint="Make each study's 500 pseudo-points from that study's own twenty rows.",
    )
    return "Most of these studies would announce a relation between two columns of pure noise."


PROBLEMS = {
    "cloud": cloud,
    "points": points,
    "freaks": freaks,
    "giants": giants,
    "evidence": evidence,
}
