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
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path in job.inputs:
            shutil.copyfile(path, folder / f"{name_of(path)}{path.suffix}")
        design = (folder / "design.json").read_bytes()
        run = Run(json.loads(design), job.tables)
        provenance = job.settings | {"checksum": hashlib.sha256(design).hexdigest()}
        (folder / "facts.json").write_text(json.dumps(facts(run) | provenance), "utf-8")
        typst.compile(folder / "main.typ", job.outputs[0], ignore_system_fonts=True)
