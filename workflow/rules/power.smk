# Power studies: Table 1, the t run and the user's experiments, all by the same rules.

# By the path of their results without its ending.
STUDIES = {
    "table1": CONFIG.table1,
    "student_t": CONFIG.student_study(),
    **{f"experiments/{each.name}/power": each for each in CONFIG.experiments},
}


def parts_of(study):
    return min(CONFIG.split.power, len(STUDIES[study].cells()))


def cells_job(wildcards):
    study = STUDIES[wildcards.study]
    return describe(
        study.user_functions(),
        seed=CONFIG.seed,
        study=study.model_dump(exclude={"name"}),
        cells=share(len(study.cells()), parts_of(wildcards.study), wildcards.part),
    )


wildcard_constraints:
    study="|".join(map(re.escape, STUDIES)),


rule power_cells:
    """Simulate a share of the cells of a power study."""
    output:
        PARTS / "{study}/{part}.csv",
    log:
        LOGS / "power_cells/{study}/{part}.log",
    priority: 1
    params:
        job=cells_job,
    shell:
        run_script("workflow/scripts/power_cells.py")


rule power_table:
    """Join the cells of a power study, as CSV, Markdown and LaTeX."""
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
        job=job(),
    shell:
        run_script("workflow/scripts/power_table.py")


rule power_figures:
    """Draw an experiment's raw and size-adjusted power."""
    input:
        RESULTS / "experiments/{name}/power.csv",
    output:
        multiext(f"{RESULTS}/experiments/{{name}}/power", ".pdf", ".png"),
        multiext(f"{RESULTS}/experiments/{{name}}/adjusted", ".pdf", ".png"),
    log:
        LOGS / "power_figures/{name}.log",
    params:
        job=job(),
    shell:
        run_script("workflow/scripts/power_figures.py")


rule experiments:
    """Target: the power studies under `experiments` in the config."""
    input:
        expand(rules.power_figures.output, name=[each.name for each in CONFIG.experiments]),
