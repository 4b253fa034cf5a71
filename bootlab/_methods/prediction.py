"""How well will a model predict new cases? Refit it to resamples, and try it on the data.

The formulas are those of Efron and Tibshirani (1997), "Improvements on cross-validation".
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from bootlab import plans
from bootlab._base import checks
from bootlab._base.results import Shown, in_words
from bootlab._base.samples import as_samples
from bootlab._base.table import Table, number
from bootlab._engine.batches import generator
from bootlab._engine.resamples import Resamples
from bootlab._engine.workers import map_batches
from bootlab._methods.refitting import Task

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class PredictionResult(Shown):
    """What `prediction_error` returns: estimates of the mean loss on a new case. Print it.

    Attributes
    ----------
    apparent : float
        The loss on the rows that the model was fitted to, which is too hopeful.
    optimism : float
        How much better a refitted model does on its own resample than on the data.
    corrected : float
        The apparent error plus the optimism.
    out_of_bag : float
        Each row's loss under the fits that never saw it. It is a little too gloomy, since each
        of those saw only about 63.2% of the rows.
    e632 : float
        0.368 of the apparent error, and 0.632 of the out-of-bag.
    e632_plus : float
        The same, with more weight on the out-of-bag error the more the model overfits. A model
        that memorises fools `corrected` and `e632` badly, and this one less.
    no_information : float
        The loss if the predictions had nothing to do with the responses. Past 5,000 rows it is
        found from a sample of the ways to pair them.
    B, seed : int
    undefined : int
        The resamples left out because the model failed on them.
    name, loss : str

    Examples
    --------
    >>> def line(x, y):
    ...     return np.poly1d(np.polyfit(x, y, 1))
    >>> e = prediction_error((range(8), [1, 3, 2, 5, 4, 7, 9, 8]), line, rng=1)
    >>> e.apparent < e.e632 < e.e632_plus < e.out_of_bag
    True
    """

    def __init__(
        self, task: Task, predicted: np.ndarray, Q: np.ndarray, N: np.ndarray, B: int, seed: int
    ) -> None:
        """Q[b, i] is the loss at row i of the fit to resample b, which holds it N[b, i] times."""
        self.name, self.loss = task.name, task.loss_name
        self.B, self.seed, self.undefined = B, seed, B - len(Q)
        self.apparent = apparent = float(task.losses(predicted).mean())
        self.no_information = gamma = _no_information(task, predicted)

        self.optimism = float(np.mean((1 - N) * Q))
        self.corrected = apparent + self.optimism

        times_out = (N == 0).sum(axis=0)
        tested = times_out > 0
        if not tested.any():
            raise ValueError("No row was ever left out of a resample. Raise B, or use more rows.")
        if not tested.all():
            checks.warn(
                f"Every resample held {(~tested).sum():,} of the rows, so the out-of-bag error "
                "leaves them out. Raise B."
            )
        self.out_of_bag = float(np.mean(Q.sum(axis=0, where=N == 0)[tested] / times_out[tested]))
        self.e632 = 0.368 * apparent + 0.632 * self.out_of_bag

        excess = min(self.out_of_bag, gamma) - apparent
        R = excess / (gamma - apparent) if excess > 0 else 0.0  # how much it overfits
        self.e632_plus = self.e632 + excess * 0.368 * 0.632 * R / (1 - 0.368 * R)

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the estimates side by side.

        Examples
        --------
        >>> def average(x, y):
        ...     return lambda new: np.full(len(new), y.mean())
        >>> ax = prediction_error((range(6), [1, 3, 2, 5, 4, 7]), average, rng=1).plot()
        """
        from bootlab.plots._results import plot_errors

        return plot_errors(ax, f"Mean {self.loss}", self._estimates(), self.no_information)

    def _estimates(self) -> dict[str, float]:
        return {
            "Apparent": self.apparent,
            "Apparent + optimism": self.corrected,
            "Out-of-bag": self.out_of_bag,
            ".632": self.e632,
            ".632+": self.e632_plus,
        }

    def _table(self) -> Table:
        title = f"Prediction error of {self.name}: {in_words(self.loss)}, "
        title += f"B = {self.B:,}, seed {self.seed}"
        errors = self._estimates() | {"With no information": self.no_information}
        rows = [[label, number(error, abs(self.e632))] for label, error in errors.items()]
        notes = []
        if self.apparent < self.out_of_bag / 2:
            notes.append(
                "Caution: the model does far better on its own rows than on others. If it "
                "memorises them, the first two figures and .632 are too hopeful. Even .632+ can "
                "be, so look at the out-of-bag error too."
            )
        if self.out_of_bag >= self.no_information:
            notes.append(
                "Caution: on rows that it has not seen, the model is no better than chance."
            )
        if self.undefined:
            notes.append(f"{self.undefined:,} resamples on which the model failed were left out.")
        return Table(title, (), rows, notes)


