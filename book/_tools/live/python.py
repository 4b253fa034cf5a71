"""Lay out the browser's Python in the site, with the list from which web/python.js loads it."""

from __future__ import annotations

import json
import shutil
import zipfile
from pathlib import Path
from typing import Any

from . import sources

# These wait for their first import. Everything else is loaded while the student reads.
ON_DEMAND = {
    *("scipy", "pandas", "pytz", "scikit-learn", "joblib", "threadpoolctl"),
    *("openpyxl", "et-xmlfile", "python-calamine", "fonttools", "tqdm"),
}


def copy_wheel(wheel: Path, folder: Path) -> dict[str, Any]:
    """Copy a wheel into the site, and return its entry for the lock file."""
    # The sum is in the address, so that a browser's cache never serves the last release's wheel.
    checksum = sources.sha256(wheel)
    copy = folder / "wheels" / checksum[:10] / wheel.name
    copy.parent.mkdir(parents=True)
    shutil.copyfile(wheel, copy)
    with zipfile.ZipFile(wheel) as zipped:
        tops = {name.split("/")[0].removesuffix(".py") for name in zipped.namelist()}
    return {
        "file_name": copy.relative_to(folder).as_posix(),
        "imports": sorted(filter(str.isidentifier, tops)),
        "sha256": checksum,
        "size": wheel.stat().st_size,
    }


def add_wheels(folder: Path, wheels: list[Path]) -> None:
    """Put the wheels that every site serves in `folder`, with their list in wheels.json."""
    entries = {
        wheel.name.split("-")[0].replace("_", "-"): copy_wheel(wheel, folder) for wheel in wheels
    }
    (folder / "wheels.json").write_text(json.dumps(entries), "utf-8")


def add_pyodide(folder: Path, manifest: sources.Manifest, files: Path | None) -> None:
    """Write python.json. Pyodide is served from a copy of `files`, or with None by its own host."""
    address = sources.OFFICIAL
    if files is not None:
        address = f"pyodide-{manifest['core']['pyodide.asm.wasm']['sha256'][:10]}/"
        (folder / address).mkdir()
        for name in sources.sums(manifest):
            shutil.copyfile(files / name, folder / address / name)

    theirs = {
        name: entry | {"file_name": address + entry["file_name"]}
        for name, entry in manifest["packages"].items()
    }
    ours = json.loads((folder / "wheels.json").read_text("utf-8"))
    plan = {
        "pyodide": address,
        "info": manifest["info"],
        "core": manifest["core"],
        "packages": theirs | ours,
        "onDemand": sorted(ON_DEMAND),
    }
    (folder / "python.json").write_text(json.dumps(plan), "utf-8")
