"""Reasons not to trust a bootstrap result. Each check looks for one known way of failing."""

from itertools import chain

from bootlab._advice.evidence import Evidence
from bootlab._advice.findings import dependence, scatter, shape, sizes, tails, unusual
from bootlab._advice.findings.finding import Finding
from bootlab._base.samples import are_constant


def diagnose(e: Evidence, level: float) -> list[Finding]:
    if are_constant(e.statistic.samples) and not e.replicates.se.any():
        message = "The data are constant, so a standard error of zero says nothing."
        return [Finding("constant", message, "Check the column, or measure more finely.", 8)]
    found = list(unusual.undefined(e))
    for d, label in zip(e.distributions(), e.statistic.labels, strict=True):
        name = f"statistic {label}".strip()
        # Any one of these explains whatever else is odd.
        causes = chain(
            unusual.infinite(d, name), tails.extreme(e, d, name), scatter.scattered(d, name)
        )
        if cause := next(causes, None):
            found.append(cause)
        else:
            found += tails.heavy_tails(e, d, name)
            found += shape.discrete(d, name)
            found += shape.off_centre(e, d, name, level)
    found += dependence.neighbours(e)
    found += sizes.small_sample(e)
    found += sizes.few_resamples(e, level)

    first_of_each: dict[str, Finding] = {}
    for finding in found:
        first_of_each.setdefault(finding.code, finding)
    return list(first_of_each.values())
