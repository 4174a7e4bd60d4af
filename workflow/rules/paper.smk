# The evidence that only the claims need, the figures, the claims and the typeset paper.

import mlroot
from importlib.metadata import version

PUBLISHED = ROOT / "data/published/table1.csv"
TABLE1_FIGURES = {
    "gain_over_dickey_fuller": tables("table1"),
    "power_curves": tables("table1"),
    "table1_against_published": [*tables("table1"), PUBLISHED],
}
SERIES_FIGURES = {
    "figure2_velocity": tables("series"),
    "figure3_velocity_diagnostics": tables("series"),
    "figure4_bond_spread": tables("series"),
    "bond_spread_diagnostics": tables("series"),
    "nelson_plosser": tables("nelson_plosser"),
}
FIGURE_INPUTS = {
    "figure1_critical_values": tables("surface_paper", "limit_laws"),
    "convergence": tables("limit_laws"),
    "envelope": tables("exact_power"),
    **TABLE1_FIGURES,
    **SERIES_FIGURES,
}
EVIDENCE = [
    *tables("derivations", "formulas", "limit_laws", "exact_power", "agreement"),
    *tables("surface_paper", "surface_cubic", "surface_quantiles", "surface_pvalues"),
    *tables("table1", "pivotal_edge", "student_t", "student_gap"),
    *tables("applications", "diagnostics", "log_velocity", "velocity_start", "nelson_plosser"),
    PUBLISHED,
]
# Those that compute or draw a result. The paper prints their versions.
LIBRARIES = ["NumPy", "SciPy", "pandas", "Numba", "arch", "statsmodels", "SymPy", "Matplotlib"]
DESIGN = CONFIG.design()
FIGURE_SETTINGS = {
    "figure1_critical_values": {"surface": {"lengths": CONFIG.surface.lengths}},
    **{name: {"table1": DESIGN["table1"]} for name in TABLE1_FIGURES},
}


rule student_gap:
    """Measure what Student's t errors change in a short series."""
    output:
        tables("student_gap"),
    log:
        LOGS / "student_gap.log",
    priority: 1
    params:
        job=job(seed=CONFIG.seed, **CONFIG.student_t.model_dump()),
    shell:
        run_script("workflow/scripts/student_gap.py")


rule pivotal_edge:
    """Measure the edge of MLEp over MLEn at equal size, with its paired error."""
    input:
        tables("table1"),
        PUBLISHED,
    output:
        tables("pivotal_edge"),
    log:
        LOGS / "pivotal_edge.log",
    priority: 1
    params:
        job=job(seed=CONFIG.seed, table1=DESIGN["table1"]),
    shell:
        run_script("workflow/scripts/pivotal_edge.py")


rule figure:
    """Draw one figure of the paper."""
    input:
        lambda wildcards: FIGURE_INPUTS[wildcards.name],
    output:
        FIGURES / "{name}.pdf",
        report(FIGURES / "{name}.png", "../report/figure.rst", category="Figures"),
    log:
        LOGS / "figure/{name}.log",
    params:
        job=lambda wildcards: describe(**FIGURE_SETTINGS.get(wildcards.name, {})),
    shell:
        run_script("workflow/scripts/figure.py")


rule claims:
    """Check each claim against the results."""
    input:
        EVIDENCE,
    output:
        report(tables("claims")[0], "../report/claims.rst", category="Tables"),
        RESULTS / "summary.txt",
        RESULTS / "design.json",
        RESULTS / "claims.md",
    log:
        LOGS / "claims.log",
    priority: 2
    params:
        job=job(**DESIGN),
    shell:
        run_script("workflow/scripts/claims.py")


rule paper:
    """Typeset results/paper.pdf."""
    input:
        sorted((ROOT / "workflow/paper").glob("[!.]*.*")),
        EVIDENCE,
        ROOT / "data/published/surfaces.csv",
        rules.claims.output,
        [FIGURES / f"{name}.pdf" for name in FIGURE_INPUTS],
    output:
        report(RESULTS / "paper.pdf", "../report/paper.rst", category="Paper"),
    log:
        LOGS / "paper.log",
    params:
        job=job(version=mlroot.__version__, libraries={name: version(name) for name in LIBRARIES}),
    shell:
        run_script("workflow/scripts/paper.py")


rule verdict:
    """Fail if a claim did. It comes last, so that every result is kept."""
    input:
        tables("claims"),
        rules.paper.output,
        BEFORE_A_VERDICT,
        [*STUDY_RESULTS, *APPLICATION_RESULTS] if APPLICATION_CLAIMS else [],
    output:
        PARTS / "passed",
    log:
        LOGS / "verdict.log",
    localrule: True
    params:
        job=job(only_reported=ONLY_REPORTED),
    shell:
        run_script("workflow/scripts/verdict.py")
