# The user's real series: by the tests that an entry names, or else by those of the paper.

OWN = {entry.name: entry for entry in CONFIG.applications if not entry.tests}
TABLED = {entry.name: entry for entry in CONFIG.applications if entry.tests}
OWN_SERIES_JOB = job(
    seed=CONFIG.seed,
    resamples=CONFIG.resamples,
    own=[application.model_dump() for application in OWN.values()],
)


rule application_figure:
    """Draw one series of your own, with its diagnostics."""
    input:
        lambda wildcards: OWN[wildcards.name].file,
    output:
        multiext(f"{RESULTS}/applications/{{name}}", ".pdf", ".png"),
    log:
        LOGS / "application_figure/{name}.log",
    params:
        job=lambda wildcards: describe(
            own=OWN[wildcards.name].model_dump(), seed=CONFIG.seed, resamples=CONFIG.resamples
        ),
    shell:
        run_script("workflow/scripts/application_figure.py")


rule application_table:
    """Run the tests that an application names on each of its series."""
    input:
        lambda wildcards: TABLED[wildcards.name].files(),
    output:
        multiext(f"{RESULTS}/applications/{{name}}/tests", ".csv", ".md", ".tex"),
    log:
        LOGS / "application_table/{name}.log",
    params:
        job=lambda wildcards: describe(
            own=TABLED[wildcards.name].model_dump(exclude_unset=True, exclude={"published"}),
            seed=CONFIG.seed,
            resamples=CONFIG.resamples,
            user_code=with_data(TABLED[wildcards.name].user_code()),
        ),
    shell:
        run_script("workflow/scripts/application_table.py")


rule application_claims:
    """Check an application's results against the printed ones, to the printed digit."""
    input:
        RESULTS / "applications/{name}/tests.csv",
        lambda wildcards: TABLED[wildcards.name].published.file,
    output:
        RESULTS / "applications/{name}/claims.csv",
    log:
        LOGS / "application_claims/{name}.log",
    params:
        job=lambda wildcards: describe(
            name=wildcards.name, published=TABLED[wildcards.name].published.model_dump()
        ),
    shell:
        run_script("workflow/scripts/application_claims.py")


APPLICATION_CLAIMS = expand(
    rules.application_claims.output, name=[name for name in TABLED if TABLED[name].published]
)
APPLICATION_RESULTS = [
    *expand(rules.application_figure.output, name=OWN),
    *expand(rules.application_table.output, name=TABLED),
    *APPLICATION_CLAIMS,
]
ALL_CLAIMS = [*STUDY_CLAIMS, *APPLICATION_CLAIMS]
