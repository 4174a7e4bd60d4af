"""The fast quantiles behind the paper's surfaces equal the plain ones."""

from itertools import product

import numpy as np

from mlroot.estimation.ar1 import STATISTICS
from mlroot.estimation.statistics import mle_statistics
from mlroot.replication import null_quantiles
from mlroot.replication.surfaces import TRENDS
from mlroot.sample.terms import Terms
from mlroot.simulation.fast_normals import fill_normal
from mlroot.simulation.streams import stream

BIN_WIDTH = 1 / 256  # of the histogram, relative to the statistic


def test_fast_quantiles_equal_the_plain_ones_on_the_same_walks(monkeypatch):
    drawn = []

    def fill_and_record(rng, out):
        fill_normal(rng, out)
        drawn.append(out.astype(float))

    monkeypatch.setattr(null_quantiles, "fill_normal", fill_and_record)
    walks = 3000
    lengths = [10, 57, 130]
    levels = np.array([0.01, 0.5, 0.95])
    fast = null_quantiles.batch_quantiles(stream(1), walks, lengths, TRENDS, levels)

    lanes = drawn[0].shape[1]
    shocks_by_group = np.array(drawn).reshape(-(-walks // lanes), -1, lanes)
    y = np.concatenate(shocks_by_group, axis=1)[:, :walks].cumsum(axis=0)
    ranks = np.round(levels * walks).astype(int)
    for trend, statistic, nobs in product(TRENDS, STATISTICS, lengths):
        plain = np.sort(getattr(mle_statistics(y[:nobs], Terms(nobs, trend)), statistic))
        quantiles = fast[TRENDS.index(trend), STATISTICS.index(statistic), :, lengths.index(nobs)]
        assert (plain[ranks - 1] * (1 + BIN_WIDTH) <= quantiles).all()
        assert (quantiles <= plain[ranks] * (1 - BIN_WIDTH)).all()
