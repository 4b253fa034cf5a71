"""What a stored notebook needs for JupyterLab, where the site's captions and sliders are absent."""

from __future__ import annotations

import io
from base64 import b64decode, b64encode

from matplotlib.font_manager import findfont
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from PIL import Image, ImageDraw, ImageFont

from bootlab.explore._explorer import compress

TAG = "caption"
NOT_RUN = "A still picture. Run the notebook to get the sliders."


def without_captions(cells: list[NotebookNode]) -> list[NotebookNode]:
    """The cells that the author wrote."""
    return [
        cell
        for cell in cells
        if not (cell.cell_type == "markdown" and TAG in cell.metadata.get("tags", []))
    ]


def with_captions(cells: list[NotebookNode]) -> list[NotebookNode]:
    """The cells, with a fresh copy of each caption as Markdown after the cell that has it."""
    shown = []
    for cell in without_captions(cells):
        shown.append(cell)
        if "caption" in cell.metadata:
            shown.append(
                new_markdown_cell(
                    f"*Above:* {cell.metadata['caption']}",
                    id=f"{cell.id[:56]}-caption",  # an id may have 64 characters
                    metadata={"tags": [TAG], "editable": False},
                )
            )
    return shown


def stamp_if_explorer(data: NotebookNode) -> None:
    """Head an explorer's picture with a notice. Running the cell replaces both."""
    if not data.get("text/plain", "").startswith("<Explorer"):
        return
    picture = Image.open(io.BytesIO(b64decode(data["image/png"])))
    band = picture.width // 20
    stamped = Image.new("RGB", (picture.width, picture.height + band), "#fff3cd")
    stamped.paste(picture, (0, band))
    font = ImageFont.truetype(findfont("DejaVu Sans"), band // 2)
    ImageDraw.Draw(stamped).text((picture.width / 2, band / 2), NOT_RUN, "black", font, "mm")
    data["image/png"] = b64encode(compress(stamped, "png")).decode()
