"""The book's figures with sliders. Many take your own data in place of the book's.

Leave one as the last line of a notebook cell to get its sliders, or call it to get one frame.
"""

from ._bias import variance_bias
from ._blocks import block_coverage, block_length
from ._clusters import cluster_coverage
from ._density import histogram_bins, kernel_width, nearest_neighbours
from ._experiments import peeking, visits_or_users
from ._explorer import Explorer
from ._failures import heavy_tails, m_out_of_n, mean_and_maximum
from ._interval_coverage import coverage_by_method
from ._intervals import interval_methods, percentile_interval, repeated_intervals
from ._jackknife import delete_d, leave_one_out
from ._many_questions import many_outcomes, widening_band
from ._models import flexibility, holdout_size, rare_class, two_models
from ._monte_carlo import many_seeds, seed_or_sample
from ._own_data import own_data
from ._parametric import fitted_models, wrong_model
from ._regression import unequal_variance
from ._resampling import growing_run, one_resample
from ._simdat import simdat_points, simdat_replicates, simdat_steps
from ._slider import Slider
from ._small_samples import imputation, tail_bias
from ._smoothing import smoothed_bootstrap, step_growth, step_views
from ._two_groups import choice_of_statistic, effect_and_power, null_distribution

__all__ = [
    "Explorer",
    "Slider",
    "block_coverage",
    "block_length",
    "choice_of_statistic",
    "cluster_coverage",
    "coverage_by_method",
    "delete_d",
    "effect_and_power",
    "fitted_models",
    "flexibility",
    "growing_run",
    "heavy_tails",
    "histogram_bins",
    "holdout_size",
    "imputation",
    "interval_methods",
    "kernel_width",
    "leave_one_out",
    "m_out_of_n",
    "many_outcomes",
    "many_seeds",
    "mean_and_maximum",
    "nearest_neighbours",
    "null_distribution",
    "one_resample",
    "own_data",
    "peeking",
    "percentile_interval",
    "rare_class",
    "repeated_intervals",
    "seed_or_sample",
    "simdat_points",
    "simdat_replicates",
    "simdat_steps",
    "smoothed_bootstrap",
    "step_growth",
    "step_views",
    "tail_bias",
    "two_models",
    "unequal_variance",
    "variance_bias",
    "visits_or_users",
    "widening_band",
    "wrong_model",
]
