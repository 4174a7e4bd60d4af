"""The configs of release 1.0.0 give the rates that it gave, at 40 series a cell."""

import pandas as pd
import pytest
import yaml
from conftest import ROOT
from snakemake.utils import update_config

from mlroot.experiments.engine import labelled, run_cells
from mlroot.experiments.store import Store
from mlroot.replication.config import Config

FOLDER = ROOT / "tests/data/studies-1.0.0"


@pytest.mark.parametrize("name", ["config", "intervals", "lags", "own", "quick", "rivals", "wild"])
def test_a_released_config_gives_the_same_columns_and_numbers(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    given = yaml.safe_load((ROOT / "config.yaml").read_text())
    update_config(given, yaml.safe_load((FOLDER / f"{name}.yaml").read_text()))
    config = Config.checked(given)
    studies = {each.name: each for each in config.experiments} or {"table1": config.table1}
    for title, study in studies.items():
        cells = study.model_copy(update={"replications": 40}).cells()
        table = labelled(cells, run_cells(cells, Store(config.seed)))
        expected = pd.read_csv(FOLDER / f"{title}.csv")  # to six digits
        if study.lags == "auto":  # the MLE's bootstrap now chooses the lags again in each resample
            table = table[~table["test"].str.startswith("MLE")]
            expected = expected.loc[table.index]
        pd.testing.assert_frame_equal(table, expected, check_dtype=False, rtol=1e-5)
