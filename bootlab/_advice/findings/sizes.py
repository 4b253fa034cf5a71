"""Too few rows, or too few resamples."""

from collections.abc import Iterator

from bootlab._advice import auto
from bootlab._advice.evidence import Evidence
from bootlab._advice.findings.finding import Finding


def small_sample(e: Evidence) -> Iterator[Finding]:
    n, df, units = e.resamples.units
    enough = 30
    if e.plan.rows_in_a_block and n >= enough:
        units, enough = "blocks", 8
        n = df = n // e.plan.rows_in_a_block
    if n >= enough and df >= 0.9 * n:
        return
    if n - df > 1:
        units += f" in {n - df:,} strata"
    elif len(e.statistic.samples) > 1:
        units += " in one sample"
    if e.plan.residuals_in(e.resamples.worlds[0]) is not None:
        remedy = 'Try ci("studentized").'
    elif auto.candidates(e)[0].method in ("expanded", "studentized"):
        remedy = 'Try ci("auto").'
    else:
        remedy = "Treat it as a rough guide, or collect more data."
    message = f"With only {n:,} {units}, the percentile interval tends to be too narrow."
    yield Finding("small-sample", message, remedy, 6)


def few_resamples(e: Evidence, level: float) -> Iterator[Finding]:
    B, tail = len(e.replicates.values), (1 - level) / 2
    if e.replicates.weights is None and (B + 1) * tail < 10 - 1e-9:
        yield Finding(
            "few-resamples",
            f"With B = {B:,}, each end of a {100 * level:g}% interval rests on fewer than ten "
            "replicates, and will change with the seed.",
            f"Use B = {round(25 / tail) - 1:,} or more.",
            2,
        )
