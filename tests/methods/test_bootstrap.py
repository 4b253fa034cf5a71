import os
import pickle
import tracemalloc

import joblib
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bootlab as bl
from bootlab._engine import workers as engine
from bootlab.statistics import correlation, extreme_spread, mean_difference
from tests.montecarlo import about_bias, about_se, about_share

FREIGHT = bl.datasets.freight()


def test_freight_mean_has_the_ideal_standard_error():
    r = bl.bootstrap(FREIGHT, np.mean, rng=1)
    assert r.estimate == pytest.approx(288.339167)
    assert about_se(r, 29.777610) and about_bias(r, 0)
    assert bl.statistics.ideal_se_of_mean(FREIGHT) == pytest.approx(29.777610)


def test_impact_spread_matches_its_enumeration():
    r = bl.bootstrap(bl.datasets.impact(), extreme_spread, rng=1)
    assert about_se(r, 5.941840) and about_bias(r, -5.639151)
    assert about_share(r.probability(r.estimate, r.estimate), 0.410017, r.B)


def test_bias_is_measured_from_the_plug_in_value_when_given():
    variance = FREIGHT.var(ddof=1)
    assert about_bias(bl.bootstrap(FREIGHT, bl.statistics.variance, rng=1), -variance / 12)
    r = bl.bootstrap(FREIGHT, bl.statistics.variance, plug_in=FREIGHT.var(), rng=1)
    assert about_bias(r, 0) and r.centre == FREIGHT.var()


def test_independent_samples_are_resampled_apart_and_pairs_together():
    r = bl.bootstrap(([1, 2, 4, 9], [0, 3, 3, 5, 6, 20]), mean_difference, rng=1)
    assert about_se(r, 3.05657)
    x, y = np.array([1.0, 2, 4, 9]), np.array([2.0, 2, 7, 10])
    assert about_se(bl.bootstrap((x, y), mean_difference, paired=True, rng=1), np.std(x - y) / 2)


@pytest.mark.parametrize("form", [list, tuple, np.array, pd.Series, lambda x: pd.Series(x, x)])
@pytest.mark.parametrize("statistic", [np.mean, lambda x: sum(x) / len(x)])
def test_every_container_gives_the_same_replicates(form, statistic):
    expected = bl.bootstrap(FREIGHT, np.mean, B=50, rng=1).replicates
    assert bl.bootstrap(form(FREIGHT), statistic, B=50, rng=1).replicates == pytest.approx(expected)


def test_integers_do_not_wrap_round_and_text_is_left_alone():
    r = bl.bootstrap(np.uint8([1, 200]), lambda x: x[0] - x[1], B=50, rng=1)
    assert set(r.replicates) == {-199, 0, 199}
    assert about_se(bl.bootstrap(list("aabb"), lambda x: np.mean(x == "a"), rng=1), 0.25)


def test_a_vector_statistic_matches_its_parts():
    both = bl.bootstrap(FREIGHT, lambda x: [x.mean(), x.std()], B=999, rng=1)
    for k, statistic in enumerate([np.mean, np.std]):
        one = bl.bootstrap(FREIGHT, statistic, B=999, rng=1)
        assert (both.se[k], both.bias[k]) == pytest.approx((one.se, one.bias))
        for method in ("percentile", "bca", "studentized"):
            assert np.array(both.ci(method, 0.8))[:, k] == pytest.approx(one.ci(method, 0.8))


@pytest.mark.parametrize("plan", [None, bl.plans.Smoothed(1), bl.plans.Bayesian()])
def test_a_statistic_that_changes_its_argument_harms_nothing(plan):
    def careless(x, weights=None):
        value = np.average(x, weights=weights)
        x[:] = 0
        return value

    data = FREIGHT.copy()
    statistics = careless, lambda x, weights=None: np.average(x, weights=weights)
    r, clean = (bl.bootstrap(data, f, plan=plan, B=299, rng=1) for f in statistics)
    assert r.replicates == pytest.approx(clean.replicates)
    r.diagnose()
    assert r.ci("auto") == pytest.approx(clean.ci("auto"), rel=1e-3)
    assert np.array_equal(data, FREIGHT)


def test_later_changes_to_the_data_or_replicates_do_not_reach_the_intervals():
    data = FREIGHT.copy()
    r = bl.bootstrap(data, np.mean, rng=1)
    data[:] = 0
    r.replicates.sort()
    assert r.ci("studentized") == bl.bootstrap(FREIGHT, np.mean, rng=1).ci("studentized")


def test_a_statistic_may_reuse_its_output_array():
    out = np.empty(2)
    r = bl.bootstrap(bl.datasets.impact(), lambda x: x.mean(axis=0, out=out), B=20, rng=1)
    assert r.replicates == pytest.approx(np.array([x.mean(axis=0) for x in r.resamples()]))


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.integers(2, 300), st.integers(2, 1500), st.integers(0, 2**63), st.booleans())
def test_a_larger_B_extends_a_smaller_one(n, B, seed, median):
    x, statistic = np.sqrt(np.arange(n)), np.median if median else np.mean
    long = bl.bootstrap(x, statistic, B=B + 700, rng=seed).replicates
    assert np.array_equal(bl.bootstrap(x, statistic, B=B + 30, rng=seed).replicates, long[: B + 30])


