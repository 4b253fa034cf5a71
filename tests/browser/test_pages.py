"""Every page of the built site, on a desktop in the light theme and on a phone in the dark."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import Error, expect

from book._tools import ROOT

PATTERNS = ("book/*.ipynb", "book/*.md", "book/slides/index.md", "exercises/*.ipynb")
SOURCES = sorted(path for pattern in PATTERNS for path in ROOT.glob(pattern))
PAGES = [path.relative_to(ROOT).with_suffix(".html").as_posix() for path in SOURCES]
CHAPTERS = [page for page in PAGES if re.match(r"book/\d", page)]
PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True, "color_scheme": "dark"}


def serious_faults(page):
    # Text that is still fading in would count as faint.
    page.add_style_tag(content="* { transition: none !important; animation: none !important }")
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    options = {"resultTypes": ["violations"], "preload": False}  # it looks for CSS in wrong places
    found = Axe().run(page, "article.bd-article", options).response["violations"]
    return [
        f"{fault['id']}: {node['html'][:100]} {node['failureSummary']}"
        for fault in found
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"][:3]
    ]


def sliders(page):
    """Each slider, with a function that reads its picture and its value as they are shown."""
    for slider in page.locator(".explorer input").all():
        picture = slider.locator("xpath=ancestor::div[contains(@class, 'explorer ')]/img")
        value = slider.locator("xpath=following-sibling::span")

        def state(picture=picture, value=value):
            source = picture.evaluate("async img => { await img.decode(); return img.currentSrc }")
            return hash(source), value.inner_text()

        start = slider.input_value()
        yield slider, state
        slider.fill(start)  # so that the next slider is tried from the starting frame


def differ(first, second):
    return all(a != b for a, b in zip(first, second, strict=True))


@pytest.mark.parametrize("path", PAGES)
def test_on_a_desktop(visit, address, path):
    page = visit(address, path, color_scheme="light")
    assert page.locator("html").get_attribute("data-theme") == "light"
    assert page.locator("mjx-merror, .math:not(:has(mjx-container))").all_inner_texts() == []
    assert serious_faults(page) == []
    if path in [*CHAPTERS, "book/welcome.html"]:
        assert page.locator(".explorer").count() > 0
    for slider, state in sliders(page):
        slider.press("Home")
        left = state()
        slider.press("ArrowRight")
        assert state()[1] != left[1]
        slider.press("End")
        assert differ(state(), left), slider.get_attribute("aria-label")
        assert slider.get_attribute("aria-valuetext") == state()[1]


@pytest.mark.parametrize("path", PAGES)
def test_on_a_phone(visit, address, path):
    page = visit(address, path, **PHONE)
    assert page.locator("html").get_attribute("data-theme") == "dark"
    assert serious_faults(page) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    for slider, state in sliders(page):
        box = slider.bounding_box()
        assert box["width"] > 300 and box["height"] >= 40
        slider.tap(position={"x": 2, "y": 20})
        left = state()
        slider.tap(position={"x": box["width"] - 2, "y": 20})
        assert differ(state(), left), slider.get_attribute("aria-label")


@pytest.mark.parametrize("how", ["scripts off", "print"])
def test_an_explorer_that_cannot_move_shows_its_starting_frame(visit, address, how):
    page = visit(address, CHAPTERS[0], java_script_enabled=how != "scripts off")
    if how == "print":
        page.emulate_media(media="print")
    explorer = page.locator(".explorer").first
    for part in ("img", ".explorer-value span", ".explorer-reading span"):
        expect(explorer.locator(part).first).to_be_visible()
    expect(explorer.locator("input").first).to_be_hidden()


def test_the_front_door_leads_to_the_welcome_page(visit, address):
    page = visit(address, "", java_script_enabled=False)
    page.wait_for_url(address + "book/welcome.html")


def test_the_menu_opens_on_a_phone(visit, address):
    page = visit(address, "book/welcome.html", **PHONE)
    page.locator(".bd-header-article .primary-toggle").tap()
    page.locator(f".bd-sidebar-primary a[href='{CHAPTERS[0].removeprefix('book/')}']").tap()
    page.wait_for_url(address + CHAPTERS[0])


def test_search_finds_a_chapter(visit, address):
    page = visit(address, "book/welcome.html")
    page.locator(".search-button__button:visible").click()
    page.locator("input[name=q]:visible").fill("jackknife")
    page.keyboard.press("Enter")
    page.locator("ul.search a[href*='book/04-jackknife.html']").first.click()
    expect(page.locator("article h1")).to_contain_text("jackknife")


def test_the_download_link_saves_the_notebook(visit, address):
    page = visit(address, CHAPTERS[0])
    with page.expect_download() as download:
        page.locator(".page-links").get_by_text("Download notebook").click()
    source = (ROOT / CHAPTERS[0]).with_suffix(".ipynb")
    assert download.value.suggested_filename == source.name
    assert download.value.path().read_bytes() == source.read_bytes()


def test_the_tests_browser_can_look_up_no_name(browser, address):
    with browser.new_page() as page, pytest.raises(Error, match="ERR_NAME_NOT_RESOLVED"):
        page.goto(address.replace("127.0.0.1", "localhost"))
