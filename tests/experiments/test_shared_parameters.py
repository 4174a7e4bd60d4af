"""One key for the process and a test, and the parameters that a case sets."""

import pytest

import mlroot
from mlroot.experiments.study import Study


def waves(rng, size, k=1, sd=1):
    return sd * rng.standard_normal(size)


def fitted(y, trend, k=1):
    return 0.5


OWN = {"lengths": 30, "process": f"{__name__}:waves", "tests": [f"{__name__}:fitted"]}


def frequencies(**keys):
    """That of the process and that of the test, in each cell."""
    cells = Study.checked(OWN | keys).cells()
    parts = [(cell.dgp.process, cell.tests[0].test) for cell in cells]
    return [(process.parameters.get("k"), test.parameters.get("k")) for process, test in parts]


def test_one_key_sets_both_unless_it_names_its_owner():
    assert frequencies(vary={"k": [2, 3]}) == [(2, 2), (3, 3)]
    assert frequencies(vary={"process.k": 2, "tests.k": [3, 4]}) == [(2, 3), (2, 4)]
    own_value = {"name": OWN["tests"][0], "k": 5}
    assert frequencies(vary={"k": [2, 3]}, tests=own_value) == [(2, 5), (3, 5)]


def test_a_case_sets_them_as_a_sweep_does():
    cases = [{"label": "both", "k": 2}, {"label": "test", "tests.k": 3}, {"label": "neither"}]
    assert frequencies(cases=cases) == [(2, 2), (None, 3), (None, None)]


def test_a_case_gives_the_rates_of_a_test_with_that_option():
    keys = {"lengths": 30, "rho": 0.5, "replications": 300, "seed": 0}
    kpss = {"name": "KPSS", "critical_value": 0.463}
    cases = [{"label": "narrow", "bandwidth": 1}, {"label": "wide", "bandwidth": 8}]
    by_case = mlroot.power(**keys, tests=kpss, cases=cases)
    by_test = mlroot.power(**keys, tests=[kpss | {"bandwidth": 1}, kpss | {"bandwidth": 8}])
    assert by_case["power_pct"].tolist() == by_test["power_pct"].tolist()
    assert by_case["power_pct"].is_unique


def test_a_job_reads_back_the_options_of_a_case():
    cases = [{"label": "kernel", "kernel": "parzen"}, {"label": "lags"}]
    study = Study.checked({"lengths": 50, "rho": 1, "lags": 2, "tests": "MZt", "cases": cases})
    tests = [cell.tests[0].test for cell in Study.checked(study.model_dump()).cells()]
    assert [(test.kernel, test.lags) for test in tests] == [("parzen", 0), ("autoregressive", 2)]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"cases": {"label": "a", "lenghts": 9}}, "case 'a': unknown .*did you mean 'lengths'"),
        ({"cases": {"label": "a", "k": 2}, "vary": {"k": [1]}}, "the case 'a' sets k too"),
        ({"vary": {"sd": [1, 2]}, "estimates": "statistic"}, "write process.sd"),
    ],
)
def test_a_key_that_cannot_hold_is_refused(keys, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        Study.checked(OWN | keys)
