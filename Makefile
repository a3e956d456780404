# Needs only Python 3.11 or later. docs/install.md gives the same steps without make.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint bench fixtures pins

demo: $(VENV)/.product
	$(BIN)/cnd demo

test: $(VENV)/.development
	$(BIN)/python -m pytest -n auto $(PYTEST_ARGS)

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: $(VENV)/.development
	$(PIP) -c .ci/constraints.txt -e '.[bench]'
	$(BIN)/python -m benchmarks $(BENCH_ARGS)

fixtures: $(VENV)/.product
	$(BIN)/python -m fixtures.generators

# Pins today's versions of everything that development needs.
pins: $(VENV)/.development
	$(PIP) uv
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --upgrade --quiet -o .ci/constraints.txt

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml .ci/constraints.txt | $(BIN)/python
	$(PIP) -c .ci/constraints.txt -e .
	touch $@

$(VENV)/.development: pyproject.toml .ci/constraints.txt | $(BIN)/python
	$(PIP) -c .ci/constraints.txt -e '.[dev]'
	touch $@ $(VENV)/.product
