"""Read a ZIP of submissions. No name in it is used as a path, and nothing is unpacked."""

import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from zipfile import ZipFile, ZipInfo

import nbformat
from nbformat import NotebookNode, v4

LARGEST = 20_000_000  # bytes in one notebook
MOODLE = re.compile(
    r"(?:^|/)(?P<name>[^/]*)_(?P<id>\d+)_assignsubmission_(?:file|onlinetext)_?/?(?P<file>.*)",
    re.S,
)
CANVAS = re.compile(
    r"(?:^|/)(?P<name>[^/]*?)_(?P<late>(?i:late)_)?(?P<id>\d+)_(?P<upload>\d+)_(?P<file>.*)",
    re.S,
)
LITTER = re.compile(r"__MACOSX/|\.ipynb_checkpoints/|\.DS_Store$|/$")
NEW_CELL = {
    "code": v4.new_code_cell,
    "markdown": v4.new_markdown_cell,
    "raw": v4.new_raw_cell,
}


@dataclass
class Submission:
    """What one student handed in. `notebook` is None if there is nothing to mark."""

    name: str
    id: str
    notebook: NotebookNode | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def folder(self) -> str:
        """A name for nbgrader that is safe in any path."""
        plain = unicodedata.normalize("NFKD", self.name).encode(
            "ascii", "ignore"
        )
        words = re.findall(r"[a-z0-9]+", plain.decode().lower()[:40])
        return "-".join([*words, self.id[:40]])


def path_of(member: ZipInfo) -> str:
    """A member's name, fit to print."""
    name = member.filename
    if not member.flag_bits & 0x800:  # some tools write UTF-8 without saying so
        try:
            name = name.encode("cp437").decode()
        except UnicodeError:
            name = member.filename
    return "".join(
        c if c.isprintable() else " " for c in name.replace("\\", "/")
    )


def problems_in(notebook: NotebookNode) -> set[str]:
    code = "\n".join(cell.source for cell in notebook.cells)
    return set(re.findall(r"""\bcheck\(\s*["']([\w-]+/[\w-]+)""", code))


def restored(work: NotebookNode, sheet: NotebookNode) -> NotebookNode:
    """The student's cells with the sheet's own metadata, which an editor may have changed."""
    originals = {cell.id: cell for cell in sheet.cells}
    originals |= {
        cell.metadata.nbgrader.grade_id: cell
        for cell in sheet.cells
        if "nbgrader" in cell.metadata
    }
    cells, taken = [], set()
    for number, cell in reversed(list(enumerate(work.cells))):
        fresh = NEW_CELL[cell.cell_type](cell.source, id=f"added-{number}")
        if "attachments" in cell:
            fresh.attachments = cell.attachments
        key = cell.metadata.get("nbgrader", {}).get("grade_id", cell.get("id"))
        # Of a cell and its copies, the last counts.
        if key in originals and originals[key].id not in taken:
            fresh.id, fresh.metadata = (
                originals[key].id,
                originals[key].metadata,
            )
            taken.add(fresh.id)
        cells.insert(0, fresh)
    return v4.new_notebook(cells=cells, metadata=sheet.metadata)


def notebook_in(
    archive: ZipFile, member: ZipInfo, sheet: NotebookNode
) -> NotebookNode:
    """The member as a copy of this sheet. A ValueError says why it is not one."""
    if not re.search(r"(?i)\.(ipynb|json|txt)$", member.filename):
        raise ValueError("is not a notebook")
    if member.file_size > LARGEST:
        raise ValueError(f"is larger than {LARGEST // 10**6} MB")
    try:
        with archive.open(member) as file:
            text = file.read(LARGEST).decode("utf-8-sig")
        work = nbformat.convert(nbformat.reader.reads(text), 4)
        notebook = restored(work, sheet)
        nbformat.writes(notebook).encode()
    except (
        Exception
    ):  # a damaged file can fail in any way, at any of those steps
        raise ValueError(
            "is broken, and cannot be read as a notebook"
        ) from None
    if not problems_in(notebook) & problems_in(sheet):
        raise ValueError("is not this sheet")
    if not any("nbgrader" in cell.metadata for cell in notebook.cells):
        raise ValueError("has lost the ids of its cells, so mark it by hand")
    return notebook


def read(path: Path, sheet: NotebookNode, file_name: str) -> list[Submission]:
    """One submission for each student, and one for each file that names no student."""
    students: dict[str, Submission] = {}
    strays, found = [], []
    with ZipFile(path) as archive:
        for member in archive.infolist():
            name = path_of(member)
            if LITTER.search(name):
                continue
            if match := MOODLE.search(name) or CANVAS.search(name):
                found.append((member, match.groupdict()))
            else:
                note = "Not named as Moodle or Canvas name a student's file."
                strays.append(Submission(name, "", notes=[note]))

        found.sort(
            key=lambda pair: (int(pair[1].get("upload", 0)), pair[0].date_time)
        )
        for member, parts in reversed(found):  # the latest first
            student = students.setdefault(
                parts["id"], Submission(parts["name"], parts["id"])
            )
            file = parts["file"]
            try:
                notebook = notebook_in(archive, member, sheet)
            except ValueError as error:
                student.notes.append(f"{file} {error}.")
                continue
            if student.notebook:
                student.notes.append(
                    f"Repeated: {file} was passed over for the latest file."
                )
                continue
            student.notebook = notebook
            if file != file_name:
                student.notes.append(f"Renamed: marked {file}.")
            if parts.get("late"):
                student.notes.append("Late.")
    note_twins(list(students.values()), sheet)
    return sorted(students.values(), key=lambda s: s.name.casefold()) + strays


def note_twins(students: list[Submission], sheet: NotebookNode) -> None:
    """Say so where two students handed in the very same work, or one handed in none."""
    given = {cell.source for cell in sheet.cells} | {""}
    work = [
        (student, {cell.source for cell in student.notebook.cells} - given)
        for student in students
        if student.notebook
    ]
    for student, own in work:
        twins = [
            other.name
            for other, theirs in work
            if other is not student and theirs == own
        ]
        if not own:
            student.notes.append("The sheet is untouched.")
        elif twins:
            others = f" and {len(twins) - 1} more" if twins[1:] else ""
            student.notes.append(
                f"Identical to the work of {twins[0]}{others}."
            )
