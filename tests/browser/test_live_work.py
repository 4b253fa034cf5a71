"""A student's work is never lost. Python is refused here: keeping work must not depend on it."""

import json
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from book._tools import ROOT
from tests.browser.live import Notebook

SHEET = "exercises/01-bootstrap.ipynb"
ANSWER = "answer-one-resample"
BLANK = "# YOUR CODE HERE"


@pytest.fixture
def home(host, request):
    return host.publish(request.node.name, offline=False)


def answered(context, home, code):
    sheet = Notebook.at(context, home, SHEET)
    sheet.write(ANSWER, code)
    sheet.says("Saved in this browser")
    return sheet


def reloaded(sheet):
    sheet.page.reload()
    return sheet.opened()


def arrives(sheet, words):
    """Wait for the notebook to which a button leads."""
    sheet.says(words)
    return sheet.opened()


def release(host, home, words):
    """Publish an edition of the sheet with other words at the top."""
    notebook = nbformat.read(ROOT / SHEET, 4)
    notebook.cells[0].source = words
    host.replace(home.split("/")[-2], f"live/files/{SHEET}", nbformat.writes(notebook))


def test_work_survives_a_release_and_a_fresh_copy_has_the_new_edition(computer, host, home):
    sheet = answered(computer(), home, "mine = 1")
    release(host, home, "# A second edition")
    reloaded(sheet).says("newer edition")
    assert sheet.source(ANSWER) == "mine = 1"

    sheet.button("Fresh copy").click()
    arrives(sheet, "This is a fresh copy")
    expect(sheet.page.locator(".jp-Notebook h1")).to_contain_text("A second edition")
    assert BLANK in sheet.source(ANSWER)
    assert sheet.download().suggested_filename == Path(SHEET).name

    sheet.notices.get_by_role("link", name="01-bootstrap.ipynb").click()
    assert arrives(sheet, "You are in 01-bootstrap.ipynb").source(ANSWER) == "mine = 1"


def test_a_sheet_that_was_only_opened_does_not_hide_the_next_edition(computer, host, home):
    sheet = Notebook.at(computer(), home, SHEET)
    sheet.page.keyboard.press("ControlOrMeta+s")
    sheet.page.wait_for_timeout(1000)  # for a save that should not happen
    release(host, home, "# A second edition")
    expect(reloaded(sheet).page.locator(".jp-Notebook h1")).to_contain_text("A second edition")


def test_another_site_on_the_same_host_has_its_own_work(computer, home, default_address):
    context = computer()
    answered(context, home, "mine = 1")
    assert BLANK in Notebook.at(context, default_address, SHEET).source(ANSWER)


def test_work_moves_to_another_computer_and_replaces_nothing(computer, home):
    file = answered(computer(), home, "mine = 'é'").download().path()
    nbformat.validate(nbformat.read(file, 4))

    sheet = Notebook.at(computer(), home, SHEET)
    sheet.upload("broken.ipynb", file.read_bytes()[:500])
    sheet.says("it is damaged. Nothing was changed")
    sheet.upload("renamed (1).ipynb", file.read_bytes())
    assert arrives(sheet, "that you uploaded").source(ANSWER) == "mine = 'é'"

    sheet.write(ANSWER, "mine = 2")
    sheet.upload("again.ipynb", file.read_bytes())
    assert arrives(sheet, "You are in 01-bootstrap (2).ipynb").source(ANSWER) == "mine = 'é'"
    assert Notebook.at(sheet.page.context, home, SHEET).source(ANSWER) == "mine = 2"


def test_two_tabs_do_not_write_over_each_other(computer, home):
    context = computer()
    late = Notebook.at(context, home, SHEET)
    early = answered(context, home, "first = 1")
    late.page.bring_to_front()
    late.write(ANSWER, "second = 2")
    assert arrives(late, "Another tab had changed").source(ANSWER) == "second = 2"
    assert reloaded(early).source(ANSWER) == "first = 1"


def test_a_full_disk_is_reported_and_the_work_can_still_be_downloaded(computer, home):
    sheet = Notebook.at(computer(), home, SHEET)
    sheet.page.evaluate(
        "() => { IDBObjectStore.prototype.put = () => "
        "{ throw new DOMException('', 'QuotaExceededError') } }"
    )
    sheet.write(ANSWER, "mine = 1")
    sheet.says("could not save your work")
    assert "mine = 1" in sheet.download().path().read_text("utf-8")


def test_work_stored_in_format_1_opens(computer, home):
    """Written as docs/browser.md describes it, with none of the site's code."""
    notebook = json.loads((ROOT / SHEET).read_text("utf-8"))
    next(cell for cell in notebook["cells"] if cell["id"] == ANSWER)["source"] = "stored = 1"
    notebook["metadata"]["bootlab"] = {"format": 1, "source": SHEET, "edition": "0"}
    when = "2026-01-01T00:00:00.000Z"
    record = {"name": Path(SHEET).name, "path": SHEET, "type": "notebook", "format": "json"}
    record |= {"content": notebook, "created": when, "last_modified": when, "writable": True}
    page = computer().new_page()
    page.goto(home + "book/exercises.html")
    page.evaluate(
        """([name, record]) => new Promise(done => {
            const request = indexedDB.open(name);
            request.onupgradeneeded = () =>
                request.result.createObjectStore("files").put(record, record.path);
            request.onsuccess = () => done(request.result.close());
        })""",
        [f"bootlab-work-1 /{home.split('/')[-2]}/", record],
    )
    assert Notebook.at(page.context, home, SHEET).source(ANSWER) == "stored = 1"


def test_a_refused_python_is_reported_with_a_remedy(computer, default_address):
    sheet = Notebook.at(computer(), default_address, SHEET)
    sheet.says("Python could not be loaded from cdn.jsdelivr.net")
    sheet.says("make offline")
    sheet.notices.get_by_role("link", name="work on your own computer").click()
    expect(sheet.page.locator(":target")).to_contain_text("start.py")


def test_an_unknown_notebook_is_reported(computer, default_address):
    page = computer().new_page()
    page.goto(default_address + "live/notebooks/index.html?path=exercises/none.ipynb")
    expect(page.locator("#bootlab-bar")).to_contain_text("no such notebook")
