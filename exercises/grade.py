"""Mark a ZIP of Moodle or Canvas submissions with nbgrader, and write a table of marks.

This runs the students' code with your rights. Use a spare account or a container.
"""

import argparse
import contextlib
import hashlib
import os
import subprocess
import sys
import time
from pathlib import Path
from zipfile import BadZipFile, ZipFile

import build
import nbformat
import psutil
import submissions
from marks import graded
from nbgrader.api import Gradebook
from nbgrader.utils import rmtree
from openpyxl import Workbook
from submissions import Submission

MEMORY = 2 * 2**30  # bytes for one submission
CELLS = (
    5  # a whole submission may take as long as this many cells, and a minute
)


class Stopped(Exception):
    """nbgrader did not finish. The message says why."""


def family(process: psutil.Process) -> list[psutil.Process]:
    try:
        return [process, *process.children(recursive=True)]
    except psutil.Error:
        return []


def memory_of(processes: list[psutil.Process]) -> int:
    total = 0
    for process in processes:
        with contextlib.suppress(psutil.Error):
            total += process.memory_info().rss
    return total


def nbgrader(course: Path, log: str, seconds: float, *arguments: str) -> None:
    """Run nbgrader, and end it and its kernel if they take too much time or memory."""
    # nbgrader looks for alembic on PATH, and the environment may not be active.
    path = os.pathsep.join(
        [str(Path(sys.executable).parent), os.environ.get("PATH", "")]
    )
    file = course / "logs" / f"{log}.txt"
    file.parent.mkdir(exist_ok=True)
    deadline, started = time.monotonic() + seconds, set()
    with file.open("w") as output:
        process = psutil.Popen(
            [sys.executable, "-m", "nbgrader", *arguments],
            cwd=course,
            env={**os.environ, "PATH": path},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        while process.poll() is None:
            running = family(process)
            started.update(running)
            if time.monotonic() > deadline:
                raise Stopped(
                    f"Stopped: still running after {seconds:g} seconds."
                )
            if memory_of(running) > MEMORY:
                raise Stopped(
                    f"Stopped: it took more than {MEMORY / 2**30:g} GB of memory."
                )
            time.sleep(0.2)
    finally:
        for member in started | set(family(process)):
            with contextlib.suppress(psutil.Error):
                member.kill()
        process.wait()
    if process.returncode:
        raise Stopped(f"nbgrader could not finish: see logs/{file.name}.")


def autograde(
    course: Path, sheet: str, student: Submission, seconds: int
) -> Path:
    """Run a submission, unless this very one has been run before. Return its marked notebook."""
    text = nbformat.writes(student.notebook)
    source = (course / "source" / sheet / f"{sheet}.ipynb").read_text("utf-8")
    fingerprint = hashlib.sha256(
        f"{source}{text}{seconds}".encode()
    ).hexdigest()
    marked = course / "autograded" / student.folder / sheet
    stamp = marked / "fingerprint.txt"
    if not stamp.exists() or stamp.read_text() != fingerprint:
        handed_in = course / "submitted" / student.folder / sheet
        handed_in.mkdir(parents=True, exist_ok=True)
        (handed_in / f"{sheet}.ipynb").write_text(text, "utf-8")
        if marked.exists():
            rmtree(str(marked))
        nbgrader(
            course,
            f"{sheet}-{student.folder}",
            CELLS * seconds + 60,
            "autograde",
            sheet,
            f"--CourseDirectory.student_id={student.folder}",
            f"--Execute.timeout={seconds}",
            "--OverwriteCells.add_missing_cells=True",
        )
        stamp.write_text(fingerprint)
    return marked / f"{sheet}.ipynb"


def oddities(marked: Path) -> list[str]:
    """What the instructor should look at in a notebook that has been run."""
    slow, silent = [], []
    for cell in nbformat.read(marked, as_version=4).cells:
        outputs = cell.get("outputs", [])
        errors = {
            output.ename for output in outputs if output.output_type == "error"
        }
        said = "".join(
            output.get("data", {}).get("text/plain", "") for output in outputs
        )
        is_check = (
            cell.metadata.get("nbgrader", {}).get("grade")
            and "check(" in cell.source
        )
        if errors & {"CellTimeoutError", "KeyboardInterrupt"}:
            slow.append(cell.id)
        elif (
            is_check
            and cell.cell_type == "code"
            and not errors
            and "Correct." not in said
        ):
            silent.append(cell.id)
    notes = [f"Ran out of time in {', '.join(slow)}."] if slow else []
    if silent:
        notes.append(
            f"Was `check` replaced? It gave no verdict in {', '.join(silent)}."
        )
    return notes


def scores(
    course: Path, sheet: str, student: Submission
) -> dict[str, float | None]:
    """The marks for each cell. An answer in words has None until someone marks it."""
    with Gradebook(
        f"sqlite:///{course / 'gradebook.db'}", "bootlab"
    ) as gradebook:
        grades = gradebook.find_submission_notebook(
            sheet, sheet, student.folder
        ).grades
        if any(
            grade.needs_manual_grade and grade.manual_score is not None
            for grade in grades
        ):
            student.notes.append(
                "Run again since you marked it: review it in Formgrader."
            )
        return {
            grade.name: None
            if grade.auto_score is None and grade.manual_score is None
            else grade.score
            for grade in grades
        }


def write_table(
    path: Path,
    sheet: nbformat.NotebookNode,
    rows: list[tuple[Submission, dict]],
) -> None:
    cells = {
        cell.metadata.nbgrader.grade_id: (cell, marks)
        for _, cell, marks in graded(sheet)
    }
    checks = [
        name for name, (cell, _) in cells.items() if cell.cell_type == "code"
    ]
    words = [name for name in cells if name not in checks]
    columns = {"Total": list(cells), "Checked": checks, "In words": words}
    columns |= {name: [name] for name in cells}
    heads = [
        f"{head} /{sum(cells[n][1] for n in names):g}"
        for head, names in columns.items()
    ]

    book = Workbook()
    table = book.active
    table.append(["Name", "ID", *heads[:3], "Notes", *heads[3:]])
    for student, marks in rows:
        parts = [
            [marks.get(name) for name in names] for names in columns.values()
        ]
        sums = [
            None if None in part or not marks else sum(part) for part in parts
        ]
        table.append(
            [
                student.name,
                student.id,
                *sums[:3],
                " ".join(student.notes),
                *sums[3:],
            ]
        )
    for cell in (cell for row in table.iter_rows() for cell in row):
        if isinstance(
            cell.value, str
        ):  # or a name such as =A1 would be a formula
            cell.data_type, cell.number_format, cell.quotePrefix = (
                "s",
                "@",
                True,
            )
    for cell in table[1]:
        width = {"Name": 28, "Notes": 60}.get(
            cell.value, max(10, len(cell.value) + 2)
        )
        table.column_dimensions[cell.column_letter].width = width
    table.freeze_panes = "B2"
    path.parent.mkdir(exist_ok=True)
    book.save(path)


def grade(course: Path, sheet: str, archive: Path, seconds: int) -> Path:
    """Mark every submission, and return the path of the table."""
    nbgrader(course, sheet, 600, "generate_assignment", sheet, "--force")
    released = nbformat.read(
        course / "release" / sheet / f"{sheet}.ipynb", as_version=4
    )
    students, rows = submissions.read(archive, released, f"{sheet}.ipynb"), []
    for number, student in enumerate(students, start=1):
        marks = {}
        if student.notebook:
            try:
                student.notes += oddities(
                    autograde(course, sheet, student, seconds)
                )
                marks = scores(course, sheet, student)
            except Stopped as error:
                student.notes.append(str(error))
        rows.append((student, marks))
        so_far = (
            f"{sum(filter(None, marks.values())):g} so far"
            if marks
            else "NOT MARKED"
        )
        print(
            f"{number}/{len(students)} {student.name}: {so_far}.",
            *student.notes,
            flush=True,
        )
    path = course / "marks" / f"{sheet}-{archive.stem}.xlsx"
    write_table(path, released, rows)
    print(
        f"Marked {sum(bool(marks) for _, marks in rows)} of {len(rows)}. The table is {path}"
    )
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sheet", help="its name, or the start of it, such as 01"
    )
    parser.add_argument(
        "zip", type=Path, help="as downloaded from Moodle or Canvas"
    )
    parser.add_argument(
        "--course",
        type=Path,
        required=True,
        metavar="FOLDER",
        help="where work and marks are kept; it is set up if need be",
    )
    parser.add_argument(
        "--seconds",
        type=int,
        default=180,
        help="how long one cell may run (default: 180)",
    )
    options = parser.parse_args()
    course = options.course.expanduser().resolve()
    known = {
        path.stem
        for path in [*build.sources(), *course.glob("source/*/*.ipynb")]
    }
    sheets = [name for name in known if name.startswith(options.sheet)]
    if len(sheets) != 1:
        parser.error(f"name one of the sheets: {', '.join(sorted(known))}")
    if options.seconds < 1:
        parser.error("--seconds must be at least 1")
    sys.stdout.reconfigure(
        errors="replace"
    )  # a name may be beyond the terminal's alphabet
    try:
        with ZipFile(options.zip) as archive:
            if not archive.namelist():
                sys.exit(f"{options.zip} is empty. Download it again.")
        build.set_up_course(course)
        grade(course, sheets[0], options.zip, options.seconds)
    except BadZipFile:
        sys.exit(
            f"{options.zip} is not a ZIP, or is cut short. Download it again."
        )
    except (OSError, Stopped) as error:
        sys.exit(
            f"Cannot go on. {error}\nMend that and run this again: finished work is kept."
        )


if __name__ == "__main__":
    main()
