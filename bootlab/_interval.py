"""What ``result.ci()`` returns, and how it is put together from the methods."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np

from bootlab import _auto, _engine, _intervals
from bootlab._base import checks
from bootlab._distribution import RULES, Distribution
from bootlab._run import Run


class Interval(tuple[Any, Any]):
    """A confidence interval, which unpacks as ``(low, high)``.

    Attributes
    ----------
    low, high : float or numpy.ndarray
        The ends. A one-sided interval has one at infinity.
    method : str
        For ``ci("auto")``, the method that was picked.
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
    ('studentized', 'the statistic is smooth and the sample is small')
    >>> max(ci.mc_error) < (ci.high - ci.low) / 50
    True
    """

    low: Any
    high: Any
    method: str
    level: float
    reason: str
    _errors: Callable[[], tuple[Any, Any]] | None

    @cached_property
    def mc_error(self) -> tuple[Any, Any]:
        zero = plain(np.zeros(np.shape(self.low)))
        return self._errors() if self._errors else (zero, zero)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "mc_error": self.mc_error, "_errors": None}  # leaves the run behind

    def __repr__(self) -> str:
        from bootlab._describe import describe_interval

        return describe_interval(self)


def interval(
    low: Any, high: Any, method: str, level: float, reason: str = "", errors: Any = None
) -> Interval:
    made = Interval((plain(low), plain(high)))
    made.low, made.high = made
    made.method, made.level, made.reason, made._errors = method, level, reason, errors
    return made


def plain(values: Any, shape: tuple[int, ...] | None = None) -> Any:
    """Return the values in the statistic's own shape, and a single one as a Python float."""
    array = np.array(values, dtype=float).reshape(np.shape(values) if shape is None else shape)
    return array if array.ndim else float(array)


def from_run(run: Run, method: str, level: float, alternative: str, rule: str, se: Any) -> Interval:
    method = method.lower() if isinstance(method, str) else method
    checks.choice(method, "method", [*_intervals.METHODS, "auto"])
    checks.choice(rule, "rule", RULES)
    tails = checks.tails(level := checks.level(level), alternative)
    if se is not None and (method != "studentized" or not callable(se)):
        raise ValueError('se is a function of the data, and goes only with ci("studentized").')

    def compute(name: str, pick: Any = slice(None)) -> tuple[np.ndarray, list[str]]:
        columns = [Distribution(run, k, rule, se, pick) for k in range(len(run.estimate))]
        ends = [(_auto if method == "auto" else _intervals).ends(name, d, tails) for d in columns]
        return np.array(ends).T, [doubt for d in columns for doubt in d.doubts]

    if method != "auto":
        _intervals.check_plan(run.plan, method, se)
    for name, reason in (options := _auto.candidates(run) if method == "auto" else [(method, "")]):
        try:
            ends, doubts = compute(name)
            break
        except ValueError:
            if (name, reason) == options[-1]:
                raise
    if ends[2:].any():
        reason += "; an end that left the statistic's range was brought back"

    B, tail = len(run.replicates), min(tails[0] or 1, 1 - tails[1] or 1)
    if run.weights is None and name != "normal" and (B + 1) * tail < 5 - 1e-9:
        doubts = [doubt for doubt in doubts if not doubt.startswith("B = ")]
        doubts.append(
            f"B = {B:,} is too small for a level of {level:g}: an end rests on fewer than five "
            f"replicates. Use B = {round(25 / tail) - 1:,} or more."
        )
    for doubt in dict.fromkeys(doubts):
        checks.warn(doubt)
    shape = run.statistic.shape
    errors = partial(_mc_error, partial(compute, name), B, shape) if run.weights is None else None
    return interval(plain(ends[0], shape), plain(ends[1], shape), name, level, reason, errors)


def _mc_error(compute: Any, B: int, shape: tuple[int, ...]) -> tuple[Any, Any]:
    """The replicates are a sample too, so bootstrap them."""
    rng, reruns = _engine.generator(0), []
    for _ in range(100):
        try:
            reruns.append(compute(rng.integers(B, size=B))[0][:2])
        except ValueError:  # such a rerun would have had no interval at all
            return plain(np.full(shape, np.inf)), plain(np.full(shape, np.inf))
    with np.errstate(invalid="ignore"):
        spread = np.nan_to_num(np.std(reruns, axis=0, ddof=1), nan=np.inf)
    low, high = np.where((np.array(reruns) == reruns[0]).all(axis=0), 0, spread)
    return plain(low, shape), plain(high, shape)