def prediction_error(
    data: tuple[Any, Any],
    model: Any,
    loss: str | Callable[..., Any] = "squared",
    B: int = 200,
    rng: checks.Seed = None,
    *,
    workers: int = 1,
    nan_policy: str = "raise",
) -> PredictionResult:
    """Estimate a model's error on new cases, by refitting it to B resamples of independent rows.

    Parameters
    ----------
    data : (X, y)
        The predictors and the response, with a row for each case.
    model : estimator or callable
        Anything with scikit-learn's ``fit`` and ``predict``, which is copied and never altered;
        or a function ``fit(X, y)`` that returns a function ``predict(X)``. Every step that
        learns from the data, such as choosing columns, must be inside it. A model with random
        numbers of its own needs its own seed.
    loss : {"squared", "absolute", "zero-one"} or callable
        A function ``loss(y, predicted)`` takes two arrays, and returns a loss for each row.
    B, rng, workers, nan_policy
        As in `bootstrap`. B times the number of rows must be at most 100,000,000.

    Returns
    -------
    PredictionResult

    Examples
    --------
    >>> import bootlab as bl
    >>> def line(x, y):
    ...     return np.poly1d(np.polyfit(x, y, 1))
    >>> income, food = bl.datasets.engel().T
    >>> e = prediction_error((income, food), line, loss="absolute", rng=1)
    >>> round(e.apparent), e.out_of_bag > e.apparent
    (77, True)
    """
    B, workers, seed = checks.resamples(B), checks.workers(workers), checks.seed(rng)
    if not isinstance(data, tuple) or len(data) != 2:
        raise TypeError("The data must be a tuple (X, y): the predictors, and then the response.")
    (sample,) = as_samples(data, True, nan_policy)
    n = len(sample)
    if B * n > 10**8:
        raise ValueError(f"B times the number of rows is {B * n:,}, past 100,000,000. Lower B.")
    task = Task(sample, model, loss)
    predicted = task.predictions(np.arange(n))
    task.check(predicted)

    resamples = Resamples(plans.Empirical(), [sample], [n], B, seed)
    Q = map_batches(task.of_resamples, resamples.draws(), B, workers=workers, label="Refitting")
    drawn = [rows for (batch,) in resamples.draws() for rows in batch]
    N = np.array([np.bincount(rows.astype(np.intp), minlength=n) for rows in drawn], np.int32)

    failed = ~np.isfinite(Q).all(axis=1)
    if failed.any():
        said = f"The model failed on {failed.sum():,} of the {B:,} resamples"
        said += f" ({task.fault(drawn[failed.argmax()])})."
        if failed.mean() > 0.5:
            raise ValueError(f"{said} It must cope with repeated and absent rows.")
        checks.warn(f"{said} They are left out, which may flatter it.")
    return PredictionResult(task, predicted, Q[~failed], N[~failed], B, seed)


def _no_information(task: Task, predicted: np.ndarray) -> float:
    """Return the mean loss over all n * n pairings of a response with a prediction."""
    n = len(predicted)
    shuffled = generator(0).permutation(predicted)  # so that a few turns are a fair sample
    turns = range(min(n, max(25, 5000**2 // n)))
    return float(np.mean([task.losses(np.roll(shuffled, k, axis=0)).mean() for k in turns]))
