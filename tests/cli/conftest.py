import io
import shlex
import sys

import pytest

import bootlab as bl
from bootlab._cli import command as _cli


@pytest.fixture
def run(capsys, monkeypatch):
    """Run a command among the shipped files, with `text` on standard input."""
    monkeypatch.chdir(bl.datasets.path("freight").parent)

    def run(command, text=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        status = _cli.main(shlex.split(command) if isinstance(command, str) else command)
        return status, *capsys.readouterr()

    return run
