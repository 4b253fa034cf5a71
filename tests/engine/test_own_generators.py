import os
import random

import numpy as np
import pytest
from scipy import stats

import bootlab as bl

X = np.arange(60.0)
SHARED = np.random.default_rng(0)


def from_a_global(x):
    return SHARED.normal()


def carrying(draw):
    return lambda x: draw()


@pytest.mark.parametrize(
    "f",
    [
        from_a_global,
        carrying(np.random.default_rng(0).normal),
        carrying(np.random.RandomState(0).normal),
        carrying(random.Random(0).random),
        carrying(stats.norm().rvs),
    ],
)
def test_a_statistics_own_generator_does_not_repeat_across_workers(f):
    with pytest.warns(bl.BootstrapWarning, match="random generator"):
        r = bl.bootstrap(X, f, B=299, rng=1, workers=2)
    assert len(np.unique(r.replicates)) == 299


@pytest.mark.filterwarnings("error")
def test_a_generator_that_is_carried_but_not_used_costs_no_workers():
    curve = stats.norm(30, 20)
    r = bl.bootstrap(X, lambda x: [curve.cdf(x.mean()), os.getpid()], B=99, rng=1, workers=2)
    assert r.replicates[:, 0] == pytest.approx([curve.cdf(x.mean()) for x in r.resamples()])
    assert r.replicates[-1, 1] != os.getpid()
