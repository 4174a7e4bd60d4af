"""The former home of two names."""

from mlroot.experiments.exhibits.figures import power_curves
from mlroot.report.style import save

__all__ = ["power_curves", "save"]
