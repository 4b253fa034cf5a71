"""The jackknife of every resample of a linear model, by formula.

Leaving out row i moves the coefficients by (X'X)^-1 x_i e_i / (1 - h_i), where e_i is its residual
and h_i its leverage. While the predictors stay fixed, only the residuals differ between resamples.
"""

import numpy as np

from bootlab._engine.resamples import Resamples


def jackknife_errors(resamples: Resamples, changes: np.ndarray) -> np.ndarray | None:
    """Return each resample's jackknife standard errors, or None if the formula does not hold.

    `changes` holds what leaving out each row of the data does to the statistic. They show whether
    it is a weighted sum of the coefficients, and with what weights.
    """
    plan, world = resamples.plan, resamples.worlds[0]
    design, residuals = plan.design_in(world), plan.residuals_in(world)
    if design is None or residuals is None or not np.isfinite(changes).all():
        return None
    basis = np.linalg.qr(design).Q  # the same model, in columns that make X'X the identity
    (n, p), leverage = basis.shape, np.sum(basis**2, axis=1)
    if n < p + 3 or leverage.max() > 1 - 1e-6:
        return None

    pulls = basis / (1 - leverage)[:, None]
    weights, _, rank, _ = np.linalg.lstsq(pulls * residuals[:, None], changes)
    pulls = pulls @ weights  # for each row, the change for each unit of residual
    misfit = abs(pulls * residuals[:, None] - changes).max(axis=0)
    if rank < p or (misfit > 1e-8 * abs(changes).max(axis=0)).any():
        return None

    variances = []
    for (rows,) in resamples.draws():
        y = rows[:, :, -1]
        e = y - y @ basis @ basis.T
        variances.append((n - 1) * (e**2 @ pulls**2 / n - (e @ pulls / n) ** 2))
    return np.sqrt(np.maximum(np.concatenate(variances), 0))
