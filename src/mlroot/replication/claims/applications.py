"""Claims about the two applications."""

import math
from collections.abc import Iterator

from mlroot.experiments.published.claims import Claim, Z
from mlroot.replication.claims.claim import Finding, Run, check
from mlroot.unitroot import conventions_2011 as authors

_NAMES = {"velocity": "Velocity", "bond_spread": "Bond spread"}
_ROUNDING = 0.005  # of a printed statistic
_DIAGNOSTIC_LEVEL = 0.05


def _statistic(run: Run, series: str, test: str) -> float:
    """Return the statistic of a 2011 test. DF-2011 differs from DF only in its critical values."""
    row = {"MLEp": "MLEp-2011", "DF": "DF"}[test]
    return run.row("applications", series=series, test=row)["stat"]


def _decision(run: Run, series: str, test: str, level: float, rejects: bool) -> Claim:
    """Return the claim that a 2011 test decides so, by the critical value that the authors used."""
    nobs = run.row("applications", series=series)["nobs"]
    critical_values = {
        "MLEp": authors.published_critical_value("pivotal", level, nobs),
        "DF": authors.fuller_critical_value(level, nobs),
    }
    verb = "rejects" if rejects else "does not reject"
    return Claim(
        f"{series}/{test}-at-{level:.0%}",
        f"{_NAMES[series]}: {test}-2011 {verb} at {level:.0%}, critical value and statistic",
        published=critical_values[test],
        reproduced=_statistic(run, series, test),
        relation="<=" if rejects else ">=",
    )


def _sample(run: Run, series: str, years: int) -> Iterator[Claim]:
    """Yield the claims that the series has this length, and that an AR(1) fits it."""
    yield Claim(
        f"{series}/length",
        f"{_NAMES[series]}: years in the series",
        published=years,
        reproduced=run.row("applications", series=series)["nobs"],
    )
    yield Claim(
        f"{series}/no-autocorrelation",
        f"{_NAMES[series]}: the residuals are not autocorrelated, least Ljung-Box p-value",
        published=_DIAGNOSTIC_LEVEL,
        reproduced=run.row("diagnostics", series=series)["least_ljung_box_pvalue"],
        relation=">=",
    )


@check("the tests of velocity")
def velocity(run: Run) -> Iterator[Claim]:
    yield from _sample(run, "velocity", years=102)
    yield Claim(
        "velocity/not-normal",
        "Velocity: the residuals are not normal, Shapiro-Wilk p-value",
        published=_DIAGNOSTIC_LEVEL,
        reproduced=run.row("diagnostics", series="velocity")["shapiro_pvalue"],
        relation="<=",
    )
    for test, printed in (("MLEp", -0.26), ("DF", -3.28)):
        statistic = _statistic(run, "velocity", test)
        yield Claim(f"velocity/{test}", f"Velocity: {test}-2011", printed, statistic, _ROUNDING)
    yield _decision(run, "velocity", "MLEp", 0.1, rejects=False)
    yield _decision(run, "velocity", "DF", 0.05, rejects=True)
    yield _decision(run, "velocity", "DF", 0.01, rejects=False)


@check("the tests of the bond spread")
def bond_spread(run: Run) -> Iterator[Claim]:
    yield from _sample(run, "bond_spread", years=2010 - 1976 + 1)
    yield _decision(run, "bond_spread", "MLEp", 0.1, rejects=True)
    yield _decision(run, "bond_spread", "DF", 0.1, rejects=False)


@check("velocity in logs")
def velocity_in_logs(run: Run) -> Iterator[Claim]:
    row = run.row("log_velocity", test="DF")
    yield Finding(
        "velocity/logs",
        "Velocity in logs: DF-2011 does not reject even at 10%, critical value and statistic",
        published=authors.fuller_critical_value(0.1, row["nobs"]),
        reproduced=row["stat"],
        relation=">=",
    )


def _leads(run: Run, name: str, statement: str, stronger: str, weaker: str) -> Claim:
    """Return the claim that one test has more power than another from velocity's start."""
    first = run.row("velocity_start", test=stronger)
    second = run.row("velocity_start", test=weaker)
    return Finding(
        name,
        statement,
        published=0,
        reproduced=first["power_pct"] - second["power_pct"],
        tolerance=Z * (first["se_pct"] + second["se_pct"]),  # whatever their correlation
        relation=">=",
        rival=0,
    )


@check("power from velocity's start")
def velocity_starts_far_out(run: Run) -> Iterator[Claim]:
    statement = "Velocity: from a start as far out as its own, DF has more power than MLEp, points"
    yield _leads(run, "velocity/far-start", statement, "DF", "MLEp")
    statement = "Velocity: from there DF has more power than the robust test too, points"
    yield _leads(run, "velocity/far-start-robust", statement, "DF", "robust")
    statement = "Velocity: from there the robust test gains if told that there is no trend, points"
    yield _leads(run, "velocity/read-as-drift", statement, "robust-no-trend", "robust")


@check("the bond spread under the wild bootstrap")
def bond_spread_under_the_wild_bootstrap(run: Run) -> Iterator[Claim]:
    usual = run.row("applications", series="bond_spread", test="MLEp")["pvalue"]
    wild = run.row("applications", series="bond_spread", test="MLEp-wild")["pvalue"]
    level = 0.1  # near which the p-value lies
    yield Finding(
        "bond_spread/wild",
        "Bond spread: the wild bootstrap raises the p-value of MLEp",
        published=usual,
        reproduced=wild,
        tolerance=Z * math.sqrt(level * (1 - level) / run.settings["resamples"]),
        relation=">=",
        rival=usual,
    )
