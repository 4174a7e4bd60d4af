"""Typesets the paper, in a folder that holds nothing but its source and the results."""

import hashlib
import json
import shutil
import tempfile
from pathlib import Path

import typst
from job import Job, name_of

from mlroot.replication.claims.claim import Run
from mlroot.replication.exhibits.article import facts


def main(job: Job) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for path in job.inputs:
            shutil.copyfile(path, Path(folder, name_of(path) + path.suffix))
        design = Path(folder, "design.json").read_bytes()
        known = facts(Run(json.loads(design), job.tables))
        known |= job.settings | {"checksum": hashlib.sha256(design).hexdigest()}
        Path(folder, "facts.json").write_text(json.dumps(known), "utf-8")
        typst.compile(Path(folder, "main.typ"), job.outputs[0], ignore_system_fonts=True)
