"""The bootstrap, the jackknife and their relatives, in code that a student can read.

>>> import numpy as np
>>> import bootlab as bl
>>> result = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1)
>>> round(result.estimate), round(result.se, -1)
(288, 30.0)
"""

import importlib
from typing import Any

from bootlab import _old_pickles, datasets, density, models, plans, statistics, studies
from bootlab._advice.findings import Finding
from bootlab._base.checks import BootstrapWarning
from bootlab._base.stored import _restore  # noqa: F401 (pickles look for it here)
from bootlab._files import read
from bootlab._intervals.interval import Interval
from bootlab._methods.bootstrap import bootstrap
from bootlab._methods.exact import exact_bootstrap
from bootlab._methods.hypothesis import HypothesisResult
from bootlab._methods.influence import InfluenceResult
from bootlab._methods.intervals import auto_rule
from bootlab._methods.jackknife import JackknifeResult, jackknife
from bootlab._methods.null_bootstrap import bootstrap_test
from bootlab._methods.permutation import independence_test, permutation_test
from bootlab._methods.prediction import PredictionResult, prediction_error
from bootlab._methods.result import BootstrapResult
from bootlab._methods.simdat import simdat

_old_pickles.install()

__version__ = "0.1.0"

__all__ = [
    "BootstrapResult",
    "BootstrapWarning",
    "Finding",
    "HypothesisResult",
    "InfluenceResult",
    "Interval",
    "JackknifeResult",
    "PredictionResult",
    "auto_rule",
    "bootstrap",
    "bootstrap_test",
    "datasets",
    "density",
    "exact_bootstrap",
    "exercises",
    "explore",
    "independence_test",
    "jackknife",
    "models",
    "permutation_test",
    "plans",
    "plots",
    "prediction_error",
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


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
