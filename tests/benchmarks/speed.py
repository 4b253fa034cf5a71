"""Time bootlab beside its peers, and print the tables of docs/benchmarks.md.

Each time covers the call and the interval.
"""

import os
import platform
import subprocess
import sys
import tempfile
import time
import tracemalloc
from importlib.metadata import version

import numpy as np
from scipy import stats

import bootlab as bl

B = 9999
DATA = np.random.default_rng(1).exponential(size=(2, 100_000))
PACKAGES = ("numpy", "scipy", "arch", "resample", "foostrap", "numba", "rapidstats")


def seconds(work, budget):
    """Return the best time, of as many runs as fit the budget."""
    times = []
    while not times or (sum(times) < budget and len(times) < 200):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turns(*field, turns=4):
    """Return each one's best time. Taking turns keeps a slow spell from landing on just one."""
    best = [np.inf] * len(field)
    for turn in range(turns):
        for k, work in enumerate(field):
            if turn == 0 or best[k] < max(2, 5 * min(best)):  # one far behind is not timed again
                best[k] = min(best[k], seconds(work, budget=0.2))
    return best


def heading(*names, words=1):
    """Start a table whose first columns hold words, and the rest numbers."""
    print("\n|", " | ".join(names), "|")
    print("|" + "---|" * words + "--:|" * (len(names) - words))


def row(*cells):
    print("|" + "".join(f" {cell} |" if cell else " |" for cell in cells), flush=True)


def ms(t):
    return f"{1000 * t:,.1f}" if t < 0.01 else f"{1000 * t:,.0f}"


def met(success):
    return "yes" if success else "**no**"


def against_goal(ratio, goal):
    cut = np.floor(100 * ratio) / 100  # rounding up could show a missed goal as reached
    shown = f"{cut:.2f}" if ratio < 10 else f"{int(ratio)}"
    return (shown, "", "") if goal is None else (shown, f"{goal:g}", met(ratio >= goal))


def plain_function(x):
    return x.std() / x.mean()


def pearson(x, y, axis=-1):
    dx, dy = x - x.mean(axis, keepdims=True), y - y.mean(axis, keepdims=True)
    return (dx * dy).sum(axis) / np.sqrt((dx * dx).sum(axis) * (dy * dy).sum(axis))


# Name, n, interval, our statistic, the peers' statistic, and the goal.
WORK = [
    ("Mean", 20, "percentile", np.mean, np.mean, 2),
    ("Mean", 1000, "bca", np.mean, np.mean, 2),
    ("Mean", 10_000, "bca", np.mean, np.mean, 2.5),
    ("Median", 1000, "percentile", np.median, np.median, 50),
    ("Plain function", 100, "percentile", plain_function, plain_function, 1),
    ("Correlation", 500, "bca", bl.statistics.correlation, pearson, 2),
    ("Correlation, the peers' function", 500, "bca", pearson, pearson, None),
]


