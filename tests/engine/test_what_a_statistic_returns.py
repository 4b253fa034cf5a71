"""Labelled results keep their meaning, and infinite ones their rank."""

from collections import Counter, namedtuple

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import bootlab as bl

G = np.random.default_rng
VOTES = G(1).permutation(["yes"] * 22 + ["no"] * 28)
TABLE = pd.DataFrame({"g": G(0).permutation(list("abc") * 20), "y": G(0).normal(size=60)})
Pair = namedtuple("Pair", "low high")


def run(data, f, **options):
    return bl.bootstrap(data, f, **{"B": 40, "rng": 1, **options})


@pytest.mark.parametrize(
    ("data", "f"),
    [
        (pd.Series(VOTES), lambda s: s.value_counts()),
        (VOTES, lambda x: dict(Counter(x).most_common())),
        (VOTES, lambda x: pd.Series(x).value_counts().to_frame()),
        (pl.Series(VOTES), lambda s: dict(s.value_counts(sort=True).iter_rows())),
    ],
)
def test_counts_are_matched_by_label(data, f):
    noes = run(VOTES, lambda x: np.sum(x == "no")).replicates
    assert noes.min() < 25  # so that the order of the counts does change
    assert np.array_equal(run(data, f).replicates.reshape(40, 2), np.c_[noes, 50 - noes])


def test_groups_in_order_of_appearance_are_matched_by_label():
    r = run(TABLE, lambda d: d.groupby("g", sort=False).y.mean())
    order = list(TABLE.g.unique())
    plain = run(TABLE, lambda d: [d.y[d.g == g].mean() for g in order])
    assert r.replicates == pytest.approx(plain.replicates)


def test_a_table_is_matched_along_both_axes():
    def f(d):
        return d.groupby("g", sort=False).y.agg(["min", "max"] if d.y.sum() > 0 else ["max", "min"])

    first = f(TABLE)
    plain = run(TABLE, lambda d: f(d).loc[first.index, first.columns].to_numpy())
    assert run(TABLE, f).replicates == pytest.approx(plain.replicates)


@pytest.mark.parametrize(
    ("f", "names"),
    [
        (lambda x: {"low": x.min(), "high": x.max()}, ["low", "high"]),
        (lambda x: Pair(x.min(), x.max()), ["low", "high"]),
        (lambda x: {"ends": Pair(x.min(), x.max()), "n": 1.0}, ["ends, low", "ends, high", "n"]),
        (lambda x: stats.ttest_1samp(x, 0), ["statistic", "pvalue"]),
        (lambda x: stats.linregress(np.arange(60), x), ["slope", "intercept", "rvalue"]),
        (lambda x: stats.binomtest(int(sum(x > 0)), 60), ["k", "statistic", "pvalue"]),
        (stats.describe, ["minmax, [0]", "variance"]),
        (lambda x: pl.DataFrame({"a": x, "b": -x}).max(), ["a", "b"]),
    ],
)
def test_names_are_kept(f, names):
    lines = repr(run(TABLE.y.to_numpy(), f)).splitlines()
    assert all(any(line.startswith(f"  {name} ") for line in lines) for name in names)


@pytest.mark.parametrize(
    "f",
    [
        lambda y: y.nlargest(3),
        lambda y: y.sort_values(),
        lambda y: y.cumsum(),
        lambda y: pd.Series(y.values).nsmallest(2),
        lambda y: y.groupby(pd.qcut(y.values, 3), observed=True).mean(),
    ],
)
def test_labels_that_are_only_rows_or_moving_bins_go_by_position(f):
    plain = run(TABLE.y, lambda y: f(y).to_numpy())
    assert run(TABLE.y, f).replicates == pytest.approx(plain.replicates)


def test_a_missing_label_is_undefined_and_is_named():
    x = np.array(["rare"] * 2 + ["a", "b"] * 20)
    with pytest.warns(bl.BootstrapWarning, match="no value for 'rare'"):
        r = run(pd.Series(x), lambda s: s.value_counts(), B=200)
    assert r.undefined == np.sum(run(x, lambda x: sum(x == "rare"), B=200).replicates == 0) > 0
    assert "'rare'" in str(r.diagnose()[0])


def test_a_polars_table_of_several_rows_is_refused():
    with pytest.raises(TypeError, match="no labels"):
        run(pl.Series([1, 2, 2, 3]), lambda s: s.value_counts())


@pytest.mark.filterwarnings("error")
def test_infinite_replicates_keep_their_rank():
    a, b = np.r_[np.ones(10), np.zeros(20)], np.r_[np.ones(2), np.zeros(28)]
    with pytest.warns(bl.BootstrapWarning, match="infinite in"):
        r = run((a, b), lambda a, b: [a.mean() / b.mean(), np.log(b.mean()), a.mean()], B=1999)
    share = (28 / 30) ** 30
    assert np.isinf(r.replicates[:, 0]).mean() == pytest.approx(
        share, abs=4 * (share / 1999) ** 0.5
    )
    assert r.undefined == 0 and list(np.isinf(r.se)) == [True, True, False]
    with pytest.warns(bl.BootstrapWarning, match="An end is infinite"):
        low, high = r.ci()
    assert np.array_equal([low, high], np.sort(r.replicates, axis=0)[[49, 1949]])
    assert (high[0], low[1]) == (np.inf, -np.inf)
    assert np.isfinite(r.ci(level=0.6)).all()
    assert r.diagnose()[0].code == "infinite" and "nan" not in repr(r)
    with pytest.warns(bl.BootstrapWarning):
        r.plot()
        for method in ("basic", "normal", "expanded", "bc", "bca", "auto"):
            assert not np.isnan([r.ci(method), r.ci(method).mc_error]).any()


@pytest.mark.parametrize(
    ("data", "f"),
    [
        (TABLE, lambda d: d.groupby("g", sort=False).y.mean().to_numpy()),
        (pl.DataFrame(TABLE.to_dict("list")), lambda d: d.group_by("g").mean()["y"]),
    ],
)
def test_groups_with_no_labels_and_no_fixed_order_are_pointed_out(data, f):
    with pytest.warns(bl.BootstrapWarning, match="change places"):
        run(data, f)
