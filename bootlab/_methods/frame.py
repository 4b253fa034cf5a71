"""A bootstrap's figures as a pandas table."""

from typing import Any

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._intervals.interval import Interval


def frame_of(e: Evidence, ci: Interval) -> Any:
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("to_frame needs pandas. Install it with: pip install pandas") from None
    f, r = e.statistic, e.replicates
    columns = {"estimate": r.estimate, "se": r.se, "bias": e.bias}
    columns |= {"low": np.ravel(ci.low), "high": np.ravel(ci.high)}
    names = pd.Index([label or f.name for label in f.labels], name="statistic")
    return pd.DataFrame(columns, names).assign(method=ci.method, level=ci.level)
