# The user's studies of critical values: quantiles under the null, and a response surface.

from mlroot.experiments.presentation import Manuscript
from mlroot.pipeline.work import critical_work

CRITICAL_VALUES = {study.name: study for study in CONFIG.critical_values}


def critical_parts(name):
    study = CRITICAL_VALUES[name]
    at_most = min(CONFIG.split.critical_values, study.batch_count())
    return CONFIG.split.jobs_for(critical_work(study), at_most)


def critical_job(name, without=(), **settings):
    study = CRITICAL_VALUES[name].model_dump(exclude={"name", "published", *without})
    return describe(study=study, **settings)


def critical_batches_job(wildcards):
    study = CRITICAL_VALUES[wildcards.name]
    return critical_job(
        study.name,
        without=Manuscript.model_fields,
        seed=CONFIG.seed,
        batches=share(study.batch_count(), critical_parts(study.name), wildcards.part),
        user_code=with_data(study.user_code()),
    )


def critical_batch_files(wildcards):
    parts = range(critical_parts(wildcards.name))
    return [PARTS / f"critical_values/{wildcards.name}/{part}.npy" for part in parts]


rule critical_batches:
    """Simulate a share of the batches behind a test's critical values."""
    output:
        PARTS / "critical_values/{name}/{part}.npy",
    log:
        LOGS / "critical_batches/{name}/{part}.log",
    priority: 1
    params:
        job=critical_batches_job,
    shell:
        run_script("workflow/scripts/critical_batches.py", with_layout=False)


rule critical_surface:
    """Join the batches, fit the response surfaces, and lay both out."""
    input:
        critical_batch_files,
    output:
        RESULTS / "critical_values/{name}/quantiles.csv",
        RESULTS / "critical_values/{name}/surface.csv",
        multiext(f"{RESULTS}/critical_values/{{name}}/tables", ".md", ".tex"),
        multiext(f"{RESULTS}/critical_values/{{name}}/surface", ".pdf", ".png"),
    log:
        LOGS / "critical_surface/{name}.log",
    params:
        job=lambda wildcards: critical_job(wildcards.name),
    shell:
        run_script("workflow/scripts/critical_surface.py")


CRITICAL_VALUE_RESULTS = expand(rules.critical_surface.output, name=CRITICAL_VALUES)
