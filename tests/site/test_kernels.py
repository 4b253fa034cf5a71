"""Kernels that must use ports, as on Windows."""

import nbformat
from jupyter_client import AsyncKernelClient, AsyncKernelManager
from nbformat.v4 import new_code_cell, new_notebook

from book._tools import notebooks

# Each notebook leaves a mark and waits for the other's, so they must run side by side.
MEET = """
import pathlib, time
pathlib.Path({own!r}).touch()
for _ in range(1200):
    if len(list(pathlib.Path({own!r}).parent.glob("*.mark"))) == 2:
        break
    time.sleep(0.1)
else:
    raise TimeoutError
"""


def test_they_start_in_turn_and_run_together(tmp_path, monkeypatch):
    events = []
    start, wait = AsyncKernelManager.start_kernel, AsyncKernelClient.wait_for_ready

    async def starting(self, **settings):
        events.append(self.transport)
        await start(self, **settings)

    async def waiting(self, **settings):
        await wait(self, **settings)
        events.append("ready")

    monkeypatch.setattr(notebooks, "SOCKET_FILES", False)
    monkeypatch.setattr(AsyncKernelManager, "start_kernel", starting)
    monkeypatch.setattr(AsyncKernelClient, "wait_for_ready", waiting)
    paths = [tmp_path / "one.ipynb", tmp_path / "two.ipynb"]
    for path in paths:
        cell = new_code_cell(MEET.format(own=str(path.with_suffix(".mark"))))
        nbformat.write(new_notebook(cells=[cell]), path)
    notebooks.two_at_a_time(notebooks.refresh, paths)
    assert events == ["tcp", "ready", "tcp", "ready"]
