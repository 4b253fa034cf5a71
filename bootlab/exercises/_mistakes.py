"""Mistakes that turn up on more than one sheet. A hint points the way and gives no answer."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ._targets import Target, exactly


class Mistake(NamedTuple):
    """A name, which completes "Not yet: ...", and a hint."""

    name: str
    hint: str


class Wrong(Exception):
    """Ends a check: which mistake was made, and what showed it.

    It is not `sure` if all that points to the mistake is one number's being near another.
    """

    def __init__(self, mistake: Mistake, detail: str = "", *, sure: bool = True) -> None:
        super().__init__(mistake.name)
        self.mistake = mistake
        self.detail = detail
        self.sure = sure


# Resampling
WITHOUT_REPLACEMENT = Mistake(
    "sampling without replacement",
    "Drawing all n values without putting any back only reorders them. "
    "Each draw should be made from the whole sample.",
)
WRONG_SIZE = Mistake(
    "the wrong resample size",
    "A statistic's spread depends on how many observations it is given. "
    "Which sample size do you want to learn about?",
)
PAIRS_APART = Mistake(
    "pairs resampled apart",
    "The two values of a pair belong to one individual. Whatever you draw, keep them together.",
)
SAME_RESAMPLE = Mistake(
    "the same resample every time",
    "Draw afresh for each replicate, from the `rng` you were given. "
    "A generator made anew from one seed repeats itself.",
)
NEVER_DRAWN = Mistake(
    "an observation that is never drawn",
    "Check the range of your positions: `rng.integers` includes its lower end but not its upper.",
)
OTHER_DATA = Mistake(
    "values that are not in the sample",
    "Draw from the argument, not from a variable elsewhere in the notebook. "
    "If you draw positions, use them to look up the values.",
)
IGNORES_STATISTIC = Mistake(
    "the statistic is never called",
    "Call the `statistic` that was passed in, so that your function works for any of them.",
)
TOO_FEW_RESAMPLES = Mistake(
    "fewer resamples than asked for", "Let the argument `B` decide how many you draw."
)
TOO_MANY_RESAMPLES = Mistake("more resamples than asked for", TOO_FEW_RESAMPLES.hint)
RESAMPLED_AGAIN = Mistake(
    "each resample drawn from the one before",
    "Values that drop out can then never return. Keep the data under a name of their own.",
)
UNEVEN = Mistake(
    "observations with unequal chances",
    "Every position should be as likely as any other. Look at the first and the last.",
)
LIBRARY = Mistake(
    "a library did the work",
    "That is the way to do it in practice. Here, write the method yourself, in NumPy.",
)

# Summaries
FORMULA = Mistake(
    "the textbook formula, not the bootstrap",
    "Resample, and take the spread of the replicates. Then compare that with the formula.",
)
PROMISED = Mistake(
    "exactly the figure promised",
    "The question is whether the promise is kept. If you did simulate this, it is a rare fluke: "
    "run more trials.",
)
WRONG_LEVEL = Mistake(
    "an interval at another level", "A 95% interval leaves out 2.5% at each of its two ends."
)
ROOT_N_AGAIN = Mistake(
    "dividing the standard error by sqrt(n) again",
    "Each replicate is already a statistic of n values, so their spread already allows for n.",
)
ROOT_B = Mistake(
    "dividing the standard error by sqrt(B)",
    "That measures the simulation's noise, and shrinks to nothing as B grows. "
    "Should more computing make the data more precise?",
)
VARIANCE_FOR_SD = Mistake(
    "a variance in place of a standard deviation",
    "The answer should be in the same units as the statistic.",
)
SPREAD_OF_DATA = Mistake(
    "the spread of the data, not of the statistic",
    "The question is how the statistic varies from one sample to the next, "
    "not how single observations vary.",
)
NO_JACKKNIFE_FACTOR = Mistake(
    "a missing jackknife factor",
    "Jackknife samples share most of their observations, so their statistics differ far less "
    "than those of fresh samples would. The formula has a factor that makes up for it.",
)
WRONG_SIGN = Mistake("the wrong sign", "Look again at which term is subtracted from which.")
BIAS_ADDED = Mistake(
    "the bias added, not taken away",
    "The replicates miss the estimate as the estimate misses the truth. "
    "Moving towards them doubles the bias.",
)
WRONG_TAIL = Mistake(
    "the wrong tail",
    "Sketch the distribution and shade the part that the question is about. "
    "Which side is it on, and how much does it hold?",
)
SHARE_AS_PERCENTILE = Mistake(
    "a share where a percentage belongs",
    "`np.quantile` counts from 0 to 1, but `np.percentile` counts from 0 to 100.",
)
FIXED_LEVEL = Mistake("a fixed level", "Let the argument `level` decide: it is not always 0.95.")
UPSIDE_DOWN = Mistake("the ratio upside down", "Read again which quantity goes on top.")
PER_CENT = Mistake("a percentage in place of a proportion", "Give a number between 0 and 1.")
WRONG_ORDER = Mistake(
    "the right values in the wrong order",
    "An interval has its lower end first. For anything else, follow the order in the problem.",
)

# The form of an answer
NOT_A_NUMBER = Mistake(
    "not a number", "Give the numbers themselves, not text or the object that holds them."
)
NOT_FINITE = Mistake(
    "NaN or an infinite value", "Look for a division by zero, or a statistic of an empty array."
)
WRONG_SHAPE = Mistake(
    "the wrong shape", "Print the `np.shape` of your answer, and check any `axis` argument."
)
NOT_JOINED = Mistake(
    "pieces that are not joined", "Give one flat array. `np.concatenate` joins a list of them."
)
ROUNDED = Mistake("a rounded answer", "Compute the value, and give it with all its digits.")
NOT_AN_OPTION = Mistake("not one of the choices", "Give one of them, in quotes.")
NOT_A_FUNCTION = Mistake(
    "not a function", "The check calls your function itself, so give its name with no brackets."
)
RAISES = Mistake(
    "your function raised an error",
    "Make that call in a cell of your own to see the whole traceback.",
)
RETURNS_NOTHING = Mistake(
    "your function returns nothing", "End it with `return`. Printing a value does not return it."
)
CHANGES_INPUT = Mistake(
    "your function changes its input",
    "The caller still needs those values. Work on a copy, and avoid methods that work in "
    "place, such as `x.sort()`, `rng.shuffle(x)` and `x -= 1`.",
)
HARD_CODED = Mistake(
    "the same answer for every input",
    "Work it out from the arguments, not from a fixed number or a variable in the notebook.",
)


def of_se(se: Target, n: int, B: int) -> dict[Mistake, Target]:
    """What the usual mistakes make of a standard error from B resamples of n observations."""
    return {
        ROOT_N_AGAIN: se / np.sqrt(n),
        ROOT_B: se / np.sqrt(B),
        WITHOUT_REPLACEMENT: exactly(0),
        VARIANCE_FOR_SD: se.map(np.square),
    }


def of_level(at: Callable[[float], Target]) -> dict[Mistake, list[Target]]:
    """What the usual wrong levels make of a 95% interval, given its target at any level."""
    return {WRONG_LEVEL: [at(0.9), at(0.99)]}
