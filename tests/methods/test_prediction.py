import pickle

import numpy as np
import pytest

import bootlab as bl
from tests.data import table

CARS = tuple(table("cars").to_numpy(float).T)
URINE = table("urine")


def line(x, y):
    slope = bl.statistics.slope(x, y)
    return lambda new: y.mean() + slope * (new - x.mean())


def nearest(X, y):
    return lambda new: y[((new[:, None] - X) ** 2).sum(axis=2).argmin(axis=1)]


def test_the_cars_line_agrees_with_r():
    e = bl.prediction_error(CARS, line, B=2000, rng=1)
    assert (e.apparent, e.no_information) == pytest.approx((227.07042, 1074.48878))
    found = e.optimism, e.corrected, e.out_of_bag, e.e632, e.e632_plus
    assert found == pytest.approx((17.8, 244.9, 255.9, 245.3, 245.5), abs=4 * 0.9)
    assert "Caution" not in repr(e)


def test_a_model_that_memorises():
    X = URINE.drop(columns="r")
    data = ((X - X.mean()) / X.std()).to_numpy(), np.where(URINE.r, "crystals", "none")
    e = bl.prediction_error(data, nearest, "zero-one", B=2000, rng=1)
    assert (e.apparent, e.no_information) == pytest.approx((0, 0.48980), abs=1e-5)
    found = e.optimism, e.out_of_bag, e.e632, e.e632_plus
    assert found == pytest.approx((0.107, 0.293, 0.185, 0.237), abs=4 * 0.002)
    assert "Even .632+ can be" in " ".join(repr(e).split())


def test_it_is_a_plain_loop_over_the_bootstraps_resamples():
    x, y = CARS
    drawn = [rows.astype(int) for rows in bl.bootstrap(range(50), np.mean, B=30, rng=3).resamples()]
    losses = [abs(y - line(x[rows], y[rows])(x)) for rows in drawn]
    fits = list(zip(drawn, losses, strict=True))
    for loss in ("absolute", lambda y, predicted: abs(y - predicted)):
        e = bl.prediction_error(CARS, line, loss, B=30, rng=3)
        assert e.optimism == pytest.approx(np.mean([q.mean() - q[rows].mean() for rows, q in fits]))
        each = [np.mean([q[i] for rows, q in fits if i not in rows]) for i in range(50)]
        assert e.out_of_bag == pytest.approx(np.mean(each))


def test_no_information_of_many_sorted_rows():
    x = np.arange(20_000.0)
    e = bl.prediction_error((x, x), lambda *_: lambda new: new, B=30, rng=1)
    assert e.no_information == pytest.approx(2 * x.var(), rel=0.01)


def test_columns_and_careless_models_change_nothing():
    def careless(x, y):
        predict = line(x.copy(), y.ravel().copy())
        x[:] = y[:] = 0
        return lambda new: (predict(new)[:, None], new.fill(0))[0]

    expected = bl.prediction_error(CARS, line, B=30, rng=1).e632_plus
    for y in (CARS[1], CARS[1][:, None]):
        assert bl.prediction_error((CARS[0], y), careless, B=30, rng=1).e632_plus == expected


def test_it_prints_plots_pickles_and_ignores_workers():
    e = bl.prediction_error(CARS, lambda x, y: line(x, y), B=30, rng=1)
    assert repr(pickle.loads(pickle.dumps(e))) == repr(e) and "227" in e._repr_html_()
    assert [bar.get_width() for bar in e.plot().patches][-1] == e.e632_plus
    assert bl.prediction_error(CARS, line, B=30, rng=1, workers=2).e632_plus == e.e632_plus


def test_failed_fits_are_counted_with_their_cause():
    def fussy(x, y):
        if y.max() < 120:
            raise ValueError("no long stop")
        return line(x, y)

    with pytest.warns(bl.BootstrapWarning) as seen:
        e = bl.prediction_error(CARS, fussy, B=100, rng=1)
    assert "no long stop" in str(seen[0].message) and "held 1 of the rows" in str(seen[1].message)
    maxima = bl.bootstrap(CARS[1], lambda y: y.max(), B=100, rng=1).replicates
    assert e.undefined == np.sum(maxima < 120)


@pytest.mark.parametrize(
    ("data", "model", "options", "words"),
    [
        (np.c_[CARS], line, {}, r"tuple \(X, y\)"),
        (CARS, "linear", {}, "fit and predict"),
        (CARS, lambda x, y: y, {}, "must return a function"),
        (CARS, lambda x, y: lambda new: 1.0, {}, "each of the 50 rows"),
        (CARS, line, {"loss": "mse"}, "'squared'"),
        (CARS, line, {"loss": "zero-one"}, "Turn scores into labels"),
        (CARS, line, {"loss": lambda y, p: np.mean(y - p)}, "a loss for each"),
        (CARS, line, {"loss": lambda y, p: y * np.inf}, "infinite"),
        (CARS, line, {"B": 10**7}, "Lower B"),
        (([1, 2, 3], list("aba")), nearest, {}, "zero-one"),
    ],
)
def test_bad_input_is_refused(data, model, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        bl.prediction_error(data, model, **options)


@pytest.mark.filterwarnings("ignore:.*seem to overflow")
def test_integers_neither_overflow_nor_refuse_a_fraction():
    def power(x, y):
        predict = line(x**15, y)
        return lambda new: predict(new**15)

    def centred(x, y):
        middle = x.mean()
        x -= middle
        return lambda new: line(x, y)(new - middle)

    for model in (power, centred):
        whole, real = (
            bl.prediction_error(tuple(np.array(CARS, kind)), model, B=30, rng=1).e632
            for kind in (int, float)
        )
        assert whole == pytest.approx(real)
