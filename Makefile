PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench slips clean

run: .venv/.installed
	@$(BIN)/clair step examples/let-undercut.clair

test: .venv/.installed-dev
	$(BIN)/pytest -q -n auto

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy

bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks

slips: .venv/.installed-dev
	$(BIN)/python -m tests.slips

clean:
	rm -rf .venv dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

.venv/.installed: pyproject.toml
	@echo "Setting up .venv ..." >&2
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: try make PYTHON=python3.11")'
	@$(PYTHON) -m venv .venv
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@$(BIN)/python -m compileall -q clair_machine
	@touch $@

.venv/.installed-dev: .venv/.installed
	@$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev,provers]'
	@touch $@
