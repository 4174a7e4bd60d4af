"""What the workflow needs of Snakemake beyond its documented language.

Snakemake has no public route to any of this, and a release may move it. Each use is therefore
under `if_snakemake_allows`, so that the run goes on and says what it has to do without.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from mlroot.pipeline.records import record_for

_NO_RECORDS = "an output that this workflow did not write may pass as current: add --forceall"


@contextmanager
def if_snakemake_allows(otherwise: str) -> Iterator[None]:
    """Leave the block with a warning if a part of Snakemake that it uses has changed."""
    try:
        yield
    except (AttributeError, LookupError, TypeError):
        _warn(otherwise)


@cache  # so that each warning is given once
def _warn(consequence: str) -> None:
    print(f"Warning: with this version of Snakemake, {consequence}.", file=sys.stderr)


def is_main_process(workflow: Any) -> bool:
    """Whether this is the run itself, and not one of its jobs on a cluster."""
    with if_snakemake_allows("a job on a cluster may repeat the run's warnings"):
        return workflow.is_main_process
    return True


def given_configs(workflow: Any) -> list[Path]:
    """The files after --configfile."""
    with if_snakemake_allows("a --configfile is checked only under the default profile"):
        return list(workflow.configfiles)
    return []


def wildcards_to_run(workflow: Any, rule: str, wildcard: str) -> set[str]:
    """The values of a wildcard in the jobs of a rule that are about to run."""
    with if_snakemake_allows("the work is not announced, and a forced run reuses parts/cells"):
        jobs = [job for job in workflow.dag.needrun_jobs() if job.rule.name == rule]
        return {getattr(job.wildcards, wildcard) for job in jobs}
    return set()


def is_forced(workflow: Any, rule: str) -> bool:
    """Whether the command line asks for this rule to run again."""
    with if_snakemake_allows("a forced run reuses parts/cells: delete it to simulate afresh"):
        return workflow.dag_settings.forceall or rule in workflow.dag_settings.forcerun
    return False


def set_handlers(workflow: Any, start: Callable[[], None], end: Callable[[], None]) -> None:
    """Snakemake ignores the `onstart`, `onsuccess` and `onerror` of a module."""
    with if_snakemake_allows("a study takes no lock, and does not say what it built"):
        for name, handler in {"_onstart": start, "_onsuccess": end, "_onerror": end}.items():
            getattr(workflow, name)  # so that one that has moved is noticed
            setattr(workflow, name, lambda log, handler=handler: handler())


def require_records(workflow: Any) -> None:
    """Give each rule of ours an input that makes an output of unknown origin out of date."""
    with if_snakemake_allows(_NO_RECORDS):
        for rule in workflow.rules:
            if rule.output and "$MLROOT_SCRIPTS" in (rule.shellcmd or ""):
                rule.set_input(_record_of(rule))


def _record_of(rule: Any) -> Callable[[Any], list[Path]]:
    def record(wildcards: Any) -> list[Path]:
        with if_snakemake_allows(_NO_RECORDS):
            return [record_for([Path(file.apply_wildcards(wildcards)) for file in rule.output])]
        return []

    return record
