"""A user's own function, given as itself or named as `module:function`."""

import ast
import hashlib
import importlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec, resolve_name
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


def keywords(plugin: str | Function) -> list[str]:
    """The arguments that the function takes by name, after its first two."""
    try:
        arguments = list(inspect.signature(load(plugin)).parameters.values())[2:]
    except ValueError:  # written in C
        return []
    return [a.name for a in arguments if a.kind in (a.POSITIONAL_OR_KEYWORD, a.KEYWORD_ONLY)]


@cache
def digest(plugin: str) -> str:
    """A checksum of the named module, the function's own, and the user's that they import."""
    waiting = [plugin.partition(":")[0], getattr(load(plugin), "__module__", None) or ""]
    texts: dict[str, bytes] = {}
    for name in waiting:
        if name not in texts and (file := _file_of(name)):
            texts[name] = file.read_bytes()
            if _is_own(file):
                package = name if file.stem == "__init__" else name.rpartition(".")[0]
                waiting += _own_imports(texts[name], package)
    return hashlib.sha256(repr(sorted(texts.items())).encode()).hexdigest()[:16]


def _own_imports(source: bytes, package: str) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [module, *(f"{module}.{alias.name}" for alias in node.names)]
        for name in names:
            top = _file_of(name.partition(".")[0])  # looking deeper would import the package
            if top is None or _is_own(top):
                yield name


def _file_of(module: str) -> Path | None:
    with suppress(ImportError, ValueError):
        spec = find_spec(module)
        if spec and spec.has_location and spec.origin and Path(spec.origin).is_file():
            return Path(spec.origin)
    return None


def _is_own(file: Path) -> bool:
    """Python source that is neither installed nor part of Python."""
    installed = {"site-packages", "dist-packages"} & set(file.parts)
    standard = file.is_relative_to(Path(ast.__file__).parent)
    return file.suffix == ".py" and not installed and not standard
