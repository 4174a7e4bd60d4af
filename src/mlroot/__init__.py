"""The exact maximum-likelihood unit root test of Zhang, Yu and McLeod (2011).

The names in `__all__` are the public interface. Every submodule is private.
"""

from mlroot.estimation.fit import ARFit, fit_ar
from mlroot.experiments.interface import power
from mlroot.files import read
from mlroot.inference.comparison import Comparison, compare
from mlroot.inference.many.screening import screen
from mlroot.inference.order import integration_order
from mlroot.inference.pvalues.distribution import (
    critical_value,
    exact_power,
    power_envelope,
    pvalue,
)
from mlroot.inference.pvalues.persistence import Persistence
from mlroot.inference.results.diagnostics import Diagnostics
from mlroot.inference.results.order_result import IntegrationOrder
from mlroot.inference.results.result import MLETestResult
from mlroot.inference.robust import robust_test
from mlroot.inference.unit_root import mle_test
from mlroot.support.errors import ConvergenceError, InputError

__version__ = "1.1.0"

__all__ = [
    "ARFit",
    "Comparison",
    "ConvergenceError",
    "Diagnostics",
    "InputError",
    "IntegrationOrder",
    "MLETestResult",
    "Persistence",
    "compare",
    "critical_value",
    "exact_power",
    "fit_ar",
    "integration_order",
    "mle_test",
    "power",
    "power_envelope",
    "pvalue",
    "read",
    "robust_test",
    "screen",
]
