"""What nbval lets through: it passes a notebook with no stored outputs, for one."""

import ast
import re
import sys

import pytest

from book._tools import ROOT, notebooks, stored

CHAPTERS = sorted(ROOT.glob("book/*.ipynb"))
SOLUTIONS = sorted(ROOT.glob("exercises/source/*.ipynb"))
WITH_BOOTLAB = {"bootlab", "numpy", "scipy", "matplotlib", "ipywidgets", "IPython", "openpyxl"}


@pytest.fixture(params=CHAPTERS + SOLUTIONS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def path(request):
    return request.param


def test_outputs_are_stored_from_one_run_and_none_is_exempt_from_nbval(path):
    cells = notebooks.code_cells(notebooks.read(path))
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert any(cell.outputs for cell in cells)
    assert not re.search(r"(?i)nbval[-_](skip|ignore)|skip-execution", path.read_text("utf-8"))


def test_stored_captions_are_in_step_with_their_cells(path):
    cells = notebooks.read(path).cells
    assert cells == stored.with_captions(cells), "Refresh this notebook."


def test_no_build_output_is_stored(path):
    text = path.read_text("utf-8")
    assert path.stat().st_size <= notebooks.LARGEST
    assert "image/webp" not in text
    assert "application/vnd.jupyter.widget" not in text


def test_markdown_reads_in_plain_jupyterlab(path):
    myst = r"^(?:```|:::)\{\w.*|\{(?:cite|ref|doc|eval|glue|numref|term)[:\w]*\}`|^\(.+\)=$"
    for cell in notebooks.read(path).cells:
        if cell.cell_type == "markdown":
            assert re.findall(myst, cell.source, re.M) == []


def test_it_imports_only_what_comes_with_bootlab(path):
    code = "\n".join(cell.source for cell in notebooks.code_cells(notebooks.read(path)))
    imported = set()
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add(node.module)
    assert {name.split(".")[0] for name in imported} <= WITH_BOOTLAB | sys.stdlib_module_names
