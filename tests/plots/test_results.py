"""Summaries and plots show the result's own numbers, and users' text as text."""

import io

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bootlab as bl
from bootlab._base.table import number
from bootlab.statistics import mean_difference

FREIGHT = bl.datasets.freight()


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def line(ax, label):
    return next(line for line in ax.lines if line.get_label().startswith(label))


def test_a_summary_has_the_figures_the_seed_and_the_findings():
    r = bl.bootstrap(FREIGHT, np.mean, rng=7)
    for shown in (repr(r), r._repr_html_()):
        low, high = r.ci()
        for text in ("288.3", f"{r.se:.1f}", f"{low:.1f} to {high:.1f}", "seed 7", "only 12 rows"):
            assert text in shown
    calm = bl.bootstrap(np.random.default_rng(1).random(100), np.mean, rng=1)
    assert "no guarantee" in repr(calm)
    assert "31.1" in repr(bl.jackknife(FREIGHT, np.mean))
    assert "0.1333" in repr(bl.permutation_test(([9, 10], [0, 1, 2, 3]), mean_difference))


@pytest.mark.parametrize(
    ("value", "scale", "text"),
    [
        (1234.567, 12, "1,234.6"),
        (-0.0001, 5, "0.00"),
        (1e9 + 0.25, 0.1, "1,000,000,000.250"),
        (1.23456e-12, 2e-14, "1.2346e-12"),
        (7, 0, "7"),
        (np.inf, 1, "inf"),
    ],
)
def test_numbers_are_rounded_by_their_uncertainty(value, scale, text):
    assert number(value, scale) == text


def test_column_names_stay_text():
    names = ["<b>cost</b>", r"$ per \kg $", "\x1b[31mred"]
    table = pd.DataFrame(np.random.default_rng(1).random((40, 3)), columns=names)
    r = bl.bootstrap(table, lambda t: t.mean(), B=199, rng=1)
    assert "<b>" not in r._repr_html_() and "&lt;b&gt;cost" in r._repr_html_()
    assert "$ per" not in r._repr_html_() and "\x1b" not in repr(r)
    axes = r.plot()
    axes[0].figure.savefig(io.BytesIO())  # would raise if \kg were read as maths
    assert "<b>cost</b>" in axes[0].get_xlabel()


def test_a_bootstrap_plot_marks_the_estimate_and_the_interval_on_a_density():
    r = bl.bootstrap(FREIGHT, np.mean, rng=1)
    ax = r.plot(interval="bca", level=0.9)
    assert line(ax, "Estimate").get_xdata()[0] == r.estimate
    assert tuple(line(ax, "90% BCa").get_xdata()) == r.ci("bca", 0.9)
    heights, edges, _ = ax.patches[0].get_data()
    assert heights @ np.diff(edges) == pytest.approx(1, abs=0.01)


def test_few_distinct_values_are_drawn_as_spikes_of_probability():
    spikes = bl.exact_bootstrap([1, 3], np.mean).plot(interval=None).collections[0].get_segments()
    assert np.array(spikes)[:, 1] == pytest.approx(np.array([[1, 0.25], [2, 0.5], [3, 0.25]]))


def test_the_shaded_tail_of_a_test_is_its_p_value():
    test = bl.permutation_test(bl.datasets.mouse(), mean_difference, alternative="greater", B=11440)
    heights, edges, _ = test.plot().patches[1].get_data()
    assert heights @ np.diff(edges) == pytest.approx(test.pvalue)


def test_jackknife_and_coverage_plots_draw_their_numbers():
    j = bl.jackknife(FREIGHT, np.mean)
    assert np.array_equal(line(j.plot(), "With one row").get_ydata(), j.replicates)
    assert bl.jackknife(FREIGHT, np.mean, d=4).plot().get_ylabel() == "Density"
    study = bl.studies.coverage(stats.expon(), np.mean, 1, n=5, samples=50, B=199, rng=1)
    misses = [-100 * study.too_low["percentile"], 100 * study.too_high["percentile"]]
    assert [bar.get_width() for bar in study.plot().patches] == pytest.approx(misses)


@pytest.mark.filterwarnings("ignore::bootlab.BootstrapWarning")
@pytest.mark.parametrize("data", [[0.1] * 5, [0.1, 0.2, 0.7], [0] * 99 + [1e12], FREIGHT + 1e13])
def test_awkward_results_still_print_and_plot(data):
    r = bl.bootstrap(data, np.mean, B=299, rng=1)
    ax = r.plot(interval="auto")
    ax.figure.savefig(io.BytesIO())
    assert ax.get_xlim()[0] <= r.estimate <= ax.get_xlim()[1] and "nan" not in repr(r)
