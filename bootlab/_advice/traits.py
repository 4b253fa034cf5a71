"""A statistic's traits on these data: as it declares them if it is built in, and probed if not."""

import math
from dataclasses import replace

import numpy as np

from bootlab._advice import probes
from bootlab._base.traits import Traits
from bootlab._engine.statistic import Statistic


def traits_of(statistic: Statistic, used: probes.Used) -> list[Traits]:
    """Return the traits of each number that the statistic returns."""
    if statistic.shortcut:
        found = [_declared(statistic.shortcut.traits, used)] * statistic.estimate.size
    else:
        found = _probed(statistic, used)
    ends = _ends_of_scale(used)
    return [replace(t, limits=(*t.limits, *ends)) if t.location else t for t in found]


def _declared(traits: Traits, used: probes.Used) -> Traits:
    """Add what depends on the data."""
    columns = [x for columns in used for x in columns.values()]
    if traits.location and all(x.min() >= 0 or x.max() <= 0 for x in columns):
        traits = replace(traits, limits=(*traits.limits, 0))
    if (q := traits.quantile) is not None and all(_is_outermost(q, x) for x in columns):
        traits = replace(traits, extreme=True)
    return traits


def _is_outermost(q: float, x: np.ndarray) -> bool:
    """Whether the q quantile is read from the few values at one end."""
    n, k = len(x), probes.rows_at_each_end(len(x))
    from_the_end = math.ceil((n - 1) * min(q, 1 - q) - 1e-9)
    return from_the_end < k < n / 2 and probes.typical_gap(x) > 0


def _probed(statistic: Statistic, used: probes.Used) -> list[Traits]:
    smooth = probes.is_smooth(statistic, used)
    extreme = probes.rests_on_extremes(statistic, used)
    location = probes.is_location(statistic)
    one_signed = probes.keeps_its_sign(statistic, used)
    within_one = probes.stays_within_one(statistic, used)
    has_units = probes.has_units(statistic, used) | location
    mean = probes.is_mean(statistic, used)
    quantile = probes.which_quantile(statistic, used)
    found = []
    for k, q in enumerate(quantile):
        limits: tuple[float, ...] = (0,) if one_signed[k] else ()
        if within_one[k] and not has_units[k]:
            limits += (-1, 1)
        found.append(
            Traits(
                smooth=bool(smooth[k] or mean[k]),
                extreme=bool(extreme[k]),
                location=bool(location[k]),
                limits=limits,
                unit_free=not (has_units[k] or mean[k]),
                mean=bool(mean[k]),
                quantile=None if np.isnan(q) else float(q),
            )
        )
    return found


def _ends_of_scale(used: probes.Used) -> list[float]:
    """Return the least and greatest values of what look like 0/1 data or ratings."""
    ends = []
    for column in used[0].values():
        values = np.unique(column)
        if len(values) <= min(7, len(column) / 2) and not (values % 1).any():
            ends += [values[0], values[-1]]
    return ends
