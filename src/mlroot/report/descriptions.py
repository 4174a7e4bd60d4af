"""A test in words: how its lags come about, and what is particular to it."""

from mlroot.estimation.lags import SCHWERT_RULES
from mlroot.unitroot.augmented import ROBUST_LAGS
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.semiparametric import SemiparametricTest

_LAG_RULES = {
    "auto": "chosen by BIC",
    "bic": "chosen by BIC",
    "aic": "chosen by AIC",
    "maic": "chosen by the modified AIC",
    "t-stat": "chosen by a downward t test",
    **{rule: f"Schwert's {rule}" for rule in SCHWERT_RULES},
    ROBUST_LAGS: "chosen as in the robust test",
}
_BANDWIDTH_RULES = {"auto": "Newey and West's", "andrews": "Andrews'", "schwert": "Schwert's"}
_ABOUT = {
    "robust": "chooses its own lags",
    "Zivot-Andrews": "fits a trend and searches for a break, as in arch",
}


def about(test: UnitRootTest) -> str:
    """What the statement of an experiment's design should add to its name, if anything."""
    return _ABOUT.get(test.name, "")


def lag_choice(test: UnitRootTest) -> str:
    """How the lags came about, such as "chosen by BIC". Empty if they were given."""
    if "lags" in test.chooses:
        return "chosen"
    if isinstance(test, SemiparametricTest) and not test.is_autoregressive:
        return f"the bandwidth of a {test.kernel.capitalize()} kernel"
    lags = getattr(test, "lags", 0)
    return _LAG_RULES.get(lags, lags) if isinstance(lags, str) else ""


def default_in_words(test: UnitRootTest) -> str:
    """A choice that was left to the test, and that a table's note should state."""
    if not isinstance(test, SemiparametricTest):
        return ""
    if test.is_autoregressive or test.bandwidth is not None:
        return ""
    rule = _BANDWIDTH_RULES.get(test.default_bandwidth, test.default_bandwidth)
    return f"has a {test.kernel.capitalize()} kernel with {rule} bandwidth"
