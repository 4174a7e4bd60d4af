"""Checks of an experiment against a file of printed cells."""

import math

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import ROOT
from scipy import stats

import mlroot
from mlroot.experiments.published.claims import FALSE_ALARM, Z
from mlroot.experiments.published.power import judge_rates, printed_rates
from mlroot.experiments.published.settings import Published
from mlroot.experiments.study import Study
from mlroot.pipeline.config import CriticalValues, Experiment
from mlroot.replication.claims.table1 import beside_published

TABLE_1 = ROOT / "data/published/table1.csv"
DESIGN = {"lengths": 30, "rho": [0.65, 1], "tests": ["DF-2011", "MLEp-2011"], "replications": 7000}


def simulate(design, rng=0):
    keys = dict(design)
    return mlroot.power(keys.pop("lengths"), keys.pop("rho", ()), rng=rng, **keys)


def published_as(folder, text, **settings):
    path = folder / "printed.csv"
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return Published.checked({"file": str(path), **settings})


@pytest.fixture(scope="module")
def study():
    return Study.checked(DESIGN)


@pytest.fixture(scope="module")
def power():
    return simulate(DESIGN)


def test_an_experiment_gets_the_tolerances_of_table_1(study, power):
    verdicts = judge_rates(study, Published(file=str(TABLE_1), replications=25_000), power)
    expected = beside_published(power, pd.read_csv(TABLE_1))
    assert verdicts.claims["verdict"].tolist() == ["reproduced"] * 4
    assert verdicts.claims["published"].tolist() == expected["published"].tolist()
    assert verdicts.claims["tolerance"].tolist() == pytest.approx(list(Z * expected["error"]))
    assert "176 of the 180 numbers" in verdicts.markdown()


def test_the_tolerance_holds_both_sides_and_the_rounding(study, power, tmp_path):
    published = published_as(tmp_path, "rho,test,power_pct,replications,\n0.650,DF-2011,40,500,\n")
    claim = judge_rates(study, published, power).claims.iloc[0]
    variance = 40 * 60 * (1 / 500 + 1 / 7000) + 1 / 12
    assert claim["claim"] == "power_pct/rho=0.65/test=DF-2011"
    assert claim["tolerance"] == pytest.approx(Z * math.sqrt(variance), rel=0.01)


def test_unstated_replications_are_taken_to_be_ours_and_a_tiny_run_decides_nothing():
    design = DESIGN | {"replications": 200}
    verdicts = judge_rates(Study.checked(design), Published(file=str(TABLE_1)), simulate(design))
    assert set(verdicts.claims["verdict"]) == {"inconclusive"}
    assert "taken to have had 200 replications" in verdicts.markdown()


def test_a_check_is_inconclusive_if_the_print_is_too_noisy_to_matter(study, power, tmp_path):
    published = published_as(tmp_path, "rho,test,power_pct\n0.65,DF-2011,55\n", replications=100)
    assert judge_rates(study, published, power).claims["verdict"].item() == "inconclusive"


def test_the_error_of_a_simulated_critical_value_counts_on_both_sides(study, power, tmp_path):
    published = published_as(tmp_path, "rho,test,power_pct\n0.65,DF-2011,44.0\n")
    assert judge_rates(study, published, power).claims["verdict"].item() == "failed"
    noisy = power.assign(se_pct=np.hypot(power["se_pct"], 1))
    claim = judge_rates(study, published, noisy).claims.iloc[0]
    variance = 2 * 42 * 58 / 7000 + 2 * 1**2 + 0.1**2 / 12
    assert claim["tolerance"] == pytest.approx(Z * math.sqrt(variance), rel=0.01)
    assert claim["verdict"] == "reproduced"


@pytest.mark.parametrize(
    ("errors", "failed"),
    [([0], []), ([1.5], ["table/mean-z"]), ([2.5, 2.5, -2.5, -2.5], ["table/rms-z"])],
)
def test_small_errors_in_every_cell_fail_the_table_as_a_whole(tmp_path, errors, failed):
    """The errors are in standard errors of a difference, and repeat down the table."""
    design = {"lengths": [20, 25, 30], "rho": [0.6, 0.7, 0.8, 1], "tests": ["DF", "MLEp"]}
    design["replications"] = 5000
    power = simulate(design)
    shift = np.resize(errors, len(power)) * math.sqrt(2) * power["se_pct"]
    printed = power[["nobs", "rho", "test"]].assign(power_pct=power["power_pct"] + shift)
    published = published_as(tmp_path, printed.to_csv(index=False))
    verdicts = judge_rates(Study.checked(design), published, power)
    assert set(verdicts.claims["verdict"]) == {"reproduced"}
    assert verdicts.whole.query("verdict == 'failed'")["claim"].tolist() == failed
    assert ("The table as a whole: failed" in verdicts.markdown()) == bool(failed)


def test_the_limit_of_the_mean_z_allows_for_cells_that_share_their_series(tmp_path):
    """Four tests that nearly always agree, at raw and at equal size, in independent true runs."""
    design = {"lengths": 20, "rho": [0.5, 0.6, 0.7], "replications": 500}
    design["tests"] = ["MLEp", "MLEn", "MLEp-2011", "MLEn-2011"]
    trials = 40
    shares = []
    for trial in range(trials):
        text = simulate(design, rng=trials + trial).to_csv(index=False)
        ours = simulate(design, rng=trial)
        bias = judge_rates(Study.checked(design), published_as(tmp_path, text), ours).whole.iloc[0]
        shares.append(bias["reproduced"] / bias["tolerance"])
    spread = math.sqrt(np.mean(np.square(shares))) * stats.norm.isf(FALSE_ALARM / 4)
    assert spread == pytest.approx(1, abs=Z / math.sqrt(2 * trials))


