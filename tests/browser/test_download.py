"""The download for a student's own computer, in a clean environment. Needs a package index."""

import sys
import zipfile

from playwright.sync_api import expect

from book._tools import ROOT, public_notebooks


def test_one_command_opens_the_course_in_a_clean_environment(site, start_lab, computer, tmp_path):
    zipfile.ZipFile(site / "bootlab-course.zip").extractall(tmp_path / "my files")
    [course] = (tmp_path / "my files").iterdir()
    notebooks = sorted(path.relative_to(course) for path in course.rglob("*.ipynb"))
    assert notebooks == [path.relative_to(ROOT) for path in public_notebooks()]

    lab = start_lab(sys.executable, course / "start.py", PYTHONPATH="")
    installed = {path.name.split("-")[0].lower() for path in course.rglob("*.dist-info")}
    assert "bootlab" in installed and installed.isdisjoint({"jupyter_book", "sphinx", "nbgrader"})

    page = computer(viewport={"width": 1100, "height": 4000}).new_page()
    page.goto(lab.format(name="exercises/01-bootstrap.ipynb"))
    panel = "window.jupyterapp?.shell.currentWidget"
    page.wait_for_function(
        f"{panel}?.context?.path.startsWith('exercises') && "
        f"{panel}.sessionContext.session?.kernel?.status == 'idle'"
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(page.get_by_text("Not answered yet").first).to_be_visible()
