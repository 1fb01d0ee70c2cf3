PYTHON ?= python3
BIN := .venv/bin
NASTRAN := build/nastran
DYNA := build/dyna
DEMO := build/demo
LABORATORY ?= ../shared/validation

.PHONY: demo install test test-nastran test-dyna lint bench validation clean

demo: install
	@mkdir -p $(DEMO)
	$(BIN)/fatigue damage sample_data/fork.frd -s configs/nose-gear.yaml --format table \
		-o $(DEMO)/damage.h5 -o $(DEMO)/damage.vtu --fail-above 1
	$(BIN)/fatigue report $(DEMO)/damage.h5 -o $(DEMO)/report.html -o $(DEMO)/damage.png \
		> $(DEMO)/report.json
	@echo "The report is $(DEMO)/report.html, and the map $(DEMO)/damage.png. ParaView opens $(DEMO)/damage.vtu."

install: .venv/installed

test: .venv/installed-test
	$(BIN)/pytest -n auto --dist loadfile

# pyNastran needs numpy 1.26, so it has an environment of its own. The main job runs there too.
test-nastran: $(NASTRAN)/installed
	$(NASTRAN)/bin/pytest tests/formats/readers/test_extras.py tests/formats/readers/test_third_party.py \
		tests/formats/readers/test_public_files.py -k "op2 or lug.frd or weldPlate"

# lasso-python needs older releases of pandas and rich.
test-dyna: $(DYNA)/installed
	$(DYNA)/bin/pytest tests/formats/readers/test_d3plot.py

lint: .venv/installed-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-bench
	@# Bytecode, as an installed wheel has it.
	@$(BIN)/python -m compileall -q fatigue_cli
	$(BIN)/python -m benchmarks

validation: install
	$(BIN)/python -m benchmarks.validation $(LABORATORY) docs/validation.md
	$(BIN)/python -m benchmarks.plane_validation > docs/plane-validation.md
	$(BIN)/python -m benchmarks.contact_validation > docs/contact-validation.md

clean:
	rm -rf .venv build

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fatigue needs Python 3.11 or newer: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml pins.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -c pins.txt -e .
	@touch $@

.venv/installed-test: EXTRAS := ,ansys,cluster,mdf,tdms
.venv/installed-%: pyproject.toml pins.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check -c pins.txt -e '.[$*$(EXTRAS)]'
	@touch $@ .venv/installed

$(NASTRAN)/installed: pyproject.toml .ci/pins-nastran.txt
	$(PYTHON) -m venv $(NASTRAN)
	$(NASTRAN)/bin/pip install --quiet --disable-pip-version-check --no-compile \
		-c .ci/pins-nastran.txt -e '.[nastran]' hypothesis pytest vtk
	@touch $@

$(DYNA)/installed: pyproject.toml .ci/pins-dyna.txt
	$(PYTHON) -m venv $(DYNA)
	$(DYNA)/bin/pip install --quiet --disable-pip-version-check --no-compile \
		-c .ci/pins-dyna.txt -e '.[dyna]' hypothesis pytest
	@touch $@
