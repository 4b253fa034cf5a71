"""The estimate is the function of the caller's own object, and a replicate that of its rows."""

import pickle
import statistics

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bootlab as bl
from bootlab import plans

pytestmark = pytest.mark.filterwarnings("error")
G = np.random.default_rng


def positions(n, columns=1, B=30, **options):
    """The rows of each resample, found from plain floats of the same size."""
    table = np.tile(np.arange(n, dtype=float)[:, None], columns)
    r = bl.bootstrap(table, lambda t: t.mean(), B=B, rng=1, **options)
    return [t[:, 0].astype(int) for t in r.resamples()]


def rows_of(data, rows):
    return data.iloc[rows] if hasattr(data, "iloc") else data[rows]


def assert_as_loop(data, f, loop=None):
    loop = loop or f
    r = bl.bootstrap(data, f, paired=True, B=30, rng=1)
    parts = data if isinstance(data, tuple) else (data,)
    width = sum(int(np.prod(part.shape[1:])) for part in parts)
    expected = [
        loop(*(rows_of(p, rows) for p in parts)) for rows in positions(len(parts[0]), width)
    ]
    assert r.estimate == pytest.approx(np.array(loop(*parts), dtype=float))
    assert r.replicates == pytest.approx(np.array(expected, dtype=float))
    return r


INDEXES = {
    "default": lambda n: pd.RangeIndex(n),
    "shuffled": lambda n: pd.Index(G(0).permutation(n)),
    "groups": lambda n: pd.Index(np.arange(n) ** 2 % 3),
    "text": lambda n: pd.Index([f"row {i}" for i in range(n)]),
    "dates": lambda n: pd.date_range("2020-01-01", periods=n),
    "two levels": lambda n: pd.MultiIndex.from_arrays([np.arange(n) % 2, np.arange(n)]),
}


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    container=st.sampled_from(["array", "pandas", "pandas table", "polars", "polars table"]),
    dtype=st.sampled_from(["bool", "uint8", "int16", "int64", "float64"]),
    index=st.sampled_from(list(INDEXES)),
    n=st.integers(6, 25),
    seed=st.integers(0, 100),
)
def test_any_container_type_and_index_agrees_with_a_plain_loop(container, dtype, index, n, seed):
    values = np.r_[0, 1, G(seed).integers(0, 4, n - 2)].astype(dtype)
    index, outside = INDEXES[index](n), G(seed).normal(size=n)
    data = {
        "array": values,
        "pandas": pd.Series(values, index),
        "pandas table": pd.DataFrame({"x": values, "name": "a"}, index),
        "polars": pl.Series("x", values),
        "polars table": pl.DataFrame({"x": values, "name": ["a"] * n}),
    }[container]
    score = dict(zip(index, outside, strict=True))

    def f(data):
        x = data["x"] if "table" in container else data
        found = [x.std() or 0.0, x.mean()]  # the libraries differ on the divisor
        if dtype != "float64":
            found.append(outside[:2][np.asarray(x & x).astype(int) % 2].mean())
        if "pandas" in container:
            found.append(np.mean([score[label] for label in data.index]))
        return found

    assert_as_loop(data, f)


Y = pd.Series(G(0).normal(size=40))
K = np.arange(40) % 3
W = pd.Series(G(1).lognormal(size=40))


