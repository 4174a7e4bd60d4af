"""The deterministic terms of a series, on its dates."""

from dataclasses import dataclass

import numpy as np

from mlroot.estimation.trends import TERMS, Trend, inner

_WORDS = {"n": "zero", "c": "a constant mean", "ct": "a linear trend"}


@dataclass(frozen=True)
class Terms:
    """What a series of `span` periods may be stationary around."""

    span: int
    trend: Trend = "c"

    @property
    def count(self) -> int:
        return TERMS[self.trend]

    @property
    def words(self) -> str:
        return _WORDS[self.trend]

    def columns(self) -> np.ndarray:
        """Time is measured from the middle, so that it is orthogonal to the constant."""
        time = np.arange(self.span) - (self.span - 1) / 2
        return np.column_stack([np.ones(self.span), time])[:, : self.count]

    def remove(self, y: np.ndarray) -> np.ndarray:
        """The least-squares residuals of each series."""
        if self.trend == "n":
            return y
        z = y - y[0]  # exact for nearby values, so a large level costs no digits
        z -= z.sum(axis=0) / len(z)
        if self.trend == "ct":
            time = np.arange(self.span) - (self.span - 1) / 2
            z -= np.multiply.outer(time, inner(time, z) / inner(time, time))
        return z

    def differenced(self) -> "Terms":
        """What is left of the terms in the first differences."""
        return Terms(self.span - 1, "c" if self.trend == "ct" else "n")
