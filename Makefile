# Every target sets up what it needs in .venv. PYTHON must be 3.11 or later.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: map test verify lint docs keys paper figures bench clean

map: $(VENV)/.base  ## the paper's failure map and its CSV, in outputs/
	$(BIN)/failmap plot configs/paper-map.yaml

test: $(VENV)/.dev  ## the quick tests
	$(BIN)/python -m compileall -q src
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

verify: $(VENV)/.dev  ## the slow verification cases
	$(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal -m slow

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(VENV)/.dev  ## the manual as a site, in outputs/site/index.html
	$(BIN)/mkdocs build --strict

keys: $(VENV)/.base  ## refresh the files that are generated from the config's schema
	$(BIN)/python docs/generate_keys.py
	$(BIN)/failmap schema > configs/failmap.schema.json

paper: $(VENV)/.base  ## every results figure and table of the paper, in outputs/paper/index.html
	$(BIN)/failmap plot configs/paper/*.yaml -o outputs/paper --resume

figures: paper  ## refresh the pictures that the README and docs/ show
	$(BIN)/failmap plot configs/paper-map.yaml configs/model-error.yaml configs/substrate-thickness.yaml -o outputs/docs
	$(BIN)/failmap plot configs/design-map.yaml configs/design-map-plate.yaml configs/repair.yaml -o outputs/docs
	$(BIN)/python docs/draw_joint.py outputs/docs
	$(BIN)/failmap assess configs/joint.yaml --plot -o outputs/docs > /dev/null
	$(BIN)/failmap plot configs/envelope.yaml configs/specimens/single-lap.yaml -o outputs/docs
	$(BIN)/failmap assess configs/specimens/single-lap.yaml --plot -o outputs/docs > /dev/null
	$(BIN)/failmap assess configs/specimens/overlap.yaml --plot -o outputs/docs > /dev/null
	$(BIN)/failmap fit configs/laboratory/laps.yaml --tests configs/laboratory/laps.csv --fit shear_yield,toughness --plot -o outputs/docs > /dev/null
	$(BIN)/failmap assess configs/repair.yaml --plot -o outputs/docs > /dev/null
	$(BIN)/python benchmarks/composite_beams.py outputs/docs > /dev/null
	$(BIN)/python benchmarks/single_laps.py outputs/docs > /dev/null
	$(BIN)/python docs/copy_figures.py outputs/docs outputs/paper

bench: $(VENV)/.dev  ## speed and memory, as ratios
	$(BIN)/python benchmarks/run.py

clean:
	rm -rf $(VENV) build dist src/*.egg-info

$(VENV)/.base: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.dev: $(VENV)/.base
	$(BIN)/python -m pip install --quiet --editable ".[cluster,dev]"
	touch $@
