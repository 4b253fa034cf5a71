"""How ``result.ci()`` puts an interval together: the choice, the formula and the warnings."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from bootlab._advice import auto
from bootlab._advice.evidence import Evidence
from bootlab._base import checks
from bootlab._base.results import Shown, plain
from bootlab._base.table import Table
from bootlab._engine.batches import generator
from bootlab._intervals import formulas
from bootlab._intervals.distribution import RULES, Distribution
from bootlab._intervals.interval import NAMES, Interval, interval


class Attempt(NamedTuple):
    """The ends for one of the statistic's numbers, and how they were found."""

    ends: formulas.Ends
    method: str
    reason: str
    d: Distribution  # which holds any doubts


@dataclass
class Request:
    evidence: Evidence
    tails: tuple[float, float]
    automatic: bool

    def attempt(self, method: str, d: Distribution, reason: str = "") -> Attempt:
        d.ran_out = False
        if method in auto.SPECIAL:
            case, (kind, suits, end) = self.evidence.cases[d.k], auto.SPECIAL[method]
            if not suits(case):
                raise ValueError(
                    f"The {NAMES.get(method, method)} interval is for {kind}, from independent "
                    'rows, and this does not look like one. Try ci("auto").'
                )
            ends = formulas.both(partial(end, case, d), self.tails)
        else:
            ends = formulas.ends(method, d, self.tails)
        if self.automatic:
            ends, notes = auto.within_range(ends, method, d, self.tails, self.evidence.cases[d.k])
            reason = "; ".join(dict.fromkeys([reason, *notes]))
        return Attempt(ends, method, reason, d)

    def first_that_works(self, d: Distribution) -> Attempt:
        case = self.evidence.cases[d.k]
        refusal = ValueError(f"{case.plan!r} allows none of the intervals that auto can pick.")
        for method, reason, _ in auto.rows_that_fit(case):
            try:
                se_by = auto.standard_error_for(case, method)
                return self.attempt(method, replace(d, se_by=se_by, doubts=[]), reason)
            except ValueError as error:
                refusal = error
        raise refusal


def confidence_interval(
    e: Evidence, method: str, level: float, alternative: str, rule: str, se: Any
) -> Interval:
    request, found = attempts(e, method, level, alternative, rule, se)
    low, high = (plain(end, e.statistic.shape) for end in np.array([a.ends for a in found]).T)
    method = found[0].method if len({each.method for each in found}) == 1 else "auto"
    reason = _reason(found, e.statistic.labels)
    mc_error = partial(_mc_error, request, found) if e.replicates.weights is None else None
    return interval(low, high, method, float(level), reason, mc_error)


def attempts(
    e: Evidence, method: str, level: float, alternative: str, rule: str, se: Any
) -> tuple[Request, list[Attempt]]:
    """Check the arguments, find the ends for each number, and give any warning once."""
    method = method.lower() if isinstance(method, str) else method
    checks.choice(method, "method", [*formulas.METHODS, *auto.SPECIAL, "auto"])
    checks.choice(rule, "rule", RULES)
    level = checks.level(level)
    request = Request(e, checks.tails(level, alternative), automatic=method == "auto")
    if se is not None and method not in formulas.STUDENTIZED:
        raise ValueError('se goes only with ci("studentized") and ci("symmetric").')
    if method in formulas.METHODS:
        formulas.check_plan(e.plan, method, se)

    columns = e.distributions(rule=rule, se_by=_checked_se(e, se))
    if request.automatic:
        found = [request.first_that_works(d) for d in columns]
    else:
        found = [request.attempt(method, d) for d in columns]
    for doubt in dict.fromkeys(text for each in found for text in _doubts(request, level, each)):
        checks.warn(doubt)
    return request, found


