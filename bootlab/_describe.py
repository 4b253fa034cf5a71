"""What each kind of result says about itself when it is printed."""

import math
from functools import singledispatch
from typing import Any

import numpy as np

from bootlab import _intervals
from bootlab._base.table import Table, number, span
from bootlab._hypothesis import HypothesisResult
from bootlab._interval import Interval
from bootlab._jackknife import JackknifeResult
from bootlab._result import BootstrapResult, Percentiles

_MOST_ROWS = 20


def interval_name(ci: Interval) -> str:
    return f"{100 * ci.level:g}% {ci.method.replace('bca', 'BCa').replace('bc', 'BC')} interval"


def describe_interval(ci: Interval) -> str:
    ends = zip(np.ravel(ci.low), np.ravel(ci.high), strict=True)
    spans = "; ".join(span(low, high, (high - low) / 4) for low, high in ends)
    return f"{interval_name(ci)}: {spans}" + (f" (chosen because {ci.reason})" if ci.reason else "")


@singledispatch
def describe(result: Any) -> Table:
    raise NotImplementedError


def _estimates(
    title: str, labels: list[str], columns: dict[str, Any], name: str, ends: Any, notes: list[str]
) -> Table:
    """One number reads down the page, and several have a row each."""
    header, rows = [*columns, name], []
    for k, se in enumerate(np.ravel(columns["Standard error"])[:_MOST_ROWS]):
        cells = [number(np.ravel(values)[k], se) for values in columns.values()]
        rows.append([*cells, span(ends[k][0], ends[k][1], se)])
    if labels == [""]:
        return Table(title, (), list(zip(header, rows[0], strict=True)), notes)
    if len(labels) > _MOST_ROWS:
        notes = [f"These are the first {_MOST_ROWS} of {len(labels):,} numbers.", *notes]
    header = ["", *(text.replace("Standard error", "SE") for text in header)]
    return Table(title, header, [[k, *row] for k, row in zip(labels, rows, strict=False)], notes)


def _of(name: str) -> str:
    return f"of the {name.replace('_', ' ')}"


@describe.register
def _(r: BootstrapResult) -> Table:
    title = f"Bootstrap {_of(r.name)}: {r.plan!r}, B = {r.B:,}, seed {r.seed}"
    if r.weights is not None:
        title = f"Exact bootstrap {_of(r.name)}: all {r.B:,} distinct resamples"
    method = "percentile" if r._run.scale == 1 else "basic"
    ends = [_intervals.ends(method, d, (0.025, 0.975)) for d in r._distributions()[:_MOST_ROWS]]
    columns = {"Estimate": r.estimate, "Standard error": r.se, "Bias": r.bias}
    if not np.array_equal(r.centre, r.estimate):
        columns["Bias measured from"] = r.centre
    notes = [f"Caution: {finding}" for finding in r.diagnose()]
    notes = notes or ["The checks found nothing wrong, which is no guarantee."]
    if r._run.scale != 1:
        notes.insert(0, f"Rescaled by {r._run.scale:.3g} to describe a sample of the full size.")
    return _estimates(
        title, r._run.statistic.labels, columns, f"95% {method} interval", ends, notes
    )


@describe.register
def _(j: JackknifeResult) -> Table:
    title = f"Jackknife {_of(j.name)}: {len(j.replicates):,} ways to leave out {j.d:,}"
    title += "" if j.seed is None else f", sampled with seed {j.seed}"
    columns = {"Estimate": j.estimate, "Standard error": j.se, "Bias": j.bias}
    columns["Corrected"] = j.corrected
    ends = np.reshape(j.ci(), (2, -1)).T
    return _estimates(title, j._labels, columns, "95% t interval", ends, [])


@describe.register
def _(test: HypothesisResult) -> Table:
    count = len(test.replicates) + test.undefined
    how = f"all {count:,} arrangements" if test.exact else f"B = {count:,}, seed {test.seed}"
    rows = [
        ["Observed", f"{test.estimate:z.5g}"],
        ["Alternative", test.alternative],
        ["p-value", f"{test.pvalue:.4g}"],
    ]
    if not test.exact:
        rows.append(["Monte Carlo error", f"{test.mc_error:.1g}"])
    notes = [f"{test.undefined:,} undefined replicates were left out."] if test.undefined else []
    return Table(f"{test.method} {_of(test.name)}: {how}", (), rows, notes)


@describe.register
def _(table: Percentiles) -> Table:
    se = math.sqrt(table.variance)
    cells = [(f"{percent:g}%", number(value, se)) for percent, value in table.items()]
    height = len(cells) if len(cells) <= 15 else math.ceil(len(cells) / 4)
    cells += [("", "")] * (-len(cells) % max(height, 1))
    rows = [[text for cell in cells[k::height] for text in cell] for k in range(height)]
    title = f"Percentiles of replicates with mean {number(table.mean, se)}"
    return Table(f"{title} and variance {table.variance:.4g}", (), rows)
