"""Chapters run live: on the default site, and on a phone."""

import io
import mimetypes
from urllib.parse import urljoin

import openpyxl
import xlwt
from playwright.sync_api import expect

from book._tools.live import sources
from tests.browser.live import HEARTBEAT, Notebook

ROWS = [["plot", "yield"], ["a", 1], ["b", 5], ["c", 2], ["d", 9], ["e", 4]]


def test_the_default_site_asks_only_for_pyodide_and_only_after_the_click(computer, default_address):
    context, asked, files = computer(), [], sources.pinned_release()

    def answer(route):
        asked.append(route.request.url)
        file = files / route.request.url.removeprefix(sources.OFFICIAL)
        kind = "text/javascript" if file.suffix == ".mjs" else mimetypes.guess_type(file)[0]
        route.fulfill(path=file, content_type=kind, headers={"Access-Control-Allow-Origin": "*"})

    context.route(f"{sources.OFFICIAL}*", answer)
    others = []
    context.on("request", lambda request: others.append(request.url))
    page = context.new_page()
    page.goto(default_address + "book/01-bootstrap.html", wait_until="networkidle")
    assert asked == [] and not any("/live/" in url for url in others)
    page.get_by_role("link", name="Run in your browser").click()
    chapter = Notebook(page)
    chapter.says("Loading Python, NumPy and matplotlib (about")
    chapter.opened().finished()
    assert any("numpy" in url for url in asked)
    known = (
        default_address,
        urljoin(default_address, HEARTBEAT),
        sources.OFFICIAL,
        "blob:",
        "data:",
    )
    assert [url for url in others if not url.startswith(known)] == []

    explorer = page.locator(".widget-vbox:has(.noUi-handle)").first
    picture, reading = explorer.locator("img"), explorer.get_by_role("status")
    explorer.scroll_into_view_if_needed()
    before = picture.get_attribute("src"), reading.inner_text()
    handle = explorer.locator(".noUi-handle").first
    handle.press("ArrowLeft" if float(handle.get_attribute("aria-valuenow")) else "ArrowRight")
    expect(reading).not_to_have_text(before[1])
    expect(picture).not_to_have_attribute("src", before[0])


def test_maths_is_set_and_links_lead_to_pages_and_notebooks(computer, default_address):
    context = computer()
    page = Notebook.at(context, default_address, "book/01-bootstrap.ipynb").page
    expect(page.locator(".jp-Notebook mjx-container").first).to_be_attached()
    assert page.locator("mjx-merror").count() == 0

    with context.expect_page() as citation:
        page.locator(".jp-Notebook a[href*='references.html#']").first.click()
    expect(citation.value.locator(":target")).to_be_attached()
    citation.value.close()
    with context.expect_page() as sheet:
        page.locator(".jp-Notebook a[href*='path=exercises/']").first.click()
    title = Notebook(sheet.value).opened().page.locator(".jp-Notebook h1")
    expect(title).to_contain_text("Exercises")


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in ROWS:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def old_workbook():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("plots")
    for i, row in enumerate(ROWS):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    book.save(file)
    return file.getvalue()


def test_the_form_takes_a_readers_files_on_a_phone_and_sends_them_nowhere(visit, host, address):
    page = visit(address, "book/welcome.html", size=(390, 844), has_touch=True, is_mobile=True)
    page.locator("article a[href*='live/'][href*='your-data']").tap()
    Notebook(page).opened().finished()
    form = page.locator(".widget-vbox:has(textarea)").first
    button = form.get_by_role("button", name="Upload a file")
    expect(button).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    host.requests.clear()
    text = "\n".join(f"{plot},{value}" for plot, value in ROWS).encode()
    files = {"plots.csv": text, "plots.xlsx": workbook(), "old plots.xls": old_workbook()}
    for name, content in files.items():
        with page.expect_file_chooser() as chooser:
            button.tap()
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})
        expect(form).to_contain_text(f"Showing {name}")
        expect(form).to_contain_text("mean of yield")
        expect(form).to_contain_text("4.2")
        expect(form.get_by_label("Statistic", exact=True)).to_be_visible()
    assert [line for line in host.requests if not line.startswith("GET") or "plots" in line] == []
