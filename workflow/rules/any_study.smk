# The rules that every study has, the paper among them. They need CONFIG and CONSOLE.


include: "common.smk"
include: "power.smk"
include: "critical_values.smk"
include: "published.smk"
include: "applications.smk"
include: "report.smk"


rule experiments:
    """Target: the studies under `experiments` and `critical_values`, and their checks."""
    input:
        STUDY_RESULTS,
        rules.studies_verdict.output if STUDY_CLAIMS else [],
