"""The figures that are done, so that a grid that grows or a job that is killed loses none."""

import json
import shutil
import uuid
import weakref
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from tempfile import mkdtemp

from mlroot.experiments.analyse import Analysis
from mlroot.experiments.design import Cell, to_simulate, work_of
from mlroot.experiments.summarise import Figures
from mlroot.support.settings import fingerprint
from mlroot.unitroot.own import user_code


class Store:
    """In memory, and as a file for each analysis of each cell if there is a folder.

    A file is named by all that decides its numbers, of which `source` is the checksum of our
    code. So none is ever out of date, and jobs that share the folder can only agree.
    """

    def __init__(
        self, seed: int, folder: str | None = None, source: str = "", data: Sequence[str] = ()
    ) -> None:
        self.seed = seed
        self._folder = Path(folder) if folder else None
        self._source = source
        self._data = data  # checksums of the files that a user's code may read
        self._figures: dict[str, Figures] = {}

    def has(self, cell: Cell, analysis: Analysis) -> bool:
        if analysis.draws and not self.draws_file(cell, analysis).exists():
            return False
        key = cell.key(analysis)
        if key not in self._figures and self._folder:
            file = self._folder / self._file_name(cell, analysis)
            with suppress(FileNotFoundError, ValueError):  # a crash can leave a file empty
                self._figures[key] = json.loads(file.read_text("utf-8"))
        return key in self._figures

    def get(self, cell: Cell, analysis: Analysis) -> Figures:
        """The figures that it `has`."""
        return self._figures[cell.key(analysis)]

    def put(self, cell: Cell, analysis: Analysis, figures: Figures) -> None:
        self._figures[cell.key(analysis)] = figures
        if not self._folder:
            return
        self._folder.mkdir(parents=True, exist_ok=True)
        scratch = self._folder / f".partial-{uuid.uuid4().hex}"
        try:
            scratch.write_text(json.dumps(figures), "utf-8")
            scratch.replace(self._folder / self._file_name(cell, analysis))
        finally:
            scratch.unlink(missing_ok=True)

    def draws_file(self, cell: Cell, analysis: Analysis) -> Path:
        """Where its replications are kept. Without a folder, that lasts as long as the store."""
        if self._folder:
            return self._folder / f"{self._file_name(cell, analysis)}.parquet"
        return self._temporary_folder / fingerprint(cell.key(analysis))

    @cached_property
    def _temporary_folder(self) -> Path:
        folder = mkdtemp()
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        return Path(folder)

    def workload(self, cells: Sequence[Cell]) -> str:
        """How much is still to do, in words."""
        done = sum(all(self.has(cell, analysis) for analysis in cell.analyses) for cell in cells)
        series, values = work_of(to_simulate(cells, self.has))
        words = "1 cell" if len(cells) == 1 else f"{len(cells):,} cells"
        if done:
            words += f", {done:,} of them done before"
        return f"{words}; {series:,} series to simulate, with {values:,} values"

    def _file_name(self, cell: Cell, analysis: Analysis) -> str:
        checksums = [*cell.dgp.user_code(), *user_code(analysis.test)]
        checksums += self._data if checksums else []
        return fingerprint([cell.key(analysis), self.seed, self._source, checksums])
