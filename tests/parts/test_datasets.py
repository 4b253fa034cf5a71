import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, stats

from bootlab import datasets

SHAPES = {
    "aml": (23, 3),
    "biopsies": (569, 11),
    "cd4": (20, 2),
    "chicks": (578, 4),
    "engel": (235, 2),
    "freight": (12,),
    "geyser": (107,),
    "handedness": (37, 2),
    "hormone": (48,),
    "impact": (10, 2),
    "job_training": (445, 2),
    "motor_cars": (18, 7),
    "plants": (30, 2),
    "puromycin": (12, 2),
    "salaries": (207,),
    "stopping": (50, 2),
    "thesis_times": (120,),
    "urine": (77, 7),
    "vehicle_grid": (48, 120),
}


@pytest.mark.parametrize("name", SHAPES)
def test_each_call_gives_a_fresh_float_array(name):
    load = getattr(datasets, name)
    first = load()
    assert (first.shape, first.dtype) == (SHAPES[name], np.float64)
    first[:] = np.nan
    assert np.isfinite(load()).all()


@pytest.mark.parametrize("name", [*SHAPES, "mouse"])
def test_every_file_is_credited(name):
    file = datasets.path(name)
    assert file.name in file.with_name("CREDITS").read_text()


@pytest.mark.parametrize("name", ["salaries", "thesis_times", "vehicle_grid"])
def test_stand_ins_are_labelled_in_their_files_too(name):
    assert datasets.path(name).read_text().startswith("simulated")


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(ValueError, match="geyser"):
        datasets.path("faithful")


def test_real_data_give_the_reference_summaries():
    freight, mice = datasets.freight(), datasets.mouse()
    assert_allclose([freight.mean(), stats.sem(freight)], [288.339167, 31.101699], atol=5e-7)
    assert_allclose(np.cov(datasets.impact().T), [[27.747, -15.272], [-15.272, 67.767]], atol=5e-4)
    assert_allclose([mice.treatment.mean(), stats.sem(mice.treatment)], [86.857, 25.235], atol=5e-4)
    assert_allclose([mice.control.mean(), stats.sem(mice.control)], [56.222, 14.159], atol=5e-4)
    assert len(np.unique(datasets.geyser())) == 71
    assert len(np.unique(datasets.chicks()[:, 0])) == 50
    assert datasets.hormone().std() / np.sqrt(48) == pytest.approx(0.078782, abs=5e-7)
    assert stats.linregress(*datasets.engel().T).slope == pytest.approx(0.485178, abs=5e-7)
    assert stats.pearsonr(*datasets.cd4()[:8].T).statistic == pytest.approx(0.818763, abs=5e-7)
    conc, rate = datasets.puromycin().T
    fit, _ = optimize.curve_fit(lambda c, top, k: top * c / (k + c), conc, rate, [200, 0.1])
    assert_allclose(fit, [212.68, 0.06412], rtol=8e-5)


def test_the_biopsies_are_scikit_learns_with_malignant_as_one():
    X, benign = pytest.importorskip("sklearn.datasets").load_breast_cancer(return_X_y=True)
    assert_array_equal(datasets.biopsies(), np.column_stack([1 - benign, X[:, :10]]))


def test_the_job_training_effect_is_the_published_one():
    offered, earnings = datasets.job_training().T
    assert round(earnings[offered == 1].mean() - earnings[offered == 0].mean()) == 1794


def test_thesis_times_have_the_printed_counts():
    years = datasets.thesis_times()
    assert [sum(years < 4), sum((years > 4) & (years < 6)), sum(years > 6)] == [77, 33, 10]


def test_salaries_have_the_printed_summaries():
    x = datasets.salaries()
    assert_allclose(np.percentile(x, [0, 25, 50, 75, 100]), [5.87, 10.1, 13.075, 17.6, 145])
    assert stats.skew(x) > 3


@pytest.mark.parametrize("name", ["salaries", "thesis_times", "vehicle_grid"])
def test_stand_ins_are_what_their_recipes_make(name):
    recipe = runpy.run_path(Path(__file__).with_name("make_stand_ins.py"))[name]
    assert_allclose(getattr(datasets, name)(), recipe(np.random.default_rng(1)))


def test_the_mice_cut_at_80_days_give_the_reference_tests():
    n, passed = np.array([(len(days), sum(days > 80)) for days in datasets.mouse()]).T
    p = passed / n
    z = (p[0] - p[1]) / np.sqrt(np.sum(p * (1 - p) / n))
    fisher = stats.fisher_exact([passed, n - passed], alternative="greater")
    assert_allclose([stats.norm.sf(z), fisher.pvalue], [0.067, 0.182], atol=5e-4)


def test_the_vehicle_grid_holds_probabilities():
    grid = datasets.vehicle_grid()
    assert (grid.min(), grid.max()) == (0, 1)


def test_mixture_has_the_moments_of_its_three_normals():
    weights, means = np.array([3, 2, 1]) / 6, np.array([[-1, -2], [-2, 3], [2, 1.5]])
    x, y = datasets.mixture(200_000, rng=1).T
    found = np.array([x, y, x**2, y**2, x * y])
    expected = np.column_stack([means, means**2 + 1, means.prod(axis=1) + np.r_[-0.5, 0.5, 0.1]])
    assert np.all(abs(found.mean(axis=1) - weights @ expected) < 4 * stats.sem(found, axis=1))
    assert_array_equal(datasets.mixture(rng=2), datasets.mixture(85, np.random.default_rng(2)))
    with pytest.raises(ValueError, match="size"):
        datasets.mixture(0)
