"""Q-values over the series of a table, and the floors of their p-values."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
from conftest import autoregression
from statsmodels.stats.multitest import multipletests

import mlroot


def test_qvalues_equal_statsmodels_and_skip_untested_series():
    frame = pd.DataFrame(autoregression(0.85, 80, columns=(30,))).assign(flat=1.0)
    table = mlroot.screen(frame, adjust="fdr")
    expected = multipletests(table["pvalue"][:30], method="fdr_bh")[1]
    assert table["qvalue"].tolist() == pytest.approx([*expected, np.nan], nan_ok=True)


def test_orders_follow_the_qvalues():
    frame = autoregression(0.9, 100, columns=(30,))  # about a third are rejected, many narrowly
    plain = mlroot.screen(frame, test="order", replications=599)
    adjusted = mlroot.screen(frame, test="order", adjust="fdr", replications=599)
    assert (plain["order"] == 0).tolist() == (plain["pvalue"] <= 0.05).tolist()
    assert (adjusted["order"] == 0).tolist() == (adjusted["qvalue"] <= 0.05).tolist()
    assert (adjusted["order"] > plain["order"]).any()


def test_too_few_resamples_for_a_qvalue_are_named():
    frame = autoregression(1, 40, columns=(6,))
    with pytest.warns(UserWarning, match="at least 119 replications"):
        mlroot.screen(frame, test="robust", adjust="fdr", replications=99)


@pytest.mark.parametrize("statistic", ["pivotal", "normalized"])
def test_one_stationary_series_is_found_among_100_000(statistic):
    frame = autoregression(1, 60, columns=(100_000,))
    frame[:, 7] = autoregression(0, 60, seed=1)
    with warnings.catch_warnings(action="error"):
        table = mlroot.screen(frame, adjust="fdr", statistic=statistic)
    assert table.loc[7, "qvalue"] < 0.05


def test_the_floor_of_any_simulated_pvalue_is_named():
    frame = autoregression(1, 30, columns=(1001,))
    with pytest.warns(UserWarning, match="19,999 replications are too few for 1,001 tests"):
        mlroot.screen(frame, test="ADF", adjust="fdr")
    with warnings.catch_warnings(action="error"):
        mlroot.screen(frame[:, :1000], test="ADF", adjust="fdr")


def test_a_floor_that_decides_one_test_is_named():
    wild_test = partial(mlroot.mle_test, autoregression(0, 100), method="wild", rng=0)
    with pytest.warns(UserWarning, match="nothing can be rejected at the level 0.001"):
        assert not wild_test(replications=99).rejects(0.001)
    assert "least that 9 replications" in wild_test(replications=9).warnings[-1]


def test_series_tested_in_a_block_and_alone_share_their_qvalues():
    frame = pd.DataFrame(autoregression(0.8, 60, columns=(8,)))
    expected = mlroot.screen(frame, adjust="fdr")["qvalue"]
    frame[3] *= 1e200  # too large for a block
    assert mlroot.screen(frame, adjust="fdr")["qvalue"].tolist() == pytest.approx(expected.tolist())
