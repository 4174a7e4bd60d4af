"""The exact maximum-likelihood unit root test of Zhang, Yu and McLeod (2011).

The names in `__all__` are the public interface. Every submodule is private.
"""

from mlroot.diagnostics.residuals import Diagnostics
from mlroot.distributions.interface import (
    critical_value,
    exact_power,
    power_envelope,
    pvalue,
)
from mlroot.estimation.fit import ARFit, fit_ar
from mlroot.estimation.regression import regress
from mlroot.experiments.interface import power
from mlroot.files import read
from mlroot.inference.bubbles import bubble_test
from mlroot.inference.comparison import Comparison, compare
from mlroot.inference.order import integration_order
from mlroot.inference.panel import panel_test
from mlroot.inference.screening import screen
from mlroot.inference.seasonal import seasonal_test
from mlroot.inference.single import mle_test, robust_test, unit_root_test
from mlroot.inference.table import unit_root_table
from mlroot.report.bubble_result import BubbleResult
from mlroot.report.mle_result import MLETestResult
from mlroot.report.order_result import IntegrationOrder
from mlroot.report.panel_result import PanelTestResult
from mlroot.report.persistence import Persistence
from mlroot.report.result import UnitRootResult
from mlroot.report.seasonal_result import SeasonalTestResult
from mlroot.report.unit_root_table import UnitRootTable
from mlroot.support.errors import ConvergenceError, InputError
from mlroot.support.project import snakefile
from mlroot.unitroot.base import UnitRootTest
from mlroot.unitroot.panel import PanelTest
from mlroot.unitroot.statistics import Statistics

__version__ = "1.3.0"

__all__ = [
    "ARFit",
    "BubbleResult",
    "Comparison",
    "ConvergenceError",
    "Diagnostics",
    "InputError",
    "IntegrationOrder",
    "MLETestResult",
    "PanelTest",
    "PanelTestResult",
    "Persistence",
    "SeasonalTestResult",
    "Statistics",
    "UnitRootResult",
    "UnitRootTable",
    "UnitRootTest",
    "bubble_test",
    "compare",
    "critical_value",
    "exact_power",
    "fit_ar",
    "integration_order",
    "mle_test",
    "panel_test",
    "power",
    "power_envelope",
    "pvalue",
    "read",
    "regress",
    "robust_test",
    "screen",
    "seasonal_test",
    "snakefile",
    "unit_root_table",
    "unit_root_test",
]
