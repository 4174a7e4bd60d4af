"""Claims about the two applications."""

import math
from collections.abc import Iterator
from functools import partial

from mlroot.experiments.published.claims import Claim, Z
from mlroot.replication.claims.claim import Run, check
from mlroot.unitroot import conventions_2011 as authors

_PRINTED_DIGIT = 0.005
_NAMES = {"velocity": "Velocity", "bond_spread": "Bond spread"}
Finding = partial(Claim, source="ours")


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
        f"{_NAMES[series]}: {name} {verb} at {level:.0%}, critical value and statistic",
        rule(level, row["nobs"]),
        row["stat"],
        relation="<=" if rejects else ">=",
    )


def _sample(run: Run, series: str, nobs: int) -> Iterator[Claim]:
    found = run.row("applications", series=series)["nobs"]
    yield Claim(f"{series}/length", f"{_NAMES[series]}: years in the series", nobs, found)
    least = run.row("diagnostics", series=series)["least_ljung_box_pvalue"]
    statement = f"{_NAMES[series]}: the residuals are not autocorrelated, least Ljung-Box p-value"
    yield Claim(f"{series}/no-autocorrelation", statement, 0.05, least, relation=">=")


@check
def velocity(run: Run) -> Iterator[Claim]:
    yield from _sample(run, "velocity", 102)
    shapiro = run.row("diagnostics", series="velocity")["shapiro_pvalue"]
    statement = "Velocity: the residuals are not normal, Shapiro-Wilk p-value"
    yield Claim("velocity/not-normal", statement, 0.05, shapiro, relation="<=")
    for name, test, printed in (("MLEp", "MLEp-2011", -0.26), ("DF", "DF", -3.28)):
        stat = run.row("applications", series="velocity", test=test)["stat"]
        yield Claim(f"velocity/{name}", f"Velocity: {name}", printed, stat, _PRINTED_DIGIT)
    yield _decision(run, "velocity", "MLEp-2011", 0.1, rejects=False)
    yield _decision(run, "velocity", "DF", 0.05, rejects=True)
    yield _decision(run, "velocity", "DF", 0.01, rejects=False)


@check
def bond_spread(run: Run) -> Iterator[Claim]:
    yield from _sample(run, "bond_spread", 2010 - 1976 + 1)
    yield _decision(run, "bond_spread", "MLEp-2011", 0.1, rejects=True)
    yield _decision(run, "bond_spread", "DF", 0.1, rejects=False)


@check
def velocity_in_levels(run: Run) -> Iterator[Claim]:
    row = run.row("log_velocity", test="DF")
    critical = authors.fuller_critical_value(0.1, row["nobs"])
    statement = "Velocity in logs: DF does not reject even at 10%, critical value and statistic"
    yield Finding("velocity/logs", statement, critical, row["stat"], relation=">=")


@check
def velocity_starts_far_out(run: Run) -> Iterator[Claim]:
    dickey_fuller, mle = (run.row("velocity_start", test=test) for test in ("DF", "MLEp"))
    lead = dickey_fuller["power_pct"] - mle["power_pct"]
    tolerance = Z * (dickey_fuller["se_pct"] + mle["se_pct"])
    statement = "Velocity: from a start as far out as its own, DF has the more power, points"
    yield Finding("velocity/far-start", statement, 0, lead, tolerance, ">=", rival=0)


@check
def bond_spread_under_the_wild_bootstrap(run: Run) -> Iterator[Claim]:
    usual, wild = (
        run.row("applications", series="bond_spread", test=test)["pvalue"]
        for test in ("MLEp", "MLEp-wild")
    )
    tolerance = Z * math.sqrt(0.1 * 0.9 / run.settings["resamples"])  # near the 10% level
    statement = "Bond spread: the wild bootstrap raises the p-value of MLEp"
    yield Finding("bond_spread/wild", statement, usual, wild, tolerance, ">=", rival=usual)
