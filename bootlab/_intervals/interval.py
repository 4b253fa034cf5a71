"""What ``result.ci()`` returns."""

from collections.abc import Callable
from typing import Any

import numpy as np

from bootlab._base.results import plain
from bootlab._base.stored import Stored
from bootlab._base.table import span

#: How the methods are written in a sentence, where that differs.
NAMES = {
    "bc": "BC",
    "bca": "BCa",
    "adjusted": "adjusted BCa",
    "symmetric": "symmetric studentized",
    "wilson": "Wilson",
    "rare": "rare-event",
    "order": "order-statistic",
    "auto": "automatic",
}


class Interval(Stored, tuple[Any, Any]):
    """A confidence interval, which unpacks as ``(low, high)``.

    Attributes
    ----------
    low, high : float or numpy.ndarray
        The ends. A one-sided interval has one at infinity.
    method : str
        For ``ci("auto")``, the method that was picked; "auto" if the numbers of a vector differ.
    level : float
    reason : str
        For ``ci("auto")``, why it was picked; otherwise empty.
    mc_error : tuple
        The standard deviation of each end over reruns with other seeds. Four times the B halves
        it. It is found by resampling the replicates, and is zero if nothing was simulated.

    Examples
    --------
    >>> import bootlab as bl
    >>> ci = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1).ci("auto")
    >>> ci.method, ci.reason
    ('studentized', 'the statistic is a smooth measure of level or spread')
    >>> max(ci.mc_error) < (ci.high - ci.low) / 50
    True
    """

    low: Any
    high: Any
    method: str
    level: float
    reason: str
    _mc_error: Any  # or, until it is wanted, a function that finds it

    @property
    def mc_error(self) -> tuple[Any, Any]:
        if callable(self._mc_error):
            self._mc_error = self._mc_error()
        return self._mc_error

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_mc_error": self.mc_error}  # leaves the replicates behind

    def __repr__(self) -> str:
        ends = zip(np.ravel(self.low), np.ravel(self.high), strict=True)
        spans = "; ".join(span(low, high, (high - low) / 4) for low, high in ends)
        reason = f" (chosen because {self.reason})" if self.reason else ""
        return f"{interval_name(self)}: {spans}{reason}"


def interval(
    low: Any,
    high: Any,
    method: str,
    level: float,
    reason: str = "",
    mc_error: Callable[[], tuple[Any, Any]] | None = None,
) -> Interval:
    made = Interval((plain(low), plain(high)))
    made.low, made.high = made
    made.method, made.level, made.reason = method, level, reason
    zero = plain(np.zeros(np.shape(low)))
    made._mc_error = mc_error or (zero, zero)
    return made


def interval_name(ci: Interval) -> str:
    return f"{100 * ci.level:g}% {NAMES.get(ci.method, ci.method)} interval"
