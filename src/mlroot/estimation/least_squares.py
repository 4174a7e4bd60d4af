"""Former names, until their callers have moved to `adf` and `lags`."""

import numpy as np

from mlroot.estimation.adf import adf_regression
from mlroot.estimation.lags import choose_lags as choose_lags
from mlroot.sample.terms import Terms


def dickey_fuller(y: np.ndarray, terms: Terms, lags: int = 0) -> np.ndarray:
    return adf_regression(y, terms, lags).t_ratio
