"""The p-values and critical values that statsmodels, arch and R's urca report.

The two Python packages are asked for theirs. Those of urca, and the four points of KPSS, are
published values that are inputs here. docs/packages.md says why they differ from ours.
"""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from mlroot.distributions.null import LEVELS, NullDistribution, PValueSource
from mlroot.distributions.tabulated import QuantileTable
from mlroot.estimation.ar1 import Real
from mlroot.sample.terms import Terms
from mlroot.support.errors import InputError

# Each table has a row for each of 1%, 5% and 10%.
# Fuller (1976), for the t ratio. The next column starts at each of these n - 1.
_FULLER_STEPS = (25, 50, 100, 250, 500)
_FULLER = {
    "n": [
        (-2.66, -2.62, -2.60, -2.58, -2.58, -2.58),
        (-1.95, -1.95, -1.95, -1.95, -1.95, -1.95),
        (-1.60, -1.61, -1.61, -1.62, -1.62, -1.62),
    ],
    "c": [
        (-3.75, -3.58, -3.51, -3.46, -3.44, -3.43),
        (-3.00, -2.93, -2.89, -2.88, -2.87, -2.86),
        (-2.63, -2.60, -2.58, -2.57, -2.57, -2.57),
    ],
    "ct": [
        (-4.38, -4.15, -4.04, -3.99, -3.98, -3.96),
        (-3.60, -3.50, -3.45, -3.43, -3.42, -3.41),
        (-3.24, -3.18, -3.15, -3.13, -3.13, -3.12),
    ],
}
# MacKinnon (1991): the coefficients of 1, 1/T and 1/T**2.
_MACKINNON_1991 = {
    "n": [(-2.5658, -1.960, -10.04), (-1.9393, -0.398, 0), (-1.6156, -0.181, 0)],
    "c": [(-3.4335, -5.999, -29.25), (-2.8621, -2.738, -8.36), (-2.5671, -1.438, -4.48)],
    "ct": [(-3.9638, -8.353, -47.44), (-3.4126, -4.039, -17.83), (-3.1279, -2.418, -7.58)],
}
# Elliott, Rothenberg and Stock (1996), Table I. The next column starts at each of these n.
_ERS_STEPS = (50, 100, 201)
_DF_GLS_WITH_TREND = [
    (-3.77, -3.58, -3.46, -3.48),
    (-3.19, -3.03, -2.93, -2.89),
    (-2.89, -2.74, -2.64, -2.57),
]
_POINT_OPTIMAL = {
    "c": [(1.87, 1.95, 1.91, 1.99), (2.97, 3.11, 3.17, 3.26), (3.91, 4.17, 4.33, 4.48)],
    "ct": [(4.22, 4.26, 4.05, 3.96), (5.72, 5.64, 5.66, 5.62), (6.77, 6.79, 6.86, 6.89)],
}
# Kwiatkowski, Phillips, Schmidt and Shin (1992), Table 1, which has 2.5% too.
_KPSS_LEVELS = (0.01, 0.025, 0.05, 0.1)
_KPSS = {"c": (0.739, 0.574, 0.463, 0.347), "ct": (0.216, 0.176, 0.146, 0.119)}
# Zivot and Andrews (1992), Tables 2 to 4, for a break in the constant, the trend, or both.
_ZIVOT_ANDREWS = {
    "c": (-5.34, -4.80, -4.58),
    "t": (-4.93, -4.42, -4.11),
    "ct": (-5.57, -5.08, -4.82),
}
_ARCH_STATISTICS = {"ADF": "adf-t", "PP": "adf-t", "PP-alpha": "adf-z", "DF-GLS": "dfgls"}


class Lookup(NamedTuple):
    """What a package looks its values up by."""

    test: str
    trend: Any
    nobs: int
    lags: int  # lagged differences, each of which costs the regression a row

    @property
    def rows(self) -> int:
        return self.nobs - 1 - self.lags


@dataclass(frozen=True, eq=False)
class _Reported(NullDistribution):
    """A package's function for a p-value, and its critical values at 1%, 5% and 10%."""

    pvalue_of: Callable[[float], float]
    at_levels: Sequence[float] | np.ndarray
    method: str
    description: str

    @property
    def source(self) -> PValueSource:
        return PValueSource(self.method, self.description, smallest_pvalue=0.0)

    def pvalue(self, stat: Real) -> Real:
        return np.vectorize(self.pvalue_of, otypes=[float])(stat)[()]

    def critical_value(self, level: float) -> float:
        by_level = dict(zip(LEVELS.values(), self.at_levels, strict=True))
        if level not in by_level:
            raise InputError(f"{self.method} has critical values at 0.01, 0.05 and 0.1 only")
        return float(by_level[level])


