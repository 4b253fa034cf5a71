"""Tests from the command line, and groups whose rows come in clusters or strata."""

import json

import numpy as np
import pytest

import bootlab as bl
from bootlab import statistics
from tests.data import table

MICE, CD4, CHICKS = bl.datasets.mouse(), tuple(table("cd4").to_numpy().T), bl.datasets.chicks()
DIETS = tuple(CHICKS[CHICKS[:, 1] == k, 3] for k in (1, 2, 3, 4))


@pytest.mark.parametrize(
    ("command", "test", "data", "statistic", "options"),
    [
        (
            "mouse.csv --by group --test permutation",
            bl.permutation_test,
            MICE,
            statistics.mean_difference,
            {},
        ),
        (
            "mouse.csv --by group --test bootstrap --statistic median --alternative less",
            bl.bootstrap_test,
            MICE,
            statistics.difference(np.median),
            {"alternative": "less"},
        ),
        (
            "mouse.csv --by group --test shifted --statistic welch-t",
            bl.bootstrap_test,
            MICE,
            statistics.welch_t,
            {"null": "shifted"},
        ),
        (
            "chicks.csv --column weight --by diet --test permutation --statistic f-ratio",
            bl.permutation_test,
            DIETS,
            statistics.f_ratio,
            {"alternative": "greater"},
        ),
        (
            "cd4.csv --column baseline --column oneyear --test permutation",
            bl.permutation_test,
            CD4,
            statistics.mean_difference,
            {"paired": True},
        ),
        ("cd4.csv --column baseline --test permutation", bl.permutation_test, CD4[0], np.mean, {}),
        ("cd4.csv --test independence", bl.independence_test, CD4, statistics.correlation, {}),
    ],
)
def test_same_test_as_the_library(run, command, test, data, statistic, options):
    report = json.loads(run(f"{command} -B 499 --seed 7 --json")[1])
    expected = test(data, statistic, B=499, rng=7, **options)
    assert (report["estimate"], report["pvalue"]) == (expected.estimate, expected.pvalue)


def test_a_tests_summary_and_plot(run, tmp_path):
    command = "mouse.csv --by group --test permutation --alternative greater -B 11440"
    status, out, err = run(f"{command} --plot {tmp_path / 'mice.svg'}")
    assert (status, err) == (0, "") and "p = 0.141" in (tmp_path / "mice.svg").read_text()
    for part in "treatment minus control", "0.141", "Every arrangement", "one population", "7 + 9":
        assert part in out


A, B = np.random.default_rng(1).normal(size=(2, 12)).cumsum(axis=0).round(2)
HALVES = np.arange(12) // 6


def within_halves(x):
    return (x[:6].var() + x[6:].var()) / 2


@pytest.mark.parametrize(
    ("plan", "labels", "variance"),
    [
        ("cluster", np.arange(24), A.var() + B.var()),
        ("cluster", np.arange(24) % 12, (A - B).var()),
        ("stratified", np.r_[HALVES, HALVES], (within_halves(A) + within_halves(B)) / 2),
    ],
    ids=["clusters within groups", "clusters across groups", "strata"],
)
def test_groups_are_compared_by_the_design(run, plan, labels, variance):
    rows = [f"{g},u{u},{x}" for g, u, x in zip("a" * 12 + "b" * 12, labels, [*A, *B], strict=True)]
    text = "\n".join(["g,unit,x", *rows, "c,u99,5", *rows])  # each row twice, and a third group
    options = f"--plan {plan}:unit -B 1999 --seed 1 --totals keep --json"
    report = json.loads(run(f"- --by g --compare a b {options}", text)[1])
    assert report["estimate"] == pytest.approx(A.mean() - B.mean()) and report["n"] == [24, 24]
    assert report["se"] == pytest.approx(np.sqrt(variance / 12), rel=4 / np.sqrt(2 * 1999))
