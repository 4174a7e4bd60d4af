# What to ask for, as in `snakemake table1 --cores 2`.


rule theory:
    """Target: the derivations, the limit laws and exact power."""
    input:
        tables("derivations", "limit_laws", "exact_power"),


rule surfaces:
    """Target: the response surfaces, and their agreement with simulated p-values."""
    input:
        tables("surface_paper", "agreement"),


rule table1:
    """Target: the power study, as CSV, Markdown and LaTeX, with its figures."""
    input:
        tables("table1"),
        [FIGURES / f"{name}.png" for name in TABLE1_FIGURES],


rule applications:
    """Target: the tests of real series, the paper's and your own, with their figures."""
    input:
        tables("applications"),
        [FIGURES / f"{name}.png" for name in SERIES_FIGURES],
        APPLICATION_RESULTS,


rule figures:
    """Target: every figure of the paper, as PDF and PNG."""
    input:
        [FIGURES / f"{name}.png" for name in FIGURE_INPUTS],
