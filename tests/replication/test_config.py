"""Configs that leave the paper's design, as far as that can be tested without a run."""

import pandas as pd
import pytest
import yaml
from conftest import ROOT
from matplotlib import pyplot as plt

from mlroot import InputError
from mlroot.replication.claims.claim import Run
from mlroot.replication.config import Config
from mlroot.replication.exhibits.figures import critical_values

DEFAULTS = yaml.safe_load((ROOT / "config.yaml").read_text())


def with_table1(**changes):
    return Config.checked(DEFAULTS | {"table1": DEFAULTS["table1"] | changes})


@pytest.mark.parametrize("change", [{"trend": "ct"}, {"lags": 2}, {"level": 0.02}, {"seasons": 4}])
def test_a_design_that_the_2011_tests_do_not_take_names_a_remedy_that_works(change):
    with pytest.raises(InputError, match=r"adding tests: \[DF, MLEn, MLEp\] under table1"):
        with_table1(**change)
    with_table1(**change, tests=["DF", "MLEn", "MLEp"])


def test_a_surface_is_drawn_only_within_the_lengths_of_its_fit():
    levels = pd.DataFrame({"trend": "c", "statistic": "pivotal", "level": [0.01, 0.05, 0.1]})
    tables = {
        "surface_paper": levels.assign(theta_inf=-3.0, theta_1=0.0, theta_2=-900.0),
        "limit_laws": levels.assign(quantile=-3.0),
    }
    figure = critical_values(Run({"surface": {"lengths": [100, 200, 300]}}, tables))
    ours = figure.axes[0].get_lines()[0].get_xdata()
    plt.close(figure)
    assert (ours.min(), ours.max()) == (100, 300)


def test_another_fault_of_table1_keeps_its_own_message():
    with pytest.raises(InputError, match=r"table1\.replications"):
        with_table1(replications="many")
