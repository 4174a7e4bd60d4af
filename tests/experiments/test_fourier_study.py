"""A paper whose statistic the package lacks, with one short config for three of its tables."""

from pathlib import Path

import pytest
import yaml

from mlroot.experiments.critical_values import results
from mlroot.experiments.critical_values.simulation import simulate_batches
from mlroot.experiments.engine import labelled, run_cells
from mlroot.experiments.published.power import judge_rates
from mlroot.experiments.store import Store
from mlroot.pipeline.config import CriticalValues, Experiment

FOLDER = Path(__file__).parents[2] / "examples/bel2006"
CONFIG = yaml.safe_load((FOLDER / "config.yaml").read_text("utf-8"))
SMALL_TABLE = {"lengths": [100, 500], "vary": {"trend": ["c", "ct"], "k": [1, 2, 3]}}
SMALL_GRID = {"lengths": 100, "replications": 1000}


@pytest.fixture(autouse=True)
def in_the_study_folder(monkeypatch):
    monkeypatch.chdir(FOLDER)
    monkeypatch.syspath_prepend(FOLDER)


def test_its_critical_values_agree_with_print_and_not_with_those_of_another_frequency():
    study = CriticalValues.checked(CONFIG["critical_values"][0] | SMALL_TABLE)
    batches = simulate_batches(study, 0, range(study.batch_count()))
    surfaces = results.surface_table(study, batches)

    def verdicts(batches):
        quantiles = results.quantile_table(study, batches)
        return results.judge_quantiles(study, study.published, quantiles, surfaces).claims

    assert verdicts(batches)["verdict"].tolist() == ["reproduced"] * 36
    assert set(verdicts(batches[:, :, :, ::-1])["table_verdict"]) == {"failed"}


@pytest.mark.parametrize(("number", "printed"), [(1, 14), (2, 54)])
def test_no_rate_fails_against_print(number, printed):
    study = Experiment.checked(CONFIG["experiments"][number] | SMALL_GRID)
    cells = study.cells()
    power = labelled(cells, run_cells(cells, Store(0)))
    claims = judge_rates(study, study.published, power).claims
    assert len(claims) == printed
    assert "failed" not in {*claims["verdict"], *claims["table_verdict"]}
