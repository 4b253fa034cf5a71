"""`workers` on a Dask cluster: two worker processes on this machine's loopback address."""

import os

import joblib
import numpy as np
import pytest
from distributed import Client, LocalCluster

import bootlab as bl


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    # With no address for its dashboard, the scheduler would still serve its health on port 8787.
    options["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **options) as local, Client(local) as c:
        yield c


def test_a_slow_statistic_gives_the_same_results_on_a_cluster(cluster):
    def spread(x):
        return x.std() / x.mean()

    x = bl.datasets.freight()
    alone = bl.bootstrap(x, spread, B=399, rng=1)
    with joblib.parallel_config(backend="dask"):
        shared = bl.bootstrap(x, spread, B=399, rng=1, workers=-1)
        interval = shared.ci("bca", 0.8)
    assert np.array_equal(shared.replicates, alone.replicates)
    assert tuple(interval) == tuple(alone.ci("bca", 0.8))


def test_the_work_is_done_by_the_clusters_own_processes(cluster):
    with joblib.parallel_config(backend="dask"):
        r = bl.bootstrap([1, 2], lambda x: os.getpid() + x[0] / 10, B=64, rng=1, workers=-1)
    assert set(r.replicates.astype(int)) <= set(cluster.run(os.getpid).values())


def test_a_coverage_study_gives_the_same_results_on_a_cluster(cluster):
    def study(workers):
        return bl.studies.coverage(
            lambda rng, n: rng.exponential(size=n),
            np.mean,
            1,
            n=10,
            samples=40,
            B=199,
            rng=1,
            workers=workers,
        )

    with joblib.parallel_config(backend="dask"):
        shared = study(-1)
    assert str(shared) == str(study(1))
