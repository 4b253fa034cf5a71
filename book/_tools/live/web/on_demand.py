"""Runs in the browser's Python, and fetches a package at its first import.

Pyodide looks only at the imports written in a cell. bootlab imports SciPy inside the functions
that need it, and this lets a notebook that calls none of them do without it.
"""

import hashlib
import importlib
import io
import sys
import sysconfig
import zipfile
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any


class OnDemand:
    """The last finder that an import asks, once the installed packages have failed it."""

    def __init__(self, packages: dict[str, Any], download: Callable[..., Any]) -> None:
        self.packages = packages
        self.download = download

    def start(self) -> None:
        sys.meta_path.append(self)

    def find_spec(self, module: str, *_: object) -> ModuleSpec | None:
        for name, entry in self.packages.items():
            if module in entry["imports"]:
                self.install(name, entry)
                return PathFinder.find_spec(module)
        return None

    def install(self, name: str, entry: dict[str, Any]) -> None:
        arrived = self.download(name, entry["file_name"], entry["size"])
        wheel = b"" if arrived is None else arrived.to_bytes()
        if hashlib.sha256(wheel).hexdigest() != entry["sha256"]:
            raise ImportError(
                f"Could not download {name}. Check your connection and run the cell again, "
                "or else reload the page."
            )
        zipfile.ZipFile(io.BytesIO(wheel)).extractall(sysconfig.get_path("purelib"))
        importlib.invalidate_caches()
