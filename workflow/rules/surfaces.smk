# The response surfaces, and their agreement with simulated p-values.

SURFACE = CONFIG.surface
SURFACE_PARTS = min(CONFIG.split.surface, SURFACE.batches)


rule surface_batches:
    output:
        PARTS / "surface/{part}.npy",
    log:
        LOGS / "surface_batches/{part}.log",
    priority: 2  # the longest jobs go first
    params:
        job=lambda wildcards: describe(
            "surface_batches",
            seed=CONFIG.seed,
            batches=share(SURFACE.batches, SURFACE_PARTS, wildcards.part),
            walks=SURFACE.replications,
            lengths=SURFACE.all_lengths(),
        ),
    shell:
        RUN


rule surface_fit:
    input:
        expand(rules.surface_batches.output, part=range(SURFACE_PARTS)),
    output:
        report(tables("surface_paper")[0], "../report/surfaces.rst", category="Tables"),
        tables("surface_cubic", "surface_quantiles", "surface_pvalues"),
    log:
        LOGS / "surface_fit.log",
    priority: 2
    params:
        job=job("surface_fit", simulated=SURFACE.all_lengths(), lengths=sorted(SURFACE.lengths)),
    shell:
        RUN


rule agreement:
    output:
        tables("agreement"),
    log:
        LOGS / "agreement.log",
    priority: 1
    params:
        job=job("agreement", seed=CONFIG.seed, **CONFIG.agreement.model_dump()),
    shell:
        RUN
