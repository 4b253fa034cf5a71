"""Fitting a SciPy family by maximum likelihood, which can go badly wrong.

If a family's lower end is free, the likelihood grows without limit as that end nears the smallest
value. The fit is then a spike on one point, with a tail that has nothing to do with the data.
"""

import warnings
from typing import Any

import numpy as np

from bootlab._base import checks


def fit_family(family: Any, x: np.ndarray) -> Any:
    """Return the fitted distribution, or refuse if there is no sensible one."""
    if not hasattr(family, "ppf"):  # multivariate, with a closed form
        return family(*family.fit(x))
    if x.size > len(x):
        raise ValueError(f"stats.{family.name} needs one column of numbers. Choose one.")
    model = _fit(family, x)
    if model is not None and (_spans(model, x) or not _has_a_spike(model, x)):
        if _misses(model, x, by=0.3):
            checks.warn(f"The fitted {family.name} is far from the data. Try another family.")
        return model
    model = _fit(family, x, floc=0) if x.min() > 0 else None
    if model is None or not _spans(model, x) or _misses(model, x, by=0):
        raise ValueError(
            f"The fit of stats.{family.name} to these data is degenerate, and its resamples would "
            "be nothing like them. Choose another family, or fix a parameter yourself: "
            f"Parametric(lambda x: stats.{family.name}(*stats.{family.name}.fit(x, floc=...)))."
        )
    checks.warn(f"The fit of {family.name} is degenerate with loc free, so loc was fixed at 0.")
    return model


def _fit(family: Any, x: np.ndarray, **fixed: float) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            model = family(*family.fit(x.ravel(), **fixed))
            return model if np.isfinite(model.median()) else None
    except (ValueError, RuntimeError):  # SciPy found no parameters
        return None


def _spans(model: Any, x: np.ndarray) -> bool:
    """Whether its samples have a range like that of the data."""
    low, high = model.ppf([0.5 / len(x), 1 - 0.5 / len(x)])
    return bool(np.ptp(x) / 3 < high - low < 3 * np.ptp(x))


def _has_a_spike(model: Any, x: np.ndarray) -> bool:
    """Whether its density at a data point is far above that of any ordinary curve."""
    values = np.unique(x)
    with np.errstate(all="ignore"):
        return not model.pdf(values).max() * np.ptp(np.quantile(values, [0.25, 0.75])) < 50


def _misses(model: Any, x: np.ndarray, by: float) -> bool:
    """Whether its CDF strays from the data's by more than this, and by more than chance."""
    from scipy.stats import kstest

    test = kstest(x.ravel(), model.cdf)
    return not (test.statistic <= by or test.pvalue > 0.01)
