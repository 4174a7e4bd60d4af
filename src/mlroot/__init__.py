"""The exact maximum-likelihood unit root test of Zhang, Yu and McLeod (2011).

The names in `__all__` are the public interface. Every submodule is private.
"""

from mlroot.errors import ConvergenceError, InputError
from mlroot.estimation.fit import ARFit, fit_ar
from mlroot.experiments.interface import power
from mlroot.inference.comparison import Comparison, compare
from mlroot.inference.diagnostics import Diagnostics
from mlroot.inference.distribution import critical_value, exact_power, power_envelope, pvalue
from mlroot.inference.persistence import Persistence
from mlroot.inference.result import MLETestResult
from mlroot.inference.screening import screen
from mlroot.inference.unit_root import mle_test

__version__ = "1.0.0"

__all__ = [
    "ARFit",
    "Comparison",
    "ConvergenceError",
    "Diagnostics",
    "InputError",
    "MLETestResult",
    "Persistence",
    "compare",
    "critical_value",
    "exact_power",
    "fit_ar",
    "mle_test",
    "power",
    "power_envelope",
    "pvalue",
    "screen",
]