def _checked_se(e: Evidence, se: Any) -> Any:
    """Return how a studentized interval is to find its standard errors."""
    in_groups = e.plan.rows_in_a_block or e.plan.clusters_in(e.resamples.worlds[0])
    if se is None:
        return "influence" if in_groups else "jackknife"
    if callable(se):
        return se
    checks.choice(se, "se, unless it is a function,", ("jackknife", "influence", "bootstrap"))
    if in_groups and se != "influence":
        raise ValueError(
            f'se="{se}" works on single rows, which {e.plan!r} does not take for independent. '
            "Leave se out, or give a formula."
        )
    if se == "influence" and e.replicates.weights is not None:
        raise ValueError('se="influence" simulates, and this bootstrap is exact. Leave se out.')
    return se


def _reason(found: list[Attempt], labels: list[str]) -> str:
    """Give the one reason, or else each with the first of the numbers that it is for."""
    groups: dict[tuple[str, str], list[str]] = {}
    for each, label in zip(found, labels, strict=True):
        groups.setdefault((each.method, each.reason), []).append(label)
    if len(groups) == 1:
        return found[0].reason
    return "; ".join(
        f"for {names[0]}{' and others' if names[1:] else ''} "
        f"({NAMES.get(method, method)}), {reason}"
        for (method, reason), names in groups.items()
    )


def _doubts(request: Request, level: float, found: Attempt) -> list[str]:
    e, d, doubts = request.evidence, found.d, list(found.d.doubts)
    if found.method in auto.SPECIAL:
        return doubts
    by_rows = d.se_by in ("jackknife", "influence") and not e.plan.rows_in_a_block
    if found.method in formulas.STUDENTIZED and by_rows and d.se and not e.traits[d.k].smooth:
        doubts.insert(
            0,
            "The statistic is not smooth, so its jackknife standard error is unreliable. "
            'Pass se="bootstrap" or a formula, or try ci("expanded").',
        )

    B = len(e.replicates.values)
    tail = min(min(p, 1 - p) for p in request.tails if 0 < p < 1)
    if e.replicates.weights is None and found.method != "normal" and (B + 1) * tail < 5 - 1e-9:
        doubts.append(
            f"B = {B:,} is too small for a level of {level:g}: an end rests on fewer than five "
            f"replicates. Use B = {round(25 / tail) - 1:,} or more."
        )
    elif d.ran_out:
        doubts.append(
            f"B = {B:,} is too small for this level: an end of the interval is just the most "
            "extreme replicate. Raise B, or lower the level."
        )
    return doubts


def _mc_error(request: Request, found: list[Attempt]) -> tuple[Any, Any]:
    """The replicates are a sample too, so bootstrap them."""
    B, shape = len(request.evidence.replicates.values), request.evidence.statistic.shape
    rng = generator(0)

    def rerun(pick: np.ndarray) -> np.ndarray:
        return np.array(
            [request.attempt(a.method, replace(a.d, pick=pick, doubts=[])).ends for a in found]
        ).T

    try:
        reruns = np.array([rerun(rng.integers(B, size=B)) for _ in range(100)])
    except ValueError:  # such a rerun would have had no interval at all
        return plain(np.full(shape, np.inf)), plain(np.full(shape, np.inf))
    with np.errstate(invalid="ignore"):
        spread = np.nan_to_num(reruns.std(axis=0, ddof=1), nan=np.inf)
    low, high = np.where((reruns == reruns[0]).all(axis=0), 0, spread)
    return plain(low, shape), plain(high, shape)


class AutoRule(Shown, list[tuple[str, str]]):
    """Pairs of a method and when it is chosen, which print as a table."""

    def _table(self) -> Table:
        rows = [(when[0].upper() + when[1:], method) for method, when in self]
        return Table('ci("auto") takes the first row that fits', ("When", "Method"), rows)


def auto_rule() -> AutoRule:
    """Return the rule that ``ci("auto")`` follows, as pairs of a method and when it is chosen.

    The first that fits is taken, unless the plan forbids it or it cannot be computed.

    Examples
    --------
    >>> dict(auto_rule())["order"]
    'the statistic is a quantile other than the median'
    """
    return AutoRule((row.method, row.reason) for row in auto.RULE)
