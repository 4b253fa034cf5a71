"""Give a sheet its table of marks and its closing summary, from its cells' nbgrader metadata."""

import re
from collections import Counter

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

MINUTES_A_MARK = 5  # an estimate: no class has been timed

CLOSING = """\
## Before you hand in

Restart Python and run every cell from the top, as the marking will. \
The cell below then lists what is done. It cannot see your answers in words."""


def graded(notebook: NotebookNode) -> list[tuple[str, NotebookNode, float]]:
    """Each cell that carries marks: the number of its problem, the cell, and its marks."""
    found, number = [], ""
    for cell in notebook.cells:
        settings = cell.metadata.get("nbgrader", {})
        if settings.get("grade"):
            found.append((number, cell, settings["points"]))
        elif cell.cell_type == "markdown":
            number = [number, *re.findall(r"^## (\d+)\. ", cell.source, re.M)][
                -1
            ]
    return found


def table(notebook: NotebookNode) -> str:
    checked, in_words = Counter(), Counter()
    for number, cell, marks in graded(notebook):
        (checked if cell.cell_type == "code" else in_words)[number] += marks
    numbers = list(dict.fromkeys(number for number, _, _ in graded(notebook)))
    total = checked.total() + in_words.total()
    minutes = 15 * max(1, round(total * MINUTES_A_MARK / 15))
    rows = [
        ["Problem", *numbers],
        ["---", *["--:"] * len(numbers)],
        ["Checked", *(f"{checked[number]:g}" for number in numbers)],
        [
            "In words",
            *(f"{in_words[n]:g}" if n in in_words else "" for n in numbers),
        ],
    ]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    opening = f"**{total:g} marks.** Allow roughly {minutes} minutes."
    return "\n".join([opening, "", *lines])


def summary_call(notebook: NotebookNode) -> str:
    lines = [
        f'    "{problem}": {marks:g},'
        for _, cell, marks in graded(notebook)
        if cell.cell_type == "code"
        for problem in re.findall(r'\bcheck\(\s*"(.+?)"', cell.source)[:1]
    ]
    opening = ["from bootlab.exercises import summary", "", "summary({"]
    return "\n".join([*opening, *lines, "})"])


def add_marks(notebook: NotebookNode) -> None:
    """Put the marks after the opening cell, and the summary at the end."""
    folded = {"jupyter": {"source_hidden": True}, "tags": ["hide-input"]}
    notebook.cells.insert(1, new_markdown_cell(table(notebook), id="marks"))
    notebook.cells += [
        new_markdown_cell(CLOSING, id="closing"),
        new_code_cell(summary_call(notebook), id="summary", metadata=folded),
    ]
