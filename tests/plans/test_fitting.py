"""A SciPy family is fitted sensibly, or refused."""

import numpy as np
import pytest
from scipy import stats

import bootlab as bl
from bootlab.plans import Parametric

FREIGHT = bl.datasets.freight()


def test_a_degenerate_lognormal_is_fitted_again_from_zero():
    with pytest.warns(bl.BootstrapWarning, match="loc was fixed"):
        r = bl.bootstrap(FREIGHT, np.mean, plan=Parametric(stats.lognorm), rng=1)
    logs = np.log(FREIGHT)
    se = stats.lognorm(logs.std(), scale=np.exp(logs.mean())).std() / np.sqrt(12)
    assert r.se == pytest.approx(se, rel=4 / np.sqrt(2 * r.B))


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@pytest.mark.parametrize(
    "name", ["lognorm", "pareto", "genextreme", "chi2", "weibull_min", "gamma"]
)
@pytest.mark.parametrize("data", [FREIGHT, FREIGHT - 300, bl.datasets.mouse()[1]], ids=len)
def test_resamples_have_about_the_spread_of_the_data_or_are_refused(name, data):
    try:
        r = bl.bootstrap(data, np.std, plan=Parametric(getattr(stats, name)), B=199, rng=1)
    except ValueError as error:
        assert "degenerate" in str(error)
    else:
        assert 1 / 3 < np.median(r.replicates) / r.estimate < 3


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("truth", [stats.gamma(3), stats.t(2), stats.cauchy(), stats.uniform()])
def test_a_sound_fit_is_left_as_scipy_makes_it(truth):
    x = truth.rvs(60, random_state=np.random.default_rng(1))
    model, _ = Parametric(truth.dist).fit(x)
    assert model.args == truth.dist.fit(x)


@pytest.mark.parametrize("family", [stats.poisson, stats.geom, stats.Normal])
def test_a_family_that_scipy_cannot_fit_is_refused(family):
    with pytest.raises(TypeError, match="parameters"):
        bl.bootstrap([1, 2, 4, 2], np.mean, plan=Parametric(family), B=99, rng=1)
