"""When the source behind a result has changed."""

import ast
import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

from mlroot.support.project import ROOT

_LIBRARIES = ("NumPy", "SciPy", "pandas", "Numba", "arch", "statsmodels", "SymPy", "Matplotlib")
_SOURCE = Path(__file__).parents[2]
_DATA = [*_SOURCE.glob("mlroot/*/*.*"), *ROOT.glob("data/published/*.csv")]


def source_digest(script: Path) -> str:
    """A checksum of a script, of all that it imports from mlroot, and of library versions."""
    found, waiting = set(), [script, script.with_name("job.py")]
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += _needs(path) if path.suffix == ".py" else []
    digests = sorted(hashlib.sha256(path.read_bytes()).digest() for path in found)
    return hashlib.sha256(b"".join(digests) + repr(library_versions()).encode()).hexdigest()[:16]


@cache
def library_versions() -> dict[str, str]:
    """Of those that compute or draw a result. The paper prints them."""
    return {name: version(name) for name in _LIBRARIES}


@cache
def _needs(path: Path) -> list[Path]:
    """The modules of mlroot that a file imports, at any depth in it, and the data that it names."""
    text, names = path.read_text("utf-8"), []
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("mlroot"):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    data = [file for file in _DATA if file.suffix != ".py" and _is_named(file, path, text)]
    return [*map(_module_of, names), *data]


def _is_named(file: Path, module: Path, text: str) -> bool:
    name = file.name if file.parent == module.parent else f"{file.parent.name}/{file.name}"
    return f'{name}"' in text


def _module_of(name: str) -> Path:
    """The file that a dotted name is, or is in."""
    path = _SOURCE.joinpath(*name.split("."))
    candidates = [path.with_suffix(".py"), path / "__init__.py"]
    candidates += [path.parent.with_suffix(".py"), path.parent / "__init__.py"]
    return next(file for file in candidates if file.name in _listing(file.parent))


@cache
def _listing(folder: Path) -> set[str]:
    """Names in their true case, where `exists` would take the class Claim for claim.py."""
    return {file.name for file in folder.glob("*.py")}
