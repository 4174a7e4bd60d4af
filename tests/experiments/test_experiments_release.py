"""The configs of each release give the rates that it gave, at 40 series a cell."""

import pandas as pd
import pytest
import yaml
from conftest import ROOT
from snakemake.utils import update_config

from mlroot.experiments.engine import labelled, run_cells
from mlroot.experiments.store import Store
from mlroot.replication.config import Config

CONFIGS = sorted(ROOT.glob("tests/data/studies-*/*.yaml"))


def chooses_lags_of_the_mle(study, table):
    """Those rows were corrected: the bootstrap chooses the lags again in each resample."""
    has_a_rule = (study.lags == "auto") | table["test"].str.contains("auto")
    return has_a_rule & table["test"].str.startswith("MLE")


@pytest.mark.parametrize("file", CONFIGS, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_a_released_config_gives_the_same_columns_and_numbers(file, monkeypatch):
    monkeypatch.chdir(ROOT)
    given = yaml.safe_load((ROOT / "config.yaml").read_text())
    update_config(given, yaml.safe_load(file.read_text()))
    config = Config.checked(given)
    studies = {each.name: each for each in config.experiments} or {"table1": config.table1}
    for title, study in studies.items():
        cells = study.model_copy(update={"replications": 40}).cells()
        table = labelled(cells, run_cells(cells, Store(config.seed)))
        expected = pd.read_csv(file.with_name(f"{title}.csv"))  # to six digits
        kept = ~chooses_lags_of_the_mle(study, table)
        pd.testing.assert_frame_equal(table[kept], expected[kept], check_dtype=False, rtol=1e-5)
