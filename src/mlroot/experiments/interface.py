"""`power`: a power study from Python."""

import warnings
from collections.abc import Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any

from mlroot.simulation.streams import generator

if TYPE_CHECKING:
    import pandas as pd


def power(
    nobs: int | Sequence[int],
    rho: float | Sequence[float],
    *,
    innovation: Any = "normal",
    tests: Any = ("DF", "MLEn", "MLEp"),
    replications: int = 25_000,
    rng: Any = None,
    **settings: Any,
) -> "pd.DataFrame":
    """Simulate how often unit root tests reject.

    Parameters
    ----------
    nobs, rho : number or sequence
        Every combination is a cell, and all tests in a cell see the same series.
    innovation : str, dict, function, or a list of them
        Such as "garch" or {"kind": "t", "df": 3}.
    tests : names or functions
        A function takes (y, trend) and returns a p-value.
    rng : int, Generator or None
        An integer gives the numbers that the same `seed` gives in a config.
    **settings
        Any other key of an experiment: start, drift, trend, level, lags, resamples,
        local_to_unity or interval. See docs/experiments.md.

    Returns
    -------
    DataFrame
        nobs, rho, innovation, test, power_pct, se_pct, the size-adjusted adjusted_pct and
        adjusted_se_pct, replications, and how many of those failed.
    """
    from mlroot.experiments.engine import run_cells  # loads pandas and pydantic
    from mlroot.experiments.study import Study
    from mlroot.experiments.tables import failure_note

    grid = {"lengths": nobs, "rho": rho, "innovations": innovation, "tests": tests}
    study = Study.checked({**settings, **grid, "replications": replications})
    drawn = generator(rng).integers(1 << 63)
    table = run_cells(study, study.cells(), int(rng if isinstance(rng, Integral) else drawn))
    if note := failure_note(table):
        warnings.warn(note, stacklevel=2)
    return table
