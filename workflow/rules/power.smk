"""Power studies: Table 1, the t run and the user's experiments, all by the same rules."""

# By the path of their results, without its ending.
STUDIES = {
    "table1": CONFIG.table1,
    "student_t": CONFIG.student_study(),
    **{f"experiments/{each.name}/power": each for each in CONFIG.experiments},
}


wildcard_constraints:
    study="|".join(map(re.escape, STUDIES)),


def parts_of(study):
    return min(CONFIG.split.power, len(STUDIES[study].cells()))


def cells_job(wildcards):
    study = STUDIES[wildcards.study]
    return describe(
        "power_cells",
        study.user_functions(),
        seed=CONFIG.seed,
        study=study.model_dump(exclude={"name"}),
        cells=share(len(study.cells()), parts_of(wildcards.study), wildcards.part),
    )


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
