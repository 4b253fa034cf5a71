"""From a ZIP to a table of marks, with real nbgrader. The students are invented."""

import json
import sys
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import grade
import nbformat
import openpyxl
import psutil
import pytest
import submissions
from nbgrader.api import Gradebook

EXERCISES = Path(__file__).parents[2] / "exercises"
SHEET = "01-bootstrap"
FILE = f"{SHEET}.ipynb"
ENDLESS = "import time\nwhile True:\n    time.sleep(0.1)"
BLANK = nbformat.read(EXERCISES / FILE, as_version=4)
SOLVED = {
    cell.id: cell.source
    for cell in nbformat.read(EXERCISES / "source" / FILE, as_version=4).cells
    if cell.id.startswith("answer-")
}


def work(edits=None, change=lambda cell: None):
    """The sheet's text, with new sources by cell id. None deletes a cell."""
    notebook = nbformat.read(EXERCISES / FILE, as_version=4)
    for cell in notebook.cells:
        cell.source = (edits or {}).get(cell.id, cell.source)
        change(cell)
    notebook.cells = [cell for cell in notebook.cells if cell.source is not None]
    return json.dumps(notebook)


def zipped(folder, files):
    with ZipFile(folder / "class.zip", "w", ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return folder / "class.zip"


def read(folder, files):
    return submissions.read(zipped(folder, files), BLANK, FILE)


def run(monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["grade.py", *map(str, arguments)])
    grade.main()


@pytest.mark.parametrize(
    ("path", "name", "notes"),
    [
        (f"Zoë Ó Súil_42_assignsubmission_file/{FILE}", "Zoë Ó Súil", []),
        (f"A_B 3_42_assignsubmission_file_/{FILE}", "A_B 3", []),
        (f"王一_42_assignsubmission_file_{FILE}", "王一", []),
        (f"week 1\\Participant_42_assignsubmission_file\\{FILE}", "Participant", []),
        (f"oneann_42_9001_{FILE}", "oneann", []),
        (f"submissions/oneann_LATE_42_9001_{FILE}", "oneann", ["Late."]),
        (
            "oneann_42_9001_my_1_2.ipynb.txt",
            "oneann",
            ["Renamed: marked my_1_2.ipynb.txt."],
        ),
    ],
)
def test_names_from_moodle_and_canvas(tmp_path, path, name, notes):
    (student,) = read(tmp_path, {path: work(SOLVED), f"__MACOSX/{path}": "litter"})
    assert (student.name, student.id, student.notes) == (name, "42", notes)
    assert student.notebook
    assert student.folder.isascii() and student.folder.replace("-", "").isalnum()


@pytest.mark.parametrize(
    ("file", "text", "reason"),
    [
        (FILE, lambda: work()[:500], "is broken"),
        (FILE, lambda: "", "is broken"),
        (FILE, lambda: "[]", "is broken"),
        (FILE, lambda: b"\xff\xfe\x00", "is broken"),
        (FILE, lambda: "[" * 100_000, "is broken"),
        (FILE, lambda: work({"answer-pairs": 7}), "is broken"),
        (FILE, lambda: work({"answer-pairs": "\ud800"}), "is broken"),
        (FILE, lambda: " " * (submissions.LARGEST + 1), "is larger than 20 MB"),
        (FILE, lambda: (EXERCISES / "03-bias.ipynb").read_bytes(), "is not this sheet"),
        (FILE, lambda: work(change=lambda cell: cell.update(id="x", metadata={})), "lost the ids"),
        ("sheet.pdf", lambda: "%PDF", "is not a notebook"),
    ],
)
def test_a_file_that_cannot_be_marked_is_reported_and_stops_nobody(tmp_path, file, text, reason):
    bad, good = read(tmp_path, {f"a_1_1_{file}": text(), f"b_2_2_{FILE}": work(SOLVED)})
    assert bad.notebook is None and reason in bad.notes[0]
    assert good.notebook and not good.notes


def test_a_damaged_member_is_reported(tmp_path):
    path = zipped(tmp_path, {f"a_1_1_{FILE}": work(), f"b_2_2_{FILE}": work(SOLVED)})
    content = path.read_bytes()
    path.write_bytes(content[:200] + bytes(50) + content[250:])
    bad, good = submissions.read(path, BLANK, FILE)
    assert "is broken" in bad.notes[0] and good.notebook


def test_the_latest_of_repeated_files_is_marked(tmp_path):
    moodle = "b_2_assignsubmission_file/"
    students = read(
        tmp_path,
        {
            "a_1_10_01-bootstrap-1.ipynb": work({"answer-pairs": "# new"}),
            f"a_1_9_{FILE}": work({"answer-pairs": "# old"}),
            ZipInfo(f"{moodle}again.ipynb", (2025, 3, 2, 0, 0, 0)): work({"answer-pairs": "# new"}),
            ZipInfo(moodle + FILE, (2025, 3, 1, 0, 0, 0)): work({"answer-pairs": "# old"}),
        },
    )
    for student, twin in zip(students, "ba", strict=True):
        assert "# new" in nbformat.writes(student.notebook)
        assert f"Repeated: {FILE} was passed over for the latest file." in student.notes
        assert f"Identical to the work of {twin}." in student.notes


def test_namesakes_stay_apart_and_a_stray_file_is_listed(tmp_path):
    files = {f"a_1_1_{FILE}": work(SOLVED), f"a_2_2_{FILE}": work(), FILE: work()}
    *namesakes, stray = read(tmp_path, files)
    assert {student.folder for student in namesakes} == {"a-1", "a-2"}
    assert (stray.name, stray.notebook) == (FILE, None)


@pytest.mark.parametrize(("sheet", "content"), [("01", b"no zip"), ("0", b""), ("99", b"")])
def test_a_bad_command_changes_nothing(tmp_path, monkeypatch, sheet, content):
    (tmp_path / "class.zip").write_bytes(content)
    with pytest.raises(SystemExit) as stop:
        run(monkeypatch, sheet, tmp_path / "class.zip", "--course", tmp_path / "course")
    assert stop.value.code and not (tmp_path / "course").exists()


@pytest.mark.parametrize(("seconds", "memory", "why"), [(1, 2**40, "running"), (60, 1, "memory")])
def test_a_run_past_its_limits_is_ended(tmp_path, monkeypatch, seconds, memory, why):
    (tmp_path / "nbgrader.py").write_text("while True: pass")  # found first, in the course folder
    monkeypatch.setattr(grade, "MEMORY", memory)
    before = psutil.Process().children(recursive=True)
    with pytest.raises(grade.Stopped, match=why):
        grade.nbgrader(tmp_path, "log", seconds)
    assert psutil.Process().children(recursive=True) == before


def test_a_class_from_zip_to_table(tmp_path, monkeypatch):
    def skipping(cell):
        cell.metadata["tags"] = ["skip-execution"] * cell.id.startswith("check-")

    shuffle = "def resample(x, rng):\n    return rng.permutation(x)"
    formula = '=HYPERLINK("x")'
    archive = zipped(
        tmp_path,
        {
            # A deleted check is put back, and an endless cell costs only its own problem.
            f"../../{formula}_007_assignsubmission_file/../../../mine.ipynb": work(
                SOLVED | {"check-pairs": None, "words-copies": "No.", "answer-copies": ENDLESS}
            ),
            # This mistake spoils every later answer, and silencing the checks must not help.
            f"{tmp_path}/wrong_2_2_{FILE}": work(
                SOLVED | {"answer-one-resample": shuffle, "check-one-resample": "pass"}, skipping
            ),
            f"crash_3_3_{FILE}": work({"answer-one-resample": "import os; os._exit(1)"}),
            f"broken_4_4_{FILE}": "{",
        },
    )
    course = tmp_path / "deep" / "course"

    def table():
        run(monkeypatch, "01", archive, "--course", course, "--seconds", 25)
        sheet = openpyxl.load_workbook(course / "marks" / f"{SHEET}-class.xlsx").active
        assert {cell.data_type for cell in sheet["A"]} == {"s"}
        heads, *rows = sheet.values
        assert heads[:6] == ("Name", "ID", "Total /13", "Checked /8", "In words /5", "Notes")
        return {row[0]: row[1:6] for row in rows}

    rows = table()
    assert rows[formula][:4] == ("007", None, 7, None)
    assert "Ran out of time in answer-copies" in rows[formula][4]
    assert rows["wrong"] == ("2", 0, 0, 0, None)
    assert rows["crash"][1:4] == rows["broken"][1:4] == (None, None, None)
    assert "could not finish" in rows["crash"][4] and "is broken" in rows["broken"][4]
    outside = [path for path in tmp_path.rglob("*") if not path.is_relative_to(course)]
    assert sorted(outside) == [archive, course.parent]

    # Students may as well start from the website's copy as from nbgrader's release.
    released = nbformat.read(course / "release" / SHEET / FILE, as_version=4)
    for ours, theirs in zip(BLANK.cells, released.cells, strict=True):
        assert ours | {"outputs": []} == theirs | {"outputs": []}

    # A mark given by hand reaches the table on the next run, which repeats no finished work.
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "bootlab") as gradebook:
        given = gradebook.find_grade("words-copies", SHEET, SHEET, "hyperlink-x-007")
        given.manual_score, given.needs_manual_grade = 2, False
        gradebook.db.commit()
    logs = []
    monkeypatch.setattr(grade, "nbgrader", lambda course, log, *_: logs.append(log) or fail(log))

    def fail(log):
        if log != SHEET:
            raise grade.Stopped("Not run.")

    assert table()[formula][:4] == ("007", 9, 7, 2)
    assert logs == [SHEET, f"{SHEET}-crash-3"]
