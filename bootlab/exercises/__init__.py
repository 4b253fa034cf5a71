"""The checks behind the exercise sheets.

A sheet calls `check` after each problem. The checks live in the package, so a sheet runs
anywhere that bootlab is installed.
"""

import os
from collections.abc import Mapping

from . import _judge

__all__ = ["check", "summary"]

_latest: dict[str, str] = {}  # the state of each problem, when its check last ran


def check(problem: str, *answers: object) -> None:
    """Say whether the answer to a problem is right, and give a hint if it is not.

    An answer found by simulation is right if it lies within Monte Carlo error of the true
    value, so any seed will do. A function is tried on several inputs.

    Parameters
    ----------
    problem : str
        The problem's id, as its sheet gives it.
    *answers : object
        The numbers, arrays or functions that the problem asks for, in the sheet's order.
        ``...`` stands for an answer not yet given.

    Raises
    ------
    ValueError
        If no problem has this id.
    TypeError
        If the problem takes another number of answers.
    AssertionError
        If the answer is wrong or missing, but only while nbgrader is grading or validating.

    Examples
    --------
    >>> from bootlab.exercises import check
    >>> check("bootstrap/one-resample", ...)
    Not answered yet.
    >>> def shuffle(x, rng):
    ...     return rng.permutation(x)
    >>> check("bootstrap/one-resample", shuffle)  # doctest: +ELLIPSIS
    Not yet: sampling without replacement. ...
    """
    verdict = _judge.judge(problem, answers)
    _latest[problem] = verdict.state
    verdict.show()
    # nbgrader gives a cell its marks unless it raises. A student's notebook should run on.
    if os.environ.get("NBGRADER_EXECUTION") and verdict.state != "right":
        raise AssertionError(verdict.heading)


def summary(marks: Mapping[str, float]) -> None:
    """List what each check said when it last ran, and add up the marks earned.

    Parameters
    ----------
    marks : mapping
        From the id of each problem to its marks.

    Examples
    --------
    >>> from bootlab.exercises import check, summary
    >>> check("bootstrap/one-resample", lambda x, rng: rng.choice(x, len(x)))  # doctest: +ELLIPSIS
    Correct. ...
    >>> check("bootstrap/standard-error", ...)
    Not answered yet.
    >>> summary({"bootstrap/one-resample": 1, "bootstrap/standard-error": 2})
    one-resample    done
    standard-error  to do
    The checks give 1 of their 3 marks.
    """
    words = {"right": "done", "wrong": "not right yet", "blank": "to do", None: "check not run"}
    names = {problem: problem.partition("/")[2] for problem in marks}
    width = max(map(len, names.values()), default=0)
    for problem, name in names.items():
        print(f"{name:{width}}  {words[_latest.get(problem)]}")
    earned = sum(marks[problem] for problem in marks if _latest.get(problem) == "right")
    print(f"The checks give {earned:g} of their {sum(marks.values()):g} marks.")
