from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from bootlab.studies import exact_small_sample_bias, small_sample_bias

# In units of 0.00001: the true tail, the raw pivot's, and that over the sample's s.
EXACT = {
    (5, 10): [
        [41153, 25117, 13178, 5876, 2209, 695, 183, 40, 7],
        [40143, 22905, 11223, 4854, 1911, 703, 247, 85, 29],
        [40958, 24476, 12153, 4859, 1559, 397, 95, 19, 4],
    ],
    (20, 20): [
        [32736, 18555, 8986, 3682, 1267, 365, 87, 17, 3],
        [31753, 17331, 8174, 3381, 1249, 420, 131, 38, 11],
        [32378, 17998, 8446, 3304, 1070, 288, 65, 13, 2],
    ],
}
# Over the resample's s, in units of 0.0001, from 1,000 samples: Ma (2007), Tables 5.3 and 5.4.
PRINTED = {
    (5, 10): [4149, 2676, 1659, 1040, 678, 463, 331, 246, 188],
    (20, 20): [3292, 1907, 983, 462, 204, 88, 38, 16, 7],
}
# From an independent run of 100,000 samples, good to about 0.0003.
FACTORS = (1, 2, 3, 4, 5, 10, 100)
GAPS = {
    "raw": [0.0221, 0.0226, 0.0220, 0.0215, 0.0217, 0.0209, 0.0201],
    "sample_s": [0.0103, 0.0052, 0.0036, 0.0029, 0.0026, 0.0037, 0.0045],
    "resample_s": [0.0114, 0.0119, 0.0115, 0.0116, 0.0114, 0.0112, 0.0110],
}


@pytest.fixture(scope="module")
def study():
    return small_sample_bias(factors=FACTORS, samples=2000, B=1000, rng=1)


@pytest.mark.parametrize("sizes", EXACT)
def test_exact_tails_match_the_reference(sizes):
    exact = exact_small_sample_bias(*sizes)
    found = [exact.true["raw"], *exact.tail["raw"], *exact.tail["sample_s"]]
    assert_allclose(1e5 * np.array(found), EXACT[sizes], atol=0.5)


@pytest.mark.parametrize(("m", "n"), [(2, 3), (3, 3), (6, 3), (4, 5)])
def test_partitions_agree_with_listing_every_resample(m, n):
    weights = np.array([np.bincount(r, minlength=n) for r in product(range(n), repeat=m)]) / m
    sd = np.linalg.norm(weights - 1 / n, axis=1)
    expected = stats.norm.sf(0.4 / sd[sd > 1e-9]).sum() / n**m
    assert exact_small_sample_bias(m, n, thresholds=0.4).tail["raw"] == pytest.approx(expected)


def test_simulation_agrees_with_the_exact_tails(study):
    for pivot, (exact,) in exact_small_sample_bias().tail.items():
        assert np.all(abs(study.tail[pivot][0] - exact) < 4 * study.mc_error[pivot][0])


@pytest.mark.parametrize("pivot", GAPS)
def test_imputation_gives_the_reference_gaps(study, pivot):
    error = np.hypot(study.largest_gap_error[pivot], 0.0003)
    assert np.all(abs(study.largest_gap[pivot] - GAPS[pivot]) < 4 * error)


def test_imputing_and_scaling_leave_an_eighth_of_the_raw_gap(study):
    raw = exact_small_sample_bias().largest_gap["raw"]
    left, error = study.largest_gap["sample_s"][3:5], study.largest_gap_error["sample_s"][3:5]
    assert np.all(abs(left - 0.12 * raw) < 4 * np.hypot(error, 0.0003))


@pytest.mark.parametrize("sizes", PRINTED)
def test_the_third_pivot_matches_the_printed_simulation(sizes):
    ours = small_sample_bias(*sizes, B=1000, rng=1)
    error = np.sqrt(2) * ours.mc_error["resample_s"]  # the printed run has its own noise
    assert np.all(abs(ours.tail["resample_s"] - np.array(PRINTED[sizes]) / 1e4) < 4 * error + 5e-5)


def test_a_resample_of_equal_values_counts_in_the_tail():
    far = small_sample_bias(3, 4, thresholds=[1e9], samples=200, B=500, rng=1)
    assert abs(far.tail["resample_s"] - 0.5 / 4**2) < 4 * far.mc_error["resample_s"]


def test_the_reported_error_is_the_spread_between_runs():
    runs = [small_sample_bias(thresholds=[0.3], samples=20, B=50, rng=seed) for seed in range(200)]
    spread = np.std([run.tail["raw"] for run in runs], ddof=1)
    reported = np.sqrt(np.mean([run.mc_error["raw"] ** 2 for run in runs]))
    assert spread / reported == pytest.approx(1, abs=4 / np.sqrt(2 * 200))


def test_factors_share_their_random_numbers():
    close = small_sample_bias(factors=[50, 51], samples=60, B=200, rng=1)
    assert np.all(abs(np.diff(close.tail["raw"][:, :4], axis=0)) < close.mc_error["raw"][0, :4] / 2)


def test_neither_workers_nor_other_factors_change_a_result():
    alone = small_sample_bias(factors=3, samples=120, B=50)
    among = small_sample_bias(factors=[9, 1, 3], samples=120, B=50, rng=alone.seed, workers=2)
    for pivot in GAPS:
        assert_array_equal(among.tail[pivot][1], alone.tail[pivot][0])


def test_tables(study):
    exact, single = exact_small_sample_bias(), small_sample_bias(factors=[4], samples=2, B=9, rng=1)
    for show in repr, type(study)._repr_html_:
        assert all(text in show(exact) for text in ["0.41153", "0.40143", "0.40958", "Exact"])
        assert f"{study.largest_gap['sample_s'][3]:.5f}" in show(study)
        assert f"{stats.t.sf(0.1 * np.sqrt(5), 4):.5f}" in show(single)
        assert "imputation factor 4" in show(single)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"m": 1}, "m must"),
        ({"n": 2.5}, "n must"),
        ({"samples": 1}, "samples"),
        ({"factors": []}, "empty"),
        ({"factors": [1, 0]}, "factor"),
        ({"factors": [10**9]}, "10,000,000"),
        ({"B": 10**9}, "10,000,000"),
        ({"thresholds": [0.1, -1]}, "positive"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        small_sample_bias(**options)


def test_too_many_partitions_are_refused_with_the_remedy():
    with pytest.raises(ValueError, match="Simulate it"):
        exact_small_sample_bias(500, 500)


def test_samples_simulated_together_match_the_exact_and_the_reference_gaps():
    study = small_sample_bias(factors=[1, 4, 100], samples=10_000, B=50, rng=1, together=True)
    for pivot, tail in exact_small_sample_bias().tail.items():
        assert np.all(abs(study.tail[pivot][0] - tail[0]) < 4 * study.mc_error[pivot][0] + 1e-5)
    # From an independent simulation of 100,000 samples, good to 0.0003.
    reference = {
        "raw": [0.0221, 0.0215, 0.0201],
        "sample_s": [0.0103, 0.0029, 0.0045],
        "resample_s": [0.0114, 0.0116, 0.0110],
    }
    for pivot, gaps in reference.items():
        error = np.hypot(study.largest_gap_error[pivot], 0.0003)
        assert np.all(abs(study.largest_gap[pivot] - gaps) < 4 * error)
