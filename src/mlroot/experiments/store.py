"""The trials that are done, so that a grid that grows or a job that is killed loses none."""

import hashlib
import json
import uuid
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from mlroot.experiments.cells import Cell, Trial
from mlroot.experiments.contenders import ENVELOPE

Record = dict[str, Any]


class Store:
    """In memory, and as a file for each trial if there is a folder.

    A file is named by all that decides its numbers, of which `source` is the checksum of our
    code. So none is ever out of date, and jobs that share the folder can only agree.
    """

    def __init__(self, seed: int, folder: str | None = None, source: str = "") -> None:
        self.seed, self._folder, self._source = seed, folder and Path(folder), source
        self._records: dict[str, Record] = {}

    def __contains__(self, trial: Trial) -> bool:
        if trial.key not in self._records and self._folder:
            with suppress(FileNotFoundError, ValueError):  # a crash can leave a file empty
                self._records[trial.key] = json.loads(self._path(trial).read_text("utf-8"))
        return trial.key in self._records

    def __getitem__(self, trial: Trial) -> Record:
        if trial not in self:
            raise KeyError(trial.key)
        return self._records[trial.key]

    def __setitem__(self, trial: Trial, record: Record) -> None:
        self._records[trial.key] = record
        if self._folder:
            self._folder.mkdir(parents=True, exist_ok=True)
            scratch = self._folder / f".partial-{uuid.uuid4().hex}"
            scratch.write_text(json.dumps(record), "utf-8")
            scratch.replace(self._path(trial))

    def lacking(self, cells: Sequence[Cell]) -> list[list[Trial]]:
        """The trials still to run, by their series. Those under the null come first."""
        wanted = [trial for cell in cells for trial in cell.trials() if trial not in self]
        nulls = {null.key: null for trial in wanted if (null := trial.under_null()) not in self}
        groups: dict[tuple[Any, ...], dict[str, Trial]] = {}
        for trial in [*nulls.values(), *wanted]:
            is_null = trial.process.rho == (1 if trial.null_rho is None else trial.null_rho)
            group = (not is_null, repr(trial.process), trial.drawn)
            groups.setdefault(group, {})[trial.key] = trial
        return [list(groups[group].values()) for group in sorted(groups, key=lambda g: g[0])]

    def workload(self, cells: Sequence[Cell]) -> str:
        new = sum(any(trial not in self for trial in cell.trials()) for cell in cells)
        series = sum(
            max((trial.tested for trial in trials if trial.name != ENVELOPE), default=0)
            for trials in self.lacking(cells)
        )
        count = f"{len(cells):,} cell{'s' * (len(cells) != 1)}"
        kept = f", {len(cells) - new:,} of them done before" if new < len(cells) else ""
        return f"{count}{kept}; {series:,} series to simulate"

    def _path(self, trial: Trial) -> Path:
        inputs = [trial.key, self.seed, self._source, trial.user_code()]
        return Path(self._folder or "", hashlib.sha256(repr(inputs).encode()).hexdigest()[:32])
