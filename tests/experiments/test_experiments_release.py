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


def has_lags_auto(study, table):
    return (study.lags == "auto") | table["test"].str.contains("auto")


def simulates_critical_value(cells):
    by_cell = ([each.simulates_critical_value for each in cell.tests] for cell in cells)
    quoted = ([False] * len(cell.quoted) for cell in cells)
    return pd.Series([row for own, more in zip(by_cell, quoted, strict=True) for row in own + more])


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
        recorded = file.with_name(f"{title}.csv")  # to six digits
        expected = pd.read_csv(recorded, keep_default_na=False, na_values="")
        # These were corrected. The error of a simulated critical value is in se_pct:
        is_simulated = simulates_critical_value(cells)
        has_grown = table["se_pct"] >= expected["se_pct"] * (1 - 1e-5)
        assert has_grown[is_simulated & ~has_lags_auto(study, table)].all()
        table.loc[is_simulated, "se_pct"] = expected["se_pct"]
        # DF's critical value allows for the choice of lags, and so does the MLE's bootstrap.
        is_df = has_lags_auto(study, table) & table["test"].str.fullmatch(r"DF(\(.*)?")
        table.loc[is_df, "power_pct"] = expected["power_pct"]
        kept = ~(has_lags_auto(study, table) & table["test"].str.startswith("MLE"))
        pd.testing.assert_frame_equal(table[kept], expected[kept], check_dtype=False, rtol=1e-5)
