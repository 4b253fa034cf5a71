"""The files of the built site. tests/browser opens them."""

import functools
import importlib
import json
import re
import zipfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
import yaml
from bs4 import BeautifulSoup

from book._tools import ROOT, notebooks, public_notebooks
from book._tools.live import sources

CHAPTERS = sorted(ROOT.glob("book/[0-9]*.ipynb"))
MODULES = ["", ".plans", ".statistics", ".models", ".density", ".studies", ".datasets"]
MODULES += [".plots", ".explore", ".exercises"]


@functools.cache
def parse(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


@functools.cache
def anchors(path):
    if path.suffix == ".ipynb":
        text = "\n".join(cell.source for cell in notebooks.read(path).cells)
        return {heading.replace(" ", "-") for heading in re.findall(r"^#+ (.*)", text, re.M)}
    return {tag["id"] for tag in parse(path).select("[id]")}


def pages(site):
    parts = ("book", "exercises", "slides", "_modules")
    found = [page for part in parts for page in site.glob(f"{part}/**/*")]
    return sorted(page for page in found if page.suffix == ".html")


def local_files(page, selector):
    """The file and the anchor of each link to somewhere on the site."""
    for tag in parse(page).select(selector):
        link = urlsplit(tag.get("href") or tag["src"])
        if not link.scheme:
            file = (page.parent / unquote(link.path)).resolve() if link.path else page
            if link.query.startswith("path=") and file.is_file():  # a live notebook
                file = file.parents[1] / "files" / link.query.removeprefix("path=")
            yield file, unquote(link.fragment)


def test_every_link_leads_to_a_file_and_a_place_in_it(site):
    broken = [
        f"{page.relative_to(site)} -> {file.name}#{anchor}"
        for page in pages(site)
        for file, anchor in local_files(page, "a[href], link[href], [src]")
        if not (file.is_file() and file.is_relative_to(site))
        or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_no_page_is_over_3_mb_with_its_frames_and_figures(site):
    sizes = {
        page.relative_to(site).as_posix(): page.stat().st_size
        + sum(file.stat().st_size for file, _ in local_files(page, "img"))
        for page in pages(site)
        if page.parent != site / "slides"
    }
    assert {page: size for page, size in sizes.items() if size > 3e6} == {}


@pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_leads_to_its_deck_its_sheet_and_its_download(site, chapter):
    name = chapter.stem
    links = {file for file, _ in local_files(site / f"book/{name}.html", ".page-links a")}
    download = site / f"_sources/book/{name}.ipynb"
    others = f"slides/{name}.html", f"exercises/{name}.html", f"live/files/book/{name}.ipynb"
    assert links == {download, *(site / path for path in others)}
    assert download.read_bytes() == chapter.read_bytes()
    sheet = f"exercises/{name}.ipynb"
    assert (site / "_sources" / sheet).read_bytes() == (ROOT / sheet).read_bytes()


def test_both_indexes_list_the_deck_of_every_chapter_in_the_contents(site):
    names = re.findall(r"^ *- file: book/(\d.*)", (ROOT / "_toc.yml").read_text("utf-8"), re.M)
    for index, links in (("slides/index.html", "ol a"), ("book/slides/index.html", "article ol a")):
        listed = [file for file, _ in local_files(site / index, links)]
        assert listed == [site / f"slides/{name}.html" for name in names]


def test_solutions_are_on_the_site_only_if_asked_for(site):
    settings = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))["sphinx"]["config"]
    # A run of plain words from each model answer, which no markup or escaping would change.
    telltales = {"BEGIN SOLUTION"}
    for path in ROOT.glob("exercises/source/*.ipynb"):
        public = (ROOT / "exercises" / path.name).read_text("utf-8")
        for cell in notebooks.read(path).cells:
            if cell.cell_type == "markdown" and cell.metadata.get("nbgrader", {}).get("solution"):
                runs = [
                    run for run in re.findall(r"[a-z, ]{60,}", cell.source) if run not in public
                ]
                telltales.update(sorted(runs, key=len)[-1:])
    assert len(telltales) > 1

    files = [path for path in site.rglob("*") if path.suffix in (".html", ".ipynb", ".md")]
    texts = {path: path.read_text("utf-8") for path in files}
    with zipfile.ZipFile(site / "bootlab-course.zip") as archive:
        texts |= {Path(name): archive.read(name).decode("latin-1") for name in archive.namelist()}
    leaks = [(path.name, words) for path in texts for words in telltales if words in texts[path]]
    index = json.loads((site / "searchindex.js").read_text("utf-8").partition("(")[2][:-1])
    leaks += [name for name in index["docnames"] if name.startswith("exercises/source")]
    assert bool(leaks) == settings["bootlab_solutions"], leaks


@pytest.mark.parametrize("name", [f"bootlab{module}" for module in MODULES])
def test_the_reference_has_every_public_name(site, name):
    module, found = importlib.import_module(name), anchors(site / "book/api.html")
    missing = [
        public
        for public in module.__all__
        if not public.startswith("__")
        and not {f"{name}.{public}", f"module-{name}.{public}"} & found
    ]
    assert missing == []


def test_the_reference_links_to_the_source(site):
    page = site / "book/api.html"
    files = {anchor: file for file, anchor in local_files(page, "a:has(.viewcode-link)")}
    assert "def bootstrap(" in " ".join(parse(files["bootstrap"]).find(id="bootstrap").text.split())


@pytest.mark.parametrize("notebook", public_notebooks(), ids=lambda p: f"{p.parent.name}/{p.stem}")
def test_a_page_leads_to_the_same_notebook_live(site, notebook):
    page = site / notebook.relative_to(ROOT).with_suffix(".html")
    [(live, _)] = local_files(page, ".page-links a.run")
    assert notebooks.read(live) == notebooks.read(notebook)


def test_the_site_serves_pyodide_if_and_only_if_the_checkout_is_offline(site):
    address = json.loads((site / "live/python/python.json").read_text("utf-8"))["pyodide"]
    if sources.OFFLINE.exists():
        assert sources.damaged(site / "live/python" / address, sources.offline_manifest()) == []
    else:
        assert address == sources.OFFICIAL and not list(site.rglob("pyodide.asm.wasm"))
