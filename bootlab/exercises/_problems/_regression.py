"""Checks for the sheet on regression."""

from functools import cache

import numpy as np

from bootlab import datasets

from .. import _mistakes as mistakes
from .._answer import Answer
from .._mistakes import Mistake
from .._resamples import check_resamples, check_sizes, reference_rng, resamples
from .._targets import Target, around, between, exactly, quantile_of, sd_of, share_of, together

B = 2000  # the fewest resamples that the sheet asks for, for the cars

# Speed (mph) and stopping distance (feet) of 50 cars (Ezekiel 1930, by way of R's datasets).
SPEED = np.array([
    4, 4, 7, 7, 8, 9, 10, 10, 10, 11, 11, 12, 12, 12, 12, 13, 13, 13, 13, 14, 14, 14, 14, 15, 15,
    15, 16, 16, 17, 17, 17, 18, 18, 18, 18, 19, 19, 19, 20, 20, 20, 20, 20, 22, 23, 24, 24, 24, 24,
    25,
])  # fmt: skip
FEET = np.array([
    2, 10, 4, 22, 16, 10, 18, 26, 34, 17, 28, 14, 20, 24, 28, 26, 34, 34, 46, 26, 36, 60, 80, 20,
    26, 54, 32, 40, 32, 40, 50, 42, 56, 76, 84, 36, 46, 68, 32, 48, 52, 56, 64, 66, 54, 70, 92, 93,
    120, 85,
])  # fmt: skip

# Concentration and reaction rate in untreated cells (Treloar 1974, by way of R's datasets).
UNTREATED = np.column_stack(
    [
        [0.02, 0.02, 0.06, 0.06, 0.11, 0.11, 0.22, 0.22, 0.56, 0.56, 1.10],
        [67, 51, 84, 86, 98, 115, 131, 124, 144, 158, 160],
    ]
)

# Four invented data sets with one line (Anscombe 1973).
QUARTET_X = np.array(3 * [[10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5]] + [7 * [8] + [19] + 3 * [8]])
QUARTET_Y = np.array(
    [
        [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68],
        [9.14, 8.14, 8.74, 8.77, 9.26, 8.10, 6.13, 3.10, 9.13, 7.26, 4.74],
        [7.46, 6.77, 12.74, 7.11, 7.81, 8.84, 6.08, 5.39, 8.15, 6.42, 5.73],
        [6.58, 5.76, 7.71, 8.84, 8.47, 7.04, 5.25, 12.50, 5.56, 7.91, 6.89],
    ]
)

UNCORRECTED = Mistake("the plain wild plan", "Divide each residual by 1 - h before you flip it.")
ROOT_OF_LEVERAGE = Mistake(
    "dividing by the square root of 1 - h", "That suits the residual plan. Here, divide by 1 - h."
)
NOT_CENTRED = Mistake(
    "residuals that were not centred", "Errors drawn from this pool do not average to zero."
)
ADDED_TO_Y = Mistake(
    "new errors added to the old responses",
    "Those hold an error already. In the resampled world, the truth is the fitted values.",
)
ERRORS_ONLY = Mistake("errors in place of responses", "Add the new errors to the fitted values.")
NOT_OWN_RESIDUAL = Mistake(
    "an error that is not the row's own residual",
    "The wild plan never moves a residual. It multiplies it by 1 or by -1.",
)
ONE_COIN = Mistake("one sign for every row", "Toss a fair coin for each row separately.")
OTHER_PLAN = Mistake(
    "the other plan's answer", "Which plan pools the residuals, and which does not?"
)
LINE_ONLY = Mistake(
    "a limit for the line, not for one car", "A single car has an error of its own as well."
)
CAR_ONLY = Mistake("a line taken as known", "Add the residuals to replicates of its height.")
SES_ADDED = Mistake(
    "standard errors added or subtracted",
    "For a difference of independent estimates, variances add.",
)
SOFTWARE = Mistake(
    "the divisor n - 2", "That is what regression software prints. The plan uses the plain mean."
)
ONE_LESS = Mistake("the divisor n - 1", "The plan draws from the residuals: use their mean square.")
ONE_DRAW = Mistake("the chance for a single draw", "A resample makes eleven draws.")


