"""Studies of critical values, against published surfaces and a law that is known exactly."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.tsa.adfvalues import mackinnoncrit

import mlroot
from mlroot.experiments.critical_values import exhibits
from mlroot.experiments.critical_values.results import (
    by_statistic,
    judge_quantiles,
    quantile_table,
    surface_table,
)
from mlroot.experiments.critical_values.simulation import simulate_batches
from mlroot.experiments.critical_values.study import CriticalValueStudy
from mlroot.experiments.published.claims import z_limit
from mlroot.experiments.published.settings import Published
from mlroot.report.tables import render
from mlroot.simulation.streams import stream


def mean_square_step(y, trend):
    """For a Gaussian walk of n values, it is chi-squared(n - 1) over n - 1."""
    return np.mean(np.diff(y) ** 2)


def sometimes_nan(y, trend):
    return np.nan if y[0] > 2 else y[1]


def own(function, **keys):
    return {"name": f"{__name__}:{function.__name__}", "returns": "statistic", **keys}


def run(**keys):
    study = CriticalValueStudy.checked(keys)
    batches = simulate_batches(study, 0, range(study.batch_count()))
    return study, batches, quantile_table(study, batches), surface_table(study, batches)


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_mackinnons_dickey_fuller_surface_is_reproduced(trend):
    """At, between and beyond the simulated lengths. His T is the rows of the regression."""
    _, _, quantiles, surfaces = run(test="DF", trend=trend, lengths=[20, 30, 50, 100, 200])
    lengths = np.array([20, 25, 40, 100, 500, np.inf])
    expected = np.array([mackinnoncrit(1, trend, nobs - 1) for nobs in lengths])
    powers = np.vander(1 / lengths, 3)
    for place, surface in surfaces.iterrows():
        points = quantiles[quantiles["level"] == surface.level]
        thetas, covariance = np.polyfit(
            1 / points["nobs"], points["quantile"], 2, w=1 / points["se"], cov="unscaled"
        )
        names = ["theta_2", "theta_1", "theta_inf"]
        assert surface[names].tolist() == pytest.approx(thetas)
        errors = surface[[f"se_{name}" for name in names]]
        assert errors.tolist() == pytest.approx(np.sqrt(np.diag(covariance)))
        fitted_errors = np.sqrt(np.diag(powers @ covariance @ powers.T))
        assert np.abs((powers @ thetas - expected[:, place]) / fitted_errors).max() < z_limit()
        assert fitted_errors.max() < 0.03


@pytest.mark.parametrize("tail", ["left", "right"])
def test_a_statistic_of_ones_own_gets_its_exact_quantiles(tail):
    test = own(mean_square_step, tail=tail)
    study, _, quantiles, _ = run(test=test, lengths=[10, 25], replications=20_000)
    law = stats.chi2(quantiles["nobs"] - 1, scale=1 / (quantiles["nobs"] - 1))
    level = quantiles["level"]
    expected = law.ppf(level) if tail == "left" else law.isf(level)
    true_error = np.sqrt(level * (1 - level) / study.replications) / law.pdf(expected)
    assert np.abs((quantiles["quantile"] - expected) / true_error).max() < z_limit()
    # The secant spans 600 series at the 1% point, so its relative error is 1/sqrt(600).
    assert list(quantiles["se"] / true_error) == pytest.approx([1] * 6, abs=z_limit() / 600**0.5)


def judged(results, folder, printed, **settings):
    study, _, quantiles, surfaces = results
    pd.DataFrame(printed).to_csv(folder / "printed.csv", index=False)
    published = Published(file=str(folder / "printed.csv"), **settings)
    return judge_quantiles(study, published, quantiles, surfaces)


@pytest.mark.parametrize(
    ("replications", "printed", "verdict"),
    [
        (20_000, -2.89, "reproduced"),
        (20_000, -3.03, "failed"),
        (1000, -2.89, "inconclusive"),
        (1000, -3.03, "inconclusive"),
    ],
)
def test_a_wrong_critical_value_is_never_reproduced(tmp_path, replications, printed, verdict):
    """Dickey-Fuller's 5% point at n = 100 is -2.89."""
    results = run(test="DF", lengths=100, replications=replications)
    cell = {"level": [0.05], "quantile": [printed]}
    verdicts = judged(results, tmp_path, cell, replications=replications)
    assert verdicts.claims["verdict"].item() == verdict


def test_a_coarsely_printed_value_is_inconclusive_however_large_the_run(tmp_path):
    results = run(test="DF", lengths=100, replications=20_000)
    verdicts = judged(results, tmp_path, {"level": [0.05], "quantile": [-3]})
    assert verdicts.claims["verdict"].item() == "inconclusive"


@pytest.mark.parametrize(("bias", "verdict"), [(0, "reproduced"), (-0.03, "failed")])
def test_a_small_bias_in_every_critical_value_fails_the_table(tmp_path, bias, verdict):
    """The bias is 1.5 standard errors, and 16 lengths allow 0.86 in the mean."""
    lengths = list(range(20, 52, 2))
    results = run(test="DF", lengths=lengths, levels=0.05, replications=20_000)
    true = np.array([mackinnoncrit(1, "c", nobs - 1)[1] for nobs in lengths])
    verdicts = judged(results, tmp_path, {"nobs": lengths, "quantile": (true + bias).round(3)})
    assert set(verdicts.claims["verdict"]) == {"reproduced"}
    assert set(verdicts.claims["table_verdict"]) == {verdict}


