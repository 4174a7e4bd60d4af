"""How much a study has to compute, in values tested, so that no job is too small to start."""

from collections.abc import Sequence

from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.design import Cell, to_simulate, work_of
from mlroot.unitroot.base import UnitRootTest

# A value costs about so many times more in a function that takes one series at a time, or in a
# test that searches for its lags or dates, than in the plainest test of a block.
_SLOWER = 20


def power_work(cells: Sequence[Cell]) -> float:
    """Each test of a cell reads all its values."""
    cells = to_simulate(cells)
    _, values = work_of(cells)
    costs = [sum(_cost(analysis.test) for analysis in cell.analyses) for cell in cells]
    return values * max(costs, default=0)


def critical_work(study: CriticalValueStudy) -> float:
    costs = [_cost(analysis.test) for analysis in study.analyses(study.lengths[0])]
    return study.replications * sum(study.lengths) * sum(costs)


def _cost(test: UnitRootTest) -> int:
    takes_one_series = getattr(test, "per", "block") == "series"
    searches = isinstance(getattr(test, "lags", 0), str) or bool(test.chooses)
    return _SLOWER if takes_one_series or searches else 1
