# The Snakemake module that a study of your own uses. See docs/study.md.

from mlroot.pipeline import internals
from mlroot.pipeline.config import StudyConfig
from mlroot.pipeline.console import Console
from mlroot.pipeline.startup import checked_config

CONSOLE = Console.of(workflow)
CONFIG = checked_config(StudyConfig, config, workflow.configfiles)


include: "rules/any_study.smk"


rule application_tests:
    """Test your series that name no tests of their own."""
    input:
        [application.file for application in OWN.values()],
    output:
        tables("applications", "diagnostics"),
    log:
        LOGS / "application_tests.log",
    params:
        job=OWN_SERIES_JOB,
    shell:
        run_script("workflow/scripts/own_series.py")


rule applications:
    """Target: the tests of real series."""
    input:
        APPLICATION_RESULTS,
        rules.application_tests.output if OWN else [],


rule study_verdict:
    """Fail if a check against print did. It comes last, so that the report is kept."""
    input:
        ALL_CLAIMS,
        rules.report.output,
    output:
        PARTS / "passed",
    log:
        LOGS / "study_verdict.log",
    localrule: True
    params:
        job=job(only_reported=ONLY_REPORTED),
    shell:
        run_script("workflow/scripts/verdict.py")


rule study:
    """Target: every result, the report, and the verdict of the checks against print."""
    input:
        rules.report.output,
        rules.study_verdict.output if ALL_CLAIMS else [],


internals.require_records(workflow)
