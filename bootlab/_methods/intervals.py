"""How ``result.ci()`` puts an interval together: the choice, the formula and the warnings."""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from bootlab._advice import auto
from bootlab._advice.evidence import Evidence
from bootlab._base import checks
from bootlab._base.results import plain
from bootlab._engine.batches import generator
from bootlab._intervals import formulas
from bootlab._intervals.distribution import RULES
from bootlab._intervals.interval import Interval, interval


class Attempt(NamedTuple):
    """One method's ends for each of the statistic's numbers, and how finding them went."""

    ends: np.ndarray  # the low ends, and then the high ones
    doubts: list[str]
    ran_out: bool  # an end is just the most extreme replicate
    moved: bool  # an end was brought back into the statistic's range


@dataclass
class Request:
    evidence: Evidence
    tails: tuple[float, float]
    rule: str
    formula: Any
    automatic: bool

    def attempt(self, method: str, pick: np.ndarray | None = None) -> Attempt:
        columns = self.evidence.distributions(rule=self.rule, formula=self.formula, pick=pick)
        found, moved = [], False
        for d in columns:
            ends = formulas.ends(method, d, self.tails)
            if self.automatic:
                as_given, ends = ends, auto.within_range(ends, method, d, self.tails, self.evidence)
                moved = moved or ends != as_given
            found.append(ends)
        doubts = [doubt for d in columns for doubt in d.doubts]
        return Attempt(np.array(found).T, doubts, any(d.ran_out for d in columns), moved)


def confidence_interval(
    e: Evidence, method: str, level: float, alternative: str, rule: str, se: Any
) -> Interval:
    method = method.lower() if isinstance(method, str) else method
    checks.choice(method, "method", [*formulas.METHODS, "auto"])
    checks.choice(rule, "rule", RULES)
    level = checks.level(level)
    request = Request(e, checks.tails(level, alternative), rule, se, automatic=method == "auto")
    if se is not None and (method != "studentized" or not callable(se)):
        raise ValueError('se is a function of the data, and goes only with ci("studentized").')

    if request.automatic:
        choices = auto.candidates(e)
    else:
        formulas.check_plan(e.plan, method, se)
        choices = [auto.Choice(method)]
    (method, reason), found = _first_that_works(request, choices)
    if found.moved:
        reason += "; an end that left the statistic's range was brought back"
    for doubt in dict.fromkeys(_doubts(request, method, level, found)):
        checks.warn(doubt)

    low, high = (plain(end, e.statistic.shape) for end in found.ends)
    simulated = e.replicates.weights is None
    mc_error = partial(_mc_error, request, method) if simulated else None
    return interval(low, high, method, level, reason, mc_error)


def _first_that_works(request: Request, choices: list[auto.Choice]) -> tuple[auto.Choice, Attempt]:
    for choice in choices[:-1]:
        try:
            return choice, request.attempt(choice.method)
        except ValueError:
            continue
    return choices[-1], request.attempt(choices[-1].method)


def _doubts(request: Request, method: str, level: float, found: Attempt) -> list[str]:
    e, doubts = request.evidence, list(found.doubts)
    if method == "studentized" and request.formula is None:
        varying = [t for t, se in zip(e.traits, e.replicates.se, strict=True) if se]
        if not all(traits.smooth for traits in varying):
            doubts.insert(
                0,
                "The statistic is not smooth, so its jackknife standard error is unreliable. "
                'Give a formula as se=, or try ci("expanded").',
            )

    B = len(e.replicates.values)
    tail = min(min(p, 1 - p) for p in request.tails if 0 < p < 1)
    if e.replicates.weights is None and method != "normal" and (B + 1) * tail < 5 - 1e-9:
        doubts.append(
            f"B = {B:,} is too small for a level of {level:g}: an end rests on fewer than five "
            f"replicates. Use B = {round(25 / tail) - 1:,} or more."
        )
    elif found.ran_out:
        doubts.append(
            f"B = {B:,} is too small for this level: an end of the interval is just the most "
            "extreme replicate. Raise B, or lower the level."
        )
    return doubts


def _mc_error(request: Request, method: str) -> tuple[Any, Any]:
    """The replicates are a sample too, so bootstrap them."""
    B, shape = len(request.evidence.replicates.values), request.evidence.statistic.shape
    rng = generator(0)
    try:
        reruns = np.array(
            [request.attempt(method, rng.integers(B, size=B)).ends for _ in range(100)]
        )
    except ValueError:  # such a rerun would have had no interval at all
        return plain(np.full(shape, np.inf)), plain(np.full(shape, np.inf))
    with np.errstate(invalid="ignore"):
        spread = np.nan_to_num(reruns.std(axis=0, ddof=1), nan=np.inf)
    low, high = np.where((reruns == reruns[0]).all(axis=0), 0, spread)
    return plain(low, shape), plain(high, shape)
