"""Run notebooks: to refresh the outputs that they store, or to draw every frame for the site."""

from __future__ import annotations

import configparser
import contextlib
import hashlib
import io
import json
import os
import re
import tempfile
import threading
import time
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import distributions
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell
from PIL import Image
from traitlets.config import Config

from bootlab import explore
from bootlab.explore._explorer import compress

from . import ROOT, stored

WIDGET = "application/vnd.jupyter.widget-view+json"
LARGEST = 600_000  # bytes in a committed notebook
USED_BY_SOME = re.compile(r"bootlab/(explore|exercises|exercises/_problems)/_[a-z]\w*\.py")
KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
SOCKET_FILES = os.name == "posix"
_STARTING = threading.Lock()


class NotebookError(Exception):
    """A notebook failed to run, or is not fit to publish."""


def read(path: Path) -> NotebookNode:
    return nbformat.read(path, as_version=4)


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def execute(path: Path, *, static: bool) -> tuple[NotebookNode, list[str]]:
    """Run a notebook in an empty folder, as someone who downloaded it would.

    Returns the notebook with its outputs, and the package's modules that it used.
    """
    notebook = read(path)
    notebook.cells.append(new_code_cell("import sys; print(*sys.modules)"))
    environment = {
        **os.environ,
        "BOOTLAB_STATIC": str(int(static)),
        "BOOTLAB_PROGRESS": "0",
        "OMP_NUM_THREADS": "1",
        "OPENBLAS_NUM_THREADS": "1",
    }
    environment.pop("MPLBACKEND", None)  # any backend but Jupyter's own would drop the figures
    start = time.perf_counter()
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        contextlib.ExitStack() as turn,
    ):
        # Two kernels that start together can pick the same port, but not the same socket file.
        # Windows has only ports, so there each waits until the one before has taken its own.
        sockets = {"transport": "ipc", "ip": f"{folder}/.kernel"} if SOCKET_FILES else {}
        if not SOCKET_FILES:
            turn.enter_context(_STARTING)
        client = NotebookClient(
            notebook,
            config=Config(KernelManager=Config(sockets)),
            on_notebook_start=lambda **_: turn.close(),
            timeout=600,
            record_timing=False,
            store_widget_state=False,
            coalesce_streams=True,
        )
        try:
            client.execute(cwd=folder, env=environment)
        except CellExecutionError as error:
            raise NotebookError(f"{path} failed.\n{error}") from None
    print(f"Ran {path.parent.name}/{path.name} in {time.perf_counter() - start:.0f} s", flush=True)

    printed = "".join(output.get("text", "") for output in notebook.cells.pop().outputs)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(kernelspec=KERNEL, language_info={"name": "python"})
    for cell in code_cells(notebook):
        for output in cell.outputs:
            _tidy(output)
    loaded = {name for name in printed.split() if name.startswith("bootlab.")}
    return notebook, sorted(loaded - _idle_explorers(notebook))


def _idle_explorers(notebook: NotebookNode) -> set[str]:
    """The modules of explorers that a notebook loads with the rest, but never names."""
    words = set(re.findall(r"\w+", "\n".join(cell.source for cell in code_cells(notebook))))
    homes = {name: getattr(explore, name).__module__ for name in explore.__all__}
    return set(homes.values()) - {homes[name] for name in homes.keys() & {*words, "Explorer"}}


def _tidy(output: NotebookNode) -> None:
    """Shrink a picture, and take out of a warning what differs from run to run."""
    if output.get("name") == "stderr":
        rules = configparser.ConfigParser(interpolation=None)
        rules.read(Path(__file__).with_name("sanitize.cfg"))
        for rule in map(rules.__getitem__, rules.sections()):
            output.text = re.sub(rule["regex"], rule["replace"], output.text)
    if "image/png" in output.get("data", {}):
        image = Image.open(io.BytesIO(b64decode(output.data["image/png"])))
        if image.mode != "P":
            output.data["image/png"] = b64encode(compress(image, "png")).decode()


