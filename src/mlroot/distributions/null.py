"""The distribution of a statistic under its null hypothesis, wherever it comes from."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal, NamedTuple

from mlroot.estimation.ar1 import Real

Tail = Literal["left", "right"]  # of the distribution, in which a test rejects
LEVELS = {"1%": 0.01, "5%": 0.05, "10%": 0.1}


@dataclass(frozen=True)
class PValueSource:
    """Where a p-value came from, and how far it can be trusted.

    Attributes
    ----------
    method : str
        Its name among a result's attributes, such as "surface" or "wild".
    description : str
        The same in words, such as "response surface".
    smallest_pvalue, largest_pvalue : float
        The ends of what it can resolve. A p-value at one of them is only a bound.
    replications : int
        The number of series simulated, which is zero for a table or a formula.
    degenerate : int
        How many of those could not be fitted.
    accurate_from : float
        Under this, a p-value is an upper bound on the true one.
    """

    method: str
    description: str
    smallest_pvalue: float
    largest_pvalue: float = 1.0
    replications: int = 0
    degenerate: int = 0
    accurate_from: float = 0.0

    def __str__(self) -> str:
        if not self.replications:
            return self.description
        return f"{self.description}, {self.replications:,} replications"


class Significance(NamedTuple):
    """How one statistic stands in its null distribution."""

    pvalue: float
    critical_values: dict[str, float]  # by the names in `LEVELS`
    source: PValueSource


class NullDistribution(ABC):
    """A response surface, an exact law, a table or a simulation."""

    @property
    @abstractmethod
    def source(self) -> PValueSource:
        """What it is, and its smallest p-value."""

    @abstractmethod
    def pvalue(self, stat: Real) -> Real:
        """The probability of a statistic at least this far into the tail that rejects."""

    @abstractmethod
    def critical_value(self, level: float) -> float:
        """The statistic beyond which the p-value is at most `level`."""

    def critical_values(self) -> dict[str, float]:
        """The critical values at 1%, 5% and 10%, by those names."""
        return {name: float(self.critical_value(level)) for name, level in LEVELS.items()}

    def significance(self, stat: float) -> Significance:
        """The p-value of one statistic, with the critical values."""
        return Significance(float(self.pvalue(stat)), self.critical_values(), self.source)
