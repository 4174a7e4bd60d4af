# The data, and the tests on real series.

OWN = {each.name: each for each in CONFIG.applications}
OWN_FIGURES = [RESULTS / f"applications/{name}.pdf" for name in OWN]
SNAPSHOTS = ["nelson_plosser.csv", "bond_yields.csv"]


rule raw_data:
    input:
        [] if CONFIG.download else [ROOT / "data" / name for name in SNAPSHOTS],
    output:
        [RESULTS / "data" / name for name in SNAPSHOTS],
    log:
        LOGS / "raw_data.log",
    params:
        job=job("raw_data", sources=CONFIG.sources.model_dump() if CONFIG.download else None),
    shell:
        RUN


rule series:
    input:
        rules.raw_data.output,
    output:
        tables("series"),
    log:
        LOGS / "series.log",
    params:
        job=job("series"),
    shell:
        RUN


rule applications:
    input:
        tables("series"),
        [each.file for each in OWN.values()],
    output:
        report(tables("applications")[0], "../report/applications.rst", category="Tables"),
        tables("diagnostics", "log_velocity"),
    log:
        LOGS / "applications.log",
    params:
        job=job(
            "applications",
            seed=CONFIG.seed,
            resamples=CONFIG.resamples,
            own=[each.model_dump() for each in OWN.values()],
        ),
    shell:
        RUN


rule application_figure:
    input:
        lambda wildcards: OWN[wildcards.name].file,
    output:
        multiext(f"{RESULTS}/applications/{{name}}", ".pdf", ".png"),
    log:
        LOGS / "application_figure/{name}.log",
    params:
        job=lambda wildcards: describe("application_figure", own=OWN[wildcards.name].model_dump()),
    shell:
        RUN


rule nelson_plosser:
    input:
        RESULTS / "data/nelson_plosser.csv",
    output:
        tables("nelson_plosser"),
    log:
        LOGS / "nelson_plosser.log",
    params:
        job=job("nelson_plosser", seed=CONFIG.seed, resamples=CONFIG.resamples),
    shell:
        RUN
