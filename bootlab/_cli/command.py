"""The command line: from a file to an estimate, an interval and findings, or to a test."""

import argparse
import json
import math
import os
import shlex
import sys
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from bootlab import Finding, Interval, __version__
from bootlab._base import checks
from bootlab._base.table import printable
from bootlab._cli import analysis as _analysis
from bootlab._cli import hypothesis
from bootlab._files.doubt import Doubt, quoted
from bootlab._files.table import Table

INTERVALS = ("auto", "percentile", "basic", "normal", "expanded", "bc", "bca", "studentized")
EXAMPLES = """examples:
  bootlab freight.csv --column tons --statistic median
  bootlab mouse.csv --by group --seed 1 --plot mice.png
  bootlab engel.csv --column income --column foodexp --statistic slope --plan wild
  bootlab hormone.csv --column hormone --plan block:4 --json
  bootlab mouse.csv --by group --test permutation --alternative greater"""
_SHARED = ("by", "compare", "B", "seed", "decimal", "nan_policy", "totals")


class Report(NamedTuple):
    """An answer in each of the forms that may be asked for."""

    text: str
    fields: dict[str, Any]
    plot: Callable[[Any], None]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status: 2 for a user's mistake."""
    try:
        _run(_parser().parse_args(_joined(sys.argv[1:] if argv is None else argv)))
        return 0
    except BrokenPipeError:  # as under `| head`. Python would complain again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130
    except _analysis.MISTAKES as error:
        _tell("error", _analysis.explain(error, _flag))
        return 2


def _joined(argv: Sequence[str]) -> list[str]:
    """Tie --missing to its value, since argparse would take -99,-999 for a flag."""
    words: list[str] = []
    for word in argv:
        if words[-1:] == ["--missing"] and not word.startswith("--"):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _run(args: argparse.Namespace) -> None:
    _check(args)
    notes: list[Doubt] = []
    with _analysis.noting(notes, _flag):
        checks.level(args.level)
        table = _analysis.open_table(
            sys.stdin.buffer if args.file == "-" else args.file,
            args.column + ([] if args.by is None else [args.by]),
            skip=",".join(args.skip),
            missing=", ".join(args.missing),
            **_options(args, "decimal", "delimiter", "encoding", "header", "sheet"),
        )
        report = (_test if args.test else _bootstrap)(args, table, notes)
        if args.plot:
            _save_plot(report.plot, args.plot)

    warnings = [note.spelled(_flag) for note in notes]
    for warning in warnings:
        _tell("warning", warning)
    text = report.text
    if args.json:
        text = json.dumps(report.fields | {"warnings": warnings}, indent=2, allow_nan=False)
    # A terminal that lacks a character gets its escape, not a crash.
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def _check(args: argparse.Namespace) -> None:
    if args.compare and args.by is None:
        raise Doubt("--compare names two groups, so it needs --by to name their column.")
    if args.plot is not None and Path(args.plot).suffix.lower() not in (".png", ".pdf", ".svg"):
        raise Doubt(f"--plot takes a .png, .pdf or .svg file, not {quoted(args.plot)}.")
    if args.test and (args.plan, args.interval, args.level) != ("empirical", "auto", 0.95):
        raise Doubt(
            "--test takes the rows as independent and gives no interval, so it does not go with "
            "--plan, --interval or --level. Leave it out, and see whether the interval holds zero."
        )
    if not args.test and (args.alternative or args.statistic in hypothesis.OF_GROUPS):
        given = "--alternative" if args.alternative else f"The {args.statistic}"
        raise Doubt(f"{given} belongs to a test.", ("test", "permutation", ""))


def _options(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names}


def _bootstrap(args: argparse.Namespace, table: Table, notes: list[Doubt]) -> Report:
    statistic = "mean" if args.statistic is None else args.statistic
    options = _options(args, "plan", *_SHARED)
    analysis = _analysis.analyse(table, args.column, notes, statistic=statistic, **options)
    interval = analysis.result.ci(args.interval, level=args.level)
    findings = analysis.result.diagnose(level=args.level)
    return Report(
        analysis.summary([interval], findings, _flag).text(),
        _fields(analysis, statistic, interval, findings),
        partial(analysis.plot, method=args.interval, level=args.level),
    )


def _test(args: argparse.Namespace, table: Table, notes: list[Doubt]) -> Report:
    options = _options(args, "test", "statistic", "alternative", *_SHARED)
    tested = hypothesis.run_test(table, args.column, notes, **options)
    result = tested.result
    fields = {
        "test": args.test,
        "statistic": tested.statistic,
        "columns": [read.column for read in tested.read],
        "groups": list(tested.question.groups),
        "n": tested.sizes,
        "read": [read._asdict() for read in tested.read],
        "null": tested.question.null,
        "B": tested.B,
        **{name: getattr(result, name) for name in ("seed", "exact", "alternative")},
        **{name: getattr(result, name) for name in ("estimate", "pvalue", "mc_error")},
    }
    return Report(tested.summary(_flag).text(), fields, tested.plot)


