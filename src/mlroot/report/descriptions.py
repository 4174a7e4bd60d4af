"""A test in words: how its lags come about, and what is particular to it."""

from mlroot.estimation.lags import LAG_RULES, SCHWERT_RULES
from mlroot.report.wording import ON_BREAK_DATES
from mlroot.sample.terms import BreakIn
from mlroot.unitroot.augmented import ROBUST_LAGS, AugmentedTest
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.guard import has_whole_lags
from mlroot.unitroot.procedure import Procedure
from mlroot.unitroot.semiparametric import SemiparametricTest

_LAG_RULES = {
    "auto": "chosen by BIC",
    "bic": "chosen by BIC",
    "aic": "chosen by AIC",
    "hqic": "chosen by Hannan and Quinn's criterion",
    "bic-all-rows": "chosen by BIC on all rows",
    "maic": "chosen by the modified AIC",
    "t-stat": "chosen by a downward t test",
    **{rule: f"Schwert's {rule}" for rule in SCHWERT_RULES},
    ROBUST_LAGS: "chosen as in the robust test",
}
_BANDWIDTH_RULES = {"auto": "Newey and West's", "andrews": "Andrews'", "schwert": "Schwert's"}
_BANDWIDTH_FORMULAS = {
    "auto": "chosen as in Newey and West (1994)",
    "andrews": "chosen as in Andrews (1991)",
    "schwert": "Schwert's (1989) l12, rounded up",
    "l4": "Schwert's (1989) l4",
    "l12": "Schwert's (1989) l12",
    "l4-rows": "Schwert's (1989) l4 of n - 1",
}
_ABOUT = {
    "robust": "chooses its own lags",
    "Zivot-Andrews": "fits a trend and searches for a break",
    "Lee-Strazicich": "fits a trend and searches for breaks",
}
_MODELS = {"level": "A", "slope": "B", "both": "C"}  # Perron's letters for what breaks
_PERRON = (
    "This is model {model} of Perron (1989): the break is a regressor in the Dickey-Fuller "
    "regression, and its date must not come from the data. ADF with breaks is another test."
)
_TREATMENT_OF_BREAKS = {
    "ADF": (
        "This is Dickey-Fuller on the residuals from the broken mean or trend. The test of Perron "
        "(1989) is another, with the name Perron."
    ),
    "Perron": _PERRON,
    "Perron-alpha": _PERRON,
    "Zivot-Andrews": (
        "This is model {model} of Zivot and Andrews (1992). Its null has no break, so a unit root "
        "with a large one is also rejected."
    ),
    "Lee-Strazicich": "This is model {model} of Lee and Strazicich (2003).",
}


def about(test: UnitRootTest) -> str:
    """What the statement of an experiment's design should add to its name, if anything."""
    return _ABOUT.get(test.name, "")


def on_breaks(test: Procedure, break_in: BreakIn) -> str:
    """Which test with breaks this is, where they could be confused, and what a date means."""
    which = _TREATMENT_OF_BREAKS.get(test.name, "").format(model=_MODELS[break_in])
    return f"{which} {ON_BREAK_DATES}".lstrip()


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


def lags_in_full(test: UnitRootTest) -> str:
    """Its lags and their rule, or its kernel and bandwidth, so that a reader can repeat them."""
    if isinstance(test, SemiparametricTest) and not test.is_autoregressive:
        bandwidth = test.default_bandwidth if test.bandwidth is None else test.bandwidth
        words = _BANDWIDTH_FORMULAS.get(str(bandwidth), bandwidth)
        return f"{test.kernel.capitalize()} kernel, bandwidth {words}"
    if "lags" in test.chooses:
        return "lags chosen by a modified BIC"
    lags = getattr(test, "lags", None)
    if not isinstance(lags, str):
        return "" if lags is None else f"lags fixed at {lags}"
    if not isinstance(test, AugmentedTest) or lags not in LAG_RULES:
        if has_whole_lags(test):
            return f"lags {lag_choice(test)}, in the Dickey-Fuller regression"
        return "lags chosen" if lags == "auto" else f"lags {_BANDWIDTH_FORMULAS.get(lags, lags)}"
    most = "Schwert's (1989) l12 at most"
    if test.max_lags is not None and not isinstance(test.max_lags, str):
        most = str(test.max_lags)
    penalty = "" if test.lag_penalty == 1 else f" with {test.lag_penalty:g} times its penalty"
    return f"lags {lag_choice(test)}{penalty}, from {test.min_lags} to {most}"
