# Paths, and how a rule runs its script.

import json
import os
import re
import sys
import time

from mlroot.pipeline.lock import hold_lock
from mlroot.support.code_digest import checksum, script_digest
from mlroot.support.errors import InputError
from mlroot.support.project import ROOT
from snakemake.exceptions import WorkflowError

OUT = Path(CONFIG.output)
RESULTS, FIGURES, LOGS, PARTS = (OUT / name for name in ("results", "figures", "logs", "parts"))
STARTED = time.time()
DATA = [checksum([Path(file)]) for file in CONFIG.data]

# Snakemake's own `script:` fails when the path of Python holds a space. The paths are
# passed in the environment, so that moving the folder reruns nothing.
os.environ.update(MLROOT_PYTHON=sys.executable, MLROOT_SCRIPTS=str(ROOT / "workflow/scripts"))


def run_script(path, with_layout=True):
    """The command of a rule. It changes, and the rule reruns, when the script's source does.

    A script that only simulates is not `with_layout`: tables and figures cannot change it.
    """
    script = ROOT / path
    source = script_digest(script, script.with_name("job.py"), with_layout=with_layout)
    return (
        f'"$MLROOT_PYTHON" "$MLROOT_SCRIPTS/job.py" {script.stem} {source} '
        "{params.job:q} --input {input:q} --output {output:q} 3>&2 > {log:q} 2>&1"
    )


def describe(**settings):
    """The parameter of a rule. When it changes, the rule reruns."""
    return json.dumps(settings)


def job(**settings):
    """`describe` as a function, so that Snakemake does not take its braces for wildcards."""
    return lambda wildcards: describe(**settings)


def with_data(user_code):
    """The checksums of a user's code, and of the data that it may read."""
    return [*user_code, *DATA] if user_code else []


def tables(*names):
    """The paths of these CSV files among the results."""
    return [RESULTS / f"{name}.csv" for name in names]


def share(count, parts, part):
    """The bounds of one part, when `count` things are cut into nearly equal parts."""
    first = count * int(part) // parts
    stop = count * (int(part) + 1) // parts
    return [first, stop]


wildcard_constraints:
    name="[^/]+",
    part="[0-9]+",


def open_run():
    try:
        hold_lock(LOGS)
    except InputError as error:
        raise WorkflowError(str(error))
    announce_studies()


def close_console():
    """End with the summary of the claims, if this run judged them."""
    verdict = LOGS / "verdict.log"
    summary = ""
    if verdict.exists() and verdict.stat().st_mtime > STARTED:
        summary = (RESULTS / "summary.txt").read_text("utf-8")
    CONSOLE.close(summary, hidden=PARTS)


internals.set_handlers(workflow, start=open_run, end=close_console)
