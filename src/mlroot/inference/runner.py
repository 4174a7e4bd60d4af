"""One test on many series, on all cores. `screen` and the command both run through it."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from mlroot.inference.results import apply
from mlroot.report.records import Result
from mlroot.sample.specification import Specification
from mlroot.simulation.streams import as_seed
from mlroot.support.errors import InputError
from mlroot.support.progress import cores, in_threads, progress
from mlroot.unitroot.procedure import Procedure


class Case(NamedTuple):
    """A series as a user would pass it, with its deterministic terms."""

    y: Any
    specification: Specification


def run_many(procedure: Procedure, cases: Sequence[Case], rng: Any) -> list[Result | InputError]:
    """The result for each series, or the reason why it has none.

    Each series starts afresh from one seed. So neither the other series nor the cores affect
    it, and with a number for `rng` it gets the same answer as alone.
    """
    seed = as_seed(rng)

    def attempt(case: Case) -> Result | InputError:
        try:
            return apply(procedure, case.y, case.specification, seed)
        except InputError as error:
            return error

    workers = cores() if len(cases) > 1 else 0
    return list(in_threads(attempt, progress(cases, "series"), workers))
