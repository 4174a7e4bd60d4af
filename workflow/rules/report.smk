# What a journal's data editor asks for: the report, and the provenance of the results.

from mlroot.pipeline.provenance import provenance

REPORTED = [*STUDY_RESULTS, *APPLICATION_RESULTS, *(tables("applications") if OWN else [])]


rule report:
    """Typeset results/report.pdf, and write results/provenance.json."""
    input:
        ROOT / "workflow/report/study.typ",
        ROOT / "workflow/paper/layout.typ",
        REPORTED,
    output:
        RESULTS / "report.pdf",
        RESULTS / "provenance.json",
    log:
        LOGS / "report.log",
    params:
        job=lambda wildcards: describe(provenance=provenance(CONFIG), results=str(RESULTS)),
    shell:
        run_script("workflow/scripts/report.py")
