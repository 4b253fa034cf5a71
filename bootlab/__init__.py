"""The bootstrap, the jackknife and their relatives, in code that a student can read.

>>> import numpy as np
>>> import bootlab as bl
>>> result = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1)
>>> round(result.estimate), round(result.se, -1)
(288, 30.0)
"""

import importlib
from typing import TYPE_CHECKING, Any

from bootlab import datasets, density, models, plans, statistics, studies
from bootlab._base.checks import BootstrapWarning
from bootlab._bootstrap import bootstrap
from bootlab._diagnostics import Finding
from bootlab._exact import exact_bootstrap
from bootlab._files import read
from bootlab._hypothesis import HypothesisResult, bootstrap_test, permutation_test
from bootlab._interval import Interval
from bootlab._jackknife import JackknifeResult, jackknife
from bootlab._result import BootstrapResult
from bootlab._simdat import simdat

if TYPE_CHECKING:
    from bootlab import exercises, explore, plots

__version__ = "0.1.0"

__all__ = [
    "BootstrapResult",
    "BootstrapWarning",
    "Finding",
    "HypothesisResult",
    "Interval",
    "JackknifeResult",
    "bootstrap",
    "bootstrap_test",
    "datasets",
    "density",
    "exact_bootstrap",
    "exercises",
    "explore",
    "jackknife",
    "models",
    "permutation_test",
    "plans",
    "plots",
    "read",
    "simdat",
    "statistics",
    "studies",
]


def __getattr__(name: str) -> Any:
    # These load matplotlib or ipywidgets, which are slow to import, so they wait until used.
    if name in ("exercises", "explore", "plots"):
        return importlib.import_module(f"bootlab.{name}")
    raise AttributeError(f"module 'bootlab' has no attribute {name!r}")
