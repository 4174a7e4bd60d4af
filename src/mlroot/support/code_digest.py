"""A checksum of all the code that a result can run, so that it is redone when any changes.

The code is found by reading import statements, at any depth in a file, and never by running
them. So the checksum is known before a job starts, and is the same in every process. It
holds no path: moving a folder changes nothing. Like Python, a process reads imports once.
"""

import ast
import hashlib
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.machinery import all_suffixes
from importlib.util import find_spec, resolve_name
from pathlib import Path
from typing import NamedTuple

from mlroot.support.project import ROOT

_PACKAGE = Path(__file__).parents[1]
_SCRIPTS = ROOT / "workflow/scripts"
_PUBLISHED = ROOT / "data/published"
_INSTALLED = {"site-packages", "dist-packages"}
_IMPORTS_BY_NAME = {"import_module", "__import__"}
_RUNS_A_FILE = {"exec", "run_path", "run_module", "spec_from_file_location", "SourceFileLoader"}
_DIGITS = 16
# Code that only lays out and draws. It can change no number.
_LAYOUT = (
    "mlroot.report.tables",
    "mlroot.report.fonts",
    "mlroot.report.plots",
    "mlroot.report.seasonal_plot",
    "mlroot.report.style",
    "mlroot.experiments.exhibits",
)


class Module(NamedTuple):
    name: str
    file: Path


class Code(NamedTuple):
    """Source and data files by name, and the installed distributions that they import."""

    files: dict[str, Path]
    distributions: set[str]


def checksum(files: Iterable[Path]) -> str:
    """A checksum of the contents of these files alone, in any order."""
    digests = sorted(hashlib.sha256(file.read_bytes()).digest() for file in files)
    return hashlib.sha256(b"".join(digests)).hexdigest()[:_DIGITS]


def script_digest(*scripts: Path, with_layout: bool = True) -> str:
    """A checksum of these scripts and of all the code that they can run."""
    modules = [Module(script.stem, script) for script in scripts]
    return _digest(_reachable(modules, leaving_out=() if with_layout else _LAYOUT))


def module_digest(*names: str) -> str:
    """A checksum of these modules, and of all the code that can change the numbers they give."""
    modules = (module for name in names for module in _with_parents(name))
    return _digest(_reachable(modules, leaving_out=_LAYOUT))


def code_of_others(*names: str) -> Code:
    """The source and the distributions that these modules import, without passing through ours."""
    modules = (module for name in names for module in _with_parents(name))
    files, distributions = _reachable(modules, leaving_out=("mlroot",))
    return Code({name: file for name, file in files.items() if not _is_ours(file)}, distributions)


def _digest(code: Code) -> str:
    from mlroot.support.installed import fingerprints  # importlib.metadata is slow to load

    sources = sorted((name, checksum([file])) for name, file in code.files.items())
    described = (sources, fingerprints(code.distributions), sys.version_info[:3])
    return hashlib.sha256(repr(described).encode()).hexdigest()[:_DIGITS]


def _reachable(modules: Iterable[Module], leaving_out: tuple[str, ...] = ()) -> Code:
    """Follow imports through source, as far as the installed distributions."""
    # Importing any part of mlroot runs this file. Its imports only gather the public names,
    # so they are followed only for code that asks for those names.
    code = Code({"mlroot": _PACKAGE / "__init__.py"}, set())
    waiting = list(modules)
    visited = set()
    while waiting:
        module = waiting.pop()
        if module in visited or _is_in(module, leaving_out):
            continue
        visited.add(module)
        if distributions := _distributions_of(module):
            code.distributions.update(distributions)
            continue
        code.files[module.name] = module.file
        if module.file.suffix == ".py":
            waiting.extend(_needs(module))
    return code


def _is_in(module: Module, packages: tuple[str, ...]) -> bool:
    return any(f"{module.name}.".startswith(f"{package}.") for package in packages)


@cache
def _distributions_of(module: Module) -> list[str]:
    """The distributions that installed a module. Ours and editable ones are read as source."""
    if _is_ours(module.file) or not _INSTALLED & set(module.file.parts):
        return []
    from mlroot.support.installed import providers

    return providers(module.name.partition(".")[0])


def _is_ours(file: Path) -> bool:
    return any(file.is_relative_to(folder) for folder in (_PACKAGE, _SCRIPTS, _PUBLISHED))