def check_package_has(package: str, test: str, terms: Terms) -> None:
    """Refuse terms for which the package has no table."""
    if not terms.plain and test != "Zivot-Andrews":
        raise InputError(f"the tables of {package} allow for no seasons, breaks or kept gaps")
    takes_no_constant = test == "ADF" or (package == "arch" and test.startswith("PP"))
    if terms.trend == "n" and not takes_no_constant:
        raise InputError(f"{package} has the {test} test only with the trend 'c' or 'ct'")


def fuller_critical_values(trend: str, nobs: int) -> list[float]:
    """Fuller's table at 1%, 5% and 10%, read in steps as urca does."""
    return _in_steps(_FULLER[trend], _FULLER_STEPS, nobs - 1)


def _statsmodels_adf(lookup: Lookup) -> NullDistribution:
    from statsmodels.tsa.adfvalues import mackinnoncrit, mackinnonp

    return _Reported(
        lambda stat: mackinnonp(stat, lookup.trend),
        mackinnoncrit(1, lookup.trend, lookup.rows),
        "statsmodels",
        "MacKinnon's asymptotic formula, as in statsmodels",
    )


def _arch_surfaces(lookup: Lookup) -> NullDistribution:
    from arch.unitroot.unitroot import mackinnoncrit, mackinnonp

    statistic: Any = _ARCH_STATISTICS[lookup.test]
    return _Reported(
        lambda stat: mackinnonp(stat, lookup.trend, 1, statistic),
        mackinnoncrit(1, lookup.trend, lookup.rows, statistic),
        "arch",
        "an asymptotic formula, as in arch",
    )


def _arch_kpss(lookup: Lookup) -> NullDistribution:
    from arch.unitroot.unitroot import kpss_crit

    _, at_levels = kpss_crit(1.0, lookup.trend)
    description = "an asymptotic table, as in arch"
    return _Reported(lambda stat: kpss_crit(stat, lookup.trend)[0], at_levels, "arch", description)


def _zivot_andrews(package: str) -> Callable[[Lookup], NullDistribution]:
    """The two packages have one table, for each `trend` that may break: "c", "t" or "ct"."""

    def table(lookup: Lookup) -> NullDistribution:
        from arch.unitroot.critical_values.zivot_andrews import za_critical_values

        percent, quantiles = za_critical_values[lookup.trend].T
        description = f"an asymptotic table, as in {package}"
        return QuantileTable(percent / 100, quantiles, description, package)

    return table


def _printed_kpss(package: str) -> Callable[[Lookup], NullDistribution]:
    description = f"between the four critical values of KPSS, as in {package}"
    return lambda lookup: QuantileTable(_KPSS_LEVELS, _KPSS[lookup.trend], description, package)


def _urca_adf(lookup: Lookup) -> NullDistribution:
    return _urca(fuller_critical_values(lookup.trend, lookup.nobs))


def _urca_phillips_perron(lookup: Lookup) -> NullDistribution:
    return _urca(_on_surface(lookup.trend, lookup.nobs - 1))


def _urca_df_gls(lookup: Lookup) -> NullDistribution:
    if lookup.trend == "ct":
        return _urca(_in_steps(_DF_GLS_WITH_TREND, _ERS_STEPS, lookup.nobs))
    return _urca([round(value, 2) for value in _on_surface("n", lookup.nobs)])


def _urca_point_optimal(lookup: Lookup) -> NullDistribution:
    return _urca(_in_steps(_POINT_OPTIMAL[lookup.trend], _ERS_STEPS, lookup.nobs))


def _urca(at_levels: Sequence[float]) -> QuantileTable:
    """urca reports no p-values, so one is known only between its three critical values."""
    return QuantileTable([*LEVELS.values()], at_levels, "between urca's critical values", "urca")


def _in_steps(table: Sequence[Sequence[float]], steps: Sequence[int], length: int) -> list[float]:
    return [row[bisect_right(steps, length)] for row in table]


def _on_surface(trend: str, length: int) -> list[float]:
    return [a + b / length + c / length**2 for a, b, c in _MACKINNON_1991[trend]]


# By package, and then by the name of the test.
PACKAGE_TABLES: dict[str, dict[str, Callable[[Lookup], NullDistribution]]] = {
    "statsmodels": {
        "ADF": _statsmodels_adf,
        "KPSS": _printed_kpss("statsmodels"),
        "Zivot-Andrews": _zivot_andrews("statsmodels"),
    },
    "arch": {
        **dict.fromkeys(_ARCH_STATISTICS, _arch_surfaces),
        "KPSS": _arch_kpss,
        "Zivot-Andrews": _zivot_andrews("arch"),
    },
    "urca": {
        "ADF": _urca_adf,
        "PP": _urca_phillips_perron,
        "DF-GLS": _urca_df_gls,
        "PT": _urca_point_optimal,
        "KPSS": _printed_kpss("urca"),
        "Zivot-Andrews": lambda lookup: _urca(_ZIVOT_ANDREWS[lookup.trend]),
    },
}
