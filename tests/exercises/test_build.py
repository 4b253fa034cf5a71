"""Making the students' sheets, and setting up a course."""

import runpy
import shutil
import sys
from pathlib import Path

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
