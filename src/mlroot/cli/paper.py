"""`mlroot paper`: the whole workflow, in a folder of the user's choice."""

import os
import shutil
import sys
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path

from mlroot.support.project import ROOT

_NEEDED = ("snakemake", "sympy", "typst", "pooch", "rdata")
_SETS_CORES = ("-c", "--cores", "-j", "--jobs", "--profile", "-e", "--executor")
_HELP = f"""\
usage: mlroot paper DIR [snakemake options and targets]

Rebuild Zhang, Yu and McLeod (2011) in DIR. An editable config.yaml is written
there if there is none. Other words go to Snakemake, which uses all cores unless
told otherwise. Files and modules that a config names are looked for in DIR.

examples:
  mlroot paper replication --cores 2
  mlroot paper study experiments --configfile study.yaml
  mlroot paper replication --dry-run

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
    for flag, file in pairwise(words):
        if flag.startswith("--configfile") and "=" not in flag and not Path(file).is_file():
            return _fail(f"there is no config file {file}")
    folder = Path(words[0]).resolve()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / "config.yaml").exists():
            shutil.copyfile(ROOT / "config.yaml", folder / "config.yaml")
    except OSError as error:
        return _fail(f"cannot write in {folder}: {error.strerror}")
    where = ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(folder)]
    if not any(word.startswith(_SETS_CORES) for word in words):
        where = ["--cores", "all", *where]
    # -P keeps this folder off the import path: a config's modules are looked for in DIR.
    return os.execv(sys.executable, [sys.executable, "-P", "-m", "snakemake", *where, *words[1:]])


def _fail(message: str) -> int:
    print(f"error: {message}", file=sys.stderr)
    return 2
