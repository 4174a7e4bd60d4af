"""`mlroot paper`: the whole workflow, in a folder of the user's choice."""

import hashlib
import os
import re
import shutil
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

from mlroot.support.errors import InputError
from mlroot.support.project import ROOT

_NEEDED = ("snakemake", "sympy", "typst", "pooch", "rdata")
_SETS_CORES = ("-c", "--cores", "-j", "--jobs", "--profile", "-e", "--executor")
_CONFIG_FILES = ("--configfile", "--configfiles")
_CONFIG_KEYS = ("--config", "-C")
_HELP = f"""\
usage: mlroot paper DIR [snakemake options and targets]

Rebuild Zhang, Yu and McLeod (2011) in DIR. An editable config.yaml is written
there if there is none. Other words go to Snakemake, which uses all cores unless
told otherwise. Files and modules that a config names are looked for in DIR.

examples:
  mlroot paper replication --cores 2
  mlroot paper study experiments --configfile study.yaml
  mlroot paper replication table1 --config table1.replications=500
  mlroot paper replication --list-rules

Ready configs are in {ROOT / "examples"}
and the Slurm profile is {ROOT / "workflow/profiles/slurm"}
"""


def run(words: list[str]) -> int:
    if words[:1] in (["-h"], ["--help"]):
        print(_HELP, end="")
        return 0
    if not words or words[0].startswith("-"):
        return _fail("name the folder to work in first: mlroot paper DIR [snakemake options]")
    if missing := [name for name in _NEEDED if find_spec(name) is None]:
        return _fail(
            f"{', '.join(missing)} not found; install mlroot with its 'paper' extra: "
            'pip install ".[paper]" in a clone'
        )
    folder = Path(words[0]).resolve()
    try:
        passed = list(_for_snakemake(words[1:], folder))
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / "config.yaml").exists():
            shutil.copyfile(ROOT / "config.yaml", folder / "config.yaml")
    except InputError as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(f"cannot write in {folder}: {error.strerror}")
    where = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(folder)]
    if not any(word.startswith(_SETS_CORES) for word in words):
        where = ["--cores", "all", *where]
    # -P keeps this folder off the import path: a config's modules are looked for in DIR.
    return os.execv(sys.executable, [sys.executable, "-P", "-m", "snakemake", *where, *passed])


def in_utf8(config: Path, folder: Path = Path()) -> Path:
    """The config itself, or a copy under `folder` in UTF-8, which is all that Snakemake reads."""
    data = config.read_bytes()
    if b"\0" not in data and data.decode(errors="replace").encode() == data:
        return config
    from mlroot.files.formats.decoding import decode

    try:
        text, guessed = decode(data, None)
    except InputError:
        raise InputError(f"the config {config} is not text") from None
    copy = folder / ".snakemake/configs" / hashlib.sha256(data).hexdigest()[:16] / config.name
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(text + "\n", "utf-8")
    if guessed:
        advice = "if a name comes out garbled, save it as UTF-8"
        print(
            f"note: {config} is not UTF-8, so its code page is a guess; {advice}", file=sys.stderr
        )
    return copy


def _for_snakemake(words: list[str], folder: Path) -> Iterator[str]:
    """The words, with each config file in UTF-8 and each dotted key spelled as a mapping."""
    flag = ""
    for word in words:
        values = [word]
        if word.startswith("-"):
            flag, _, value = word.partition("=")
            if flag not in (*_CONFIG_FILES, *_CONFIG_KEYS):
                yield word
                continue
            yield flag
            values = [value] if value else []
        for value in values:
            if flag in _CONFIG_FILES:
                yield _config_file(Path(value), folder)
            else:
                yield _nested(value) if flag in _CONFIG_KEYS else value


def _config_file(file: Path, folder: Path) -> str:
    if not file.is_file():
        raise InputError(f"there is no config file {file}; a target goes before --configfile")
    import yaml

    readable = in_utf8(file, folder)
    try:
        top = yaml.compose(readable.read_bytes(), yaml.SafeLoader)
    except yaml.YAMLError as error:
        if readable.suffix == ".json":  # which may be indented with tabs
            return str(readable)
        mark = getattr(error, "problem_mark", None)
        where = f"{file}, line {mark.line + 1}" if mark else file
        raise InputError(f"{where}: not YAML: {getattr(error, 'problem', error)}") from None
    if not isinstance(top, yaml.MappingNode):
        raise InputError(f"{file} has no settings; it needs lines such as 'seed: 1'")
    return str(readable)


def _nested(entry: str) -> str:
    """table1.replications=500 as table1={replications: 500}."""
    path, equals, value = entry.partition("=")
    first, *inner = path.split(".")
    if not (equals and re.fullmatch(r"[A-Za-z_][\w-]*\w", first) and all(inner)):
        raise InputError(
            f"--config takes KEY=VALUE, such as table1.replications=500; got '{entry}'. "
            "A target goes before --config, and a list is replaced whole."
        )
    if inner and "," in value and value[0] not in "[{'\"":
        raise InputError(f"--config takes a list in brackets: '{path}=[{value}]'")
    for key in reversed(inner):
        value = f"{{{key}: {value}}}"
    return f"{first}={value}"


def _fail(message: str) -> int:
    print(f"error: {message}", file=sys.stderr)
    return 2
