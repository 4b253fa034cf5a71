"""Install the package as a user would, away from the checkout. Needs a package index."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

import pytest
import yaml
from nbformat.v4 import new_code_cell, new_notebook, writes
from packaging.requirements import Requirement

from book._tools import notebooks

ROOT = Path(__file__).resolve().parents[1]
FREIGHT = """
import sys, numpy as np, bootlab as bl
assert bl.__file__.startswith(sys.prefix), bl.__file__
result = bl.bootstrap(bl.datasets.freight(), np.mean, rng=1)
result.plot()
print(*result.ci("bca", level=0.9))
"""
# Each set_state is the message that version 7's page sends.
WIDGETS_7 = """
import warnings, ipywidgets, bootlab as bl
from IPython.display import display
assert ipywidgets.__version__ == "7.7.1"
warnings.filterwarnings("error", "Passing unrecognized arguments")

data, _ = bl.explore.growing_run()._repr_mimebundle_()
model = data["application/vnd.jupyter.widget-view+json"]["model_id"]
picture, slider, reading = ipywidgets.Widget.widgets[model].children
before = picture.value
slider.set_state({"index": 0})
assert picture.value != before and f"{slider.value} resamples" in reading.value, reading.value

form = bl.explore.own_data()
[upload] = [w for w in ipywidgets.Widget.widgets.values() if isinstance(w, ipywidgets.FileUpload)]
for count, last in enumerate([b"6", b"9"], 1):
    file = {"metadata": [{"name": "mine.csv"}], "data": [memoryview(b"cost\\n1\\n2\\n" + last)]}
    upload.set_state({**file, "_counter": count})
    assert form.result.estimate == 2 + count
[options] = [w for w in form.children if isinstance(w, ipywidgets.Accordion)]
assert options.get_title(0) == "Reading options" and options.selected_index is None
display(form)
"""


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    """A new environment, which gets nothing but what the package says it needs."""
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, symlinks=os.name != "nt")
    return folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def pip(python, *arguments, cwd):
    return run(sys.executable, "-m", "pip", "--python", python, *arguments, cwd=cwd)


@pytest.fixture
def copy(tmp_path):
    """The package as it is now, committed or not."""
    folder = tmp_path / "copy"
    shutil.copytree(ROOT / "bootlab", folder / "bootlab")
    for name in ("pyproject.toml", "README.md", "constraints.txt", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel(copy):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", ".", cwd=copy)
    return next(copy.glob("bootlab-*.whl"))


def git_url(copy):
    who = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=no")
    for command in (("init",), ("add", "."), (*who, "commit", "-m", "Test")):
        run("git", *command, cwd=copy)
    return f"git+{copy.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_bootstraps_the_freight_data(python, copy, source, tmp_path):
    pip(python, "uninstall", "--yes", "bootlab", cwd=tmp_path)
    pins = ("-c", copy / "constraints.txt")
    pip(python, "install", "--no-compile", *pins, source(copy), cwd=tmp_path)
    shutil.rmtree(copy, ignore_errors=True)

    low, high = map(float, run(python, "-c", FREIGHT, cwd=tmp_path).split())
    # Each end has a Monte Carlo error of about one ton.
    assert (low, high) == pytest.approx((244, 344), abs=4)
    (tmp_path / "tons.csv").write_text("tons\n" + "\n".join(map(str, range(1, 22))))
    assert "11" in run(python.with_name("bootlab"), "tons.csv", cwd=tmp_path)


def test_the_widgets_work_with_colabs_ipywidgets(tmp_path, monkeypatch):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    [need] = [Requirement(need) for need in project["dependencies"] if "ipywidgets" in need]
    assert "7.7.1" in need.specifier  # or pip would replace Colab's

    old = ("--no-deps", "--target=.", "ipywidgets==7.7.1", "ipython_genutils==0.2.0")
    run(sys.executable, "-m", "pip", "install", *old, cwd=tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(str, [tmp_path, ROOT])))
    monkeypatch.delenv("BOOTLAB_STATIC", raising=False)
    (tmp_path / "widgets.ipynb").write_text(writes(new_notebook(cells=[new_code_cell(WIDGETS_7)])))
    notebook, _ = notebooks.execute(tmp_path / "widgets.ipynb", static=False)
    assert notebooks.WIDGET in notebook.cells[0].outputs[-1].data


def test_the_pip_part_of_the_conda_environment_resolves(python, copy):
    *_, section = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    (copy / "requirements.txt").write_text("\n".join(section["pip"]))  # as conda does
    plan = pip(python, "install", "--dry-run", "-r", "requirements.txt", cwd=copy)
    chosen = plan.rpartition("Would install")[2].replace("_", "-")
    assert all(f" {name}-" in chosen for name in ("bootlab", "jupyter-book", "jupyterlab"))


def test_the_constraints_are_plain_pins():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    assert [line for line in lines if not re.fullmatch(r"#.*|[\w.-]+==[\w.]+", line)] == []
