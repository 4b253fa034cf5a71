"""A form for a student's own data. A site has no kernel to read a file, so it gets a slider."""

import io
import os
from base64 import b64encode
from contextlib import suppress
from functools import partial
from typing import Any

import ipywidgets as w
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from bootlab import datasets
from bootlab._advice.case import LARGE
from bootlab._base import checks
from bootlab._base import table as display
from bootlab._base.table import number, span
from bootlab._cli import analysis as _analysis
from bootlab._files import Source, content_of
from bootlab._files.choice import is_id
from bootlab._files.delimiter import DELIMITERS
from bootlab._files.doubt import Doubt, quoted
from bootlab._files.table import Table
from bootlab._intervals.interval import interval_name
from bootlab.plots import COLORS, interval
from bootlab.plots._style import WIDTH, styled

from ._explorer import Explorer, Slider, compress
from ._live import take_upload, view

_PANELS: dict[str, Any] = {"nrows": 2, "sharex": True, "height_ratios": [3, 2]}
_HEIGHT = 4.8
_ALT = "A histogram of the replicates, above a bar for each kind of interval."
_GROUPS = 50  # a column with more labels than this is not offered for a comparison
_PROSE = 'style="line-height: 1.4"'
_SPACING = "<style>.own-data th { font-weight: normal; padding-right: 2em }</style>"
_SIZE = {"style": {"description_width": "95px"}, "layout": {"width": "285px"}}
_QUANTILES = [f"quantile:{q}" for q in (0.1, 0.25, 0.75, 0.9)]


def own_data(path: Source | None = None, *, rng: checks.Seed = 1) -> Any:
    """Upload or paste data, choose a column, statistic and plan, and see the result.

    Leave it as the last line of a notebook cell. It shows the replicates, several intervals and
    the findings. An uploaded file goes to the notebook's kernel, and nowhere else.

    Parameters
    ----------
    path : str, path or file object, optional
        A file to start with, read as `bootlab.read` does. By default, the freight data. Jupyter
        ignores an upload of more than 10 MB, so give a larger file here.
    rng : int or numpy.random.Generator
        The seed, which stays the same as the choices change.

    Returns
    -------
    widget
        Its ``result`` is the bootstrap result on show, or None while it shows an error. When a
        site is being built, an `Explorer` with a slider for the statistic takes its place.

    Examples
    --------
    >>> from io import StringIO
    >>> form = own_data(StringIO("Item;Cost\\nfig;1,50\\npear;2,25\\nplum;0,75"))
    >>> float(form.result.estimate)
    1.5
    """
    source, seed = datasets.path("freight") if path is None else path, checks.seed(rng)
    if os.environ.get("BOOTLAB_STATIC") != "1":
        return _Form(content_of(source), "the freight data" if path is None else "your file", seed)
    slider = Slider("Statistic", ["mean", "median", "sd", "quantile:0.75", "max"], text=_words)
    draw = partial(_frame, _analysis.open_table(source), seed)
    return Explorer(
        draw, {"statistic": slider}, alt=_ALT, fixed_axes=False, **_PANELS, height=_HEIGHT
    )


def _words(statistic: str) -> str:
    return " ".join(reversed(statistic.split(":")))


def _frame(table: Table, seed: int, axes: Any, statistic: str) -> str:
    with _analysis.noting([]):  # the findings say it
        analysis = _analysis.analyse(table, table.numeric[-1:], [], statistic=statistic, seed=seed)
        best, *_ = _draw(axes, analysis, 0.95)
        findings = " ".join(finding.message for finding in analysis.result.diagnose())
    estimate, se = analysis.result.estimate, analysis.result.se
    return (
        f"The {analysis.subject} is {number(estimate, se)}, with a {interval_name(best)} of "
        f"{span(best.low, best.high, se)}. "
        f"{findings or 'The checks found nothing wrong, which is no guarantee.'}"
    )


def _draw(axes: Any, analysis: _analysis.Analysis, level: float) -> list[Any]:
    """Draw the replicates above the intervals, and return those, the automatic one first."""
    result, (top, bottom) = analysis.result, axes
    intervals = [result.ci("auto", level=level)]
    slow = sum(analysis.sizes) > LARGE  # BCa needs a jackknife
    for method in ["percentile", "basic", "normal"] + ([] if slow else ["bca"]):
        if method != intervals[0].method:
            with suppress(ValueError):  # some have no meaning under some plans
                intervals.append(result.ci(method, level=level))
    analysis.plot(top, None, level)
    bottom.set_xlabel(top.get_xlabel(), parse_math=False)
    top.set_xlabel("")
    for row, ci in enumerate(intervals):
        color = COLORS["muted" if row else "estimate"]
        # An unbounded end runs to the edge of the histogram, and gets no tick.
        ends = np.nan_to_num(ci, neginf=top.get_xlim()[0], posinf=top.get_xlim()[1])
        ticks = np.isfinite(ci).tolist()
        interval(bottom, ends, y=row, estimate=result.estimate, color=color, markevery=ticks)
    names = [ci.method.replace("bca", "BCa") for ci in intervals]
    bottom.set_yticks(range(len(names)), names)
    bottom.get_yticklabels()[0].set_fontweight("bold")
    bottom.set_ylim(len(names) - 0.5, -0.7)
    return intervals


