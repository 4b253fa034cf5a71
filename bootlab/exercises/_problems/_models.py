"""Checks for the sheet on judging a model."""

from functools import cache

import numpy as np

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import resamples
from .._targets import Target, around, exactly, interval_of

B = 5000  # the fewest resamples that the sheet asks for in an interval
FITS = 200  # and in an out-of-bag error

TIES = Mistake("ties not counted as half", "A tied pair is neither right nor wrong.")
UPSIDE_DOWN = Mistake(
    "the classes swapped", "Count the pairs in which the positive case is higher."
)
APART = Mistake(
    "a separate resample for each score", "Draw one set of rows, and work out both AUCs on it."
)
ONE_TAIL = Mistake("5% in one tail", "A 95% interval leaves 2.5% on each side.")
FROM_RESAMPLES = Mistake(
    "the bootstrap's answer", "No resample holds a miss, but another twelve patients might."
)
POOLED = Mistake(
    "one average over all the losses",
    "Rows are left out different numbers of times. Average for each row first, and then over rows.",
)
BY_RESAMPLE = Mistake(
    "an average for each resample first", "Average down each column, which is one row of the data."
)
IN_BAG = Mistake("rows that the fit had seen", "Use a loss only where `N` is zero.")
LEAK = Mistake(
    "columns chosen outside the refit",
    "Call `best_columns` inside the fitting function, on the rows that it is given.",
)
NO_LEAK = Mistake("columns chosen inside the refit", "For this one, choose them once, from all 77.")


def auc(labels: np.ndarray, scores: np.ndarray, *, tie: float = 0.5) -> float:
    gaps = scores[labels == 1][:, None] - scores[labels == 0]
    return float(np.mean((gaps > 0) + tie * (gaps == 0)))


def pairs(area: Answer, rng: np.random.Generator) -> str:
    cases = []
    for n in (7, 12, 30):
        labels = np.arange(n) % 3 == 0
        scores = rng.integers(4, size=n) + 2.0 * labels
        scores[:3] = 3, 3, 0  # at least one tie, and one pair in order
        order = rng.permutation(n)
        cases.append((labels[order].astype(int), scores[order]))
    for case, result in area.tried_on(cases):
        right = exactly(auc(*case))
        result.expect(
            right,
            {
                TIES: [exactly(auc(*case, tie=tie)) for tie in (0, 1)],
                UPSIDE_DOWN: exactly(1 - auc(*case)),
                mistakes.PER_CENT: right * 100,
            },
            hint="Compare every positive case with every negative one.",
        )
    return "Only the order of the scores matters, so any measurement can serve as one."


@cache
def urine_aucs(column: int) -> np.ndarray:
    """One column's AUC in each of 20,000 resamples, which are the same for every column."""
    table = datasets.urine()
    positive, scores = table[:, 0] == 1, table[:, column]
    counts = row_counts(20_000)
    wins = (np.sign(scores[positive][:, None] - scores[~positive]) + 1) / 2
    up, down = counts[:, positive], counts[:, ~positive]
    return (up @ wins * down).sum(axis=1) / (up.sum(axis=1) * down.sum(axis=1))


@cache
def row_counts(count: int) -> np.ndarray:
    """How often each of the 77 specimens is in each resample."""
    return np.array([np.bincount(rows, minlength=77) for rows in resamples(np.arange(77), count)])


def difference(calcium_gain: Answer, gravity_gain: Answer) -> str:
    for answer, better, worse in [(calcium_gain, 6, 1), (gravity_gain, 1, 3)]:
        first, second = urine_aucs(better), urine_aucs(worse)
        answer.expect(
            interval_of(first - second, 0.95, B),
            {
                APART: interval_of(first - np.roll(second, 1), 0.95, B),
                mistakes.WRONG_SIGN: interval_of(second - first, 0.95, B),
            },
            hint=f"Take the middle 95% of the differences from at least {B:,} resamples.",
        )
    return "One difference is clear of zero, and the other is not."


def perfect(chance: Answer, lowest: Answer) -> str:
    chance.expect(
        exactly(0.9**12),
        {mistakes.WRONG_TAIL: exactly(1 - 0.9**12), mistakes.PER_CENT: exactly(100 * 0.9**12)},
        hint="All twelve must be found, and each is found independently.",
    )
    right = exactly(0.025 ** (1 / 12))
    lowest.expect(
        right,
        {
            ONE_TAIL: exactly(0.05 ** (1 / 12)),
            FROM_RESAMPLES: exactly(1),
            mistakes.PER_CENT: right * 100,
        },
        hint="Write the chance of twelve out of twelve as a power, and solve for its base.",
    )
    return "A test that misses one case in four could have given that perfect score."


def tables(out_of_bag: Answer, rng: np.random.Generator) -> str:
    cases = []
    for fits, n in [(8, 4), (12, 6), (30, 9)]:
        N = rng.multinomial(n, np.full(n, 1 / n), size=fits)
        N[:n] = 1 - np.eye(n) + np.eye(n)[np.roll(np.arange(n), 1)]  # every row is left out once
        cases.append((rng.exponential(size=N.shape) * np.arange(1, n + 1), N))
    for (Q, N), result in out_of_bag.tried_on(cases):
        out = N == 0
        some = out.any(axis=1)
        result.expect(
            exactly(Q.mean(axis=0, where=out).mean()),
            {
                POOLED: exactly(Q[out].mean()),
                BY_RESAMPLE: exactly(Q[some].mean(axis=1, where=out[some]).mean()),
                IN_BAG: [exactly(Q.mean()), exactly(Q[~out].mean())],
            },
            hint="For each column, average `Q` where `N` is zero. Then average those.",
        )
    return "Every case has an equal say, however often it was left out."


@cache
def noise_errors() -> tuple[Target, Target]:
    """The out-of-bag error with the columns chosen once, and chosen in every fit."""
    y = datasets.urine()[:, 0] == 1
    X = np.random.default_rng(16).normal(size=(77, 1000))
    N = row_counts(600)
    means = [N[:, rows] @ X[rows] / N[:, rows].sum(axis=1, keepdims=True) for rows in (y, ~y)]
    gaps, middles = means[0] - means[1], (means[0] + means[1]) / 2
    targets = []
    for sizes in abs(X[y].mean(axis=0) - X[~y].mean(axis=0)), abs(gaps):
        weights = gaps * (sizes >= np.sort(sizes)[..., [-20]])
        Q = (weights @ X.T > (weights * middles).sum(axis=1, keepdims=True)) != y
        by_row = Q.mean(axis=0, where=N == 0)
        # Each fit moves the answer by how far its losses lie from their rows' averages.
        pull = ((Q - by_row) * (N == 0) / (N == 0).mean(axis=0)).mean(axis=1)
        targets.append(around(by_row.mean(), pull.std() * np.sqrt(1 / FITS + 1 / len(N))))
    return targets[0], targets[1]


def leak(chosen_once: Answer, chosen_inside: Answer) -> str:
    once, inside = noise_errors()
    hint = f"Give the `out_of_bag` error under the zero-one loss, with B at least {FITS}."
    chosen_once.expect(once, {NO_LEAK: inside}, hint=hint)
    chosen_inside.expect(inside, {LEAK: once}, hint=hint)
    return "The same model and the same data. Only one of the two tests was fair."


PROBLEMS = {
    "pairs": pairs,
    "difference": difference,
    "perfect": perfect,
    "tables": tables,
    "leak": leak,
}
