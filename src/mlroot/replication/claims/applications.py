"""Claims about the two applications."""

from collections.abc import Iterator
from functools import partial

from mlroot.experiments import conventions_2011 as authors
from mlroot.replication.claims.claim import Claim, Run, check

_PRINTED_DIGIT = 0.005


def _decision(run: Run, series: str, test: str, level: float, rejects: bool) -> Claim:
    """By the critical values that the authors used."""
    row = run.row("applications", series=series, test=test)
    rule = authors.fuller_critical_value
    if test != "DF":
        rule = partial(authors.published_critical_value, "pivotal")
    name = test.removesuffix("-2011")
    verb = "rejects" if rejects else "does not reject"
    return Claim(
        f"{series}/{name}-at-{level:.0%}",
        f"{name} {verb} at {level:.0%}: critical value and statistic",
        rule(level, row["nobs"]),
        row["stat"],
        relation="<=" if rejects else ">=",
    )


def _sample(run: Run, series: str, nobs: int) -> Iterator[Claim]:
    found = run.row("applications", series=series)["nobs"]
    yield Claim(f"{series}/length", "Years in the series", nobs, found)
    least = run.row("diagnostics", series=series)["least_ljung_box_pvalue"]
    statement = "The residuals are not autocorrelated: least Ljung-Box p-value"
    yield Claim(f"{series}/no-autocorrelation", statement, 0.05, least, relation=">=")


@check
def velocity(run: Run) -> Iterator[Claim]:
    yield from _sample(run, "velocity", 102)
    shapiro = run.row("diagnostics", series="velocity")["shapiro_pvalue"]
    statement = "The residuals are not normal: Shapiro-Wilk p-value"
    yield Claim("velocity/not-normal", statement, 0.05, shapiro, relation="<=")
    for name, test, printed in (("MLEp", "MLEp-2011", -0.26), ("DF", "DF", -3.28)):
        stat = run.row("applications", series="velocity", test=test)["stat"]
        yield Claim(f"velocity/{name}", f"The {name} statistic", printed, stat, _PRINTED_DIGIT)
    yield _decision(run, "velocity", "MLEp-2011", 0.1, rejects=False)
    yield _decision(run, "velocity", "DF", 0.05, rejects=True)
    yield _decision(run, "velocity", "DF", 0.01, rejects=False)


@check
def bond_spread(run: Run) -> Iterator[Claim]:
    yield from _sample(run, "bond_spread", 2010 - 1976 + 1)
    yield _decision(run, "bond_spread", "MLEp-2011", 0.1, rejects=True)
    yield _decision(run, "bond_spread", "DF", 0.1, rejects=False)
