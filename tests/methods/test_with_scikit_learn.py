"""prediction_error with real estimators, which bootlab itself never imports."""

import pickle

import numpy as np
import polars as pl
import pytest
from sklearn.compose import make_column_transformer
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LinearRegression, LogisticRegression, SGDRegressor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler

import bootlab as bl
from tests.data import table

CARS, URINE = table("cars"), table("urine")


def test_the_discriminant_agrees_with_r():
    data = URINE.drop(columns="r").to_numpy(), URINE.r.to_numpy()
    e = bl.prediction_error(data, LinearDiscriminantAnalysis(), "zero-one", B=250, rng=1)
    assert (e.apparent, e.no_information) == pytest.approx((16 / 77, 0.46753), abs=1e-5)
    found = e.optimism, e.out_of_bag, e.e632, e.e632_plus
    error = 0.001 * np.sqrt(2000 / 250)
    assert found == pytest.approx((0.036, 0.241, 0.229, 0.230), abs=4 * error)


def test_a_pipeline_gets_its_columns_by_name_and_is_left_as_it_was():
    X = CARS[["speed"]].assign(side=list("ab") * 25).set_axis(np.arange(50)[::-1] * 3)
    columns = [(StandardScaler(copy=False), ["speed"]), (OneHotEncoder(), ["side"])]
    model = make_pipeline(make_column_transformer(*columns), LinearRegression())
    before = pickle.dumps(model)

    def by_hand(X, y):
        beta = np.linalg.lstsq(X, y)[0]
        return lambda new: new @ beta

    design = np.c_[X.speed, X.side == "a", X.side == "b"] * 1.0
    expected = bl.prediction_error((design, CARS.dist), by_hand, B=25, rng=1)
    for frame in (X, pl.DataFrame(X.to_dict("list"))):
        e = bl.prediction_error((frame, CARS.dist), model, B=25, rng=1)
        assert (e.optimism, e.e632_plus) == pytest.approx((expected.optimism, expected.e632_plus))
    assert pickle.dumps(model) == before and "Pipeline" in repr(e)


def test_an_earlier_fit_does_not_leak_through_a_warm_start():
    data = CARS[["speed"]].to_numpy() / 25, CARS.dist.to_numpy()
    fresh, used = (
        SGDRegressor(warm_start=True, max_iter=3, tol=None, random_state=0) for _ in "ab"
    )
    used.fit(*data)
    first, second = (bl.prediction_error(data, m, B=25, rng=1).e632 for m in (fresh, used))
    assert first == second


def test_a_rare_class_is_named_as_the_cause_of_failed_fits():
    data = CARS[["speed"]].to_numpy(), np.where(CARS.dist > 92, "far", "near")
    with pytest.warns(bl.BootstrapWarning, match="2 classes"):
        assert bl.prediction_error(data, LogisticRegression(), "zero-one", B=50, rng=1).undefined


def test_a_class_is_not_a_model():
    with pytest.raises(TypeError, match="brackets"):
        bl.prediction_error((CARS[["speed"]], CARS.dist), LinearRegression)
