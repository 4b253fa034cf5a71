"""Drive the site's live notebooks as a student does. The tests and the benchmark share this."""

import functools
import json
import shutil
import threading
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

from book._tools.live import python, sources
from book._tools.server import Handler, Server
from book._tools.slides import QUIET

# A request that no test answers fails inside the browser, and never leaves this machine.
SEALED = [*QUIET, "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
PATIENCE = 300_000  # milliseconds
HEARTBEAT = "/api/service-worker-heartbeat"  # JupyterLite asks for it, and answers it itself
PANEL = "jupyterapp.shell.currentWidget"

expect.set_options(timeout=PATIENCE)


class Host:
    """One web host, on which a built site is published under several paths.

    Each copy has a folder of its own, whose files take the place of the site's.
    """

    def __init__(self, site, folder):
        self.site, self.folder = site, folder
        self.requests = []
        self.origin = None

    def publish(self, name, *, offline=True):
        """Publish as `make offline` or a default build would, and return the address."""
        folder = self.folder / name / "live/python"
        folder.mkdir(parents=True)
        shutil.copy(self.site / "live/python/wheels.json", folder)
        python.add_pyodide(folder, sources.PINNED, sources.pinned_release() if offline else None)
        return f"{self.origin}/{name}/"

    def replace(self, name, path, text):
        """Change one file of one copy, as a new release would."""
        file = self.folder / name / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, "utf-8")

    @contextmanager
    def serving(self):
        host = self

        class Copies(Handler):
            def translate_path(self, path):
                host.requests.append(f"{self.command} {path}")
                own = Path(super().translate_path(path))
                _, *rest = own.relative_to(host.folder).parts or [""]
                return str(own if own.is_file() else host.site.joinpath(*rest))

            def log_message(self, *_):
                pass

        with Server(("127.0.0.1", 0), functools.partial(Copies, directory=self.folder)) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            self.origin = f"http://127.0.0.1:{server.server_port}"
            yield self
            server.shutdown()


class Notebook:
    """A tab that shows a live notebook."""

    def __init__(self, page):
        self.page = page
        page.set_default_timeout(PATIENCE)
        self.bar = page.locator("#bootlab-bar")
        self.notices = page.locator("#bootlab-notices")

    @classmethod
    def at(cls, context, home, path):
        notebook = cls(context.new_page())
        notebook.page.goto(f"{home}live/notebooks/index.html?path={path}")
        return notebook.opened()

    def opened(self):
        expect(self.button("Download")).to_be_enabled()
        return self

    def button(self, name):
        return self.bar.get_by_role("button", name=name, exact=True)

    def says(self, words):
        expect(self.bar).to_contain_text(words)

    def finished(self):
        """Wait until all the cells have run."""
        self.page.locator("#bootlab-bar:is([data-state=ready], [data-state=failed])").wait_for()
        assert self.page.inner_text("#bootlab-status") == "Python is ready.", self.errors()
        return self

    def errors(self):
        errors = self.page.locator("[data-mime-type='application/vnd.jupyter.error']")
        return errors.all_text_contents()

    def cell(self, id):
        find = f"id => {PANEL}.content.widgets.findIndex(cell => cell.model.id == id)"
        cell = self.page.locator(".jp-Notebook .jp-Cell").nth(self.page.evaluate(find, id))
        cell.scroll_into_view_if_needed()
        return cell

    def source(self, id):
        cells = self.page.evaluate(f"{PANEL}.model.toJSON().cells")
        return next(cell["source"] for cell in cells if cell["id"] == id)

    def write(self, id, code, *, run=False):
        self.cell(id).locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)
        if run:
            self.page.keyboard.press("Shift+Enter")

    def download(self):
        with self.page.expect_download() as download:
            self.button("Download").click()
        return download.value

    def upload(self, name, content):
        with self.page.expect_file_chooser() as chooser:
            self.button("Upload").click()
        chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})

    def execute(self, code):
        """Run code in the notebook's Python, and return the messages that would be its outputs."""
        script = f"""async code => {{
            const future = {PANEL}.sessionContext.session.kernel.requestExecute({{ code }});
            const outputs = [];
            future.onIOPub = ({{ header, content }}) =>
                outputs.push({{ output_type: header.msg_type, ...content }});
            await future.done;
            return JSON.stringify(outputs);
        }}"""
        outputs = json.loads(self.page.evaluate(script, code))
        errors = ["\n".join(output["traceback"]) for output in outputs if "traceback" in output]
        assert not errors, errors[0]
        return outputs

    def printed(self, code):
        return "".join(output.get("text", "") for output in self.execute(code))