def test_results_depend_neither_on_the_split_nor_on_the_other_lengths():
    study, batches, _, _ = run(test="MLEp", lengths=[20, 40], replications=1003)
    assert sum(map(study.batch_size, range(study.batch_count()))) == 1003
    parts = [simulate_batches(study, 0, part) for part in (range(3), range(3, len(batches)))]
    assert np.array_equal(np.concatenate(parts), batches)
    _, alone, _, _ = run(test="MLEp", lengths=40, replications=1003)
    assert np.array_equal(alone[:, :, 0], batches[:, :, 1])


def test_kpss_is_checked_against_its_printed_limits(tmp_path):
    """Kwiatkowski et al. (1992), Table 1, with a constant. The last is that for a trend."""
    printed = pd.DataFrame(
        {"nobs": "inf", "level": [0.1, 0.05, 0.01], "quantile": [0.347, 0.463, 0.216]}
    )
    printed.to_csv(tmp_path / "kpss.csv", index=False)
    test = {"name": "KPSS", "bandwidth": 0}
    study, _, quantiles, surfaces = run(test=test, lengths=[25, 200], replications=20_000)
    published = Published(file=str(tmp_path / "kpss.csv"), replications=50_000)
    claims = judge_quantiles(study, published, quantiles, surfaces).claims
    assert claims["verdict"].tolist() == ["reproduced", "reproduced", "failed"]
    assert claims["tolerance"][1] < 0.06
    assert "rejects above" in render(exhibits.tables(study, quantiles, surfaces), "markdown")


def test_a_surface_that_misses_its_quantiles_says_so():
    """These quantiles approach their limit as the root of n, not as n."""
    test = own(mean_square_step, tail="right")
    study, _, *results = run(test=test, lengths=[10, 40, 400], degree=1, replications=10_000)
    assert "Raise the degree" in exhibits.misfit_warning(study, *results)
    study, _, *results = run(test="DF", lengths=[25, 50, 100], degree=1, replications=10_000)
    assert exhibits.misfit_warning(study, *results) == ""


def test_each_statistic_of_a_table_has_the_numbers_that_it_has_alone():
    keys = {"lengths": [20, 40], "replications": 1000}
    tests = ["DF", "KPSS", {"name": "DF-GLS", "lags": 1}]
    study, _, quantiles, surfaces = run(tests=tests, vary={"trend": ["c", "ct"]}, **keys)
    assert list(quantiles) == ["test", "trend", "nobs", "level", "quantile", "se"]
    for number, (test, trend) in enumerate(product(tests, ["c", "ct"])):
        alone, _, own_quantiles, own_surfaces = run(test=test, trend=trend, **keys)
        for table, own_table in ((quantiles, own_quantiles), (surfaces, own_surfaces)):
            rows = by_statistic(study, table)[number]
            assert set(rows["trend"]) == {trend}
            assert np.allclose(rows[list(own_table)], own_table, rtol=1e-12)
        (analysis,) = alone.analyses(20)
        batches = [stream(0, "critical values", 20, batch) for batch in range(10)]
        drawn = [analysis.test.null_statistics(analysis.terms, 100, rng) for rng in batches]
        tail = 0.99 if test == "KPSS" else 0.01
        expected = np.quantile(drawn, tail, axis=1, method="normal_unbiased").mean()
        assert own_quantiles["quantile"][0] == pytest.approx(expected, rel=1e-12)
    assert len(exhibits.tables(study, quantiles, surfaces)) == 2


def test_a_test_with_a_null_of_its_own_keeps_it():
    class Shifted(mlroot.UnitRootTest):
        def compute(self, y, terms):
            return mlroot.Statistics(y[0])

        def simulate_null(self, rng, terms, count):
            return 100 + rng.standard_normal((terms.span, count))

    _, _, quantiles, _ = run(tests=["DF", Shifted], lengths=20, levels=0.5, replications=1000)
    assert quantiles["quantile"][1] == pytest.approx(100, abs=z_limit() * quantiles["se"][1])


def test_one_length_gets_quantiles_and_no_surface():
    study, _, quantiles, surfaces = run(test="DF-GLS", lengths=50, replications=1000)
    assert (len(quantiles), len(surfaces)) == (3, 0)
    assert len(exhibits.tables(study, quantiles, surfaces)) == 1


def test_a_statistic_that_often_fails_is_refused():
    with pytest.raises(mlroot.InputError, match="no finite value for"):
        run(test=own(sometimes_nan), lengths=20, replications=1000)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"test": "DFGLS"}, "did you mean 'DF-GLS'"),
        ({"test": "robust", "lengths": 50}, "depends on its own bootstrap"),
        ({"test": "envelope"}, "the envelope has another statistic for each root"),
        ({"test": "KPSS", "trend": "n"}, "trend"),
        ({"test": {"name": "DF", "lags": 30}}, "lags"),
        ({"test": {"name": "DF", "level": 0.1}}, "level"),
        ({"degree": 2}, "degree 2 needs at least 3 lengths"),
        ({"replications": 500}, "at least 1,000 replications"),
        ({"levels": 5}, "levels"),
        ({"tests": "KPSS"}, "either test or tests"),
        ({"vary": {"ma": [0.5]}}, "unknown key or parameter 'ma'"),
        ({"vary": {"lags": [0, 30]}}, "at most"),
        ({"test": "KPSS", "vary": {"lags": [0, 1]}}, "no test takes lags"),
    ],
)
def test_a_bad_study_is_refused_before_it_runs(keys, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        CriticalValueStudy.checked({"test": "DF", "lengths": [20, 40]} | keys)
