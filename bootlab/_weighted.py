"""Statistics of weighted data, for the Bayesian bootstrap."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from bootlab import _fast
from bootlab._base.samples import Sample
from bootlab._statistic import parameter


def weighted_form(function: Any, samples: Sequence[Sample]) -> Callable[..., Any]:
    """Return the statistic as a function of one array of weights for each sample."""
    parts = [part for sample in samples for part in sample.parts]
    form = _fast.recognise(function, samples)
    if form and not form.extreme:
        x = [np.asarray(part, dtype=float) for part in parts]
        if form.difference:
            return lambda *w: _weighted(form, x[0], w[0]) - _weighted(form, x[1], w[-1])
        return partial(_weighted, form, x[0] if len(x) == 1 else np.column_stack(x))
    if form or parameter(function, "weights") is None:
        raise TypeError(
            "Bayesian() reweights the rows, and this statistic has no weighted form. Give it a "
            "`weights` argument, as np.average has, or use Empirical()."
        )
    return lambda *w: function(*(part.copy() for part in parts), weights=w if w[1:] else w[0])


def with_equal_weights(function: Any, samples: Sequence[Sample]) -> Any:
    """Return the statistic as a function of the data alone, even if it insists on weights."""
    if _fast.recognise(function, samples):
        return function

    def unweighted(*parts: Any) -> Any:
        w = tuple(np.full(len(part), 1 / len(part)) for part in parts[: len(samples)])
        return function(*parts, weights=w if w[1:] else w[0])

    unweighted.__name__ = getattr(function, "__name__", "statistic")
    return unweighted


def _weighted(form: _fast.Form, x: np.ndarray, w: np.ndarray) -> float:
    if form.name == "mean":
        return w @ x
    if form.name == "quantile":
        return np.quantile(x, form.parameter, weights=w, method="inverted_cdf")
    d = x - w @ x
    if x.ndim == 1:
        variance = w @ d**2 * len(x) / (len(x) - form.parameter)
        return variance if form.name == "variance" else np.sqrt(variance)
    (xx, xy), (_, yy) = (w * d.T) @ d
    return xy / xx if form.name == "slope" else np.clip(xy / np.sqrt(xx * yy), -1, 1)
