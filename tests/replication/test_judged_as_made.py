"""The paper's remarks on power and size are judged as its authors made them."""

import math

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT

import mlroot
from mlroot.replication.claims import power, size, student
from mlroot.replication.claims.claim import Run
from mlroot.replication.claims.statements import with_statements
from mlroot.replication.claims.table1 import ALTERNATIVES, LAWS, REPLICATIONS, TESTS_2011
from mlroot.replication.pivotal_edge import paired_error
from mlroot.simulation.innovations import Normal

PUBLISHED = pd.read_csv(ROOT / "data/published/table1.csv")
DESIGN = {"lengths": 30, "rho": 1, "innovations": LAWS, "tests": TESTS_2011}


def as_results(cells):
    """Printed cells, as if a run at the paper's scale had given exactly those."""
    error = np.sqrt(cells["power_pct"] * (100 - cells["power_pct"]) / REPLICATIONS)
    return cells.assign(se_pct=error, adjusted_pct=np.nan, adjusted_se_pct=np.nan).assign(
        replications=REPLICATIONS, failed=0
    )


def verdicts(check, **tables):
    tables = {"table1": as_results(PUBLISHED), "published_table1": PUBLISHED} | tables
    run = Run({"table1": DESIGN, "student_t": {"df": 5}}, tables)
    return {claim.claim: claim.verdict for claim in check(run)}


def test_the_paired_error_is_the_spread_of_the_edge_between_studies():
    studies, replications, pilots = 40, 2000, 8
    edges = []
    for seed in range(studies):
        table = mlroot.power(
            30, ALTERNATIVES, tests=["MLEp", "MLEn"], replications=replications, rng=seed
        )
        means = table.groupby("test")["adjusted_pct"].mean()
        edges.append(means["MLEp"] - means["MLEn"])
    errors = np.array([paired_error(Normal(), 30, replications, seed) for seed in range(pilots)])
    error_of_the_spread = 1 / math.sqrt(2 * (studies - 1))  # both relative
    error_of_the_mean = errors.std(ddof=1) / errors.mean() / math.sqrt(pilots)
    tolerance = 3 * math.hypot(error_of_the_spread, error_of_the_mean)
    assert np.std(edges, ddof=1) == pytest.approx(errors.mean(), rel=tolerance)


@pytest.mark.parametrize(
    ("edges", "verdict"),
    [([0.0] * 3 + [0.8] * 9, "reproduced"), ([0.1] * 12, "inconclusive"), ([-0.5] * 12, "failed")],
)
def test_the_edge_of_mlep_is_judged_over_all_laws_and_lengths(edges, verdict):
    table = pd.DataFrame({"edge": edges, "se": 0.2})
    judged = verdicts(power.pivotal_against_normalized, pivotal_edge=table)
    assert judged["power/pivotal-better"] == verdict


def test_the_printed_table_bears_out_inflated_size_but_for_the_mle_under_stable_errors():
    judged = verdicts(size.size_under_other_errors)
    assert judged.pop("size/inflated-stable") == "differs"
    assert set(judged.values()) == {"reproduced"}


@pytest.mark.parametrize(("loss", "verdict"), [(0.6, "inconclusive"), (3, "failed")])
def test_one_cell_under_t_errors_is_held_to_the_margin_of_one_cell(loss, verdict):
    """The mean of the 16 cells would move by a sixteenth of the loss."""
    under_t = as_results(PUBLISHED.query("innovation == 'normal'")).assign(innovation="t(df=5)")
    under_t.loc[(under_t["nobs"] == 30) & (under_t["rho"] == 0.65), "power_pct"] -= loss
    judged = verdicts(student.student_errors_on_the_whole_grid, student_t=under_t)
    assert judged == {"student/no-difference": verdict, "student/size": "reproduced"}


def statement_verdicts(checks):
    table = pd.DataFrame(checks.items(), columns=["claim", "verdict"])
    table = with_statements(table.assign(reason="", topic="", group="check"))
    return table.query("group == 'statement'").set_index("claim")["verdict"].to_dict()


def test_a_sentence_counts_once_and_has_the_worst_verdict_of_its_checks():
    checks = verdicts(size.size_under_other_errors) | {"velocity/length": "reproduced"}
    del checks["size/alike"]
    assert statement_verdicts(checks) == {"statement/size": "differs"}


def test_a_statement_is_not_reproduced_by_a_part_of_its_checks():
    assert statement_verdicts({"size/alike": "reproduced"}) == {"statement/pivotal": "inconclusive"}
