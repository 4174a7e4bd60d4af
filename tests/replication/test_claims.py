"""The checks against the paper pass for the authors' conventions, and fail for others."""

import math

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, autoregression

import mlroot
from mlroot.replication import applications, data
from mlroot.replication.claims import student, table1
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
    found = verdicts(simulate(laws=LAWS, replications=replications))
    assert list(found.values()) == [verdict] * (45 + 2)


def test_table_1_fails_with_divisor_n_minus_3():
    power = simulate([*TESTS[:2], "MLEp"]).replace({"MLEp": "MLEp-2011"})
    found = verdicts(power)
    assert found["table1/largest-z"] == found["table1/rms-z"] == "failed"


def test_table_1_fails_with_a_zero_start():
    power = simulate(start="zero")
    found = verdicts(power)
    assert found["table1/largest-z"] == found["table1/rms-z"] == "failed"
    with pytest.raises(NotApplicable, match="start"):
        verdicts(power, start="zero")


def test_the_gap_under_t_errors_is_reported_with_its_interval():
    cells = pd.DataFrame({"nobs": 30, "rho": table1.ALTERNATIVES, "test": "MLEp-2011"})

    def claims(error):
        both = [
            cells.assign(innovation=law, power_pct=p) for law, p in (("normal", 20), ("t", 19.5))
        ]
        run = Run({"student_t": {"df": 5}}, {"student_gap": pd.concat(both).assign(se_pct=error)})
        return list(student.student_errors_in_a_short_series(run))

    same, small = claims(0.1 / math.sqrt(2))  # the mean of four differences is then good to 0.05
    assert (same.verdict, small.verdict) == ("differs", "reproduced")
    assert "-0.50 points (95% interval -0.60 to -0.40)" in same.reason
    assert {claim.verdict for claim in claims(0.3)} == {"inconclusive"}


def test_a_large_level_changes_no_application():
    y = pd.Series(np.round(10 * autoregression(0.9, 60)), name="y")
    plain, raised = (
        applications.run_tests(applications.Case(each), 0, 99)["stat"] for each in (y, y + 1e14)
    )
    assert raised.tolist() == pytest.approx(plain.tolist())


# The authors rounded the annual yields to two decimals.
@pytest.mark.parametrize(("name", "error"), [("velocity", 1e-7), ("bond_spread", 0.003)])
def test_applications_equal_the_authors_r_package(name, error):
    raw = (pd.read_csv(ROOT / f"data/{file}.csv") for file in ("nelson_plosser", "bond_yields"))
    found = applications.run_tests(
        applications.Case(data.paper_series(*raw)[name]), 0, 99
    ).set_index("test")
    expected = pd.read_csv(ROOT / "tests/data/applications.csv", index_col="series").loc[name]
    assert found["nobs"]["DF"] == expected["nobs"]
    for ours, theirs in {
        ("MLEp", "stat"): "pivotal",
        ("MLEp-2011", "stat"): "pivotal_2011",
        ("DF", "stat"): "dickey_fuller",
        ("MLEp", "rho"): "rho",
        ("MLEn-exact", "pvalue"): "exact_pvalue_normalized",
    }.items():
        assert found.loc[ours] == pytest.approx(expected[theirs], abs=error)
