PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal
BIOME := npx --yes @biomejs/biome@2.6.11

.PHONY: run test quick lint format bench data screenshot chromium

run: .venv/.installed  ## Start the dashboard. Options go in ARGS, such as ARGS="--port 8600".
	$(BIN)/sgdc dashboard $(ARGS)

test: chromium
	$(PYTEST) $(ARGS)

quick: .venv/.installed-dev  ## Every test that needs no browser, the panels' included.
	$(PYTEST) --ignore=tests/browser $(ARGS)

lint: .venv/.installed-dev  ## Needs npm, for the JavaScript.
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/python -m scripts.check_texts
	$(BIOME) ci --error-on-warnings

format: .venv/.installed-dev
	$(BIN)/ruff check --fix .
	$(BIN)/ruff format .
	$(BIOME) check --write

bench: chromium
	$(BIN)/python -m benchmarks $(ARGS)

data: .venv/.installed-dev  ## Rebuild data/. Needs npm.
	for part in aperture climate cities municipalities former_names outlines state_grid detail gateways beams layouts magnetic font indigenous_villages; do $(BIN)/python -m scripts.build_$$part || exit; done

screenshot: chromium
	$(BIN)/python -m scripts.screenshot

chromium: .venv/.installed-dev
	$(BIN)/python -m scripts.get_chromium

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or later is needed: try make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml setup.py requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	touch $@

.venv/.installed-dev: pyproject.toml setup.py requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --editable '.[dev]'
	touch .venv/.installed $@
