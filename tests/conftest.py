from pathlib import Path

import matplotlib
import numpy as np
import pytest
from hypothesis import settings
from scipy.signal import lfilter

matplotlib.use("Agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]
TRENDS = ["n", "c", "ct"]


def pytest_configure(config):
    config.option.loadscopereorder = False  # or xdist would start with the file of most tests


def pytest_collection_modifyitems(items):
    """The slowest file goes first, so that the others run beside it."""
    items.sort(key=lambda item: item.path.name != "test_workflow.py")


def autoregression(coefficients, nobs, seed=0, columns=()):
    """A Gaussian autoregression from a zero start, made without the package."""
    shocks = np.random.default_rng(seed).standard_normal((nobs, *columns))
    return lfilter([1], [1, *-np.atleast_1d(coefficients)], shocks, axis=0)


def binomial_error(probability, trials):
    return np.sqrt(probability * (1 - probability) / trials)


@pytest.fixture
def walk():
    return autoregression(1.0, 120, seed=1)
