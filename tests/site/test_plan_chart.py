"""Chapter 15's charts must send each of the book's examples to the plan that its chapter chose."""

import ast
import re

import numpy as np
import pytest
from scipy import stats

import bootlab as bl
from book._tools import ROOT, notebooks

# The chapter, every question that truly gets a "yes" (by a word of it), and the chapter's plan.
EXAMPLES = {
    "mean freight": (1, [], "Empirical"),
    "spread of the shots": (3, ["extreme", "model"], "Parametric"),
    "median of 207 salaries": (5, [], "Empirical"),
    "correlation of cell counts": (5, [], "Empirical"),
    "two groups of mice": (7, ["group"], "Empirical"),
    "uniform maximum, with no model": (8, ["extreme"], "MOutOfN"),
    "uniform maximum, with its model": (8, ["extreme", "model"], "Parametric"),
    "eruptions in time order": (9, ["series"], "Block"),
    "median of seven mice": (10, ["median"], "Smoothed"),
    "Engel's households": (13, [], "Empirical"),
    "puromycin, two runs at each dose": (13, ["curve", "group", "model"], "Residual"),
    "repeated weighings": (14, ["unit", "series", "group"], "Cluster"),
    "final weights on four diets": (14, ["group"], "Stratified"),
    "hormone series": (14, ["series"], "Block"),
    "two diets": (15, ["group"], "Empirical"),
    "remissions": (15, [], "Empirical"),
}


def code_of(chapter):
    [path] = ROOT.glob(f"book/{chapter:02}-*.ipynb")
    return "\n".join(cell.source for cell in notebooks.code_cells(notebooks.read(path)))


@pytest.fixture(scope="module")
def charts():
    lines = [node for node in ast.parse(code_of(15)).body if isinstance(node, ast.Assign)]
    values = {ast.unparse(line.targets[0]): line.value for line in lines}
    return [ast.literal_eval(values[name]) for name in ("DESIGN", "STATISTIC")]


def follow(charts, yes):
    """The answer at which a reader arrives, by the rules in the chapter's text."""
    questions = [question for chart in charts for question, _ in chart[:-1]]
    assert all(sum(word in question for question in questions) == 1 for word in yes)

    def first_yes(chart):
        found = (answer for question, answer in chart[:-1] if any(w in question for w in yes))
        return next(found, chart[-1][1])

    design, statistic = map(first_yes, charts)
    design = design.replace("a tuple", "Empirical")  # the default plan, given a tuple
    return statistic if "Empirical" in design and statistic != "Keep the plan" else design


@pytest.mark.parametrize(("chapter", "yes", "plan"), EXAMPLES.values(), ids=EXAMPLES)
def test_an_example_reaches_its_chapters_plan(charts, chapter, yes, plan):
    assert plan in follow(charts, yes).replace(",", "").split()
    assert plan == "Empirical" or f"plans.{plan}(" in code_of(chapter)


def test_the_failures_of_chapter_8_are_sent_to_no_plan(charts):
    assert follow(charts, ["unfair"]) == "No plan helps"
    assert "median" in follow(charts, ["giant"])


def test_a_maximum_in_two_groups_reaches_plans_that_run(charts):
    plans = {
        "Parametric": bl.plans.Parametric(lambda x: stats.uniform(0, x.max())),
        "MOutOfN": bl.plans.MOutOfN(7, rate=1),
    }
    assert re.findall(r"[A-Z]\w+", follow(charts, ["group", "extreme"])) == list(plans)
    groups = tuple(np.random.default_rng(1).random((2, 200)))
    truth = np.sqrt(2 * 200 / (201**2 * 202))  # each maximum has a beta law
    for plan in plans.values():
        result = bl.bootstrap(groups, bl.statistics.difference(np.max), plan=plan, B=499, rng=1)
        # Seven rows are not yet the limit, and leave the scaled spread about a fifth too small.
        assert result.se == pytest.approx(truth, rel=0.35)
