"""What the user asked of `mlroot test`, checked once before the file is read."""

import random
from argparse import Namespace
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, Self

from mlroot.cli.options import named_test
from mlroot.files import Request
from mlroot.inference.results import has_interval
from mlroot.report.persistence import check_interval
from mlroot.sample.specification import Specification
from mlroot.support.checks import check_between, check_count
from mlroot.support.errors import InputError
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.procedure import LEVEL_RANGE, Procedure
from mlroot.unitroot.registry import find_panel_test, find_procedure

_DEFAULT_TEST = "mle"
_PANEL_TEST = "robust"
_SEASONAL_TEST = "seasonal"
_COMPARABLE_NULLS = ("unit root", "stationary")
_SHORTHANDS = ("bubbles", "order", "robust")  # flags for --test and their name; the first wins
_TERMS = ("seasons", "breaks", "break_in", "max_breaks", "gaps")
_PLOT_SUFFIXES = (".pdf", ".png", ".svg", ".jpg", ".jpeg", ".eps")
_FRESH_SEEDS = 10**6


@dataclass(frozen=True)
class Command:
    """The flags, as the library's objects.

    Attributes
    ----------
    specification
        With the dates of its breaks as they were typed.
    compare
        The tests to run beside it. It is empty for the usual ones, and None for no comparison.
    interval
        The confidence level, if an interval is wanted.
    form
        "text", "markdown", "latex", "json" or "csv".
    """

    file: str
    request: Request
    procedure: Procedure
    specification: Specification
    seed: int
    level: float
    adjust: bool
    compare: list[dict[str, Any]] | None
    interval: float | None
    list_only: bool
    form: str
    plot: Path | None

    @classmethod
    def from_flags(cls, flags: Namespace) -> Self:
        check_between("--level", flags.level, *LEVEL_RANGE)
        request = request_of(flags)
        procedure = _procedure(flags)
        return cls(
            file=flags.file,
            request=request,
            procedure=procedure,
            specification=_specification(procedure, flags),
            seed=_seed(procedure, flags.seed),
            level=flags.level,
            adjust=flags.adjust is not None,
            compare=None if flags.compare is None else _tests_to_compare(flags.compare),
            interval=flags.interval,
            list_only=flags.list_only,
            form=flags.form,
            plot=None if flags.plot is None else Path(flags.plot),
        )

    def __post_init__(self) -> None:
        wants_extras = self.compare is not None or self.interval is not None
        if self.is_panel and (wants_extras or self.adjust):
            raise InputError(
                "--compare, --interval and --adjust are for series tested one by one; "
                "the members of a panel have their q-values and intervals already"
            )
        if wants_extras and not _is_comparable(self.procedure):
            raise InputError(
                "--compare and --interval belong to the test of one hypothesis; "
                "leave out --order and --seasonal-roots"
            )
        if self.interval is not None:
            self._check_interval(self.interval)
        if self.plot:
            self._check_plot(self.plot)

    @property
    def is_panel(self) -> bool:
        return isinstance(self.procedure, PanelTest)

    def _check_interval(self, confidence: float) -> None:
        test = self.procedure
        if not has_interval(test):
            raise InputError(
                f"the {test.name} test gives no interval; use --interval with the MLE test "
                "or with --robust"
            )
        check_interval("--interval", confidence, self.specification.breaks)

    def _check_plot(self, path: Path) -> None:
        if self.list_only:
            raise InputError("--list tests nothing, so there is nothing to --plot")
        if path.suffix.lower() not in _PLOT_SUFFIXES:
            endings = ", ".join(_PLOT_SUFFIXES)
            raise InputError(f"--plot needs a file name that ends in one of {endings}")
        if not path.parent.is_dir():
            raise InputError(f"--plot: there is no folder {path.parent}")


def request_of(flags: Namespace) -> Request:
    """What the flags ask of the file."""
    return Request(**{field.name: getattr(flags, field.name) for field in fields(Request)})


def _procedure(flags: Namespace) -> Procedure:
    """The test that was named, with its options. One that has a level takes the command's."""
    shorthands = [name for name in _SHORTHANDS if getattr(flags, name)]
    if shorthands and flags.test:
        raise InputError(f"--{shorthands[0]} and --test both choose the test; give one of them")
    if flags.bubbles and len(shorthands) > 1:
        raise InputError(f"--bubbles and --{shorthands[1]} both choose the test; give one of them")
    chosen = shorthands[0] if shorthands else flags.test
    default = _SEASONAL_TEST if flags.seasonal_roots else _DEFAULT_TEST
    if flags.panel and not flags.seasonal_roots:
        default = _PANEL_TEST
    find = find_panel_test if flags.panel else find_procedure
    procedure = find(named_test(chosen or default), **flags.options)
    if chosen and flags.seasonal_roots:
        if "max_seasonal_order" not in procedure.option_names():
            raise InputError("--seasonal-roots is a test of its own; give it alone or with --order")
        procedure = procedure.with_options(max_seasonal_order=1)
    if "level" in procedure.option_names():
        return procedure.with_options(level=flags.level)
    return procedure


def _specification(procedure: Procedure, flags: Namespace) -> Specification:
    given = {name: getattr(flags, name) for name in _TERMS if getattr(flags, name) is not None}
    if "max_breaks" in given or "breaks" in procedure.chooses:
        given.setdefault("breaks", ["auto"])
    if "break_in" in given and "breaks" not in given:
        procedure.specify(flags.trend)  # a test that needs dates says so itself
        procedure.check_supports(breaks="auto")
        raise InputError("--break-in needs --break DATE or --break auto")
    return procedure.specify(flags.trend, **given)


def _seed(procedure: Procedure, given: int | None) -> int:
    """Always a number, so that a table's note can state it."""
    if given is not None:
        check_count("--seed", given, 0)
        return given
    if procedure.default_rng is not None:
        return procedure.default_rng
    return random.randrange(_FRESH_SEEDS)


def _tests_to_compare(words: list[str]) -> list[dict[str, Any]]:
    """Their names may also be joined by commas."""
    tests = [named_test(text) for word in words for text in word.split(",") if text]
    for test in tests:
        if not _is_comparable(find_procedure(test)):
            raise InputError(f"--compare takes tests of one hypothesis, not {test['name']}")
    return tests


def _is_comparable(procedure: Procedure) -> bool:
    """Whether it is one test between a unit root and stationarity."""
    return isinstance(procedure, UnitRootTest) and procedure.null in _COMPARABLE_NULLS
