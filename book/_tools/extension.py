"""The Sphinx extension: it runs the chapters, dresses them as pages and adds the slides."""

from __future__ import annotations

import functools
import hashlib
import re
import shutil
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import ConfigError, SphinxError
from sphinx.util import logging
from sphinx.util.osutil import relative_uri

from . import ROOT, notebooks, pages, slides

logger = logging.getLogger(__name__)


def configure(app: Sphinx, config: Config) -> None:
    address = config.bootlab_repository
    if address and not re.fullmatch(r"https://github\.com/[\w.-]+/[\w.-]+/?", address):
        raise ConfigError(
            f"bootlab_repository must be https://github.com/OWNER/NAME, not {address}"
        )
    if config.bootlab_solutions:
        config.include_patterns = [*config.include_patterns, "exercises/source/*.ipynb"]
    else:  # Sphinx would leave behind the pages of an earlier build
        for folder in ("exercises/source", "_sources/exercises/source"):
            shutil.rmtree(app.outdir / folder, ignore_errors=True)
    app.runs = notebooks.Runs(Path(app.outdir).parent / "runs", trust=config.bootlab_trust_runs)


def is_run(path: Path) -> bool:
    """Whether a page is run for its outputs. Students' sheets are shown as stored."""
    return path.suffix == ".ipynb" and path.parent.name != "exercises"


def decks(docnames: Iterable[str]) -> list[Path]:
    """The sources of the decks that go with these pages."""
    chapters = [name.removeprefix("book/") for name in docnames if name.startswith("book/")]
    paths = [ROOT / "book/slides" / f"{name}.md" for name in chapters]
    return [path for path in paths if path.exists()]


def contents(app: Sphinx) -> list[str]:
    """The pages in the table of contents, in its order."""
    return list(app.config.external_site_map)


def outdated(app: Sphinx, env: BuildEnvironment, *_: set[str]) -> set[str]:
    """Every page, if the package, these tools, the contents or the set of decks has changed."""
    tools = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    files = sorted([*ROOT.glob("book/slides/*.md"), *ROOT.glob("exercises/*.ipynb")])
    state = hashlib.sha256(
        repr((app.runs.inputs, tools, files, contents(app))).encode()
    ).hexdigest()
    before, env.bootlab_state = getattr(env, "bootlab_state", None), state
    return env.found_docs & {"book/slides/index"} if state == before else env.found_docs


def run_chapters(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    paths = [Path(env.doc2path(name)) for name in docnames]
    try:
        notebooks.two_at_a_time(app.runs.get, filter(is_run, paths))
    except notebooks.NotebookError as error:
        raise SphinxError(error) from None


def read_source(app: Sphinx, docname: str, source: list[str]) -> None:
    path = Path(app.env.doc2path(docname))
    if path.suffix != ".ipynb":
        listing = [f"1. [{slides.title(deck)}]({deck.name})" for deck in decks(contents(app))]
        text = source[0].replace("{{ decks }}", "\n".join(listing))
        source[0] = pages.slug_links(pages.live_links(text, docname))
        return
    notebook = app.runs.get(path) if is_run(path) else notebooks.read(path)
    if path.parent.name == "book":
        for fault in notebooks.faults(notebook):
            logger.warning(fault, location=docname)
    pages.dress(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = pages.slug_links(pages.live_links(cell.source, docname))
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    source[0] = nbformat.writes(notebook)


def read_doctree(app: Sphinx, doctree: nodes.document) -> None:
    docname, config = app.env.docname, app.config
    pages.make_callouts(doctree)

    # A deck is no page of Sphinx's, so point links to its source at what is built from it.
    for link in list(doctree.findall(addnodes.pending_xref)):
        if deck := re.fullmatch(r"book/(slides/\d.*)", link["reftarget"]):
            address = relative_uri(f"{docname}.html", f"{deck[1]}.html")
            link.replace_self(nodes.reference("", "", *link.children, refuri=address))

    # MyST follows links to headings only. Add explicit targets, such as those of references.
    metadata = app.env.metadata[docname]
    for node in doctree.findall(nodes.Element):
        found = re.findall(r'<a id="(.+?)"', node.astext()) if isinstance(node, nodes.raw) else []
        for target in [*node["ids"], *found]:
            metadata.setdefault("myst_slugs", {}).setdefault(target, (0, target, ""))

    # A page left out of the contents is still built, so that links to it keep working.
    if docname not in contents(app):
        metadata["orphan"] = True
    if Path(app.env.doc2path(docname)).suffix == ".ipynb":
        row = pages.links(
            docname, repository=config.bootlab_repository, solutions=config.bootlab_solutions
        )
        title = next(doctree.findall(nodes.title))
        title.parent.insert(title.parent.index(title) + 1, nodes.raw("", row, format="html"))


def drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Jupyter Book adds Thebe's scripts even when it is off, and they throw on every page."""
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            file
            for file in context[kind]
            if "thebe" not in f"{file.filename}{file.attributes.get('body')}".lower()
        ]


def add_slides(app: Sphinx, failure: Exception | None) -> None:
    if failure is None and app.builder.format == "html":
        folder, chapters = Path(app.outdir, "slides"), functools.cache(app.runs.get)
        try:
            slides.build(decks(app.env.found_docs), decks(contents(app)), chapters, folder)
        except (slides.DeckError, notebooks.NotebookError) as error:
            raise SphinxError(error) from None


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_config_value("bootlab_repository", "", "env")
    app.add_config_value("bootlab_solutions", False, "env")
    app.add_config_value("bootlab_trust_runs", False, "env")
    app.connect("config-inited", configure)
    app.connect("env-get-outdated", outdated)
    app.connect("env-before-read-docs", run_chapters)
    app.connect("source-read", read_source)
    app.connect("doctree-read", read_doctree)
    app.connect("html-page-context", drop_thebe, priority=900)
    app.connect("build-finished", add_slides)
    return {"parallel_read_safe": False}
