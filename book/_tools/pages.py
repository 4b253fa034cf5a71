"""Turn a notebook written for JupyterLab into a page of the site.

Notebooks hold only plain Markdown, so that they read well in both places. What the site adds
comes from cell metadata and from a few conventions, which docs/authoring.md lists.
"""

from __future__ import annotations

import posixpath
import re
from html import escape
from pathlib import PurePosixPath
from urllib.parse import quote, unquote, urlsplit

from docutils import nodes
from myst_parser.mdit_to_docutils.base import default_slugify
from nbformat import NotebookNode
from nbformat.v4 import new_output

from . import ROOT, stored
from .notebooks import WIDGET, code_cells

RUN = "Run in your browser"
NEEDS_PYTHON = (
    '<p class="needs-python">This form needs a running Python, so it cannot work on this page. '
    f"Choose {RUN}, under the title.</p>"
)
CALLOUTS = {"Warning": "warning", "Predict": "hint", "Try": "hint", "Tip": "tip"}


def dress(notebook: NotebookNode) -> None:
    """Add alt text and captions, and stand in for widgets that would be dead."""
    notebook.cells = stored.without_captions(notebook.cells)
    for cell in code_cells(notebook):
        for output in cell.outputs:
            if WIDGET in output.get("data", {}):
                output.data = {"text/html": NEEDS_PYTHON}
        if "alt" in cell.metadata:
            cell.metadata["mystnb"] = {"image": {"alt": cell.metadata["alt"]}}
        if "caption" in cell.metadata:
            caption = f":::{{div}} figure-caption\n{cell.metadata['caption']}\n:::"
            cell.outputs.append(new_output("display_data", {"text/markdown": caption}))


def slug_links(markdown: str) -> str:
    """JupyterLab links to a heading as ``#Its-own-words``; the site wants ``#its-own-words``."""
    return re.sub(
        r"(\]\((?:[\w./-]+\.(?:ipynb|md))?#)([^)\s]+)",
        lambda link: link[1] + default_slugify(unquote(link[2])),
        markdown,
    )


def live_address(docname: str, notebook: str) -> str:
    """The address, from a page, at which a notebook runs in the browser."""
    return f"{'../' * docname.count('/')}live/notebooks/index.html?path={notebook}"


def live_links(markdown: str, docname: str) -> str:
    """A link to a notebook with the title "Run in your browser" leads to it live."""

    def anchor(link: re.Match[str]) -> str:
        notebook = posixpath.normpath(posixpath.join(posixpath.dirname(docname), link[2]))
        if not (ROOT / notebook).is_file():
            return link[0]  # for Sphinx to report
        return f'<a href="{live_address(docname, notebook)}{link[3] or ""}">{link[1]}</a>'

    return re.sub(rf'\[([^\]]+)\]\(([\w./-]+\.ipynb)(#\S+)? "{RUN}"\)', anchor, markdown)


def make_callouts(doctree: nodes.document) -> None:
    """A quotation that opens in bold, as in ``> **Note.** ...``, becomes a callout."""
    for block in list(doctree.findall(nodes.block_quote)):
        parts = [part for part in block[0].children if part.astext()] if block.children else []
        if parts and isinstance(parts[0], nodes.strong):
            block[0].remove(parts[0])
            words = parts[0].astext().rstrip(".:")
            title = nodes.title(words, words)
            kind = CALLOUTS.get(words.split()[0], "note")
            body = [child for child in block.children if child.astext().strip()]
            block.replace_self(nodes.admonition("", title, *body, classes=[kind]))


def links(docname: str, *, repository: str, solutions: bool) -> str:
    """The row of links under a notebook's title."""
    page = PurePosixPath(docname)
    name, up = page.name, "../" * (len(page.parts) - 1)
    kind = {"book": "", "exercises": "-exercises", "exercises/source": "-solutions"}
    related = [
        ("Chapter", f"book/{name}.ipynb", f"book/{name}"),
        ("Slides", f"book/slides/{name}.md", f"slides/{name}"),
        ("Exercises", f"exercises/{name}.ipynb", f"exercises/{name}"),
    ]
    if solutions and page.parts[0] == "exercises":
        related.append(("Solutions", f"exercises/source/{name}.ipynb", f"exercises/source/{name}"))
    items = [
        f'<a href="{up}{target}.html">{text}</a>'
        for text, source, target in related
        if target != docname and (ROOT / source).exists()
    ]
    if page.parent.name != "source":
        live = live_address(docname, f"{docname}.ipynb")
        items.insert(0, f'<a class="run" href="{live}">{RUN}</a>')
    items.append(
        f'<a href="{up}_sources/{docname}.ipynb" download="{name}{kind[str(page.parent)]}.ipynb">'
        "Download notebook</a>"
    )
    if repository:
        project = quote(urlsplit(repository).path.strip("/").removesuffix(".git"))
        items += [
            f'<a href="https://mybinder.org/v2/gh/{project}/HEAD?labpath={docname}.ipynb">'
            "Open in Binder</a>",
            f'<a href="https://colab.research.google.com/github/{project}/blob/main/{docname}'
            '.ipynb">Open in Colab</a>',
            f"<p>In Colab, first run <code>%pip install git+{escape(repository)}</code></p>",
        ]
    return f'<nav class="page-links" aria-label="With this page">{"".join(items)}</nav>'
