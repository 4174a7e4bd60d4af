# The checked config, paths, and how a rule runs its script.

import json
import os
import re
import sys
import time

from mlroot.pipeline.lock import hold_lock
from mlroot.replication.config import Config
from mlroot.support.code_digest import script_digest
from mlroot.support.errors import InputError
from snakemake.exceptions import WorkflowError

try:
    CONFIG = Config.checked(config)
except InputError as error:
    sys.exit(f"Error in the config:\n{error}")

OUT = Path(CONFIG.output)
RESULTS, FIGURES, LOGS, PARTS = (OUT / name for name in ("results", "figures", "logs", "parts"))
STARTED = time.time()

# Snakemake's own `script:` fails when the path of Python holds a space. The paths are
# passed in the environment, so that moving the folder reruns nothing.
os.environ.update(MLROOT_PYTHON=sys.executable, MLROOT_SCRIPTS=str(ROOT / "workflow/scripts"))


def source_digest(script):
    """A checksum of all the code that runs for a rule's script."""
    return script_digest(script, script.with_name("job.py"))


def run_script(path):
    """The command of a rule. It changes, and the rule reruns, when the script's source does."""
    script = ROOT / path
    return (
        f'"$MLROOT_PYTHON" "$MLROOT_SCRIPTS/job.py" {script.stem} {source_digest(script)} '
        "{params.job:q} --input {input:q} --output {output:q} 3>&2 > {log:q} 2>&1"
    )


def describe(**settings):
    """The parameter of a rule. When it changes, the rule reruns."""
    return json.dumps(settings)


def job(**settings):
    """`describe` as a function, so that Snakemake does not take its braces for wildcards."""
    return lambda wildcards: describe(**settings)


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


onstart:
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


onsuccess:
    close_console()


onerror:
    close_console()
