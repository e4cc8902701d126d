# Each target installs what it needs into .venv on first use.
PYTHON ?= python3
BIN := .venv/bin
KERNELS := sage_divcodes/_kernels
BUILD := pyproject.toml setup.py $(wildcard $(KERNELS)/*.pyx $(KERNELS)/c/*.h $(KERNELS)/c/*/*)
export PATH := $(abspath $(BIN)):$(PATH)

.PHONY: tables test test-slow lint docs sage lab notebooks bench atlas atlas-long bounds clean

tables: .venv/.passagemath
	$(BIN)/sage-divcodes tables

test: .venv/.test .venv/.notebooks
	$(BIN)/pytest -q -n auto --dist loadscope --cov
	$(BIN)/pytest -q -n auto --dist loadscope --nbval --nbval-sanitize-with notebooks/sanitize.cfg notebooks

test-slow: .venv/.test
	$(BIN)/pytest -q -m slow

lint: .venv/.lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy tests/typed_program.py
	$(BIN)/lint-imports

docs: .venv/.docs
	$(BIN)/sphinx-build -q -E -W --keep-going -c docs -d build/doctrees . build/docs
	@echo "Open build/docs/index.html"

sage: .venv/.notebooks
	@echo "from sage_divcodes import *" > .venv/startup.sage
	SAGE_STARTUP_FILE=.venv/startup.sage $(BIN)/sage

lab: .venv/.notebooks .venv/.lab
	$(BIN)/jupyter lab notebooks

notebooks: .venv/.notebooks .venv/.lab
	$(BIN)/jupyter nbconvert --execute --inplace --ExecutePreprocessor.record_timing=False notebooks/*.ipynb

bench: .venv/.notebooks
	$(BIN)/python -m benchmarks

atlas: .venv/.passagemath
	$(BIN)/sage-divcodes atlas

atlas-long: .venv/.passagemath
	$(BIN)/sage-divcodes atlas --long

bounds: .venv/.passagemath
	$(BIN)/python -m sage_divcodes.atlas.bounds.finding
	$(BIN)/python docs/atlas_page.py

clean:
	rm -rf .venv build docs/reference dist *.egg-info sage_divcodes/_kernels/*.so sage_divcodes/_kernels/*.c

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.passagemath: $(BUILD) | $(BIN)/pip
	$(BIN)/pip install -q -e ".[passagemath]"
	@touch $@

# One stamp for each other extra in pyproject.toml.
.venv/.%: pyproject.toml | .venv/.passagemath
	$(BIN)/pip install -q -e ".[$*]"
	@touch $@
