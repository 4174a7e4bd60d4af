"""The half-life of a shock to an autoregression."""

import math

import numpy as np

from mlroot.estimation.restricted_adf import largest_root

_SHARE_LEFT = 0.5  # of a shock, after its half-life
_HORIZON = 20_000  # periods; past them only the largest root is left in the response


def ar1_half_life(rho: float) -> float:
    """Return log(1/2) / log(rho): infinite at 1, and zero for rho <= 0."""
    if rho <= 0:
        return 0.0
    if rho >= 1:
        return math.inf
    return math.log(_SHARE_LEFT) / math.log(rho)


def impulse_half_life(lag_polynomial: np.ndarray) -> float:
    """Return the time at which the response to a unit shock falls below 1/2 for good.

    Between two periods the response is taken to decay geometrically, so that an AR(1) has
    the half-life log(1/2) / log(rho).
    """
    from scipy.signal import lfilter, unit_impulse

    decay = abs(largest_root(lag_polynomial))
    if decay >= 1:
        return math.inf
    response = lfilter([1.0], lag_polynomial, unit_impulse(_HORIZON))
    last_above = int(np.flatnonzero(response >= _SHARE_LEFT)[-1])
    if last_above + 1 < _HORIZON:
        decay = response[last_above + 1] / response[last_above]
    if decay <= 0:
        return float(last_above)
    return last_above + math.log(_SHARE_LEFT / response[last_above]) / math.log(decay)
