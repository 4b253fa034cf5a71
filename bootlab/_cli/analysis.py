"""From a file's table to a result, with the statistic and the plan chosen by name.

The command line and the notebook's form both work this way.
"""

import inspect
import re
import textwrap
import unicodedata
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

import numpy as np

from bootlab import BootstrapResult, Finding, Interval, bootstrap, plans, statistics
from bootlab._base import checks
from bootlab._base import table as display
from bootlab._base.table import number, span
from bootlab._cli.grouped import Design, compared
from bootlab._files import Source, groups, load
from bootlab._files.choice import only_numeric
from bootlab._files.doubt import Doubt, Spelling, counted, keyword, listed, quoted
from bootlab._files.table import Table
from bootlab._files.values import select
from bootlab._intervals.interval import interval_name

OF_ONE_COLUMN: dict[str, Callable[..., Any]] = {
    "mean": np.mean,
    "median": np.median,
    "sd": statistics.sd,
    "variance": statistics.variance,
    "min": np.min,
    "max": np.max,
}
OF_TWO_COLUMNS: dict[str, Callable[..., Any]] = {
    "correlation": statistics.correlation,
    "slope": statistics.slope,
    "extreme-spread": statistics.extreme_spread,
    "ratio": statistics.ratio,
    "auc": statistics.auc,
    "survival-median": statistics.survival_median,
}
_ORDER = {
    "ratio": "the numerator and then the denominator",
    "auc": "the labels and then the scores",
    "survival-median": "the times and then the events",
}

PLANS: dict[str, Any] = {
    "empirical": plans.Empirical,
    "balanced": plans.Balanced,
    "counts": plans.Counts,
    "bayesian": plans.Bayesian,
    "parametric": plans.Parametric,
    "smoothed": plans.Smoothed,
    "step": plans.Step,
    "imputed": plans.Imputed,
    "simdat": plans.SimDat,
    "m-out-of-n": plans.MOutOfN,
    "subsample": plans.Subsample,
    "random-subsample": plans.RandomSubsample,
    "block": plans.Block,
    "stratified": plans.Stratified,
    "cluster": plans.Cluster,
    "residual": plans.Residual,
    "wild": plans.Wild,
}
GROUPED, REGRESSION = ("stratified", "cluster"), ("residual", "wild")
_IN_ADVICE = {"": "", "family": ":FAMILY", "groups": ":COLUMN", "m, rate=1": ":M:1"}
MISTAKES = (ValueError, TypeError, OSError, ArithmeticError, MemoryError)


class Read(NamedTuple):
    """What was taken from one column, for the user to check against the file."""

    column: str
    rows: int
    first: float
    first_line: int
    last: float
    last_line: int

    def __str__(self) -> str:
        return (
            f"Read {counted(self.rows, 'row')} of column {quoted(self.column)}: the first is "
            f"{self.first:.12g} (line {self.first_line}), the last {self.last:.12g} "
            f"(line {self.last_line})."
        )


class Analysis(NamedTuple):
    """A result, and the words that say what it is a result of."""

    result: BootstrapResult
    subject: str  # such as "median of tons"
    columns: list[str]
    groups: list[str]
    sizes: list[int]
    read: list[Read]

    def summary(
        self, intervals: Sequence[Interval], findings: Sequence[Finding], spell: Spelling
    ) -> display.Table:
        """The result, the intervals and the findings. The first interval is the one to report."""
        r, first = self.result, intervals[0]
        rows = [
            ("Rows", " and ".join(f"{size:,}" for size in self.sizes)),
            ("Estimate", number(r.estimate, r.se)),
            ("Standard error", number(r.se, r.se)),
            ("Bias", number(r.bias, r.se)),
            *[("Bias measured from", number(r.centre, r.se))] * (r.centre != r.estimate),
            *((interval_name(ci), span(ci.low, ci.high, r.se)) for ci in intervals),
        ]
        notes = [*map(str, self.read), f"Plan {r.plan!r}, B = {r.B:,}, seed {r.seed}."]
        if first.reason:
            notes.append(f"The {interval_name(first)} was chosen because {first.reason}.")
        taken = [f'Try ci("{first.method}").', *['Try ci("auto").'] * bool(first.reason)]
        for finding in findings:
            remedy = respell(finding.remedy, spell)
            if finding.remedy in taken:
                better = first.method != "percentile"
                remedy = f"Prefer the {interval_name(first)}." if better else "Treat it as a guide."
            notes.append(f"Caution: {finding.message} {remedy} See chapter {finding.chapter}.")
        if not findings:
            notes.append("The checks found nothing wrong, which is no guarantee.")
        return display.Table(f"Bootstrap of the {self.subject}", (), rows, notes)

    def plot(self, ax: Any, method: str | None, level: float) -> None:
        self.result.plot(ax, interval=method, level=level)
        label_axis(ax, self.subject)


