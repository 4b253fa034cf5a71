"""The recipes for the three simulated files in bootlab/datasets. Run this file to rewrite them."""

import numpy as np
from scipy import ndimage, special, stats

from bootlab import datasets


def thesis_times(rng):
    """Three years plus an exponential wait, drawn within each band so as to give its count."""
    law = stats.expon(loc=3, scale=1.1)
    bands = [(3, 3.99, 77), (4.01, 5.99, 33), (6.01, np.inf, 10)]
    years = [law.ppf(rng.uniform(*law.cdf([low, high]), count)) for low, high, count in bands]
    return rng.permutation(np.concatenate(years)).round(2)


def salaries(rng):
    """Fix the printed extremes and quartiles, and join them with log-logistic quantiles."""
    fixed = {0: 5.87, 51: 10.1, 52: 10.1, 103: 13.075, 154: 17.6, 155: 17.6, 206: 145}  # by rank
    free = np.setdiff1d(range(207), list(fixed)) + rng.uniform(-0.5, 0.5, 200)
    knots, scores = (special.logit((np.array(r) + 0.5) / 207) for r in (list(fixed), free))
    filled = np.exp(np.interp(scores, knots, np.log(list(fixed.values()))))
    return rng.permutation([*fixed.values(), *filled.round(2)])


def vehicle_grid(rng):
    """Paint parts with invented chances, blur their edges, and add noise inside the outline."""
    y, x = np.mgrid[:48, :120]
    hull = (y >= 19) & (y < 35) & (x >= 2) & (x < 118)
    hull &= x >= 3 * (26 - y)  # the sloping front
    turret = (y < 19) & (((x - 68) / 32) ** 2 + ((y - 19) / 17) ** 2 < 1)
    parts = [
        ((y >= 9) & (y < 12) & (x >= 4) & (x < 45), 0.35),  # gun
        ((y >= 35) & (y < 47) & (abs(x - 60) < 94 - y), 0.2),  # tracks
        (np.hypot((x - 12) % 16 - 8, y - 40.5) < np.where(abs(x - 60) < 48, 5, 0), 0.4),  # wheels
        (hull, 0.45),
        (turret, 0.8),
        (hull & (x >= 30) & (x < 72), 1.0),  # crew and ammunition
        (hull & (x >= 84), 0.85),  # engine
    ]
    chance = np.zeros((48, 120))
    for part, value in parts:
        chance[part] = value
    noisy = ndimage.uniform_filter(chance, 3) + rng.normal(0, 0.1, chance.shape)
    return np.where(chance > 0, noisy.clip(0, 1), 0).round(2)


HEADERS = {
    thesis_times: "simulated_years",
    salaries: "simulated_salary",
    vehicle_grid: ",".join(f"simulated_{column + 1}" for column in range(120)),
}

if __name__ == "__main__":
    for recipe, header in HEADERS.items():
        values = recipe(np.random.default_rng(1))
        np.savetxt(datasets.path(recipe.__name__), values, "%g", ",", header=header, comments="")
