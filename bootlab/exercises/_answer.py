"""A student's answer, handled with care: it may be anything, and a function may do anything."""

import contextlib
import dis
import inspect
import io
import sys
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from types import FrameType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _mistakes as mistakes
from ._mistakes import Mistake, Wrong
from ._targets import Target

# All that a function compiles to when its body is a docstring, `pass` or `...`.
EMPTY_BODY = {"RESUME", "NOP", "LOAD_CONST", "RETURN_CONST", "RETURN_VALUE"}

# Where the methods that students are asked to write can be had ready made.
LIBRARIES = ("bootlab", "scipy.stats._resampling")


class Blank(Exception):
    """Ends a check whose problem has not been attempted."""


def is_blank(value: object) -> bool:
    """Whether a value is still the sheet's placeholder: ``...``, or a function with no body."""
    if inspect.isfunction(value):
        return all(
            step.opname in EMPTY_BODY and (step.opname == "RESUME" or step.argval in (None, ...))
            for step in dis.get_instructions(value)
        )
    return value is ...


@dataclass(frozen=True, eq=False)
class Answer:
    """A value, with the name or the call by which the feedback refers to it."""

    value: Any
    label: str

    def wrong(self, mistake: Mistake, detail: str) -> Wrong:
        """An exception to raise, whose detail is a sentence with this answer as its subject."""
        return Wrong(mistake, f"`{self.label}` {detail}")

    def numbers(self, shape: tuple[int, ...] | None = None) -> np.ndarray:
        """The answer as finite floats, of the given shape if there is one."""
        array = _floats(self.value)
        if array is None:
            if isinstance(self.value, list | tuple) and all(map(_is_row, self.value)):
                raise self.wrong(mistakes.NOT_JOINED, "holds several arrays, of unequal lengths.")
            raise self.wrong(mistakes.NOT_A_NUMBER, f"is of type `{type(self.value).__name__}`.")
        if shape == () and array.size == 1:
            array = array.reshape(())
        if shape is not None and array.shape != shape:
            detail = f"is {_in_words(array.shape)}, and should be {_in_words(shape)}."
            raise self.wrong(mistakes.WRONG_SHAPE, detail)
        if not np.isfinite(array).all():
            raise self.wrong(mistakes.NOT_FINITE, "is not finite.")
        return array

    def expect(
        self,
        target: Target,
        usual: Mapping[Mistake, Target | list[Target]] | None = None,
        *,
        hint: str,
    ) -> None:
        """Pass if the answer is on target. If not, suggest the usual mistake that leads to it.

        `hint` is for an answer that none of the usual mistakes explains. Another slip may give
        much the same number as one of them, so it follows their hints too.
        """
        value = self.numbers(target.low.shape)
        if target.holds(value, _rounding(value)):
            if target.ragged and all(_is_round(number) for number in value.flat):
                raise self.wrong(mistakes.ROUNDED, f"is {_shown(value)}.")
            return
        suspects = dict(usual or {})
        if value.shape == (2,):
            suspects[mistakes.WRONG_ORDER] = Target(target.low[::-1], target.high[::-1])
        for mistake, results in suspects.items():
            if any(value in t for t in (results if isinstance(results, list) else [results])):
                detail = f"`{self.label}` is {_shown(value)}, near what that mistake would give."
                hints = f"{mistake.hint} If that is not it: {hint}" if hint else mistake.hint
                raise Wrong(Mistake(mistake.name, hints), detail, sure=False)
        if value.shape == ():
            middle = (target.low + target.high) / 2
            if value == float(f"{middle:.2g}"):
                raise self.wrong(mistakes.ROUNDED, f"is {_shown(value)}.")
            name = "too high" if value > target.high else "too low"
        else:
            name = "not the right values"
        raise self.wrong(Mistake(name, hint), f"is {_shown(value)}.")

    def refuse(self, value: ArrayLike, mistake: Mistake) -> None:
        """Fail on this very value, which is on target but which a simulation would not hit."""
        given = self.numbers(np.shape(value))
        if np.allclose(given, value, rtol=1e-9, atol=0):
            raise self.wrong(mistake, f"is {_shown(given)}.")

    def choose(self, right: str, others: Mapping[str, Mistake]) -> None:
        """Pass if the answer is the word `right`. Each other choice has its own hint."""
        word = _stem(self.value) if isinstance(self.value, str) else None
        if word == _stem(right):
            return
        for other, mistake in others.items():
            if word == _stem(other):
                raise self.wrong(mistake, f"is {other!r}.")
        choices = ", ".join(repr(choice) for choice in sorted([right, *others]))
        raise self.wrong(mistakes.NOT_AN_OPTION, f"should be one of {choices}.")

    def call(self, *arguments: Any) -> "Answer":
        """Call the student's function on copies of the arguments, and return what it gives."""
        if not callable(self.value):
            raise self.wrong(mistakes.NOT_A_FUNCTION, f"is of type `{type(self.value).__name__}`.")
        label = f"{self.label}({', '.join(_shown(argument) for argument in arguments)})"
        copies = [a.copy() if isinstance(a, np.ndarray) else a for a in arguments]
        try:
            with _silence():
                result = Answer(self.value(*copies), label)
        except NotImplementedError:  # the placeholder that nbgrader writes by default
            raise Blank from None
        except (Exception, SystemExit) as error:
            detail = f"`{label}` raised {type(error).__name__}: {str(error)[:300]}"
            raise Wrong(mistakes.RAISES, detail) from None
        if result.value is None or result.value is ...:
            raise result.wrong(mistakes.RETURNS_NOTHING, f"gives `{result.value}`.")
        for before, after in zip(arguments, copies, strict=True):
            if isinstance(before, np.ndarray) and not np.array_equal(before, after):
                raise result.wrong(mistakes.CHANGES_INPUT, "altered an array that it was given.")
        return result

    def unaided(self, *arguments: Any) -> None:
        """Fail if, for these arguments, the student's function has a library do its work."""
        used = set()

        def note(frame: FrameType, event: str, _: object) -> None:
            if event == "call":
                used.add(frame.f_globals.get("__name__") or "")

        before = sys.getprofile()
        sys.setprofile(note)
        try:
            self.call(*arguments)
        finally:
            sys.setprofile(before if callable(before) else None)
        for module in sorted(used):
            if module.startswith(LIBRARIES) and not module.startswith(__package__):
                raise self.wrong(mistakes.LIBRARY, f"calls `{module.partition('.')[0]}`.")

    def tried_on(self, cases: Sequence[tuple[Any, ...]]) -> list[tuple[Any, "Answer"]]:
        """Each case with the function's result for it. The right results must not all agree."""
        results = [self.call(*case) for case in cases]
        first, *rest = [result.numbers() for result in results]
        # Zero every time is a symptom of other mistakes, which the caller can name.
        if first.any() and rest and all(np.array_equal(first, other) for other in rest):
            detail = f"gave {_shown(first)} for {len(cases)} different inputs."
            raise self.wrong(mistakes.HARD_CODED, detail)
        return list(zip(cases, results, strict=True))


