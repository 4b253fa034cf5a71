"""The explorers' readings, against closed forms and the plain methods."""

import numpy as np
import pytest
from scipy import stats

import bootlab as bl
from bootlab.explore._many_questions import _rates
from tests.explore.readings import percentages


def about(p, trials=2000):
    return pytest.approx(p, abs=4 * np.sqrt(p * (1 - p) / trials))


def test_independent_outcomes_follow_the_closed_forms():
    for k, (alarms, power) in _rates(0, seed=1).items():
        assert list(alarms) == [about(1 - 0.95**k), about(1 - (1 - 0.05 / k) ** k), about(0.05)]
        for found, level in zip(power, (0.05, 0.05 / k), strict=False):
            assert found == about(stats.nct.sf(stats.t.isf(level / 2, 18), 18, 1.5 * np.sqrt(5)))


def test_max_t_keeps_its_level_on_correlated_outcomes_where_bonferroni_is_strict():
    (_, bonferroni, max_t), power = _rates(0.95, seed=1)[50]
    assert max_t == about(0.05) and bonferroni < 0.02 and power[2] > 1.5 * power[1]


def test_a_line_stays_in_the_band_about_as_often_as_normal_theory_says():
    explorer = bl.explore.widening_band()
    pointwise, whole = percentages(explorer(q=1.96).reading)
    assert pointwise == pytest.approx(0.95, abs=0.02)
    # Over all speeds the worst error is the length of a standard normal pair (Scheffé's bound).
    assert stats.chi2.cdf(1.96**2, 2) - 0.03 < whole < pointwise - 0.05
