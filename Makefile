# Every target installs what it needs on Debian, as root or through sudo.

# Each FreeCAD has its own Python, so there is one environment for each version. Recipes read this
# after set-up, which installs that Python on a new machine.
VERSION = $(shell /usr/bin/python3 -c 'import sys; print("%d.%d" % sys.version_info[:2])')
PYTHON = .venv/$(VERSION)/bin/python
BENCHMARK_VENV = .venv/$(VERSION)-benchmark

# For example: make test TESTS="tests/sections -k warping"
TESTS ?= tests
OUT ?= demo

.PHONY: demo test lint benchmark schema verification set-up

demo: set-up
	$(PYTHON) -m structural_workbench demo --out "$(OUT)"

test: lint
	OPENBLAS_NUM_THREADS=1 $(PYTHON) -m pytest -q --numprocesses=auto --maxprocesses=4 --dist=loadfile $(TESTS)

lint: set-up
	$(PYTHON) -m ruff check .
	$(PYTHON) -m ruff format --check .
	$(PYTHON) -m mypy --python-executable .venv/$(VERSION)-types/bin/python
	.venv/$(VERSION)/bin/lint-imports

# The other programs bring their own NumPy, which must stay apart from FreeCAD's.
benchmark: set-up
	/usr/bin/python3 -m venv $(BENCHMARK_VENV)
	$(BENCHMARK_VENV)/bin/python -m pip install --quiet --requirement benchmarks/requirements.txt
	$(PYTHON) -m benchmarks --peers $(BENCHMARK_VENV)/bin/python

schema: set-up
	$(PYTHON) -m structural_workbench.solver.reading.schema > docs/model-file.schema.json

verification: set-up
	$(PYTHON) scripts/write_verification.py

set-up:
	@bash scripts/set-up.sh
