"""What reaches paper: from a page of the site, and from `make pdf`."""

import io
import re

from pypdf import PdfReader

from book._tools import printed

CHAPTER = "book/01-bootstrap.html"


def letters(text):
    return re.sub("[^A-Za-z]", "", text.replace("ﬁ", "fi").replace("ﬂ", "fl").replace("ﬀ", "ff"))


def answers(site):
    """The first plain words of each folded answer in the chapter."""
    folded = printed.parse(site / CHAPTER).select("article details:not([class]) p")
    found = [letters(next(paragraph.strings))[:30] for paragraph in folded]
    assert any(len(words) == 30 for words in found)
    return found


def test_a_printed_page_shows_its_answers_and_folds_them_again(browser, site):
    with browser.new_page() as page:
        page.goto((site / CHAPTER).as_uri())
        pages = PdfReader(io.BytesIO(page.pdf())).pages
        assert page.locator("article details[open]").count() == 0
    text = letters("".join(page.extract_text() for page in pages))
    assert all(words in text for words in answers(site))
    assert "Showthecode" not in text


def test_the_contents_give_the_page_on_which_each_part_starts(browser, site, tmp_path, monkeypatch):
    entries = printed.contents(site)
    assert {page for _, page in entries} >= set(site.resolve().glob("book/[0-9]*.html"))
    few = [(title, page) for title, page in entries if page and page.name == "01-bootstrap.html"]
    monkeypatch.setattr(printed, "contents", lambda site: few[:2])
    printed.book(browser, site, tmp_path / "book.pdf")

    pages = [page.extract_text() for page in PdfReader(tmp_path / "book.pdf").pages]
    starts = [int(number) for number in re.findall(r"(\d+)$", pages[1], re.M)][:2]
    for (title, _), start in zip(few[:2], starts, strict=True):
        assert letters(pages[start - 1]).startswith(letters(title))
        assert pages[start - 1].rstrip().endswith(str(start))
    assert all(words in letters("".join(pages)) for words in answers(site))
    assert b"file://" not in (tmp_path / "book.pdf").read_bytes()
