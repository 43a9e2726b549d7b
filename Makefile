PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
# Options for the command, as in: make run ARGS="--host 0.0.0.0"
ARGS ?=
# Biome is published on npm. Deno, which comes from PyPI, fetches it on first use, so Node.js is not needed.
BIOME := DENO_NO_UPDATE_CHECK=1 $(BIN)/deno run --quiet --allow-all --no-lock npm:@biomejs/biome@2.6.11
TEMPLATES := compliance/templates

.PHONY: demo run test lint format bench schema install

demo: $(VENV)/.installed ## Open a tracker with example devices
	$(BIN)/farfield demo $(ARGS)

run: $(VENV)/.installed ## Serve the lab's own data
	$(BIN)/farfield serve $(ARGS)

test: install
	$(BIN)/pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile $(ARGS)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/djangofmt check $(TEMPLATES)
	$(BIN)/djangofmt --check $(TEMPLATES)
	$(BIOME) ci --error-on-warnings
	@# The formatters leave a long line as it is when they cannot break it.
	@! LC_ALL=C.UTF-8 grep -rnIE '.{121}' $(TEMPLATES) compliance/static compliance/exhibits/*.typ \
		|| { echo "These lines are over 120 characters."; exit 1; }
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py makemigrations --check --dry-run

format: install ## Apply the linters' safe fixes, and format Python, templates, stylesheets and scripts
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIOME) check --write
	$(BIN)/djangofmt check --fix $(TEMPLATES)
	$(BIN)/djangofmt $(TEMPLATES)

bench: install
	$(BIN)/pytest -q -o 'python_files=bench_*.py' \
		-o 'python_functions=bench_* test_*' $(or $(ARGS),tests/benchmarks)

schema: install ## Write docs/openapi.yaml. ARGS=--release also freezes this version's contract
	$(BIN)/python -m tests.support.contract $(ARGS)

install: $(VENV)/.installed-dev

$(VENV)/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Farfield needs Python 3.11 or newer: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@touch $@
