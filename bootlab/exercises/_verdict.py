"""What a check tells the student, as text and as HTML."""

import html
import re
import sys
from dataclasses import dataclass
from typing import Literal

COLOURS = {"right": "#009e73", "wrong": "#d55e00", "blank": "#888888"}


@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of one check. Backticks in `detail` and `hint` mark code."""

    state: Literal["right", "wrong", "blank"]
    detail: str = ""
    mistake: str = ""
    hint: str = ""
    sure: bool = True

    @property
    def heading(self) -> str:
        headings = {
            "right": "Correct.",
            "wrong": f"Not yet: {'' if self.sure else 'perhaps '}{self.mistake}.",
            "blank": "Not answered yet.",
        }
        return headings[self.state]

    def _lines(self) -> list[str]:
        lines = [f"{self.heading} {self.detail}".strip()]
        if self.hint:
            lines.append(f"Hint: {self.hint}")
        # The detail may quote a student's own error message.
        return ["".join(c if c.isprintable() else " " for c in line) for line in lines]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        heading = html.escape(self.heading)
        body = "<br>".join(html.escape(line) for line in self._lines())
        body = re.sub("`([^`]+)`", r"<code>\1</code>", body.removeprefix(heading))
        style = f"border-left: 4px solid {COLOURS[self.state]}; padding: 0.3em 0.8em"
        # The two classes stop MathJax from reading dollar signs as mathematics.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">'
            f"<strong>{heading}</strong>{body}</div>"
        )

    def show(self) -> None:
        """Display the verdict in a notebook, and print it anywhere else."""
        ipython = sys.modules.get("IPython")
        if ipython and ipython.get_ipython():
            from IPython.display import display

            display(self)
        else:
            print(self)
