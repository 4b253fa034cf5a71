"""Plans for regression: keep the predictors and the fitted curve, and make new errors."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base import checks
from bootlab._base.stored import Stored
from bootlab.models import Linear, _leverage, _split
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
    leverage: np.ndarray | float = 0.0  # of each row, if the plan makes up for it

    def with_errors(self, errors: np.ndarray) -> np.ndarray:
        resamples = np.tile(self.rows, (len(errors), 1, 1))
        resamples[:, :, -1] = self.fitted + errors
        return resamples


@dataclass(frozen=True)
class Regression(Plan):
    model: Callable[[np.ndarray, np.ndarray], Any] = field(default_factory=Linear)
    leverage: bool = field(default=False, kw_only=True)

    allowed_intervals = (*PLAIN, "studentized")
    has_own_centre = False
    needs_pairs = True

    def __post_init__(self) -> None:
        if not callable(self.model) or isinstance(self.model, type):
            raise TypeError(
                "model must be models.Linear(), models.Curve(function, start), or a function "
                f"of (x, y) that returns the fitted values, not {self.model!r:.60}."
            )
        if not isinstance(self.leverage, bool | np.bool_):
            raise TypeError(f"leverage must be True or False, not {self.leverage!r:.60}.")

    def __repr__(self) -> str:
        option = ", leverage=True" if self.leverage else ""
        return f"{type(self).__name__}({getattr(self.model, '__name__', self.model)}{option})"

    def fit(self, rows: np.ndarray) -> Fitted:
        fitted = np.array(self.model(*_split(rows.copy(), None)), dtype=float)
        if fitted.shape != (len(rows),) or not np.isfinite(fitted).all():
            raise ValueError(
                f"The model must give one finite fitted value for each of the {len(rows):,} rows. "
                "Check that it can be fitted to the data: try other starting values, or drop a "
                "predictor that repeats another."
            )
        if not self.leverage:
            return Fitted(rows, fitted, rows[:, -1] - fitted)
        leverage = _leverage(self.model, *_split(rows, None))
        if not (usable := leverage < 1 - 1e-6).all():
            raise ValueError(
                f"The fit passes through the row at position {usable.argmin()} whatever its "
                "response, so its residual says nothing about its error. Drop that row or the "
                "predictor that singles it out, or use leverage=False."
            )
        return Fitted(rows, fitted, rows[:, -1] - fitted, leverage)

    def residuals_in(self, fit: Fitted) -> np.ndarray:
        return fit.residuals

    def design_in(self, fit: Fitted) -> np.ndarray | None:
        return self.model._design(fit.rows[:, :-1]) if type(self.model) is Linear else None


class Residual(Regression):
    """Add resampled, centred residuals to the fitted values. The errors must all be alike.

    The data are ``(x, y)``, which this plan always pairs, or a table with the response last.

    Parameters
    ----------
    model : callable, optional
        ``model(x, y)`` returns the fitted values. See `bootlab.models`; the default is a line.
    leverage : bool
        A fit leans towards each row by its leverage h, so residuals are smaller than errors. If
        true, each is divided by ``sqrt(1 - h)``, which restores the errors' variance.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap(bl.datasets.engel(), bl.statistics.slope, plan=Residual(), rng=1)
    >>> round(r.se, 3)
    0.014
    """

    def draw(self, fit: Fitted, count: int, rng: Generator) -> np.ndarray:
        residuals = fit.residuals / np.sqrt(1 - fit.leverage)
        centred = residuals - residuals.mean()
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
    leverage : bool
        If true, each residual is divided by 1 - h, where h is its row's leverage. That makes it
        the miss of a fit to the other rows, and the standard error the one known as HC3.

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
        return fit.with_errors(signs * (fit.residuals / (1 - fit.leverage)))
