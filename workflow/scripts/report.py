"""Typesets a study's report, and writes down its provenance."""

import json
import re
import shutil
import tempfile
from pathlib import Path

import typst
from job import Job

from mlroot.pipeline.config import StudyConfig
from mlroot.pipeline.report import contents

# Typst's own fonts have Latin, Greek, Cyrillic and symbols. They are the same on every machine.
_OTHER_SCRIPTS = re.compile(r"[^\x00-\u058f\u1e00-\u2bff]")
_STUDY_KEYS = StudyConfig.model_fields.keys()  # the paper's config has more


def main(job: Job) -> None:
    provenance = job.settings["provenance"]
    keys = {key: value for key, value in provenance["config"].items() if key in _STUDY_KEYS}
    results = Path(job.settings["results"])
    report = json.dumps(
        contents(StudyConfig.checked(keys), results, provenance), ensure_ascii=False
    )

    pdf, provenance_file = job.outputs
    provenance_file.write_text(json.dumps(provenance, indent=2, ensure_ascii=False) + "\n", "utf-8")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "contents.json").write_text(report, "utf-8")
        for path in job.inputs:
            if path.suffix == ".typ":
                shutil.copyfile(path, folder / path.name)
            elif path.suffix == ".pdf":
                copy = folder / "results" / path.relative_to(results)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, copy)
        needs_fonts = bool(_OTHER_SCRIPTS.search(report))
        typst.compile(folder / "study.typ", pdf, ignore_system_fonts=not needs_fonts)
