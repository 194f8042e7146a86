PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo test lint acceptance docs messages mutants bench

demo: .venv/.product
	$(BIN)/unioncat demo $(ARGS)

test: .venv/.tools
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: .venv/.tools
	$(BIN)/ruff check . scripts/services
	$(BIN)/ruff format --check . scripts/services
	$(BIN)/mypy
	$(BIN)/lint-imports

# From ../shared: misbehaving partners, real endpoints, the partners' samples, risky operations and earlier releases.
acceptance: .venv/.tools
	$(BIN)/python ../shared/tools/faults.py $(BIN)/unioncat
	$(BIN)/python ../shared/tools/corpus.py $(BIN)/unioncat harvest formats
	$(BIN)/python ../shared/tools/samples.py $(BIN)/unioncat mappings dates search privacy
	$(BIN)/python ../shared/tools/safety.py $(BIN)/unioncat
	$(BIN)/python ../shared/tools/released.py $(BIN)/unioncat

docs: .venv/.tools
	$(BIN)/python -m scripts.reference

messages: .venv/.tools
	$(BIN)/python -m scripts.messages

mutants: .venv/.tools
	$(BIN)/python -m scripts.mutants $(ARGS)

bench: .venv/.tools
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	touch $@

.venv/.tools: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable ".[server,dev]"
	touch $@ .venv/.product
