"""What must hold for every sheet. The code that runs here is read from the notebooks."""

import ast
import re
import runpy
import tomllib
from functools import cache
from pathlib import Path

import nbformat
import numpy as np
import pytest

from bootlab.exercises import _judge

HERE = Path(__file__).parent
EXERCISES = HERE.parents[1] / "exercises"
SHEETS = sorted(path.stem for path in (EXERCISES / "source").glob("*.ipynb"))
SEED = re.compile(r"^rng = np\.random\.default_rng\(\d+\)$", re.MULTILINE)

every_sheet = pytest.mark.parametrize("sheet", SHEETS)


@cache
def cells(sheet, folder="source"):
    return nbformat.read(EXERCISES / folder / f"{sheet}.ipynb", as_version=4).cells


def role(cell):
    """A cell's kind and name, such as ("answer", "one-resample"), from its nbgrader id."""
    kind, _, name = cell.metadata.get("nbgrader", {}).get("grade_id", "").partition("-")
    return kind, name


def named(sheet, kind):
    return {role(cell)[1]: cell for cell in cells(sheet) if role(cell)[0] == kind}


def topic(sheet):
    return sheet.partition("-")[2]


def pinned_ids(sheet):
    return (HERE / "ids" / f"{sheet}.txt").read_text(encoding="utf-8").split()


def other_answers(sheet):
    """For each problem, changes to its solution and the verdict that each should get."""
    path = HERE / "answers" / f"{sheet}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def verdict_of(cell, names, seed):
    """Run a check cell, with a seed of our choice for the inputs that the check makes up."""
    verdicts = []

    def check(problem, *answers):
        verdicts.append(_judge.judge(problem, answers, seed))

    exec(cell.source, names | {"check": check})
    (verdict,) = verdicts
    return verdict


@cache
def solve(sheet, seed):
    """Run the solutions. Return the verdicts, and the variables as each problem found them."""
    names, verdicts, before = {}, {}, {}
    for cell in cells(sheet):
        kind, name = role(cell)
        if cell.cell_type != "code" or "figure" in cell.metadata.get("tags", []):
            continue
        if kind == "answer":
            before[name] = dict(names)
        if kind == "check":
            verdicts[name] = verdict_of(cell, names, seed)
        else:
            exec(SEED.sub(f"rng = np.random.default_rng({seed})", cell.source), names)
    return verdicts, before if seed == 0 else None


def verdict_on(sheet, problem, change, seed=0):
    """The verdict on a solution with `old` changed to `new`, or replaced by `code`."""
    solution = named(sheet, "answer")[problem].source
    if "code" not in change:
        assert change["old"] in solution, "The solution has changed: update this answer."
    code = change.get("code") or solution.replace(change["old"], change["new"])
    names = solve(sheet, 0)[1][problem] | {"rng": np.random.default_rng(seed)}
    exec(code, names)
    return verdict_of(named(sheet, "check")[problem], names, seed)


@every_sheet
def test_solutions_pass_under_twenty_seeds(sheet):
    assert sum(len(SEED.findall(cell.source)) for cell in cells(sheet)) == 1
    for seed in range(20):
        verdicts, _ = solve(sheet, seed)
        assert verdicts
        failures = {name: v for name, v in verdicts.items() if v.state != "right"}
        assert not failures, f"with seed {seed}"


@pytest.mark.parametrize(
    ("sheet", "problem", "change"),
    [
        pytest.param(sheet, problem, change, id=f"{sheet}-{problem}-{change['verdict']}")
        for sheet in SHEETS
        for problem, changes in other_answers(sheet).items()
        for change in changes
    ],
)
def test_other_answers_get_the_verdict_they_deserve(sheet, problem, change):
    verdict = verdict_on(sheet, problem, change)
    assert (verdict.mistake or verdict.state) == change["verdict"], verdict
    assert bool(verdict.hint) == (verdict.state == "wrong")


@every_sheet
def test_every_check_is_tried_with_a_wrong_answer(sheet):
    tried = {
        problem
        for problem, changes in other_answers(sheet).items()
        if any(change["verdict"] not in ("right", "blank") for change in changes)
    }
    assert tried == set(named(sheet, "check"))


@every_sheet
def test_untouched_sheet_runs_and_says_not_answered_yet(sheet, capsys, monkeypatch):
    import matplotlib.pyplot as plt

    monkeypatch.delenv("NBGRADER_EXECUTION", raising=False)
    plt.switch_backend("agg")
    names = {}
    with plt.rc_context():
        for cell in cells(sheet, "."):
            if cell.cell_type == "code":
                exec(cell.source, names)
                said = capsys.readouterr().out
                assert (said == "Not answered yet.\n") == (role(cell)[0] == "check"), cell.source
    plt.close("all")
    checks = named(sheet, "check").values()
    assert said.count("to do") == len(checks)
    assert said.endswith(f"0 of their {sum(c.metadata.nbgrader.points for c in checks):g} marks.\n")


