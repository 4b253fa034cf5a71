"""Print the built site as one book, with contents, page numbers and every answer unfolded."""

from __future__ import annotations

import io
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING
from urllib.parse import unquote, urljoin, urlsplit

from bs4 import BeautifulSoup, Tag

from . import slides

if TYPE_CHECKING:
    from playwright.sync_api import Browser

FOOTER = '<p class="pageNumber" style="width: 100%; text-align: center; font: 9pt sans-serif"></p>'
LEFT_OUT = "script, .page-links, .headerlink, .viewcode-link, .tag_hide-input > details"
MARGINS = {"top": "18mm", "bottom": "20mm", "left": "20mm", "right": "20mm"}


@contextmanager
def chromium() -> Iterator[Browser]:
    from playwright.sync_api import sync_playwright  # in the dev extra, unlike the rest

    with sync_playwright() as playwright:
        if (path := slides.chromium(playwright)) is None:
            sys.exit("Put Chromium on PATH, or run `python -m playwright install chromium`.")
        yield playwright.chromium.launch(executable_path=path, args=slides.QUIET)


def parse(page: Path) -> BeautifulSoup:
    return BeautifulSoup(page.read_text("utf-8"), "html.parser")


def contents(site: Path) -> list[tuple[str, Path | None]]:
    """The site's menu: each title with its page, or with None for the heading of a part."""
    home, entries = site.resolve() / "book/welcome.html", []
    for item in parse(home).select(".bd-docs-nav :is(.caption-text, a.internal)"):
        link = item.get("href")
        page = link and (home if link == "#" else (home.parent / link).resolve())
        if not page or page.parent.name != "slides":
            entries.append((item.get_text().strip(), page))
    if solutions := sorted(site.glob("exercises/source/*.html")):  # only if they are published
        entries.append(("Solutions", None))
        entries += [(parse(page).select_one("article h1").contents[0], page) for page in solutions]
    return entries


def article(page: Path, names: dict[str, str]) -> Tag:
    """A page's text, with ids of its own, and with links that stay inside the book."""
    body, name = parse(page).select_one("article.bd-article"), names[page.as_uri()]
    for unwanted in body.select(LEFT_OUT):
        unwanted.extract()
    for folded in body.select("details"):
        folded["open"] = ""
    for target in body.select("[id]"):
        target["id"] = f"{name}-{target['id']}"
    body["id"] = name
    for picture in body.select("img:not([src^='data:'])"):
        picture["src"] = urljoin(page.as_uri(), picture["src"])
    for link in body.select("a[href]"):
        address, _, place = urljoin(page.as_uri(), link["href"]).partition("#")
        if address in names:
            link["href"] = "#" + "-".join(filter(None, [names[address], unquote(place)]))
        elif urlsplit(address).scheme == "file":
            link.unwrap()
    return body


def one_page(site: Path) -> str:
    """The whole book as HTML. The contents leave room for the numbers of the pages."""
    entries = contents(site)
    pages = [page for _, page in entries if page]
    names = {page.as_uri(): f"page{number}" for number, page in enumerate(pages)}
    head = {}  # Sphinx loads some styles, and MathJax, only on the pages that need them
    for page in pages:
        for tag in parse(page).head.select("link[rel=stylesheet], script"):
            key = "href" if tag.name == "link" else "src"
            if tag.get(key):
                tag[key] = urljoin(page.as_uri(), tag[key])
            if tag.name == "link" or "mathjax" in str(tag).lower() or "site.js" in str(tag):
                head[str(tag)] = None
    lines = [
        f'<a class="{page.parent.name}" href="#{names[page.as_uri()]}">'
        f"{escape(title)}<span></span></a>"
        if page
        else f"<p>{escape(title)}</p>"
        for title, page in entries
    ]
    title = escape(parse(pages[0]).select_one(".logo__title").get_text())
    return (
        '<!DOCTYPE html><html lang="en-GB" data-theme="light"><meta charset="utf-8">'
        f'<title>{title}</title>{"".join(head)}<body class="whole-book"><div class="bd-content">'
        f'<p class="book-title">{title}</p>'
        f'<nav class="book-contents"><h1>Contents</h1>{"".join(lines)}</nav>'
        f"{''.join(str(article(page, names)) for page in pages)}</div>"
    )


def book(browser: Browser, site: Path, pdf: Path, paper: str = "A4") -> None:
    """Print twice: once to learn where each chapter starts, and once with that in the contents."""
    from pypdf import PdfReader  # in the dev extra, as playwright is

    settings = {
        "format": paper,
        "margin": MARGINS,
        "print_background": True,
        "display_header_footer": True,
        "header_template": "<p></p>",
        "footer_template": FOOTER,
    }
    with tempfile.TemporaryDirectory() as folder, browser.new_page() as page:
        file = Path(folder, "book.html")
        file.write_text(one_page(site.resolve()), "utf-8")
        page.emulate_media(media="print")
        page.goto(file.as_uri(), timeout=0)
        page.evaluate("(async () => { await window.MathJax?.startup?.promise; })()")
        page.evaluate("document.fonts.ready.then(() => {})")
        draft = PdfReader(io.BytesIO(page.pdf(**settings)))
        starts = {
            name.lstrip("/"): draft.get_destination_page_number(place) + 1
            for name, place in draft.named_destinations.items()
        }
        page.evaluate(
            """starts => document.querySelectorAll(".book-contents a").forEach(
                link => { link.lastChild.textContent = starts[link.hash.slice(1)]; })""",
            starts,
        )
        page.pdf(path=pdf, tagged=True, outline=True, **settings)
