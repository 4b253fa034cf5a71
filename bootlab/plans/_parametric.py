"""The parametric bootstrap: a distribution fitted to the data stands in for the population."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base import checks
from bootlab.plans._base import PLAIN, Plan
from bootlab.plans._fitting import fit_family


def _normal(rng: Generator, x: np.ndarray, shape: tuple[int, int]) -> np.ndarray:
    if x.ndim == 1:
        return rng.normal(x.mean(), x.std(ddof=1), shape)
    covariance = np.atleast_2d(np.cov(x.T))
    return rng.multivariate_normal(x.mean(axis=0), covariance, shape, check_valid="ignore")


# For each family: the values that it can produce, a test for them, and how to fit it and draw.
_FAMILIES: dict[str, tuple[str, Callable[..., Any], Callable[..., Any]]] = {
    "normal": ("numbers", np.isfinite, _normal),
    "uniform": ("numbers", np.isfinite, lambda rng, x, n: rng.uniform(x.min(), x.max(), n)),
    "exponential": (
        "values from 0 up",
        lambda x: x >= 0,
        lambda rng, x, n: rng.exponential(x.mean(), n),
    ),
    "lognormal": (
        "values above 0",
        lambda x: x > 0,
        lambda rng, x, n: np.exp(_normal(rng, np.log(x), n)),
    ),
    "poisson": (
        "counts",
        lambda x: (x >= 0) & (x % 1 == 0),
        lambda rng, x, n: rng.poisson(x.mean(), n),
    ),
    "bernoulli": (
        "0s and 1s",
        lambda x: (x == 0) | (x == 1),
        lambda rng, x, n: rng.random(n) < x.mean(),
    ),
}


@dataclass(frozen=True, repr=False)
class Parametric(Plan):
    """Fit a distribution to the data, and draw each resample from it.

    Parameters
    ----------
    family : str, SciPy distribution or callable
        One of "normal" (with divisor n - 1; multivariate for a table), "lognormal" (likewise, on
        the logarithms), "uniform" (from the minimum to the maximum), "exponential", "poisson"
        and "bernoulli". A SciPy family such as ``stats.gamma`` is fitted by maximum likelihood;
        if that fit is degenerate, it is made again with ``loc=0`` or refused. One with its
        parameters given, such as ``stats.gamma(2)``, is used as it is. A function takes the data
        and returns such a distribution, or a `bootlab.density` estimate.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap(bl.datasets.freight(), np.mean, plan=Parametric("normal"), rng=1)
    >>> round(r.se, -1)
    30.0

    A uniform distribution known to start at zero:

    >>> from scipy import stats
    >>> plan = Parametric(lambda x: stats.uniform(0, x.max()))
    """

    family: Any = "normal"

    allowed_intervals = (*PLAIN, "bc", "studentized")
    models_the_tails = True

    def __post_init__(self) -> None:
        if not (callable(self.family) or _can_draw(self.family)):
            checks.choice(self.family, "family, unless it is a SciPy distribution,", _FAMILIES)

    def __repr__(self) -> str:
        name = getattr(getattr(self.family, "dist", self.family), "name", "...")
        return f"Parametric({repr(self.family) if isinstance(self.family, str) else name})"

    def fit(self, x: np.ndarray) -> tuple[Any, np.ndarray]:
        model = self.family
        if isinstance(model, str):
            wanted, possible, _ = _FAMILIES[model]
            if not possible(x).all() or (x.size > len(x) and "normal" not in model):
                raise ValueError(f"{self!r} needs one column of {wanted}. Choose another family.")
            return model, x
        if hasattr(model, "fit"):
            model = fit_family(model, x)
        elif not _can_draw(model):
            model = model(x)
        if callable(model) or not _can_draw(model):
            raise TypeError(f"{self!r} gives no fitted distribution. Give its parameters as well.")
        return model, x

    def draw(self, world: tuple[Any, np.ndarray], count: int, rng: Generator) -> np.ndarray:
        model, x = world
        shape = (count, len(x))
        if isinstance(model, str):
            return _FAMILIES[model][2](rng, x, shape)
        if hasattr(model, "rvs"):
            return model.rvs(shape, random_state=rng).reshape(*shape, *x.shape[1:])
        return model.sample(shape, rng=rng)


def _can_draw(model: Any) -> bool:
    return hasattr(model, "rvs") or hasattr(model, "sample")
