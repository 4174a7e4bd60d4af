"""The flags that define a test, as a procedure and its specification."""

from dataclasses import dataclass
from typing import Any, Self

from mlroot.sample.specification import Specification
from mlroot.unitroot.procedure import Procedure
from mlroot.unitroot.registry import find_procedure

_OWN = ("statistic", "lags", "method", "replications", "max_order")


@dataclass(frozen=True)
class Options:
    trend: Any = "c"
    statistic: Any = "pivotal"
    lags: Any = 0
    method: Any = "auto"
    replications: int = 9999
    seasons: int | None = None
    breaks: Any = ()
    break_in: Any = "level"
    gaps: Any = "refuse"
    rng: Any = None
    test: str = "mle"
    max_order: int = 2
    level: float = 0.05

    @classmethod
    def of(cls, test: str = "mle", **given: Any) -> Self:
        find_procedure(test, **{name: given[name] for name in _OWN if name in given})
        if test != "mle":
            given = {"trend": "auto", "replications": 1999, "rng": 0, "lags": "auto"} | given
        return cls(test=test, **given)

    def __post_init__(self) -> None:
        for name, value in vars(self.specification).items():
            object.__setattr__(self, name, value)

    @property
    def procedure(self) -> Procedure:
        names = find_procedure(self.test).option_names()
        return find_procedure(self.test, **{n: v for n, v in vars(self).items() if n in names})

    @property
    def specification(self) -> Specification:
        terms = {name: getattr(self, name) for name in ("seasons", "breaks", "break_in", "gaps")}
        return self.procedure.specify(self.trend, **terms)
