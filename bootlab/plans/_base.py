"""The two kinds of plan: one draws new values, the other draws the positions of rows."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from bootlab._base.samples import Batch, Sample
from bootlab._base.stored import Stored

#: The intervals that need nothing but the replicates, and perhaps the caller's own `se=`.
PLAIN = ("percentile", "basic", "normal", "formula")


class Pieces(NamedTuple):
    """The parts of a sample that a plan picks from. By default each row is one."""

    rows: np.ndarray | None = None  # the positions of their rows, one piece after another
    sizes: np.ndarray | None = None  # how many rows each has, if not one
    counted: bool = False  # whether a draw is a count for each piece, and not a list of picks

    @property
    def number(self) -> int:
        """How many there are, if they are not just the rows."""
        listed = self.rows if self.sizes is None else self.sizes
        return 0 if listed is None else len(listed)


class Plan(Stored):
    """A plan that draws new values. Subclass it, write `draw`, and write `fit` if you need to.

    The other members are the questions that bootlab asks of every plan. By answering them, a plan
    of your own can do whatever a shipped one can.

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

    #: The intervals that have a meaning under this plan. "formula" allows a studentized interval
    #: when it is given ``se=``, and "studentized" allows one by the jackknife too.
    allowed_intervals: Sequence[str] = PLAIN
    #: Whether the truth in its world can differ from the estimate, as a fitted model's can.
    has_own_centre = True
    #: Whether its world reaches past the data by a model of the tails, as an extreme needs.
    models_the_tails = False
    #: Whether the samples of a tuple always go together, row by row.
    needs_pairs = False
    #: Whether it draws weights for the rows, which the statistic then gets as ``weights=``.
    draws_weights = False
    #: Whether it is exactly the ordinary bootstrap, so that short cuts may draw in its place.
    is_ordinary = False
    #: If its resamples are not of full size, the power of n at which the error shrinks.
    rescaling_rate: float | None = None
    #: If it keeps neighbouring rows together, how many.
    rows_in_a_block: int | None = None

    def fit(self, x: Any) -> Any:
        """Return the world to draw from, given the data as floats. By default, the data."""
        return x

    def draw(self, world: Any, count: int, rng: Generator, /) -> np.ndarray:
        """Return `count` resamples, stacked along the first axis, using no randomness but `rng`."""
        raise NotImplementedError(f"{type(self).__name__} needs a draw(self, world, count, rng).")

    def __repr__(self) -> str:
        return f"{type(self).__name__}()"

    # The rest of bootlab asks what follows. A plan overrides one only where it is unusual.

    def settled_for(self, samples: Sequence[Sample]) -> "Plan":
        """Check that the plan suits the data, and return it with its defaults filled in.

        Each sample has a length, its `parts` (one for each argument), and their `numbers()`.
        """
        return self

    def fit_sample(self, sample: Sample) -> Any:
        """Return one sample's world, by handing `fit` what it needs."""
        return self.fit(sample.numbers())

    def draw_batches(self, world: Any, B: int, size: int, rng: Generator) -> Iterator[np.ndarray]:
        """Yield B draws, `size` at a time. Override it if a batch depends on those before."""
        for start in range(0, B, size):
            drawn = self.draw(world, size, rng)  # always a full batch, so that B cannot matter
            if np.ndim(drawn) < 2 or len(drawn) != size:
                raise ValueError(
                    f"{self!r}.draw was asked for {size} resamples, one in each row, "
                    f"but returned shape {np.shape(drawn)}."
                )
            yield np.asarray(drawn)[: B - start]

    def build_batch(self, sample: Sample, world: Any, drawn: np.ndarray) -> Batch:
        """Turn draws into the statistic's arguments: for each, its value in every resample."""
        return sample.like(drawn.astype(float))

    def resample_size(self, n: int) -> int:
        """Return the rows in a resample of n."""
        return n

    def spread_factor(self, n: int) -> float:
        """Return what turns the spread of the replicates into that of an estimate from n rows."""
        return 1.0

    def strata_in(self, world: Any) -> Sequence[np.ndarray] | None:
        """Return the positions of each stratum's rows, if strata are resampled apart."""
        return None

    def clusters_in(self, world: Any) -> Sequence[np.ndarray] | None:
        """Return the positions of each cluster's rows, if clusters are drawn whole."""
        return None

    def pieces_in(self, world: Any) -> Pieces | None:
        """Return what the draws pick from, if a resample is just the pieces that were picked.

        A well-known statistic is then worked out from the draws, without `build_batch`.
        """
        return None

    def residuals_in(self, world: Any) -> np.ndarray | None:
        """Return a model's residuals, if they are what is resampled."""
        return None

    def design_in(self, world: Any) -> np.ndarray | None:
        """Return a linear model's design matrix, if the draws change only the last column."""
        return None

    def rows_in_a_window(self, samples: Sequence[Sample]) -> int | None:
        """Return how many neighbouring rows to leave out at a time, for a standard error."""
        return self.rows_in_a_block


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

    has_own_centre = False

    def fit_sample(self, sample: Sample) -> Any:
        return self.fit(len(sample))

    def build_batch(self, sample: Sample, world: Any, drawn: np.ndarray) -> Batch:
        return sample.take(drawn)

    def pieces_in(self, world: Any) -> Pieces | None:
        return Pieces() if type(self).build_batch is RowPlan.build_batch else None
