"""Checks for the sheet on the jackknife."""

from collections.abc import Callable

import numpy as np
from scipy import stats

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake, Wrong
from .._resamples import Spy, check_even, check_sizes, distinct_values, left_out
from .._samples import LAW_SCHOOLS, PATCHES
from .._targets import Target, exactly

BY_VALUE = Mistake(
    "tied values left out together", "Two observations can share a value. Leave out one position."
)
FLATTENED = Mistake(
    "one cell left out, not one row", "Without an `axis`, `np.delete` flattens a table first."
)
TRUNCATED = Mistake(
    "results cut to whole numbers",
    "An array made like `x` has its type. The mean of whole numbers needs an array of floats.",
)
NOTHING_LEFT_OUT = Mistake(
    "nothing is left out", "`np.delete` returns a new array. Pass that one to the statistic."
)
NEARLY_THE_FACTOR = Mistake(
    "a jackknife factor that is not quite right",
    "Look again at where n and n - 1 go, and test your function on the mean or on `np.var`.",
)
OLD_VALUES = Mistake(
    "the old leave-one-out values, less one",
    "Those were all computed with the school in. Drop it from the data, and jackknife afresh.",
)
OTHER_SCHOOL = Mistake(
    "another school", "Compare each leave-one-out value with the full correlation, up or down."
)
NORMAL_FOR_T = Mistake(
    "a normal quantile in place of t", "A standard error from eight people is itself uncertain."
)
DEGREES = Mistake("the wrong degrees of freedom", "They are the same as for the mean of a sample.")
NOT_CENTRED = Mistake("an interval about the raw estimate", "Centre it on `corrected`.")
TOO_MUCH = Mistake("too much tampering", "Change at most two values, each by less than 1%.")
STILL_VARIES = Mistake(
    "a standard error that is not yet zero",
    "It is zero only if all the leave-one-out medians are equal. Which incomes enter them?",
)
KEPT_FOR_DELETED = Mistake("the wrong subset size", "Leave out d observations, and keep the rest.")
WITH_REPLACEMENT = Mistake(
    "sampling with replacement", "A jackknife subset holds each observation once or not at all."
)


def se_of(values: np.ndarray) -> float:
    return np.sqrt((len(values) - 1) * values.var())


def se_mistakes(values: np.ndarray) -> dict[Mistake, Target | list[Target]]:
    n, se = len(values), se_of(values)
    return {
        mistakes.NO_JACKKNIFE_FACTOR: [
            exactly(values.std(ddof=ddof) / root) for ddof in (0, 1) for root in (1, np.sqrt(n))
        ],
        NEARLY_THE_FACTOR: [exactly(se * (n / (n - 1)) ** power) for power in (0.5, 1, -0.5)],
        mistakes.VARIANCE_FOR_SD: exactly(se**2),
    }


def spread_of_rows(rows: np.ndarray) -> float:
    """A statistic that changes if its table is flattened."""
    return float(np.std(rows, axis=0).sum())


def leave_each_out(leave_one_out: Answer, rng: np.random.Generator) -> str:
    tied = np.array([4.0, 9.0, 4.0, 1.0, 7.0])
    table = distinct_values(12, rng).reshape(6, 2)
    plain, whole = distinct_values(7, rng), np.array([3, 8, 1, 6, 5])
    cases: list[tuple[np.ndarray, Callable[..., float], dict[Mistake, Target]]] = [
        (plain, np.mean, {NOTHING_LEFT_OUT: exactly(np.full(7, plain.mean()))}),
        (tied, np.sum, {BY_VALUE: exactly([tied[tied != value].sum() for value in tied])}),
        (table, np.sum, {FLATTENED: exactly(table.sum() - table.ravel()[:6])}),
        (table, spread_of_rows, {}),
        (whole, np.mean, {TRUNCATED: exactly(left_out(whole, np.mean).astype(int))}),
    ]
    for x, statistic, usual in cases:
        leave_one_out.call(x, statistic).expect(
            exactly(left_out(x, statistic)),
            usual,
            hint="Value i is `statistic` of everything but observation i, in the order of `x`.",
        )
    leave_one_out.unaided(plain, np.mean)
    return "It copes with ties and with rows."


def formulas(jackknife_se: Answer, jackknife_bias: Answer, rng: np.random.Generator) -> str:
    samples = [distinct_values(n, rng) for n in (5, 8, 20)]
    cases = [(left_out(x, np.std), x.std()) for x in samples]
    for (values,), se in jackknife_se.tried_on([case[:1] for case in cases]):
        se.expect(
            exactly(se_of(values)),
            se_mistakes(values),
            hint="Start from the squared distances of the values from their own mean.",
        )
    for (values, estimate), bias in jackknife_bias.tried_on(cases):
        n, shift = len(values), exactly(values.mean() - estimate)
        bias.expect(
            shift * (n - 1),
            {
                mistakes.NO_JACKKNIFE_FACTOR: [shift, shift * -1],
                mistakes.WRONG_SIGN: shift * (1 - n),
                NEARLY_THE_FACTOR: [shift * n, shift * ((n - 1) / n)],
            },
            hint="Compare the mean of the values with the estimate. Return the bias alone.",
        )
    return "Both factors are right."


