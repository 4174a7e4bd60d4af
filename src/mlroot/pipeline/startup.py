"""What comes before the rules under bare `snakemake`. `mlroot paper` does the same itself."""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from mlroot.pipeline.caches import keep_caches_writable
from mlroot.pipeline.config_files import (
    check_config_file,
    keep_labels_as_written,
    readable_config,
    snakemake_entry,
)
from mlroot.support.errors import InputError
from mlroot.support.project import ROOT

if TYPE_CHECKING:
    from mlroot.pipeline.config import StudyConfig

Kind = TypeVar("Kind", bound="StudyConfig")


def before_snakemake(words: list[str]) -> None:
    """Find a place for the caches, and check the configs on Snakemake's command line.

    The default profile calls this. Snakemake opens its cache and loads those configs before it
    reads the Snakefile, so nothing there would be in time.
    """
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--directory", "-d", type=Path, default=Path())
    parser.add_argument("--configfile", "--configfiles", type=Path, nargs="+", default=[])
    parser.add_argument("--config", "-C", nargs="*", default=[])
    flags, _ = parser.parse_known_args(words)
    keep_caches_writable(flags.directory)
    with _exit_on_bad_input():
        for file in flags.configfile:
            check_config_file(file)
        for entry in flags.config:
            if (spelled := snakemake_entry(entry)) != entry:
                raise InputError(f"snakemake takes no dotted key; write --config '{spelled}'")


def default_configs(given: list[Path]) -> list[Path]:
    """The project's config.yaml, then that of the working folder if it is another one.

    The configs that were `given` are checked too, for a run that has turned the profile off.
    """
    files = [ROOT / "config.yaml"]
    local = Path("config.yaml")
    if local.exists() and not local.samefile(ROOT / "config.yaml"):
        files.append(local)
    with _exit_on_bad_input():
        for file in given:
            check_config_file(file)
        return [readable_config(file) for file in files]


def checked_config(kind: type[Kind], config: dict[str, Any], files: list[Path]) -> Kind:
    """The config that Snakemake has read from these files. A fault in it ends the run."""
    with _exit_on_bad_input():
        for file in map(Path, files):
            check_config_file(file)
    keep_labels_as_written(config, files)
    try:
        return kind.checked(config).at_its_scale()
    except InputError as error:
        sys.exit(f"Error in the config:\n{error}")


@contextmanager
def _exit_on_bad_input() -> Iterator[None]:
    """Snakemake would print a traceback for any other exception."""
    try:
        yield
    except InputError as error:
        sys.exit(f"error: {error}")