@every_sheet
def test_ids_never_change(sheet):
    """Sheets already handed out call these ids. Add to a list, but never edit or remove a line."""
    assert set(_judge.problems(topic(sheet))) == set(pinned_ids(sheet))
    for name, cell in named(sheet, "check").items():
        call = ast.parse(cell.source, mode="eval").body
        assert call.args[0].value == f"{topic(sheet)}/{name}"


def test_every_module_of_checks_has_its_sheet_and_its_ids():
    assert sorted(_judge.topics()) == sorted(map(topic, SHEETS))
    assert sorted(path.stem for path in (HERE / "ids").glob("*.txt")) == SHEETS
    assert sorted(path.stem for path in EXERCISES.glob("*.ipynb")) == SHEETS


@every_sheet
def test_students_sheet_is_up_to_date(sheet):
    student_version = runpy.run_path(EXERCISES / "build.py")["student_version"]
    expected = student_version(EXERCISES / "source" / f"{sheet}.ipynb")
    found = (EXERCISES / f"{sheet}.ipynb").read_text(encoding="utf-8")
    assert found == expected, "Run `python exercises/build.py`."


@every_sheet
def test_students_sheet_holds_no_solution(sheet):
    written = [cell for cell in cells(sheet, ".") if cell.id not in ("marks", "closing", "summary")]
    for source, student in zip(cells(sheet), written, strict=True):
        assert "SOLUTION" not in student.source
        if "figure" in source.metadata.get("tags", []):
            (picture,) = student.outputs
            assert picture.data["image/png"] == source.outputs[0].data["image/png"]
        else:
            assert not student.get("outputs")
        if role(source)[0] == "words":
            assert student.source == "*Your answer here.*"
        if role(source)[0] == "answer":
            # With the signatures gone, only placeholders and docstrings may be left.
            for statement in ast.parse(student.source).body:
                is_function = isinstance(statement, ast.FunctionDef)
                for line in statement.body if is_function else [statement]:
                    assert isinstance(line.value, ast.Constant), student.source
                    assert is_function or line.value.value is ..., student.source


@every_sheet
def test_stored_outputs_show_every_check_passing(sheet):
    """nbval compares a fresh run with these, and passes a notebook that has none."""
    for cell in named(sheet, "check").values():
        (output,) = cell.outputs
        assert output.data["text/plain"].startswith("Correct.")


@every_sheet
def test_sheet_has_the_common_form(sheet):
    prose = "\n\n".join(cell.source for cell in cells(sheet) if cell.cell_type == "markdown")
    assert len(re.findall(r"^# ", prose, re.MULTILINE)) == 1
    assert f"](../book/{sheet}.ipynb)" in prose
    numbers = re.findall(r"^## (\d)\. ", prose, re.MULTILINE)
    assert numbers in (list("1234"), list("12345"), list("123456"))
    assert "<details>" in prose
    assert not re.search(r"\{\w+\}`|```\{|^:::", prose, re.MULTILINE), "JupyterLab shows MyST raw"
    assert named(sheet, "words")
    assert list(named(sheet, "answer")) == list(named(sheet, "check"))
    for cell in [*named(sheet, "check").values(), *named(sheet, "words").values()]:
        assert cell.metadata.nbgrader.grade
        assert cell.metadata.nbgrader.points > 0


@every_sheet
def test_the_table_of_marks_adds_up(sheet):
    opening, _, heads, _, *rows = cells(sheet, ".")[1].source.splitlines()
    assert heads.startswith("| Problem | 1 | 2 | 3 | 4 |")
    totals = [sum(map(float, re.findall(r"[\d.]+", row))) for row in rows]
    assert totals == [
        sum(cell.metadata.nbgrader.points for cell in named(sheet, kind).values())
        for kind in ("check", "words")
    ]
    assert opening.startswith(f"**{sum(totals):g} marks.**")


@every_sheet
def test_each_answer_in_words_has_marking_points_that_add_up(sheet):
    for cell in named(sheet, "words").values():
        points = re.findall(r"^- \((\d)\) ", cell.source.partition("**Marking points**")[2], re.M)
        assert len(points) in (2, 3), cell.id
        assert sum(map(int, points)) == cell.metadata.nbgrader.points, cell.id


@every_sheet
def test_checks_load_scipy_at_once_only_if_their_sheet_does(sheet):
    """In a browser it is a long download, which an unanswered check should not wait for."""
    check = next(iter(_judge.problems(topic(sheet)).values()))
    module = Path(check.__code__.co_filename).read_text(encoding="utf-8")
    if re.search(r"^(from|import) scipy", module, re.MULTILINE):
        assert any("scipy" in cell.source for cell in cells(sheet, "."))