def test_any_run_can_be_repeated_from_its_seed_and_leaves_global_state_alone():
    before = np.random.get_state()[1].copy()  # noqa: NPY002
    shared = np.random.default_rng(1)
    runs = [bl.bootstrap(FREIGHT, np.mean, B=20, rng=rng) for rng in (None, None, shared, shared)]
    assert len({r.se for r in runs}) == 4
    assert all(bl.bootstrap(FREIGHT, np.mean, B=20, rng=r.seed).se == r.se for r in runs)
    assert np.array_equal(np.random.get_state()[1], before)  # noqa: NPY002


def test_workers_are_other_processes_and_give_the_same_replicates():
    one, two = (
        bl.bootstrap(FREIGHT, lambda x: [x.std(), os.getpid()], B=299, rng=1, workers=workers)
        for workers in (1, 2)
    )
    assert np.array_equal(one.replicates[:, 0], two.replicates[:, 0])
    assert os.getpid() not in two.replicates[:, 1]
    with joblib.parallel_config(backend="threading"):
        threads = bl.bootstrap(FREIGHT, lambda x: x.std(), B=299, rng=1, workers=2)
    assert np.array_equal(threads.replicates, one.replicates[:, 0])


def test_results_and_intervals_can_be_pickled():
    r = bl.bootstrap(FREIGHT, np.mean, plan=bl.plans.Parametric(), B=299, rng=1)
    assert pickle.loads(pickle.dumps(r)).ci("studentized") == r.ci("studentized")
    ci = bl.bootstrap(FREIGHT, lambda x: x.mean(), B=299, rng=1).ci()
    copy = pickle.loads(pickle.dumps(ci))
    assert (copy, copy.method, copy.mc_error) == (ci, ci.method, ci.mc_error)


@pytest.mark.parametrize(("n", "B", "megabytes"), [(10_000, 9999, 5), (100_000, 299, 20)])
def test_working_memory_does_not_grow_with_B_times_n(n, B, megabytes):
    x = np.random.default_rng(1).normal(size=n)
    tracemalloc.start()
    bl.bootstrap(x, np.mean, B=B, rng=1).ci("bca")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < megabytes * 1e6


@pytest.mark.parametrize(("setting", "shown"), [("1", True), ("0", False)])
def test_slow_work_shows_a_bar_unless_told_not_to(monkeypatch, capsys, setting, shown):
    monkeypatch.setenv("BOOTLAB_PROGRESS", setting)
    monkeypatch.setattr(engine, "_PATIENCE", 1e9)
    bl.bootstrap(FREIGHT, lambda x: x.mean(), B=99, rng=1)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(engine, "_PATIENCE", -1)
    bl.studies.coverage(FREIGHT, lambda x: x.mean(), n=5, samples=3, B=99, rng=1)
    output = capsys.readouterr().err
    assert ("Coverage" in output) == shown and "Resampling" not in output


def test_undefined_replicates_are_counted_and_left_out():
    with pytest.warns(bl.BootstrapWarning, match="undefined in") as caught:
        r = bl.bootstrap(([1, 2, 3, 4], [2, 1, 4, 3]), correlation, paired=True, rng=1)
    assert caught[0].filename == __file__
    assert about_share(r.undefined / r.B, 1 / 64, r.B) and np.isfinite(r.se)
    assert [correlation(*pair) for pair in r.resamples()] == pytest.approx(r.replicates)
    with pytest.raises(ValueError, match="undefined in"):
        bl.bootstrap([1, 2, 3, 4], lambda x: 1 / int(len(set(x)) == 4), rng=1)


@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_the_standard_error_survives_extreme_units(unit):
    assert bl.bootstrap(FREIGHT * unit, np.mean, rng=1).se / unit == pytest.approx(
        bl.bootstrap(FREIGHT, np.mean, rng=1).se
    )


def test_a_total_of_fewer_rows_warns():
    with pytest.warns(bl.BootstrapWarning, match="grows with n"):
        bl.bootstrap(FREIGHT, np.sum, plan=bl.plans.Subsample(), B=9, rng=1)


def test_an_error_on_a_resample_says_so():
    with pytest.raises(KeyError, match="raised this on a resample"):
        bl.bootstrap([1, 2, 3], lambda x: dict.fromkeys(x, 1)[3], rng=1)


