# Checks of the user's studies against the printed numbers that their key `published` names.

CHECKED_EXPERIMENTS = {study.name: study for study in CONFIG.experiments if study.published}
CHECKED_CRITICAL_VALUES = {study.name: study for study in CONFIG.critical_values if study.published}
CHECK_FILES = ("claims.csv", "claims.md", "against_published.pdf", "against_published.png")

if internals.is_main_process(workflow):
    for study in [*CHECKED_EXPERIMENTS.values(), *CHECKED_CRITICAL_VALUES.values()]:
        if note := study.printed(study.published).note_on_left_out():
            print(f"Warning: {note}", file=sys.stderr)


def check_job(study):
    return describe(
        name=study.name,
        study=study.model_dump(exclude={"name", "published"}),
        published=study.published.model_dump(),
    )


def estimates_of(wildcards):
    """An experiment's table of estimates, if it has one."""
    if not CHECKED_EXPERIMENTS[wildcards.name].estimates:
        return []
    return RESULTS / f"experiments/{wildcards.name}/estimates.csv"


rule power_claims:
    """Check an experiment's cells against the printed ones."""
    input:
        RESULTS / "experiments/{name}/power.csv",
        lambda wildcards: CHECKED_EXPERIMENTS[wildcards.name].published.file,
        estimates_of,
    output:
        [RESULTS / "experiments/{name}" / file for file in CHECK_FILES],
    log:
        LOGS / "power_claims/{name}.log",
    params:
        job=lambda wildcards: check_job(CHECKED_EXPERIMENTS[wildcards.name]),
    shell:
        run_script("workflow/scripts/power_claims.py")


rule critical_claims:
    """Check simulated critical values against the printed ones."""
    input:
        RESULTS / "critical_values/{name}/quantiles.csv",
        RESULTS / "critical_values/{name}/surface.csv",
        lambda wildcards: CHECKED_CRITICAL_VALUES[wildcards.name].published.file,
    output:
        [RESULTS / "critical_values/{name}" / file for file in CHECK_FILES],
    log:
        LOGS / "critical_claims/{name}.log",
    params:
        job=lambda wildcards: check_job(CHECKED_CRITICAL_VALUES[wildcards.name]),
    shell:
        run_script("workflow/scripts/critical_claims.py")


STUDY_CLAIMS = [
    *expand(rules.power_claims.output, name=CHECKED_EXPERIMENTS),
    *expand(rules.critical_claims.output, name=CHECKED_CRITICAL_VALUES),
]
STUDY_RESULTS = [*POWER_RESULTS, *CRITICAL_VALUE_RESULTS, *STUDY_CLAIMS]
# A verdict waits for every result, since its failure ends the run.
BEFORE_A_VERDICT = STUDY_RESULTS if STUDY_CLAIMS else []
ONLY_REPORTED = [
    str(RESULTS / folder / study.name / "claims.csv")
    for folder, studies in [
        ("experiments", CHECKED_EXPERIMENTS),
        ("critical_values", CHECKED_CRITICAL_VALUES),
    ]
    for study in studies.values()
    if not study.published.stop_on_failure
]


rule studies_verdict:
    """Fail if a check of one of your studies did."""
    input:
        BEFORE_A_VERDICT,
    output:
        PARTS / "studies_passed",
    log:
        LOGS / "studies_verdict.log",
    localrule: True
    params:
        job=job(only_reported=ONLY_REPORTED),
    shell:
        run_script("workflow/scripts/verdict.py")
