"""`power`: a power study from Python."""

import inspect
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mlroot.simulation.streams import as_seed
from mlroot.support.errors import InputError
from mlroot.support.keywords import refuses_unknown_keywords

if TYPE_CHECKING:
    import pandas as pd

Numbers = float | Sequence[float] | Mapping[str, float]

_DEFAULT_TESTS = ("DF", "MLEn", "MLEp")
_CONFIG_SPELLINGS = {"nobs": "lengths", "innovation": "innovations", "rng": "seed"}


@refuses_unknown_keywords
def power(
    nobs: Numbers = (),
    rho: Numbers = (),
    *,
    innovation: Any = "normal",
    tests: Any = _DEFAULT_TESTS,
    replications: int = 25_000,
    rng: Any = None,
    process: Any = None,
    null_at: Mapping[str, Any] | None = None,
    local_to_unity: Numbers | None = None,
    start: str | float | None = None,
    start_at: int | None = None,
    drift: float | None = None,
    pattern: Sequence[float] | None = None,
    shift: Numbers | None = None,
    bend: Numbers | None = None,
    shift_at: Numbers | None = None,
    outlier_rate: float | None = None,
    outlier_at: Numbers | None = None,
    outlier_size: float | None = None,
    missing: int | None = None,
    missing_at: float | None = None,
    members: int | None = None,
    loadings: Numbers | None = None,
    rho_spread: float | None = None,
    stationary_share: float | None = None,
    shortest_span: float | None = None,
    trend: str | None = None,
    level: float | None = None,
    lags: int | str | None = None,
    resamples: int | None = None,
    warp_speed: bool | None = None,
    seasons: int | None = None,
    breaks: str | None = None,
    break_in: str | None = None,
    max_breaks: int | None = None,
    gaps: str | None = None,
    interval: float | None = None,
    vary: Mapping[str, Any] | None = None,
    cases: Sequence[Mapping[str, Any]] | None = None,
    estimates: str | Sequence[str] | Mapping[str, Any] | None = None,
    draws: str | Path | None = None,
    lengths: Numbers | None = None,
    innovations: Any = None,
    seed: int | None = None,
) -> "pd.DataFrame":
    """Simulate how often unit root tests reject.

    The keywords are the keys of an experiment in a config, which docs/experiments.md describes.
    None leaves a key at its default.

    Parameters
    ----------
    nobs, rho : number, sequence, or a range such as {"from": 0.8, "to": 1, "step": 0.05}
        Every combination is a cell, and all tests in a cell see the same series. Only a process
        that has a rho takes one.
    innovation : str, dict, function, or a list of them
        The law of the errors, such as "garch", {"kind": "t", "df": 3} or {"ma": -0.5}.
    tests : names, functions, `UnitRootTest` classes or objects, or dicts
        A function takes (y, trend) and returns a p-value. A dict gives a test its own options:
        {"name": "DF", "method": "wild"}, or {"name": function, "returns": "statistic"}.
    replications : int
        Series in each cell.
    rng : int, Generator or None
        An integer gives the numbers that the same `seed` gives in a config.
    process : str, dict or function
        By default the AR(1). Others are "local-level", "fractional" and "estar", as in
        {"kind": "fractional", "d": 0.8}. A function takes (rng, size) and returns whole series.
    null_at : dict
        The parameters of the process under the tests' null, if it does not know them.
    local_to_unity : number, sequence or range
        Further roots, as c in rho = 1 + c/n.
    start, start_at
        The value from which an AR(1) starts: "stationary" (the default), "zero" or a number;
        and its date, 0 (the default) or 1 for the first observation.
    drift, pattern, shift, bend, shift_at
        The mean: a slope, a value for each season, and a break in the level and in the slope
        after a share of the sample (0.5).
    outlier_rate, outlier_at, outlier_size
        Additive outliers: their probability at each date, shares of the sample before those at
        fixed dates, and their size (5).
    missing, missing_at
        The length of a gap, and the share of the other values before it (0.5).
    members, loadings, rho_spread, stationary_share, shortest_span
        Panels of so many series, for tests such as "robust", "IPS" and "CIPS": their loadings on
        a common factor, and how their roots and spans differ. See docs/panels.md.
    trend, level, lags, resamples, seasons, breaks, break_in, max_breaks, gaps
        The options of all tests. By default a constant, 5%, no lags and 199 resamples.
    warp_speed : bool
        Judge a bootstrap test by one resample of each series, pooled into one critical value.
    interval : float
        A confidence level, at which to add the coverage of the interval for rho.
    vary : dict
        Lists of values of any of those keys, or of a parameter of the process, a law or a test.
        A parameter that the process and a test both have is set in both.
    cases : list of dict
        Cells that are not a full cross, each with a "label" and the keys or the
        parameters that it changes.
    estimates : names, or a dict of their true values
        Summarise these in place of the rejections: "statistic", "rho", "lags", "breaks" or an
        estimate of your own. A true value is numbers, or the name of a parameter of the process.
    draws : path
        A Parquet file, to which every replication of every test is written.
    lengths, innovations, seed
        A config's spellings of `nobs`, `innovation` and `rng`.

    Returns
    -------
    DataFrame
        nobs, rho, innovation, a column for the cases and for each key of `vary`, test,
        power_pct, se_pct, the size-adjusted adjusted_pct and adjusted_se_pct, replications,
        and how many of those failed. With `process` or `null_at`, also the hypothesis that
        holds in the row: "null", "alternative" or "unknown".

        With `estimates`, the columns after test are estimate, true, mean, se, bias, rmse, sd,
        q05, q25, median, q75 and q95, with errors such as rmse_se, and replications.

    Raises
    ------
    InputError
        A ValueError that names the key at fault, before anything is simulated.

    Examples
    --------
    >>> import mlroot
    >>> table = mlroot.power(100, [0.9, 1], tests=["DF", "MLEp"], rng=2011)
    >>> print(table[["rho", "test", "power_pct"]].round(1))
       rho  test  power_pct
    0  0.9    DF       33.0
    1  0.9  MLEp       51.9
    2  1.0    DF        5.3
    3  1.0  MLEp        5.2
    """
    keys = _config_keys(locals())

    # These load pandas and pydantic.
    from mlroot.experiments.engine import estimate_table, labelled, run_cells, save_draws
    from mlroot.experiments.exhibits.warnings import study_warnings
    from mlroot.experiments.store import Store
    from mlroot.experiments.study import Study

    seed_or_generator = keys.pop("seed", None)
    keys["draws"] = draws is not None
    file = None if draws is None else _file_to_write(draws)
    study = Study.checked(keys)
    cells = study.cells()
    store = Store(as_seed(seed_or_generator))
    table = labelled(cells, run_cells(cells, store))
    for warning in study_warnings(study, table):
        warnings.warn(warning, stacklevel=3)
    if file:
        save_draws(cells, store, file)
    return estimate_table(cells, store) if study.estimates else table


def _file_to_write(draws: Any) -> Path:
    if not isinstance(draws, str | Path):
        raise InputError(f"draws is the path of a file, such as 'draws.parquet'; got {draws!r}")
    file = Path(draws).expanduser()
    if file.is_dir() or not file.parent.is_dir():
        raise InputError(f"draws: '{draws}' must name a file in a folder that exists")
    return file


def _config_keys(arguments: dict[str, Any]) -> dict[str, Any]:
    """The arguments that were given, as a config spells them."""
    defaults = inspect.signature(power).parameters
    keys = {
        name: value
        for name, value in arguments.items()
        if not _is_default(value, defaults[name].default)
    }
    for ours, configs in _CONFIG_SPELLINGS.items():
        if ours in keys and configs in keys:
            raise InputError(f"{ours} and {configs} are the same setting; give one of them")
        if ours in keys:
            keys[configs] = keys.pop(ours)
    return keys


def _is_default(value: Any, default: Any) -> bool:
    return value is default or (isinstance(value, str) and value == default)