@cache
def _needs(module: Module) -> list[Module]:
    """What one source file imports, and for one of ours, the data that it names."""
    contents = _read(module.file.read_bytes(), _package_of(module))
    needed: list[Module] = []
    names = set(contents.imports)
    if _is_ours(module.file):
        needed += _data_files(module, contents.texts)
    elif contents.computes_an_import:
        needed += _neighbours(module)
        names |= {text for text in contents.texts if all(map(str.isidentifier, text.split(".")))}
    for name in names:
        if module.file.parent == _SCRIPTS and (_SCRIPTS / f"{name}.py").is_file():
            needed.append(Module(name, _SCRIPTS / f"{name}.py"))
        else:
            needed += _with_parents(name)
    return needed


def _package_of(module: Module) -> str:
    if module.file.stem == "__init__":
        return module.name
    return module.name.rpartition(".")[0]


class _Contents(NamedTuple):
    imports: set[str]  # dotted names, of modules or of what is in them
    texts: set[str]
    computes_an_import: bool


def _read(source: bytes, package: str) -> _Contents:
    imports: set[str] = set()
    texts = set()
    computes_an_import = False
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # it cannot run, so it imports nothing
        return _Contents(set(), set(), False)
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imports.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            imports.update(_imported_from(node, package))
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            texts.add(node.value)
        elif isinstance(node, ast.Call) and _called(node) in _IMPORTS_BY_NAME | _RUNS_A_FILE:
            computes_an_import = True
    return _Contents(imports, texts, computes_an_import)


def _imported_from(node: ast.ImportFrom, package: str) -> list[str]:
    try:
        module = resolve_name("." * node.level + (node.module or ""), package)
    except ImportError:  # a relative import outside a package
        return []
    return [f"{module}.{alias.name}" for alias in node.names]


def _called(call: ast.Call) -> str:
    if isinstance(call.func, ast.Attribute):
        return call.func.attr
    return getattr(call.func, "id", "")


@cache
def _with_parents(name: str) -> list[Module]:
    """The files that importing a dotted name runs: its packages, and then its module."""
    top, *parts = name.split(".")
    file, folders = _top_level(top)
    modules = [Module(top, file)] if file else []
    dotted = top
    for part in parts:
        if part == "*":  # it loads whichever submodules __all__ lists
            files = [file for folder in folders for file in folder.glob("[!_]*.py")]
            return modules + [Module(f"{dotted}.{file.stem}", file) for file in files]
        dotted = f"{dotted}.{part}"
        file = _module_file(part, folders)
        if file:
            modules.append(Module(dotted, file))
        folders = [folder / part for folder in folders if (folder / part).is_dir()]
    if top == "mlroot" and len(modules) > 1:
        return modules[1:]  # see `_reachable`
    return modules


@cache
def _top_level(name: str) -> tuple[Path | None, list[Path]]:
    """The file of a top-level module, and the folders of its submodules. Python's own have none."""
    try:
        spec = find_spec(name)
    except (ImportError, ValueError):
        spec = None
    if spec is None:
        return None, []
    folders = [Path(folder).absolute() for folder in spec.submodule_search_locations or ()]
    if not (spec.has_location and spec.origin and Path(spec.origin).is_file()):
        return None, folders
    file = Path(spec.origin).absolute()
    if name in sys.stdlib_module_names and file.is_relative_to(Path(ast.__file__).parent):
        return None, []
    return file, folders


def _module_file(name: str, folders: list[Path]) -> Path | None:
    for folder in folders:
        candidates = [folder / name / "__init__.py"]
        candidates += [folder / f"{name}{suffix}" for suffix in all_suffixes()]
        for file in candidates:
            if file.is_file():
                return file
    return None


def _neighbours(module: Module) -> Iterator[Module]:
    """All that a computed import is likely to reach: the whole package, or the same folder."""
    _, folders = _top_level(module.name.partition(".")[0])
    if not folders:
        for file in module.file.parent.glob("*.py"):
            yield Module(file.stem, file)
    for folder in folders:
        for file in folder.rglob("*.py"):
            dotted = ".".join(file.relative_to(folder.parent).with_suffix("").parts)
            yield Module(dotted.removesuffix(".__init__"), file)


def _data_files(module: Module, texts: set[str]) -> Iterator[Module]:
    """The files beside a module, or among the published tables, whose names it has as text."""
    for file in module.file.parent.iterdir():
        if file.suffix != ".py" and file.name in texts and file.is_file():
            yield Module(f"{_package_of(module)}/{file.name}", file)
    for file in _PUBLISHED.glob("*.csv"):
        name = f"published/{file.name}"
        if any(text.endswith(name) for text in texts):
            yield Module(name, file)