@pytest.mark.parametrize("value", [7.0, 0.1, 1e9 + 0.1, 0.0])
@pytest.mark.parametrize("statistic", [np.mean, np.std, np.median, lambda x: x.mean()])
def test_constant_data_give_zero_width_whatever_the_rounding(value, statistic):
    with pytest.warns(bl.BootstrapWarning, match="constant"):
        r = bl.bootstrap([value] * 6, statistic, B=299, rng=1)
    assert r.se == 0 and r.bias == 0
    for method in ("percentile", "basic", "normal", "expanded", "bc", "bca", "studentized", "auto"):
        if method == "auto" and value == 0 and statistic not in (np.std, np.median):
            assert r.ci(method).method == "wilson"  # no events in six trials
            continue
        with pytest.warns(bl.BootstrapWarning, match="zero width"):
            assert r.ci(method) == (r.estimate, r.estimate)


@pytest.mark.parametrize(
    "data",
    [
        [1, np.nan, 3, np.nan, 8],
        [1, None, 3, None, 8],
        np.ma.array([1, 2, 3, 4, 8], mask=[0, 1, 0, 1, 0]),
        pd.Series([1, None, 3, None, 8], dtype="Int64"),
        pd.DataFrame({"x": [1, 2, 3, None, 8], "label": ["a", None, "b", "c", "d"]}),
    ],
)
def test_missing_values_are_refused_or_dropped_openly(data):
    def mean(rows):
        return np.mean(getattr(rows, "x", rows))

    with pytest.raises(ValueError, match=r"2 of the 5 rows.*position 1.*omit"):
        bl.bootstrap(data, mean)
    with pytest.warns(bl.BootstrapWarning, match="Dropped 2 of the 5"):
        assert bl.bootstrap(data, mean, B=20, rng=1, nan_policy="omit").estimate == 4


def test_a_missing_value_drops_its_whole_pair():
    pairs = ([1, 2, np.nan, 4], [1, 5, 100, 4])
    with pytest.warns(bl.BootstrapWarning, match="Dropped 1"):
        r = bl.bootstrap(pairs, mean_difference, paired=True, nan_policy="omit", rng=1)
    assert r.estimate == pytest.approx(-1)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"data": []}, ValueError, "no values"),
        ({"data": [1]}, ValueError, "at least 2 rows"),
        ({"data": [1, np.inf], "nan_policy": "omit"}, ValueError, "Infinite.*position 1"),
        ({"data": pd.DataFrame({"a": [1, -np.inf]})}, ValueError, "Infinite"),
        ({"data": [[1, 2], [3]]}, ValueError, "tuple"),
        ({"data": "freight.csv"}, TypeError, "bootlab.read"),
        ({"data": {1, 2}}, TypeError, "list, array"),
        ({"data": [1j, 2j]}, TypeError, "real values"),
        ({"data": ["1", "2"]}, TypeError, "text"),
        ({"data": ([1, 2], [1, 2, 3]), "paired": True}, ValueError, "2 and 3 rows"),
        ({"data": ([1, 2], [3, 4])}, TypeError, "one argument for each sample"),
        ({"data": ([1, 2, 4], [3, 4, 4]), "statistic": correlation}, ValueError, "paired=True"),
        ({"data": [[1, 2], [3, 4]], "statistic": mean_difference}, TypeError, "go in a tuple"),
        ({"statistic": 3.0}, TypeError, "must be a function"),
        ({"statistic": lambda x: None}, TypeError, "must return a number"),
        ({"statistic": lambda x: np.nan}, ValueError, "undefined"),
        ({"statistic": np.unique}, ValueError, "same number of values"),
        ({"B": 1}, ValueError, "at least 2"),
        ({"B": 99.5}, ValueError, "whole number"),
        ({"B": True}, TypeError, "must be a number"),
        ({"B": 10**12}, ValueError, "limit"),
        ({"workers": 0}, ValueError, "workers"),
        ({"rng": -1}, ValueError, "seed"),
        ({"rng": "one"}, TypeError, "rng"),
        ({"plan": bl.plans.Block}, TypeError, "brackets"),
        ({"nan_policy": "drop"}, ValueError, "'omit'"),
        ({"plug_in": [1, 2]}, ValueError, "shaped like"),
    ],
)
def test_bad_input_is_refused_with_the_cause(arguments, error, words):
    with pytest.raises(error, match=words):
        bl.bootstrap(**{"data": FREIGHT, "statistic": np.mean, "rng": 1, **arguments})


def test_percentiles_are_provenchers_table():
    r = bl.bootstrap(FREIGHT, np.mean, B=40, rng=1)
    table = r.percentiles()
    assert list(table) == list(range(3, 98))  # 2% of 41 falls before the first replicate
    expected = np.percentile(r.replicates, list(table), method="weibull")
    assert list(table.values()) == pytest.approx(expected)
    assert (table.mean, table.variance) == pytest.approx(
        (r.replicates.mean(), r.replicates.var(ddof=1))
    )


def test_a_probability_includes_ends_that_rounding_has_moved():
    r = bl.exact_bootstrap([0.1, 0.2, 0.3], np.mean)
    assert r.probability(0.2, 0.2) == pytest.approx(7 / 27)
    assert r.probability(high=0.2) == pytest.approx(17 / 27)
    with pytest.raises(ValueError, match="no larger than high"):
        r.probability(2, 1)
