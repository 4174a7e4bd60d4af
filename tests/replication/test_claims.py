"""The checks against the paper pass for the authors' conventions, and fail for others."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, autoregression

import mlroot
from mlroot.pipeline import applications
from mlroot.replication import data
from mlroot.replication.claims import table1
from mlroot.replication.claims.claim import NotApplicable, Run

PUBLISHED = pd.read_csv(ROOT / "data/published/table1.csv")
LAWS = ["normal", "stable", "garch"]
TESTS = ["DF-2011", "MLEn-2011", "MLEp-2011"]


def verdicts(power, **design):
    published = PUBLISHED[
        (PUBLISHED["nobs"] == 30) & PUBLISHED["innovation"].isin(power.innovation)
    ]
    tables = {"table1": power, "published_table1": published}
    run = Run(
        {"table1": {"lengths": 30, "rho": 1, "innovations": LAWS, "tests": TESTS} | design}, tables
    )
    return {claim.claim: claim.verdict for claim in table1.cells_of_table_1(run)}


def simulate(tests=TESTS, laws="normal", **settings):
    return mlroot.power(
        30, [*table1.ALTERNATIVES, 1], innovation=laws, tests=tests, rng=0, **settings
    )


@pytest.mark.parametrize(("replications", "verdict"), [(300, "inconclusive"), (7000, "reproduced")])
def test_table_1_replicates_at_any_scale(replications, verdict):
    judged = verdicts(simulate(laws=LAWS, replications=replications))
    assert list(judged.values()) == [verdict] * (45 + 3)


def test_table_1_fails_with_divisor_n_minus_3():
    power = simulate([*TESTS[:2], "MLEp"]).replace({"MLEp": "MLEp-2011"})
    judged = verdicts(power)
    assert judged["table1/largest-z"] == judged["table1/rms-z"] == "failed"


def test_table_1_fails_with_a_zero_start():
    power = simulate(start="zero")
    judged = verdicts(power)
    assert judged["table1/largest-z"] == judged["table1/rms-z"] == "failed"
    with pytest.raises(NotApplicable, match="in its first value"):
        verdicts(power, start="zero")


def test_a_large_level_changes_no_application():
    y = pd.Series(np.round(10 * autoregression(0.9, 60)), name="y")
    plain = applications.run_tests(applications.RealSeries(y), 0, 99)["stat"]
    raised = applications.run_tests(applications.RealSeries(y + 1e14), 0, 99)["stat"]
    assert raised.tolist() == pytest.approx(plain.tolist())


# The authors rounded the annual yields to two decimals.
@pytest.mark.parametrize(("name", "error"), [("velocity", 1e-7), ("bond_spread", 0.003)])
def test_applications_equal_the_authors_r_package(name, error):
    raw = (pd.read_csv(ROOT / f"data/{file}.csv") for file in ("nelson_plosser", "bond_yields"))
    tests = applications.run_tests(
        applications.RealSeries(data.paper_series(*raw)[name]), 0, 99
    ).set_index("test")
    expected = pd.read_csv(ROOT / "tests/data/applications.csv", index_col="series").loc[name]
    assert tests["nobs"]["DF"] == expected["nobs"]
    for ours, theirs in {
        ("MLEp", "stat"): "pivotal",
        ("MLEp-2011", "stat"): "pivotal_2011",
        ("DF", "stat"): "dickey_fuller",
        ("MLEp", "rho"): "rho",
        ("MLEn-exact", "pvalue"): "exact_pvalue_normalized",
    }.items():
        assert tests.loc[ours] == pytest.approx(expected[theirs], abs=error)
