"""The jackknife after the bootstrap: which rows does the result lean on?

The resamples that happen to lack a row are a bootstrap of the data without it. So one run holds
the answer for every row, and the statistic is never computed again (Efron, 1992).
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from bootlab._advice.evidence import Evidence
from bootlab._base.results import MOST_ROWS, Shown, in_words, plain
from bootlab._base.samples import Sample, is_pandas
from bootlab._base.table import Table, number

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class InfluenceResult(Shown):
    """What ``result.influence()`` returns. Print it for the rows that matter most.

    Each array has an entry for each row, or for each cluster under `Cluster`. Several samples'
    follow one another, and a statistic with several numbers has a column for each.

    Attributes
    ----------
    values : numpy.ndarray
        The influences: n - 1 times how far the replicates' mean falls without the row. A row
        with a positive one pulls the estimate up.
    se_without : numpy.ndarray
        The standard error without the row.
    labels : list of str
        The rows' positions in the data, from 0, or their labels in a pandas index.
    se : float
        The standard error with every row.
    se_of_se : float
        Its own standard error, from the spread of `se_without`, less what a finite B adds.
    mc_error : float
        About how far an influence would move in a rerun with another seed.
    name : str

    Examples
    --------
    >>> import bootlab as bl
    >>> found = bl.exact_bootstrap([1, 2, 3, 10], np.mean).influence()
    >>> found.values.round(6)
    array([-3., -2., -1.,  6.])
    """

    def __init__(self, e: Evidence) -> None:
        f, r = e.statistic, e.replicates
        if "bca" not in e.plan.allowed_intervals:
            raise ValueError(
                f"Influence needs independent rows or clusters, drawn as observed, and {e.plan!r} "
                "draws in another way. Bootstrap again with Empirical(), or use jackknife()."
            )
        if not np.isfinite(r.values).all():
            raise ValueError("Influence compares means of replicates, and some are infinite.")
        self.name, self._numbers, self.labels = f.name, f.labels, _labels(e)
        self._unit, self._B = e.resamples.units.name, e.resamples.B
        without = _without_each(e)
        values, se_variance, noise = np.zeros_like(without.mean), 0.0, 0.0
        for units in _sets(e):
            if (n := len(units)) > 1:
                mean, se = without.mean[units], without.se[units]
                values[units] = (n - 1) * (mean.mean(axis=0) - mean)
                se_variance += (n - 1) * (se.var(axis=0) - without.noise_in_se[units].mean(axis=0))
                noise += (n - 1) ** 2 * without.noise_in_mean[units].sum(axis=0) / len(values)
        self.values, self.se_without = (x.reshape(-1, *f.shape) for x in (values, without.se))
        self.se, self.mc_error = plain(r.se, f.shape), plain(np.sqrt(noise), f.shape)
        self.se_of_se = plain(np.sqrt(np.maximum(se_variance, 0)), f.shape)

    def plot(self, ax: "Axes | None" = None) -> Any:
        """Draw the standard error without each row against its influence, and name the outermost.

        Examples
        --------
        >>> import bootlab as bl
        >>> ax = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1).influence().plot()
        """
        from bootlab.plots._results import Panel, plot_influence

        names = [f"{self.name} {label}" for label in self._numbers]
        panels = list(map(Panel, names, _columns(self.se_without), np.ravel(self.se)))
        axes = plot_influence(ax, panels, _columns(self.values), self.labels, self._unit[:-1])
        return axes if np.ndim(self.se) else axes[0]

    def _table(self) -> Table:
        values, ses, several = _columns(self.values), _columns(self.se_without), np.ndim(self.se)
        rows = []
        for k, se in enumerate(np.ravel(self.se)[:MOST_ROWS]):
            for i in np.argsort(-abs(values[k]), kind="stable")[: 1 if several else 5]:
                label = f"{self._numbers[k]}: {self.labels[i]}" if several else self.labels[i]
                figures = [number(values[k, i], abs(values[k]).max()), number(ses[k, i], se)]
                rows.append([label, *figures, *([number(se, se)] if several else [])])
        header = ["", "Influence", "SE without it", *(["SE"] if several else [])]
        notes = []
        if not several:
            se, its_own = number(self.se, self.se), number(self.se_of_se, self.se)
            notes.append(f"With all, the standard error is {se}. Its own is about {its_own}.")
        if (np.ravel(self.mc_error) > values.std(axis=1) / 3).any():
            notes.append(
                f"Caution: B = {self._B:,} is too small for {len(self.labels):,} {self._unit}, so "
                "much of each influence is chance. Raise B, or use jackknife()."
            )
        title = f"The {self._unit} with most influence on the {in_words(self.name)}"
        return Table(title, header, rows, notes)


class Without(NamedTuple):
    """The replicates of the resamples that lack each unit, and the variance that B leaves."""

    mean: np.ndarray
    se: np.ndarray
    noise_in_mean: np.ndarray
    noise_in_se: np.ndarray


def _without_each(e: Evidence) -> Without:
    r, B = e.replicates, len(e.replicates.values)
    unit = np.where(r.se, r.se, 1)
    z = (r.values - r.mean) / unit
    powers = np.zeros((len(r.defined), 3, z.shape[1]))  # an undefined replicate counts for nothing
    weights = np.ones(B) if r.weights is None else r.weights
    powers[r.defined] = weights[:, None, None] * np.stack([z**0, z, z**2], axis=1)

    sums, start = np.zeros((sum(map(len, _sets(e))), *powers.shape[1:])), 0
    for absent in _absences(e):
        sums += np.tensordot(absent, powers[start : start + len(absent)], axes=(0, 0))
        start += len(absent)
    count, total, squares = np.moveaxis(sums, 1, 0)
    if np.isclose(count, weights.sum(), rtol=1e-12, atol=0).any():
        raise ValueError(
            "Some rows are in no resample. Counts() and an exact bootstrap do not tell equal rows "
            "apart, so use bootstrap() with Empirical(), and a large B."
        )
    exact = r.weights is not None
    if lacking := (count[:, 0] <= (0 if exact else 1)).sum():
        raise ValueError(
            f"For {lacking:,} of the rows, too few resamples lack the row and have a replicate. "
            "Raise B, and look for a row that is alone in its stratum or its class."
        )
    mean = total / count
    variance = np.maximum(squares / count - mean**2, 0) * (1 if exact else count / (count - 1))
    noise = variance * unit**2 * (0 if exact else 1 / count - 1 / B)
    kurtosis = np.mean(z**4, axis=0)
    return Without(mean * unit, np.sqrt(variance) * unit, noise, noise * (kurtosis - 1) / 4)


def _absences(e: Evidence) -> Iterator[np.ndarray]:
    """Replay the run, and yield for each batch which units each of its resamples lacks."""
    resamples, sizes = e.resamples, [sum(map(len, sets)) for sets in _sets_by_sample(e)]
    if e.plan.clusters_in(resamples.worlds[0]):
        batches: Any = resamples.draws()
    else:
        batches = resamples.batches([Sample((np.arange(n),)) for n in sizes])
    for batch in batches:
        absent = [np.ones((len(batch[0]), n), dtype=bool) for n in sizes]
        for table, drawn in zip(absent, batch, strict=True):
            np.put_along_axis(table, np.asarray(drawn, np.intp), False, axis=1)
        yield np.hstack(absent)


def _sets_by_sample(e: Evidence) -> list[Any]:
    """For each sample, its units in sets that are resampled apart: its strata, or else all."""
    return [
        e.plan.strata_in(world) or [np.arange(len(e.plan.clusters_in(world) or sample))]
        for sample, world in zip(e.resamples.samples, e.resamples.worlds, strict=True)
    ]


def _sets(e: Evidence) -> Iterator[np.ndarray]:
    start = 0
    for sets in _sets_by_sample(e):
        yield from (start + units for units in sets)
        start += sum(map(len, sets))


def _labels(e: Evidence) -> list[str]:
    samples, labels = e.resamples.samples, []
    for j, (sample, world) in enumerate(zip(samples, e.resamples.worlds, strict=True)):
        rows = np.arange(len(sample)) if sample.kept is None else np.flatnonzero(sample.kept)
        names = sample.parts[0].index if is_pandas(sample.parts[0]) else rows
        own = [f"row {name}" for name in names]
        if clusters := e.plan.clusters_in(world):
            own = [f"cluster of {own[members[0]]}" for members in clusters]
        labels += [f"sample {j + 1}, {label}" for label in own] if samples[1:] else own
    return labels


def _columns(values: np.ndarray) -> np.ndarray:
    return values.reshape(len(values), -1).T