def influence(se_all: Answer, row: Answer, se_without: Answer) -> str:
    def correlation(rows: np.ndarray) -> float:
        return np.corrcoef(rows.T)[0, 1]

    values = left_out(LAW_SCHOOLS, correlation)
    se_all.expect(exactly(se_of(values)), se_mistakes(values), hint="Leave out whole rows.")
    school = np.abs(values - correlation(LAW_SCHOOLS)).argmax()
    if row.numbers(()) != school:
        raise row.wrong(OTHER_SCHOOL, f"is {row.numbers(()):g}. Count from 0.")
    fresh = left_out(np.delete(LAW_SCHOOLS, school, axis=0), correlation)
    se_without.expect(
        exactly(se_of(fresh)),
        {OLD_VALUES: exactly(se_of(np.delete(values, school))), **se_mistakes(fresh)},
        hint="Each of the 14 new leave-one-out values comes from 13 schools.",
    )
    return "One school accounts for more than half of the standard error."


def patch(corrected: Answer, interval: Answer, conclusion: Answer) -> str:
    effect, change = PATCHES.T
    n, raw = len(effect), change.sum() / effect.sum()
    values = (change.sum() - change) / (effect.sum() - effect)
    centre = n * raw - (n - 1) * values.mean()
    corrected.expect(
        exactly(centre),
        {
            mistakes.BIAS_ADDED: exactly(2 * raw - centre),
            mistakes.NO_JACKKNIFE_FACTOR: exactly(2 * raw - values.mean()),
        },
        hint="Take the jackknife's bias away from the ratio of all eight.",
    )

    def about(middle: float, quantile: float) -> Target:
        return exactly(middle + np.array([-1, 1]) * quantile * se_of(values), relative=1e-3)

    t = stats.t(n - 1).ppf
    interval.expect(
        about(centre, t(0.95)),
        {
            NORMAL_FOR_T: about(centre, stats.norm.ppf(0.95)),
            mistakes.WRONG_TAIL: [about(centre, t(0.9)), about(centre, t(0.975))],
            DEGREES: [about(centre, stats.t.ppf(0.95, df)) for df in (n, n - 2)],
            NOT_CENTRED: about(raw, t(0.95)),
        },
        hint="Go a t quantile's worth of standard errors either side of `corrected`.",
    )
    conclusion.choose(
        "cannot tell",
        {
            "equivalent": Mistake(
                "more than the data show",
                "The estimate is within the limits. Is every ratio in your interval?",
            ),
            "not equivalent": Mistake(
                "lack of proof taken for disproof",
                "Does your interval rule out every ratio between -0.2 and 0.2?",
            ),
        },
    )
    return "The bias is a trifle beside the standard error. What this study needs is more people."


def sabotage(doctored: Answer) -> str:
    incomes = np.sort(datasets.engel()[:, 0])
    x = doctored.numbers(incomes.shape)
    change = np.abs(x / incomes - 1)
    if np.count_nonzero(change) > 2 or change.max() >= 0.01:
        detail = f"differs in {np.count_nonzero(change)} place(s), by up to {change.max():.1%}."
        raise doctored.wrong(TOO_MUCH, detail)
    se = se_of(left_out(x, np.median))
    if se > 1e-6:
        raise doctored.wrong(STILL_VARIES, f"has a jackknife standard error of {se:.3g}.")
    return "The data have hardly changed, and the uncertainty has vanished."


def delete_d(delete_d_se: Answer, rng: np.random.Generator) -> str:
    cases = [
        (distinct_values(20, rng), Spy(np.mean), 6, 120, rng),
        (distinct_values(15, rng), Spy(np.sum), 10, 150, rng),
        (distinct_values(30, rng), Spy(np.std), 4, 100, rng),
    ]
    for (x, spy, d, B, _), se in delete_d_se.tried_on(cases):
        n = len(x)
        subsets = [sample for sample in spy.samples if not np.array_equal(sample, x)]
        for subset in subsets:
            if subset.shape != (n - d,):
                raise Wrong(KEPT_FOR_DELETED, f"With n = {n} and d = {d} you kept {subset.size}.")
            if not np.isin(subset, x).all():
                raise Wrong(mistakes.OTHER_DATA, "A subset holds values that the data do not.")
            if len(set(subset)) < n - d:
                raise Wrong(WITH_REPLACEMENT, "A subset holds one observation twice.")
        check_sizes(subsets, x[d:], B)
        check_even(np.sum(np.ravel(subsets) == x[:, None], axis=1), len(subsets), 1 - d / n)
        spread = spy.summary(np.std, x, B).widened(0.01)
        se.expect(
            spread * np.sqrt((n - d) / d),
            {
                mistakes.NO_JACKKNIFE_FACTOR: spread,
                NEARLY_THE_FACTOR: [spread * np.sqrt(d / (n - d)), spread * ((n - d) / d)],
                mistakes.VARIANCE_FOR_SD: spread.map(np.square) * ((n - d) / d),
            },
            hint="Your subsets are sound. The factor goes inside the square root.",
        )
    return (
        "With d = 100, the honest and the doctored incomes both give close to the bootstrap's 25."
    )


PROBLEMS = {
    "leave-one-out": leave_each_out,
    "formulas": formulas,
    "influence": influence,
    "patch": patch,
    "sabotage": sabotage,
    "delete-d": delete_d,
}