def open_table(source: Source, names: Sequence[str] = (), **typed: str | None) -> Table:
    """Load a file, given `read`'s options as they were typed. An empty one is left unset."""
    options: dict[str, Any] = {name: text for name, text in typed.items() if text}
    if header := options.get("header"):
        if header != "none" and not header.isdecimal():
            raise Doubt(f"The header is a line number or none, not {quoted(header)}.")
        options["header"] = False if header == "none" else int(header)
    if skip := options.get("skip"):
        if not re.fullmatch(r"\d+(, ?\d+)*", skip):
            raise Doubt(f"The lines to skip are numbers, such as 2,14, not {quoted(skip)}.")
        options["skip"] = [int(line) for line in skip.split(",")]
    if missing := options.get("missing"):
        options["missing"] = [] if missing == "none" else _codes(missing)
    return load(source, names, **options)


def _codes(text: str) -> list[str]:
    """Codes typed with commas between them. In -99,9 the comma could be a decimal mark."""
    if re.fullmatch(r"-\d+,\d+", text):
        raise Doubt(
            f"{quoted(text)} could be one code or two.",
            ("missing", text.replace(",", "."), "for one"),
            ("missing", text.replace(",", ", "), "for two"),
        )
    return text.split(",")


def as_typed(option: str, value: object) -> object:
    """The value of a reading option as `open_table` takes it."""
    if value is False or value == []:
        return "none"
    if isinstance(value, list) and option in ("skip", "missing"):
        return ("," if option == "skip" else ", ").join(map(str, value))
    return value


def analyse(
    table: Table,
    columns: Sequence[str | int],
    notes: list[Doubt],
    *,
    statistic: str,
    plan: str = "empirical",
    by: str | int | None = None,
    compare: Sequence[str] = (),
    B: int = 9999,
    seed: int | None = None,
    **reading: Any,
) -> Analysis:
    """Bootstrap some columns of a table. Whatever reading them left out is added to `notes`."""
    function, title = statistic_named(statistic)
    plan, settings = _plan(plan)
    if plan in REGRESSION and statistic not in ("slope", "correlation"):
        raise Doubt(f"The {plan} plan fits a line to two columns.", ("statistic", "slope", ""))
    labels = [] if by is None else [table.position(by)]
    if plan in GROUPED:
        labels.append(table.position(settings[0]))

    positions = positions_of(table, columns, statistic, labels, notes)
    values, texts, read = read_columns(table, positions, labels, notes, **reading)
    names = [each.column for each in read]
    subject, pair, sizes = subject_of(title, names), [], [len(values)]
    if by is None:
        design = Design(values, function, PLANS[plan](*(texts or settings)))
    else:
        rows = groups(texts[0])
        pair = pair_of(rows, compare, table.names[labels[0]], notes)
        members, difference = [rows[label] for label in pair], statistics.difference(function)
        subject += f" by {table.names[labels[0]]}, {pair[0]} minus {pair[1]}"
        sizes = [len(each) for each in members]
        if plan in GROUPED:
            design = compared(values, members, texts[1], difference, plan)
        else:
            design = Design(tuple(values[i] for i in members), difference, PLANS[plan](*settings))
    result = bootstrap(**design._asdict(), B=B, rng=seed)
    return Analysis(result, subject, names, pair, sizes, read)


def read_columns(
    table: Table,
    positions: list[int],
    labels: list[int],
    notes: list[Doubt],
    decimal: str | None = None,
    nan_policy: str = "raise",
    totals: str = "raise",
) -> tuple[np.ndarray, Sequence[Any], list[Read]]:
    """Return the numbers, the text of each column of labels, and a record of what was read."""
    values, texts, lines = select(table, positions, labels, decimal, nan_policy, totals, notes)
    read = [
        Read(table.names[j], len(x), float(x[0]), int(lines[0]), float(x[-1]), int(lines[-1]))
        for j, x in zip(positions, values.T, strict=True)
    ]
    return values[:, 0] if len(positions) == 1 else values, texts, read


def subject_of(title: str, names: list[str]) -> str:
    joint = {
        "slope": " on ",
        "ratio": " to ",
        "AUC": " for ",
        "survival median": " with events in ",
    }
    in_order = names[::-1] if title in ("slope", "AUC") else names
    return f"{title} of {joint.get(title, ' and ').join(in_order)}"


def label_axis(ax: Any, subject: str) -> None:
    label = display.printable(subject[0].upper() + subject[1:])
    label = textwrap.fill(label, 50, max_lines=2, placeholder=" ...")
    ax.set_xlabel(label, parse_math=False)  # a column's name may hold dollar signs


