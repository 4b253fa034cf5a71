"""The explorer takes a short cut, so check its reading against the plain tests."""

import numpy as np
import pytest

import bootlab as bl
from tests.explore.readings import percentages


@pytest.mark.parametrize("effect", [0, 30])
def test_power_agrees_with_running_the_tests_one_by_one(effect):
    rng, pool = np.random.default_rng(2), np.concatenate(bl.datasets.mouse())
    experiments = [(x + effect, y) for x, y in rng.choice(pool, (600, 2, 8))]
    shown = percentages(bl.explore.effect_and_power()(effect=effect, n=8).reading)
    for test, rate in zip((bl.permutation_test, bl.bootstrap_test), shown, strict=True):
        p = [
            test(data, bl.statistics.mean_difference, alternative="greater", B=199, rng=rng).pvalue
            for data in experiments
        ]
        error = np.sqrt(rate * (1 - rate) * (1 / 600 + 1 / 2000))
        assert rate == pytest.approx(np.mean(np.array(p) <= 0.05), abs=4 * error + 0.005)


def test_the_tall_bars_of_tied_data_stay_in_view():
    top = bl.explore.null_distribution(([0, 0, 0, 1], [0, 0, 0, 0]))(B=19_999).figure.axes[0]
    assert top.patches[0].get_data().values.max() == pytest.approx(0.5)
    assert top.get_ylim()[1] > 0.5


@pytest.mark.parametrize("version", ["as recorded", "one typing error"])
def test_the_replicates_of_a_difference_fill_most_of_the_axis(version):
    ax = bl.explore.choice_of_statistic()(statistic="mean", version=version).figure.axes[0]
    heights, edges, _ = ax.patches[0].get_data()
    assert np.ptp(edges[:-1][heights > 0]) > 0.7 * np.ptp(ax.get_xlim())
