"""The bootstrap: choose what stands in for the population, draw from it, recompute."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bootlab import _engine, _fast, _probes, _weighted, plans
from bootlab._base import checks
from bootlab._base.samples import Batch, Sample, as_samples
from bootlab._result import BootstrapResult
from bootlab._run import Run
from bootlab._statistic import Statistic, loop
from bootlab.plans._regression import Regression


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
        Rows are observations. A tuple is several samples. Numbers reach the statistic as floats.
    statistic : callable
        Takes one argument for each sample, and returns a number or an array. Well-known ones
        such as ``np.mean``, and any with an `axis` argument, are computed a batch at a time.
    B : int
        The number of resamples, at most 100,000,000.
    plan : bootlab.plans.Plan, optional
        What stands in for the population. The default, ``Empirical()``, is the sample itself.
    paired : bool
        Whether the samples of a tuple are resampled together, row by row, or apart.
    rng : int or numpy.random.Generator, optional
        One seed gives the same replicates for any `workers`, and a larger B extends the run.
    workers : int
        Processes to share a slow statistic among, by joblib; -1 is every core.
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
    samples = as_samples(data, paired or isinstance(plan, Regression), nan_policy)
    plan, seed = plan._settle(samples), checks.seed(rng)
    worlds = [plan._fit(sample) for sample in samples]
    size = _engine.batch_size(samples, rows=plan._m(0) if type(plan) is plans.MOutOfN else 0)
    replay: Any = partial(_resamples, plan, worlds, B, size, seed, samples)

    if isinstance(plan, plans.Bayesian):
        weighted = _weighted.weighted_form(statistic, samples)
        f = Statistic(_weighted.with_equal_weights(statistic, samples), samples)
        compute: Any = partial(loop, weighted, f.shape)
    else:
        f = compute = Statistic(statistic, samples)
    centre = checked_plug_in(plug_in, f)
    if isinstance(plan, plans.MOutOfN) and _probes.grows_with_n(f):
        checks.warn(f"This statistic grows with n, so {plan!r} misjudges it. Use a mean per row.")

    if type(plan) is plans.Empirical and (q := _fast.direct_quantile(f.form, samples)):
        direct = _fast.DirectQuantiles(f.samples[0].parts[0], q, B, seed)
        values, replay = direct.replicates(), partial(direct.batches, size)
    else:
        quick = compute is f and f.form is not None
        values = _engine.run(compute, replay(f.samples), B, workers=workers, quick=quick)
    return BootstrapResult(Run(f, plan, worlds, replay, values, workers, centre), seed)


def _resamples(
    plan: plans.Plan,
    worlds: list[Any],
    B: int,
    size: int,
    seed: int,
    given: Sequence[Sample],
    samples: Sequence[Sample],
) -> Iterator[Batch]:
    """Draw B resamples of every sample, in batches."""
    if isinstance(plan, plans.Cluster):
        samples = given  # whose columns still have their names
    rng = _engine.generator(seed)
    draws = _fast.positions if type(plan) is plans.Empirical else plan._draws
    for drawn in zip(*(draws(world, B, size, rng) for world in worlds), strict=True):
        yield sum(map(plan._build, samples, worlds, drawn), ())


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
