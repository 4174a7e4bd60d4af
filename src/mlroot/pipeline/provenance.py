"""What a study's results came from: its seed, config, code, data and libraries.

It holds no date, host or absolute path of ours, so equal runs write equal bytes.
"""

import hashlib
import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path
from typing import Any

import mlroot
from mlroot.pipeline.config import StudyConfig
from mlroot.support.code_digest import code_of_others
from mlroot.support.installed import origin
from mlroot.support.project import ROOT

_LIBRARIES = ("numpy", "scipy", "pandas", "numba", "arch", "statsmodels", "matplotlib", "snakemake")
_PLUGIN = re.compile(r"([\w.]+):\w+")


def provenance(config: StudyConfig) -> dict[str, Any]:
    """The content of provenance.json. Files have their SHA-256, as `sha256sum` prints it."""
    settings = config.recorded()
    own_code = code_of_others(*_modules_named_in(settings))
    rules = [*Path().glob("Snakefile"), *Path().glob("*.smk"), *Path().glob("rules/*.smk")]
    studies: list[Any] = [*config.experiments, *config.critical_values, *config.applications]
    series = [file for application in config.applications for file in application.files()]
    libraries = sorted({*_LIBRARIES, *map(str.lower, own_code.distributions)})
    return {
        "seed": config.seed,
        "config": settings,
        "versions": {
            "mlroot": mlroot.__version__,
            "python": platform.python_version(),
            **{name: metadata.version(name) for name in libraries},
        },
        "mlroot_commit": origin().commit,
        "code": _checksums([*rules, *own_code.files.values()]),
        "data": _checksums([*config.data, *series]),
        "published": _checksums(study.published.file for study in studies if study.published),
    }


def _modules_named_in(setting: Any) -> Iterator[str]:
    """Those of each module:name. Checking the config has imported them."""
    if isinstance(setting, dict | list):
        for item in setting.values() if isinstance(setting, dict) else setting:
            yield from _modules_named_in(item)
    elif (named := _PLUGIN.fullmatch(str(setting))) and named[1] in sys.modules:
        yield named[1]


def _checksums(files: Iterable[Path | str]) -> dict[str, str]:
    checksums = {}
    for file in map(Path, files):
        with file.open("rb") as opened:
            checksums[_name_of(file)] = hashlib.file_digest(opened, "sha256").hexdigest()
    return dict(sorted(checksums.items()))


def _name_of(file: Path) -> str:
    """Its path from the study's folder, or from mlroot's for one of the tables that we ship."""
    if file.is_relative_to(ROOT / "data"):
        return str(file.relative_to(ROOT))
    return os.path.relpath(file)
