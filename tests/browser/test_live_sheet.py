"""A student solves a sheet on the offline site, from the click to the marks."""

import csv
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from book._tools import ROOT, notebooks
from tests.browser.live import Notebook

NAME = "01-bootstrap"
SOLVED = notebooks.read(ROOT / f"exercises/source/{NAME}.ipynb")


@pytest.fixture
def sheet(visit, address):
    page = visit(address, f"exercises/{NAME}.html")
    page.get_by_role("link", name="Run in your browser").click()
    return Notebook(page).opened().finished()


def shows(cell, words):
    expect(cell.locator(".jp-OutputArea")).to_contain_text(words)


def marks(file, course):
    """Grade a file by the commands in docs/exercises.md."""

    def run(*command):
        done = subprocess.run([sys.executable, *command], cwd=course, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()

    folder = course / "submitted/student" / NAME
    folder.mkdir(parents=True)
    shutil.copy(file.path(), folder / file.suggested_filename)
    run(ROOT / "exercises/build.py", "--course", ".")
    for command in (["generate_assignment", NAME], ["autograde", NAME], ["export"]):
        run("-m", "nbgrader", *command)
    with open(course / "grades.csv", newline="") as grades:
        return next(float(r["score"]) for r in csv.DictReader(grades) if r["assignment"] == NAME)


def test_a_sheet_solved_reloaded_and_downloaded_gets_full_marks(sheet, tmp_path):
    shows(sheet.cell("check-one-resample"), "Not answered yet")
    assert sheet.printed("import sys; print('scipy' in sys.modules)") == "False\n"
    for cell in notebooks.code_cells(SOLVED):
        if cell.id.startswith("answer-"):
            sheet.write(cell.id, cell.source)
    sheet.says("Saved in this browser")

    sheet.page.reload()
    sheet.opened().says("Press Run all")
    sheet.button("Run all").click()
    sheet.finished()
    checks = [cell for cell in SOLVED.cells if cell.id.startswith("check-")]
    for cell in checks:
        shows(sheet.cell(cell.id), "Correct")
    full = sum(cell.metadata.nbgrader.points for cell in checks)
    assert marks(sheet.download(), tmp_path) == full > 0


def test_an_endless_loop_is_stopped_and_an_uploaded_file_is_read(sheet):
    answer, loop = "answer-one-resample", "while True: print('again')"
    sheet.upload("mes coûts.csv", "coût\n1\n2\n6\n".encode())
    sheet.says('read the file as "mes coûts.csv"')
    sheet.write(answer, loop, run=True)
    shows(sheet.cell(answer), "press Stop")
    sheet.button("Stop").click()
    sheet.says("Stopped")
    assert sheet.source(answer) == loop

    code = "import bootlab as bl; print('mean', bl.read('mes coûts.csv', 'coût').mean())"
    sheet.write(answer, code, run=True)
    shows(sheet.cell(answer), "mean 3.0")