def plans(residual_resample: Answer, wild_resample: Answer, rng: np.random.Generator) -> str:
    # These numbers and their means are exact in binary, so errors can be matched by equality.
    for e in ([3.0, -1, 6, -4, 9, 0.5, -2.5, 8], [-7.0, 2, -3.5, 1]):
        residuals = np.array(e)
        fitted = 100.0 * rng.permutation(len(e)) + 200
        y, centred = fitted + residuals, residuals - residuals.mean()

        made = [residual_resample.call(y, fitted, rng).numbers() for _ in range(60)]
        check_sizes(made, y, 60)
        errors = np.round(np.subtract(made, fitted), 9)
        for mistake, seen in [
            (NOT_CENTRED, np.isin(errors, residuals)),
            (ADDED_TO_Y, np.isin(errors - residuals, [centred, residuals])),
            (ERRORS_ONLY, np.isin(made, [centred, residuals])),
        ]:
            if seen.all():
                raise residual_resample.wrong(mistake, "did this in all of 60 calls.")
        check_resamples(list(errors), centred, 60)

        made = [wild_resample.call(y, fitted, rng).numbers(y.shape) for _ in range(200)]
        errors = np.round(np.subtract(made, fitted), 9)
        # Centring first is needless here, but does no harm.
        signs = errors / (centred if (abs(errors) == abs(centred)).all() else residuals)
        if np.isin(signs, [0, 2]).all():
            raise wild_resample.wrong(ADDED_TO_Y, "doubles some residuals and cancels the rest.")
        if not np.isin(signs, [-1, 1]).all():
            raise wild_resample.wrong(NOT_OWN_RESIDUAL, "changed the size of a row's error.")
        if (signs == signs[0]).all():
            raise wild_resample.wrong(mistakes.SAME_RESAMPLE, "gave one result in 200 calls.")
        if (signs[:, 0] == signs.T).all() or np.mean(signs > 0) not in share_of(0.5, signs.size):
            raise wild_resample.wrong(ONE_COIN, "does not flip the rows fairly and separately.")
    return "One plan moves errors between rows, and the other leaves each where it was found."


