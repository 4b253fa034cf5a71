"""Build, preview and serve the book. Run from the top of the checkout."""

from __future__ import annotations

import argparse
import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

from jupyter_book.sphinx import build_sphinx

from . import ROOT, download, live, notebooks, printed, server, slides
from .live import sources

SITE = ROOT / "_build" / "html"


def sphinx(folder: Path, toc: Path, **settings: Any) -> None:
    """Do as ``jupyter-book build -W --keep-going`` does, with some settings replaced."""
    failed = build_sphinx(
        ROOT,
        folder,
        noconfig=True,
        path_config=ROOT / "_config.yml",
        confoverrides={"external_toc_path": toc.as_posix(), "latex_individualpages": False}
        | settings,
        quiet=True,
        warningiserror=True,
        keep_going=True,
    )
    if failed:
        # Or the next build would skip the unchanged pages, warn of nothing and seem to pass.
        shutil.rmtree(folder.parent / ".doctrees", ignore_errors=True)
        sys.exit("The build failed: see the messages above.")


def find(name: str) -> Path:
    """A page, from its path or the start of its name in book/."""
    if Path(name).is_file():
        return Path(name).resolve()
    found = [path for path in ROOT.glob(f"book/{name}*") if path.suffix in (".ipynb", ".md")]
    if len(found) != 1:
        sys.exit(f"{len(found)} pages in book/ start with {name!r}. Give a path instead.")
    return found[0]


def build(args: argparse.Namespace) -> None:
    """Build the site into _build/html: its pages, slides, live notebooks and download."""
    if args.only != "live":
        sphinx(SITE, ROOT / "_toc.yml")
    if args.only != "pages":
        with tempfile.TemporaryDirectory() as folder:
            wheel = download.wheel(Path(folder))
            live.build(SITE / "live", wheel)
            download.pack(SITE, wheel)
        if sources.OFFLINE.exists():
            print(f"The site serves Pyodide itself. Delete {sources.OFFLINE} to change that.")
        else:
            print(f"Live notebooks will fetch Pyodide from {sources.OFFICIAL}")
    print(f"Built {SITE / 'index.html'}")


def offline(args: argparse.Namespace) -> None:
    """Build a site that serves Pyodide itself, and so needs no other host. Later builds do too."""
    sources.go_offline(args.pyodide)
    build(args)


def serve(args: argparse.Namespace) -> None:
    """Build the site, then serve it to this computer only."""
    build(args)
    server.serve(SITE, args.port)


def preview(args: argparse.Namespace) -> None:
    """Build one page, and its deck, in a folder of its own. Links to other pages go nowhere."""
    page = find(args.page).relative_to(ROOT)
    folder = ROOT / "_build" / "preview" / "-".join(page.with_suffix("").parts)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "toc.yml").write_text(json.dumps({"root": page.with_suffix("").as_posix()}))
    sphinx(
        folder / "html",
        folder / "toc.yml",
        include_patterns=[page.as_posix()],
        suppress_warnings=["myst.domains", "myst.xref_missing"],
        bootlab_trust_runs=args.quick,
    )
    for path in (page.with_suffix(".html"), f"slides/{page.stem}.html"):
        if (folder / "html" / path).exists():
            print(f"Built {folder / 'html' / path}")


def refresh(args: argparse.Namespace) -> None:
    """Run notebooks and store their outputs. With no names: every chapter and solution."""
    everything = sorted([*ROOT.glob("book/*.ipynb"), *ROOT.glob("exercises/source/*.ipynb")])
    notebooks.two_at_a_time(notebooks.refresh, [find(name) for name in args.pages] or everything)


def pdf(args: argparse.Namespace) -> None:
    """Build the site, then print the whole book to _build/book.pdf. Needs Chromium."""
    sphinx(SITE, ROOT / "_toc.yml")
    with printed.chromium() as browser:
        printed.book(browser, SITE, ROOT / "_build" / "book.pdf", args.paper)
    print(f"Wrote {ROOT / '_build' / 'book.pdf'}")


def slides_pdf(args: argparse.Namespace) -> None:
    """Build the site, then print each deck to _build/handouts. Needs Chromium."""
    build(args)
    with printed.chromium() as browser:
        for deck in sorted(set(SITE.glob("slides/*.html")) - {SITE / "slides/index.html"}):
            pdf = ROOT / "_build" / "handouts" / f"{deck.stem}.pdf"
            slides.handout(browser, deck, pdf)
            print(f"Wrote {pdf}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m book._tools", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    parser.set_defaults(only=None)
    options = {}
    for command in (build, offline, serve, preview, refresh, pdf, slides_pdf):
        name = command.__name__.replace("_", "-")
        options[name] = commands.add_parser(name, help=command.__doc__, description=command.__doc__)
        options[name].set_defaults(command=command)
    for name in ("build", "offline"):
        options[name].add_argument("--only", choices=["pages", "live"], help="build just this part")
    options["offline"].add_argument(
        "--pyodide",
        metavar="RELEASE",
        help="a folder, an archive or its address; by default, pip's",
    )
    options["serve"].add_argument("--port", type=int, default=8000)
    options["preview"].add_argument("page", help="a path, or the start of a name, such as 04")
    options["preview"].add_argument(
        "--quick", action="store_true", help="do not run the page again for a change to bootlab"
    )
    options["pdf"].add_argument("--paper", choices=["A4", "Letter"], default="A4")
    options["refresh"].add_argument("pages", nargs="*", help="paths, or the starts of names")
    args = parser.parse_args()
    try:
        args.command(args)
    except (notebooks.NotebookError, live.BuildError, sources.SourceError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