@pytest.mark.parametrize(
    ("data", "f"),
    [
        ((Y, Y > 0), lambda y, mask: y[mask].mean()),
        ((Y, Y > 0), lambda y, mask: y[~mask].mean()),
        ((K > 0, K > 1), lambda a, b: (a & ~b).mean()),
        (np.arange(40), lambda rows: K[rows].mean()),
        (K, lambda k: np.bincount(k, minlength=3)),
        (pd.Series(K, dtype="Int8"), lambda k: W.iloc[k.to_numpy()].mean()),
        (Y, lambda y: np.average(y, weights=W[y.index])),
        (Y, lambda y: (y - W).mean()),
        (Y, lambda y: np.polyfit(y.index, y, 1)[0]),
        (Y.set_axis(np.arange(40) // 20), lambda y: y.groupby(level=0).mean().mean()),
        (Y.set_axis(INDEXES["dates"](40)), lambda y: y[y.index.day_of_week < 4].mean()),
        (pl.DataFrame({"k": K, "y": Y}), lambda d: d.filter(pl.col("k") > 0)["y"].var()),
        (pd.Series(K + 3), lambda k: (k.astype(str) == "4").mean()),
        (pd.DataFrame({"k": K, "y": Y}), lambda d: d.select_dtypes(float).sum().sum()),
        (2**60 + np.arange(40), lambda ids: len(set(ids))),
        (np.float32([0.1, 0.2, 0.3] * 10), lambda x: np.mean(x > 0.1)),
        (pd.DataFrame({"id": 2**60 + np.arange(40)}), lambda d: d.id.nunique()),
    ],
)
def test_it_gets_the_callers_types_and_index(data, f):
    assert_as_loop(data, f)


def centred(x):
    x -= x.mean()
    return abs(x).mean()


def capped(x):
    x[x > x.mean()] = x.mean()
    return x.mean()


@pytest.mark.parametrize(
    ("data", "f"),
    [
        (np.uint8([1, 200, 250, 7]), lambda x: (x * x).mean() + x[0] - x[1]),
        (pd.Series(np.int8([100, 120, -100, 3])), lambda x: (x + x).mean()),
        (np.r_[np.ones(30, int), 10**7, 3], lambda x: np.log(np.prod(x))),  # only in resamples
        (np.float16([6e4, 5e4, 1, 2]), lambda x: x.sum()),
        (np.float32(1e4 + G(0).random(30)), lambda x: (x**2).mean() - x.mean() ** 2),
        (K, centred),
        (K, lambda x: np.mean((x + 1) ** -1)),
        (np.column_stack([K > 0, K > 1]), lambda x: np.mean(x[:, 0] - x[:, 1])),
        (pl.DataFrame({"k": K, "y": Y}), lambda x: x.mean(axis=0)[1]),
    ],
)
def test_it_gets_floats_where_the_callers_types_would_fail_it(data, f):
    assert_as_loop(data, f, lambda x: f(np.array(x, dtype=float)))


@pytest.mark.parametrize(
    "f",
    [
        lambda y: y[0] - y[len(y) - 1],
        lambda y: y.loc[y.idxmax()],
        lambda y: (y - pd.Series(np.full(len(y), y.median()))).mean(),
        lambda y: (y - pd.Series(y.to_numpy() / 2)).std(),
        lambda y: pd.concat([y[y > 0], y[y < 1]], axis=1).count().sum(),
    ],
)
def test_it_gets_a_fresh_index_where_it_takes_labels_for_positions(f):
    r = assert_as_loop(Y, f, lambda y: f(y.reset_index(drop=True)))
    assert [f(y) for y in r.resamples()] == pytest.approx(r.replicates)


def test_dropping_a_row_by_its_label_drops_one_copy_and_says_so():
    with pytest.warns(bl.BootstrapWarning, match="fresh index"):
        assert_as_loop(Y, lambda y: y.drop(y.idxmax()).mean(), lambda y: np.sort(y)[:-1].mean())


def test_pairs_whose_labels_have_nothing_in_common_go_by_position():
    data = Y, W.set_axis(range(40, 80))
    assert_as_loop(data, lambda y, w: (y - w).mean(), lambda y, w: np.mean(y.values - w.values))


@pytest.mark.parametrize(
    ("data", "f", "options", "cause"),
    [
        ((Y, W.sort_values()), lambda y, w: y.corr(w), {"paired": True}, "by their index"),
        (Y, lambda y: pd.concat([y, W], axis=1).corr().iloc[0, 1], {}, "the index"),
        (Y, lambda y: (y * W[y.index]).diff().abs().mean(), {}, "the index"),
        (Y, lambda y: (y * W[y.index]).mean(), {"plan": plans.Smoothed()}, "the index"),
        (Y.sort_values(), np.mean, {"plan": plans.Stratified(pd.Series(K))}, "another order"),
        (K, lambda x: np.exp(x).mean() + (x.dtype.kind == "i"), {}, "as floats"),
        (Y.sort_values(), lambda y: (y - pd.Series(y.to_numpy() / 2)).std(), {}, "wrong rows"),
        (
            pd.array([1.0, 2, 4]),
            lambda x: pd.Series(x).std() * x.dtype.itemsize ** hasattr(x, "isna"),
            {},
            "FloatingArray",
        ),
        (pl.LazyFrame({"x": [1, 2]}), len, {}, "collect"),
        (pl.Series([1.0, None, 3]), np.mean, {}, "Missing values"),
        (pl.DataFrame({"x": [1.0, np.inf], "k": ["a", "b"]}), len, {}, "Infinite values"),
        (Y.values, lambda y: y[99], {}, r"ndarray of shape \(40,\)"),
    ],
)
def test_what_has_no_one_meaning_is_refused_with_its_cause(data, f, options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        bl.bootstrap(data, f, B=30, rng=1, **options)


def halves(x):
    out = np.zeros_like(x)
    out[:] = x / 2
    return out.mean()


@pytest.mark.parametrize(
    ("data", "f"),
    [
        (np.arange(1, 40) * 10**4, lambda x: np.mean(x**4)),
        (pl.Series(np.arange(1, 40) * 10**4), lambda x: (x**4).mean()),
        (2**62 + 2**20 * np.arange(9), lambda x: x.sum()),
        (K, capped),
        (K, halves),
        (K, statistics.variance),
    ],
)
def test_integers_that_overflow_or_cut_off_fractions_become_floats_and_it_says_so(data, f):
    with pytest.warns(bl.BootstrapWarning, match="as floats"):
        assert_as_loop(data, f, lambda x: f(np.array(x, dtype=float)))


def test_a_list_arrives_as_a_list_if_an_array_will_not_do():
    r = bl.bootstrap([1, 2, 1, 5], lambda x: x.count(1), B=30, rng=1)
    assert bl.bootstrap([1, 2, 4], statistics.pvariance, B=30).estimate == pytest.approx(14 / 9)
    assert list(r.replicates) == [np.isin(rows, [0, 2]).sum() for rows in positions(4)]
    with pytest.warns(bl.BootstrapWarning, match="value by value"):
        bl.bootstrap(([1.0, 2, 4], [3.0, 9, 1]), lambda a, b: np.std(a + b), B=30, rng=1)


def test_a_cluster_drawn_twice_counts_twice_when_the_index_names_it():
    y, ids = Y.set_axis(np.arange(40) // 4), np.arange(40) // 4
    options = {"plan": plans.Cluster(ids), "B": 30, "rng": 1}
    r = bl.bootstrap(y, lambda y: y.groupby(level=0).mean().mean(), **options)
    assert r.replicates == pytest.approx(bl.bootstrap(Y.values, np.mean, **options).replicates)


@pytest.mark.parametrize("library", [pd, pl])
@pytest.mark.parametrize(
    "plan",
    [plans.Cluster("k"), plans.Stratified("k"), plans.Block(3), plans.Wild(), plans.Balanced()],
    ids=repr,
)
@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
def test_tables_give_an_arrays_answers_under_other_plans(library, plan):
    k, options = np.arange(40) % 8, {"B": 40, "rng": 1}
    table = library.DataFrame({"k": k, "y": Y.values})
    r = bl.bootstrap(table, lambda d: (d["y"] * (d["k"] & 1)).mean(), plan=plan, **options)
    plan = type(plan)(0) if hasattr(plan, "groups") else plan
    f = lambda t: np.mean(t[:, 1] * (t[:, 0] % 2))  # noqa: E731
    plain = bl.bootstrap(np.column_stack([k, Y]), f, plan=plan, **options)
    assert r.replicates == pytest.approx(plain.replicates)
    assert [f.code for f in r.diagnose()] == [f.code for f in plain.diagnose()]


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@pytest.mark.parametrize("Series", [pd.Series, pl.Series])
def test_the_other_methods_see_the_callers_objects_too(Series):
    x, y = np.array([1, 4, 2, 8, 5]), np.array([3.5, 9, 7])
    own, plain = lambda x: x.std(), lambda x: np.std(x, ddof=1)
    assert bl.jackknife(Series(x), own).se == pytest.approx(bl.jackknife(x, plain).se)
    assert bl.exact_bootstrap(Series(x), own).se == pytest.approx(bl.exact_bootstrap(x, plain).se)
    mine = bl.permutation_test((Series(x), Series(y)), lambda a, b: own(a) - own(b))
    theirs = bl.permutation_test((x, y), lambda a, b: plain(a) - plain(b))
    assert mine.replicates == pytest.approx(theirs.replicates)
    for plan in (plans.Empirical(), plans.Parametric("poisson")):
        mine, theirs = (
            bl.bootstrap(data, f, plan=plan, B=40, rng=1)
            for data, f in [(Series(x), own), (x, plain)]
        )
        assert mine.bias == pytest.approx(theirs.bias)
        assert mine.ci("studentized", 0.6) == pytest.approx(theirs.ci("studentized", 0.6))


def test_a_result_on_polars_data_pickles():
    r = bl.bootstrap(pl.Series(Y), pl.Series.std, B=999, rng=1)
    assert pickle.loads(pickle.dumps(r)).ci("bca") == r.ci("bca")


def test_the_trials_leave_the_global_random_stream_as_it_was():
    def noisy(x):
        return x.mean() + np.random.normal()  # noqa: NPY002

    found = []
    for data in (pd.Series(K), K.astype(float)):
        np.random.seed(1)  # noqa: NPY002
        found.append(bl.bootstrap(data, noisy, B=30, rng=1).replicates)
    assert found[0] == pytest.approx(found[1])


def test_equal_values_stay_apart_when_the_statistic_reads_their_labels():
    y, w = pd.Series([1.0, 1, 2, 2]), np.array([1, 5, 2, 9])
    se = np.std(y * w) / 2

    def f(y):
        return np.mean(y * w[y.index])

    assert bl.exact_bootstrap(y, f).se == pytest.approx(se)
    r = bl.bootstrap(y, f, plan=plans.Counts(), B=400, rng=1)
    assert r.se == pytest.approx(se, rel=4 / np.sqrt(2 * 400))
