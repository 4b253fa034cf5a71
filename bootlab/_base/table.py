"""A small table that shows as text in a terminal and as HTML in a notebook."""

import html
import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """A title, rows of text under an optional header, and notes. Any of it may be users' text."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()

    def text(self) -> str:
        rows = [[printable(cell) for cell in row] for row in [self.header, *self.rows] if row]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [_wrap(self.title)]
        for first, *rest in rows:
            cells = [cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True)]
            lines.append("  ".join(["", first.ljust(widths[0]), *cells]).rstrip())
        return "\n".join([*lines, *map(_wrap, self.notes)])

    def html(self) -> str:
        def row(cells: Sequence[str], tag: str, scope: str) -> str:
            first, *rest = map(_escape, cells)
            stub = (
                f'<th scope="{scope}" style="text-align:left">{first}</th>'
                if first
                else "<td></td>"
            )
            others = "".join(f'<{tag} style="text-align:right">{cell}</{tag}>' for cell in rest)
            return f"<tr>{stub}{others}</tr>"

        head = f"<thead>{row(self.header, 'th', 'col')}</thead>" if self.header else ""
        body = "".join(row(cells, "td", "row") for cells in self.rows)
        table = f"<table>{head}<tbody>{body}</tbody></table>" if body else ""
        notes = "".join(f"<p>{_escape(note)}</p>" for note in self.notes)
        return (
            '<div class="bootlab tex2jax_ignore mathjax_ignore">'
            f"<p><strong>{_escape(self.title)}</strong></p>{table}{notes}</div>"
        )


def number(value: float, scale: float) -> str:
    """Show a value to the third significant digit of `scale`, its uncertainty."""
    if not (0 < scale < math.inf and math.isfinite(value)):
        return f"{value:z.6g}"
    decimals = 2 - math.floor(math.log10(scale))
    if -6 <= decimals <= 8 and abs(value) < 1e15:
        return f"{value:z,.{max(decimals, 0)}f}"
    digits = math.floor(math.log10(max(abs(value), scale))) + decimals
    return f"{value:z.{min(digits, 15)}e}"


def span(low: float, high: float, scale: float) -> str:
    return f"{number(low, scale)} to {number(high, scale)}"


def printable(text: object) -> str:
    """Spell out control characters, which could otherwise drive a terminal."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text))


def _wrap(text: str) -> str:
    return textwrap.fill(printable(text), 88, subsequent_indent="  ", break_on_hyphens=False)


def _escape(text: str) -> str:
    # JupyterLab typesets whatever lies between two dollar signs, unless they are in separate tags.
    return html.escape(printable(text)).replace("$", "<span>$</span>")
