"""A panel's test in words: the question that it answers, and what it did not allow for."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator

import numpy as np

from mlroot.diagnostics import panel_patterns
from mlroot.diagnostics.dependence import Dependence
from mlroot.distributions.null import LEVELS
from mlroot.report import wording
from mlroot.sample.lineup import Panel
from mlroot.sample.terms import Terms
from mlroot.unitroot.panel import PanelTest

SEVERAL_VARIABLES = (
    "each member has several variables, and all of them were put in one panel; "
    "to test one, select its column (--column)"
)

_MOST_NAMED = 8
_USE_ROBUST = "The robust test, which is the default, allows for it."


def hypotheses(test: PanelTest, terms: Terms) -> tuple[str, str]:
    """The null and the alternative, as two sentences."""
    unit_root = "has a unit root" + (", perhaps with a drift" if terms.trend == "ct" else "")
    stationary = f"is stationary around {terms.description}"
    states = {"unit root": unit_root, "stationary": stationary}
    alternative = wording.alternative_of(test)
    subject = "member, less the common factor," if _removes_factor(test) else "member"
    return (
        f"Every {subject} {states[test.null]}.",
        f"At least one {subject} {states.get(alternative, f'is {alternative}')}.",
    )


def conclusion(test: PanelTest, pvalue: float) -> str:
    level = next((name for name, level in LEVELS.items() if pvalue <= level), None)
    null = "Stationarity of" if test.null == "stationary" else "A unit root in"
    null += " what is left of" if _removes_factor(test) else ""
    if level is None:
        return (
            f"{null} every member is not rejected, even at the 10% level. That does not prove it."
        )
    if level == "10%":
        return f"{null} every member is rejected at 10%, but not at 5%: the evidence is weak."
    rejected = f"{null} every member is rejected at the {level} level."
    if wording.alternative_of(test) != "stationary" or _removes_factor(test):
        return f"{rejected} That speaks of some members, and not of all."
    return f"{rejected} That means that some members are stationary, and not that all are."


def on_members(names: list[Hashable], rejects: bool) -> str:
    """`names` are the members that reject by their own q-values."""
    if names:
        return f"By their own q-values at 5%, it is rejected for {listed(names)}."
    none = "No member rejects it by its own q-value at 5%"
    return f"{none}, so the data do not say which." if rejects else f"{none}."


def on_the_question(test: PanelTest) -> str:
    """Whether the members are stationary, and whether a common factor is, are two questions."""
    if _removes_factor(test):
        return (
            "This test takes out a common factor, and asks about what is left of each member. "
            "Whether the factor is stationary is another question: if it has a unit root, so has "
            "every member that loads on it. The robust test asks about the members as observed."
        )
    return (
        "This test asks about the members as observed, with any common factor in them. Whether "
        "that factor is stationary is another question, and so is whether the members are "
        "stationary around it, which CIPS asks."
    )


def on_dependence(test: PanelTest, dependence: Dependence) -> Iterator[str]:
    """Dependence that the test's p-value does not allow for."""
    if test.method == "wild" or test.allows == "any":
        return
    remedy = 'Use the robust test, or method="wild" (--method wild).'
    if test.allows == "none" and (dependence.pvalue <= LEVELS["5%"] or dependence.has_factor):
        yield (
            f"The members are dependent, and the {test.name} test takes them for independent. "
            f"Its p-value is not valid, and is usually too small. {remedy}"
        )
    elif test.allows == "one factor" and dependence.has_further_factor:
        yield (
            f"The members stay dependent once their mean is taken out, which the {test.name} test "
            f"does not allow for. Its p-value may be too small. {remedy}"
        )


def on_patterns(test: PanelTest, panel: Panel, errors: np.ndarray, rejects: bool) -> Iterator[str]:
    """What the residuals and the differences show. `rejects` is at 10%."""
    y, terms = panel.values(), panel.terms
    if test.takes_lags and (left := panel_patterns.autocorrelation_left(errors, terms)):
        yield (
            f"The members' residuals have a mean autocorrelation of {left:.2f}, and in a panel "
            "even a little biases the test. Give it more lags (--lags), or use the robust test."
        )
    if test.method != "wild" and (ratio := panel_patterns.variance_change(errors)):
        yield (
            f"The variance in the second half of the sample is {ratio:.2g} times that in the "
            f"first, which can make the {test.name} test reject far too often. {_USE_ROBUST}"
        )
    if test.null != "unit root":
        return
    if rejects and (reversal := panel_patterns.reversal(y, terms)):
        yield (
            f"The members' differences have a mean autocorrelation of {reversal:.2f}. A quick "
            "return to the mean gives that, but so does a unit root with negative moving-average "
            "errors, as from errors of measurement, and then the test rejects too often. See "
            "whether the rejection survives more lags (--lags)."
        )
    count = panel_patterns.drifting_members(y, terms)
    if count and terms.trend != "ct":
        yield (
            f"{count:,} of the {terms.members:,} members drift, which the test does not allow for. "
            'Use trend="ct" (--trend ct).'
        )


def on_left_out(reasons: dict[Hashable, str]) -> Iterator[str]:
    """A sentence for each reason. Of many reasons only the first are given."""
    names_by_reason = list(_by_text(reasons.items()).items())
    for reason, names in names_by_reason[:_MOST_NAMED]:
        yield f"Left out {listed(names)}: {reason}."
    if others := [name for _, names in names_by_reason[_MOST_NAMED:] for name in names]:
        yield f"Also left out {listed(others)}; `left_out` (--json) has every reason."


def on_sample(panel: Panel) -> Iterator[str]:
    """The members that were left out, and the faults of the others' dates."""
    yield from on_left_out(panel.left_out)
    of_dates = [
        (name, warning)
        for name, member in panel.members.items()
        for warning in member.series.warnings
    ]
    for warning, names in _by_text(of_dates).items():
        yield f"For {listed(names)}: {warning}"
    joined = [name for name, member in panel.members.items() if member.series.skipped is not None]
    if joined:
        yield f"The observations of {listed(joined)} were joined across a gap."


def _by_text(remarks: Iterable[tuple[Hashable, str]]) -> dict[str, list[Hashable]]:
    """From pairs of a member and a remark, the members that have each."""
    names = defaultdict(list)
    for name, remark in remarks:
        names[remark].append(name)
    return names


def listed(names: list[Hashable]) -> str:
    """Such as "Chile, Peru and 12 more"."""
    words = [name_text(name) for name in names[:_MOST_NAMED]]
    if len(names) > _MOST_NAMED:
        words.append(f"{len(names) - _MOST_NAMED:,} more")
    *first, last = words
    return f"{', '.join(first)} and {last}" if first else last


def name_text(name: Hashable) -> str:
    """A member with several keys is called by them all."""
    return " / ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _removes_factor(test: PanelTest) -> bool:
    return test.allows == "one factor"
