# Power studies: Table 1, the t run and the user's experiments, all by the same rules.


wildcard_constraints:
    study="|".join(map(re.escape, STUDIES)),


rule power_cells:
    output:
        PARTS / "{study}/{part}.csv",
    log:
        LOGS / "power_cells/{study}/{part}.log",
    priority: 1
    params:
        job=cells_job,
    shell:
        RUN


rule power_table:
    input:
        lambda wildcards: [
            PARTS / f"{wildcards.study}/{part}.csv" for part in range(parts_of(wildcards.study))
        ],
    output:
        report(RESULTS / "{study}.csv", "../report/power.rst", category="Tables"),
        RESULTS / "{study}.md",
        RESULTS / "{study}.tex",
    log:
        LOGS / "power_table/{study}.log",
    params:
        job=job("power_table"),
    shell:
        RUN


rule power_figures:
    input:
        RESULTS / "experiments/{name}/power.csv",
    output:
        multiext(f"{RESULTS}/experiments/{{name}}/power", ".pdf", ".png"),
        multiext(f"{RESULTS}/experiments/{{name}}/adjusted", ".pdf", ".png"),
    log:
        LOGS / "power_figures/{name}.log",
    params:
        job=job("power_figures"),
    shell:
        RUN


rule experiments:
    input:
        expand(rules.power_figures.output, name=[each.name for each in CONFIG.experiments]),