def faults(chapter: NotebookNode) -> list[str]:
    """What would look wrong, or be out of a blind reader's reach, in a chapter's outputs."""
    found = []
    names = [cell.metadata["name"] for cell in code_cells(chapter) if "name" in cell.metadata]
    found += [f"two cells are named {name}" for name in set(names) if names.count(name) > 1]
    for cell in code_cells(chapter):
        where = cell.metadata.get("name") or repr(cell.source[:40])
        for data in (output.data for output in cell.outputs if "data" in output):
            text = data.get("text/plain", "")
            if text.startswith("<Figure") and not {"alt", "caption"} <= cell.metadata.keys():
                found.append(f"the figure in cell {where} needs alt text and a caption")
            if len(data) == 1 and re.match(r"\[?(<Axes|<matplotlib|Text\()", text):
                found.append(f"cell {where} prints {text[:30]}...: assign its last line to a name")
    return found


def refresh(path: Path) -> None:
    """Store fresh outputs in a notebook."""
    notebook, _ = execute(path, static=False)
    for cell in code_cells(notebook):
        for output in cell.outputs:
            # Without its kernel a widget shows an error, where its picture would have done.
            output.get("data", {}).pop(WIDGET, None)
            stored.stamp_if_explorer(output.get("data", {}))
    notebook.cells = stored.with_captions(notebook.cells)
    text = nbformat.writes(notebook) + "\n"
    path.write_text(text, encoding="utf-8", newline="\n")

    problems = faults(notebook) if path.parent.name == "book" else []
    if (size := len(text.encode())) > LARGEST:
        problems.append(f"it has {size:,} bytes, and the limit is {LARGEST:,}")
    if problems:
        raise NotebookError(f"{path}: " + "; ".join(problems))


def two_at_a_time(function: Callable[[Path], object], paths: Iterable[Path]) -> None:
    """Call a function on every path, and only then report all the notebooks that failed."""
    with ThreadPoolExecutor(2) as pool:  # threads will do, as each kernel is a process
        jobs = [pool.submit(function, path) for path in paths]
    if errors := [str(job.exception()) for job in jobs if job.exception()]:
        raise NotebookError("\n\n".join(errors))


class Runs:
    """The chapters as the site shows them, with every frame. Each runs only when it must.

    With `trust`, a chapter does not run again for a change to the package, only to its own code.
    """

    def __init__(self, folder: Path, *, trust: bool = False) -> None:
        self.folder = folder
        self.trust = trust
        files = [Path(__file__), *sorted((ROOT / "bootlab").rglob("*"))]
        self.inputs = {
            path.relative_to(ROOT).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in files
            if path.is_file() and "__pycache__" not in path.parts
        }
        self.inputs["installed"] = str(sorted({f"{d.name} {d.version}" for d in distributions()}))

    def fingerprint(self, modules: list[str]) -> str:
        """Of all that outputs depend on but a notebook's code, given the modules that it used."""
        # A change to one chapter's explorers or checks need not run the other chapters.
        unused = {name for name in self.inputs if USED_BY_SOME.fullmatch(name)}
        unused -= {module.replace(".", "/") + ".py" for module in modules}
        used = [item for item in self.inputs.items() if item[0] not in unused]
        return hashlib.sha256(repr(used).encode()).hexdigest()

    def get(self, path: Path) -> NotebookNode:
        """The notebook's present text and metadata, with outputs from the last matching run."""
        notebook = read(path)
        code = [[cell.source, cell.metadata.get("tags")] for cell in code_cells(notebook)]
        file = self.folder / f"{path.parent.name}-{path.stem}.json"
        run = json.loads(file.read_text("utf-8")) if file.exists() else {}
        same_package = run.get("package") == self.fingerprint(run.get("modules", []))
        if run.get("code") != code or not (same_package or self.trust):
            executed, modules = execute(path, static=True)
            run = {
                "code": code,
                "modules": modules,
                "package": self.fingerprint(modules),
                "outputs": [cell.outputs for cell in code_cells(executed)],
            }
            self.folder.mkdir(parents=True, exist_ok=True)
            # An interrupted build must not leave half a file.
            file.with_suffix(".part").write_text(json.dumps(run), "utf-8")
            file.with_suffix(".part").replace(file)
        for cell, outputs in zip(code_cells(notebook), run["outputs"], strict=True):
            cell.outputs = nbformat.from_dict(outputs)
        return notebook
