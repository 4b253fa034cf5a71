"""Build the part of the site that runs notebooks in the browser: JupyterLite, and our additions.

docs/browser.md describes the result. The files in web/ run in the browser.
"""

from __future__ import annotations

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from jupyter_core.paths import jupyter_path

from .. import ROOT, notebooks, public_notebooks
from . import python, sources

WEB = Path(__file__).parent / "web"
APPS = ["notebooks", "tree", "edit"]
KERNEL = "@jupyterlite/pyodide-kernel-extension"
KERNEL_WHEELS = ["ipykernel", "piplite", "pyodide_kernel"]
WIDGETS = "@jupyter-widgets/jupyterlab-manager"


class BuildError(Exception):
    """JupyterLite could not be built."""


def extension(name: str) -> Path:
    """The folder of an installed extension of JupyterLab."""
    for folder in jupyter_path("labextensions"):
        if Path(folder, name).is_dir():
            return Path(folder, name)
    raise BuildError(f'{name} is not installed. Run: pip install -c constraints.txt -e ".[book]"')


def jupyterlite(folder: Path) -> None:
    """Build plain JupyterLite, with the public notebooks as its files."""
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        for notebook in public_notebooks():
            copy = work / "files" / notebook.relative_to(ROOT)
            copy.parent.mkdir(parents=True, exist_ok=True)
            # Reading joins the lines of each output, as a server does and Jupyter's page expects.
            copy.write_text(json.dumps(notebooks.read(notebook)), "utf-8")
        shutil.copy(WEB.parent / "jupyter-lite.json", work)
        settings = {
            "apps": APPS,
            "output_dir": str(folder),
            "no_sourcemaps": True,
            "no_unused_shared_packages": True,
            "ignore_sys_prefix": True,  # or every installed extension would come along
            "federated_extensions": [str(extension(name)) for name in (KERNEL, WIDGETS)],
        }
        (work / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": settings}))
        command = [sys.executable, "-m", "jupyterlite_core", "build"]
        done = subprocess.run(command, cwd=work, capture_output=True, text=True)
    if done.returncode:
        raise BuildError(f"JupyterLite failed to build.\n{done.stdout}{done.stderr}")


def replace_once(text: str, old: str, new: str) -> str:
    if text.count(old) != 1:
        raise BuildError(f"JupyterLite's pages have changed: expected to find {old} once.")
    return text.replace(old, new)


def dress(folder: Path) -> None:
    """Make JupyterLite's pages start through our script, and give notebooks our bar."""
    shutil.copytree(WEB, folder / "bootlab", ignore=shutil.ignore_patterns("__pycache__"))
    listing = [path.relative_to(ROOT).as_posix() for path in public_notebooks()]
    (folder / "bootlab/notebooks.json").write_text(json.dumps(listing), "utf-8")
    for app in APPS:
        file = folder / app / "index.html"
        page = replace_once(file.read_text("utf-8"), "../config-utils.js", "../bootlab/start.js")
        page = replace_once(page, "<html>", '<html lang="en-GB">')
        page = replace_once(page, "<head>", '<head><link rel="icon" href="favicon.ico">')
        if app == "notebooks":
            opening = 'data-notebook="notebooks">'
            page = replace_once(page, opening, opening + (WEB / "bar.html").read_text("utf-8"))
        file.write_text(page, "utf-8")


def build(folder: Path, wheel: Path) -> None:
    """Write everything into `folder`, in place of what it held. `wheel` is bootlab's."""
    offline = sources.OFFLINE.exists()
    manifest = sources.offline_manifest() if offline else sources.PINNED
    kernel = [next(extension(KERNEL).rglob(f"{name}-*.whl")) for name in KERNEL_WHEELS]
    wheels = [wheel, *kernel, *sources.wheels()]

    shutil.rmtree(folder, ignore_errors=True)
    jupyterlite(folder)
    dress(folder)
    python.add_wheels(folder / "python", wheels)
    python.add_pyodide(folder / "python", manifest, sources.OFFLINE if offline else None)
