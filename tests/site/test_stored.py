"""Captions and still pictures, as whoever opens a stored notebook sees them."""

import io
from base64 import b64decode

import nbformat
import numpy as np
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image

import bootlab as bl
from book._tools import notebooks, pages, stored


def chapter():
    captioned = new_code_cell("print(1)", id="dots", metadata={"caption": "Hollow is $x$."})
    return new_notebook(cells=[captioned, new_markdown_cell("Prose", id="prose")])


def test_a_caption_follows_its_cell_through_edits():
    cells = stored.with_captions(chapter().cells)
    assert [cell.id for cell in cells] == ["dots", "dots-caption", "prose"]
    assert stored.with_captions(cells) == cells

    cells[0].metadata["caption"] = "Other words."
    assert stored.with_captions(cells)[1].source.endswith("Other words.")
    del cells[0].metadata["caption"]
    assert [cell.id for cell in stored.with_captions(cells)] == ["dots", "prose"]


def test_the_site_shows_a_caption_once():
    notebook = chapter()
    notebook.cells = stored.with_captions(notebook.cells)
    pages.dress(notebook)
    shown = [(cell.source, cell.get("outputs")) for cell in notebook.cells]
    assert str(shown).count("Hollow is") == 1


def test_refresh_stores_captions_and_heads_an_explorer_with_a_notice(tmp_path):
    notebook, path = chapter(), tmp_path / "chapter.ipynb"
    notebook.cells[0].source = "import bootlab as bl\nbl.explore.tail_bias()"
    nbformat.write(notebook, path)
    notebooks.refresh(path)

    explorer, caption, _ = notebooks.read(path).cells
    assert "Hollow is" in caption.source
    live = bl.explore.tail_bias()._repr_mimebundle_()[0]
    still, live = (
        Image.open(io.BytesIO(b64decode(data["image/png"])))
        for data in (explorer.outputs[-1].data, live)
    )
    notice = np.asarray(still.convert("L"))[: still.height - live.height]
    assert 0.02 < np.mean(notice < 100) < 0.3  # dark lettering on a light band
