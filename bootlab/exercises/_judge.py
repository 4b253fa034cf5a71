"""Find a problem by its id and run its check.

The id ``"better-intervals/basic"`` means the entry ``"basic"`` of ``PROBLEMS`` in the module
``_problems/_better_intervals.py``. Ids hold no chapter numbers, so chapters can move.
"""

import importlib
import inspect
import pkgutil
from collections.abc import Callable, Sequence

import numpy as np

from . import _problems
from ._answer import Answer, Blank, is_blank
from ._mistakes import Wrong
from ._verdict import Verdict

Check = Callable[..., str | None]


def topics() -> list[str]:
    """The first halves of the ids: one for each sheet."""
    modules = pkgutil.iter_modules(_problems.__path__)
    return [module.name.removeprefix("_").replace("_", "-") for module in modules]


def problems(topic: str) -> dict[str, Check]:
    """The checks of one sheet, by their full ids."""
    module = importlib.import_module(f"._{topic.replace('-', '_')}", _problems.__name__)
    return {f"{topic}/{name}": check for name, check in module.PROBLEMS.items()}


def find(problem: str) -> Check:
    if not isinstance(problem, str):
        raise TypeError("The problem's id comes first, as in check('bootstrap/one-resample', f).")
    topic = problem.partition("/")[0]
    known = problems(topic) if topic in topics() else {}
    if problem not in known:
        choices = ", ".join(known or (f"{topic}/..." for topic in topics()))
        raise ValueError(
            f"No problem has the id {problem!r}. Use one of {choices}; "
            "or upgrade bootlab, if the sheet is newer than the package."
        )
    return known[problem]


def judge(problem: str, values: Sequence[object], seed: int = 0) -> Verdict:
    """Check the answers to a problem. The fixed seed gives one answer one verdict, every time."""
    check = find(problem)
    parameters = inspect.signature(check).parameters
    names = [name for name in parameters if name != "rng"]
    if len(values) != len(names):
        raise TypeError(
            f"{problem} takes {len(names)} answer(s), not {len(values)}. "
            f"Call check({problem!r}, {', '.join(names)})."
        )

    given = dict(zip(names, values, strict=True))
    missing = [f"`{name}`" for name, value in given.items() if is_blank(value)]
    if missing:
        begun = len(missing) < len(names)
        return Verdict("blank", f"Still to do: {', '.join(missing)}." if begun else "")

    arguments: dict[str, object] = {name: Answer(value, name) for name, value in given.items()}
    if "rng" in parameters:
        arguments["rng"] = np.random.default_rng(seed)
    try:
        remark = check(**arguments)
    except Blank:
        return Verdict("blank")
    except Wrong as wrong:
        return Verdict("wrong", wrong.detail, *wrong.mistake, sure=wrong.sure)
    return Verdict("right", remark or "")
