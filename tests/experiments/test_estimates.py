"""Estimates and draws, against known laws and plain arithmetic."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import mlroot
from mlroot.experiments.engine import estimate_table, run_cells, save_draws
from mlroot.experiments.exhibits import estimates as exhibits
from mlroot.experiments.published.claims import z_limit
from mlroot.experiments.store import Store
from mlroot.experiments.study import Study
from mlroot.report.style import save
from mlroot.report.tables import render


class Squares(mlroot.UnitRootTest):
    """Of white noise, `first` is standard normal and `square` is chi-squared(4)."""

    def compute(self, y, terms):
        return mlroot.Statistics(y[-1], first=y[0], square=np.sum(y[:4] ** 2, axis=0))


class Jumps(mlroot.UnitRootTest):
    """The first row after each of the largest steps."""

    def __init__(self, count=1):
        self.count = count

    def compute(self, y, terms):
        rows = 1 + np.argsort(np.diff(y, axis=0), axis=0)[-self.count :]
        breaks = rows[0] if self.count == 1 else np.sort(rows, axis=0)
        return mlroot.Statistics(y[-1], breaks=breaks)


def two_shifts(rng, size, first=10):
    t = np.arange(size[0])[:, None]
    return rng.standard_normal(size) + 50 * (t >= first) + 50 * (t >= 20)


def stated(test, **keys):
    return {"name": test, "critical_value": 0, "label": "own", **keys}


def test_every_figure_and_its_error_are_those_of_a_known_law():
    count, true, law = 40_000, 3.0, stats.chi2(4)
    table = mlroot.power(
        10, 0, tests=stated(Squares), estimates={"square": true}, replications=count, rng=0
    )
    (row,) = table.to_dict("records")
    mse = law.expect(lambda x: (x - true) ** 2)
    variance_of_squares = law.expect(lambda x: (x - true) ** 4) - mse**2
    fourth = law.expect(lambda x: (x - 4) ** 4)
    expected = {
        ("mean", "se"): (4, law.var()),
        ("bias", "se"): (4 - true, law.var()),
        ("rmse", "rmse_se"): (np.sqrt(mse), variance_of_squares / (4 * mse)),
        ("sd", "sd_se"): (law.std(), (fourth - law.var() ** 2) / (4 * law.var())),
        ("median", "median_se"): (law.median(), 0.25 / law.pdf(law.median()) ** 2),
        ("q95", "q95_se"): (law.ppf(0.95), 0.0475 / law.pdf(law.ppf(0.95)) ** 2),
    }
    spacings = 2 * 1.96 * np.sqrt(count * 0.0475)  # behind the least certain of the errors
    for (figure, error), (value, variance) in expected.items():
        assert abs(row[figure] - value) < z_limit() * row[error]
        assert row[error] == pytest.approx(np.sqrt(variance / count), rel=3 / np.sqrt(spacings))


def test_least_squares_has_kendalls_bias():
    """It is -(1 + 3 rho)/n, up to a term of the order 1/n**2."""
    table = mlroot.power(200, [0, 0.5], tests="DF", estimates="rho", replications=5000, rng=0)
    assert table["true"].tolist() == [0, 0.5]
    z = (table["bias"] + (1 + 3 * table["true"]) / 200) / table["se"]
    assert z.abs().max() < z_limit()


def test_rho_has_no_true_value_where_the_errors_have_a_root_of_their_own():
    table = mlroot.power(
        30, [0.5, 1], innovation={"ar": 0.5}, tests="DF", estimates="rho", replications=50
    )
    assert table["bias"].isna().tolist() == [True, False]


def test_a_break_date_is_compared_with_that_of_the_series():
    keys = {"estimates": "breaks", "replications": 20, "rng": 0}
    table = mlroot.power(40, 0, shift=50, shift_at=0.25, tests=stated(Jumps), **keys)
    assert table[["estimate", "true", "rmse"]].values.tolist() == [["breaks", 10, 0]]
    gap = {"missing": 4, "missing_at": 0.1, "gaps": "drop"}
    table = mlroot.power(40, 0, shift=50, tests=stated(Jumps), **gap, **keys)
    assert table[["true", "rmse"]].values.tolist() == [[16, 0]]
    table = mlroot.power(40, 0, shift=50, tests="robust", breaks="auto", resamples=19, **keys)
    assert table[["true", "median"]].values.tolist() == [[20, 20]]


@pytest.mark.filterwarnings("ignore:No null is known")
def test_true_values_can_be_given_or_named():
    keys = {"process": two_shifts, "replications": 20, "rng": 0}
    table = mlroot.power(30, tests=stated(Jumps, count=2), estimates={"breaks": [10, 21]}, **keys)
    assert table[["estimate", "bias"]].values.tolist() == [["breaks_1", 0], ["breaks_2", -1]]
    vary = {"first": [5, 8]}
    table = mlroot.power(30, tests=stated(Squares), estimates={"first": "first"}, vary=vary, **keys)
    assert table["true"].tolist() == [5, 8]


def test_the_draws_give_the_summaries_and_the_rates(tmp_path):
    keys = {
        "lengths": 400,  # so that there are several blocks
        "rho": 0.98,
        "vary": {"lags": [1, "l4"]},
        "tests": [{"name": "DF", "critical_value": -2.5}, {"name": "KPSS", "critical_value": 1}],
        "replications": 700,
        "seed": 3,
    }
    rates = mlroot.power(**keys)
    table = mlroot.power(**keys, estimates=["rho", "statistic"], draws=tmp_path / "draws.parquet")
    draws = pd.read_parquet(tmp_path / "draws.parquet")
    assert len(draws) == 4 * 700
    assert draws.loc[draws["test"].str.startswith("KPSS"), "estimated_rho"].isna().all()
    first = draws[:700]
    assert first["replication"].tolist() == list(range(700))
    assert 100 * np.mean(first["stat"] <= -2.5) == pytest.approx(rates["power_pct"][0])
    assert table["estimate"][:3].tolist() == ["rho", "statistic", "statistic"]
    rmse = np.sqrt(np.mean((first["estimated_rho"] - 0.98) ** 2))
    assert table["rmse"][0] == pytest.approx(rmse)
    assert table["q25"][1] == pytest.approx(first["stat"].quantile(0.25))


def test_stored_cells_serve_the_exhibits_and_lost_draws_are_made_again(tmp_path):
    keys = {"lengths": 20, "rho": [0.5, 1], "tests": ["DF", "MLEp"], "replications": 100}
    study = Study.checked(keys | {"estimates": ["rho", "lags"], "draws": True})
    cells = study.cells()
    run_cells(cells, Store(0, str(tmp_path)))
    next(tmp_path.glob("*.parquet")).unlink()
    store = Store(0, str(tmp_path))
    assert not all(store.has(cell, test) for cell in cells for test in cell.tests)
    run_cells(cells, store)
    save_draws(cells, store, tmp_path / "all")
    assert len(pd.read_parquet(tmp_path / "all")) == 400

    table = estimate_table(cells, store)
    roots, _, lags, _ = (render([each], "markdown") for each in exhibits.tables(study, table))
    assert "RMSE" in roots
    assert "RMSE" not in lags
    long = pd.concat([table] * 10)
    assert "continued" in render(exhibits.tables(study, long), "latex")
    figure = exhibits.figure(study, table)
    assert len(figure.axes) == 4
    save(figure, tmp_path / "estimates.png")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"estimates": "roh"}, "unknown estimate of these tests 'roh'"),
        ({"estimates": "rho", "tests": "KPSS"}, "unknown estimate"),
        ({"estimates": {"rho": "phi"}}, "neither a number nor a parameter"),
        ({"draws": True}, "the path of a file"),
        ({"draws": "no/such/folder.parquet"}, "a folder that exists"),
    ],
)
def test_a_bad_request_is_refused_before_it_runs(keys, cause):
    with pytest.raises(mlroot.InputError, match=cause):
        mlroot.power(20, 1, **keys)
