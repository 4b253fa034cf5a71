# Each target installs what it needs into .venv. docs/setup.md has the same commands without make.
PYTHON ?= python3
PORT ?= 8000
PY := .venv/bin/python
# As if the environment were active: nbgrader, for one, looks for alembic on PATH.
export PATH := $(CURDIR)/.venv/bin:$(PATH)
# The package's own tests. The rest draw explorers, run notebooks or need the site.
PACKAGE_TESTS := bootlab --ignore=bootlab/explore tests/test_imports.py \
	$(addprefix tests/,base plots parts files plans engine intervals advice methods studies cli released)

.PHONY: help serve book offline lab check lint test refresh exercises pdf slides-pdf bench bench-browser accuracy

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-14s %s\n", $$1, $$2 }' Makefile

serve: .venv/.book ## Build the site and serve it to this computer
	$(PY) -m book._tools serve --port $(PORT)

book: .venv/.book ## Build the site and the slides into _build/html
	$(PY) -m book._tools build

offline: .venv/.book ## Build a site that needs no other host, now and later: [PYODIDE=release]
	$(PY) -m book._tools offline $(if $(PYODIDE),--pyodide "$(PYODIDE)")

lab: .venv/.book ## Open JupyterLab
	$(PY) -m jupyterlab $(if $(filter 0,$(shell id -u)),--allow-root)

lint: .venv/.dev ## Check the style, the types and the direction of imports
	$(PY) -m ruff check
	$(PY) -m ruff format --check
	$(PY) -m mypy
	lint-imports --no-cache

check: lint ## Lint, and test the package alone, in under two minutes
	$(PY) -m pytest -n 2 -q $(PACKAGE_TESTS)

test: lint ## Run every check
	$(PY) -m book._tools build
	$(PY) -m pytest -n 2

refresh: .venv/.book ## Store fresh outputs in the notebooks, or in some: PAGES="04 05"
	$(PY) -m book._tools refresh $(PAGES)

exercises: .venv/.dev ## Make the students' sheets from the instructor's
	$(PY) exercises/build.py

pdf: .venv/.dev ## Print the whole book to _build/book.pdf (needs Chromium): [PAPER=Letter]
	$(PY) -m book._tools pdf $(if $(PAPER),--paper $(PAPER))

slides-pdf: .venv/.dev ## Print the decks into _build/handouts (needs Chromium)
	$(PY) -m book._tools slides-pdf

bench: .venv/.bench ## Time bootlab beside SciPy, arch and resample
	$(PY) -m tests.benchmarks.speed

bench-browser: .venv/.dev ## Time the notebooks in Chromium, from the click
	$(PY) -m book._tools build
	$(PY) -m tests.benchmarks.browser $(PAGES)

accuracy: .venv/.bench ## Measure the intervals' coverage and the diagnostics' detection rates
	$(PY) -m tests.benchmarks.accuracy

# An empty file records that an extra is installed.
.venv/.book .venv/.dev .venv/.bench: .venv/.%: pyproject.toml constraints.txt | $(PY)
	$(PY) -m pip install --quiet -c constraints.txt -e ".[$*]"
	@touch $@

$(PY):
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("bootlab needs Python 3.11 or later. Name one: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv
