"""The build's commands and settings, tried on a book of two small chapters."""

import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from book._tools import ROOT, notebooks, pages, slides

CONTENTS = "format: jb-book\nroot: book/welcome\nchapters:\n- file: book/01-one\n"


def write(path, *cells):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=list(cells), metadata={"kernelspec": notebooks.KERNEL}), path)


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def run(book, *arguments):
    command = [sys.executable, "-m", "book._tools", *arguments]
    return subprocess.run(command, cwd=book, capture_output=True, text=True)


def build(book):
    """Build, and return the notebooks that had to run."""
    done = run(book, "build", "--only=pages")
    assert done.returncode == 0, done.stderr
    return {line.split()[1] for line in done.stdout.splitlines() if line.startswith("Ran ")}


def page(book, name):
    return (book / f"_build/html/{name}.html").read_text("utf-8")


@pytest.fixture(scope="module")
def first_build(tmp_path_factory):
    book = tmp_path_factory.mktemp("book")
    for folder in ("book/_tools", "book/_static"):
        shutil.copytree(ROOT / folder, book / folder)
    settings = (ROOT / "_config.yml").read_text("utf-8").splitlines()
    defaults = [line for line in settings if not line.lstrip().startswith("bootlab_")]
    (book / "_config.yml").write_text("\n".join(defaults), "utf-8")
    (book / "_toc.yml").write_text(CONTENTS + "- file: book/02-two\n- file: exercises/01-one\n")
    (book / "book/welcome.md").write_text("# Welcome\n\n[On](02-two.ipynb#A-second-part)\n")
    stored = [new_output("stream", text="A stale output")]
    write(
        book / "book/01-one.ipynb",
        new_markdown_cell("# One\n\n> **Warning.** First words"),
        new_code_cell("print(6 * 7007)", outputs=stored, metadata={"name": "product"}),
    )
    write(book / "book/02-two.ipynb", new_markdown_cell("# Two\n\n## A second part"))
    write(book / "exercises/01-one.ipynb", new_markdown_cell("# Sheet"))
    write(book / "exercises/source/01-one.ipynb", new_markdown_cell("# Sheet\n\nThe secret"))
    (book / "book/slides").mkdir()
    (book / "book/slides/01-one.md").write_text("# One\n\n{{ product }}\n")
    assert build(book) == {"book/01-one.ipynb", "book/02-two.ipynb"}
    return book


@pytest.fixture
def book(first_build, tmp_path):
    """A copy that has run its chapters."""
    ignore = shutil.ignore_patterns("html", ".doctrees")
    return shutil.copytree(first_build, tmp_path / "copy", ignore=ignore)


def test_pages_and_decks_show_fresh_outputs_and_callouts(first_build):
    chapter = page(first_build, "book/01-one")
    assert "42042" in chapter and "42042" in page(first_build, "slides/01-one")
    assert "A stale output" not in chapter and "Binder" not in chapter
    assert 'class="warning admonition"' in chapter
    assert 'href="02-two.html#a-second-part"' in page(first_build, "book/welcome")


def test_a_chapter_runs_again_for_its_code_but_not_its_prose(book):
    edit(book / "book/01-one.ipynb", "First words", "Second thoughts")
    assert build(book) == set()
    assert "Second thoughts" in page(book, "book/01-one")

    edit(book / "book/01-one.ipynb", "6 * 7007", "7 * 7007")
    assert build(book) == {"book/01-one.ipynb"}
    assert "49049" in page(book, "book/01-one") and "49049" in page(book, "slides/01-one")


def test_a_run_is_kept_until_something_that_it_used_changes(tmp_path, monkeypatch):
    chapter = tmp_path / "chapter.ipynb"
    code = "import bootlab as bl, uuid; bl.explore.tail_bias; print(uuid.uuid4())"
    write(chapter, new_code_cell(code))
    monkeypatch.setattr(notebooks, "ROOT", tmp_path)
    monkeypatch.setattr(notebooks, "__file__", shutil.copy(notebooks.__file__, tmp_path))
    (tmp_path / "bootlab/explore").mkdir(parents=True)

    def output_after_changing(name):
        (tmp_path / "bootlab" / name).write_text("changed")
        return notebooks.Runs(tmp_path / "runs").get(chapter).cells[0].outputs[0].text

    first = output_after_changing("_engine.py")
    assert output_after_changing("explore/_blocks.py") == first
    used = ["explore/_small_samples.py", "explore/_inputs.py", "data.csv"]
    assert len({first, *map(output_after_changing, used)}) == 4


