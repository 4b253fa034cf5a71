import json
import os
import secrets
import subprocess
import sys
import time
from urllib.parse import urljoin

import pytest
from playwright.sync_api import sync_playwright

from book._tools.live import sources
from book._tools.slides import chromium
from tests.browser.live import HEARTBEAT, PATIENCE, SEALED, Host


@pytest.fixture(scope="module")  # no longer, as Playwright keeps the thread's event loop busy
def browser():
    with sync_playwright() as playwright:
        if (path := chromium(playwright)) is None:
            pytest.skip("Chromium is not installed, or not on PATH")
        yield playwright.chromium.launch(executable_path=path, args=SEALED)


@pytest.fixture(scope="session")
def host(site, tmp_path_factory):
    with Host(site, tmp_path_factory.mktemp("host")).serving() as host:
        yield host


@pytest.fixture(scope="session")
def address(host):
    """The offline site, served below the root of its host, as GitHub Pages serves it."""
    return host.publish("offline")


@pytest.fixture(scope="session")
def default_address(host):
    """The default site, whose Pyodide never arrives unless a test answers for its host."""
    return host.publish("default", offline=False)


@pytest.fixture
def visit(browser):
    """Open a page. The test fails if it logs an error or asks for anything outside `home`."""
    contexts, faults = [], []

    def open_page(home, path, *, size=(1280, 720), **options):
        context = browser.new_context(viewport={"width": size[0], "height": size[1]}, **options)
        contexts.append(context)
        context.set_default_timeout(60_000)
        inside = (home, urljoin(home, HEARTBEAT), "data:", "blob:", "about:")
        context.on("request", lambda r: r.url.startswith(inside) or faults.append(r.url))
        context.on("console", lambda line: line.type == "error" and faults.append(repr(line)))
        context.on("response", lambda r: r.status >= 400 and faults.append(r.url))
        context.on("weberror", lambda event: faults.append(str(event.error)))
        page = context.new_page()
        page.goto(home + path)
        if options.get("java_script_enabled", True):
            page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not faults, "\n".join(faults)


@pytest.fixture
def computer(browser):
    """Returns a new browser profile at each call: nothing stored, and Pyodide's host refused."""
    contexts = []

    def new(**options):
        contexts.append(browser.new_context(**options))
        contexts[-1].set_default_timeout(PATIENCE)
        contexts[-1].route(f"{sources.OFFICIAL}*", lambda route: route.abort())
        return contexts[-1]

    yield new
    for context in contexts:
        context.close()


@pytest.fixture
def start_lab(tmp_path):
    """Run a command that starts JupyterLab, with none of the user's settings. Gives its address."""
    token, servers = secrets.token_hex(), []
    folders = {f"JUPYTER_{k}_DIR": str(tmp_path / k) for k in ("CONFIG", "DATA", "RUNTIME")}
    options = [
        *("--no-browser", "--ip=127.0.0.1", "--port=0"),
        "--expose-app-in-browser",
        "--LabApp.news_url=",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]

    def start(*command, **variables):
        environment = {**os.environ, **folders, **variables, "JUPYTER_TOKEN": token}
        servers.append(subprocess.Popen([*command, *options], cwd=tmp_path, env=environment))
        deadline = time.monotonic() + 600  # the command may first install it
        while not list(tmp_path.glob("RUNTIME/jpserver-*-open.html")):
            assert servers[-1].poll() is None and time.monotonic() < deadline, "Lab did not start"
            time.sleep(0.2)
        port = json.loads(next(tmp_path.glob("RUNTIME/jpserver-*.json")).read_text())["port"]
        return f"http://127.0.0.1:{port}/lab/tree/{{name}}?token={token}"

    yield start
    for server in servers:
        server.terminate()
        server.wait()


@pytest.fixture
def lab(start_lab):
    """The address of a JupyterLab that serves tmp_path."""
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return start_lab(sys.executable, "-m", "jupyterlab", *as_root)


@pytest.fixture
def run_in_lab(browser, lab, tmp_path):
    """Open a copy of a notebook in JupyterLab, run all its cells and return the page."""
    # Tall, because JupyterLab draws only the cells that are in view.
    with browser.new_page(viewport={"width": 1100, "height": 16_000}) as page:

        def run(notebook):
            (tmp_path / "copy.ipynb").write_bytes(notebook.read_bytes())
            page.set_default_timeout(90_000)
            page.goto(lab.format(name="copy.ipynb"))
            kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
            page.wait_for_function(f"{kernel}?.status == 'idle'")
            page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
            return page

        yield run
