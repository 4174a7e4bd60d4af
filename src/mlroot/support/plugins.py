"""A user's own function, given as itself or named as `module:function`."""

import importlib
import inspect
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

from mlroot.support.code_digest import module_digest
from mlroot.support.errors import InputError

Function = Callable[..., Any]
Plugin = str | Function

_POSITIONAL = 2  # arguments that every kind of function has: (y, trend) or (rng, size)
_ONE_AT_A_TIME = threading.RLock()


def is_plugin(name: Any) -> bool:
    return callable(name) or (isinstance(name, str) and ":" in name)


def name_of(plugin: Plugin) -> str:
    if isinstance(plugin, str):
        return plugin
    name = getattr(plugin, "__name__", type(plugin).__name__)
    return f"{plugin.__module__}:{name}"


def load(plugin: Plugin) -> Any:
    """What it names. Its module may be installed, or a file in the working folder."""
    return _imported(plugin) if isinstance(plugin, str) else plugin


@cache
def _imported(plugin: str) -> Any:
    module, _, name = plugin.partition(":")
    if "" not in sys.path:
        sys.path.append("")
    try:
        return getattr(importlib.import_module(module), name)
    except Exception as error:  # whatever the user's module raises
        reason = f"{type(error).__name__}: {error}"
        raise InputError(f"cannot load '{plugin}' from {Path.cwd()}: {reason}") from None


@contextmanager
def running(complaint: str) -> Iterator[None]:
    """Around a call of a user's code: whatever it raises becomes an InputError of one line.

    It need not be safe in several threads, so only one runs it at a time.
    """
    try:
        with _ONE_AT_A_TIME:
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{complaint}: {type(error).__name__}: {error}{_place(error)}") from error


def _place(error: Exception) -> str:
    """The first line outside this package that the error passed through, as " (mine.py:12)"."""
    for frame, line in traceback.walk_tb(error.__traceback__):
        if not frame.f_globals.get("__name__", "").startswith(("mlroot.", "contextlib")):
            return f" ({Path(frame.f_code.co_filename).name}:{line})"
    return ""


def keywords(plugin: Plugin) -> list[str]:
    """The arguments that the function takes by name, after its first two."""
    return [argument.name for argument in _named_arguments(plugin)]


def defaults(plugin: Plugin) -> dict[str, Any]:
    """The default of each of its keywords that has one."""
    return {
        argument.name: argument.default
        for argument in _named_arguments(plugin)
        if argument.default is not argument.empty
    }


def required_keywords(plugin: Plugin) -> list[str]:
    """Those of its keywords that have no default."""
    return [keyword for keyword in keywords(plugin) if keyword not in defaults(plugin)]


def takes_any_keyword(plugin: Plugin) -> bool:
    """Whether the function has a `**` argument."""
    return any(argument.kind == argument.VAR_KEYWORD for argument in _arguments(plugin))


@cache
def digest(plugin: Plugin) -> str:
    """A checksum of all the code that the function can run."""
    named_module = name_of(plugin).partition(":")[0]
    defining_module = getattr(load(plugin), "__module__", None) or named_module
    return module_digest(named_module, defining_module)


def _named_arguments(plugin: Plugin) -> list[inspect.Parameter]:
    by_name = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)
    return [argument for argument in _arguments(plugin)[_POSITIONAL:] if argument.kind in by_name]


@cache
def _arguments(plugin: Plugin) -> list[inspect.Parameter]:
    function = load(plugin)
    if not callable(function):
        raise InputError(f"'{plugin}' is not a function")
    try:
        return list(inspect.signature(function).parameters.values())
    except ValueError:  # written in C
        return []
