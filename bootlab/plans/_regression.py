"""Plans for regression: keep the predictors and the fitted curve, and make new errors."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base import checks
from bootlab._base.stored import Stored
from bootlab.models import Linear, _split
from bootlab.plans._base import PLAIN, Plan

_GOLDEN = (1 + 5**0.5) / 2
_MULTIPLIERS: dict[str, Callable[..., np.ndarray]] = {  # each has mean 0 and variance 1
    "rademacher": lambda rng, shape: rng.choice([-1.0, 1.0], shape),
    "mammen": lambda rng, shape: np.where(
        rng.random(shape) < _GOLDEN / 5**0.5, 1 - _GOLDEN, _GOLDEN
    ),
    "normal": lambda rng, shape: rng.standard_normal(shape),
}


@dataclass(frozen=True)
class Fitted(Stored):
    rows: np.ndarray
    fitted: np.ndarray
    residuals: np.ndarray

    def with_errors(self, errors: np.ndarray) -> np.ndarray:
        resamples = np.tile(self.rows, (len(errors), 1, 1))
        resamples[:, :, -1] = self.fitted + errors
        return resamples


@dataclass(frozen=True)
class Regression(Plan):
    model: Callable[[np.ndarray, np.ndarray], Any] = field(default_factory=Linear)

    allowed_intervals = (*PLAIN, "studentized")
    has_own_centre = False
    needs_pairs = True

    def __post_init__(self) -> None:
        if not callable(self.model) or isinstance(self.model, type):
            raise TypeError(
                "model must be models.Linear(), models.Curve(function, start), or a function "
                f"of (x, y) that returns the fitted values, not {self.model!r:.60}."
            )

    def __repr__(self) -> str:
        return f"{type(self).__name__}({getattr(self.model, '__name__', self.model)})"

    def fit(self, rows: np.ndarray) -> Fitted:
        fitted = np.array(self.model(*_split(rows.copy(), None)), dtype=float)
        if fitted.shape != (len(rows),) or not np.isfinite(fitted).all():
            raise ValueError(
                f"The model must give one finite fitted value for each of the {len(rows):,} rows. "
                "Check that it can be fitted to the data: try other starting values, or drop a "
                "predictor that repeats another."
            )
        return Fitted(rows, fitted, rows[:, -1] - fitted)

    def residuals_in(self, fit: Fitted) -> np.ndarray:
        return fit.residuals


class Residual(Regression):
    """Add resampled, centred residuals to the fitted values. The errors must all be alike.

    The data are ``(x, y)``, which this plan always pairs, or a table with the response last.

    Parameters
    ----------
    model : callable, optional
        ``model(x, y)`` returns the fitted values. See `bootlab.models`; the default is a line.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap(bl.datasets.engel(), bl.statistics.slope, plan=Residual(), rng=1)
    >>> round(r.se, 3)
    0.014
    """

    def draw(self, fit: Fitted, count: int, rng: Generator) -> np.ndarray:
        centred = fit.residuals - fit.residuals.mean()
        return fit.with_errors(rng.choice(centred, (count, len(centred))))


@dataclass(frozen=True, repr=False)
class Wild(Regression):
    """Multiply each row's own residual by a random number. The errors may differ in spread.

    Parameters
    ----------
    model : callable, optional
        As in `Residual`.
    multipliers : {"rademacher", "mammen", "normal"}
        Rademacher's are -1 or 1. Mammen's two values also keep the residuals' skewness.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap(bl.datasets.engel(), bl.statistics.slope, plan=Wild(), rng=1)
    >>> round(r.se, 2)
    0.05
    """

    multipliers: str = "rademacher"

    def __post_init__(self) -> None:
        super().__post_init__()
        checks.choice(self.multipliers, "multipliers", _MULTIPLIERS)

    def draw(self, fit: Fitted, count: int, rng: Generator) -> np.ndarray:
        signs = _MULTIPLIERS[self.multipliers](rng, (count, len(fit.rows)))
        return fit.with_errors(signs * fit.residuals)
