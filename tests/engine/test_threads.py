"""Quick statistics share their work among threads, where there are any."""

import os
import sys
import threading

import numpy as np
import pytest

import bootlab as bl
from bootlab._engine.threads import map_in_threads

X, Y = np.random.default_rng(1).exponential(size=(2, 3001))


@pytest.fixture(autouse=True)
def four_cores(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 4)


@pytest.mark.parametrize(
    ("data", "statistic", "plan"),
    [
        (X, np.mean, None),
        (X[:3000], np.max, None),
        ((X, Y[:500]), bl.statistics.difference(np.median), None),
        (X, np.std, bl.plans.Balanced()),
        (np.c_[X, Y], bl.models.Linear().coefficients, bl.plans.Wild()),
    ],
)
def test_any_number_of_threads_gives_the_same_replicates(data, statistic, plan):
    one, *more = (
        bl.bootstrap(data, statistic, plan=plan, B=500, rng=1, workers=w) for w in (1, 2, -1)
    )
    assert all(np.array_equal(r.replicates, one.replicates) for r in more)


def test_tasks_run_side_by_side_and_keep_their_order():
    meeting = threading.Barrier(3, timeout=30)

    def meet(k):
        meeting.wait()
        return k

    assert map_in_threads(meet, range(9), 3) == list(range(9))


@pytest.mark.parametrize("in_main_thread", [True, False])
def test_an_error_in_one_thread_stops_them_all(in_main_thread):
    def fail(_):
        if (threading.current_thread() is threading.main_thread()) == in_main_thread:
            raise KeyError("no")

    before = threading.active_count()
    with pytest.raises(KeyError):
        map_in_threads(fail, iter(int, 1), 2)  # endless
    assert threading.active_count() == before


def test_a_browser_starts_no_thread(monkeypatch):
    expected = bl.bootstrap(X, np.mean, B=200, rng=1).replicates
    monkeypatch.setattr(sys, "platform", "emscripten")
    monkeypatch.delattr(threading.Thread, "start")
    assert np.array_equal(bl.bootstrap(X, np.mean, B=200, rng=1, workers=2).replicates, expected)
