"""The explorer takes a short cut to each slope, so check it against the long way."""

import numpy as np
import pytest

import bootlab as bl
from bootlab.explore._regression import _slope_shifts


def test_the_matrices_give_the_slopes_of_real_resamples():
    x, y = bl.datasets.engel().T
    fitted = np.polyval(np.polyfit(x, y, 1), x)
    e, n = y - fitted, len(x)
    shifts = _slope_shifts(x, 5, np.random.default_rng(1))

    rng = np.random.default_rng(1)
    rows, signs = rng.integers(n, size=(5, n)), rng.choice([-1, 1], (5, n))
    misses = y - [np.polyval(np.polyfit(*np.delete([x, y], i, 1), 1), x[i]) for i in range(n)]
    resamples = {
        "leverage": [(x, fitted + misses * sign) for sign in signs],
        "pairs": [(x[drawn], y[drawn]) for drawn in rows],
        "residual": [(x, fitted + e[drawn]) for drawn in rows],
        "wild": [(x, fitted + e * sign) for sign in signs],
    }
    for plan, tables in resamples.items():
        slopes = [np.polyfit(*table, 1)[0] for table in tables]
        assert np.polyfit(x, y, 1)[0] + shifts[plan] @ e == pytest.approx(slopes)
