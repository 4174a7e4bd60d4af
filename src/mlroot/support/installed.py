"""The installed distributions behind an import, and what tells one install from another."""

import csv
import hashlib
import json
import os
import re
import subprocess
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from mlroot.support.project import ROOT

_REQUIREMENT = re.compile(r"(?P<name>[\w.-]+)\s*(\[(?P<extras>[^\]]*)\])?")
_EXTRA = re.compile(r"""extra\s*==\s*["']([^"']+)""")


class _Requirement(NamedTuple):
    name: str
    extra: str = ""


class _Installed(NamedTuple):
    requires: list[str]
    fingerprint: str


class Origin(NamedTuple):
    """Where this copy of mlroot came from: an address that pip installs, and its commit."""

    address: str | None
    commit: str | None = None


@cache
def origin() -> Origin:
    """From git for a checkout, and otherwise from what the installer recorded (PEP 610)."""
    if (ROOT / ".git").exists() and (commit := _git("rev-parse", "HEAD")):
        is_pushed = _git("branch", "--remotes", "--list", "origin/*", "--contains", commit)
        remote = _git("remote", "get-url", "origin") if is_pushed else ""
        return Origin(f"git+{_as_address(remote or str(ROOT))}@{commit}", commit)
    try:
        recorded = json.loads(metadata.distribution("mlroot").read_text("direct_url.json") or "{}")
    except metadata.PackageNotFoundError:
        recorded = {}
    if source := recorded.get("vcs_info"):
        commit = source["commit_id"]
        return Origin(f"{source['vcs']}+{recorded['url']}@{commit}", commit)
    return Origin(recorded.get("url"))


def _as_address(remote: str) -> str:
    """A remote of git as pip spells it, without any password or token."""
    if "://" in remote:
        return re.sub(r"^(https?://)[^/]*@", r"\1", remote)
    if re.match(r"[^/]+:", remote):  # user@host:path
        return "ssh://" + remote.replace(":", "/", 1)
    return (ROOT / remote).resolve().as_uri()


def _git(*words: str) -> str:
    """What git prints, or nothing if it fails or is not installed."""
    try:
        done = subprocess.run(["git", "-C", ROOT, *words], capture_output=True, text=True)
    except OSError:
        return ""
    return done.stdout.strip() if done.returncode == 0 else ""


@cache
def providers(package: str) -> list[str]:
    """The distributions that install a top-level package or module.

    `metadata.packages_distributions` would do, but takes ten times as long.
    """
    return [
        distribution.name
        for distribution, paths in _paths_by_distribution()
        if f"\n{package}/" in paths or f"\n{package}." in paths
    ]


def fingerprints(names: Iterable[str]) -> list[tuple[str, str]]:
    """The name and fingerprint of these distributions, and of all installed ones they require."""
    waiting = [_Requirement(_normalised(name)) for name in names]
    visited = set()
    by_name = {}
    while waiting:
        requirement = waiting.pop()
        installed = _installed(requirement.name)
        if installed is None or requirement in visited:
            continue
        visited.add(requirement)
        by_name[requirement.name] = installed.fingerprint
        for line in installed.requires:
            waiting += _required_by(line, requirement.extra)
    return sorted(by_name.items())


def _required_by(line: str, extra: str) -> list[_Requirement]:
    """What a line such as `pandas[excel]>=2; extra == "io"` asks for, given the extra in use."""
    parts = _REQUIREMENT.match(line)
    only_with = [_normalised(name) for name in _EXTRA.findall(line)]
    if parts is None or (only_with and extra not in only_with):
        return []
    extras = (parts["extras"] or "").split(",")
    return [_Requirement(_normalised(parts["name"]), _normalised(name)) for name in extras]


def _normalised(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name.strip()).lower()


@cache
def _paths_by_distribution() -> list[tuple[metadata.Distribution, str]]:
    """What each installed, a path to a line. A system's packages list only their top folders."""
    listings = []
    for distribution in metadata.distributions():
        paths = distribution.read_text("RECORD")
        if paths is None:
            paths = (distribution.read_text("top_level.txt") or "").replace("\n", "/\n")
        listings.append((distribution, f"\n{paths}"))
    return listings


@cache
def _installed(name: str) -> _Installed | None:
    try:
        distribution = metadata.distribution(name)
    except metadata.PackageNotFoundError:
        return None
    fingerprint = hashlib.sha256(distribution.version.encode())
    for contents in _file_identities(distribution):
        fingerprint.update(contents)
    return _Installed(distribution.requires or [], fingerprint.hexdigest())


def _file_identities(distribution: metadata.Distribution) -> list[bytes]:
    """The installer's checksum of each file, or the text of a source file edited since.

    The version is not enough: people reinstall their own package without raising it.
    """
    record = distribution.read_text("RECORD") or ""
    checksums = {row[0]: row[1] for row in csv.reader(record.splitlines()) if len(row) > 1}
    folder = str(distribution.locate_file(""))
    records = [path for path in checksums if path.endswith(".dist-info/RECORD")]
    installed_at = max((_modified(f"{folder}/{path}") for path in records), default=0.0)
    identities = []
    for path, checksum in sorted(checksums.items()):
        # Launchers, bytecode and the installer's notes differ between equal installs.
        if path.startswith("..") or path.endswith(".pyc") or ".dist-info/" in path:
            continue
        if path.endswith(".py") and _modified(f"{folder}/{path}") > installed_at:
            identities.append(Path(folder, path).read_bytes())
        else:
            identities.append(checksum.encode())
    return identities


def _modified(path: str) -> float:
    try:
        return os.stat(path).st_mtime  # noqa: PTH116  # thousands of calls, where a Path is slow
    except OSError:
        return 0.0
