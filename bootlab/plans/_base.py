"""The two kinds of plan: one draws new values, the other draws the positions of rows."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.random import Generator

from bootlab._base.samples import Batch, Sample

#: The intervals that need nothing but the replicates. A studentized one also needs a standard
#: error in each resample: "formula" allows it given `se=`, and "studentized" by the jackknife too.
PLAIN = ("percentile", "basic", "normal", "formula")


class Plan:
    """A plan that draws new values. Subclass it, write `draw`, and write `fit` if you need to.

    Examples
    --------
    Undo the rounding of whole numbers by adding noise to each resampled value:

    >>> import bootlab as bl
    >>> class Unrounded(bl.plans.Plan):
    ...     def draw(self, x, count, rng):
    ...         shape = (count, len(x))
    ...         return rng.choice(x, shape) + rng.uniform(-0.5, 0.5, shape)
    >>> round(bl.bootstrap([1, 2, 2, 3, 7], np.mean, plan=Unrounded(), rng=1).se, 1)
    0.9
    """

    _intervals: Sequence[str] = PLAIN  # those that have a meaning under this plan
    _own_centre = True  # whether the truth in its world can differ from the estimate

    def fit(self, x: Any) -> Any:
        """Return the world to draw from, given the data as floats. By default, the data."""
        return x

    def draw(self, world: Any, count: int, rng: Generator, /) -> np.ndarray:
        """Return `count` resamples, stacked along the first axis, using no randomness but `rng`."""
        raise NotImplementedError(f"{type(self).__name__} needs a draw(self, world, count, rng).")

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    # The engine calls what follows. A plan overrides one of these only where it is unusual.

    def _settle(self, samples: Sequence[Sample]) -> "Plan":
        """Check that the plan suits the data, and return it with its defaults filled in."""
        return self

    def _fit(self, sample: Sample) -> Any:
        return self.fit(sample.numbers())

    def _draws(self, world: Any, B: int, size: int, rng: Generator) -> Iterator[np.ndarray]:
        for start in range(0, B, size):
            drawn = self.draw(world, size, rng)  # always a full batch, so that B cannot matter
            if np.ndim(drawn) < 2 or len(drawn) != size:
                raise ValueError(
                    f"{self!r}.draw was asked for {size} resamples, one in each row, "
                    f"but returned shape {np.shape(drawn)}."
                )
            yield np.asarray(drawn)[: B - start]

    def _build(self, sample: Sample, world: Any, drawn: np.ndarray) -> Batch:
        return sample.like(drawn.astype(float))

    def _scale(self, n: int) -> float:
        """Return what turns the spread of the replicates into that of an estimate from n rows."""
        return 1.0

    def _units(self, world: Any, n: int) -> tuple[int, int]:
        """Return the number of independent things that are drawn, and their degrees of freedom."""
        return n, n - 1


class RowPlan(Plan):
    """A plan that picks rows. Its world is the number of rows, and `draw` returns positions.

    Examples
    --------
    Resample neighbouring pairs of rows together:

    >>> import bootlab as bl
    >>> class Twins(bl.plans.RowPlan):
    ...     def draw(self, n, count, rng):
    ...         first = 2 * rng.integers(n // 2, size=(count, n // 2))
    ...         return np.hstack([first, first + 1])
    >>> round(bl.bootstrap([0, 0, 3, 3, 9, 9], np.mean, plan=Twins(), rng=1).se)
    2
    """

    _own_centre = False

    def _fit(self, sample: Sample) -> Any:
        return self.fit(len(sample))

    def _build(self, sample: Sample, world: Any, drawn: np.ndarray) -> Batch:
        return sample.take(drawn)
