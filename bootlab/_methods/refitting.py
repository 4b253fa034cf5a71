"""The caller's model and loss, tied to the data and made safe to refit hundreds of times."""

import copy
from collections.abc import Callable
from typing import Any

import numpy as np

from bootlab._base import checks
from bootlab._base.containers import is_numeric
from bootlab._base.samples import Batch, Sample
from bootlab._engine import readings

LOSSES: dict[str, Callable[[np.ndarray, np.ndarray], np.ndarray]] = {
    "squared": lambda y, predicted: np.subtract(y, predicted, dtype=float) ** 2,
    "absolute": lambda y, predicted: abs(np.subtract(y, predicted, dtype=float)),
    "zero-one": lambda y, predicted: y != predicted,
}


#: What a fit raises when a resample lacks a class or a level, or has too few distinct rows.
_FAILURES = (ValueError, ArithmeticError)


class Task:
    """Fits the model to chosen rows, and measures its loss on all of them."""

    def __init__(self, sample: Sample, model: Any, loss: Any) -> None:
        self.is_estimator = hasattr(model, "fit") and hasattr(model, "predict")
        if isinstance(model, type) or not (self.is_estimator or callable(model)):
            raise TypeError(
                "The model must have fit and predict, as LinearRegression() does with its "
                f"brackets, or be a function fit(X, y) that returns a function; not {model!r:.60}."
            )
        self.model, self.y = model, np.asarray(sample.parts[1])
        self.name = getattr(model, "__name__", type(model).__name__).replace("<lambda>", "a model")
        if callable(loss):
            self.loss, self.loss_name = loss, "loss"
        else:
            self.loss, self.loss_name = LOSSES[checks.choice(loss, "loss", LOSSES)], f"{loss} loss"
            if loss != "zero-one" and not is_numeric(sample.parts[1]):
                raise ValueError(f'The {loss} loss needs numbers. For labels, use loss="zero-one".')
        # Like a statistic, a model may need floats for integers, or rows numbered afresh.
        self.reading = readings.choose(self._apparent_error, [sample])
        (self.sample,) = self.reading.samples([sample])

    def predictions(self, rows: np.ndarray) -> np.ndarray:
        """Return what the model predicts for every row, once fitted to these."""
        X, y = self.reading.arguments(self.sample.select(rows).parts)
        every_row = self.sample.select(np.arange(len(self.y)))  # a copy, which it may alter
        return self._predict(X, y, self.reading.arguments(every_row.parts)[0])

    def _apparent_error(self, X: Any, y: Any) -> float:
        truth = np.array(y)
        return np.mean(self.loss(truth, self._predict(X, y, copy.deepcopy(X))))

    def _predict(self, X: Any, y: Any, new: Any) -> np.ndarray:
        shape = (len(new), *self.y.shape[1:])
        if self.is_estimator:
            # scikit-learn's own copy forgets an earlier fit, which a warm start would build on.
            clone = getattr(self.model, "__sklearn_clone__", None)
            fitted = clone() if clone else copy.deepcopy(self.model)
            fitted.fit(X, y)
        else:
            fitted = self.model(X, y)
        predict = getattr(fitted, "predict", fitted)
        if not callable(predict):
            raise TypeError(f"fit(X, y) must return a function predict(X), not {fitted!r:.60}.")
        predicted = np.asarray(predict(new))
        if predicted.shape[:1] != shape[:1]:
            raise TypeError(
                f"The model must predict each of the {len(new):,} rows that it is given, but "
                f"returned shape {predicted.shape}."
            )
        return predicted.reshape(shape) if predicted.size == np.prod(shape) else predicted

    def losses(self, predicted: np.ndarray) -> np.ndarray:
        """Return each row's loss, averaged over the responses if it has several."""
        losses = np.asarray(self.loss(self.y.copy(), predicted.copy()), dtype=float)
        if losses.shape not in (self.y.shape, self.y.shape[:1]):
            raise TypeError(
                f"loss(y, predicted) must return a loss for each of the {len(self.y):,} rows, not "
                f"shape {losses.shape}. A score of a whole sample, such as AUC, will not do."
            )
        return losses.reshape(len(losses), -1).mean(axis=1)

    def check(self, predicted: np.ndarray) -> None:
        """Refuse predictions that the loss would misread."""
        if self.loss in LOSSES.values() and predicted.shape != self.y.shape:
            raise ValueError(
                f"The predictions have shape {predicted.shape}, and y has {self.y.shape}. Predict "
                "y itself, or give a loss of your own."
            )
        if self.loss is LOSSES["zero-one"] and not set(predicted.flat) <= set(self.y.flat):
            raise ValueError(
                "The zero-one loss counts wrong labels, but the model predicts values that y never "
                'takes. Turn scores into labels, or use loss="squared".'
            )
        if not np.isfinite(self.losses(predicted)).all():
            raise ValueError("The loss is NaN or infinite for the model fitted to all the data.")

    def of_resamples(self, batch: Batch) -> np.ndarray:
        """Return every row's loss under the fit to each resample; NaN if that fails."""
        losses = np.full(batch[0].shape, np.nan)
        for b, rows in enumerate(batch[0]):
            try:
                losses[b] = self.losses(self.predictions(rows))
            except _FAILURES:
                continue
        return losses

    def fault(self, rows: np.ndarray) -> str:
        """Say why the model failed on this resample."""
        try:
            self.losses(self.predictions(rows))
        except _FAILURES as error:
            return f"{error!s:.200}"
        return "a loss was NaN or infinite"
