"""Draws an experiment's raw and size-adjusted power, and gives each table a file."""

from pathlib import Path

from job import Job

from mlroot.experiments.engine import labelled
from mlroot.experiments.exhibits.figures import power_curves
from mlroot.experiments.exhibits.manuscript import floats
from mlroot.experiments.exhibits.tables import study_tables
from mlroot.experiments.study import Study
from mlroot.report.style import save


def main(job: Job) -> None:
    study = Study.checked(job.settings["study"])
    power = labelled(study.cells(), job.tables["power"])
    power_pdf, power_png, adjusted_pdf, adjusted_png, folder = job.outputs
    save(power_curves(study, power), power_pdf, power_png)
    save(power_curves(study, power, size_adjusted=True), adjusted_pdf, adjusted_png)
    folder.mkdir()
    for file, pages in study_tables(study, power, name=folder.parent.name).files.items():
        (folder / Path(file).name).write_text(floats(pages), "utf-8")
