"""Ways to question bootlab, shared by the tests and by the script that recorded their answers."""

import ast
import contextlib
import inspect
import io
import json
import runpy
import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from unittest import mock

import numpy as np
from matplotlib.figure import Figure

import bootlab as bl
from tests.released import user

FIXTURES = Path(__file__).parent / "fixtures"
ROOT = Path(__file__).parents[2]
MODULES = ("plans", "statistics", "models", "density", "datasets", "studies")

#: Recorded in place of a value that may change, such as a printout. It need only be given.
ANY = "<any answer>"


def stored(name):
    return json.loads((FIXTURES / f"{name}.json").read_text(encoding="utf-8"))


def evaluate(expression, it=None):
    """Evaluate an expression as the user's program would. `it` is the object being questioned."""
    names = vars(user) | {name: getattr(bl, name) for name in MODULES}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", bl.BootstrapWarning)
        return eval(expression, names | {"it": it, "axes": lambda: Figure().subplots()})


def digest(value):
    """Return a value as JSON holds it. A long array leaves sums that depend on its order."""
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        return {str(key): digest(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [digest(item) for item in value]
    array = np.asarray(value, dtype=float)
    if array.size <= 6:
        return array.tolist()
    flat = array.ravel()
    finite = np.where(np.isfinite(flat), flat, 0)
    sums = [finite.sum(), finite @ finite, finite @ np.sqrt(np.arange(flat.size))]
    return {"shape": list(array.shape), "ends": flat[[0, 1, -1]].tolist(), "sums": digest(sums)}


def agrees(now, then, tolerance=1e-9):
    """Whether two digests are equal up to rounding. A dictionary may have gained keys."""
    if then == ANY:
        return True
    if isinstance(then, dict):
        return isinstance(now, dict) and all(
            key in now and agrees(now[key], then[key], tolerance) for key in then
        )
    if isinstance(then, list):
        if not isinstance(now, list) or len(now) != len(then):
            return False
        return all(agrees(a, b, tolerance) for a, b in zip(now, then, strict=True))
    if isinstance(then, float) and isinstance(now, int | float):
        return bool(np.isclose(now, then, rtol=tolerance, atol=tolerance, equal_nan=True))
    return now == then


def changes(it, answers, recipe):
    """Put the recorded questions to an object, and describe each answer that differs."""
    tolerance = 1e-6 if "Curve" in recipe else 1e-9  # an optimiser stops short of full precision
    found = []
    for question, then in answers.items():
        now = evaluate(question, it)
        if then != ANY and not agrees(digest(now), then, tolerance):
            found.append(f"{question} was {then}, and is {digest(now)}")
    return found


def parameters(function):
    """Return the name, kind and default of each parameter."""
    return [
        {"name": p.name, "kind": p.kind.name, "default": _default(p)}
        for p in inspect.signature(function).parameters.values()
    ]


def _default(parameter):
    if parameter.default is parameter.empty:
        return None
    return getattr(parameter.default, "__name__", None) or repr(parameter.default)


def command(arguments):
    """Run ``python -m bootlab`` in this process, among the data sets, and return its output."""
    output = io.StringIO()
    with (
        contextlib.chdir(Path(bl.datasets.path("freight")).parent),
        contextlib.redirect_stdout(output),
        mock.patch.object(sys, "argv", ["bootlab", *arguments]),
    ):
        try:
            runpy.run_module("bootlab", run_name="__main__")
        except SystemExit as stop:
            assert not stop.code, f"bootlab {arguments} left with status {stop.code}"
    return output.getvalue()


def cells(path):
    """Return each cell of a notebook, with its source as one string."""
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in found]


def check_calls(source):
    """Return the calls of `check` in some code, in a form that ignores their layout."""
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    return [ast.unparse(call) for call in calls if ast.unparse(call.func) == "check"]


def outline(path):
    """Return what a grader relies on in each cell of a sheet, by the cell's id."""
    return {
        cell["id"]: {
            "grade_id": cell["metadata"].get("nbgrader", {}).get("grade_id"),
            "checks": check_calls(cell["source"]) if "check(" in _code(cell) else [],
        }
        for cell in cells(path)
    }


def _code(cell):
    return cell["source"] if cell["cell_type"] == "code" else ""
