"""`like`: the ordinary options with which a test gives the numbers of another package.

The trend stays the user's choice. docs/packages.md lists these options, and says why they differ.
"""

from typing import Any, NamedTuple

from mlroot.estimation.lags import LAG_RULES, lag_spelling
from mlroot.support.checks import check_choice
from mlroot.support.errors import InputError
from mlroot.unitroot.procedure import Procedure


class Defaults(NamedTuple):
    """A package's options for one test, and those that apply only where a rule chooses the lags."""

    options: dict[str, Any]
    with_a_rule: dict[str, Any] | None = None


def _by_aic(package: str) -> Defaults:
    return Defaults({"lags": "aic", "method": package}, {"max_lags": package})


_URCA_PHILLIPS_PERRON = {"bandwidth": "l4-rows", "moments_of": "current"}
_URCA_POINT_OPTIMAL = {"variance_from": "constant", "null_fit": "mean", "method": "urca"}

# By package, and then by the name of the test.
PACKAGES: dict[str, dict[str, Defaults]] = {
    "statsmodels": {
        "ADF": _by_aic("statsmodels"),
        "KPSS": Defaults({"method": "statsmodels"}),
        "Zivot-Andrews": _by_aic("statsmodels"),
    },
    "arch": {
        "ADF": _by_aic("arch"),
        "DF-GLS": _by_aic("arch"),
        "PP": Defaults({"method": "arch"}),
        "PP-alpha": Defaults({"method": "arch"}),
        "KPSS": Defaults({"method": "arch"}),
        "Zivot-Andrews": _by_aic("arch"),
    },
    "urca": {
        "ADF": Defaults({"lags": 1, "method": "urca"}, {"min_lags": 1, "common_sample": True}),
        "DF-GLS": Defaults({"lags": 4, "method": "urca"}),
        "PP": Defaults(_URCA_PHILLIPS_PERRON | {"method": "urca"}),
        "PP-alpha": Defaults(_URCA_PHILLIPS_PERRON),  # it has no critical values for this one
        "PT": Defaults(
            _URCA_POINT_OPTIMAL | {"lags": "bic-all-rows"}, {"min_lags": 1, "max_lags": 4}
        ),
        "KPSS": Defaults({"bandwidth": "l4", "method": "urca"}),
        "Zivot-Andrews": Defaults({"trim": 0, "method": "urca"}),
    },
}


def has_test(package: str, test: Procedure) -> bool:
    """Whether the package has this test."""
    check_choice("like", package, PACKAGES)
    return test.name in PACKAGES[package]


def like(package: str, test: Procedure, options: dict[str, Any]) -> Procedure:
    """The test with the package's defaults, and with the user's options in place of those."""
    if not has_test(package, test):
        raise InputError(
            f"{package} has no {test.name} test; like='{package}' is for "
            f"{', '.join(PACKAGES[package])}"
        )
    defaults = PACKAGES[package][test.name]
    test = test.with_options(**defaults.options)
    has_a_rule = lag_spelling(options.get("lags", defaults.options.get("lags"))) in LAG_RULES
    if has_a_rule and defaults.with_a_rule:
        options = defaults.with_a_rule | options
    return test.with_options(**options)
