"""What the workflow's config says of a fault."""

import pytest
import yaml
from conftest import ROOT

from mlroot import InputError
from mlroot.replication.config import Config

DEFAULTS = yaml.safe_load((ROOT / "config.yaml").read_text())


def with_table1(**changes):
    return Config.checked(DEFAULTS | {"table1": DEFAULTS["table1"] | changes})


@pytest.mark.parametrize("change", [{"trend": "ct"}, {"lags": 2}, {"level": 0.02}, {"seasons": 4}])
def test_a_design_that_the_2011_tests_do_not_take_names_a_remedy_that_works(change):
    with pytest.raises(InputError, match=r"adding tests: \[DF, MLEn, MLEp\] under table1"):
        with_table1(**change)
    with_table1(**change, tests=["DF", "MLEn", "MLEp"])


def test_another_fault_of_table1_keeps_its_own_message():
    with pytest.raises(InputError, match=r"table1\.replications"):
        with_table1(replications="many")
