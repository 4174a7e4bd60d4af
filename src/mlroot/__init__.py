"""The exact maximum-likelihood unit root test."""

__version__ = "1.0.0"
