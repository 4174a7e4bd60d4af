# The checked config, paths, and how a rule runs its script.

import json
import os
import re
import sys
import time

from mlroot.support.errors import InputError
from mlroot.replication.config import Config, refuse_repeated_keys
from mlroot.replication.running import hold_lock, source_digest
from snakemake.exceptions import WorkflowError

try:
    for file in map(Path, workflow.configfiles):
        refuse_repeated_keys(file)
    CONFIG = Config.checked(config)
except InputError as error:
    sys.exit(f"Error in the config:\n{error}")

OUT = Path(CONFIG.output)
RESULTS, FIGURES, LOGS, PARTS = (OUT / name for name in ("results", "figures", "logs", "parts"))
SCRIPTS = ROOT / "workflow/scripts"
STARTED = time.time()

# Power studies, by the path of their results without its ending.
STUDIES = {
    "table1": CONFIG.table1,
    "student_t": CONFIG.student_study(),
    **{f"experiments/{each.name}/power": each for each in CONFIG.experiments},
}

# Snakemake's own `script:` fails when the path of Python holds a space. The paths are
# passed in the environment, so that moving the folder reruns nothing.
os.environ.update(MLROOT_PYTHON=sys.executable, MLROOT_SCRIPTS=str(SCRIPTS))
RUN = (
    '"$MLROOT_PYTHON" "$MLROOT_SCRIPTS/job.py" {params.job:q} '
    "--input {input:q} --output {output:q} > {log:q}"
)


def describe(script, functions=(), **settings):
    """The parameter of a rule. It changes when these settings or the script's source do."""
    digest = source_digest(SCRIPTS / f"{script}.py", functions)
    return json.dumps({"script": script, "source": digest, "settings": settings})


def job(script, **settings):
    """`describe` as a function, so that Snakemake does not take its braces for wildcards."""
    return lambda wildcards: describe(script, **settings)


def tables(*names):
    return [RESULTS / f"{name}.csv" for name in names]


def share(count, parts, part):
    """The bounds of one of nearly equal parts."""
    return [count * int(part) // parts, count * (int(part) + 1) // parts]


def parts_of(study):
    return min(CONFIG.split.power, len(STUDIES[study].cells()))


def cells_job(wildcards):
    study = STUDIES[wildcards.study]
    return describe(
        "power_cells",
        study.user_functions(),
        seed=CONFIG.seed,
        study=study.model_dump(exclude={"name"}),
        cells=share(len(study.cells()), parts_of(wildcards.study), wildcards.part),
    )


wildcard_constraints:
    name="[^/]+",
    part="[0-9]+",


onstart:
    try:
        hold_lock(LOGS)
    except InputError as error:
        raise WorkflowError(str(error))


def print_summary():
    summary = RESULTS / "summary.txt"
    verdict = LOGS / "verdict.log"
    if verdict.exists() and verdict.stat().st_mtime > STARTED:
        print(f"\n{summary.read_text()}Results are in {RESULTS}/", file=sys.stderr)


onsuccess:
    print_summary()


onerror:
    print_summary()
