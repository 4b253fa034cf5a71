import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bootlab as bl
from bootlab.plans import Counts
from tests.montecarlo import about_se, about_share


def test_a_proportion_is_binomial():
    r = bl.bootstrap(np.arange(30) % 10 == 0, np.mean, plan=Counts(), rng=1)
    for k in range(7):
        assert about_share(r.probability(k / 30, k / 30), stats.binom.pmf(k, 30, 0.1), r.B)


def test_paired_rows_stay_together_as_in_the_exact_bootstrap():
    data = ([1, 1, 1, 4, 4, 0], [2, 2, 3, 3, 3, 2])
    exact = bl.exact_bootstrap(data, bl.statistics.ratio, paired=True)
    r = bl.bootstrap(data, bl.statistics.ratio, paired=True, plan=Counts(), B=2999, rng=1)
    assert about_se(r, exact.se)
    assert pickle.loads(pickle.dumps(r)).ci("bca") == r.ci("bca")


def test_text_and_long_integers_tell_rows_apart():
    rows = pd.DataFrame({"id": [2**60, 2**60 + 1] * 4, "x": 0.5, "arm": list("aabb") * 2})
    r = bl.bootstrap(rows, lambda d: (d.arm == "a").mean(), plan=Counts(), B=20, rng=1)
    assert len(pd.concat(r.resamples()).drop_duplicates()) == 4


def test_the_container_does_not_change_the_replicates():
    rows = np.random.default_rng(1).integers(1, 4, size=(50, 2))
    forms = [rows, pd.DataFrame(rows, index=np.arange(50)[::-1]), tuple(rows.T)]
    first, *others = (
        bl.bootstrap(data, bl.statistics.ratio, paired=True, plan=Counts(), B=20, rng=1).replicates
        for data in forms
    )
    assert all(other == pytest.approx(first) for other in others)
