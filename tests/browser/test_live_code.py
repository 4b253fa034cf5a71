"""The code of every chapter and solution, in the browser's own 32-bit Python."""

import numpy as np
import pytest

import bootlab as bl
from book._tools import ROOT, notebooks
from tests.browser.live import Notebook

PATHS = sorted([*ROOT.glob("book/*.ipynb"), *ROOT.glob("exercises/source/*.ipynb")])
FORGET = """
import os, matplotlib.pyplot
os.environ["BOOTLAB_PROGRESS"] = "0"
matplotlib.pyplot.close("all")
%reset -f
"""


@pytest.fixture(scope="module")
def python(browser, address):
    """One Python for all, since starting it takes longer than most notebooks do."""
    with browser.new_context() as context:
        yield Notebook.at(context, address, "exercises/01-bootstrap.ipynb").finished()


def words(outputs):
    """What a cell printed and showed as text. A warning names a file, so it is left out."""
    printed = [output["text"] for output in outputs if output.get("name") == "stdout"]
    shown = [
        output["data"].get("text/plain", "")
        for output in outputs
        if "comm_id" not in output and "data" in output
    ]
    return "".join(printed).splitlines() + "\n".join(shown).splitlines()


@pytest.mark.parametrize("path", PATHS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_notebook_prints_what_is_stored(python, path):
    python.execute(FORGET)
    stored, found = [], []
    for cell in notebooks.code_cells(notebooks.read(path)):
        outputs = python.execute(cell.source)
        if "nbval-ignore-output" not in cell.metadata.get("tags", []):
            stored += words(cell.outputs)
            found += words(outputs)
    assert found == stored


def test_workers_give_the_numbers_of_a_64_bit_machine(python):
    call = "bl.bootstrap(bl.datasets.freight(), lambda x: x.std(), B=200, rng=1, workers={})"
    code = f"import sys, bootlab as bl\nprint(sys.maxsize, *{call.format(2)}.replicates)"
    largest, *replicates = python.printed(code).split()
    assert int(largest) == 2**31 - 1
    here = eval(call.format(1), {"bl": bl}).replicates
    np.testing.assert_allclose(np.array(replicates, float), here, rtol=1e-12)


def test_slow_work_shows_a_progress_bar_and_no_warning(python):
    code = """
import os, time, bootlab as bl
os.environ["BOOTLAB_PROGRESS"] = "1"
_ = bl.bootstrap([1.0, 2.0, 4.0], lambda x: time.sleep(0.01) or x.sum(), B=300, rng=1)
"""
    shown = python.printed(code)
    assert "Resampling" in shown and "Warning" not in shown


def test_pandas_and_scikit_learn_load_when_imported(python):
    code = """
import pandas as pd
from sklearn.linear_model import LinearRegression
table = pd.DataFrame({"x": [0, 1, 2], "y": [1, 4, 7]})
print(round(LinearRegression().fit(table[["x"]], table.y).coef_[0], 6))
"""
    assert python.printed(code) == "3.0\n"
