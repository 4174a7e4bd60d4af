"""The trials that are done, so that a grid that grows or a job that is killed loses none."""

import hashlib
import json
import uuid
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from mlroot.experiments.cells import Cell
from mlroot.experiments.tally import Record
from mlroot.experiments.trials import Trial

_NAME_LENGTH = 32  # hexadecimal digits


class Store:
    """In memory, and as a file for each trial if there is a folder.

    A file is named by all that decides its numbers, of which `source` is the checksum of our
    code. So none is ever out of date, and jobs that share the folder can only agree.
    """

    def __init__(self, seed: int, folder: str | None = None, source: str = "") -> None:
        self.seed = seed
        self._folder = Path(folder) if folder else None
        self._source = source
        self._records: dict[str, Record] = {}

    def __contains__(self, trial: Trial) -> bool:
        if trial.key not in self._records and self._folder:
            file = self._folder / self._file_name(trial)
            with suppress(FileNotFoundError, ValueError):  # a crash can leave a file empty
                self._records[trial.key] = json.loads(file.read_text("utf-8"))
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
            scratch.replace(self._folder / self._file_name(trial))

    def lacking(self, cells: Sequence[Cell]) -> list[list[Trial]]:
        """The trials still to run, grouped by their series. Those that give cutoffs come first."""
        wanted = [trial for cell in cells for trial in cell.trials() if trial not in self]
        under_null = [trial.under_null() for trial in wanted if trial.needs_null]
        first = [trial for trial in under_null if trial not in self]
        first += [trial for trial in wanted if not trial.needs_null]
        later = [trial for trial in wanted if trial.needs_null]
        return _by_series(first) + _by_series(later)

    def workload(self, cells: Sequence[Cell]) -> str:
        """How much is still to do, in words."""
        done = sum(all(trial in self for trial in cell.trials()) for cell in cells)
        series = 0
        for trials in self.lacking(cells):
            series += max((trial.tested for trial in trials if trial.is_simulated), default=0)
        words = "1 cell" if len(cells) == 1 else f"{len(cells):,} cells"
        if done:
            words += f", {done:,} of them done before"
        return f"{words}; {series:,} series to simulate"

    def _file_name(self, trial: Trial) -> str:
        inputs = repr([trial.key, self.seed, self._source, trial.user_code()])
        return hashlib.sha256(inputs.encode()).hexdigest()[:_NAME_LENGTH]


def _by_series(trials: list[Trial]) -> list[list[Trial]]:
    """The distinct trials, in groups that see the same series."""
    groups: dict[tuple[str, int], dict[str, Trial]] = defaultdict(dict)
    for trial in trials:
        groups[trial.model.key, trial.drawn][trial.key] = trial
    return [list(group.values()) for group in groups.values()]
