# make paper   rebuild the paper and check its claims; ARGS passes words to Snakemake
# make test    run the tests
# make lint    check style, types and the direction of imports
# make bench   measure speed and scale
# make schema  rewrite workflow/schemas/ after a change to the settings
# PYTHON=python3.12 chooses the interpreter of a new .venv.
BIN = .venv/bin

.PHONY: paper test lint bench schema

paper: .venv/installed
	@$(BIN)/python -m mlroot paper . $(ARGS)

test: .venv/installed
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: .venv/installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/snakefmt --check Snakefile workflow examples/*/Snakefile
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed
	$(BIN)/python benchmarks/speed.py $(ARGS)
	$(BIN)/python benchmarks/lags.py
	$(BIN)/python benchmarks/breaks.py --speed
	$(BIN)/python benchmarks/bubbles.py speed
	$(BIN)/python benchmarks/standard_tests.py
	$(BIN)/python benchmarks/critical_values.py
	$(BIN)/python benchmarks/scale.py
	$(BIN)/python benchmarks/study.py
	$(BIN)/python benchmarks/panels.py

schema: .venv/installed
	$(BIN)/python -c 'import json; from mlroot.replication.config import Config; \
	print(json.dumps(Config.model_json_schema(), indent=1))' > workflow/schemas/config.schema.json

.venv/installed: requirements.txt pyproject.toml
	@PYTHON='$(PYTHON)' bash .ci/install
	@touch $@