def _tell(kind: str, message: str) -> None:
    print(f"bootlab: {kind}: {printable(message)}", file=sys.stderr)


def _flag(option: str, value: Any) -> str:
    """An option as it would be typed here."""
    value = _analysis.as_typed(option, value)
    values = value if isinstance(value, list) else [value]
    return shlex.join([f"--{option.replace('_', '-')}", *map(str, values)])


def _fields(
    analysis: _analysis.Analysis, statistic: str, interval: Interval, findings: list[Finding]
) -> dict[str, Any]:
    def number(value: float) -> float | None:
        return float(value) if math.isfinite(value) else None  # JSON has no NaN or infinity

    result = analysis.result
    return {
        "statistic": statistic,
        "columns": analysis.columns,
        "groups": analysis.groups,
        "n": analysis.sizes,
        "read": [read._asdict() for read in analysis.read],
        "plan": repr(result.plan),
        "B": result.B,
        "seed": result.seed,
        "estimate": number(result.estimate),
        "se": number(result.se),
        "bias": number(result.bias),
        "centre": number(result.centre),
        "interval": {
            "low": number(interval.low),
            "high": number(interval.high),
            **{name: getattr(interval, name) for name in ("level", "method", "reason")},
        },
        "findings": [
            asdict(finding) | {"remedy": _analysis.respell(finding.remedy, _flag)}
            for finding in findings
        ],
    }


def _save_plot(plot: Callable[[Any], None], path: str) -> None:
    from matplotlib.figure import Figure

    from bootlab.plots._style import styled

    with styled():
        figure = Figure()
        plot(figure.subplots())
        figure.savefig(os.path.expanduser(path), dpi=200)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Doubt(f"{message}. See bootlab --help.")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="bootlab",
        usage="bootlab FILE [options]",
        description="Bootstrap a statistic of a file's data, and say when not to trust it.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "file", metavar="FILE", help="CSV, TSV, text, .xlsx, .xls or .ods; - for standard input"
    )
    parser.add_argument("--version", action="version", version=f"bootlab {__version__}")
    one, two = (", ".join(names) for names in (_analysis.OF_ONE_COLUMN, _analysis.OF_TWO_COLUMNS))

    add = parser.add_argument_group("the analysis").add_argument
    add("--column", action="append", default=[], metavar="NAME", help="give it twice for x and y")
    add(
        "--statistic",
        metavar="NAME",
        help=f"{one}, quantile:0.9; of two columns: {two} (default: mean)",
    )
    add("--by", metavar="NAME", help="compare the groups in this column: first minus second")
    add("--compare", nargs=2, default=[], metavar="LABEL", help="which two groups, in which order")
    add(
        "--plan",
        default="empirical",
        metavar="NAME",
        help=f"{', '.join(_analysis.PLANS)}. Settings follow colons, "
        "as in block:4, m-out-of-n:10:1 or cluster:COLUMN (default: empirical)",
    )
    add(
        "--interval",
        default="auto",
        choices=INTERVALS,
        metavar="NAME",
        help=f"{', '.join(INTERVALS)} (default: auto)",
    )
    add("--level", type=float, default=0.95, help="the confidence level (default: 0.95)")
    add("-B", type=int, default=9999, help="the number of resamples (default: 9999)")
    add("--seed", type=int, help="repeat a run (default: a fresh seed, which is printed)")

    add = parser.add_argument_group("a test, in place of an interval").add_argument
    add(
        "--test",
        choices=hypothesis.TESTS,
        metavar="NAME",
        help="permutation: of the groups in --by, of two paired columns, or of one column against "
        "zero; bootstrap or shifted: of the groups; independence: of two columns. Groups may "
        f"also be compared by --statistic {' or '.join(hypothesis.OF_GROUPS)}",
    )
    add(
        "--alternative",
        choices=checks.ALTERNATIVES,
        metavar="SIDE",
        help="two-sided, less or greater (default: two-sided, but greater for f-ratio)",
    )

    add = parser.add_argument_group("the output").add_argument
    add("--plot", metavar="FILE", help="save a histogram as .png, .pdf or .svg")
    add("--json", action="store_true", help="print JSON, with every digit")

    add = parser.add_argument_group(
        "reading the file (an error says if one is needed)"
    ).add_argument
    add("--nan-policy", default="raise", choices=("raise", "omit"), help="for missing values")
    add(
        "--missing",
        action="append",
        default=[],
        metavar="CODES",
        help="what stands for a missing value, such as -999 or -99,refused; or none",
    )
    add("--totals", default="raise", choices=("raise", "omit", "keep"), help="for rows of totals")
    add("--decimal", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add("--delimiter", help="a character, or comma, semicolon, tab, pipe, space or none")
    add("--encoding", help="such as cp1251")
    add("--header", metavar="LINE", help="the line with the column names, or none")
    add("--skip", action="append", default=[], metavar="LINES", help="such as 2,14")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    return parser
