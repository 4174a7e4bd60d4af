"""The flags of the command, and their help."""

import argparse
import sys
import textwrap
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import mlroot
from mlroot.cli.options import option_value, registered_options
from mlroot.inference.multiplicity import ADJUSTMENTS
from mlroot.sample.trends import TERMS
from mlroot.unitroot.like import PACKAGES
from mlroot.unitroot.registry import TESTS

_EXAMPLES = """\
examples:
  mlroot test rates.csv                         every series in the file
  mlroot test rates.csv --robust                a verdict that needs no choices
  mlroot test rates.csv --test KPSS             any other test, by name
  mlroot test macro.csv --log --order --latex   orders of integration, for a paper
  mlroot test sales.csv --seasons auto --break 2020-03 --gaps keep
  mlroot test air.csv --order --seasonal-roots  ordinary and seasonal differences
  mlroot test gdp.xlsx --column GDP --log --trend ct --lags auto
  mlroot test panel.dta --by country --csv      a row for each country
  mlroot test panel.dta --by country --panel    one test of all the countries
  mlroot test prices.csv --start 2010 --compare beside ADF, DF-GLS and KPSS
  cat values.txt | mlroot test - --json
"""
_TABLE_EXAMPLES = """\
examples:
  mlroot table macro.csv --log --output table2.docx
  mlroot table macro.csv --test DF-GLS --test KPSS --trend ct --lags maic
  mlroot table macro.csv --like statsmodels     a coauthor's numbers
"""
_FILE_HELP = "CSV, text, Excel, Stata or Parquet; - reads a pipe"
_PAPER_EXAMPLE = "  mlroot paper replication --cores 2            rebuild the paper\n"
_STATUS = "\nThe exit status is 0 if any series was tested, and 2 if none could be.\n"
_MOST_TESTS_NAMED = 10  # beside an option in the help
# Those of the options' flags that users meet most. Any other is described by its test.
_OPTION_HELP = {
    "statistic": ("NAME", "pivotal (default) or normalized"),
    "method": (
        "NAME",
        "source of the p-value: simulated, sieve, or wild, which allows heavy tails and changing "
        "variance; for mle also surface (its default) or exact",
    ),
    "max_order": ("K", "the highest order to consider (default: 2)"),
}


class _Single(argparse.Action):
    """A flag that holds one value. If it is repeated the last counts, and a note says so."""

    def __call__(self, parser: Any, flags: Any, value: Any, option_string: Any = None) -> None:
        given = vars(flags).setdefault("given", {})
        if given.get(self.dest, value) != value:
            note = f"note: {option_string} {value} replaces {option_string} {given[self.dest]}"
            if self.dest in ("trend", "test"):
                note += "; for several at once, use mlroot table"
            print(note, file=sys.stderr)
        given[self.dest] = value
        self.store(flags, value)

    def store(self, flags: argparse.Namespace, value: Any) -> None:
        setattr(flags, self.dest, value)


class _TestOption(_Single):
    """Collects the flags that go to the test in one mapping, `options`."""

    def store(self, flags: argparse.Namespace, value: Any) -> None:
        flags.options = flags.options | {self.dest: value}


class _Form(argparse.Action):
    """A flag such as --latex, which names the one format of the output."""

    def __init__(self, option_strings: list[str], dest: str, help: str) -> None:
        super().__init__(option_strings, "form", nargs=0, const=dest, help=help)

    def __call__(self, parser: Any, flags: Any, value: Any, option_string: Any = None) -> None:
        if flags.form not in ("text", self.const):
            parser.error(f"argument {option_string}: not allowed with argument --{flags.form}")
        flags.form = self.const


_OF_THE_TEST: dict[str, Any] = {
    "action": _TestOption,
    "type": option_value,
    "default": argparse.SUPPRESS,
}


