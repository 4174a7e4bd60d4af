# The paper's data, and its tests on real series.

SNAPSHOTS = ["nelson_plosser.csv", "bond_yields.csv"]


rule raw_data:
    """Take the raw data from data/, or download and verify them."""
    input:
        [] if CONFIG.download else [ROOT / "data" / name for name in SNAPSHOTS],
    output:
        [RESULTS / "data" / name for name in SNAPSHOTS],
    log:
        LOGS / "raw_data.log",
    params:
        job=job(sources=CONFIG.sources.model_dump() if CONFIG.download else None),
    shell:
        run_script("workflow/scripts/raw_data.py")


rule series:
    """Tidy the raw data into the paper's two series."""
    input:
        rules.raw_data.output,
    output:
        tables("series"),
    log:
        LOGS / "series.log",
    params:
        job=job(),
    shell:
        run_script("workflow/scripts/series.py")


rule application_tests:
    """Test the paper's two series, and your own."""
    input:
        tables("series"),
        [application.file for application in OWN.values()],
    output:
        report(tables("applications")[0], "../report/applications.rst", category="Tables"),
        tables("diagnostics", "log_velocity"),
    log:
        LOGS / "application_tests.log",
    params:
        job=OWN_SERIES_JOB,
    shell:
        run_script("workflow/scripts/applications.py")


rule velocity_start:
    """Simulate power from a start as far from the mean as velocity's."""
    input:
        tables("series"),
    output:
        tables("velocity_start"),
    log:
        LOGS / "velocity_start.log",
    params:
        job=job(seed=CONFIG.seed, replications=CONFIG.resamples),
    shell:
        run_script("workflow/scripts/velocity_start.py")


rule nelson_plosser:
    """Test all fourteen series of Nelson and Plosser."""
    input:
        RESULTS / "data/nelson_plosser.csv",
    output:
        tables("nelson_plosser"),
    log:
        LOGS / "nelson_plosser.log",
    params:
        job=job(seed=CONFIG.seed, resamples=CONFIG.resamples),
    shell:
        run_script("workflow/scripts/nelson_plosser.py")
