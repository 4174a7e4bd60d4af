"""Draws an experiment's raw and size-adjusted power."""

from job import Job

from mlroot.experiments.curves import power_curves, save


def main(job: Job) -> None:
    save(power_curves(job.tables["power"], "power_pct"), *job.outputs[:2])
    save(power_curves(job.tables["power"], "adjusted_pct"), *job.outputs[2:])
