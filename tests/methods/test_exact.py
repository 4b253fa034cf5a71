from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bootlab as bl
from bootlab.statistics import correlation, extreme_spread, mean_difference


def test_the_impact_data():
    r = bl.exact_bootstrap(bl.datasets.impact(), extreme_spread)
    assert len(r.replicates) == len(r.weights) == 92_378 and r.weights.sum() == pytest.approx(1)
    assert r.estimate == pytest.approx(30.2076, abs=5e-5)
    assert (r.se, r.bias) == pytest.approx((5.941840, -5.639151), abs=5e-7)
    assert r.probability(r.estimate, r.estimate) == pytest.approx(0.410017, abs=5e-7)
    assert r.ci().mc_error == (0, 0)


@pytest.mark.parametrize(
    ("data", "statistic", "se"),
    [
        (bl.datasets.freight(), np.mean, 29.777610),
        (bl.datasets.mouse().treatment, np.median, 37.834674),
        (([1, 2, 4, 9], [0, 3, 3, 5, 6, 20]), mean_difference, 3.05657),
        ([0] * 300 + [1] * 100, np.mean, np.sqrt(0.25 * 0.75 / 400)),
        (pd.DataFrame({"x": [0, 3, 9], "name": list("abc")}), lambda t: t.x.mean(), 2.160247),
    ],
)
def test_ideal_standard_errors(data, statistic, se):
    assert bl.exact_bootstrap(data, statistic).se == pytest.approx(se, abs=5e-6)


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    st.lists(st.integers(0, 5), min_size=2, max_size=4),
    st.sampled_from(
        [np.median, np.var, lambda x: x[0] - 2 * x[-1], lambda x: abs(np.diff(x)).sum()]
    ),
)
def test_it_matches_all_n_to_the_n_resamples_even_when_order_matters(data, statistic):
    every = np.array([statistic(np.array(x, float)) for x in product(data, repeat=len(data))])
    r = bl.exact_bootstrap(data, statistic)
    assert (r.se, r.bias) == pytest.approx((every.std(), every.mean() - r.estimate), abs=1e-9)
    assert r.ci(level=0.5) == pytest.approx(np.quantile(every, [0.25, 0.75], method="inverted_cdf"))


def test_one_resample_in_64_has_no_correlation():
    with pytest.warns(bl.BootstrapWarning, match=r"\(1.56%\)"):
        r = bl.exact_bootstrap(([1, 2, 3, 4], [2, 1, 4, 3]), correlation, paired=True)
    assert r.undefined == 4 and np.isfinite(r.se) and r.weights.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("data", "size"),
    [
        (np.arange(13), "5,200,300"),
        (np.arange(100_000), r"about 10\^60,203"),
        (np.arange(100_000) % 2, "100,001"),
        ((np.arange(8), np.arange(8)), "41,409,225"),
    ],
)
def test_too_large_an_enumeration_is_refused_with_its_size(data, size):
    with pytest.raises(ValueError, match=rf"There are {size} resamples.*Use bootstrap\(\)"):
        bl.exact_bootstrap(data, lambda *samples: samples[0].mean())
