"""What the package imports from outside. `.importlinter` rules on the imports inside it."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import grimp

ROOT = Path(__file__).resolve().parents[1]
IN_ANY_KERNEL = {"IPython", "matplotlib_inline"}
OPTIONAL = {"pandas", "polars"}  # imported only for those who hand us, or ask for, their tables
INSTALLED_AS = {"PIL": "pillow", "python_calamine": "python-calamine"}


def test_the_dependencies_are_what_the_package_imports():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    declared = {re.match(r"[\w-]+", need)[0] for need in project["dependencies"]}
    graph = grimp.build_graph(
        "bootlab",
        include_external_packages=True,
        exclude_type_checking_imports=True,
        cache_dir=None,
    )
    used = {name.split(".")[0] for name in graph.modules}
    used -= {"bootlab", *sys.stdlib_module_names, *IN_ANY_KERNEL, *OPTIONAL}
    assert {INSTALLED_AS.get(name, name) for name in used} == declared


def test_importing_the_package_loads_nothing_slow():
    command = [sys.executable, "-c", "import sys, bootlab; print(*sys.modules)"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "bootlab.plans" in loaded
    assert {"matplotlib", "ipywidgets", "scipy.stats", "pandas", "openpyxl"}.isdisjoint(loaded)