def contestants(n, method, ours, theirs):
    from arch.bootstrap import IIDBootstrap
    from resample.bootstrap import confidence_interval

    data = tuple(DATA[: 2 if theirs is pearson else 1, :n])
    paired, batch, rng = len(data) > 1, max(1, 2**16 // n), np.random.default_rng(1)
    options = {"n_resamples": B, "method": method, "paired": paired, "rng": 1}
    # resample's BCa takes one array, so it gets the pairs as rows.
    rows, of_rows = (np.c_[data], lambda z: theirs(*z.T)) if paired else (data[0], theirs)

    def floor():
        for start in range(0, B, batch):
            rng.integers(n, size=(min(batch, B - start), n))

    return {
        "bootlab": lambda: bl.bootstrap(data, ours, B=B, paired=paired, rng=1).ci(method),
        "SciPy": lambda: stats.bootstrap(data, theirs, **options),
        "SciPy, batched": lambda: stats.bootstrap(data, theirs, batch=batch, **options),
        "arch": lambda: IIDBootstrap(*data, seed=1).conf_int(theirs, B, method),
        "resample": lambda: confidence_interval(
            of_rows, rows, ci_method=method, size=B, random_state=1
        ),
        "NumPy's indices alone": floor,
    }


def everyday_work():
    names = list(contestants(*WORK[0][1:5]))
    heading("Work (ms)", *names, "Lead", "Goal", "Met")
    for name, n, method, ours, theirs, goal in WORK:
        times = in_turns(*contestants(n, method, ours, theirs).values())
        t = dict(zip(names, times, strict=True))
        lead = min(t["SciPy"], t["arch"], t["resample"]) / t["bootlab"]
        work = f"{name}, n = {n:,}, {method.replace('bca', 'BCa')}"
        row(work, *map(ms, times), *against_goal(lead, goal))


def duels():
    """Yield the work, our way, the peer's name and way, and the goal. A way returns two ends."""
    from arch.bootstrap import IIDBootstrap
    from foostrap import foostrap
    from rapidstats import Bootstrap

    def ours(data, statistic, method="percentile", B=B, **options):
        return lambda: bl.bootstrap(data, statistic, B=B, rng=1, **options).ci(method)

    def numba(*data, method="percentile", parallel=True, **options):
        options |= {"boot_samples": B, "ci_method": method, "parallel": parallel, "random_state": 1}
        name = "foostrap" if parallel else "foostrap, one thread"
        return name, lambda: foostrap(*data, **options).ci

    rng, s, plans, (x, y) = np.random.default_rng(2), bl.statistics, bl.plans, DATA
    flags, pairs = 1.0 * (rng.random(100_000) < 0.3), np.c_[x[:1000], y[:1000]]

    cases = flags[:1000] == 1, flags[:1000] + rng.normal(size=1000)
    auc, rust = ours(cases, s.auc, B=999, paired=True), Bootstrap(999, seed=1)
    yield "AUC, n = 1,000, B = 999", auc, "rapidstats", lambda: rust.roc_auc(*cases)[::2], 3

    predictors = rng.normal(size=(500, 5))
    design, response = np.c_[np.ones(500), predictors], predictors.sum(1) + rng.normal(size=500)

    def arch():
        resampler = IIDBootstrap(design, response, seed=1)
        return resampler.conf_int(lambda x, y: np.linalg.lstsq(x, y)[0], B, "percentile")

    for work, plan in [
        ("Linear coefficients, pairs, n = 500, p = 5", plans.Empirical()),
        ("The same, `Wild`", plans.Wild()),
        ("The same, `Residual`", plans.Residual()),
    ]:
        fit = ours((predictors, response), bl.models.Linear().coefficients, paired=True, plan=plan)
        yield work, fit, "arch, pairs", arch, 5

    ratio = "Ratio of means, n = 1,000, BCa", ours(pairs, s.ratio, "bca")
    yield *ratio, *numba(pairs, method="BCa", parallel=False), 1

    medians = ours((x[:1000], y[:1000]), s.difference(np.median))
    peer = numba(x[:1000], y[:1000], statistic="quantile")
    yield "Difference of medians, 1,000 + 1,000", medians, *peer, 1

    long_mean = numba(x[:10_000], method="BCa")
    shared = ours(x[:10_000], np.mean, "bca", workers=2)
    yield "Mean, n = 10,000, BCa, `workers=2`", shared, *long_mean, 0.8

    counted = ours(flags, np.mean, plan=plans.Counts())
    yield "Mean of 100,000 zeros and ones, `Counts`", counted, *numba(flags), 0.2

    groups = rng.integers(500, size=20_000)
    totals = np.c_[np.bincount(groups, x[:20_000]), np.bincount(groups)]
    clustered = ours(x[:20_000], np.mean, "bca", plan=plans.Cluster(groups))
    name, peer = numba(totals, method="BCa", parallel=False)
    yield "Mean of 20,000 rows in 500 clusters, BCa", clustered, f"{name}, given totals", peer, 0.3

    # The same peers at their defaults, against ours.
    yield *ratio, *numba(pairs, method="BCa"), None
    yield "Mean, n = 20", ours(x[:20], np.mean), *numba(x[:20]), None
    yield "Mean, n = 1,000", ours(x[:1000], np.mean), *numba(x[:1000]), None
    yield "Mean, n = 10,000, BCa", ours(x[:10_000], np.mean, "bca"), *long_mean, None
    peer = numba(pairs[:500], statistic="pearson", method="BCa")
    yield "Correlation, n = 500, BCa", ours(pairs[:500], s.correlation, "bca"), *peer, None


def heavier_work():
    heading("Work", "Peer", "bootlab (ms)", "Peer (ms)", "Lead", "Goal", "Met", words=2)
    for work, ours, peer, theirs, goal in duels():
        # This warms both up, and shows that they are doing the same work.
        (low, high), ends = ours(), np.array(theirs())
        assert (abs(ends - [low, high]) < 0.2 * (high - low)).all(), (work, low, high, ends)
        we, they = in_turns(ours, theirs, turns=5)
        row(work, peer, ms(we), ms(they), *against_goal(they / we, goal))


def fresh(setup, code, **environment):
    """Return what some code prints as seconds, in a process of its own."""
    program = f"import time, timeit, numpy as np; {setup}; {code}"
    output = subprocess.check_output([sys.executable, "-c", program], env=os.environ | environment)
    return float(output)


def first_calls():
    def first(call, **environment):
        setup = "x = np.linspace(0, 1, 1000); start = time.perf_counter()"
        return f"{fresh(setup, f'{call}; print(time.perf_counter() - start)', **environment):.2f}"

    heading("Import and first call", "Seconds")
    row("bootlab, a mean", first("import bootlab; bootlab.bootstrap(x, np.mean).ci()"))
    row(
        "rapidstats, an AUC",
        first("import rapidstats; rapidstats.Bootstrap(999).roc_auc(np.sin(9 * x) > 0, x)"),
    )
    call = f"from foostrap import foostrap; foostrap(x, boot_samples={B}, ci_method='percentile')"
    with tempfile.TemporaryDirectory() as cache:
        row("foostrap, a mean, newly installed", first(call, NUMBA_CACHE_DIR=cache))
        row("The same, once its compiled code is on disk", first(call, NUMBA_CACHE_DIR=cache))


def bca_of_mean(n, resamples=B):
    return bl.bootstrap(DATA[0, :n], np.mean, B=resamples, rng=1).ci("bca")


def scaling():
    heading("BCa of a mean", "ms", "ns a value")
    for n, resamples in [(1000, 999), (1000, B), (1000, 99_999), (10_000, B), (100_000, B)]:
        t = seconds(lambda n=n, resamples=resamples: bca_of_mean(n, resamples), budget=1)
        row(f"n = {n:,}, B = {resamples:,}", ms(t), f"{1e9 * t / n / resamples:.1f}")


def the_rest():
    def slow(x):
        return x.mean() + 0 * sum(k * k for k in range(50_000))

    def shared(workers):
        return lambda: bl.bootstrap(DATA[0, :100], slow, B=999, rng=1, workers=workers)

    def alone(setup, call):
        timed = f"print(min(timeit.repeat(lambda: {call}, number=1, repeat=200)))"
        return fresh(f"{setup}; x = np.linspace(0, 1, 20)", timed)

    heading("Measure", "Result", "Goal", "Met")
    tracemalloc.start()
    bca_of_mean(100_000)
    peak = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    row(
        "Peak memory, BCa of a mean, n = 100,000", f"{peak:.0f} MB", "under 100 MB", met(peak < 100)
    )

    one, two = in_turns(shared(1), shared(2), turns=3)
    row("Gain from `workers=2` on a slow statistic", *against_goal(one / two, 1.6))

    timer = "import time; t = time.perf_counter(); import bootlab; print(time.perf_counter() - t)"
    load = min(float(subprocess.check_output([sys.executable, "-c", timer])) for _ in range(5))
    row("`import bootlab`", f"{load:.2f} s", "under 0.4 s", met(load < 0.4))

    study = seconds(lambda: bl.studies.small_sample_bias(factors=[*range(1, 11), 100], rng=1), 3)
    work = "Ma's study: 1,000 samples, B = 5,000, eleven factors"
    row(work, f"{study:.1f} s", "under 15 s", met(study < 15))

    # Importing bootlab warms up the allocator, which speeds SciPy too. So time each alone.
    we = alone("import bootlab", "bootlab.bootstrap(x, np.mean, rng=1).ci()")
    they = alone("from scipy import stats", "stats.bootstrap((x,), np.mean, method='percentile')")
    work = "Lead over SciPy for a mean, n = 20, each in a process of its own"
    row(work, *against_goal(they / we, None))


if __name__ == "__main__":
    os.environ["BOOTLAB_PROGRESS"] = "0"
    for limit in ("OMP_NUM_THREADS", "NUMBA_NUM_THREADS", "POLARS_MAX_THREADS"):
        os.environ.pop(limit, None)  # the compiled peers get every core, as they do by default
    packages = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    print(f"Python {platform.python_version()} on {os.cpu_count()} cores; {packages}")
    everyday_work()
    heavier_work()
    first_calls()
    scaling()
    the_rest()