def statistic_named(name: str) -> tuple[Callable[..., Any], str]:
    if match := re.fullmatch(r"quantile:(0?\.\d+)", name):
        return statistics.quantile(float(match[1])), f"{match[1]} quantile"
    known = OF_ONE_COLUMN | OF_TWO_COLUMNS
    if name not in known:
        choices = ", ".join([*known, "quantile:0.9"])
        raise Doubt(f"There is no statistic {quoted(name)}. Choose from {choices}.")
    return known[name], statistics._name_of(known[name]).replace("_", " ")


def settings_of(plan: str) -> list[str]:
    """What may follow a plan's name, as in block:5:moving. They are its class's arguments."""
    if plan in GROUPED:
        return ["column"]
    return [] if plan in REGRESSION else list(inspect.signature(PLANS[plan]).parameters)


def _plan(text: str) -> tuple[str, list[Any]]:
    name, _, rest = text.partition(":")
    if name not in PLANS:
        raise Doubt(f"There is no plan {quoted(name)}. Choose from {', '.join(PLANS)}.")
    given = [] if not rest else [rest] if name in GROUPED else rest.split(":")
    wanted = settings_of(name)
    if len(given) > len(wanted) or (not given and name in (*GROUPED, "imputed")):
        form = ":".join([name, *map(str.upper, wanted)])
        problem = "was given too many settings" if given else f"needs its {wanted[0]}"
        raise Doubt(f"The {name} plan {problem}.", ("plan", form, ""))
    return name, given if name in GROUPED else [*map(_value, given)]


def _value(text: str) -> Any:
    with suppress(ValueError):
        return int(text) if text.isdecimal() else float(text)
    return {"": None, "true": True, "false": False}.get(text.lower(), text)


def positions_of(
    table: Table, columns: Sequence[str | int], statistic: str, aside: list[int], notes: list[Doubt]
) -> list[int]:
    """The columns that were named or, if none was, the only ones that can be meant."""
    positions = [table.position(column) for column in columns]
    if statistic not in OF_TWO_COLUMNS:
        if len(positions) > 1:
            raise Doubt(f"The {statistic} takes one column, but {len(positions)} were named.")
        return positions or [only_numeric(table, aside, notes)]
    numeric = [j for j in table.numeric if j not in aside]
    if len(positions or numeric) != 2:
        names = listed([table.names[j] for j in numeric]) or "none"
        order = _ORDER.get(statistic, "x and then y")
        raise Doubt(f"Name two columns for the {statistic}, {order}. With numbers: {names}.")
    return positions or numeric


def pair_of(
    rows: dict[str, list[int]], compare: Sequence[str], column: str, notes: list[Doubt]
) -> list[str]:
    """The two groups to compare."""
    pair = [unicodedata.normalize("NFC", label) for label in compare or rows]
    found = listed(list(rows))
    if len(set(pair)) != 2 or not set(pair) <= rows.keys():
        cause = f"Two groups are needed from column {quoted(column)}, which has {found}."
        remedies = [("compare", list(rows)[:2], "or another pair")] if len(rows) > 1 else []
        raise Doubt(cause, *remedies)
    if others := sum(len(rows[label]) for label in rows if label not in pair):
        notes.append(
            Doubt(f"Left out {counted(others, 'row')} in groups other than {listed(pair)}.")
        )
    return pair


@contextmanager
def noting(notes: list[Doubt], spell: Spelling = keyword) -> Iterator[None]:
    """Add warnings to `notes`, to be shown as sentences with no file name or line of code."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", checks.BootstrapWarning)
        warnings.filterwarnings("ignore", "Glyph .* missing")  # it is drawn as a box
        yield
    notes += map(Doubt, dict.fromkeys(respell(str(warning.message), spell) for warning in caught))


def explain(error: BaseException, spell: Spelling) -> str:
    """One of the `MISTAKES` as a sentence, with options written as the user would give them."""
    if isinstance(error, Doubt):
        return error.spelled(spell)
    if isinstance(error, OSError) and error.filename is not None:
        return f"{error.strerror}: {str(error.filename)!r}."
    if isinstance(error, MemoryError):
        return "There is not enough memory for this. Lower B, or the plan's setting."
    return respell(str(error), spell)


def respell(advice: str, spell: Spelling) -> str:
    """Turn advice for Python, such as 'Try ci("basic") or Block()', into the user's own terms."""
    advice = re.sub(r'ci\("(\w+)"\)', lambda match: spell("interval", match[1]), advice)
    for name, plan in PLANS.items():
        for arguments, settings in _IN_ADVICE.items():
            suggestion = rf"\b([Tt]ry|or|use|\w+,) {plan.__name__}\({re.escape(arguments)}\)"
            advice = re.sub(suggestion, rf"\1 {spell('plan', name + settings)}", advice)
    return advice
