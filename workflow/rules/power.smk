# Power studies: the experiments, and in the paper Table 1 and the t run, all by the same rules.

import shutil

from mlroot.experiments.exhibits.scorecard import is_scorecard
from mlroot.experiments.presentation import Presentation
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study
from mlroot.pipeline.work import power_work
from mlroot.support.code_digest import module_digest

STUDIES = CONFIG.power_studies()
CELLS = {name: study.cells() for name, study in STUDIES.items()}

# Every finished cell is kept here, so a job that runs again simulates only what is new.
STORE = {
    "seed": CONFIG.seed,
    "folder": str(PARTS / "cells"),
    "source": module_digest("mlroot.experiments.engine"),
    "data": DATA,
}
PART_COUNTS = {
    name: CONFIG.split.jobs_for(power_work(cells), at_most=min(CONFIG.split.power, len(cells)))
    for name, cells in CELLS.items()
}


def parts_of(study):
    return PART_COUNTS[study]


def study_job(name, **settings):
    """The parameter of a rule that lays out a study's results."""
    return describe(study=STUDIES[name].model_dump(include=set(Study.model_fields)), **settings)


def cells_job(wildcards):
    """The parameter of a rule that simulates. A change of layout or labels leaves it as it is."""
    name = wildcards.study
    deciding_keys = Study.model_fields.keys() - Presentation.model_fields.keys()
    return describe(
        study=STUDIES[name].model_dump(include=deciding_keys),
        cells=share(len(CELLS[name]), parts_of(name), wildcards.part),
        store=STORE,
        user_code=STUDIES[name].user_code(),
    )


def announce_studies():
    """Say how much is about to be simulated. A forced run starts from nothing."""
    studies = internals.wildcards_to_run(workflow, "power_cells", "study")
    if studies and internals.is_forced(workflow, "power_cells"):
        shutil.rmtree(STORE["folder"], ignore_errors=True)
    for name in sorted(studies):
        workload = Store(**STORE).workload(CELLS[name])
        print(f"{name.removesuffix('/power')}: {workload}", file=sys.stderr)


wildcard_constraints:
    study="|".join(map(re.escape, STUDIES)) or "no study",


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
        job=lambda wildcards: study_job(wildcards.study),
    shell:
        run_script("workflow/scripts/power_table.py")


rule power_figures:
    """Draw an experiment's raw and size-adjusted power, and give each table a file."""
    input:
        RESULTS / "experiments/{name}/power.csv",
    output:
        multiext(f"{RESULTS}/experiments/{{name}}/power", ".pdf", ".png"),
        multiext(f"{RESULTS}/experiments/{{name}}/adjusted", ".pdf", ".png"),
        directory(RESULTS / "experiments/{name}/tables"),
    log:
        LOGS / "power_figures/{name}.log",
    params:
        job=lambda wildcards: study_job(f"experiments/{wildcards.name}/power"),
    shell:
        run_script("workflow/scripts/power_figures.py")


rule power_scorecard:
    """Set each test's mean excess size against its mean power, over an experiment's cases."""
    input:
        RESULTS / "experiments/{name}/power.csv",
    output:
        multiext(f"{RESULTS}/experiments/{{name}}/scorecard", ".csv", ".pdf", ".png"),
    log:
        LOGS / "power_scorecard/{name}.log",
    params:
        job=lambda wildcards: study_job(f"experiments/{wildcards.name}/power"),
    shell:
        run_script("workflow/scripts/power_scorecard.py")


rule power_estimates:
    """Summarise an experiment's estimates, as CSV, Markdown and LaTeX, and draw them."""
    input:
        RESULTS / "experiments/{name}/power.csv",
    output:
        multiext(f"{RESULTS}/experiments/{{name}}/estimates", ".csv", ".md", ".tex", ".pdf", ".png"),
    log:
        LOGS / "power_estimates/{name}.log",
    params:
        job=lambda wildcards: study_job(f"experiments/{wildcards.name}/power", store=STORE),
    shell:
        run_script("workflow/scripts/power_estimates.py")


rule power_draws:
    """Join every replication of an experiment in one Parquet file."""
    input:
        RESULTS / "experiments/{name}/power.csv",
    output:
        RESULTS / "experiments/{name}/draws.parquet",
    log:
        LOGS / "power_draws/{name}.log",
    params:
        job=lambda wildcards: study_job(f"experiments/{wildcards.name}/power", store=STORE),
    shell:
        run_script("workflow/scripts/power_draws.py")


POWER_RESULTS = [
    *expand(
        rules.power_estimates.output,
        name=[study.name for study in CONFIG.experiments if study.estimates],
    ),
    *expand(
        rules.power_draws.output, name=[study.name for study in CONFIG.experiments if study.draws]
    ),
    *expand(rules.power_figures.output, name=[study.name for study in CONFIG.experiments]),
    *expand(
        rules.power_scorecard.output,
        name=[study.name for study in CONFIG.experiments if is_scorecard(study)],
    ),
]
