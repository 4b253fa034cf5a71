"""Why percentile intervals cover too often on a grid: Tables 3 and 4 of Taylor (1998)."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from bootlab import datasets
from bootlab._base import checks
from bootlab._base.results import Shown
from bootlab._base.samples import as_numbers
from bootlab._base.table import Table
from bootlab._engine.workers import map_tasks
from bootlab._methods.bootstrap import bootstrap

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False, repr=False)
class GridCoverage(Shown):
    """The result of `grid_coverage`.

    Attributes
    ----------
    coarse, levels, samples, B, seed
        The study's settings.
    truth : float
        The mean of the fine grid, which the intervals try to cover.
    coverage, width : numpy.ndarray
        The share of intervals that cover, and their mean width, with a row per coarse grid and a
        column per level.
    coverage_error, width_error : numpy.ndarray
        Their Monte Carlo standard errors. That of coverage is Wilson's, which is not zero at 100%.
    true_se, bootstrap_se : numpy.ndarray
        For each coarse grid, the estimate's exact standard error and the bootstrap's mean one.

    Examples
    --------
    >>> grid_coverage(coarse=[(8, 20)], samples=10, rng=1).coverage.shape
    (1, 4)
    """

    coarse: tuple[tuple[int, int], ...]
    levels: tuple[float, ...]
    truth: float
    coverage: np.ndarray
    coverage_error: np.ndarray
    width: np.ndarray
    width_error: np.ndarray
    true_se: np.ndarray
    bootstrap_se: np.ndarray
    samples: int
    B: int
    seed: int

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the bootstrap's standard error beside the true one, for each coarse grid."""
        from bootlab.plots._studies import plot_grid

        grids = [f"{down} \N{MULTIPLICATION SIGN} {across}" for down, across in self.coarse]
        return plot_grid(ax, grids, self.bootstrap_se, self.true_se)

    def _table(self) -> Table:
        header = ["Grid", *(f"{100 * level:g}%" for level in self.levels), "Boot SE", "True SE"]
        rows = []
        for i, (down, across) in enumerate(self.coarse):
            pairs = zip(self.coverage[i], self.width[i], strict=True)
            cells = [f"{100 * share:.4g} ({width:#.2g})" for share, width in pairs]
            ses = f"{self.bootstrap_se[i]:#.2g}", f"{self.true_se[i]:#.2g}"
            rows.append([f"{down} x {across}", *cells, *ses])
        notes = [
            f"The fine grid's mean is {self.truth:.4g}. "
            f"{self.samples:,} samples, B = {self.B:,}, seed {self.seed}.",
            f"Monte Carlo errors are at most {100 * self.coverage_error.max():.1f} points of "
            f"coverage and {self.width_error.max():.1g} in width.",
        ]
        return Table("Coverage in % (and mean width) of percentile intervals", header, rows, notes)


def grid_coverage(
    grid: ArrayLike | None = None,
    *,
    coarse: Iterable[tuple[int, int]] = ((24, 60), (16, 40), (12, 30), (8, 20)),
    levels: Iterable[float] = (0.99, 0.95, 0.9, 0.8),
    samples: int = 100,
    B: int = 1000,
    rng: checks.Seed = None,
    workers: int = 1,
) -> GridCoverage:
    """Measure percentile intervals for a grid's mean, when one value is drawn per coarse cell.

    Such a sample is stratified: its mean varies only because values vary *within* cells. The
    ordinary bootstrap treats the values as independent draws, and so counts the variation *between*
    cells too. Its standard error is then too large, and its intervals cover too often.

    Parameters
    ----------
    grid : array_like, optional
        The fine grid, as a table of numbers; by default the simulated `datasets.vehicle_grid`.
    coarse : sequence of (rows, columns)
        The coarse grids. Each must divide the fine grid evenly, into at least two cells.
    levels : sequence of float
        The confidence levels.
    samples, B : int
        The number of samples from each coarse grid, and of resamples from each sample.
    rng : int or numpy.random.Generator, optional
        A seed or a generator.
    workers : int
        The number of processes. It does not change the result.

    Examples
    --------
    >>> study = grid_coverage(coarse=[(8, 20)], samples=20, rng=1)
    >>> study.bootstrap_se > 2 * study.true_se
    array([ True])
    """
    fine = datasets.vehicle_grid() if grid is None else as_numbers(grid, ndim=2)
    shapes = tuple(_dividing(shape, fine) for shape in coarse)
    levels = tuple(map(checks.level, levels if isinstance(levels, Iterable) else [levels]))
    if not shapes or not levels:
        raise ValueError("coarse and levels must each hold at least one entry.")
    samples = checks.whole_number(samples, "samples", minimum=2)
    B, seed = checks.whole_number(B, "B", minimum=2), checks.seed(rng)

    strata = [_cells(fine, *shape) for shape in shapes]
    work = partial(_one_sample_each, strata=strata, levels=levels, B=B, seed=seed)
    results = np.array(map_tasks(work, range(samples), workers, label="Grid coverage"))
    low, high, se = np.moveaxis(results, -1, 0)
    truth = float(fine.mean())
    slack = 1e-12 * abs(fine).max()  # so that rounding cannot turn an exact hit into a miss
    p = np.mean((low - slack <= truth) & (truth <= high + slack), axis=0)
    return GridCoverage(
        shapes,
        levels,
        truth,
        coverage=p,
        coverage_error=np.sqrt(samples * p * (1 - p) + 0.25) / (samples + 1),
        width=np.mean(high - low, axis=0),
        width_error=np.std(high - low, axis=0, ddof=1) / np.sqrt(samples),
        true_se=np.array([np.sqrt(cells.var(axis=1).sum()) / len(cells) for cells in strata]),
        bootstrap_se=se[..., 0].mean(axis=0),
        samples=samples,
        B=B,
        seed=seed,
    )


def _dividing(shape: tuple[int, int], fine: np.ndarray) -> tuple[int, int]:
    if np.shape(shape) != (2,):
        raise ValueError("coarse must be a list of (rows, columns) pairs, such as [(8, 20)].")
    down, across = (checks.whole_number(k, "each side of a coarse grid") for k in shape)
    if fine.shape[0] % down or fine.shape[1] % across or down * across < 2:
        raise ValueError(
            f"A {down} x {across} grid does not cut the {fine.shape[0]} x {fine.shape[1]} one into "
            "two or more equal cells. Give coarse=[(rows, columns)] with sides that divide its own."
        )
    return down, across


def _cells(fine: np.ndarray, down: int, across: int) -> np.ndarray:
    """Return one row for each coarse cell, holding the fine values inside it."""
    blocks = fine.reshape(down, len(fine) // down, across, -1)
    return blocks.swapaxes(1, 2).reshape(down * across, -1)


def _one_sample_each(
    number: int, strata: list[np.ndarray], levels: tuple[float, ...], B: int, seed: int
) -> list[list[tuple[float, ...]]]:
    """Return (low, high, se) at each level, from one sample of each coarse grid."""
    found: list[list[tuple[float, ...]]] = []
    for cells in strata:
        rng = np.random.default_rng([seed, number])
        sample = cells[np.arange(len(cells)), rng.integers(cells.shape[1], size=len(cells))]
        with warnings.catch_warnings():  # the study itself measures how far to trust the intervals
            warnings.simplefilter("ignore", checks.BootstrapWarning)
            r = bootstrap(sample, np.mean, B=B, rng=rng)
            found.append([(*r.ci("percentile", level=level), r.se) for level in levels])
    return found
