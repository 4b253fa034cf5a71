"""The bootstrap: choose what stands in for the population, draw from it, recompute."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab import plans
from bootlab._advice import probes
from bootlab._advice.evidence import Evidence
from bootlab._base import checks
from bootlab._base.samples import as_samples
from bootlab._engine.statistic import Statistic
from bootlab._engine.steps import draw, prepare, recompute
from bootlab._methods.result import BootstrapResult


def bootstrap(
    data: Any,
    statistic: Callable[..., Any],
    *,
    B: int = 9999,
    plan: plans.Plan | None = None,
    paired: bool = False,
    rng: checks.Seed = None,
    workers: int = 1,
    nan_policy: str = "raise",
    plug_in: ArrayLike | None = None,
) -> BootstrapResult:
    """Estimate how a statistic would vary from sample to sample, by resampling the data.

    Parameters
    ----------
    data : list, array, Series, DataFrame, or a tuple of these
        Rows are observations. A tuple is several samples. The statistic gets rows of your own
        array or pandas or polars object, with their types and index, and a list as an array. It
        gets floats where integers would overflow or cannot hold what it stores in them, and a
        fresh index where it relies on labels that do not repeat.
    statistic : callable
        Takes one argument for each sample, and returns a number or an array. The numbers of a
        Series, dict, named tuple or SciPy result keep their names, and are matched by them. NaN
        counts as undefined, and an infinite value keeps its rank. Well-known statistics such as
        ``np.mean``, and any with an `axis` argument, are computed a batch at a time.
    B : int
        The number of resamples, at most 100,000,000.
    plan : bootlab.plans.Plan, optional
        What stands in for the population. The default, ``Empirical()``, is the sample itself.
    paired : bool
        Whether the samples of a tuple are resampled together, row by row, or apart.
    rng : int or numpy.random.Generator, optional
        One seed gives the same replicates for any `workers`, and a larger B extends the run.
    workers : int
        How many cores share the work; -1 is every core. Well-known statistics use threads. Any
        other goes to processes by joblib, or to a cluster under ``joblib.parallel_config``.
    nan_policy : {"raise", "omit"}
        Whether rows with missing values are refused, or dropped with a warning.
    plug_in : float or array, optional
        The true value in the world that is resampled, from which the bias is measured. Give it
        when that is not the estimate: for a variance with divisor n - 1, it is ``np.var(data)``.
        Intervals pivot on it too, so never give the real population's value.

    Returns
    -------
    BootstrapResult

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1)
    >>> round(r.estimate), round(r.se, -1)
    (288, 30.0)

    Two independent samples:

    >>> r = bl.bootstrap(bl.datasets.mouse(), bl.statistics.mean_difference, rng=1)
    >>> r.ci().low < 0 < r.ci().high
    True
    """
    B, workers, plan = checks.resamples(B), checks.workers(workers), checked_plan(plan)
    samples = as_samples(data, paired or plan.needs_pairs, nan_policy)
    plan, seed = plan.settled_for(samples), checks.seed(rng)
    f = prepare(statistic, samples, plan)
    truth = checked_plug_in(plug_in, f)
    if plan.rescaling_rate is not None and probes.grows_with_n(f):
        checks.warn(f"This statistic grows with n, so {plan!r} misjudges it. Use a mean per row.")

    # 1. Choose what stands in for the population.
    worlds = [plan.fit_sample(sample) for sample in f.given]
    # 2. Draw resamples from it.
    resamples = draw(plan, worlds, f, B, seed)
    # 3. Recompute the statistic on each.
    replicates = recompute(f, resamples, workers)

    return BootstrapResult(Evidence(f, resamples, replicates, workers, truth), seed)


def checked_plan(plan: Any) -> plans.Plan:
    if plan is not None and not isinstance(plan, plans.Plan):
        raise TypeError(
            f"plan must be such as bootlab.plans.Block(), with its brackets, not {plan!r:.60}."
        )
    return plans.Empirical() if plan is None else plan


def checked_plug_in(plug_in: Any, statistic: Statistic) -> np.ndarray | None:
    if plug_in is None:
        return None
    value = np.array(plug_in)
    if (
        value.dtype.kind not in "iuf"
        or value.shape != statistic.shape
        or not np.isfinite(value).all()
    ):
        raise ValueError(
            f"plug_in must be finite and shaped like the estimate, not {plug_in!r:.60}."
        )
    return value.astype(float).ravel()