def test_the_error_of_size_adjusted_power_matches_its_scatter(tmp_path):
    """Each comparison is of two independent runs, of unequal size, of one true design."""
    design = {"lengths": 20, "rho": 0.6, "tests": "MLEp"}
    study = Study.checked(design | {"replications": 2000})
    trials = 120
    scores = []
    for trial in range(trials):
        ours = simulate(design | {"replications": 2000}, rng=trial)
        theirs = simulate(design | {"replications": 500}, rng=trials + trial)
        text = theirs[["adjusted_pct", "replications"]].to_csv(index=False, float_format="%.3f")
        scores.append(judge_rates(study, published_as(tmp_path, text), ours).claims["z"].item())
    assert math.sqrt(np.mean(np.square(scores))) == pytest.approx(1, abs=Z / math.sqrt(2 * trials))


@pytest.mark.parametrize(("printed", "verdict"), [(59.6, "differs"), (80, "failed")])
def test_a_cell_is_excused_only_while_the_other_row_agrees(
    study, power, tmp_path, printed, verdict
):
    swapped = {"where": {"test": "DF-2011"}, "instead": {"test": "MLEp-2011"}, "reason": "swapped"}
    text = f"test,rho,power_pct\nDF-2011,1,4.9\nDF-2011,0.65,{printed}\n"
    verdicts = judge_rates(study, published_as(tmp_path, text, differences=[swapped]), power)
    assert verdicts.claims["verdict"].tolist() == ["reproduced", verdict]
    assert set(verdicts.claims["table_verdict"]) == {verdict}
    assert ("swapped" in verdicts.markdown()) == (verdict == "differs")


def test_a_copy_of_the_results_serves_as_a_published_file(tmp_path):
    design = {"lengths": 30, "local_to_unity": -7, "tests": ["MLEn", "envelope"]}
    design |= {"vary": {"trend": ["c", "ct"]}, "replications": 1000}
    power = simulate(design)
    for table in (power, power.drop(columns="rho").assign(c=-7)):
        published = published_as(tmp_path, table.to_csv(index=False))
        claims = judge_rates(Study.checked(design), published, power).claims
        assert claims["z"].tolist() == pytest.approx([0] * 8, abs=1e-6)
        assert claims["reproduced"].tolist() == pytest.approx(claims["published"].tolist())


HEADER = "rho,test,power_pct\n"
GOOD = HEADER + "1,DF-2011,5\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        (b"%PDF-1.7", "not a table"),
        (HEADER, "has no numbers"),
        ("rho,test\n1,DF-2011\n", "needs a column of printed numbers: power_pct or adjusted_pct"),
        ("rho,test,power\n1,DF-2011,5\n", "unknown column 'power'; did you mean 'power_pct'"),
        ("rho,rho,power_pct\n1,1,5\n", "'rho' is repeated"),
        (HEADER + "1,DF-2011\n", "line 2: 2 values under 3 column names"),
        (GOOD + "\n1,MLEp-2011,5%\n", "line 4: power_pct must be a number or a blank; got '5%'"),
        (HEADER + "1,DF-2011,nan\n", "must be a number"),
        (HEADER + "1,DF-2011,105\n", "must be from 0 to 100"),
        ("rho,test,power_pct,replications\n1,DF-2011,5,2.5\n", "must be a whole number"),
        (GOOD + "1.0,DF-2011,6\n", "line 3 repeats the cell of line 2"),
        (GOOD + "1,DF-2012,6\n", "line 3: unknown test 'DF-2012'; did you mean 'DF-2011'"),
        ("rho,power_pct\n1,5\n", "fits 2 rows of the results; add the column 'test'"),
        (HEADER + "0.5,DF-2011,5\n", "none of the cells that are simulated"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(study, tmp_path, text, cause):
    with pytest.raises(mlroot.InputError, match=f"printed.csv.*{cause}"):
        printed_rates(study, published_as(tmp_path, text))


@pytest.mark.parametrize(
    ("where", "instead", "cause"),
    [
        ({"tset": "DF-2011"}, {"rho": 0.65}, "did you mean 'test'"),
        ({"test": "MLEp-2011"}, {"rho": 0.65}, "no printed cell has test=MLEp-2011"),
        ({"test": "DF-2011"}, {"rho": 0.7}, "no row with rho=0.7, test=DF-2011"),
    ],
)
def test_a_difference_that_cannot_be_tested_is_refused(study, tmp_path, where, instead, cause):
    difference = {"where": where, "instead": instead, "reason": "why"}
    with pytest.raises(mlroot.InputError, match=cause):
        printed_rates(study, published_as(tmp_path, GOOD, differences=[difference]))


def test_the_second_paper_has_a_simulated_cell_for_every_printed_number(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)  # as under `mlroot paper DIR`
    config = yaml.safe_load((ROOT / "examples/ers1996.yaml").read_text("utf-8"))
    for key, kind, count in (
        ("experiments", Experiment, 910),
        ("critical_values", CriticalValues, 48),
    ):
        studies = [kind.checked(keys) for keys in config[key]]
        assert sum(len(study.printed(study.published).matches) for study in studies) == count
