"""All fourteen series of Nelson and Plosser (1982), each tested around a linear trend."""

from typing import Any

import pandas as pd

from mlroot.inference.comparison import compare
from mlroot.inference.single import mle_test, robust_test
from mlroot.sample.series import label_text
from mlroot.simulation.streams import stream

_ROBUST_BREAKS = {"robust": None, "robust-break": "auto"}  # by the name of the row


def unit_root_table(series: pd.DataFrame, seed: int, resamples: int) -> pd.DataFrame:
    """Rows for each column: the MLE test with chosen lags, its comparison, and the robust tests."""
    rows = []
    for name, y in series.items():
        rng = stream(seed, "comparison", name)
        result = mle_test(y, trend="ct", lags="auto", replications=resamples, rng=rng)
        tests = compare(result).table.to_dict("records")
        tests += [_robust_row(y, test, seed, resamples) for test in _ROBUST_BREAKS]
        rows += [{"series": name, "nobs": result.nobs, "rho": result.rho} | test for test in tests]
    return pd.DataFrame(rows)


def _robust_row(y: pd.Series, test: str, seed: int, resamples: int) -> dict[str, Any]:
    rng = stream(seed, "comparison", y.name, test)
    result = robust_test(
        y, trend="ct", breaks=_ROBUST_BREAKS[test], replications=resamples, rng=rng
    )
    return {
        "test": test,
        "null": "unit root",
        "rho": result.rho,
        "lags": result.lags,
        "stat": result.stat,
        "pvalue": result.pvalue,
        "critical_value": result.critical_values["5%"],
        "reject": result.rejects(),
        "break": "".join(map(label_text, result.breaks)),
    }
