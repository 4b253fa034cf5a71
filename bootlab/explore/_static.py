"""An explorer on a page with no kernel: every frame is drawn ahead of time.

The markup shows the starting frame by itself. The book's ``explorer.js`` enables the sliders
and swaps the frames in.
"""

from __future__ import annotations

import itertools
import json
from base64 import b64encode
from html import escape

from ._slider import Showable, Slider


def html(explorer: Showable) -> str:
    """The explorer as a piece of a page, with the last slider varying fastest in its frames."""
    sliders = explorer.sliders
    frames = {}
    for stops in itertools.product(*(slider.stops for slider in sliders.values())):
        image, reading = explorer._picture(dict(zip(sliders, stops, strict=True)), "webp")
        frames[stops] = ("data:image/webp;base64," + b64encode(image).decode(), reading)

    source, reading = frames[tuple(slider.start for slider in sliders.values())]
    longest = max((reading for _, reading in frames.values()), key=len)
    width, height = (round(100 * inches) for inches in explorer._size)
    data = {"texts": [slider.texts for slider in sliders.values()], "frames": [*frames.values()]}
    script = json.dumps(data).replace("<", "\\u003c")  # no reading can close the element
    return (
        '<div class="explorer tex2jax_ignore mathjax_ignore">'
        f'<img src="{source}" alt="{escape(explorer.alt)}" width="{width}" height="{height}">'
        f'<div class="explorer-sliders">{"".join(map(_control, sliders.values()))}</div>'
        f'<p class="explorer-reading" data-longest="{escape(longest)}">'
        f'<span role="status">{escape(reading)}</span></p>'
        f'<script type="application/json">{script}</script>'
        "</div>"
    )


def _control(slider: Slider) -> str:
    index = slider.stops.index(slider.start)
    label, text = escape(slider.label), escape(slider.texts[index])
    return (
        f'<label><span class="explorer-label">{label}</span>'
        f'<input type="range" min="0" max="{len(slider.stops) - 1}" value="{index}" '
        f'aria-label="{label}" aria-valuetext="{text}" autocomplete="off" disabled>'
        f'<span class="explorer-value" data-longest="{escape(max(slider.texts, key=len))}">'
        f"<span>{text}</span></span></label>"
    )
