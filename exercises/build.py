"""Make the students' sheets from the instructor's, or set up a folder for grading a class."""

import argparse
import sys
from pathlib import Path

import nbformat
from marks import add_marks
from nbgrader import preprocessors
from traitlets.config import PyFileConfigLoader

HERE = Path(__file__).resolve().parent

# The steps of `nbgrader generate_assignment` that need no gradebook, in its order.
STEPS = [
    preprocessors.LockCells,
    preprocessors.ClearSolutions,
    preprocessors.ClearOutput,
    preprocessors.ClearHiddenTests,
    preprocessors.ClearMarkScheme,
    preprocessors.ComputeChecksums,
    preprocessors.CheckCellMetadata,
]


def sources() -> list[Path]:
    return sorted((HERE / "source").glob("*.ipynb"))


def with_marks(source: Path) -> nbformat.NotebookNode:
    notebook = nbformat.read(source, as_version=4)
    add_marks(notebook)
    return notebook


def student_version(source: Path) -> str:
    """The text of the notebook without its solutions, or any output but its figures."""
    config = PyFileConfigLoader(str(HERE / "nbgrader_config.py")).load_config()
    notebook = with_marks(source)
    # Cells tagged "figure" draw only the given data, and the site does not run the sheets.
    figures = {
        cell.id: cell.outputs
        for cell in notebook.cells
        if "figure" in cell.metadata.get("tags", [])
    }
    for step in STEPS:
        notebook, _ = step(config=config).preprocess(notebook, {})
    # Running a notebook records times and versions, which should not make its copy stale.
    notebook.metadata = {
        "kernelspec": {
            "display_name": "Python 3",
            "language": "python",
            "name": "python3",
        },
        "language_info": {"name": "python"},
    }
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        if cell.id in figures:
            cell.outputs = figures[cell.id]
    return nbformat.writes(nbformat.from_dict(notebook)) + "\n"


def stale_sheets() -> dict[Path, str]:
    """The students' sheets that are missing or out of date, with the text each should have."""
    sheets = {
        HERE / source.name: student_version(source) for source in sources()
    }
    return {
        path: text
        for path, text in sheets.items()
        if not path.exists() or path.read_text(encoding="utf-8") != text
    }


def set_up_course(folder: Path) -> None:
    """Lay the sheets out as nbgrader expects, one assignment each, keeping files already there."""
    copies = {
        folder / "source" / source.stem / source.name: nbformat.writes(
            with_marks(source)
        )
        for source in sources()
    }
    settings = HERE / "nbgrader_config.py"
    copies[folder / settings.name] = settings.read_text(encoding="utf-8")
    for copy, text in copies.items():
        if not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--check",
        action="store_true",
        help="write nothing; fail if any is stale",
    )
    mode.add_argument(
        "--course",
        type=Path,
        metavar="FOLDER",
        help="set up an nbgrader course",
    )
    options = parser.parse_args()

    if options.course:
        try:
            set_up_course(options.course)
        except OSError as error:
            parser.error(f"cannot set up the course: {error}")
        print(f"Set up {options.course}, keeping any file that was there.")
    elif options.check:
        if stale := stale_sheets():
            names = ", ".join(path.name for path in stale)
            sys.exit(f"Out of date: {names}. Run `python exercises/build.py`.")
    else:
        for path, text in stale_sheets().items():
            path.write_text(text, encoding="utf-8", newline="\n")
            print(f"Wrote {path.name}")


if __name__ == "__main__":
    main()
