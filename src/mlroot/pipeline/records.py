"""Which files the workflow itself wrote.

Snakemake trusts an output that it knows nothing about, such as a committed figure in a fresh
clone, or one that git has put back. So each job has a record, which is one of its inputs and
holds a checksum of what it wrote. A record that no longer fits is rewritten, and the job reruns.
"""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

_FOLDER = Path(".snakemake/records")
_UNKNOWN = "not written by this workflow"
_LONG_AGO = 1  # a time of modification that is before that of any output


def record_for(outputs: Sequence[Path]) -> Path:
    """The record of a job. It is newer than the outputs if one of them came from elsewhere."""
    record = _path(outputs)
    present = [output for output in outputs if output.is_file()]
    if not record.exists() or (present and record.read_text() != _checksums(outputs)):
        newest = max((output.stat().st_mtime for output in present), default=0)
        _write(record, _UNKNOWN, modified=newest + 1)
    return record


def keep_record(outputs: Sequence[Path]) -> None:
    """Note that the workflow has just written these outputs."""
    _write(_path(outputs), _checksums(outputs), modified=_LONG_AGO)


def is_record(path: Path) -> bool:
    return _FOLDER in path.parents


def _write(record: Path, text: str, modified: float) -> None:
    record.parent.mkdir(parents=True, exist_ok=True)
    record.write_text(text)
    os.utime(record, (modified, modified))


def _path(outputs: Sequence[Path]) -> Path:
    """Each record has its own folder: Snakemake lists a folder once, and would miss later ones."""
    job = hashlib.sha256(os.fsencode(outputs[0])).hexdigest()[:16]
    return _FOLDER / job / "checksums"


def _checksums(outputs: Sequence[Path]) -> str:
    present = [output for output in outputs if output.is_file()]
    return "\n".join(hashlib.sha256(output.read_bytes()).hexdigest() for output in present)
