"""Grade a small class with real nbgrader, by the commands in docs/exercises.md."""

import csv
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

EXERCISES = Path(__file__).parents[2] / "exercises"
SHEET = "01-bootstrap"


@pytest.fixture
def build(tmp_path, monkeypatch):
    """Run a copy of build.py as a script, but in this process: nbgrader is slow to import."""
    (tmp_path / "source").mkdir()
    for name in ("build.py", "marks.py", "nbgrader_config.py", f"source/{SHEET}.ipynb"):
        shutil.copyfile(EXERCISES / name, tmp_path / name)
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["build.py", *arguments])
        runpy.run_path("build.py", run_name="__main__")

    return run


def test_solved_gets_full_marks_and_blank_or_wrong_gets_none(tmp_path, build):
    course = tmp_path / "course"

    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments]
        done = subprocess.run(command, cwd=course, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    build("--course", "course")
    nbgrader("generate_assignment", SHEET)

    # Students may as well start from the website's copy as from nbgrader's release.
    released = nbformat.read(course / "release" / SHEET / f"{SHEET}.ipynb", as_version=4)
    published = nbformat.read(EXERCISES / f"{SHEET}.ipynb", as_version=4)
    for ours, theirs in zip(published.cells, released.cells, strict=True):
        if "figure" in ours.metadata.get("tags", []):
            theirs.outputs = ours.outputs  # only the website's copy keeps its pictures
        assert ours == theirs

    source = nbformat.read(EXERCISES / "source" / f"{SHEET}.ipynb", as_version=4)
    answers = {cell.id: cell.source for cell in source.cells if cell.id.startswith("answer-")}
    shuffled = "def resample(x, rng):\n    return rng.permutation(x)"
    submissions = {
        "solved": answers,
        "blank": {},
        # This mistake spoils every later answer, and silencing its check must not help.
        "wrong": answers | {"answer-one-resample": shuffled, "check-one-resample": "pass"},
    }
    for student, edits in submissions.items():
        notebook = nbformat.read(EXERCISES / f"{SHEET}.ipynb", as_version=4)
        for cell in notebook.cells:
            cell.source = edits.get(cell.id, cell.source)
        folder = course / "submitted" / student / SHEET
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / f"{SHEET}.ipynb")

    nbgrader("autograde", SHEET)
    nbgrader("export")
    with open(course / "grades.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["assignment"] == SHEET]
    full = sum(c.metadata.nbgrader.points for c in source.cells if c.id.startswith("check-"))
    assert full > 0
    scores = {row["student_id"]: float(row["score"]) for row in rows}
    assert scores == {"solved": full, "blank": 0, "wrong": 0}


def test_build_notices_a_stale_sheet_and_mends_it(tmp_path, build):
    sheet = tmp_path / f"{SHEET}.ipynb"
    sheet.write_text("{}")
    with pytest.raises(SystemExit, match=f"Out of date: {SHEET}"):
        build("--check")
    build()
    build("--check")
    assert sheet.read_text("utf-8") == (EXERCISES / sheet.name).read_text("utf-8")


def test_setting_up_a_course_keeps_an_instructors_edits(tmp_path, build):
    edited = tmp_path / "course" / "source" / SHEET / f"{SHEET}.ipynb"
    edited.parent.mkdir(parents=True)
    edited.write_text("my own version")
    build("--course", "course")
    assert edited.read_text() == "my own version"
    assert (tmp_path / "course" / "nbgrader_config.py").exists()