def _menu(label: str, options: Any, **more: Any) -> w.Dropdown:
    return w.Dropdown(description=label, options=options, **_SIZE, **more)


def _line(label: str, hint: str = "") -> w.Text:
    return w.Text(description=label, placeholder=hint, continuous_update=False, **_SIZE)


def _row(*controls: w.Widget) -> w.Box:
    return w.Box(controls, layout={"flex_flow": "row wrap"})


def _reveal(shown: bool, *controls: w.Widget) -> None:
    for control in controls:
        control.layout.display = "" if shown else "none"  # JupyterLite would drop a None


def _fill(menu: w.Dropdown, options: list[tuple[str, Any]], start: int) -> None:
    """Give a menu its options. If they are the same as before, the choice stays."""
    if list(menu.options) != options:
        menu.options = options
        menu.index = start % len(options) if options else None


def _status(title: str, *lines: str) -> str:
    return f'<div role="status" {_PROSE}>{display.Table(title, (), (), lines).html()}</div>'


class _Form(w.VBox):
    def __init__(self, content: bytes | str, origin: str, seed: int) -> None:
        self.result: Any = None
        self._content, self._origin, self._seed = content, origin, seed
        self._table: Table | None = None
        self._busy = False

        self._upload = w.FileUpload(
            description="Upload a file under 10 MB", layout={"width": "98%"}
        )
        self._paste = w.Textarea(
            placeholder="Or paste cells from a spreadsheet, or numbers, then click outside the box",
            continuous_update=False,
            rows=3,
            layout={"width": "98%"},
        )
        self._reading = {
            "decimal": _menu("Decimal mark", [("detect", ""), ("point", "."), ("comma", ",")]),
            "delimiter": _menu("Delimiter", [("detect", ""), *((k, k) for k in DELIMITERS)]),
            "header": _line("Header line", "a number, or none"),
            "skip": _line("Skip lines", "such as 2,14"),
            "sheet": _line("Sheet"),
            "encoding": _line("Encoding", "such as cp1251"),
            "nan_policy": _menu("Missing", [("refuse", "raise"), ("omit", "omit")]),
            "missing": _line("Codes for NA", "such as -999"),
            "totals": _menu("Totals", [("refuse", "raise"), ("omit", "omit"), ("keep", "keep")]),
        }
        statistics = [*_analysis.OF_ONE_COLUMN, *_QUANTILES, *_analysis.OF_TWO_COLUMNS]
        self._choices = {
            "column": _menu("Column", []),
            "y": _menu("y column", []),
            "statistic": _menu("Statistic", [(_words(name), name) for name in statistics]),
            "by": _menu("Compare by", []),
            "first": _menu("Group", []),
            "second": _menu("minus group", []),
            "plan": _menu("Plan", list(_analysis.PLANS)),
            "setting": _line("Settings"),
            "labels": _menu("Groups in", []),
            "level": _menu("Level", [(f"{p:.0%}", p) for p in (0.9, 0.95, 0.99)], value=0.95),
            "B": _menu("Resamples", [(f"{B:,}", B) for B in (999, 9999, 99_999)], value=9999),
        }
        self._status, self._report = w.HTML(), w.HTML()
        self._picture = w.Image(layout={"width": "100%", "max_width": "600px"})
        self._options = w.Accordion([_row(*self._reading.values())], selected_index=None)
        self._options.set_title(0, "Reading options")
        self._menus = _row(*self._choices.values())
        parts = [self._upload, self._paste, self._options, self._menus]
        super().__init__([*parts, self._status, self._picture, self._report])
        self.layout.max_width = "640px"

        for control in self._upload, self._paste, *self._reading.values(), *self._choices.values():
            control.observe(self._update, names="value")
        self._update()

    def _update(self, change: Any = None) -> None:
        if self._busy:  # filling in a menu changes its value too
            return
        self._busy, self.result = True, None
        self._status.value = _status("Working...")
        notes: list[Doubt] = []
        try:
            with _analysis.noting(notes, self._spell):
                self._take(change and change.owner)
                self._show(self._analyse(self._arrange(), notes))
            lines = [f"Warning: {note.spelled(self._spell)}" for note in notes]
            self._status.value = _status(f"Showing {self._origin}", *lines)
        except BaseException as error:
            # Jupyter hides errors in callbacks, and the old picture would pass for the new one.
            cause = _analysis.explain(error, self._spell) or "Stopped."
            self._status.value = _status(f"No result for {self._origin}", cause)
            if isinstance(error, Doubt) and any(r[0] in self._reading for r in error.remedies):
                self._options.selected_index = 0
            if not isinstance(error, _analysis.MISTAKES):
                raise
        finally:
            self._busy = False
            _reveal(self.result is not None, self._picture, self._report)

    def _take(self, changed: Any) -> None:
        """Bring the data and the menus into line with the control that changed."""
        choices = self._choices
        if changed in (self._upload, self._paste) and changed.value:
            if changed is self._upload:
                self._origin, self._content = take_upload(self._upload)
                self._paste.value = ""
            else:
                self._content, self._origin = changed.value, "the pasted data"
            # A line that one file skipped would be data in the next.
            for control in self._reading.values():
                control.value = control.options[0][1] if isinstance(control, w.Dropdown) else ""
        if changed is choices["plan"]:
            choices["setting"].value = ""
        if changed not in choices.values():
            self._table = None

    def _arrange(self) -> Table:
        """Read the data if need be, and offer only the choices that apply."""
        choices, plan = self._choices, self._choices["plan"].value
        if self._table is None:
            content = self._content
            file = io.BytesIO(content) if isinstance(content, bytes) else io.StringIO(content)
            typed = {
                k: c.value for k, c in self._reading.items() if k not in ("nan_policy", "totals")
            }
            _reveal(False, self._menus)  # they stay hidden if the file cannot be read
            table = self._table = _analysis.open_table(file, **typed)
            _reveal(True, self._menus)
            named = [(display.printable(name[:60]), j) for j, name in enumerate(table.names)]
            numeric = [named[j] for j in table.numeric]
            few = [(name, j) for name, j in named if 2 <= len(set(table.column(j))) <= _GROUPS]
            numeric.sort(key=lambda option: is_id(table, option[1]))  # row numbers go last
            _fill(choices["column"], numeric, 0)
            _fill(choices["y"], numeric, 1)
            _fill(choices["by"], [("nothing", -1), *few], 0)
            _fill(choices["labels"], named, 0)

        by = choices["by"].value
        labels = [] if by < 0 else filter(None, dict.fromkeys(self._table.column(by)))
        options = [(display.printable(label[:60]), label) for label in labels]
        _fill(choices["first"], options, 0)
        _fill(choices["second"], options, 1)
        settings = [] if plan in _analysis.GROUPED else _analysis.settings_of(plan)
        choices["setting"].placeholder = ":".join(settings)
        _reveal(choices["statistic"].value in _analysis.OF_TWO_COLUMNS, choices["y"])
        _reveal(by >= 0, choices["first"], choices["second"])
        _reveal(bool(settings), choices["setting"])
        _reveal(plan in _analysis.GROUPED, choices["labels"])
        return self._table

    def _analyse(self, table: Table, notes: list[Doubt]) -> _analysis.Analysis:
        chosen = {name: c.value for name, c in (self._choices | self._reading).items()}
        two = chosen["statistic"] in _analysis.OF_TWO_COLUMNS
        columns = [chosen["column"], chosen["y"]] if two else [chosen["column"]]
        grouped = chosen["plan"] in _analysis.GROUPED
        setting = table.names[chosen["labels"]] if grouped else chosen["setting"].strip()
        if table.numeric and not two and is_id(table, columns[0]):
            name = quoted(table.names[columns[0]])
            notes.append(Doubt(f"Column {name} seems just to number the rows."))
        return _analysis.analyse(
            table,
            columns if table.numeric else [],
            notes,
            plan=f"{chosen['plan']}:{setting}",
            by=None if chosen["by"] < 0 else chosen["by"],
            compare=[chosen["first"], chosen["second"]],
            seed=self._seed,
            decimal=chosen["decimal"] or None,
            **{name: chosen[name] for name in ("statistic", "B", "nan_policy", "totals")},
        )

    def _show(self, analysis: _analysis.Analysis) -> None:
        level, picture = self._choices["level"].value, io.BytesIO()
        with styled():
            figure = Figure(figsize=(WIDTH, _HEIGHT))
            intervals = _draw(figure.subplots(**_PANELS), analysis, level)
            figure.savefig(picture, format="png", dpi=200)
        summary = analysis.summary(intervals, analysis.result.diagnose(level=level), self._spell)
        self._picture.value = compress(Image.open(picture), "png")
        self._report.value = f'{_SPACING}<div class="own-data" {_PROSE}>{summary.html()}</div>'
        self.result = analysis.result

    def _spell(self, option: str, value: object) -> str:
        """An option as the form shows it."""
        if option == "compare":
            return "two different groups"
        if option == "interval":
            return f"the {value} interval"
        if option == "plan":
            name, _, settings = str(value).partition(":")
            more = f" with “Settings: {settings}”" if settings not in ("", "COLUMN") else ""
            return f"“Plan: {name}”{more}"
        control = (self._choices | self._reading)[option]
        if option in self._reading and isinstance(control, w.Dropdown):
            value = next(label for label, meaning in control.options if meaning == value)
        return f"“{control.description}: {_analysis.as_typed(option, value)}”"

    def _repr_mimebundle_(self, **_: Any) -> Any:
        """The form, with its first picture for viewers that cannot show widgets."""
        data = {**view(self), "text/plain": "<A form for your own data>"}
        if self.result is not None:
            data["image/png"] = b64encode(self._picture.value).decode()
        return data, {"image/png": {"width": 600}}
