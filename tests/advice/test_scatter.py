"""Replicates that are wild or in clumps, and tables that are sorted by group."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import special, stats
from statsmodels.discrete.discrete_model import Logit

import bootlab as bl

pytestmark = pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
G = np.random.default_rng


def findings(data, f, B=399, rng=1, **options):
    return {x.code: str(x) for x in bl.bootstrap(data, f, B=B, rng=rng, **options).diagnose()}


def logistic_slope(x, y):
    return Logit(y, np.c_[np.ones(len(x)), x]).fit(disp=0).params[1]


@pytest.mark.filterwarnings("ignore")
def test_separation_in_a_logistic_fit_is_wild():
    g = G(3)
    x = g.normal(size=30)
    y = g.random(30) < special.expit(2.5 * x)
    assert "separate" in findings((x, y), logistic_slope, paired=True)["wild"]


def test_a_divisor_near_zero_is_wild():
    x = G(0).normal(size=30)
    assert "wild" in findings(x - x.mean() + 0.25, lambda x: 1 / x.mean())


@pytest.mark.parametrize("effect", [8, 1])
@pytest.mark.parametrize("rare", [1, 2, 3])
def test_a_level_that_vanishes_and_counts_as_zero_is_found(effect, rare):
    g = G(0)
    level = g.permutation(np.arange(60) < rare)
    table = np.c_[np.ones(60), level, effect * level + g.normal(size=60)]
    found = findings(table, lambda t: np.linalg.lstsq(t[:, :2], t[:, 2])[0][1], B=999)
    assert "Stratified" in found["clumps"] and "bias" not in found


def test_a_flipped_sign_is_named_and_no_row_is_blamed():
    g = G(0)
    Z = g.normal(size=(150, 1)) * [1, -1, 0.5] + 0.4 * g.normal(size=(150, 3))
    Z[:, :2] /= Z[:, :2].std(axis=0)

    def component(Z):
        v = np.linalg.eigh(np.cov(Z.T))[1][:, -1]
        return v * np.sign(v[abs(v).argmax()])  # scikit-learn's convention

    found = findings(Z, component)
    assert " sign" in found["clumps"] and not {"heavy-tails", "bias"} & set(found)


ORDINARY = {
    "mean of lognormal": (lambda g: g.lognormal(size=15), np.mean),
    "sd of t5": (lambda g: g.standard_t(5, size=20), np.std),
    "median": (lambda g: g.exponential(size=40), np.median),
    "correlation": (
        lambda g: g.normal(size=(15, 1)) + g.normal(size=(15, 2)),
        bl.statistics.correlation,
    ),
    "spending": (lambda g: g.lognormal(size=60) * (g.random(60) < 0.2), np.mean),
    "difference of counts": (lambda g: tuple(g.poisson(2, (2, 25))), bl.statistics.mean_difference),
}


@pytest.mark.parametrize("case", ORDINARY)
def test_ordinary_statistics_raise_few_false_alarms(case):
    draw, f = ORDINARY[case]
    alarms = sum(bool({"wild", "clumps"} & set(findings(draw(G(k)), f, rng=k))) for k in range(40))
    assert alarms <= stats.binom.ppf(0.99, 40, 0.05)


ARM, Y = np.repeat([0, 1, 2], 40), G(0).normal(size=120) + np.repeat([0, 1.5, 3], 40)


@pytest.mark.parametrize(
    ("data", "f"),
    [
        (pd.DataFrame({"arm": np.array(list("cab"))[ARM], "y": Y}), lambda d: d.y.mean()),
        (pl.DataFrame({"arm": ARM, "y": Y - 3 * (ARM == 2)}), lambda d: d["y"].mean()),
        (pd.Series(Y, ARM), np.mean),
    ],
)
def test_a_table_sorted_by_group_is_sent_to_stratified(data, f):
    found = findings(data, f, B=49)
    assert "Stratified" in found["sorted-groups"] and "dependence" not in found
    assert not {"sorted-groups", "dependence"} & set(
        findings(data, f, B=49, plan=bl.plans.Stratified(ARM))
    )


def test_a_series_with_a_column_of_years_is_still_dependent():
    walk = pd.DataFrame({"year": ARM, "y": G(0).normal(size=120).cumsum()})
    assert "dependence" in findings(walk, lambda d: d.y.mean(), B=49)
