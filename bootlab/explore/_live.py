"""An explorer in Jupyter: ipywidgets that draw each frame when it is asked for.

Colab has ipywidgets 7 and the rest have 8. What differs between them is kept in this file.
"""

from __future__ import annotations

import re
from base64 import b64encode
from html import escape, unescape
from typing import Any

import ipywidgets

from ._slider import Showable

_PIXELS = 600
# Version 7 has no such option, and always reads a label as HTML.
_HTML_LABEL = {"description_allow_html": True} if ipywidgets.__version__[0] != "7" else {}


def widget(explorer: Showable) -> ipywidgets.VBox:
    """The picture, then a slider for each parameter, then the reading."""
    # An Image has no alt text, and with a tooltip it fails to show in JupyterLab.
    picture = ipywidgets.Image(format="png", layout={"width": "100%", "margin": "0"})
    reading = ipywidgets.HTML()
    controls = {
        name: ipywidgets.SelectionSlider(
            description=_as_text(slider.label),
            options=list(zip(slider.texts, slider.stops, strict=True)),
            value=slider.start,
            style={"description_width": "initial"},
            layout={"width": "98%"},
            **_HTML_LABEL,
        )
        for name, slider in explorer.sliders.items()
    }

    def redraw(_: Any = None) -> None:
        values = {name: control.value for name, control in controls.items()}
        try:
            picture.value, text = explorer._picture(values, "png")
        except Exception as error:
            # Jupyter hides errors in callbacks, and the old picture would pass for the new one.
            reading.value = _paragraph(f"Could not draw this stop. {error}")
            raise
        reading.value = _paragraph(text)

    redraw()
    for control in controls.values():
        control.observe(redraw, names="index")
    return ipywidgets.VBox(
        [picture, *controls.values(), reading], layout={"max_width": f"{_PIXELS}px"}
    )


def _as_text(label: str) -> str:
    # Jupyter typesets whatever lies between two dollar signs, unless they are in separate tags.
    return escape(label).replace("$", "<span>&#36;</span>")


def _paragraph(text: str) -> str:
    return f'<p role="status" style="line-height: 1.4">{escape(text)}</p>'


def bundle(explorer: Showable) -> tuple[dict[str, Any], dict[str, Any]]:
    """The widget, with its first picture and reading for viewers that cannot show widgets."""
    box = widget(explorer)
    picture, *_, reading = box.children
    data = {
        **view(box),
        "image/png": b64encode(picture.value).decode(),
        "text/plain": f"{explorer!r}\n{unescape(re.sub('<[^>]*>', '', reading.value))}",
    }
    return data, {"image/png": {"width": _PIXELS}}


def view(shown: ipywidgets.Widget) -> dict[str, Any]:
    """The part of an output that tells Jupyter to show a widget."""
    reference = {"version_major": 2, "version_minor": 0, "model_id": shown.model_id}
    return {"application/vnd.jupyter.widget-view+json": reference}


def take_upload(button: ipywidgets.FileUpload) -> tuple[str, bytes]:
    """The name and content of the uploaded file. The button forgets it, so it can come again."""
    if isinstance(button.value, dict):  # version 7
        [(name, file)] = button.value.items()
        button.set_trait("value", {})
        return name, file["content"]
    [file] = button.value
    button.value = ()
    return file["name"], bytes(file["content"])
