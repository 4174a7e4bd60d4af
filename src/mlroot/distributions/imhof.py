"""Imhof's (1961) inversion of a characteristic function: step 7 of docs/exact.md."""

import math

import numpy as np

from mlroot.distributions.characteristic_function import log_characteristic
from mlroot.distributions.quadratic_forms import QuadraticForm, ResidualLaw

_PROBES = 2.0 ** np.arange(60, -120, -1)  # values of s, from the largest down
_LOG_NEGLIGIBLE = -25  # of |phi|, past which the integrand is left out
_LOG_NEAR_ONE = -0.1  # of |phi|; the s at which it falls so far is the unit of the integral
_DECISIVE_PHASE = 25  # at that s, it puts zero over 50 standard deviations from the mean
_LARGEST_STEP = 0.02
_PHASE_PER_STEP = 2  # radians, at most


def probability_negative(form: QuadraticForm, law: ResidualLaw) -> float:
    """Return P(form <= 0) = 1/2 - (1/pi) * integral over s > 0 of Im phi(s) / s ds.

    With s = unit * sinh(u), ds / s = du / tanh(u). The midpoint rule in u then converges
    geometrically, once its steps are fine enough to follow the phase of phi.
    """
    with np.errstate(all="ignore"):  # the largest probes overflow
        log_phi = log_characteristic(_PROBES, form, law)
    log_modulus = log_phi.real
    phase = log_phi.imag
    first_to_matter = int(np.argmax(log_modulus > _LOG_NEGLIGIBLE))
    last_negligible = max(first_to_matter - 1, 0)
    first_near_one = int(np.argmax(log_modulus > _LOG_NEAR_ONE))

    if abs(phase[first_near_one]) > _DECISIVE_PHASE:
        mean_is_negative = phase[first_near_one] < 0
        return 1.0 if mean_is_negative else 0.0

    unit = _PROBES[first_near_one]
    largest_phase = np.abs(phase[last_negligible : first_near_one + 1]).max()
    step = min(_LARGEST_STEP, _PHASE_PER_STEP / largest_phase)
    u = np.arange(step / 2, math.asinh(_PROBES[last_negligible] / unit), step)
    phi = np.exp(log_characteristic(unit * np.sinh(u), form, law))
    probability = 0.5 - float(step / math.pi * np.sum(phi.imag / np.tanh(u)))
    return min(max(probability, 0.0), 1.0)
