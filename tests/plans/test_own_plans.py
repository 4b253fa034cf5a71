"""A plan of your own, built on the two base classes alone, can do whatever a shipped one can."""

import ast
from pathlib import Path

import numpy as np
import pytest

import bootlab as bl
from bootlab import plans

X = np.random.default_rng(1).exponential(size=40)


class Couples(plans.RowPlan):
    allowed_intervals = ("percentile", "expanded", "bca")

    def draw(self, n, count, rng):
        first = 2 * rng.integers(n // 2, size=(count, n // 2))
        return np.stack([first, first + 1], axis=2).reshape(count, n)

    def clusters_in(self, n):
        return list(np.arange(n).reshape(-1, 2))


class Halves(plans.RowPlan):
    allowed_intervals = ("percentile", "expanded", "bca", "studentized")

    def draw(self, n, count, rng):
        return np.hstack(
            [rows[rng.integers(n // 2, size=(count, n // 2))] for rows in self.strata_in(n)]
        )

    def strata_in(self, n):
        return np.split(np.arange(n), 2)


class Seven(plans.RowPlan):
    allowed_intervals = ("percentile", "basic", "normal")
    rescaling_rate = 1

    def draw(self, n, count, rng):
        return rng.integers(n, size=(count, 7))

    def resample_size(self, n):
        return 7

    def spread_factor(self, n):
        return 7 / n


class Weights(plans.RowPlan):
    allowed_intervals = ("percentile", "normal")
    draws_weights = True

    def draw(self, n, count, rng):
        return rng.dirichlet(np.ones(n), size=count)

    def build_batch(self, sample, world, drawn):
        return (drawn,)


@pytest.mark.parametrize(
    ("own", "shipped"),
    [
        (Couples(), plans.Cluster(np.arange(40) // 2)),
        (Halves(), plans.Stratified(np.arange(40) // 20)),
        (Seven(), plans.MOutOfN(7, rate=1)),
        (Weights(), plans.Bayesian()),
    ],
)
def test_it_gets_the_shipped_plans_intervals_and_findings(own, shipped):
    mine, theirs = (bl.bootstrap(X, np.mean, plan=p, B=999, rng=1) for p in (own, shipped))
    for method in own.allowed_intervals:
        assert mine.ci(method, 0.9) == pytest.approx(theirs.ci(method, 0.9))
    assert mine.diagnose() == theirs.diagnose()


def test_no_code_outside_the_plans_tests_a_plans_class():
    shipped = set(plans.__all__) - {"Plan"}
    for file in Path(bl.__file__).parent.rglob("*.py"):
        if file.parent.name == "plans":
            continue
        for call in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(call, ast.Call) and ast.unparse(call.func) == "isinstance":
                named = {getattr(n, "attr", getattr(n, "id", "")) for n in ast.walk(call.args[1])}
                assert not named & shipped, f"{file.name}, line {call.lineno}"
