# Needs only Python 3.11 or later. CONTRIBUTING.md gives the same steps without make.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check

.PHONY: demo test test-lowest test-newest stateful lint docs references pictures bench fixtures messages pins

demo: $(VENV)/.product
	@$(BIN)/cnd demo

test: $(VENV)/.development
	$(BIN)/python -m pytest -n auto --dist worksteal $(PYTEST_ARGS)

stateful: $(VENV)/.development
	STATEFUL_STORIES=$(or $(STORIES),100) $(BIN)/python -m pytest tests/publish/archive/test_stateful.py

# The lowest version that pyproject.toml allows of each library. The tools are today's.
test-lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	$(PYTHON) -m scripts.lowest_versions >.venv-lowest/lowest.txt
	.venv-lowest/bin/python -m pip install --quiet -c .venv-lowest/lowest.txt -e '.[dev]'
	.venv-lowest/bin/python -m pytest -n auto --dist worksteal $(PYTEST_ARGS)

# The newest of everything. Name the newest Python too: make test-newest PYTHON=python3.14
test-newest:
	$(PYTHON) -m venv --clear .venv-newest
	.venv-newest/bin/python -m pip install --quiet -e '.[dev]'
	.venv-newest/bin/python -m pytest -n auto --dist worksteal -W error::DeprecationWarning $(PYTEST_ARGS)

lint: $(VENV)/.development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.development
	NO_MKDOCS_2_WARNING=1 $(BIN)/mkdocs build
	@echo "To read and search it: $(BIN)/python -m http.server -b localhost -d build/manual"

references: $(VENV)/.product
	$(BIN)/python -m scripts.references

pictures: $(VENV)/.development
	$(BIN)/python -m scripts.pictures

bench: $(VENV)/.development
	$(PIP) -c .ci/constraints.txt -e '.[bench]'
	$(BIN)/python -m benchmarks $(BENCH_ARGS)

fixtures: $(VENV)/.product
	$(BIN)/python -m fixtures.generators

messages: $(VENV)/.development
	$(BIN)/python -m scripts.messages

# Pins today's versions of everything that development needs.
pins: $(VENV)/.development
	$(PIP) uv
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --upgrade --quiet -o .ci/constraints.txt

$(BIN)/python:
	@$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml .ci/constraints.txt | $(BIN)/python
	@echo "Installing cnd in $(VENV), once."
	@$(PIP) -c .ci/constraints.txt -e . >$(VENV)/install.log 2>&1 || { cat $(VENV)/install.log; exit 1; }
	@touch $@

$(VENV)/.development: pyproject.toml .ci/constraints.txt | $(BIN)/python
	$(PIP) -c .ci/constraints.txt -e '.[dev]'
	touch $@ $(VENV)/.product
