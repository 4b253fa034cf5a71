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
    if model is not None and not _is_degenerate(model, x):
        if _misses(model, x, by=0.3):
            checks.warn(f"The fitted {family.name} is far from the data. Try another family.")
        return model
    model = _fit(family, x, floc=0) if x.min() > 0 else None
    if model is None or _misses(model, x, by=0):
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


def _is_degenerate(model: Any, x: np.ndarray) -> bool:
    """Whether it has a spike on a data point, and also a range unlike that of the data."""
    values = np.unique(x)
    with np.errstate(all="ignore"):
        low, high = model.ppf([0.5 / len(x), 1 - 0.5 / len(x)])
        reach = (high - low) / np.ptp(values)
        spike = model.pdf(values).max() * np.ptp(np.quantile(values, [0.25, 0.75]))
    return not (1 / 3 < reach < 3 or spike < 50)


def _misses(model: Any, x: np.ndarray, by: float) -> bool:
    """Whether its CDF strays from the data's by more than this, and by more than chance."""
    from scipy.stats import kstest

    test = kstest(x.ravel(), model.cdf)
    return not (test.statistic <= by or test.pvalue > 0.01)
