"""The kinds of text in a config: names, paths, and values that YAML took for something else."""

import re
from datetime import date
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from mlroot.support.settings import as_list

_NAME = r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}"
_NOT_IN_A_PATH = {"{", "}", "\0"}  # Snakemake takes braces for wildcards


def _as_text(value: Any) -> Any:
    """YAML reads 1930 as a number and 1930-01-01 as a date, where a name or a period is meant."""
    return str(value) if isinstance(value, int | float | date) else value


def _folder_name(name: str) -> str:
    if not re.fullmatch(_NAME, name):
        raise ValueError(
            "a name becomes a folder, so it takes up to 64 letters, digits, '.', '-' and '_', "
            "and starts with a letter or digit"
        )
    return name


def _plain_path(path: str) -> str:
    if not path.strip() or _NOT_IN_A_PATH & set(path):
        raise ValueError("a path cannot be empty or hold braces")
    return str(Path(path).expanduser())


Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[list[Text], BeforeValidator(as_list)]
Name = Annotated[Text, AfterValidator(_folder_name)]
PathText = Annotated[Text, AfterValidator(_plain_path)]
