"""`power`: a power study from Python."""

import warnings
from collections.abc import Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any

from mlroot.simulation.streams import generator

if TYPE_CHECKING:
    import pandas as pd


def power(
    nobs: int | Sequence[int] | dict[str, int] = (),
    rho: float | Sequence[float] | dict[str, float] = (),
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
    nobs, rho : number, sequence, or a range such as {"from": 0.8, "to": 1, "step": 0.05}
        Every combination is a cell, and all tests in a cell see the same series.
    innovation : str, dict, function, or a list of them
        Such as "garch" or {"kind": "t", "df": 3}.
    tests : names, functions or dicts
        A function takes (y, trend) and returns a p-value. A dict gives a test its own
        options: {"name": "MLEp", "lags": "auto", "label": "BIC"}.
    rng : int, Generator or None
        An integer gives the numbers that the same `seed` gives in a config.
    **settings
        Any other key of an experiment, such as start, trend, level, lags, vary or cases.
        See docs/experiments.md.

    Returns
    -------
    DataFrame
        nobs, rho, innovation, a column for the cases and for each key of `vary`, test,
        power_pct, se_pct, the size-adjusted adjusted_pct and adjusted_se_pct, replications,
        and how many of those failed.
    """
    from mlroot.experiments.engine import labelled, run_cells  # loads pandas and pydantic
    from mlroot.experiments.exhibits.warnings import study_warnings
    from mlroot.experiments.store import Store
    from mlroot.experiments.study import Study

    grid = {"lengths": nobs, "rho": rho, "innovations": innovation, "tests": tests}
    study = Study.checked({**settings, **grid, "replications": replications})
    drawn, cells = generator(rng).integers(1 << 63), study.cells()
    table = labelled(
        cells, run_cells(cells, Store(int(rng if isinstance(rng, Integral) else drawn)))
    )
    for warning in study_warnings(study, table):
        warnings.warn(warning, stacklevel=2)
    return table
