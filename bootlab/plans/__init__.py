"""What stands in for the population. Pass one as ``bootstrap(data, statistic, plan=...)``.

Every plan does two things. ``fit`` makes a *world* from the data, and ``draw`` takes resamples
from that world. To write your own, subclass `Plan` or `RowPlan`.

Every plan has the percentile and normal intervals, and all but `Bayesian` the basic one. Its
``allowed_intervals`` lists the others, and any that is not there is refused with the reason.
"""

from bootlab.plans._base import Plan, RowPlan
from bootlab.plans._blocks import Block
from bootlab.plans._counts import Counts
from bootlab.plans._groups import Cluster, Stratified
from bootlab.plans._parametric import Parametric
from bootlab.plans._regression import Residual, Wild
from bootlab.plans._rows import Balanced, Bayesian, Empirical, MOutOfN, Subsample
from bootlab.plans._simdat import SimDat
from bootlab.plans._smooth import Imputed, Smoothed, Step
from bootlab.plans._subsets import RandomSubsample

__all__ = [
    "Balanced",
    "Bayesian",
    "Block",
    "Cluster",
    "Counts",
    "Empirical",
    "Imputed",
    "MOutOfN",
    "Parametric",
    "Plan",
    "RandomSubsample",
    "Residual",
    "RowPlan",
    "SimDat",
    "Smoothed",
    "Step",
    "Stratified",
    "Subsample",
    "Wild",
]
