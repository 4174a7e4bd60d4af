"""`mlroot new`: a folder with a small study that works."""

import argparse
import json
import shlex
import sys
from importlib import metadata
from pathlib import Path

import mlroot
from mlroot.support.errors import InputError
from mlroot.support.installed import origin
from mlroot.support.keywords import unknown
from mlroot.support.project import ROOT

_TEMPLATE = ROOT / "workflow/template"  # what every study has
_EXAMPLES = ROOT / "examples"
_FIRST_EXAMPLE = "starter"
_WRITTEN_BY_A_RUN = {"results", "logs", "parts", "out", ".snakemake", "__pycache__"}
# A leading dot would make them act on mlroot's own repository.
_HIDDEN = {"gitignore": ".gitignore", "study.yml": ".github/workflows/study.yml"}
_PINNED = ("numpy", "scipy", "pandas", "numba")  # they can change the last digits


def run(words: list[str]) -> int:
    """Write the study, and return the exit status."""
    try:
        flags = _parser().parse_args(words)
    except SystemExit as stop:  # --help or a wrong flag
        return int(stop.code or 0)
    if flags.example not in examples():
        raise InputError(unknown("example", flags.example, examples()))
    files = _files_of(flags.example)
    _refuse_to_overwrite(flags.folder, list(files))
    try:
        for name, content in files.items():
            (flags.folder / name).parent.mkdir(parents=True, exist_ok=True)
            with (flags.folder / name).open("xb") as file:
                file.write(content)
    except OSError as error:
        raise InputError(f"cannot write in {flags.folder}: {error.strerror}") from None

    print(f"Wrote a study in {flags.folder}. To build results/report.pdf:")
    print(f"  cd {shlex.quote(str(flags.folder))} && snakemake --cores 8")
    address = origin().address
    if address is None or "file://" in address:
        print(
            "note: environment.yml names no copy of mlroot that another machine can reach; "
            "put its address there before you share the study",
            file=sys.stderr,
        )
    return 0


def examples() -> list[str]:
    """The study folders that come with mlroot."""
    return sorted(file.parent.name for file in _EXAMPLES.glob("*/Snakefile"))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="mlroot new",
        description="Write a study that builds its own report. No file is overwritten.",
        allow_abbrev=False,
    )
    parser.add_argument("folder", metavar="DIR", type=Path)
    parser.add_argument(
        "--from",
        dest="example",
        metavar="EXAMPLE",
        default=_FIRST_EXAMPLE,
        help=f"start from one of ours: {', '.join(examples())}",
    )
    return parser


def _files_of(example: str) -> dict[str, bytes]:
    files = {_HIDDEN.get(name, name): text for name, text in _files_in(_TEMPLATE).items()}
    files["environment.yml"] += _requirements().encode()
    files["profiles/default/config.yaml"] = (ROOT / "profiles/default/config.yaml").read_bytes()
    return files | _files_in(_EXAMPLES / example)


def _files_in(folder: Path) -> dict[str, bytes]:
    files = {}
    for file in sorted(folder.rglob("*")):
        name = file.relative_to(folder)
        if file.is_file() and _WRITTEN_BY_A_RUN.isdisjoint(name.parts):
            files[name.as_posix()] = file.read_bytes()
    return files


def _requirements() -> str:
    """The lines of environment.yml for pip: this mlroot, and the libraries behind its numbers."""
    address = origin().address
    if address is None:  # its name alone could fetch a stranger's package
        address = f"file:///path/to/mlroot-{mlroot.__version__}-py3-none-any.whl"
    lines = [f"{json.dumps(f'mlroot[paper] @ {address}')} # version {mlroot.__version__}"]
    lines += [f"{name}=={metadata.version(name)}" for name in _PINNED]
    python = f"  - python={sys.version_info.major}.{sys.version_info.minor}\n"
    return python + "  - pip\n  - pip:\n" + "".join(f"      - {line}\n" for line in lines)


def _refuse_to_overwrite(folder: Path, names: list[str]) -> None:
    """Before anything is written. A file may also stand where a folder is needed."""
    taken = [name for name in names if (folder / name).exists() or (folder / name).is_symlink()]
    if taken:
        raise InputError(f"{folder} already has {', '.join(taken)}; nothing was written")
    for name in names:
        for parent in (folder / name).parents:
            if parent.exists() and not parent.is_dir():
                raise InputError(f"{parent} is a file, and not a folder; nothing was written")
