"""SimDat, Taylor and Thompson's way to make new points that look like the data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from bootlab._base import checks
from bootlab._base.samples import Sample
from bootlab._base.stored import Stored
from bootlab.plans._base import PLAIN, Plan


class Clouds(Stored):
    """Each point's cloud: itself and its m - 1 nearest neighbours."""

    def __init__(self, x: np.ndarray, m: int) -> None:
        from scipy.spatial import KDTree

        self.x, self.m = x.reshape(len(x), -1), m
        if m > len(x):
            raise ValueError(
                f"A cloud of m = {m:,} points needs as many rows. Use m <= {len(x):,}."
            )
        if self.x.shape[1] >= 5:
            checks.warn(
                f"In {self.x.shape[1]} dimensions even nearest neighbours are far apart, so SimDat "
                "may blur separate groups together. Plot each column beside the real one."
            )
        sd = self.x.std(axis=0)
        self._tree = KDTree(self.x / np.where(sd > 0, sd, 1))
        # Every cloud is listed in advance if that takes little memory, and looked up if not.
        self._listed = self._find(np.arange(len(x))) if len(x) * m <= 2**22 else None

    def _find(self, points: np.ndarray) -> np.ndarray:
        return self._tree.query(self._tree.data[points], k=self.m)[1].reshape(-1, self.m)

    def draw(self, size: int, rng: Generator) -> np.ndarray:
        """Return pseudo-points: each is a cloud's mean plus a random mix of its deviations."""
        m, points = self.m, []
        half, step = np.sqrt(3 * (m - 1)) / m, max(1, 2**16 // m)
        for start in range(0, size, step):
            u = rng.random((min(step, size - start), m + 1))
            picked = (u[:, 0] * len(self.x)).astype(int)
            cloud = self.x[self._find(picked) if self._listed is None else self._listed[picked]]
            weights = 1 / m + half * (2 * u[:, 1:] - 1)
            mean = cloud.mean(axis=1)
            points.append(mean + np.einsum("im,imp->ip", weights, cloud - mean[:, None]))
        return np.concatenate(points)


@dataclass(frozen=True)
class SimDat(Plan):
    """Make each resampled row by mixing a random point with its nearest neighbours.

    Neighbours are found after scaling each column to unit variance. The new points vary a little
    less than the data do. From five dimensions on, separate groups may blur, and SimDat warns.

    Parameters
    ----------
    m : int, optional
        The points in a cloud; 1 gives the ordinary bootstrap. By Taylor's rule of thumb it is
        5% of n, or 2% from n = 1,000, and here at least 2.

    Examples
    --------
    >>> import bootlab as bl
    >>> r = bl.bootstrap(bl.datasets.impact(), bl.statistics.extreme_spread, plan=SimDat(3), rng=1)
    >>> round(r.bias)
    -11
    """

    m: int | None = None

    allowed_intervals = (*PLAIN, "studentized")

    def __post_init__(self) -> None:
        if self.m is not None:
            object.__setattr__(self, "m", checks.whole_number(self.m, "m"))

    def fit(self, x: np.ndarray) -> Clouds:
        return Clouds(x, self._m(len(x)))

    def draw(self, clouds: Clouds, count: int, rng: Generator) -> np.ndarray:
        n = len(clouds.x)
        return clouds.draw(count * n, rng).reshape(count, n, -1)

    def _m(self, n: int) -> int:
        return self.m or max(2, round(n * (0.02 if n >= 1000 else 0.05)))

    def settled_for(self, samples: Sequence[Sample]) -> Plan:
        return replace(self, m=self._m(len(samples[0]))) if len(samples) == 1 else self
