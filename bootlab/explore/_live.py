"""An explorer in Jupyter: ipywidgets that draw each frame when it is asked for."""

from __future__ import annotations

import re
from base64 import b64encode
from html import escape, unescape
from typing import Any

import ipywidgets

from ._slider import Showable

_PIXELS = 600


def widget(explorer: Showable) -> ipywidgets.VBox:
    """The picture, then a slider for each parameter, then the reading."""
    # An Image has no alt text, and with a tooltip it fails to show in JupyterLab.
    picture = ipywidgets.Image(format="png", layout={"width": "100%", "margin": "0"})
    reading = ipywidgets.HTML()
    controls = {
        name: ipywidgets.SelectionSlider(
            description=_as_text(slider.label),
            description_allow_html=True,
            options=list(zip(slider.texts, slider.stops, strict=True)),
            value=slider.start,
            style={"description_width": "initial"},
            layout={"width": "98%"},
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
        **box._repr_mimebundle_(),
        "image/png": b64encode(picture.value).decode(),
        "text/plain": f"{explorer!r}\n{unescape(re.sub('<[^>]*>', '', reading.value))}",
    }
    return data, {"image/png": {"width": _PIXELS}}
