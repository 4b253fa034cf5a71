"""Measure the coverage of ``ci("auto")``, BCa and the percentile interval, or the findings' rates.

Each table is printed as Markdown, for docs/accuracy.md.
"""

import argparse
import json
import warnings
from pathlib import Path

import numpy as np
from joblib import Parallel, delayed

import bootlab as bl
from tests.benchmarks import problems
from tests.benchmarks.cases import FAILURES, ORDINARY, findings

SETS = {"tuning": problems.TUNING, "reporting": problems.REPORTING, "levels": problems.OTHER_LEVELS}
METHODS = ("auto", "percentile", "bca")
DIAGNOSED = 100  # samples of each problem, which is enough to tell "most" from "few"


def one_sample(problem, rng, B, diagnose):
    """Return each method's ends, NaN where it is refused, and whether there was a finding."""
    ends = np.full((len(METHODS), 2, np.size(problem.truth)), np.nan)
    data = problem.draw(rng, problem.n)
    try:
        r = bl.bootstrap(data, problem.statistic, B=B, rng=rng, **problem.options)
    except ValueError:  # no estimate, as for a ratio with nothing below the line
        return None
    for k, method in enumerate(METHODS):
        try:
            ci = r.ci(method, problem.level, alternative=problem.alternative)
            ends[k] = np.reshape(ci, (2, -1))
        except ValueError:
            if method == "auto":
                raise
    return ends, bool(r.diagnose(problem.level)) if diagnose else np.nan


def measure(problem, samples, B):
    """Return one row of the table. A refused interval counts as a miss."""
    rng = np.random.default_rng(list(problem.label.encode()))
    with warnings.catch_warnings(action="ignore"):
        count = round(samples * problem.share)
        runs = [one_sample(problem, rng, B, k < DIAGNOSED) for k in range(count)]
        ends, flagged = map(np.array, zip(*filter(None, runs), strict=True))
        low, high = ends[:, :, 0], ends[:, :, 1]
        covers = 100 * np.mean((low <= problem.truth) & (problem.truth <= high), axis=(0, 2))
        covers[np.isnan(low).all(axis=(0, 2))] = np.nan
        widths = np.nanmedian(high - low, axis=0)
        bounded = {"two-sided": high - low, "less": high, "greater": low}[problem.alternative]
        return {
            "label": problem.label,
            "level": 100 * problem.level,
            "samples": len(ends),
            **dict(zip(METHODS, covers, strict=True)),
            "width": np.mean(widths[0] / widths[1]),
            "bca width": np.mean(widths[2] / widths[1]),
            "open": 100 * np.isinf(bounded[:, 0]).mean(),
            "flagged": 100 * np.nanmean(flagged),
        }


def measure_all(chosen, samples, B, workers, cache):
    """Measure each problem that the cache does not hold already."""
    rows = json.loads(cache.read_text()) if cache and cache.exists() else {}
    jobs = (delayed(measure)(p, samples, B) for p in chosen if p.label not in rows)
    for row in Parallel(workers, return_as="generator")(jobs):
        rows[row["label"]] = row
        if cache:
            cache.write_text(json.dumps(rows))
    return [rows[p.label] for p in chosen]


def coverage_table(rows):
    def cell(value, digits):
        return "" if np.isnan(value) else f"{value:.{digits}f}".replace("inf", "∞")

    print("| Problem | Samples | auto | Percentile | BCa | Width | BCa width | Open | Flagged |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|--:|")
    for row in rows:
        cells = [row["label"], f"{row['samples']:,}", *(cell(row[m], 1) for m in METHODS)]
        cells += [cell(row["width"], 2), cell(row["bca width"], 2)]
        print("|", " | ".join([*cells, cell(row["open"], 0), cell(row["flagged"], 0)]), "|")
    distances = [np.nanmean([abs(row[m] - row["level"]) for row in rows]) for m in METHODS]
    print("| Mean distance from the level | |", *(f"{d:.2f} |" for d in distances), "| | | |\n")
    goals = {
        "Over 3 points below the percentile interval or the level, whichever is less": lambda row: (
            row["auto"] < min(row["percentile"], row["level"]) - 3
        ),
        "Over 9 points below the level": lambda row: row["auto"] < row["level"] - 9,
        "Over 5 points below the level, and seldom flagged": lambda row: (
            row["auto"] < row["level"] - 5 and row["flagged"] <= 50
        ),
    }
    for goal, missed in goals.items():
        print(f"- {goal}: {'; '.join(row['label'] for row in rows if missed(row)) or 'none'}.")


def findings_tables(samples, workers):
    counts = Parallel(workers)(
        delayed(findings)(draw, n, statistic, options, samples)
        for _, draw, n, statistic, options in FAILURES.values()
    )
    print("| Known failure | n | Finding | Flagged |\n|---|--:|---|--:|")
    for (name, (code, _, n, *_)), found in zip(FAILURES.items(), counts, strict=True):
        print(f"| {name} | {n} | `{code}` | {100 * found[code] / samples:.1f} |")
    print("\n| Ordinary case, any finding | n = 100 | n = 1,000 |\n|---|--:|--:|")
    for name, (draw, statistic, options) in ORDINARY.items():
        jobs = (delayed(findings)(draw, n, statistic, options, samples) for n in (100, 1000))
        rates = [f"{100 * found['any'] / samples:.1f}" for found in Parallel(workers)(jobs)]
        print(f"| {name} | {' | '.join(rates)} |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(SETS)} and findings")
    parser.add_argument("--samples", type=int, default=600)
    parser.add_argument("--B", type=int, default=999)
    parser.add_argument("--workers", type=int, default=-1)
    parser.add_argument("--only", default="", help="a part of the names of the problems to run")
    parser.add_argument("--cache", type=Path, help="a file that lets a stopped run carry on")
    args = parser.parse_args()
    for table in args.tables or ["reporting", "levels", "findings"]:
        print(f"\n## {table}: up to {args.samples:,} samples a case\n")
        if table == "findings":
            findings_tables(args.samples, args.workers)
        else:
            chosen = [problem for problem in SETS[table] if args.only in problem.label]
            coverage_table(measure_all(chosen, args.samples, args.B, args.workers, args.cache))
