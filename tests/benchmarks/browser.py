"""Time the live notebooks in Chromium. Give the start of some names, such as 01, for only those.

It uses the site in _build/html, offline and on loopback. Each notebook gets a new browser profile,
so nothing is cached. Times are on the clock, so the machine should be idle.
"""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from book._tools import ROOT, public_notebooks
from book._tools.slides import chromium
from tests.browser.live import SEALED, Host, Notebook

GOALS = {"First check": 20, "Run": 40, "Slider": 0.4}  # seconds

# Presses an arrow key on a slider, and gives the seconds until its explorer has a new picture.
STEP = """handle => new Promise(done => {
    const picture = handle.closest(".widget-vbox").querySelector("img");
    const key = Number(handle.ariaValueNow) ? "ArrowLeft" : "ArrowRight";
    const start = performance.now();
    picture.onload = () => done((performance.now() - start) / 1000);
    setTimeout(done, 15000, null);  // two stops may share a picture
    handle.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
    handle.dispatchEvent(new KeyboardEvent("keyup", { key, bubbles: true }));
})"""


def measure(page, address, path):
    """Seconds from the click to each stage, and those of one step of each slider."""
    notebook = Notebook(page)
    page.goto(address + path.relative_to(ROOT).with_suffix(".html").as_posix())
    start = time.perf_counter()
    page.locator(".page-links a.run").click()
    page.wait_for_function("document.getElementById('bootlab-bar')?.dataset.state == 'busy'")
    times = {"Python starts": time.perf_counter() - start}
    if path.parent.name == "exercises":
        page.wait_for_function("/Not (answered )?yet/.test(document.body.textContent)", polling=100)
        times["First check"] = time.perf_counter() - start
    notebook.finished()
    times["All cells"] = time.perf_counter() - start
    times["Run"] = times["All cells"] - times["Python starts"]
    steps = []
    for handle in page.locator(".noUi-handle").all():
        handle.scroll_into_view_if_needed()
        steps.append(handle.evaluate(STEP))
    if steps := [step for step in steps if step is not None]:
        times["Slider"] = max(steps)
    return times, steps


def main(names):
    site, paths = ROOT / "_build/html", public_notebooks()
    paths = [path for path in paths if not names or path.name.startswith(tuple(names))]
    if not (site / "live").exists():
        sys.exit("Build the site first: make book")
    if not paths:
        sys.exit(f"No notebook's name starts with {' or '.join(names)}.")
    columns = ["Python starts", "First check", "All cells", "Run", "Slider"]
    print("Seconds from the click. Run is All cells less Python starts. Slider is the slowest.\n")
    print(f"| Notebook | {' | '.join(columns)} |\n|---|{'---:|' * len(columns)}")
    rows, steps = [], []
    with (
        tempfile.TemporaryDirectory() as folder,
        Host(site, Path(folder)).serving() as host,
        sync_playwright() as playwright,
    ):
        address = host.publish("site")
        browser = playwright.chromium.launch(executable_path=chromium(playwright), args=SEALED)
        for path in paths:
            with browser.new_page() as page:
                times, its_steps = measure(page, address, path)
            rows.append(times)
            steps += its_steps
            cells = [f"{times[column]:.3g}" if column in times else "" for column in columns]
            print(f"| {path.parent.name}/{path.stem} | {' | '.join(cells)} |", flush=True)

    print(f"\n{os.cpu_count()} cores.")
    for column, goal in GOALS.items():
        if values := steps if column == "Slider" else [r[column] for r in rows if column in r]:
            met = sum(value <= goal for value in values)
            middle, worst = statistics.median(values), max(values)
            print(f"{column}: {met} of {len(values)} within {goal} s;", end=" ")
            print(f"median {middle:.3g} s, slowest {worst:.3g} s.")


if __name__ == "__main__":
    main(sys.argv[1:])