def parse(words: list[str]) -> argparse.Namespace:
    """The flags of `mlroot test` or `mlroot table`. It exits after --help or a wrong flag."""
    parser = argparse.ArgumentParser(
        prog="mlroot",
        description="The exact maximum-likelihood unit root test.",
        epilog=_EXAMPLES + _PAPER_EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"mlroot {mlroot.__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    test = commands.add_parser(
        "test",
        help="test the series in a file for a unit root",
        usage="mlroot test FILE [options]",
        description="Test the series in a file for a unit root, by default with the paper's test.\n"
        "For the table that an applied paper prints, use mlroot table.",
        epilog=f"{_names_of_tests()}\n\n{_EXAMPLES}{_STATUS}",
        add_help=False,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    table = commands.add_parser(
        "table",
        help="make the table of unit root tests for a paper",
        usage="mlroot table FILE [options]",
        description="Test each series in levels and differences, with a constant and with a trend.",
        epilog=_TABLE_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    commands.add_parser("new", help="start a study of your own")  # parses its own words
    commands.add_parser("paper", help="replicate the paper in a folder")  # parses its own words
    for command in (test, table):
        command.register("action", None, _Single)
    table.add_argument("file", metavar="FILE", help=_FILE_HELP)
    for add_group in (_add_table, _add_series, _add_spelling):
        add_group(table)
    for add_group in (
        _add_usual,
        _add_series,
        _add_test,
        _add_terms,
        _add_output,
        _add_spelling,
        _add_options,
    ):
        add_group(test)

    flags = parser.parse_args(words)
    if flags.file is None and flags.compare:  # in `--compare FILE`, the flag took the file
        flags.file = flags.compare.pop()
    if flags.file is None:
        test.error("the following arguments are required: FILE")
    return flags


def _add_usual(parser: argparse.ArgumentParser) -> None:
    """With the lines above them, these fill a terminal's first screen."""
    add = parser.add_argument_group("most users need only these").add_argument
    add("file", nargs="?", metavar="FILE", help=_FILE_HELP)
    add("--robust", action="store_true", help="a verdict that needs no choices")
    add("--order", action="store_true", help="how many differences each series needs")
    add("--panel", action="store_true", help="test all the series together")
    add("--bubbles", action="store_true", help="find and date explosive episodes")
    add("--test", metavar="NAME", help="ADF, KPSS or another of those listed at the end")
    _add_column_and_log(add)
    add(
        "--trend",
        choices=[*TERMS, "auto"],
        metavar="n|c|ct|auto",
        help="none, a constant (default), or also a trend",
    )
    add(
        "--lags",
        metavar="K|RULE",
        help="a number, or a rule: auto, aic, maic (default: 0)",
        **_OF_THE_TEST,
    )
    add("--break", dest="breaks", **_repeatable("DATE|auto", "a new regime starts here"))
    add("--seasons", type=_period, metavar="N|auto", help="a mean for each season; auto: by dates")
    add("--plot", metavar="FILE", help="draw each series: .pdf, .png or .svg")
    add("--latex", action=_Form, help="print tables for a paper; or --markdown, --csv, --json")
    add(
        "--list",
        dest="list_only",
        action="store_true",
        help="show how the file is read, and test nothing",
    )
    add("-h", "--help", action="help", help="this screen, and then all the other flags")


def _add_column_and_log(add: Callable[..., Any]) -> None:
    add("--column", dest="columns", **_repeatable("NAME", "test only this series"))
    add("--log", action="store_true", help="take natural logarithms")


def _add_series(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("which series").add_argument
    add("--by", **_repeatable("NAME", "split a long panel by this column"))
    add("--where", **_repeatable("NAME=VALUE", "keep only this member of a panel"))
    add("--sheet", metavar="NAME", help="read only this sheet, or this member of a zip archive")
    add("--start", metavar="DATE", help="first period, such as 2012, 2012Q1 or 2012-01-31")
    add("--end", metavar="DATE", help="last period, inclusive")
    add("--log-positive", action="store_true", help="log only the series that are positive")
    add("--diff", action="store_true", help="take first differences, after --log")
    add(
        "--gaps",
        choices=["keep", "drop"],
        help="test the observations at their true dates, or join them across a gap",
    )


def _add_test(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("which test").add_argument
    add(
        "--seasonal-roots",
        action="store_true",
        help="test for seasonal unit roots; with --order, find the seasonal order first",
    )
    add(
        "--level",
        type=float,
        default=0.05,
        metavar="P",
        help="of the verdicts in a table (default: %(default)s)",
    )
    add("--adjust", choices=ADJUSTMENTS, help="add q-values, which the verdicts then follow")
    add(
        "--replications",
        action=_TestOption,
        type=int,
        metavar="M",
        help="series to simulate (mle: 9999; robust: 1999)",
    )
    add("--like", action=_TestOption, choices=PACKAGES, help="give the numbers of that package")
    add("--seed", type=int, metavar="N", help="make simulated p-values repeatable")
    parser.set_defaults(options={})


def _add_table(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the table").add_argument
    add(
        "--output", dest="outputs", **_repeatable("FILE", "save as .tex, .docx, .xlsx, .md or .csv")
    )
    _add_column_and_log(add)
    add("--test", dest="tests", **_repeatable("NAME", "a test (default: ADF, PP and KPSS)"))
    add("--trend", dest="trends", **_repeatable("n|c|ct", "its terms (default: c and ct)"))
    add("--difference", dest="differences", type=int, **_repeatable("D", "rows (default: 0 and 1)"))
    add("--lags", metavar="K|RULE", help="for every test (default: by BIC)", **_OF_THE_TEST)
    add("--method", metavar="NAME", help="simulated (default), sieve or wild", **_OF_THE_TEST)
    add("--like", action=_TestOption, choices=PACKAGES, help="give the numbers of that package")
    add("--replications", metavar="M", help="series behind each p-value", **_OF_THE_TEST)
    add("--seed", type=int, default=0, metavar="N", help="of those series (default: 0)")
    add("--seasons", type=_period, metavar="N|auto", help="a mean for each season; auto: by dates")
    add("--panel", action="store_true", help="the series are members: LLC, IPS, Fisher and CIPS")
    add("--no-order", dest="with_order", action="store_false", help="leave out the last column")
    add("--level", type=float, default=0.05, metavar="P", help="of that order (default: 0.05)")
    for form in ("--latex", "--markdown", "--csv"):
        add(form, action=_Form, help="print the table in that format")
    parser.set_defaults(options={}, form="text")


def _add_terms(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what the series moves around").add_argument
    add("--break-in", choices=["level", "slope", "both"], help="what breaks (default: level)")
    add("--max-breaks", type=int, metavar="1|2", help="search for so many breaks at unknown dates")


def _add_output(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add(
        "--compare",
        nargs="*",
        metavar="TEST",
        help="also run these tests, such as WS ADF:lags=4 (default: ADF, DF-GLS and KPSS)",
    )
    add(
        "--interval",
        nargs="?",
        const=0.95,
        type=float,
        metavar="LEVEL",
        help="an interval for rho and the half-life (default level: %(const)s)",
    )
    add("--json", action=_Form, help="print an object for each series")
    add("--csv", action=_Form, help="print a row for each series")
    add("--markdown", action=_Form, help="print the tables in Markdown")
    parser.set_defaults(form="text")


def _add_spelling(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("where the file is ambiguous").add_argument
    add("--time", metavar="NAME", help="the time column, several as in year,month, or none")
    add("--missing", **_repeatable("CODE", "a code for a missing value, or none to guess no codes"))
    add("--dash", choices=["missing", "zero"], help="what a lone - means")
    add("--date-order", choices=["dmy", "mdy", "ymd"], help="how to read 01/02/03")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add(
        "--separator",
        metavar="NAME",
        help="comma, semicolon, tab, pipe, space, aligned, fixed or none",
    )
    add("--encoding", metavar="NAME", help="such as cp1250 or shift-jis")
    add(
        "--layout",
        choices=["seasons", "annual"],
        help="whether 4 or 12 labels against the years are one series, or each an annual one",
    )


def _add_options(parser: argparse.ArgumentParser) -> None:
    """A flag for each option of any test, unless the command has that flag already."""
    add = parser.add_argument_group("options of the tests named in brackets").add_argument
    for option in registered_options():
        metavar, text = _OPTION_HELP.get(option.name, ("VALUE", option.help))
        tests = ", ".join(option.tests) if len(option.tests) <= _MOST_TESTS_NAMED else "most tests"
        text = f"{text} [{tests}]".lstrip()
        with suppress(argparse.ArgumentError):
            add(option.flag, metavar=metavar, help=text.replace("%", "%%"), **_OF_THE_TEST)


def _names_of_tests() -> str:
    names = f"{', '.join(TESTS)}, or your own as module:name"
    return "tests:\n" + textwrap.indent(textwrap.fill(names, 76, break_on_hyphens=False), "  ")


def _repeatable(metavar: str, text: str) -> dict[str, Any]:
    return {"action": "append", "metavar": metavar, "help": f"{text}; repeatable"}


def _period(text: str) -> int | str:
    if text == "auto":
        return text
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"must be a whole number or auto, not {text!r}")
    return int(text)