def line_fit(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The weights that turn the responses into the intercept and slope, and the residuals."""
    design = np.column_stack([np.ones(len(x)), x])
    weights = np.linalg.pinv(design)
    return weights, y - design @ weights @ y


@cache
def car_errors() -> tuple[np.ndarray, np.ndarray]:
    """Errors in the line's height at 10 and 21 mph, under the residual and the wild plan."""
    weights, e = line_fit(SPEED, FEET)
    at = np.array([[1, 10], [1, 21]]) @ weights
    return at @ resamples(e).T, at @ (reference_rng().choice([-1, 1], (20_000, len(e))) * e).T


def cars(se_residual: Answer, se_wild: Answer) -> str:
    residual, wild = (together(*(sd_of(row, B) for row in errors)) for errors in car_errors())
    for answer, right, other in [(se_residual, residual, wild), (se_wild, wild, residual)]:
        answer.expect(
            right,
            {OTHER_PLAN: other, **mistakes.of_se(right, len(SPEED), B)},
            hint="Refit the line to each resample, and take its height at 10 mph and at 21.",
        )
    return "The residual plan sees no difference between the two speeds. The wild plan does."


def next_car(enough: Answer) -> str:
    weights, e = line_fit(SPEED, FEET)
    height, errors = [1, 21] @ weights @ FEET, car_errors()[0][1]
    own = np.tile(e, len(errors) // len(e))
    enough.expect(
        quantile_of(height + errors + own, 0.95, B),
        {
            LINE_ONLY: quantile_of(height + errors, 0.95, B),
            mistakes.WRONG_TAIL: [quantile_of(height + errors + own, p, B) for p in (0.05, 0.975)],
            mistakes.SHARE_AS_PERCENTILE: quantile_of(height + errors + own, 0.0095, B),
        },
        hint="Add one resampled residual to each replicate of the height at 21 mph.",
    )
    for residual in e:
        enough.refuse(height + residual, CAR_ONLY)
    return "Nearly all of the margin is for the car's own error, which more data would not shrink."


def michaelis_menten(x: np.ndarray, responses: np.ndarray) -> np.ndarray:
    """The least-squares V and K for each row of responses, by Gauss and Newton's method."""
    V, K = np.full((len(responses), 1), 180.0), np.full((len(responses), 1), 0.05)
    for _ in range(12):
        shape = x / (K + x)
        slopes = np.stack([shape, -V * shape / (K + x)], axis=1)
        step = np.linalg.solve(
            slopes @ slopes.swapaxes(1, 2), slopes @ (responses - V * shape)[:, :, None]
        )
        V, K = V + step[:, 0], K + step[:, 1]
    return np.hstack([V, K])


@cache
def enzyme_fits() -> tuple[np.ndarray, np.ndarray]:
    """The estimates and the replicates of V and K, for the treated and the untreated cells."""
    rng, estimates, replicates = reference_rng(), [], []
    for x, y in (datasets.puromycin().T, UNTREATED.T):
        V, K = michaelis_menten(x, y[None])[0]
        fitted = V * x / (K + x)
        errors = rng.choice(y - fitted - np.mean(y - fitted), (8000, len(x)))
        estimates.append([V, K])
        replicates.append(michaelis_menten(x, fitted + errors))
    return np.array(estimates), np.array(replicates)


def enzyme(change: Answer, se_change: Answer) -> str:
    estimates, replicates = enzyme_fits()
    difference = exactly(estimates[0] - estimates[1], relative=1e-3)
    change.expect(
        difference,
        {mistakes.WRONG_SIGN: difference * -1},
        hint="Fit the curve to each table as it stands, and subtract the coefficients.",
    )
    right = together(*(sd_of(column, 500) for column in (replicates[0] - replicates[1]).T))
    one, other = replicates.std(axis=1)
    se_change.expect(
        right,
        {
            SES_ADDED: [exactly(one + other, relative=0.1), between([0, 0], one / 4)],
            mistakes.VARIANCE_FOR_SD: right.map(np.square),
        },
        hint="Both experiments are uncertain. Resample the residuals of each, independently.",
    )
    return "Set each change beside its standard error before you answer the next question."


def quartet(quartet_residual: Answer, quartet_wild: Answer, no_slope: Answer) -> str:
    def simulated(variances: list[float]) -> Target:
        # The error is that of normal replicates. Sums of bounded errors have lighter tails.
        return around(np.sqrt(variances), np.sqrt(variances) / np.sqrt(2 * 4000))

    fits = [line_fit(x, y) for x, y in zip(QUARTET_X, QUARTET_Y, strict=True)]
    residual = simulated([w[1] @ w[1] * e.var() for w, e in fits])
    wild = simulated([w[1] ** 2 @ e**2 for w, e in fits])
    for answer, right, other in [
        (quartet_residual, residual, wild),
        (quartet_wild, wild, residual),
    ]:
        answer.expect(
            right,
            {
                OTHER_PLAN: other,
                SOFTWARE: right * np.sqrt(11 / 9),
                mistakes.VARIANCE_FOR_SD: right.map(np.square),
            },
            hint="Fit each set separately. Set 4 has its own values of x.",
        )
    quartet_residual.refuse([np.sqrt(w[1] @ w[1] * e.var(ddof=1)) for w, e in fits], ONE_LESS)
    missed = (1 - 1 / 11) ** 11
    no_slope.expect(
        exactly(missed),
        {ONE_DRAW: exactly(10 / 11), mistakes.WRONG_TAIL: exactly(1 - missed)},
        hint="Which row must a resample hold, if its values of x are to differ? Do not simulate.",
    )
    return "One plan gives a single answer to all four, and the other likes the worst one best."


def leverage(h: Answer, se_leverage: Answer) -> str:
    x = QUARTET_X[2]
    weights, e = line_fit(x, QUARTET_Y[2])
    right = weights[0] + x * weights[1]  # each response's weight in its own fitted value
    h.expect(exactly(right), hint="Add 1/n to each row's share of the squared deviations of x.")

    def wild_se(residuals: np.ndarray) -> Target:
        se = np.linalg.norm(weights[1] * residuals)
        return around(se, se / np.sqrt(2 * 4000))

    se_leverage.expect(
        wild_se(e / (1 - right)),
        {UNCORRECTED: wild_se(e), ROOT_OF_LEVERAGE: wild_se(e / np.sqrt(1 - right))},
        hint="Divide each residual by 1 - h, and go on as for the plain wild plan.",
    )
    return "That is about a third more than the plain wild plan gave. For set 4 it is undefined."


PROBLEMS = {
    "plans": plans,
    "cars": cars,
    "next-car": next_car,
    "enzyme": enzyme,
    "quartet": quartet,
    "leverage": leverage,
}
