"""Names that do not exist: the message that offers the nearest, and a guard for keywords."""

import difflib
import functools
import inspect
from collections.abc import Callable, Iterable
from typing import ParamSpec, TypeVar

from mlroot.support.errors import InputError

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")


class UnknownKeywordError(InputError, TypeError):
    """Python itself raises a TypeError for a keyword that a function lacks."""


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """The message for a name that does not exist, with the nearest that does."""
    known = list(known)
    message = f"unknown {what} '{name}'"
    if suggestion := nearest(name, known, likeness=0.4):
        message += f"; did you mean '{suggestion}'?"
    return f"{message} (known: {', '.join(known)})"


def nearest(name: str, known: Iterable[str], likeness: float) -> str | None:
    """The known name most like this one, whatever the case. Likeness runs from 0 to 1."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    matches = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=likeness)
    return by_lower_case[matches[0]] if matches else None


def refuses_unknown_keywords(
    function: Callable[Arguments, Returned],
) -> Callable[Arguments, Returned]:
    """Refuse a misspelt keyword with an InputError that offers the nearest one.

    The guard is one more frame, so a warning from the function needs a stacklevel of 3.
    """
    known = list(inspect.signature(function).parameters)

    @functools.wraps(function)
    def guarded(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        for keyword in keywords:
            if keyword not in known:
                raise UnknownKeywordError(unknown("keyword", keyword, known))
        return function(*arguments, **keywords)

    return guarded
