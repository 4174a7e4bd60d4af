"""A user's own function, given as itself or named as `module:function`."""

import importlib
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from mlroot.support.errors import InputError

Function = Callable[..., Any]


def is_plugin(name: Any) -> bool:
    return callable(name) or (isinstance(name, str) and ":" in name)


def name_of(plugin: str | Function) -> str:
    if isinstance(plugin, str):
        return plugin
    return f"{plugin.__module__}:{getattr(plugin, '__name__', type(plugin).__name__)}"


@cache
def load(plugin: str | Function) -> Function:
    """The module may be installed, or a file in the working folder."""
    if callable(plugin):
        return plugin
    module, _, name = plugin.partition(":")
    if "" not in sys.path:
        sys.path.append("")
    try:
        function = getattr(importlib.import_module(module), name)
    except Exception as error:  # whatever the user's module raises
        reason = f"{type(error).__name__}: {error}"
        raise InputError(f"cannot load '{plugin}' from {Path.cwd()}: {reason}") from None
    if not callable(function):
        raise InputError(f"'{plugin}' is not a function")
    return function
