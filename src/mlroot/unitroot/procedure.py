"""What a test and a sequence of tests have in common: their options, and the terms they take."""

import copy
import inspect
import warnings
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Self

from mlroot.sample.specification import Specification
from mlroot.sample.terms import Terms
from mlroot.support.checks import check_choice, check_count
from mlroot.support.errors import InputError

MAX_REPLICATIONS = 10**7
LEVEL_RANGE = (0.0001, 0.5)
ALL_TERMS = frozenset({"seasons", "breaks", "gaps"})


@dataclass(frozen=True, kw_only=True)
class Procedure:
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

    def check(self, terms: Terms) -> None:
        """Refuse terms, or a length, that it cannot take with its options."""
        self.check_supports(seasons=terms.seasons, breaks=terms.breaks, gaps=terms.missing)

    def option_names(self) -> list[str]:
        """The options that can be set: its fields, and what an `__init__` of its own has set."""
        names = [*(field.name for field in fields(self)), *vars(self)]
        return [name for name in dict.fromkeys(names) if not name.startswith("_")]

    def with_options(self, **options: Any) -> Self:
        """The same procedure with these options. One that it does not have is refused."""
        changed = copy.copy(self)
        for option, value in options.items():
            if option in self.chooses and value != getattr(self, option, None):
                raise InputError(
                    f"the {self.name} test chooses its own {option}; "
                    "leave that out, or use the plain MLE test"
                )
            if option not in self.option_names():
                known = ", ".join(name for name in self.option_names() if name not in self.chooses)
                message = f"the {self.name} test takes no {option} (its options: {known})"
                if option in inspect.get_annotations(type(self)):
                    message += "; its class needs @dataclass(frozen=True, kw_only=True)"
                raise InputError(message)
            object.__setattr__(changed, option, value)
        changed.__post_init__()
        return changed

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

    def check_supports(self, **terms: Any) -> None:
        """Refuse `seasons`, `breaks` or `gaps` that are in use, and that it does not allow for."""
        for term, in_use in terms.items():
            if in_use and term not in self.supports:
                remedy = 'use gaps="drop"' if term == "gaps" else "leave them out"
                raise InputError(
                    f"the {self.name} test allows for no {term}; {remedy}, or use the robust test"
                )
