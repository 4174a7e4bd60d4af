"""Typesets the paper, in a folder that holds nothing but its source and the results."""

import shutil
import tempfile
from pathlib import Path

import typst
from job import Job, name_of


def main(job: Job) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for path in job.inputs:
            shutil.copyfile(path, Path(folder, name_of(path) + path.suffix))
        typst.compile(Path(folder, "main.typ"), job.outputs[0], ignore_system_fonts=True)
