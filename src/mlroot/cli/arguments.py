"""The flags of the command, and their help."""

import argparse
from typing import Any

import mlroot
from mlroot.estimation.ar1 import STATISTICS
from mlroot.sample.trends import TERMS
from mlroot.unitroot.mle import METHODS

_EXAMPLES = """\
examples:
  mlroot test rates.csv                         every series in the file
  mlroot test rates.csv --robust                a verdict that needs no choices
  mlroot test macro.csv --log --order --latex   orders of integration, for a paper
  mlroot test sales.csv --seasons auto --break 2020-03 --gaps keep
  mlroot test gdp.xlsx --column GDP --log --trend ct --lags auto
  mlroot test panel.dta --by country --csv      a row for each country
  mlroot test prices.csv --start 2010 --compare beside ADF, DF-GLS and KPSS
  cat values.txt | mlroot test - --json
"""
_STATUS = "\nThe exit status is 0 if any series was tested, and 2 if none could be.\n"


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="mlroot",
        description="The exact maximum-likelihood unit root test.",
        epilog=_EXAMPLES + "  mlroot paper replication --cores 2            rebuild the paper\n",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"mlroot {mlroot.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    test = commands.add_parser(
        "test",
        help="test the series in a file for a unit root",
        usage="mlroot test FILE [options]",
        description="Test the series in a file for a unit root.",
        epilog=_EXAMPLES + _STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    commands.add_parser("paper", help="replicate the paper in a folder")  # parses its own words
    test.add_argument(
        "file",
        metavar="FILE",
        help="CSV or other text, Excel, Stata or Parquet; - for standard input",
    )
    for add_group in (_add_series, _add_test, _add_terms, _add_output, _add_spelling):
        add_group(test)
    return parser


def _add_series(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("which series").add_argument
    add("--column", dest="columns", **_many("NAME", "test only this series"))
    add("--by", **_many("NAME", "split a long panel by this column"))
    add("--where", **_many("NAME=VALUE", "keep only this member of a panel"))
    add("--sheet", metavar="NAME", help="read only this sheet, or this member of a zip archive")
    add("--start", metavar="DATE", help="first period, such as 2012, 2012Q1 or 2012-01-31")
    add("--end", metavar="DATE", help="last period, inclusive")
    add("--log", action="store_true", help="take natural logarithms")
    add("--log-positive", action="store_true", help="log only the series that are positive")
    add("--diff", action="store_true", help="take first differences, after --log")
    add(
        "--gaps",
        choices=["keep", "drop"],
        help="test the observations at their true dates, or join them across a gap",
    )


def _add_test(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("which test").add_argument
    add("--robust", action="store_true", help="the test for real series, which needs no choices")
    add("--order", action="store_true", help="find how many differences each series needs")
    add("--max-order", type=int, metavar="K", help="the highest order to consider (default: 2)")
    add("--level", type=float, metavar="P", help="of the verdicts in a table (default: 0.05)")
    add("--adjust", choices=["fdr"], help="add q-values, which the verdicts then follow")
    add("--statistic", choices=list(STATISTICS), help="default: pivotal")
    add("--lags", type=_count, metavar="K|auto", help="lagged differences (default: 0)")
    add(
        "--method",
        choices=METHODS,
        help="source of the p-value (default: surface, or else a simulation); "
        "wild allows heavy tails and changing variance",
    )
    add("--replications", type=int, metavar="M", help="series to simulate (9999; robust: 1999)")
    add("--seed", dest="rng", type=int, metavar="N", help="make simulated p-values repeatable")


def _add_terms(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what the series moves around").add_argument
    add(
        "--trend",
        choices=[*TERMS, "auto"],
        help="none, a constant (default), or also a linear trend; auto is the robust default",
    )
    add("--seasons", type=_count, metavar="N|auto", help="a mean for each season; auto: by dates")
    add("--break", dest="breaks", **_many("DATE|auto", "a new regime starts here"))
    add("--break-in", choices=["level", "slope", "both"], help="what breaks (default: level)")


def _add_output(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    add = group.add_argument
    add("--list", dest="list_only", action="store_true", help="describe the file; test nothing")
    add("--compare", action="store_true", help="also run ADF, DF-GLS and KPSS")
    add(
        "--interval",
        nargs="?",
        const=0.95,
        type=float,
        metavar="LEVEL",
        help="an interval for rho and the half-life (default level: %(const)s)",
    )
    add("--plot", metavar="FILE", help="draw the series and its diagnostics: .pdf, .png or .svg")
    forms = group.add_mutually_exclusive_group()
    for form, text in (
        ("json", "an object for each series"),
        ("csv", "a row for each series"),
        ("markdown", "the tables in Markdown"),
        ("latex", "the tables in LaTeX"),
    ):
        forms.add_argument(
            f"--{form}", dest="form", action="store_const", const=form, help=f"print {text}"
        )
    parser.set_defaults(form="text")


def _add_spelling(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("where the file is ambiguous").add_argument
    add("--time", metavar="NAME", help="the time column, or none to take the rows in order")
    add("--missing", **_many("CODE", "read this as a missing value, or none to guess no codes"))
    add("--dash", choices=["missing", "zero"], help="what a lone - means")
    add("--date-order", choices=["dmy", "mdy", "ymd"], help="how to read 01/02/03")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add("--separator", metavar="NAME", help="comma, semicolon, tab, pipe, space or none")
    add("--encoding", metavar="NAME", help="such as cp1250 or shift-jis")


def _many(metavar: str, text: str) -> dict[str, Any]:
    return {"action": "append", "metavar": metavar, "help": f"{text}; repeatable"}


def _count(text: str) -> int | str:
    if text == "auto":
        return "auto"
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"must be a whole number or auto, not {text!r}")
    return int(text)
