# The response surfaces, and their agreement with simulated p-values.

SURFACE = CONFIG.surface
SURFACE_PARTS = min(CONFIG.split.surface, SURFACE.batches)


rule surface_batches:
    """Simulate a share of the random walks behind the response surfaces."""
    output:
        PARTS / "surface/{part}.npy",
    log:
        LOGS / "surface_batches/{part}.log",
    priority: 2  # the longest jobs go first
    params:
        job=lambda wildcards: describe(
            seed=CONFIG.seed,
            batches=share(SURFACE.batches, SURFACE_PARTS, wildcards.part),
            walks=SURFACE.replications,
            lengths=SURFACE.all_lengths(),
        ),
    shell:
        run_script("workflow/scripts/surface_batches.py", with_layout=False)


rule surface_fit:
    """Fit the response surfaces."""
    input:
        expand(rules.surface_batches.output, part=range(SURFACE_PARTS)),
    output:
        report(tables("surface_paper")[0], "../report/surfaces.rst", category="Tables"),
        tables("surface_cubic", "surface_quantiles", "surface_pvalues"),
    log:
        LOGS / "surface_fit.log",
    priority: 2
    params:
        job=job(simulated=SURFACE.all_lengths(), lengths=sorted(SURFACE.lengths)),
    shell:
        run_script("workflow/scripts/surface_fit.py")


rule agreement:
    """Set simulated p-values against those of the surface."""
    output:
        tables("agreement"),
    log:
        LOGS / "agreement.log",
    priority: 1
    params:
        job=job(seed=CONFIG.seed, **CONFIG.agreement.model_dump()),
    shell:
        run_script("workflow/scripts/agreement.py")
