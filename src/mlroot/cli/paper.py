"""`mlroot paper`: the whole workflow, in a folder of the user's choice."""

import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

from mlroot.pipeline.caches import keep_caches_writable
from mlroot.support.errors import InputError
from mlroot.support.project import ROOT

_NEEDED = ("snakemake", "sympy", "typst", "pooch", "rdata")
_SETS_CORES = ("-c", "--cores", "-j", "--jobs", "--profile", "-e", "--executor")
_CONFIG_FILE_FLAGS = ("--configfile", "--configfiles")
_CONFIG_ENTRY_FLAGS = ("--config", "-C")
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

For a study of your own, see `mlroot new`.
Ready configs are in {ROOT / "examples"}
and the Slurm profile is {ROOT / "workflow/profiles/slurm"}
"""


def run(words: list[str]) -> int:
    """Hand this process over to Snakemake. It returns only after printing the help."""
    if words[:1] in (["-h"], ["--help"]):
        print(_HELP, end="")
        return 0
    if not words or words[0].startswith("-"):
        raise InputError("name the folder to work in first: mlroot paper DIR [snakemake options]")
    _require_the_paper_extra()
    folder = Path(words[0]).resolve()
    try:
        passed_on = _for_snakemake(words[1:], folder)
        folder.mkdir(parents=True, exist_ok=True)
        if not (folder / "config.yaml").exists():
            shutil.copyfile(ROOT / "config.yaml", folder / "config.yaml")
    except OSError as error:
        raise InputError(f"cannot write in {folder}: {error.strerror}") from None
    keep_caches_writable(folder)
    # -P keeps this folder off the import path: a config's modules are looked for in DIR.
    command = [sys.executable, "-P", "-m", "snakemake"]
    if not any(word.startswith(_SETS_CORES) for word in words):
        command += ["--cores", "all"]
    command += ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(folder)]
    return os.execv(sys.executable, [*command, *passed_on])


def _require_the_paper_extra() -> None:
    missing = [name for name in _NEEDED if find_spec(name) is None]
    if missing:
        raise InputError(
            f"{', '.join(missing)} not found; install mlroot with its 'paper' extra: "
            'pip install ".[paper]" in a clone'
        )


def _for_snakemake(words: list[str], folder: Path) -> list[str]:
    """The words, with each config checked, in UTF-8, and with dotted keys spelled as mappings."""
    from mlroot.pipeline.config_files import readable_config, snakemake_entry  # needs the extra

    passed_on = []
    last_flag = ""
    for word in _with_config_flags_apart(words):
        if word.startswith("-"):
            last_flag = word
        elif last_flag in _CONFIG_FILE_FLAGS:
            word = str(readable_config(Path(word), folder))
        elif last_flag in _CONFIG_ENTRY_FLAGS:
            word = snakemake_entry(word)
        passed_on.append(word)
    return passed_on


def _with_config_flags_apart(words: list[str]) -> list[str]:
    """The words, with --configfile=NAME as two."""
    apart = []
    for word in words:
        flag, _, value = word.partition("=")
        if value and flag in (*_CONFIG_FILE_FLAGS, *_CONFIG_ENTRY_FLAGS):
            apart += [flag, value]
        else:
            apart.append(word)
    return apart
