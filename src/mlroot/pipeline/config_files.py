"""Checks a config before Snakemake reads it, since its own errors are long tracebacks."""

import hashlib
import re
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from mlroot.pipeline.config_limits import MAX_BYTES, check_limits
from mlroot.support.errors import InputError

_KEY = r"[A-Za-z_][\w-]*\w"  # what Snakemake takes before the = of a --config entry
_OPENS_A_LIST_OR_TEXT = ("[", "{", "'", '"')


def readable_config(file: Path, folder: Path = Path()) -> Path:
    """The checked config, or a copy under `folder` in UTF-8, which is all that Snakemake reads."""
    data = _read(file)
    if _is_utf8(data):
        _check_text(data.decode(), file)
        return file
    text = _decoded(data, file)
    _check_text(text, file)
    copy = folder / ".snakemake/configs" / hashlib.sha256(data).hexdigest()[:16] / file.name
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(text + "\n", "utf-8")
    return copy


def check_config_file(file: Path) -> None:
    """Check a config that Snakemake is going to read as it is."""
    if file.is_fifo():  # as from <(...) in a shell: it can be read only once
        return
    data = _read(file)
    if not _is_utf8(data):
        raise InputError(f"{file} is not UTF-8; save it so, or run it with `mlroot paper`")
    _check_text(data.decode(), file)


def keep_labels_as_written(config: dict[str, Any], files: list[Path]) -> None:
    """Put back in `config` the labels that YAML read as numbers: 007 as 7, or 1.10 as 1.1."""
    for file in map(Path, files):
        if file.is_file():
            with suppress(yaml.YAMLError):  # JSON with tabs, whose labels are in quotes
                _restore_labels(config, yaml.load(file.read_bytes(), yaml.BaseLoader))


def _restore_labels(read: Any, written: Any, are_labels: bool = False) -> None:
    """`written` is the same part of a file, with every value as text."""
    if isinstance(read, list) and isinstance(written, list):
        for item, as_written in zip(read, written, strict=False):
            _restore_labels(item, as_written)
    if not (isinstance(read, dict) and isinstance(written, dict)):
        return
    for key in read.keys() & written.keys():
        text = written[key]
        if (are_labels or key == "label") and isinstance(read[key], int | float):
            if isinstance(text, str) and yaml.safe_load(text) == read[key]:  # not overridden
                read[key] = text
        else:
            _restore_labels(read[key], text, are_labels=key == "labels")


def snakemake_entry(entry: str) -> str:
    """A checked --config entry as Snakemake takes it: a.b=1 becomes a={b: 1}."""
    path, equals, value = entry.partition("=")
    key, *inner_keys = path.split(".")
    if not (equals and re.fullmatch(_KEY, key) and all(inner_keys)):
        raise InputError(
            f"--config takes KEY=VALUE, such as table1.replications=500; got '{entry}'. "
            "A target goes before --config, and a list is replaced whole."
        )
    nested = value
    for inner_key in reversed(inner_keys):
        nested = f"{{{inner_key}: {nested}}}"
    try:
        with suppress(yaml.YAMLError):  # Snakemake takes such a value as text
            check_limits(nested)
    except InputError as error:
        raise InputError(f"--config {key}: {error}") from None
    if inner_keys and "," in value and not value.startswith(_OPENS_A_LIST_OR_TEXT):
        raise InputError(f"--config takes a list in brackets: '{path}=[{value}]'")
    return f"{key}={nested}"


def _read(file: Path) -> bytes:
    if not file.is_file():
        raise InputError(f"there is no config file {file}; a target goes before --configfile")
    if file.stat().st_size > MAX_BYTES:
        raise InputError(f"{file}: a config may have at most {MAX_BYTES:,} bytes")
    try:
        return file.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {file}: {error.strerror}") from None


def _is_utf8(data: bytes) -> bool:
    try:
        return "\0" not in data.decode()  # UTF-16 without a mark decodes too, with zeros
    except UnicodeError:
        return False


def _decoded(data: bytes, file: Path) -> str:
    from mlroot.files.formats.decoding import decode

    try:
        text, guessed = decode(data, None)
    except InputError:
        raise InputError(f"the config {file} is not text") from None
    if guessed:
        advice = "if a name comes out garbled, save it as UTF-8"
        print(f"note: {file} is not UTF-8, so its code page is a guess; {advice}", file=sys.stderr)
    return text


def _check_text(text: str, file: Path) -> None:
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")  # JSON is YAML, but for the tabs that may indent it
    try:
        check_limits(text)
        yaml.load(text, yaml.FullLoader)  # Snakemake's loader, which can fail on a date or a tag
    except InputError as error:
        raise InputError(f"{file}: {error}") from None
    except yaml.MarkedYAMLError as error:
        where = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{file}{where}: not YAML: {error.problem}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{file}: not YAML: {' '.join(str(error).split())}") from None
    top = yaml.compose(text, yaml.SafeLoader)
    if not isinstance(top, yaml.MappingNode):
        raise InputError(f"{file} has no settings; it needs lines such as 'seed: 1'")
    _refuse_repeated_keys(top, file)


def _refuse_repeated_keys(node: yaml.Node, file: Path) -> None:
    """YAML would keep the last of them, and drop the rest in silence."""
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            _refuse_repeated_keys(item, file)
    elif isinstance(node, yaml.MappingNode):
        seen = set()
        for key, value in node.value:
            if str(key.value) in seen:
                line = key.start_mark.line + 1
                raise InputError(f"{file}, line {line}: the key '{key.value}' is repeated")
            seen.add(str(key.value))
            _refuse_repeated_keys(value, file)
