"""The explorer takes a short cut, so check its reading against the plain method."""

import numpy as np
import pytest

import bootlab as bl
from tests.explore.readings import percentages


@pytest.mark.parametrize("m", [2, 7, 50])
def test_the_closed_form_for_m_out_of_n_covers_as_the_plan_does(m):
    study = bl.studies.coverage(
        lambda rng, n: rng.uniform(size=n),
        np.max,
        1,
        n=50,
        plan=bl.plans.MOutOfN(m, rate=1),
        interval="basic",
        samples=600,
        rng=1,
    )
    spike, coverage = percentages(bl.explore.m_out_of_n()(m=m, n=50).reading)
    assert spike == pytest.approx(1 - 0.98**m, abs=0.005)
    error = np.sqrt(coverage * (1 - coverage) * (1 / 600 + 1 / 2000))
    assert coverage == pytest.approx(study.coverage["basic"], abs=4 * error + 0.005)
