"""Pack the one download for students who work on their own computers."""

from __future__ import annotations

import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

from .. import ROOT, public_notebooks

HERE = Path(__file__).parent
NAME = "bootlab-course"


def wheel(folder: Path) -> Path:
    """Build bootlab's wheel in a folder."""
    return Path(next(WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])))


def pack(site: Path, wheel: Path) -> None:
    """Write the chapters, the sheets, the pages that they link to and the wheel into a zip file."""
    pages = [*ROOT.glob("book/*.md"), *ROOT.glob("book/slides/*.md")]
    with zipfile.ZipFile(site / f"{NAME}.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted([*public_notebooks(), *pages, ROOT / "constraints.txt"]):
            archive.write(path, f"{NAME}/{path.relative_to(ROOT).as_posix()}")
        for path in (wheel, HERE / "start.py", HERE / "README.txt"):
            archive.write(path, f"{NAME}/{path.name}")