@contextlib.contextmanager
def _silence() -> Iterator[None]:
    """Hide prints and warnings: nbgrader gives no marks to a cell that writes to stderr."""
    with (
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(io.StringIO()),
        warnings.catch_warnings(action="ignore"),
    ):
        yield


def _floats(value: Any) -> np.ndarray | None:
    """A copy of the value as an array of floats, or None if it is not made of real numbers."""
    if isinstance(value, str | bytes | Set | Iterator):
        return None
    if isinstance(value, Mapping):  # such as one answer for each sample size
        value = value.values()
    try:
        if isinstance(value, Iterable) and not hasattr(value, "__array__"):
            value = list(value)  # an Interval unpacks as (low, high)
        array = np.asarray(value)
        if array.dtype.kind not in "biufO" or value is None:
            return None
        return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        return None


def _is_row(value: Any) -> bool:
    array = _floats(value)
    return array is not None and array.ndim == 1


def _rounding(values: np.ndarray) -> np.ndarray:
    """How far rounding may have moved each value, if it left three figures or more."""

    def half_a_unit(value: float) -> float:
        digits, _, power = np.format_float_scientific(abs(value), min_digits=2).partition("e")
        return 0.5 * 10.0 ** (int(power) - len(digits) + 2) if value else 0.0

    return np.reshape([half_a_unit(value) for value in values.flat], values.shape)


def _is_round(number: float) -> bool:
    """Whether it has fewer than three figures and fewer than three decimals, as a guess would."""
    return number == float(f"{number:.2g}") == round(number, 2)


def _stem(word: str) -> str:
    return word.strip(" .\n").casefold().removesuffix("s")


def _in_words(shape: tuple[int, ...]) -> str:
    if len(shape) > 1:
        return f"an array of shape {shape}"
    return f"a sequence of {shape[0]} values" if shape else "a single number"


def _shown(value: Any) -> str:
    """A value as the feedback quotes it: in full when it is short enough to type."""
    if isinstance(value, np.random.Generator):
        return "rng"
    if isinstance(value, float) or (isinstance(value, np.ndarray) and value.ndim == 0):
        return f"{value:.5g}"
    if isinstance(value, np.ndarray):
        if value.ndim == 1 and len(value) <= 8:
            return f"[{', '.join(f'{number:.5g}' for number in value)}]"
        return f"<{' by '.join(map(str, value.shape))} values>"
    return getattr(value, "__name__", None) or repr(value)
