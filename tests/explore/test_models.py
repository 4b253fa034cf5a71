"""The explorers' short cuts, against SciPy, closed forms and the package's own methods."""

import numpy as np
import pytest
from scipy import stats

import bootlab as bl
from bootlab.explore import _models
from tests.explore.readings import percentages


@pytest.mark.parametrize(("size", "accuracy"), [(25, 0.98), (50, 0.7), (200, 0.9)])
def test_the_coverage_of_an_accuracy_is_the_binomial_one(size, accuracy):
    right = np.arange(1, size)  # a perfect score, or none, never covers
    low, high = np.divide(stats.binom.interval(0.95, size, right / size), size)
    exact = stats.binom.pmf(right, size, accuracy) @ ((low <= accuracy) & (accuracy <= high))
    reading = bl.explore.holdout_size()(size=size, accuracy=accuracy).reading
    assert percentages(reading)[1] == pytest.approx(exact, abs=0.005)


def test_the_paired_interval_needs_four_disputes_if_one_model_wins_them_all():
    """k wins in 100 cases are clear of zero if k > 1.96 sqrt(k (1 - k/100)), that is from 4."""
    exact = stats.binom.sf(3, 100, 0.05)
    shown = percentages(bl.explore.two_models()(size=100, disagree=0.05).reading)[0]
    assert abs(shown - exact) < 4 * np.sqrt(exact * (1 - exact) / 2000) + 0.005


def test_only_the_interval_for_the_difference_depends_on_the_disagreement():
    explorer = bl.explore.two_models()
    for disagree in 0.05, 0.21:
        top, bottom = explorer(size=400, disagree=disagree).figure.axes
        widths = [
            np.ptp(line.get_xdata()) for line in (top.lines[0], top.lines[2], bottom.lines[0])
        ]
        variances = np.array([0.85 * 0.15, 0.9 * 0.1, disagree - 0.05**2])
        assert widths == pytest.approx(2 * 196 * np.sqrt(variances / 400))


def test_a_rare_class_covers_as_the_stratified_bootstrap_does():
    rng, labels, trials = np.random.default_rng(2), np.arange(205) < 5, 200
    hits = []
    for scores in rng.normal(size=(trials, 205)) + labels * np.sqrt(2) * stats.norm.ppf(0.97):
        wins = scores[labels][:, None] > scores[~labels]
        up, down = (rng.multinomial(n, np.full(n, 1 / n), 199) / n for n in wins.shape)
        low, high = np.quantile((up @ wins * down).sum(axis=1), [0.025, 0.975], method="weibull")
        hits.append(low <= 0.97 <= high)
    shown = percentages(bl.explore.rare_class()(positives=5, auc=0.97).reading)[1]
    assert abs(shown - np.mean(hits)) < 4 * np.sqrt(shown * (1 - shown) * (1 / trials + 1 / 1000))


@pytest.mark.parametrize("k", [1, 5, 15])
@pytest.mark.parametrize("noise", [False, True])
def test_the_error_rates_are_those_of_prediction_error(k, noise):
    rng, n, drawn = np.random.default_rng(3), 40, []
    X = rng.normal(size=(100, 2))
    y = rng.normal(size=100) > (0 if noise else 2 * X[:, 0])

    def fit(rows, labels):
        drawn.append(rows.astype(int))

        def predict(new):
            distance = np.linalg.norm(X[new.astype(int)][:, None] - X[rows.astype(int)], axis=2)
            return labels[distance.argsort(axis=1)[:, :k]].mean(axis=1) > 0.5

        return predict

    rows = np.arange(n)
    e = bl.prediction_error((rows, y[:n]), fit, "zero-one", B=50, rng=1)
    found = _models._errors(X, y, np.array(drawn[-50:]), np.array([k]))
    left_out = [fit(rows[rows != i], y[:n][rows != i])(rows[[i]]) != y[i] for i in rows]
    expected = {
        "True": np.mean(fit(rows, y[:n])(np.arange(n, 100)) != y[n:]),
        "Apparent": e.apparent,
        "Leave-one-out": np.mean(left_out),
        "Out-of-bag": e.out_of_bag,
        "Corrected": e.corrected,
        ".632": e.e632,
        ".632+": e.e632_plus,
    }
    assert {name: value[0] for name, value in found.items()} == pytest.approx(expected)


def test_one_neighbour_on_coin_flips_gives_the_known_errors():
    reading = bl.explore.flexibility()(neighbours=1, labels="coin flips").reading
    absent = (1 - 1 / 80) ** 80
    # One sample's error varies by about 0.07, and there are 100 samples.
    assert percentages(reading)[:6] == pytest.approx(
        [0.5, 0, 0.5, 0.5, absent / 2, 0.632 / 2], abs=4 * 0.007 + 0.005
    )
