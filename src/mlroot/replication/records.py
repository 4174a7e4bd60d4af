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


def record_for(outputs: Sequence[Path]) -> Path:
    """The record of a job. It is newer than the outputs if one of them came from elsewhere."""
    record = _path(outputs)
    present = [output for output in outputs if output.is_file()]
    if not record.exists() or (present and record.read_text() != _checksum(outputs)):
        record.parent.mkdir(parents=True, exist_ok=True)
        record.write_text(_UNKNOWN)
        newest = max((output.stat().st_mtime for output in present), default=0)
        os.utime(record, (newest + 1, newest + 1))
    return record


def keep_record(outputs: Sequence[Path]) -> None:
    record = _path(outputs)
    record.parent.mkdir(parents=True, exist_ok=True)
    record.write_text(_checksum(outputs))
    os.utime(record, (1, 1))


def is_record(path: Path) -> bool:
    return _FOLDER in path.parents


def _path(outputs: Sequence[Path]) -> Path:
    """A folder each, because Snakemake lists a folder once, and would miss later records."""
    return _FOLDER / hashlib.sha256(os.fsencode(outputs[0])).hexdigest()[:16] / "checksums"


def _checksum(outputs: Sequence[Path]) -> str:
    digests = (hashlib.sha256(file.read_bytes()).hexdigest() for file in outputs if file.is_file())
    return "\n".join(digests)
