"""Which test has the more power: MLEp against Dickey-Fuller, and against MLEn."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from mlroot.experiments.published.claims import Claim, Z
from mlroot.replication.claims.claim import Finding, Run, check
from mlroot.replication.claims.table1 import (
    ALTERNATIVES,
    LAWS,
    NEAR,
    Estimate,
    authors_cells,
    contrast,
    effect,
    mean_difference,
    require_the_same_series,
)
from mlroot.replication.design import in_print


@check("the gain of MLEp-2011 over DF-2011")
def gain_as_published(run: Run) -> Iterator[Claim]:
    for law in LAWS:
        gain = contrast(
            run,
            f"power/gain-{law}",
            f"MLEp-2011 has more power than DF-2011, {in_print(law)} errors: mean gain, points",
            test="MLEp-2011",
            less="DF-2011",
            innovation=law,
            rho=ALTERNATIVES,
        )
        yield effect(gain)


@check("the gain of MLEp over DF")
def gain_at_the_right_size(run: Run) -> Iterator[Claim]:
    for law in LAWS:
        gain = mean_difference(*_mle_and_dickey_fuller(run, law))
        yield Finding(
            f"sized/gain-{law}",
            f"MLEp has more power than DF, {in_print(law)} errors: mean gain, points",
            published=0,
            reproduced=gain.value,
            tolerance=Z * gain.error,
            relation=">=",
            rival=0,
        )

    mle, dickey_fuller = _mle_and_dickey_fuller(run, "stable")
    raw_gain = mean_difference(mle, dickey_fuller)
    adjusted_gain = mean_difference(mle, dickey_fuller, "adjusted_pct", "adjusted_se_pct")
    # The cells of one length share a critical value, so their errors may all add up.
    error = math.sqrt(len(ALTERNATIVES)) * adjusted_gain.error + raw_gain.error
    yield Finding(
        "adjusted/gain-stable",
        "At equal size MLEp's gain over DF under stable errors is above the raw one, points",
        published=raw_gain.value,
        reproduced=adjusted_gain.value,
        tolerance=Z * error,
        relation=">=",
        rival=raw_gain.value,
    )


def _mle_and_dickey_fuller(run: Run, law: str) -> list[pd.DataFrame]:
    return [authors_cells(run, test, innovation=law, rho=ALTERNATIVES) for test in ("MLEp", "DF")]


def _mean_edge_at_equal_size(run: Run) -> Estimate:
    """Return the mean of the edges by law and length, which are independent of each other."""
    edges = run.tables["pivotal_edge"]
    return Estimate(edges["edge"].mean(), math.hypot(*edges["se"]) / len(edges))


@check("the edge of MLEp over MLEn")
def pivotal_against_normalized(run: Run) -> Iterator[Claim]:
    """The paper concludes that "in general" MLEp has "slightly better power".

    It warns that size must be taken into account, so this is judged at equal size, over all
    the stationary cells of its table.
    """
    as_printed = contrast(
        run,
        "power/edge",
        "MLEp-2011 rejects slightly more often than MLEn-2011: mean edge, points",
        test="MLEp-2011",
        less="MLEn-2011",
        rho=ALTERNATIVES,
    )
    yield effect(as_printed)

    edge = _mean_edge_at_equal_size(run)
    yield Claim(
        "power/pivotal-better",
        "In general MLEp has more power than MLEn: mean edge at equal size, points",
        published=0,
        reproduced=edge.value,
        tolerance=Z * edge.error,
        relation=">=",
        rival=0,
    )
    yield Finding(
        "divisor/small-edge",
        "MLEp's mean edge over MLEn at equal size is under two points",
        published=NEAR,
        reproduced=edge.value,
        tolerance=Z * edge.error,
        relation="<=",
        rival=NEAR,
    )


@check("the edge of MLEp-2011 in a short series")
def edge_in_a_short_series(run: Run) -> Iterator[Claim]:
    """With normal errors MLEp has the right size, so what MLEp-2011 gains over it is excess size.

    The two differ only on the series that fall between their critical values. That count is
    small, and has the variance of a Poisson one.
    """
    where: dict[str, Any] = {"innovation": "normal", "nobs": 30, "rho": ALTERNATIVES}
    statement = "The edge of MLEp-2011 over MLEn-2011 at n = 30, normal errors: points"
    edge = contrast(run, "divisor/edge", statement, "MLEp-2011", less="MLEn-2011", **where)
    yield effect(edge)

    oversized = authors_cells(run, "MLEp-2011", **where)
    sized = authors_cells(run, "MLEp", **where)
    require_the_same_series(oversized, sized)
    from_the_divisor = mean_difference(oversized, sized).value
    half_the_edge = edge.published / 2
    series = sized["replications"].sum()
    yield Finding(
        "divisor/excess-edge",
        "Over half of MLEp-2011's printed edge at n = 30 comes from the divisor n - 2: points",
        published=half_the_edge,
        reproduced=from_the_divisor,
        tolerance=Z * math.sqrt(100 * max(from_the_divisor, half_the_edge) / series),
        relation=">=",
        rival=half_the_edge,
    )
