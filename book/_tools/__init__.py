"""What builds the site and the slides. Run ``python -m book._tools --help`` for the commands."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def public_notebooks() -> list[Path]:
    """The notebooks that students get: the chapters and the sheets, but no solutions."""
    return sorted([*ROOT.glob("book/*.ipynb"), *ROOT.glob("exercises/*.ipynb")])
