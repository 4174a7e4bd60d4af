# The derivations, the limit laws and the exact distribution.


rule derivations:
    output:
        tables("derivations", "formulas"),
    log:
        LOGS / "derivations.log",
    params:
        job=job("derivations"),
    shell:
        RUN


rule limit_laws:
    input:
        tables("formulas"),
    output:
        tables("limit_laws"),
    log:
        LOGS / "limit_laws.log",
    params:
        job=job("limit_laws", seed=CONFIG.seed, **CONFIG.limit_laws.model_dump()),
    shell:
        RUN


rule exact_power:
    output:
        tables("exact_power"),
    log:
        LOGS / "exact_power.log",
    params:
        job=job("exact_power", roots=[[n, CONFIG.table1.roots(n)] for n in CONFIG.table1.lengths]),
    shell:
        RUN