def test_solutions_and_buttons_come_and_go_with_their_settings(book):
    def files_with(words):
        files = [path for path in (book / "_build/html").rglob("*") if path.is_file()]
        return {path.name for path in files if words in path.read_bytes()}

    settings = "    bootlab_solutions: true\n    bootlab_repository: https://github.com/me/course\n"
    edit(book / "_config.yml", "  config:\n", "  config:\n" + settings)
    build(book)
    assert {"01-one.html", "01-one.ipynb"} <= files_with(b"The secret")
    sheet = page(book, "exercises/01-one")
    assert 'href="../exercises/source/01-one.html"' in sheet
    assert "mybinder.org/v2/gh/me/course/HEAD?labpath=exercises/01-one.ipynb" in sheet
    assert "colab.research.google.com/github/me/course/blob/main/exercises/01-one.ipynb" in sheet
    assert "%pip install git+https://github.com/me/course" in sheet

    edit(book / "_config.yml", settings, "")
    build(book)
    assert files_with(b"The secret") == files_with(b"exercises/source") == set()
    assert files_with(b"me/course") == set()


def test_a_chapter_can_be_dropped_from_the_contents(book):
    (book / "_toc.yml").write_text(CONTENTS)
    build(book)
    assert "02-two" not in page(book, "book/01-one")
    assert "A second part" in page(book, "book/02-two")


def test_a_broken_link_fails_the_build_every_time_until_it_is_mended(book):
    edit(book / "book/welcome.md", "#A-second-part", "#Nowhere")
    for _ in range(2):
        done = run(book, "build")
        assert done.returncode != 0 and "nowhere" in done.stderr


def test_a_preview_needs_no_other_chapter_to_work(book):
    write(book / "book/02-two.ipynb", new_markdown_cell("# Two"), new_code_cell("1 / 0"))
    assert "ZeroDivisionError" in run(book, "build").stderr
    assert run(book, "preview", "01").returncode == 0
    assert "42042" in (book / "_build/preview/book-01-one/html/slides/01-one.html").read_text()


def test_nbval_rejects_a_stale_output_and_accepts_it_once_refreshed(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTEST_ADDOPTS", raising=False)  # meant for this run, not the inner ones
    path = tmp_path / "chapter.ipynb"
    code = "import warnings\nwarnings.warn('Too few')\nprint(6 * 7)"
    write(path, new_code_cell(code, execution_count=1, outputs=[new_output("stream", text="41")]))
    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml", path]
    assert subprocess.run(command, cwd=ROOT).returncode == pytest.ExitCode.TESTS_FAILED
    notebooks.refresh(path)
    assert subprocess.run(command, cwd=ROOT).returncode == pytest.ExitCode.OK


def test_a_figure_needs_alt_text_and_a_caption():
    figure = new_output("display_data", {"text/plain": "<Figure size 600x340>", "image/png": ""})
    chapter = new_notebook(cells=[new_code_cell("plot()", outputs=[figure])])
    assert "needs alt text" in notebooks.faults(chapter)[0]
    chapter.cells[0].metadata.update(alt="Dots", caption="The data")
    assert notebooks.faults(chapter) == []


def test_a_widget_that_needs_a_kernel_says_so():
    widget = new_output("display_data", {notebooks.WIDGET: {"model_id": "1"}})
    chapter = new_notebook(cells=[new_code_cell("form()", outputs=[widget])])
    pages.dress(chapter)
    assert "needs a running Python" in chapter.cells[0].outputs[0].data["text/html"]


def test_a_deck_that_names_no_cell_is_told_the_names(book):
    edit(book / "book/slides/01-one.md", "product", "produce")
    with pytest.raises(slides.DeckError, match="no cell named produce, only: product"):
        slides.Deck(book / "book/slides/01-one.md", notebooks.read).html()
