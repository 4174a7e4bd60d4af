"""What can be run on a series by name: one test, or a sequence of tests."""

import warnings
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, Self

from mlroot.distributions.resampling import fewest_replications, rejecting_ranks
from mlroot.report.records import Result
from mlroot.sample.series import Series
from mlroot.sample.specification import Specification
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_choice, check_count
from mlroot.support.errors import InputError

MAX_REPLICATIONS = 10**7
LEVEL_RANGE = (0.0001, 0.5)
ALL_TERMS = frozenset({"seasons", "breaks", "gaps"})


@dataclass(frozen=True, kw_only=True)
class Procedure(ABC):
    """Its fields are its options. Its class attributes declare what it is and what it supports.

    Attributes
    ----------
    name, title : str
        For a row of a table, and for a heading.
    trends : tuple of str
        The trends that it takes. The first is its default.
    supports : set of str
        Which of "seasons", "breaks" and (kept) "gaps" it allows for.
    chooses : set of str
        The usual settings, such as "lags", that it makes for itself and cannot be given.
    default_rng : int or None
        The seed where the user gives none. With None, each call draws afresh.
    """

    name: ClassVar[str]
    title: ClassVar[str]
    trends: ClassVar[tuple[str, ...]] = ("c", "n", "ct")
    supports: ClassVar[frozenset[str]] = frozenset()
    chooses: ClassVar[frozenset[str]] = frozenset()
    default_rng: ClassVar[int | None] = 0

    replications: int | None = None  # series behind a simulated p-value; None for its default

    def __post_init__(self) -> None:
        """Refuse a bad option. A test with options of its own adds their checks."""
        if self.replications is None:
            return
        check_count("replications", self.replications, 1)
        if self.replications > MAX_REPLICATIONS:
            raise InputError(f"replications must be at most {MAX_REPLICATIONS:,}")

    @abstractmethod
    def run(self, series: Series, terms: Terms, rng: Any) -> Result:
        """The result for one checked series. `rng` is a seed, a Generator or None."""

    @abstractmethod
    def columns(self) -> dict[str, Any]:
        """The columns of a table with a row for each series, with their pandas types.

        Each names a field of the result's records with its suffix, one of its findings, or
        "warnings".
        """

    def apply(self, y: Any, specification: Specification, rng: Any) -> Result:
        """The result for a series as a user passes it."""
        series, terms = specification.resolve(y, self.check)
        return self.run(series, terms, rng)

    def check(self, terms: Terms) -> None:
        """Refuse terms, or a length, that it cannot take with its options."""
        self.check_supports(seasons=terms.seasons, breaks=terms.breaks, gaps=terms.missing)

    @classmethod
    def option_names(cls) -> list[str]:
        """The options that can be set."""
        return [field.name for field in fields(cls) if field.init]

    def with_options(self, **options: Any) -> Self:
        """The same procedure with these options. One that it does not have is refused."""
        for option in options:
            if option in self.chooses:
                raise InputError(
                    f"the {self.name} test chooses its own {option}; "
                    "leave that out, or use the plain MLE test"
                )
            if option not in self.option_names():
                known = ", ".join(self.option_names())
                raise InputError(f"the {self.name} test takes no {option} (its options: {known})")
        return replace(self, **options)

    def specify(self, trend: Any = None, **terms: Any) -> Specification:
        """The deterministic terms for this procedure, refused if no series could have them.

        The arguments are the fields of a `Specification`. No trend means the default one.
        """
        trend = self.trends[0] if trend is None else trend
        check_choice("trend", trend, self.trends)
        specification = Specification(trend, **terms)
        self.check_supports(seasons=specification.seasons, breaks=specification.breaks)
        if specification.break_in != "level" and not specification.breaks:
            message = 'break_in has no effect without breaks; give their dates, or breaks="auto"'
            warnings.warn(message, stacklevel=3)
        return specification

    def check_can_reject(self, level: float) -> None:
        """Refuse replications that are too few for any p-value to reach this level."""
        if self.replications and not rejecting_ranks(level, self.replications):
            raise InputError(
                f"{self.replications} replications cannot reject at the level {level:g}; "
                f"use at least {fewest_replications(level)}"
            )

    def check_supports(self, **terms: Any) -> None:
        """Refuse `seasons`, `breaks` or `gaps` that are in use, and that it does not allow for."""
        for term, in_use in terms.items():
            if in_use and term not in self.supports:
                remedy = 'use gaps="drop"' if term == "gaps" else "leave them out"
                raise InputError(
                    f"the {self.name} test allows for no {term}; {remedy}, or use the robust test"
                )
