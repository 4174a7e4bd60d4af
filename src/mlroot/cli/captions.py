"""The title of a table of tests, and the notes that let it stand alone."""

from collections import Counter

from mlroot import IntegrationOrder
from mlroot.cli.command import Command
from mlroot.cli.outcome import Outcome
from mlroot.inference.multiplicity import chance_note
from mlroot.report import wording

_TITLES = {
    "mle": "Exact MLE unit root test",
    "robust": "Robust unit root test",
    "order": "Orders of integration",
}


def title(tested: list[Outcome], command: Command) -> str:
    """On a terminal, with the hypotheses under it."""
    options, name = command.options, _TITLES[command.options.test]
    if command.form != "text" or options.test == "order":
        return name
    tests = [each.tests[0] for each in tested]
    if options.test == "mle":
        methods = " or ".join(dict.fromkeys(test.method for test in tests))
        name += f" (trend {options.trend}, {options.statistic} statistic, method {methods})"
    alternatives = " Or: ".join(dict.fromkeys(test.alternative_hypothesis for test in tests))
    return f"{name}\nNull hypothesis: {tests[0].null_hypothesis}\nAlternative: {alternatives}"


def notes(tested: list[Outcome], command: Command) -> list[str]:
    options, found = command.options, []
    has_stars = command.form != "text" or options.test == "order"
    if has_stars:
        found.append(design(tested, command))
        found[0] += " " + stars("a unit root", "q" if command.adjust else "p")
    if any(test.seasons for each in tested for test in each.tests.values()):
        found.append(wording.SEASONAL)
    if command.adjust:
        found.append("The q-values are Benjamini and Hochberg's, and the verdicts follow them.")
    if len(tested) > 1:
        chance = "" if command.adjust else f" {chance_note(len(tested), options.level)}"
        found.append(_tally(tested, options.level) + chance)
    return found


def stars(null: str, measure: str) -> str:
    return f"Stars: {null} is rejected at 10% (*), 5% (**) or 1% (***), by the {measure}-value."


def design(tested: list[Outcome], command: Command) -> str:
    """The test, its terms, its lags and its seed."""
    options = command.options
    tests = [test for each in tested for test in each.tests.values()]
    test = {
        "mle": f"Exact MLE unit root test, {options.statistic} statistic.",
        "robust": "Robust unit root test.",
        "order": f"Robust unit root test at {100 * options.level:g}%, from {options.max_order} "
        "differences down to the levels; the first failure to reject gives the order.",
    }[options.test]
    lags = f"{options.lags}"
    if options.lags == "auto":
        lags = "chosen by BIC" if options.test == "mle" else "chosen for each test"
        lags += ", and listed from the levels up" * (options.test == "order")
    source = " or ".join(dict.fromkeys(str(each._source) for each in tests))
    is_simulated = any(each._source.replications for each in tests)
    seed = f"seed {options.rng}" if is_simulated else "no seed is needed"
    return f"{test} Terms: {_terms(tested, command)}. Lags: {lags}. P-values: {source}; {seed}."


def _terms(tested: list[Outcome], command: Command) -> str:
    options = command.options
    terms = {
        "auto": "a constant (c) or also a linear trend (ct), as chosen",
        "n": "none",
        "c": "a constant",
        "ct": "a constant and a linear trend",
    }[options.trend]
    if options.test == "order" and options.trend != "c":
        terms += ", and in differences a constant"
    periods = {test.seasons for each in tested for test in each.tests.values() if test.seasons}
    if periods:
        terms += f"; a mean for each of {' or '.join(map(str, sorted(periods)))} seasons"
    if options.breaks:
        what = options.break_in.replace("both", "level and slope")
        when = "an unknown date" if options.breaks == "auto" else " and at ".join(options.breaks)
        terms += f"; a break in the {what} at {when}"
    return terms


def order_name(result: IntegrationOrder) -> str:
    return f">I({result.max_order})" if result.order is None else f"I({result.order})"


def _tally(tested: list[Outcome], level: float) -> str:
    orders = [each.result for each in tested if isinstance(each.result, IntegrationOrder)]
    if orders:
        ranked = sorted(orders, key=lambda each: (each.order is None, each.order))
        counts = Counter(map(order_name, ranked))
        return f"Series that are {', '.join(f'{name}: {n}' for name, n in counts.items())}."
    count = sum(each.tests[0].rejects(level) for each in tested)
    return f"A unit root is rejected for {count} of the {len(tested)} series."
