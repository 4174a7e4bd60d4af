"""Moves the caches of a run out of a home folder that cannot be written, as on many clusters."""

import os
import tempfile
from pathlib import Path

_SNAKEMAKE_CACHE = "snakemake/snakemake/source-cache/snakemake-runtime-cache"


def keep_caches_writable(folder: Path) -> None:
    """Send each cache that cannot be written to `folder`/.snakemake/cache.

    Snakemake stops without its cache, and Matplotlib would warn and scan the fonts in every job.
    Numba falls back on the same variable as Snakemake. Jobs inherit the variables, and the folder
    of a run is one that every node of a cluster can reach.
    """
    stand_in = folder.absolute() / ".snakemake/cache"
    if not _is_writable(_named_by("XDG_CACHE_HOME", "~/.cache") / _SNAKEMAKE_CACHE):
        os.environ["XDG_CACHE_HOME"] = str(stand_in)
    if not all(_is_writable(place) for place in _matplotlib_folders()):
        os.environ["MPLCONFIGDIR"] = str(stand_in / "matplotlib")


def _matplotlib_folders() -> list[Path]:
    if chosen := os.environ.get("MPLCONFIGDIR"):
        return [Path(chosen)]
    return [
        _named_by("XDG_CONFIG_HOME", "~/.config") / "matplotlib",
        _named_by("XDG_CACHE_HOME", "~/.cache") / "matplotlib",
    ]


def _named_by(variable: str, default: str) -> Path:
    # Path.expanduser would raise for a user without a home, as in a container.
    return Path(os.environ.get(variable) or os.path.expanduser(default))  # noqa: PTH111


def _is_writable(folder: Path) -> bool:
    """Found by writing, since permissions tell nothing of a full quota."""
    if not folder.is_absolute():
        return False
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(b"probe")
    except OSError:
        return False
    return True
