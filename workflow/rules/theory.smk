# The derivations, the limit laws and the exact distribution.


rule derivations:
    """Derive the paper's formulas, and check the printed ones."""
    output:
        tables("derivations", "formulas"),
    log:
        LOGS / "derivations.log",
    params:
        job=job(),
    shell:
        run_script("workflow/scripts/derivations.py")


rule limit_laws:
    """Simulate the quantiles of the limit laws."""
    input:
        tables("formulas"),
    output:
        tables("limit_laws"),
    log:
        LOGS / "limit_laws.log",
    params:
        job=job(seed=CONFIG.seed, **CONFIG.limit_laws.model_dump()),
    shell:
        run_script("workflow/scripts/limit_laws.py")


rule exact_power:
    """Compute exact power and the power envelope."""
    output:
        tables("exact_power"),
    log:
        LOGS / "exact_power.log",
    params:
        job=job(roots=[[n, grid.roots(n)] for grid in CONFIG.table1.grids() for n in grid.lengths]),
    shell:
        run_script("workflow/scripts/exact_power.py")
