"""Sheets that were handed out at the release can still be checked and graded."""

import ast

import pytest

from bootlab.exercises import check
from tests.released.asking import ROOT, outline, stored

SHEETS, SOLVED = stored("sheets"), stored("solved")


def check_calls(sheet):
    return [call for cell in SHEETS[sheet].values() for call in cell["checks"]]


@pytest.mark.parametrize("sheet", SHEETS)
def test_cell_ids_and_check_calls_remain(sheet):
    now = outline(ROOT / "exercises" / sheet)
    assert {name: now.get(name) for name in SHEETS[sheet]} == SHEETS[sheet]


@pytest.mark.parametrize("sheet", SHEETS)
def test_each_problem_takes_as_many_answers_as_it_did(sheet, capsys):
    assert check_calls(sheet)
    for call in check_calls(sheet):
        problem, *answers = ast.parse(call, mode="eval").body.args
        check(problem.value, *(... for _ in answers))
        assert capsys.readouterr().out.startswith("Not answered")


@pytest.mark.parametrize("sheet", SOLVED)
def test_a_solved_sheet_passes_its_checks(sheet, monkeypatch, capsys):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")  # so that a failed check raises
    names = {}
    for cell_id, source in SOLVED[sheet].items():
        exec(compile(source, cell_id, "exec"), names)
    assert capsys.readouterr().out.count("Correct.") == len(check_calls(f"{sheet}.ipynb"))
